"""Estimates with their covariance, and the tests and intervals that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core.results import ratio, table
from quantsheet.functions.estimation.significance import chi_square_p, f_p, normal_critical, normal_p, t_critical, t_p


class Wald(NamedTuple):
    """A joint test. `p_value` is that of F where the estimates have degrees of freedom, else that of chi-square."""

    chi_square: float
    f: float
    restrictions: int
    p_value: float


@dataclass(frozen=True)
class Estimates:
    """Tests use Student's t on `df` degrees of freedom, or the normal distribution if that is None."""

    terms: Sequence[Any]
    values: np.ndarray
    covariance: np.ndarray
    df: float | None = None

    @property
    def std_errors(self) -> np.ndarray:
        return np.sqrt(np.maximum(np.diagonal(self.covariance), 0))

    @property
    def statistics(self) -> np.ndarray:
        """Undefined where the standard error is 0, as after an exact fit."""
        return ratio(self.values, self.std_errors)

    def p_values(self, tails: int = 2) -> np.ndarray:
        return normal_p(self.statistics, tails) if self.df is None else t_p(self.statistics, self.df, tails)

    def critical(self, confidence: float) -> float:
        return normal_critical(1 - confidence) if self.df is None else t_critical(1 - confidence, self.df)

    def limits(self, confidence: float) -> tuple[np.ndarray, np.ndarray]:
        margin = self.critical(confidence) * self.std_errors
        return self.values - margin, self.values + margin

    def variances_at(self, matrix: np.ndarray) -> np.ndarray:
        """Of the linear predictor, for each row of terms."""
        return np.maximum((matrix @ self.covariance * matrix).sum(axis=1), 0)

    def table(self, confidence: float | None = None, tails: int = 2) -> pd.DataFrame:
        """Per term: estimate, standard error, t or z and p-value, and with a `confidence` the limits."""
        columns = {
            "Estimate": self.values,
            "Standard error": self.std_errors,
            "z" if self.df is None else "t": self.statistics,
            "p-value": self.p_values(tails),
        }
        if confidence is not None:
            columns["Lower"], columns["Upper"] = self.limits(confidence)
        return table("Term", self.terms, columns)

    def odds_table(self, confidence: float) -> pd.DataFrame:
        """The table for log-odds: it adds Wald's chi-square, and the odds ratio with its limits."""
        wald = self.statistics**2
        lower, upper = self.limits(confidence)
        columns = {"Wald": wald, "Wald p-value": chi_square_p(wald, 1), "Odds ratio": exponentiated(self.values)}
        return self.table().assign(**columns, Lower=exponentiated(lower), Upper=exponentiated(upper))

    def wald(self, restrictions: Sequence[int] | np.ndarray, values: Any = 0.0) -> Wald:
        """Test that the terms at some positions equal `values`, or that R b does for a matrix R.

        The test is undefined (NaN) if the covariance of what it tests is singular, as with too few clusters.
        """
        given = np.asarray(restrictions)
        rows = given if given.ndim == 2 else np.eye(len(self.values))[given.astype(int)]
        count, covariance = len(rows), rows @ self.covariance @ rows.T
        variances = np.diagonal(covariance)
        if not count or not (variances > 0).all():
            return Wald(np.nan, np.nan, count, np.nan)
        scale = np.sqrt(variances)
        correlation, gaps = covariance / np.outer(scale, scale), (rows @ self.values - values) / scale
        if np.linalg.eigvalsh(correlation)[0] < 1e-13:
            return Wald(np.nan, np.nan, count, np.nan)
        chi_square = float(gaps @ np.linalg.solve(correlation, gaps))
        p_value = chi_square_p(chi_square, count) if self.df is None else f_p(chi_square / count, count, self.df)
        return Wald(chi_square, chi_square / count, count, float(p_value))


def exponentiated(values: np.ndarray) -> np.ndarray:
    """Undefined where it would overflow, as for a variable measured in very small units."""
    return np.exp(np.where(values < 700, values, np.nan))
