"""Cells as CSV at full precision. Text that a spreadsheet would run or take for an error gets a leading apostrophe."""

import csv
import io
import re

import numpy as np

from quantsheet.functions.core.cells import Cell, Grid, Serial
from quantsheet.functions.periods import serials

_WOULD_NOT_STAY_TEXT = re.compile(r"\s*[=+\-@]|[\t\r]|#[A-Z/0_]+[!?]?$")


def to_csv(rows: Grid, date1904: bool = False) -> str:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([_field(cell, date1904) for cell in row] for row in rows)
    return stream.getvalue()


def cell_text(cell: Cell, date1904: bool = False) -> str:
    if isinstance(cell, Serial) and 0 <= cell <= serials.LAST_SERIAL:
        with serials.date_system(date1904):
            return serials.iso_text(serials.from_serials(np.array([cell]))[0].round("s").to_pydatetime())
    if isinstance(cell, bool):
        return str(cell).upper()
    return repr(float(cell)).removesuffix(".0") if isinstance(cell, float) else "" if cell is None else str(cell)


def _field(cell: Cell, date1904: bool) -> str:
    if isinstance(cell, str):
        # A bare carriage return would not be quoted, and would start a new row.
        text = cell.replace("\r\n", "\n").replace("\r", "\n")
        return f"'{text}" if _WOULD_NOT_STAY_TEXT.match(cell) else text
    return cell_text(cell, date1904)
