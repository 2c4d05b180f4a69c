"""A run-off triangle from a list of payments."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Dates, Moment, Values
from quantsheet.functions.core.checks import refuse, used_rows
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.periods import PERIOD_CODES, Frequency, as_period, period_labels
from quantsheet.functions.reading.diagonal import last_known
from quantsheet.functions.reserving.triangles import BothForms, Claims

_MONTHS = {"month": 1, "quarter": 3, "year": 12}


@worksheet_function(
    "CLAIMS_TRIANGLE", paired=("loss_dates", "payment_dates", "amounts"), views=("incremental", "cumulative")
)
def claims_triangle(
    loss_dates: Dates,
    payment_dates: Dates,
    amounts: Values | None = None,
    frequency: Frequency = "year",
    as_of: Moment | None = None,
    *,
    lag_frequency: Frequency | None = None,
) -> BothForms:
    """A run-off triangle from individual claim payments.

    The lag is the difference of calendar periods, not of elapsed days. Past cells without payments are 0, and future
    cells blank. Weeks run Monday to Sunday and are labelled by their Monday.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Args:
        loss_dates: Per payment, the date of the loss.
        payment_dates: Per payment, the date on which it was made.
        amounts: Per payment, its amount; without them, payments are counted.
        frequency: The length of an origin period.
        as_of: The valuation date; later payments are left out. The last payment's date if omitted.
        lag_frequency: The length of a lag, if it is shorter, as for accident years by quarters. Such lags are headed
            by their age in months.

    Example:
        =CLAIMS_TRIANGLE({"2023-03-01"; "2023-12-30"; "2024-05-10"}, {"2023-06-01"; "2024-01-05"; "2024-12-31"},
            {100; 40; 70})
        Origin | 0 | 1
        2023 | 100 | 40
        2024 | 70 |
    """
    rows = used_rows(loss_dates=loss_dates, payment_dates=payment_dates, amounts=amounts)
    losses, payments = loss_dates[rows].dt.normalize(), payment_dates[rows].dt.normalize()
    refuse(payments, payments < losses, "payment_dates", "a date on or after the loss")
    valuation = payments.max() if as_of is None else as_period(as_of, "as_of").end_time.normalize()
    made = (payments <= valuation).to_numpy()
    if not made.any():
        raise InputError(f"as_of: no payment had been made by {valuation:%Y-%m-%d}.")
    if not made.all():
        note(f"{counted(int((~made).sum()), 'later payment')} left out")

    lag_frequency = lag_frequency or frequency
    per_origin = _lags_in_an_origin(frequency, lag_frequency)
    code, lag_code = PERIOD_CODES[frequency], PERIOD_CODES[lag_frequency]
    first, last, latest = losses.min().to_period(code), valuation.to_period(code), valuation.to_period(lag_code)
    if valuation < latest.end_time.normalize():
        note(f"the last {lag_frequency} is incomplete, which understates the reserve", "incomplete")
    elif valuation < last.end_time.normalize():
        note(f"the last {frequency} is incomplete, so its ultimate includes losses yet to occur", "incomplete")
    start = first.asfreq(lag_code, "start").ordinal
    height, width = last.ordinal - first.ordinal + 1, latest.ordinal - start + 1
    check_result_size(height, width, "The triangle")
    origin = pd.PeriodIndex(losses[made], freq=code).asi8 - first.ordinal
    lag = pd.PeriodIndex(payments[made], freq=lag_code).asi8 - start - per_origin * origin
    cells = np.where(per_origin * np.arange(height)[:, None] + np.arange(width) < width, 0.0, np.nan)
    np.add.at(cells, (origin, lag), 1.0 if amounts is None else amounts[rows][made])
    origins = period_labels(pd.period_range(first, last))
    lags = np.arange(width) if per_origin == 1 else _MONTHS[lag_frequency] * np.arange(1, width + 1)
    return BothForms(Claims(origins, pd.Index(lags), cells.cumsum(axis=1), cells, last_known(cells)))


def _lags_in_an_origin(frequency: Frequency, lag_frequency: Frequency) -> int:
    if lag_frequency == frequency:
        return 1
    if "week" in (frequency, lag_frequency) or _MONTHS[lag_frequency] > _MONTHS[frequency]:
        raise InputError(
            f"lag_frequency: a {frequency} is not a whole number of {lag_frequency}s; lags must divide it."
        )
    return _MONTHS[frequency] // _MONTHS[lag_frequency]
