"""The classical ratios of Sharpe, Treynor and Jensen."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import Values
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.performance.histories import PerYear, periods_in_a_year
from quantsheet.functions.statistics.moments import deviation, without_round_off

RiskFree = float | Values
Basis = Literal["returns", "excess"]


@dataclass(frozen=True)
class Track:
    """A fund and its benchmark over the same periods, and the mean risk-free return. NaN marks what is undefined."""

    returns: np.ndarray
    benchmark: np.ndarray
    rf: float

    @classmethod
    def of(cls, returns: np.ndarray, benchmark: np.ndarray, rf: np.ndarray, basis: Basis) -> "Track":
        if basis == "excess":
            return cls(without_round_off(returns - rf), without_round_off(benchmark - rf), 0.0)
        return cls(without_round_off(returns), without_round_off(benchmark), float(rf.mean()))

    @cached_property
    def excess(self) -> float:
        return float(self.returns.mean()) - self.rf

    @cached_property
    def market_excess(self) -> float:
        return float(self.benchmark.mean()) - self.rf

    @cached_property
    def risk(self) -> float:
        return deviation(self.returns)

    @cached_property
    def market_risk(self) -> float:
        return deviation(self.benchmark)

    @cached_property
    def beta(self) -> float:
        own, market = self.risk, self.market_risk
        if not market:
            return math.nan
        covariance = float(np.cov(self.returns, self.benchmark)[0, 1])
        return 0.0 if abs(covariance) <= 1e-14 * own * market or not own else covariance / market**2

    @property
    def sharpe(self) -> float:
        return self.excess / (self.risk or math.nan)

    @property
    def sharpe_alpha(self) -> float:
        return self.excess - self.market_excess * self.risk / (self.market_risk or math.nan)

    @property
    def treynor(self) -> float:
        return self.excess / (self.beta or math.nan)

    @property
    def jensen(self) -> float:
        return self.excess - self.beta * self.market_excess


@worksheet_function("SHARPE", paired=("returns", "rf"))
def sharpe(returns: Values, rf: RiskFree = 0, periods_per_year: PerYear = 1, basis: Basis = "returns") -> float:
    """Sharpe ratio: (mean return - mean risk-free return) / sample standard deviation of the returns.

    Blanks are skipped. With a risk-free series, the basis excess gives the ratio of Sharpe, "The Sharpe ratio" (1994),
    which R's PerformanceAnalytics also takes. With one risk-free number the two bases agree.

    Source: William Sharpe, "Mutual fund performance" and "The Sharpe ratio".

    Keywords: reward to variability, risk-adjusted return.

    Args:
        periods_per_year: Periods in a year, or auto to read them from the dates; the ratio is multiplied by its square
            root.

    Example:
        =SHARPE({0.01; 0.03; 0.05}, 0.01)
        1
    """
    reason = f"returns: they are constant{' above rf' * (basis == 'excess')}, so there is no risk to divide by."
    ratio = _defined(_track(returns, returns, rf, basis).sharpe, reason)
    return ratio * math.sqrt(periods_in_a_year(periods_per_year, returns))


@worksheet_function("TREYNOR", paired=("returns", "benchmark", "rf"))
def treynor(
    returns: Values, benchmark: Values, rf: RiskFree = 0, periods_per_year: PerYear = 1, basis: Basis = "returns"
) -> float:
    """Treynor ratio: (mean return - mean risk-free return) / the fund's beta.

    Blanks are skipped. The basis matters only with a risk-free series.

    Source: Jack Treynor, "How to rate management of investment funds".

    Args:
        periods_per_year: Periods in a year, or auto to read them from the dates; the ratio is multiplied by it.

    Example:
        =TREYNOR({0.01; 0.03; 0.05}, {0.01; 0.02; 0.03}, 0.01)
        0.01
    """
    reason = "benchmark: it is constant or unrelated to the returns, so there is no beta to divide by."
    return _defined(_track(returns, benchmark, rf, basis).treynor, reason) * periods_in_a_year(
        periods_per_year, returns
    )


@worksheet_function("JENSEN_ALPHA", paired=("returns", "benchmark", "rf"))
def jensen_alpha(
    returns: Values, benchmark: Values, rf: RiskFree = 0, periods_per_year: PerYear = 1, basis: Basis = "returns"
) -> float:
    """Jensen's alpha: the fund's mean excess return - beta × the benchmark's mean excess return.

    Blanks are skipped. The basis matters only with a risk-free series.

    Source: Michael Jensen, "The performance of mutual funds in the period 1945-1964".

    Keywords: capital asset pricing model, CAPM, abnormal return.

    Args:
        periods_per_year: Periods in a year, or auto to read them from the dates; the alpha is multiplied by it.

    Example:
        =JENSEN_ALPHA({0.02; 0.04; 0.06}, {0.01; 0.02; 0.03}, 0.01)
        0.01
    """
    reason = "benchmark: it is constant, so there is no beta."
    return _defined(_track(returns, benchmark, rf, basis).jensen, reason) * periods_in_a_year(periods_per_year, returns)


def less_rf(returns: pd.DataFrame, rf: RiskFree) -> np.ndarray:
    return returns.to_numpy() - np.reshape(np.asarray(rf), (-1, 1))


def _track(returns: pd.Series, benchmark: pd.Series, rf: RiskFree, basis: Basis) -> Track:
    shared = complete_rows(returns, benchmark, rf if isinstance(rf, pd.Series) else None)
    require_size(int(shared.sum()), 2, "returns", "return")
    own, market, safe = (np.broadcast_to(each, len(returns))[shared] for each in (returns, benchmark, rf))
    return Track.of(own, market, safe, basis)


def _defined(value: float, reason: str) -> float:
    if math.isnan(value):
        raise UndefinedError(reason)
    return value
