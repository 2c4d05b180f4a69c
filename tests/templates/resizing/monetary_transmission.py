import numpy as np


def larger(example):
    series = np.random.default_rng(0).normal(size=(160, 4))
    for row in range(1, len(series)):
        series[row] += 0.6 * series[row - 1]
    months = (f"{2003 + row // 12}-{row % 12 + 1:02}" for row in range(len(series)))
    body = ([month, *values] for month, values in zip(months, series.tolist(), strict=True))
    return {"data": [["Month", "Output", "CPI", "WIBOR", "EUR"], *body], "rate": "WIBOR", "reps": 20, "lags": 2}


def smaller(example):
    return {"data": [[row[0], row[1], row[3]] for row in example["data"][:50]], "horizon": 12}
