"""Maximises Cox's partial likelihood. One pass over the sorted rows gives its value, slope and curvature."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.estimation.newton import Point, ascend
from quantsheet.functions.statistics.moments import deviation
from quantsheet.functions.survival.spells import Spells

Ties = Literal["efron", "breslow"]

_MOST_EFRON_EVENTS = 10_000_000
_USUAL_ITERATIONS = 7  # a fit that needs more is examined for separation


@dataclass(frozen=True)
class Baseline:
    """Breslow's cumulative hazard at x = 0, at each event time of each stratum."""

    strata: np.ndarray
    times: np.ndarray
    hazard: np.ndarray


@dataclass(frozen=True)
class Estimate:
    coefficients: np.ndarray
    errors: np.ndarray
    null_likelihood: float
    likelihood: float
    baseline: Baseline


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
        self.events = self._per_cell(self.counts)[self.eventful]
        self.factor_of, self.fractions, self.powers = _factors(self.events, ties)
        self.x, self.centre, self.scale = _standardised(x, order)
        self.observed = self.x @ (self.counts * events[order])

    def at(self, coefficients: np.ndarray) -> Point:
        risk, shift = self._risks(coefficients)
        sums = np.array([self._per_cell(risk), *(self._per_cell(risk * term) for term in self.x)])
        exposed, failed = self._running(sums)[:, self.eventful], sums[:, self.eventful]
        # Relative to the risk set's sum, each factor of the denominator is 1 - fraction * the events' share.
        inverse = 1 / (1 - self.fractions * (failed[0] / exposed[0])[self.factor_of])
        value = coefficients @ self.observed + self.powers @ np.log(inverse)
        value -= self.events @ (np.log(exposed[0]) + shift)

        def summed(terms: np.ndarray) -> np.ndarray:
            return np.bincount(self.factor_of, self.powers * terms)

        hazard, relief = np.zeros((2, len(self.starts)))
        hazard[self.eventful] = summed(inverse) / exposed[0]
        relief[self.eventful] = summed(self.fractions * inverse) / exposed[0]
        expected = risk * np.repeat(self._running(hazard, backwards=True) - relief, self.lengths)
        mean, part = exposed[1:] / exposed[0], failed[1:] / exposed[0]
        cross = (mean * summed(self.fractions * inverse**2)) @ part.T
        squares = (mean * summed(inverse**2)) @ mean.T + (part * summed((self.fractions * inverse) ** 2)) @ part.T
        information = np.array([self.x @ (term * expected) for term in self.x]) - squares + cross + cross.T
        return Point(coefficients, float(value), self.observed - self.x @ expected, information)

    def separates(self, direction: np.ndarray) -> bool:
        """Whether the likelihood rises for ever in a direction: no unit at risk ever scores above one that fails."""
        scores = direction @ self.x
        highest = pd.Series(np.maximum.reduceat(scores, self.starts)).groupby(self.strata).cummax().to_numpy()
        shortfalls = highest - np.minimum.reduceat(scores, self.starts)
        return bool(shortfalls[self.eventful].max() <= 1e-7 * np.ptp(scores))

    def baseline(self, coefficients: np.ndarray) -> Baseline:
        risk, shift = self._risks(coefficients)
        hazard = np.zeros(len(self.starts))
        hazard[self.eventful] = self.events / self._running(self._per_cell(risk))[self.eventful]
        cells = self.eventful[np.lexsort((self.times[self.eventful], self.strata[self.eventful]))]
        logs = np.log(self._running(hazard, backwards=True)[cells]) - shift - coefficients @ (self.centre / self.scale)
        return Baseline(self.strata[cells], self.times[cells], np.exp(logs))

    def _risks(self, coefficients: np.ndarray) -> tuple[np.ndarray, float]:
        """Each row's count times its relative hazard, and the logarithm taken off them all so that none overflows."""
        linear = coefficients @ self.x
        shift = linear.max()
        return self.counts * np.exp(linear - shift), shift

    def _per_cell(self, values: np.ndarray) -> np.ndarray:
        return values if len(self.starts) == len(self.counts) else np.add.reduceat(values, self.starts)

    def _running(self, values: np.ndarray, backwards: bool = False) -> np.ndarray:
        """Running sums over the cells, begun afresh in each stratum."""
        way = slice(None, None, -1 if backwards else 1)
        if self.strata[0] == self.strata[-1]:
            return np.cumsum(values[..., way], axis=-1)[..., way]
        sums = pd.DataFrame(values.T[way]).groupby(self.strata[way], sort=False).cumsum()
        return sums.to_numpy()[way].T.reshape(values.shape)


def maximise(sets: RiskSets, terms: Sequence[str]) -> Estimate:
    """The estimate, by Newton's method from 0. `terms` names the coefficients in messages."""
    with np.errstate(all="ignore"):
        null = sets.at(np.zeros(len(terms)))
    _require_information(null, sets.events.sum(), terms)

    def watch(iteration: int, step: np.ndarray) -> None:
        if iteration >= _USUAL_ITERATIONS and sets.separates(step):
            raise _separation(terms[int(np.abs(step).argmax())])

    point, final = ascend(sets.at, null, watch=watch)
    if final is not None:
        errors = np.sqrt(np.linalg.inv(point.information).diagonal()) / sets.scale
        return Estimate(final / sets.scale, errors, null.value, point.value, sets.baseline(final))
    largest = int(np.abs(point.coefficients).argmax())
    if sets.separates(point.coefficients) or sets.separates(point.coefficients * (np.arange(len(terms)) == largest)):
        raise _separation(terms[largest])
    raise ConvergenceError(f"x: the estimate of {terms[largest]} did not settle; look for outliers or too few events.")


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


def _require_information(null: Point, events: float, terms: Sequence[str]) -> None:
    """Refuse the first term that tells the units at risk apart no better than those before it do."""
    rest = null.information / events
    for term in terms:
        if rest[0, 0] <= 1e-11:
            raise InputError(
                f"x: {term} is constant or collinear among the units at risk together, so its effect cannot be "
                "estimated; leave it out."
            )
        rest = rest[1:, 1:] - np.outer(rest[1:, 0], rest[0, 1:]) / rest[0, 0]


def _separation(term: str) -> ConvergenceError:
    return ConvergenceError(
        f"x: the estimate of {term} grows without bound, since it separates the events from the other units at risk; "
        "pool its levels or leave it out."
    )
