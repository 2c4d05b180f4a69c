"""Finds the header of a selection, and sets aside titles above it and footnotes below."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from quantsheet.functions.core import InputError, note, warn
from quantsheet.functions.core.cells import Cell
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_key
from quantsheet.functions.periods import are_years, serials
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import (
    SAMPLE,
    all_numbers,
    are_consecutive_years,
    are_dates,
    even_step,
    heads_labels,
    heads_things,
    is_date,
    is_heading_word,
    is_quantitative,
    is_textual,
    is_word,
    number_in,
)

_MOST_TITLE_LINES = 6
_BOUND = re.compile(r"\s*[<>≤≥]=?\s*[\d.,]+\s*")  # a censored value, such as <5
# What a pivot table puts above its header: what it sums, over what, and its filters.
_PIVOT_VALUES = re.compile(r"(?:sum|count|average|suma|liczba|średnia|summe|anzahl) (?:of|z|von|-) .+", re.IGNORECASE)
_PIVOT_WORDS = re.compile(
    r"column labels|etykiety kolumn|spaltenbeschriftungen|\((?:all|multiple items|wszystko|alle)\)|- all -",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(
    r"\s*(?:(?:sources?|notes?|źródło|zrodlo|źródła|uwag[ai]|quelle)\s*:|\*+ ?\w+ \w)", re.IGNORECASE
)
HEADING_YEARS = (1950, 2100)  # that may head a lone column
_LIKELY_YEARS = (1800, 2200)  # data of this size make a row of years doubtful


def drop_titles(block: Block, numeric: bool) -> None:
    """Drop lone lines of text above a header or a blank row, and below the table after a blank row or "Source:"."""
    lines = 0
    while not block.headed and lines < min(_MOST_TITLE_LINES, len(block) - 1) and _is_caption(block.row(lines)):
        lines += 1
    for count in range(lines, 0, -1):
        if _starts_table(block, count, numeric):
            block.keep(slice(count, None))
            block.trim()
            note("title left out")
            break
    if len(block.columns) > 1:
        _drop_footnotes(block)


def find_header(block: Block, numeric: bool) -> None:
    """Take the first row as the header if it is one, or mark the block undecided if only its context can tell."""
    verdict = block.headed or _is_header(block, 0, numeric)
    if verdict or (verdict is False and _is_year_over_column(block)):
        block.take_header()
    block.undecided = verdict is None


def settle_header(blocks: list[Block], words: tuple[str, ...] = ()) -> None:
    """Decide for columns of text that begin in the same row whether that row is their header."""
    first = [cell for block in blocks for cell in _first_row(block)]
    columns = [column.filled[1:] for block in blocks for column in block.every_column]
    below = {label_key(cell) for column in columns for cell in set(column)}
    recurs = any(label_key(cell) in below for cell in first)
    named = [is_heading_word(cell, (*words, *(block.name for block in blocks))) for cell in first]
    categories = any(2 * len(set(column)) <= len(column) >= 4 for column in columns)
    header = all(named) or (not recurs and (any(named) or categories))
    if header and not any(named):
        note(f"{first[0]} read as a heading")
    for block in blocks:
        block.undecided = False
        if header:
            block.take_header()


def first_cell_recurs(block: Block) -> bool:
    cells = block.columns[-1].cells
    return cells[0] in cells[1:]


def _first_row(block: Block) -> list[Cell]:
    return [column.cells[0] for column in block.every_column if column.cells[0] is not None]


def _is_caption(row: list[Cell]) -> bool:
    filled = [cell for cell in row if cell is not None]
    if len(filled) == 2 and all(isinstance(cell, str) for cell in filled):
        values, columns = (str(cell).strip() for cell in filled)
        return bool(_PIVOT_WORDS.fullmatch(columns) or (len(row) > 2 and _PIVOT_VALUES.fullmatch(values)))
    return len(filled) <= 1 and all(map(_is_name, filled))


def _is_name(cell: Cell) -> bool:
    return is_word(cell) and not _BOUND.fullmatch(str(cell))


def _is_year_over_column(block: Block) -> bool:
    """Whether a lone column starts with a year, above numbers of quite another size."""
    if len(block.columns) > 1 or len(block) < 3:
        return False
    year, *below = block.columns[0].cells[:SAMPLE]
    if not isinstance(year, int | float) or year % 1 or not HEADING_YEARS[0] <= year <= HEADING_YEARS[1]:
        return False
    values = all_numbers([cell for cell in below if cell is not None])
    largest = np.inf if values is None or len(values) < 2 else np.abs(values).max()
    if largest < 1:
        note(f"{year:.0f} read as a heading")
    elif largest < year / 10:
        warn(f"{year:.0f} in the first row counts as data; leave it out if it is a year")
    return bool(largest < 1)


def _starts_table(block: Block, index: int, numeric: bool) -> bool:
    row = block.row(index)
    filled = sum(cell is not None for cell in row)
    if len(block.columns) == 1:
        return index + 1 < len(block) and _is_name(row[0]) and is_quantitative(block.columns[0].cells[index + 1 :])
    if not filled:
        return False
    if filled > 1 and all(cell is None for cell in block.row(index - 1)):
        return True
    # A lone word over the second of two columns is their header, not a title.
    if len(block.columns) == 2 and block.row(index - 1)[0] is None:
        return False
    columns = [Column(column.cells[index : index + SAMPLE], column.place) for column in block.columns]
    rest = Block(block.name, columns, block.rows[index : index + SAMPLE], block.height)
    rest.trim()
    return bool(_is_header(rest, 0, numeric))


def _drop_footnotes(block: Block) -> None:
    end = len(block)
    while end and _is_caption(block.row(end - 1)) and len(block) - end <= _MOST_TITLE_LINES:
        end -= 1
    if 1 < end < len(block) and all(cell is None or _FOOTNOTE.match(str(cell)) for cell in block.row(end)):
        block.keep(slice(end))
        block.trim()
        note("footnote left out")


def _is_header(block: Block, index: int, numeric: bool) -> bool | None:
    row = block.row(index)
    if len(block) <= index + 1:
        return numeric and len(row) > 1 and all(map(is_word, row))
    if not any(isinstance(cell, str) or cell is None for cell in row) or any(isinstance(c, ErrorValue) for c in row):
        return _years_over_data(block, row) if len(row) > 2 else False
    over_data = [
        is_word(cell) and is_quantitative(_filled_below(column, index))
        for cell, column in zip(row, block.columns, strict=True)
    ]
    headings = [cell for cell in row[1:] if cell is not None]
    is_place = heads_labels(row[0]) or any(over_data[1:]) or (over_data[0] and len(row) > 1)  # NA as North America
    worded = [is_word(cell) or (is_place and cell == "NA") for cell in (row[0], *headings)]
    if all(worded[1:]) and (worded[0] or (row[0] is None and headings)):
        lone_label = len(row) > 1 and not headings and not over_data[0]
        return not lone_label and (True if any(over_data) or (numeric and len(row) > 1) else None)
    if len(row) == 1 or number_in(row[0]) is not None or is_date(row[0]):
        return False
    return _numbers_are_headings(block, row, [column.cells[index + 1 :] for column in block.columns], over_data)


def _filled_below(column: Column, index: int) -> list[Cell]:
    """The first cells under a row that hold something; a long column is not copied for them."""
    return list(islice((cell for cell in islice(column.cells, index + 1, None) if cell is not None), SAMPLE))


def _numbers_are_headings(block: Block, row: list[Cell], below: list[list[Cell]], over_data: list[bool]) -> bool:
    headings = [cell for cell in row[1:] if cell is not None and not is_word(cell)]
    if len({label_key(cell) for cell in headings}) < len(headings):
        return False
    if all(map(is_date, headings)):
        return not any(is_date(cells[0]) for cells in below[1:])
    values = all_numbers(headings)
    if values is None:
        return False
    first = Column(below[0], 1)
    years = all_numbers(first.filled)
    labelled = is_textual(first.cells) or are_dates(first) or (years is not None and are_consecutive_years(years))
    if row[0] is None:
        return labelled or _years_over_data(block, row[1:])
    if heads_labels(row[0]) or heads_things(row[0]) or "\\" in str(row[0]):
        return True
    if over_data[0] and (labelled or even_step(values)):
        return True
    if sum(over_data[1:]) > 1 or serials.step_like_dates(values):
        return True
    return _years_over_data(block, headings)


def _years_over_data(block: Block, headings: Sequence[Cell]) -> bool:
    """Whether a row of numbers is a run of years over numbers that are no years."""
    values = all_numbers(headings)
    if values is None or len(values) < 2 or not are_years(values):
        return False
    steps = np.diff(values)
    if not ((steps > 0).all() or (steps < 0).all()):
        return False
    if len(values) > 2 and are_consecutive_years(values):
        return True
    under = [number_in(cell) for column in block.columns[-len(values) :] for cell in column.cells[1:SAMPLE]]
    if any(number is not None and _LIKELY_YEARS[0] <= number <= _LIKELY_YEARS[1] for number in under):
        return False
    if are_consecutive_years(values):
        return True
    if len(values) > 2:
        note("first row read as years")
        return True
    raise InputError(
        f"{block.name}: the first row ({values[0]:.0f}, {values[1]:.0f}) may be years or data; "
        'write "id" in its first cell if it is a header, or add a header of words above it.'
    )
