"""The classical ratios of Sharpe, Treynor and Jensen."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import Positive, Values
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.statistics.moments import deviation

RiskFree = float | Values


@dataclass(frozen=True)
class Track:
    """A fund and its benchmark over the same periods, and the mean risk-free return. NaN marks what is undefined."""

    returns: np.ndarray
    benchmark: np.ndarray
    rf: float

    @property
    def excess(self) -> float:
        return float(self.returns.mean()) - self.rf

    @property
    def market_excess(self) -> float:
        return float(self.benchmark.mean()) - self.rf

    @property
    def beta(self) -> float:
        own, market = deviation(self.returns), deviation(self.benchmark)
        if not market:
            return math.nan
        covariance = float(np.cov(self.returns, self.benchmark)[0, 1])
        return 0.0 if abs(covariance) <= 1e-14 * own * market or not own else covariance / market**2

    @property
    def sharpe(self) -> float:
        return self.excess / (deviation(self.returns) or math.nan)

    @property
    def sharpe_alpha(self) -> float:
        return self.excess - self.market_excess * deviation(self.returns) / (deviation(self.benchmark) or math.nan)

    @property
    def treynor(self) -> float:
        return self.excess / (self.beta or math.nan)

    @property
    def jensen(self) -> float:
        return self.excess - self.beta * self.market_excess


@worksheet_function("SHARPE", paired=("returns", "rf"))
def sharpe(returns: Values, rf: RiskFree = 0, periods_per_year: Positive = 1) -> float:
    """Sharpe ratio: the mean return above the risk-free one, over the sample standard deviation of the returns.

    Of a risk-free series only the mean enters. Blanks are skipped.

    Args:
        periods_per_year: Periods in a year; the ratio is multiplied by its root.

    Example:
        =SHARPE({0.01; 0.03; 0.05}, 0.01)
        1
    """
    ratio = _defined(
        _track(returns, returns, rf).sharpe, "returns: they are constant, so there is no risk to divide by."
    )
    return ratio * math.sqrt(periods_per_year)


@worksheet_function("TREYNOR", paired=("returns", "benchmark", "rf"))
def treynor(returns: Values, benchmark: Values, rf: RiskFree = 0, periods_per_year: Positive = 1) -> float:
    """Treynor ratio: the mean return above the risk-free one, over the fund's beta.

    Beta is that of the raw returns; of a risk-free series only the mean enters.

    Args:
        periods_per_year: Periods in a year; the ratio is multiplied by it.

    Example:
        =TREYNOR({0.01; 0.03; 0.05}, {0.01; 0.02; 0.03}, 0.01)
        0.01
    """
    reason = "benchmark: it is constant or unrelated to the returns, so there is no beta to divide by."
    return _defined(_track(returns, benchmark, rf).treynor, reason) * periods_per_year


@worksheet_function("JENSEN_ALPHA", paired=("returns", "benchmark", "rf"))
def jensen_alpha(returns: Values, benchmark: Values, rf: RiskFree = 0, periods_per_year: Positive = 1) -> float:
    """Jensen's alpha: the mean excess return less beta times the benchmark's.

    Beta is that of the raw returns; of a risk-free series only the mean enters.

    Args:
        periods_per_year: Periods in a year; the alpha is multiplied by it.

    Example:
        =JENSEN_ALPHA({0.02; 0.04; 0.06}, {0.01; 0.02; 0.03}, 0.01)
        0.01
    """
    reason = "benchmark: it is constant, so there is no beta."
    return _defined(_track(returns, benchmark, rf).jensen, reason) * periods_per_year


def _track(returns: pd.Series, benchmark: pd.Series, rf: RiskFree) -> Track:
    shared = complete_rows(returns, benchmark, rf if isinstance(rf, pd.Series) else None)
    require_size(int(shared.sum()), 2, "returns", "return")
    mean_rf = float(rf[shared].mean()) if isinstance(rf, pd.Series) else rf
    return Track(returns.to_numpy()[shared], benchmark.to_numpy()[shared], mean_rf)


def _defined(value: float, reason: str) -> float:
    if math.isnan(value):
        raise UndefinedError(reason)
    return value
