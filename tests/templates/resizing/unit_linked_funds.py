import datetime

import numpy as np


def larger(example):
    days = [datetime.datetime(2015, 1, 5) + datetime.timedelta(weeks=week) for week in range(300)]
    random, funds = np.random.default_rng(0), [f"UFK {number}" for number in range(20)]
    market = random.normal(0.002, 0.02, (300, 2))
    returns = market[:, :1] * random.uniform(0.3, 1, 20) + random.normal(0, 0.01, (300, 20))

    def dated(headings, values):
        return [["Date", *headings], *([day, *row] for day, row in zip(days, values.tolist(), strict=True))]

    return {
        "returns": dated(funds, returns),
        "market": dated(["Shares", "Gilts"], market),
        "funds": [["Fund", "Class"], *([fund, "bold" if place % 2 else "calm"] for place, fund in enumerate(funds))],
        "weights": [["Class", "Gilts", "Shares"], ["bold", 0.1, 0.9], ["calm", 0.6, 0.4]],
    }


def smaller(example):
    return {"returns": [row[:6] for row in example["returns"][:41]]}


def three_funds_without_alpha(example):
    """Each fund is a multiple of the index, plus normal noise that dwarfs its alpha."""
    random = np.random.default_rng(7)
    index, noise = random.normal(0.01, 0.03, 24), random.normal(0, 0.02, (24, 3))
    design = np.c_[np.ones(24), index]
    returns = index[:, None] * [0.4, 0.8, 1.2] + noise - design @ np.linalg.lstsq(design, noise)[0] + [0.001, 0, 0.002]
    months = [f"{2023 + month // 12}-{month % 12 + 1:02}" for month in range(24)]
    return {
        "returns": [["Month", *"ABC"], *([month, *row] for month, row in zip(months, returns.tolist(), strict=True))],
        "market": [["Month", "Index"], *map(list, zip(months, index.tolist(), strict=True))],
        "funds": [["Fund", "Class"], *([fund, "all"] for fund in "ABC")],
        "weights": [["Class", "Index"], ["all", 1]],
    }


STORIES = {
    three_funds_without_alpha: [
        "Of 3 funds",
        "On the classical measures",
        "not shown to agree",
        "No fund's alpha",
        "rejected for no fund",
    ]
}
