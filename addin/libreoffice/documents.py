"""Turns a template without spills into an .ods file that is live in Calc."""

import tempfile
from pathlib import Path

from quantsheet.addin.libreoffice import ERROR_MARK
from quantsheet.addin.libreoffice.extension import STORED_PREFIX
from quantsheet.addin.libreoffice.installation import install
from quantsheet.addin.libreoffice.office import Office
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import FORMULA, read_book
from quantsheet.addin.workbook.references import Cells, resolve
from quantsheet.addin.workbook.spreadsheet_text import escape, unescape
from quantsheet.addin.workbook.syntax import Call, Expression, Token, parse, written
from quantsheet.functions.core.registry import function_names
from quantsheet.templates.kit import portable


def calc_document(workbook: bytes) -> bytes:
    """Calc binds a call only while it has the extension, so a throw-away profile gets one."""
    with tempfile.TemporaryDirectory() as folder:
        office = Office(Path(folder))
        install(office)
        return office.convert(with_calc_formulas(workbook), "ods")


def with_calc_formulas(workbook: bytes) -> bytes:
    package = Package(workbook)
    book, ours = read_book(package), frozenset(function_names())
    for sheet in book.sheets:
        for element in package.edit(sheet.part).iter(FORMULA):
            element.text = escape(written(_for_calc(parse(unescape(element.text)), book, sheet, ours)))
    return package.to_bytes()


def _for_calc(expression: Expression, book: Book, sheet: Sheet, ours: frozenset[str]) -> Expression:
    def renamed(call: Call) -> Call:
        arguments = [_for_calc(argument, book, sheet, ours) for argument in call.arguments]
        if call.name.startswith("TABLE_"):
            arguments[0] = (Call("IFERROR", (arguments[0], (Token("other", f'"{ERROR_MARK}"'),))),)
        if call.name in ours:
            return Call(STORED_PREFIX + call.name, tuple(_keeping_blank(each, book, sheet) for each in arguments))
        return Call(f"_xlfn.{call.name}" if call.name in portable.NEWER else call.name, tuple(arguments))

    return tuple(renamed(node) if isinstance(node, Call) else node for node in expression)


def _keeping_blank(argument: Expression, book: Book, sheet: Sheet) -> Expression:
    """An argument that may be a lone blank cell, which Calc would pass as 0 and so not as the default."""
    match argument:
        case (Call("IF" | "CHOOSE" as name, (choice, *branches)),):
            return (Call(name, (choice, *(_keeping_blank(branch, book, sheet) for branch in branches))),)
        case (Token("reference", text),):
            target = resolve(book, text, sheet, (1, 1))
            target = resolve(book, target, sheet, (1, 1)) if isinstance(target, str) and "(" not in target else target
            if isinstance(target, Cells) and target.area.size == 1:
                return _or_empty_text(argument)
        case (Call("INDEX", (_, *places)),) if len(places) == 2 and not {"", "0"} & set(map(written, places)):
            return _or_empty_text(argument)
    return argument


def _or_empty_text(cell: Expression) -> Expression:
    return (Call("IF", ((Call("ISBLANK", (cell,)),), (Token("other", '""'),), cell)),)
