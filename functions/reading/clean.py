"""The quick way in for ranges of nothing but numbers, under a header or not. Anything doubtful goes the careful way."""

import contextlib
import functools
import marshal
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, limits
from quantsheet.functions.core.cells import Grid, HeadedGrid
from quantsheet.functions.core.labels import default_columns, default_rows
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import SeriesOf, TableOf
from quantsheet.functions.periods import is_calendar
from quantsheet.functions.reading.evidence import heading_words, heads_labels, is_period, is_word
from quantsheet.functions.reading.headers import HEADING_YEARS
from quantsheet.functions.reading.marks import NO_DATA_CODES
from quantsheet.functions.reading.totals import hints_at_total

_LEAST_ROWS = 3  # fewer may be a series that runs across
_LEAST_WIDTH = 8  # columns; fewer save nothing
_LIST_PREFIX, _FLOAT_SIZE = 5, 9  # bytes that marshal writes: a tag, then a length or a double


def read_clean(selections: dict[str, tuple[Grid, Any]]) -> dict[str, Any] | None:
    """What `read_tables` would give, or None unless all the selections are clean and alike in rows and header."""
    alone = len(selections) == 1
    if not alone and len({(len(grid), _has_header(grid)) for grid, _ in selections.values()}) > 1:
        return None
    found = {}
    for name, (grid, kind) in selections.items():
        found[name] = _clean(grid, kind, alone)
        if found[name] is None:
            return None
    return found


def read_wide(selections: dict[str, tuple[Grid, Any]], careful: Callable[..., dict[str, Any]]) -> dict[str, Any] | None:
    """For many clean series beside their dates: only the first columns are read in the `careful` way."""
    (name, (grid, kind)), *others = selections.items()
    if others or not isinstance(kind, TableOf) or not kind.series or len(grid[0]) < _LEAST_WIDTH:
        return None
    headings, body = grid[0][1:], grid[1:]
    if len(body) < _LEAST_ROWS or not all(isinstance(cell, str) and is_plain_heading(cell) for cell in headings):
        return None
    values = _floats(body, len(grid[0]))  # where the dates are serial numbers
    values = _floats([row[1:] for row in body], len(headings)) if values is None else values[:, 1:]
    if values is None:
        return None
    with collect_notes() as notes, contextlib.suppress(InputError):
        first = careful({name: ([row[:3] for row in grid], kind)})[name]
        if not notes and is_calendar(first.index) and np.array_equal(first, values[:, :2]):
            return {name: pd.DataFrame(values, first.index, [str(cell).strip() for cell in headings], copy=False)}
    return None


def _has_header(grid: Grid) -> bool:
    return bool(grid[0]) and isinstance(grid[0][0], str)


def _clean(grid: Grid, kind: Any, alone: bool) -> Any:
    header: list[Any] = grid[0] if _has_header(grid) or isinstance(grid, HeadedGrid) else []
    first, height = int(bool(header)), len(grid) - bool(header)
    # Over a lone series, a heading such as Time or Total cannot announce labels or a sum.
    if height < _LEAST_ROWS or not all(map(_is_heading if isinstance(kind, SeriesOf) else is_plain_heading, header)):
        return None
    headings = [heading.strip() for heading in header]
    if isinstance(kind, SeriesOf) and kind.holds == "numbers":
        if not header and _may_be_year(grid[0][:1]):
            return None
        values = _floats(grid, 1, first) if len(header) <= 1 else None
        if values is None or (kind.bare and alone):
            return values if values is None else values[:, 0]
        name = headings[0] if headings else None
        return pd.Series(values[:, 0], default_rows(height), name=name, copy=False)
    if isinstance(kind, TableOf) and kind.holds in ("numbers", "variables") and kind.labels != "always":
        # A fraction in the corner rules out a row of years and a column of ids or dates.
        corner = grid[first][0] if grid[first] else None
        values = _floats(grid, len(grid[0]), first) if type(corner) is float and not corner.is_integer() else None
        columns = headings or default_columns(len(grid[0]))
        return None if values is None else pd.DataFrame(values, default_rows(height), columns, copy=False)
    return None


def _may_be_year(cells: list[Any]) -> bool:
    return bool(cells) and type(cells[0]) is float and HEADING_YEARS[0] <= cells[0] <= HEADING_YEARS[1]


@functools.lru_cache(maxsize=4096, typed=True)
def _is_heading(cell: Any) -> bool:
    return is_word(cell) and bool(heading_words(cell))


@functools.lru_cache(maxsize=4096, typed=True)
def is_plain_heading(cell: Any) -> bool:
    return _is_heading(cell) and not (hints_at_total(cell) or heads_labels(cell) or is_period(cell))


def _floats(rows: Grid, width: int, first: int = 0) -> np.ndarray | None:
    """The rows from the `first` on as an array, if each is a list of `width` floats.

    marshal tags each value with its exact type in one pass in C, several times faster than any loop over the cells.
    """
    height, step = len(rows) - first, _LIST_PREFIX + _FLOAT_SIZE * width
    top = rows[first]
    if type(top) is not list or set(map(type, top)) != {float} or height * width > limits.ARGUMENT_CELLS:
        return None
    try:
        packed = marshal.dumps(rows if type(rows) is list else list(rows), 2)
        start = len(marshal.dumps(rows[:first], 2))
    except ValueError:
        return None
    if len(packed) != start + step * height or packed[start::step] != b"[" * height:
        return None
    first_tag, float_tags = start + _LIST_PREFIX, b"g" * height
    for tag in range(first_tag, start + step, _FLOAT_SIZE):
        if packed[tag::step] != float_tags:
            return None
    values = np.ndarray((height, width), "<f8", packed, first_tag + 1, (step, _FLOAT_SIZE)).astype(float, order="F")
    return values if is_plain_numbers(values.ravel("F")) else None


def flat_floats(cells: list[Any]) -> np.ndarray | None:
    """As `_floats`, for one list of cells. The array is a view with gaps, and may hold NaN."""
    try:
        packed = marshal.dumps(cells, 2)
    except ValueError:
        return None
    if len(packed) != _LIST_PREFIX + _FLOAT_SIZE * len(cells):
        return None
    records = np.frombuffer(packed, [("tag", "u1"), ("value", "<f8")], offset=_LIST_PREFIX)
    return records["value"] if (records["tag"] == ord("g")).all() else None


def is_plain_numbers(values: np.ndarray) -> bool:
    """Whether none is NaN or a code for no data."""
    lowest = values[values.argmin()]  # NaN if any is; quicker than min() on a short range
    return bool(lowest > NO_DATA_CODES[0] or (lowest == lowest and not np.isin(values, NO_DATA_CODES).any()))
