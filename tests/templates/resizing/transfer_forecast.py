import numpy as np


def larger(example):
    funds, random = [f"OFE {number}" for number in range(18)], np.random.default_rng(0)
    routes = [
        [year, to, giver, int(random.integers(50, 90)) + year - 2000]
        for year in range(2000, 2016)
        for to in funds
        for giver in funds
        if to != giver
    ]
    return {"history": [["Year", "Joined", "Left", "Members"], *routes], "holdout": 3}


def smaller(example):
    header, *routes = example["history"]
    funds = [row[0] for row in example["actual"][1:5]]
    kept = [row for row in routes if row[0] >= "2004" and row[1] in funds and row[2] in funds]
    return {"history": [header, *kept], "actual": [row[:5] for row in example["actual"][:5]]}


def history(count, years):
    routes = [(to, giver) for to in "ABC" for giver in "ABC" if to != giver]
    rows = [[2015 + t, to, giver, count(t, to + giver)] for t in range(years) for to, giver in routes]
    return {"history": [["Year", "To", "From", "Members"], *rows]}


def steady_growth(example):
    return history(lambda t, route: 100 + 10 * t * (route == "AB"), 8)


def no_change(example):
    return history(lambda t, route: 100, 5)


def three_years(example):
    return history(lambda t, route: 100 + 10 * t, 3)


def late_growth(example):
    return history(lambda t, route: 100 + 20 * max(0, t - 5), 8)


STORIES = {
    steady_growth: ["for 2023 is 680 transfers", "missed by 0.0%", "A is forecast to gain most members (+80) and B"],
    no_change: ["2020 is only 2019 repeated (600 transfers)", "as many members as it loses"],
    three_years: ["for 2018 is 780 transfers", "too short"],
    late_growth: ["no better than repeating"],
}
