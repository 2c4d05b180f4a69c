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


def quarters(**series):
    rows = [
        [f"{1980 + row // 4}Q{row % 4 + 1}", *map(float, values)]
        for row, values in enumerate(zip(*series.values(), strict=True))
    ]
    return {"data": [["Kwartał", *series], *rows[::-1]], "lags": 1, "horizon": 6}


def the_rate_stands_last(example):
    """A rise in the rate lowers inflation by 2 a quarter later; unemployment is noise."""
    rate, noise, other = np.random.default_rng(0).normal(size=(3, 100))
    return quarters(Inflacja=noise / 1000 - 2 * np.append(0, rate[:-1]), Bezrobocie=other, WIBOR=rate) | {"reps": 0}


def only_the_exchange_rate_matters(example):
    rate, noise, euro = np.random.default_rng(1).normal(size=(3, 100))
    prices = noise + np.append(0, euro[:-1])
    return quarters(EUR=euro, CPI=prices, Output=rate + np.append(0, prices[:-1]), Rate=np.roll(rate, 50)) | {
        "reps": 20
    }


STORIES = {
    the_rate_stands_last: [
        "The past of WIBOR helps to predict Inflacja",
        "moves most at step 1, when it is lower by 2.000.",
        "The past of Bezrobocie is not shown",
        "Inflacja itself is not shown",
    ],
    only_the_exchange_rate_matters: ["Rate is not shown", "EUR helps to predict CPI", "CPI helps to predict Output"],
}
