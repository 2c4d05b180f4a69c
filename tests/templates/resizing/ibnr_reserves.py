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


def quarters(example):
    """Factors of 2, 1.5 and 1.1 leave 230, 130 and 30 to pay by quarter, discounted at 10% a quarter."""
    rows = [[100.0, 210.0, 300.0, 330.0], [100.0, 190.0, 300.0], [100.0, 200.0], [100.0]]
    origins = [f"2024Q{quarter}" for quarter in range(1, 5)]
    return {
        "triangle": [["Kwartał", 3.0, 6.0, 9.0, 12.0], *([at, *row] for at, row in zip(origins, rows, strict=True))],
        "kind": "cumulative",
        "curves": [["Lata", "CZK"], [1.0, 1.1**4 - 1], [5.0, 1.1**4 - 1]],
        "premiums": [["Kwartał", "Składka"], *([origin, 660.0] for origin in origins)],
    }


STORIES = {
    quarters: [
        "2024Q1 to 2024Q4 at 390, on top of 930 paid",
        "curve CZK, the chain ladder reserve is 339",
        "Cape Cod 390 at an estimated 50.0%",
        "The prior loss ratio is the example's",
    ],
}
APART = {"kind": {"triangle": quarters(None)["triangle"]}}
