"""The work that is timed: simulated cells, with headers and labels as users have them, and our call on them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from quantsheet.addin.cells import call

VARIABLES = ["Age", "Power", "Value", "Mileage", "Density"]


@dataclass(frozen=True)
class Case:
    """`peer` names a function in peers.py. It and `ours` take what `cells` makes, and give numbers to compare."""

    title: str
    peer: str
    library: str
    cells: Callable[[np.random.Generator, int], tuple]
    ours: Callable[..., list]
    tolerance: float = 1e-6
    rounds: int = 1  # more where the margin is no wider than the machine's noise

    @property
    def function(self):
        return self.title.split()[0].rstrip(",")


def labelled(corner, headings, values):
    return [[corner, *headings], *([f"{corner} {number}", *row] for number, row in enumerate(values.tolist(), 1))]


def cumulative_amounts(random, scale):
    size = round(10 * scale**0.5)
    amounts = 1e6 * np.exp(-4 * np.arange(size) / size) * random.gamma(30, 1 / 30, (size, size))
    return [[*row[: size - origin], *[None] * origin] for origin, row in enumerate(amounts.cumsum(axis=1).tolist())]


def triangle(random, scale):
    rows = [[2000.0 + origin, *row] for origin, row in enumerate(cumulative_amounts(random, scale))]
    return ([["Origin", *map(float, range(len(rows)))], *rows],)


def bootstrap(random, scale):
    return *triangle(random, 1), 10_000 * scale


def segments(random, scale):
    rows = [
        [f"Segment {segment}", 2000.0 + origin, 2000.0 + origin + lag, paid]
        for segment in range(775 * scale)
        for origin, row in enumerate(cumulative_amounts(random, 1))
        for lag, paid in enumerate(row)
        if paid is not None
    ]
    return ([["Segment", "Origin", "Valuation", "Paid"], *rows],)


def returns(random, scale):
    return ([["Return"], *random.normal(0.0005, 0.01, (2_520 * scale, 1)).tolist()],)


def clustered_returns(random, scale):
    """In per cent, which arch needs."""
    variance, rows = 1.0, [["Return"]]
    for shock in random.normal(size=2_500 * scale).tolist():
        rows.append([0.05 + shock * variance**0.5])
        variance *= 0.1 * shock**2 + 0.85
        variance += 0.05
    return (rows,)


def funds(random, scale, window_length=252):
    header = ["Date", *(f"Fund {number}" for number in range(1, 200 * scale + 1))]
    days = np.busday_offset("1930-01-01", np.arange(2_520)) - np.datetime64("1899-12-30")
    rows = np.column_stack([days.astype(float), random.normal(0.0005, 0.01, (len(days), 200 * scale))])
    return [header, *rows.tolist()], window_length


def indicators(random, scale):
    headings = [f"Indicator {number}" for number in range(1, 21)]
    return (labelled("Region", headings, random.lognormal(size=(2_500 * scale, 20))),)


def units(random, scale):
    inputs = random.uniform(10, 100, (500 * scale, 3))
    output = inputs.prod(axis=1, keepdims=True) ** 0.27 * np.exp(-np.abs(random.normal(0, 0.3, (len(inputs), 1))))
    angle = random.uniform(0.1, 1.4, output.shape)
    outputs = output * np.hstack([np.cos(angle), np.sin(angle)])
    return labelled("Branch", ["Staff", "Space", "Costs"], inputs), labelled("Branch", ["Loans", "Deposits"], outputs)


def spells_with_covariates(random, scale):
    x = random.normal(size=(100_000 * scale, 5))
    ends = random.exponential(1000 * np.exp(-x @ [0.5, -0.3, 0.2, 0, 0.1]))[:, None]
    censoring = random.uniform(0, 3000, ends.shape)
    days, events = np.ceil(np.minimum(ends, censoring)), (ends <= censoring).astype(float)
    return [["Days"], *days.tolist()], [["Event"], *events.tolist()], [VARIABLES, *x.tolist()]


def spells(random, scale):
    return spells_with_covariates(random, scale)[:2]


def claims(random, scale):
    x = random.normal(size=(100_000 * scale, 5))
    counts = random.poisson(np.exp(x @ [0.5, -0.3, 0.2, 0, 0.1]))[:, None].astype(float)
    return [["Claims"], *counts.tolist()], [VARIABLES, *x.tolist()]


def months(random, scale):
    """Logarithms that follow the airline model of Box and Jenkins, under a header and beside their months."""
    size = 144 * scale
    changes = np.convolve(random.normal(0, 0.037, size + 13), np.convolve([1, -0.4], [1, *[0] * 11, -0.56]), "valid")
    changes[:12] += 0.01 + 0.1 * np.sin(np.arange(12) * np.pi / 6)
    values = 5 + changes.reshape(-1, 12).cumsum(axis=0).cumsum()
    rows = [[f"{1901 + row // 12}-{row % 12 + 1:02}", value] for row, value in enumerate(values.tolist())]
    return ([["Month", "Passengers"], *rows],)


def column(heading, name, *arguments):
    header, *body = call(name, arguments)
    place = header.index(heading)
    return [row[place] for row in body]


CASES = [
    Case(
        "CHAINLADDER, 10 x 10",
        *("chain_ladder", "chainladder", triangle),
        lambda cells: column("Reserve", "CHAINLADDER", cells, "cumulative")[-1:],
    ),
    Case(
        "MACK_CHAINLADDER, 10 x 10",
        *("mack", "chainladder", triangle),
        lambda cells: column("Standard error", "MACK_CHAINLADDER", cells, "cumulative")[-1:],
    ),
    Case(
        "ODP_BOOTSTRAP, 10,000 runs",
        *("bootstrap", "chainladder", bootstrap),
        lambda cells, runs: column("Mean", "ODP_BOOTSTRAP", cells, "cumulative", runs)[-1:],
        tolerance=0.01,  # the two draw different random numbers
    ),
    Case(
        "RESERVE_SEGMENTS, 775 triangles of 10 x 10",
        *("mack_by_segment", "chainladder", segments),
        lambda cells: sorted(column("Standard error", "RESERVE_SEGMENTS", cells, 1, 2, 3, 4, "cumulative")[:-1]),
        rounds=3,
    ),
    Case(
        "SORTINO, 2,520 returns",
        *("sortino", "empyrical-reloaded", returns),
        lambda cells: call("SORTINO", [cells, 0, 252])[0],
        rounds=5,
    ),
    Case(
        "GARCH_FIT, 2,500 returns",
        *("garch", "arch", clustered_returns),
        lambda cells: column("Estimate", "GARCH_FIT", cells)[2:4],
        tolerance=0.02,  # the two start the variance differently
    ),
    *(
        Case(
            f"ROLLING_RATIO with windows of {length:,} days, 2,520 x 200",
            *(peer, "pandas", partial(funds, window_length=length)),
            lambda cells, length: call("ROLLING_RATIO", [cells, length])[-1],
            rounds=3,
        )
        for peer, length in (("short_rolling_sharpe", 21), ("long_rolling_sharpe", 756))
    ),
    Case(
        "TOPSIS, 2,500 x 20",
        *("topsis", "pymcdm", indicators),
        lambda cells: column("Score", "TOPSIS", cells, "max", "norm=minmax"),
    ),
    Case(
        "DEA, 500 units, 3 inputs, 2 outputs, vrs",
        *("dea", "dealib", units),
        lambda inputs, outputs: column("Score", "DEA", inputs, outputs, "vrs"),
    ),
    Case(
        "KAPLAN_MEIER, 100,000 rows",
        *("kaplan_meier", "lifelines", spells),
        lambda times, events: column("Median", "KAPLAN_MEIER", times, events),
        rounds=3,
    ),
    Case(
        "COX_FIT, 100,000 rows, 5 covariates",
        *("cox", "lifelines", spells_with_covariates),
        lambda times, events, x: column("Hazard ratio", "COX_FIT", times, events, x),
        tolerance=1e-4,
    ),
    Case(
        "GLM_FIT, Poisson, 100,000 rows, 5 variables",
        *("poisson", "statsmodels", claims),
        lambda y, x: column("Standard error", "GLM_FIT", y, x),
        rounds=3,
    ),
    Case(
        "ARIMA_FIT, automatic on 144 months, against one fit of the airline model",
        *("airline_model", "statsmodels", months),
        lambda cells: column("Forecast", "ARIMA_FIT", cells),
        tolerance=0.01,  # the search may choose other orders
    ),
]
