"""Maximises many small functions at once.

A simulation refits thousands of samples. scipy's optimisers take one at a time, and would spend it on overhead.
"""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

# Both take points, a row each, and the number of the problem that each belongs to.
Objective = Callable[[np.ndarray, np.ndarray], np.ndarray]
Derivatives = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]

STEP = 1e-4

_ROUNDS, _HALVINGS = 100, 30
_SETTLED, _STALLED = 1e-11, 1e-7  # gains that a further step may still promise


class Maxima(NamedTuple):
    points: np.ndarray  # NaN where no start converged
    heights: np.ndarray  # of the objective at those points


def maximise(
    objective: Objective,
    starts: np.ndarray,
    low: Any = -np.inf,
    high: Any = np.inf,
    derivatives: Derivatives | None = None,
) -> Maxima:
    """Each problem's highest maximum within bounds, by damped Newton steps from `starts[start, problem]`."""
    tries, count, size = starts.shape
    points = np.clip(starts.reshape(-1, size), low, high)
    problems = np.tile(np.arange(count), tries)
    heights = objective(points, problems)
    converged = np.zeros(len(points), dtype=bool)
    active = np.flatnonzero(np.isfinite(heights))
    for _ in range(_ROUNDS):
        if not len(active):
            break
        here, which = points[active], problems[active]
        slopes = derivatives(here, which) if derivatives else differences(partial(_at, objective, which), here)
        steps, gains = _newton_steps(*slopes, here <= low, here >= high)
        steps /= np.maximum(np.abs(steps).max(axis=1) / np.maximum(np.abs(here).max(axis=1), 2), 1)[:, None]
        waiting = np.flatnonzero(np.isfinite(gains))
        moved = np.zeros(len(active), dtype=bool)
        for halving in range(_HALVINGS):
            if not len(waiting):
                break
            trial = np.clip(here[waiting] + steps[waiting] / 2**halving, low, high)
            reached = objective(trial, which[waiting])
            better = np.isfinite(reached) & (reached > heights[active[waiting]])
            points[active[waiting[better]]], heights[active[waiting[better]]] = trial[better], reached[better]
            moved[waiting[better]] = True
            waiting = waiting[~better & (gains[waiting] >= _SETTLED)]
        converged[active] = gains < np.where(moved, _SETTLED, _STALLED)
        active = active[moved & ~converged[active]]
    heights = np.where(converged, heights, -np.inf)
    best = heights.reshape(tries, count).argmax(axis=0) * count + np.arange(count)
    return Maxima(np.where(converged[best, None], points[best], np.nan), heights[best])


def differences(function: Callable[[np.ndarray], np.ndarray], points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The gradient and Hessian at each row of `points`, by central differences on coordinates of order 1."""
    count, size = points.shape
    shifts = STEP * np.eye(size)
    centre = function(points)
    above, below = (np.column_stack([function(points + sign * shift) for shift in shifts]) for sign in (1, -1))
    bends = above + below - 2 * centre[:, None]
    hessian = np.zeros((count, size, size))
    hessian[:, range(size), range(size)] = bends
    for first, second in itertools.combinations(range(size), 2):
        shift = shifts[first] + shifts[second]
        joint = function(points + shift) + function(points - shift) - 2 * centre
        hessian[:, first, second] = hessian[:, second, first] = (joint - bends[:, first] - bends[:, second]) / 2
    return (above - below) / (2 * STEP), hessian / STEP**2


def _at(objective: Objective, problems: np.ndarray, points: np.ndarray) -> np.ndarray:
    return objective(points, problems)


def _newton_steps(
    gradient: np.ndarray, hessian: np.ndarray, at_low: np.ndarray, at_high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Uphill steps, also where the function is not concave, and what each promises to gain; NaN if that is unknown."""
    usable = np.isfinite(hessian).all(axis=(1, 2))
    free = usable[:, None] & ~(at_low & (gradient < 0)) & ~(at_high & (gradient > 0))
    gradient = np.where(free, gradient, 0.0)
    curvatures, axes = np.linalg.eigh(np.where(free[:, :, None] & free[:, None, :], hessian, 0.0))
    along = np.einsum("rij,ri->rj", axes, gradient) / np.maximum(np.abs(curvatures), 1e-13)
    steps = np.where(free, np.einsum("rij,rj->ri", axes, along), 0.0)
    return steps, np.where(usable, (steps * gradient).sum(axis=1), np.nan)
