"""The distributions and links of generalised linear models."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core.checks import refuse

FamilyName = Literal["poisson", "quasi_poisson", "negative_binomial", "gamma", "tweedie", "binomial", "normal"]
LinkName = Literal["log", "identity", "logit", "probit", "cloglog", "inverse"]

_EPSILON = float(np.finfo(float).eps)


class Link(NamedTuple):
    """`slope` is the mean's derivative by the linear predictor, and `bend` is the derivative of its logarithm."""

    name: LinkName
    predictor: Callable[[np.ndarray], np.ndarray]
    mean: Callable[[np.ndarray], np.ndarray]
    slope: Callable[[np.ndarray, np.ndarray], np.ndarray]
    bend: Callable[[np.ndarray, np.ndarray], np.ndarray | float]


def _chance(values: np.ndarray) -> np.ndarray:
    """Kept off 0 and 1, as in R, so that a row that is predicted with certainty still has a variance."""
    return np.clip(values, _EPSILON, 1 - _EPSILON)


def _normal_cdf(values: np.ndarray) -> np.ndarray:
    from scipy import special

    return special.ndtr(values)


def _normal_quantile(values: np.ndarray) -> np.ndarray:
    from scipy import special

    return special.ndtri(values)


def _exp(values: np.ndarray) -> np.ndarray:
    return np.exp(np.minimum(values, 700))


LINKS: dict[LinkName, Link] = {
    "log": Link("log", np.log, _exp, lambda _, mean: mean, lambda _, mean: 1.0),
    "identity": Link("identity", np.asarray, np.asarray, lambda _, mean: np.ones(len(mean)), lambda _, mean: 0.0),
    "logit": Link(
        "logit",
        lambda mean: np.log(mean / (1 - mean)),
        lambda predictor: _chance(1 / (1 + _exp(-predictor))),
        lambda _, mean: mean * (1 - mean),
        lambda _, mean: 1 - 2 * mean,
    ),
    "probit": Link(
        "probit",
        _normal_quantile,
        lambda predictor: _chance(_normal_cdf(predictor)),
        lambda predictor, _: np.maximum(np.exp(-(predictor**2) / 2) / np.sqrt(2 * np.pi), _EPSILON),
        lambda predictor, _: -predictor,
    ),
    "cloglog": Link(
        "cloglog",
        lambda mean: np.log(-np.log1p(-mean)),
        lambda predictor: _chance(-np.expm1(-_exp(predictor))),
        lambda _, mean: -(1 - mean) * np.log1p(-mean),
        lambda _, mean: 1 + np.log1p(-mean),
    ),
    "inverse": Link("inverse", np.reciprocal, np.reciprocal, lambda _, mean: -(mean**2), lambda _, mean: -2 * mean),
}


