"""Least squares for one form of the CES function, from many starts."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.economics.ces import Technology

ON_BOUND = 1e-6

_GAMMA, _NU, _DELTA, _RHO = (0.001, 10), (0.01, 5), (0, 1), (-1, 10)
_RHO_STARTS = (-0.5, 0.5, 3)
_LOGIT = (-16, 16)
_GENERATIONS = 30
_NO_EFFECT = 1e-4  # on a fitted value, where the mean output is 1


@dataclass(frozen=True)
class Problem:
    """Scaled output, and the logarithms of the scaled inputs in rows.

    The parameters are gamma, nu, a delta per nest, and a rho per nest or (if not `nested`) one for all.
    """

    output: np.ndarray
    inputs: np.ndarray
    nested: bool
    logs: bool

    @cached_property
    def target(self) -> np.ndarray:
        return np.log(self.output) if self.logs else self.output

    @cached_property
    def bounds(self) -> np.ndarray:
        return np.array([_GAMMA, _NU, *[_DELTA] * self.nests, *[_RHO] * (self.nests if self.nested else 1)])

    @property
    def nests(self) -> int:
        return len(self.inputs) - 1

    def technology(self, parameters: np.ndarray) -> Technology:
        deltas, rhos = parameters[2 : 2 + self.nests], parameters[2 + self.nests :]
        return Technology(parameters[0], parameters[1], deltas, rhos if self.nested else rhos.repeat(self.nests, 0))

    def misfit(self, parameters: np.ndarray) -> np.ndarray:
        fitted = self.technology(parameters).log_output(self.inputs)
        return (fitted if self.logs else np.exp(fitted)) - self.target

    def jacobian(self, parameters: np.ndarray) -> np.ndarray:
        return self._linearised(parameters)[1]

    def _linearised(self, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The misfit and its derivatives, from one pass through the nests."""
        technology = self.technology(parameters)
        gradient = technology.gradient(self.inputs)
        if not self.nested:
            gradient = np.vstack([gradient[: -self.nests], gradient[-self.nests :].sum(axis=0)])
        fitted = np.log(technology.gamma) + technology.nu * gradient[1]  # the derivative by nu is the aggregate
        if self.logs:
            return fitted - self.target, gradient.T
        fitted = np.exp(fitted)
        return fitted - self.target, (gradient * fitted).T

    def solve(self, seed: int, name: str) -> "Solution":
        """On real data the global search and the fixed starts each sometimes miss the optimum, so both are used."""
        rhos = product(_RHO_STARTS, repeat=len(self.bounds) - 2 - self.nests)
        starts = [self._evolved(seed), *(np.array([1, 1, *[0.5] * self.nests, *each]) for each in rhos)]
        ends = [self._explored(start) for start in starts if np.isfinite(self._squares(start))]
        ends.sort(key=self._squares)
        best = self._polished(ends[0]) if ends else None
        if best is None or not best.success:
            raise ConvergenceError(
                f"y and x: the fit of {name} did not converge from {len(starts)} starts; look for outliers."
            )
        # Polishing first moves a delta 1e-10 away from its bound, which beside a large rho can spoil the fit.
        return Solution(self, min(best.x, ends[0], key=self._squares))

    def _squares(self, parameters: np.ndarray) -> float:
        misfit = self.misfit(parameters)
        return misfit @ misfit if np.isfinite(misfit).all() else np.inf

    def _explored(self, start: np.ndarray) -> np.ndarray:
        """Roughly where a descent ends. MINPACK is quick but knows no bounds, so each parameter follows a sine."""
        from scipy.optimize import leastsq

        lowest, highest = self.bounds.T
        reach = (highest - lowest) / 2

        def parameters(angles: np.ndarray) -> np.ndarray:
            return np.minimum(lowest + reach * (1 + np.sin(angles)), highest)

        @lru_cache(maxsize=1)  # nearly every point that is tried is taken, and then asked for its derivatives
        def linearised(*angles: float) -> tuple[np.ndarray, np.ndarray]:
            return self._linearised(parameters(np.array(angles)))

        angles, *_ = leastsq(
            lambda angles: linearised(*angles.tolist())[0],
            np.arcsin(np.clip((start - lowest) / reach - 1, -1, 1)),
            Dfun=lambda angles: linearised(*angles.tolist())[1] * (reach * np.cos(angles)),
            full_output=True,  # or it warns of a descent that was cut short
            ftol=1e-7,
            xtol=1e-7,
            maxfev=60,
            factor=1,
        )
        return parameters(angles)

    def _polished(self, start: np.ndarray) -> Any:
        from scipy.optimize import least_squares

        stops = dict.fromkeys(("ftol", "xtol", "gtol"), 1e-12)
        return least_squares(self.misfit, start, self.jacobian, self.bounds.T, x_scale="jac", max_nfev=3000, **stops)

    def _evolved(self, seed: int) -> np.ndarray:
        """Deltas are searched as logits, since beside a large rho the best one may be 0.000001."""
        from scipy.optimize import differential_evolution
        from scipy.special import expit

        deltas, bounds = slice(1, 1 + self.nests), self.bounds[1:].copy()
        bounds[deltas] = _LOGIT

        def shapes(genes: np.ndarray) -> np.ndarray:
            return np.vstack([genes[:1], expit(genes[deltas]), genes[deltas.stop :]])

        found = differential_evolution(
            lambda genes: self._with_best_gamma(shapes(genes))[1],
            bounds,
            maxiter=_GENERATIONS,
            popsize=10,
            tol=1e-6,
            seed=seed,
            polish=False,
            updating="deferred",
            vectorized=True,
        )
        best = shapes(found.x[:, None])
        return np.append(self._with_best_gamma(best)[0], best)

    def _with_best_gamma(self, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each column of the other parameters: the best gamma, which has a closed form, and the sum of squares."""
        unit = self.technology(np.vstack([np.ones(shapes.shape[1]), shapes])[..., None]).log_output(self.inputs)
        if self.logs:
            gamma = np.clip(np.exp((self.target - unit).mean(axis=1)), *_GAMMA)
            fitted = np.log(gamma)[:, None] + unit
        else:
            unit = np.exp(unit)
            gamma = np.clip(unit @ self.target / (unit**2).sum(axis=1), *_GAMMA)
            fitted = gamma[:, None] * unit
        misfit = fitted - self.target
        return gamma, np.fmin(np.vecdot(misfit, misfit), np.inf)  # which takes the place of NaN


@dataclass(frozen=True)
class Solution:
    problem: Problem
    parameters: np.ndarray

    @property
    def technology(self) -> Technology:
        return self.problem.technology(self.parameters)

    @property
    def df(self) -> int:
        return len(self.problem.output) - len(self.parameters)

    @cached_property
    def sum_of_squares(self) -> float:
        """Exactly 0 after an exact fit, so that no test is made of rounding noise."""
        squares = float((self.problem.misfit(self.parameters) ** 2).sum())
        return squares if squares > 1e-18 * len(self.problem.output) else 0.0

    @property
    def r_squared(self) -> float:
        return 1 - self.sum_of_squares / (self.problem.target.var() * len(self.problem.output))

    @cached_property
    def snapped(self) -> np.ndarray:
        """The parameters, each moved to a bound if it is near one and that leaves the fit as it is."""
        snapped, misfit = self.parameters.copy(), self.problem.misfit(self.parameters)
        for place, side in np.argwhere(np.abs(snapped[:, None] - self.problem.bounds) < ON_BOUND):
            snapped[place] = self.problem.bounds[place, side]
            if np.abs(self.problem.misfit(snapped) - misfit).max() > _NO_EFFECT:
                snapped[place] = self.parameters[place]
        return snapped

    @property
    def on_bound(self) -> np.ndarray:
        lower, upper = self.problem.bounds.T
        return (self.snapped == lower) | (self.snapped == upper)

    @cached_property
    def idle(self) -> np.ndarray:
        """The parameters that a delta of 0 or 1 leaves without any effect."""
        return np.abs(self.problem.jacobian(self.snapped)).max(axis=0) < 1e-9

    @cached_property
    def covariance(self) -> np.ndarray:
        """With idle parameters and those on a bound held fixed; undefined if the others cannot be told apart."""
        free = ~(self.on_bound | self.idle)
        covariance = np.zeros((len(free), len(free)))
        if free.any():
            jacobian = self.problem.jacobian(self.parameters)[:, free]
            lengths = np.linalg.norm(jacobian, axis=0)
            _, singular, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
            root = directions / np.where(singular > 1e-10, singular, np.nan)[:, None] / lengths
            covariance[np.ix_(free, free)] = self.sum_of_squares / self.df * root.T @ root
        return covariance
