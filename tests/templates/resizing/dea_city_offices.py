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
