"""A family fitted to each column of a table."""

import functools
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import (
    ConvergenceError,
    InputError,
    QuantsheetError,
    UndefinedError,
    note,
    view,
    worksheet_function,
)
from quantsheet.functions.core.arguments import SeriesTable
from quantsheet.functions.core.checks import is_constant, refuse, require_size
from quantsheet.functions.core.results import table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.distributions.columns import by_column, row_per_column
from quantsheet.functions.distributions.costs import evaluating_seconds, fitting_seconds
from quantsheet.functions.distributions.densities import Distribution
from quantsheet.functions.distributions.estimators import Estimates
from quantsheet.functions.distributions.families import FAMILIES, Family, FamilyName
from quantsheet.functions.distributions.newton import differences
from quantsheet.functions.distributions.stable_fit import is_at_bound, stable_by_quantiles

FitMethod = Literal["mle", "quantile"]


@workload("DIST_FIT", "TAIL_RISK", columns="data, columns")
def fitting_work(columns: int, size: float, families: list[str]) -> Work:
    """A fit per column and family, which is slowest for the stable family."""
    return Work(
        columns * sum(0.004 + fitting_seconds(each, size) + evaluating_seconds(each, size) for each in families)
    )


@dataclass(frozen=True)
class Fit:
    family: Family
    values: np.ndarray  # sorted
    parameters: np.ndarray
    at_bound: bool

    @property
    def distribution(self) -> Distribution:
        return self.family.distribution(self.parameters)

    @functools.cached_property
    def log_likelihood(self) -> float:
        return float(self.distribution.log_pdf(self.values).sum())

    @functools.cached_property
    def standard_errors(self) -> list[Any]:
        """From the observed information; None for a parameter that is held, and NaN where the theory fails."""
        family, parameters = self.family, self.parameters
        if family.name == "stable" and parameters[0] == 2:
            return [None, None, *(parameters[3] * np.sqrt(np.array([2, 0.5]) / len(self.values)))]
        held = [None] * family.held
        if self.at_bound or family.name == "uniform" or (family.name in ("gpd", "gev") and parameters[0] <= -0.5):
            return [np.nan] * family.free + held
        axes = np.diag(family.units(parameters))[: family.free]

        def log_likelihood(shift: np.ndarray) -> np.ndarray:
            return family.distribution(parameters + shift @ axes).log_pdf(self.values).sum(axis=1)

        information = -differences(log_likelihood, np.zeros((1, family.free)))[1][0]
        if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
            return [np.nan] * family.free + held
        return [*(np.sqrt(np.diag(np.linalg.inv(information))) * axes.diagonal()), *held]


@dataclass(frozen=True)
class DistributionFit:
    family: Family
    method: FitMethod
    fits: dict[Any, Fit | QuantsheetError]

    @view
    def summary(self) -> pd.DataFrame:
        """Per column: n, the log-likelihood, AIC, BIC and the parameters."""
        return row_per_column(self.fits, self._headings, lambda fit: [*self._measures(fit), *fit.parameters])

    @view
    def std_errors(self) -> pd.DataFrame:
        """The same table with the parameters' standard errors, from the observed information."""
        if self.method != "mle":
            raise InputError("show: the quantile method has no standard errors; use mle.")
        return row_per_column(self.fits, self._headings, lambda fit: [*self._measures(fit), *fit.standard_errors])

    @view
    def qq(self) -> pd.DataFrame:
        """Each sorted value beside the fitted quantile at (i - 0.5)/n."""
        parts = []
        for heading, fit in self.fits.items():
            if isinstance(fit, Fit):
                p = (np.arange(len(fit.values)) + 0.5) / len(fit.values)
                columns = {"Probability": p, "Value": fit.values, "Fitted quantile": fit.distribution.quantile(p)}
                parts.append(table("Column", [heading] * len(p), columns))
        return pd.concat(parts)

    @property
    def _headings(self) -> list[str]:
        return ["n", "Log-likelihood", "AIC", "BIC", *self.family.parameters]

    def _measures(self, fit: Fit) -> list[float]:
        n, deviance, free = len(fit.values), -2 * fit.log_likelihood, self.family.free
        return [n, fit.log_likelihood, deviance + 2 * free, deviance + free * np.log(n)]


@worksheet_function("DIST_FIT", costly=True)
def dist_fit(data: SeriesTable, family: FamilyName, method: FitMethod = "mle") -> DistributionFit:
    """A distribution fitted to each column by maximum likelihood.

    A normal or lognormal standard deviation therefore divides by n, and gpd starts at 0. The parameters are bounded:
    stable alpha ≥ 0.6, gpd or gev shape ≥ -1, degrees of freedom ≤ 1,000, and the p of dagum and q of singh_maddala
    from 0.001 to 1,000. A fit at such a bound is noted, and has no standard errors.

    Source: Norman Johnson, Samuel Kotz and N. Balakrishnan, "Continuous Univariate Distributions"; John Nolan,
    "Univariate Stable Distributions".

    Keywords: distribution fitting, severity, maximum likelihood.

    Args:
        method: mle, or for the stable family McCulloch's quantile method.

    Example:
        =DIST_FIT({"Claim"; 2; 4; 4; 6}, "normal")
        Column | n | Log-likelihood | AIC | BIC | Mean | Standard deviation
        Claim | 4 | -7.0620 | 18.1241 | 16.8967 | 4 | 1.4142
    """
    if method == "quantile" and family != "stable":
        raise InputError(f"method: quantile fits only the stable family; use mle for {family}.")
    chosen = FAMILIES[family]
    require_support(data, chosen, "data")
    fitting_work.require(columns=data.shape[1], size=data.count().mean(), families=[family])
    return DistributionFit(chosen, method, by_column(data, "data", functools.partial(fit, chosen, method=method)))


def require_support(data: pd.Series | pd.DataFrame, family: Family, name: str) -> None:
    refuse(data, family.outside(data), name, f"for the {family.name} family a {family.support} value")


def fit(family: Family, values: np.ndarray, where: str, method: FitMethod = "mle") -> Fit:
    """The fit to values within the family's support, or an error that begins with `where`."""
    require_size(len(values), family.least_sample, where, "value")
    if is_constant(values) and (family.free > 1 or not values.any()):
        raise UndefinedError(f"{where}: the values are all equal, so no {family.name} distribution fits.")
    ordered = np.sort(values)
    [parameters], [at_bound] = _estimate(family.name, method, ordered.tobytes())
    if np.isnan(parameters).any():
        raise ConvergenceError(f"{where}: the {family.name} fit converged from none of its starting points.")
    if at_bound:
        note(f"{family.name} fit at a bound of its parameters", "at_bound")
    return Fit(family, ordered, parameters.copy(), bool(at_bound))


@functools.lru_cache(maxsize=64)  # several functions fit the same series, and a stable fit is slow
def _estimate(family: str, method: FitMethod, content: bytes) -> Estimates:
    values = np.frombuffer(content)
    if method == "mle":
        return FAMILIES[family].estimate(values[None])
    parameters = stable_by_quantiles(values)[None]
    return Estimates(parameters, is_at_bound(parameters))
