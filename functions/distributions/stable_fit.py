"""Estimators of the stable distribution. They search in the S0 form and report the S1 form."""

import functools

import numpy as np

from quantsheet.functions.distributions.estimators import Estimates, mean_and_deviation, median_and_spread
from quantsheet.functions.distributions.newton import maximise
from quantsheet.functions.distributions.stable import s0_shift, standard_logs, standard_quantiles
from quantsheet.functions.distributions.stable_grid import DensityGrid

_LEAST_ALPHA = 0.6
# Just inside alpha = 2 and beta = ±1, where a tail turns light and differences would leave the parameter space.
_MOST_ALPHA, _MOST_BETA = 1.9995, 0.9995
_LOW, _HIGH = np.array([_LEAST_ALPHA, -_MOST_BETA, -np.inf, -12]), np.array([_MOST_ALPHA, _MOST_BETA, np.inf, np.inf])
_STARTS = np.array([[[1.75, 0, 0, 0]], [[1.25, 0, 0, 0]]])
_FARTHEST_KNOT = 10.0  # in asinh of the standardised value
_PROBABILITIES = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def stable(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    rows = np.array([_maximum_likelihood(sample, weights) for sample in samples])
    return Estimates(rows, is_at_bound(rows))


def stable_by_quantiles(sample: np.ndarray) -> np.ndarray:
    """McCulloch's estimator, solved exactly rather than read from his tables; NaN if it has no solution."""
    from scipy.optimize import least_squares

    observed = np.quantile(sample, _PROBABILITIES)
    if observed[3] == observed[1]:
        return np.full(4, np.nan)

    def quantiles(alpha: float, beta: float) -> np.ndarray:
        return standard_quantiles(alpha, beta, np.log(_PROBABILITIES / (1 - _PROBABILITIES)))

    def shape(q: np.ndarray) -> np.ndarray:
        return np.array([np.log((q[4] - q[0]) / (q[3] - q[1])), (q[4] + q[0] - 2 * q[2]) / (q[4] - q[0])])

    alpha, beta, target = 2.0, 0.0, shape(observed)
    if target[0] > shape(quantiles(alpha, beta))[0]:
        bounds = np.array([[_LEAST_ALPHA, -1], [2, 1]])
        found = least_squares(lambda at: shape(quantiles(*at)) - target, [1.5, 0], bounds=bounds, method="dogbox")
        if not found.success:
            return np.full(4, np.nan)
        alpha, beta = found.x
    standard = quantiles(alpha, beta)
    scale = (observed[3] - observed[1]) / (standard[3] - standard[1])
    return _in_s1(alpha, beta, observed[2] - scale * standard[2], scale)


def is_at_bound(parameters: np.ndarray) -> np.ndarray:
    alpha, beta = parameters[..., 0], parameters[..., 1]
    return (alpha <= _LEAST_ALPHA) | (alpha >= _MOST_ALPHA) | (np.abs(beta) >= _MOST_BETA)


def _maximum_likelihood(sample: np.ndarray, weights: np.ndarray) -> np.ndarray:
    [centre], [unit] = median_and_spread(sample[None], weights)
    z = (sample - centre) / unit
    reach = min(np.arcsinh(2 * np.abs(z).max() + 8), _FARTHEST_KNOT)
    density = functools.lru_cache(maxsize=32)(DensityGrid(reach).log_density)

    def log_likelihood(points: np.ndarray, _: np.ndarray) -> np.ndarray:
        return np.array([density(a, b)((z - at) / np.exp(log)) @ weights - log for a, b, at, log in points])

    [[alpha, beta, location, log_scale]], [height] = maximise(log_likelihood, _STARTS, _LOW, _HIGH)
    if not log_scale > _LOW[3]:  # many tied values draw the scale to 0
        return np.full(4, np.nan)
    [mean], [deviation] = mean_and_deviation(z[None], weights)
    if -np.log(2 * np.pi * np.e * deviation**2) / 2 >= height:
        return np.array([2, 0, centre + unit * mean, unit * deviation / np.sqrt(2)])
    if abs(beta) >= _MOST_BETA:
        edge = standard_logs(alpha, np.sign(beta), (z - location) / np.exp(log_scale))[0] @ weights - log_scale
        beta = np.sign(beta) if edge >= height - 1e-6 else beta
    return _in_s1(alpha, beta, centre + unit * location, unit * np.exp(log_scale))


def _in_s1(alpha: float, beta: float, centre: float, scale: float) -> np.ndarray:
    return np.array([alpha, beta, centre - s0_shift(alpha, beta, scale), scale])
