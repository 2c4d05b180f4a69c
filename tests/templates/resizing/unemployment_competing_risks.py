import numpy as np


def larger(example):
    random, causes = np.random.default_rng(0), ["censored", *(f"exit {number}" for number in range(9))]
    rows = [
        [region, float(random.integers(1, 40)), str(random.choice(causes))]
        for region in ("east", "north", "west")
        for _ in range(200)
    ]
    return {"spells": [["Region", "Weeks", "Exit"], *rows]}


def smaller(example):
    header, *rows = example["spells"]
    return {"spells": [header, *(row for row in rows if row[2] in ("removal", "emigration", "censored"))]}
