"""What a reference in a formula points at: cells, a table's columns, or a defined name."""

import re
from typing import NamedTuple

from quantsheet.addin.workbook.addresses import Area, Position, split_sheet
from quantsheet.addin.workbook.model import Book, Sheet, Table
from quantsheet.addin.workbook.syntax import UnsupportedError

_STRUCTURED = re.compile(r"([^\[\]!']*)\[(.*)\]", re.DOTALL)
_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)


class LinkError(UnsupportedError):
    """The formula reads another file, which is never opened."""


class Cells(NamedTuple):
    sheet: Sheet
    area: Area


def resolve(book: Book, reference: str, sheet: Sheet, position: Position) -> Cells | str | None:
    """The cells that are meant, the definition of the name, or None if the workbook knows neither."""
    if structured := _STRUCTURED.fullmatch(reference):
        return _in_table(_table(book, structured[1], sheet, position), structured[2], position)
    sheet_name, rest = split_sheet(reference)
    if sheet_name not in (None, "[0]"):
        assert sheet_name is not None
        if "[" in sheet_name or re.search(r"\.xl\w+$", sheet_name, re.IGNORECASE):
            raise LinkError("it reads another file")
        named = book.sheet(sheet_name)
        if named is None:
            raise UnsupportedError(f"it refers to {sheet_name}, which is not one sheet of this workbook")
        sheet = named
        rest = rest.replace(f":{reference[: -len(rest)]}", ":")
    if area := Area.parse(rest):
        return Cells(sheet, area)
    if rest.upper() in book.tables:
        return _in_table(book.tables[rest.upper()], "", position)
    return "#REF!" if "#REF!" in reference else book.definition(rest, sheet)


def plain_cells(book: Book, reference: str | None) -> Cells | None:
    """The cells of an address that names its sheet; None for anything else."""
    sheet_name, address = split_sheet(reference or "")
    sheet, area = book.sheet(sheet_name or ""), Area.parse(address)
    return Cells(sheet, area) if sheet and area else None


def _table(book: Book, name: str, sheet: Sheet, position: Position) -> Table:
    around = (table for table in book.tables.values() if table.sheet is sheet and table.area.holds(position))
    table = book.tables.get(name.upper()) if name else next(around, None)
    if table is None:
        raise UnsupportedError(f"there is no table {name}".strip())
    return table


def _in_table(table: Table, selector: str, position: Position) -> Cells | str:
    items = ["#This Row"] if selector.startswith("@") else []
    selector = selector.removeprefix("@")
    items += _ITEM.findall(selector) if selector.lstrip().startswith("[") else [selector] if selector else []
    bands_lacking = {"#headers": not table.header_rows, "#totals": not table.total_rows}
    named_bands = [item.lower() for item in items if item.startswith("#")]
    if len(named_bands) == 1 and bands_lacking.get(named_bands[0]):
        return "#REF!"
    whole = table.area
    first, last = whole.top + table.header_rows, whole.bottom - table.total_rows
    bands = {
        "#all": (whole.top, whole.bottom),
        "#headers": (whole.top, whole.top),
        "#data": (first, last),
        "#totals": (whole.bottom, whole.bottom),
        "#this row": (position[0], position[0]),
    }
    rows = [row for item in items for row in bands.get(item.lower(), ())] or [first, last]
    headings = [heading.casefold() for heading in table.columns]
    wanted = [re.sub(r"'(.)", r"\1", item).casefold() for item in items if item.lower() not in bands]
    for heading in wanted:
        if heading not in headings:
            raise UnsupportedError(f"its table has no column {heading}")
    columns = [whole.left + headings.index(heading) for heading in wanted] or [whole.left, whole.right]
    return Cells(table.sheet, Area(min(rows), min(columns), max(rows), max(columns)))
