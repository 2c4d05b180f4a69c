"""Calculates every formula of a workbook, and decides between the engine's results and the stored ones.

A file does not say which inputs were edited since its results were stored. The evidence is in the trusted formulas:
where one of them gives a new result, its inputs and all that follows from them count as changed. A formula with an
unverified function takes the engine's result only then, or if it has no stored result.
"""

from contextlib import closing

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook import builtins, trust
from quantsheet.addin.workbook.backend import Engine
from quantsheet.addin.workbook.jobs import Job
from quantsheet.addin.workbook.model import Book
from quantsheet.addin.workbook.passes import Passes, Progress
from quantsheet.addin.workbook.readers import all_readers, direct_readers
from quantsheet.addin.workbook.references import Cells, LinkError
from quantsheet.addin.workbook.results import Remark, Results, changes, count_of_changes, quoted_value
from quantsheet.addin.workbook.syntax import UnsupportedError


def calculate(book: Book, progress: Progress | None = None) -> Results:
    with closing(Engine(book.date1904)) as engine, engine.interruptible():
        return _Calculation(book, Passes(book, engine, progress or (lambda _: None))).run()


class _Calculation:
    def __init__(self, book: Book, passes: Passes) -> None:
        self._book, self._passes, self._jobs = book, passes, passes.jobs

    def run(self) -> Results:
        self._passes.run()
        doubtful = [job for job in self._jobs if job.translation.doubts and self._has_result(job)]
        while differing := [job for job in doubtful if job.is_running and _has_changed(job)]:
            for job in differing:
                self._passes.overrule(job)
            self._passes.run()
        outdated = self._outdated() if doubtful else set()
        if resumed := [job for job in doubtful if job.overruled and job in outdated]:
            for job in resumed:
                self._passes.resume(job)
            self._passes.run()
        self._stop_hiding_failures()
        return self._results(outdated)

    def _has_result(self, job: Job) -> bool:
        """Whether the file holds a result that some program calculated, rather than none or a placeholder."""
        return job.has_stored_value and not self._book.awaits_calculation

    def _outdated(self) -> set[Job]:
        """The formulas that depend on something that has changed."""
        changed = [job for job in self._jobs if job.is_running and _has_changed(job)]
        edited = [
            cells for job in self._unexplained(changed) for cells in job.translation.reads if _may_be_typed(cells)
        ]
        # Where OFFSET and INDIRECT point is not known here, so any change may be among their cells.
        always = trust.VOLATILE | ({"OFFSET", "INDIRECT"} if changed else set())
        restless = [job for job in self._jobs if job.translation.functions & always]
        return {*restless, *self._following([*changed, *restless], edited)}

    def _following(self, sources: list[Job], others: list[Cells]) -> set[Job]:
        cells = [*others, *(cells for job in sources for cells in job.fills())]
        return all_readers({job: job.translation.reads for job in self._jobs}, cells, Job.fills) if cells else set()

    def _unexplained(self, changed: list[Job]) -> list[Job]:
        """Those of the changed formulas that had a result, and read no other changed formula."""
        reads = {
            job: job.translation.reads
            for job in changed
            if self._has_result(job) and not job.translation.functions & trust.VOLATILE
        }
        explained = direct_readers(reads, (cells for job in changed for cells in job.fills())) if reads else set()
        return [job for job in reads if job not in explained]

    def _stop_hiding_failures(self) -> None:
        """A formula with neither a new value nor a stored one shows #NAME?, which IFERROR must not turn into 0."""
        missing = [job for job in self._jobs if job.stopped and not job.has_stored_value]
        hiding = [
            job
            for job in self._following(missing, [])
            if job.is_running
            and job.translation.functions & builtins.PASS_OVER_ERRORS
            and not isinstance(job.rows[0][0], ErrorValue)
        ]
        for job in hiding:
            self._passes.stop(job, UnsupportedError("it would hide that a formula which it reads was not calculated"))
        if hiding:
            self._passes.run()

    def _results(self, outdated: set[Job]) -> Results:
        results, changed = Results(), []
        for job in self._jobs:
            if job.is_running:
                _report_calculated(job, results)
                if job.translation.doubts and (job in outdated or not self._has_result(job)):
                    results.unverified.append(Remark(job.cell_name, f"The result is unverified: {_doubts(job)}."))
            else:
                _report_skipped(job, results)
            if job.is_running or not job.has_stored_value:
                count = count_of_changes(job.sheet, job.position, job.rows)
                results.rows[job.sheet, job.position] = job.rows
                results.changed += count
                changed += [job] * bool(count)
        for job in self._unexplained(changed):
            position, before, after = next(changes(job.sheet, job.position, job.rows))
            text = f"Changed from {quoted_value(before)} to {quoted_value(after)}"
            results.unexplained.append(
                Remark(job.sheet.cell_name(position), f"{text}, though no input is seen to have.")
            )
        return results


def _has_changed(job: Job) -> bool:
    return any(changes(job.sheet, job.position, job.rows))


def _may_be_typed(cells: Cells) -> bool:
    return cells.area.size > 1 or cells.area[:2] not in cells.sheet.formulas


def _doubts(job: Job) -> str:
    return f"outside Excel, nothing vouches for {', '.join(dict.fromkeys(job.translation.doubts))}"


def _report_calculated(job: Job, results: Results) -> None:
    outcomes = [outcome for _, outcome in sorted(job.outcomes.items())]
    results.notes += [note for outcome in outcomes for note in outcome.notes]
    height, width = (len(job.fresh), len(job.fresh[0])) if job.fresh else (1, 1)
    failure = next((outcome.failure for outcome in outcomes if outcome.failure), None)
    if job.obstacle:
        text = f"#SPILL! The result needs {height:,} x {width:,} cells, but {job.obstacle}."
        results.problems.append(Remark(job.cell_name, text))
    elif failure and isinstance(job.rows[0][0], ErrorValue):  # one that the formula itself catches is no failure
        results.problems.append(Remark(job.cell_name, f"{failure.code} {failure.reason}"))
    if job.translation.calls_ours and not job.obstacle and (height > len(job.rows) or width > len(job.rows[0])):
        text = f"The result has {height:,} x {width:,} cells, and this fixed array shows only a part."
        results.notices.append(Remark(job.cell_name, text))


def _report_skipped(job: Job, results: Results) -> None:
    results.skipped.add((job.sheet, job.position))
    if job.overruled:
        position, stored, answer = next(changes(job.sheet, job.position, job.overruled))
        text = (
            f"The stored value {quoted_value(stored)} is kept, since no input is seen to have changed. "
            f"The engine's {quoted_value(answer)} is unverified: {_doubts(job)}."
        )
        results.overruled.append(Remark(job.sheet.cell_name(position), text))
    elif job.has_stored_value:
        remarks = results.notices if isinstance(job.stopped, LinkError) else results.problems
        remarks.append(Remark(job.cell_name, f"Not calculated, since {job.stopped}; the stored value is kept."))
    else:
        results.problems.append(Remark(job.cell_name, f"Not calculated, since {job.stopped}."))
