"""Series that are modelled together: their lags, their deterministic terms and a known break."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.kinds import Aliases, Number
from quantsheet.functions.core.labels import label_key, label_text
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import grid
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.periods import Timeline, are_years, as_period, consecutive, corner_of

_SHORT = {"n": "none", "c": "constant", "ct": "trend", "rc": "restricted_constant", "rt": "restricted_trend"}

Trend = Annotated[Literal["none", "constant", "trend"], Aliases(n="none", c="constant", ct="trend")]
RankTrend = Annotated[
    Literal["none", "constant", "trend", "restricted_constant", "restricted_trend"], Aliases(**_SHORT)
]
VecmTrend = Annotated[
    Literal["none", "constant", "trend", "restricted_constant", "restricted_trend", "restricted_both"],
    Aliases(**_SHORT, rct="restricted_both"),
]
_FARTHEST = at_most(1000, "periods ahead", "Forecasts by ARIMA_FIT and VAR_FIT")
Horizon = Annotated[int, Number(least=1, most=_FARTHEST, whole=True)]

CONSTANT, TREND, SHIFT, SLOPE_CHANGE = "Constant", "Trend", "Level shift", "Trend shift"
FREE_TERMS = {"none": (), "constant": (CONSTANT,), "trend": (CONSTANT, TREND)}

_BREAK_MARGIN = 3  # rows that each regime needs beyond the lags


@workload(
    "FREQUENCY_CAUSALITY",
    "GRANGER_TEST",
    "JOHANSEN_TEST",
    "QLR_TEST",
    "VAR_FIT",
    "VAR_IRF",
    "VAR_LAGS",
    "VECM_COMPARE",
    "VECM_FIT",
    lags="lags",
    series="data, columns",
)
def system_work(lags: int, series: int, rows: int) -> Work:
    """The rows times the square of the terms, which are the series times the lags, and the roots of the model."""
    terms = series * (lags + 1)
    return Work(rows * terms * (3e-8 + 1.2e-10 * terms) + 1e-9 * terms**3, 32 * terms * (rows + terms))


class Term(NamedTuple):
    """A regressor with a value for every row of the data; those that a lag pushes off the start are never used."""

    name: str
    values: np.ndarray

    def lagged(self, lag: int) -> "Term":
        return Term(f"{self.name}, lag {lag}", np.roll(self.values, lag))


@dataclass(frozen=True)
class System:
    """`values` has a row per period and a column per series; `break_row` counts from 0."""

    values: np.ndarray
    names: list[str]
    periods: pd.Index
    break_row: int | None = None

    @classmethod
    def read(cls, data: pd.DataFrame, break_at: Any = None, least_series: int = 1) -> "System":
        require_size(data.shape[1], least_series, "data", "column")
        series = consecutive(data)
        require_size(len(series), 3, "data")
        values, names = series.to_numpy(), [label_text(heading) for heading in series.columns]
        if (constant := is_constant(values)).any():
            raise InputError(f"data: {names[constant.argmax()]} is constant; each series must vary.")
        if break_at is None:
            return cls(values, names, series.index)
        row = _row_of(series.index, break_at)
        note(f"new regime from {label_text(series.index[row])}")
        return cls(values, names, series.index, row)

    @property
    def length(self) -> int:
        return len(self.values)

    @property
    def size(self) -> int:
        return len(self.names)

    @property
    def levels(self) -> list[Term]:
        return list(map(Term, self.names, self.values.T))

    @property
    def changes(self) -> list[Term]:
        changes = np.diff(self.values, axis=0, prepend=0)
        return [Term(f"Change in {name}", column) for name, column in zip(self.names, changes.T, strict=True)]

    @property
    def most_lags_at_break(self) -> int:
        if self.break_row is None:
            return self.length
        return min(self.break_row, self.length - self.break_row) - _BREAK_MARGIN

    def deterministic(self, names: tuple[str, ...], shifts: bool = False, lag: int = 0) -> list[Term]:
        """The named terms `lag` rows back. With `shifts` and a break, the level shifts, and so does any trend."""
        time = np.arange(1.0, self.length + 1) - lag
        columns = {CONSTANT: np.ones(self.length), TREND: time}
        if shifts and self.break_row is not None:
            since = np.maximum(time - self.break_row, 0)
            columns |= {SHIFT: np.sign(since), SLOPE_CHANGE: since}
            names = (*names, SHIFT, SLOPE_CHANGE) if TREND in names else (*names, SHIFT)
        return [Term(name, columns[name]) for name in names]

    def require_rows(self, lags: int, other_terms: int) -> None:
        """Refuse an order that leaves too few rows to estimate the equations and their residual covariance."""
        needed = lags + self.size * (lags + 1) + other_terms
        if self.length < needed:
            raise InputError(
                f"data: found {counted(self.length, 'row')}; {self.size} series with {counted(lags, 'lag')} "
                f"need at least {needed:,}."
            )
        if lags > self.most_lags_at_break:
            raise InputError(
                f"break_at: one regime has {counted(self.most_lags_at_break + _BREAK_MARGIN, 'row')}; "
                f"with {counted(lags, 'lag')} each needs at least {lags + _BREAK_MARGIN}."
            )
        system_work.require(lags=lags, series=self.size, rows=self.length)

    def by_period(self, values: np.ndarray, headings: list[str]) -> pd.DataFrame:
        """A table of values that belong to the last rows of the data."""
        return grid(corner_of(self.periods), self.periods[-len(values) :], headings, values)


def lags_of(terms: list[Term], lags: int) -> list[Term]:
    return [term.lagged(lag) for lag in range(1, lags + 1) for term in terms]


def stacked(terms: list[Term], first_row: int = 0) -> np.ndarray:
    return np.column_stack([term.values[first_row:] for term in terms])


def default_max_lags(length: int, rows_lost: int, series: int, other_terms: int) -> int:
    """Schwert's rule, cut to three rows per regressor: nearer to a perfect fit, AIC picks the longest order."""
    roomy = (length - rows_lost - 3 * other_terms) // (3 * series + 1)
    return max(1, min(math.floor(12 * (length / 100) ** 0.25), roomy))


def coming_periods(labels: pd.Index, horizon: int) -> pd.Index:
    """The labels of the rows that a forecast adds: periods where they can be told, else row numbers."""
    coming = Timeline.of(labels).following(horizon)
    if coming.hasnans:
        raise InputError(f"horizon: found {horizon:,}, which passes the last date that a cell can show.")
    return coming


def note_order(lags: int, extra_lags: int = 0) -> None:
    note(f"VAR with {counted(lags, 'lag')}" + (f" and {extra_lags} untested" if extra_lags else ""))


def _row_of(labels: pd.Index, break_at: Any) -> int:
    found = np.array([label_key(label) == label_key(break_at) for label in labels])
    periods = Timeline.of(labels).periods
    dated = isinstance(break_at, pd.Timestamp | pd.Period) or (isinstance(break_at, int) and are_years(break_at))
    if not found.any() and periods is not None and dated:
        named = as_period(break_at, "break_at")
        found = (periods.end_time >= named.start_time) & (periods.start_time <= named.end_time)
    if found.any():
        return int(found.argmax())
    if isinstance(break_at, int) and 1 <= break_at <= len(labels):
        return break_at - 1
    raise InputError(
        f"break_at: found {label_text(break_at)}; a label from {label_text(labels[0])} to {label_text(labels[-1])}, "
        "or a row number, is needed."
    )
