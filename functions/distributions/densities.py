"""Distributions with their parameters set. Parameters may be arrays, which broadcast against the points."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np


class Distribution(Protocol):
    def log_pdf(self, x: Any) -> np.ndarray: ...

    def log_cdf(self, x: Any) -> np.ndarray: ...

    def log_sf(self, x: Any) -> np.ndarray: ...

    def quantile(self, p: Any) -> np.ndarray: ...

    def upper_quantile(self, p: Any) -> np.ndarray:
        """The point exceeded with probability p, accurate where 1 - p would round to 1."""

    def draw(self, shape: tuple[int, ...], random: np.random.Generator) -> np.ndarray: ...


class ScipyDistribution:
    """A distribution of scipy.stats. It is not frozen, since freezing takes longer than most evaluations."""

    def __init__(self, name: str, *shapes: Any, location: Any = 0.0, scale: Any = 1.0) -> None:
        from scipy import stats

        self.distribution = getattr(stats, name)
        self.arguments = (*shapes, location, scale)

    def log_pdf(self, x: Any) -> np.ndarray:
        return self.distribution.logpdf(x, *self.arguments)

    def log_cdf(self, x: Any) -> np.ndarray:
        return self.distribution.logcdf(x, *self.arguments)

    def log_sf(self, x: Any) -> np.ndarray:
        return self.distribution.logsf(x, *self.arguments)

    def quantile(self, p: Any) -> np.ndarray:
        return self.distribution.ppf(p, *self.arguments)

    def upper_quantile(self, p: Any) -> np.ndarray:
        return self.distribution.isf(p, *self.arguments)

    def draw(self, shape: tuple[int, ...], random: np.random.Generator) -> np.ndarray:
        return self.distribution.rvs(*self.arguments, size=shape, random_state=random)


class FisherDistribution(ScipyDistribution):
    def __init__(self, df1: Any, df2: Any) -> None:
        super().__init__("f", df1, df2)

    def upper_quantile(self, p: Any) -> np.ndarray:
        # scipy goes through 1 - p, and loses the far tail.
        return 1 / self.distribution.ppf(p, self.arguments[1], self.arguments[0])


@dataclass(frozen=True)
class BurrDistribution:
    """Dagum's distribution, or with `reciprocal` Singh and Maddala's, which is that of 1/x.

    Written in logarithms, since scipy's burr and burr12 overflow at the extreme shapes where fits often end.
    """

    a: Any
    b: Any
    shape: Any
    reciprocal: bool = False

    def log_pdf(self, x: Any) -> np.ndarray:
        z = self._z(x)
        # As logaddexp(0, z) + shape * logaddexp(0, -z), with the part that they share found once.
        bend = np.maximum(z, -self.shape * z) + (1 + self.shape) * np.log1p(np.exp(-np.abs(z)))
        inside = np.log(self.a * self.shape / x) - bend
        power = self.a if self.reciprocal else self.a * self.shape
        at_zero = np.where(power == 1, np.log(self.a * self.shape / self.b), np.inf * np.sign(1 - power))
        return np.where(x > 0, inside, np.where(x == 0, at_zero, -np.inf))

    def log_cdf(self, x: Any) -> np.ndarray:
        return self._log_tail(x, complement=self.reciprocal)

    def log_sf(self, x: Any) -> np.ndarray:
        return self._log_tail(x, complement=not self.reciprocal)

    def quantile(self, p: Any) -> np.ndarray:
        return self._point(np.log1p(-p) if self.reciprocal else np.log(p))

    def upper_quantile(self, p: Any) -> np.ndarray:
        return self._point(np.log(p) if self.reciprocal else np.log1p(-p))

    def draw(self, shape: tuple[int, ...], random: np.random.Generator) -> np.ndarray:
        return self._point(-random.standard_exponential(shape))

    @property
    def _slope(self) -> Any:
        return -self.a if self.reciprocal else self.a

    def _z(self, x: Any) -> np.ndarray:
        return self._slope * np.log(np.maximum(x, 0) / self.b)

    def _log_tail(self, x: Any, complement: bool) -> np.ndarray:
        log_tail = -self.shape * np.logaddexp(0, -self._z(x))
        return np.log(-np.expm1(log_tail)) if complement else log_tail

    def _point(self, log_tail: Any) -> np.ndarray:
        excess = -log_tail / self.shape
        return self.b * np.exp(-(excess + np.log(-np.expm1(-excess))) / self._slope)
