import datetime

import numpy as np


def larger(example):
    prices = 150 * np.exp(np.random.default_rng(0).normal(0, 0.02, (439, 2)).cumsum(axis=0))
    weeks = (datetime.date(2005, 1, 3) + datetime.timedelta(weeks=week) for week in range(len(prices)))
    body = ([week.isoformat(), *pair] for week, pair in zip(weeks, prices.tolist(), strict=True))
    return {"prices": [["Week", "Poland", "Germany"], *body], "periods_per_year": 52, "points": 120}


def smaller(example):
    return {"prices": example["prices"][:70], "points": 20}
