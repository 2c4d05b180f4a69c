"""How much each term's variance is inflated by the others."""

import numpy as np
import pandas as pd

from quantsheet.functions.core.results import table
from quantsheet.functions.estimation.design import CONSTANT, Design
from quantsheet.functions.estimation.least_squares import least_squares, with_constant


def inflation_factors(design: Design, matrix: np.ndarray, weights: np.ndarray | None = None) -> pd.DataFrame:
    """Per term, 1/(1 - R²) of its regression on the other terms and a constant."""
    terms, columns = design.terms[design.constant :], matrix[:, design.constant :]
    fit = least_squares(np.zeros(len(matrix)), with_constant(columns), [CONSTANT, *terms], weights=weights)
    centred = (columns - np.average(columns, axis=0, weights=weights)) * fit.root_weights[:, None]
    return table("Term", terms, {"VIF": np.diagonal(fit.unscaled_covariance)[1:] * (centred**2).sum(axis=0)})
