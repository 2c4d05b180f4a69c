import numpy as np


def panel(objects, periods, effect=0.0, link=0.0, seed=0):
    """Sales are 2 x Adverts, the object's effect and an error. `link` ties the adverts to the effect."""
    random = np.random.default_rng(seed)
    own, level = random.normal(size=(2, objects, 1))
    adverts = link * own + level + random.normal(size=(objects, periods))
    sales = 2 * adverts + effect * own + 0.1 * random.normal(size=adverts.shape)
    rows = [
        [
            f"{2000 + period // 4}Q{period % 4 + 1}",
            adverts[shop, period],
            f"Shop {shop}",
            sales[shop, period],
            "ab"[shop % 2],
        ]
        for period in reversed(range(periods))
        for shop in range(objects)
    ]
    return {
        "data": [["Quarter", "Adverts", "Shop", "Sales", "Kind"], *rows],
        "y": "Sales",
        "x": "Adverts",
        "object": "Shop",
    }


def larger(example):
    changes = panel(40, 6, 1)
    changes["data"][3][1] = None
    return changes | {"x": "Adverts; Kind"}


def smaller(example):
    return panel(2, 4)


def effects_tied_to_adverts(example):
    return panel(30, 3, 0.3, 1)


def tied_by_the_clustered_test_alone(example):
    return panel(6, 3, 0.2, 1, seed=57)


def alike_shops(example):
    return panel(30, 3)


def two_shops_and_noise(example):
    changes = smaller(example)
    for row, sales in zip(changes["data"][1:], [3, 1, 4, 1, 5, 9, 2, 6], strict=True):
        row[3] = sales
    return changes


STORIES = {
    effects_tied_to_adverts: ["the fixed-effects model of Sales", "30 objects (Shop)", "fixed effects are needed"],
    tied_by_the_clustered_test_alone: ["fixed effects are safer", "only 6 clusters"],
    alike_shops: ["the pooled model", "pooling them will do", "no fault"],
    two_shops_and_noise: ["cannot be made", "no column is shown"],
    larger: ["no relation is shown for Kind", "absorb Kind: b", "lacks 1 pair"],
}
