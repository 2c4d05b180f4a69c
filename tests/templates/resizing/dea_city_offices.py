import numpy as np


def larger(example):
    random = np.random.default_rng(0)
    header = ["Branch", "Period", "Clerks", "Rent", "Loans", "Deposits", "Cards", "Calls", "Visits"]
    rows = [
        [f"Branch {unit}", year, *random.uniform(10, 99, 7).tolist()]
        for year in range(2018, 2023)
        for unit in range(14)
    ]
    names = {"inputs": "Clerks; Rent", "outputs": "Loans; Deposits", "staff": "Clerks", "costs": "Rent"}
    return {"offices": [header, *rows[1:]], **names}


def smaller(example):
    return {"offices": example["offices"][:6]}


def no_year_column(example):
    """Office 70 handles twice as many cases a clerk as the other 69."""
    rows = [[number, 10, 100 * (1 + (number == 70))] for number in range(1, 71)]
    return {"offices": [["Firm", "x1", "y1"], *rows], "inputs": "x1", "outputs": "y1", "staff": "x1"}


def alike_and_still(example):
    rows = [[name, year, size, 3 * size] for year in (2020, 2019) for size, name in enumerate("ABC", 1)]
    return {"offices": [["Urząd", "Rok", "Etaty", "Sprawy"], *rows], "inputs": "Etaty", "outputs": "Sprawy"}


STORIES = {
    no_year_column: ["1 of 70 units: 70.", "with 50% of its inputs", "save 345 posts"],
    alike_and_still: [
        "3 of 3 units in 2020",
        "No unit is shown to lag",
        "From 2019 to 2020, productivity was unchanged",
    ],
}
