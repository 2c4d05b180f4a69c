"""A Series or a DataFrame as the cells that a spreadsheet would hold."""

import datetime
import decimal
import re
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.cells import Cell, Grid, HeadedGrid, Serial
from quantsheet.functions.core.kinds import Kind
from quantsheet.functions.core.labels import default_columns, label_text
from quantsheet.functions.core.ranges import MatrixOf, PanelOf, SeriesOf, TableOf, TriangleOf
from quantsheet.functions.periods import serials
from quantsheet.functions.reading.long_ranges import HEAD_ROWS, LEAST_ROWS, LongRange

_UNNAMED = re.compile(r"Unnamed: \d+(_level_\d+)?")  # what pandas' readers call a blank heading


def to_grid(data: Any, kind: Kind, labelled: bool = False) -> Grid:
    """The header and the values; if `labelled`, the index before them."""
    frame = as_columns(data)
    levels = _levels(frame.index) if labelled else []
    if len(levels) > 1 and not isinstance(kind, PanelOf):
        levels = [pd.Index(map(label_text, frame.index))]
    columns = [_cells(values) for values in (*levels, *_columns(frame))]
    rows = list(map(list, zip(*columns, strict=True)))
    # A blank corner tells the reader of a triangle or a matrix that labels stand below it.
    corner = [None if isinstance(kind, TriangleOf | MatrixOf) else _cell(level.name) for level in levels]
    if _lacks_header(frame, labelled):
        return HeadedGrid([[*corner, *default_columns(frame.shape[1])], *rows]) if labelled else rows
    headings = _headings(frame)
    is_title = 2 * headings.count(None) > len(headings) > 1  # which pandas took for the header
    return (list if is_title else HeadedGrid)([[*corner, *headings], *rows])


def to_raw_cells(data: Any, labelled: bool) -> list[list[Any]]:
    """As `to_grid`, but dates stay dates."""
    frame = as_columns(data)
    levels = _levels(frame.index) if labelled else []
    columns = [[None if pd.isna(each) else each for each in values] for values in (*levels, *_columns(frame))]
    header = [] if _lacks_header(frame, labelled) else [[*(level.name for level in levels), *_headings(frame)]]
    return [*header, *map(list, zip(*columns, strict=True))]


def to_long_range(data: Any, kind: Kind, labelled: bool = False) -> LongRange | None:
    """What `to_grid` would hold, without the cost of its cells; None unless it is long, and plain numbers and text."""
    if len(data) < LEAST_ROWS or not isinstance(kind, SeriesOf | TableOf | PanelOf):
        return None
    columns = [*(_levels(data.index) if labelled else []), *_columns(as_columns(data))]
    is_number = [isinstance(each.dtype, np.dtype) and each.dtype.kind in "iuf" for each in columns]
    head = to_grid(data.iloc[:HEAD_ROWS], kind, labelled)
    if len(head) <= HEAD_ROWS or [not isinstance(cell, str) for cell in head[1]] != is_number:
        return None
    types = [float if number else object for number in is_number]
    return LongRange(head, kind, lambda: list(map(np.asarray, columns, types)))


def as_columns(data: Any) -> pd.DataFrame:
    return data if data.ndim == 2 else data.to_frame("X1" if data.name is None else data.name)


def _lacks_header(frame: pd.DataFrame, labelled: bool) -> bool:
    """Whether pandas numbered the columns, as `header=None` has it do. Beside labels, 0, 1, 2 may be meant."""
    columns = frame.columns
    is_counted = columns.name is None and columns.equals(pd.RangeIndex(len(columns)))
    return is_counted and (isinstance(columns, pd.RangeIndex) or not labelled)


def _columns(frame: pd.DataFrame) -> list[pd.Series]:
    return [column for _, column in frame.items()]


def _levels(index: pd.Index) -> list[pd.Index]:
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _headings(frame: pd.DataFrame) -> list[Cell]:
    """One heading a column. Of several levels, as `pivot` leaves them, those that tell the columns apart."""
    telling = [level for level in _levels(frame.columns) if level.nunique() > 1] or _levels(frame.columns)[-1:]
    headings = telling[0] if len(telling) == 1 else map(label_text, zip(*telling, strict=True))
    return [None if isinstance(each, str) and _UNNAMED.fullmatch(each) else _cell(each) for each in headings]


def _cells(values: pd.Series | pd.Index) -> list[Cell]:
    if isinstance(values.dtype, np.dtype) and values.dtype.kind in "iuf":
        numbers = values.to_numpy(dtype=float)
        return np.where(np.isnan(numbers), np.array(None), numbers).tolist()
    return list(map(_cell, values.tolist()))


def _cell(value: Any) -> Cell:
    if isinstance(value, str | bool | Serial):
        return value
    if value is None or (pd.api.types.is_scalar(value) and pd.isna(value)):
        return None
    if isinstance(value, pd.Period):
        code = value.freqstr[0]
        return float(value.year) if code == "Y" else str(value) if code in "QM" else _cell(value.start_time)
    if isinstance(value, datetime.date | np.datetime64):
        return serials.to_serial(pd.Timestamp(value).to_pydatetime(warn=False))
    if isinstance(value, np.bool_):
        return bool(value)
    return float(value) if isinstance(value, int | float | np.number | decimal.Decimal) else label_text(value)
