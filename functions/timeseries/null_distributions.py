"""The limiting distributions of test statistics that follow none of the usual distributions."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.core.limits import at_most

ADF_CODES = {"none": "n", "constant": "c", "trend": "ct"}

# Doornik (1998), "Approximations to the asymptotic distributions of cointegration tests". For the mean and then the
# variance, the weights of n², n, 1, [n = 1], [n = 2] and √n, where n is the number of series less the rank.
_DOORNIK: dict[str, dict[str, tuple[tuple[float, ...], ...]]] = {
    "trace": {
        "none": ((2, -1, 0.07, 0.07, 0, 0), (3, -0.33, -0.55, 0, 0, 0)),
        "restricted_constant": ((2, 2.01, 0, 0.06, 0.05, 0), (3, 3.6, 0.75, -0.4, -0.3, 0)),
        "constant": ((2, 1.05, -1.55, -0.5, -0.23, 0), (3, 1.8, 0, -2.8, -1.1, 0)),
        "restricted_trend": ((2, 4.05, 0.5, -0.23, -0.07, 0), (3, 5.7, 3.2, -1.3, -0.5, 0)),
        "trend": ((2, 2.85, -5.1, -0.1, -0.06, 1.35), (3, 4, 0.8, -5.8, -2.66, 0)),
    },
    "max_eigen": {
        "none": ((0, 6.0019, -2.7558, 0.67185, 0.1149, -2.7764), (0, 1.8806, -15.499, 1.1136, 0.070508, 14.714)),
        "restricted_constant": (
            (0, 5.9498, 0.43402, 0.04836, 0.018198, -2.3669),
            (0, 2.2231, -7.9064, 0.58592, -0.034324, 12.058),
        ),
        "constant": ((0, 5.8271, -1.6487, -1.6118, -0.25949, -1.5666), (0, 2.0785, -9.7846, -3.368, -0.24528, 13.074)),
        "restricted_trend": (
            (0, 5.8658, 2.5595, -0.34443, -0.077991, -1.7552),
            (0, 1.9955, -5.5428, 1.2425, 0.41949, 12.841),
        ),
        "trend": ((0, 5.6364, -0.90531, -3.5166, -0.47966, -0.21447), (0, 2.0899, -5.3303, -7.1523, -0.2526, 12.393)),
    },
}

_STEPS = 1000  # of a simulated Brownian motion
_BREAK_BATCHES, _BREAK_BATCH = 40, 100
_MOST_BREAK_DIMENSIONS = at_most(20, "series", "Cointegration with a break")
_QLR_DRAWS = 5000


class Gamma(NamedTuple):
    """A gamma distribution, by its mean and variance."""

    mean: float
    variance: float

    def p(self, statistic: float) -> float:
        from scipy import special

        return float(special.gammaincc(self.mean**2 / self.variance, statistic * self.mean / self.variance))

    def critical(self, alpha: float) -> float:
        from scipy import special

        return float(special.gammainccinv(self.mean**2 / self.variance, alpha) * self.variance / self.mean)


def adf_p(statistic: float, trend: str) -> float:
    """By MacKinnon's (1994) approximation."""
    from statsmodels.tsa.adfvalues import mackinnonp

    return float(mackinnonp(statistic, ADF_CODES[trend]))


