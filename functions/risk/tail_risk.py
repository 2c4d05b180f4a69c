"""Value at risk, expected shortfall and median shortfall, from data and from distributions."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Protocol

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
from quantsheet.functions.core.arguments import Probability, SeriesTable, Side, Table
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import label_text, require_unique
from quantsheet.functions.core.results import grid
from quantsheet.functions.distributions.columns import by_column, row_per_column
from quantsheet.functions.distributions.families import FAMILIES, Family, FamilyName
from quantsheet.functions.distributions.fitting import fit, fitting_work
from quantsheet.functions.risk.pareto_tail import ParetoTail, as_losses
from quantsheet.functions.risk.value_at_risk import exceedances, require_tail_level, tail_losses

Measure = Literal["var", "es", "ms"]
TailFamily = Literal["normal", "t", "stable", "gpd"]

_MEASURES: dict[Measure, str] = {"var": "Value at risk", "es": "Expected shortfall", "ms": "Median shortfall"}
_FAMILIES: dict[TailFamily, str] = {"normal": "Normal", "t": "Student t", "stable": "Stable", "gpd": "GPD"}
_PANELS = np.array([0, 0.5, 1.5, 3, 7, 15, 30, 50, 70])  # of minus the logarithm of a share of the tail
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(16)


class Tail(Protocol):
    def value_at_risk(self, level: float) -> float: ...

    def expected_shortfall(self, level: float) -> float: ...

    def median_shortfall(self, level: float) -> float: ...


@dataclass(frozen=True)
class DistributionTail:
    family: Family
    parameters: np.ndarray
    side: Side

    def value_at_risk(self, level: float) -> float:
        return float(self._losses(np.array([1 - level]))[0])

    def expected_shortfall(self, level: float) -> float:
        """The mean of the losses' quantiles over the tail: by quadrature, and in closed form for a power law's end."""
        moments = float(self.family.tails(*self.parameters)[self.side == "upper"])
        if moments <= 1:
            raise UndefinedError(f"This {self.family.name} distribution's {self.side} tail has no mean.")
        halves = np.diff(_PANELS)[:, None] / 2
        shares = np.exp(-np.append(_PANELS[:-1, None] + halves * (1 + _NODES), _PANELS[-1]))
        parts = self._losses((1 - level) * shares) * shares * np.append(halves * _WEIGHTS, 1 / (1 - 1 / moments))
        if moments > 1e6 and abs(parts[-1]) > 1e-9 * np.abs(parts).sum():
            raise ConvergenceError(
                f"This {self.family.name} distribution's mean lies too far out in its tail to be computed."
            )
        return float(parts.sum())

    def median_shortfall(self, level: float) -> float:
        return self.value_at_risk((1 + level) / 2)

    def _losses(self, probabilities: np.ndarray) -> np.ndarray:
        distribution = self.family.distribution(self.parameters)
        return (
            -distribution.quantile(probabilities)
            if self.side == "lower"
            else distribution.upper_quantile(probabilities)
        )


@dataclass(frozen=True)
class TailRisk:
    families: list[TailFamily]
    measures: dict[Any, list[Any] | QuantsheetError]  # per column: the historical one, then each family's or its error

    @view
    def summary(self) -> pd.DataFrame:
        """Per column: the historical measure, each family's, and the family nearest the historical one."""

        def row(measures: list[Any]) -> list[Any]:
            gaps = dict(zip(self.families, _gaps(measures), strict=True))
            contest = {family: abs(gap) for family, gap in gaps.items() if isinstance(gap, float) and np.isfinite(gap)}
            return [*measures, min(contest, key=contest.__getitem__) if contest else np.nan]

        return row_per_column(self.measures, ["Historical", *self._headings, "Nearest"], row)

    @view
    def gaps(self) -> pd.DataFrame:
        """Each family's measure minus the historical one; a negative gap understates the risk."""
        return row_per_column(self.measures, self._headings, _gaps)

    @property
    def _headings(self) -> list[str]:
        return [_FAMILIES[family] for family in self.families]


