import datetime

import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    days = [datetime.datetime(2015, 1, 5) + datetime.timedelta(weeks=week) for week in range(160)]

    def table(start):
        values = (start * random.normal(1.002, 0.01, (160, 17)).cumprod(axis=0)).tolist()
        for row in values[:60]:
            row[-1] = None  # a young fund
        return [
            ["Day", *(f"OFE {n}" for n in range(17))],
            *([day, *row] for day, row in zip(days, values, strict=True)),
        ]

    windows = [["Window", "First", "Last"], ["Early", 2015, 2015], ["Late", 2017, 2018]]
    return {"prices": table(10), "holdings": table(1e6), "windows": windows, "window": "Early"}


def smaller(example):
    return {name: [row[:4] for row in example[name][:14]] for name in ("prices", "holdings")}
