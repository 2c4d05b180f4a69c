"""Reads the arguments that are no data: numbers, words, labels, lists and settings."""

import re
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.cells import Cell, Grid, is_blank
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.kinds import Either, Kind, ListOf, Name, Number, Settings
from quantsheet.functions.core.labels import is_total
from quantsheet.functions.periods import serials, spelling
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import Block, turned
from quantsheet.functions.reading.columns import plain_label, refuse_errors
from quantsheet.functions.reading.evidence import is_heading_word, is_textual, is_word, number_in

_BELOW_ONE = re.compile(r"[-−]?0,\d+%?")
_TWO_WAYS = re.compile(r"[-−]?\d+,\d+%?")


def read_single(name: str, cell: Cell, kind: Kind) -> Any:
    """One cell as the kind wants it. Whether the value is allowed is for the kind to say."""
    if isinstance(cell, ErrorValue):
        raise kind.mismatch(cell, name)
    if isinstance(kind, Name) and kind.dated:
        return _moment(name, cell)
    if isinstance(cell, str) and _takes_numbers(kind) and (reading := numbers.readings(cell)):
        if numbers.is_ambiguous(reading) and "," in cell:
            raise InputError(f"{name}: {numbers.two_readings(cell, reading)}; write it with a point, or as a number.")
        return reading.get("point", reading.get("comma"))
    return cell


def read_list(name: str, grid: Grid, kind: ListOf) -> list[Any] | pd.Series:
    """A row or column with an optional heading, or one text. A labelled list may have names beside it."""
    if kind.blanks:
        return _with_blanks(name, grid, kind)
    block = Block.of(name, grid)
    if len(block) == len(block.columns) == 1:
        [cell] = block.row(0)
        cells: list[Any] = _split(name, cell, kind) if isinstance(cell, str) else [cell]
        return [read_single(name, cell, kind.item) for cell in cells]
    if len(block.columns) > 2 or len(block) == 1 or _names_run_across(block, kind):
        block = Block.of(name, turned(grid), across=True)
    if len(block.columns) > (2 if kind.labelled else 1):
        raise InputError(f"{name}: found a table; one row or column is needed.")
    for column in block.columns:
        refuse_errors(block, column)
    if _has_heading(block, kind):
        block.take_header()
    if len(block.columns) == 2:
        block.keep(np.array([not is_total(cell) for cell in block.columns[0].cells], dtype=bool) & ~block.blank_rows())
    entries = block.columns[-1]
    if kind.labelled and None in entries.cells:
        raise InputError(
            f"{block.where(entries, entries.cells.index(None))}: found a blank; {kind.item.needed} is needed."
        )
    items = [read_single(name, cell, kind.item) for cell in entries.filled]
    if len(block.columns) == 1:
        return items
    return pd.Series(items, index=pd.Index(map(plain_label, block.columns[0].cells), dtype=object), dtype=object)


def read_settings(name: str, grid: Grid, kind: Settings) -> dict[str, Any]:
    block = Block.of(name, grid)
    pairs: list[tuple[Cell, Cell]]
    if len(block.columns) == 2:
        pairs = list(zip(block.columns[0].cells, block.columns[1].cells, strict=True))
        pairs = pairs[1:] if is_heading_word(pairs[0][1], ("setting",)) else pairs
    else:
        texts = [str(cell) for column in block.columns for cell in column.filled]
        entries = [entry.partition("=") for text in texts for entry in text.split(";") if entry.strip()]
        if not all(sign for _, sign, _ in entries):
            raise kind.mismatch("; ".join(texts), name)
        pairs = [(key, value.strip()) for key, _, value in entries]
    settings = {}
    for given, value in pairs:
        if not is_blank(value):
            key, setting = kind.kind_of(given, name)
            if key in settings:
                raise InputError(f"{name}: {key} is given twice.")
            where = f"{name}, {key}"
            is_list = isinstance(setting, ListOf)
            settings[key] = read_list(where, [[value]], setting) if is_list else read_single(where, value, setting)  # type: ignore[arg-type]
    return settings


def _with_blanks(name: str, grid: Grid, kind: ListOf) -> list[Any]:
    if len(grid) > 1 and max(map(len, grid)) > 1:
        raise InputError(f"{name}: found a table; one row or column is needed.")
    cells = [cell for row in grid for cell in row]
    if len(cells) == 1 and isinstance(cells[0], str):
        cells = [*_split(name, cells[0], kind)]
    return [None if is_blank(cell) else read_single(name, cell, kind.item) for cell in cells]


def _takes_numbers(kind: Kind) -> bool:
    return any(map(_takes_numbers, kind.kinds)) if isinstance(kind, Either) else isinstance(kind, Number)


def _moment(name: str, cell: Cell) -> Any:
    if isinstance(cell, str) and (reading := spelling.readings(cell)):
        if spelling.is_ambiguous(reading):
            raise InputError(f"{name}: {spelling.two_readings(cell, reading)}; write it as 2024-03-31.")
        return next(iter(reading.values()))
    number = number_in(cell, sure=True)
    if number is not None and serials.in_serial_range(np.array([number])):
        return serials.from_serials(np.array([number]))[0]
    return cell if number is None else number


def _split(name: str, text: str, kind: ListOf) -> list[str]:
    text = text.strip()
    if isinstance(kind.item, Number):
        if _BELOW_ONE.fullmatch(text):
            return [text]
        if _TWO_WAYS.fullmatch(text):
            raise InputError(f'{name}: "{text}" may be one number or two; separate the entries with semicolons.')
        if ";" not in text and re.search(r",0\d", text):
            raise InputError(f'{name}: "{text}" seems to hold decimal commas; separate the entries with semicolons.')
    return [entry.strip() for entry in text.split(";" if ";" in text else ",") if entry.strip() or kind.blanks]


def _fits(cell: Cell, kind: Kind) -> bool:
    try:
        kind.accept(read_single("", cell, kind), "")
    except InputError:
        return False
    return True


def _names_run_across(block: Block, kind: ListOf) -> bool:
    """For two rows by two columns: whether the top row holds the names and the second the entries."""
    if len(block) != 2 or len(block.columns) != 2:
        return False
    return (
        is_textual(block.row(0))
        and all(_fits(cell, kind.item) for cell in block.row(1))
        and not _fits(block.row(0)[1], kind.item)
    )


def _has_heading(block: Block, kind: ListOf) -> bool:
    first = block.columns[-1].cells[0]
    if len(block) < 2 or not is_word(first) or _fits(first, kind.item):
        return False
    # A misspelt option must be refused, not dropped as a heading.
    return isinstance(kind.item, Number) or len(block.columns) == 2 or is_heading_word(first, (block.name,))
