import numpy as np
import pandas as pd

from support import cells

# Two assets that are uncorrelated, with standard deviations of 4% and 2% if the divisor is n.
SWINGS = np.tile([[0.04, 0.02], [-0.04, 0.02], [0.04, -0.02], [-0.04, -0.02]], (6, 1))


def monthly(values, headings):
    months = pd.period_range("2022-01", periods=len(values), freq="M").astype(str).rename("Miesiąc")
    return cells(pd.DataFrame(values, months, headings), labels=True)


def larger(example):
    returns = np.random.default_rng(0).normal(0.008, 0.04, (200, 12))
    return {"data": monthly(returns, [f"Asset {number}" for number in range(12)])}


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:31]]}


def amounts_in_two_of_three(example):
    """Equal amounts put 4/5 of the variance on Akcje. The third column is shorter and is not held."""
    header, *rows = monthly(np.c_[SWINGS + 0.005, [np.nan] * 20 + [0.01] * 4], ["Akcje", "Obligacje", "Złoto"])
    weights = [["Aktywo", "Kwota"], ["Obligacje", 500], ["Akcje", 500], ["Razem:", 1000]]
    return {"data": [header, *rows[::-1]], "weights": weights}


def both_lose(example):
    return {"data": monthly(SWINGS - 0.005, ["North", "South"])}


STORIES = {
    amounts_in_two_of_three: [
        "over the 2.0 years to 2023-12",
        "volatility was 7.9% a year, against 10.6%",
        "80%, comes from Akcje, at 50% of the weight",
        "least volatility was 6.3%",
        "80% in Obligacje",
    ],
    both_lose: ["no portfolio earned more than the risk-free return", "Equal weights"],
}

APART = {"kind": {"data": monthly(0.02 + SWINGS / 100, ["North", "South"])}}  # prices or returns alike
