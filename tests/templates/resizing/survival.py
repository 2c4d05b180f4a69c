import numpy as np


def table(times, events, groups, heading="Group"):
    rows = ([group, event, float(time)] for time, event, group in zip(times, events, groups, strict=True))
    return {"data": [[heading, "Status", "Days"], *rows]}


def larger(example):
    random = np.random.default_rng(0)
    times, entries = 1 + random.exponential(50, 600), random.uniform(0, 1, 600)
    data = table(times, random.choice(["dead", "alive"], 600).tolist(), random.integers(1, 6, 600).tolist())["data"]
    return {
        "data": [[*row, entry] for row, entry in zip(data, ["Entry", *entries.tolist()], strict=True)],
        "happened": "dead",
    }


def smaller(example):
    return {"data": [[row[5], row[6]] for row in example["data"][:30]]}


def twins(example):
    return table([*range(1, 10)] * 2, [1.0] * 18, ["a"] * 9 + ["b"] * 9)


def crossing_curves(example):
    """Group 7 leaves very early or not at all, and group 3 in between; the event is coded 2."""
    early, middle = np.linspace(1, 10, 30), np.linspace(20, 30, 20)
    return table(
        [*early, *[50] * 30, *middle, *[50] * 40],
        [2.0] * 30 + [1.0] * 30 + [2.0] * 20 + [1.0] * 40,
        [7.0] * 60 + [3.0] * 60,
    ) | {"happened": 2}


def no_groups(example):
    return {"data": [["Weeks", "Failed"], *([float(week), "yes"] for week in range(1, 10))]}


def large_amounts(example):
    """By statsmodels' PHReg, the hazard rises by 0.0154% for each unit of Loan."""
    loans = [1e3 * (20 - day + 6 * (day % 3)) for day in range(1, 21)]
    return table(range(1, 21), [1.0] * 20, loans, "Loan") | {"time": "Days", "x": "Loan"}


STORIES = {
    large_amounts: ["a difference of 0.0154% in the hazard for one unit more"],
    no_groups: ["longest time observed, 9, the mean time without the event is 5.", "No groups or variables"],
    twins: ["came in 18 of 18 rows", "time to it is 5 (Days", "no difference by Group", "p = 1.000", "No single term"],
    crossing_curves: ["50 of 120 rows, too few", "3 lasts longest and 7 shortest", "Group: group 7", "are rejected"],
}
