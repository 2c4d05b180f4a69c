"""Correlation and covariance matrices as users give them."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import one_each

_LEAST_EIGENVALUE = 1e-10
_ROUNDING = 1e-9


def symmetric(matrix: pd.DataFrame, variables: pd.Index, name: str) -> pd.DataFrame:
    """The matrix in the order of the variables, with an empty triangle filled from the other."""
    if len(matrix) < len(variables):
        raise InputError(f"{name}: found {counted(len(matrix), 'row')} for {counted(len(variables), 'variable')}.")
    places = one_each(pd.Series(range(len(matrix)), index=matrix.index), variables, name, "variable").to_numpy()
    given = matrix.to_numpy()[np.ix_(places, places)]
    values = np.where(np.isnan(given), given.T, given)
    filled = pd.DataFrame(values, index=variables, columns=variables)
    refuse(filled, np.isnan(values), name, "a number here or across the diagonal")
    spreads = np.sqrt(np.abs(values.diagonal()))
    refuse(filled, np.abs(values - values.T) > _ROUNDING * np.outer(spreads, spreads), name, "a symmetric matrix")
    return filled


def correlation_matrix(matrix: pd.DataFrame, variables: pd.Index) -> np.ndarray:
    filled = symmetric(matrix, variables, "correlations")
    diagonal = np.eye(len(filled), dtype=bool)
    refuse(filled, diagonal & ((filled - 1).abs() > _ROUNDING), "correlations", "1 on the diagonal")
    refuse(filled, filled.abs() > 1 + _ROUNDING, "correlations", "a correlation from -1 to 1")
    return filled.to_numpy()


def is_definite(correlations: np.ndarray) -> bool:
    return bool(np.linalg.eigvalsh(correlations)[0] > _LEAST_EIGENVALUE)


def cholesky(covariance: np.ndarray, name: str) -> np.ndarray:
    """The lower factor. Definiteness is judged on the correlations, so that units do not matter."""
    spreads = np.sqrt(covariance.diagonal())
    correlations = covariance / spreads / spreads[:, None]
    if not is_definite(correlations):
        raise InputError(
            f"{name}: the smallest eigenvalue of the correlations is {np.linalg.eigvalsh(correlations)[0]:.4g}; "
            "a positive definite matrix is needed."
        )
    return spreads[:, None] * np.linalg.cholesky(correlations)
