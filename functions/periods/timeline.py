"""What row labels say about time: when each row falls, how often the series is observed, and what it skips."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import label_text, without_note
from quantsheet.functions.core.notes import counted, note
from quantsheet.functions.periods.calendar import PERIOD_CODES, TRADING_DAYS, is_calendar, is_years
from quantsheet.functions.periods.spelling import decoded

_NAMES = {"D": "daily", "W": "weekly", "M": "monthly", "Q": "quarterly", "Y": "yearly"}
_IN_A_YEAR = {"W": 52, "M": 12, "Q": 4, "Y": 1}
_DAYS_IN = {"W": 7, "M": 30.4375, "Q": 91.3125, "Y": 365.25}
_LONGEST_CLOSURE = 12  # days between two sessions of an exchange, as over the Chinese New Year
_UNEVEN = 1.5  # months differ in length by less than this, and a missing period doubles a step
_LARGEST_COUNTER = 9_999  # larger whole numbers are codes, whose gaps mean nothing
_SHOWN_YEARS = (1901, 9990)  # of the dates that a cell can show


@dataclass(frozen=True)
class Timeline:
    """The labels as given, and as `calendar` the dates or periods that they are or spell, if they do."""

    labels: pd.Index
    calendar: pd.DatetimeIndex | pd.PeriodIndex | None

    @classmethod
    def of(cls, labels: pd.Index) -> "Timeline":
        if is_calendar(labels):  # a zone is dropped, so that a day is the day on the clock
            return cls(labels, labels.tz_localize(None) if getattr(labels, "tz", None) else labels)
        if is_years(labels):
            return cls(labels, pd.PeriodIndex.from_ordinals(labels.to_numpy(dtype=int) - 1970, freq="Y"))
        if isinstance(labels, pd.RangeIndex | pd.MultiIndex) or pd.api.types.is_float_dtype(labels):
            return cls(labels, None)
        plain = pd.Index(labels.tolist()) if labels.dtype == object else labels
        return cls(labels, plain if is_calendar(plain) else decoded(labels.tolist()))

    @cached_property
    def times(self) -> pd.Index | None:
        """What the rows can be sorted by: the calendar, or numbers of periods. None for other text."""
        return self.labels if self.calendar is None and pd.api.types.is_numeric_dtype(self.labels) else self.calendar

    @cached_property
    def periods(self) -> pd.PeriodIndex | None:
        """The period that each label stands for; for dates, the longest that suits their spacing."""
        if not isinstance(self.calendar, pd.DatetimeIndex):
            return self.calendar
        dates = self.calendar.dropna().unique().sort_values()
        usual = np.median(_days_between(dates)) if len(dates) > 1 else np.inf
        codes = (code for code in reversed(PERIOD_CODES.values()) if usual >= 0.6 * _DAYS_IN[code[0]])
        return self.calendar.to_period(next((code for code in codes if dates.to_period(code).is_unique), "D"))

    @property
    def code(self) -> str:
        """D, W, M, Q or Y; empty without a calendar."""
        return "" if self.periods is None else self.periods.freqstr[0]

    @property
    def frequency(self) -> str:
        if self.code == "Q" and self.per_year == 2:
            return "half-yearly"
        return _NAMES.get(self.code, "undated")

    @cached_property
    def per_year(self) -> float | None:
        """Rows in a year: 252 for trading days and 365 for calendar days. None if that cannot be told."""
        if self.periods is None:
            return None
        distinct = self.periods.dropna().unique()
        steps = np.diff(np.sort(distinct.asi8))
        if self.code in _IN_A_YEAR:
            is_lone_date = not len(steps) and isinstance(self.calendar, pd.DatetimeIndex)
            return None if is_lone_date else _IN_A_YEAR[self.code] / (int(np.gcd.reduce(steps)) or 1)
        if not len(steps) or np.median(steps) > 4 or len(distinct) < self.times.nunique():  # type: ignore[union-attr]
            return None
        weekdays = distinct.day_of_week
        return 365 if (weekdays >= 5).mean() > 0.15 and weekdays.nunique() == 7 else TRADING_DAYS

    def required_per_year(self, given: float | str | None, name: str) -> float:
        """The number of periods in a year that the user gave, or else that of the dates."""
        if isinstance(given, int | float):
            return given
        if self.per_year is None:
            raise InputError(f"periods_per_year: {name} has no evenly spaced dates to read it from; give the number.")
        note(f"read as {self.frequency}, {counted(self.per_year, 'period')} a year", "frequency")
        return self.per_year

    @cached_property
    def steps(self) -> np.ndarray:
        """Each row's place in time, from 0, so that neighbouring periods are 1 apart. A period that no row has still
        counts; a day or a code that no row has does not. Text without an order counts as it first appears."""
        if self.code in _IN_A_YEAR:
            numbers = self.periods.asi8  # type: ignore[union-attr]
        elif self.calendar is None and self.times is not None and self._are_counters():
            numbers = self.times.to_numpy().astype(int)
        else:
            return pd.factorize(self.labels if self.times is None else self.times, sort=self.times is not None)[0]
        offsets = numbers - numbers.min()
        return offsets // (np.gcd.reduce(offsets) or 1)

    @cached_property
    def dates(self) -> pd.DatetimeIndex | None:
        """Each row's date; for a period, its last day."""
        if isinstance(self.calendar, pd.PeriodIndex):
            return self.calendar.end_time.normalize()
        return self.calendar

    @cached_property
    def years(self) -> np.ndarray | None:
        """Each row's year, if the rows lie whole years apart, so that growth can be counted per year."""
        if self.calendar is None or self.calendar.hasnans or self.calendar.month.nunique() > 1:
            return None
        return self.calendar.year.to_numpy(dtype=int) if self.calendar.year.is_unique else None

    def gaps(self) -> np.ndarray:
        """For rows in order: per step from one to the next, whether it skips a period."""
        if self.times is None or pd.api.types.is_float_dtype(self.times):
            return np.zeros(max(0, len(self.labels) - 1), dtype=bool)
        if isinstance(self.calendar, pd.DatetimeIndex):
            return self._gaps_in_dates(self.calendar)
        return _longer_steps(self.times.to_numpy() if self.calendar is None else self.calendar.asi8)

    @cached_property
    def elapsed(self) -> np.ndarray:
        """For distinct rows in order: the time since the first, in units of the shortest step. Closed days count."""
        ordinals = self._ordinals()
        return (ordinals - ordinals[0]) / self._unit

    def label_at(self, elapsed: int) -> Any:
        """The label that a row so many steps after the first would have; None if no cell could show it."""
        offset = elapsed * self._unit
        if self.calendar is None:
            return self._ordinals()[0] + offset
        first = self.calendar[0]
        year = first.year + offset * _DAYS_IN.get(self._clock, 1) / _DAYS_IN["Y"]
        if not _SHOWN_YEARS[0] <= year <= _SHOWN_YEARS[1]:
            return None
        if isinstance(first, pd.Period):
            return period_labels(pd.PeriodIndex([first + int(offset)]))[0]
        if self._clock == "D":
            return first + pd.Timedelta(days=offset)
        day = first + pd.DateOffset(months=int(offset))
        return (
            day + pd.offsets.MonthEnd(0) if self.calendar.day.min() >= 26 and self.calendar.is_month_end.any() else day
        )

    def following(self, count: int) -> pd.Index:
        """The labels of the periods that come after the last row. Trading days skip weekends."""
        if self.per_year == TRADING_DAYS and self.dates is not None:
            return pd.bdate_range(self.dates[-1] + pd.Timedelta(days=1), periods=count)
        last = round(self.elapsed[-1])
        labels = [self.label_at(last + ahead) for ahead in range(1, count + 1)]
        return pd.Index([int(label) if isinstance(label, float) and label.is_integer() else label for label in labels])

    @property
    def _clock(self) -> str:
        """What `_ordinals` counts: dates go by months where they can, since months differ in length."""
        if isinstance(self.calendar, pd.DatetimeIndex):
            return "M" if self.code in "MQY" else "D"
        return self.code

    @cached_property
    def _unit(self) -> float:
        return float(np.diff(self._ordinals()).min()) if len(self.labels) > 1 else 1.0

    def _ordinals(self) -> np.ndarray:
        if isinstance(self.calendar, pd.DatetimeIndex):
            days = (self.calendar - self.calendar[0]) / pd.Timedelta(days=1)
            return np.asarray(12 * self.calendar.year + self.calendar.month if self._clock == "M" else days, float)
        if self.calendar is not None:
            return self.calendar.asi8.astype(float)
        is_counted = self.times is None or (isinstance(self.labels, pd.RangeIndex) and self.labels.start == 0)
        return np.arange(1.0, len(self.labels) + 1) if is_counted else self.labels.to_numpy(dtype=float)

    def _are_counters(self) -> bool:
        numbers = self.labels.to_numpy(dtype=float)
        return not (numbers % 1).any() and np.abs(numbers).max() <= _LARGEST_COUNTER

    def _gaps_in_dates(self, dates: pd.DatetimeIndex) -> np.ndarray:
        days = _days_between(dates)
        longer = days >= _UNEVEN * days.min()
        if self.code != "D":
            return longer & _longer_steps(self.periods.asi8)  # type: ignore[union-attr]
        if np.median(days) > 4:
            return days >= _UNEVEN * np.median(days)
        if not longer.any() or (dates.normalize().is_unique and dates.day_of_week.nunique() == 7):
            return longer
        # Trading days or hours: nights, weekends and holidays are no gaps.
        sessions = np.unique(dates.to_numpy().astype("datetime64[D]"))
        if closed := int(np.busday_count(sessions[:-1] + 1, sessions[1:]).sum()):
            note(f"{counted(closed, 'weekday')} without a row treated as non-trading")
        return days > _LONGEST_CLOSURE


def period_labels(periods: pd.PeriodIndex) -> pd.Index:
    """Periods as cells show them: 2006, 2006Q1, 2006-01, or the date on which a week or day starts."""
    code = periods.freqstr[0]
    return periods.year if code == "Y" else periods if code in "QM" else periods.start_time


def in_years(labels: pd.Index) -> pd.Index:
    """Labels that stand for a year each, such as FY2024 or any one date in it, as those years; others as they are."""
    timeline = Timeline.of(labels)
    if timeline.periods is None or timeline.code != "Y" or timeline.periods.hasnans:
        return labels
    return pd.Index(timeline.periods.year.astype(int), name=labels.name)


def corner_of(index: pd.Index) -> str:
    """The heading of the labels, less the remarks of an earlier result."""
    return "Period" if index.name is None else without_note(label_text(index.name))


def _days_between(dates: pd.DatetimeIndex) -> np.ndarray:
    return np.diff(dates.to_numpy()) / np.timedelta64(1, "D")


def _longer_steps(ordinals: np.ndarray) -> np.ndarray:
    steps = np.abs(np.diff(ordinals))
    return steps > steps.min()
