"""Maximum-likelihood estimators. Each fits every row of `samples`, with `weights` per column that sum to 1.

scipy's `fit` takes neither weights nor many samples, starts from one point, and does not say when it has failed.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from quantsheet.functions.distributions.densities import Distribution, FisherDistribution, ScipyDistribution
from quantsheet.functions.distributions.newton import maximise
from quantsheet.functions.distributions.student_likelihood import StudentLikelihood

_LEAST_DF, _MOST_DF = 0.5, 1000.0
_PARETO_GRID = np.sinh(np.linspace(-4.1, 5.3, 95) + 0.03)


class Estimates(NamedTuple):
    parameters: np.ndarray  # a row per sample, NaN where the fit failed
    at_bound: np.ndarray

    @classmethod
    def of(cls, *parameters: Any, at_bound: Any = False) -> "Estimates":
        columns = np.column_stack(np.broadcast_arrays(*parameters))
        return cls(columns, np.broadcast_to(at_bound, len(columns)))


def mean_and_deviation(samples: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    mean = samples @ weights
    return mean, np.sqrt((samples - mean[:, None]) ** 2 @ weights)


def median_and_spread(samples: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A centre and a unit that outliers do not move: the median, and half the interquartile range unless that is 0."""
    order = samples.argsort(axis=1)
    ordered, shares = np.take_along_axis(samples, order, axis=1), weights[order].cumsum(axis=1)
    low, median, high = (ordered[range(len(samples)), (shares < share).sum(axis=1)] for share in (0.25, 0.5, 0.75))
    return median, np.where(high > low, (high - low) / 2, mean_and_deviation(samples, weights)[1])


def normal(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    return Estimates.of(*mean_and_deviation(samples, weights))


def lognormal(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    return normal(np.log(samples), weights)


def exponential(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    return Estimates.of(samples @ weights)


def uniform(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    return Estimates.of(samples.min(axis=1), samples.max(axis=1))


def gamma(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    from scipy.special import digamma, polygamma

    mean = samples @ weights
    logs = np.log(samples / mean[:, None])
    gap = (np.expm1(logs) - logs) @ weights
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # Minka's start, within 1.5% of the root
    for _ in range(5):
        step = (np.log(shape) - digamma(shape) - gap) / (1 / shape - polygamma(1, shape))
        shape = np.where(shape < 1e6, shape - step, shape)  # beyond that the start is exact and the step is noise
    return Estimates.of(shape, mean / shape)


def weibull(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    logs = np.log(samples)
    mean, deviation = mean_and_deviation(logs, weights)
    z = (logs - mean[:, None]) / deviation[:, None]
    top = z.max(axis=1)

    def log_moment(slope: np.ndarray, rows: Any) -> np.ndarray:
        return slope * top[rows] + np.log(np.exp(slope[:, None] * (z[rows] - top[rows, None])) @ weights)

    # With the scale profiled out the likelihood is concave, so one start is enough.
    found = maximise(lambda at, rows: at[:, 0] - log_moment(np.exp(at[:, 0]), rows), np.zeros((1, len(z), 1)))
    slope = np.exp(found.points[:, 0])
    return Estimates.of(slope / deviation, np.exp(mean + deviation * log_moment(slope, slice(None)) / slope))


def student(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    centre, unit = median_and_spread(samples, weights)
    low, high = np.log(_LEAST_DF), np.log(_MOST_DF)
    starts = np.array([[[np.log(df), 0, 0.3]] * len(samples) for df in (2, 20)])
    likelihood = StudentLikelihood((samples - centre[:, None]) / unit[:, None], weights)
    bounds = np.array([[low, -np.inf, -np.inf], [high, np.inf, np.inf]])
    log_df, location, log_scale = maximise(
        likelihood.height, starts, bounds[0], bounds[1], likelihood.derivatives
    ).points.T
    at_bound = (log_df <= low) | (log_df >= high)
    return Estimates.of(np.exp(log_df), centre + unit * location, unit * np.exp(log_scale), at_bound=at_bound)


def extreme_value(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    def distribution(shape: Any, log_scale: Any, location: Any) -> Distribution:
        return ScipyDistribution("genextreme", -shape, location=location, scale=np.exp(log_scale))

    centre, unit = median_and_spread(samples, weights)
    starts = [[0, 0.3, -0.5], [0, 1.5, -0.5], [0.3, 0.3, -0.5], [-0.2, 0.7, -0.5]]
    z = (samples - centre[:, None]) / unit[:, None]
    shape, log_scale, location = _search(distribution, z, weights, starts, [-1, -np.inf, -np.inf])
    return Estimates.of(shape, unit * np.exp(log_scale), centre + unit * location, at_bound=shape <= -1)


def chi_square(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    from scipy.special import digamma, polygamma

    target = np.log(samples / 2) @ weights
    half = np.where(target > -2.22, np.exp(target) + 0.5, -1 / (target + np.euler_gamma))  # Minka's inverse digamma
    for _ in range(6):
        half = half - (digamma(half) - target) / polygamma(1, half)
    return Estimates.of(2 * half)


def fisher(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    low, high = np.log(0.01), np.log(_MOST_DF)
    log_dfs = _search(lambda *logs: FisherDistribution(*np.exp(logs)), samples, weights, [[1, 1], [3, 3]], low, high)
    return Estimates.of(*np.exp(log_dfs), at_bound=((log_dfs <= low) | (log_dfs >= high)).any(axis=0))


def pareto(samples: np.ndarray, weights: np.ndarray) -> Estimates:
    """The generalised Pareto distribution from 0, searched along Grimshaw's one coordinate, shape over scale.

    Below a shape of -1 the likelihood is unbounded, so the uniform distribution at that bound is the other candidate.
    """
    largest = samples.max(axis=1)
    y, everyone = samples / largest[:, None], np.arange(len(samples))

    def shape_and_scale(at: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        theta = np.expm1(at[:, 0])
        shape = np.log1p(theta[:, None] * y[rows]) @ weights
        return shape, np.where(theta == 0, y[rows] @ weights, shape / theta)

    def profile(at: np.ndarray, rows: np.ndarray) -> np.ndarray:
        shape, scale = shape_and_scale(at, rows)
        return np.where(shape > -1, -np.log(scale) - shape - 1, np.nan)

    heights = np.array([profile(np.full((len(y), 1), at), everyone) for at in _PARETO_GRID])
    peaks = (heights[1:-1] >= heights[:-2]) & (heights[1:-1] >= heights[2:])
    start = np.where(peaks.any(axis=0), _PARETO_GRID[1 + np.where(peaks, heights[1:-1], -np.inf).argmax(0)], np.nan)
    found = maximise(profile, start[None, :, None])
    shape, scale = shape_and_scale(found.points, everyone)
    at_bound = np.where(peaks.any(axis=0), np.isfinite(shape) & (found.heights < 0), heights[-1] < 0)
    return Estimates.of(np.where(at_bound, -1, shape), largest * np.where(at_bound, 1, scale), 0.0, at_bound=at_bound)


def _search(
    distribution: Callable[..., Distribution],
    samples: np.ndarray,
    weights: np.ndarray,
    starts: Any,
    low: Any,
    high: Any = np.inf,
) -> np.ndarray:
    """The coordinates of the best fit, a row per coordinate."""

    def log_likelihood(points: np.ndarray, rows: np.ndarray) -> np.ndarray:
        return distribution(*points.T[:, :, None]).log_pdf(samples[rows]) @ weights

    for_each = np.repeat(np.array(starts, dtype=float)[:, None], len(samples), axis=1)
    return maximise(log_likelihood, for_each, np.array(low), np.array(high)).points.T
