"""Reads a package into the model. openpyxl would drop the marks of dynamic arrays, and has no limits on size."""

import datetime
import math
import re
from collections.abc import Iterator

from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, Position, column_number
from quantsheet.addin.workbook.model import Book, Formula, Sheet, Table
from quantsheet.addin.workbook.package import MAIN, RELATION_ID, Element, Package
from quantsheet.addin.workbook.spreadsheet_text import unescape
from quantsheet.addin.workbook.syntax import copied
from quantsheet.functions.core.cells import Cell, Serial
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.templates.kit.names import STUDY_NAME

ROW, CELL, VALUE, FORMULA = (f"{MAIN}{tag}" for tag in ("row", "c", "v", "f"))

_EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}  # built-in formats that openpyxl does not list


def workbook_part(package: Package) -> str:
    parts = package.linked("", "officeDocument")
    if not parts or not parts[0].endswith(".xml") or package.xml(parts[0]).tag != f"{MAIN}workbook":
        raise CommandError(f"{package.name} is not an ordinary .xlsx or .xlsm workbook; save it as an Excel Workbook.")
    return parts[0]


def read_book(package: Package, dates: bool = False) -> Book:
    """With `dates`, numbers formatted as dates are Serial."""
    try:
        return _read_book(package, dates)
    except (ValueError, IndexError, KeyError, AttributeError, TypeError) as error:
        raise CommandError(f"{package.name} is damaged and cannot be read ({error}).") from error


def positioned_cells(root: Element) -> Iterator[tuple[Position, Element]]:
    """A sheet's cell elements. Those without an address follow the one before."""
    row_number = 0
    for row in root.iterfind(f"{MAIN}sheetData/{ROW}"):
        row_number = int(row.get("r") or row_number + 1)
        column = 0
        for cell in row.iterchildren(CELL):
            reference = cell.get("r")
            column = column_number(reference.rstrip("0123456789")) if reference else column + 1
            if not (0 < row_number <= LAST_ROW and 0 < column <= LAST_COLUMN):
                raise ValueError(f"a cell lies off its sheet, in row {row_number} and column {column}")
            yield (row_number, column), cell


def _read_book(package: Package, dates: bool) -> Book:
    main = workbook_part(package)
    root = package.xml(main)
    settings = root.find(f"{MAIN}workbookPr")
    book = Book(date1904=settings is not None and settings.get("date1904") in ("1", "true"))
    book.awaits_calculation = any(
        each.get("fullCalcOnLoad") in ("1", "true") or each.get("calcCompleted") in ("0", "false")
        for each in root.iterfind(f"{MAIN}calcPr")
    )
    strings = [_text(item) for part in package.linked(main, "sharedStrings") for item in package.xml(part)]
    date_styles = _date_styles(package, main) if dates else {}
    links = {link.id: link for link in package.relationships(main)}
    for entry in root.iterfind(f"{MAIN}sheets/{MAIN}sheet"):
        link = links[entry.get(RELATION_ID)]
        part = link.target if link.kind == "worksheet" else ""
        sheet = Sheet(entry.get("name"), part, hidden=entry.get("state", "visible") != "visible")
        book.sheets.append(sheet)
        if part:
            _read_cells(sheet, package.xml(part), strings, date_styles, book.date1904)
            book.tables.update(_table(sheet, package.xml(table)) for table in package.linked(part, "table"))
    for name in root.iterfind(f"{MAIN}definedNames/{MAIN}definedName"):
        scope = name.get("localSheetId")
        book.names[None if scope is None else book.sheets[int(scope)], name.get("name").upper()] = name.text or ""
    if book.definition(STUDY_NAME) and not package.linked(main, "sheetMetadata"):
        # A template has no fixed arrays, so these are spills whose marks some other program has dropped.
        for formula in (formula for sheet in book.sheets for formula in sheet.formulas.values()):
            formula.dynamic = formula.area is not None
    return book


