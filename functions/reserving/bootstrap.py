"""The over-dispersed Poisson bootstrap of the chain ladder."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Reps, Seed, Triangle
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import ratio, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.projection import Projection, pattern_of
from quantsheet.functions.reserving.triangles import Claims, TriangleKind, read_claims

_QUANTILES = {"Median": 0.5, "Quantile 75%": 0.75, "Quantile 95%": 0.95, "Quantile 99.5%": 0.995}
_LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999)
_CLASSES = 30
_RUNS_AT_ONCE = 5_000
_MOST_DRAWS = at_most(1_000_000_000, "runs times cells of the triangle", "ODP_BOOTSTRAP")


@workload("ODP_BOOTSTRAP", reps="reps")
def _work(reps: int, origins: int, lags: int) -> Work:
    """The runs times the cells; the reserve of each origin in each run is kept."""
    return Work(reps * origins * lags * 2.8e-8, 32 * reps * origins)


@dataclass(frozen=True)
class OdpBootstrap:
    claims: Claims
    pearson: np.ndarray
    reserves: np.ndarray  # origins by runs

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the mean, standard deviation and quantiles of the simulated reserve."""
        runs = np.vstack([self.reserves, self.reserves.sum(axis=0)])
        quantiles = np.quantile(runs, list(_QUANTILES.values()), axis=1)
        columns = {"Mean": runs.mean(axis=1), "Standard deviation": runs.std(axis=1, ddof=1)}
        return table("Origin", [*self.claims.origins, "Total"], columns | dict(zip(_QUANTILES, quantiles, strict=True)))

    @view
    def histogram(self) -> pd.DataFrame:
        """The total reserve in 30 bins of equal width."""
        totals = self.reserves.sum(axis=0)
        half_width = max(np.ptp(totals), 1e-9 * np.abs(totals).max(), 1e-300) / 2
        middle = (totals.min() + totals.max()) / 2
        limits = np.linspace(
            min(middle - half_width, totals.min()), max(middle + half_width, totals.max()), _CLASSES + 1
        )
        columns = {"Lower": limits[:-1], "Upper": limits[1:], "Count": np.histogram(totals, limits)[0]}
        return table("Class", range(1, _CLASSES + 1), columns)

    @view
    def residuals(self) -> pd.DataFrame:
        """The triangle of unscaled Pearson residuals."""
        return self.claims.as_table(self.pearson)

    @view
    def quantiles(self) -> pd.DataFrame:
        """Per origin, from 50% to 99.9%: the reserve's quantile (VaR) and the mean of the runs beyond it (tail VaR)."""
        runs = np.sort(np.vstack([self.reserves, self.reserves.sum(axis=0)]), axis=1)
        columns = {f"VaR {100 * level:g}%": np.quantile(runs, level, axis=1) for level in _LEVELS}
        for level in _LEVELS:
            worst = max(math.ceil(round((runs.shape[1] - 1) * (1 - level), 9)), 1)
            columns[f"Tail VaR {100 * level:g}%"] = runs[:, -worst:].mean(axis=1)
        return table("Origin", [*self.claims.origins, "Total"], columns)


@worksheet_function("ODP_BOOTSTRAP", costly=True, in_time=("triangle",))
def odp_bootstrap(
    triangle: Triangle, kind: TriangleKind | None = None, reps: Reps = 10_000, seed: Seed = 0
) -> OdpBootstrap:
    """The distribution of the chain ladder reserve, by the over-dispersed Poisson bootstrap.

    Each run resamples the Pearson residuals, adjusted for the degrees of freedom, refits the chain ladder and draws
    every future payment from a gamma distribution that keeps its sign. The scale parameter is φ = Σ residual² / (n -
    p), for n known cells and p parameters. A cell whose fitted amount is 0 has no residual and is not resampled. A run
    with an unusable factor is dropped and counted; more than a tenth of them is an error.

    Source: Peter England and Richard Verrall, "Stochastic claims reserving in general insurance".

    Keywords: stochastic reserving, England and Verrall.

    Example:
        =ODP_BOOTSTRAP({100,200,300; 50,100,""; 80,"",""}, "cumulative", 100)
        Origin | Mean | Standard deviation | Median | ...
        1 | 0 | 0.000 | 0 | ...
        2 | 50 | 0.000 | 50 | ...
        3 | 160 | 0.000 | 160 | ...
        Total | 210 | 0.000 | 210 | ...
    """
    claims = read_claims(triangle, kind)
    claims.require_no_gaps("a triangle without gaps")
    require_size(reps, 2, "reps", "run")
    if reps * claims.cumulative.size > _MOST_DRAWS:
        raise InputError(f"reps: this triangle allows at most {_MOST_DRAWS // claims.cumulative.size:,} runs.")
    _work.require(reps=reps, origins=len(claims.origins), lags=len(claims.lags))
    projection = Projection(claims, pattern_of(Links.of(claims).factors()))
    fitted = np.outer(projection.ultimate, np.diff(projection.pattern, prepend=0.0))
    known = ~claims.future
    pearson = np.where(known, np.nan_to_num(ratio(claims.incremental - fitted, np.sqrt(np.abs(fitted)))), np.nan)
    cells, parameters = known.sum(), sum(known.shape) - 1
    if cells <= parameters:
        raise InputError(f"triangle: {cells} known cells are too few for the model's {parameters} parameters.")
    scale = np.nansum(pearson**2) / (cells - parameters)
    if not fitted[known].any():
        raise InputError("triangle: every latest amount is 0, so there is nothing to resample.")
    pool = pearson[known & (fitted != 0)] * np.sqrt(cells / (cells - parameters))

    random = np.random.default_rng(seed)
    batches = [min(_RUNS_AT_ONCE, reps - done) for done in range(0, reps, _RUNS_AT_ONCE)]
    reserves = np.hstack([_simulate(fitted, known, pool, scale, runs, random) for runs in batches])
    if dropped := reps - reserves.shape[1]:
        if dropped > reps / 10:
            raise ConvergenceError(f"{dropped:,} of {reps:,} runs gave no positive factor; the triangle is too sparse.")
        note(f"{counted(dropped, 'run')} dropped for an unusable development factor")
    return OdpBootstrap(claims, pearson, reserves)


def _simulate(
    fitted: np.ndarray, known: np.ndarray, pool: np.ndarray, scale: float, runs: int, random: np.random.Generator
) -> np.ndarray:
    """The reserves of the usable runs. All runs advance together, a lag at a time."""
    cumulative = np.zeros((len(fitted), runs))
    reserves = np.zeros_like(cumulative)
    usable = np.ones(runs, dtype=bool)
    for lag, (means, seen) in enumerate(zip(fitted.T, known.T, strict=True)):
        residuals = pool[random.integers(len(pool), size=(seen.sum(), runs))]
        increments = means[seen, None] + residuals * np.sqrt(np.abs(means[seen, None]))
        if lag:
            growth = ratio(increments.sum(axis=0), cumulative[seen].sum(axis=0))
            usable &= growth > -1
            expected = cumulative[~seen] * np.where(usable, growth, 0.0)
            cumulative[~seen] += expected
            drawn = (
                np.copysign(random.standard_gamma(np.abs(expected) / scale) * scale, expected) if scale else expected
            )
            reserves[~seen] += drawn
        cumulative[seen] += increments
    return reserves[:, usable]
