"""Returns from prices."""

from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn, worksheet_function
from quantsheet.functions.core.arguments import SeriesTable, Table
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.results import blank_gaps
from quantsheet.functions.performance.distributions import reinvested
from quantsheet.functions.periods import PERIOD_CODES, Frequency, Timeline, oldest_first, time_heading


@worksheet_function("PRICE_RETURNS", in_time=("prices",))
def price_returns(
    prices: SeriesTable,
    method: Literal["simple", "log"] = "simple",
    frequency: Frequency | None = None,
    missing: Literal["each", "common"] = "each",
    distributions: Table | None = None,
) -> pd.DataFrame:
    """Returns from prices, a column per series and the oldest first.

    Dated rows are sorted first. The first row is only the base and is not returned.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: log returns, total return, stopa zwrotu.

    Args:
        prices: Positive prices, a column per series, with or without dates.
        method: simple is P(t) / P(t-1) - 1; log is ln(P(t) / P(t-1)).
        frequency: Keeps the last quote of each week (Monday to Sunday), month, quarter or year, an unfinished last
            one too. Every row if omitted.
        missing: each lets a series skip its own blank days, so its next return spans the gap; common drops a day
            with any blank.
        distributions: Dividends or other distributions per unit, by their ex-dates, a column per fund that pays any.
            Each is reinvested at that day's price, or at the next price if that day has none.

    Example:
        =PRICE_RETURNS({"Price"; 100; 110; 99})
        Period | Price
        2 | 0.1
        3 | -0.1
    """
    prices = oldest_first(prices, "prices")
    refuse(prices, prices <= 0, "prices", "a positive price")
    if distributions is not None:
        prices = reinvested(prices, distributions)
    if missing == "common":
        prices = prices[complete_rows(prices)]
    steps = np.arange(len(prices))
    if frequency is not None:
        prices, steps = _last_quotes(prices.dropna(how="all"), frequency)
    require_size(len(prices), 2, "prices", frequency or "row")
    growth = prices / prices.ffill().shift()
    quoted_at = pd.DataFrame(np.where(prices.notna(), steps[:, None], np.nan))
    _note_gaps(quoted_at - quoted_at.ffill().shift())
    returns = (np.log(growth) if method == "log" else growth - 1).iloc[1:]
    return blank_gaps(returns).rename_axis(time_heading(prices.index))


def _note_gaps(spans: pd.DataFrame) -> None:
    """`spans` holds the number of periods that each return covers."""
    if not (count := int(np.count_nonzero(spans > 1))):
        return
    remark = f"{counted(count, 'return')} across a gap"
    if (spans.max(axis="columns") > spans.min(axis="columns")).any():
        warn(f'{remark}, beside shorter ones of other series; missing="common" keeps them in step', "gap")
    else:
        note(remark, "gap")


def _last_quotes(prices: pd.DataFrame, frequency: Frequency) -> tuple[pd.DataFrame, np.ndarray]:
    """Each period's last quotes under its last quoted date, and the periods' numbers."""
    labels = prices.index
    days = Timeline.of(labels).dates
    if days is None:
        raise InputError("frequency needs dates; include them as the first column of prices.")
    periods = days.to_period(PERIOD_CODES[frequency])
    closing = ~periods.duplicated(keep="last")
    return prices.groupby(periods).last().set_axis(labels[closing]), periods.asi8[closing]
