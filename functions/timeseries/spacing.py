"""What row labels say about time: how often a series is observed, and whether a period is missing."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import unbroken
from quantsheet.functions.core.labels import Data, has_labels, label_text, require_unique, without_note
from quantsheet.functions.core.periods import PERIOD_CODES, is_calendar, is_years, oldest_first
from quantsheet.functions.timeseries.spelt_periods import decoded, is_text, refuse_periods_as_series

_LONGEST_CLOSURE = 12  # days between two sessions of an exchange, as over the Chinese New Year
_UNEVEN = 1.5  # months differ in length by less than this, and a missing period doubles a step


def periods_of(index: pd.Index) -> pd.PeriodIndex | None:
    """The period that each label stands for; for dates, the longest in which no two of them fall together."""
    if isinstance(index, pd.PeriodIndex):
        return index
    if isinstance(index, pd.DatetimeIndex):
        candidates = (index.to_period(code) for code in reversed(PERIOD_CODES.values()))
        return next((periods for periods in candidates if periods.is_unique), index.to_period("D"))
    if is_years(index) and not _is_count(index):
        return pd.PeriodIndex.from_ordinals(index.to_numpy(dtype=int) - 1970, freq="Y")
    return None


def period_labels(periods: pd.PeriodIndex) -> pd.Index:
    """Periods as cells show them: 2006, 2006Q1, 2006-01, or the date on which a week or day starts."""
    code = periods.freqstr[0]
    return periods.year if code == "Y" else periods if code in "QM" else periods.start_time


def corner_of(index: pd.Index) -> str:
    """The heading of the labels, less the remarks of an earlier result."""
    return "Period" if index.name is None else without_note(label_text(index.name))


def in_time_order(data: Data, name: str = "data") -> Data:
    """The rows oldest first, whether they are labelled by dates, years or the numbers of their periods."""
    if is_text(data.index):
        return _in_order_of_text(data, name)
    if not (has_labels(data) and pd.api.types.is_integer_dtype(data.index)):
        return oldest_first(data, name)
    if not data.index.is_unique:
        require_unique(data.index, name, "period")
    if not data.index.is_monotonic_increasing:
        note("sorted oldest first")
    return data.sort_index()


def consecutive(data: Data, name: str = "data") -> Data:
    """The rows oldest first, less incomplete ones at the ends. A blank or a missing period between is an error."""
    if isinstance(data, pd.DataFrame):
        refuse_periods_as_series(data, name)
    stretch = unbroken(in_time_order(data, name), name)
    require_no_gap(stretch.index, name)
    return stretch


def require_no_gap(index: pd.Index, name: str) -> None:
    """Refuse labels, sorted oldest first, that skip a period."""
    if len(index) > 2 and len(gaps := np.flatnonzero(_gaps(index))):
        raise InputError(
            f"{name}: the rows jump from {label_text(index[gaps[0]])} to {label_text(index[gaps[0] + 1])}; "
            "a row for every period is needed."
        )


def _in_order_of_text(data: Data, name: str) -> Data:
    times = decoded(data.index)
    if is_text(times):
        note("labels not read as periods, so rows taken as oldest first")
        return data
    require_unique(data.index, name, "period")
    if times.is_monotonic_increasing:
        return data
    # They are not sorted, since a year of two digits may have been put in the wrong century.
    if not times.is_monotonic_decreasing:
        raise InputError(f"{name}: the periods are out of order; sort the rows, or write them as 2006-12 or 2006Q4.")
    note("sorted oldest first")
    return data.iloc[::-1]


def _is_count(index: pd.Index) -> bool:
    """Whether these are our own row numbers, or a stretch of them."""
    return isinstance(index, pd.RangeIndex) and index.name is None


def _gaps(index: pd.Index) -> np.ndarray:
    """Per step from one row to the next, whether it skips a period."""
    index = decoded(index)
    if isinstance(index, pd.DatetimeIndex):
        return _gaps_in_dates(index)
    if is_calendar(index):
        return _longer_steps(index.asi8)
    return _longer_steps(index.to_numpy()) if pd.api.types.is_integer_dtype(index) else np.array([])


def _longer_steps(ordinals: np.ndarray) -> np.ndarray:
    steps = np.diff(ordinals)
    return steps > steps.min()


def _gaps_in_dates(dates: pd.DatetimeIndex) -> np.ndarray:
    days = np.diff(dates.to_numpy()) / np.timedelta64(1, "D")
    longer = days >= _UNEVEN * days.min()
    periods = periods_of(dates)
    assert periods is not None
    if periods.freqstr != "D":
        return longer & _longer_steps(periods.asi8)
    if np.median(days) > 4:
        return days >= _UNEVEN * np.median(days)
    if not longer.any() or (periods.is_unique and dates.dayofweek.nunique() == 7):
        return longer
    # Trading days or hours: nights, weekends and holidays are no gaps.
    sessions = np.unique(dates.to_numpy().astype("datetime64[D]"))
    if closed := int(np.busday_count(sessions[:-1] + 1, sessions[1:]).sum()):
        note(f"{counted(closed, 'weekday')} without a row taken as closed")
    return days > _LONGEST_CLOSURE
