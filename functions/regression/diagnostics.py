"""Tests of a linear model's assumptions, each made from its residuals."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.estimation.design import independent_columns
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import LeastSquares, least_squares, with_constant
from quantsheet.functions.estimation.significance import chi_square_p, f_p
from quantsheet.functions.statistics.normality import jarque_bera


class Diagnostic(NamedTuple):
    """Chi-square, or F where there is a `second_df`. It is undefined by default."""

    statistic: float = np.nan
    df: float = np.nan
    second_df: float | None = None

    @classmethod
    def of_terms(cls, estimates: Estimates, count: int) -> "Diagnostic":
        """Wald's F that the last terms are 0."""
        return cls(estimates.wald(range(len(estimates.terms))[-count:]).f, count, estimates.df)

    @property
    def p_value(self) -> float:
        if self.second_df is None:
            return float(chi_square_p(self.statistic, self.df))
        return float(f_p(self.statistic, self.df, self.second_df))


def diagnostics_table(tests: Mapping[tuple[str, str], Diagnostic | None]) -> pd.DataFrame:
    """A row per test, from its name and its null hypothesis. One that does not apply is None, and blank."""
    rows = [[*([*test, test.p_value] if test else [None] * 4), hypothesis] for (_, hypothesis), test in tests.items()]
    headings = ["Statistic", "df", "Second df", "p-value", "Null hypothesis"]
    return grid("Test", [name for name, _ in tests], headings, np.array(rows, dtype=object))


def assumption_tests(fit: LeastSquares, matrix: np.ndarray) -> pd.DataFrame:
    tests = {
        ("Breusch-Pagan", "equal variances"): breusch_pagan(fit, matrix),
        ("Breusch-Godfrey", "no autocorrelation"): breusch_godfrey(fit),
        ("RESET", "linear form"): reset(fit),
        ("Jarque-Bera", "normal errors"): Diagnostic(jarque_bera(fit.residuals) if fit.rss else np.nan, 2),
    }
    return diagnostics_table(tests)


def breusch_pagan(fit: LeastSquares, matrix: np.ndarray) -> Diagnostic:
    """Koenker's studentised form: n R² of the squared residuals on a constant and the terms."""
    columns = with_constant(matrix)
    columns = columns[:, independent_columns(columns)]
    if not fit.rss or fit.n <= columns.shape[1]:
        return Diagnostic()
    squares = fit.residuals**2 / fit.variance
    # Residuals of one size differ by rounding noise alone, which must not be explained.
    explained = least_squares(squares, columns).r_squared() if np.ptp(squares) > 1e-8 else 0.0
    return Diagnostic(fit.n * explained, columns.shape[1] - 1)


def breusch_godfrey(fit: LeastSquares) -> Diagnostic:
    """n R² of the residuals on the terms and the residual before, which is 0 for the first row."""
    explained, added = _explained_by(fit, np.r_[0, fit.residuals[:-1]][:, None])
    return Diagnostic(fit.n * float(ratio(explained, fit.rss)), 1) if added and fit.df > 1 else Diagnostic()


def reset(fit: LeastSquares) -> Diagnostic | None:
    """Ramsey's F for the squares and cubes of the fitted values. It does not apply to a model of group means."""
    roots = fit.root_weights
    fitted = fit.fitted / roots
    if is_constant(fitted):
        return Diagnostic()
    # Powers of values far from 0 are collinear to rounding. Centring them changes nothing if the model has a constant.
    if np.linalg.norm(roots - fit.basis @ (fit.basis.T @ roots)) < 1e-9 * np.linalg.norm(roots):
        fitted = fitted - fitted.mean()
    explained, added = _explained_by(fit, roots[:, None] * (fitted / np.abs(fitted).max())[:, None] ** [2, 3])
    if not added:
        return None
    left = fit.rss - explained
    if fit.df <= added or not fit.rss:
        return Diagnostic()
    return Diagnostic(explained / added / (max(left, 1e-16 * fit.rss) / (fit.df - added)), added, fit.df - added)


def link_test(fit: LeastSquares, dispersion: float) -> Diagnostic | None:
    """Pregibon's test of a generalised linear model by its score: the squared predictor, added to its working fit."""
    predictor = fit.fitted / fit.root_weights
    explained, added = _explained_by(fit, (fit.root_weights * (predictor - predictor.mean()) ** 2)[:, None])
    return Diagnostic(explained / dispersion, 1) if added else None


def _explained_by(fit: LeastSquares, further: np.ndarray) -> tuple[float, int]:
    """The fall in the residual sum of squares from further columns, and how many of them are new to the model."""
    new = further - fit.basis @ (fit.basis.T @ further)
    directions, sizes, _ = np.linalg.svd(new, full_matrices=False)
    directions = directions[:, sizes > 1e-9 * np.linalg.norm(further)]
    return float(((directions.T @ fit.residuals) ** 2).sum()), directions.shape[1]
