import numpy as np

from support.rankings import towns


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


def two_clumps(example):
    """The mean gap is 50 / 5, and only that of 46 reaches it."""
    return {"scores": towns(Minutes=[60, 10, 11, 59, 12, 58]), "direction": "min"}


def evenly_spaced(example):
    criteria = towns(Jobs=[1, 2, 3, 4, 5, 6], Shops=[2, 1, 4, 3, 6, 5])
    return {"scores": towns(Points=[10, 20, 30, 40, 50, 60]), "criteria": criteria}


STORIES = {
    two_clumps: [
        "take 2 distinct places once gaps below 10 in Minutes",
        "Birch, Cedar and Fir share first place",
        "holds 3 objects, with scores from 10 to 12",
        "The widest gap, 46, follows Fir",
    ],
    evenly_spaced: ["6 distinct places", "Oak stands alone", "No two objects", "No criterion puts", "Jobs and Shops"],
}
