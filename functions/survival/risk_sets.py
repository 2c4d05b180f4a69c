"""Who is at risk at each event time, and the sums over them that a partial likelihood is made of."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.estimation.newton import Point
from quantsheet.functions.statistics.moments import deviation
from quantsheet.functions.survival.spells import Spells
from quantsheet.functions.survival.tally import SAME_TIME

Ties = Literal["efron", "breslow"]

_MOST_EFRON_EVENTS = at_most(10_000_000, "events", "Efron's ties in COX_FIT")


@dataclass(frozen=True)
class Baseline:
    """Breslow's cumulative hazard at each event time of each stratum, as its logarithm at x = 0."""

    strata: np.ndarray
    times: np.ndarray
    logs: np.ndarray

    @property
    def hazard(self) -> np.ndarray:
        return np.exp(self.logs)


class RiskSets:
    """The rows by stratum and from the latest time to the earliest, so that a running sum is a sum over a risk set.

    A cell is the rows of one stratum and time that are all censored, or all events; the censored come first, since
    they are still at risk. `x` is standardised, and holds a row per term.
    """

    def __init__(self, spells: Spells, outcome: int, x: np.ndarray, strata: np.ndarray, ties: Ties) -> None:
        events = spells.outcomes == outcome
        keys = 2 * (strata * len(spells.distinct_times) - spells.places) + events
        order = np.argsort(keys)
        self.starts = np.append(0, np.flatnonzero(np.diff(keys[order])) + 1)
        self.lengths = np.diff(self.starts, append=len(order))
        first_rows = order[self.starts]
        self.times, self.strata = spells.distinct_times[spells.places[first_rows]], strata[first_rows]
        self.counts = spells.counts[order]
        self.eventful = np.flatnonzero(events[first_rows])
        self.events = self.per_cell(self.counts)[self.eventful]
        self.factor_of, self.fractions, self.powers = _factors(self.events, ties)
        self.x, self.centre, self.scale = _standardised(x, order)
        self.order, self.failures = order, self.counts * events[order]
        self.observed = self.x @ self.failures

    def at(self, coefficients: np.ndarray, stress: np.ndarray | None = None) -> Point:
        """The log-likelihood with its slope and curvature. `stress` gives each event time a weight in them."""
        risk, shift = self.risks(coefficients)
        exposed, failed, inverse = self._sums(risk)
        powers, events, observed = self.powers, self.events, self.observed
        if stress is not None:
            powers, events = powers * stress[self.factor_of], events * stress
            observed = self._failed_terms() @ stress
        value = coefficients @ observed + powers @ np.log(inverse) - events @ (np.log(exposed[0]) + shift)

        def summed(terms: np.ndarray) -> np.ndarray:
            return np.bincount(self.factor_of, powers * terms)

        relief = np.repeat(self.on_cells(summed(self.fractions * inverse) / exposed[0]), self.lengths)
        expected = risk * (self.while_at_risk(summed(inverse) / exposed[0]) - relief)
        mean, part = exposed[1:] / exposed[0], failed[1:] / exposed[0]
        cross = (mean * summed(self.fractions * inverse**2)) @ part.T
        squares = (mean * summed(inverse**2)) @ mean.T + (part * summed((self.fractions * inverse) ** 2)) @ part.T
        information = np.array([self.x @ (term * expected) for term in self.x]) - squares + cross + cross.T
        return Point(coefficients, float(value), observed - self.x @ expected, information)

    def schoenfeld(self, coefficients: np.ndarray) -> np.ndarray:
        """Per term and event time: the mean of those that fail, less what the model expects of them."""
        exposed, failed, inverse = self._sums(self.risks(coefficients)[0])
        whole, removed = (np.bincount(self.factor_of, self.powers * inverse * each) for each in (1, self.fractions))
        return (self._failed_terms() - (exposed[1:] * whole - failed[1:] * removed) / exposed[0]) / self.events

    def separates(self, direction: np.ndarray) -> bool:
        """Whether the likelihood rises for ever in a direction: no unit at risk ever scores above one that fails."""
        scores = direction @ self.x
        shortfalls = self.highest(scores) - np.minimum.reduceat(scores, self.starts)[self.eventful]
        return bool(shortfalls.max() <= 1e-7 * np.ptp(scores))

    def baseline(self, coefficients: np.ndarray) -> Baseline:
        risk, shift = self.risks(coefficients)
        hazard = self.on_cells(self.events / self.at_risk(risk, self.per_cell(risk)))
        cells = self.eventful[np.lexsort((self.times[self.eventful], self.strata[self.eventful]))]
        logs = np.log(self.running(hazard, backwards=True)[cells]) - shift - coefficients @ (self.centre / self.scale)
        return Baseline(self.strata[cells], self.times[cells], logs)

    def at_risk(self, values: np.ndarray, per_cell: np.ndarray) -> np.ndarray:
        """Per event time, the sum over its risk set of a value per row, which is also given summed per cell."""
        return self.running(per_cell)[self.eventful]

    def while_at_risk(self, values: np.ndarray) -> np.ndarray:
        """Per row, the sum of a value per event time over the times at which the row is at risk."""
        return np.repeat(self.running(self.on_cells(values), backwards=True), self.lengths)

    def highest(self, scores: np.ndarray) -> np.ndarray:
        """Per event time, the highest score in its risk set."""
        per_cell = pd.Series(np.maximum.reduceat(scores, self.starts))
        return per_cell.groupby(self.strata).cummax().to_numpy()[self.eventful]

    def changes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """How the risk set changes from cell to cell: the rising cells, the rows, and 1 or -1 as they join or leave."""
        return self.cells, np.arange(len(self.counts)), np.ones(len(self.counts))

    @property
    def cells(self) -> np.ndarray:
        """Each row's cell."""
        return np.repeat(np.arange(len(self.starts)), self.lengths)

    def risks(self, coefficients: np.ndarray) -> tuple[np.ndarray, float]:
        """Each row's count times its relative hazard, and the logarithm taken off them all so that none overflows."""
        linear = coefficients @ self.x
        shift = linear.max()
        return self.counts * np.exp(linear - shift), shift

    def per_cell(self, values: np.ndarray) -> np.ndarray:
        return values if len(self.starts) == len(self.counts) else np.add.reduceat(values, self.starts)

    def on_cells(self, values: np.ndarray) -> np.ndarray:
        """A value per event time as one per cell, 0 for the censored."""
        spread = np.zeros(len(self.starts))
        spread[self.eventful] = values
        return spread

    def running(self, values: np.ndarray, backwards: bool = False) -> np.ndarray:
        """Running sums over the cells, begun afresh in each stratum."""
        way = slice(None, None, -1 if backwards else 1)
        if self.strata[0] == self.strata[-1]:
            return np.cumsum(values[way])[way]
        return pd.Series(values[way]).groupby(self.strata[way], sort=False).cumsum().to_numpy()[way]

    def _sums(self, risk: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Per event time, the risks and the risks times each term, summed over those at risk and those that fail.

        Third comes, per factor of the denominator, the risk set's sum over that factor.
        """
        exposed, failed = np.empty((2, len(self.x) + 1, len(self.eventful)))
        for place in range(len(exposed)):
            values = risk * self.x[place - 1] if place else risk
            per_cell = self.per_cell(values)
            exposed[place], failed[place] = self.at_risk(values, per_cell), per_cell[self.eventful]
        return exposed, failed, 1 / (1 - self.fractions * (failed[0] / exposed[0])[self.factor_of])

    def _failed_terms(self) -> np.ndarray:
        return np.array([self.per_cell(term * self.counts)[self.eventful] for term in self.x])


class LateRiskSets(RiskSets):
    """With delayed entry. A row is at risk from its own cell until its cell in `ends`, the first before its entry."""

    def __init__(self, spells: Spells, outcome: int, x: np.ndarray, strata: np.ndarray, ties: Ties) -> None:
        super().__init__(spells, outcome, x, strata, ties)
        assert spells.entries is not None
        span, own_strata = len(spells.distinct_times), strata[self.order]
        passed = np.searchsorted(spells.distinct_times * (1 - SAME_TIME), spells.entries[self.order], side="right")
        keys = self.strata * span - spells.places[self.order[self.starts]]
        self.ends = np.searchsorted(keys, own_strata * span - passed, side="right")
        # The others are at risk from the first time of their stratum.
        self.late = np.flatnonzero(np.append(self.strata, -1)[self.ends] == own_strata)

    def at_risk(self, values: np.ndarray, per_cell: np.ndarray) -> np.ndarray:
        leaving = np.bincount(self.ends[self.late], values[self.late], len(per_cell))
        return super().at_risk(values, per_cell - leaving)

    def while_at_risk(self, values: np.ndarray) -> np.ndarray:
        earlier = self.running(self.on_cells(values), backwards=True)
        sums = np.repeat(earlier, self.lengths)
        sums[self.late] -= earlier[self.ends[self.late]]
        return sums

    def highest(self, scores: np.ndarray) -> np.ndarray:
        # Each row's stretch of cells is two blocks whose length is a power of 2; blocks are halved down to cells.
        cells, best = self.cells, np.full(len(self.starts), -np.inf)
        powers = np.log2(self.ends - cells).astype(int)
        for power in range(powers.max(), -1, -1):
            length, rows = 2**power, powers == power
            best[length:] = np.maximum(best[length:], best[:-length])
            for first in (cells[rows], self.ends[rows] - length):
                np.maximum.at(best, first, scores[rows])
        return best[self.eventful]

    def changes(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        leaving = self.ends[self.late], self.late, -np.ones(len(self.late))
        cells, rows, signs = (np.append(*pair) for pair in zip(super().changes(), leaving, strict=True))
        order = np.lexsort((signs, cells))
        return cells[order], rows[order], signs[order]


def _standardised(x: np.ndarray, order: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The columns in that order of rows, as rows with mean 0 and deviation 1; and their means and deviations."""
    terms = x.T.take(order, axis=1)
    centre = terms.mean(axis=1)
    scale = np.array([deviation(term, ddof=0) or np.inf for term in terms])
    terms -= centre[:, None]
    terms /= scale[:, None]
    return terms, centre, scale


def _factors(events: np.ndarray, ties: Ties) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Per factor of the likelihood's denominator: its event time, the fraction of the events removed, its power.

    Efron's has one for every tied event, which is what makes a row with a count equal to repeated rows.
    """
    if ties == "breslow":
        return np.arange(len(events)), np.zeros(len(events)), events
    if events.sum() > _MOST_EFRON_EVENTS:
        raise InputError(f"ties: efron takes at most {_MOST_EFRON_EVENTS:,} events; breslow is needed for more.")
    time_of = np.repeat(np.arange(len(events)), events.astype(int))
    earlier = np.arange(len(time_of)) - (np.cumsum(events) - events)[time_of]
    return time_of, earlier / events[time_of], np.ones(len(time_of))
