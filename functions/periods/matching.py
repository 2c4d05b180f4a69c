"""Lets two dated series meet: month ends with last trading days, and one spelling with another."""

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.periods.timeline import Timeline

_LEAST_ROWS = 3  # fewer dates tell no frequency


def places_in_time(available: pd.Index, wanted: pd.Index, name: str, lead_name: str) -> np.ndarray | None:
    """Where each wanted period stands among the available ones, or -1; None if labels must be compared as they are."""
    own, lead = Timeline.of(available), Timeline.of(wanted)
    if own.periods is None or lead.periods is None or not (available.is_unique and wanted.is_unique):
        return None
    if own.code != lead.code and _is_regular(own) and _is_regular(lead):
        raise InputError(
            f"{name} is {own.frequency} and {lead_name} {lead.frequency}; both need the same frequency, "
            "which the frequency argument of PRICE_RETURNS or SERIES_AGGREGATE gives."
        )
    if own.code == lead.code != "D" and (_is_regular(own) or _is_regular(lead)):
        keys = own.periods, lead.periods
    else:
        keys = _at_coarser(own.calendar, lead.calendar), _at_coarser(lead.calendar, own.calendar)
    return keys[0].get_indexer(keys[1]) if keys[0].is_unique and keys[0].dtype == keys[1].dtype else None


def _at_coarser(times: pd.Index, other: pd.Index) -> pd.Index:
    if isinstance(times, pd.DatetimeIndex):
        return times.to_period(other.freq) if isinstance(other, pd.PeriodIndex) else times.as_unit("ms")
    return times


def _is_regular(timeline: Timeline) -> bool:
    """Whether the labels are a series with a frequency, rather than a few scattered dates."""
    if isinstance(timeline.calendar, pd.PeriodIndex):
        return True
    if len(timeline.labels) < _LEAST_ROWS or timeline.periods is None or timeline.per_year is None:
        return False
    return bool(np.median(np.diff(np.sort(timeline.periods.dropna().asi8))) <= (4 if timeline.code == "D" else 1))
