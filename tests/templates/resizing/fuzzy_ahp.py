from itertools import combinations

import numpy as np


def survey(example, children, groups):
    random = np.random.default_rng(0)
    tree = [[item, parent, None] for parent, items in children.items() for item in items]
    leaves = [item for item, parent, _ in tree if item not in children and parent != "*"]
    nodes = {
        **{parent: items for parent, items in children.items() if parent != "*"},
        **dict.fromkeys(leaves, children["*"]),
    }
    answers = [
        [group, "Chair", parent, *pair, int(random.choice([-3, -2, 1, 2, 3]))]
        for group in groups
        for parent, items in nodes.items()
        for pair in combinations(items, 2)
    ]
    return {"hierarchy": [example["hierarchy"][0], *tree], "judgements": [example["judgements"][0], *answers]}


def larger(example):
    goals = {f"Goal {goal}": [f"Task {goal}{task}" for task in "abc"] for goal in range(6)}
    children = {"Strategy": list(goals), **goals, "*": ["North", "South", "East", "West"]}
    return survey(example, children, [f"Board {number}" for number in range(6)])


def smaller(example):
    return survey(example, {"Car": ["Cost", "Comfort"], "*": ["Old", "New"]}, ["Family"])


def family(grade):
    """Cost against Comfort, and New against Old under both, get the same grade."""
    pairs = [("Car", "Cost", "Comfort"), ("Cost", "New", "Old"), ("Comfort", "New", "Old")]
    return {
        "hierarchy": [["Item", "Parent"], ["Cost", "Car"], ["Comfort", "Car"], ["Old", "*"], ["New", "*"]],
        "judgements": [
            ["Group", "Expert", "Parent", "First", "Second", "Grade"],
            *(["Family", "Ann", *pair, grade] for pair in pairs),
        ],
        "method": "eigen",
    }


def three_to_one(example):
    return family(3)


def undecided(example):
    return family(1)


STORIES = {
    three_to_one: ["The first goal is Cost, with 75%", "scenario is New, with 75%.", "No expert's answers"],
    undecided: ["in a tie, are Cost and Comfort, with 50%", "Old and New tie"],
}
