"""Lays array results onto a sheet, and knows what stands in their way.

The engine can spill, but not over 10,000 cells, and it cannot refer to a spill of one cell. So it is only ever given
the top-left value of an array, and the rest is written into it here as plain values.
"""

from quantsheet.addin.workbook.addresses import Area, Position, address
from quantsheet.addin.workbook.backend import Engine
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.functions.core.cells import Cell, Grid


class Surface:
    """One sheet inside the engine."""

    def __init__(self, engine: Engine, book: Book, sheet: Sheet) -> None:
        self._engine, self._name = engine, sheet.name
        constants: dict[Position, Cell] = dict(sheet.values)
        for position, formula in sheet.formulas.items():
            for calculated in sheet.filled_in(formula.area) if formula.area else [position]:
                constants.pop(calculated, None)
        engine.add_sheet(sheet.name, constants)
        self._occupied = {*constants, *sheet.formulas}
        self._unspillable = sheet.merged + [table.area for table in book.tables.values() if table.sheet is sheet]
        self._laid: dict[Position, Area] = {}
        self._last_row = max((row for row, _ in self._occupied), default=1)
        self._last_column = max((column for _, column in self._occupied), default=1)

    def used_part(self, area: Area) -> Area:
        bottom = max([self._last_row, *(laid.bottom for laid in self._laid.values())])
        right = max([self._last_column, *(laid.right for laid in self._laid.values())])
        return area._replace(
            bottom=max(area.top, min(area.bottom, bottom)), right=max(area.left, min(area.right, right))
        )

    def obstacle(self, area: Area) -> str | None:
        """Why a result cannot spill over this area, if it cannot."""
        anchor = area[:2]
        if area.size == 1:
            return None
        if not area.on_sheet:
            return "it would run off the sheet"
        if any(area.meets(other) for other in self._unspillable):
            return "merged cells or a table are in the way"
        for other, laid in self._laid.items():
            if other != anchor and area.meets(laid):
                return f"the result of {address(other)} is in the way"
        candidates = area.positions() if area.size < len(self._occupied) else sorted(filter(area.holds, self._occupied))
        taken = next((position for position in candidates if position != anchor and position in self._occupied), None)
        return f"{address(taken)} is in the way" if taken else None

    def lay(self, anchor: Position, rows: Grid) -> None:
        """Write all of an array but its top-left cell, which is the formula's own, and clear what it held before."""
        if before := self._laid.pop(anchor, None):
            self._write_around(anchor, [[None] * before.width] * before.height)
        area = Area.at(anchor, len(rows), len(rows[0]))
        if area.size > 1:
            self._write_around(anchor, rows)
            self._laid[anchor] = area

    def _write_around(self, anchor: Position, rows: Grid) -> None:
        self._engine.put(self._name, (anchor[0], anchor[1] + 1), [rows[0][1:]])
        self._engine.put(self._name, (anchor[0] + 1, anchor[1]), rows[1:])
