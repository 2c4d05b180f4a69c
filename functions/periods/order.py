"""Puts rows in order of time, since downloads often run newest first, and refuses gaps."""

import numpy as np
import pandas as pd

from quantsheet.functions.core.checks import unbroken
from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import Data, has_labels, label_text, require_unique
from quantsheet.functions.core.notes import note, warn
from quantsheet.functions.periods.calendar import FIRST_YEAR, LAST_YEAR, is_years
from quantsheet.functions.periods.spelling import looks_like_periods
from quantsheet.functions.periods.timeline import Timeline

_LEAST_CLOCK_ROWS, _MOST_CLOCK_STEPS = 8, 4
_LONGEST_LIFE = 60  # years; a longer jump means that a year of two digits was put in the wrong century


def oldest_first(data: Data, name: str = "data") -> Data:
    order = time_order(data.index, name) if has_labels(data) else None
    return data if order is None else data.iloc[order]


def time_order(labels: pd.Index, name: str) -> np.ndarray | None:
    """The positions that sort the rows; None if they are in order, or must stay as given."""
    if is_years(labels) and labels.is_monotonic_increasing and labels.is_unique:
        return None
    timeline = Timeline.of(labels)
    times = timeline.times
    if times is None:
        if looks_like_periods(labels):
            _warn_of_unknown_order()
        return None
    if times.hasnans and timeline.calendar is not None:
        row = int(np.flatnonzero(times.isna())[0]) + 1
        raise InputError(f"{name}: row {row} of the data has no date; each row needs one.")
    if not times.is_unique:
        if pd.api.types.is_numeric_dtype(labels):  # years beside months, or groups: the rows have no order of their own
            return None
        require_unique(labels if labels.has_duplicates else times, name, "date")
    if times.is_monotonic_increasing:
        return None
    if timeline.calendar is None and labels.name is None:  # as the row numbers that pandas leaves after sorting
        return None
    if timeline.calendar is not None and labels.inferred_type == "string":
        years = np.sort(timeline.calendar.year)
        if np.diff(years).max() > _LONGEST_LIFE or years[-1] - years[0] == 99:
            _warn_of_unknown_order()
            return None
    note("sorted oldest first")
    return np.asarray(times.argsort())


def sorted_periods(periods: pd.Index, name: str) -> pd.Index | None:
    """Distinct periods, oldest first; None if they are text without an order."""
    times = Timeline.of(periods).times
    if times is None:
        return None
    require_unique(times, name, "period")
    return periods[times.argsort()]


def consecutive(data: Data, name: str = "data") -> Data:
    """The rows oldest first, less incomplete ones at the ends. A blank or a missing period between is an error."""
    if isinstance(data, pd.DataFrame):
        _refuse_periods_as_series(data, name)
    stretch = unbroken(oldest_first(data, name), name)
    require_no_gap(stretch.index, name)
    return stretch


def require_no_gap(index: pd.Index, name: str) -> None:
    """Refuse labels, sorted oldest first, that repeat or skip a period."""
    timeline = Timeline.of(index)
    if timeline.times is not None and not index.is_unique:
        require_unique(index, name, "period")
    in_order = timeline.times is not None and timeline.times.is_monotonic_increasing
    if in_order and len(index) > 2 and len(gaps := np.flatnonzero(timeline.gaps())):
        raise InputError(
            f"{name}: the rows jump from {label_text(index[gaps[0]])} to {label_text(index[gaps[0] + 1])}; "
            "a row for every period is needed."
        )


def _warn_of_unknown_order() -> None:
    warn("labels not read as periods, so rows taken as oldest first; use dates such as 2024-03-31", "unknown_order")


def _refuse_periods_as_series(data: pd.DataFrame, name: str) -> None:
    """A first column such as 2006.25 or 2006.12 has not been taken for labels, and must not be modelled."""
    if has_labels(data) or len(data) < _LEAST_CLOCK_ROWS or data.shape[1] < 2:
        return
    first = data.iloc[:, 0].to_numpy()
    steps = np.diff(first).round(2)
    dated = first.min() >= FIRST_YEAR and first.max() <= LAST_YEAR
    if dated and ((steps > 0).all() or (steps < 0).all()) and len(set(steps)) <= _MOST_CLOCK_STEPS:
        raise InputError(
            f"{name}: column {label_text(data.columns[0])} seems to hold periods; write them as 2006-12 or 2006Q4, "
            "or leave the column out."
        )
