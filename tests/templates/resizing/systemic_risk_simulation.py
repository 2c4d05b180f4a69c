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
