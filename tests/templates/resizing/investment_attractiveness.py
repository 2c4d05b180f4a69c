import numpy as np


def larger(example):
    random, variables = np.random.default_rng(0), [f"V{number}" for number in range(14)]
    values = (random.normal(size=(420, 1)) + random.normal(10, 1, (420, 14))).tolist()
    blocks = [[variable, f"B{place // 2}", "max"] for place, variable in enumerate(variables)]
    return {
        "data": [["Town", *variables], *([f"T{place}", *row] for place, row in enumerate(values))],
        "structure": [["Variable", "Block", "Direction"], *blocks],
        "pls_structure": [["Variable", "Block", "Direction"], *blocks[2:]],
        "paths": [["From", "To"], *([f"B{number}", "Appeal"] for number in range(1, 7))],
    }


def smaller(example):
    return {"data": example["data"][:31], "structure": example["structure"]}
