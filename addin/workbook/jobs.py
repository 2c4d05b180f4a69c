"""The state of one formula while its workbook is calculated."""

from dataclasses import dataclass, field

from quantsheet.addin.cells import Grid, Outcome
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.model import Formula, Sheet
from quantsheet.addin.workbook.references import Cells
from quantsheet.addin.workbook.rendering import Piece
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.addin.workbook.translation import Translation


@dataclass(eq=False)
class Job:
    sheet: Sheet
    position: Position
    formula: Formula
    translation: Translation
    pieces: list[Piece] = field(default_factory=list)
    is_array: bool = False
    sent: str | None = None
    waiting: bool = False  # for a spill that has no size yet
    needs_blanks: bool = False  # its large ranges cannot be trimmed
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    fresh: Grid | None = None  # the array that it last gave
    laid: Grid | None = None
    rows: Grid = field(default_factory=list)  # what its cells show, once all has settled
    obstacle: str | None = None
    refused: UnsupportedError | None = None  # found while the engine ran
    stopped: UnsupportedError | None = None
    overruled: Grid | None = None  # the engine's answer, while the stored one stands in its place

    @property
    def is_running(self) -> bool:
        return self.stopped is None and self.overruled is None

    @property
    def has_stored_value(self) -> bool:
        return self.position in self.sheet.values

    @property
    def cell_name(self) -> str:
        return self.sheet.cell_name(self.position)

    def fills(self) -> list[Cells]:
        """The cells of its stored result and of its new one."""
        now = Area.at(self.position, len(self.rows), len(self.rows[0])) if self.rows else Area.at(self.position)
        return [Cells(self.sheet, area) for area in {now, self.formula.area or now}]
