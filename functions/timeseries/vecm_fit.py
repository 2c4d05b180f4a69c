"""The vector error-correction model."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, PositiveCount, SeriesTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import blank_where, table, verdict
from quantsheet.functions.estimation.significance import chi_square_p, normal_p
from quantsheet.functions.timeseries.equations import block_wald
from quantsheet.functions.timeseries.marks import stars
from quantsheet.functions.timeseries.reduced_rank import CASES, ErrorCorrection, note_differences
from quantsheet.functions.timeseries.systems import System, VecmTrend, stacked

_LJUNG_BOX_LAGS = 12


@dataclass(frozen=True)
class VecmFit:
    model: ErrorCorrection
    trend: str

    @view
    def summary(self) -> pd.DataFrame:
        """The coefficients of each long-run relation, then its loading (adjustment coefficient) in each equation."""
        model, fit = self.model, self.model.equations
        errors = np.sqrt(np.outer(*map(np.diag, self._relation_covariances())))
        parts = {
            "Relation": (
                [term.name for term in model.regression.long_run],
                model.relations,
                np.vstack([np.full((model.rank, model.rank), np.nan), errors]),
            ),
            "Loading": (model.system.names, model.loadings, fit.standard_errors(fit.rows)[-model.rank :].T),
        }
        numbers = np.arange(1, model.rank + 1)
        return pd.concat(
            table(
                "Part",
                [part] * estimates.size,
                {"Relation": numbers.repeat(len(terms)), "Term": terms * model.rank, **_tests(estimates, errors)},
            )
            for part, (terms, estimates, errors) in parts.items()
        )

    @view
    def short_run(self) -> pd.DataFrame:
        """The lagged changes and the free deterministic terms of each equation."""
        fit, names, rank = self.model.equations, self.model.system.names, self.model.rank
        terms = fit.terms[:-rank]
        if not terms:
            raise InputError("lags: with 1 lag and no free deterministic term, the model has no short-run part.")
        tests = _tests(fit.coefficients[:-rank], fit.standard_errors(fit.rows)[:-rank])
        return table("Equation", [name for name in names for _ in terms], {"Term": terms * len(names), **tests})

    @view
    def break_tests(self) -> pd.DataFrame:
        """Wald tests that the relations do not shift at the break."""
        model = self.model
        if model.system.break_row is None:
            raise InputError("break_at is missing; the view break_tests needs the first row of the new regime.")
        hypotheses = {"No level shift": [-1]}
        if self.trend in ("restricted_trend", "restricted_both"):
            hypotheses = {"No level shift": [-2], "No trend shift": [-1], "Neither": [-2, -1]}
        by_term, by_relation = self._relation_covariances()
        walds = [
            block_wald(model.relations[rows], by_term[np.ix_(rows, rows)], by_relation) for rows in hypotheses.values()
        ]
        df = [model.rank * len(rows) for rows in hypotheses.values()]
        p = chi_square_p(walds, df)
        return table("Hypothesis", list(hypotheses), {"Wald": walds, "df": df, "p-value": p, "Stars": stars(p)})

    @view
    def diagnostics(self) -> pd.DataFrame:
        """Per equation, the Ljung-Box test on 12 lags, with no df taken off for the fitted ones."""
        fit = self.model.equations
        require_size(fit.rows, _LJUNG_BOX_LAGS + 1, "data", "usable row")
        centred = fit.residuals - fit.residuals.mean(axis=0)
        scaled = centred / np.linalg.norm(centred, axis=0)
        steps = range(1, _LJUNG_BOX_LAGS + 1)
        squares = sum(np.sum(scaled[j:] * scaled[:-j], axis=0) ** 2 / (fit.rows - j) for j in steps)
        statistic = fit.rows * (fit.rows + 2) * squares
        p = chi_square_p(statistic, _LJUNG_BOX_LAGS)
        flags = [verdict(each, 0.05, "yes", "no") for each in p]
        columns = {"Ljung-Box": statistic, "df": _LJUNG_BOX_LAGS, "p-value": p, "Autocorrelated at 5%": flags}
        return table("Equation", self.model.system.names, columns)

    @view
    def error_correction(self) -> pd.DataFrame:
        """Each period's deviation from each long-run relation."""
        system = self.model.system
        terms = system.levels + system.deterministic(CASES[self.trend][1], shifts=True)
        return system.by_period(stacked(terms) @ self.model.relations, self.model.equations.terms[-self.model.rank :])

    @view
    def residuals(self) -> pd.DataFrame:
        """The residuals of each equation."""
        return self.model.system.by_period(self.model.equations.residuals, self.model.system.names)

    def _relation_covariances(self) -> tuple[np.ndarray, np.ndarray]:
        """The Kronecker factors, by term and by relation, of the covariance of the rows below the identity.

        statsmodels 0.15 puts these standard errors in the wrong cells when the rank is above 1.
        """
        model = self.model
        inverse = np.linalg.inv(np.linalg.qr(model.regression.r_factor[:, model.rank :], mode="r"))
        information = model.loadings.T @ np.linalg.solve(model.dynamics.covariance, model.loadings)
        return inverse @ inverse.T, np.linalg.inv(information)


