import numpy as np


def larger(example):
    return {
        "sample": [["Claim"], *np.random.default_rng(0).lognormal(8, 1, (1000, 1)).tolist()],
        "populations": [*example["populations"], ["Dagum", "dagum", 3.0, 1.0, 0.7]],
        "sizes": [*example["sizes"], [200.0]],
        "reps": 10,
    }


def smaller(example):
    return {"sample": example["sample"][:13], "populations": example["populations"][:2], "sizes": example["sizes"][:3]}


def days(count):
    return [["Days"], *([10.0 * place] for place in range(count, 0, -1))]


def twenty_one_values(example):
    """Positions 6 and 15 enclose the median with the binomial probability of 6 to 14 heads in 21 tosses."""
    return {"sample": days(21)}


def upper_quartile(example):
    return {"sample": days(40), "level": 0.75, "method": "binomial"}


STORIES = {
    twenty_one_values: ["The median of Days is 110, from 21 values", "from 60 to 150", "only 94.8%"],
    upper_quartile: ["The 75% quantile of Days is 300", "reaches its confidence"],
}
