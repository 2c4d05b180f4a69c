"""How much each term's variance is inflated by the others."""

import numpy as np
import pandas as pd

from quantsheet.functions.core.results import table
from quantsheet.functions.estimation.design import CONSTANT, Design
from quantsheet.functions.estimation.least_squares import least_squares, with_constant


def inflation_factors(design: Design, matrix: np.ndarray) -> pd.DataFrame:
    """Per term, 1/(1 - R²) of its regression on the other terms and a constant."""
    terms, columns = design.terms[design.constant :], matrix[:, design.constant :]
    centred = columns - columns.mean(axis=0)
    inverse = least_squares(np.zeros(len(matrix)), with_constant(columns), [CONSTANT, *terms]).unscaled_covariance
    return table("Term", terms, {"VIF": np.diagonal(inverse)[1:] * (centred**2).sum(axis=0)})
