"""Windows over rows that are labelled by time."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import find_label, label_text
from quantsheet.functions.periods.calendar import are_years
from quantsheet.functions.periods.spelling import decoded
from quantsheet.functions.periods.timeline import Timeline


def in_window(index: pd.Index, first: Any = None, last: Any = None) -> np.ndarray:
    """Which labels lie from `first` to `last`, both included. Against dates, a year means the whole of it."""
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
    calendar = Timeline.of(index).calendar
    is_plain = pd.api.types.is_numeric_dtype(index) and isinstance(bound, int | float) and not are_years(bound)
    if calendar is not None and not is_plain:
        index, period = calendar, as_period(calendar[index.get_loc(bound)] if _is_label(bound, index) else bound, name)
        if isinstance(index, pd.PeriodIndex):
            period = period.asfreq(index.freq, "start" if name == "first" else "end")
            ordinals = index.asi8
        else:
            ordinals = index.to_period(period.freq).asi8
        return np.where(index.isna(), np.nan, ordinals - float(period.ordinal))
    if pd.api.types.is_numeric_dtype(index):
        if not isinstance(bound, int | float):
            raise InputError(f"{name}: found {label_text(bound)}, but the rows have no dates; include the date column.")
        return index.to_numpy(dtype=float) - bound
    return np.arange(len(index)) - list(index).index(find_label(index, bound, name))


def _is_label(bound: Any, index: pd.Index) -> bool:
    """Text such as 1/2/24 means what it means among the labels."""
    return isinstance(bound, str) and index.inferred_type == "string" and index.is_unique and bound in index


def as_period(bound: Any, name: str) -> pd.Period:
    """The day, month, quarter or year that a bound names."""
    if isinstance(bound, pd.Period):
        return bound
    if isinstance(bound, pd.Timestamp):
        return bound.to_period("D")
    if isinstance(bound, int | str) and (spelled := decoded([bound])) is not None:
        return as_period(spelled[0], name)
    raise InputError(f"{name}: found {label_text(bound)}; a date, month, quarter or year is needed.")
