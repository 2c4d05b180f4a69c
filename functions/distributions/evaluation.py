"""Values of a distribution, and draws from it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Records, Seed
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import Word
from quantsheet.functions.core.labels import label_text, require_unique
from quantsheet.functions.core.results import table
from quantsheet.functions.distributions.densities import Distribution
from quantsheet.functions.distributions.families import FAMILIES, FamilyName, Parameters


@dataclass(frozen=True)
class DistributionValues:
    distribution: Distribution
    at: np.ndarray

    @view
    def cdf(self) -> pd.DataFrame:
        """The probability of a value up to each point."""
        return table("Point", self.at, {"Probability": np.exp(self.distribution.log_cdf(self.at))})

    @view
    def pdf(self) -> pd.DataFrame:
        """The density at each point."""
        return table("Point", self.at, {"Density": np.exp(self.distribution.log_pdf(self.at))})

    @view
    def quantile(self) -> pd.DataFrame:
        """The quantile at each probability."""
        for stray in self.at[(self.at < 0) | (self.at > 1)]:
            raise InputError(f"at: found {stray:g}; a quantile needs a probability from 0 to 1.")
        return table("Probability", self.at, {"Quantile": self.distribution.quantile(self.at)})


@worksheet_function("DIST_VALUE")
def dist_value(family: FamilyName, parameters: Parameters, at: list[float]) -> DistributionValues:
    """The distribution function, density or quantiles of a distribution.

    The parameters are: normal (mean, standard deviation); t (df, location, scale); stable (alpha from 0.5, beta,
    location, scale, in the S1 form); gpd and gev (shape, scale, location, where a positive shape is a heavy tail);
    exponential (mean); lognormal (mu, sigma of the logarithm); gamma and weibull (shape, scale); dagum (a, b, p);
    singh_maddala (a, b, q); chi_square (df); f (df1, df2); uniform (low, high).

    Source: Norman Johnson, Samuel Kotz and N. Balakrishnan, "Continuous Univariate Distributions"; John Nolan,
    "Univariate Stable Distributions".

    Args:
        parameters: The family's parameters, in the order of DIST_FIT.
        at: The points; for quantiles, the probabilities.

    Example:
        =DIST_VALUE("dagum", {2, 10, 1}, {10; 30})
        Point | Probability
        10 | 0.5
        30 | 0.9
    """
    chosen = FAMILIES[family]
    return DistributionValues(chosen.distribution(chosen.checked(parameters)), np.array(at))


@worksheet_function("DIST_SAMPLE")
def dist_sample(family: FamilyName, parameters: Parameters, n: PositiveCount, seed: Seed = 0) -> pd.DataFrame:
    """A column of random draws from a distribution, which stay the same until the seed changes.

    Source: Norman Johnson, Samuel Kotz and N. Balakrishnan, "Continuous Univariate Distributions"; John Nolan,
    "Univariate Stable Distributions".

    Keywords: random numbers, Monte Carlo.

    Args:
        n: How many draws.

    Example:
        =DIST_SAMPLE("uniform", {0, 10}, 2)
        Draw
        6.3696
        2.6979
    """
    chosen = FAMILIES[family]
    return pd.DataFrame(
        {"Draw": chosen.distribution(chosen.checked(parameters)).draw((n,), np.random.default_rng(seed))}
    )


def named_distributions(rows: Records, name: str) -> dict[Any, Distribution]:
    """The distributions of a table with rows of name, family and parameters."""
    if rows.shape[1] < 3:
        raise InputError(f"{name}: each row needs a name, a family and the family's parameters.")
    refuse(rows.iloc[:, :2], rows.iloc[:, :2].isna(), name, "a name and a family")
    require_unique(rows.iloc[:, 0], name, "name")
    distributions = {}
    for label, word, *cells in rows.to_numpy(dtype=object):
        where = f"{name}, {label_text(label)}"
        family = FAMILIES[Word(tuple(FAMILIES)).accept(word, where)]
        while cells and pd.isna(cells[-1]):
            cells.pop()
        distributions[label] = family.distribution(family.checked(pd.Series(cells, dtype=object), where))
    return distributions
