"""Today's code beside release 0.1.0, which is taken from the history of the repository."""

import math
import os
import pickle
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from cases import returns, triangle
from timing import COMMAND, in_turn, shown, usage

RELEASE = "22e8c07"
HERE = Path(__file__).parent


def released(folder):
    """The environment in which Python imports the release, whose files are then in folder/release/quantsheet."""
    package = folder / "release" / "quantsheet"
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    if not package.exists():
        package.mkdir(parents=True)
        archive = ["git", "archive", RELEASE, "addin", "functions", "templates"]
        subprocess.run(["tar", "-x"], input=subprocess.check_output(archive, cwd=HERE.parents[1]), cwd=package)
        where = [sys.executable, "-c", "import quantsheet.addin.cells as cells; print(cells.__file__)"]
        assert subprocess.check_output(where, env=environment, text=True).startswith(str(package))
    return environment


@contextmanager
def side(environment=None):
    """A function that runs those of replay.py in one warm process."""
    command = [sys.executable, HERE / "replay.py"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment) as process:

        def ask(*request):
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            return pickle.load(process.stdout)

        yield ask


def edit(folder, slugs=()):
    totals, count, changed = (Counter(), Counter()), 0, Counter()
    with side(released(folder)) as before, side() as now:
        workbooks = sorted((folder / "release" / "quantsheet" / "templates" / "workbooks").glob("*.xlsm"))
        for workbook in (each for each in workbooks if not slugs or each.stem in slugs):
            formulas = before("formulas_of", workbook)
            turns = [[ask("replayed", formulas) for ask in (before, now)] for _ in range(2)]
            for total, ((first, _), (second, _)) in zip(totals, zip(*turns, strict=True), strict=True):
                total.update(first & second)  # the lesser of each, which leaves out the imports
            (_, expected), (_, found) = turns[-1]
            pairs = zip(formulas, expected, found, strict=True)
            changed.update(name for (name, _), old, new in pairs if not _same_numbers(old, new))
            count += len(formulas)
    old, new = totals
    rows = [_beside(name, old[name], new[name]) for name, _ in old.most_common(8)]
    whole = _beside(f"All {count:,} formulas", old.total(), new.total())
    differences = [["Numbers differ from the release's", "Formulas"], *([name, f"{n}"] for name, n in changed.items())]
    return [[["After an edit", "Release 0.1.0", "Now", "Ratio"], whole, *rows], *[differences] * bool(changed)]


def small(folder):
    random = np.random.default_rng(0)
    [paid], [series] = triangle(random, 1), returns(random, 1)
    calls = [
        ("CHAINLADDER, 10 x 10", "from_cells", "CHAINLADDER", [paid, "cumulative"]),
        ("SORTINO, 60 returns", "from_cells", "SORTINO", [series[:61], 0, 12]),
        ("`sortino` of a Series of 2,520", "from_python", "SORTINO", [series, 0, 252]),
    ]
    with side(released(folder)) as before, side() as now:
        rows = [_beside(title, *in_turn(partial(before, *work), partial(now, *work))) for title, *work in calls]
    return [[["A small call", "Release 0.1.0", "Now", "Ratio"], *rows]]


def large(folder):
    headings = [f"Indicator {number}" for number in range(1, 11)]
    regions = pd.Index([f"Region {number}" for number in range(1, 25_001)], name="Region")
    pd.DataFrame(np.random.default_rng(0).lognormal(size=(25_000, 10)), regions, headings).to_csv(folder / "data.csv")
    command = [*COMMAND, "new", "road-topsis", "--force", "--input=data=data.csv"]
    for name, heading, value in (("directions", "Direction", "max"), ("weights", "Weight", 1)):
        pd.DataFrame({"Variable": headings, heading: value}).to_csv(folder / f"{name}.csv", index=False)
        command.append(f"--input={name}={name}.csv")
    command.append("--set=max_corr=0.7")  # the test of correlations would object to most variables of so many rows
    (old_seconds, old_memory), (seconds, memory) = usage(command, folder, released(folder)), usage(command, folder)
    return [
        [
            ["`new road-topsis` on 25,000 x 10", "Release 0.1.0", "Now", "Ratio"],
            _beside("CPU time", old_seconds, seconds),
            ["Peak memory", f"{old_memory:.0f} MB", f"{memory:.0f} MB", f"{old_memory / memory:.2f}"],
        ]
    ]


def _beside(title, before, now):
    return [title, shown(before), shown(now), f"{before / now:.2f}"]


def _same_numbers(old, new):
    """Whether each number of the release's answer still stands in its place. Results may have grown since."""
    return len(new) >= len(old) and all(
        isinstance(found, int | float) and math.isclose(expected, found, rel_tol=1e-6, abs_tol=1e-9)
        for rows in zip(old, new, strict=False)
        for expected, found in zip(*rows, strict=False)
        if isinstance(expected, int | float)
    )
