import datetime

import numpy as np


def larger(example):
    days = [datetime.datetime(2015, 1, 5) + datetime.timedelta(weeks=week) for week in range(300)]
    returns = np.random.default_rng(0).normal(0.002, 0.02, (300, 21)).tolist()
    return {
        "returns": [
            ["Date", *(f"Fund {n}" for n in range(20))],
            *([day, *row[1:]] for day, row in zip(days, returns, strict=True)),
        ],
        "benchmark": [["Date", "Index"], *([day, row[0]] for day, row in zip(days, returns, strict=True))],
        "windows": [["Window", "First", "Last"], ["Early", 2015, 2017], ["Late", 2018, 2020]],
    }


def smaller(example):
    return {"returns": [row[:5] for row in example["returns"][:31]]}
