"""Reads the values of .xls, .xlsb and .ods files, through calamine."""

import datetime
import io
import struct
from typing import Any

from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import Package, is_encrypted
from quantsheet.functions.core import limits
from quantsheet.functions.core.cells import Cell
from quantsheet.functions.periods.serials import to_serial

_DAY = datetime.timedelta(days=1)
_XLSB_DIMENSIONS = b"\x94\x01\x10"  # the record BrtWsDim and its length; first and last row and column follow
_MOST_SPANNED = 10 * limits.ARGUMENT_CELLS  # calamine holds a sheet's whole rectangle, and has this limit for .ods


def is_other_workbook(package: Package) -> bool:
    return "xl/workbook.bin" in package.parts or "content.xml" in package.parts


def read_other_workbook(content: bytes, package: Package | None, name: str, wanted: list[str]) -> Book:
    """The sheets that are named; by default the first visible one that is filled, and a row of each later one.

    `package` is the unzipped content, which an .xls file does not have.
    """
    import python_calamine as calamine

    if package is not None:
        _check_spans(package)
    elif is_encrypted(content):
        raise _protected(name)
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        listed = [each for each in workbook.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
        book = Book([Sheet(each.name, hidden=each.visible != calamine.SheetVisibleEnum.Visible) for each in listed])
        for sheet in book.sheets:
            filled = any(each.values for each in book.sheets)
            if sheet.name.casefold() in map(str.casefold, wanted) or not (wanted or sheet.hidden):
                source = workbook.get_sheet_by_name(sheet.name, load_merged_cells=False)
                _fill(sheet, source, name, 1 if filled and not wanted else None)
    except calamine.PasswordError as error:
        raise _protected(name) from error
    except calamine.CalamineError as error:
        raise CommandError(f"{name} is damaged, too large or not a workbook ({error}).") from error
    if not book.sheets:
        raise CommandError(f"{name} has no worksheet.")
    return book


def may_hide_errors(package: Package | None) -> bool:
    """calamine gives an error value as a blank. Only an .ods file shows, in its text, whether it has any."""
    text = None if package is None else package.parts.get("content.xml")
    return text is None or b'value-type="error"' in text


def _check_spans(package: Package) -> None:
    """Refuse an .xlsb sheet with a stray cell far away, for which calamine would ask for more memory than there is."""
    for part, records in package.parts.items():
        start = records.find(_XLSB_DIMENSIONS, 0, 1024) + len(_XLSB_DIMENSIONS)
        if part.startswith("xl/worksheets/") and part.endswith(".bin") and 3 <= start <= len(records) - 16:
            top, bottom, left, right = struct.unpack_from("<4I", records, start)
            if (bottom - top + 1) * (right - left + 1) > _MOST_SPANNED:
                raise _too_large(package.name, bottom - top + 1, right - left + 1)


def _fill(sheet: Sheet, source: Any, name: str, rows: int | None) -> None:
    if source.start is None:
        return
    if rows is None and source.height * source.width > limits.ARGUMENT_CELLS:
        raise _too_large(name, source.height, source.width)
    corner = source.start[0] + 1, source.start[1] + 1
    sheet.put(corner, [list(map(_cell, row)) for row in source.to_python(nrows=rows)])


def _protected(name: str) -> CommandError:
    return CommandError(f"{name} is protected with a password; save a copy without one.")


def _too_large(name: str, height: int, width: int) -> CommandError:
    return CommandError(f"{name} has a sheet of {height:,} x {width:,} cells; the limit is {limits.ARGUMENT_CELLS:,}.")


def _cell(value: Any) -> Cell:
    match value:
        case bool():
            return value
        case int() | float():
            return float(value)
        case datetime.datetime():
            return to_serial(value)
        case datetime.date():
            return to_serial(datetime.datetime.combine(value, datetime.time()))
        case datetime.time():
            return (datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min) / _DAY
        case datetime.timedelta():
            return value / _DAY
    return value or None
