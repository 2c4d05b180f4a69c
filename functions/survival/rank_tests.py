"""Rank tests of whether groups share one survival curve."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Aliases
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import grid, statistics
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.statistics.multiple_testing import ADJUSTMENT_ALIASES, Adjustment, adjusted_p
from quantsheet.functions.survival.curves import listing
from quantsheet.functions.survival.spells import read_spells, require_events
from quantsheet.functions.survival.tally import Tally

RankTest = Annotated[Literal["logrank", "gehan", "breslow", "tarone_ware", "peto"], Aliases(log_rank="logrank")]

MOST_COMPARED = at_most(200, "groups", "Tests that compare survival curves")

_TIMES_AT_ONCE = 20_000  # bounds the memory of a table of times by groups


@dataclass(frozen=True)
class Comparison:
    """A test's outcome. `z` is for two groups, and positive if the first lives longer."""

    chi_square: float
    df: int
    z: float

    @property
    def p(self) -> float:
        return float(chi_square_p(self.chi_square, self.df)) if self.df else 1.0


def compare(tallies: Sequence[Tally], test: RankTest) -> Comparison:
    pooled = Tally.pooled(tallies)
    scores, covariance = _gehan(tallies, pooled) if test == "gehan" else _weighted_log_rank(tallies, pooled, test)
    spread = np.sqrt(covariance.diagonal())
    informative = spread > 0
    if not informative.any():
        return Comparison(0.0, 0, 0.0)
    # On the scale of correlations, a small group cannot be mistaken for rounding noise beside a large one.
    standardised, spread = scores[informative] / spread[informative], spread[informative]
    values, vectors = np.linalg.eigh(covariance[informative][:, informative] / np.outer(spread, spread))
    kept = values > 1e-10
    chi_square = ((standardised @ vectors[:, kept]) ** 2 / values[kept]).sum()
    return Comparison(float(chi_square), int(kept.sum()), float(standardised[0]))


def compare_pairs(tallies: Sequence[Tally], test: RankTest) -> dict[tuple[int, int], Comparison]:
    """Every pair of groups, each tested on its own rows."""
    return {(i, j): compare([tallies[i], tallies[j]], test) for i, j in combinations(range(len(tallies)), 2)}


def square(labels: Sequence[Any], p_values: Any) -> pd.DataFrame:
    """The p-values of all pairs, in the order of `compare_pairs`, as a symmetric table with 1 on the diagonal."""
    matrix = np.ones((len(labels), len(labels)))
    above = np.triu_indices(len(labels), 1)
    matrix[above] = matrix.T[above] = p_values
    return grid("Group", labels, labels, matrix)


@dataclass(frozen=True)
class SurvivalTest:
    tallies: dict[Any, Tally]
    test: RankTest
    adjust: Adjustment | Literal["none"]

    @view
    def summary(self) -> pd.DataFrame:
        """The test of all the groups at once; for two groups also z."""
        overall = compare(list(self.tallies.values()), self.test)
        signed = {"z": overall.z} if len(self.tallies) == 2 else {}
        return statistics({"Chi-square": overall.chi_square, "df": overall.df, "p-value": overall.p, **signed})

    @view
    def pairs(self) -> pd.DataFrame:
        """Every pair of groups: z, which is positive if the first lives longer, its p-value and the adjusted one."""
        labels, pairs = list(self.tallies), compare_pairs(list(self.tallies.values()), self.test)
        p_values = np.array([pair.p for pair in pairs.values()])
        adjusted = p_values if self.adjust == "none" else adjusted_p(p_values, self.adjust)
        rows = [
            [labels[first], labels[second], pair.z, *p]
            for ((first, second), pair), *p in zip(pairs.items(), p_values, adjusted, strict=True)
        ]
        return listing(["First", "Second", "z", "p-value", "Adjusted p-value"], rows)

    @view
    def matrix(self) -> pd.DataFrame:
        """The adjusted p-values of the pairs as a square table."""
        return square(list(self.tallies), self.pairs()["Adjusted p-value"].to_numpy(dtype=float))


