"""A vector autoregression in levels: its estimate, its dynamics and samples drawn from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from quantsheet.functions.core import warn
from quantsheet.functions.timeseries.equations import Equations
from quantsheet.functions.timeseries.systems import FREE_TERMS, System, Term, lags_of

_BATCH = 100  # samples rebuilt at once
_UNIT_ROOT = 1 + 1e-6


@dataclass(frozen=True)
class Dynamics:
    """`matrices[j][i, k]` is the effect on series i of series k, j + 1 rows earlier."""

    matrices: np.ndarray
    residuals: np.ndarray
    covariance: np.ndarray

    def roots(self) -> np.ndarray:
        """The eigenvalues of the companion matrix, largest first."""
        lags, size, _ = self.matrices.shape
        companion = np.eye(lags * size, k=-size)
        companion[:size] = np.hstack(list(self.matrices))
        roots = np.linalg.eigvals(companion).astype(complex)
        return roots[np.lexsort((-roots.imag, -np.abs(roots)))]

    def warn_if_explosive(self) -> None:
        if (largest := abs(self.roots()[0])) > _UNIT_ROOT:
            warn(f"the model is explosive, with a root of {largest:.4f}")

    def responses(self, horizon: int) -> np.ndarray:
        """By step, responding series and shocked equation: the effects of a unit residual."""
        lags, size, _ = self.matrices.shape
        path = np.zeros((lags + horizon, size, size))
        path[lags - 1] = np.eye(size)
        oldest_first = np.hstack(list(self.matrices[::-1]))
        for step in range(horizon):
            path[lags + step] = oldest_first @ path[step : lags + step].reshape(-1, size)
        return path[lags - 1 :]

    def resample(self, values: np.ndarray, draws: int, seed: int) -> Iterator[np.ndarray]:
        """Batches of series rebuilt from the first rows, with rows of the centred residuals drawn with replacement."""
        lags, rows = len(self.matrices), len(self.residuals)
        weights = np.hstack(list(self.matrices[::-1])).T
        from_lags = np.hstack([values[start : start + rows] for start in range(lags)]) @ weights
        deterministic = values[lags:] - from_lags - self.residuals
        centred = self.residuals - self.residuals.mean(axis=0)
        random = np.random.default_rng(seed)
        for done in range(0, draws, _BATCH):
            count = min(_BATCH, draws - done)
            samples = np.tile(values, (count, 1, 1))
            samples[:, lags:] = deterministic + centred[random.integers(rows, size=(count, rows))]
            for row in range(rows):
                samples[:, lags + row] += samples[:, row : lags + row].reshape(count, -1) @ weights
            yield samples


@dataclass(frozen=True)
class Autoregression:
    """Its regressors are the deterministic and exogenous terms, then every series at lag 1, at lag 2 and so on."""

    system: System
    lags: int
    equations: Equations

    @classmethod
    def fit(cls, system: System, lags: int, trend: str, exogenous: Sequence[Term] = ()) -> "Autoregression":
        others = [*system.deterministic(FREE_TERMS[trend], shifts=True), *exogenous]
        system.require_rows(lags, len(others))
        return cls(system, lags, Equations.fit(system.levels, others + lags_of(system.levels, lags), lags))

    @property
    def other_terms(self) -> int:
        return len(self.equations.terms) - self.lags * self.system.size

    @property
    def dynamics(self) -> Dynamics:
        fit, size = self.equations, self.system.size
        matrices = fit.coefficients[self.other_terms :].reshape(self.lags, size, size).transpose(0, 2, 1)
        return Dynamics(matrices, fit.residuals, fit.residual_products / fit.df)

    def forecast(self, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each series' expected values and their standard errors, given the coming rows of the other terms."""
        dynamics, horizon = self.dynamics, len(others)
        path = np.vstack([self.system.values[-self.lags :], np.zeros((horizon, self.system.size))])
        for step, row in enumerate(others):
            regressors = np.append(row, path[step : step + self.lags][::-1])
            path[self.lags + step] = regressors @ self.equations.coefficients
        responses = dynamics.responses(horizon - 1)
        variances = np.cumsum(np.sum(responses @ dynamics.covariance * responses, axis=2), axis=0)
        return path[self.lags :], np.sqrt(variances)

    def places(self, series: Sequence[int], lags: int) -> list[int]:
        """Where the first `lags` lags of some series stand among the regressors."""
        return [self.other_terms + lag * self.system.size + column for lag in range(lags) for column in series]
