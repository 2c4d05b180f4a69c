import numpy as np
from scipy import stats


def larger(example):
    return {
        "incomes": [*example["incomes"], *np.random.default_rng(0).lognormal(10, 0.5, (300, 1)).tolist()],
        "sizes": [["n"], [100.0], [150.0], [200.0], [300.0]],
        "reps": 4,
    }


def smaller(example):
    return {"incomes": example["incomes"][:300], "sizes": example["sizes"][:2], "survey": [], "reps": 4}


def lognormal_claims(example):
    """The quantiles of a lognormal distribution, with the simulation off."""
    claims = np.exp(8 + 0.8 * stats.norm.ppf((np.arange(1500) + 0.5) / 1500))
    return {"incomes": [["Claim"], *claims[:, None].tolist()], "sizes": []}


STORIES = {lognormal_claims: ["Lognormal fits the 1,500 values of Claim best", "when it is set against Lognormal"]}
