"""Reads triangles and square matrices, whose header and labels are often numbers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.cells import Cell, Grid, is_placeholder
from quantsheet.functions.core.labels import is_total, label_key, label_text
from quantsheet.functions.core.ranges import MatrixOf
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.columns import read_index, read_numbers, unexpected
from quantsheet.functions.reading.evidence import (
    all_numbers,
    are_consecutive_years,
    are_periods,
    even_step,
    heads_labels,
    heads_things,
    is_counting,
    is_date,
    is_textual,
    is_word,
    number_in,
)
from quantsheet.functions.reading.headers import drop_titles
from quantsheet.functions.reading.marks import clear_marks
from quantsheet.functions.reading.row_labels import require_dated_end
from quantsheet.functions.reading.side_columns import drop_row_numbers
from quantsheet.functions.reading.subheaders import take_subheaders
from quantsheet.functions.reading.tables import as_frame, require_data
from quantsheet.functions.reading.totals import drop_totals
from quantsheet.functions.reading.triangle_layout import (
    clear_unknown_cells,
    drop_factor_rows,
    drop_other_columns,
    heads_lags,
    origins_by_lags,
)

_DIAGONAL_MARKS = ("x", "×", "*")


def read_triangle(name: str, grid: Grid) -> pd.DataFrame:
    block = Block.of(name, grid)
    drop_titles(block, numeric=True)
    _drop_lone_heading(block)
    if block.headed or _starts_with_lags(block):
        block.take_header()
        take_subheaders(block)
    require_data(block)
    drop_row_numbers(block, numeric=True, timed=True)
    _drop_index_before_origins(block)
    drop_factor_rows(block)
    if (listed := _from_list(block)) is not None:
        return origins_by_lags(listed, name)
    drop_totals(block, every_total_column=True)
    require_data(block)
    if _starts_with_origins(block):
        block.take_labels()
        block.keep(~block.blank_rows())
        require_dated_end(block)
    clear_unknown_cells(block)
    drop_other_columns(block)
    require_data(block)
    return origins_by_lags(as_frame(block), name)


def read_matrix(name: str, grid: Grid, kind: MatrixOf) -> pd.DataFrame:
    block = Block.of(name, grid)
    drop_titles(block, numeric=True)
    if block.headed or (len(block) == 1 and is_textual(block.row(0))) or _starts_with_names(block):
        block.take_header()
    require_data(block)
    drop_totals(block, every_total_column=True)
    require_data(block)
    first = block.columns[0]
    cornered = block.header_row > 0 and len(block.columns) == len(block) + 1
    if len(block.columns) > 1 and (cornered or _are_names(first.cells)):
        block.take_labels()
        block.keep(~block.blank_rows())
    elif not block.header_row and len(block) != len(block.columns) and _is_square(grid):
        block = _untrimmed(name, grid)
    if kind.counts:
        _clear_diagonal_marks(block)
    for column in block.columns:
        clear_marks(column)
    return as_frame(block)


def _from_list(block: Block) -> pd.DataFrame | None:
    """A triangle kept as a row per origin and lag, under three headings in words; None for any other layout."""
    if len(block.columns) != 3 or not all(is_word(column.heading) for column in block.columns):
        return None
    origins, lags, amounts = block.columns
    if len(amounts.filled) < len(lags.filled) or any(
        len(set(column.filled)) == len(column.filled) for column in (origins, lags)
    ):
        return None
    drop_totals(block)
    block.keep(~block.blank_rows())
    if heads_lags(origins.heading) and not heads_lags(lags.heading):
        origins, lags = lags, origins
    for column in (origins, lags):
        if None in column.cells:
            raise unexpected(block, column, column.cells.index(None), "an origin and a lag")
    pairs = pd.MultiIndex.from_arrays([read_index(block, origins), read_index(block, lags)])
    if pairs.has_duplicates:
        origin, lag = map(label_text, pairs[pairs.duplicated()][0])
        raise InputError(
            f"{block.name}: the origin {origin} has several rows for {lag}; TRIANGLE_FROM_TABLE adds up such a list."
        )
    note(f"read as a list of {amounts.heading} by {origins.heading} and {lags.heading}")
    return pd.Series(read_numbers(block, amounts), pairs).unstack().rename_axis(index="Origin", columns=None)


def _drop_index_before_origins(block: Block) -> None:
    """Row numbers under a blank, then numbered origins under a word such as "origin"."""
    if len(block.columns) > 3 and block.header_row and block.columns[0].heading is None:
        counts = all_numbers(block.columns[0].cells)
        if heads_things(block.columns[1].heading) and counts is not None and is_counting(counts):
            note("row numbers left out")
            block.columns.pop(0)


def _drop_lone_heading(block: Block) -> None:
    """Drop a caption such as "Development year" that stands over the row of lags."""
    row = [cell for cell in block.row(0) if cell is not None]
    is_lone = len(block) > 2 and len(block.columns) > 2 and len(row) == 1 and is_word(row[0])
    if is_lone and _are_lags([cell for cell in block.row(1)[1:] if cell is not None]):
        block.keep(slice(1, None))
        block.trim()
        note("title left out")


def _are_lags(cells: Sequence[Cell]) -> bool:
    values = all_numbers(cells)
    if values is None or len(values) < 2:
        return False
    return even_step(np.sort(values)) in (1, 3, 6, 12) and 0 <= values.min() <= 12


def _are_periods(headings: Sequence[Cell]) -> bool:
    return len(headings) > 1 and are_periods(Column(list(headings), 0))


def _starts_with_lags(block: Block) -> bool:
    corner, *rest = block.row(0)
    headings = [cell for cell in rest if cell is not None]
    if len(block) < 2:
        return False
    origins = Column([cell for cell in block.columns[0].cells[1:] if not is_total(cell)], 1)
    if any(map(is_word, headings)):
        lags = [cell for cell in headings if not is_word(cell)]
        if not lags:
            return number_in(corner) is None
        return _are_lags(lags) or _are_periods(lags) or heads_labels(corner) or heads_things(corner)
    if corner is None:
        return _are_lags(headings) or _are_periods(headings) or _are_origins(origins)
    if is_word(corner):
        return (
            not is_textual(origins.cells) or heads_labels(corner) or heads_things(corner) or _lags_fit(block, headings)
        )
    if len(headings) > 1 and _are_periods([corner, *headings]):
        return True
    if not is_date(corner) and _lags_fit(block, [corner, *headings]):
        note("first row read as lags")
        return True
    return False


def _lags_fit(block: Block, headings: Sequence[Cell]) -> bool:
    """Evenly stepped lags, and under them an oldest origin that reaches the last one."""
    values = all_numbers(headings)
    return _are_lags(headings) and values is not None and even_step(values) > 0 and block.row(1)[-1] is not None


def _are_origins(column: Column) -> bool:
    return is_textual(column.cells) or are_periods(column)


def _starts_with_origins(block: Block) -> bool:
    first = block.columns[0]
    if len(block.columns) < 2:
        return False
    if heads_labels(first.heading) or heads_things(first.heading) or _are_origins(first):
        return True
    if block.header_row:
        numeric_lags = not is_word(block.columns[1].heading)
        if first.heading is None or (is_word(first.heading) and numeric_lags):
            return True
    values = all_numbers(first.cells)
    if values is None or len(values) < 3 or not is_counting(values) or block.columns[1].cells[-1] is None:
        return False
    if len(values) == 3:
        raise InputError(f"{block.name}: the first column may be origins or amounts; add a header row with the lags.")
    note("first column read as origins")
    return True


def _are_names(cells: list[Cell]) -> bool:
    return is_textual([cell for cell in cells if not _is_mark(cell)])


def _is_mark(cell: Cell) -> bool:
    return is_placeholder(cell) or (isinstance(cell, str) and cell.strip().casefold() in _DIAGONAL_MARKS)


def _starts_with_names(block: Block) -> bool:
    corner, *across = block.row(0)
    if len(block) < 2 or not across:
        return False
    if is_textual(across):
        return True
    down = block.columns[0].cells[1:]
    if is_word(corner) and not _is_mark(corner):
        return not _are_names(down) or heads_things(corner) or "\\" in str(corner)
    names = [label_key(cell) for cell in across if not is_total(cell)]
    if corner is not None or None in across or len(set(names)) < len(names):
        return False
    if sorted(names) != sorted(label_key(cell) for cell in down if not is_total(cell)):
        return False
    values = all_numbers([cell for cell in across if not is_total(cell)])
    diagonal = [column.cells[place] for place, column in enumerate(block.columns[: len(block)])]
    if values is None or any(cell is not None for cell in diagonal):
        return True
    if len(values) > 2 and (is_counting(np.sort(values)) or are_consecutive_years(np.sort(values))):
        note("first row and column read as labels")
        return True
    if (values % 1).any():
        return False
    raise InputError(
        f"{block.name}: the first row and column may be labels or data; "
        "write a word in the top-left cell if they are labels, or 0 if they are data."
    )


def _is_square(grid: Grid) -> bool:
    return all(len(row) == len(grid) for row in grid)


def _untrimmed(name: str, grid: Grid) -> Block:
    """A bare square whose first or last row or column is blank, as in a fund that nobody left."""
    columns = [Column(list(cells), place) for place, cells in enumerate(zip(*grid, strict=True), 1)]
    return Block(name, columns, np.arange(1, len(grid) + 1), len(grid))


def _clear_diagonal_marks(block: Block) -> None:
    named = block.labels is not None and block.header_row > 0
    rows = [label_key(cell) for cell in block.labels.cells] if block.labels else []
    for place, column in enumerate(block.columns):
        if named:
            key = label_key(column.heading)
            place = rows.index(key) if key in rows else len(block)
        if place < len(block) and _is_mark(column.cells[place]):
            column.cells[place] = None
            column.refresh()
