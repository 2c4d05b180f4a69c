"""The correlation of two series without blanks, and its two-sided p-value."""

import math
from typing import Literal, NamedTuple

import numpy as np

from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.estimation.significance import t_p

Coefficient = Literal["pearson", "spearman", "kendall"]

_FEW = 200


class Correlation(NamedTuple):
    r: float
    p: float


def correlate(first: np.ndarray, second: np.ndarray, method: Coefficient = "pearson") -> Correlation:
    """Undefined (NaN) if either series is constant.

    Pearson's and Spearman's p come from t on n - 2 degrees of freedom, and that of Kendall's tau-b from the
    tie-corrected normal approximation.
    """
    if len(first) < 2 or is_constant(first) or is_constant(second):
        return Correlation(np.nan, np.nan)
    if method == "kendall":
        return _kendall(significant(first), significant(second))
    if method == "spearman":
        first, second = rank_largest_first(first, "average"), rank_largest_first(second, "average")
    r = float(np.corrcoef(first, second)[0, 1])
    return Correlation(r, float(t_p(t_of_correlation(r, len(first) - 2), len(first) - 2)))


def t_of_correlation(r: float, df: int) -> float:
    return np.copysign(np.inf, r) if abs(r) >= 1 else r * np.sqrt(df / (1 - r**2))


def _kendall(first: np.ndarray, second: np.ndarray) -> Correlation:
    n = len(first)
    if n > _FEW:
        from scipy import stats

        test = stats.kendalltau(first, second, method="asymptotic")
        return Correlation(float(test.statistic), float(test.pvalue))
    # For a league table, comparing all pairs is done long before scipy.stats has loaded.
    signs = [np.sign(values[:, None] - values) for values in (first, second)]
    score = np.vdot(*signs) / 2
    tau = 2 * score / math.sqrt(np.count_nonzero(signs[0]) * np.count_nonzero(signs[1]))
    if n == 2:
        return Correlation(float(tau), np.nan)
    tied = np.array([n - np.count_nonzero(each, axis=0) for each in signs], dtype=float)  # the size of each value's tie
    pairs = n * (n - 1)
    variance = (
        (pairs * (2 * n + 5) - ((tied - 1) * (2 * tied + 5)).sum()) / 18
        + (tied - 1).sum(axis=1).prod() / (2 * pairs)
        + ((tied - 1) * (tied - 2)).sum(axis=1).prod() / (9 * pairs * (n - 2))
    )
    return Correlation(float(tau), math.erfc(abs(score) / math.sqrt(2 * variance)))
