"""Header rows after the first: years or units under the headings, and the header repeated further down."""

import re
from itertools import dropwhile

import numpy as np

from quantsheet.functions.core import note
from quantsheet.functions.core.cells import Cell
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.periods import are_years
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import (
    SAMPLE,
    are_periods,
    heads_labels,
    heads_things,
    is_heading_word,
    is_period,
    is_quantitative,
    is_textual,
    is_word,
    may_be_time,
    number_in,
    sample_of,
)

_MOST_LINES = 3
_UNIT = re.compile(
    r"[\[(].*[\])]|.*[%‰$€£].*|(?:.*\W)?(?:pln|zł|usd|eur|gbp|chf|mln|mld|tys|bn|m|k|kg|km|t|cm|pcs|szt|osoby|persons"
    r"|years|days|thousands?|millions?)(?:\W.*)?",
    re.IGNORECASE,
)


def take_subheaders(block: Block) -> None:
    """Join further header rows to the first, as far as the columns need them to be told apart."""
    for _ in range(_MOST_LINES):
        if not block.header_row or len(block) < 2 or len(block.columns) < 2 or not _is_subheader(block):
            return
        corner, *lower = block.row(0)
        upper = [column.heading for column in block.columns]
        is_units = all(_is_unit(cell) for cell in lower if cell is not None)
        block.take_header()
        headings = upper[1:] if is_units else _joined(upper[1:], lower)
        corner = upper[0] if not is_word(corner) or _is_unit(corner) or (is_units and any(lower)) else corner
        for column, heading in zip(block.columns, [corner, *headings], strict=False):
            column.heading = heading
        if any(cell is not None for cell in lower):
            note("row of units left out" if is_units else "second header row read as headings")


def drop_repeated_headers(block: Block) -> None:
    """Drop the header where a page or a joined file repeats it, and a second table that starts over beneath."""
    if not block.header_row or len(block.columns) < 2:
        return
    header = [column.heading for column in block.columns]
    last = block.columns[-1]
    if not is_word(last.heading) or str not in last.types or last.heading not in last.cells:
        return
    repeats = [row for row, cell in enumerate(last.cells) if cell == last.heading and block.row(row) == header]
    if not repeats or repeats[0] == 0:
        return
    end = repeats[0]
    while end and all(cell is None for cell in block.row(end - 1)[1:]) and not is_period(block.row(end - 1)[0]):
        end -= 1
    labels = block.columns[0].cells
    if 0 < end < repeats[0] and _starts_over(labels[:end], sample_of(labels[repeats[0] + 1 :])):
        note("second table left out")
        block.keep(slice(end))
    else:
        note("repeated header left out")
        block.totals = block.rows[repeats].tolist()
        block.keep(~np.isin(np.arange(len(block)), repeats))


def _starts_over(above: list[Cell], below: list[Cell]) -> bool:
    """Whether labels repeat those above, or are years under months, as in Kenneth French's files."""
    if not below or not is_period(below[0]):
        return False
    return below[0] in above or len(label_text(below[0]).strip()) == 4 < len(label_text(above[0]).strip())


def _is_subheader(block: Block) -> bool:
    corner, *rest = block.row(0)
    if _repeats_a_year(block):
        return True
    if not (corner is None or is_word(corner)):
        return False
    first = block.columns[0]
    labels = sample_of(first.cells[1 : _MOST_LINES + SAMPLE])
    over_numbers = [
        cell
        for cell, column in zip(rest, block.columns[1:], strict=True)
        if cell is not None and is_quantitative(column.cells[1 : _MOST_LINES + SAMPLE])
    ]
    if all(cell is None for cell in rest):  # pandas gives the name of the labels a line of its own
        return corner is not None and (is_heading_word(corner) or heads_labels(corner) or _names_axis(block, labels))
    if not over_numbers:
        return False
    is_merged = any(column.heading is None and column.cells[0] is not None for column in block.columns[1:])
    if all(map(is_word, over_numbers)):
        is_dated = not may_be_time(corner) and _are_times(first, labels)
        return corner is None or is_dated or is_merged or all(map(_is_unit, over_numbers))
    is_labelled = is_textual(labels) or heads_labels(first.heading) or heads_things(first.heading)
    is_corner = is_labelled if corner is None else is_merged and first.heading is None and heads_things(corner)
    return is_corner and all(is_period(cell) and (number_in(cell) or 0) < 100_000 for cell in over_numbers)


def _names_axis(block: Block, labels: list[Cell]) -> bool:
    corner = block.row(0)[0]
    return not may_be_time(corner) and _are_times(block.columns[0], labels)


def _are_times(first: Column, labels: list[Cell]) -> bool:
    """Whether the labels are times, once the corners of further header rows are passed."""
    times = Column(list(dropwhile(lambda cell: is_word(cell) and not is_period(cell), labels)), first.place, "Date")
    return len(labels) - len(times.cells) < _MOST_LINES and are_periods(times)


def _repeats_a_year(block: Block) -> bool:
    """Whether the row gives one year for several columns, above numbers that are no years."""
    years = [number for cell in block.row(0) if (number := number_in(cell)) is not None]
    if len(years) < 2 or len(set(years)) > 1 or not are_years(years) or len(block) < 3:
        return False
    below = [number_in(cell) for column in block.columns for cell in column.cells[1:SAMPLE]]
    return not any(number is not None and abs(number - years[0]) < 100 for number in below)


def _is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and is_word(cell) and bool(_UNIT.fullmatch(cell.strip()))


def _joined(upper: list[Cell], lower: list[Cell]) -> list[Cell]:
    """A heading that is merged over several columns stands in the first of them."""
    if None not in upper and len(set(upper)) == len(upper):
        return upper
    if None in upper and None not in lower and len(set(lower)) == len(lower):
        return lower
    spread: list[Cell] = []
    for cell in upper:
        spread.append(spread[-1] if cell is None and spread else cell)
    pairs = list(zip(spread, lower, strict=True))
    if len({above for above, below in pairs if below is not None}) == 1:
        return [above if below is None else below for above, below in pairs]
    return [" ".join(label_text(cell).strip() for cell in pair if cell is not None) or None for pair in pairs]
