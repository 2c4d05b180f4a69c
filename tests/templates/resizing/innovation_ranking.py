import numpy as np


def larger(example):
    names = [f"Indicator {number}" for number in range(9)]
    values = np.random.default_rng(0).lognormal(3, 0.5, (70, 9)).tolist()
    return {
        "data": [["Region", *names], *([f"Region {number}", *row] for number, row in enumerate(values))],
        "weights": [["Variable", "Weight"], *([name, weight] for weight, name in enumerate(names, 1))],
        "grouping": "sd6",
        "k": "anti",
    }


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:5]]}
