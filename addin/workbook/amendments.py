"""Excel's rules for comparing, converting and looking up values, where the engine quietly gives another answer."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np

from quantsheet.addin.workbook.supplied import NA, NUM, NUMBERS, NUMERICAL, first_error, flat
from quantsheet.functions.core.cells import Cell, Grid, as_grid
from quantsheet.functions.core.errors import ErrorValue

COMPARABLE, AS_TEXT, ONLY_NUMBERS, APPROXIMATE_MATCH = "QS_COMPARABLE", "QS_TEXT", "QS_NUMBERS", "QS_MATCH"
CRITERION, NUMBERS_ALONE, NEAREST_KEY = "QS_CRITERION", "QS_NUMBERS_ALONE", "QS_NEAREST"
FLAG, ON_CALENDAR, MATCH_BLANKS = "QS_FLAG", "QS_DATE", "QS_BLANKS"

_LAST_DAY = 2_958_465  # 31 December 9999
_IN_PER_CENT = re.compile(r"([<>]?=?|<>)\s*([-+]?(?:\d+\.?\d*|\.\d+))\s*%\s*")


def _per_cell(change: Callable[[Cell], Cell]) -> Callable[[Any], Cell | Grid]:
    return lambda value: [list(map(change, row)) for row in value] if isinstance(value, list) else change(value)


def _comparable(cell: Cell) -> Cell:
    """Excel compares numbers to 15 digits, and letters of any alphabet without their case."""
    return float(f"{cell:.15g}") if isinstance(cell, float) else cell.lower() if isinstance(cell, str) else cell


def _as_text(cell: Cell) -> Cell:
    if not isinstance(cell, float):
        return str(cell).upper() if isinstance(cell, bool) else cell
    if 1e-9 <= abs(cell) < 1e20:
        return np.format_float_positional(cell, 15, fractional=False, trim="-")
    return f"{cell + 0.0:.15G}"


def _number_or_zero(cell: Cell) -> Cell:
    return cell if type(cell) in (*NUMBERS, ErrorValue) else 0.0


def _recased(change: Callable[[str], str]) -> Callable[[Any], Cell]:
    def function(argument: Any) -> Cell:
        cell = _as_text(as_grid(argument)[0][0])
        return cell if isinstance(cell, ErrorValue) else change("" if cell is None else str(cell))

    return function


def _criterion(cell: Cell) -> Cell:
    """A condition of COUNTIF and its kin, with a number in per cent written as a plain one."""
    if cell in ("<", "<=", ">", ">="):  # as in ">"&A1 with A1 blank, which no cell meets
        return ">1.7E+308"
    match = _IN_PER_CENT.fullmatch(cell) if isinstance(cell, str) else None
    return f"{match[1]}{float(match[2] + 'e-2')!r}" if match else cell


def _match_blanks(*criteria: Any) -> bool:
    cells = [flat(criterion)[0] for criterion in criteria]
    return all(isinstance(cell, str) and (cell in ("", "=") or (cell[:2] == "<>" and cell != "<>")) for cell in cells)


def _flag(cell: Cell) -> Cell:
    return {"TRUE": True, "FALSE": False}.get(cell.upper(), cell) if isinstance(cell, str) else cell


def _on_calendar(cell: Cell) -> Cell:
    return NUM if isinstance(cell, NUMBERS) and not 0 <= cell <= _LAST_DAY else cell


def _numbers_alone(argument: Any) -> Grid | ErrorValue:
    """IRR and MIRR pass over blanks, text and logical values, so the periods close up."""
    cells = flat(argument)
    return first_error(cells) or [[cell] for cell in cells if type(cell) in NUMBERS] or [[0.0]]


def _nearest_key(wanted: Any, among: Any, direction: float) -> Cell | Grid:
    """The key itself if it is there, else the next smaller (-1) or larger (1); a key that finds nothing if none is."""

    def rank(cell: Any) -> tuple[int, Any]:
        return (2, cell) if isinstance(cell, bool) else (1, cell.lower()) if isinstance(cell, str) else (0, cell)

    keys = [(rank(cell), cell) for cell in flat(among) if cell is not None and not isinstance(cell, ErrorValue)]

    def nearest(cell: Cell) -> Cell:
        if cell is None or isinstance(cell, ErrorValue):
            return cell
        if direction < 0:
            return max((key for key in keys if key[0] <= rank(cell)), default=(None, cell))[1]
        return min((key for key in keys if key[0] >= rank(cell)), default=(None, cell))[1]

    return _per_cell(nearest)(wanted)


def _approximate_match(wanted: Any, among: Any) -> int | ErrorValue:
    """A binary search that passes over blanks, errors and cells of another type."""
    key: Any = flat(wanted)[0]
    if isinstance(key, ErrorValue):
        return key
    kinds = NUMBERS if key is None or type(key) in NUMBERS else (type(key),)
    cells: list[Any] = flat(among)
    found, low, high = 0, 0, len(cells) - 1
    while low <= high:
        middle = (low + high) // 2
        place = next((at for at in range(middle, high + 1) if type(cells[at]) in kinds), None)
        if place is None or (cells[place].lower() > key.lower() if str in kinds else cells[place] > (key or 0)):
            high = middle - 1
        else:
            found = low = place + 1
    return found or NA


def _lookup(wanted: Any, among: Any, results: Any = None) -> Cell:
    table = as_grid(among)
    lines = table if len(table[0]) > len(table) else [list(column) for column in zip(*table, strict=True)]
    place = _approximate_match(wanted, lines[0])
    answers = lines[-1] if results is None else flat(results)
    return place if isinstance(place, ErrorValue) else answers[place - 1] if place <= len(answers) else NA


SUPPLIED: dict[str, Callable[..., Any]] = {
    COMPARABLE: _per_cell(_comparable),
    AS_TEXT: _per_cell(_as_text),
    ONLY_NUMBERS: _per_cell(_number_or_zero),
    APPROXIMATE_MATCH: _approximate_match,
    CRITERION: _per_cell(_criterion),
    MATCH_BLANKS: _match_blanks,
    FLAG: _per_cell(_flag),
    ON_CALENDAR: _per_cell(_on_calendar),
    NUMBERS_ALONE: _numbers_alone,
    NEAREST_KEY: _nearest_key,
    "LOOKUP": _lookup,
    "UPPER": _recased(str.upper),
    "LOWER": _recased(str.lower),
    **NUMERICAL,
}
