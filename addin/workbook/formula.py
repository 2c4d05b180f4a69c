"""Calculates one formula outside any file."""

import re
from dataclasses import dataclass

from quantsheet.addin.cells import ErrorValue, Grid
from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.model import Book, Formula, Sheet

_CORNER = (1, 1)


@dataclass(frozen=True)
class Answer:
    """`refusal` says why the formula could not be calculated at all; `notes` are what a lone value cannot show."""

    rows: Grid
    failures: list[str]
    notes: list[str]
    refusal: str | None = None


def evaluate_formula(formula: str, inputs: dict[str, Grid] | None = None) -> Answer:
    """What a formula gives, with each input standing for its name."""
    sheet = Sheet("Formula", formulas={_CORNER: Formula(formula.strip().removeprefix("="), Area.at(_CORNER), True)})
    book = Book([sheet])
    for number, (name, rows) in enumerate((inputs or {}).items()):
        if not re.fullmatch(r"[^\W\d][\w.]*", name) or Area.parse(name):
            raise CommandError(f'"{name}" cannot name an input; use a word that does not look like a cell address.')
        data = Sheet(f"Input {number}")
        data.put(_CORNER, rows)
        book.sheets.append(data)
        book.names[None, name.upper()] = Area.at(_CORNER, len(rows), max(map(len, rows))).on(data.name)
    results = calculate(book)
    rows, reasons = results.rows[sheet, _CORNER], [problem.text for problem in results.problems]
    if (sheet, _CORNER) in results.skipped:
        return Answer(rows, [], [], reasons[0])
    if not reasons and isinstance(rows[0][0], ErrorValue):
        reasons = [f"The formula gives {rows[0][0]}."]
    notes = results.notes if len(rows) == 1 else []
    return Answer(rows, reasons, [*notes, *(remark.text for remark in results.unverified)])
