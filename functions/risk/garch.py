"""Volatility that comes in clusters: its fit, its forecast and the value at risk that follows."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Probability, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.significance import normal_critical, t_critical
from quantsheet.functions.periods import Timeline, consecutive, time_heading
from quantsheet.functions.risk.garch_likelihood import (
    BETA,
    DF,
    FALL,
    LOWER,
    MEAN,
    NO_PEAK,
    OMEGA,
    PERSISTENCE,
    RISE,
    UPPER,
    Likelihood,
)
from quantsheet.functions.risk.value_at_risk import require_tail_level
from quantsheet.functions.statistics.moments import is_steady

_TERMS = ("Mean", "Omega", "Alpha", "Gamma", "Beta", "Degrees of freedom")
_LEAST_RETURNS, _ENOUGH_RETURNS = 20, 250
_NEAR = 1e-6  # to a bound
_COLLAPSED = 1e-7  # of the returns' variance


@dataclass(frozen=True)
class Garch:
    """The `parameters` are those of the standardised returns."""

    returns: pd.Series
    likelihood: Likelihood
    parameters: np.ndarray
    horizon: int
    level: float

    @view
    def summary(self) -> pd.DataFrame:
        """The estimates with robust standard errors, then persistence, long-run volatility and measures of fit."""
        free, n = self.likelihood.free, len(self.returns)
        to_terms = np.diag([self._scale, self._scale**2, 1, 1, 1, 1])
        to_terms[FALL, RISE] = -1
        values = to_terms @ self.parameters
        values[MEAN] = self._mean
        covariance = to_terms @ self.likelihood.covariance(self.parameters, self._directions) @ to_terms.T
        terms = Estimates([_TERMS[each] for each in free], values[free], covariance[np.ix_(free, free)]).table()
        cells = terms.to_numpy().astype(object)
        cells[cells[:, 1] == 0, 1:] = None
        cells[np.equal(free, DF), 2:] = None  # nobody asks whether they are 0
        log_likelihood = self.likelihood.at(self.parameters).value - n * np.log(self._scale)
        figures = {
            "Persistence": self._persistence,
            "Long-run volatility": None if self.is_integrated else np.sqrt(values[OMEGA] / (1 - self._persistence)),
            "Log-likelihood": log_likelihood,
            "AIC": 2 * len(free) - 2 * log_likelihood,
            "BIC": np.log(n) * len(free) - 2 * log_likelihood,
            "n": n,
        }
        below = np.array([[figure, None, None, None] for figure in figures.values()], dtype=object)
        return grid("Term", [*terms.index, *figures], terms.columns, np.vstack([cells, below]))

    @view
    def volatility(self) -> pd.DataFrame:
        """Per period: the return, its conditional standard deviation, and the standardised residual."""
        deviations = self._deviations[:-1]
        residuals = (self.returns - self._mean) / deviations
        return self._by_period(
            self.returns.index, {"Return": self.returns, "Volatility": deviations, "Standardised residual": residuals}
        )

    @view
    def forecast(self) -> pd.DataFrame:
        """Per future period: its volatility, that of the sum of the returns up to it, and the VaR at its volatility."""
        decay = self._persistence ** np.arange(self.horizon)
        omega = self.parameters[OMEGA] * self._scale**2
        variances = decay * self._deviations[-1] ** 2 + omega * (np.cumsum(decay) - decay)
        columns = {
            "Volatility": np.sqrt(variances),
            "Cumulative volatility": np.sqrt(np.cumsum(variances)),
            "VaR": self._value_at_risk(np.sqrt(variances)),
        }
        return self._by_period(Timeline.of(self.returns.index).following(self.horizon), columns)

    @view
    def var(self) -> pd.DataFrame:
        """Each period's one-step-ahead value at risk, for RISK_BACKTEST at the same level."""
        return self._by_period(self.returns.index, {"VaR": self._value_at_risk(self._deviations[:-1])})

    @property
    def is_integrated(self) -> bool:
        return self._persistence > 1 - _NEAR

    @property
    def at_bound(self) -> np.ndarray:
        tolerance = np.where(np.arange(6) == OMEGA, LOWER[OMEGA], _NEAR)
        return (self.parameters < LOWER + tolerance) | (self.parameters > UPPER * (1 - _NEAR))

    @property
    def is_at_peak(self) -> bool:
        """Whether a further step would move the estimates by less than a tenth of a standard error."""
        scores = self.likelihood.at(self.parameters).scores @ self.likelihood.spread @ self._directions
        return bool(scores.sum(axis=0) @ np.linalg.lstsq(scores, np.ones(len(scores)))[0] < 0.1**2)

    @property
    def _directions(self) -> np.ndarray:
        """In which the free parameters can move without leaving the bounds that they are on."""
        from scipy.linalg import null_space

        free = self.likelihood.free
        directions = np.eye(len(free))[:, ~self.at_bound[free]]
        if self.is_integrated:
            return directions @ null_space((PERSISTENCE @ self.likelihood.spread @ directions)[None])
        return directions

    @property
    def _scale(self) -> float:
        return float(self.returns.std(ddof=0))

    @property
    def _mean(self) -> float:
        return float(self.returns.mean() + self._scale * self.parameters[MEAN])

    @property
    def _persistence(self) -> float:
        return float(PERSISTENCE @ self.parameters)

    @property
    def _deviations(self) -> np.ndarray:
        return self._scale * np.sqrt(self.likelihood.variances(self.parameters))

    def _value_at_risk(self, deviations: np.ndarray) -> np.ndarray:
        if not self.likelihood.heavy_tailed:
            return normal_critical(1 - self.level, tails=1) * deviations - self._mean
        df = self.parameters[DF]
        return t_critical(1 - self.level, df, tails=1) * np.sqrt(1 - 2 / df) * deviations - self._mean

    def _by_period(self, periods: pd.Index, columns: dict[str, np.ndarray]) -> pd.DataFrame:
        return table(time_heading(periods), periods, columns)


