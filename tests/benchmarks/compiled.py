"""Our fits against R's compiled packages, from cells and from a DataFrame. R always starts from a data frame."""

import json
import shutil
import subprocess
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from cases import VARIABLES
from timing import in_turn, shown, timed

from quantsheet import functions
from quantsheet.addin.cells import call
from quantsheet.addin.cells.calls import forget_results

SLOPES = [0.5, -0.3, 0.2, 0, 0.1]
ROWS = 100_000


def variables(random, rows=ROWS):
    return pd.DataFrame(random.normal(size=(rows, 5)), columns=VARIABLES)


def firm_years(random):
    firms, years = np.divmod(np.arange(ROWS), 20)
    effects = random.normal(size=5_000)[firms] + random.normal(size=20)[years]
    x = variables(random).add(effects / 2, axis="index")
    keys = pd.DataFrame({"Firm": [f"Firm {firm + 1}" for firm in firms], "Year": 2001 + years})
    return keys.assign(Y=x @ SLOPES + effects + random.normal(size=ROWS)).join(x)


def outcomes(draw, random):
    x = variables(random)
    return x.assign(Y=draw(random, x @ SLOPES))


def spells(random):
    x = variables(random)
    ends, censoring = random.exponential(1000 * np.exp(-x @ SLOPES)), random.uniform(0, 3000, ROWS)
    return x.assign(Days=np.ceil(np.minimum(ends, censoring)), Event=(ends <= censoring).astype(int))


def customers(rows, random):
    """Five groups that overlap."""
    x = variables(random, rows) + random.normal(0, 1.5, (5, 5))[random.integers(5, size=rows)]
    return pd.DataFrame({"Customer": [f"Customer {row + 1}" for row in range(rows)]}).join(x)


def estimates_and_errors(table):
    return [*table["Estimate"], *table["Standard error"]]


@dataclass(frozen=True)
class Contest:
    """`routine` names a function in compiled.R. `ranges` lists the columns of each range; a lone name is a Series."""

    title: str
    peer: str
    routine: str
    data: Callable[[np.random.Generator], pd.DataFrame]
    ranges: tuple
    options: tuple = ()
    answer: Callable[[pd.DataFrame], list] = estimates_and_errors

    @property
    def function(self):
        return self.title.split(",")[0]

    def frames(self, data):
        return [data[columns] for columns in self.ranges]

    def cells(self, data):
        """As a spreadsheet gives them: under a header, with every number a float."""
        tables = [pd.DataFrame(frame) for frame in self.frames(data)]
        floats = [table.astype(dict.fromkeys(table.select_dtypes("number"), float)) for table in tables]
        # Through JSON, the cells lie in memory row by row, and equal texts are separate objects.
        return [json.loads(json.dumps([list(table), *table.to_numpy().tolist()])) for table in floats]

    def from_cells(self, cells):
        forget_results()
        return call(self.function, [*cells, *self.options])

    def from_frames(self, frames):
        with warnings.catch_warnings(action="ignore"):
            result = getattr(functions, self.function.lower())(*frames, *self.options)
            return result if isinstance(result, pd.DataFrame) else result.summary()


CONTESTS = [
    Contest(
        "PANEL_OLS, 5,000 firms x 20 years, 5 variables, both effects, clustered",
        *("`feols`", "panel", firm_years, (["Firm", "Year", "Y", *VARIABLES],)),
        options=("Y", VARIABLES, 0, 0, None, None, "both", "cluster"),
    ),
    Contest(
        "LOGIT_FIT, 100,000 x 5",
        *("`feglm`", "logit", partial(outcomes, lambda random, mean: (random.logistic(mean) > 0).astype(int))),
        ("Y", VARIABLES),
    ),
    Contest(
        "GLM_FIT, Poisson, 100,000 x 5",
        *("`fepois`", "counts", partial(outcomes, lambda random, mean: random.poisson(np.exp(mean)))),
        ("Y", VARIABLES),
    ),
    Contest(
        "OLS_FIT, 100,000 x 5",
        *("`feols`", "linear", partial(outcomes, lambda random, mean: random.normal(mean)), ("Y", VARIABLES)),
    ),
    Contest("COX_FIT, 100,000 x 5", "`coxph`", "cox", spells, ("Days", "Event", VARIABLES)),
    Contest(
        "KAPLAN_MEIER, 100,000 rows",
        *("`survfit`", "kaplan_meier", spells, ("Days", "Event")),
        answer=lambda table: table["Median"],
    ),
    Contest(
        "CLUSTER_WARD, 3,000 x 5",
        *("`hclust`", "ward", partial(customers, 3_000), (["Customer", *VARIABLES],), (5,)),
        answer=lambda table: table["Cluster"],
    ),
    Contest(
        "CLUSTER_KMEANS, 10,000 x 5, 5 clusters",
        *("`kmeans`, 20 starts", "k_means", partial(customers, 10_000), (["Customer", *VARIABLES],), (5,)),
        answer=lambda table: [(table["Distance"] ** 2).sum()],
    ),
]


def as_arrays(cells):
    """The floor: numpy's conversion of the same lists, with no check."""
    for header, *rows in cells:
        if len(header) == 1:
            np.array([row[0] for row in rows])
        else:
            np.array(rows, dtype=object if isinstance(rows[0][0], str) else float)


def compiled(folder, words=()):
    check = ["Rscript", "-e", "library(fixest); library(survival)"]
    if not shutil.which("Rscript") or subprocess.run(check, capture_output=True).returncode:
        print("compiled: skipped, since no Rscript with fixest and survival is on the PATH.\n")
        return []
    command = ["Rscript", Path(__file__).with_suffix(".R")]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as r:
        rows = [_row(contest, r, folder) for contest in CONTESTS if not words or contest.function in words]
    return [[["Work", "In R", "Its time", "From cells", "Ratio", "Floor", "From a DataFrame", "Ratio"], *rows]]


def _row(contest, r, folder):
    data, file = contest.data(np.random.default_rng(0)), folder / f"{contest.routine}.csv"
    data.to_csv(file, index=False)
    cells, frames = contest.cells(data), contest.frames(data)

    def in_r():
        print(contest.routine, file, sep="\t", file=r.stdin, flush=True)
        return [float(number) for number in r.stdout.readline().split()]

    (header, *body), (_, *expected) = contest.from_cells(cells), in_r()
    for table in (pd.DataFrame(body, columns=header), contest.from_frames(frames)):
        np.testing.assert_allclose(np.array(contest.answer(table), float), expected, 1e-4, err_msg=contest.title)
    theirs, from_cells, floor, from_frames = in_turn(
        lambda: in_r()[0],
        partial(timed, partial(contest.from_cells, cells)),
        partial(timed, partial(as_arrays, cells)),
        partial(timed, partial(contest.from_frames, frames)),
    )
    ours = shown(from_cells), f"{theirs / from_cells:.2f}", shown(floor), shown(from_frames)
    return [contest.title, contest.peer, shown(theirs), *ours, f"{theirs / from_frames:.2f}"]
