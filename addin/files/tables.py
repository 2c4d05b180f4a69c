"""Reads a table from a text file, a sheet or a range: FILE, FILE:Sheet or FILE:Sheet!A1:D9."""

import re
from dataclasses import dataclass
from pathlib import Path

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.decoding import decode
from quantsheet.addin.files.delimited import split_fields
from quantsheet.addin.files.fields import Notation, to_cells
from quantsheet.addin.files.other_workbooks import is_other_workbook, may_hide_errors, read_other_workbook
from quantsheet.addin.workbook.addresses import LAST_COLUMN, LAST_ROW, Area, split_sheet
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import Package, is_compound_file, is_office_file, read_file
from quantsheet.addin.workbook.reader import read_book
from quantsheet.functions.core import InputError, limits
from quantsheet.functions.core.cells import Grid, is_empty
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.reading.block import Block, turned
from quantsheet.functions.reading.headers import drop_titles

TABLE_ENDINGS = (".csv", ".txt", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

_WITH_PLACE = re.compile(r"(.+\.(?:xls[xmb]?|ods)):(.+)", re.IGNORECASE | re.DOTALL)
_WHOLE_SHEET = Area(1, 1, LAST_ROW, LAST_COLUMN)


@dataclass(frozen=True)
class LoadedTable:
    """A rectangle of cells, its dates counted from 1900, and what the user should know about the reading."""

    rows: Grid
    notices: list[str]


def load_table(source: str, notation: Notation | None = None) -> LoadedTable:
    notation = notation or Notation()
    located = None if Path(source).is_file() else _WITH_PLACE.fullmatch(source)
    name, place = located.groups() if located else (source, None)
    content = read_file(Path(name))
    notices: list[str] = []
    if is_office_file(content):
        rows = _from_office_file(content, name, place, notices)
    else:
        fields, separator = split_fields(decode(content, name, notation.encoding, notices), name)
        _check_size(name, len(fields), max(map(len, fields), default=0))
        rows = to_cells(fields, name, separator, notation)
    if not rows or is_empty(rows):
        raise CommandError(f"{source} holds no data.")
    return LoadedTable(_without_captions(rows, name, notices), notices)


def sheet_names(path: Path) -> list[str]:
    """The visible sheets, but for those known to be empty; none for a text file."""
    content = read_file(path)
    if not is_office_file(content):
        return []
    package = None if is_compound_file(content) else Package(content, path.name)
    if package is None or is_other_workbook(package):
        return [sheet.name for sheet in read_other_workbook(content, package, path.name, []).sheets if not sheet.hidden]
    return [sheet.name for sheet in read_book(package).sheets if sheet.values and not sheet.hidden]


def _without_captions(rows: Grid, name: str, notices: list[str]) -> Grid:
    block = Block.of(name, rows)
    with collect_notes() as notes:
        try:
            drop_titles(block, numeric=True)
        except InputError as error:
            raise CommandError(str(error)) from error
    notices += [f"{name}: {remark}." for remark in notes]
    cropped = turned([column.cells for column in block.columns])
    # Blanks at the top of a bare column are data: they keep it in step with the ranges beside it.
    bare = not notes and len(block.columns) == 1 and not isinstance(cropped[0][0], str)
    return [row[: block.columns[0].place][-1:] for row in rows] if bare else cropped


def _from_office_file(content: bytes, name: str, place: str | None, notices: list[str]) -> Grid:
    package = None if is_compound_file(content) else Package(content, name)
    if package is not None and not is_other_workbook(package):
        return _from_workbook(read_book(package, dates=True), name, place, notices)
    wanted = [] if place is None else [place, split_sheet(place)[0] or place.strip("'")]
    rows = _from_workbook(read_other_workbook(content, package, name, wanted), name, place, notices)
    if may_hide_errors(package) and any(None in row for row in rows[1:]):
        notices.append(f"{name}: in this format an error value is read as a blank; an .xlsx copy would show it.")
    return rows


def _from_workbook(book: Book, name: str, place: str | None, notices: list[str]) -> Grid:
    sheet, area = _locate(book, name, place, notices)
    for position in sheet.formulas:
        if area.holds(position) and position not in sheet.values:
            raise CommandError(
                f"{name}: {sheet.cell_name(position)} has no stored value; run quantsheet calc on it first."
            )
    filled = sheet.filled_in(area)
    if not filled:
        return []
    rows, columns = zip(*filled, strict=True)
    used = Area(min(rows) if area.top == 1 else area.top, min(columns), max(rows), max(columns))
    _check_size(name, used.height, used.width)
    return book.rows_from_1900(sheet, used)


def _locate(book: Book, name: str, place: str | None, notices: list[str]) -> tuple[Sheet, Area]:
    if place is None:
        filled = [sheet for sheet in book.sheets if sheet.values and not sheet.hidden] or book.sheets
        if len(filled) > 1:
            notices.append(f"{name}: the sheet {filled[0].name} was read; name another as {name}:SHEET.")
        return filled[0], _WHOLE_SHEET
    sheet_name, cells = split_sheet(place)
    sheet = book.sheet(place) or book.sheet(sheet_name or place.strip("'"))
    if sheet is None:
        raise CommandError(
            f"{name} has no sheet {sheet_name or place}; it has {', '.join(each.name for each in book.sheets)}."
        )
    area = _WHOLE_SHEET if sheet_name is None or book.sheet(place) else Area.parse(cells)
    if area is None:
        raise CommandError(f"{cells} is not a range; write it like {name}:{sheet.name}!A1:D9.")
    return sheet, area


def _check_size(name: str, height: int, width: int) -> None:
    if height * width > limits.ARGUMENT_CELLS or height > LAST_ROW - 20 or width > LAST_COLUMN - 20:
        raise CommandError(
            f"{name} has {height:,} x {width:,} cells; the limit is {limits.ARGUMENT_CELLS:,} that fit on one sheet."
        )
