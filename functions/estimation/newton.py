"""Newton's method with step halving, for every likelihood that gives its own slope and curvature.

statsmodels' fits take no counts, go on silently through collinearity, and spend their time on overhead.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

_MOST_STEPS, _MOST_HALVINGS = 100, 40
_NOISE = 1e-13  # relative information that is lost in rounding
_PLATEAU = 1e-4  # a step that keeps less of the curvature than this has overshot


@dataclass(frozen=True)
class Point:
    """The log-likelihood at some coefficients, with its gradient and information."""

    coefficients: np.ndarray
    value: float
    gradient: np.ndarray
    information: np.ndarray


class Ascent(NamedTuple):
    """The last point reached, and the maximum just beyond it if the steps converged."""

    point: Point
    maximum: np.ndarray | None


def ascend(
    at: Callable[[np.ndarray], Point],
    start: Point,
    tolerance: float = 1e-9,
    watch: Callable[[int, np.ndarray], None] = lambda iteration, step: None,
) -> Ascent:
    """Climb from `start`. The coefficients should be of order 1; `watch` sees each step, and may raise."""
    spread, point = np.sqrt(start.information.diagonal()), start
    with np.errstate(all="ignore"):
        curvature = _least_curvature(point, spread)
        for iteration in range(_MOST_STEPS):
            if curvature <= _NOISE:
                break
            try:
                step = np.linalg.solve(point.information, point.gradient)
            except np.linalg.LinAlgError:  # the curvature has no bound, as at the edge of the likelihood's domain
                break
            if np.abs(step).max() <= tolerance * max(1.0, np.abs(point.coefficients).max()):
                return Ascent(point, point.coefficients + step)
            watch(iteration, step)
            least_value = point.value - 1e-12 * (1 + abs(point.value))
            for halvings in range(_MOST_HALVINGS):
                trial = at(point.coefficients + step / 2**halvings)
                if trial.value >= least_value and (kept := _least_curvature(trial, spread)) > _PLATEAU * curvature:
                    point, curvature = trial, kept
                    break
            else:
                break
    return Ascent(point, None)


def _least_curvature(point: Point, spread: np.ndarray) -> float:
    """The information in the flattest direction, relative to each term's at the start."""
    scaled = point.information / np.outer(spread, spread)
    return float(np.linalg.eigvalsh(scaled)[0]) if np.isfinite(scaled).all() else 0.0
