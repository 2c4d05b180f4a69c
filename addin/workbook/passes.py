"""Runs the engine over a workbook's formulas, pass by pass until all spills have found their size."""

from collections.abc import Callable

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.backend import BEYOND_ENGINE, CIRCULAR, Engine, fitted, is_beyond_engine, is_built_in
from quantsheet.addin.workbook.callbacks import BEYOND, KEEP, Callbacks
from quantsheet.addin.workbook.jobs import Job
from quantsheet.addin.workbook.model import Book
from quantsheet.addin.workbook.readers import direct_readers
from quantsheet.addin.workbook.spills import Surface
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.addin.workbook.translation import Translation
from quantsheet.functions.core import counted, limits

Progress = Callable[[str], None]

_MOST_PASSES = 200
_CIRCULAR = "it is part of a circular reference, or depends on one"


class Passes:
    """`progress` is told in a few words what is going on."""

    def __init__(self, book: Book, engine: Engine, progress: Progress) -> None:
        self._engine, self._progress = engine, progress
        self._surfaces = {sheet: Surface(engine, book, sheet) for sheet in book.sheets}
        cells = [(sheet, position) for sheet in book.sheets for position in sorted(sheet.formulas)]
        self.jobs = [
            Job(sheet, position, sheet.formulas[position], Translation(book, sheet, position, key, is_built_in))
            for key, (sheet, position) in enumerate(cells)
        ]
        self._all_jobs = list(self.jobs)  # the shared calls join these
        self._callbacks = Callbacks(book, engine, self._surfaces, self._all_jobs)
        self._passes = 0
        self._retried: set[Job] = set()
        for number, job in enumerate(self.jobs):
            if number % 500 == 0:
                progress(f"reading formula {number + 1:,} of {len(cells):,}")
            self._translate(job)
        self._callbacks.share_repeated_calls()

    def run(self) -> None:
        """Calculate until nothing moves. Each job's `rows` are then up to date."""
        for _ in range(_MOST_PASSES):
            self._passes += 1
            self._progress(f"calculating {counted(len(self.jobs), 'formula')}, pass {self._passes}")
            for job in self._running():
                self._send(job)
            trimmed = [job for job in self._running() if not job.needs_blanks]
            self._engine.calculate()
            restless = [job for job in self._running() if self._settle(job)]
            restless += [job for job in trimmed if job.needs_blanks]
            if not (restless := restless or self._stop_failing()):
                return
        for job in restless:
            self.stop(job, job.stopped or UnsupportedError(_CIRCULAR))
        self._stop_failing()

    def stop(self, job: Job, reason: UnsupportedError) -> None:
        job.stopped = reason
        self._show_stored(job)

    def overrule(self, job: Job) -> None:
        """Put the stored result in the place of the engine's."""
        job.overruled = job.rows
        self._show_stored(job)

    def resume(self, job: Job) -> None:
        job.overruled = job.sent = job.fresh = None

    def _running(self) -> list[Job]:
        return [job for job in self._all_jobs if job.is_running]

    def _translate(self, job: Job) -> None:
        area = job.formula.area
        try:
            if job.formula.what_if:
                raise UnsupportedError("it is a what-if table")
            rendered = job.translation.of(job.formula.text, is_array_formula=area is not None)
            if area is not None and area.size > limits.RESULT_CELLS and not job.formula.dynamic:
                raise UnsupportedError(f"it fills more cells than the limit of {limits.RESULT_CELLS:,}")
        except UnsupportedError as reason:
            self.stop(job, reason)
            return
        job.is_array = rendered.array or (area is not None and (area.size > 1 or not job.translation.bare_call))
        kept = job.is_array and not job.translation.bare_call
        job.pieces = [f"{KEEP}({job.translation.key},", *rendered.pieces, ")"] if kept else rendered.pieces

    def _send(self, job: Job) -> None:
        try:
            text = self._callbacks.text(job)
            if text != job.sent:
                job.sent = text
                self._engine.put_formula(job.sheet.name, job.position, text)
        except UnsupportedError as reason:
            self.stop(job, reason)

    def _settle(self, job: Job) -> bool:
        """Lay down the array that a formula gave. Returns whether that changed anything."""
        if job.fresh is None:
            return False
        rows, formula, surface = job.fresh, job.formula, self._surfaces[job.sheet]
        area, obstacle = Area.at(job.position, len(rows), len(rows[0])), None
        if rows is not job.laid and is_beyond_engine(rows):
            rows = job.fresh = [[BEYOND_ENGINE]]
        elif formula.area is not None and not formula.dynamic:
            rows = fitted(rows, formula.area.height, formula.area.width)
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

    def _stop_failing(self) -> list[Job]:
        """Once nothing moves, give up on circular formulas and on those that are beyond the engine."""
        reasons: dict[Job, UnsupportedError] = {}
        beyond = []
        for job in self._running():
            value = self._engine.value(job.sheet.name, job.position)
            job.rows = job.laid if job.laid and job.is_array else [[0.0 if value is None else value]]
            if job.refused or job.waiting or value == CIRCULAR:
                reasons[job] = job.refused or UnsupportedError(_CIRCULAR)
            elif is_beyond_engine([[value, job.rows[0][0]]]):
                beyond.append(job)
        # One that may only have inherited the failure gets a second try, on the stored value of its source.
        reads = {job: job.translation.reads for job in beyond if job not in self._retried}
        heirs = direct_readers(reads, (cells for job in beyond for cells in job.fills())) if reads else set()
        self._retried |= heirs
        reasons |= {job: UnsupportedError(BEYOND) for job in beyond if job not in heirs}
        for job, reason in reasons.items():
            self.stop(job, reason)
        return [*reasons, *heirs]

    def _show_stored(self, job: Job) -> None:
        area = job.formula.area or Area.at(job.position)
        is_stored = job.has_stored_value and area.size <= limits.RESULT_CELLS
        job.rows = job.laid = job.sheet.rows(area) if is_stored else [[ErrorValue("#NAME?")]]
        self._engine.put(job.sheet.name, job.position, [job.laid[0][:1]])
        self._surfaces[job.sheet].lay(job.position, job.laid)
