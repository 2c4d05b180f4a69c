import numpy as np


def larger(example):
    names = [f"Indicator {number}" for number in range(9)]
    districts = range(1401, 1501)
    values = np.random.default_rng(0).lognormal(3, 0.5, (100, 10)).tolist()
    return {
        "data": [["Code", *names], *([code, *row[1:]] for code, row in zip(districts, values, strict=True))],
        "benchmark": [["Code", "Rate"], *([code, row[0]] for code, row in zip(districts, values, strict=True))],
        "groups": 6,
    }


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:7]], "benchmark": example["benchmark"][:7]}
