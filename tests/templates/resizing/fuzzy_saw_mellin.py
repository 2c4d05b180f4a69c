import numpy as np


def larger(example):
    random, codes = np.random.default_rng(0), [row[0] for row in example["scale"][1:]]
    criteria = [f"Aspect {number}" for number in range(9)]
    return {
        "ratings": [
            ["Supplier", *criteria],
            *([f"Firm {firm}", *random.choice(codes, 9).tolist()] for firm in range(14)),
        ],
        "weights": [
            ["Criterion", "Description", "Weight"],
            *([name, None, place + 1] for place, name in enumerate(criteria)),
        ],
    }


def smaller(example):
    return {"ratings": [row[:3] for row in example["ratings"][:3]]}
