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


def panel(slope):
    """Twelve companies, newest year first. Each pair has the same boards and opposite noise, so the slope is exact."""
    random, rows = np.random.default_rng(0), []
    for pair in range(6):
        for year in range(2024, 2019, -1):
            women, noise = pair + (year >= 2021 + pair % 3), random.normal(0, 0.005)
            for firm, sign in ((f"A{pair}", 1), (f"B{pair}", -1)):
                roe = 0.1 + slope * women / 10 + sign * noise
                rows.append([firm, year, ("banki", "handel")[pair % 2], 0, 3, women, 7 - women, roe])
    return {"panel": [["Spółka", "Rok", "Branża", "KZ", "MZ", "KR", "MR", "Zwrot"], *rows]}


def roe_rises_with_the_share(example):
    return panel(0.2)


def roe_ignores_the_share(example):
    return panel(0)


STORIES = {
    roe_rises_with_the_share: [
        "In 12 companies, women held 25.0% of the board seats in 2020 and 35.0% in 2024",
        "ROE 2.00 points higher in the same year",
        "ROE 2.00 points higher within a company",
        "two-sided p < 0.001, n = 60",
        "banki, is the first in the panel",
        "KZ and KR count women",
    ],
    roe_ignores_the_share: ["In the sector banki, women's share is not shown", "two-sided p = 1.000, n = 30"],
}
# With a dummy for each company, hc3 refuses a subsample in which one has a single row.
APART = {"errors": panel(0.2)}
