"""The likelihood of a GARCH(1,1) model and its maximum, for returns with mean 0 and variance 1.

The parameters are the mean, omega, the weight of a squared rise, that of a squared fall, beta and Student's degrees of
freedom. arch has this model, but starts the variance otherwise than the benchmark of Fiorentini, Calzolari and
Panattoni does, and its fit depends on the unit of the returns.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError

MEAN, OMEGA, RISE, FALL, BETA, DF = range(6)
PERSISTENCE = np.array([0, 0, 0.5, 0.5, 1, 0])  # shocks are symmetric, so half of them are falls
LOWER = np.array([-np.inf, 1e-10, 0, 0, 0, 2.05])
UPPER = np.array([np.inf, np.inf, 2, 2, 1, 500])
NO_PEAK = "returns: the GARCH fit did not converge; look for outliers or for runs of zeros."

_STARTS = ((0.05, 0.93), (0.15, 0.7), (0.1, 0.1))  # alpha and beta; the likelihood may have a peak near each
_SAME_PEAK = 0.05


@dataclass(frozen=True)
class Slopes:
    """The log-likelihood, and what its slopes in the six parameters are made of, a column per period.

    Attributes:
        direct: the slopes with the variance held still.
        by_variance: the slope in the period's variance.
        pushes: the variance's slopes with the one before it held still; they add up by its own recursion.
    """

    value: float
    direct: np.ndarray
    by_variance: np.ndarray
    pushes: np.ndarray
    beta: float

    @property
    def scores(self) -> np.ndarray:
        return self.direct.T + _filtered(self.pushes.T, self.beta) * self.by_variance[:, None]

    @property
    def gradient(self) -> np.ndarray:
        """The sum of the scores, by one recursion backwards in place of six forwards."""
        return self.direct.sum(axis=1) + self.pushes @ _filtered(self.by_variance[::-1], self.beta)[::-1].copy()


@dataclass(frozen=True)
class Likelihood:
    returns: np.ndarray
    asymmetric: bool
    heavy_tailed: bool

    @cached_property
    def spread(self) -> np.ndarray:
        """Takes the model's free parameters to all six. Without asymmetry, rises and falls share one weight."""
        free = np.eye(6)
        if not self.asymmetric:
            free[FALL, RISE] = 1
        return free[:, self.free]

    @cached_property
    def free(self) -> list[int]:
        return [MEAN, OMEGA, RISE, *[FALL] * self.asymmetric, BETA, *[DF] * self.heavy_tailed]

    def variances(self, parameters: np.ndarray) -> np.ndarray:
        """One per period, and one more for the next."""
        return _filtered(parameters[OMEGA:DF] @ self._drivers(parameters), parameters[BETA])

    def at(self, parameters: np.ndarray) -> Slopes:
        from scipy.special import digamma, gammaln

        mean, _, rise, fall, beta, df = parameters
        shocks, drivers = self.returns - mean, self._drivers(parameters)[:, :-1]
        variances = _filtered(parameters[OMEGA:DF] @ drivers, beta)
        pushes, direct = np.zeros((2, 6, len(shocks)))
        pushes[MEAN, 0] = -2 * shocks.mean() * (PERSISTENCE @ parameters)
        pushes[MEAN, 1:] = -2 * (rise * shocks[:-1] + (fall - rise) * np.minimum(shocks[:-1], 0))
        pushes[OMEGA:DF], pushes[BETA, 1:] = drivers, variances[:-1]
        squares = shocks**2 / variances
        if self.heavy_tailed:
            logs, weights = np.log1p(squares / (df - 2)), (df + 1) / (df - 2 + squares)
            constant = gammaln((df + 1) / 2) - gammaln(df / 2) - np.log(np.pi * (df - 2)) / 2
            value = len(shocks) * constant - (df + 1) / 2 * logs.sum()
            direct[DF] = (digamma((df + 1) / 2) - digamma(df / 2) - logs + (weights * squares - 1) / (df - 2)) / 2
        else:
            value, weights = -(len(shocks) * np.log(2 * np.pi) + squares.sum()) / 2, 1.0
        direct[MEAN] = weights * shocks / variances
        by_variance = (weights * squares - 1) / (2 * variances)
        return Slopes(float(value - np.log(variances).sum() / 2), direct, by_variance, pushes, beta)

    def maximum(self) -> np.ndarray:
        """The six parameters at the highest of the peaks found from several starts."""
        from scipy.optimize import Bounds, minimize

        # The search takes 1/df, in which the likelihood is nearly quadratic up to the normal limit.
        def turned(free: np.ndarray) -> np.ndarray:
            return np.append(free[:-1], 1 / free[-1]) if self.heavy_tailed else free

        def loss(point: np.ndarray) -> tuple[float, np.ndarray]:
            found = self.at(self.spread @ turned(point))
            slope = found.gradient @ self.spread
            slope[-1] *= -(point[-1] ** -2) if self.heavy_tailed else 1
            return -found.value / len(self.returns), -slope / len(self.returns)

        ends = turned(LOWER[self.free]), turned(UPPER[self.free])
        persistence = PERSISTENCE @ self.spread
        stationary = {"type": "ineq", "fun": lambda point: 1 - persistence @ point, "jac": lambda _: -persistence}
        starts = (np.array([0, 1 - alpha - beta, alpha, alpha, beta, 8])[self.free] for alpha, beta in _STARTS)
        bounds = Bounds(np.minimum(*ends), np.maximum(*ends))
        searches: list[Any] = []

        def stop_at_known_peak(intermediate_result: Any) -> None:
            if any(each.success and np.abs(each.x - intermediate_result.x).max() < _SAME_PEAK for each in searches):
                raise StopIteration

        settings = {"method": "SLSQP", "jac": True, "options": {"ftol": 1e-13, "maxiter": 300}}
        with np.errstate(all="ignore"):
            for start in map(turned, starts):
                searches.append(
                    minimize(
                        loss, start, bounds=bounds, constraints=stationary, callback=stop_at_known_peak, **settings
                    )
                )
        best = min((each for each in searches if each.success), key=lambda each: each.fun, default=None)
        if best is None or any(each.fun < best.fun - 1e-7 and persistence @ each.x <= 1 for each in searches):
            raise ConvergenceError(NO_PEAK)
        return self.spread @ turned(best.x)

    def covariance(self, parameters: np.ndarray, directions: np.ndarray) -> np.ndarray:
        """Bollerslev and Wooldridge's sandwich, for the free parameters moving in these directions alone."""
        ways = self.spread @ directions
        steps = 1e-5 * np.maximum(np.abs(directions.T @ parameters[self.free]), 1e-3)

        def slope(move: np.ndarray) -> np.ndarray:
            return self.at(parameters + self.spread @ move).gradient @ ways

        changes = [
            (slope(-step * way) - slope(step * way)) / (2 * step) for step, way in zip(steps, directions.T, strict=True)
        ]
        information = (np.array(changes) + np.array(changes).T) / 2
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
            return np.full((6, 6), np.nan)
        influence = self.at(parameters).scores @ ways @ np.linalg.solve(information, ways.T)
        return influence.T @ influence

    def _drivers(self, parameters: np.ndarray) -> np.ndarray:
        """What omega, the two weights and beta multiply in each variance, but for the variance before it."""
        shocks = self.returns - parameters[MEAN]
        drivers = np.ones((4, len(shocks) + 1))
        drivers[1:, 0] = shocks @ shocks / len(shocks) * PERSISTENCE[RISE:DF]
        drivers[1, 1:], drivers[2, 1:], drivers[3, 1:] = np.maximum(shocks, 0) ** 2, np.minimum(shocks, 0) ** 2, 0
        return drivers


def _filtered(pushes: np.ndarray, beta: float) -> np.ndarray:
    """y[t] = pushes[t] + beta y[t - 1], down each column. scipy.signal would take a second to load."""
    from scipy.linalg.lapack import dtbtrs

    return dtbtrs(np.full((2, len(pushes)), -beta, order="F"), pushes, uplo="L", diag="U")[0]
