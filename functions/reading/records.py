"""Takes variables from a table of records, whose other columns may hold anything."""

from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.labels import find_column, label_text, listed
from quantsheet.functions.periods import are_years
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.columns import read_categories, read_variable
from quantsheet.functions.reading.evidence import heads_identifiers, heads_time

ColumnKind = Literal["numbers", "text", "mixed", "periods", "codes", "empty"]

_MOST_NAMED = 5


def variable_in(data: pd.DataFrame, wanted: Any, name: str, as_text: bool = False) -> pd.Series:
    """The column with that heading or number, as numbers or as categories. A stray word among numbers is an error."""
    cells = data.iloc[:, find_column(data.columns, wanted, name)]
    if as_text or isinstance(cells.dtype, pd.PeriodDtype):
        cells = cells.astype(object).map(label_text, na_action="ignore")
    elif cells.dtype.kind == "M":
        raise InputError(f"{name}: {label_text(cells.name)} holds dates; use a year or a count of days instead.")
    if cells.dtype == float:
        return cells
    column = Column(cells.astype(object).where(cells.notna(), None).tolist(), 1, cells.name)
    place = f"{name}, column {label_text(cells.name)}"
    block = Block(place, [column], np.arange(2, len(cells) + 2), len(cells) + 1, header_row=1)
    if as_text:
        labels = pd.Series(read_categories(block, column), cells.index, object, cells.name)
        return labels.map(label_text, na_action="ignore").astype(object)
    values = read_variable(block, column)
    return pd.Series(values, cells.index, values.dtype, cells.name)


def column_kind(cells: pd.Series) -> ColumnKind:
    """Numbers are `periods` or `codes` only under a heading that says so."""
    filled = cells.dropna()
    if filled.empty:
        return "empty"
    if cells.dtype.kind == "M" or isinstance(cells.dtype, pd.PeriodDtype):
        return "periods"
    if not pd.api.types.is_numeric_dtype(cells):
        are_words = [isinstance(cell, str) for cell in filled.unique()]
        return "text" if all(are_words) or filled.map(type).eq(bool).all() else "mixed" if any(are_words) else "numbers"
    numbers = filled.to_numpy(dtype=float)
    if heads_time(cells.name) and are_years(numbers):
        return "periods"
    return "codes" if heads_identifiers(cells.name) and not (numbers % 1).any() else "numbers"


def rows_without_gaps(table: pd.DataFrame, subject: str = "") -> np.ndarray:
    """Which rows are complete. The note names the others, and the columns that have the gaps."""
    gaps = table.isna().to_numpy()
    lost = gaps.any(axis=1)
    if lost.any():
        rows = counted(int(lost.sum()), "incomplete row")
        which = f"{'row' if lost.sum() == 1 else 'rows'} {listed(table.index[lost], _MOST_NAMED)}"
        columns = listed(dict.fromkeys(table.columns[gaps.any(axis=0)]))
        note(f"{rows} left out{subject} for gaps in {columns}: {which}", "incomplete")
    return ~lost
