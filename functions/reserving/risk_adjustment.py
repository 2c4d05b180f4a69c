"""The margin over a reserve at a confidence level, and the level of a margin."""

from statistics import NormalDist
from typing import Any, Literal

import numpy as np

from quantsheet.functions.core import InputError, UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, Probability

Family = Literal["lognormal", "gamma", "normal"]


@worksheet_function("RISK_ADJUSTMENT")
def risk_adjustment(
    reserve: float,
    standard_error: NonNegative,
    level: Probability | None = None,
    margin: float | None = None,
    family: Family = "lognormal",
) -> float:
    """The risk adjustment at a confidence level, or the level that a given adjustment reaches, as IFRS 17 discloses it.

    Give `level` or `margin`, and get the other: margin = quantile(level) - reserve, in the distribution whose mean is
    the reserve and whose standard deviation is the standard error. In a skewed distribution the margin at 50% is
    negative, since the median lies below the mean.

    Source: IFRS 17 Insurance Contracts, paragraphs 37 and 119.

    Keywords: IFRS 17, risk margin.

    Args:
        reserve: The best estimate of the outstanding claims.
        standard_error: Its standard error, as from MACK_CHAINLADDER or ODP_BOOTSTRAP.
        level: The confidence level, as a fraction.
        margin: The risk adjustment, as an amount on top of the reserve.
        family: The distribution of the outstanding claims.

    Example:
        =RISK_ADJUSTMENT(1000, 100, 0.75, , "normal")
        67.449
    """
    if (level is None) == (margin is None):
        raise InputError(f"level and margin: found {'neither' if level is None else 'both'}; one of them is needed.")
    if family != "normal" and reserve <= 0:
        raise InputError(f'reserve: found {reserve:.10g}; a {family} needs a positive one, so use "normal".')
    if not standard_error:
        if level is None:
            raise UndefinedError("standard_error: found 0, so a margin has no confidence level.")
        return 0.0
    outstanding = _distribution(family, reserve, standard_error)
    return float(outstanding.ppf(level) - reserve if margin is None else outstanding.cdf(reserve + margin))


def lognormal_quantile(mean: np.ndarray, variation: np.ndarray, level: float) -> np.ndarray:
    # By hand, so that MACK_CHAINLADDER need not wait for scipy to load.
    sigma = np.sqrt(np.log1p(variation**2))
    return mean * np.exp(NormalDist().inv_cdf(level) * sigma - sigma**2 / 2)


def _distribution(family: Family, mean: float, deviation: float) -> Any:
    from scipy import stats

    if family == "normal":
        return stats.norm(mean, deviation)
    spread = np.square(deviation / mean)
    if family == "gamma":
        return stats.gamma(1 / spread, scale=mean * spread)
    return stats.lognorm(np.sqrt(np.log1p(spread)), scale=mean / np.sqrt(1 + spread))
