"""Whether funds time the market, pick securities well, or follow their benchmark."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, SeriesTable
from quantsheet.functions.core.kinds import Aliases
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.results import grid, table, verdict
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import least_squares, with_constant
from quantsheet.functions.performance.classical import RiskFree
from quantsheet.functions.performance.histories import per_fund
from quantsheet.functions.periods import oldest_first, time_heading
from quantsheet.functions.statistics.moments import without_round_off

Model = Annotated[
    Literal["treynor_mazuy", "henriksson_merton", "capm", "index"], Aliases(tm="treynor_mazuy", hm="henriksson_merton")
]
TimingErrors = Literal["classical", "hc3", "hac"]

_TERMS = ("Alpha", "Beta", "Timing")
_SUMMARY = (
    *("n", "Alpha", "Alpha p-value", "Beta", "Beta p-value", "Timing", "Timing p-value"),
    *("Selectivity", "Selectivity p-value", "R²", "Verdict", "Up-market beta", "Down-market beta"),
    *("Timing > 0 p-value", "Beta = 1 p-value"),
)


@dataclass(frozen=True)
class FundFit:
    """One fund's regression. Where it could not be fitted, `failure` says why and every result is NaN."""

    periods: pd.Index
    x: np.ndarray
    y: np.ndarray
    residuals: np.ndarray
    estimates: Estimates
    r_squared: float
    failure: str = ""

    @classmethod
    def of(cls, periods: pd.Index, x: np.ndarray, y: np.ndarray, method: Model, errors: TimingErrors) -> "FundFit":
        curvature = {"treynor_mazuy": [x**2], "henriksson_merton": [np.maximum(x, 0)]}.get(method, [])
        terms = _TERMS[: 2 + len(curvature)]

        def failed(reason: str) -> "FundFit":
            unknown = Estimates(terms, np.full(len(terms), np.nan), np.full((len(terms), len(terms)), np.nan))
            return cls(periods, x, y, np.full(len(y), np.nan), unknown, np.nan, reason)

        if len(y) <= len(terms):
            return failed("too few periods")
        if method == "henriksson_merton" and not x.min() < 0 < x.max():
            return failed("the market must both beat and trail rf")
        try:
            fit = least_squares(y, with_constant(x, *curvature), terms)
        except InputError:
            return failed("the benchmark takes too few different values")
        try:
            return cls(periods, x, y, fit.residuals, fit.estimates(errors), fit.r_squared())
        except InputError:
            return failed(f"one period alone decides a term, which leaves no {errors} errors")

    def measure(self, combination: list[float], against: float = 0.0) -> tuple[float, float]:
        """A weighted sum of the coefficients, and the two-sided p-value for its being `against`."""
        row = np.array([combination[: len(self.estimates.terms)]])
        return float(row[0] @ self.estimates.values), self.estimates.wald(row, against).p_value


