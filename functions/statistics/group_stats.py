"""Descriptive statistics by group, and by object and window of time."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, counted, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, MomentCells, Table
from quantsheet.functions.core.parts import failed_part
from quantsheet.functions.core.ranges import PanelOf
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.reading.grouping import rows_by_label
from quantsheet.functions.reading.panels import numbers_in, read_windows
from quantsheet.functions.statistics.association import correlate
from quantsheet.functions.statistics.moments import deviation

Statistic = Literal["count", "min", "max", "median", "mean", "sd"]
PeriodStatistic = Literal[Statistic, "correlation", "fisher_z"]

_STATISTICS: dict[str, tuple[str, Callable[[np.ndarray], Any]]] = {
    "count": ("n", len),
    "min": ("Minimum", np.min),
    "max": ("Maximum", np.max),
    "median": ("Median", np.median),
    "mean": ("Mean", np.mean),
    "sd": ("Standard deviation", deviation),
}


@worksheet_function("GROUP_STATS", paired=("data", "groups"))
def group_stats(data: Table, groups: Labels, statistic: Statistic | None = None) -> pd.DataFrame:
    """The count, minimum, maximum, median, mean and standard deviation of each column in each group.

    Groups keep their order of first appearance, and numeric labels ascend. Blanks are skipped, and a row with a blank
    label is left out. The standard deviation is the sample's.

    Source: John Tukey, "Exploratory Data Analysis".

    Args:
        statistic: Show this one alone, with groups in rows and variables in columns.

    Example:
        =GROUP_STATS({"Fee"; 1; 3; 8; 4; 6}, {"Kind"; "a"; "a"; "a"; "b"; "b"})
        Variable | Group | n | Minimum | Maximum | Median | Mean | Standard deviation
        Fee | a | 3 | 1 | 8 | 3 | 4 | 3.6056
        Fee | b | 2 | 4 | 6 | 5 | 5 | 1.4142
    """
    members, columns = rows_by_label(groups, "groups"), data.to_numpy().T
    if statistic is not None:
        values = [[_describe(column[rows], statistic) for column in columns] for rows in members.values()]
        return grid("Group", list(members), data.columns, values)
    return pd.DataFrame(
        [[_describe(column[rows], each) for each in _STATISTICS] for column in columns for rows in members.values()],
        index=pd.MultiIndex.from_product([data.columns, list(members)], names=["Variable", "Group"]),
        columns=[heading for heading, _ in _STATISTICS.values()],
    )


@worksheet_function("PERIOD_STATS")
def period_stats(
    panel: Annotated[pd.DataFrame, PanelOf("variables")],
    columns: list[Label],
    windows: MomentCells,
    statistic: PeriodStatistic = "mean",
) -> pd.DataFrame:
    """A statistic of a panel's column for each object in each window of time.

    Windows include both bounds and may overlap. Blanks are skipped; a correlation is Pearson's and needs three pairs.

    Source: "Elastyczność rynku jako jeden z wymiarów płynności Giełdy Papierów Wartościowych w Warszawie S.A.".

    Args:
        columns: The heading of one column, or of two for correlation and fisher_z.
        windows: A row each: name (optional), first period, last period. A blank bound is open.
        statistic: What to calculate; fisher_z is the inverse hyperbolic tangent of the correlation.

    Example:
        =PERIOD_STATS({"Firm","Year","ROE"; "A",2021,4; "A",2022,6; "A",2023,9; "B",2022,1; "B",2023,2}, "ROE",
            {"Early",2021,2022; "Late",2022,2023})
        Firm | Early | Late
        A | 5 | 7.5
        B | 1 | 1.5
    """
    needed = 1 if statistic in _STATISTICS else 2
    if len(columns) != needed:
        raise InputError(f"columns: found {counted(len(columns), 'heading')}; {statistic} takes {needed}.")
    values = np.column_stack([numbers_in(panel, wanted, "columns") for wanted in columns])
    objects, periods = (panel.index.get_level_values(level) for level in range(2))
    members = rows_by_label(objects.to_series(), "panel")
    results: dict[Any, Any] = {}
    for window in read_windows(windows, periods):
        try:
            inside = window.covers(periods)
        except QuantsheetError as error:
            results[window.name] = failed_part(window.name, error)
            continue
        parts = (values[rows[inside[rows]]] for rows in members.values())
        results[window.name] = [(_describe if needed == 1 else _relate)(part, statistic) for part in parts]
    return table(objects.name or "Object", list(members), results)


def _describe(values: np.ndarray, statistic: str) -> float:
    known = values[~np.isnan(values)]
    return _STATISTICS[statistic][1](known) if len(known) or statistic == "count" else np.nan


def _relate(pairs: np.ndarray, statistic: str) -> float:
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    r = correlate(pairs[:, 0], pairs[:, 1]).r if len(pairs) > 2 else np.nan
    return r if statistic == "correlation" else np.arctanh(r) if abs(r) < 1 - 1e-14 else np.nan
