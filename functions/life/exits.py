"""Reads a table of exits by period, cohort and cause."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import find_column, label_key, label_text, merged_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.life.records import as_columns, numbers_in

_COHORT_HEADINGS = ("cohort", "vintage")
_LATEST_START = 9999  # a later first period is a date, or a month written as 202401


@dataclass(frozen=True)
class Exits:
    """`amounts` runs over periods, cohorts and causes, to the last period with an exit."""

    periods: pd.Index
    cohorts: list[Any]
    causes: pd.Index
    amounts: np.ndarray

    def place_of(self, cause: Any) -> int:
        return find_column(self.causes, cause, "cause")


def read_exits(exits: pd.DataFrame) -> Exits:
    exits = as_columns(exits)
    periods = numbers_in(exits.iloc[:, :1], "exits")
    refuse(periods, ~((periods % 1 == 0) & (periods >= 0)), "exits", "a whole number of periods")
    numbers = periods.to_numpy()[:, 0]
    if numbers.min() > _LATEST_START:
        raise InputError(
            f"exits: the periods start at {numbers.min():.10g}; periods counted from the start of the cohort, such as "
            "1, 2, 3, are needed, not calendar months or dates."
        )
    has_cohorts = exits.shape[1] > 1 and _holds_cohorts(exits.iloc[:, 1], numbers)
    amounts = numbers_in(exits.iloc[:, 1 + has_cohorts :], "exits").fillna(0.0)
    refuse(amounts, amounts < 0, "exits", "an exit of 0 or more")
    if not amounts.to_numpy().any():
        raise InputError("exits: found no exits; the period, an optional cohort and a column per cause are needed.")
    codes, cohorts = cohorts_of(exits.iloc[:, 1:2] if has_cohorts else None, len(exits), "exits")
    repeated = pd.MultiIndex.from_arrays([numbers, codes]).duplicated()
    refuse(periods, repeated[:, None], "exits", "a period that is not repeated within its cohort")

    first, last = int(numbers.min()), int(numbers[amounts.any(axis="columns")].max())
    check_result_size(last - first + 1, len(cohorts) * amounts.shape[1] * 10, "With these periods the table")
    table, inside = np.zeros((last - first + 1, len(cohorts), amounts.shape[1])), numbers <= last
    table[(numbers[inside] - numbers.min()).astype(int), codes[inside]] = amounts.to_numpy()[inside]
    note(f"cohort of {table.sum():,.10g}, the sum of all exits")
    return Exits(pd.Index(numbers.min() + np.arange(len(table))), cohorts, amounts.columns, table)


def cohorts_of(column: pd.DataFrame | None, rows: int, name: str) -> tuple[np.ndarray, list[Any]]:
    """Each row's place among the sorted cohorts, and their labels; without a column there is one, "all"."""
    if column is None:
        return np.zeros(rows, int), ["all"]
    require_complete(column, name)
    cells = column.iloc[:, 0].tolist()
    labels, places = merged_labels(cells)
    return np.array([places[cell] for cell in cells]), labels


def _holds_cohorts(column: pd.Series, periods: np.ndarray) -> bool:
    if label_key(column.name) in _COHORT_HEADINGS:
        return True
    repeats = len(np.unique(periods)) < len(periods)
    if pd.api.types.is_datetime64_any_dtype(column) and column.is_unique and len(column) > 1 and not repeats:
        raise InputError(
            f'exits: column {label_text(column.name)} reads as another date in every row; head it "cohort" if it names '
            "cohorts, and else leave it out or move it."
        )
    # One word among numbers is a slip in a column of exits, and is reported as such.
    if 2 * sum(not isinstance(cell, int | float | np.number) for cell in column.dropna()) > column.count():
        return True
    if repeats:
        note(f"periods repeat, so {label_text(column.name)} read as cohorts")
    return repeats