@worksheet_function("GARCH_FIT", in_time=("returns",), costly=True)
def garch_fit(
    returns: Values,
    model: Literal["garch", "gjr"] = "garch",
    family: Literal["normal", "t"] = "normal",
    horizon: PositiveCount = 10,
    level: Probability = 0.99,
) -> Garch:
    """A GARCH(1,1) model of changing volatility, by maximum likelihood, with its forecast and value at risk.

    With e the return minus a constant mean, the variance is h(t) = omega + alpha e(t-1)² + beta h(t-1), and gjr adds
    gamma e(t-1)² after a fall. Before the first period, h and e² are the mean squared residual. The persistence, alpha
    + gamma / 2 + beta, is at most 1. Standard errors are robust (Bollerslev-Wooldridge), and blank for a parameter at a
    bound. Per cent and fractions give the same alpha and beta, and results are in the returns' unit. The parameters
    come from all the periods, so a backtest of the var view is in sample.

    Source: Tim Bollerslev, "Generalized autoregressive conditional heteroskedasticity"; Lawrence Glosten, Ravi
    Jagannathan and David Runkle, "On the relation between the expected value and the volatility of the nominal excess
    return on stocks".

    Keywords: ARCH, conditional heteroskedasticity, volatility clustering, GJR.

    Args:
        returns: Returns per period, without gaps; some hundreds are needed for a useful fit.
        model: garch, or gjr, in which a fall may raise the variance more than a rise.
        family: The distribution of the standardised residuals: normal, or Student's t.
        horizon: Periods to forecast.
        level: Confidence level of the value at risk; 0.99 means the worst 1% of periods.

    Example:
        =GARCH_FIT({-0.8; 0.6; 0.3; -0.7; 0; 0.2; -0.2; 0.1; 0; -0.4; 0.3; -0.3; 0; -0.2; -0.1; -0.1; -0.6; 0.4; -0.5;
            -0.6; 0.2; 1.3; -0.9; 0.6})
        Term (warning: 24 returns are too few for a reliable fit) | Estimate | ...
        Mean | -0.086 | ...
        Omega | 0.039 | ...
        Alpha | 0.498 | ...
        Beta | 0.468 | ...
        ...
    """
    require_tail_level(level)
    returns = consecutive(returns, "returns")
    require_size(len(returns), _LEAST_RETURNS, "returns", "return")
    values = returns.to_numpy()
    if is_steady(values):
        raise InputError("returns: they are constant, so there is no volatility to model.")
    likelihood = Likelihood((values - values.mean()) / values.std(), model == "gjr", family == "t")
    fit = Garch(returns, likelihood, likelihood.maximum(), horizon, level)
    _judge(fit)
    return fit


def _judge(fit: Garch) -> None:
    """Refuse a likelihood that has no peak, and say which limits the fit has reached."""
    parameters, at_bound, heavy_tailed = fit.parameters, fit.at_bound, fit.likelihood.heavy_tailed
    if fit.likelihood.variances(parameters).min() < _COLLAPSED:
        raise ConvergenceError("returns: the fitted variance falls to 0, as it does over a run of equal returns.")
    if heavy_tailed and parameters[DF] < LOWER[DF] + _NEAR:
        raise ConvergenceError(
            "returns: the degrees of freedom fall to 2, where the t distribution has no variance; "
            "look for outliers or zeros."
        )
    if not fit.is_at_peak:
        raise ConvergenceError(NO_PEAK)
    if len(fit.returns) < _ENOUGH_RETURNS:
        warn(f"{len(fit.returns)} returns are too few for a reliable fit")
    if at_bound[RISE] and at_bound[FALL]:
        warn("alpha is at its bound of 0: volatility does not cluster, and beta is not identified", "at_bound")
    elif fit.is_integrated:
        warn("persistence is at its bound of 1, so there is no long-run volatility", "at_bound")
    for place, name in ((OMEGA, "omega"), (RISE, "alpha"), (FALL, "alpha + gamma"), (BETA, "beta")):
        if parameters[place] < _NEAR and at_bound[place] and not at_bound[[RISE, FALL]].all():
            note(f"{name} is at its bound of 0", "at_bound")
    if heavy_tailed and at_bound[DF]:
        note("the degrees of freedom are at their bound, so the normal distribution is adequate", "at_bound")
