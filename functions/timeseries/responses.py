"""Impulse responses and the variance decomposition."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, PositiveCount, Probability, Reps, Seed, SeriesTable
from quantsheet.functions.core.limits import at_most, check_result_size
from quantsheet.functions.core.results import blank_where, grid, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.timeseries.autoregression import Autoregression, Dynamics
from quantsheet.functions.timeseries.reduced_rank import ErrorCorrection, note_differences
from quantsheet.functions.timeseries.systems import FREE_TERMS, System, VecmTrend, note_order, system_work

Shock = Literal["cholesky", "unit", "plain"]

_SHOCKS = {
    "cholesky": "shocks of one standard deviation, in column order",
    "unit": "shocks of one unit, in column order",
    "plain": "a unit residual in one equation alone",
}
_MOST_SIMULATED = at_most(50_000_000, "responses", "Bootstrap bands of impulse responses")  # held in memory


@workload("VAR_IRF", reps="reps")
def _bands_work(reps: int, lags: int, series: int, rows: int, horizon: int, is_vecm: bool) -> Work:
    """For the bands, each sample is rebuilt and refitted, and its responses are traced."""
    refit = (2 if is_vecm else 1) * (
        1.5e-4 + 1e-5 * series * lags + 0.6 * system_work.estimate(lags, series, rows).seconds
    )
    return Work(reps * (refit + 2.5e-6 * horizon), 32 * reps * (horizon + 1) * series**2)


@dataclass(frozen=True)
class Responses:
    system: System
    estimate: Callable[[System], Autoregression | ErrorCorrection]
    dynamics: Dynamics
    horizon: int
    shock: Shock
    confidence: float
    reps: int
    seed: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per step, each response headed "shock -> response"; with reps, the lower and then the upper limits."""
        return self._by_step(lambda paths: paths)

    @view
    def peaks(self) -> pd.DataFrame:
        """Per pair: the response largest in size, its step, and the first step at which the sign has changed."""
        note(_SHOCKS[self.shock])
        paths = self._paths(self.dynamics, self.shock)
        pairs, peak = np.arange(paths.shape[1]), np.abs(paths).argmax(axis=0)
        turned = np.sign(paths) * np.sign(paths[(paths != 0).argmax(axis=0), pairs]) < 0
        columns = {
            "Peak": paths[peak, pairs],
            "Step of peak": peak,
            "Sign turns at": blank_where(~turned.any(axis=0), turned.argmax(axis=0)),
        }
        return table("Shock -> response", self._pairs, columns)

    @view
    def cumulative(self) -> pd.DataFrame:
        """The responses summed up to each step: the effect on the level of a series given as changes."""
        return self._by_step(lambda paths: paths.cumsum(axis=-2))

    @view
    def variance(self) -> pd.DataFrame:
        """The forecast error variance decomposition: each shock's share per series, always by the Cholesky order."""
        note("shocks in column order (Cholesky)")
        size = self.system.size
        parts = (self._paths(self.dynamics, "cholesky")[:-1] ** 2).cumsum(axis=0).reshape(-1, size, size)
        shares = (parts / parts.sum(axis=1, keepdims=True)).reshape(self.horizon, -1)
        return grid("Step", np.arange(1, self.horizon + 1), self._pairs, shares)

    @property
    def _pairs(self) -> list[str]:
        return [f"{shock} -> {response}" for shock in self.system.names for response in self.system.names]

    def _paths(self, dynamics: Dynamics, shock: Shock) -> np.ndarray:
        """A row per step and a column per pair."""
        factor = np.linalg.cholesky(dynamics.covariance)
        impacts = {"cholesky": factor, "unit": factor / np.diag(factor), "plain": np.eye(len(factor))}
        return (dynamics.responses(self.horizon) @ impacts[shock]).swapaxes(1, 2).reshape(self.horizon + 1, -1)

    @cached_property
    def _simulated(self) -> np.ndarray:
        batches = self.dynamics.resample(self.system.values, self.reps, self.seed)
        refits = (self.estimate(replace(self.system, values=sample)) for batch in batches for sample in batch)
        try:
            return np.array([self._paths(refit.dynamics, self.shock) for refit in refits])
        except InputError as error:
            raise ConvergenceError("A bootstrap sample could not be fitted; use more rows or fewer lags.") from error

    def _by_step(self, measure: Callable[[np.ndarray], np.ndarray]) -> pd.DataFrame:
        note(_SHOCKS[self.shock])
        parts, headings = [measure(self._paths(self.dynamics, self.shock))], self._pairs
        if self.reps:
            tail = (1 - self.confidence) / 2
            parts += list(np.quantile(measure(self._simulated), [tail, 1 - tail], axis=0))
            headings += [f"{side} {pair}" for side in ("Lower", "Upper") for pair in self._pairs]
        return grid("Step", np.arange(self.horizon + 1), headings, np.hstack(parts))


