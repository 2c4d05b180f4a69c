"""What the functions on long tables share: picking a column of numbers, and windows of periods."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.labels import find_column, label_key, label_text, require_unique
from quantsheet.functions.core.ranges import SeriesOf
from quantsheet.functions.periods import in_window


class Window(NamedTuple):
    name: Any
    first: Any = None
    last: Any = None

    def covers(self, periods: pd.Index) -> np.ndarray:
        """Which rows lie inside; an error if none does."""
        if self.first is None and self.last is None:
            return np.ones(len(periods), dtype=bool)
        distinct = periods.unique()
        if distinct.dtype != object:
            distinct = distinct.sort_values()
        return periods.isin(distinct[in_window(distinct, self.first, self.last)])


def numbers_in(panel: pd.DataFrame, wanted: Any, name: str) -> pd.Series:
    """The column with that heading or number, which must not hold text."""
    column = panel.iloc[:, find_column(panel.columns, wanted, name)]
    if column.dtype != float and any(isinstance(cell, str) for cell in column):
        raise InputError(f"{name}: the column {label_text(column.name)} holds text; numbers are needed.")
    return SeriesOf("numbers").accept(column, name)


def read_windows(cells: list[list[Any]], periods: pd.Index) -> list[Window]:
    """Windows from rows of name (optional), first and last, under an optional header. A blank bound is open."""
    rows = [[None if cell == "" or pd.isna(cell) else cell for cell in row] for row in cells]
    rows = [row for row in rows if any(cell is not None for cell in row)]
    if rows and len(rows[0]) not in (2, 3):
        raise InputError(
            f"windows: found {counted(len(rows[0]), 'column')}; a name (optional), first and last are needed."
        )
    known = set(map(label_key, periods.unique()))
    if rows and all(isinstance(cell, str) and label_key(cell) not in known for cell in rows[0][-2:]):
        rows = rows[1:]
    if not rows:
        raise InputError("windows holds no window; rows of name (optional), first and last are needed.")
    windows = [Window(_name_of(row), *row[-2:]) for row in rows]
    require_unique((window.name for window in windows), "windows", "window")
    return windows


def _name_of(row: list[Any]) -> Any:
    if len(row) == 3 and row[0] is not None:
        return row[0]
    first, last = row[-2:]
    return f"{'start' if first is None else label_text(first)} to {'end' if last is None else label_text(last)}"
