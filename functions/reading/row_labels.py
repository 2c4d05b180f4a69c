"""Finds the column that names the rows."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.cells import shown
from quantsheet.functions.core.labels import is_total, label_text
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.periods import Timeline, spelling
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import (
    SAMPLE,
    all_numbers,
    are_consecutive_years,
    are_dates,
    are_distinct_whole,
    are_periods,
    heads_labels,
    heads_things,
    heads_time,
    is_counting,
    is_date,
    is_period,
    is_textual,
    is_word,
    may_be_time,
    number_in,
    step_like_periods,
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
    if str in first.types and are_periods(first) and len(set(first.filled)) == len(first.filled):
        return True
    values = all_numbers([cell for cell in first.filled if not is_total(cell)] if str in first.types else first.filled)
    if values is None:
        return headed or (block.header_row > 0 and first.heading is None) or _are_classes_or_dates(first)
    return len(values) > 0 and _numbers_name_rows(block, kind, values, headed)


def require_dated_end(block: Block) -> None:
    """Refuse a last row without a date under dated ones: it is most often their sum. Years may end in "Plan"."""
    labels = block.labels
    if labels is None or len(block) < 3 or not may_be_time(labels.cells[-2]):
        return
    last = labels.cells[-1]
    if last is not None and (not is_word(last) or is_period(last)):
        return
    above = Column(labels.cells[-SAMPLE:-1], labels.place, labels.heading)
    if are_periods(above) and (last is None or are_dates(above) or not _are_years(above)):
        raise InputError(
            f"{block.where(labels, len(block) - 1)}: found {shown(last)}; a date is needed, "
            "so leave out a row that sums up."
        )


def _are_years(column: Column) -> bool:
    return Timeline(pd.Index(column.filled), spelling.decoded(column.filled)).code == "Y"


def _numbers_name_rows(block: Block, kind: TableOf, values: np.ndarray, headed: bool) -> bool:
    first = block.columns[0]
    whole = not (values % 1).any()
    distinct = (headed or first.heading is None or heads_things(first.heading)) and are_distinct_whole(values)
    if heads_time(first.heading) and not whole and is_period(f"{values[0]:07.4f}") and is_period(f"{values[-1]:07.4f}"):
        return True  # months written as 03.2024
    if headed and (distinct or (whole and kind.holds == "numbers")):
        if kind.holds == "variables":
            note(f"{first.heading} read as labels")
        return True
    if distinct and block.header_row and (first.heading is None or heads_things(first.heading)):
        return True
    if len(values) > 2 and are_consecutive_years(values):
        note("first column read as years")
        return True
    if step_like_periods(values):
        note("first column read as periods")
        return True
    if len(values) >= _LONG_COUNT and is_counting(values) and not kind.ranks and kind.holds != "anything":
        if not block.header_row:
            raise InputError(
                f"{block.name}: the first column counts 1, 2, 3 and may be an id or data; "
                'add a header row, with "id" over that column if it is not data.'
            )
        note(f'{label_text(first.heading)} counts the rows but is used as data; head it "id" if it is not data')
    return False


def _are_classes_or_dates(column: Column) -> bool:
    # Ages 0, 1, "5-9", "85+", or dates with a stray cell that the reader of dates will point at.
    texts = [cell for cell in column.filled if isinstance(cell, str) and number_in(cell) is None]
    if 2 * sum(map(is_date, texts)) > len(column.filled):
        return True
    classes = all(is_word(text) and text.strip().lstrip("<>")[:1].isdigit() for text in texts)
    open_ended = any(sign in text for text in texts for sign in "+-–<>")
    return classes and open_ended and len(set(column.filled)) == len(column.filled)
