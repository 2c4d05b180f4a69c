"""Rows labelled by time: their order, and windows over them."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import Data, find_label, has_labels, label_text, require_unique
from quantsheet.functions.core.notes import note

Frequency = Literal["week", "month", "quarter", "year"]

PERIOD_CODES: dict[Frequency, str] = {"week": "W-SUN", "month": "M", "quarter": "Q", "year": "Y"}


def is_calendar(index: pd.Index) -> bool:
    """Whether the labels are dates, months or quarters."""
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def is_years(index: pd.Index) -> bool:
    return pd.api.types.is_integer_dtype(index) and len(index) > 0 and index.min() >= 1000 and index.max() <= 2999


def oldest_first(data: Data, name: str) -> Data:
    """Dated rows in order of time, since downloads often run newest first. Other rows stay as they are."""
    yearly = has_labels(data) and is_years(data.index) and data.index.is_unique
    if not (yearly or is_calendar(data.index)):
        return data
    if data.index.hasnans:
        row = int(np.flatnonzero(data.index.isna())[0]) + 1
        raise InputError(f"{name}: row {row} of the data has no date; each row needs one.")
    if not data.index.is_unique:
        require_unique(data.index, name, "date")
    if data.index.is_monotonic_increasing:
        return data
    note("sorted oldest first")
    return data.sort_index()


def in_window(index: pd.Index, first: Any = None, last: Any = None) -> np.ndarray:
    """Which labels lie from `first` to `last`, both included. Against dates, 1000 to 2999 is a whole year."""
    inside = np.ones(len(index), dtype=bool)
    if first is not None:
        inside &= _compared(index, first, "first") >= 0
    if last is not None:
        inside &= _compared(index, last, "last") <= 0
    if not inside.any():
        raise InputError(
            f"first and last leave no row; the data run from {label_text(index[0])} to {label_text(index[-1])}."
        )
    return inside


def _compared(index: pd.Index, bound: Any, name: str) -> np.ndarray:
    """Per label: negative before the bound, 0 within it, positive after it."""
    if is_calendar(index):
        period = as_period(bound, name)
        if isinstance(index, pd.PeriodIndex):
            period = period.asfreq(index.freq, "start" if name == "first" else "end")
            ordinals = index.asi8
        else:
            ordinals = index.to_period(period.freq).asi8
        return np.where(index.isna(), np.nan, ordinals - float(period.ordinal))
    if pd.api.types.is_numeric_dtype(index):
        if isinstance(bound, pd.Timestamp | pd.Period) and is_years(index):
            bound = bound.year
        if not isinstance(bound, int | float):
            raise InputError(f"{name}: found {label_text(bound)}, but the rows have no dates; include the date column.")
        return index.to_numpy(dtype=float) - bound
    return np.arange(len(index)) - list(index).index(find_label(index, bound, name))


def as_period(bound: Any, name: str) -> pd.Period:
    """The day, month, quarter or year that a bound names."""
    if isinstance(bound, pd.Period):
        return bound
    if isinstance(bound, pd.Timestamp):
        return bound.to_period("D")
    if isinstance(bound, int) and 1000 <= bound <= 2999:
        return pd.Period(year=bound, freq="Y")
    raise InputError(f"{name}: found {label_text(bound)}; a date, month, quarter or year is needed.")
