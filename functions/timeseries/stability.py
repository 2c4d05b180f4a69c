"""Quandt's test for a break at an unknown date in the equations of a VAR."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Seed, SeriesTable
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.periods import corner_of
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.marks import stars
from quantsheet.functions.timeseries.null_distributions import qlr_p
from quantsheet.functions.timeseries.systems import System, Trend, note_order

Trim = Annotated[float, Number(above=0, below=0.5)]

_SAMPLES = 499
_MOST_ROWS_RESAMPLED = 1000
_SINGULAR = 1e-5  # a singular value of some rows of orthonormal regressors; the recursion squares it


@workload("QLR_TEST", lags="lags", series="data, columns")
def _work(lags: int, series: int, rows: int) -> Work:
    """Each break date updates a fit, in the data and in each bootstrap sample."""
    samples, terms = 1 + _SAMPLES * (rows <= _MOST_ROWS_RESAMPLED), series * (lags + 1)
    return Work(rows * (2e-5 + samples * (1e-6 + 2.5e-9 * terms**2)), 48 * min(samples, 100) * rows * terms)


@dataclass(frozen=True)
class Stability:
    """`sizes` are the numbers of usable rows before each candidate break, and `chow` has a row for each."""

    model: Autoregression
    sizes: range
    chow: np.ndarray
    trim: float
    seed: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per equation: the largest F, where the new regime would start, and its two p-values."""
        largest = self.chow.max(axis=0)
        asymptotic = [qlr_p(each, len(self.model.equations.terms), self.trim, self.seed) for each in largest]
        resampled = self._bootstrap_p(largest)
        columns = {
            "Largest F": largest,
            "New regime from": self._labels[self.chow.argmax(axis=0)].to_list(),
            "p-value": resampled,
            "Asymptotic p-value": asymptotic,
            "Stars": stars(asymptotic if resampled is None else resampled),
        }
        return table("Equation", self.model.system.names, columns)

    @view
    def path(self) -> pd.DataFrame:
        """Chow's F of each equation for each first row of a new regime."""
        return grid(corner_of(self._labels), self._labels, self.model.system.names, self.chow)

    @property
    def _labels(self) -> pd.Index:
        return self.model.system.periods[self.model.lags + np.array(self.sizes)]

    def _bootstrap_p(self, largest: np.ndarray) -> np.ndarray | None:
        model, lags = self.model, self.model.lags
        if model.system.length > _MOST_ROWS_RESAMPLED:
            note(f"no bootstrap above {_MOST_ROWS_RESAMPLED:,} rows")
            return None
        deterministic = model.equations.regressors[:, : model.other_terms]
        simulated = []
        for samples in model.dynamics.resample(model.system.values, _SAMPLES, self.seed):
            lagged = [samples[:, lags - lag : -lag] for lag in range(1, lags + 1)]
            regressors = np.concatenate([np.tile(deterministic, (len(samples), 1, 1)), *lagged], axis=2)
            simulated.append(_chow(regressors, samples[:, lags:], self.sizes).max(axis=1))
        # A sample whose F is undefined counts against a break.
        return (1 + np.sum(~(np.vstack(simulated) < largest), axis=0)) / (1 + _SAMPLES)


@worksheet_function("QLR_TEST", costly=True, in_time=("data",))
def qlr_test(
    data: SeriesTable, lags: PositiveCount, trend: Trend = "constant", trim: Trim = 0.15, seed: Seed = 0
) -> Stability:
    """Whether the coefficients of each equation of a VAR changed at some unknown date: the largest Chow F.

    The p-value comes from 499 bootstrap samples of the fitted VAR, and determines the significance stars (10, 5 and
    1%). The asymptotic one rejects far too often on persistent series; above 1,000 rows it is the only one given.

    Source: Donald Andrews, "Tests for parameter instability and structural change with unknown change point".

    Keywords: structural break, Chow test.

    Args:
        trim: The share of the rows at each end in which no break is sought.

    Example:
        =QLR_TEST({10; 12; 11; 14; 13; 16; 28; 27; 25; 29; 26; 30}, 1, "constant", 0.4, "show=path")
        Period (VAR with 1 lag) | X1
        7 | 16.4039
        8 | 3.2822
    """
    model = Autoregression.fit(System.read(data), lags, trend)
    fit = model.equations
    _work.require(lags=lags, series=model.system.size, rows=model.system.length)
    least = max(math.ceil(trim * fit.rows - 1e-9), len(fit.terms) + 1)
    basis = np.linalg.qr(fit.regressors)[0]
    before, after = _regular_from(basis, least), _regular_from(basis[::-1], least)
    sizes = range(before, fit.rows - after + 1)
    if not sizes:
        raise InputError(
            f"data: {fit.rows:,} usable rows cannot be split into two parts of at least {least:,} in which every "
            "series varies; use more rows, fewer lags or a smaller trim."
        )
    note_order(lags)
    if max(before, after) > least:
        note("dates that leave a series constant on one side are skipped")
    return Stability(model, sizes, _chow(fit.regressors[None], fit.outcomes[None], sizes)[0], trim, seed)


def _regular_from(basis: np.ndarray, least: int) -> int:
    """The fewest leading rows, from `least` on, that determine every coefficient."""
    sizes = range(least, len(basis))
    return next((size for size in sizes if np.linalg.svd(basis[:size], compute_uv=False)[-1] > _SINGULAR), len(basis))


def _chow(regressors: np.ndarray, outcomes: np.ndarray, sizes: range) -> np.ndarray:
    """Chow's F by sample, size of the first part and equation."""
    _, rows, terms = regressors.shape
    basis = np.linalg.qr(regressors)[0]
    residuals = outcomes - basis @ (basis.swapaxes(1, 2) @ outcomes)
    before = _growing_squares(basis, residuals, sizes[0], sizes[-1])
    after = _growing_squares(basis[:, ::-1], residuals[:, ::-1], rows - sizes[-1], rows - sizes[0])
    split = before + after[:, ::-1]
    return (np.sum(residuals**2, axis=1, keepdims=True) / split - 1) * (rows - 2 * terms) / terms


def _growing_squares(x: np.ndarray, y: np.ndarray, fewest: int, most: int) -> np.ndarray:
    """The residual sums of squares of the first `fewest` to `most` rows, by recursive least squares."""
    head = x[:, :fewest]
    inverse = np.linalg.inv(head.swapaxes(1, 2) @ head)
    coefficients = inverse @ head.swapaxes(1, 2) @ y[:, :fewest]
    additions = [np.sum((y[:, :fewest] - head @ coefficients) ** 2, axis=1, keepdims=True)]
    for row in range(fewest, most):
        new = x[:, row : row + 1]
        gain = inverse @ new.swapaxes(1, 2)
        spread = 1 + new @ gain
        error = y[:, row : row + 1] - new @ coefficients
        coefficients += gain * (error / spread)
        inverse -= gain * (gain.swapaxes(1, 2) / spread)
        additions.append(error**2 / spread)
    return np.concatenate(additions, axis=1).cumsum(axis=1)
