import numpy as np


def groups(**samples):
    rows = [[name, value] for name, values in samples.items() for value in values]
    return {"data": [["Team", "Score"], *rows]}


def larger(example):
    random = np.random.default_rng(0)
    return groups(**{f"Team {number}": random.normal(number / 4, 1, 20).tolist() for number in range(8)})


def smaller(example):
    return groups(Red=[1, 2, 3], Blue=[5, 6, 7, None])


def one_huge_score(example):
    """Blue has the higher mean through one score, but Red beats all its others."""
    return groups(Blue=[1, 2, 3, 4, 5, 6, 7, 8, 9, 1000], Red=range(11, 21))


def all_alike(example):
    return groups(Red=[1, 2, 3], Blue=[0, 2, 4], Green=[1.5, 2, 2.5], Lone=[9])


STORIES = {
    smaller: ["Score differs by Team", "highest in Blue (mean 6)", "differ by 4 (95% limits 1.73 to 6.27)", "row 7"],
    one_huge_score: ["Mann-Whitney", "ranks highest in Red (median 15.5)", "chance of 90%", "Blue are far from normal"],
    all_alike: ["is not shown to differ", "the same mean", "no single pair", "Lone left out"],
}
