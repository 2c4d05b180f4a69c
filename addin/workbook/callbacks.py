"""Fills the holes in a formula's text, and answers the calls that the text then makes back to Python."""

import itertools
from collections import Counter
from collections.abc import Iterable
from typing import Any

from quantsheet.addin.cells import Cell, ErrorValue, Grid, evaluate
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.backend import Engine, is_beyond_engine
from quantsheet.addin.workbook.jobs import Job
from quantsheet.addin.workbook.model import Book, Formula, Sheet
from quantsheet.addin.workbook.references import Cells, LinkError, resolve
from quantsheet.addin.workbook.rendering import Large, LargeArgument, OurCall, Piece, Spill, Trimmed, our_calls
from quantsheet.addin.workbook.spills import Surface
from quantsheet.addin.workbook.syntax import UnsupportedError
from quantsheet.addin.workbook.translation import ADDRESS, WATCH, Translation
from quantsheet.addin.workbook.trimming import Cuts, require_workable, trial_cuts
from quantsheet.addin.workbook.workarounds import ELEMENTWISE
from quantsheet.functions.core import limits
from quantsheet.functions.core.cells import as_grid

KEEP = "QS_KEEP"
BEYOND = "it is beyond the engine that stands in for Excel"

_OURS, _SHARED, _AGREED = "QS_CALL", "QS_SHARED", "QS_AGREED"
_WORTH_SHARING = 10  # uses; a shared call is made even if each stands in a branch of IF that is not taken


