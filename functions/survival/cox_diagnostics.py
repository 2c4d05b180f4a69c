"""How well a Cox model ranks its units, and whether its hazards are proportional."""

from collections.abc import Sequence

import numpy as np

from quantsheet.functions.core.results import ratio
from quantsheet.functions.survival.partial_likelihood import Estimate
from quantsheet.functions.survival.spells import Spells

_NOISE = 1e-10  # information per event that is lost in rounding


def proportionality_tests(estimate: Estimate, spells: Spells, groups: Sequence[np.ndarray]) -> np.ndarray:
    """Per group of terms, the score statistic for adding their products with time; NaN if those tell nothing new."""
    sets, pooled = estimate.sets, spells.tally(slice(None))
    clock = 1 - pooled.survival_before[np.searchsorted(pooled.times, sets.times[sets.eventful])]
    clock -= np.average(clock, weights=sets.events)
    linear, quadratic = (sets.at(estimate.standard, clock**power) for power in (1, 2))
    net = quadratic.information - linear.information @ estimate.standard_covariance @ linear.information

    def statistic(places: np.ndarray) -> float:
        information, score = net[np.ix_(places, places)], linear.gradient[places]
        if np.linalg.eigvalsh(information)[0] <= _NOISE * sets.events.sum():
            return np.nan
        return float(score @ np.linalg.solve(information, score))

    return np.array([statistic(places) for places in groups])


def scaled_schoenfeld(estimate: Estimate) -> tuple[np.ndarray, np.ndarray]:
    """The rising event times, and at each the coefficients that its events alone suggest."""
    sets = estimate.sets
    steps = sets.events.sum() * sets.schoenfeld(estimate.standard).T @ estimate.standard_covariance
    order = np.argsort(sets.times[sets.eventful], kind="stable")
    return sets.times[sets.eventful][order], ((estimate.standard + steps) / sets.scale)[order]


def concordance(estimate: Estimate) -> float:
    """Of the pairs of a unit that fails and one that outlasts it, the share in which the first has the higher hazard.

    Equal hazards count half, and units that fail together are no pair.
    """
    sets = estimate.sets
    # Term by term, since a matrix product may round equal rows differently.
    scores = sum(coefficient * term for coefficient, term in zip(estimate.standard, sets.x, strict=True))
    ranks = np.unique(scores, return_inverse=True)[1]
    cells, rows, signs = sets.changes()
    weights, failing = signs * sets.counts[rows], np.flatnonzero(sets.failures)
    own = sets.cells[failing]
    first = np.searchsorted(cells, np.searchsorted(sets.strata, sets.strata[own]))
    last = np.searchsorted(2 * cells + (signs > 0), 2 * own + 1)
    totals = np.append(0, np.cumsum(weights))
    below, equal = _weights_below_and_at(ranks[rows], weights, first, last, ranks[failing])
    counts = sets.failures[failing]
    return float(ratio(counts @ (below + equal / 2), counts @ (totals[last] - totals[first])))


def _weights_below_and_at(
    ranks: np.ndarray, weights: np.ndarray, first: np.ndarray, last: np.ndarray, bounds: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each stretch first:last of a sequence, the weight of its ranks below a bound, and at it.

    This is a wavelet matrix: a pass per bit of the ranks answers all stretches at once, where pairs would take n².
    """
    below = np.zeros(len(bounds))
    for bit in reversed(range(int(ranks.max()).bit_length())):
        low, above = (ranks >> bit) & 1 == 0, (bounds >> bit) & 1 == 1
        lows, totals = np.append(0, np.cumsum(low)), np.append(0, np.cumsum(weights * low))
        below += above * (totals[last] - totals[first])
        first, last = (np.where(above, lows[-1] + edge - lows[edge], lows[edge]) for edge in (first, last))
        ranks, weights = (np.concatenate([each[low], each[~low]]) for each in (ranks, weights))
    totals = np.append(0, np.cumsum(weights))
    return below, totals[last] - totals[first]
