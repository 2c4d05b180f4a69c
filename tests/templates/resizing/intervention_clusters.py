import numpy as np


def larger(example):
    random = np.random.default_rng(0)

    def table(headings):
        return [["State", *headings], *([f"S{n}", *random.gamma(2, 9, len(headings)).tolist()] for n in range(25))]

    return {"spending": table([f"Market {n}" for n in range(16)]), "overview": table(list("ABCDEFG")), "clusters": None}


def smaller(example):
    spending = [[row[place] for place in (0, 4, 8, 9, 12)] for row in example["spending"][:7]]
    return {"spending": spending, "overview": [], "crop_markets": 3}
