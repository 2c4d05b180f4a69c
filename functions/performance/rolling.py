"""Returns, risks and ratios over a moving window."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, SeriesTable, Values
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import match_columns
from quantsheet.functions.core.results import blank_where, grid, ratio
from quantsheet.functions.performance.classical import RiskFree
from quantsheet.functions.performance.histories import PerYear, log_growth, periods_in_a_year, time_heading
from quantsheet.functions.periods import require_no_gap
from quantsheet.functions.statistics.moments import ROUND_OFF

Measure = Literal["return", "volatility", "sharpe", "sortino", "beta", "correlation", "tracking_error"]


@dataclass(frozen=True)
class Windows:
    """Every run of `length` rows of a table, in a time that does not depend on that length.

    The rows are cut into blocks of that length, so a window is the end of one block and the start of the next. Its
    sums hold only its own values, whereas a running sum keeps the round-off of every outlier that has passed through.
    """

    values: np.ndarray
    length: int

    @cached_property
    def total(self) -> np.ndarray:
        return self._sum(self._blocks[:-1], self._blocks[1:])

    @property
    def mean(self) -> np.ndarray:
        return self._offset_total / self.length + self._blocks[:-1, -1].repeat(self.length, axis=0)[: self._count]

    @cached_property
    def deviation(self) -> np.ndarray:
        """The sample's; 0 where it is only round-off."""
        variance = self.covariance(self)
        variance[variance <= ROUND_OFF**2] = 0
        return np.sqrt(variance, out=variance)

    def covariance(self, other: "Windows") -> np.ndarray:
        products = self._sum(*(own * theirs for own, theirs in zip(self._offsets, other._offsets, strict=True)))
        products -= self._offset_total * other._offset_total / self.length
        return products / (self.length - 1)

    @property
    def _count(self) -> int:
        return len(self.values) - self.length + 1

    @cached_property
    def _blocks(self) -> np.ndarray:
        padding = (math.ceil(self._count / self.length) + 1) * self.length - len(self.values)
        return np.pad(self.values, ((0, padding), (0, 0))).reshape(-1, self.length, self.values.shape[1])

    @cached_property
    def _offsets(self) -> tuple[np.ndarray, np.ndarray]:
        """The values less the last of the earlier block. That one is in the window, so their squares do not cancel."""
        earlier, later = self._blocks[:-1], self._blocks[1:]
        return earlier - earlier[:, -1:], later - earlier[:, -1:]

    @cached_property
    def _offset_total(self) -> np.ndarray:
        return self._sum(*self._offsets)

    def _sum(self, earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        sums = np.empty_like(earlier)
        np.cumsum(earlier[:, ::-1], axis=1, out=sums[:, ::-1])
        sums[:, 1:] += later[:, :-1].cumsum(axis=1)
        return sums.reshape(-1, sums.shape[2])[: self._count]


@worksheet_function("ROLLING_RATIO", paired=("returns", "benchmark", "rf", "target"), in_time=("returns",))
def rolling_ratio(
    returns: SeriesTable,
    window_length: PositiveCount,
    measure: Measure = "sharpe",
    benchmark: SeriesTable | None = None,
    rf: RiskFree = 0,
    target: float | Values = 0,
    periods_per_year: PerYear | None = None,
) -> pd.DataFrame:
    """A return, risk or ratio over a moving window: a column per fund, dated by the window's last period.

    All but beta and correlation are annualised. Sharpe's ratio and beta are those of the returns less rf, period by
    period. A window that holds a blank is blank.

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        window_length: The number of periods in a window.
        measure: return (compound), volatility, sharpe or sortino; with a benchmark, beta, correlation or
            tracking_error.
        benchmark: One series for all funds, or one per fund.
        target: Least acceptable return per period, for sortino: a number or a series.
        periods_per_year: Periods in a year; read from the dates if omitted or auto. 1 leaves the result per period.

    Example:
        =ROLLING_RATIO({"Fund"; 0.01; 0.03; 0.05; -0.02}, 3, "sharpe", "periods_per_year=1")
        Period | Fund
        3 | 1.5
        4 | 0.5547
    """
    require_size(window_length, 1 if measure == "return" else 2, "window_length", "period")
    require_size(len(returns), window_length, "returns")
    require_no_gap(returns.index, "returns")
    if measure in ("beta", "correlation", "tracking_error"):
        if benchmark is None:
            raise InputError(f"benchmark is empty; {measure} needs one.")
        benchmark = match_columns(benchmark, returns.columns, "benchmark") if benchmark.shape[1] > 1 else benchmark
    else:
        benchmark = None
    if measure == "return":
        refuse(returns, returns < -1, "returns", "a return of -1 or more")

    deducted = {"sharpe": rf, "beta": rf, "sortino": target}.get(measure, 0.0)
    floor = deducted.to_numpy()[:, None] if isinstance(deducted, pd.Series) else deducted
    own = returns.to_numpy() - floor
    market = np.zeros((len(own), 1)) if benchmark is None else benchmark.to_numpy() - floor
    per_year = 1 if measure in ("beta", "correlation") else periods_in_a_year(periods_per_year, returns)
    values = _measured(measure, Windows(own, window_length), Windows(market, window_length), per_year)
    ends = returns.index[window_length - 1 :]
    if (blanks := np.isnan(own) | np.isnan(market)).any():
        broken = Windows(blanks.astype(float), window_length).total > 0
        if not len(whole := np.flatnonzero(~broken.all(axis=1))):
            raise InputError(f"returns: no fund has {counted(window_length, 'period')} in a row without a blank.")
        kept = slice(whole[0], whole[-1] + 1)
        ends, values = ends[kept], blank_where(broken[kept], values[kept]) if broken[kept].any() else values[kept]
    return grid(time_heading(ends), ends, returns.columns, values)


def _measured(measure: Measure, own: Windows, market: Windows, per_year: float) -> np.ndarray:
    length, root = own.length, math.sqrt(per_year)
    match measure:
        case "return":
            return np.expm1(Windows(log_growth(own.values), length).total * per_year / length)
        case "volatility":
            return own.deviation * root
        case "sharpe":
            return ratio(own.mean * root, own.deviation)
        case "sortino":
            shortfalls = np.where(own.values < -ROUND_OFF, own.values, 0.0)
            return ratio(own.total / length * root, np.sqrt(Windows(shortfalls**2, length).total / length))
        case "beta":
            return ratio(own.covariance(market) * (own.deviation > 0), market.deviation**2)
        case "correlation":
            return np.clip(ratio(own.covariance(market), own.deviation * market.deviation), -1, 1)
        case "tracking_error":
            return Windows(own.values - market.values, length).deviation * root