@worksheet_function("SURVIVAL_TEST", paired=("times", "events", "groups", "counts", "entries"))
def survival_test(
    times: Values,
    events: Values,
    groups: Labels,
    test: RankTest = "logrank",
    counts: Values | None = None,
    adjust: Annotated[Literal["none", Adjustment], ADJUSTMENT_ALIASES] = "none",
    *,
    entries: Values | None = None,
) -> SurvivalTest:
    """Whether survival differs between groups, by the log-rank test or one of its relatives.

    The log-rank family weights each event time by 1 (logrank), the number at risk (breslow), its square root
    (tarone_ware) or the pooled Kaplan-Meier survival just before it (peto). gehan has breslow's score with Mantel's
    permutation variance, which assumes that the groups have the same censoring distribution. p-values are two-sided,
    with no continuity correction. A pair is tested on its own rows; one that has nothing to compare gets z = 0 and p =
    1.

    Source: John Klein and Melvin Moeschberger, "Survival Analysis: Techniques for Censored and Truncated Data".

    Keywords: log-rank, Mantel-Cox, Gehan.

    Args:
        adjust: How the p-values of the pairs are adjusted for multiple comparisons, as in P_ADJUST.

    Example:
        =SURVIVAL_TEST({1; 2; 3; 4}, {1; 1; 1; 0}, {"a"; "a"; "b"; "b"})
        Statistic | Value
        Chi-square | 2.8824
        df | 1
        p-value | 0.0896
        z | -1.6977
    """
    if entries is not None and test == "gehan":
        raise InputError("test: the variance of gehan does not allow for entries; breslow has the same score.")
    spells = read_spells(times, events, counts, groups, entries=entries)
    tallies = spells.tallies(groups, MOST_COMPARED)
    require_size(len(tallies), 2, "groups", "group")
    require_events(spells)
    return SurvivalTest(tallies, test, adjust)


def _gehan(tallies: Sequence[Tally], pooled: Tally) -> tuple[np.ndarray, np.ndarray]:
    # A unit's score is the number of units that surely lived shorter, less the number that surely lived longer.
    if_censored = np.cumsum(pooled.events)
    if_event = if_censored - pooled.at_risk
    scores = []
    for tally in tallies:
        places = np.searchsorted(pooled.times, tally.times)
        scores.append(tally.events @ if_event[places] + tally.censored @ if_censored[places])
    squares = pooled.events @ if_event**2 + pooled.censored @ if_censored**2
    sizes = np.array([[tally.size for tally in tallies]])
    return np.array(scores), _sampling_covariance(sizes, np.array([squares * pooled.size / (pooled.size - 1)]))


def _weighted_log_rank(tallies: Sequence[Tally], pooled: Tally, test: RankTest) -> tuple[np.ndarray, np.ndarray]:
    at_risk, events = pooled.at_risk, pooled.events
    by_test = {"breslow": at_risk, "tarone_ware": np.sqrt(at_risk), "peto": pooled.survival_before}
    weights = by_test.get(test, np.ones(len(events)))
    variances = weights**2 * events * (at_risk - events) / np.maximum(at_risk - 1, 1)
    scores = -np.array([each.events @ weights[np.searchsorted(pooled.times, each.times)] for each in tallies])
    covariance = np.zeros((len(tallies), len(tallies)))
    eventful = np.flatnonzero(events)
    for start in range(0, len(eventful), _TIMES_AT_ONCE):
        rows = eventful[start : start + _TIMES_AT_ONCE]
        exposed = np.column_stack([tally.at_risk_at(pooled.times[rows]) for tally in tallies])
        scores += (weights[rows] * events[rows] / at_risk[rows]) @ exposed
        covariance += _sampling_covariance(exposed, variances[rows])
    return scores, covariance


def _sampling_covariance(sizes: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """The sum over rows of variance * (diag(s) - s s'), where s holds the groups' shares of the row's units."""
    shares = sizes / sizes.sum(axis=1, keepdims=True)
    between = (shares.T * variances) @ shares
    np.fill_diagonal(between, 0.0)
    return np.diag(between.sum(axis=1)) - between
