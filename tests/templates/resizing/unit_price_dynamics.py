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


def daily_prices_and_month_end_units(example):
    """North grows by 31% a year and South falls by 5%; South has nearly all the assets."""
    days = [datetime.datetime(2021, 12, 1) + datetime.timedelta(days=day) for day in range(770)]
    prices = [[day, 20 * 1.31 ** (at / 365.25), 10 * 0.95 ** (at / 365.25)] for at, day in enumerate(days)]
    months = [f"{2021 + month // 12}-{month % 12 + 1:02}" for month in range(11, 36)]
    return {
        "prices": [["Data", "North", "South"], *prices[::-1]],
        "holdings": [["Month", "South", "North"], *([month, 1e6, 1] for month in months)],
    }


STORIES = {
    daily_prices_and_month_end_units: [
        "From 2021-12 to 2023-12, the unit prices of 2 funds fell by 5.0% a year",
        "North did best (+31.0% a year) and South worst (-5.0%)",
        "1 of the 2 ran ahead",
        "Daily prices taken at the monthly dates",
    ]
}
