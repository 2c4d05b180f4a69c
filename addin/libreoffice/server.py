"""The child process that answers Calc: pickled calls on standard input, their results on standard output."""

import contextlib
import os
import pickle
import struct
import sys
from typing import Any

from quantsheet.addin import __version__
from quantsheet.addin.cells import Cell, ErrorValue, Grid, call
from quantsheet.addin.libreoffice import ERROR_MARK

# Calc holds an error as a NaN with one of these numbers in its low bits.
_NUMBERS = {"#NULL!": 521, "#DIV/0!": 532, "#VALUE!": 519, "#REF!": 524, "#NAME?": 525, "#NUM!": 503, "#N/A": 32767}
_QUIET_NAN = 0x7FF8 << 48
_STAND_FOR = {"": None, ERROR_MARK: ErrorValue("#VALUE!")}
_COUNTS_FROM_1904 = {(1899, 12, 30): False, (1904, 1, 1): True}
_PROTOCOL = 4  # LibreOffice's Python may be older than ours


def answer(version: str, name: str, day_zero: tuple[int, int, int], arguments: tuple[Any, ...]) -> Any:
    if version != __version__:
        rows = _refusal(
            f"The extension is version {version} and the package {__version__}; run quantsheet install libreoffice."
        )
    elif day_zero not in _COUNTS_FROM_1904:
        rows = _refusal("This document counts its dates from an unusual day; choose 1899-12-30 under Tools, Options.")
    else:
        rows = call(name, [_incoming(argument) for argument in arguments], _COUNTS_FROM_1904[day_zero])
    return tuple(tuple(map(_outgoing, row)) for row in rows)


def serve() -> None:
    # Whatever a library prints must stay out of the pipe.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    with contextlib.suppress(EOFError):
        while True:
            pickle.dump(answer(*pickle.load(sys.stdin.buffer)), answers, _PROTOCOL)
            answers.flush()


def _refusal(reason: str) -> Grid:
    return [[ErrorValue("#VALUE!"), reason]]


def _incoming(value: Any) -> Any:
    if isinstance(value, tuple):
        return [[_STAND_FOR.get(cell, cell) for cell in row] for row in value]
    return _STAND_FOR.get(value, value)


def _outgoing(cell: Cell) -> float | str:
    """Calc has no logical values: TRUE is 1."""
    if isinstance(cell, ErrorValue):
        return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | _NUMBERS.get(cell.code, _NUMBERS["#VALUE!"])))[0]
    return cell if isinstance(cell, str) else "" if cell is None else float(cell)


if __name__ == "__main__":
    serve()
