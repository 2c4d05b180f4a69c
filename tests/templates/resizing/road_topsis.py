import numpy as np

from support.rankings import in_step, towns


def larger(example):
    names = [f"Indicator {number}" for number in range(12)]
    communes = range(1001, 1121)
    values = np.random.default_rng(0).lognormal(3, 0.5, (120, 13)).tolist()
    return {
        "data": [["Id", *names], *([commune, *row[1:]] for commune, row in zip(communes, values, strict=True))],
        "directions": [
            ["Variable", "Direction"],
            *([name, "min" if name < "Indicator 3" else "max"] for name in names),
        ],
        "comparison": [["Id", "Income"], *([commune, row[0]] for commune, row in zip(communes, values, strict=True))],
        "max_corr": 0.7,
        "groups": 5,
    }


def smaller(example):
    return {"data": [row[:4] for row in example["data"][:7]]}


def against_debt(example):
    return in_step() | {"comparison": towns(Debt=[9, 8, 7, 6, 5, 4]), "max_corr": 0.9}


def unrelated_and_screened(example):
    """Height hardly varies, and Rain has nothing to do with Jobs."""
    data = towns(Jobs=[10, 20, 30, 40, 50, 60], Height=[100, 101, 100, 102, 100, 101])
    return {"data": data, "comparison": towns(Rain=[3, 6, 1, 2, 5, 4]), "screen": "drop"}


STORIES = {
    against_debt: [
        "Oak takes first place of 6, with a TOPSIS score of 1.000; Ash is last, with 0.000",
        "rests on 2 of 2 variables",
        "runs against the one by Debt",
        "would drop Crime",
        "Less counts as better in Crime.",
        "varies by 0 places at the median and by 0 at most",
    ],
    unrelated_and_screened: [
        "screen dropped Height",
        "No link between the ranking and the one by Rain",
        "No directions",
    ],
}
