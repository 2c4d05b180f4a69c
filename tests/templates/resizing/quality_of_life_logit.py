import numpy as np


def larger(example):
    header, *survey = example["survey"]
    more = [[f"Again {row[0]}", *row[1:]] for row in survey[:200]]
    more[0][-1] = more[-1][2] = None
    rows = [[*header, "garden"], *([*row, place % 2] for place, row in enumerate(survey + more))]
    return {"survey": rows, "terms": [*example["terms"], ["education"]], "categories": example["categories"], "bins": 3}


def smaller(example):
    return {"survey": [[*row[:3], *row[-3:]] for row in example["survey"][:300]], "bins": 2}


def survey(glad_of_20):
    """Twenty households for each pair of a pay and a garden, of which so many are glad."""
    cells = [(pay, garden, row < glad) for (pay, garden), glad in glad_of_20.items() for row in range(20)]
    rows = [[f"H{row}", "tak" if glad else "nie", pay, garden] for row, (pay, garden, glad) in enumerate(cells)]
    order = np.random.default_rng(0).permutation(len(rows))
    return {"survey": [["Osoba", "Radość", "Płaca", "Ogród"], *(rows[row] for row in order)], "bins": 2}


def a_garden_helps_everyone(example):
    """The odds are 1 to 3 without a garden and 3 to 1 with one."""
    return survey({(900, 0): 5, (900, 1): 15, (2000, 0): 5, (2000, 1): 15})


def a_garden_helps_only_the_rich(example):
    return survey({(900, 0): 15, (900, 1): 5, (2000, 0): 5, (2000, 1): 15})


STORIES = {
    a_garden_helps_everyone: [
        "Radość is tak for 50% of the 80 households",
        "Ogród: a step of one multiplies the odds by 9",
        "not shown to need models of their own",
        "0.0 on 2 df",
        "class 75%",
    ],
    # The chi-square is 160 times the gap in entropy between a half and a quarter.
    a_garden_helps_only_the_rich: ["no variable is shown", "groups by Płaca differ", "20.9 on 2 df"],
}
