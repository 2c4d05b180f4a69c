"""Durations and events from the dates in a register."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Dates, Moment
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_gaps
from quantsheet.functions.periods import as_period

Unit = Literal["days", "months", "years"]

_DAYS: dict[Unit, float] = {"days": 1.0, "months": 365.25 / 12, "years": 365.25}


@worksheet_function("SURVIVAL_TIMES", paired=("starts", "ends"))
def survival_times(starts: Dates, ends: Dates, as_of: Moment, unit: Unit = "days") -> pd.DataFrame:
    """The duration and the event flag of each case, from its start and end dates.

    A case that ended on or before the day as_of is an event. Any other is censored at as_of. One that starts later
    leaves its row blank.

    Source: John Klein and Melvin Moeschberger, "Survival Analysis: Techniques for Censored and Truncated Data".

    Args:
        starts: The date on which each case began.
        ends: The date on which it ended; blank if it has not.
        as_of: The last day of observation. A month, quarter or year means its last day.
        unit: days, months (of 30.4375 days) or years (of 365.25).

    Example:
        =SURVIVAL_TIMES({"2024-01-01"; "2024-02-01"; "2024-12-01"}, {"2024-01-31"; "2024-03-01"; ""}, "2024-12-31")
        Duration | Event
        30 | 1
        29 | 1
        30 | 0
    """
    refuse(starts, starts.isna() & ends.notna(), "starts", "a date")
    refuse(ends, ends < starts, "ends", "a date on or after the start")
    last = as_of if isinstance(as_of, pd.Timestamp) else as_period(as_of, "as_of").end_time.normalize()
    observed = starts <= last
    if not observed.any():
        raise InputError(f"as_of: found {label_text(last)}, before every start; the last day observed is needed.")
    if late := int((starts > last).sum()):
        note(f"{counted(late, 'start')} after as_of left blank")
    ended = ends.dt.normalize() <= last
    days = (ends.where(ended, last) - starts) / np.timedelta64(1, "D")
    return blank_gaps(pd.DataFrame({"Duration": days / _DAYS[unit], "Event": ended.astype(float)}).where(observed))
