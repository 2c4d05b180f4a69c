"""Turns a template without spills into an .ods file that is live in Calc."""

import tempfile
from pathlib import Path

from quantsheet.addin.libreoffice.formulas import CalcFormulas
from quantsheet.addin.libreoffice.installation import install
from quantsheet.addin.libreoffice.office import Office
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.sheet_editor import SheetEditor
from quantsheet.addin.workbook.spreadsheet_text import escape


def calc_document(workbook: bytes) -> bytes:
    """Calc binds a call only while it has the extension, so a throw-away profile gets one."""
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        install(office)
        return office.convert(with_calc_formulas(workbook), "ods")


def with_calc_formulas(workbook: bytes) -> bytes:
    package = Package(workbook)
    book = read_book(package)
    for sheet in book.sheets:
        editor, for_calc = SheetEditor(package.edit(sheet.part)), CalcFormulas(book, sheet)
        for position, formula in sheet.formulas.items():
            editor.formula(position).text = escape(for_calc.of(formula.text, formula.area))
    return package.to_bytes()
