"""How far groups differ, in measures that have no unit."""

import numpy as np

from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import ratio
from quantsheet.functions.statistics.moments import deviation

Samples = list[np.ndarray]


def within_squares(samples: Samples) -> float:
    return sum((len(sample) - 1) * deviation(sample) ** 2 for sample in samples)


def eta_squared(samples: Samples) -> float:
    """The share of the variance that lies between the groups."""
    return float(1 - ratio(within_squares(samples), within_squares([np.concatenate(samples)])))


def omega_squared(samples: Samples) -> float:
    """Hays's estimate of that share in the population, and at least 0."""
    count, share = sum(map(len, samples)), eta_squared(samples)
    noise = (1 - share) / (count - len(samples))
    return float(np.maximum((share - (len(samples) - 1) * noise) / (1 + noise), 0))


def epsilon_squared(samples: Samples) -> float:
    """The share of the ranks' variance that lies between the groups: H / (n - 1)."""
    return eta_squared(joint_ranks(samples))


def hedges_g(first: np.ndarray, second: np.ndarray) -> float:
    """The difference of the means in pooled standard deviations, with Hedges's correction for small samples."""
    df = len(first) + len(second) - 2
    cohens_d = ratio(first.mean() - second.mean(), np.sqrt(within_squares([first, second]) / df))
    return float(cohens_d * (1 - 3 / (4 * df - 1)))


def superiority(first: np.ndarray, second: np.ndarray) -> float:
    """The chance that a value of the first group exceeds one of the second, a tie counting half."""
    return float((joint_ranks([first, second])[0].mean() - (len(first) + 1) / 2) / len(second))


def joint_ranks(samples: Samples) -> Samples:
    ranks = rank_largest_first(-np.concatenate(samples), "average")
    return np.split(ranks.astype(float), np.cumsum(list(map(len, samples)))[:-1])
