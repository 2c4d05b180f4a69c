import numpy as np

from support.rankings import in_step


def larger(example):
    random, variables = np.random.default_rng(0), [f"V{number}" for number in range(14)]
    values = (random.normal(size=(420, 1)) + random.normal(10, 1, (420, 14))).tolist()
    blocks = [[variable, f"B{place // 2}", "max"] for place, variable in enumerate(variables)]
    return {
        "data": [["Town", *variables], *([f"T{place}", *row] for place, row in enumerate(values))],
        "structure": [["Variable", "Block", "Direction"], *blocks],
        "pls_structure": [["Variable", "Block", "Direction"], *blocks[2:]],
        "paths": [["From", "To"], *([f"B{number}", "Appeal"] for number in range(1, 7))],
    }


def smaller(example):
    return {"data": example["data"][:31], "structure": example["structure"]}


def two_like_blocks(example):
    """The scores are 0, 20, ..., 100, with a mean of 50 and a standard deviation of 34."""
    structure = [["Variable", "Block", "Direction"], ["Jobs", "Work", "stymulanta"], ["Crime", "Life", "destymulanta"]]
    return {"data": in_step()["data"], "structure": structure}


STORIES = {
    two_like_blocks: [
        "Oak takes first place of 6, with an index of 100.0; Ash is last, with 0.0",
        "holds 1 object; class F, more than one below it, holds 1",
        "2 blocks, with 50.0% of the weight each",
    ]
}
