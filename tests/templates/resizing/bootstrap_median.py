import numpy as np


def larger(example):
    return {
        "sample": [["Claim"], *np.random.default_rng(0).lognormal(8, 1, (1000, 1)).tolist()],
        "populations": [*example["populations"], ["Dagum", "dagum", 3.0, 1.0, 0.7]],
        "sizes": [*example["sizes"], [200.0]],
        "reps": 10,
    }


def smaller(example):
    return {"sample": example["sample"][:13], "populations": example["populations"][:2], "sizes": example["sizes"][:3]}
