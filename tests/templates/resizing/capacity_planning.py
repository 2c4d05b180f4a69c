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
