"""Ranges in which text is data, so that only the method can tell a header from a first row.

They arrive as raw cells, and are held here with each cell's row and column in the selection, for messages.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import MAGNITUDE
from quantsheet.functions.reading import evidence, numbers


class CellError(Exception):
    """A cell is not what is needed; the message says what is. `Selection.read` adds where the cell stands."""


@dataclass(frozen=True)
class Selection:
    """`cells` holds text without outer spaces, whole numbers as integers and None for blanks."""

    name: str
    cells: np.ndarray
    rows: np.ndarray
    columns: np.ndarray
    across: bool = False

    @classmethod
    def of(cls, given: Any, name: str) -> "Selection":
        """The cells as they stand. One text is a list, split at semicolons if it has any, else at commas."""
        if not isinstance(given, list):
            given = [[entry] for entry in (_entries(given, name) if isinstance(given, str) else [given])]
        columns = [list(map(_tidied, column)) for column in zip_longest(*given)]
        cells = np.array(columns, dtype=object).reshape(len(columns), len(given)).T
        selection = cls(name, cells, np.arange(1, len(given) + 1), np.arange(1, len(columns) + 1))
        for place, cell in enumerate(cells.ravel().tolist()):
            if isinstance(cell, ErrorValue) or (isinstance(cell, float) and abs(cell) > MAGNITUDE):
                raise selection.fault(*divmod(place, len(columns)), "an ordinary value")
        return selection

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def filled(self) -> np.ndarray:
        return np.not_equal(self.cells, np.array(None))

    def part(self, rows: Any = slice(None), columns: Any = slice(None)) -> "Selection":
        """Some rows and columns, by slice, mask or list; they must hold something."""
        cells = self.cells[rows][:, columns]
        if not cells.size:
            raise InputError(f"{self.name} holds no data; select the values together with their headings.")
        return Selection(self.name, cells, self.rows[rows], self.columns[columns], self.across)

    def trimmed(self) -> "Selection":
        """Without blank rows, blank columns at the edges, and a title above the table."""
        filled = self.filled
        rows = np.array(filled.any(axis=1))
        if rows.sum() > 2:
            first, second = np.flatnonzero(rows)[:2]
            [lone, *others] = self.cells[first, filled[first]]
            if not others and is_text(lone) and filled[second].sum() > 2:
                note("title left out")
                rows[first] = False
        used = np.array(filled[rows].any(axis=0))
        return self.part(rows, np.logical_or.accumulate(used) & np.logical_or.accumulate(used[::-1])[::-1])

    def turned(self) -> "Selection":
        return Selection(self.name, self.cells.T, self.columns, self.rows, not self.across)

    def read(self, row: int, column: int, reader: Callable[[Any], Any]) -> Any:
        try:
            return reader(self.cells[row, column])
        except CellError as error:
            raise self.fault(row, column, *error.args) from None

    def labels(self, column: int) -> list[Any]:
        """A column that names its rows, and so has no blank."""
        blank = ~self.filled[:, column]
        if blank.any():
            raise self.fault(int(blank.argmax()), column, "a name")
        return self.cells[:, column].tolist()

    def fault(self, row: int, column: int, needed: str, advice: str = "") -> InputError:
        cell = self.cells[row, column]
        found = "a blank" if cell is None else f'"{cell[:60]}"' if isinstance(cell, str) else label_text(cell)
        down, along = (self.rows[row], self.columns[column])[:: -1 if self.across else 1]
        ending = f" ({advice})" if advice else ""
        return InputError(f"{self.name}, row {down}, column {along}: found {found}; {needed} is needed{ending}.")


def number_in(cell: Any) -> float | None:
    """The number that a cell holds or spells, with a decimal point or comma; "1,234" could be either and is none."""
    reading = numbers.readings(cell.strip()) if isinstance(cell, str) else {}
    if numbers.is_ambiguous(reading) and "," in cell:
        return None
    number = evidence.number_in(cell)
    return number if number is None or abs(number) <= MAGNITUDE else None


def as_number(cell: Any) -> float:
    number = number_in(cell)
    if number is None:
        raise CellError("a number")
    return number


def is_text(cell: Any) -> bool:
    return isinstance(cell, str) and number_in(cell) is None


def heads_labels(corner: Any) -> bool:
    """Whether a table's top-left cell says that the first column names the rows, even if by numbers."""
    return corner is None or evidence.heads_identifiers(corner) or evidence.heads_names(corner)


def is_counting(cells: np.ndarray) -> bool:
    """Whether the cells run 1, 2, and so on."""
    return len(cells) > 1 and cells.tolist() == list(range(1, len(cells) + 1))


def fits(reader: Callable[[Any], Any], cell: Any) -> bool:
    try:
        reader(cell)
    except CellError:
        return False
    return True


def mostly_not(reader: Callable[[Any], Any], cells: np.ndarray) -> bool:
    """Whether more than half of the cells are something else than what the reader takes."""
    return 2 * sum(not fits(reader, cell) for cell in cells) > len(cells)


def _entries(text: str, name: str) -> list[str]:
    if ";" in text or re.fullmatch(r"\s*-?0,\d+%?\s*", text):
        return text.split(";")
    if re.fullmatch(r"\s*-?\d+,\d+%?\s*", text) or re.search(r",0\d", text):
        raise InputError(f'{name}: "{text[:60]}" may hold decimal commas; separate the entries with semicolons.')
    return text.split(",")


def _tidied(cell: Any) -> Any:
    if isinstance(cell, str):
        return cell.strip() or None
    if isinstance(cell, np.generic):
        cell = cell.item()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53:
        return int(cell)
    return None if pd.isna(cell) else cell
