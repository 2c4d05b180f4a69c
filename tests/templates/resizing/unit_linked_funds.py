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
