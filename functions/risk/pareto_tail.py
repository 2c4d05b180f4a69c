"""A generalised Pareto distribution for the losses beyond a high threshold."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, QuantsheetError, UndefinedError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Probability, SeriesTable, Side
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid
from quantsheet.functions.distributions.columns import filled_columns
from quantsheet.functions.distributions.families import FAMILIES
from quantsheet.functions.distributions.fitting import Fit, fit
from quantsheet.functions.distributions.goodness import edf_statistics
from quantsheet.functions.risk.value_at_risk import exceedances

LEAST_EXCESSES = 10

_SUMMARY = (
    "Side, Start of tail, Excesses, Shape, Scale, Standard error of shape, Standard error of scale, Anderson-Darling, "
    "Cramér-von Mises"
)
_STABILITY = "Side, Threshold, Start of tail, Excesses, Mean excess, Shape, Standard error"


@dataclass(frozen=True)
class ParetoTail:
    losses: int
    start: float
    excesses: np.ndarray
    where: str

    @classmethod
    def of(cls, losses: np.ndarray, threshold: float, where: str) -> "ParetoTail":
        require_size(len(losses), 2, where, "value")
        start, beyond = exceedances(losses, threshold)
        return cls(len(losses), start, beyond - start, where)

    def fitted(self) -> Fit:
        if len(self.excesses) < LEAST_EXCESSES:
            raise InputError(
                f"{self.where}: a Pareto tail needs {LEAST_EXCESSES} values beyond the threshold, and has "
                f"{len(self.excesses)}."
            )
        return fit(FAMILIES["gpd"], self.excesses, self.where)

    def value_at_risk(self, level: float) -> float:
        return self._exceeded_by(self._share_beyond(level))

    def expected_shortfall(self, level: float) -> float:
        var, (shape, scale, _) = self.value_at_risk(level), self.fitted().parameters
        if shape >= 1:
            raise UndefinedError(f"{self.where}: a Pareto tail of shape {shape:.3g} has no mean.")
        return (var + scale - shape * self.start) / (1 - shape)

    def median_shortfall(self, level: float) -> float:
        return self._exceeded_by(self._share_beyond(level) / 2)

    def _share_beyond(self, level: float) -> float:
        """The share of the tail that lies beyond the VaR."""
        expected, excesses = self.losses * (1 - level), len(self.fitted().values)
        # Rounding explains one missing excess. More are tied at the start, which is then the VaR itself.
        return 1.0 if expected > excesses + 1 else expected / excesses

    def _exceeded_by(self, share: float) -> float:
        from scipy.special import boxcox

        shape, scale, _ = self.fitted().parameters
        return self.start + scale * boxcox(1 / share, shape)


@dataclass(frozen=True)
class ParetoFit:
    returns: pd.DataFrame
    sides: tuple[Side, ...]
    threshold: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per column and side: where the tail starts, its shape and scale, and two statistics of its fit."""
        rows = {}
        for heading, side, losses in self._series():
            tail = ParetoTail.of(losses, self.threshold, f"returns, column {label_text(heading)}")
            try:
                found = tail.fitted()
                goodness = edf_statistics(found.distribution, found.values)[:2]
                entries = [*found.parameters[:2], *found.standard_errors[:2], *goodness]
            except QuantsheetError as error:
                note(str(error).removesuffix("."))
                entries = [error.as_value()] * 6
            rows[heading, side] = [side, tail.start, len(tail.excesses), *entries]
        return grid("Column", [heading for heading, _ in rows], _SUMMARY.split(", "), list(rows.values()))

    @view
    def stability(self) -> pd.DataFrame:
        """The mean excess and the shape at thresholds from 0.80 to 0.98; choose one where the shape is stable."""
        headings, rows = [], []
        for heading, side, losses in self._series():
            for threshold in np.arange(80, 99) / 100:
                tail = ParetoTail.of(losses, threshold, f"returns, column {label_text(heading)}")
                if len(tail.excesses) >= LEAST_EXCESSES:
                    headings.append(heading)
                    rows.append([side, threshold, tail.start, len(tail.excesses), tail.excesses.mean(), *_shape(tail)])
        if not rows:
            raise InputError(f"returns: no column has {LEAST_EXCESSES} values beyond its 0.80 quantile.")
        return grid("Column", headings, _STABILITY.split(", "), rows)

    def _series(self) -> Iterator[tuple[Any, Side, np.ndarray]]:
        for heading, values in filled_columns(self.returns):
            for side in self.sides:
                yield heading, side, as_losses(values, side)


@worksheet_function("GPD_FIT", costly=True)
def gpd_fit(
    returns: SeriesTable, side: Literal["lower", "upper", "both"] = "lower", threshold: Probability = 0.9
) -> ParetoFit:
    """Fits a generalised Pareto distribution (GPD) to the losses beyond a threshold, by maximum likelihood.

    The tail starts at PERCENTILE.INC of the losses and needs 10 losses beyond that. A positive shape is a heavy tail.
    The shape is restricted to at least -1, below which the likelihood is unbounded, and has a standard error only above
    -0.5.

    Source: Stuart Coles, "An Introduction to Statistical Modeling of Extreme Values".

    Keywords: extreme value theory, EVT, peaks over threshold, generalised Pareto distribution.

    Args:
        side: lower fits falls, as positive losses; upper fits rises; both gives a row for each.

    Example:
        =GPD_FIT({"Fund"; 0; 0; 0; 1; 1; 2; 2; 3; 4; 6; 8; 12; 20}, "upper", 0.1)
        Column | Side | Start of tail | Excesses | Shape | Scale | ...
        Fund | upper | 0 | 10 | -0.04 | 6.14 | ...
    """
    return ParetoFit(returns, ("lower", "upper") if side == "both" else (side,), threshold)


def as_losses(returns: Any, side: Side) -> Any:
    return -returns if side == "lower" else returns


def _shape(tail: ParetoTail) -> list[Any]:
    try:
        found = tail.fitted()
    except QuantsheetError as error:
        return [error.as_value()] * 2
    return [found.parameters[0], found.standard_errors[0]]
