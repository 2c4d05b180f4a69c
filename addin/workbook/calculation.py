"""Calculates every formula of a workbook, pass by pass until all spills have found their size."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from quantsheet.addin.cells import Cell, ErrorValue, Grid, Outcome, evaluate
from quantsheet.addin.workbook.addresses import Area, Position
from quantsheet.addin.workbook.backend import BEYOND_ENGINE, CIRCULAR, Engine, fitted, is_built_in
from quantsheet.addin.workbook.model import Book, Formula, Sheet
from quantsheet.addin.workbook.references import Cells, LinkError, resolve
from quantsheet.addin.workbook.spills import Surface
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.addin.workbook.translation import ADDRESS, ELEMENTWISE, OURS, Generous, Piece, Spill, Translation
from quantsheet.functions.core import limits
from quantsheet.functions.core.cells import as_grid

_KEEP = "QS_KEEP"
_MOST_PASSES = 200
_CIRCULAR = "it is part of a circular reference, or depends on one"


class Remark(NamedTuple):
    cell: str
    text: str

    def __str__(self) -> str:
        return f"{self.cell}: {self.text}"


@dataclass
class Results:
    """Per formula its rows, unless it keeps its stored value. `problems` are failures; `notices` are not."""

    rows: dict[tuple[Sheet, Position], Grid] = field(default_factory=dict)
    problems: list[Remark] = field(default_factory=list)
    notices: list[Remark] = field(default_factory=list)
    skipped: set[tuple[Sheet, Position]] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)  # what the functions inferred or dropped


@dataclass(eq=False)
class _Job:
    sheet: Sheet
    position: Position
    formula: Formula
    translation: Translation
    pieces: list[Piece] = field(default_factory=list)
    is_array: bool = False
    sent: str | None = None
    waiting: bool = False
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    fresh: Grid | None = None  # the array that it last gave
    laid: Grid | None = None
    obstacle: str | None = None
    refused: UnsupportedError | None = None  # found while the engine ran
    stopped: UnsupportedError | None = None


def calculate(book: Book) -> Results:
    return _Calculation(book).run()


class _Calculation:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._engine = Engine(book.date1904)
        self._engine.offer(OURS, self._call_ours)
        self._engine.offer(ELEMENTWISE, self._engine.elementwise)
        self._engine.offer(ADDRESS, self._address)
        self._engine.offer(_KEEP, lambda key, value: self._keep(self._jobs[int(key)], as_grid(value)))
        self._surfaces = {sheet: Surface(self._engine, book, sheet) for sheet in book.sheets}
        cells = [(sheet, position) for sheet in book.sheets for position in sorted(sheet.formulas)]
        self._jobs = [
            _Job(sheet, position, sheet.formulas[position], Translation(book, sheet, position, key, is_built_in))
            for key, (sheet, position) in enumerate(cells)
        ]
        self._job_at = dict(zip(cells, self._jobs, strict=True))

    def run(self) -> Results:
        for job in self._jobs:
            self._translate(job)
        restless = self._jobs
        for _ in range(_MOST_PASSES):
            for job in self._running():
                self._send(job)
            self._engine.calculate()
            restless = [job for job in self._running() if self._settle(job)] or self._stop_failing()
            if not restless:
                break
        for job in restless:
            job.stopped = job.stopped or UnsupportedError(_CIRCULAR)
        return self._results()

    def _running(self) -> list[_Job]:
        return [job for job in self._jobs if job.stopped is None]

    def _translate(self, job: _Job) -> None:
        try:
            if job.formula.what_if:
                raise UnsupportedError("it is a what-if table")
            rendered = job.translation.of(job.formula.text)
        except UnsupportedError as reason:
            self._stop(job, reason)
            return
        area = job.formula.area
        job.is_array = rendered.array or (area is not None and (area.size > 1 or not job.translation.bare_call))
        kept = job.is_array and not job.translation.bare_call
        job.pieces = [f"{_KEEP}({job.translation.key},", *rendered.pieces, ")"] if kept else rendered.pieces

    def _send(self, job: _Job) -> None:
        try:
            texts = [piece if isinstance(piece, str) else self._filled(piece) for piece in job.pieces]
            job.waiting = None in texts
            text = "NA()" if job.waiting else "".join(filter(None, texts))
            if text != job.sent:
                job.sent = text
                self._engine.put_formula(job.sheet.name, job.position, text)
        except UnsupportedError as reason:
            self._stop(job, reason)

    def _filled(self, hole: Spill | Generous) -> str | None:
        """The range that a hole stands for by now; None while a spill has no size yet."""
        if isinstance(hole, Generous):
            area = self._surfaces[hole.cells.sheet].used_part(hole.cells.area)
            if area.size > limits.ARGUMENT_CELLS:
                raise UnsupportedError(f"{area.text()} has more cells than the limit of {limits.ARGUMENT_CELLS:,}")
            return area.on(hole.cells.sheet.name)
        source = self._job_at.get((hole.sheet, hole.anchor))
        if source is None:
            return "#REF!"
        if source.is_array and source.laid is None:
            return None
        rows = source.laid or [[None]]
        (top, left), width = hole.anchor, len(rows[0]) - hole.skipped_columns
        return Area.at((top, left + hole.skipped_columns), len(rows), width).on(hole.sheet.name) if width else "#REF!"

    def _call_ours(self, key: float, number: float, *arguments: Any) -> Cell | Grid:
        job, call = self._jobs[int(key)], int(number)
        names = job.translation.calls
        outcome = job.outcomes[call] = evaluate(names[call], arguments, self._book.date1904)
        rows = outcome.rows
        if job.is_array and job.translation.bare_call and call == len(names) - 1:
            return self._keep(job, rows)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def _address(self, key: float, argument: Any) -> Cell:
        """The text for INDIRECT, with a name or a table replaced by its cells, since the engine knows neither."""
        job, text = self._jobs[int(key)], as_grid(argument)[0][0]
        try:
            target = resolve(self._book, text, job.sheet, job.position) if isinstance(text, str) else None
            if isinstance(target, str) and target != "#REF!":
                target = resolve(self._book, target, job.sheet, job.position) if "(" not in target else None
                if not isinstance(target, Cells):
                    job.refused = UnsupportedError(f"INDIRECT is given the name {text}, which is no plain range")
        except LinkError as reason:
            job.refused, target = reason, None
        except UnsupportedError:
            return ErrorValue("#REF!")
        return target.area.on(target.sheet.name) if isinstance(target, Cells) else text

    def _keep(self, job: _Job, rows: Grid) -> Cell:
        """Hold an array for `_settle`, and give the engine the value of the formula's own cell."""
        if any(None in row for row in rows):
            rows = [[0.0 if cell is None else cell for cell in row] for row in rows]
        job.fresh = rows
        return ErrorValue("#SPILL!") if job.obstacle else rows[0][0]

    def _settle(self, job: _Job) -> bool:
        """Lay down the array that a formula gave. Returns whether that changed anything."""
        if job.fresh is None:
            return False
        rows, formula, surface = job.fresh, job.formula, self._surfaces[job.sheet]
        area, obstacle = Area.at(job.position, len(rows), len(rows[0])), None
        if formula.area is not None and not formula.dynamic:
            rows = fitted(rows, formula.area.height, formula.area.width)
        elif area.size > 1 and not (formula.dynamic or job.translation.calls or job.translation.modern):
            self._stop(job, UnsupportedError("it gives many values but is no array formula; enter it again in Excel"))
            return True
        elif rows is not job.laid and (obstacle := surface.obstacle(area)):
            rows = [[ErrorValue("#SPILL!")]]
        if obstacle != job.obstacle:
            job.obstacle, job.sent = obstacle, None
        elif rows == job.laid:
            job.laid = rows
            return False
        surface.lay(job.position, rows)
        job.laid = rows
        return True

    def _stop_failing(self) -> list[_Job]:
        """Once nothing moves, give up on circular formulas and on those that are beyond the engine."""
        stopped = []
        for job in self._running():
            value = self._engine.value(job.sheet.name, job.position)
            if job.refused:
                self._stop(job, job.refused)
                stopped.append(job)
            elif job.waiting or value in (CIRCULAR, BEYOND_ENGINE):
                beyond = value == BEYOND_ENGINE
                self._stop(
                    job, UnsupportedError("it is beyond the engine that stands in for Excel" if beyond else _CIRCULAR)
                )
                stopped.append(job)
        return stopped

    def _stop(self, job: _Job, reason: UnsupportedError) -> None:
        job.stopped = reason
        area = job.formula.area or Area.at(job.position)
        stored = job.position in job.sheet.values and area.size <= limits.RESULT_CELLS
        job.laid = job.sheet.rows(area) if stored else [[ErrorValue("#NAME?")]]
        self._engine.put(job.sheet.name, job.position, [job.laid[0][:1]])
        self._surfaces[job.sheet].lay(job.position, job.laid)

    def _results(self) -> Results:
        results = Results()
        for job in self._jobs:
            cell = job.sheet.cell_name(job.position)
            if job.stopped is not None:
                results.skipped.add((job.sheet, job.position))
            if job.stopped is None:
                results.notes += [note for outcome in job.outcomes.values() for note in outcome.notes]
                value = self._engine.value(job.sheet.name, job.position)
                rows: Grid = job.laid if job.laid and job.is_array else [[0.0 if value is None else value]]
                results.rows[job.sheet, job.position] = rows
                results.problems += [Remark(cell, text) for text in _failures(job, rows[0][0])]
                results.notices += [Remark(cell, text) for text in _notices(job, rows)]
            elif job.position in job.sheet.values:
                remarks = results.notices if isinstance(job.stopped, LinkError) else results.problems
                remarks.append(Remark(cell, f"Not calculated, since {job.stopped}; the stored value is kept."))
            else:
                results.rows[job.sheet, job.position] = [[ErrorValue("#NAME?")]]
                results.problems.append(Remark(cell, f"Not calculated, since {job.stopped}."))
        return results


def _failures(job: _Job, shown: Cell) -> list[str]:
    """Why the cell shows an error, if the cause is ours. One that the formula itself catches is no failure."""
    if job.obstacle and job.fresh:
        return [f"#SPILL! The result needs {len(job.fresh):,} x {len(job.fresh[0]):,} cells, but {job.obstacle}."]
    failures = [outcome.failure for _, outcome in sorted(job.outcomes.items()) if outcome.failure]
    return [f"{failures[0].code} {failures[0].reason}"] if failures and isinstance(shown, ErrorValue) else []


def _notices(job: _Job, rows: Grid) -> list[str]:
    if job.translation.calls and job.fresh and not job.obstacle:
        height, width = len(job.fresh), len(job.fresh[0])
        if height > len(rows) or width > len(rows[0]):
            return [f"The result has {height:,} x {width:,} cells, and this fixed array shows only a part."]
    return []
