"""For each costly function, simulated arguments whose work grows with one size, n."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from quantsheet.functions.core.limits import REPS


class Case(NamedTuple):
    """`lever` is the size in the function's estimate of work that n stands for, and `most` what other limits allow.

    A function with no estimate is bounded by `most` alone, and its time grows with this `power` of n.
    """

    function: str
    title: str
    lever: str | None
    small: int
    most: int
    cells: Callable[[np.random.Generator, int], list]
    power: float = 1


def headed(values, stem="X"):
    values = np.asarray(values).reshape(len(values), -1)
    return [[f"{stem}{place}" for place in range(1, values.shape[1] + 1)], *values.tolist()]


def normal(random, rows, columns=1, stem="X"):
    return headed(random.normal(size=(rows, columns)), stem)


def heavy(random, rows, columns=1):
    return headed(random.standard_t(4, (rows, columns)) / 100)


def positive(random, rows, columns=1, stem="X"):
    return headed(random.lognormal(0, 0.4, (rows, columns)), stem)


def walks(random, rows, columns):
    return headed(1000 + random.normal(size=(rows, columns)).cumsum(axis=0))


def labels(rows, count):
    return [["Group"], *([f"G{row % count}"] for row in range(rows))]


def with_blanks(random, rows, columns):
    header, *body = normal(random, rows, columns)
    return [header, *([None if random.random() < 0.05 else cell for cell in row] for row in body)]


def outcomes(random, rows, columns):
    x = random.normal(size=(rows, columns))
    return [headed((x[:, 0] + random.normal(size=rows) > 0) * 1.0, "Y"), headed(x)]


def spells(random, rows, causes=1):
    return [positive(random, rows, stem="Time"), headed(random.integers(causes + 1, size=rows) * 1.0, "Exit")]


def panel(random, objects, periods, columns):
    header, *body = positive(random, objects * periods, columns)
    rows = ([f"Firm {row // periods}", 2000.0 + row % periods, *cells] for row, cells in enumerate(body))
    return [["Firm", "Year", *header], *rows]


def names(first, last):
    return [[f"X{place}" for place in range(first, last + 1)]]


def triangle(random, size):
    amounts = (1e6 * np.exp(-4 * np.arange(size) / size) * random.gamma(30, 1 / 30, (size, size))).cumsum(axis=1)
    rows = ([1990.0 + at, *row[: size - at], *[None] * at] for at, row in enumerate(amounts.tolist()))
    return [["Origin", *map(float, range(1, size + 1))], *rows]


def segments(random, count):
    rows = (
        [f"Segment {segment}", origin, origin + lag, paid]
        for segment in range(count)
        for origin, *amounts in triangle(random, 5)[1:]
        for lag, paid in enumerate(amounts)
        if paid is not None
    )
    return [[["Segment", "Origin", "Valuation", "Paid"], *rows], "Segment", "Origin", "Valuation", "Paid", "tail=1.05"]


def production(random, rows):
    x = random.lognormal(0, 0.5, (rows, 3))
    return [headed(np.sqrt(x).mean(axis=1) ** 2 * random.lognormal(0, 0.05, rows), "Y"), headed(x)]


def households(random, rows):
    prices, totals = random.lognormal(0, 0.2, (rows, 8)), random.lognormal(3, 0.5, (rows, 1))
    spending = totals ** np.linspace(0.8, 1.2, 8) * prices**0.3 * random.lognormal(0, 0.1, (rows, 8))
    return [headed(spending), headed(prices), normal(random, rows, 3, "D")]


def seasonal(random, rows):
    shocks = random.normal(size=rows + 53)
    return [headed(shocks[53:] + 0.4 * shocks[52:-1] + 0.5 * shocks[1:-52]), "1;0;1", "1;0;1", "periods_per_year=52"]


def latent(random, folds):
    data = headed(random.normal(size=(50_000, 1)) + random.normal(size=(50_000, 20)))
    structure = [["Variable", "Block"], *([name, "AB"[place % 2]] for place, name in enumerate(data[0]))]
    return [data, structure, [["From", "To"], ["A", "B"]], f"folds={folds}"]


def resources(random, units):
    return [positive(random, units, 4), positive(random, units, 4, "Y"), positive(random, units, 4, "R"), "R1;R2;R3;R4"]


def imputable(random, columns):
    header, *y = normal(random, 10_000, stem="Y")
    return [[header, [None], *y[1:]], normal(random, 10_000, columns)]


def intervals(random, reps):
    limits = [["Indicator", "Desired low", "Desired high", "Danger low", "Danger high"]]
    return [normal(random, 60, 4), limits + [[name, -1, 0, 1, 2] for name in names(1, 4)[0]], f"reps={reps}"]


def transfers(random, holdout):
    funds = [f"Fund {number}" for number in range(20)]
    flows = ((year, origin, to) for year in range(1900, 2020) for origin in funds for to in funds if origin != to)
    rows = [[float(year), origin, to, float(random.integers(100, 200))] for year, origin, to in flows]
    return [[["Year", "From", "To", "Count"], *rows], "hits", 10, holdout]


def moves(random, stages):
    rows = [
        [float(stage), float(state), float(target - state), float(target), *random.random(2).tolist()]
        for stage in range(1, stages + 1)
        for state in range(10 if stage > 1 else 1)
        for target in range(10)
    ]
    criteria = [["Criterion", "Direction"], ["Gain", "max"], ["Cost", "min"]]
    return [[["Stage", "State", "Decision", "Next state", "Gain", "Cost"], *rows], criteria]


_LAWS = [["Name", "Family", "Parameter 1", "Parameter 2"], ["A", "gamma", 2.0, 1.0], ["B", "normal", 0.0, 1.0]]

CASES = [
    Case("ADF_TEST", "20,000 rows, n lags", "lags", 5, 9_000, lambda r, n: [walks(r, 20_000, 1), f"max_lags={n}"]),
    Case("ARIMA_FIT", "n weeks, (1,0,1)(1,0,1)", "rows", 120, 10**6, seasonal),
    Case("BEST_PLANS", "n stages of 100 moves, top 10,000", None, 6, 100, lambda r, n: [*moves(r, n), 10_000]),
    Case(
        "BOOTSTRAP",
        "median of 10,000, n runs",
        "reps",
        9,
        REPS,
        lambda r, n: [normal(r, 10_000), "median", f"reps={n}"],
    ),
    Case(
        "BOOTSTRAP_STUDY",
        "2 distributions, 1,000 values, n runs",
        "reps",
        9,
        REPS,
        lambda r, n: [_LAWS, 1000, f"reps={n}"],
    ),
    Case("CES_FIT", "n rows, 3 inputs", "rows", 50, 10**6, production),
    Case("CLASSIFY", "forest, n x 20", "rows", 40, 500_000, lambda r, n: [*outcomes(r, n, 20), "options=test_share=0"]),
    Case(
        "CLASSIFY",
        "svm, n x 20",
        "rows",
        40,
        500_000,
        lambda r, n: [*outcomes(r, n, 20), "svm", "options=test_share=0"],
    ),
    Case("CLUSTER_KMEANS", "n x 10, 10 clusters", "objects", 50, 10**6, lambda r, n: [normal(r, n, 10), 10]),
    Case(
        "CLUSTER_NEURAL_GAS",
        "n signals",
        "signals",
        99,
        3 * 10**6,
        lambda r, n: [normal(r, 2500, 10), f"options=signals={n}"],
    ),
    Case("CLUSTER_QUALITY", "n x 200", "objects", 50, 20_000, lambda r, n: [normal(r, n, 200), labels(n, 5)]),
    Case("CLUSTER_SCAN", "n x 10", "objects", 50, 10**6, lambda r, n: [normal(r, n, 10)]),
    Case("CLUSTER_WARD", "n x 1,000", None, 50, 9_999, lambda r, n: [normal(r, n, 1000), 5], power=2),
    Case("CORRELATIONS", "kendall, 2,500 x n", "columns", 3, 2_236, lambda r, n: [normal(r, 2500, n), "kendall"]),
    Case(
        "CORRELATIONS",
        "spearman, 500 x n, blanks",
        "columns",
        3,
        2_236,
        lambda r, n: [with_blanks(r, 500, n), "spearman"],
    ),
    Case("COX_FIT", "5,000 x n", "terms", 3, 1_999, lambda r, n: [*spells(r, 5000), normal(r, 5000, n)]),
    Case(
        "DEA",
        "n units, 16 variables",
        "units",
        60,
        10**6,
        lambda r, n: [positive(r, n, 8), positive(r, n, 8, "Y"), "vrs"],
    ),
    Case(
        "DEA_BENCHMARK",
        "n units, 10 years",
        "units",
        20,
        10**5,
        lambda r, n: [panel(r, n, 10, 5), names(1, 3), names(4, 5), "show=progress"],
    ),
    Case(
        "DEA_PANEL",
        "n units, 10 years",
        "units",
        20,
        10**5,
        lambda r, n: [panel(r, n, 10, 5), names(1, 3), names(4, 5), "show=malmquist"],
    ),
    Case("DEA_RESOURCES", "n units, 8 variables", "units", 60, 10**6, resources),
    Case(
        "DEA_SCALE",
        "n units, 4 variables",
        "units",
        60,
        10**6,
        lambda r, n: [positive(r, n, 2), positive(r, n, 2, "Y")],
    ),
    Case("DEMAND_FIT", "n rows, 8 goods", "rows", 300, 10**6, households),
    Case(
        "DIST_COMPARE",
        "t and normal, 250 values, n runs",
        "reps",
        2,
        REPS,
        lambda r, n: [heavy(r, 250), "t", "normal", f"reps={n}"],
    ),
    Case("DIST_FIT", "stable, 250 x n", "columns", 1, 16_384, lambda r, n: [heavy(r, 250, n), "stable"]),
    Case("DIST_TEST", "t, 2,500 values, n runs", "reps", 2, REPS, lambda r, n: [heavy(r, 2500), "t", f"reps={n}"]),
    Case(
        "DIST_TEST", "stable, 250 values, n runs", "reps", 2, REPS, lambda r, n: [heavy(r, 250), "stable", f"reps={n}"]
    ),
    Case("FACTOR_FIT", "2,000 x n", "columns", 9, 1_999, lambda r, n: [normal(r, 2000, n)]),
    Case(
        "FACTOR_FIT",
        "varimax, 200 columns, n factors",
        "factors",
        2,
        200,
        lambda r, n: [normal(r, 400, 200), "pca", n, "rotation=varimax"],
    ),
    Case("FINE_GRAY", "5,000 x n", "terms", 3, 1_000, lambda r, n: [*spells(r, 5000, 2), normal(r, 5000, n), 1]),
    Case(
        "FREQUENCY_CAUSALITY",
        "20,000 x 4, n lags",
        "lags",
        3,
        3_000,
        lambda r, n: [normal(r, 20_000, 4), n, "X1", "X2"],
    ),
    Case("GARCH_FIT", "t, n returns", None, 500, 10**6, lambda r, n: [heavy(r, n), "family=t"]),
    Case(
        "GLM_FIT",
        "gamma, 5,000 x n",
        "terms",
        3,
        1_999,
        lambda r, n: [positive(r, 5000, stem="Y"), normal(r, 5000, n), "gamma"],
    ),
    Case("GPD_FIT", "2,500 x n", None, 1, 3_998, lambda r, n: [heavy(r, 2500, n)]),
    Case("GRANGER_TEST", "20,000 x 10, n lags", "lags", 1, 1_500, lambda r, n: [normal(r, 20_000, 10), n]),
    Case("GROUP_COMPARE", "n rows, 50 groups", None, 500, 10**6, lambda r, n: [normal(r, n), labels(n, 50)]),
    Case(
        "HAUSMAN_TEST",
        "4,000 x 5 rows, n terms",
        "terms",
        2,
        490,
        lambda r, n: [panel(r, 4000, 5, n + 1), "X1", names(2, n + 1)],
    ),
    Case("IMPUTE_TREE", "10,000 x n", None, 2, 999, imputable),
    Case(
        "INCREMENT_FORECAST",
        "hits, 1,000 series, n held out",
        "holdout",
        1,
        240,
        lambda r, n: [walks(r, 270, 1000), 3, "hits", 20, n],
    ),
    Case(
        "IV_FIT",
        "5,000 x n",
        "terms",
        3,
        1_999,
        lambda r, n: [*(normal(r, 5000, 1, stem) for stem in "YEZ"), normal(r, 5000, n)],
    ),
    Case("JOHANSEN_TEST", "20,000 x 10, n lags", "lags", 1, 1_500, lambda r, n: [walks(r, 20_000, 10), n]),
    Case("LOGIT_FIT", "10,000 x n", "terms", 3, 999, lambda r, n: outcomes(r, 10_000, n)),
    Case(
        "LUNN_MCNEIL",
        "3 causes, 10,000 x n",
        "terms",
        3,
        700,
        lambda r, n: [*spells(r, 10_000, 3), normal(r, 10_000, n)],
    ),
    Case("MDS_MAP", "nonmetric, n x 6", "objects", 20, 1_000, lambda r, n: [normal(r, n, 6), "nonmetric"]),
    Case(
        "MLOGIT_FIT",
        "10 outcomes, 10,000 x n",
        "terms",
        2,
        999,
        lambda r, n: [labels(10_000, 10), normal(r, 10_000, n)],
    ),
    Case("ODP_BOOTSTRAP", "31 x 31, n runs", "reps", 9, REPS, lambda r, n: [triangle(r, 31), f"reps={n}"]),
    Case("OLS_FIT", "5,000 x n", "terms", 3, 1_999, lambda r, n: [normal(r, 5000, stem="Y"), normal(r, 5000, n)]),
    Case(
        "OLS_FIT",
        "n groups of 10",
        "groups",
        3,
        10**5,
        lambda r, n: [normal(r, 10 * n, stem="Y"), normal(r, 10 * n, 2), labels(10 * n, n)],
    ),
    Case(
        "PANEL_MODELS",
        "4,000 x 5 rows, n terms",
        "terms",
        2,
        490,
        lambda r, n: [panel(r, 4000, 5, n + 1), "X1", names(2, n + 1)],
    ),
    Case(
        "PANEL_OLS",
        "4,000 x 5 rows, n terms",
        "terms",
        2,
        490,
        lambda r, n: [panel(r, 4000, 5, n + 1), "X1", names(2, n + 1)],
    ),
    Case("PARETO_FRONT", "n x 8", "rows", 50, 10**6, lambda r, n: [normal(r, n, 8), "max"]),
    Case("PLS_PATH", "50,000 x 20, n folds", "folds", 2, 200, latent),
    Case(
        "PORTFOLIO_WEIGHTS",
        "frontier, 2,500 x n",
        "assets",
        5,
        2_499,
        lambda r, n: [heavy(r, 2500, n), "show=frontier"],
    ),
    Case("PROPOSE_PLAN", "n stages of 100 moves", None, 3, 100, moves, power=2),
    Case("PVALUE_FROM_STATISTIC", "n series with a break", None, 1, 20, lambda r, n: ["trace", 50, "rc", n, 0.4]),
    Case("PVALUE_TABLE", "kpss, n values", "values", 3, 10**6, lambda r, n: ["kpss", positive(r, n)]),
    Case("QLR_TEST", "1,000 x 5, n lags", "lags", 1, 70, lambda r, n: [normal(r, 1000, 5), n]),
    Case("RANK_AGREEMENT", "kendall, 20,000 x n", "rankings", 2, 200, lambda r, n: [normal(r, 20_000, n), "kendall"]),
    Case(
        "REGRESSION_MODELS",
        "5,000 x n",
        "terms",
        3,
        1_998,
        lambda r, n: [normal(r, 5000, n + 1), "X1", names(2, n + 1)],
    ),
    Case("RESERVE_SEGMENTS", "n segments with a tail", "segments", 2, 160_000, segments),
    Case("RISK_SCENARIOS", "4 indicators, 12 periods, n runs", None, 99, 104_000, intervals),
    Case(
        "ROLLING_PLAN",
        "10 signals, n windows",
        "windows",
        2,
        10**5,
        lambda r, n: [normal(r, n + 100, stem="Y"), normal(r, n + 100, 10), 100],
    ),
    Case(
        "SCREEN_SIGNALS", "1,200 x n", "signals", 5, 8_000, lambda r, n: [normal(r, 1200, stem="Y"), normal(r, 1200, n)]
    ),
    Case("SCREEN_VIF", "n columns, 10 more rows", "columns", 30, 3_000, lambda r, n: [normal(r, n + 10, n), 2]),
    Case(
        "SIMULATE_CORRELATED",
        "2 distributions, n runs",
        None,
        99,
        REPS,
        lambda r, n: [_LAWS, [[1, 0.5], [0.5, 1]], f"reps={n}"],
    ),
    Case(
        "SURVIVAL_GROUPS",
        "stepwise, 5,000 rows, n groups",
        "categories",
        3,
        200,
        lambda r, n: [*spells(r, 5000), labels(5000, n), "stepwise"],
    ),
    Case("TAIL_RISK", "1,000 x n", "columns", 1, 9_000, lambda r, n: [heavy(r, 1000, n)]),
    Case(
        "TEST_POWER",
        "stable, 100 values, n runs",
        "reps",
        2,
        REPS,
        lambda r, n: ["anderson_darling", "stable", "normal", [[0, 1]], 100, f"reps={n}"],
    ),
    Case("TRANSFER_FORECAST", "hits, 20 funds, n held out", "holdout", 1, 100, transfers),
    Case("VAR_FIT", "20,000 x 10, n lags", "lags", 1, 1_500, lambda r, n: [normal(r, 20_000, 10), n]),
    Case("VAR_IRF", "500 x 4, n runs", "reps", 2, 125_000, lambda r, n: [normal(r, 500, 4), 2, f"reps={n}"]),
    Case("VAR_LAGS", "20,000 x 10, n lags", "lags", 1, 1_500, lambda r, n: [normal(r, 20_000, 10), f"max_lags={n}"]),
    Case("VECM_COMPARE", "500 rows, n systems", "systems", 1, 8_000, lambda r, n: [walks(r, 500, 2 * n + 1)]),
    Case("VECM_FIT", "20,000 x 10, n lags", "lags", 1, 1_500, lambda r, n: [walks(r, 20_000, 10), n, 2]),
]
