"""quantsheet calc"""

import glob
import multiprocessing
import os
import signal
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

from quantsheet.addin.cli.messages import tell
from quantsheet.addin.cli.progress import showing_progress
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import Version, make_folder, version_of, write_file
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.passes import Progress
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.report import count_line, report_lines


@dataclass(frozen=True)
class Report:
    """`content` is the workbook to be written, if it needs to be."""

    refusal: str | None = None
    content: bytes | None = None
    lines: list[str] = field(default_factory=list)
    has_failures: bool = False
    changed: int = 0


def run(files: tuple[Path, ...], output: Path | None) -> int:
    targets = _targets(_workbooks(files), output)
    versions = {file: version_of(target) for file, target in targets.items()}
    if len(targets) > 1:
        return _run_several(targets, versions)
    [(file, target)] = targets.items()
    with showing_progress(file) as progress:
        report = _saved(_calculate(file, target, progress), target, versions[file])
    if report.refusal:
        raise CommandError(report.refusal)
    tell([*report.lines, count_line(report.changed)])
    return int(report.has_failures)


def _run_several(targets: dict[Path, Path], versions: dict[Path, Version]) -> int:
    refusals, failures, changed = 0, 0, 0
    with closing(_in_parallel(targets)) as reports:
        for number, (file, target) in enumerate(targets.items(), 1):
            heading = f"[{number}/{len(targets)}] {file}"
            with showing_progress(heading):
                report = _saved(next(reports), target, versions[file])
            state = "not written" if report.refusal else "some formulas failed" if report.has_failures else "done"
            lines = [f"{file}: {line}" for line in (*report.lines, count_line(report.changed))]
            tell([f"{heading}: {state}", *([report.refusal] if report.refusal else lines)])
            refusals += bool(report.refusal)
            failures += report.has_failures
            changed += report.changed
    tell([count_line(changed)])
    return 2 if refusals == len(targets) else int(bool(refusals or failures))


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


def _in_parallel(targets: dict[Path, Path]) -> Generator[Report, None, None]:
    """The workers write nothing and leave Ctrl+C to this process, which ends them if it stops early."""
    workers = min(len(targets), os.cpu_count() or 1)
    others = set(multiprocessing.active_children())
    with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _ignore_interrupts) as pool:
        try:
            for file, future in [(file, pool.submit(_calculate, file, target)) for file, target in targets.items()]:
                try:
                    yield future.result()
                except BrokenProcessPool:
                    yield Report(f"{file} was not calculated: a worker stopped, perhaps for lack of memory.")
                except Exception as error:
                    yield Report(f"{file} failed unexpectedly ({type(error).__name__}: {error}); please report it.")
        finally:
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()


def _ignore_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _calculate(file: Path, target: Path, progress: Progress | None = None) -> Report:
    try:
        package = Package.open(file)
        results = recalculate(package, progress=progress)
    except CommandError as error:
        return Report(str(error))
    content = package.to_bytes() if package.is_edited or target != file else None
    return Report(None, content, report_lines(results), bool(results.problems), results.changed)


def _saved(report: Report, target: Path, version: Version) -> Report:
    try:
        if report.content is not None:
            write_file(target, report.content, replacing=version)
    except CommandError as error:
        return Report(str(error))
    return report
