import numpy as np


def larger(example):
    random, causes = np.random.default_rng(0), ["censored", *(f"exit {number}" for number in range(9))]
    rows = [
        [region, float(random.integers(1, 40)), str(random.choice(causes))]
        for region in ("east", "north", "west")
        for _ in range(200)
    ]
    return {"spells": [["Region", "Weeks", "Exit"], *rows]}


def smaller(example):
    header, *rows = example["spells"]
    return {"spells": [header, *(row for row in rows if row[2] in ("removal", "emigration", "censored"))]}


def register(**jobs):
    """100 persons per region: some find a job in the first week, 20 retire in the second, and the rest stay."""
    rows = [
        [region, *row]
        for region, found in jobs.items()
        for row in ([1.0, "job", found], [2.0, "pension", 20.0], [3.0, "censored", 80 - found])
    ]
    return {"spells": [["Region", "Weeks", "Exit", "Persons"], *rows]}


def more_jobs_in_the_west(example):
    return register(east=20.0, west=60.0)


def all_alike(example):
    return register(east=10.0, west=10.0)


STORIES = {
    more_jobs_in_the_west: ["is 60.0%. The likeliest single exit is job, at 40.0%", "leaving by job differs by Region"],
    all_alike: ["likeliest single exit is pension", "finds no exit", "No group leaves", "52 units of Weeks"],
}
