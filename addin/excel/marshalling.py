"""Cells as they cross between Excel and Python."""

import datetime
from decimal import Decimal
from typing import Any

from quantsheet.addin.cells import Cell, ErrorValue, Grid
from quantsheet.functions.core.cells import LONGEST_TEXT_IN_ARRAY
from quantsheet.functions.periods import serials

_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
    "#SPILL!": 2045,
    "#CALC!": 2050,
}
_CODES = {number: code for code, number in _NUMBERS.items()}
_ERROR_FACILITY = 0x800A  # COM sends an error cell as a negative integer: this in the high half, its number in the low
_PLAIN = frozenset({float, str, bool, type(None)})


def from_excel(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(value) if _PLAIN.issuperset(map(type, value)) else [from_excel(each) for each in value]
    # A user's macro that passes Range.Value sends dates and currency in types of their own.
    if isinstance(value, datetime.datetime):
        return serials.to_serial(value)
    if isinstance(value, Decimal):
        return float(value)
    if type(value) is int and value < 0 and (value >> 16) & 0xFFFF == _ERROR_FACILITY:
        return ErrorValue(_CODES.get(value & 0xFFFF, "#N/A"))
    return value


def to_excel(rows: Grid) -> list[list[Any]]:
    """Numbers leave as floats and errors as integers, so that no text can be taken for an error."""
    return [[_outgoing(cell) for cell in row] for row in rows]


def for_entry(cell: Cell) -> Any:
    """A value to write into a cell, where Excel reads text as if it were typed unless an apostrophe leads it."""
    if isinstance(cell, ErrorValue):
        return f"={cell.code}"
    if isinstance(cell, str):
        return f"'{cell}" if cell else None
    return float(cell) if isinstance(cell, float) else cell


def _outgoing(cell: Cell) -> Any:
    if isinstance(cell, ErrorValue):
        return _NUMBERS.get(cell.code, _NUMBERS["#N/A"])
    if isinstance(cell, str):
        return cell if len(cell) <= LONGEST_TEXT_IN_ARRAY else cell[: LONGEST_TEXT_IN_ARRAY - 1] + "…"
    return cell if isinstance(cell, bool) else "" if cell is None else float(cell)
