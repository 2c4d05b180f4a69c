import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    rows = [[f"G{n}", year, *random.uniform(50, 150, 4).tolist()] for n in range(130) for year in range(2010, 2018)]
    return {
        "data": [["Gmina", "Rok", "Jobs", "Roads", "Water", "Flat"], *([*row[:-1], 1000 + row[-1]] for row in rows)]
    }


def smaller(example):
    header, *rows = example["data"]
    return {"data": [header[:6], *(row[:6] for row in rows[:120] if row[1] < 2009)], "types": example["types"]}
