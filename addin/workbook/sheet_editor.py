"""Changes the cells of one sheet's XML and leaves everything else in it alone."""

import math
from collections.abc import Iterable
from html import escape as escape_markup

from lxml import etree

from quantsheet.addin.workbook.addresses import Area, Position, address
from quantsheet.addin.workbook.package import MAIN, Element, remove
from quantsheet.addin.workbook.reader import CELL, FORMULA, ROW, VALUE, positioned_cells
from quantsheet.addin.workbook.spreadsheet_text import escape
from quantsheet.functions.core.cells import Cell, Grid
from quantsheet.functions.core.errors import ErrorValue

_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


class SheetEditor:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._data = root.find(f"{MAIN}sheetData")
        self._rows: dict[int, Element] = {}
        for row in self._data:
            number = int(row.get("r") or next(reversed(self._rows), 0) + 1)
            row.set("r", str(number))
            self._rows[number] = row
        self.cells = dict(positioned_cells(root))
        self.last_row = max(self._rows, default=0)
        self._grown: set[int] = set()
        self._column_styles: dict[int, str | None] = {}

    def formula(self, position: Position) -> Element:
        return self.cells[position].find(FORMULA)

    def write(self, position: Position, value: Cell, inline: bool = False) -> None:
        """Set a cell's stored value. Text is a formula's result, or with `inline` a constant."""
        cell = self.cells.get(position)
        if cell is None:
            cell = self._new_cell(position)
        else:
            _drop_value(cell)
        kind, text = _stored(value)
        if kind == "str" and inline:
            kind, holder = "inlineStr", etree.SubElement(etree.SubElement(cell, f"{MAIN}is"), f"{MAIN}t")
        else:
            holder = etree.SubElement(cell, VALUE)
        if kind:
            cell.set("t", kind)
        holder.text = text
        if text != text.strip():
            holder.set(_KEEP_SPACES, "preserve")

    def clear(self, positions: Iterable[Position]) -> None:
        for position in positions:
            cell = self.cells[position]
            _drop_value(cell)
            self.drop_formula(position)
            if cell.get("s") == self._inherited_style(position):
                remove(self.cells.pop(position))

    def drop_formula(self, position: Position) -> None:
        self.cells[position].attrib.pop("cm", None)
        if (formula := self.formula(position)) is not None:
            remove(formula)

    def rows_below(self, arrays: dict[Position, Grid]) -> bytes:
        """The XML of the arrays' rows below `last_row`. Text is written several times as fast as a tree."""
        lines: dict[int, list[str]] = {}
        for (top, left), rows in sorted(arrays.items(), key=lambda item: item[0][1]):
            columns = range(left, left + len(rows[0]))
            starts = [(f'<c r="{address((1, column))[:-1]}', self._style_attribute(column)) for column in columns]
            skipped = max(0, self.last_row + 1 - top)
            for number, row in enumerate(rows[skipped:], top + skipped):
                cells = [
                    f'{start}{number}"{style}{_as_text(cell)}' for (start, style), cell in zip(starts, row, strict=True)
                ]
                lines.setdefault(number, []).append("".join(cells))
        return "".join(f'<row r="{number}">{"".join(lines[number])}</row>' for number in sorted(lines)).encode()

    def finish(self, also_filled: Iterable[Position] = ()) -> None:
        """Put new rows and cells in their order, and restate the sheet's extent."""
        places = {cell: position for position, cell in self.cells.items() if position[0] in self._grown}
        for row in (self._rows[number] for number in self._grown):
            row.attrib.pop("spans", None)
            row[:] = sorted(row.iterchildren(CELL), key=places.__getitem__)
            for cell in row:
                cell.set("r", address(places[cell]))
        self._data[:] = [row for _, row in sorted(self._rows.items()) if len(row) or set(row.attrib) - {"r", "spans"}]
        dimension = self._root.find(f"{MAIN}dimension")
        if dimension is not None and self.cells:
            rows, columns = zip(*self.cells, *also_filled, strict=True)
            dimension.set("ref", Area(min(rows), min(columns), max(rows), max(columns)).text())

    def _new_cell(self, position: Position) -> Element:
        number = position[0]
        if number not in self._rows:
            self._rows[number] = etree.SubElement(self._data, ROW, r=str(number))
        self._grown.add(number)
        cell = self.cells[position] = etree.SubElement(self._rows[number], CELL, r=address(position))
        if style := self._inherited_style(position):
            cell.set("s", style)
        return cell

    def _inherited_style(self, position: Position) -> str | None:
        """The style that Excel gives a new cell: its row's, else its column's."""
        row, column = self._rows[position[0]], position[1]
        if row.get("customFormat") in ("1", "true"):
            return row.get("s")
        return self._column_style(column)

    def _style_attribute(self, column: int) -> str:
        style = self._column_style(column)
        return f' s="{int(style)}"' if style else ""

    def _column_style(self, column: int) -> str | None:
        if column not in self._column_styles:
            spans = self._root.iterfind(f"{MAIN}cols/{MAIN}col")
            covering = (span for span in spans if int(span.get("min")) <= column <= int(span.get("max")))
            self._column_styles[column] = next((span.get("style") for span in covering), None)
        return self._column_styles[column]


def _drop_value(cell: Element) -> None:
    for attribute in ("t", "vm"):
        cell.attrib.pop(attribute, None)
    for child in [child for child in cell if child.tag != FORMULA]:
        remove(child)


def _as_text(value: Cell) -> str:
    """A cell's XML from the end of its attributes on, as `write` would make it."""
    if type(value) is float and math.isfinite(value):
        return f"><v>{repr(value).removesuffix('.0')}</v></c>"
    kind, text = _stored(value)
    spaces = ' xml:space="preserve"' if text != text.strip() else ""
    escaped = escape_markup(text, quote=False).replace("\r", "&#13;")
    return (f' t="{kind}"' if kind else "") + f"><v{spaces}>{escaped}</v></c>"


def _stored(value: Cell) -> tuple[str | None, str]:
    if isinstance(value, str):
        return "str", escape(value)
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, ErrorValue):
        return "e", value.code
    if not math.isfinite(value or 0):
        return "e", "#NUM!"
    return None, repr(float(value or 0)).removesuffix(".0")
