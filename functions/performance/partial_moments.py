"""Ratios that count only shortfalls below a target as risk."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import UndefinedError, worksheet_function
from quantsheet.functions.core.arguments import BareValues, Count, NonNegative, Side, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.performance.histories import PerYear, periods_in_a_year
from quantsheet.functions.statistics.moments import ROUND_OFF, is_steady

Target = float | Literal["mean"] | Values


@dataclass(frozen=True)
class Gaps:
    """Each period's return less its target. The ratios are NaN where there is no shortfall."""

    values: np.ndarray
    ddof: int = 0
    about_mean: bool = False

    @classmethod
    def of(cls, returns: np.ndarray, target: float | str | np.ndarray, ddof: int = 0) -> "Gaps":
        if isinstance(target, str):
            return cls(np.zeros_like(returns) if is_steady(returns) else returns - returns.mean(), ddof, True)
        return cls(returns - target, ddof)

    @property
    def mean(self) -> float:
        # Exactly 0 about the mean, so that rounding noise cannot rank funds.
        return 0.0 if self.about_mean else float(self.values.sum()) / len(self.values)

    def moment(self, order: float, side: Side = "lower") -> float:
        beyond = (np.minimum if side == "lower" else np.maximum)(self.values, 0.0)
        if order == 2:
            total = beyond.dot(beyond)
            total = total if total > len(beyond) * ROUND_OFF**2 else 0.0
        else:
            distances = np.abs(beyond)
            total = (distances[distances > ROUND_OFF] ** order).sum()
        return float(total) / (len(self.values) - self.ddof)

    @property
    def downside_deviation(self) -> float:
        return math.sqrt(self.moment(2))

    @property
    def omega(self) -> float:
        losses = self.moment(1)
        return (losses if self.about_mean else self.moment(1, "upper")) / (losses or math.nan)

    @property
    def upside_potential(self) -> float:
        return self.moment(1, "upper") / (self.downside_deviation or math.nan)

    def kappa(self, order: int) -> float:
        return self.mean / (self.moment(order) ** (1 / order) or math.nan)


@worksheet_function("SORTINO", paired=("returns", "target"))
def sortino(returns: BareValues, target: Target = 0, periods_per_year: PerYear = 1, ddof: Count = 0) -> float:
    """Sortino ratio: (mean return - target) / downside deviation.

    The downside deviation divides by all periods, not only the losing ones. Blanks are skipped.

    Source: Frank Sortino and Lee Price, "Performance measurement in a downside risk framework".

    Keywords: downside risk, minimum acceptable return, MAR.

    Args:
        periods_per_year: Periods in a year, or auto to read them from the dates; the ratio is multiplied by its square
            root.

    Example:
        =SORTINO({0.04; -0.02; 0.06; -0.02})
        1.06066
    """
    return _defined(_gaps(returns, target, ddof).kappa(2)) * math.sqrt(periods_in_a_year(periods_per_year, returns))


@worksheet_function("OMEGA_RATIO", paired=("returns", "target"))
def omega_ratio(returns: BareValues, target: Target = 0) -> float:
    """Omega ratio: the sum of the gains above a target, divided by the sum of the shortfalls below it.

    Source: Con Keating and William Shadwick, "A universal performance measure".

    Example:
        =OMEGA_RATIO({0.04; -0.02; 0.06; -0.02})
        2.5
    """
    return _defined(_gaps(returns, target, 0).omega)


@worksheet_function("UPSIDE_POTENTIAL", paired=("returns", "target"))
def upside_potential(returns: BareValues, target: Target = 0, ddof: Count = 0) -> float:
    """Upside potential ratio: the mean gain above a target, divided by the downside deviation.

    Both moments divide by all periods.

    Source: Frank Sortino, Robert van der Meer and Auke Plantinga, "The Dutch triangle".

    Example:
        =UPSIDE_POTENTIAL({0.04; -0.02; 0.06; -0.02})
        1.76777
    """
    return _defined(_gaps(returns, target, ddof).upside_potential)


@worksheet_function("DOWNSIDE_DEVIATION", paired=("returns", "target"))
def downside_deviation(
    returns: BareValues, target: Target = 0, periods_per_year: PerYear = 1, ddof: Count = 0
) -> float:
    """Downside deviation: √(Σ max(target - r, 0)² / n) over all n periods; 0 if no return is below the target.

    Source: Frank Sortino and Lee Price, "Performance measurement in a downside risk framework".

    Keywords: semideviation, semivariance, downside risk.

    Args:
        periods_per_year: Periods in a year, or auto to read them from the dates; its square root multiplies the
            deviation.

    Example:
        =DOWNSIDE_DEVIATION({0.04; -0.02; 0.06; -0.02})
        0.014142
    """
    return _gaps(returns, target, ddof).downside_deviation * math.sqrt(periods_in_a_year(periods_per_year, returns))


@worksheet_function("PARTIAL_MOMENT", paired=("returns", "target"))
def partial_moment(
    returns: BareValues, target: Target = 0, order: NonNegative = 2, side: Side = "lower", ddof: Count = 0
) -> float:
    """A lower partial moment, Σ max(target - r, 0)^order / n over all n periods, or the corresponding upper one.

    Source: Peter Fishburn, "Mean-risk analysis with risk associated with below-target returns".

    Keywords: lower partial moment, LPM.

    Args:
        order: The power, 0 or more; 0 gives the share of returns strictly beyond the target.
        side: lower for shortfalls, upper for gains.

    Example:
        =PARTIAL_MOMENT({0.03; 0.01; 0.02}, {0; 0.04; 0.02}, 1)
        0.01
    """
    return _gaps(returns, target, ddof).moment(order, side)


def _gaps(values: np.ndarray, target: Target, ddof: int) -> Gaps:
    values = np.asarray(values)
    if isinstance(target, pd.Series):
        values, target = values - target.to_numpy(), 0.0
    if np.count_nonzero(blank := np.isnan(values)):
        values = values[~blank]
    require_size(len(values), max(2, ddof + 1), "returns", "return")
    return Gaps.of(values, target, ddof)


def _defined(value: float) -> float:
    if math.isnan(value):
        raise UndefinedError("returns: none falls below the target, so there is no downside to divide by.")
    return value
