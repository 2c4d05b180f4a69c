import numpy as np

from support.rankings import in_step, towns


def larger(example):
    names = [f"Indicator {number}" for number in range(9)]
    values = np.random.default_rng(0).lognormal(3, 0.5, (70, 9)).tolist()
    return {
        "data": [["Region", *names], *([f"Region {number}", *row] for number, row in enumerate(values))],
        "weights": [["Variable", "Weight"], *([name, weight] for weight, name in enumerate(names, 1))],
        "grouping": "sd6",
        "k": "anti",
    }


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:5]]}


def measures_agree(example):
    return in_step()


def lopsided_against_even(example):
    """Ash has the best mean of scaled values, 0.625, but Birch, at 0.6 in both, is nearer to the best of each."""
    return {"data": towns(Labs=[100, 60, 0, 30, 20], Patents=[25, 60, 30, 0, 100])}


STORIES = {
    measures_agree: ["Oak takes first place of 6", "also puts Oak first, with 1.000", "rankings are the same", "100%"],
    lopsided_against_even: ["Ash takes first place of 5, with a score of 0.625", "instead puts Birch first"],
}