@dataclass(frozen=True)
class MarketTiming:
    funds: pd.Index
    fits: list[FundFit]
    method: Model
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per fund: alpha, beta, timing and selectivity with their p-values, R², the verdict and further tests."""
        rows = [[measures.get(heading) for heading in _SUMMARY] for measures in map(self._measures, self.fits)]
        return grid("Fund", self.funds, _SUMMARY, np.array(rows, dtype=object))

    @view
    def coefficients(self) -> pd.DataFrame:
        """Per fund and term: the estimate, its standard error, t, the p-value and limits at 1 - alpha."""
        tables = [fit.estimates.table(1 - self.alpha).rename(columns={"z": "t"}) for fit in self.fits]
        return pd.concat(tables, keys=self.funds, names=["Fund"])

    @view
    def fitted(self) -> pd.DataFrame:
        """Per fund and period: the market's and the fund's excess returns (raw for index), the fit and the residual."""
        tables = [
            table(
                time_heading(fit.periods),
                fit.periods,
                {"Market": fit.x, "Actual": fit.y, "Fitted": fit.y - fit.residuals, "Residual": fit.residuals},
            )
            for fit in self.fits
        ]
        return pd.concat(tables, keys=self.funds, names=["Fund"])

    def _measures(self, fit: FundFit) -> dict[str, Any]:
        tested: dict[str, list[float]] = {"Alpha": [1, 0, 0], "Beta": [0, 1, 0]}
        if "Timing" in fit.estimates.terms:
            # Treynor and Mazuy's measure takes the square of the mean, where the intercept takes the mean square.
            spread = float(fit.x.var()) if self.method == "treynor_mazuy" and not fit.failure else 0.0
            tested |= {"Timing": [0, 0, 1], "Selectivity": [1, 0, spread]}
        row: dict[str, Any] = {"n": len(fit.y), "R²": fit.r_squared}
        for name, combination in tested.items():
            row[name], row[f"{name} p-value"] = fit.measure(combination)
        judged = "Timing" if "Timing" in row else "Alpha"
        is_positive, p_value = row[judged] > 0, row[f"{judged} p-value"]
        row["Verdict"] = verdict(p_value, self.alpha, "positive" if is_positive else "negative", "none")
        row["Beta = 1 p-value"] = fit.measure(tested["Beta"], against=1)[1]
        if "Timing" in row:
            row["Timing > 0 p-value"] = p_value / 2 if is_positive else 1 - p_value / 2
        if self.method == "henriksson_merton":
            row["Up-market beta"], row["Down-market beta"] = row["Beta"] + row["Timing"], row["Beta"]
        return row


@worksheet_function("MARKET_TIMING", paired=("returns", "benchmark", "rf"), in_time=("returns",))
def market_timing(
    returns: SeriesTable,
    benchmark: SeriesTable,
    rf: RiskFree = 0,
    method: Model = "treynor_mazuy",
    errors: TimingErrors = "classical",
    alpha: Probability = 0.05,
) -> MarketTiming:
    """Market timing and selectivity of many funds, with one regression per fund.

    With y and x the fund's and the benchmark's returns minus rf, y = alpha + beta x + timing f(x). Treynor and Mazuy
    take f = x², and their selectivity is alpha + timing times the variance of x (divisor n). Henriksson and Merton take
    f = max(0, x), so beta is the slope in falling markets, and their selectivity is alpha. The verdict is the sign of
    timing where it is significant, and of alpha in the two models without it. Each fund uses the periods that it shares
    with its benchmark and rf; one that cannot be fitted leaves its own row undefined.

    Source: "Comparison analysis of the active and passive investment strategies of open-end pension funds and
    open-end balanced mutual funds in the years 2014-2017".

    Keywords: Treynor-Mazuy, Henriksson-Merton.

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        benchmark: Raw returns, not excess ones: one series for all funds, or one per fund.
        method: treynor_mazuy (tm), henriksson_merton (hm), capm (no timing term; alpha is Jensen's) or index (the
            same on raw returns).
        errors: classical, hc3 (robust to heteroskedasticity) or hac (Newey-West, also to autocorrelation).

    Example:
        =MARKET_TIMING({-0.031; -0.019; -0.006; 0.012; 0.031; 0.054}, {-0.04; -0.02; -0.01; 0.01; 0.03; 0.05})
        Fund | n | Alpha | Alpha p-value | Beta | Beta p-value | Timing | Timing p-value | ...
        X1 | 6 | 0.0015 | 0.3205 | 0.9300 | 0.0001 | 2.4041 | 0.1035 | ...
    """
    order = oldest_first(pd.Series(range(len(returns)), index=returns.index), "returns")
    benchmark = per_fund(benchmark, returns)
    safe = np.broadcast_to(rf, len(returns))[:, None]
    deducted = np.where(np.isnan(safe), np.nan, 0.0) if method == "index" else safe
    owns, markets = (
        (np.broadcast_to(each, returns.shape) - deducted)[order.to_numpy()] for each in (returns, benchmark)
    )
    fits = []
    for y, x in zip(owns.T, markets.T, strict=True):
        shared = ~np.isnan(x + y)
        fits.append(
            FundFit.of(order.index[shared], without_round_off(x[shared]), without_round_off(y[shared]), method, errors)
        )
    for reason in dict.fromkeys(fit.failure for fit in fits if fit.failure):
        note(f"no fit for {listed(returns.columns[[fit.failure == reason for fit in fits]], 3)}: {reason}")
    return MarketTiming(returns.columns, fits, method, alpha)