class Callbacks:
    """`jobs` are in the order of their keys."""

    def __init__(self, book: Book, engine: Engine, surfaces: dict[Sheet, Surface], jobs: list[Job]) -> None:
        self._book, self._engine, self._surfaces, self._jobs = book, engine, surfaces, jobs
        self._job_at = {(job.sheet, job.position): job for job in jobs}
        self._numbers: dict[OurCall, int] = {}
        self._calls: list[OurCall] = []
        self._makers: dict[int, Job] = {}
        self._versions = itertools.count()
        engine.offer(ELEMENTWISE, engine.elementwise)
        for name, method in (
            (_OURS, self._call_ours),
            (_SHARED, self._shared),
            (_AGREED, self._agreed),
            (ADDRESS, self._address),
            (WATCH, self._watch),
            (KEEP, _keep),
        ):
            engine.offer(name, lambda key, *arguments, method=method: method(jobs[int(key)], *arguments))

    def share_repeated_calls(self) -> None:
        """Give a call that many formulas make a job of its own, so that its ranges cross to Python only once."""
        uses = Counter(call for job in self._jobs for call in our_calls(job.pieces))
        self._calls = list(uses)
        self._numbers = {call: number for number, call in enumerate(uses)}
        repeated = [call for call, count in uses.items() if count >= _WORTH_SHARING and call.owner is None]
        sheet = Sheet("Calls/shared")  # no sheet of a workbook has a slash in its name
        if repeated:
            self._surfaces[sheet] = Surface(self._engine, self._book, sheet)
        for row, call in enumerate(repeated, 1):
            translation = Translation(self._book, sheet, (row, 1), len(self._jobs), bool)
            self._makers[self._numbers[call]] = Job(sheet, (row, 1), Formula(""), translation, [call])
            self._jobs.append(self._makers[self._numbers[call]])

    def text(self, job: Job) -> str:
        """The formula as the engine should have it now."""
        job.waiting = False
        text = self._filled(job, job.pieces, {})
        return "NA()" if job.waiting else text

    def _filled(self, job: Job, pieces: Iterable[Piece], cuts: Cuts) -> str:
        return "".join([piece if isinstance(piece, str) else self._hole(job, piece, pieces, cuts) for piece in pieces])

    def _hole(self, job: Job, hole: Piece, around: Iterable[Piece], cuts: Cuts) -> str:
        key = job.translation.key
        if isinstance(hole, OurCall):
            number = self._numbers[hole]
            if (maker := self._makers.get(number, job)) is not job:
                return f"{_SHARED}({key},{number},{Area.at(maker.position).on(maker.sheet.name)})"
            return f"{_OURS}({key},{number},{','.join(self._filled(job, each, {}) for each in hole.arguments)})"
        if isinstance(hole, Trimmed):
            trials = [] if job.needs_blanks else trial_cuts(hole.pieces, self._used_part)
            texts = [self._filled(job, hole.pieces, each) for each in trials or [{}]]
            return f"{_AGREED}({key},{','.join(texts)})" if trials else texts[0]
        if isinstance(hole, Large):
            require_workable(around, cuts)
            return cuts.get(hole.cells, hole.cells.area).on(hole.cells.sheet.name)
        if isinstance(hole, LargeArgument):
            area = self._used_part(hole.cells)
            if area.size > limits.ARGUMENT_CELLS:
                raise UnsupportedError(f"{area.text()} has more cells than the limit of {limits.ARGUMENT_CELLS:,}")
            return area.on(hole.cells.sheet.name)
        assert isinstance(hole, Spill)
        source = self._job_at.get((hole.sheet, hole.anchor))
        if source is None:
            return "#REF!"
        job.waiting |= source.is_array and source.laid is None
        rows = source.laid or [[None]]
        (top, left), width = hole.anchor, len(rows[0]) - hole.skipped_columns
        return Area.at((top, left + hole.skipped_columns), len(rows), width).on(hole.sheet.name) if width else "#REF!"

    def _used_part(self, cells: Cells) -> Area:
        return self._surfaces[cells.sheet].used_part(cells.area)

    def _call_ours(self, job: Job, number: float, *arguments: Any) -> Cell | Grid:
        call = int(number)
        job.outcomes[call] = evaluate(self._calls[call].name, arguments, self._book.date1904)
        # A shared call's own cell holds only a count, whose change makes its users ask again.
        return next(self._versions) if self._makers.get(call) is job else self._answer(job, call)

    def _shared(self, job: Job, number: float, version: Any) -> Cell | Grid:
        maker, state = self._makers[int(number)], as_grid(version)[0][0]
        job.refused = maker.stopped or job.refused
        if isinstance(state, ErrorValue):
            return state
        job.outcomes.update(maker.outcomes)
        return self._answer(job, int(number))

    def _answer(self, job: Job, call: int) -> Cell | Grid:
        rows = job.outcomes[call].rows
        if job.is_array and job.translation.bare_call and self._calls[call] == job.pieces[0]:
            return _keep(job, rows)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def _agreed(self, job: Job, with_few_blanks: Any, with_many: Any) -> Any:
        # Arrays that no longer pair up give #VALUE! both times.
        job.needs_blanks |= with_few_blanks != with_many or with_many == ErrorValue("#VALUE!")
        return with_many

    def _watch(self, job: Job, value: Any) -> Any:
        """Sees a failure of the engine before IFERROR or its like can hide it."""
        if is_beyond_engine(as_grid(value)):
            job.refused = UnsupportedError(BEYOND)
        return value

    def _address(self, job: Job, argument: Any) -> Cell:
        """The text for INDIRECT, with a name or a table replaced by its cells, since the engine knows neither."""
        text = as_grid(argument)[0][0]
        try:
            target = resolve(self._book, text, job.sheet, job.position) if isinstance(text, str) else None
            if isinstance(target, str) and target != "#REF!":
                target = resolve(self._book, target, job.sheet, job.position) if "(" not in target else None
                if not isinstance(target, Cells):
                    job.refused = UnsupportedError(f"INDIRECT is given the name {text}, which is not a plain range")
        except LinkError as reason:
            job.refused, target = reason, None
        except UnsupportedError:
            return ErrorValue("#REF!")
        return target.area.on(target.sheet.name) if isinstance(target, Cells) else text


def _keep(job: Job, value: Any) -> Cell:
    """Hold an array until it is laid down, and give the engine the value of the formula's own cell."""
    rows = as_grid(value)
    if not rows[0]:
        rows = [[ErrorValue("#CALC!")]]
    if any(None in row for row in rows):
        rows = [[0.0 if cell is None else cell for cell in row] for row in rows]
    job.fresh = rows
    return ErrorValue("#SPILL!") if job.obstacle else rows[0][0]
