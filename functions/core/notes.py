"""Says what was inferred or dropped: in the top-left cell of a result, or as a warning in a notebook."""

import re
import warnings
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Any

from quantsheet.functions.core.context import Setting
from quantsheet.functions.core.errors import InputError

WARNING = "warning"
NOTE_SEPARATOR = " · "
NOTE_CELLS = 4  # beside a table, over which its notes run on
# A note reaches a cell as text, so its code is known there by words that each note of that code must hold.
# Workbooks of format 1 search for some of these words themselves; those must stay.
CODES = {
    "at_bound": "bound",
    "constant": "constant",
    "frequency": "a year",
    "fuzzy_weights": "fuzzy weights",
    "gap": "gap",
    "incomplete": "incomplete",
    "left_out": "left out",
    "naive": "naive",
    "positive": "positive",
    "units": "fractions",
    "unknown_order": "not read as periods",
    "unmatched": " lacks ",
    "unscaled": "unscaled",
    WARNING: "warning: ",
}


class Note(UserWarning):
    """A remark on a result that was computed outside a spreadsheet. `code` is one of CODES, or empty."""

    def __init__(self, text: str, code: str = "") -> None:
        super().__init__(text)
        self.code = code


class Remark(str):
    """The text of a note, with its code."""

    code = ""


class Objection(Remark):
    """A warning so grave that a result with no room to show it is refused instead."""


_NOTES_CELL = re.compile(r"#((?:[a-z_]+#)*): ?(.*)", re.DOTALL)
_collected: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def note(remark: str, code: str = "") -> None:
    """Attach a few words to the result being computed. Give a `code` to any that a template may test for.

    Call it from a function or a view, never from a cached property: only the first view to ask would show it.
    """
    assert not code or has_code(remark, code), f"a note of the code {code} must say {CODES[code]!r}"
    if code:
        remark = remark if isinstance(remark, Remark) else Remark(remark)
        remark.code = code
    pass_on([remark], stacklevel=4)


def pass_on(notes: list[str], stacklevel: int) -> None:
    """Hand notes to whoever collects them, or else issue them as warnings."""
    remarks = _collected.get()
    for remark in notes:
        if remarks is None:
            code = getattr(remark, "code", "") or WARNING * has_code(remark, WARNING)
            warnings.warn(Note(str(remark), code), stacklevel=stacklevel)
        elif remark not in remarks:
            remarks.append(remark)


def warn(remark: str, code: str = "", grave: bool = False) -> None:
    """Note that the result may be wrong; `grave` if it cannot be right."""
    text = CODES[WARNING] + remark
    note(Objection(text) if grave else text, code)


def has_code(remark: str, code: str) -> bool:
    return CODES[code] in remark


def objection_in(remarks: list[str]) -> InputError | None:
    """The first objection among the notes, as the error that a result of one cell gives in its place."""
    grave = next((remark for remark in remarks if isinstance(remark, Objection)), None)
    return None if grave is None else InputError(f"{grave.removeprefix(CODES[WARNING])}.")


def codes_of(remarks: Iterable[str]) -> list[str]:
    found = ((getattr(remark, "code", ""), WARNING * remark.startswith(WARNING)) for remark in remarks)
    return [code for codes in found for code in codes if code]


def read_notes_cell(cell: object) -> tuple[list[str], list[str]] | None:
    """The codes and notes in the cell that "layout=notes" puts beside a table; None for any other cell."""
    match = _NOTES_CELL.fullmatch(cell) if isinstance(cell, str) else None
    return None if match is None else (match[1].split("#")[:-1], list(filter(None, match[2].split(NOTE_SEPARATOR))))


def read_notes_column(rows: list[list[Any]]) -> tuple[list[str], list[str]] | None:
    """The same from all the cells over which they run on."""
    return read_notes_cell("".join(row[0] for row in rows[:NOTE_CELLS] if row and isinstance(row[0], str)).rstrip())


def collect_notes() -> Setting[list[str]]:
    """Gather the notes made inside the block. Ignoring the list silences an inner calculation."""
    return Setting(_collected, [])


def counted(count: float, noun: str) -> str:
    """'1 row', '3 rows'."""
    return f"{count:,.10g} {noun}{'' if count == 1 else 's'}"
