import numpy as np


def larger(example):
    values = np.random.default_rng(0).lognormal(3, 1, (70, 10)).tolist()
    return {
        "data": [
            ["Region", *(f"Indicator {number}" for number in range(10))],
            *([f"Region {number}", *row] for number, row in enumerate(values)),
        ],
        "weightings": "equal; cv_raw; cv; corr; cv_corr",
        "exclude": "Region 7",
    }


def smaller(example):
    return {"data": [row[:4] for row in example["data"][:6]], "weightings": "equal,cv"}
