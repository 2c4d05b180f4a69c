import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    panel = [
        [
            f"C{firm}",
            year,
            ("energy", "banks", "trade")[firm % 3],
            *random.integers([0, 3, 0, 4], [3, 8, 4, 9]).tolist(),
            round(random.normal(0.1, 0.05), 4),
            int(firm == 0),
        ]
        for firm in range(45)
        for year in range(2015, 2023)
    ]
    panel[5][7] = panel[-1][3] = None
    return {"panel": [["Name", "Rok", "Industry", "MW", "MM", "SW", "SM", "Return", "Out"], *panel]}


def smaller(example):
    header, *panel = example["panel"]
    return {"panel": [header, *(row for row in panel[30:] if row[1] >= 2012)]}
