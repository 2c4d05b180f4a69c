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
from quantsheet.functions.core.results import blank_where, ratio
from quantsheet.functions.performance.classical import RiskFree
from quantsheet.functions.performance.histories import PerYear, log_growth, per_fund, periods_in_a_year
from quantsheet.functions.periods import require_no_gap, time_heading
from quantsheet.functions.reading.units import check_compounded
from quantsheet.functions.statistics.moments import ROUND_OFF

Measure = Literal["return", "volatility", "sharpe", "sortino", "beta", "correlation", "tracking_error"]

_CACHED_VALUES = 20_000  # funds go in batches of about this size, which stay in the processor's cache


@dataclass(frozen=True)
class Windows:
    """Every run of `length` values along each row, in a time that does not depend on that length.

    A row is cut into blocks of that length, so a window is the end of one block and the start of the next. Its sums
    hold only its own values, whereas a running sum keeps the round-off of every outlier that has passed through.
    """

    values: np.ndarray
    length: int
    floor: np.ndarray | float = 0.0

    @property
    def excess(self) -> np.ndarray:
        """The values less the floor, which are what it measures."""
        return self.values - self.floor

    @cached_property
    def total(self) -> np.ndarray:
        return self._by_end(self._sums(self._blocks[:, :-1], self._blocks[:, 1:]))

    @property
    def mean(self) -> np.ndarray:
        return self._by_end(self._mean_offset + self._blocks[:, :-1, -1:])

    @cached_property
    def deviation(self) -> np.ndarray:
        """The sample's; 0 where it is only round-off."""
        variance = self.covariance(self)
        variance[variance <= ROUND_OFF**2] = 0
        return np.sqrt(variance)

    def covariance(self, other: "Windows") -> np.ndarray:
        products = self._sums(*(own * theirs for own, theirs in zip(self._offsets, other._offsets, strict=True)))
        products -= self._mean_offset * other._mean_offset * self.length
        products *= 1 / (self.length - 1)
        return self._by_end(products)

    @cached_property
    def _blocks(self) -> np.ndarray:
        rows, periods = self.values.shape
        padded = np.zeros((rows, (periods // self.length + 1) * self.length))
        np.subtract(self.values, self.floor, out=padded[:, :periods])
        return padded.reshape(rows, -1, self.length)

    @cached_property
    def _offsets(self) -> tuple[np.ndarray, np.ndarray]:
        """The values less the last of the earlier block. That one is in the window, so their squares do not cancel."""
        earlier, later = self._blocks[:, :-1], self._blocks[:, 1:]
        return earlier - earlier[..., -1:], later - earlier[..., -1:]

    @cached_property
    def _mean_offset(self) -> np.ndarray:
        return self._sums(*self._offsets) * (1 / self.length)

    @staticmethod
    def _sums(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
        sums = np.zeros(earlier.shape)
        np.cumsum(later[..., :-1], axis=-1, out=sums[..., 1:])
        sums += earlier[..., ::-1].cumsum(axis=-1)[..., ::-1]
        return sums

    def _by_end(self, by_block: np.ndarray) -> np.ndarray:
        return by_block.reshape(len(by_block), -1)[:, : self.values.shape[1] - self.length + 1]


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

    All but beta and correlation are annualised. The Sharpe ratio and beta use the excess returns, r - rf in each
    period. A window that holds a blank is blank.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: moving window, rolling volatility, rolling beta.

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        window_length: The number of periods in a window.
        measure: return (compound), volatility, sharpe or sortino; with a benchmark, beta, correlation or
            tracking_error.
        benchmark: One series for all funds, or one per fund.
        target: Minimum acceptable return per period, for sortino: a number or a series.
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
        benchmark = per_fund(benchmark, returns)
    else:
        benchmark = None
    if measure == "return":
        check_compounded(returns)
        refuse(returns, returns < -1, "returns", "a return of -1 or more, as a fraction and not in per cent,")

    floor = np.asarray({"sharpe": rf, "beta": rf, "sortino": target}.get(measure, 0.0))
    own = returns.to_numpy().T
    market = np.broadcast_to(0.0 if benchmark is None else benchmark.to_numpy().T, own.shape)
    per_year = 1 if measure in ("beta", "correlation") else periods_in_a_year(periods_per_year, returns)
    values = np.empty((len(own), len(returns) - window_length + 1))
    batch = _CACHED_VALUES // len(returns) + 1
    for some in (slice(first, first + batch) for first in range(0, len(own), batch)):
        funds, benchmarks = (Windows(each[some], window_length, floor) for each in (own, market))
        values[some] = _measured(measure, funds, benchmarks, per_year)
    ends = returns.index[window_length - 1 :]
    if np.isnan(values).any():
        broken = Windows(np.isnan(own + market + floor), window_length).total > 0
        if not len(whole := np.flatnonzero(~broken.all(axis=0))):
            raise InputError(f"returns: no fund has {counted(window_length, 'period')} in a row without a blank.")
        kept = slice(whole[0], whole[-1] + 1)
        ends, values, broken = ends[kept], values[:, kept], broken[:, kept]
        values = blank_where(broken, values) if broken.any() else values
    return pd.DataFrame(values.T, ends.rename(time_heading(ends)), returns.columns, copy=False)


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
            shortfalls = np.where(own.excess >= -ROUND_OFF, 0.0, own.excess)
            return ratio(own.total / length * root, np.sqrt(Windows(shortfalls**2, length).total / length))
        case "beta":
            return ratio(own.covariance(market) * (own.deviation > 0), market.deviation**2)
        case "correlation":
            return np.clip(ratio(own.covariance(market), own.deviation * market.deviation), -1, 1)
        case "tracking_error":
            return Windows(own.values - market.values, length).deviation * root
