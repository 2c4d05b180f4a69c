"""Sorts companies by market value, year by year."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Probability, Table
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where, grid


@worksheet_function("SIZE_GROUPS")
def size_groups(
    data: Table,
    level: list[Probability] = (0.3, 0.7),  # type: ignore[assignment]
) -> pd.DataFrame:
    """Each company's size group in each year, and the group of those that never moved.

    BIG is strictly above the upper quantile of a year's values (PERCENTILE.INC), SMALL strictly below the lower, and
    MEDIUM the rest. The column Group is blank for a company that moved or lacks a year.

    Source: "Elastyczność rynku jako jeden z wymiarów płynności Giełdy Papierów Wartościowych w Warszawie S.A.".

    Args:
        data: Market values, with companies in rows and years in columns.
        level: The lower and the upper quantile.

    Example:
        =SIZE_GROUPS({"Ticker","Start","End"; "A",90,95; "B",40,10; "C",20,30})
        Company | Group | Start | End
        A | BIG | BIG | BIG
        B | | MEDIUM | SMALL
        C | | SMALL | MEDIUM
    """
    if len(level) != 2 or level[0] > level[1]:
        raise InputError(f"level: found {listed(level)}; two quantiles are needed, the lower first.")
    refuse(data, data < 0, "data", "a market value of at least 0")
    require_size(len(data), 2, "data")
    values = significant(data.to_numpy())
    lower, upper = significant(data.quantile(level).to_numpy())
    groups = blank_where(np.isnan(values), np.select([values > upper, values < lower], ["BIG", "SMALL"], "MEDIUM"))
    constant = blank_where((groups != groups[:, :1]).any(axis=1), groups[:, 0])
    return grid("Company", data.index, ["Group", *data.columns], np.column_stack([constant, groups]))
