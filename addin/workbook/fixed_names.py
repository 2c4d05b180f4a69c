"""Replaces the names that follow a spill, or feed a chart, by the ranges that they cover now."""

import re

from quantsheet.addin.workbook.addresses import Area, split_sheet
from quantsheet.addin.workbook.chart_values import CHART, chart_parts
from quantsheet.addin.workbook.dependence import needs_of, present_ranges
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import MAIN, Package, remove
from quantsheet.addin.workbook.reader import workbook_part
from quantsheet.templates.kit import names

_SPILL = re.compile(r"_xlfn\.ANCHORARRAY\(([^()]+)\)")


def fix_names(package: Package, book: Book) -> None:
    root = package.edit(workbook_part(package))
    charts = chart_parts(package)
    charted = {_name_in(each.text or "") for part in charts for each in package.xml(part).iter(f"{CHART}f")}
    moving = []
    for element in root.iterfind(f"{MAIN}definedNames/{MAIN}definedName"):
        name, scope = element.get("name"), book.sheets[int(element.get("localSheetId", 0))]
        needs = needs_of(book, element.text or "", scope)
        if needs or name.upper() in charted or (name.startswith(names.INPUT) and book.definition(names.STUDY_NAME)):
            moving.append((element, scope, needs))
    ranges = present_ranges(book, [(element.text or "", scope) for element, scope, _ in moving])
    for (element, scope, needs), cells in zip(moving, ranges, strict=True):
        if cells is not None and not needs.link and not needs.ours:
            element.text = cells.area.on(cells.sheet.name)
            book.names[scope if element.get("localSheetId") else None, element.get("name").upper()] = element.text
        elif needs:
            remove(element)
    for part in charts:
        _fix_series(package, part, book)
    for sheet in (sheet for sheet in book.sheets if sheet.part):
        _fix_rules(package, sheet, book)
    for empty in [each for each in root.iterfind(f"{MAIN}definedNames") if not len(each)]:
        remove(empty)


def _name_in(reference: str) -> str:
    return split_sheet(reference)[1].upper()


def _fix_series(package: Package, part: str, book: Book) -> None:
    """LibreOffice draws no series that is given by a name."""
    for element in package.xml(part).iter(f"{CHART}f"):
        sheet, name = split_sheet(element.text or "")
        definition = book.definition(name, book.sheet(sheet or ""))
        if definition and Area.parse(split_sheet(definition)[1]):
            element.text = definition
            package.edit(part)


def _fix_rules(package: Package, sheet: Sheet, book: Book) -> None:
    """Conditional formats and drop-downs may refer to a spill directly."""

    def spilled(match: re.Match[str]) -> str:
        name, cell = split_sheet(match[1])
        source, anchor = book.sheet(name or sheet.name), Area.parse(cell)
        formula = source.formulas.get(anchor[:2]) if source and anchor else None
        return formula.area.on(source.name) if source and formula and formula.area else match[1]

    for element in package.xml(sheet.part).iter(f"{MAIN}formula", f"{MAIN}formula1", f"{MAIN}formula2"):
        if _SPILL.search(element.text or ""):
            element.text = _SPILL.sub(spilled, element.text)
            package.edit(sheet.part)
