"""A table of returns as the funds' own histories, and what compounding makes of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError
from quantsheet.functions.core.arguments import Positive
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_text, match_columns
from quantsheet.functions.core.parts import each_part, failed_part
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.periods import TRADING_DAYS, Timeline, require_no_gap, time_heading

PerYear = Positive | Literal["auto"]
Sharing = Literal["each", "common"]


@dataclass(frozen=True)
class History:
    """One fund's unbroken returns, which fill the rows of its table from `start` up to but not including `stop`."""

    start: int
    returns: np.ndarray

    @classmethod
    def of(cls, column: pd.DataFrame) -> "History":
        filled = np.flatnonzero(column.notna())
        if not len(filled):
            raise InputError(f"returns, column {label_text(column.columns[0])}: found no return; at least 1 is needed.")
        own = column.iloc[filled[0] : filled[-1] + 1]
        refuse(own, own.isna(), "returns", "an unbroken series")
        require_compoundable(own)
        return cls(int(filled[0]), own.to_numpy()[:, 0])

    @property
    def stop(self) -> int:
        return self.start + len(self.returns)


@dataclass(frozen=True)
class Histories:
    """Funds over consecutive periods. One that cannot be compounded fails alone."""

    periods: pd.Index
    funds: Mapping[Any, History | QuantsheetError]

    @classmethod
    def of(cls, returns: pd.DataFrame) -> "Histories":
        if len(filled := np.flatnonzero(returns.notna().any(axis=1))):
            returns = returns.iloc[filled[0] : filled[-1] + 1]
        require_no_gap(returns.index, "returns")
        return cls(returns.index, each_part({fund: returns[[fund]] for fund in returns}, History.of))

    @cached_property
    def moments(self) -> pd.Index:
        return with_opening(self.periods)

    def marked(self) -> dict[Any, History | ErrorValue]:
        """The funds, each failure noted and turned into the value that marks its entries."""
        return {
            fund: history if isinstance(history, History) else failed_part(fund, history)
            for fund, history in self.funds.items()
        }

    def over_time(self, levels: Callable[[np.ndarray], np.ndarray]) -> pd.DataFrame:
        """A column per fund of `levels(returns)`: a value at the fund's start, and one after each of its periods."""
        funds = self.marked()
        values = np.full((len(self.moments), len(funds)), np.nan)
        for place, history in enumerate(funds.values()):
            if isinstance(history, History):
                values[history.start : history.stop + 1, place] = levels(history.returns)
        result = grid(time_heading(self.periods), self.moments, list(funds), values)
        result = blank_gaps(result) if np.isnan(values).any() else result
        for fund, history in funds.items():
            if isinstance(history, ErrorValue):
                result[fund] = history
        return result


def with_opening(periods: pd.Index) -> pd.Index:
    """The labels, after that of the period before the first: the moment at which the first return starts."""
    timeline = Timeline.of(periods)
    if isinstance(periods, pd.DatetimeIndex) and timeline.per_year == TRADING_DAYS:
        opening = periods[0] - pd.offsets.BDay()
    elif isinstance(periods, pd.PeriodIndex) and timeline.code in "DWY":
        opening = periods[0] - 1
    else:
        opening = timeline.label_at(-1) if timeline.times is not None else None
    return periods.insert(0, "Start" if opening is None else opening)


def periods_in_a_year(given: PerYear | None, returns: Any) -> float:
    """The number that was given, or else that of the returns' dates."""
    if isinstance(given, int | float):
        return given
    labels = getattr(returns, "index", pd.RangeIndex(len(returns)))
    return Timeline.of(labels).required_per_year(given, "returns")


def per_fund(benchmark: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """One series serves all funds; several are put in the funds' order."""
    return match_columns(benchmark, returns.columns, "benchmark") if benchmark.shape[1] > 1 else benchmark


def require_compoundable(returns: pd.Series | pd.DataFrame, name: str = "returns") -> None:
    refuse(returns, returns < -1, name, "a return of -1 or more")


def log_growth(returns: np.ndarray) -> np.ndarray:
    """Minus infinity where all is lost, and NaN where more is."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log1p(returns)


def compounded(returns: np.ndarray, years: float = 1) -> float:
    """The return of all the periods together, or, if they make up some `years`, its compound rate per year."""
    return float(np.expm1(log_growth(returns).sum() / years))


def growth_of_one(returns: np.ndarray) -> np.ndarray:
    return np.append(1.0, np.cumprod(1 + returns))