@worksheet_function("VECM_FIT", in_time=("data",), costly=True)
def vecm_fit(
    data: SeriesTable, lags: PositiveCount, rank: int, trend: VecmTrend = "constant", break_at: Moment | None = None
) -> VecmFit:
    """Vector error-correction model: the long-run relations between series, and how fast each returns to them.

    The estimates are Johansen's maximum likelihood. Relation i has the coefficient 1 on column i and 0 on the other
    first columns, and all its terms stand on one side: y - 0.5x means that y = 0.5x in equilibrium. The t ratios are
    tested against the normal distribution. A break shifts the level of the relations, and their trend if they have one,
    counted from 1 in the first row of the new regime.

    The residual covariance has the divisor n, as in statsmodels. R's cajorls divides by the degrees of freedom, so its
    standard errors of loadings and short-run terms are larger by √(n/df).

    Source: Helmut Lütkepohl, "New Introduction to Multiple Time Series Analysis".

    Keywords: VECM, error correction, cointegration.

    Args:
        rank: The number of relations, as JOHANSEN_TEST suggests: at least 1, and fewer than the series.
        trend: none (n); constant (c) or trend (ct), outside the relations; restricted_constant (rc) or restricted_both
            (rct), inside them; restricted_trend (rt), inside them with a constant outside.

    Example:
        =VECM_FIT({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 2, 1)
        Part (2 lags in levels, 1 in differences) | Relation | Term | Estimate | Standard error | t | p-value | ...
        Relation | 1 | Oil | 1 |  |  |  | ...
        Relation | 1 | CPI | -0.9546 | 0.0289 | -33.0431 | 0.0000 | ...
        Loading | 1 | Oil | -1.9288 | 0.8931 | -2.1595 | 0.0308 | ...
        Loading | 1 | CPI | 1.1582 | 0.2757 | 4.2012 | 0.0000 | ...
    """
    model = ErrorCorrection.fit(System.read(data, break_at, least_series=2), lags, rank, trend, normalised=True)
    note_differences(lags)
    model.dynamics.warn_if_explosive()
    return VecmFit(model, trend)


def _tests(estimates: np.ndarray, errors: np.ndarray) -> dict[str, Any]:
    """The matrices column by column. A coefficient with no standard error is fixed, and has no test."""
    estimates, errors = estimates.T.ravel(), errors.T.ravel()
    p = normal_p(estimates / errors)
    tests = {"Standard error": errors, "t": estimates / errors, "p-value": p}
    blanked = {heading: blank_where(np.isnan(errors), values) for heading, values in tests.items()}
    return {"Estimate": estimates, **blanked, "Stars": stars(p)}
