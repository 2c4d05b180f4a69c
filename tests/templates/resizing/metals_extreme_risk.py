import numpy as np


def larger(example):
    header, *days = example["prices"]
    walk = 100 * np.exp(np.random.default_rng(0).standard_t(5, 400).cumsum() / 100)
    return {
        "prices": [[*header, "Cobalt"], *([*day, price] for day, price in zip(days, walk.tolist(), strict=False))],
        "groups": [*example["groups"], ["Lithium", "battery"]],
        "threshold": 0.8,
    }


def smaller(example):
    return {"prices": [day[:2] for day in example["prices"][:300]], "threshold": 0.8}
