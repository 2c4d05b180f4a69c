import numpy as np


def larger(example):
    farms = example["farms"]
    more = [["mixed", "East", year + 5, *amounts] for _, _, year, *amounts in farms[1:301]]
    return {"farms": [*farms, *more], "nesting": "none", "type": "mixed"}


def smaller(example):
    return {"farms": example["farms"][:31], "fit_all": "no"}


def plants(scales):
    """Output is a power of the inputs' CES mean of elasticity 2. Twins with opposite errors keep the fit exact."""
    inputs, rows = np.random.default_rng(0).uniform(1, 9, (10, 3)), []
    for region, scale in scales.items():
        for row in inputs:
            output = np.mean(np.sqrt(row)) ** (2 * scale)
            rows += [["Mills", region, 2023, float(output + error), *row.tolist()] for error in (0.01, -0.01)]
    return {"farms": [["Trade", "State", "Season", "Sales", "Hours", "Power", "Machines"], *rows], "nesting": "none"}


def constant_returns_in_the_first_region(example):
    return plants({"East": 1, "West": 0.7})


STORIES = {
    constant_returns_in_the_first_region: [
        "For Mills in East in 2023, 1% more of every input goes with 1.00% more Sales",
        "Constant returns to scale are not rejected",
        "any two inputs is 2.00",
        "from 0.70 (West, 2023) to 1.00 (East, 2023)",
        "increasing in 0 groups and decreasing in 1",
    ],
}
