import datetime

import numpy as np


def larger(example):
    days = [datetime.datetime(2010, 1, 1) + datetime.timedelta(days=day) for day in range(800)][::-1]
    random = np.random.default_rng(0)
    index = random.normal(1, 0.01, (800, 1))
    prices = (100 * (index + random.normal(0, 0.003, (800, 13))).cumprod(axis=0)).tolist()
    levels = (1000 * index.cumprod()).tolist()
    return {
        "prices": [
            ["Day", *(f"TFI {n}" for n in range(13))],
            *([day, *row] for day, row in zip(days, prices, strict=True)),
        ],
        "market": [
            ["Day", "WIG", "1M", "1W"],
            *([day, level, 0.04, 0.03] for day, level in zip(days, levels, strict=True)),
        ],
    }


def smaller(example):
    return {"prices": [row[:3] for row in example["prices"][:261]], "market": example["market"][:261]}
