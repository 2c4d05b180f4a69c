"""Prints the tables of docs/performance.md: python tests/benchmarks/run.py [peers] [start] [cells] [templates]"""

import json
import pickle
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

import numpy as np
import xlsxwriter
from cases import CASES
from timing import fastest

from quantsheet.addin.cells import Outcome
from quantsheet.addin.reference import markdown_table
from quantsheet.addin.workbook import calculation
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.templates.studies import study_slugs

HERE = Path(__file__).parent
COMMAND = [sys.executable, "-m", "quantsheet.addin.cli"]
FIRST_CALL = "from quantsheet.addin.cells import call; assert isinstance(call({!r}, {!r})[-1][-1], float)"


def peer_python(library):
    """dealib needs numpy 1, so it has an environment apart from the other peers'."""
    libraries = [library] if library == "dealib" else sorted({case.library for case in CASES} - {"dealib"})
    folder = HERE.parents[1] / f".venv-{'dealib' if library == 'dealib' else 'peers'}"
    if not (folder / "ready").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        subprocess.run([folder / "bin" / "pip", "install", "--quiet", *libraries], check=True)
        (folder / "ready").touch()
    return folder / "bin" / "python"


def measured(python, side, case, scale, folder):
    file = folder / "cells.pickle"
    file.write_bytes(pickle.dumps(case.cells(np.random.default_rng(0), scale)))
    return json.loads(subprocess.check_output([python, HERE / "timing.py", side, case.peer, file]))


def shown(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def peers(folder):
    ratios = [["Work", "Ours", "Peer", "Its time", "Ratio", "Wanted"]]
    growth = [["Ten times the size", "Time grows", "Wanted at most", "Memory grows", "Whole process"]]
    for case in CASES:
        ours, large = (measured(sys.executable, "ours", case, scale, folder) for scale in (1, 10))
        peer = measured(peer_python(case.library), "peer", case, 1, folder)
        np.testing.assert_allclose(ours["answer"], peer["answer"], rtol=case.tolerance, err_msg=case.title)
        times = shown(ours["seconds"]), case.library, shown(peer["seconds"])
        ratios.append([case.title, *times, f"{peer['seconds'] / ours['seconds']:.1f}", f"{case.wanted}"])
        slower, larger = (f"{large[key] / ours[key]:.1f}" for key in ("seconds", "peak"))
        growth.append(
            [case.title.split(",")[0], slower, f"{case.time_growth}", larger, f"{large['whole'] / 1e6:.0f} MB"]
        )
    return [ratios, growth]


def start(folder):
    def seconds(*command):
        return fastest(lambda: subprocess.run(command, check=True, capture_output=True))

    pandas = seconds(sys.executable, "-c", "import pandas")
    rows = [["A new process", "Time", "Over import pandas", "Wanted at most"], ["import pandas", shown(pandas)]]
    first_calls = {"CHAINLADDER": [[[100, 150], [200, None]], "cumulative"], "SORTINO": [[[0.04], [-0.02]]]}
    for name, arguments in first_calls.items():
        first = seconds(sys.executable, "-c", FIRST_CALL.format(name, arguments))
        rows.append([f"its first {name}", shown(first), f"{first / pandas:.2f}", "1.5"])
    asked = seconds(*COMMAND, "--help")
    return [[*rows, ["quantsheet --help", shown(asked), f"{asked / pandas:.2f}", "1"]]]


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

    ours = fastest(work)
    with mock.patch.object(calculation, "evaluate", lambda *_, nothing=Outcome([[1.0]]): nothing):  # noqa: B008
        idle = fastest(work)
    header = ["Workbook", "Ours", "With an idle callback", "Ratio", "Wanted at most"]
    return [[header, ["10,000 SORTINO cells of 60 returns", shown(ours), shown(idle), f"{ours / idle:.2f}", "2"]]]


def templates(folder):
    def seconds(*arguments):
        started = time.perf_counter()
        subprocess.run([*COMMAND, *arguments], check=True, capture_output=True, cwd=folder)
        return time.perf_counter() - started

    new = {slug: seconds("new", slug) for slug in study_slugs()}
    calc = {slug: seconds("calc", f"{slug}.xlsm") for slug in new}
    rows = [["Templates, start-up included", "Median", "Under 2 s", "Slowest"]]
    for command, times in (("quantsheet calc", calc), ("quantsheet new", new)):
        print(command, {slug: round(each, 1) for slug, each in times.items()}, file=sys.stderr)
        quick, slowest = sum(each < 2 for each in times.values()), max(times, key=times.get)
        median = shown(statistics.median(times.values()))
        rows.append([command, median, f"{quick} of {len(times)}", f"{shown(times[slowest])} ({slowest})"])
    return [rows]


if __name__ == "__main__":
    parts = {part.__name__: part for part in (peers, start, cells, templates)}
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or parts:
            for table in parts[name](Path(scratch)):
                print(markdown_table(table), flush=True)
