import numpy as np


def larger(example):
    funds, random = [f"OFE {number}" for number in range(18)], np.random.default_rng(0)
    routes = [
        [year, to, giver, int(random.integers(50, 90)) + year - 2000]
        for year in range(2000, 2016)
        for to in funds
        for giver in funds
        if to != giver
    ]
    return {"history": [["Year", "Joined", "Left", "Members"], *routes], "holdout": 3}


def smaller(example):
    header, *routes = example["history"]
    funds = [row[0] for row in example["actual"][1:5]]
    kept = [row for row in routes if row[0] >= "2004" and row[1] in funds and row[2] in funds]
    return {"history": [header, *kept], "actual": [row[:5] for row in example["actual"][:5]]}
