"""Fisher and Pry's logistic curve of a share: its values, its fit, and a succession of several."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, UndefinedError, warn, worksheet_function
from quantsheet.functions.core.arguments import Values
from quantsheet.functions.core.checks import is_constant
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, ratio, table
from quantsheet.functions.estimation.least_squares import least_squares, with_constant

Ceiling = Annotated[float, Number(above=0, most=1)]

_LOG_ODDS_SPAN = math.log(81)  # from a share of 10% to one of 90%


@dataclass(frozen=True)
class Curve:
    midpoint: float
    duration: float
    ceiling: float = 1.0

    def at(self, times: np.ndarray) -> np.ndarray:
        return self.ceiling * _logistic(_LOG_ODDS_SPAN * (times - self.midpoint) / self.duration)


@dataclass(frozen=True)
class CurveFit:
    """The residuals and R² are on the scale that was fitted."""

    curve: Curve
    midpoint_error: float
    duration_error: float
    residuals: np.ndarray
    r_squared: float

    @classmethod
    def of(cls, times: np.ndarray, shares: np.ndarray, ceiling: float, on_shares: bool, name: str) -> "CurveFit":
        centre, spread = times.mean(), times.std()
        design = with_constant((times - centre) / spread)
        fitted_to = _logit(shares / ceiling)
        line = least_squares(fitted_to, design)
        if is_constant(shares) or abs(line.coefficients[1]) < 1e-13:
            raise UndefinedError(f"data: the share of {name} has no trend, so no curve passes through it.")
        (level, slope), residuals, jacobian = line.coefficients, line.residuals, design
        if on_shares:
            (level, slope), residuals, jacobian = _refined(line.coefficients, design, shares, ceiling, name)
            fitted_to = shares
        covariance = residuals @ residuals / (len(times) - 2) * np.linalg.inv(jacobian.T @ jacobian)
        curve = Curve(centre - spread * level / slope, spread * _LOG_ODDS_SPAN / slope, ceiling)
        gradients = spread / slope * np.array([[-1, level / slope], [0, -_LOG_ODDS_SPAN / slope]])
        errors = np.sqrt(np.diagonal(gradients @ covariance @ gradients.T))
        return cls(curve, errors[0], errors[1], residuals, 1 - np.mean(residuals**2) / fitted_to.var())

    @property
    def durbin_watson(self) -> float:
        return float(ratio((np.diff(self.residuals) ** 2).sum(), self.residuals @ self.residuals))

    def mirrored(self) -> "CurveFit":
        """The same fit as the loser sees it."""
        return replace(self, curve=replace(self.curve, duration=-self.curve.duration))


def succession(curves: list[Curve], times: np.ndarray, step: float) -> np.ndarray:
    """Marchetti and Nakicenovic's shares of three or more competitors, oldest first, at ascending times.

    One competitor at a time, at first the second, takes what the others' curves leave. When the bend of its falling
    log-odds is least against their slope, it follows their tangent, and the next takes its place.
    """
    steps = math.ceil((times[-1] - times[0]) / step)
    check_result_size(steps, len(curves), "Walking through the periods")
    curves, shares = list(curves), np.empty((len(times), len(curves)))
    since, walk = times[0], times[0] + step * np.arange(steps + 1)
    for saturating in range(1, len(curves)):
        later = times >= since
        shares[later] = np.column_stack([curve.at(times[later]) for curve in curves])
        others = curves[:saturating] + curves[saturating + 1 :]
        shares[later, saturating] = _remainder(others, times[later])
        ending = _end_of_saturation(others, walk, step) if saturating < len(curves) - 1 else None
        if ending is None:
            break
        since, curves[saturating] = ending
        walk = walk[walk > since]
    if (shares < -1e-12).any():
        warn("the curves overlap, so some fitted shares were scaled to sum to 1")
    shares = np.maximum(shares, 0)
    return shares / shares.sum(axis=1, keepdims=True)


@worksheet_function("SUBSTITUTION_CURVE")
def substitution_curve(at: Values, midpoint: float, duration: float, ceiling: Ceiling = 1) -> pd.DataFrame:
    """The share on a logistic substitution curve: ceiling / (1 + exp(-ln 81 (t - midpoint) / duration)).

    Source: J. C. Fisher and R. H. Pry, "A simple substitution model of technological change".

    Args:
        at: The times, in the units of the midpoint.
        midpoint: The time at which the share is half the ceiling.
        duration: The time from 10% to 90% of the ceiling; negative for a falling share.
        ceiling: The share that the curve approaches.

    Example:
        =SUBSTITUTION_CURVE({25; 50; 75}, 50, 50)
        Time | Share
        25 | 0.1
        50 | 0.5
        75 | 0.9
    """
    if not duration:
        raise InputError("duration: found 0; a positive time, or a negative one for a falling share, is needed.")
    return blank_gaps(table("Time", at.to_numpy(), {"Share": Curve(midpoint, duration, ceiling).at(at.to_numpy())}))


def _logistic(log_odds: np.ndarray) -> np.ndarray:
    return np.exp(-np.logaddexp(0, -log_odds))


def _logit(shares: np.ndarray) -> np.ndarray:
    inside = np.where((shares > 0) & (shares < 1), shares, np.nan)
    return np.log(inside / (1 - inside))


def _refined(
    start: np.ndarray, design: np.ndarray, shares: np.ndarray, ceiling: float, name: str
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The line whose curve has the least squared errors in the shares, with those errors and the Jacobian."""
    from scipy import optimize

    def jacobian(line: np.ndarray) -> np.ndarray:
        return (ceiling * _logistic(design @ line) * _logistic(-design @ line))[:, None] * design

    def misses(line: np.ndarray) -> np.ndarray:
        return ceiling * _logistic(design @ line) - shares

    solution = optimize.least_squares(misses, start, jacobian, method="lm", xtol=1e-12, ftol=1e-15, gtol=1e-15)
    if not solution.success or not np.linalg.cond(jacobian(solution.x)) < 1e7:
        raise ConvergenceError(f'data: the curve of {name} did not converge; try the method "logit" or another window.')
    is_exact = np.linalg.norm(solution.fun) <= 1e-13 * np.linalg.norm(shares)
    return solution.x, np.zeros(len(shares)) if is_exact else -solution.fun, jacobian(solution.x)


def _remainder(curves: list[Curve], times: np.ndarray) -> np.ndarray:
    return 1 - np.sum([curve.at(times) for curve in curves], axis=0)


def _end_of_saturation(others: list[Curve], walk: np.ndarray, step: float) -> tuple[float, Curve] | None:
    """The first time of the walk at which saturation ends, and the curve that is followed from then on."""
    before, now, after, beyond = (_logit(_remainder(others, walk + shift * step)) for shift in (-1, 0, 1, 2))
    slope, bend = (after - before) / 2, after - 2 * now + before
    next_ratio = ratio(beyond - 2 * after + now, (beyond - now) / 2)
    ends = np.flatnonzero((slope < 0) & (bend < 0) & ~(ratio(bend, slope) > next_ratio))
    if not len(ends):
        return None
    time, rate = walk[ends[0]], slope[ends[0]] / step
    return time, Curve(time - now[ends[0]] / rate, _LOG_ODDS_SPAN / rate)
