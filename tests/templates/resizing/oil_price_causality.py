import numpy as np


def larger(example):
    header, *body = example["data"]
    return {
        "data": [[*header, "Production C", "Prices C"], *([*row, row[4], row[3]] for row in body)],
        "economies": [*example["economies"], ["C", 3, 0]],
        "economy": "B",
        "break_at": "2008-09",
        "seasonal": "dummies",
    }


def smaller(example):
    """One economy, whose name, lags and rank are left to the workbook."""
    return {"data": [row[:4] for row in example["data"][:100]]}


def quarters(logs):
    rows = [[f"{1980 + row // 4}Q{row % 4 + 1}", *values] for row, values in enumerate(np.exp(logs).T.tolist())]
    return {"data": [["Quarter", "Gas", "Output", "CPI"], *rows[::-1]], "alpha": 0.01, "horizon": 8}


def unrelated_walks(example):
    return quarters(np.random.default_rng(2).normal(0, 0.02, (3, 120)).cumsum(axis=1))


def gas_follows_output(example):
    noise, output, prices = np.random.default_rng(0).normal(0, 0.02, (3, 120))
    return quarters([noise / 4 + np.append(0, output.cumsum()[:-1]), output.cumsum(), prices.cumsum()])


STORIES = {
    unrelated_walks: ["Gas is not shown to help", "No economy is shown", "every rank is 0 or 3", "No break is allowed"],
    gas_follows_output: ["the series of Output help to predict Gas", "long-run relation in Output"],
}
