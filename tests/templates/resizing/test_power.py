import numpy as np


def larger(example):
    return {
        "incomes": [*example["incomes"], *np.random.default_rng(0).lognormal(10, 0.5, (300, 1)).tolist()],
        "sizes": [["n"], [100.0], [150.0], [200.0], [300.0]],
        "reps": 4,
    }


def smaller(example):
    return {"incomes": example["incomes"][:300], "sizes": example["sizes"][:2], "survey": [], "reps": 4}
