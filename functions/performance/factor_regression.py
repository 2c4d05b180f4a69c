"""Funds' excess returns explained by factors."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import QuantsheetError, view, worksheet_function
from quantsheet.functions.core.arguments import SeriesTable
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.parts import each_part, failed_part
from quantsheet.functions.core.results import grid
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import LeastSquares, least_squares, with_constant
from quantsheet.functions.performance.classical import RiskFree, less_rf
from quantsheet.functions.performance.histories import PerYear, periods_in_a_year
from quantsheet.functions.performance.market_timing import TimingErrors
from quantsheet.functions.statistics.moments import without_round_off

_COEFFICIENTS = ("Estimate", "Standard error", "t", "p-value", "Lower", "Upper")


@dataclass(frozen=True)
class FactorRegression:
    terms: list[Any]
    fits: Mapping[Any, tuple[LeastSquares, Estimates] | QuantsheetError]

    @view
    def summary(self) -> pd.DataFrame:
        """A row per fund: n, alpha and each loading with its t, and R²."""
        estimated = (heading for term in self.terms for heading in (term, f"{label_text(term)} t"))
        headings = ["n", *estimated, "R²", "Adjusted R²"]

        def row(fit: LeastSquares, estimates: Estimates) -> list[float]:
            pairs = np.column_stack([estimates.values, estimates.statistics]).ravel()
            return [fit.n, *pairs, fit.r_squared(), fit.adjusted_r_squared()]

        rows = [
            [failed_part(fund, outcome)] * len(headings) if isinstance(outcome, QuantsheetError) else row(*outcome)
            for fund, outcome in self.fits.items()
        ]
        return grid("Fund", list(self.fits), headings, rows)

    @view
    def coefficients(self) -> pd.DataFrame:
        """Per fund and term: the estimate, its standard error, t, the p-value and 95% limits."""
        tables = [
            grid("Term", self.terms, _COEFFICIENTS, failed_part(fund, outcome))
            if isinstance(outcome, QuantsheetError)
            else outcome[1].table(0.95)
            for fund, outcome in self.fits.items()
        ]
        return pd.concat(tables, keys=list(self.fits), names=["Fund"])


@worksheet_function("FACTOR_REGRESSION", paired=("returns", "factors", "rf"), in_time=("returns",))
def factor_regression(
    returns: SeriesTable,
    factors: SeriesTable,
    rf: RiskFree = 0,
    errors: TimingErrors = "classical",
    periods_per_year: PerYear = 1,
) -> FactorRegression:
    """Alpha and factor loadings of many funds: the regression r - rf = alpha + Σ loading × factor.

    The factors enter as they are given, so subtract rf from a market index first. Each fund uses the periods that it
    shares with the factors and rf; one that cannot be fitted shows an error in its own row only.

    Source: Fama and French, "Common risk factors in the returns on stocks and bonds".

    Keywords: Fama-French, Carhart, factor model, style.

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        factors: The factors' returns as fractions, a column each. Some data libraries publish them in per cent.
        errors: classical, hc3 (robust to heteroskedasticity) or hac (Newey-West, also to autocorrelation).
        periods_per_year: Multiplies alpha and its standard error; auto reads it from the dates.

    Example:
        =FACTOR_REGRESSION({"Fund"; -0.01; 0.02; 0.02; 0.05}, {"Market"; -0.02; 0; 0.02; 0.04})
        Fund | n | Alpha | Alpha t | Market | Market t | R² | Adjusted R²
        Fund | 4 | 0.011 | 2.1170 | 0.9 | 4.2426 | 0.9 | 0.85
    """
    excess = less_rf(returns, rf)
    matrix, terms = with_constant(factors.to_numpy()), ["Alpha", *factors.columns]
    scale = np.append(periods_in_a_year(periods_per_year, returns), np.ones(factors.shape[1]))

    def fitted(y: np.ndarray) -> tuple[LeastSquares, Estimates]:
        shared = ~np.isnan(y + matrix.sum(axis=1))
        fit = least_squares(without_round_off(y[shared]), matrix[shared], terms, "factors")
        found = fit.estimates(errors)
        return fit, replace(found, values=found.values * scale, covariance=found.covariance * np.outer(scale, scale))

    return FactorRegression(terms, each_part(dict(zip(returns.columns, excess.T, strict=True)), fitted))
