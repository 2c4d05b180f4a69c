"""Reads one column of a block as numbers, dates or labels."""

import datetime
import unicodedata
from types import NoneType
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, warn
from quantsheet.functions.core.cells import Cell, Serial, shown
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_key
from quantsheet.functions.periods import are_years, serials, spelling
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import all_numbers, are_dates, heads_time, is_word, number_in
from quantsheet.functions.reading.marks import warn_of_codes

_NUMBERS = {float, int, Serial, NoneType}


def read_numbers(block: Block, column: Column) -> np.ndarray:
    """Floats, with NaN for blanks. A column of TRUE and FALSE alone is 1 and 0."""
    if column.types <= _NUMBERS or column.types <= {bool, NoneType}:
        values = np.array(column.cells, dtype=float)
    else:
        values = _numbers_in_text(block, column)
    warn_of_codes(values, column.heading)
    return values


def _numbers_in_text(block: Block, column: Column) -> np.ndarray:
    texts = {text: numbers.readings(text) for text in column.texts()}
    currencies = {numbers.currency_of(text): text for text, reading in texts.items() if reading}
    if len(currencies.keys() - {""}) > 1:
        *_, other, text = (currencies[currency] for currency in sorted(currencies))
        raise unexpected(block, column, column.cells.index(text), f'an amount in the currency of "{other}"')
    marks = numbers.marks_that_fit(texts.values())
    values = np.full(len(column.cells), np.nan)
    for index, cell in enumerate(column.cells):
        if isinstance(cell, str) and (reading := texts[cell]):
            if not marks and "point" not in reading:
                raise InputError(
                    f'{block.where(column, index)}: "{cell}" has a decimal comma and other cells a point; use one.'
                )
            if len(marks) > 1 and numbers.is_ambiguous(reading):
                raise InputError(
                    f"{block.where(column, index)}: {numbers.two_readings(cell, reading)}; enter it as a number."
                )
            values[index] = reading[min(marks, default="point")]
        elif isinstance(cell, int | float | np.number) and not isinstance(cell, bool):
            values[index] = cell
        elif cell is not None:
            raise unexpected(block, column, index, "a number")
    return values


def read_dates(block: Block, column: Column) -> pd.Index:
    """Dates from serial numbers or text; months or quarters if every cell is one."""
    if column.types <= _NUMBERS:
        counts = np.array(column.cells, dtype=float)
        counts[(counts < 0) | (counts > serials.LAST_SERIAL)] = np.nan
    else:
        counts = np.array([cell if _is_serial(cell) else None for cell in column.cells], dtype=float)
    known = counts[~np.isnan(counts)]
    if are_years(known):
        raise unexpected(block, column, int(np.flatnonzero(~np.isnan(counts))[0]), "a date, not a year,")
    moments = serials.from_serials(counts)
    if len(known) == len(column.filled):
        return moments
    texts = _date_texts(block, column)
    periods = {moment.freqstr for moment in texts.values() if isinstance(moment, pd.Period)}
    if len(periods) == 1 and not len(known) and all(isinstance(moment, pd.Period) for moment in texts.values()):
        return pd.PeriodIndex([texts.get(cell) for cell in column.cells])
    days = {text: _first_day(moment) for text, moment in texts.items()}
    return pd.DatetimeIndex([days.get(cell, moment) for cell, moment in zip(column.cells, moments, strict=True)])


def read_labels(block: Block, column: Column) -> list[Any]:
    """Text without outer spaces, whole numbers as integers, and None for blanks."""
    refuse_errors(block, column)
    distinct = dict.fromkeys(column.cells)
    numeric = not any(isinstance(cell, str) and number_in(cell, sure=True) is None for cell in distinct)
    labels = {cell: plain_label(number_in(cell) if numeric and isinstance(cell, str) else cell) for cell in distinct}
    return [labels[cell] for cell in column.cells]


def read_categories(block: Block, column: Column) -> list[Any]:
    """Labels of groups. Spellings that differ only in case, spacing or encoding are one group."""
    labels = read_labels(block, column)
    first_spelling: dict[str, str] = {}
    merged = {
        label: first_spelling.setdefault(label_key(unicodedata.normalize("NFKC", label)), label)
        for label in dict.fromkeys(labels)
        if isinstance(label, str)
    }
    if stray := next((key for key in first_spelling if key[-1] in ".,;" and key[:-1] in first_spelling), None):
        warn(f"{first_spelling[stray]} and {first_spelling[stray[:-1]]} count as two groups")
    respelled = [label for label, spelling in merged.items() if label != spelling]
    if not respelled:
        return labels
    note(f"{respelled[0]} read as {merged[respelled[0]]}")
    return [merged.get(label, label) for label in labels]


