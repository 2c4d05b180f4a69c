"""The one owner of time: how periods are spelled, their order, frequency and gaps, and how two series meet."""

from quantsheet.functions.periods.calendar import (
    PERIOD_CODES,
    TRADING_DAYS,
    Frequency,
    are_years,
    is_calendar,
    is_years,
    time_heading,
)
from quantsheet.functions.periods.order import consecutive, oldest_first, require_no_gap, sorted_periods
from quantsheet.functions.periods.timeline import Timeline, corner_of, in_years, period_labels
from quantsheet.functions.periods.windows import as_period, in_window

__all__ = [
    "PERIOD_CODES",
    "TRADING_DAYS",
    "Frequency",
    "Timeline",
    "are_years",
    "as_period",
    "consecutive",
    "corner_of",
    "in_window",
    "in_years",
    "is_calendar",
    "is_years",
    "oldest_first",
    "period_labels",
    "require_no_gap",
    "sorted_periods",
    "time_heading",
]
