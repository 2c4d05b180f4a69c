import numpy as np

from support.rankings import in_step, towns


def larger(example):
    names = [f"Indicator {number}" for number in range(9)]
    districts = range(1401, 1501)
    values = np.random.default_rng(0).lognormal(3, 0.5, (100, 10)).tolist()
    return {
        "data": [["Code", *names], *([code, *row[1:]] for code, row in zip(districts, values, strict=True))],
        "benchmark": [["Code", "Rate"], *([code, row[0]] for code, row in zip(districts, values, strict=True))],
        "groups": 6,
    }


def smaller(example):
    return {"data": [row[:3] for row in example["data"][:7]], "benchmark": example["benchmark"][:7]}


def benchmark_agrees(example):
    return in_step() | {"benchmark": towns(Jobless=[9, 8, 7, 6, 5, 4])}


def benchmark_misjudges_oak(example):
    return in_step() | {"benchmark": towns(Wage=[2, 3, 4, 5, 6, 1]), "benchmark_direction": "max"}


STORIES = {
    benchmark_agrees: [
        "Oak takes first place of 6, with a score of 1.000",
        "agrees with the one by Jobless",
        "nowhere as much as 2 places apart",
        "A low value of Jobless",
    ],
    benchmark_misjudges_oak: [
        "No link between the ranking and the one by Wage",
        "for 1 object; none differs more than Oak, ranked 1 by the score and 6 by Wage",
        "A high value of Wage",
    ],
}
