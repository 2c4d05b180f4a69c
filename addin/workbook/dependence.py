"""Which formulas and names need the add-in, a spill or another file, and where such names point by now."""

import contextlib
from dataclasses import dataclass, field, replace

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.model import Book, Formula, Sheet
from quantsheet.addin.workbook.references import Cells, LinkError, resolve
from quantsheet.addin.workbook.results import Remark
from quantsheet.addin.workbook.syntax import Call, Token, UnsupportedError, parse, walk
from quantsheet.functions.core.registry import find_function


@dataclass
class Needs:
    ours: bool = False
    spill: bool = False
    link: bool = False
    sheets: list[Sheet] = field(default_factory=list)  # that it refers to, in that order

    def __bool__(self) -> bool:
        return self.ours or self.spill or self.link


def needs_of(book: Book, formula: str, sheet: Sheet, position: Position = (1, 1)) -> Needs:
    """What a formula needs, itself or through the names that it uses."""
    needs, texts = Needs(), [formula]
    for text in texts:
        try:
            nodes = list(walk(parse(text)))
        except UnsupportedError:
            continue
        needs.ours |= any(isinstance(node, Call) and find_function(node.name) is not None for node in nodes)
        needs.spill |= any(isinstance(node, Call) and node.name == "ANCHORARRAY" for node in nodes)
        for reference in (node.text for node in nodes if isinstance(node, Token) and node.kind == "reference"):
            with contextlib.suppress(UnsupportedError):
                try:
                    target = resolve(book, reference, sheet, position)
                except LinkError:
                    needs.link, target = True, None
                if isinstance(target, Cells):
                    needs.sheets.append(target.sheet)
                elif target is not None and target not in texts:
                    texts.append(target)
    return needs


def failed_formulas(book: Book) -> list[Remark]:
    """The formulas of ours whose stored value is an error or missing."""
    failed = []
    for sheet in book.sheets:
        for (row, column), formula in sorted(sheet.formulas.items()):
            value = sheet.values.get((row, column), ErrorValue("It has not been calculated."))
            if isinstance(value, ErrorValue) and needs_of(book, formula.text, sheet, (row, column)).ours:
                has_reason = formula.area is not None and formula.area.height == 1 and formula.area.width in (2, 3)
                reason = sheet.values.get((row, formula.area.right), "") if formula.area and has_reason else ""
                failed.append(Remark(sheet.cell_name((row, column)), f"{value} {reason}".strip()))
    return failed


def present_ranges(book: Book, references: list[tuple[str, Sheet]]) -> list[Cells | None]:
    """The cells that each formula points at, going by stored values; None for one that is no reference."""
    needed = [needs_of(book, text, scope).sheets for text, scope in references]
    read = {sheet for sheets in needed for sheet in sheets}
    stored = {
        sheet: replace(sheet, formulas=_held(sheet)) if sheet in read else Sheet(sheet.name) for sheet in book.sheets
    }
    names = {(scope and stored[scope], name): text for (scope, name), text in book.names.items()}
    probe = Sheet("Ranges of names ")
    for row, (text, _) in enumerate(references, 1):
        parts = (f"MIN(ROW(INDEX({text},1,1)))", f"MIN(COLUMN(INDEX({text},1,1)))", f"ROWS({text})", f"COLUMNS({text})")
        # Array formulas, since Excel evaluates a name as one.
        probe.formulas |= {(row, at): Formula(part, Area.at((row, at))) for at, part in enumerate(parts, 1)}
    results = calculate(Book([*stored.values(), probe], names, book.tables, book.date1904)).rows
    found: list[Cells | None] = []
    for row, sheets in enumerate(needed, 1):
        numbers = [results[probe, (row, column)][0][0] for column in range(1, 5)]
        if not sheets or not all(isinstance(number, int | float) for number in numbers):
            found.append(None)
        else:
            top, left, height, width = (int(number) for number in numbers)  # type: ignore[arg-type]
            found.append(Cells(sheets[0], Area.at((top, left), height, width)))
    return found


def _held(sheet: Sheet) -> dict[Position, Formula]:
    """Formulas that keep their stored value and their extent, as what-if tables do."""
    return {position: replace(formula, what_if=True) for position, formula in sheet.formulas.items()}
