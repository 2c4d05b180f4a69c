"""Makes, changes and reads workbook files."""

import datetime
import io
import os

import openpyxl
import pytest

from quantsheet.addin.libreoffice.office import find_program
from quantsheet.addin.workbook.addresses import Area, split_sheet
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.sheet_editor import SheetEditor
from quantsheet.functions.periods import serials


def require_libreoffice():
    if find_program() is None:
        (pytest.fail if os.environ.get("CI") and os.name != "nt" else pytest.skip)("LibreOffice is not installed")


def typed_workbook(cells, prepare=None):
    """What openpyxl writes for cells such as {"A1": 3, "Other!B1": "=A1"}; a list of rows is a block."""
    book = openpyxl.Workbook()
    book.active.title = "S"
    for reference, content in cells.items():
        name, address = split_sheet(reference)
        sheet = book[name or "S"] if (name or "S") in book else book.create_sheet(name)
        top, left = Area.parse(address)[:2]
        for row, values in enumerate(content if isinstance(content, list) else [[content]], top):
            for column, value in enumerate(values, left):
                sheet.cell(row, column, value)
    if prepare:
        prepare(book)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def with_part_changed(content, part, old, new):
    package = Package(content)
    assert old.encode() in package.parts[part]
    package.parts[part] = package.parts[part].replace(old.encode(), new.encode())
    return package.to_bytes()


def calculated(content):
    """The recalculated file and the results."""
    package = Package(content)
    results = recalculate(package)
    return package.to_bytes(), results


def stored(content, reference):
    """Stored values as openpyxl reads them: one value, or a list of rows."""
    name, address = split_sheet(reference)
    found = openpyxl.load_workbook(io.BytesIO(content), data_only=True)[name or "S"][address]
    return [[cell.value for cell in row] for row in found] if ":" in address else found.value


def named_area(book, name):
    """The sheet and the area of a name that is a plain range."""
    sheet, address = split_sheet(book.definition(name))
    return book.sheet(sheet), Area.parse(address)


def pasted(content, contents):
    """The file after clearing each named range and pasting rows at its top left. Nothing is recalculated."""
    package = Package(content)
    book = read_book(package)
    for name, rows in contents.items():
        sheet, area = named_area(book, name)
        editor = SheetEditor(package.edit(sheet.part))
        editor.clear(sheet.filled_in(area))
        for row, cells in enumerate(rows, area.top):
            for column, cell in enumerate(cells, area.left):
                if cell is not None:
                    cell = serials.to_serial(cell) if isinstance(cell, datetime.datetime) else cell
                    editor.write((row, column), cell, inline=True)
        editor.finish()
    return package.to_bytes()


def assert_same_cells(content, other):
    """The same formulas and names, and values that differ by no more than fits do between processors."""
    first, second = read_book(Package(content)), read_book(Package(other))
    assert list(first.names.values()) == list(second.names.values())
    for sheet, twin in zip(first.sheets, second.sheets, strict=True):
        assert (sheet.name, sheet.formulas, sheet.values.keys()) == (twin.name, twin.formulas, twin.values.keys())
        moved = {position: cell for position, cell in sheet.values.items() if cell != twin.values[position]}
        assert moved == pytest.approx({position: twin.values[position] for position in moved}, rel=1e-4, abs=1e-6)
