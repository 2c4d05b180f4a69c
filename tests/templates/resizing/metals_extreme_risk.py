import datetime

import numpy as np
from scipy import stats


def larger(example):
    header, *days = example["prices"]
    walk = 100 * np.exp(np.random.default_rng(0).standard_t(5, 400).cumsum() / 100)
    return {
        "prices": [[*header, "Cobalt"], *([*day, price] for day, price in zip(days, walk.tolist(), strict=False))],
        "groups": [*example["groups"], ["Lithium", "battery"]],
        "threshold": 0.8,
    }


def smaller(example):
    return {"prices": [day[:2] for day in example["prices"][:300]], "threshold": 0.8}


def weekly_and_normal(example):
    """Normal quantiles with a deviation of 2%, newest first; every twentieth week has one of the worst."""
    ordered = 0.02 * stats.norm.ppf((np.arange(200) + 0.5) / 200)
    others = np.random.default_rng(0).permutation(ordered[10:]).reshape(10, 19)
    returns = np.insert(others, 9, ordered[:10], axis=1).ravel()
    weeks = [datetime.datetime(2020, 1, 3) + datetime.timedelta(weeks=week) for week in range(201)]
    prices = zip(weeks, (100 * np.exp(np.cumsum([0, *returns]))).tolist(), strict=True)
    return {"prices": [["Tydzień", "Miedź"], *map(list, list(prices)[::-1])], "threshold": 0.85}


# The normal distribution's shortfall at 95% is 2.06 deviations.
STORIES = {
    weekly_and_normal: [
        "200 weeks to 2023-11-03",
        "worst 5% of weeks it lost 4.1",
        "shortfall of Miedź at 4.1",
        "is not rejected",
        "not shown to come in runs",
    ]
}
APART = {"level": weekly_and_normal({}), "threshold": {"prices": weekly_and_normal({})["prices"]}}
