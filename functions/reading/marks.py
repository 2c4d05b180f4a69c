"""Marks for no data, and flags beside numbers, as programs and statistical offices write them."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from quantsheet.functions.core import note, warn
from quantsheet.functions.core.cells import Cell, is_missing_mark
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.evidence import heading_words, is_textual, number_in, word_set

# Eurostat's flags: b is a break in the series, e an estimate, p provisional, and so on.
_FLAGGED = re.compile(r"\s*(?P<number>[-−]?[\d.,]+) \(?[bcdefnprsuz]{1,3}\)?\s*")
_CODE = re.compile(r"[A-Z][A-Z\d_&-]+")
_PLACE_WORDS = word_set(
    "region regions country continent market area geo geography territory iso kraj europe asia africa oceania"
)
_FRENCH_CODE = -99.99
NO_DATA_CODES = (_FRENCH_CODE, -999.0, -9999.0)  # the highest first


def without_flag(text: str) -> str:
    """The number in "8.6 p"; other text as it is."""
    flagged = _FLAGGED.fullmatch(text)
    return flagged["number"] if flagged and numbers.readings(flagged["number"]) else text


def clear_flags(block: Block) -> None:
    """Keep the numbers alone in columns that hold nothing else below their headings. Labels such as "2 b" stay."""
    for column in block.columns[len(block.columns) > 1 :]:
        if str not in column.types:
            continue
        plain: dict[Cell, Cell] = {text: number for text in column.texts() if (number := without_flag(text)) != text}
        if not plain or (float not in column.types and all(str(number).isdigit() for number in plain.values())):
            continue
        cells = [plain.get(cell, cell) for cell in column.cells]
        if not is_textual(cells):
            column.cells = cells
            note("flags beside numbers left out")


def clear_marks(column: Column) -> None:
    """Make blanks of the marks in a column of data. Among codes or places, NA is Namibia or North America."""
    texts = column.texts()
    marks = {text for text in texts if is_missing_mark(text)}
    if "NA" in marks and _is_a_name(column, [text for text in texts - marks if number_in(text) is None]):
        marks.remove("NA")
    if marks:
        note(f"{min(marks).strip()} read as no data")
        column.cells = [None if cell in marks else cell for cell in column.cells]
        column.refresh()


def warn_of_codes(values: np.ndarray, heading: Cell) -> None:
    """Warn of a code for no data, such as -99.99, that lies far below a column's numbers."""
    lowest = np.fmin.reduce(values, initial=0.0)
    if lowest in NO_DATA_CODES and not ((values < lowest / 2) & (values != lowest)).any():
        where = "" if heading is None else f" in {label_text(heading)}"
        warn(f"{lowest:g}{where} seems to be a code for no data; clear those cells", grave=lowest == _FRENCH_CODE)


def _is_a_name(column: Column, names: Sequence[Any]) -> bool:
    if not names or not is_textual(column.cells):
        return False
    if any(_PLACE_WORDS.intersection(heading_words(text)) for text in (column.heading, *names)):
        return True
    if all(_CODE.fullmatch(name.strip()) for name in names) or len(names) + 1 == len(column.filled):
        note("NA read as a name")
        return True
    return False
