"""Least squares for several equations with the same regressors.

statsmodels' VAR is not used: it fits collinear series without a word, and is too slow to refit in a bootstrap.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.timeseries.systems import Term, stacked

DEPENDENT = 1e-11  # the part of a column that the ones before it leave unexplained, relative to its size


@dataclass(frozen=True)
class Equations:
    """`r_factor` is R in the QR decomposition of the regressors followed by the outcomes."""

    terms: list[str]
    columns: np.ndarray
    r_factor: np.ndarray

    @classmethod
    def fit(cls, outcomes: list[Term], regressors: list[Term], first_row: int) -> "Equations":
        columns = stacked(regressors + outcomes, first_row)
        r_factor = np.asarray(np.linalg.qr(columns, mode="r"))
        dependent = np.abs(np.diag(r_factor)) <= DEPENDENT * np.linalg.norm(columns, axis=0)
        if dependent.any():
            raise InputError(
                f'data: "{(regressors + outcomes)[dependent.argmax()].name}" follows exactly from the other terms of '
                "the model; leave out a series that repeats or combines others, or that has no random part."
            )
        return cls([term.name for term in regressors], columns, r_factor)

    @property
    def rows(self) -> int:
        return len(self.columns)

    @property
    def df(self) -> int:
        return self.rows - len(self.terms)

    @property
    def regressors(self) -> np.ndarray:
        return self.columns[:, : len(self.terms)]

    @property
    def outcomes(self) -> np.ndarray:
        return self.columns[:, len(self.terms) :]

    @cached_property
    def coefficients(self) -> np.ndarray:
        """A row per term and a column per equation."""
        count = len(self.terms)
        return np.linalg.solve(self.r_factor[:count, :count], self.r_factor[:count, count:])

    @cached_property
    def residuals(self) -> np.ndarray:
        return self.outcomes - self.regressors @ self.coefficients

    @cached_property
    def residual_products(self) -> np.ndarray:
        return self.residuals.T @ self.residuals

    @cached_property
    def inverse_products(self) -> np.ndarray:
        """The inverse of X'X."""
        count = len(self.terms)
        inverse = np.linalg.inv(self.r_factor[:count, :count])
        return inverse @ inverse.T

    def standard_errors(self, divisor: int) -> np.ndarray:
        return np.sqrt(np.outer(np.diag(self.inverse_products), np.diag(self.residual_products) / divisor))


def block_wald(estimates: np.ndarray, row_covariance: np.ndarray, column_covariance: np.ndarray) -> float:
    """Wald's statistic that a matrix is zero, when its covariance is the Kronecker product of these two."""
    return float(np.sum(np.linalg.solve(row_covariance, estimates) * np.linalg.solve(column_covariance, estimates.T).T))
