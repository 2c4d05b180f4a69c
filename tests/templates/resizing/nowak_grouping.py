import numpy as np


def larger(example):
    values = np.random.default_rng(0).lognormal(3, 0.5, (150, 9)).round(1).tolist()
    return {
        "scores": [["School", "Points"], *([f"School {number}", row[0]] for number, row in enumerate(values))],
        "criteria": [
            ["School", *(f"Criterion {number}" for number in range(8))],
            *([f"School {number}", *row[1:]] for number, row in enumerate(values)),
        ],
        "direction": "min",
    }


def smaller(example):
    return {"scores": example["scores"][:6]}
