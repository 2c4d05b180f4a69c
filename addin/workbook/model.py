"""A workbook as far as calculation cares: values, formulas, names and tables."""

from dataclasses import dataclass, field

from quantsheet.addin.workbook.addresses import Area, Position, address, quoted
from quantsheet.functions.core.cells import Cell, Grid, Serial
from quantsheet.functions.periods.serials import DAYS_FROM_1900_TO_1904


@dataclass
class Formula:
    """`text` has no "=". An array formula has an `area`; a `dynamic` one resizes it to its result."""

    text: str
    area: Area | None = None
    dynamic: bool = False
    shared: str | None = None
    what_if: bool = False


@dataclass(eq=False)
class Sheet:
    """`values` holds the filled cells, the stored results of formulas among them."""

    name: str
    part: str = ""
    values: dict[Position, Cell] = field(default_factory=dict)
    formulas: dict[Position, Formula] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: list[int] = field(default_factory=list)

    def put(self, corner: Position, rows: Grid) -> None:
        for row, cells in enumerate(rows, corner[0]):
            self.values.update(
                {(row, column): cell for column, cell in enumerate(cells, corner[1]) if cell is not None}
            )

    def filled_in(self, area: Area) -> list[Position]:
        if area.size < len(self.values):
            return [position for position in area.positions() if position in self.values]
        return [position for position in self.values if area.holds(position)]

    def rows(self, area: Area) -> Grid:
        columns = range(area.left, area.right + 1)
        return [[self.values.get((row, column)) for column in columns] for row in range(area.top, area.bottom + 1)]

    def cell_name(self, position: Position) -> str:
        return f"{self.name if self.name.isidentifier() else quoted(self.name)}!{address(position)}"


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    area: Area
    columns: list[str]
    header_rows: int
    total_rows: int


@dataclass
class Book:
    """Names and tables are keyed in upper case; a name also by its sheet, or None if it is the workbook's."""

    sheets: list[Sheet] = field(default_factory=list)
    names: dict[tuple[Sheet | None, str], str] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    date1904: bool = False
    awaits_calculation: bool = False  # the file itself says that its stored results are not to be believed

    def sheet(self, name: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.name.casefold() == name.casefold()), None)

    def rows_from_1900(self, sheet: Sheet, area: Area) -> Grid:
        """The cells, with their dates counted from 1900 whatever the workbook counts from."""
        shift = DAYS_FROM_1900_TO_1904 * self.date1904
        return [
            [Serial(cell + shift) if isinstance(cell, Serial) else cell for cell in row] for row in sheet.rows(area)
        ]

    def definition(self, name: str, scope: Sheet | None = None) -> str | None:
        return self.names.get((scope, name.upper()), self.names.get((None, name.upper())))
