import numpy as np
import pandas as pd


def table(values, start="2001Q1", freq="Q"):
    """Newest first, with the series before its period and a column of remarks."""
    labels = pd.period_range(start, periods=len(values), freq=freq).astype(str)
    rows = [[float(value), "checked", label] for label, value in zip(labels, values, strict=True)]
    return {"data": [["Sprzedaż", "Uwagi", "Kwartał"], *rows[::-1]]}


def noise(size):
    return np.random.default_rng(0).normal(size=size)


def larger(example):
    return table(50 + noise(150), "2010-01-01", "D") | {"horizon": 30, "order": "1;0;0"}


def smaller(example):
    return {"data": [["Output", "t"], *([value, row + 1.0] for row, value in enumerate((9 + noise(12)).tolist()))]}


def a_random_walk(example):
    """Its forecast is its last value, which is the naive forecast too."""
    return table([*(100 + noise(39).cumsum()), 97], "1981", "Y") | {"order": "0;1;0", "horizon": 1}


def a_trend_taken_for_a_mean(example):
    return table(np.arange(40) + noise(40) / 10) | {"order": "0;0;0", "horizon": 4}


def an_outlier(example):
    changes = table(100 + noise(40) + 12 * (np.arange(40) == 30)) | {"order": "0;0;0"}
    changes["data"][20][0] = None
    return changes


STORIES = {
    a_random_walk: ["Sprzedaż is forecast at 97 for 2021", "after 97 in 2020", "not shown to add anything"],
    a_trend_taken_for_a_mean: ["forecast at 19.5", "For 2011Q4, 4 periods", "residuals are autocorrelated"],
    an_outlier: [
        "The value of 2008Q3 lies",
        "1 blank estimated by the model: 2006Q1",
        "set the option transform to log",
    ],
}
