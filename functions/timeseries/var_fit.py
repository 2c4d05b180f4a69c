"""A vector autoregression and its diagnostics."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Probability, SeriesTable
from quantsheet.functions.core.results import ratio, statistics, table
from quantsheet.functions.estimation.significance import chi_square_p, normal_critical, t_p
from quantsheet.functions.periods import corner_of, oldest_first, require_no_gap
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.systems import FREE_TERMS, Horizon, System, Trend, coming_periods, note_order


@dataclass(frozen=True)
class VarFit:
    model: Autoregression
    test_lags: int
    trend: str
    coming_exogenous: pd.DataFrame
    horizon: int
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per equation: centred R², the residuals' deviation and autocorrelation, and their correlations."""
        fit, names = self.model.equations, self.model.system.names
        squares = np.diag(fit.residual_products)
        correlations = np.atleast_2d(np.corrcoef(fit.residuals.T))
        columns = {
            "R²": 1 - ratio(squares, fit.rows * fit.outcomes.var(axis=0)),
            "Residual sd": np.sqrt(squares / fit.df),
            "Residual autocorrelation": np.sum(fit.residuals[1:] * fit.residuals[:-1], axis=0) / squares,
            **{f"Correlation with {name}": row for name, row in zip(names, correlations, strict=True)},
        }
        return table("Equation", names, columns)

    @view
    def coefficients(self) -> pd.DataFrame:
        """Every term of every equation, with its t test."""
        fit, names = self.model.equations, self.model.system.names
        estimates, errors = fit.coefficients.T.ravel(), fit.standard_errors(fit.df).T.ravel()
        columns = {
            "Term": fit.terms * len(names),
            "Estimate": estimates,
            "Standard error": errors,
            "t": estimates / errors,
            "p-value": t_p(estimates / errors, fit.df),
        }
        return table("Equation", [name for name in names for _ in fit.terms], columns)

    @view
    def diagnostics(self) -> pd.DataFrame:
        """The adjusted portmanteau test that the residuals are not autocorrelated up to test_lags."""
        fit, lags = self.model.equations, self.model.lags
        if not lags < self.test_lags < fit.rows:
            raise InputError(
                f"test_lags: found {self.test_lags}; a number above lags ({lags}) and below the usable rows "
                f"({fit.rows}) is needed."
            )
        whitened = np.linalg.qr(fit.residuals - fit.residuals.mean(axis=0))[0]
        steps = range(1, self.test_lags + 1)
        statistic = fit.rows**2 * sum(np.sum((whitened[j:].T @ whitened[:-j]) ** 2) / (fit.rows - j) for j in steps)
        df = self.model.system.size**2 * (self.test_lags - lags)
        return statistics({"Portmanteau Q": statistic, "df": df, "p-value": chi_square_p(statistic, df), "n": fit.rows})

    @view
    def roots(self) -> pd.DataFrame:
        """The eigenvalues of the companion matrix, largest first. The VAR is stable if every modulus is below 1."""
        roots = self.model.dynamics.roots()
        columns = {"Modulus": np.abs(roots), "Real part": roots.real, "Imaginary part": roots.imag}
        return table("Root", np.arange(1, len(roots) + 1), columns)

    @view
    def residuals(self) -> pd.DataFrame:
        """The residuals of each equation."""
        return self.model.system.by_period(self.model.equations.residuals, self.model.system.names)

    @view
    def forecast(self) -> pd.DataFrame:
        """Per series and future period: the forecast, its limits and its standard error."""
        system = self.model.system
        expected, errors = (each.T.ravel() for each in self.model.forecast(self._coming_terms()))
        margin = normal_critical(1 - self.confidence) * errors
        columns = {
            corner_of(system.periods): list(coming_periods(system.periods, self.horizon)) * system.size,
            "Forecast": expected,
            "Lower": expected - margin,
            "Upper": expected + margin,
            "Standard error": errors,
        }
        return table("Series", [name for name in system.names for _ in range(self.horizon)], columns)

    def _coming_terms(self) -> np.ndarray:
        system, known = self.model.system, self.coming_exogenous.iloc[: self.horizon]
        time = system.length + np.arange(1.0, self.horizon + 1)
        deterministic = time[:, None] ** np.arange(len(FREE_TERMS[self.trend]))
        if not known.shape[1]:
            return deterministic
        if (filled := len(known.dropna())) < self.horizon:
            raise InputError(
                f"exogenous: found {counted(filled, 'row')} after the data; a forecast needs one for each of the "
                f"{self.horizon:,} steps of horizon, beside blank rows of data."
            )
        require_no_gap(system.periods.append(known.index), "exogenous")
        return np.hstack([deterministic, known.to_numpy()])


@worksheet_function("VAR_FIT", paired=("data", "exogenous"), in_time=("data",), costly=True)
def var_fit(
    data: SeriesTable,
    lags: PositiveCount,
    trend: Trend = "constant",
    exogenous: SeriesTable | None = None,
    test_lags: PositiveCount = 12,
    *,
    horizon: Horizon = 12,
    confidence: Probability = 0.95,
) -> VarFit:
    """Vector autoregression: each series regressed on the lags of all of them, by least squares.

    The trend counts the rows of the data from 1. Residual variances and t tests have the usable rows minus the
    regressors of one equation as their degrees of freedom. The prediction intervals ignore parameter uncertainty, as
    those of R's vars do.

    Source: Helmut Lütkepohl, "New Introduction to Multiple Time Series Analysis".

    Keywords: VAR, vector autoregression.

    Args:
        exogenous: Further regressors, a row for each row of data; they enter without a lag. A forecast needs their
            future values, beside blank rows of data.
        test_lags: The autocorrelations that the portmanteau test covers; more than lags.

    Example:
        =VAR_FIT({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 1)
        Equation (VAR with 1 lag) | R² | Residual sd | Residual autocorrelation | Correlation with Oil | ...
        Oil | 0.8083 | 1.8677 | -0.1677 | 1 | ...
        CPI | 0.9882 | 0.4922 | -0.2018 | -0.1690 | ...
    """
    size = data.shape[1]
    rows = oldest_first(data if exogenous is None else pd.concat([data, exogenous], axis="columns"))
    joined = System.read(rows)
    system = replace(joined, values=joined.values[:, :size], names=joined.names[:size])
    model = Autoregression.fit(system, lags, trend, joined.levels[size:])
    note_order(lags)
    model.dynamics.warn_if_explosive()
    end = np.flatnonzero(rows.notna().all(axis=1))[-1] + 1
    return VarFit(model, test_lags, trend, rows.iloc[end:, size:], horizon, confidence)
