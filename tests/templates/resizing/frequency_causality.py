import datetime

import numpy as np


def larger(example):
    prices = 150 * np.exp(np.random.default_rng(0).normal(0, 0.02, (439, 2)).cumsum(axis=0))
    weeks = (datetime.date(2005, 1, 3) + datetime.timedelta(weeks=week) for week in range(len(prices)))
    body = ([week.isoformat(), *pair] for week, pair in zip(weeks, prices.tolist(), strict=True))
    return {"prices": [["Week", "Poland", "Germany"], *body], "periods_per_year": 52, "points": 120}


def smaller(example):
    return {"prices": example["prices"][:70], "points": 20}


def markets(seed, effect, swapped=False):
    """Paris follows Kraków's change of two quarters before, times the effect."""
    leader, noise = np.random.default_rng(seed).normal(0, 0.02, (2, 160))
    prices = np.exp(np.cumsum([leader, noise + effect * np.roll(leader, 2)], axis=1)).T.tolist()
    way = -1 if swapped else 1
    rows = ([f"{1980 + row // 4}Q{row % 4 + 1}", *pair[::way]] for row, pair in enumerate(prices))
    return {"prices": [["Quarter", *["Kraków", "Paris"][::way]], *rows], "points": 10, "alpha": 0.01}


def the_first_leads(example):
    return markets(0, 2)


def the_second_leads(example):
    return markets(0, 2, swapped=True)


def a_faint_lead(example):
    return markets(0, 0.33)


def a_faint_lead_of_the_second(example):
    return markets(0, 0.33, swapped=True)


CLEAR = [
    "Kraków leads Paris at the 1% level in all six models",
    "None of the six models finds that Paris leads",
    "λ = 1,600",
]
FAINT = ["Whether Kraków leads Paris depends on the model"]
STORIES = {the_first_leads: CLEAR, the_second_leads: CLEAR, a_faint_lead: FAINT, a_faint_lead_of_the_second: FAINT}
