"""Prices with their distributions reinvested."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import find_label, has_header, match_columns, require_unique
from quantsheet.functions.periods import Timeline


def reinvested(prices: pd.DataFrame, distributions: pd.DataFrame) -> pd.DataFrame:
    """The value of one unit and of the units that its distributions have bought. The prices are oldest first."""
    quoted, paid_on = (_days(each.index, name) for each, name in ((prices, "prices"), (distributions, "distributions")))
    refuse(distributions, distributions < 0, "distributions", "an amount of 0 or more")
    values, outside, late = prices.copy(), 0, 0
    for fund, amounts in _per_fund(distributions, prices).items():
        price, paid = prices[fund].dropna(), (amounts > 0).to_numpy()
        days = quoted[prices[fund].notna()]
        rows = days.searchsorted(paid_on[paid])
        inside = (rows > 0) & (rows < len(days))
        outside += int((~inside).sum())
        late += int((days[rows[inside]] != paid_on[paid][inside]).sum())
        cash = np.bincount(rows[inside], amounts.to_numpy()[paid][inside], minlength=len(days))
        values.loc[prices[fund].notna(), fund] = (price * (1 + cash / price).cumprod()).to_numpy()
    if outside:
        note(f"{counted(outside, 'distribution')} outside the returns' periods left out", "left_out")
    if late:
        note(f"{counted(late, 'distribution')} reinvested at the next price")
    return values


def _days(labels: pd.Index, name: str) -> pd.DatetimeIndex:
    dates = Timeline.of(labels).dates
    if dates is None or dates.hasnans:
        raise InputError(f"{name}: to reinvest distributions, every row needs a date in the first column.")
    return dates.tz_localize(None).normalize()


def _per_fund(distributions: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
    """Under the prices' headings. A lone column beside one fund may have any heading, such as Dividend."""
    if not (has_header(distributions) and has_header(prices)) or distributions.shape[1] == prices.shape[1] == 1:
        return match_columns(distributions, prices.columns, "distributions")
    require_unique(distributions.columns, "distributions", "fund")
    return distributions.rename(columns=lambda heading: find_label(prices.columns, heading, "distributions"))
