"""Chooses the weights on past increments that forecast best.

The allowed weights fall with age, are not negative and are capped. They form a simplex, whose corners are zero and,
for each s, equal weights on the s newest increments. The search runs over mixtures of those corners.
"""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.timeseries.forecast_hits import HIT_SLACK

Cap = Literal["sum", "each"]

_LEAST_WEIGHT = 1e-7
_MIXTURES = 20_000
_CONCENTRATION = 0.1  # of the Dirichlet draws; good weights tend to mix only a few corners
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Targets:
    """Changes to forecast and the increments before them (newest first), as fractions of the outcome.

    The relative errors of weights w are then |changes - increments @ w|.
    """

    changes: np.ndarray
    increments: np.ndarray


def least_error_weights(targets: Targets, cap: Cap) -> np.ndarray:
    """The weights of least mean relative error; among equals, those of least Σ lag x weight."""
    corners = _corners(targets.increments.shape[1], cap)
    moves = targets.increments @ corners.T
    reach = np.abs(moves).max(axis=1, initial=0.0)
    movable = reach > 0
    if not movable.any():
        return np.zeros(len(corners))
    # Neither step moves the optimum: the first bounds what no weights can reach, the second suits the solver.
    changes, scale = np.clip(targets.changes, -reach, reach)[movable], np.median(reach[movable])
    ages = corners @ np.arange(1, len(corners) + 1)
    return _tidied(_best_mixture(changes / scale, moves[movable] / scale, ages) @ corners)


def most_hits_weights(targets: Targets, cap: Cap, tolerance: float, seed: int) -> np.ndarray:
    """Of the least-error weights, the corners and seeded mixtures, those with most hits and then least error."""
    lags = targets.increments.shape[1]
    corners = np.vstack([np.zeros(lags), _corners(lags, cap)])
    mixtures = np.random.default_rng(seed).dirichlet(np.full(lags + 1, _CONCENTRATION), _MIXTURES)
    candidates = np.vstack([least_error_weights(targets, cap), corners, _tidied(mixtures @ corners)])
    hits, errors = [], []
    for batch in np.array_split(candidates, 1 + len(candidates) * len(targets.changes) // _CELLS_AT_ONCE):
        misses = np.abs(targets.changes - batch @ targets.increments.T)
        hits.append(np.count_nonzero(misses <= tolerance + HIT_SLACK, axis=1))
        errors.append(misses.sum(axis=1).round(10))
    return candidates[np.lexsort([np.concatenate(errors), -np.concatenate(hits)])[0]]


def _corners(lags: int, cap: Cap) -> np.ndarray:
    newest = np.tri(lags)
    return newest / newest.sum(axis=1, keepdims=True) if cap == "sum" else newest


def _best_mixture(changes: np.ndarray, moves: np.ndarray, ages: np.ndarray) -> np.ndarray:
    """Minimises Σ|changes - moves @ m|, and then ages @ m, over m >= 0 with Σm <= 1.

    The first programme is solved as its dual, which has a row per lag instead of one per forecast. Its solution gives
    each error's sign at every optimum (0 where it lies inside its bounds), and so the region of the second.
    """
    count, lags = moves.shape
    dual = _solved(
        np.append(-changes, 1),
        np.column_stack([moves.T, -np.ones(lags)]),
        np.zeros(lags),
        [*[(-1, 1)] * count, (0, None)],
    )
    signs, optimum = dual.x[:count], np.maximum(-dual.ineqlin.marginals, 0)
    not_negative, not_positive = signs > -1 + 1e-9, signs < 1 - 1e-9
    rows = np.vstack([moves[not_negative], -moves[not_positive], np.ones(lags), -signs @ moves])
    limits = np.concatenate([changes[not_negative], -changes[not_positive], [1, -np.inf]])
    # Each limit gives way to the optimum in hand, so that rounding cannot leave the region empty.
    return _solved(ages, rows, np.maximum(limits, rows @ optimum), (0, None)).x


def _solved(costs: np.ndarray, rows: np.ndarray, limits: np.ndarray, bounds: Any) -> Any:
    from scipy.optimize import linprog

    if np.isfinite(costs).all() and np.isfinite(rows).all():
        solution = linprog(costs, rows, limits, bounds=bounds, method="highs-ds", options={"presolve": False})
        if solution.success:
            return solution
    raise ConvergenceError("The weights could not be fitted; look for a value far out of scale with its series.")


def _tidied(weights: np.ndarray) -> np.ndarray:
    return np.where(weights < _LEAST_WEIGHT, 0.0, weights)