class Family(ABC):
    """A distribution whose variance is a function of its mean. The first of `links` is the default."""

    name: ClassVar[FamilyName]
    links: ClassVar[tuple[LinkName, ...]] = ("log", "identity", "inverse")
    canonical_link: ClassVar[LinkName | None] = None
    bounds: ClassVar[tuple[float, float]] = (0, np.inf)
    needed: ClassVar[str] = "a value of at least 0"
    has_dispersion: ClassVar[bool] = True
    other_parameters: ClassVar[int] = 0

    @abstractmethod
    def variance(self, mean: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def variance_growth(self, mean: np.ndarray) -> np.ndarray | float:
        """The derivative of the variance's logarithm by the mean."""

    @abstractmethod
    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        """The part of each row's log-likelihood that depends on its mean, at a dispersion of 1."""

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float | None:
        """As in R's glm; None where the family has no likelihood in closed form."""
        return None

    def check(self, y: pd.Series) -> None:
        refuse(y, self._outside(y), "y", f"for {self.name}, {self.needed}")

    def _outside(self, y: pd.Series) -> pd.Series:
        return (y < self.bounds[0]) | (y > self.bounds[1])

    def deviances(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        with np.errstate(divide="ignore", invalid="ignore"):
            saturated = np.where(np.isin(y, self.bounds), 0, self.kernel(y, y))
        return np.maximum(2 * (saturated - self.kernel(y, mean)), 0)


class QuasiPoisson(Family):
    name: ClassVar[FamilyName] = "quasi_poisson"
    canonical_link = "log"

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean

    def variance_growth(self, mean: np.ndarray) -> np.ndarray:
        return 1 / mean

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return y * np.log(mean) - mean


class Poisson(QuasiPoisson):
    name = "poisson"
    has_dispersion = False

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float:
        from scipy.special import gammaln

        return float(weights @ (self.kernel(y, mean) - gammaln(y + 1)))


@dataclass(frozen=True)
class NegativeBinomial(Family):
    """The variance is mean + mean² / theta."""

    theta: float = np.inf

    name = "negative_binomial"
    has_dispersion = False
    other_parameters = 1

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean * (1 + mean / self.theta)

    def variance_growth(self, mean: np.ndarray) -> np.ndarray:
        return 1 / mean + 1 / (mean + self.theta)

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return -y * np.log1p(self.theta / mean) - self.theta * np.log1p(mean / self.theta)

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float:
        from scipy.special import betaln

        return float(weights @ (self.kernel(y, mean) - betaln(y + 1, self.theta) - np.log(y + self.theta)))


class Gamma(Family):
    name = "gamma"
    canonical_link = "inverse"
    needed = "a positive value"
    other_parameters = 1

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean**2

    def variance_growth(self, mean: np.ndarray) -> np.ndarray:
        return 2 / mean

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return -y / mean - np.log(mean)

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float:
        from scipy.special import gammaln

        deviance = weights @ self.deviances(y, mean)
        if not deviance:
            return np.nan
        shape = weights.sum() / deviance
        return float(weights @ (shape * (self.kernel(y, mean) + np.log(shape * y)) - np.log(y) - gammaln(shape)))

    def _outside(self, y: pd.Series) -> pd.Series:
        return y <= 0


@dataclass(frozen=True)
class Tweedie(Family):
    """A Poisson sum of gamma amounts. The variance is the mean to a power between 1 and 2."""

    power: float

    name = "tweedie"

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean**self.power

    def variance_growth(self, mean: np.ndarray) -> np.ndarray:
        return self.power / mean

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return mean ** (1 - self.power) * (y / (1 - self.power) - mean / (2 - self.power))


class Binomial(Family):
    """`y` is the share of successes, and a weight the number of trials."""

    name = "binomial"
    links = ("logit", "probit", "cloglog", "log", "identity")
    canonical_link = "logit"
    bounds = (0, 1)
    needed = "a share from 0 to 1"
    has_dispersion = False

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return mean * (1 - mean)

    def variance_growth(self, mean: np.ndarray) -> np.ndarray:
        return 1 / mean - 1 / (1 - mean)

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return y * np.log(mean) + (1 - y) * np.log1p(-mean)

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float:
        from scipy.special import gammaln

        orders = gammaln(weights + 1) - gammaln(weights * y + 1) - gammaln(weights * (1 - y) + 1)
        return float(weights @ self.kernel(y, mean) + orders.sum())


class Normal(Family):
    name = "normal"
    links = ("identity", "log", "inverse")
    canonical_link = "identity"
    bounds = (-np.inf, np.inf)
    other_parameters = 1

    def variance(self, mean: np.ndarray) -> np.ndarray:
        return np.ones(len(mean))

    def variance_growth(self, mean: np.ndarray) -> float:
        return 0.0

    def kernel(self, y: np.ndarray, mean: np.ndarray) -> np.ndarray:
        return -((y - mean) ** 2) / 2

    def log_likelihood(self, y: np.ndarray, mean: np.ndarray, weights: np.ndarray) -> float:
        variance = weights @ (y - mean) ** 2 / len(y)
        return float(np.log(weights / (2 * np.pi * np.e * variance)).sum() / 2) if variance else np.nan


def family_named(name: FamilyName, power: float = 1.5) -> Family:
    families = (Poisson(), QuasiPoisson(), NegativeBinomial(), Gamma(), Tweedie(power), Binomial(), Normal())
    return next(family for family in families if family.name == name)
