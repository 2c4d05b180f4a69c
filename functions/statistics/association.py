"""The correlation of two series without blanks, and its two-sided p-value."""

from typing import Literal, NamedTuple

import numpy as np

from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.statistics.significance import t_p

Coefficient = Literal["pearson", "spearman", "kendall"]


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
    from scipy import stats

    if len(first) == 2:
        return Correlation(float(np.sign((first[1] - first[0]) * (second[1] - second[0]))), np.nan)
    test = stats.kendalltau(first, second, method="asymptotic")
    return Correlation(float(test.statistic), float(test.pvalue))
