"""Ordinary least squares on arrays.

Written on numpy because statsmodels takes over a second to load, and fits collinear columns without a word.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.labels import default_columns
from quantsheet.functions.core.results import ratio
from quantsheet.functions.estimation.basis import orthonormal_basis
from quantsheet.functions.estimation.estimates import Estimates

Errors = Literal["classical", "hc3", "hac", "cluster"]


@dataclass(frozen=True)
class LeastSquares:
    """A fit. With the matrix factored as QR, `basis` is Q and `r_inverse` is the inverse of R.

    `absorbed` counts effects that were swept out of the data beforehand; they use up degrees of freedom. With
    `weights`, the rows of y and of the matrix have been multiplied by their square roots, and so have the residuals.
    """

    terms: Sequence[Any]
    y: np.ndarray
    basis: np.ndarray
    r_inverse: np.ndarray
    absorbed: int = 0
    weights: np.ndarray | None = None

    def of_outcome(self, y: np.ndarray) -> "LeastSquares":
        """The fit of another outcome on the same columns."""
        return replace(self, y=y * self.root_weights)

    @cached_property
    def root_weights(self) -> np.ndarray:
        return np.ones(self.n) if self.weights is None else np.sqrt(self.weights)

    @property
    def n(self) -> int:
        return len(self.y)

    @property
    def df(self) -> int:
        return self.n - len(self.terms) - self.absorbed

    @cached_property
    def coefficients(self) -> np.ndarray:
        return self.r_inverse @ (self.basis.T @ self.y)

    @cached_property
    def residuals(self) -> np.ndarray:
        """Exactly 0 after an exact fit, so that no statistic is made of rounding noise."""
        residuals = self.y - self.basis @ (self.basis.T @ self.y)
        return residuals if np.linalg.norm(residuals) > 1e-13 * np.linalg.norm(self.y) else np.zeros(self.n)

    @property
    def fitted(self) -> np.ndarray:
        return self.y - self.residuals

    @property
    def leverage(self) -> np.ndarray:
        return (self.basis**2).sum(axis=1)

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def variance(self) -> float:
        """Of the residuals, divided by their degrees of freedom."""
        return self.rss / self.df

    @property
    def unscaled_covariance(self) -> np.ndarray:
        """The inverse of X'X."""
        return self.r_inverse @ self.r_inverse.T

    @property
    def log_likelihood(self) -> float:
        """Under normal errors; undefined after an exact fit."""
        if not self.rss:
            return np.nan
        return -self.n / 2 * (np.log(2 * np.pi * self.rss / self.n) + 1) + np.log(self.root_weights).sum()

    @property
    def durbin_watson(self) -> float:
        return float(ratio((np.diff(self.residuals) ** 2).sum(), self.rss))

    def r_squared(self, centred: bool = True) -> float:
        outcome = self.y / self.root_weights
        if centred and is_constant(outcome):
            return np.nan
        centre = centred * np.average(outcome, weights=self.weights) * self.root_weights
        return float(1 - ratio(self.rss, ((self.y - centre) ** 2).sum()))

    def adjusted_r_squared(self, centred: bool = True) -> float:
        return 1 - (1 - self.r_squared(centred)) * (self.n - centred) / self.df

    def estimates(self, errors: Errors = "classical", clusters: Any = None, lags: int | None = None) -> Estimates:
        """The coefficients with one kind of covariance.

        Args:
            errors: `hc3` divides each residual by 1 - leverage; `hac` is Newey-West with no small-sample factor;
                `cluster` has the factor G(n - 1)/((G - 1)(n - p)) and G - 1 degrees of freedom.
            clusters: A label per row, for `cluster`.
            lags: For `hac`; `newey_west_lags` if omitted, and 0 gives White's estimator.
        """
        if errors == "classical":
            return Estimates(self.terms, self.coefficients, self.variance * self.unscaled_covariance, self.df)
        if errors == "hc3":
            return self.sandwich(hc3_meat(self.scores, self.leverage), self.df)
        if errors == "hac":
            return self.sandwich(hac_meat(self.scores, newey_west_lags(self.n) if lags is None else lags), self.df)
        return self.clustered(clusters)

    def clustered(self, clusters: Any, nested: int = 0) -> Estimates:
        """`nested` absorbed effects lie within the clusters, and so are not among the p terms of the factor."""
        codes, labels = pd.factorize(np.asarray(clusters))
        groups = len(labels)
        if groups < 2:
            raise InputError("errors: found 1 cluster; clustered errors need at least 2.")
        sums = np.column_stack([np.bincount(codes, column) for column in self.scores.T])
        # Effects that coincide with the clusters leave sums of pure rounding noise.
        sums[np.abs(sums) < 1e-12 * np.sqrt(self.variance)] = 0
        factor = groups * (self.n - 1) / ((groups - 1) * (self.df + nested))
        return self.sandwich(factor * sums.T @ sums, groups - 1)

    @property
    def scores(self) -> np.ndarray:
        """Each row's term of the normal equations, in the coordinates of `basis`."""
        return self.basis * self.residuals[:, None]

    def sandwich(self, meat: np.ndarray, df: int) -> Estimates:
        """The coefficients, given the covariance of the sum of the `scores`."""
        return Estimates(self.terms, self.coefficients, self.r_inverse @ meat @ self.r_inverse.T, df)


def least_squares(
    y: np.ndarray,
    matrix: np.ndarray,
    terms: Sequence[Any] | None = None,
    name: str = "x",
    absorbed: int = 0,
    weights: np.ndarray | None = None,
) -> LeastSquares:
    """Regress `y` on the columns of a matrix without blanks. No constant is added; see `with_constant`.

    Too few rows, or a collinear column, is an InputError that begins with `name` and names the column's term.
    """
    rows, columns = matrix.shape
    terms = default_columns(columns) if terms is None else terms
    if rows <= columns + absorbed:
        raise InputError(
            f"{name}: found {counted(rows, 'usable row')} for {counted(columns + absorbed, 'term')}; "
            "more rows than terms are needed."
        )
    if weights is not None:
        roots = np.sqrt(weights)
        y, matrix = y * roots, matrix * roots[:, None]
    return LeastSquares(terms, np.asarray(y, dtype=float), *orthonormal_basis(matrix, terms, name), absorbed, weights)


def with_constant(*columns: np.ndarray) -> np.ndarray:
    """A matrix of ones followed by the given columns or blocks of columns."""
    return np.column_stack([np.ones(len(columns[0])), *columns])


def newey_west_lags(n: int) -> int:
    return int(4 * (n / 100) ** (2 / 9))


def hac_meat(scores: np.ndarray, lags: int) -> np.ndarray:
    """The long-run covariance of the sum of rows in order of time, with Bartlett's weights."""
    meat = scores.T @ scores
    for lag in range(1, min(lags, len(scores) - 1) + 1):
        products = scores[lag:].T @ scores[:-lag]
        meat += (1 - lag / (lags + 1)) * (products + products.T)
    return meat


def hc3_meat(scores: np.ndarray, leverage: np.ndarray) -> np.ndarray:
    if (leverage > 1 - 1e-10).any():
        raise InputError("errors: a row has leverage 1, as when it alone has some level; hc3 needs leverages below 1.")
    inflated = scores / (1 - leverage)[:, None]
    return inflated.T @ inflated
