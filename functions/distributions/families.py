"""The families of distributions: their parameters, distributions and estimators."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import label_key, listed
from quantsheet.functions.distributions import burr_fit, estimators, stable_fit
from quantsheet.functions.distributions.densities import (
    BurrDistribution,
    Distribution,
    FisherDistribution,
    ScipyDistribution,
)
from quantsheet.functions.distributions.estimators import Estimates
from quantsheet.functions.distributions.stable import LEAST_ALPHA, StableDistribution

FamilyName = Literal[
    "normal",
    "t",
    "stable",
    "gpd",
    "gev",
    "exponential",
    "lognormal",
    "gamma",
    "weibull",
    "dagum",
    "singh_maddala",
    "chi_square",
    "f",
    "uniform",
]
Parameters = Annotated[pd.Series, ListOf(Number(), labelled=True)]

_LOCATION, _SHAPE, _POSITIVE = Number(), Number(least=-100, most=100), Number(above=0)


@dataclass(frozen=True)
class Family:
    """The callables take the parameters in their order.

    Attributes:
        held: how many of the last parameters a fit holds fixed.
        tails: the orders from which moments of the lower and of the upper tail are infinite.
        decay: the power of x at which minus the log-density grows.
    """

    name: str
    parameters: Mapping[str, Number]
    build: Callable[..., Distribution]
    estimator: Callable[[np.ndarray, np.ndarray], Estimates]
    _: KW_ONLY
    support: Literal["real", "non-negative", "positive"] = "positive"
    held: int = 0
    tails: Callable[..., tuple[Any, Any]] = lambda *_: (np.inf, np.inf)
    decay: Callable[..., Any] = lambda *_: 0

    @property
    def free(self) -> int:
        return len(self.parameters) - self.held

    @property
    def least_sample(self) -> int:
        return 10 if self.name == "stable" else self.free + 1

    def distribution(self, parameters: np.ndarray) -> Distribution:
        """One distribution; or, from a row of parameters per sample, the distributions of the rows of a matrix."""
        return self.build(*(parameters if parameters.ndim == 1 else parameters.T[:, :, None]))

    def checked(self, given: pd.Series, name: str = "parameters") -> np.ndarray:
        """The user's parameters: by name if they bear the family's own names, else by position."""
        by_name = {label_key(label): value for label, value in given.items()}
        named = all(label_key(heading) in by_name for heading in self.parameters)
        values = [by_name[label_key(heading)] for heading in self.parameters] if named else list(given)
        if len(values) != len(self.parameters):
            raise InputError(
                f"{name}: found {counted(len(values), 'value')}; the {self.name} family needs "
                f"{len(self.parameters)} ({listed(self.parameters)})."
            )
        for (heading, kind), value in zip(self.parameters.items(), values, strict=True):
            if pd.isna(value):
                raise InputError(f"{name}, {heading}: found a blank; {kind.needed} is needed.")
            kind.accept(value, f"{name}, {heading}")
        if self.name == "uniform" and values[0] >= values[1]:
            raise InputError(f"{name}: found Low {values[0]:g} and High {values[1]:g}; Low must be the smaller.")
        return np.array(values, dtype=float)

    def outside(self, values: Any) -> Any:
        return values <= 0 if self.support == "positive" else values < (-np.inf if self.support == "real" else 0)

    def estimate(self, samples: np.ndarray, weights: np.ndarray | None = None) -> Estimates:
        """A fit per row; NaN for a row that the family cannot describe."""
        count, size = samples.shape
        usable = (np.isfinite(samples) & ~self.outside(samples)).all(axis=1)
        usable &= samples.any(axis=1) if self.free == 1 else ~is_constant(samples.T)
        parameters, at_bound = np.full((count, len(self.parameters)), np.nan), np.zeros(count, dtype=bool)
        if usable.any():
            with np.errstate(all="ignore"):
                found = self.estimator(samples[usable], np.full(size, 1 / size) if weights is None else weights)
            parameters[usable], at_bound[usable] = found
        positive = [kind is _POSITIVE for kind in self.parameters.values()]
        failed = ~np.isfinite(parameters).all(axis=1) | (parameters[:, positive] <= 0).any(axis=1)
        return Estimates(np.where(failed[:, None], np.nan, parameters), at_bound & ~failed)

    def units(self, parameters: np.ndarray) -> np.ndarray:
        """A natural unit per parameter, for differences: a positive one's own size, a location's scale, else 1."""
        units = np.ones_like(parameters)
        kinds = list(self.parameters.values())
        scales = [place for place, kind in enumerate(kinds) if kind is _POSITIVE]
        for place, kind in enumerate(kinds):
            if scales and (kind is _POSITIVE or kind is _LOCATION):
                units[..., place] = parameters[..., place if kind is _POSITIVE else scales[-1]]
        return units


def _stable_tails(alpha: Any, beta: Any, *_: Any) -> tuple[Any, Any]:
    return np.where((alpha < 2) & (beta < 1), alpha, np.inf), np.where((alpha < 2) & (beta > -1), alpha, np.inf)


def _pareto_tails(shape: Any, *_: Any) -> tuple[Any, Any]:
    return np.inf, 1 / np.maximum(shape, 1e-300)


_EXTREME = {"Shape": _SHAPE, "Scale": _POSITIVE, "Location": _LOCATION}

FAMILIES = {
    family.name: family
    for family in (
        Family(
            "normal",
            {"Mean": _LOCATION, "Standard deviation": _POSITIVE},
            lambda mean, sd: ScipyDistribution("norm", location=mean, scale=sd),
            estimators.normal,
            support="real",
            decay=lambda *_: 2,
        ),
        Family(
            "t",
            {"df": _POSITIVE, "Location": _LOCATION, "Scale": _POSITIVE},
            lambda df, location, scale: ScipyDistribution("t", df, location=location, scale=scale),
            estimators.student,
            support="real",
            tails=lambda df, *_: (df, df),
        ),
        Family(
            "stable",
            {
                "Alpha": Number(least=LEAST_ALPHA, most=2),
                "Beta": Number(least=-1, most=1),
                "Location": _LOCATION,
                "Scale": _POSITIVE,
            },
            StableDistribution,
            stable_fit.stable,
            support="real",
            tails=_stable_tails,
        ),
        Family(
            "gpd",
            _EXTREME,
            lambda shape, scale, location: ScipyDistribution("genpareto", shape, location=location, scale=scale),
            estimators.pareto,
            support="non-negative",
            held=1,
            tails=_pareto_tails,
        ),
        Family(
            "gev",
            _EXTREME,
            lambda shape, scale, location: ScipyDistribution("genextreme", -shape, location=location, scale=scale),
            estimators.extreme_value,
            support="real",
            tails=_pareto_tails,
        ),
        Family(
            "exponential",
            {"Mean": _POSITIVE},
            lambda mean: ScipyDistribution("expon", scale=mean),
            estimators.exponential,
            support="non-negative",
            decay=lambda *_: 1,
        ),
        Family(
            "lognormal",
            {"Mu": _LOCATION, "Sigma": _POSITIVE},
            lambda mu, sigma: ScipyDistribution("lognorm", sigma, scale=np.exp(mu)),
            estimators.lognormal,
        ),
        Family(
            "gamma",
            {"Shape": _POSITIVE, "Scale": _POSITIVE},
            lambda shape, scale: ScipyDistribution("gamma", shape, scale=scale),
            estimators.gamma,
            decay=lambda *_: 1,
        ),
        Family(
            "weibull",
            {"Shape": _POSITIVE, "Scale": _POSITIVE},
            lambda shape, scale: ScipyDistribution("weibull_min", shape, scale=scale),
            estimators.weibull,
            decay=lambda shape, _: shape,
        ),
        Family(
            "dagum", dict.fromkeys("abp", _POSITIVE), BurrDistribution, burr_fit.dagum, tails=lambda a, *_: (np.inf, a)
        ),
        Family(
            "singh_maddala",
            dict.fromkeys("abq", _POSITIVE),
            partial(BurrDistribution, reciprocal=True),
            burr_fit.singh_maddala,
            tails=lambda a, _, q: (np.inf, a * q),
        ),
        Family("chi_square", {"df": _POSITIVE}, partial(ScipyDistribution, "chi2"), estimators.chi_square),
        Family(
            "f",
            {"df1": _POSITIVE, "df2": _POSITIVE},
            FisherDistribution,
            estimators.fisher,
            tails=lambda _, df2: (np.inf, df2 / 2),
        ),
        Family(
            "uniform",
            {"Low": _LOCATION, "High": _LOCATION},
            lambda low, high: ScipyDistribution("uniform", location=low, scale=high - low),
            estimators.uniform,
            support="real",
        ),
    )
}
