"""What a cell holds."""

import re
from typing import Any, TypeAlias

from quantsheet.functions.core.errors import ErrorValue

Cell: TypeAlias = float | int | str | bool | ErrorValue | None
Grid: TypeAlias = list[list[Cell]]

# Marks for "no data" in the tables of statistical offices. Files read them as blanks.
NO_DATA = frozenset({"-", "–", "—", ".", "..", "...", ":", "b.d.", "b.d", "bd", "b/d"})
# What R, pandas, databases, Yahoo, Bloomberg and Eurostat write for a missing value. No person types these by slip.
_MISSING = re.compile(r"NA|<NA>|NaN|nan|NaT|null|NULL|#N/A(?: N/A)?|#N/D!?|:(?: ?\(?[a-z]{1,3}\)?)?")
_SAVED_ERRORS = {
    "#n/a",
    "#div/0!",
    "#value!",
    "#num!",
    "#ref!",
    "#n/d",
    "#n/d!",
    "#dziel/0!",
    "#arg!",
    "#liczba!",
    "#adr!",
}
_NOT_A_HEADING = NO_DATA | _SAVED_ERRORS | {"n/a", "na", "n.a.", "nan", "null", "?", "brak danych"}
_ROW = (list, tuple)


class HeadedGrid(list[list[Cell]]):
    """A grid whose first row is known to be its header, as that of a DataFrame is."""


LONGEST_TEXT_IN_ARRAY = 255  # a longer one turns a function's whole array into #VALUE! in Excel


class Serial(float):
    """A date as a spreadsheet counts it. It is a float to every host; writers use the type to format it."""


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip()) or cell != cell


def is_missing_mark(text: str) -> bool:
    return bool(_MISSING.fullmatch(text.strip()))


def is_placeholder(cell: Cell) -> bool:
    """Whether text stands where a number is missing, and so is no heading."""
    return isinstance(cell, str) and (cell.strip().casefold() in _NOT_A_HEADING or is_missing_mark(cell))


def as_grid(argument: Any) -> Grid:
    """A value, a row or a list of rows, as a list of rows."""
    if not isinstance(argument, _ROW):
        return [[argument]]
    return argument if argument and isinstance(argument[0], _ROW) else [list(argument)]  # type: ignore[return-value]


def is_empty(argument: Any) -> bool:
    if not isinstance(argument, _ROW):
        return is_blank(argument)
    return all(map(is_blank_row, as_grid(argument)))


def is_blank_row(row: list[Cell]) -> bool:
    return row.count(None) == len(row) or all(map(is_blank, row))


def shown(cell: Cell) -> str:
    """A cell for a message."""
    if isinstance(cell, str):
        return f'the text "{cell[:40]}"'
    if isinstance(cell, bool):
        return str(cell).upper()
    return "a blank" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def in_pieces(text: str, count: int) -> list[str]:
    """The text cut into so many cells that each fits in Excel's arrays; the last one takes the rest."""
    size = LONGEST_TEXT_IN_ARRAY - 5  # room for characters that Excel counts twice
    return [*(text[size * place : size * (place + 1)] for place in range(count - 1)), text[size * (count - 1) :]]
