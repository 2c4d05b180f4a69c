"""Maximises a partial likelihood, and explains why when there is no maximum."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.estimation.newton import Point, ascend
from quantsheet.functions.survival.risk_sets import Baseline, RiskSets, Ties

__all__ = ["Baseline", "Estimate", "RiskSets", "Ties", "maximise"]

_USUAL_ITERATIONS = 7  # a fit that needs more is examined for separation


@dataclass(frozen=True)
class Estimate:
    """The `standard` coefficients and their covariance are those of the standardised terms of `sets`."""

    sets: RiskSets
    standard: np.ndarray
    standard_covariance: np.ndarray
    null_likelihood: float
    likelihood: float

    @property
    def coefficients(self) -> np.ndarray:
        return self.standard / self.sets.scale

    @property
    def errors(self) -> np.ndarray:
        return np.sqrt(self.standard_covariance.diagonal()) / self.sets.scale

    @cached_property
    def baseline(self) -> Baseline:
        return self.sets.baseline(self.standard)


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
        return Estimate(sets, final, np.linalg.inv(point.information), null.value, point.value)
    largest = int(np.abs(point.coefficients).argmax())
    if sets.separates(point.coefficients) or sets.separates(point.coefficients * (np.arange(len(terms)) == largest)):
        raise _separation(terms[largest])
    raise ConvergenceError(
        f"x: the estimate of {terms[largest]} did not converge; look for outliers or too few events."
    )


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
