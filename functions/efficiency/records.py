"""Finds the units and periods of a table that holds other columns too."""

import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn
from quantsheet.functions.core.arguments import Label
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import find_column, is_total, label_text, listed
from quantsheet.functions.reading.evidence import heads_time
from quantsheet.functions.tables.roles import is_of_kind

SINGLE_PERIOD = "Single period"


def by_unit_and_period(
    data: pd.DataFrame, variables: list[int], unit: Label | None, period: Label | None
) -> pd.DataFrame:
    """The other columns of the rows that have all the variables, indexed by unit and period."""
    unit_place = None if unit is None else find_column(data.columns, unit, "unit")
    period_place = None if period is None else find_column(data.columns, period, "period")
    free = [place for place in range(data.shape[1]) if place not in (*variables, unit_place, period_place)]
    if unit_place is None:
        unit_place = _unit_column(data, free)
    units = pd.Series(range(1, len(data) + 1), data.index) if unit_place is None else data.iloc[:, unit_place]
    if (totals := units.map(is_total).astype(bool)).any():
        note(f"row {listed(units[totals].unique())} left out", "left_out")
        data, units = data[~totals], units[~totals]
    if period_place is None and unit_place is not None:
        period_place = _period_column(data, [place for place in free if place != unit_place], unit_place)
    periods = pd.Series(SINGLE_PERIOD, data.index) if period_place is None else data.iloc[:, period_place]

    values = data.iloc[:, variables]
    numbers = values.apply(pd.to_numeric, errors="coerce")
    refuse(values.set_axis(pd.Index(units)), (values.notna() & numbers.isna()).to_numpy(), "data", "a number")
    complete = numbers.notna().all(axis=1) & units.notna() & periods.notna()
    if not complete.all():
        names = listed(units[~complete].fillna("no name").unique())
        note(f"{counted(int((~complete).sum()), 'row')} with a blank left out: {names}", "left_out")
    require_size(int(complete.sum()), 1, "data", "complete row")
    rows = pd.MultiIndex.from_arrays([_labels(units[complete]), _labels(periods[complete])], names=["Unit", "Period"])
    if rows.has_duplicates:
        twice, at = rows[rows.duplicated()][0]
        where = "; name the columns of the units and periods" if period_place is None else f" in {label_text(at)}"
        raise InputError(f"data: the unit {label_text(twice)} has more than one row{where}.")
    kept = [place for place in range(data.shape[1]) if place in variables or place not in (unit_place, period_place)]
    return data[complete].iloc[:, kept].set_axis(rows)


def _unit_column(data: pd.DataFrame, free: list[int]) -> int | None:
    """The first column of names; the table's first column may hold whole numbers instead."""
    for place in free:
        column = data.iloc[:, place]
        is_number = pd.api.types.is_numeric_dtype(column)
        is_code = is_number and place == 0 and not (column.dropna() % 1).any() and not heads_time(column.name)
        if is_code or is_of_kind(column.dropna(), "name"):
            if place:
                note(f"units are named by {label_text(column.name)}")
            return place
    note("units are numbered by their rows")
    return None


def _period_column(data: pd.DataFrame, free: list[int], unit_place: int) -> int | None:
    """Where no unit repeats, a year that varies is a trait of the units, such as that of their founding."""
    dated = [place for place in free if heads_time(data.columns[place]) or is_of_kind(data.iloc[:, place], "period")]
    if not data.iloc[:, unit_place].dropna().duplicated().any():
        headed = [place for place in dated if heads_time(data.columns[place])]
        single = next((place for place in headed if data.iloc[:, place].nunique() == 1), None)
        if headed and single is None:
            names, times = label_text(data.columns[unit_place]), listed(data.columns[headed])
            warn(f"no {names} repeats, so all rows are compared as one period, whatever their {times}")
        return single
    beside = [place for place in free if place == unit_place + 1 and data.iloc[:, place].duplicated().any()]
    for place in (*dated, *beside):
        if not data.iloc[:, [unit_place, place]].dropna().duplicated().any():
            if place != unit_place + 1:
                note(f"periods are taken from {label_text(data.columns[place])}")
            return place
    return next(iter(dated), None)


def _labels(column: pd.Series) -> list[Label]:
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in column]
