"""The size and power of tests of fit, by simulation."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, Reps, Seed
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.limits import STEPS
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.costs import evaluating_seconds, fitting_seconds
from quantsheet.functions.distributions.cox import NODE_COUNT, cox_test, cox_test_seconds, nearest_member
from quantsheet.functions.distributions.densities import Distribution
from quantsheet.functions.distributions.families import FAMILIES, Family, FamilyName, Parameters
from quantsheet.functions.distributions.goodness import EDF_TESTS, edf_statistics, refitted_statistics
from quantsheet.functions.distributions.simulation import batches
from quantsheet.functions.estimation.significance import chi_square_critical, normal_critical
from quantsheet.functions.statistics.proportions import wilson_limits

FitTest = Literal["cox", "anderson_darling", "cramer_von_mises", "kolmogorov_smirnov", "chi_square"]
SampleSize = Annotated[int, Number(least=5, most=STEPS, whole=True)]

_DETAILS = "Alpha, Rate, Standard error, Lower, Upper, Towards rival, Away from rival, Fits at a bound, Undefined tests"


@workload("TEST_POWER", reps="reps")
def _work(reps: int, sizes: list[int], test: FitTest, family: str, rival: str | None) -> Work:
    """Each sample of each size is refitted, and for most tests a second sample too."""
    if rival:
        return Work(reps * sum(cox_test_seconds(family, rival, size) for size in sizes))
    samples = reps * (2 if test in EDF_TESTS else 1)
    return Work(samples * sum(fitting_seconds(family, size) + evaluating_seconds(family, size) for size in sizes))


class Trials(NamedTuple):
    statistics: np.ndarray  # of the defined tests; the larger, the more they speak against the null (for Cox's, -z)
    under_null: np.ndarray  # for the tests whose critical value is simulated
    at_bound: int


@dataclass(frozen=True)
class Experiment:
    test: FitTest
    null: Family
    rival: Family | None
    reps: int
    seed: int

    def run(self, distribution: Distribution, size: int, stream: int = 0) -> Trials:
        # A stream per size, so that adding a size leaves the other rows as they were.
        random = np.random.default_rng([self.seed, size, stream])
        counts = (count for count, _ in batches(self.reps, size + NODE_COUNT))
        parts = [self._tested(distribution.draw((count, size), random), random) for count in counts]
        statistics, under_null, at_bound = map(np.concatenate, zip(*parts, strict=True))
        return Trials(statistics[np.isfinite(statistics)], under_null[np.isfinite(under_null)], int(at_bound.sum()))

    def rejections(self, trials: Trials, size: int, alpha: float) -> tuple[float, float]:
        """The shares rejected in the statistic's upper tail and, for Cox's test, in its lower."""
        if self.rival:
            critical = normal_critical(alpha)
            return _share_above(trials.statistics, critical), _share_above(-trials.statistics, critical)
        if self.test == "chi_square":
            return _share_above(trials.statistics, chi_square_critical(alpha, self.chi_square_df(size))), 0.0
        return _share_above(trials.statistics, _critical(trials.under_null, alpha)), 0.0

    def chi_square_df(self, size: int) -> int:
        return _class_count(size) - 1 - self.null.free

    def _tested(self, samples: np.ndarray, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        if self.rival:
            test = cox_test(self.null, self.rival, samples)
            return -test.z, np.empty(0), test.at_bound
        parameters, at_bound = self.null.estimate(samples)
        fitted = np.isfinite(parameters[:, 0])
        if not fitted.any():
            return np.empty(0), np.empty(0), at_bound
        distribution, samples = self.null.distribution(parameters[fitted]), samples[fitted]
        if self.test == "chi_square":
            return _pearson(np.exp(distribution.log_cdf(samples))), np.empty(0), at_bound
        # One companion sample per replication stands in for a whole bootstrap within each.
        which = list(EDF_TESTS).index(self.test)
        companions = refitted_statistics(self.null, distribution.draw(samples.shape, random))
        return edf_statistics(distribution, samples)[:, which], companions[:, which], at_bound


@dataclass(frozen=True)
class PowerStudy:
    experiment: Experiment
    truth: Family
    parameters: np.ndarray
    alphas: list[float]
    trials: dict[int, Trials]

    @view
    def summary(self) -> pd.DataFrame:
        """Per sample size, the share of tests that reject at each significance level."""
        rejections = self.experiment.rejections
        return self._rates([[sum(rejections(self.trials[n], n, alpha)) for alpha in self.alphas] for n in self.trials])

    @view
    def detail(self) -> pd.DataFrame:
        """Each rate, its Monte Carlo error and 95% Wilson limits, and the counts of rejections and problem fits."""
        rows = [self._details(size, alpha) for size in self.trials for alpha in self.alphas]
        sizes = np.repeat(list(self.trials), len(self.alphas))
        return grid("n", sizes, _DETAILS.split(", "), np.array(rows, dtype=object)).infer_objects()

    @view
    def adjusted(self) -> pd.DataFrame:
        """Size-adjusted power, from the null distribution that is nearest the true one; one-sided for cox."""
        null = self.experiment.null
        _, [nearest], [fault] = nearest_member(null, self.truth, self.parameters[None])
        if null is self.truth:
            nearest = self.parameters
        elif fault:
            raise UndefinedError(f"The rates cannot be adjusted: {fault}.")
        rates = []
        for size, trials in self.trials.items():
            under_null = self.experiment.run(null.distribution(nearest), size, stream=1).statistics
            rates.append([_share_above(trials.statistics, _critical(under_null, alpha)) for alpha in self.alphas])
        return self._rates(rates)

    def _rates(self, rates: list[list[float]]) -> pd.DataFrame:
        if undefined := sum(self.experiment.reps - len(trials.statistics) for trials in self.trials.values()):
            note(f"{counted(undefined, 'undefined test')} left out")
        return grid("n", list(self.trials), [f"Alpha {alpha:g}" for alpha in self.alphas], rates)

    def _details(self, size: int, alpha: float) -> list[Any]:
        trials = self.trials[size]
        shares, defined = self.experiment.rejections(trials, size, alpha), len(trials.statistics)
        rate = sum(shares)
        limits = wilson_limits(rate, defined or np.nan, 0.95)
        directions = shares if self.experiment.rival else (None, None)
        error = np.sqrt(ratio(rate * (1 - rate), defined))
        return [alpha, rate, error, *map(float, limits), *directions, trials.at_bound, self.experiment.reps - defined]


@worksheet_function("TEST_POWER", costly=True)
def simulate_power(
    test: FitTest,
    family: FamilyName,
    true_family: FamilyName,
    parameters: Parameters,
    sizes: list[SampleSize],
    rival: FamilyName | None = None,
    alpha: list[Probability] = (0.05,),  # type: ignore[assignment]
    reps: Reps = 200,
    seed: Seed = 0,
) -> PowerStudy:
    """The size or power of a test of fit: how often it rejects a family on samples from a given distribution.

    The rate is the size if that distribution is in the family, and else the power. Every sample is refitted. cox is
    two-sided. chi_square uses 2 n^0.4 classes, rounded up, that are equally likely under the fit. The other tests take
    their critical value from one further sample per replication, drawn from its fit. A replication whose test is
    undefined is counted and left out. The detail view has the Monte Carlo errors.

    Source: Czesław Domański, "Ograniczenia stosowania testów statystycznych".

    Keywords: statistical power, type II error.

    Args:
        test: The test of fit; cox needs a rival.
        family: The family that is tested.
        true_family: The family that the samples come from.
        parameters: The parameters of true_family, in the order of DIST_FIT.
        rival: The family that Cox's test sets against it.
        alpha: Significance level, or a list of them.
        reps: Number of samples of each size.

    Example:
        =TEST_POWER("chi_square", "normal", "lognormal", {0, 2}, 100, , , 2)
        n | Alpha 0.05
        100 | 1
    """
    if (test == "cox") != (rival is not None):
        raise InputError("rival: the cox test needs one, and the other tests take none.")
    if rival == family:
        raise InputError(f"rival: found {rival}, which is also the family tested; another family is needed.")
    require_size(reps, 2, "reps", "run")
    require_size(min(sizes), max(FAMILIES[name].least_sample for name in (family, rival or family)), "sizes", "value")
    require_unique(sizes, "sizes", "size")
    require_unique(alpha, "alpha", "level")
    _work.require(reps=reps, sizes=sizes, test=test, family=family, rival=rival)
    experiment = Experiment(test, FAMILIES[family], FAMILIES[rival] if rival else None, reps, seed)
    if test == "chi_square" and experiment.chi_square_df(min(sizes)) < 1:
        raise InputError(
            f"sizes: {min(sizes)} values leave the chi-square test no degrees of freedom; more are needed."
        )
    truth = FAMILIES[true_family]
    known = truth.checked(parameters)
    return PowerStudy(
        experiment, truth, known, alpha, {size: experiment.run(truth.distribution(known), size) for size in sizes}
    )


def _class_count(size: int) -> int:
    return int(np.ceil(round(2 * size**0.4, 9)))


def _pearson(probabilities: np.ndarray) -> np.ndarray:
    count, size = probabilities.shape
    classes = _class_count(size)
    places = np.minimum((probabilities * classes).astype(int), classes - 1) + classes * np.arange(count)[:, None]
    observed = np.bincount(places.ravel(), minlength=count * classes).reshape(count, classes)
    return ((observed - size / classes) ** 2).sum(axis=1) * classes / size


def _critical(under_null: np.ndarray, alpha: float) -> float:
    return float(np.quantile(under_null, 1 - alpha)) if len(under_null) else np.nan


def _share_above(statistics: np.ndarray, critical: float) -> float:
    return float((statistics > critical).mean()) if len(statistics) and np.isfinite(critical) else np.nan
