"""Reads a calculated template through its defined names: results, notes, live texts and the Summary."""

from dataclasses import dataclass
from functools import cached_property

from quantsheet.addin.cells import Cell, Grid
from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.model import Book
from quantsheet.addin.workbook.references import Cells, plain_cells
from quantsheet.functions.core.cells import is_blank
from quantsheet.functions.core.notes import NOTE_CELLS, read_notes_column
from quantsheet.functions.tables.texts import BULLET, as_sentence
from quantsheet.templates.kit import Study, names
from quantsheet.templates.kit.blocks import Calculated, Result
from quantsheet.templates.kit.formulas import UNKNOWN
from quantsheet.templates.kit.noting import with_notes
from quantsheet.templates.kit.texts import is_live
from quantsheet.templates.studies import find_study

_HEAD_ROWS = 2_000


@dataclass(frozen=True)
class ShownFigure:
    label: str
    value: Cell
    format: str
    basis: str


@dataclass(frozen=True)
class ShownSummary:
    """`assumed` begins with failures and failed checks."""

    title: str
    unit: str
    answer: list[str]
    figures: list[ShownFigure]
    assumed: list[str]
    is_example: bool


@dataclass(frozen=True)
class TemplateBook:
    """The Summary and the live texts need format 2. `known` spares looking the study up by the name in the workbook."""

    book: Book
    known: Study | None = None

    @cached_property
    def study(self) -> Study:
        slug = (self.book.definition(names.STUDY_NAME) or "").strip('"')
        study = self.known or find_study(slug)
        if study is None:
            problem = f"This version of Quantsheet has no template {slug}" if slug else "The workbook is no template"
            raise CommandError(f"{problem}; make one with quantsheet new.")
        return study

    @property
    def version(self) -> int:
        stored = self.book.definition(names.FORMAT_NAME) or ""
        return int(stored) if stored.isdecimal() else 0

    def rows(self, name: str) -> Grid:
        """The cells of a defined name; none if the workbook lacks it."""
        cells = self._cells(name)
        return cells.sheet.rows(cells.area) if cells else []

    def value(self, name: str) -> Cell:
        return (self.rows(name) or [[None]])[0][0]

    def notes(self, block: Calculated) -> list[str]:
        start = self._cells(names.NOTES + block.name)
        carried = start and read_notes_column(start.sheet.rows(Area.at(start.area[:2], NOTE_CELLS, 1)))
        return [as_sentence(remark) for remark in carried[1]] if carried else []

    def head(self, block: Result) -> Grid:
        """The first rows of a spilled result after a column for its notes, as a draft would show them."""
        start = self._cells(names.NOTES + block.name)
        assert start is not None
        area = start.sheet.formulas[start.area[:2]].area or start.area
        rows = start.sheet.rows(area._replace(bottom=min(area.bottom, area.top + _HEAD_ROWS)))
        return rows if with_notes(block.formula) else [[None, *row] for row in rows]

    def is_on(self, block: Calculated) -> bool:
        """A block that is switched off shows one line, or the word "off" in each of its formulas' cells."""
        rows = self.rows(names.RESULT + block.name)
        if len(rows) == 2 and all(map(is_blank, rows[1][1:])) and str(rows[1][0]).startswith("Off"):
            return False
        values = [cell for row in rows[1:] for cell in row[1:] if not is_blank(cell)]
        return len(rows) > 1 and not ("off" in values and all(isinstance(cell, str) for cell in values))

    def text(self, template: str) -> str:
        if not is_live(template):
            return template
        if template not in self._texts:
            raise CommandError("The workbook is from another version of its template; use quantsheet new --from.")
        return self._texts[template]

    @cached_property
    def summary(self) -> ShownSummary:
        def text(name: str) -> str:
            return str(self.value(name) or "")

        known = [each for each in self.study.summary.figures if self.value(names.FACT + each.fact) != UNKNOWN]
        tiles = zip(known, *self.rows(f"{names.SUMMARY}figures"), strict=False)
        return ShownSummary(
            text(f"{names.SUMMARY}title"),
            text(f"{names.FACT}unit") if self.study.unit is not None else "",
            text(f"{names.SUMMARY}answer").splitlines(),
            [
                ShownFigure(str(label), value, each.format, str(basis or ""))
                for each, label, value, basis in tiles
                if label
            ],
            [line.removeprefix(BULLET) for line in text(f"{names.SUMMARY}assumed").splitlines()],
            bool(text(f"{names.SUMMARY}data")),
        )

    def _cells(self, name: str) -> Cells | None:
        return plain_cells(self.book, self.book.definition(name)) or self._moving.get(name.upper())

    @cached_property
    def _texts(self) -> dict[str, str]:
        return {str(text): str(filled or "") for text, shown, filled in self.rows(names.TEXTS) if shown is True}

    @cached_property
    def _moving(self) -> dict[str, Cells | None]:
        """Where the inputs and results that follow their data lie now. One calculation finds them all."""
        prefixes = (names.INPUT.upper(), names.RESULT.upper())
        formulas = {
            name: text
            for (scope, name), text in self.book.names.items()
            if scope is None and name.startswith(prefixes) and "(" in text
        }
        ranges = present_ranges(self.book, [(text, self.book.sheets[0]) for text in formulas.values()])
        return dict(zip(formulas, ranges, strict=True))
