"""The bootstrap of a quantile, which is known exactly and needs no resampling."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import QuantsheetError, UndefinedError, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Probability, SeriesTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.distributions.columns import by_column, row_per_column
from quantsheet.functions.distributions.order_statistics import ExactBootstrap, IntervalMethod

_HEADINGS = (
    "n, Estimate, Bootstrap mean, Bias, Variance, Standard error, Interquartile range, Lower, Upper, Lower position, "
    "Upper position, Width, Coverage"
)
_LEAST_WEIGHT = 1e-12
_TOLERATED_SHORTFALL = 0.05


@dataclass(frozen=True)
class QuantileBootstrap:
    samples: dict[Any, np.ndarray | QuantsheetError]  # sorted
    level: float
    method: IntervalMethod
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per column: the quantile, its bootstrap mean and spread, and the interval with its true coverage."""
        return row_per_column(self.samples, _HEADINGS.split(", "), self._row)

    @view
    def distribution(self) -> pd.DataFrame:
        """The values that a resample's quantile can take, with their probabilities."""
        parts = []
        for heading, ordered in self.samples.items():
            if isinstance(ordered, np.ndarray):
                values, repeats = np.unique(ordered, return_counts=True)
                cumulative = ExactBootstrap(len(ordered), self.level).cumulative[repeats.cumsum()]
                weights = np.diff(cumulative, prepend=0)
                columns = {"Value": values, "Weight": weights, "Cumulative weight": cumulative}
                parts.append(table("Column", [heading] * len(values), columns)[weights > _LEAST_WEIGHT])
        return pd.concat(parts)

    def _row(self, ordered: np.ndarray) -> list[Any]:
        exact = ExactBootstrap(len(ordered), self.level)
        estimate, variance = exact.estimate(ordered), exact.variance(ordered)
        bias = (ordered - estimate) @ exact.weights
        spread = ordered[exact.first_reaching(0.75) - 1] - ordered[exact.first_reaching(0.25) - 1]
        *positions, coverage = _interval(exact, self.method, self.confidence)
        lower, upper = (ordered[place - 1] if isinstance(place, int) else place for place in positions)
        width = upper - lower if isinstance(coverage, float) else coverage
        moments = [estimate + bias, bias, variance, np.sqrt(variance), spread]
        return [exact.n, estimate, *moments, lower, upper, *positions, width, coverage]


@worksheet_function("BOOTSTRAP_QUANTILE")
def bootstrap_quantile(
    data: SeriesTable, level: Probability = 0.5, method: IntervalMethod = "percentile", confidence: Probability = 0.95
) -> QuantileBootstrap:
    """The standard error and interval of a median or other quantile, from all possible resamples at once.

    Nothing is random. The quantile is the sorted value in position n × level, rounded up; the median of an even sample
    is the mean of the middle two. The coverage is the true one for a continuous population, and can fall short of the
    confidence. In a sample too small for the interval a limit shows an error, and the estimates are still given.

    Source: Joanna Kisielińska, "Bootstrapowy estymator mediany dla próby o nieparzystej liczbie elementów".

    Args:
        level: Which quantile; 0.5 is the median.
        method: percentile takes the limits from the bootstrap distribution; mirror moves the upper one a position
            up, so that a median's are symmetric; binomial never covers less than the confidence.

    Example:
        =BOOTSTRAP_QUANTILE({"Wage"; 10; 20; 30; 40; 100}, 0.5, "binomial", 0.9)
        Column | n | Estimate | Bootstrap mean | Bias | ...
        Wage | 5 | 30 | 32.896 | 2.896 | ...
    """

    def ordered(values: np.ndarray, where: str) -> np.ndarray:
        require_size(len(values), 2, where, "value")
        return np.sort(values)

    return QuantileBootstrap(by_column(data, "data", ordered), level, method, confidence)


@dataclass(frozen=True)
class BootstrapPositions:
    sizes: list[int]
    level: float
    method: IntervalMethod
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per sample size: the positions of the limits in the sorted sample, and their true coverage."""
        rows = [_interval(ExactBootstrap(n, self.level), self.method, self.confidence) for n in self.sizes]
        return grid("n", self.sizes, ["Lower position", "Upper position", "Coverage"], rows)

    @view
    def weights(self) -> pd.DataFrame:
        """The probability that a resample's quantile is the value in each position."""
        parts = []
        for n in self.sizes:
            exact = ExactBootstrap(n, self.level)
            columns = {"Position": range(1, n + 1), "Weight": exact.weights, "Cumulative weight": exact.cumulative[1:]}
            parts.append(table("n", [n] * n, columns))
        return pd.concat(parts)


@worksheet_function("BOOTSTRAP_POSITIONS")
def bootstrap_positions(
    sizes: list[PositiveCount],
    level: Probability = 0.5,
    method: IntervalMethod = "percentile",
    confidence: Probability = 0.95,
) -> BootstrapPositions:
    """Which of a sample's sorted values bound the interval of BOOTSTRAP_QUANTILE; that depends on its size alone.

    Source: Joanna Kisielińska, "Bootstrapowy estymator mediany dla próby o nieparzystej liczbie elementów".

    Args:
        level: Which quantile; 0.5 is the median.
        method: percentile, mirror or binomial, as in BOOTSTRAP_QUANTILE.

    Example:
        =BOOTSTRAP_POSITIONS({21; 31}, 0.5, "mirror", 0.9)
        n | Lower position | Upper position | Coverage
        21 | 6 | 16 | 0.9734
        31 | 11 | 21 | 0.9292
    """
    check_result_size(sum(sizes), 1, "sizes: their weights")
    return BootstrapPositions(sizes, level, method, confidence)


def _interval(exact: ExactBootstrap, method: IntervalMethod, confidence: float) -> list[Any]:
    """The two positions and their coverage, each an error if the sample is too small for it."""
    lower, upper = exact.interval(method, confidence)
    if lower < 1 or upper > exact.n:
        note("too few values for an interval")
        error = UndefinedError(
            f"A sample of {exact.n} is too small for this interval; lower the confidence."
        ).as_value()
        return [error if lower < 1 else lower, error if upper > exact.n else upper, error]
    coverage = exact.coverage(lower, upper)
    if coverage < confidence - _TOLERATED_SHORTFALL:
        warn("the interval's true coverage is well below the confidence level")
    return [lower, upper, coverage]
