"""Prints the tables of docs/performance.md.

python tests/benchmarks/run.py [peers] [start] [cells] [templates] [reports]
"""

import json
import os
import pickle
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import xlsxwriter
from cases import CASES
from timing import timed

from quantsheet.addin.cells import Outcome
from quantsheet.addin.reference import markdown_table
from quantsheet.addin.workbook import callbacks
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.templates.studies import study_slugs

HERE = Path(__file__).parent
COMMAND = [sys.executable, "-m", "quantsheet.addin.cli"]
FIRST_CALL = "from quantsheet.addin.cells import call; assert isinstance(call({!r}, {!r})[-1][-1], float)"
TRIANGLE = HERE.parents[1] / "templates" / "studies" / "ibnr_reserves" / "paid-incremental.csv"
ROUNDS = 5


def peer_python(library):
    """dealib needs numpy 1, so it has an environment apart from the other peers'."""
    libraries = [library] if library == "dealib" else sorted({case.library for case in CASES} - {"dealib"})
    folder = HERE.parents[1] / f".venv-{'dealib' if library == 'dealib' else 'peers'}"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "--quiet", *libraries], check=True)
        (folder / "ready").touch()
    return folder / "bin" / "python"


def measured(python, side, case, file):
    return json.loads(subprocess.check_output([python, HERE / "timing.py", side, case.peer, file]))


def compared(case, folder):
    """Ours, the peer, and ours at ten times the size."""
    small, large = folder / "small.pickle", folder / "large.pickle"
    for file, scale in ((small, 1), (large, 10)):
        file.write_bytes(pickle.dumps(case.cells(np.random.default_rng(0), scale)))
    sides = (sys.executable, "ours", case, small), (peer_python(case.library), "peer", case, small)
    turns = [[measured(*side) for side in sides] for _ in range(case.rounds)]
    best = [min(runs, key=lambda run: run["seconds"]) for runs in zip(*turns, strict=True)]
    return *best, measured(sys.executable, "ours", case, large)


def in_turn(*timers):
    """The least time of each. They take turns, so that a slow spell of the machine hits all alike."""
    return [min(times) for times in zip(*([timer() for timer in timers] for _ in range(ROUNDS)), strict=True)]


def shown(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def peers(folder):
    ratios = [["Work", "Ours", "Peer", "Its time", "Ratio", "Wanted"]]
    growth = [["Ten times the size", "Time grows", "Wanted at most", "Memory grows", "Whole process"]]
    for case in CASES:
        ours, peer, large = compared(case, folder)
        np.testing.assert_allclose(ours["answer"], peer["answer"], rtol=case.tolerance, err_msg=case.title)
        times = shown(ours["seconds"]), case.library, shown(peer["seconds"])
        ratios.append([case.title, *times, f"{peer['seconds'] / ours['seconds']:.3g}", f"{case.wanted}"])
        slower, larger = (f"{large[key] / ours[key]:.1f}" for key in ("seconds", "peak"))
        growth.append(
            [case.title.split(",")[0], slower, f"{case.time_growth}", larger, f"{large['whole'] / 1e6:.0f} MB"]
        )
    return [ratios, growth]


def command_seconds(command, folder):
    return timed(lambda: subprocess.run(command, check=True, capture_output=True, cwd=folder))


def start(folder):
    def first_call(name, *arguments):
        return [sys.executable, "-c", FIRST_CALL.format(name, arguments)]

    processes = [
        ("`import pandas`", [sys.executable, "-c", "import pandas"], ""),
        ("its first CHAINLADDER", first_call("CHAINLADDER", [[100, 150], [200, None]], "cumulative"), "1.5"),
        ("its first SORTINO", first_call("SORTINO", [[0.04], [-0.02]]), "1.5"),
        ("`quantsheet --help`", [*COMMAND, "--help"], "1"),
        ("`quantsheet find`", [*COMMAND, "find", "link ratio"], "2"),
        ("`quantsheet suggest` on a triangle", [*COMMAND, "suggest", TRIANGLE], "2"),
    ]
    times = in_turn(*(partial(command_seconds, command, folder) for _, command, _ in processes))
    rows = [
        [title, shown(seconds), f"{seconds / times[0]:.2f}", wanted]
        for (title, _, wanted), seconds in zip(processes, times, strict=True)
    ]
    return [[["A new process", "Time", "Over `import pandas`", "Wanted at most"], *rows]]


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
    header = ["Workbook", "Ours", "With an idle callback", "Ratio", "Wanted at most"]
    return [[header, ["10,000 SORTINO cells of 60 returns", shown(ours), shown(idle), f"{ours / idle:.2f}", "2"]]]


def templates(folder):
    new = {slug: command_seconds([*COMMAND, "new", slug], folder) for slug in study_slugs()}
    calc = {slug: command_seconds([*COMMAND, "calc", f"{slug}.xlsm"], folder) for slug in new}
    rows = [["Templates, start-up included", "Median", "Under 2 s", "Slowest"]]
    for command, times in (("quantsheet calc", calc), ("quantsheet new", new)):
        print(command, {slug: round(each, 1) for slug, each in times.items()}, file=sys.stderr)
        quick, slowest = sum(each < 2 for each in times.values()), max(times, key=times.get)
        median = shown(statistics.median(times.values()))
        rows.append([f"`{command}`", median, f"{quick} of {len(times)}", f"{shown(times[slowest])} ({slowest})"])
    return [rows]


def usage(command, folder):
    """A command's CPU seconds, and the most memory that it held, in MB."""
    process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    assert status == 0, command
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1e3


def reports(folder, slugs=None):
    used = {"calc": {}, "pdf": {}, "docx": {}}
    for slug in slugs or study_slugs():
        usage([*COMMAND, "new", slug, "--force"], folder)
        used["calc"][slug] = usage([*COMMAND, "calc", f"{slug}.xlsm"], folder)
        for ending in ("pdf", "docx"):
            used[ending][slug] = usage([*COMMAND, "report", f"{slug}.xlsm", "-o", f"{slug}.{ending}"], folder)
    rows = [["Reports, start-up included", "Median CPU time", "Median over `calc`", "Most memory", "Wanted at most"]]
    for ending in ("pdf", "docx"):
        seconds, memory = zip(*used[ending].values(), strict=True)
        ratio = statistics.median(used[ending][slug][0] / calc for slug, (calc, _) in used["calc"].items())
        figures = shown(statistics.median(seconds)), f"{ratio:.1f}", f"{max(memory):.0f} MB"
        rows.append([f"`quantsheet report` to .{ending}", *figures, "3; 500 MB"])
    return [rows]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peers, start, cells, templates, reports)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            for table in parts[name](Path(scratch)):
                print(markdown_table(table), flush=True)
