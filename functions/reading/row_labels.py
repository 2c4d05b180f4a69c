"""Finds the column that names the rows, and the rows and columns that are totals."""

import numpy as np

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.cells import Cell
from quantsheet.functions.core.labels import TOTAL_WORDS, is_total, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import (
    all_numbers,
    are_consecutive_years,
    are_dates,
    heading_words,
    heads_labels,
    heads_things,
    is_counting,
    is_date,
    is_textual,
    is_word,
    number_in,
)

_LONG_COUNT = 5  # from this many rows on, a column that reads 1, 2, 3, ... is unlikely to be measured


def names_rows(block: Block, kind: TableOf) -> bool:
    """Whether the first column holds labels."""
    if len(block.columns) < 2 or kind.labels != "maybe":
        return len(block.columns) > 1 and kind.labels == "always"
    first = block.columns[0]
    if str in first.types and is_textual(first.cells):
        return kind.holds == "numbers" or len(set(first.filled)) == len(first.filled)
    headed = heads_labels(first.heading)
    if are_dates(first):
        if not headed and str not in first.types:
            note("first column read as dates")
        return True
    values = all_numbers([cell for cell in first.filled if not is_total(cell)])
    if values is None:
        return headed or (block.header_row > 0 and first.heading is None) or _are_classes_or_dates(first)
    return len(values) > 0 and _numbers_name_rows(block, kind, values, headed)


def drop_totals(block: Block, every_total_column: bool = False) -> None:
    """Drop rows labelled just Total, and rows and columns whose heading begins so and that add up the rest."""
    first = block.columns[0]
    if len(block.columns) > 1 and str in first.types:
        begin_so = {cell for cell in set(first.cells) if _begins_with_total(cell)}
        suspects = [index for index, cell in enumerate(first.cells) if cell in begin_so] if begin_so else []
        totals = [index for index in suspects if is_total(first.cells[index]) or _row_adds_up(block, index, suspects)]
        if totals:
            note(f"row {label_text(first.cells[totals[0]]).strip()} left out")
            block.totals = block.rows[totals].tolist()
            block.keep(~np.isin(np.arange(len(block)), totals))
            block.trim()
    for column in [column for column in block.columns[1:] if _begins_with_total(column.heading)]:
        if (every_total_column and is_total(column.heading)) or _column_adds_up(block, column):
            note(f"column {label_text(column.heading).strip()} left out")
            block.columns.remove(column)


def _numbers_name_rows(block: Block, kind: TableOf, values: np.ndarray, headed: bool) -> bool:
    first = block.columns[0]
    whole = not (values % 1).any()
    distinct = whole and len(np.unique(values)) == len(values)
    if headed and (distinct or (whole and kind.holds == "numbers")):
        if kind.holds == "variables":
            note(f"{first.heading} read as labels")
        return True
    if distinct and block.header_row and (first.heading is None or heads_things(first.heading)):
        return True
    if len(values) > 2 and are_consecutive_years(values):
        note("first column read as years")
        return True
    if len(values) >= _LONG_COUNT and is_counting(values) and not kind.ranks and kind.holds != "anything":
        if not block.header_row:
            raise InputError(
                f"{block.name}: the first column counts 1, 2, 3 and may be an id or data; "
                'add a header row, with "id" over that column if it is no data.'
            )
        note(f'{label_text(first.heading)} counts the rows but is used as data; head it "id" if it is none')
    return False


def _are_classes_or_dates(column: Column) -> bool:
    # Ages 0, 1, "5-9", "85+", or dates with a stray cell that the reader of dates will point at.
    texts = [cell for cell in column.filled if isinstance(cell, str) and number_in(cell) is None]
    if 2 * sum(map(is_date, texts)) > len(column.filled):
        return True
    classes = all(is_word(text) and text.strip().lstrip("<>")[:1].isdigit() for text in texts)
    open_ended = any(sign in text for text in texts for sign in "+-–<>")
    return classes and open_ended and len(set(column.filled)) == len(column.filled)


def _begins_with_total(cell: Cell) -> bool:
    return isinstance(cell, str) and next(iter(heading_words(cell)), "") in TOTAL_WORDS


def _numbers(cells: list[Cell]) -> list[float]:
    return [np.nan if (number := number_in(cell)) is None else number for cell in cells]


def _row_adds_up(block: Block, index: int, suspects: list[int]) -> bool:
    values = np.array([_numbers(column.cells) for column in block.columns[1:]])
    return _adds_up(values[:, index], np.delete(values, suspects, axis=1))


def _column_adds_up(block: Block, total: Column) -> bool:
    parts = [column for column in block.columns if not _begins_with_total(column.heading)]
    values = np.array([_numbers(column.cells) for column in parts]).reshape(len(parts), len(block)).T
    sums = np.array(_numbers(total.cells))
    # The first column may be numeric labels, which are no part of the sum.
    return _adds_up(sums, values) or _adds_up(sums, values[:, 1:])


def _adds_up(totals: np.ndarray, parts: np.ndarray) -> bool:
    """Whether each total is the sum of its row of parts, up to the rounding of the digits given."""
    known = np.isfinite(totals)
    totals, parts = totals[known], parts[known][:, np.isfinite(parts).any(axis=0)]
    if not len(totals) or parts.shape[1] < 2:
        return False
    parts = np.nan_to_num(parts)
    unit = next((10.0**-digits for digits in range(7) if np.allclose(parts, parts.round(digits), 0, 1e-9)), 0.0)
    rounding = min(unit * (parts.shape[1] + 1) / 2, 0.02 * np.abs(totals).max())
    return bool(np.allclose(parts.sum(axis=1), totals, rtol=1e-9, atol=rounding))
