import numpy as np


def larger(example):
    header, *quarters = example["bank_a"]
    values = np.random.default_rng(0).normal([*quarters[0][1:], 0.06], 0.01, (20, 5)).tolist()
    return {
        "bank_a": [[*header, "Leverage ratio"], *([2000 + year, *row] for year, row in enumerate(values))],
        "intervals": [*example["intervals"], ["Leverage ratio", 0.07, 0.1, 0.0, 0.03]],
        "horizon": 30,
    }


def smaller(example):
    return {
        "bank_a": [row[:3] for row in example["bank_a"][:7]],
        "marginals": example["marginals"][:3],
        "correlations": [row[:3] for row in example["correlations"][:3]],
    }


def near_danger(example):
    """One indicator around 5, newest first, with the midpoints of its intervals at 4 and 14: a tenth of the way."""
    history = [[year, value] for year, value in zip(range(2024, 2018, -1), (5.4, 4.8, 5.2, 5, 5, 4.6), strict=True)]
    return {
        "bank_a": [["Rok", "Kapitał"], *history],
        "intervals": [example["intervals"][0], ["Kapitał", 13, 15, 2, 6]],
        "moments": "uniform",
        "name_a": "Bank Żubr",
    }


STORIES = {
    near_danger: [
        "Bank Żubr was 0.14 in 2024, against 0.06 in 2019",
        "no nearer the desired profile",
        "0 of 1 indicator in the desired interval, and in the danger interval: Kapitał",
    ]
}
