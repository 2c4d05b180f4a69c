"""Development beyond the triangle's last lag, by an exponential fit to the factors."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, Count, Positive, PositiveCount, Triangle
from quantsheet.functions.core.results import table
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.triangles import TriangleKind, read_claims

Tail = Positive | Literal["fit"]

_HORIZON = 100
_LARGEST_FITTED = 2  # beyond this, most of the ultimate would rest on the extrapolation


class LogLine(NamedTuple):
    """exp(intercept + slope x step)."""

    slope: float
    intercept: float

    @property
    def falls(self) -> bool:
        return self.slope < -1e-12

    def at(self, steps: Any) -> Any:
        return np.exp(self.intercept + self.slope * steps)


@dataclass(frozen=True)
class TailFit:
    lags: pd.Index
    factors: np.ndarray
    used: np.ndarray
    decay: LogLine
    horizon: int

    @view
    def value(self) -> float:
        """The tail factor."""
        return _tail(self.decay, len(self.factors), self.horizon)

    @view
    def fit(self) -> pd.DataFrame:
        """Per step, the observed and the fitted factor, and whether it entered the fit."""
        fitted = 1 + self.decay.at(np.arange(len(self.factors)))
        return table("Lag", self.lags[:-1], {"Factor": self.factors, "Fitted factor": fitted, "Used": self.used})


@worksheet_function("TAIL_FACTOR", in_time=("triangle",))
def tail_factor(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    horizon: PositiveCount = _HORIZON,
    first: Count = 0,
    *,
    factors: Cells | None = None,
) -> TailFit:
    """The development still to come after the last lag, from an exponential decay of the factors.

    Fits ln(f - 1) = a + b j by least squares over the age-to-age factors above 1, and multiplies the fitted
    factors of the next `horizon` lags. A fitted tail above 2 is an error: such a tail must be chosen, not fitted.

    Source: CAS Tail Factor Working Party, "The estimation of loss development tail factors: a summary report".

    Keywords: tail development, extrapolation.

    Args:
        horizon: Lags beyond the triangle over which development goes on.
        first: The first lag whose factor enters the fit, counted by position from 0.

    Example:
        =TAIL_FACTOR({100,140,168,184.8; 100,140,168,""; 100,140,"",""; 100,"","",""}, "cumulative", 2)
        1.07625
    """
    links = Links.of(read_claims(triangle, kind))
    chosen = links.factors(given=factors)
    return TailFit(links.claims.lags, chosen, *_fit(chosen, first), horizon)


def tail_value(factors: np.ndarray, tail: Tail) -> float:
    if tail != "fit":
        return tail
    fitted = _tail(_fit(factors, 0)[1], len(factors), _HORIZON)
    note(f"tail fitted as {fitted:.6g}")
    return fitted


def log_linear(values: np.ndarray) -> LogLine | None:
    """The least squares line through the logarithms of the positive values, by position; None without two."""
    steps = np.flatnonzero(values > 0)
    return LogLine(*np.polyfit(steps, np.log(values[steps]), 1)) if len(steps) > 1 else None


def _fit(factors: np.ndarray, first: int) -> tuple[np.ndarray, LogLine]:
    used = (factors > 1) & np.isfinite(factors) & (np.arange(len(factors)) >= first)
    decay = log_linear(np.where(used, factors - 1, 0.0))
    if decay is None:
        raise InputError(f"triangle: fitting a tail needs two factors above 1 from lag {first} on; found {used.sum()}.")
    if not decay.falls:
        raise InputError("triangle: the factors do not fall towards 1, so no tail can be fitted; give one as a number.")
    return used, decay


def _tail(decay: LogLine, steps: int, horizon: int) -> float:
    tail = float(np.prod(1 + decay.at(steps + np.arange(horizon))))
    if tail > _LARGEST_FITTED:
        raise InputError(
            f"triangle: the fitted tail is {tail:.4g}, and one above {_LARGEST_FITTED} cannot be trusted; "
            "choose a tail and give it as a number."
        )
    return tail
