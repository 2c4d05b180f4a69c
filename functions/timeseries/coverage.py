"""Patchy series matched by period: which rows fall in a longer period, and whether they cover it."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import find_label, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.periods import Timeline, as_period, corner_of, oldest_first

# Period labels, then series beside columns of text, such as the summary of INDEX_SPLICE.
AnnotatedSeries = Annotated[pd.DataFrame, TableOf("variables", labels="always")]

_MONTHS = {"M": 1, "Q": 3, "Y": 12}


@dataclass(frozen=True)
class DatedSeries:
    """A table oldest row first, and the period of each row if its labels are calendar ones."""

    table: pd.DataFrame
    periods: pd.PeriodIndex | None
    name: str

    @classmethod
    def read(cls, data: pd.DataFrame, name: str) -> "DatedSeries":
        ordered = oldest_first(data, name)
        return cls(ordered.rename_axis(corner_of(data.index)), Timeline.of(ordered.index).periods, name)

    @property
    def frequency(self) -> str:
        return Timeline.of(self.table.index).frequency

    def is_longer_than(self, code: str) -> bool:
        assert self.periods is not None
        order = "DWMQY"
        return order.index(self.periods.freqstr[0]) > order.index(code[0])

    def within(self, code: str) -> pd.PeriodIndex:
        """The longer period in which each row falls; a week goes by its date."""
        assert self.periods is not None
        index = self.table.index
        return index.to_period(code) if isinstance(index, pd.DatetimeIndex) else self.periods.asfreq(code)

    def covered(self, code: str) -> pd.DataFrame:
        """Per longer period and series, whether the series' values cover the whole of it."""
        assert self.periods is not None
        own, longer, filled = self.periods.freqstr[0], self.within(code), self.table.notna()
        if own == code[0] or own in _MONTHS:
            needed = 1 if own == code[0] else _MONTHS[code[0]] // _MONTHS[own]
            return filled.groupby(longer).sum() >= needed
        index = self.table.index
        dates = index if isinstance(index, pd.DatetimeIndex) else self.periods.start_time
        edge = pd.Timedelta(days=4 if code[0] == "W" else 7)
        early, late = dates - longer.start_time < edge, longer.end_time - dates < edge
        return (filled & early[:, None]).groupby(longer).any() & (filled & late[:, None]).groupby(longer).any()

    def level_at(self, base: Any) -> np.ndarray:
        """Each series' value in the base period, or its mean over it; NaN if it lacks any part."""
        if self.periods is None:
            labels = list(self.table.index)
            return self.table.to_numpy()[labels.index(find_label(labels, base, "base"))]
        period = as_period(base, "base")
        if isinstance(base, pd.Timestamp):
            period = base.to_period(self.periods.freq)
        if self.is_longer_than(period.freqstr):
            raise InputError(f"base: {label_text(base)} is part of one row of {self.name}; name a whole row or more.")
        inside = self.within(period.freqstr) == period
        if not inside.any():
            first, last = (label_text(label) for label in self.table.index[[0, -1]])
            raise InputError(f"base: {self.name} has no row in {label_text(base)}; it runs from {first} to {last}.")
        return self.table[inside].mean().where(self.covered(period.freqstr).loc[period]).to_numpy()