@worksheet_function("TAIL_RISK", costly=True)
def tail_risk(
    returns: SeriesTable,
    level: Probability = 0.95,
    measure: Measure = "var",
    side: Side = "lower",
    families: list[TailFamily] = ("normal", "stable", "gpd"),  # type: ignore[assignment]
    threshold: Probability = 0.9,
) -> TailRisk:
    """A measure of tail risk for each column, from the data and from fitted distributions.

    The normal distribution takes the sample standard deviation; the others are fitted as by DIST_FIT and GPD_FIT. A fit
    that cannot be made, or whose tail has no mean, is an error in that entry alone. Where level equals threshold the
    GPD's VaR is nearly the historical one by construction, so its being the closest family then means little.

    Source: Dominik Krężolek, "Analiza porównawcza ryzyka ekstremalnego na rynkach metali nieżelaznych i szlachetnych".

    Args:
        measure: var is the value at risk; es (expected shortfall) and ms (median shortfall) are the mean and the median
            of the losses beyond it. The historical ones take the same worst losses as EXPECTED_SHORTFALL.
        families: The distributions to fit, as a list.

    Example:
        =TAIL_RISK({"Fund"; -0.05; -0.01; 0; 0.02; 0.03}, 0.9, "var", "lower", "normal")
        Column | Historical | Normal | Nearest
        Fund | 0.034 | 0.0419 | normal
    """
    require_tail_level(level)
    require_unique(families, "families", "family")
    sizes = {"columns": returns.shape[1], "size": returns.count().mean(), "families": families}
    fitting_work.naming(columns="returns, columns").require(**sizes)

    def measures(values: np.ndarray, where: str) -> list[Any]:
        require_size(len(values), 2, where, "value")
        losses = as_losses(values, side)
        beyond = tail_losses(losses, level)
        historical = {"var": exceedances(losses, level)[0], "es": beyond.mean(), "ms": np.median(beyond)}[measure]
        tails = (partial(_fitted_tail, family, values, side, level, threshold, where) for family in families)
        return [historical, *(_entry(tail, measure, level) for tail in tails)]

    return TailRisk(families, by_column(returns, "returns", measures))


@worksheet_function("TAIL_RISK_DIST")
def tail_risk_dist(
    family: FamilyName, parameters: Table, level: Probability = 0.95, side: Side = "lower"
) -> pd.DataFrame:
    """The value at risk, expected shortfall and median shortfall of known distributions.

    The expected shortfall integrates over the whole tail, and is an error where that has no mean. For a distribution of
    losses, such as claim sizes, use the upper side.

    Source: Dominik Krężolek, "Analiza porównawcza ryzyka ekstremalnego na rynkach metali nieżelaznych i szlachetnych".

    Args:
        family: The kind of distribution.
        parameters: A range or array with a row per distribution, in the order that DIST_VALUE lists; or a result of
            DIST_FIT.

    Example:
        =TAIL_RISK_DIST("t", {4, 0, 1})
        Law | Value at risk | Expected shortfall | Median shortfall
        1 | 2.1318 | 3.2029 | 2.7764
    """
    require_tail_level(level)
    chosen = FAMILIES[family]
    if parameters.shape[1] == 1 and len(chosen.parameters) > 1:
        parameters = parameters.T.set_axis([1])
    rows = []
    for label, given in parameters.iterrows():
        tail = partial(DistributionTail, chosen, chosen.checked(given, f"parameters, row {label_text(label)}"), side)
        rows.append([_entry(tail, measure, level) for measure in _MEASURES])
    return grid(parameters.index.name or "Law", parameters.index, list(_MEASURES.values()), rows)


def _fitted_tail(
    family: TailFamily, returns: np.ndarray, side: Side, level: float, threshold: float, where: str
) -> Tail:
    if family == "gpd":
        # Compared as arguments: ties and rounding can leave the share of excesses just under 1 - threshold.
        if level < threshold:
            raise InputError(f"level: the Pareto tail starts at {threshold:g}, so it cannot give {level:g}.")
        return ParetoTail.of(as_losses(returns, side), threshold, where)
    parameters = fit(FAMILIES[family], returns, where).parameters
    if family == "normal":
        parameters = np.array([parameters[0], returns.std(ddof=1)])
    return DistributionTail(FAMILIES[family], parameters, side)


def _entry(build: Callable[[], Tail], measure: Measure, level: float) -> float | ErrorValue:
    try:
        tail = build()
        if measure == "es":
            return tail.expected_shortfall(level)
        return tail.value_at_risk(level) if measure == "var" else tail.median_shortfall(level)
    except QuantsheetError as error:
        note(str(error).removesuffix("."))
        return error.as_value()


def _gaps(measures: list[Any]) -> list[Any]:
    return [fitted if isinstance(fitted, ErrorValue) else fitted - measures[0] for fitted in measures[1:]]
