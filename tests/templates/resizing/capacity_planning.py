def larger(example):
    demand = [140, 260, 420, 600, 820, 950, 990]
    return {
        "demand": [["Stage", "Demand"], *([stage, amount] for stage, amount in enumerate(demand, 1))],
        "criteria": [example["criteria"][place] for place in (0, 2, 1, 3)],
        "aspirations": [*example["aspirations"], [3, None, 0.9, 0.9], [4, 99999, None, None]],
        "initial": 200,
        "final": 1000,
        "step": 100,
        "rate": 0.1,
        "margin": 12,
        "capacity_cost": 6,
        "fixed_cost": 1000,
        "unit_cost": 12,
    }


def smaller(example):
    return {
        "demand": example["demand"][:3],
        "cashflows": [
            ["Capacity", "Expansion", "First", "Second"],
            [100, 0, 240, None],
            [100, 100, 40, 96],
            [200, 0, None, 352],
        ],
    }


def expands_late(example):
    """Waiting earns 240 + 96, and expanding at once 40 + 252."""
    changes = smaller(example)
    changes["cashflows"][3][3] = 252
    return changes


def stays_put(example):
    return smaller(example) | {"cashflows": [["Capacity", "Expansion", "First", "Second"], [100, 0, 240, 200]]}


def asks_too_much(example):
    return smaller(example) | {"aspirations": [example["aspirations"][0], [1, 1000, None, None]]}


STORIES = {
    expands_late: ["from 100 to 200, by expanding in stage 2 of 2", "value is 336", "No plan has a higher"],
    stays_put: ["keeps capacity at 100", "1 efficient plan,"],
    asks_too_much: ["No plan meets all the levels asked in round 1"],
}
