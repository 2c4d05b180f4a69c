"""Mack's standard errors of the chain ladder reserve."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import MomentCells, NonNegative, PositiveCount, Probability, Triangle
from quantsheet.functions.core.results import blank_where, ratio, table, with_row
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.mack_model import MackModel, TailStep
from quantsheet.functions.reserving.mack_tests import assumption_tests
from quantsheet.functions.reserving.risk_adjustment import lognormal_quantile
from quantsheet.functions.reserving.tail import Tail, log_linear, tail_value
from quantsheet.functions.reserving.triangles import Claims, TriangleKind, read_claims


@dataclass(frozen=True)
class Mack:
    model: MackModel
    level: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per origin: the reserve, its process, parameter and total standard error, their ratio and the quantile."""
        projection = self.model.projection
        reserve = np.append(projection.reserve, projection.reserve.sum())
        process, parameter = self.model.squared_errors()
        error = np.sqrt(process + parameter)
        columns = {
            "Reserve": reserve,
            "Process error": np.sqrt(process),
            "Parameter error": np.sqrt(parameter),
            "Standard error": error,
            **variation_and_quantile(reserve, error, self.level),
        }
        return table("Origin", [*projection.claims.origins, "Total"], columns)

    @view
    def sigmas(self) -> pd.DataFrame:
        """Per development step and tail: the factor, Mack's sigma, the rows used and the factor's standard error."""
        model, tail = self.model, self.model.tail
        columns = {
            "Factor": model.factors,
            "Sigma": np.sqrt(model.variances),
            "Rows used": model.rows_used,
            "Standard error": model.factor_errors,
        }
        steps = table("Lag", model.links.claims.lags[:-1], columns)
        last = {"Factor": tail.factor, "Sigma": tail.sigma, "Standard error": tail.error}
        return steps if tail == TailStep() else with_row(steps, "Tail", last)

    @view
    def residuals(self) -> pd.DataFrame:
        """Per link ratio: its origin, lag and calendar period, the fitted amount and the standardised residual."""
        model, claims = self.model, self.model.links.claims
        rows, steps = np.nonzero(~np.isnan(model.residuals))
        columns = {
            "Lag": claims.lags[steps],
            "Calendar period": _calendar_periods(claims)[rows, steps + 1],
            "Fitted": (model.links.before * model.factors)[rows, steps],
            "Residual": model.residuals[rows, steps],
            "Diagonal": claims.diagonals()[rows, steps + 1] + 1,
        }
        return table("Origin", claims.origins[rows], columns)

    @view
    def tests(self) -> pd.DataFrame:
        """Mack's tests for a calendar year effect (95% range) and for correlated neighbouring factors (50% range)."""
        return assumption_tests(self.model.links)


@worksheet_function("MACK_CHAINLADDER", in_time=("triangle",))
def mack_chain_ladder(
    triangle: Triangle,
    kind: TriangleKind | None = None,
    level: Probability = 0.995,
    *,
    tail: Tail = 1,
    tail_se: NonNegative | None = None,
    tail_sigma: NonNegative | None = None,
    diagonals: PositiveCount | None = None,
    exclude: MomentCells | None = None,
) -> Mack:
    """Mack's standard error of the chain ladder reserve, with a lognormal quantile, residuals and tests.

    The model is E C(i, j+1) = f(j) C(i, j) with variance sigma(j)² C(i, j). For a step with only one link ratio, sigma
    is extrapolated by Mack's rule: sigma(j)² = min(sigma(j-1)⁴ / sigma(j-2)², sigma(j-2)², sigma(j-1)²). A tail is one
    more step. Unless they are given, its standard error and sigma are read off log-linear fits to those of the steps,
    at the lag where the fit of ln(f - 1) reaches the tail. The coefficient of variation (CV) and the quantile are blank
    for a fully developed origin, and undefined for a reserve that is not positive. A link ratio's calendar period is
    the one in which it ends. The tests use the link ratios that enter the factors. The range for the correlation
    statistic T is Mack's 50% interval, so half of all triangles that meet the assumptions fall outside it.

    Source: Thomas Mack, "Distribution-free calculation of the standard error of chain ladder reserve estimates",
    "Measuring the variability of chain ladder reserve estimates" and "The standard error of chain ladder reserve
    estimates: recursive calculation and inclusion of a tail factor".

    Keywords: reserve risk, prediction error, MSEP, IBNR.

    Args:
        level: Level of the quantile of a lognormal with the reserve's mean and variance.
        tail_se: The standard error of the tail factor. Extrapolated if omitted.
        tail_sigma: Mack's sigma for the tail. Extrapolated if omitted.

    Example:
        =MACK_CHAINLADDER({100,210,300,330; 100,190,300,""; 100,200,"",""; 100,"","",""}, "cumulative", "show=sigmas")
        Lag | Factor | Sigma | Rows used | Standard error
        0 | 2 | 1 | 3 | 0.0577
        1 | 1.5 | 1.5019 | 2 | 0.0751
        2 | 1.1 | 1 | 1 | 0.0577
    """
    model = MackModel.of(Links.of(read_claims(triangle, kind), diagonals, exclude))
    return Mack(with_tail(model, tail_value(model.factors, tail), tail_se, tail_sigma), level)


def with_tail(model: MackModel, factor: float, error: float | None = None, sigma: float | None = None) -> MackModel:
    if factor == 1 and not error and not sigma:
        return model
    if error is None:
        error = _extrapolated(model.factor_errors, model.factors, factor, "tail_se")
    if sigma is None:
        sigma = _extrapolated(np.sqrt(model.variances), model.factors, factor, "tail_sigma")
    return replace(model, tail=TailStep(factor, error, sigma))


def variation_and_quantile(reserve: np.ndarray, error: np.ndarray, level: float) -> dict[str, np.ndarray]:
    variation = np.where(reserve > 0, ratio(error, reserve), np.nan)
    closed = (reserve == 0) & (error == 0)
    quantile = lognormal_quantile(reserve, variation, level)
    return {"CV": blank_where(closed, variation), "Quantile": blank_where(closed, quantile)}


def _calendar_periods(claims: Claims) -> np.ndarray:
    """Per cell; named as the origins are if lags are as long as they, else numbered from 1."""
    numbers, timeline = claims.diagonals(), Timeline.of(claims.origins)
    if timeline.calendar is None or (numbers[:, 0] != timeline.steps).any():
        return numbers + 1
    return np.array([timeline.label_at(number) for number in range(numbers.max() + 1)], dtype=object)[numbers]


def _extrapolated(values: np.ndarray, factors: np.ndarray, tail: float, name: str) -> float:
    if tail == 1:
        return 0.0
    decay, trend = log_linear(factors - 1), log_linear(values)
    if tail < 1 or decay is None or not decay.falls or trend is None:
        raise InputError(
            f"{name}: extrapolation needs a tail above 1 and factors that vary and fall towards 1; give it as a number."
        )
    value = float(trend.at((np.log(tail - 1) - decay.intercept) / decay.slope))
    note(f"omitted {name} extrapolated as {value:.4g}")
    return value
