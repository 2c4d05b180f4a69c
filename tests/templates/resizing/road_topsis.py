import numpy as np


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
