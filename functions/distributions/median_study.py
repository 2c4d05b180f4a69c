"""How the sample median, its bootstrap mean and its interval behave, by simulation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, Records, Reps, Seed
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import STEPS, check_result_size
from quantsheet.functions.core.results import table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.densities import Distribution
from quantsheet.functions.distributions.evaluation import named_distributions
from quantsheet.functions.distributions.order_statistics import ExactBootstrap, IntervalMethod
from quantsheet.functions.distributions.simulation import batches

SampleSize = Annotated[int, Number(least=2, most=STEPS, whole=True)]

_MEDIAN, _MEAN, _LOWER, _UPPER = range(4)


@workload("BOOTSTRAP_STUDY", reps="reps")
def _work(reps: int, values: int) -> Work:
    """The runs times the values of all samples of all populations."""
    return Work(reps * values * 3e-7)


@dataclass(frozen=True)
class MedianStudy:
    sizes: list[int]
    errors: dict[Any, np.ndarray]  # per population, less its true median: (median, mean, lower, upper) by size by run

    @view
    def bias(self) -> pd.DataFrame:
        """How far the average sample median, and the average bootstrap mean, lie from the true median."""
        return self._per_estimator(lambda errors: np.abs(errors.mean(axis=1)))

    @view
    def gap(self) -> pd.DataFrame:
        """How far those two averages lie from each other."""
        return self._per_population(lambda errors: np.abs((errors[_MEDIAN] - errors[_MEAN]).mean(axis=1)))

    @view
    def width(self) -> pd.DataFrame:
        """The interval's mean width."""
        return self._per_population(lambda errors: (errors[_UPPER] - errors[_LOWER]).mean(axis=1))

    @view
    def coverage(self) -> pd.DataFrame:
        """The share of intervals that hold the true median."""
        return self._per_population(lambda errors: np.heaviside(-errors[_LOWER] * errors[_UPPER], 1).mean(axis=1))

    @view
    def mae(self) -> pd.DataFrame:
        """Each estimator's mean absolute error."""
        return self._per_estimator(lambda errors: np.abs(errors).mean(axis=1))

    @view
    def rmse(self) -> pd.DataFrame:
        """Each estimator's root mean square error."""
        return self._per_estimator(lambda errors: np.sqrt((errors**2).mean(axis=1)))

    @view
    def std_errors(self) -> pd.DataFrame:
        """The Monte Carlo error of each entry of the bias view."""
        return self._per_estimator(lambda errors: errors.std(axis=1, ddof=1) / np.sqrt(errors.shape[1]))

    def _per_estimator(self, measure: Callable[[np.ndarray], np.ndarray]) -> pd.DataFrame:
        columns = {
            f"{label_text(name)} {estimator}": measure(errors[place])
            for name, errors in self.errors.items()
            for place, estimator in ((_MEDIAN, "median"), (_MEAN, "bootstrap mean"))
        }
        return table("n", self.sizes, columns)

    def _per_population(self, measure: Callable[[np.ndarray], np.ndarray]) -> pd.DataFrame:
        return table("n", self.sizes, {name: measure(errors) for name, errors in self.errors.items()})


@worksheet_function("BOOTSTRAP_STUDY", costly=True)
def bootstrap_study(
    populations: Records,
    sizes: list[SampleSize],
    method: IntervalMethod = "percentile",
    confidence: Probability = 0.95,
    reps: Reps = 1000,
    seed: Seed = 0,
) -> MedianStudy:
    """The sample median and its exact bootstrap mean as estimators of the true median, on simulated samples.

    All populations get the same random numbers, so their differences are not noise.

    Source: Joanna Kisielińska, "Bootstrapowy estymator mediany dla próby o nieparzystej liczbie elementów".

    Args:
        populations: Rows of a name, a family and its parameters, as in DIST_VALUE.
        method: The interval: percentile, mirror or binomial, as in BOOTSTRAP_QUANTILE.
        reps: Number of samples of each size.

    Example:
        =BOOTSTRAP_STUDY({"Narrow","uniform",1,1.001}, 21, , , 20)
        n | Narrow median | Narrow bootstrap mean
        21 | 0.000 | 0.000
    """
    distributions = named_distributions(populations, "populations")
    require_size(reps, 2, "reps", "run")
    _work.require(reps=reps, values=sum(sizes) * len(distributions))
    check_result_size(reps, len(sizes) * len(distributions), "reps: the runs")
    errors = np.stack(
        [_simulate(list(distributions.values()), n, method, confidence, reps, seed) for n in sizes], axis=2
    )
    return MedianStudy(sizes, dict(zip(distributions, errors, strict=True)))


def _simulate(
    distributions: list[Distribution], n: int, method: IntervalMethod, confidence: float, reps: int, seed: int
) -> np.ndarray:
    exact, random = ExactBootstrap(n, 0.5), np.random.default_rng([seed, n])
    positions = exact.interval(method, confidence)
    if positions[0] < 1 or positions[1] > n:
        note(f"{n} values are too few for an interval")
    medians = [distribution.quantile(np.array([0.5])) for distribution in distributions]

    def estimates(ordered: np.ndarray) -> list[np.ndarray]:
        limits = [ordered[:, place - 1] if 1 <= place <= n else np.full(len(ordered), np.nan) for place in positions]
        return [exact.estimate(ordered), ordered @ exact.weights, *limits]

    parts = []
    for shape in batches(reps, n):
        uniforms = np.sort(random.random(shape))
        parts.append(
            [
                estimates(distribution.quantile(uniforms) - median)
                for distribution, median in zip(distributions, medians, strict=True)
            ]
        )
    return np.concatenate(parts, axis=2)
