import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    rows = [[f"District {number}", *random.uniform(100, 900, 5).tolist()] for number in range(40)]
    return {"counts": [["District", "Pupils", "Entrants", "Dropouts", "Rooms", "Teachers"], *rows]}


def smaller(example):
    return {"ratios": example["ratios"][:6], "counts": [], "returns_to_scale": "vrs"}
