import numpy as np


def larger(example):
    header, *households = example["households"][:150]
    prices = example["prices"]
    return {
        "households": [
            [*header, "pets"],
            *([1.0 + place % 2, *row[1:], row[3] / 9 + place % 7 / 500] for place, row in enumerate(households)),
        ],
        "prices": [[*prices[0], "pets"], *([*row, 100.0 + month % 13] for month, row in enumerate(prices[1:]))],
        "groups": [*example["groups"], ["pets", "W7"]],
        "impute": "W2",
        "method": "stone",
    }


def smaller(example):
    return {
        "households": [row[:7] for row in example["households"][:150]],
        "prices": [row[:5] for row in example["prices"]],
        "groups": [
            ["Category", "Group"],
            ["Food", "A"],
            ["Alcohol and tobacco", "A"],
            ["Clothing", "B"],
            ["Housing", "C"],
        ],
    }


def budgets(slopes):
    """Bread's share is 0.5 at the mean and moves by a zone's slope with log spending, so its elasticity is 1 + 2 slope.

    Every budget has a twin with the opposite error, so that the errors do not move the estimates.
    """
    random, goods = np.random.default_rng(0), ["Bread", "Rent", "Trips"]
    prices, rows = random.uniform(90, 110, (8, 3)), []
    for number in range(16):
        month, size, level, error = number % 8, 1 + number % 3, number / 7.5 - 1, random.normal(0, 0.004, 2)
        for zone, slope in slopes.items():
            for sign in (1, -1):
                shares = [0.5 + slope * level, 0.3, 0.2 - slope * level] + sign * np.append(error, -error.sum())
                rows.append([zone, month + 1, size, *(np.exp(level) * shares).tolist()])
    return {
        "households": [["Zone", "Month", "Persons", *goods], *rows],
        "prices": [["Month", *goods], *([month, *row] for month, row in enumerate(prices.tolist(), 1))],
        "groups": [["Category", "Group"], *([good, good] for good in goods)],
    }


def zones_differ(example):
    return budgets({"Town": -0.05, "Country": -0.15})


def spending_changes_no_share(example):
    return budgets({"Town": 0, "Country": 0})


STORIES = {
    zones_differ: [
        "Trips changes by +1.50%",
        "Bread by +0.80%",
        "from 0.70 (Country) to 0.90 (Town); the regions differ",
        "Zone is the region",
    ],
    spending_changes_no_share: ["for no group, and below 1 for no group", "no significant difference"],
}
APART = {"estimate": {}}
