import numpy as np


def larger(example):
    random = np.random.default_rng(0)

    def table(headings):
        return [["State", *headings], *([f"S{n}", *random.gamma(2, 9, len(headings)).tolist()] for n in range(25))]

    return {"spending": table([f"Market {n}" for n in range(16)]), "overview": table(list("ABCDEFG")), "clusters": None}


def smaller(example):
    spending = [[row[place] for place in (0, 4, 8, 9, 12)] for row in example["spending"][:7]]
    return {"spending": spending, "overview": [], "crop_markets": 3}


def grain_and_milk_states(example):
    rows = [["P", 80, 10, 10], ["Q", 78, 11, 11], ["R", 82, 8, 10], ["S", 20, 60, 20], ["T", 20, 58, 22]]
    return {"spending": [["State", "Grain", "Milk", "Meat"], *rows], "markets": "Grain"}


def all_markets(example):
    """Shares that add up to 1 repeat each other."""
    return grain_and_milk_states(example) | {"markets": None}


STORIES = {
    grain_and_milk_states: ["80% in group 1 (P, Q and R) against 20% in group 2 (S and T)", "are well separated"],
    all_markets: ["screening dropped", "Clusters: 2 is the example's value"],
}
