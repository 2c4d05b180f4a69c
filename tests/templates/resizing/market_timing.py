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


def month_ends(**responses):
    """Forty month ends, newest first, with no interest. Each market move occurs twice, with opposite noise."""
    moves, noise = np.repeat(np.linspace(-0.08, 0.08, 20), 2), np.tile([0.001, -0.001], 20)
    days = [datetime.datetime(2020 + at // 12, at % 12 + 1, 1) - datetime.timedelta(days=1) for at in range(41)]

    def table(header, *columns):
        return [["Data", *header], *map(list, list(zip(days, *columns, strict=True))[::-1])]

    def levels(returns):
        return (100 * np.cumprod([1, *(1 + returns)])).tolist()

    return {
        "prices": table(responses, *(levels(response(moves) + noise) for response in responses.values())),
        "market": table(["WIG", "WIBOR"], levels(moves), [0] * 41),
        "equity_weight": 1,
    }


def a_timer_and_a_picker(example):
    return month_ends(Sokół=lambda move: move + 2 * move**2, Żubr=lambda move: 0.5 * move + 0.01)


def one_passive_fund(example):
    return month_ends(Indeks=lambda move: 0.7 * move)


STORIES = {
    a_timer_and_a_picker: [
        "Of 2 funds, over 40 months to 2023-04-30",
        "good for Sokół, and bad for no fund",
        "add return for Żubr, and to lose it for no fund",
        "from 0.50 (Żubr) to 1.00 (Sokół)",
        "WIG is the equity index",
        "too sparse for weekly returns",
    ],
    one_passive_fund: ["none is shown to time", "no fund is shown to gain or lose", "beta is 0.70"],
}
