import numpy as np


def larger(example):
    header, *rows = example["statements"]
    later = [[company, year + 17, *items] for company, year, *items in rows if year < 2002]
    return {"statements": [header, *rows, *later], "dimensions": 4, "rotation": "varimax"}


def smaller(example):
    header, *rows = example["statements"]
    return {"statements": [header, *(row for row in rows[: 12 * 17] if row[1] < 2002)], "method": "principal_axis"}


def debt_follows_tangibles(example):
    """Depreciation is a tenth of the tangible assets, and debt half of them, both nearly."""
    random, rows = np.random.default_rng(0), []
    for firm in range(30):
        for year in (2024, 2023):
            sales, assets, current, due, profit = random.uniform(900, 1100, 5) * [2, 1, 0.2, 0.1, 0.05]
            tangibles = assets * random.uniform(0.2, 0.8)
            debt, wear = tangibles * random.normal([0.5, 0.1], 0.004)
            profit *= (assets - debt) / assets
            rows.append([f"F{firm}", year, sales, assets, current, due, debt, assets - debt, wear, profit, tangibles])
    return {"statements": [["Firma", "Rok", "Przychody", *example["statements"][0][3:]], *rows], "method": "pca"}


def nothing_is_strong_enough(example):
    return debt_follows_tangibles(example) | {"min_loading": 0.999, "alpha": 1e-300}


STORIES = {
    debt_follows_tangibles: [
        "In 2024",
        "Tax shield and Tangibility",
        "higher with higher Tangibility",
        "Przychody as sales",
    ],
    nothing_is_strong_enough: ["none has a loading above", "in any year", "None of the six"],
}
