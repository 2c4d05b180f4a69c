import numpy as np

from support.rankings import by_period


def larger(example):
    random = np.random.default_rng(0)
    rows = [[f"G{n}", year, *random.uniform(50, 150, 4).tolist()] for n in range(130) for year in range(2010, 2018)]
    return {
        "data": [["Gmina", "Rok", "Jobs", "Roads", "Water", "Flat"], *([*row[:-1], 1000 + row[-1]] for row in rows)]
    }


def smaller(example):
    header, *rows = example["data"]
    return {"data": [header[:6], *(row[:6] for row in rows[:120] if row[1] < 2009)], "types": example["types"]}


def drifting_apart(example):
    """Incomes above 50 rise and those below fall, the newest year first. Cedar's poor air keeps all scores above 0."""
    levels = [[50 + gap * (1 + step / 4) for gap in (-9, -5, -2, 2, 6, 10)] for step in (3, 2, 1, 0)]
    return {"data": by_period([2024, 2023, 2022, 2021], Income=levels, Air=[[10, 10, 8, 10, 10, 10]] * 4)}


def swapping_places(example):
    levels = [[40, 50, 60, 70, 80, 90], [50, 40, 60, 70, 90, 80], [41, 50, 60, 70, 80, 91], [40, 51, 70, 60, 80, 90]]
    return {"data": by_period([2021, 2022, 2023, 2024], Income=levels, Jobs=[[60, 50, 45, 40, 30, 20]] * 4)}


def two_years_from_zero(example):
    """The lowest min-max score is 0."""
    return {"data": by_period([2023, 2024], Income=[[10, 20, 30, 40, 50], [20, 22, 35, 41, 50]]), "method": "mean"}


STORIES = {
    swapping_places: ["No trend in the differences", "not shown to depend", "TOPSIS on z-scores", "Town and Period"],
    two_years_from_zero: [
        "went from 0.500 in 2023 to 0.590 in 2024",
        "Two periods are too few",
        "cannot be judged",
        "Set the option method to topsis",
    ],
    drifting_apart: ["The differences widened", "beta divergence"],
}
