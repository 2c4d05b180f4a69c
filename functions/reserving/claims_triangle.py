"""A run-off triangle from a list of payments."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Dates, Moment, Values
from quantsheet.functions.core.checks import refuse, used_rows
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.periods import PERIOD_CODES, Frequency, as_period
from quantsheet.functions.reserving.triangles import BothForms, read_claims


@worksheet_function(
    "CLAIMS_TRIANGLE", paired=("loss_dates", "payment_dates", "amounts"), views=("incremental", "cumulative")
)
def claims_triangle(
    loss_dates: Dates,
    payment_dates: Dates,
    amounts: Values | None = None,
    frequency: Frequency = "year",
    as_of: Moment | None = None,
) -> BothForms:
    """A run-off triangle from single payments.

    The lag is the difference of calendar periods, not of elapsed days. Past cells without payments are 0, and future
    cells blank. Weeks run Monday to Sunday and go by their Monday.

    Args:
        loss_dates: Per payment, the date of the loss.
        payment_dates: Per payment, the date on which it was made.
        amounts: Per payment, its amount; without them, payments are counted.
        frequency: The length of an origin period and of a lag.
        as_of: The valuation date; later payments are left out. The last payment's date if omitted.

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

    code = PERIOD_CODES[frequency]
    first, last = losses.min().to_period(code), valuation.to_period(code)
    if valuation < last.end_time.normalize():
        note(f"the last {frequency} is incomplete, which understates the reserve")
    size = last.ordinal - first.ordinal + 1
    check_result_size(size, size, "The triangle")
    origin, paid = (pd.PeriodIndex(dates[made], freq=code).asi8 for dates in (losses, payments))
    cells = np.where(np.add(*np.indices((size, size))) < size, 0.0, np.nan)
    np.add.at(cells, (origin - first.ordinal, paid - origin), 1.0 if amounts is None else amounts[rows][made])
    periods = pd.period_range(first, last)
    origins = periods.year if frequency == "year" else periods.start_time if frequency == "week" else periods
    return BothForms(read_claims(pd.DataFrame(cells, index=origins), "incremental"))
