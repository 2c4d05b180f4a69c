"""A vector autoregression and its diagnostics."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, SeriesTable
from quantsheet.functions.core.results import ratio, statistics, table
from quantsheet.functions.estimation.significance import chi_square_p, t_p
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.systems import System, Trend, note_order


@dataclass(frozen=True)
class VarFit:
    model: Autoregression
    test_lags: int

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


@worksheet_function("VAR_FIT", paired=("data", "exogenous"), in_time=("data",))
def var_fit(
    data: SeriesTable,
    lags: PositiveCount,
    trend: Trend = "constant",
    exogenous: SeriesTable | None = None,
    test_lags: PositiveCount = 12,
) -> VarFit:
    """Vector autoregression: each series on the past of them all, by least squares.

    The trend counts the rows of the data from 1. Residual variances and t tests have the usable rows less the
    regressors of one equation as their degrees of freedom.

    Args:
        exogenous: Further regressors, a row for each row of data; they enter without a lag.
        test_lags: The autocorrelations that the portmanteau test covers; more than lags.

    Example:
        =VAR_FIT({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 1)
        Equation (VAR with 1 lag) | R² | Residual sd | Residual autocorrelation | Correlation with Oil | ...
        Oil | 0.8083 | 1.8677 | -0.1677 | 1 | ...
        CPI | 0.9882 | 0.4922 | -0.2018 | -0.1690 | ...
    """
    size = data.shape[1]
    joined = System.read(data if exogenous is None else pd.concat([data, exogenous], axis="columns"))
    system = replace(joined, values=joined.values[:, :size], names=joined.names[:size])
    model = Autoregression.fit(system, lags, trend, joined.levels[size:])
    note_order(lags)
    model.dynamics.note_if_explosive()
    return VarFit(model, test_lags)
