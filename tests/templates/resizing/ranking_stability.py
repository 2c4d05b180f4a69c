import numpy as np

from support.rankings import in_step, towns


def larger(example):
    values = np.random.default_rng(0).lognormal(3, 1, (70, 10)).tolist()
    return {
        "data": [
            ["Region", *(f"Indicator {number}" for number in range(10))],
            *([f"Region {number}", *row] for number, row in enumerate(values)),
        ],
        "weightings": "equal; cv_raw; cv; corr; cv_corr",
        "exclude": "Region 7",
    }


def smaller(example):
    return {"data": [row[:4] for row in example["data"][:6]], "weightings": "equal,cv"}


def weights_do_not_matter(example):
    return in_step()


def weights_decide(example):
    """The criteria oppose each other, and only Jobs varies much against its mean."""
    data = towns(Jobs=[10, 20, 30, 40, 50, 60], Height=[105, 104, 102, 103, 101, 100])
    return {"data": data, "weightings": "equal,cv_raw"}


STORIES = {
    weights_do_not_matter: ["is stable", "tau is 0.000", "No value had to be capped", "Oak takes first place of 6"],
    weights_decide: ["is not stable under 2 weightings", "not below the limit", "first place changes hands"],
}
