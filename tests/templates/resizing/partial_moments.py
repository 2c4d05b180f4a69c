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


def by_month(**funds):
    rows = enumerate(zip(*funds.values(), strict=True), 1)
    return {"returns": [["Month", *funds], *([f"2024-{month:02}", *row] for month, row in rows)]}


def a_young_fund_and_split_verdicts(example):
    """Spike has the best Omega, 0.5 / 0.1; Even the best Sortino, (0.07 / 6) / sqrt(0.0003 / 6) = 1.65."""
    even, spike = [0.04, -0.01, 0.03, -0.01, 0.03, -0.01], [0.1, 0.1, 0.1, 0.1, 0.1, -0.1]
    young = [None, None, None, 0.2, -0.04, -0.04]
    return by_month(Even=even, Spike=spike, Young=young, Cash=[0.001] * 6) | {"alpha": 0.01}


def one_fund_with_losses(example):
    return by_month(Cash=[0.001] * 4, Oak=[0.04, -0.02, 0.06, -0.02])


STORIES = {
    a_young_fund_and_split_verdicts: [
        "Even has the highest Sortino ratio (1.65 per month) and Young the lowest (1.22)",
        "of the 7 ratios",
        "not shown to rank the funds alike",
        "from 3 to 6 returns",
        "not ranked: Cash",
    ],
    one_fund_with_losses: ["Only Oak has a Sortino ratio over all dates: 1.06 per month"],
}
