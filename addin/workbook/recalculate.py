"""Recalculates a workbook and patches the values into its own XML, so that styles and macros are untouched."""

import functools
from collections.abc import Callable

from quantsheet.addin.cells import Cell, Grid
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.chart_values import store_chart_values
from quantsheet.addin.workbook.dynamic_arrays import spill_mark
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import MAIN, Package
from quantsheet.addin.workbook.passes import Progress
from quantsheet.addin.workbook.reader import read_book, workbook_part
from quantsheet.addin.workbook.results import LONG_SPILL, Results, changes
from quantsheet.addin.workbook.sheet_editor import SheetEditor
from quantsheet.addin.workbook.spreadsheet_text import escape
from quantsheet.templates.kit import names

_CURRENT_EXCEL = 191029  # Excel recalculates on opening whatever an older version saved


def recalculate(package: Package, book: Book | None = None, progress: Progress | None = None) -> Results:
    """`book` spares reading the package again, and holds the results afterwards."""
    book = book or read_book(package)
    results = calculate(book, progress)
    main = workbook_part(package)
    mark = functools.cache(lambda: spill_mark(package, main))
    unmarked = not package.linked(main, "sheetMetadata")
    for sheet in book.sheets:
        arrays = {
            at: rows
            for at, formula in sheet.formulas.items()
            if (rows := results.rows.get((sheet, at)))
            and ((unmarked and formula.dynamic) or not _is_stored(sheet, at, rows))
        }
        if arrays:
            _patch(package, sheet, arrays, mark)
    _take_results(book, results)
    if book.definition(names.STUDY_NAME):
        store_chart_values(package, book)
    if not results.skipped and not results.unverified:
        _mark_as_calculated(package, main)
    return results


def _take_results(book: Book, results: Results) -> None:
    for sheet, position in results.rows:
        for stale in sheet.filled_in(sheet.formulas[position].area or Area.at(position)):
            del sheet.values[stale]
    for (sheet, position), rows in results.rows.items():
        sheet.put(position, rows)
        if sheet.formulas[position].area:
            sheet.formulas[position].area = Area.at(position, len(rows), len(rows[0]))


def _mark_as_calculated(package: Package, main: str) -> None:
    for settings in package.xml(main).iterfind(f"{MAIN}calcPr"):
        if settings.attrib.pop("fullCalcOnLoad", None) or int(settings.get("calcId", 0)) < _CURRENT_EXCEL:
            settings.set("calcId", str(_CURRENT_EXCEL))
            package.edit(main)


def _is_stored(sheet: Sheet, position: Position, rows: Grid) -> bool:
    area = Area.at(position, len(rows), len(rows[0]))
    if area != (sheet.formulas[position].area or Area.at(position)):
        return False
    return not any(changes(sheet, position, rows))


def _flat(rows: Grid) -> list[Cell]:
    return [cell for row in rows for cell in row]


def _patch(package: Package, sheet: Sheet, arrays: dict[Position, Grid], mark: Callable[[], str]) -> None:
    root = package.edit(sheet.part)
    editor = SheetEditor(root)
    corners = [(top + len(rows) - 1, left + len(rows[0]) - 1) for (top, left), rows in arrays.items()]
    as_text = root.prefix is None and max(corners)[0] > editor.last_row + LONG_SPILL
    for anchor in arrays:
        if before := sheet.formulas[anchor].area:
            editor.clear(position for position in sheet.filled_in(before) if position not in sheet.formulas)
    for anchor, rows in arrays.items():
        formula, area = sheet.formulas[anchor], Area.at(anchor, len(rows), len(rows[0]))
        if formula.dynamic or (formula.area is None and area.size > 1):
            unshare(editor, sheet, formula.shared)
            editor.formula(anchor).attrib.update({"t": "array", "ref": area.text()})
            if editor.cells[anchor].get("cm") is None:
                editor.cells[anchor].set("cm", mark())
        in_tree = rows[: editor.last_row + 1 - anchor[0]] if as_text else rows
        for position, cell in zip(area.positions(), _flat(in_tree), strict=False):
            editor.write(position, cell)
    editor.finish(corners)
    if as_text:
        package.insert_text(sheet.part, b"</sheetData>", editor.rows_below(arrays))


def unshare(editor: SheetEditor, sheet: Sheet, group: str | None) -> None:
    """Write out each formula of a shared group, since one of them is about to change."""
    for position, formula in sheet.formulas.items() if group is not None else ():
        if formula.shared == group:
            formula.shared = None
            element = editor.formula(position)
            element.attrib.clear()
            element.text = escape(formula.text)
