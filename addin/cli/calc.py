"""quantsheet calc"""

import glob
import multiprocessing
import os
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass, field
from pathlib import Path

from rich.console import Console
from rich.progress import Progress

from quantsheet.addin.cli.messages import tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import make_folder, write_file
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.recalculate import recalculate


@dataclass(frozen=True)
class Report:
    refusal: str | None = None
    problems: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def run(files: tuple[Path, ...], output: Path | None) -> int:
    jobs = _targets(_workbooks(files), output)
    if len(jobs) == 1:
        [report] = map(_calculate, jobs, jobs.values())
        if report.refusal:
            raise CommandError(report.refusal)
        tell([*report.notices, *report.problems])
        return 1 if report.problems else 0
    reports = []
    with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as progress:
        bar = progress.add_task("Calculating", total=len(jobs))
        for number, (file, report) in enumerate(zip(jobs, _in_parallel(jobs), strict=True), 1):
            state = "not written" if report.refusal else "some formulas failed" if report.problems else "done"
            remarks = (
                [report.refusal] if report.refusal else [f"{file}: {each}" for each in report.notices + report.problems]
            )
            tell([f"[{number}/{len(jobs)}] {file}: {state}", *remarks])
            progress.advance(bar)
            reports.append(report)
    if all(report.refusal for report in reports):
        return 2
    return 1 if any(report.refusal or report.problems for report in reports) else 0


def _workbooks(arguments: tuple[Path, ...]) -> list[Path]:
    """Windows' shells leave patterns to the program. A name that exists is never taken for one."""
    files = []
    for argument in arguments:
        if os.path.lexists(argument) or not set("*?") & set(str(argument)):
            files.append(argument)
        elif matches := sorted(glob.glob(str(argument).replace("[", "[[]"))):  # noqa: PTH207 - it may be absolute
            files += map(Path, matches)
        else:
            raise CommandError(f"No file matches {argument}.")
    # Excel leaves an owner file beside each workbook that it has open.
    workbooks = [file for file in files if not file.name.startswith("~$")] or files
    return list({os.path.realpath(file): file for file in workbooks}.values())


def _targets(files: list[Path], output: Path | None) -> dict[Path, Path]:
    if output is None:
        return {file: file for file in files}
    if len(files) == 1 and not output.is_dir():
        if output.suffix.lower() != files[0].suffix.lower():
            raise CommandError(
                f"{output} must end like {files[0]}, since calc keeps the kind of file; export changes it."
            )
        return {files[0]: output}
    if output.suffix.lower() in (".xlsx", ".xlsm") and not output.is_dir():
        raise CommandError("With several files, -o must be a folder.")
    if len({file.name for file in files}) < len(files):
        raise CommandError(f"Two of the files have the same name, and one would overwrite the other in {output}.")
    make_folder(output)
    return {file: output / file.name for file in files}


def _in_parallel(jobs: dict[Path, Path]) -> Iterator[Report]:
    workers = min(len(jobs), os.cpu_count() or 1)
    with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn")) as pool:
        for file, future in [(file, pool.submit(_calculate, file, target)) for file, target in jobs.items()]:
            try:
                yield future.result()
            except BrokenProcessPool:
                yield Report(f"{file} was not calculated: a worker stopped, perhaps for lack of memory.")
            except Exception as error:
                yield Report(f"{file} failed unexpectedly ({type(error).__name__}: {error}); please report it.")


def _calculate(file: Path, target: Path) -> Report:
    try:
        package = Package.open(file)
        results = recalculate(package)
        if package.is_edited or target != file:
            write_file(target, package.to_bytes())
    except CommandError as error:
        return Report(str(error))
    return Report(None, list(map(str, results.problems)), list(map(str, results.notices)))
