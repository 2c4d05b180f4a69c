"""Maximum likelihood for the Dagum and Singh-Maddala families, with exact derivatives as simulations refit them."""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.distributions.estimators import Estimates, mean_and_deviation
from quantsheet.functions.distributions.newton import maximise

_LEAST_SHAPE, _MOST_SHAPE = 0.001, 1000.0
_SATURATED = 40.0  # beyond it, one of 1 and exp(x) is lost in their sum
_VALUES_AT_ONCE = 20_000  # larger arrays are fetched anew from the system, which takes longer than filling them
_STARTING_SHAPES = np.array([0.2, 1.0, 5.0])


def dagum(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    from scipy.special import digamma, polygamma

    logs = np.log(samples)
    mean, deviation = mean_and_deviation(logs, weights)
    profile = _Profile((logs - mean[:, None]) / deviation[:, None], weights)
    # Each start has the mean and variance of the logarithms.
    slopes = np.sqrt(polygamma(1, _STARTING_SHAPES) + polygamma(1, 1))
    starts = np.column_stack([slopes, digamma(_STARTING_SHAPES) - digamma(1)])
    starts = np.repeat(starts[:, None], len(samples), axis=1)
    points = maximise(profile.height, starts, derivatives=profile.derivatives).points
    shape = _best_shape(profile.excess(points, np.arange(len(samples))))
    a = points[:, 0] / deviation
    return Estimates.of(a, np.exp(mean - points[:, 1] / a), shape, at_bound=_at_bound(shape))


def singh_maddala(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    reciprocal = dagum(1 / samples, weights)
    a, b, q = reciprocal.parameters.T
    return Estimates.of(a, 1 / b, q, at_bound=reciprocal.at_bound)


@dataclass(frozen=True)
class _Profile:
    """The mean log-likelihood in the slope and intercept of z = a ln(x/b), at the best third parameter for them."""

    logs: np.ndarray
    weights: np.ndarray

    def z(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        z = self.logs.take(rows, axis=0)
        z *= points[:, :1]
        z += points[:, 1:]
        return z

    def excess(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return _softplus(self.z(-points, rows))[0] @ self.weights

    def height(self, points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        excess = np.concatenate([self.excess(*part) for part in self._parts(points, rows)])
        shape = _best_shape(excess)
        return np.log(points[:, 0] * shape) - points[:, 1] - (shape + 1) * excess

    def derivatives(self, points: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        gradients, hessians = zip(*(self._derivatives(*part) for part in self._parts(points, rows)), strict=True)
        return np.concatenate(gradients), np.concatenate(hessians)

    def _parts(self, points: np.ndarray, rows: np.ndarray) -> list[tuple[np.ndarray, np.ndarray]]:
        step = max(1, _VALUES_AT_ONCE // len(self.weights))
        return [(points[first : first + step], rows[first : first + step]) for first in range(0, len(rows) or 1, step)]

    def _derivatives(self, points: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        logs, weights, slope = self.logs[rows], self.weights, points[:, 0]
        excesses, inverses = _softplus(self.z(-points, rows))
        shape = _best_shape(excesses @ weights)
        below = 1 / inverses
        above = 1 - below
        pull = np.column_stack([(above * logs) @ weights, above @ weights])
        gradient = (shape + 1)[:, None] * pull + np.column_stack([1 / slope, -np.ones(len(slope))])
        bend = above * below
        cross = bend * logs
        bends = np.column_stack([(cross * logs) @ weights, *[cross @ weights] * 2, bend @ weights]).reshape(-1, 2, 2)
        through_shape = np.where(_at_bound(shape), 0, shape)[:, None] * pull
        hessian = through_shape[:, :, None] * through_shape[:, None, :] - (shape + 1)[:, None, None] * bends
        hessian[:, 0, 0] -= 1 / slope**2
        return gradient, hessian


def _softplus(x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """ln(1 + exp(x)) and 1 + exp(x), the latter capped. Only means are used, so the slow logaddexp is not needed."""
    sums = np.clip(x, -_SATURATED, _SATURATED)
    np.exp(sums, out=sums)
    sums += 1
    logs = np.log(sums)
    return np.maximum(logs, x, out=logs), sums


def _best_shape(excess: np.ndarray) -> np.ndarray:
    return np.clip(1 / excess, _LEAST_SHAPE, _MOST_SHAPE)


def _at_bound(shape: np.ndarray) -> np.ndarray:
    return (shape <= _LEAST_SHAPE) | (shape >= _MOST_SHAPE)
