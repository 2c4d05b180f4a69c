"""Johansen's reduced-rank regression, on which both the rank tests and the error-correction model rest.

statsmodels' `coint_johansen` is not used: it has no restricted terms, its linear trend detrends the levels instead of
entering the model, and it takes the wrong lag of the levels in a first-order VAR.
"""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.timeseries.autoregression import Dynamics
from quantsheet.functions.timeseries.equations import Equations
from quantsheet.functions.timeseries.systems import CONSTANT, FREE_TERMS, TREND, System, Term, lags_of, stacked

# The deterministic terms outside the long-run relations, and those inside.
CASES: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    **{trend: (terms, ()) for trend, terms in FREE_TERMS.items()},
    "restricted_constant": ((), (CONSTANT,)),
    "restricted_trend": ((CONSTANT,), (TREND,)),
    "restricted_both": ((), (CONSTANT, TREND)),
}


@dataclass(frozen=True)
class ReducedRank:
    """The changes against the long-run terms (lagged levels, then restricted terms), both net of the short-run ones.

    Attributes:
        eigenvalues: their squared canonical correlations, largest first.
        vectors: for each of these, a column of weights on the long-run terms.
        r_factor: R in the QR decomposition of the net long-run terms.
    """

    short_run: list[Term]
    long_run: list[Term]
    eigenvalues: np.ndarray
    vectors: np.ndarray
    r_factor: np.ndarray

    @classmethod
    def fit(cls, system: System, lags: int, trend: str, dummies: list[Term]) -> "ReducedRank":
        free, restricted = CASES[trend]
        outside = system.deterministic(free) + dummies
        taken = {term.name for term in outside}  # a level shift may be among the dummies
        inside = [term for term in system.deterministic(restricted, shifts=True, lag=1) if term.name not in taken]
        system.require_rows(lags, len(outside) + len(inside))
        short_run = outside + lags_of(system.changes, lags - 1)
        long_run = [Term(level.name, level.lagged(1).values) for level in system.levels] + inside
        net = Equations.fit(system.changes, short_run + long_run, lags).r_factor[len(short_run) :, len(short_run) :]
        count = len(long_run)
        directions, correlations, _ = np.linalg.svd(np.linalg.qr(net[:, count:])[0][:count], full_matrices=False)
        r_factor = net[:count, :count]
        return cls(short_run, long_run, correlations**2, np.linalg.solve(r_factor, directions), r_factor)


@dataclass(frozen=True)
class ErrorCorrection:
    """The regressors of `equations` are the short-run terms, lagged changes last, and then the relations."""

    system: System
    lags: int
    regression: ReducedRank
    relations: np.ndarray
    equations: Equations

    @classmethod
    def fit(cls, system: System, lags: int, rank: int, trend: str, normalised: bool = False) -> "ErrorCorrection":
        if not 1 <= rank < system.size:
            raise InputError(
                f"rank: found {rank} for {system.size} series; at least 1 and fewer than the series is needed "
                "(use VAR_FIT on the differences for rank 0, and on the levels for full rank)."
            )
        regression = ReducedRank.fit(system, lags, trend, [])
        relations = _normalised(regression, rank) if normalised else regression.vectors[:, :rank]
        deviations = stacked(regression.long_run) @ relations
        corrections = [Term(f"Relation {number}", column) for number, column in enumerate(deviations.T, 1)]
        equations = Equations.fit(system.changes, regression.short_run + corrections, lags)
        return cls(system, lags, regression, relations, equations)

    @property
    def rank(self) -> int:
        return self.relations.shape[1]

    @property
    def loadings(self) -> np.ndarray:
        """A row per equation and a column per relation."""
        return self.equations.coefficients[-self.rank :].T

    @property
    def dynamics(self) -> Dynamics:
        """The same model as a VAR in levels."""
        fit, size = self.equations, self.system.size
        end = len(self.regression.short_run)
        short_run = fit.coefficients[end - size * (self.lags - 1) : end].reshape(-1, size, size).transpose(0, 2, 1)
        first = np.eye(size) + self.loadings @ self.relations[:size].T
        matrices = np.diff([-first, *short_run, np.zeros((size, size))], axis=0)
        return Dynamics(matrices, fit.residuals, fit.residual_products / fit.rows)


def note_differences(lags: int) -> None:
    note(f"{counted(lags, 'lag')} in levels, {lags - 1} in differences")


def _normalised(regression: ReducedRank, rank: int) -> np.ndarray:
    """The relations with the identity as their top block."""
    vectors = regression.vectors[:, :rank]
    unit_free = vectors * np.linalg.norm(regression.r_factor, axis=0)[:, None]
    if np.linalg.svd(unit_free[:rank], compute_uv=False)[-1] < 1e-10:
        raise InputError("data: the relations cannot be solved for the first columns; put other series first.")
    return np.vstack([np.eye(rank), np.linalg.solve(vectors[:rank].T, vectors[rank:].T).T])