@worksheet_function("VAR_IRF", costly=True, in_time=("data",))
def var_irf(
    data: SeriesTable,
    lags: PositiveCount,
    horizon: PositiveCount = 24,
    trend: VecmTrend = "constant",
    shock: Shock = "cholesky",
    rank: int | None = None,
    break_at: Moment | None = None,
    confidence: Probability = 0.95,
    reps: Reps = 0,
    seed: Seed = 0,
) -> Responses:
    """The impulse response functions of a VAR or a VECM: how each series responds over time to a shock in each.

    The order of the columns matters: within its own period a shock moves only its own series and those to the right.
    The limits are percentiles of a bootstrap that resamples the residuals and holds the lags and the rank fixed.

    Source: Helmut Lütkepohl, "New Introduction to Multiple Time Series Analysis".

    Keywords: impulse response, IRF, Cholesky.

    Args:
        trend: none (n), constant (c) or trend (ct). With a rank also restricted_constant (rc), restricted_trend (rt)
            or restricted_both (rct), as in VECM_FIT.
        shock: cholesky is one standard deviation of an orthogonal shock; unit is the same shock scaled to move its
            own series by 1; plain is a unit residual in one equation alone.
        rank: The cointegration rank, for the responses of a VECM. A VAR in levels if omitted.
        reps: Bootstrap samples for the limits; 0 gives none.

    Example:
        =VAR_IRF({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 1, 2)
        Step (VAR with 1 lag; shocks of one standard deviation, in column order) | Oil -> Oil | Oil -> CPI | ...
        0 | 1.8677 | -0.0832 | ...
        1 | 0.6894 | 1.7467 | ...
        2 | 1.1557 | 0.8103 | ...
    """
    system = System.read(data, break_at)
    check_result_size(horizon + 1, system.size**2 * (3 if reps else 1))
    if reps > (most := _MOST_SIMULATED // ((horizon + 1) * system.size**2)):
        raise InputError(
            f"reps: {reps:,} samples of these responses are too many to hold; use at most {most:,} or lower horizon."
        )
    estimate: Callable[[System], Autoregression | ErrorCorrection]
    if rank is not None:
        estimate = partial(ErrorCorrection.fit, lags=lags, rank=rank, trend=trend)
        note(f"VECM of rank {rank}")
        note_differences(lags)
    elif trend in FREE_TERMS:
        estimate = partial(Autoregression.fit, lags=lags, trend=trend)
        note_order(lags)
    else:
        raise InputError(
            f"trend: found {trend}, which belongs to a VECM; give its rank, or use {', '.join(FREE_TERMS)}."
        )
    dynamics = estimate(system).dynamics
    _bands_work.require(
        reps=reps, lags=lags, series=system.size, rows=system.length, horizon=horizon, is_vecm=rank is not None
    )
    dynamics.warn_if_explosive()
    return Responses(system, estimate, dynamics, horizon, shock, confidence, reps, seed)
