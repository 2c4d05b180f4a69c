import numpy as np


def larger(example):
    size, random = 24, np.random.default_rng(0)
    years = range(2000, 2000 + size)
    paid = [
        [year, *(random.gamma(50, 20 * 0.7 ** np.arange(size - place))).tolist()] for place, year in enumerate(years)
    ]
    return {
        "triangle": [["Year", *range(size)], *paid],
        "cpi": [["Year", "CPI"], *([year, 102.0] for year in years)],
        "fx": [["Year", "EUR", "USD"], *([year, 4.3, 3.9] for year in years)],
        "premiums": [["Year", "Premium"], *([year, 5000.0] for year in years)],
    }


def smaller(example):
    triangle = example["triangle"]
    return {"triangle": [row[:6] for row in triangle[:1] + triangle[6:]], "claims": example["claims"][:40]}
