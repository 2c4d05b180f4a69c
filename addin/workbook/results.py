"""What a calculation found: the values, what changed, and what the user should be told."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.model import Sheet
from quantsheet.functions.core.cells import Cell, Grid, shown
from quantsheet.functions.core.errors import ErrorValue

_ROUNDING = 1e-12  # two programs that add in another order differ by less than this share
LONG_SPILL = 200  # rows; a longer one is counted and written by quicker means
# Excel stores these two as #VALUE!, with their true kind in a part of its own.
_NEWER_ERRORS = ("#SPILL!", "#CALC!")


class Remark(NamedTuple):
    cell: str
    text: str

    def __str__(self) -> str:
        return f"{self.cell}: {self.text}"


class Change(NamedTuple):
    position: Position
    before: Cell
    after: Cell


@dataclass
class Results:
    """Per formula its rows, unless it keeps its stored value. `problems` are failures; the other remarks are not."""

    rows: dict[tuple[Sheet, Position], Grid] = field(default_factory=dict)
    problems: list[Remark] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    unverified: list[Remark] = field(default_factory=list)  # calculated with a function that is not trusted
    overruled: list[Remark] = field(default_factory=list)  # such a function differs, and the stored value stands
    unexplained: list[Remark] = field(default_factory=list)  # changed, though no formula that they read did
    changed: int = 0  # cells
    skipped: set[tuple[Sheet, Position]] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)  # what the functions inferred or dropped


def changes(sheet: Sheet, anchor: Position, rows: Grid) -> Iterator[Change]:
    """The cells in which a formula's result differs from what is stored, those that it no longer fills among them."""
    for row, cells in enumerate(rows, anchor[0]):
        for column, cell in enumerate(cells, anchor[1]):
            if not same_value(before := sheet.values.get((row, column)), cell):
                yield Change((row, column), before, cell)
    if stored := sheet.formulas[anchor].area:
        area = Area.at(anchor, len(rows), len(rows[0]))
        left_over = (position for position in sheet.filled_in(stored) if not area.holds(position))
        yield from (Change(position, sheet.values[position], None) for position in left_over if area != stored)


def count_of_changes(sheet: Sheet, anchor: Position, rows: Grid) -> int:
    stored = sheet.formulas[anchor].area
    if stored is not None and stored.size == 1 and len(rows) > LONG_SPILL:  # a spill that is new
        return sum(len(row) - row.count(None) for row in rows) - same_value(sheet.values.get(anchor), rows[0][0])
    return sum(1 for _ in changes(sheet, anchor, rows))


def same_value(stored: Cell, cell: Cell) -> bool:
    if isinstance(stored, ErrorValue) and isinstance(cell, ErrorValue):
        return stored.code == cell.code or (stored.code == "#VALUE!" and cell.code in _NEWER_ERRORS)
    if isinstance(stored, bool) or isinstance(cell, bool):
        return stored is cell
    if isinstance(stored, int | float) and isinstance(cell, int | float):
        return math.isclose(stored, cell, rel_tol=_ROUNDING)
    return stored == cell


def quoted_value(cell: Cell) -> str:
    """A value for a report, with enough digits to show a small change."""
    if isinstance(cell, str):
        return f'"{cell[:40]}"'
    return f"{cell:.15g}" if isinstance(cell, float) else shown(cell)
