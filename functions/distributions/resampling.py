"""The ordinary bootstrap of common statistics."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import (
    InputError,
    QuantsheetError,
    UndefinedError,
    counted,
    note,
    view,
    worksheet_function,
)
from quantsheet.functions.core.arguments import Probability, Reps, Seed, SeriesTable
from quantsheet.functions.core.checks import complete_rows, is_constant, refuse, require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import ratio
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.columns import by_column, row_per_column
from quantsheet.functions.distributions.simulation import batches

Statistic = Literal["mean", "median", "sd", "iqr", "gini", "correlation"]
Interval = Literal["percentile", "basic", "bca"]
Measure = Callable[[np.ndarray], np.ndarray]  # a value per sample, from samples in rows

_MOST_FOR_JACKKNIFE = at_most(25_000, "values", "The BCa bootstrap interval")


@workload("BOOTSTRAP", reps="reps", columns="data, columns")
def _work(reps: int, columns: int, size: float, statistic: Statistic, method: Interval) -> Work:
    """The resamples times the values; bca adds a resample per value."""
    samples = reps + size * (method == "bca" and size <= _MOST_FOR_JACKKNIFE)
    per_value = 2.2e-8 if statistic in ("median", "iqr") else 6e-9 if statistic == "mean" else 1e-8
    return Work(samples * columns * (size + 10) * per_value, 8 * reps * columns)


def _gini(samples: np.ndarray) -> np.ndarray:
    n = samples.shape[1]
    return ratio(np.sort(samples) @ np.arange(1.0 - n, n, 2), n * samples.sum(axis=1))


def _correlation(pairs: np.ndarray) -> np.ndarray:
    first, second = np.moveaxis(pairs - pairs.mean(axis=1, keepdims=True), 2, 0)
    r = ratio((first * second).sum(axis=1), np.linalg.norm(first, axis=1) * np.linalg.norm(second, axis=1))
    return np.where(is_constant(pairs.swapaxes(0, 1)).any(axis=1), np.nan, np.clip(r, -1, 1))


_MEASURES: dict[Statistic, Measure] = {
    "mean": lambda samples: samples.mean(axis=1),
    "median": lambda samples: np.median(samples, axis=1),
    "sd": lambda samples: samples.std(axis=1, ddof=1),
    "iqr": lambda samples: np.subtract(*np.quantile(samples, [0.75, 0.25], axis=1)),
    "gini": _gini,
    "correlation": _correlation,
}


@dataclass(frozen=True)
class Resampled:
    n: int
    estimate: float
    draws: np.ndarray  # NaN where the statistic is undefined
    limits: np.ndarray
    noise: float  # the limits' larger Monte Carlo error, as a share of the interval's width


@dataclass(frozen=True)
class Bootstrap:
    results: dict[Any, Resampled | QuantsheetError]

    @view
    def summary(self) -> pd.DataFrame:
        """Per column: n, the estimate, its bias, standard error and limits."""

        def row(result: Resampled) -> list[Any]:
            offsets = result.draws[np.isfinite(result.draws)] - result.estimate
            return [result.n, result.estimate, offsets.mean(), offsets.std(ddof=1), *result.limits]

        noise = max(result.noise for result in self.results.values() if isinstance(result, Resampled))
        if noise > 0:
            note(f"the Monte Carlo error of the limits is {noise:.1%} of the interval's width")
        return row_per_column(self.results, ["n", "Estimate", "Bias", "Standard error", "Lower", "Upper"], row)

    @view
    def draws(self) -> pd.DataFrame:
        """The statistic in each resample."""
        draws = pd.DataFrame({name: each.draws for name, each in self.results.items() if isinstance(each, Resampled)})
        return draws.set_axis(pd.RangeIndex(1, len(draws) + 1, name="Resample"))


@worksheet_function("BOOTSTRAP", costly=True)
def bootstrap(
    data: SeriesTable,
    statistic: Statistic = "mean",
    method: Interval = "percentile",
    confidence: Probability = 0.95,
    reps: Reps = 10_000,
    seed: Seed = 0,
) -> Bootstrap:
    """The bias, standard error and interval of a statistic, by resampling independent observations.

    A resample in which the statistic is undefined is counted and left out. For a median, BOOTSTRAP_QUANTILE gives the
    exact answer that this one approaches.

    Source: Bradley Efron and Robert Tibshirani, "An Introduction to the Bootstrap".

    Keywords: resampling, confidence interval, BCa.

    Args:
        statistic: mean, median, sd (of the sample), iqr (by QUARTILE.INC) or gini of each column; or Pearson's
            correlation of two columns, resampled by row.
        method: percentile takes the resamples' quantiles; basic reflects them about the estimate; bca corrects them
            for bias and skewness.
        reps: Number of resamples.

    Example:
        =BOOTSTRAP({"Wage"; 10; 20; 30; 40; 100}, "median", , , 1000)
        Column | n | Estimate | ...
        Wage | 5 | 30 | ...
    """
    require_size(reps, 2, "reps", "resample")
    _work.require(reps=reps, columns=data.shape[1], size=data.count().mean(), statistic=statistic, method=method)
    if statistic == "gini":
        refuse(data, data < 0, "data", "for gini a value of at least 0")

    def resampled(values: np.ndarray, where: str) -> Resampled:
        require_size(len(values), 3 if statistic == "correlation" else 2, where, "value")
        measure, random = _MEASURES[statistic], np.random.default_rng(seed)
        [estimate] = measure(values[None])
        draws = np.concatenate(
            [measure(values[random.integers(len(values), size=s)]) for s in batches(reps, len(values))]
        )
        defined = draws[np.isfinite(draws)]
        if np.isnan(estimate) or len(defined) < 2:
            raise UndefinedError(f"{where}: the {statistic} is undefined, as the values do not vary.")
        if len(defined) < reps:
            note(f"{counted(reps - len(defined), 'undefined resample')} left out")
        levels = (1 + np.array([-confidence, confidence])) / 2
        if method == "bca":
            levels = _corrected_levels(levels, estimate, defined, _jackknife(measure, values))
        limits, noise = _limits(defined, levels)
        return Resampled(
            len(values), estimate, draws, 2 * estimate - limits[::-1] if method == "basic" else limits, noise
        )

    if statistic != "correlation":
        return Bootstrap(by_column(data, "data", resampled))
    if data.shape[1] != 2:
        raise InputError(f"data: found {counted(data.shape[1], 'column')}; a correlation needs exactly 2.")
    pair = " and ".join(map(label_text, data.columns))
    return Bootstrap({pair: resampled(data[complete_rows(data)].to_numpy(), "data")})


def _limits(draws: np.ndarray, levels: np.ndarray) -> tuple[np.ndarray, float]:
    """The quantiles, and how far a binomial standard error in their levels moves them."""
    if np.isnan(levels).any():
        return np.full(2, np.nan), 0.0
    wobble = np.sqrt(levels * (1 - levels) / len(draws))
    below, limits, above = np.quantile(draws, np.clip([levels - wobble, levels, levels + wobble], 0, 1))
    return limits, float(np.nan_to_num(ratio((above - below).max() / 2, limits[1] - limits[0])))


def _jackknife(measure: Measure, values: np.ndarray) -> np.ndarray:
    n = len(values)
    if n > _MOST_FOR_JACKKNIFE:
        raise InputError(f"method: bca takes at most {_MOST_FOR_JACKKNIFE:,} values; use percentile for {n:,}.")
    kept = np.arange(n - 1)
    groups = np.array_split(np.arange(n), len(list(batches(n, n))))
    return np.concatenate([measure(values[kept + (kept >= left_out[:, None])]) for left_out in groups])


def _corrected_levels(levels: np.ndarray, estimate: float, draws: np.ndarray, jackknife: np.ndarray) -> np.ndarray:
    """Efron's levels. Written out since scipy's are undefined where the jackknife is constant, as for a tied median."""
    from scipy.special import ndtr, ndtri

    tied = np.abs(draws - estimate) <= 1e-14 * np.abs(draws).max()
    shift = ndtri(np.where(tied, 0.5, draws < estimate).mean())
    influence = jackknife.mean() - jackknife
    acceleration = 0.0 if is_constant(jackknife) else ((influence / np.linalg.norm(influence)) ** 3).sum() / 6
    z = shift + ndtri(levels)
    return np.where(acceleration * z < 1, ndtr(shift + z / (1 - acceleration * z)), np.nan)
