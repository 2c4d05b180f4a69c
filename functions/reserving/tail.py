"""Development beyond the triangle's last lag, by an exponential fit to the factors."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Positive, PositiveCount, Triangle
from quantsheet.functions.core.results import table
from quantsheet.functions.reserving.projection import Links
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

Tail = Positive | Literal["fit"]

_HORIZON = 100


@dataclass(frozen=True)
class TailFit:
    lags: pd.Index
    factors: np.ndarray
    used: np.ndarray
    intercept: float
    slope: float
    horizon: int

    @view
    def value(self) -> float:
        """The tail factor."""
        return float(np.prod(self._fitted(len(self.factors) + np.arange(self.horizon))))

    @view
    def fit(self) -> pd.DataFrame:
        """Per step, the observed and the fitted factor, and whether it entered the fit."""
        fitted = self._fitted(np.arange(len(self.factors)))
        return table("Lag", self.lags[:-1], {"Factor": self.factors, "Fitted factor": fitted, "Used": self.used})

    def _fitted(self, steps: np.ndarray) -> np.ndarray:
        return 1 + np.exp(self.intercept + self.slope * steps)


@worksheet_function("TAIL_FACTOR", in_time=("triangle",))
def tail_factor(
    triangle: Triangle, kind: TriangleKind | None = None, horizon: PositiveCount = _HORIZON, first: Count = 0
) -> TailFit:
    """The development still to come after the last lag, from an exponential decay of the factors.

    Fits ln(f - 1) = a + b j by least squares over the volume-weighted factors above 1, and multiplies the fitted
    factors of the next `horizon` lags.

    Args:
        horizon: Lags beyond the triangle over which development goes on.
        first: The first lag whose factor enters the fit, counted by position from 0.

    Example:
        =TAIL_FACTOR({100,140,168,184.8; 100,140,168,""; 100,140,"",""; 100,"","",""}, "cumulative", 2)
        1.07625
    """
    return _fit(Links.of(read_claims(triangle, kind)), horizon, first)


def tail_value(links: Links, tail: Tail) -> float:
    if tail != "fit":
        return tail
    fitted = _fit(links, _HORIZON, 0).value()
    note(f"tail fitted as {fitted:.6g}")
    return fitted


def _fit(links: Links, horizon: int, first: int) -> TailFit:
    factors = links.factors()
    steps = np.arange(len(factors))
    used = (factors > 1) & (steps >= first)
    if used.sum() < 2:
        raise InputError(f"triangle: fitting a tail needs two factors above 1 from lag {first} on; found {used.sum()}.")
    slope, intercept = np.polyfit(steps[used], np.log(factors[used] - 1), 1)
    if slope > -1e-12:
        raise InputError("triangle: the factors do not fall towards 1, so no tail can be fitted; give one as a number.")
    return TailFit(links.claims.lags, factors, used, intercept, slope, horizon)