def kpss_p(statistic: float, trend: str) -> float:
    """From the limiting distribution itself, since statsmodels' table stops at 1% and 10%.

    The distribution is that of a weighted sum of squared normals. Smirnov's formula gives its tail as an alternating
    series of integrals between neighbouring zeros of the Fredholm determinant, here as a function of u = √λ.
    """
    if statistic < 0.001:
        return 1.0
    k = np.arange(1, 101)[:, None]
    if trend == "constant":
        start, end = (2 * k - 1) * np.pi, 2 * k * np.pi
    else:
        root = (k + 0.5) * np.pi
        for _ in range(15):  # solves tan x = x
            root = k * np.pi + np.arctan(root)
        start, end = 2 * k * np.pi, 2 * root
    angles = (np.arange(64) + 0.5) * np.pi / 64  # Chebyshev's nodes absorb the singularities at both ends
    u = (start + end) / 2 + (end - start) / 2 * np.cos(angles)
    determinant = np.sin(u) / u if trend == "constant" else 12 * (2 - u * np.sin(u) - 2 * np.cos(u)) / u**4
    integrands = (end - start) * np.sin(angles) * np.exp(-statistic * u**2 / 2) / (u * np.sqrt(-determinant))
    return float(np.clip(np.sum((-1.0) ** (k + 1) * integrands) / len(angles), 0, 1))


def rank_distribution(test: str, trend: str, dimensions: int) -> Gamma:
    """The distribution of Johansen's trace or maximum-eigenvalue statistic."""
    terms = (dimensions**2, dimensions, 1, dimensions == 1, dimensions == 2, np.sqrt(dimensions))
    mean, variance = np.array(_DOORNIK[test][trend]) @ np.array(terms)
    return Gamma(mean, variance)


@lru_cache(maxsize=256)
def broken_trace_distribution(trend: str, dimensions: int, share_before: float, seed: int) -> Gamma:
    """The simulated distribution of the trace statistic with a known break (Johansen, Mosconi and Nielsen 2000)."""
    if dimensions > _MOST_BREAK_DIMENSIONS:
        raise InputError(f"With a break, at most {_MOST_BREAK_DIMENSIONS} series can be tested; found {dimensions}.")
    time = np.arange(_STEPS) / _STEPS
    after = time >= np.clip(share_before, 2 / _STEPS, 1 - 2 / _STEPS)
    levels, slopes = [np.ones(_STEPS), after], [time, time * after]
    free = len(levels) if trend == "restricted_trend" else 0
    basis = np.linalg.qr(np.column_stack(levels + slopes if free else levels))[0]
    random, draws = np.random.default_rng(seed), []
    for _ in range(_BREAK_BATCHES):
        shocks = random.standard_normal((_BREAK_BATCH, dimensions, _STEPS))
        walks = shocks.cumsum(axis=2) - shocks
        # The statistic is the shocks' sum of squares explained by the restricted terms, then by the walks net of all.
        shocks_on_terms, walks_on_terms = shocks @ basis, walks @ basis
        products = walks @ walks.swapaxes(1, 2) - walks_on_terms @ walks_on_terms.swapaxes(1, 2)
        cross = walks @ shocks.swapaxes(1, 2) - walks_on_terms @ shocks_on_terms.swapaxes(1, 2)
        by_walks = np.sum(cross * np.linalg.solve(products, cross), axis=(1, 2))
        draws.append(np.sum(shocks_on_terms[:, :, free:] ** 2, axis=(1, 2)) + by_walks)
    return Gamma(float(np.mean(draws)), float(np.var(draws, ddof=1)))


def qlr_p(statistic: float, regressors: int, trim: float, seed: int) -> float:
    """The asymptotic p-value of the largest Chow F (Andrews 1993), by simulation."""
    return float(np.mean(_largest_chow(regressors, trim, seed) >= statistic))


@lru_cache(maxsize=1000)
def _largest_chow(regressors: int, trim: float, seed: int) -> np.ndarray:
    # The squared length of a standardised Brownian bridge is a Markov chain, so one step needs two random numbers
    # whatever the number of regressors.
    first = max(1, round(trim * _STEPS))
    shares = np.arange(first, _STEPS - first + 1) / _STEPS
    odds = shares / (1 - shares)
    random = np.random.default_rng(seed)
    largest = squared = random.chisquare(regressors, _QLR_DRAWS)
    for kept in odds[:-1] / odds[1:]:
        squared = (1 - kept) * random.noncentral_chisquare(regressors, squared * kept / (1 - kept))
        largest = np.maximum(largest, squared)
    return largest / regressors