def read_index(block: Block, column: Column) -> pd.Index:
    if are_dates(column):
        return read_dates(block, column)
    labels = _months_with_points(column) or read_labels(block, column)
    return pd.Index(labels, dtype=None if all(type(label) in (int, float) for label in labels) else object)


def read_variable(block: Block, column: Column) -> Any:
    """Numbers or categories. A stray word among numbers is an error rather than a category."""
    if str not in column.types:
        return read_numbers(block, column)
    if all(isinstance(cell, str) for cell in column.filled):
        distinct = set(column.filled)
        if sum(number_in(cell) is not None for cell in distinct) <= len(distinct) / 2:
            return pd.array(read_categories(block, column), dtype=object)
    elif _numbers_are_categories(column):
        return pd.array(read_categories(block, column), dtype=object)
    return read_numbers(block, column)


def read_record_field(block: Block, column: Column) -> Any:
    """Dates or numbers where the whole column is such; else the cells as labels."""
    if are_dates(column):
        return read_dates(block, column).array
    if column.types <= {bool, NoneType} or any(number_in(text) is None for text in column.texts()):
        return pd.array(read_labels(block, column), dtype=object)
    return read_numbers(block, column)


def plain_label(cell: Cell) -> Any:
    if isinstance(cell, str):
        return cell.strip()
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53 else cell


def refuse_errors(block: Block, column: Column) -> None:
    if ErrorValue in column.types:
        index = next(index for index, cell in enumerate(column.cells) if isinstance(cell, ErrorValue))
        raise unexpected(block, column, index, "a value")


def unexpected(block: Block, column: Column, index: int, needed: str) -> InputError:
    return InputError(f"{block.where(column, index)}: found {shown(column.cells[index])}; {needed} is needed.")


def _months_with_points(column: Column) -> list[Any] | None:
    """Months written as 10.2020, which a spreadsheet takes for the number 10.202."""
    first = number_in(column.cells[0]) if column.cells else None
    if first is None or first.is_integer() or not 1 < first < 13:
        return None
    if column.types == {float} and heads_time(column.heading) and (values := all_numbers(column.cells)) is not None:
        texts: list[Any] = [f"{value:07.4f}" for value in values]
    else:
        texts = column.cells
    return None if spelling.decoded(texts) is None else texts


def _numbers_are_categories(column: Column) -> bool:
    # Classes such as 1, 2, "3+" or 0, "1-4": the words are ranges of the numbers beside them.
    words = {cell for cell in column.filled if isinstance(cell, str) and number_in(cell) is None}
    return bool(words) and all(is_word(word) and word.strip()[0].isdigit() and _is_range(word) for word in words)


def _is_range(word: str) -> bool:
    return word.strip().endswith(("+", "or more", "and over")) or word.replace("-", "", 1).strip().isdigit()


def _is_serial(cell: Cell) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool) and 0 <= cell <= serials.LAST_SERIAL


def _date_texts(block: Block, column: Column) -> dict[Cell, spelling.Moment]:
    texts = {cell: spelling.readings(cell) for cell in set(column.cells) if isinstance(cell, str)}
    orders = spelling.orders_that_fit(texts.values())
    for index, cell in enumerate(column.cells):
        reading = texts[cell] if isinstance(cell, str) else {}
        if cell is not None and not _is_serial(cell) and not reading:
            raise unexpected(block, column, index, "a date")
        if reading and not orders and "dmy" not in reading:
            raise InputError(f'{block.where(column, index)}: "{cell}" has the month first and other dates the day.')
        if len(orders) > 1 and spelling.is_ambiguous(reading):
            raise InputError(
                f"{block.where(column, index)}: {spelling.two_readings(str(cell), reading)}; write it as 2024-03-31."
            )
    return {text: reading[min(orders)] for text, reading in texts.items()}


def _first_day(moment: spelling.Moment) -> datetime.datetime:
    return moment.start_time if isinstance(moment, pd.Period) else moment
