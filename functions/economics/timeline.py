"""Time as the labels of the rows tell it, so that a missing row shifts nothing."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import label_text

_SHORTEST_MONTH = 24  # days between the first or last trading days of two months, holidays allowed for
_LARGEST_TIME = 9999  # beyond it a number is a serial date or a code such as 200009, not a count of periods
_DAYS_A_MONTH = 30.4375
_FIRST_YEAR, _LAST_YEAR = 1901, 9990  # of the dates that a cell can show


@dataclass(frozen=True)
class Timeline:
    """Each row's time t, and the t of one step.

    Numbers are t themselves. With dates t is 1 plus the steps since the first row, and a step is `months` long or,
    if that is 0, `days` long. Other labels count 1, 2, 3.
    """

    labels: pd.Index
    times: np.ndarray
    step: float = 1.0
    months: int = 0
    days: float = 0.0

    @classmethod
    def of(cls, labels: pd.Index, name: str) -> "Timeline":
        """The labels must be distinct and in order."""
        if isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex):
            dates = labels.to_timestamp() if isinstance(labels, pd.PeriodIndex) else labels
            days = ((dates - dates[0]) / pd.Timedelta(days=1)).to_numpy()
            months = (12 * dates.year + dates.month).to_numpy()
            if np.diff(days).min() >= _SHORTEST_MONTH and (gap := int(np.diff(months).min())):
                return cls(labels, 1 + (months - months[0]) / gap, months=gap)
            return cls(labels, 1 + days / np.diff(days).min(), days=np.diff(days).min())
        if not pd.api.types.is_numeric_dtype(labels):
            return cls(labels, np.arange(1.0, len(labels) + 1))
        times = labels.to_numpy(dtype=float)
        if times.max() > max(_LARGEST_TIME, len(times)):
            raise InputError(
                f"{name}: found the period {label_text(times.max())}; dates headed Date, months such as 2000-09, "
                "years or period numbers are needed."
            )
        return cls(labels, times, float(np.diff(times).min()))

    def ahead(self, steps: int) -> np.ndarray:
        return self.times[-1] + self.step * np.arange(1, steps + 1)

    def label_at(self, time: float) -> Any:
        """The date of the nearest step, or None if no cell could show it. Without dates, the time itself."""
        if not (self.months or self.days):
            return time
        first, steps = self.labels[0], int(np.floor(time - 0.5))
        if not _FIRST_YEAR <= first.year + steps * (self.months or self.days / _DAYS_A_MONTH) / 12 <= _LAST_YEAR:
            return None
        start = first.start_time if isinstance(first, pd.Period) else first
        day = start + pd.DateOffset(months=steps * self.months, days=round(steps * self.days))
        if isinstance(first, pd.Period):
            return day.to_period(first.freq)
        return day + pd.offsets.MonthEnd(0) if self.months and first.is_month_end else day
