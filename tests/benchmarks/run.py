"""Prints the tables of docs/performance.md: all of them, or those of the sections named.

python tests/benchmarks/run.py [peers] [growth] [compiled] [edit] [small] [large] [start] [cells] [templates] [reports]

A section may be narrowed to some functions or templates: compiled=OLS_FIT,COX_FIT or edit=road-topsis.
"""

import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from importlib import metadata
from pathlib import Path
from unittest import mock

import numpy as np
import xlsxwriter
from cases import CASES
from compiled import compiled
from release import edit, large, small
from timing import COMMAND, in_turn, shown, timed, usage

from quantsheet.addin.cells import Outcome
from quantsheet.addin.reference import markdown_table
from quantsheet.addin.workbook import callbacks
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.templates.studies import study_slugs

HERE = Path(__file__).parent
FIRST_CALL = "from quantsheet.addin.cells import call; assert isinstance(call({!r}, {!r})[-1][-1], float)"
ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
TRIANGLE = HERE.parents[1] / "templates" / "studies" / "ibnr_reserves" / "paid-incremental.csv"


def peer_python(library):
    """This Python if it has the library. dealib needs numpy 1, so its environment is apart from the other peers'."""
    if any(metadata.distributions(name=library)):
        return sys.executable
    libraries = [library, "pandas"] if library == "dealib" else sorted({case.library for case in CASES} - {"dealib"})
    folder = HERE.parents[1] / f".venv-{'dealib' if library == 'dealib' else 'peers'}"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "--quiet", *libraries], check=True)
        (folder / "ready").touch()
    return folder / "bin" / "python"


def measured(python, side, case, file):
    return json.loads(subprocess.check_output([python, HERE / "timing.py", side, case.peer, file]))


def chosen(names):
    return [case for case in CASES if not names or case.function in names]


def saved_cells(case, scale, folder):
    file = folder / f"cells-{scale}.pickle"
    file.write_bytes(pickle.dumps(case.cells(np.random.default_rng(0), scale)))
    return file


def peers(folder, names=()):
    rows = [["Work", "Ours", "Peer", "Its time", "Ratio"]]
    for case in chosen(names):
        file = saved_cells(case, 1, folder)
        sides = (sys.executable, "ours", case, file), (peer_python(case.library), "peer", case, file)
        turns = [[measured(*side) for side in sides] for _ in range(case.rounds)]
        ours, peer = (min(runs, key=lambda run: run["seconds"]) for runs in zip(*turns, strict=True))
        np.testing.assert_allclose(ours["answer"], peer["answer"], rtol=case.tolerance, err_msg=case.title)
        times = shown(ours["seconds"]), case.library, shown(peer["seconds"])
        rows.append([case.title, *times, f"{peer['seconds'] / ours['seconds']:.3g}"])
    return [rows]


def growth(folder, names=()):
    rows = [["Ten times the size", "Time grows", "Memory grows", "Whole process"]]
    for case in chosen(names):
        usual, tenfold = (measured(sys.executable, "ours", case, saved_cells(case, scale, folder)) for scale in (1, 10))
        slower, larger = (f"{tenfold[key] / usual[key]:.1f}" for key in ("seconds", "peak"))
        rows.append([case.title.split(",")[0], slower, larger, f"{tenfold['whole'] / 1e6:.0f} MB"])
    return [rows]


def command_seconds(command, folder):
    return usage(command, folder)[0]


def start(folder):
    def first_call(name, *arguments):
        return [sys.executable, "-c", FIRST_CALL.format(name, arguments)]

    processes = [
        ("`import pandas`", [sys.executable, "-c", "import pandas"]),
        ("its first CHAINLADDER", first_call("CHAINLADDER", [[100, 150], [200, None]], "cumulative")),
        ("its first SORTINO", first_call("SORTINO", [[0.04], [-0.02]])),
        ("`quantsheet --help`", [*COMMAND, "--help"]),
        ("`quantsheet find`", [*COMMAND, "find", "link ratio"]),
        ("`quantsheet suggest` on a triangle", [*COMMAND, "suggest", TRIANGLE]),
    ]
    times = in_turn(*(partial(command_seconds, command, folder) for _, command in processes))
    rows = [
        [title, shown(seconds), f"{seconds / times[0]:.2f}"]
        for (title, _), seconds in zip(processes, times, strict=True)
    ]
    return [[["A new process", "Time", "Over `import pandas`"], *rows]]


def cells(folder):
    file = folder / "many.xlsx"
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, np.random.default_rng(0).normal(0, 0.03, 10_059))
        sheet.write_column(0, 1, [f"=SORTINO(A{row}:A{row + 59})" for row in range(1, 10_001)])

    def work():
        package = Package.open(file)
        assert not recalculate(package).problems
        package.to_bytes()

    def work_idly():
        nothing = Outcome([[1.0]])
        with mock.patch.object(callbacks, "evaluate", lambda *_: nothing):
            work()

    ours, idle = in_turn(partial(timed, work), partial(timed, work_idly))
    header = ["Workbook", "Ours", "With an idle callback", "Ratio"]
    return [[header, ["10,000 SORTINO cells of 60 returns", shown(ours), shown(idle), f"{ours / idle:.2f}"]]]


def templates(folder, slugs=()):
    new = {slug: command_seconds([*COMMAND, "new", slug], folder) for slug in slugs or study_slugs()}
    calc = {slug: command_seconds([*COMMAND, "calc", f"{slug}.xlsm"], folder) for slug in new}
    rows = [["Templates, start-up included", "Median", "Under 2 s", "Slowest"]]
    for command, times in (("quantsheet calc", calc), ("quantsheet new", new)):
        print(command, {slug: round(each, 1) for slug, each in times.items()}, file=sys.stderr)
        quick, slowest = sum(each < 2 for each in times.values()), max(times, key=times.get)
        median = shown(statistics.median(times.values()))
        rows.append([f"`{command}`", median, f"{quick} of {len(times)}", f"{shown(times[slowest])} ({slowest})"])
    return [rows]


def reports(folder, slugs=()):
    used = {"calc": {}, "pdf": {}, "docx": {}}
    for slug in slugs or study_slugs():
        usage([*COMMAND, "new", slug, "--force"], folder)
        used["calc"][slug] = usage([*COMMAND, "calc", f"{slug}.xlsm"], folder)
        for ending in ("pdf", "docx"):
            used[ending][slug] = usage([*COMMAND, "report", f"{slug}.xlsm", "-o", f"{slug}.{ending}"], folder)
    rows = [["Reports, start-up included", "Median CPU time", "Median over `calc`", "Most memory"]]
    for ending in ("pdf", "docx"):
        seconds, memory = zip(*used[ending].values(), strict=True)
        ratio = statistics.median(used[ending][slug][0] / calc for slug, (calc, _) in used["calc"].items())
        figures = shown(statistics.median(seconds)), f"{ratio:.1f}", f"{max(memory):.0f} MB"
        rows.append([f"`quantsheet report` to .{ending}", *figures])
    return [rows]


if __name__ == "__main__":
    sections = peers, growth, compiled, edit, small, large, start, cells, templates, reports
    by_name = {section.__name__: section for section in sections}
    if any(os.environ.get(name) != "1" for name in ONE_THREAD):  # numpy has read them already
        os.execve(sys.executable, [sys.executable, *sys.argv], os.environ | ONE_THREAD)
    with tempfile.TemporaryDirectory() as scratch:
        for name, *narrowed in (argument.split("=") for argument in sys.argv[1:] or by_name):
            for table in by_name[name](Path(scratch), *(words.split(",") for words in narrowed)):
                print(markdown_table(table), flush=True)
