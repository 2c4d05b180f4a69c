import numpy as np


def larger(example):
    header, *reports = example["reports"]
    later = [[row[0], 2014, *row[2:]] for row in reports[:100]]
    later[-1][3] = None
    rows = [[*header, "Auditor"], *([*row, "ABC"[place % 3]] for place, row in enumerate(reports + later))]
    return {"reports": rows, "trees": 40}


def smaller(example):
    header, *reports = example["reports"]
    return {
        "reports": [row[:6] for row in [header, *reports[::4]]],
        "new": [row[:4] for row in example["new"]],
        "trees": 40,
    }


def extremes_are_qualified(example):
    """Only a margin far from 0 on either side gets a qualified opinion, which no logit can tell. Newest first."""
    margins = np.tile([-3, -0.6, -0.2, 0.2, 0.6, 3], 20) + np.random.default_rng(0).uniform(-0.1, 0.1, 120)
    reports = [
        [900 + row % 30, 2024 - row // 30, "qualified" if abs(margin) > 2 else "clean", margin]
        for row, margin in enumerate(margins.tolist())
    ]
    return {"reports": [["KRS", "Rok", "Opinia", "Marża"], *reports], "trees": 20}


STORIES = {
    extremes_are_qualified: [
        "30 reports from 2024 on",
        "forest's AUC is 1.00",
        "The forest ranks these reports better than the logit",
        "finds 100% of the 10 modified opinions and wrongly flags 0%",
        "against 67%",
        "relies most on Marża",
        "Opinia the opinion (qualified counts as modified)",
        "the 90 reports before 2024",
    ],
}