def _read_cells(sheet: Sheet, root: Element, strings: list[str], date_styles: dict[str, float], date1904: bool) -> None:
    masters: dict[str, tuple[Position, str]] = {}
    for position, cell in positioned_cells(root):
        for child in cell:
            if child.tag == FORMULA:
                sheet.formulas[position] = _formula(position, cell, child, masters)
            elif (value := _value(cell.get("t"), child, strings, date1904)) is not None:
                dated = type(value) is float and value >= date_styles.get(cell.get("s"), float("inf"))
                sheet.values[position] = Serial(value) if dated else value  # type: ignore[arg-type]
    # Some programs mark every cell of an array with an empty formula.
    sheet.formulas = {position: each for position, each in sheet.formulas.items() if each.text or each.what_if}
    rows = root.iterfind(f"{MAIN}sheetData/{ROW}[@hidden][@r]")
    sheet.hidden_rows = [int(row.get("r")) for row in rows if row.get("hidden") in ("1", "true")]
    merged = (Area.parse(each.get("ref")) for each in root.iterfind(f"{MAIN}mergeCells/{MAIN}mergeCell"))
    sheet.merged = [area for area in merged if area]


def _formula(position: Position, cell: Element, element: Element, masters: dict[str, tuple[Position, str]]) -> Formula:
    text, kind = unescape(element.text or "").removeprefix("="), element.get("t")
    if kind in ("array", "dataTable"):
        area = Area.parse(element.get("ref", "")) or Area.at(position)
        return Formula(text, area, dynamic=cell.get("cm") is not None, what_if=kind == "dataTable")
    if kind != "shared":
        return Formula(text)
    group = element.get("si")
    if text:
        masters[group] = position, text
    origin, text = masters[group]
    return Formula(copied(text, position[0] - origin[0], position[1] - origin[1]), shared=group)


def _value(kind: str | None, element: Element, strings: list[str], date1904: bool) -> Cell:
    if element.tag != VALUE:
        return _text(element) if element.tag == f"{MAIN}is" else None
    text = element.text
    if kind == "str":
        return unescape(text or "")
    if not text:
        return None
    match kind:
        case "s":
            return strings[int(text)]
        case "b":
            return text in ("1", "true")
        case "e":
            return ErrorValue(text)
        case "d":
            day_zero = datetime.datetime(1904, 1, 1) if date1904 else datetime.datetime(1899, 12, 30)
            return (datetime.datetime.fromisoformat(text).replace(tzinfo=None) - day_zero) / datetime.timedelta(days=1)
    number = float(text)
    if math.isfinite(number):
        return number
    return None if element.getparent().find(FORMULA) is not None else ErrorValue("#NUM!")


def _text(item: Element) -> str:
    """Plain or rich text, without its phonetic guides."""
    runs = (run for run in item.iter(f"{MAIN}t") if run.getparent().tag != f"{MAIN}rPh")
    return unescape("".join(run.text or "" for run in runs))


def _table(sheet: Sheet, root: Element) -> tuple[str, Table]:
    columns = [unescape(column.get("name")) for column in root.iter(f"{MAIN}tableColumn")]
    area = Area.parse(root.get("ref"))
    if area is None:
        raise ValueError(f"table {root.get('displayName')} has no range")
    header_rows, total_rows = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
    return root.get("displayName").upper(), Table(sheet, area, columns, header_rows, total_rows)


def _date_styles(package: Package, main: str) -> dict[str, float]:
    """Per style that shows dates, the least number that it shows as one."""
    from openpyxl.styles.numbers import builtin_format_code, is_datetime  # a slow import, which few runs need

    styles = {}
    for root in map(package.xml, package.linked(main, "styles")):
        codes = {each.get("numFmtId"): each.get("formatCode") for each in root.iterfind(f"{MAIN}numFmts/*")}
        for number, style in enumerate(root.iterfind(f"{MAIN}cellXfs/*")):
            format_id = style.get("numFmtId", "0")
            built_in = "y" if int(format_id) in _EAST_ASIAN_DATES else builtin_format_code(int(format_id))
            code = codes.get(format_id, built_in) or ""
            if is_datetime(code.lower()) in ("date", "datetime"):
                condition = re.match(r"\[>=?(\d+)\]", code)
                styles[str(number)] = float(condition[1]) if condition else 1.0
    return styles
