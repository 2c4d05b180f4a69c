"""The exact bootstrap distribution of a sample quantile, as weights on the sorted sample's positions."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

IntervalMethod = Literal["percentile", "mirror", "binomial"]

_WIDEST_GAP = 60  # between the two middle values of a resample; a wider one has a probability under 1e-20


@dataclass(frozen=True)
class ExactBootstrap:
    """The quantile is the value in position ceil(n × level); an even sample's median is the mean of two."""

    n: int
    level: float

    @property
    def positions(self) -> list[int]:
        if self.level == 0.5 and self.n % 2 == 0:
            return [self.n // 2, self.n // 2 + 1]
        return [max(math.ceil(round(self.n * self.level, 9)), 1)]  # 100 × 0.07 is just above 7

    @cached_property
    def cumulative(self) -> np.ndarray:
        """For positions 0 to n, the probability that a resample's quantile is at most the value there."""
        return np.mean([self._order_cdf(position) for position in self.positions], axis=0)

    @property
    def weights(self) -> np.ndarray:
        return np.diff(self.cumulative)

    def estimate(self, ordered: np.ndarray) -> np.ndarray:
        return ordered[..., np.array(self.positions) - 1].mean(axis=-1)

    def first_reaching(self, probability: float) -> int:
        return int(np.searchsorted(self.cumulative, probability - 1e-13))

    def interval(self, method: IntervalMethod, confidence: float) -> tuple[int, int]:
        """The limits' positions; 0 and n + 1 stand for a limit beyond the sample."""
        tail = (1 - confidence) / 2 * (1 + 1e-12)
        if method == "binomial":
            below = self._fewer_than
            return int(np.flatnonzero(below <= tail)[-1]), int(np.flatnonzero(1 - below <= tail)[0])
        lower = int(np.flatnonzero(self.cumulative <= tail)[-1])
        return lower, self.first_reaching(1 - tail) + (method == "mirror")

    def coverage(self, lower: int, upper: int) -> float:
        """The probability that these positions enclose the quantile of a continuous population."""
        return float(self._fewer_than[upper] - self._fewer_than[lower])

    def variance(self, ordered: np.ndarray) -> float:
        centred = ordered - ordered @ self.weights
        variance = centred**2 @ self.weights
        # The variance of the mean of two values is that of their mixture, less the mean square of half their gap.
        return float(max(variance - self._mean_square_gap(ordered) / 4, 0) if len(self.positions) == 2 else variance)

    @cached_property
    def _fewer_than(self) -> np.ndarray:
        """For 0 to n + 1, the probability that fewer sample values than that lie below the true quantile."""
        from scipy.special import bdtr

        return np.concatenate([[0], bdtr(np.arange(self.n), self.n, self.level), [1]])

    def _order_cdf(self, position: int) -> np.ndarray:
        from scipy.special import betainc

        return betainc(position, self.n - position + 1, np.arange(self.n + 1) / self.n)

    def _mean_square_gap(self, ordered: np.ndarray) -> float:
        """The two middle values fall on i < j if half the draws peak at i and the other half bottom out at j."""
        n, half = self.n, self.n // 2
        places = np.arange(1, n + 1)
        with np.errstate(divide="ignore"):
            log_peak = half * np.log(places / n) + np.log(-np.expm1(half * np.log1p(-1 / places)))
        log_ways, log_bottom = math.lgamma(n + 1) - 2 * math.lgamma(half + 1), log_peak[::-1]
        return sum(
            np.exp(log_ways + log_peak[:-gap] + log_bottom[gap:]) @ (ordered[gap:] - ordered[:-gap]) ** 2
            for gap in range(1, min(_WIDEST_GAP, n - 1) + 1)
        )
