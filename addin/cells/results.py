"""From a function's result to a rectangle of plain cells."""

import datetime
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.cells import Cell, Grid
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import has_labels, label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.periods.serials import to_serial, to_serials

UNDEFINED = ErrorValue("#DIV/0!", "This entry is undefined for these data.")
OVERFLOW = ErrorValue("#NUM!", "This entry is too large to compute.")

LONGEST_TEXT = 32_767
_WIDE = 8  # columns, from which a table is quicker to write by rows
_SMALL = 300  # cells, up to which they are quicker to write one by one than to ask for the columns' types


def to_grid(result: Any, notes: Sequence[str] = ()) -> Grid:
    if isinstance(result, list):
        return [list(map(to_cell, row)) for row in result]
    if not isinstance(result, pd.DataFrame):
        return [[to_cell(result)]]
    height, width = result.shape
    check_result_size(height, width)
    index = result.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)] if has_labels(result) else []
    header = [to_cell(heading) for heading in [*(level.name for level in levels), *result.columns.tolist()]]
    if notes:
        header[0] = f"{label_text(header[0])} ({'; '.join(notes)})".strip()[:LONGEST_TEXT]
    labels = [_labels(level) for level in levels]
    if 0 < height * width <= _SMALL and (rows := _defined_rows(result)):
        return [header, *([*label, *row] for *label, row in zip(*labels, rows, strict=True))]
    if width >= _WIDE and _is_floats(result) and np.isfinite(values := result.to_numpy()).all():
        return [header, *_float_rows(labels, values)]
    return [header, *map(list, zip(*labels, *_columns(result), strict=True))]


def to_cell(value: Any) -> Cell:
    if type(value) is float and math.isfinite(value):
        return value or 0.0
    if type(value) is str:
        return value[:LONGEST_TEXT]
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, datetime.datetime | np.datetime64):
        return to_serial(pd.Timestamp(value).to_pydatetime(warn=False))
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value or 0.0 if math.isfinite(value) else UNDEFINED if math.isnan(value) else OVERFLOW
    if isinstance(value, int | ErrorValue):
        return value
    if isinstance(value, str | pd.Period):
        return str(value)[:LONGEST_TEXT]
    raise TypeError(f"a result holds a {type(value).__name__}, which no cell can")


def _labels(index: pd.Index) -> list[Cell]:
    if index.dtype == np.int64 or (index.inferred_type == "string" and not index.hasnans):
        return index.tolist()
    if isinstance(index, pd.DatetimeIndex) and len(index) and not index.hasnans:
        return list(to_serials(index))
    return ["" if label != label else to_cell(label) for label in index.to_numpy(dtype=object, na_value=None)]


def _defined_rows(table: pd.DataFrame) -> Grid | None:
    """None if a value is NaN, which is a blank or undefined according to the type of its column."""
    rows = [list(map(to_cell, row)) for row in table.to_numpy(dtype=object).tolist()]
    return None if any(UNDEFINED in row for row in rows) else rows


def _is_floats(table: pd.DataFrame) -> bool:
    return all(dtype == np.float64 for dtype in table.dtypes)


def _float_rows(labels: list[list[Cell]], values: np.ndarray) -> Grid:
    widened = np.zeros((len(values), len(labels) + values.shape[1]))
    widened[:, len(labels) :] += values  # adding to 0 turns -0.0 into 0.0
    rows = widened.tolist()
    for place, level in enumerate(labels):
        for row, label in zip(rows, level, strict=True):
            row[place] = label
    return rows


def _columns(table: pd.DataFrame) -> list[list[Cell]]:
    types = set(table.dtypes.tolist())
    if types == {np.dtype(float)}:
        return [_floats(values) for values in table.to_numpy().T]
    if types == {np.dtype(object)}:
        return [list(map(to_cell, cells)) for cells in table.to_numpy().T.tolist()]
    return [_column(column) for _, column in table.items()]


def _column(column: pd.Series) -> list[Cell]:
    if column.dtype == np.float64:
        return _floats(column.to_numpy())
    if column.dtype == np.int64:
        return column.tolist()
    if isinstance(column.dtype, pd.StringDtype):
        return column.fillna("").tolist()
    return list(map(to_cell, column.tolist()))


def _floats(values: np.ndarray) -> list[Cell]:
    cells = (values + 0.0).tolist()  # adding 0 turns -0.0 into 0.0
    return cells if np.isfinite(values).all() else [to_cell(value) for value in cells]
