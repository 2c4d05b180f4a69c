"""The correlations of all pairs of columns, each on the rows in which both have a value."""

from itertools import combinations

import numpy as np

from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.ranks import rank_largest_first, significant
from quantsheet.functions.estimation.significance import normal_p
from quantsheet.functions.statistics.association import correlate


def pairwise_products(values: np.ndarray, ranked: bool) -> np.ndarray:
    """Pearson's coefficients or, if `ranked`, Spearman's."""
    known = ~np.isnan(values)
    r = np.full((values.shape[1],) * 2, np.nan)
    for first in np.flatnonzero(known.any(axis=0)):
        rows = values[known[:, first], first:]
        both = ~np.isnan(rows)
        own, others = (_standardised(np.where(both, side, np.nan), ranked) for side in (rows[:, :1], rows))
        r[first, first:] = r[first:, first] = (own * others).sum(axis=0)
    return r


def kendall_tests(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Tau-b and its p-value, as `correlate` gives them, by whichever way is quicker."""
    if _seconds_by_signs(*values.shape) < _seconds_by_sorting(*values.shape):
        return _kendall_by_signs(values)
    known = ~np.isnan(values.T)
    found = np.full((2, len(known), len(known)), np.nan)
    np.fill_diagonal(found[0], np.where(_varies(values), 1.0, np.nan))
    for first, second in combinations(range(len(known)), 2):
        both = known[first] & known[second]
        found[:, first, second] = found[:, second, first] = correlate(
            values[both, first], values[both, second], "kendall"
        )
    return found[0], found[1]


def kendall_seconds(rows: int, columns: int) -> float:
    return min(_seconds_by_signs(rows, columns), _seconds_by_sorting(rows, columns))


def _seconds_by_signs(rows: int, columns: int) -> float:
    return rows * columns * (rows * (1e-9 + 1.5e-11 * columns) + 3e-9 * columns)


def _seconds_by_sorting(rows: int, columns: int) -> float:
    return columns**2 / 2 * (4e-4 + 2.5e-7 * rows)


def _varies(values: np.ndarray) -> np.ndarray:
    """Per column, blanks aside."""
    ends = np.array([np.fmin.reduce(values), np.fmax.reduce(values)])
    return ~np.isnan(ends[0]) & ~is_constant(ends)


def _standardised(values: np.ndarray, ranked: bool) -> np.ndarray:
    """Each column centred and of length 1, with 0 for a blank; NaN if it does not vary."""
    varies = _varies(values)
    if ranked:
        values = rank_largest_first(values, "average")
    with np.errstate(invalid="ignore", divide="ignore"):
        centred = np.nan_to_num(values - np.nansum(values, axis=0) / (~np.isnan(values)).sum(axis=0))
        return centred / np.where(varies, np.linalg.norm(centred, axis=0), np.nan)


def _kendall_by_signs(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The signs of the differences between rows, multiplied as matrices, give every pair's score at once."""
    ranks = rank_largest_first(significant(values), "dense").astype(np.float32)
    known = ~np.isnan(ranks)
    score = np.zeros((ranks.shape[1],) * 2)
    for place, row in enumerate(ranks):
        signs = np.subtract(ranks[:place] > row, ranks[:place] < row, dtype=np.float32)
        score += signs.T @ signs
    n = known.T.astype(float) @ known
    pairs, (twos, threes) = n * (n - 1), _tie_sums(ranks, known)
    with np.errstate(invalid="ignore", divide="ignore"):
        tau = 2 * score / np.sqrt((pairs - twos) * (pairs - twos.T))
        variance = (
            (pairs * (2 * n + 5) - 2 * (threes + threes.T) - 9 * (twos + twos.T)) / 18
            + twos * twos.T / (2 * pairs)
            + threes * threes.T / (9 * pairs * (n - 2))
        )
        return tau, np.where(np.isnan(tau), np.nan, normal_p(score / np.sqrt(variance)))


def _tie_sums(ranks: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Σ t(t - 1) and Σ t(t - 1)(t - 2) over one column's ties, in the rows that it shares with each other column."""
    sums = np.zeros((2, known.shape[1], known.shape[1]))
    for column, own in enumerate(ranks.T):
        rows = np.argsort(own)[: known[:, column].sum()]
        starts = np.flatnonzero(np.diff(own[rows], prepend=0))
        if len(starts) < len(rows):
            sizes = np.add.reduceat(known[rows], starts, dtype=float)
            twos = sizes * (sizes - 1)
            sums[:, column] = twos.sum(axis=0), (twos * (sizes - 2)).sum(axis=0)
    return sums
