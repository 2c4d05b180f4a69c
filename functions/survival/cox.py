"""Cox's proportional hazards regression."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values, Variables
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_where, statistics, table, with_row
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.new_cases import NewCases, predict_cases
from quantsheet.functions.estimation.significance import chi_square_p, normal_critical
from quantsheet.functions.survival.cox_diagnostics import concordance, proportionality_tests, scaled_schoenfeld
from quantsheet.functions.survival.partial_likelihood import Estimate, maximise
from quantsheet.functions.survival.risk_sets import LateRiskSets, RiskSets, Ties
from quantsheet.functions.survival.spells import Spells, coded, read_spells, require_events


def covariates(x: pd.DataFrame, spells: Spells) -> tuple[np.ndarray, list[str]]:
    """The matrix and the names of the terms. The baseline hazard takes the place of a constant."""
    design, matrix = coded_covariates(x, spells)
    return matrix, design.terms[1:]


def coded_covariates(x: pd.DataFrame, spells: Spells) -> tuple[Design, np.ndarray]:
    """The design, which has a constant so that text has a base level, and the matrix without that constant."""
    rows = x if spells.used.all() else x[spells.used]
    design = Design.of(rows)
    if bases := [f"{label_text(heading)}: {label_text(levels[0])}" for heading, levels in design.levels.items()]:
        note(f"hazard ratios are against {listed(bases, 4)}")
    return design, design.matrix(rows)[:, 1:]


def hazard_ratios(estimate: Estimate, confidence: float) -> dict[str, np.ndarray]:
    coefficients, errors = estimate.coefficients, estimate.errors
    wald, margin = (coefficients / errors) ** 2, normal_critical(1 - confidence) * errors
    return {
        "Estimate": coefficients,
        "Standard error": errors,
        "Wald": wald,
        "p-value": chi_square_p(wald, 1),
        "Hazard ratio": np.exp(coefficients),
        "Lower": np.exp(coefficients - margin),
        "Upper": np.exp(coefficients + margin),
    }


def goodness_of_fit(estimates: Sequence[Estimate], spells: Spells) -> pd.DataFrame:
    """The fit of a model whose likelihood is the product of those of the estimates."""
    null, full = sum(each.null_likelihood for each in estimates), sum(each.likelihood for each in estimates)
    df, chi_square = sum(len(each.coefficients) for each in estimates), max(2 * (full - null), 0.0)
    return statistics(
        {
            "n": spells.counts.sum(),
            "Events": spells.counts[spells.outcomes > 0].sum(),
            "Null log-likelihood": null,
            "Log-likelihood": full,
            "Chi-square": chi_square,
            "df": df,
            "p-value": chi_square_p(chi_square, df),
            "AIC": 2 * (df - full),
        }
    )


@dataclass(frozen=True)
class CoxFit:
    spells: Spells
    design: Design
    strata: list[Any]
    estimate: Estimate
    confidence: float
    new_cases: pd.DataFrame | None = None

    @property
    def terms(self) -> list[str]:
        return self.design.terms[1:]

    @view
    def summary(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error, the Wald test, and the hazard ratio with its limits."""
        return table("Term", self.terms, hazard_ratios(self.estimate, self.confidence))

    @view
    def fit(self) -> pd.DataFrame:
        """The partial log-likelihood without and with the terms, the likelihood-ratio test, AIC and concordance."""
        fit = goodness_of_fit([self.estimate], self.spells)
        return with_row(fit, "Concordance", {"Value": concordance(self.estimate)})

    @view
    def baseline(self) -> pd.DataFrame:
        """Per stratum and event time: Breslow's cumulative hazard, and survival, of a unit whose terms are all 0."""
        baseline = self.estimate.baseline
        columns = {"Time": baseline.times, "Cumulative hazard": baseline.hazard, "Survival": np.exp(-baseline.hazard)}
        return table("Stratum", pd.Index(self.strata, dtype=object)[baseline.strata], columns)

    @view
    def proportionality(self) -> pd.DataFrame:
        """Per variable and for all: the test that the hazard ratio stays the same over time."""
        places = [np.array(own) - 1 for own in self.design.places.values()] + [np.arange(len(self.terms))]
        chi_squares, df = proportionality_tests(self.estimate, self.spells, places), np.array(list(map(len, places)))
        columns = {"Chi-square": chi_squares, "df": df, "p-value": chi_square_p(chi_squares, df)}
        return table("Variable", [*map(label_text, self.design.columns), "All variables"], columns)

    @view
    def predictions(self) -> pd.DataFrame:
        """Per new case: x times the estimates, its hazard over the mean row's, with limits, and its median time."""
        if self.new_cases is None:
            raise InputError("new_cases is missing; the view predictions needs further rows of x.")
        check_result_size(len(self.new_cases), 4 + len(self.strata))
        return predict_cases(self.design, self.new_cases, lambda matrix: self._predicted(matrix[:, 1:]))

    @view
    def residuals(self) -> pd.DataFrame:
        """Per event time and term: the scaled Schoenfeld residual, whose trend shows how the coefficient changes."""
        times, residuals = scaled_schoenfeld(self.estimate)
        return pd.DataFrame(residuals, index=pd.Index(times, name="Time"), columns=self.terms)

    def _predicted(self, matrix: np.ndarray) -> pd.DataFrame:
        estimate, baseline = self.estimate, self.estimate.baseline
        standard = (matrix - estimate.sets.centre) / estimate.sets.scale
        linear, relative = matrix @ estimate.coefficients, standard @ estimate.standard
        errors = np.sqrt(np.sum(standard @ estimate.standard_covariance * standard, axis=1))
        logs = relative + normal_critical(1 - self.confidence) * errors * np.array([[0], [-1], [1]])
        ratios = np.exp(np.where(logs < 700, logs, np.nan))
        columns = {"Linear predictor": linear, **dict(zip(("Relative hazard", "Lower", "Upper"), ratios, strict=True))}
        for code, label in enumerate(self.strata):
            own = baseline.strata == code
            reached = np.searchsorted(baseline.logs[own], np.log(np.log(2)) - linear)
            medians = np.append(baseline.times[own], np.nan)[reached]
            heading = "Median" if len(self.strata) == 1 else f"Median in {label_text(label)}"
            columns[heading] = blank_where(np.isnan(medians), medians)
        return pd.DataFrame(columns)


@worksheet_function("COX_FIT", paired=("times", "events", "x", "strata", "counts", "entries"), costly=True)
def cox_fit(
    times: Values,
    events: Values,
    x: Variables,
    strata: Labels | None = None,
    counts: Values | None = None,
    ties: Ties = "efron",
    confidence: Probability = 0.95,
    *,
    entries: Values | None = None,
    new_cases: NewCases | None = None,
) -> CoxFit:
    """Cox's proportional hazards regression: how each variable multiplies the hazard of the event.

    A hazard ratio above 1 means a shorter life. Standard errors come from the inverse information matrix, and the
    confidence limits are those of the hazard ratio. A row with count w gives exactly the result of w rows, under efron
    too. A term whose estimate grows without bound is an error. Rows with a blank are left out and counted.

    With entries a row covers the times after its entry and up to its time, so a time-varying covariate takes a row for
    each of its values. The proportional hazards assumption is checked by the score test of Grambsch and Therneau,
    "Proportional hazards tests and diagnostics based on weighted residuals", with the Kaplan-Meier transform of time,
    as R's cox.zph. The concordance is Harrell's C, within strata. Medians come from Breslow's baseline, and are blank
    where the curve stays above one half.

    Source: David Cox, "Regression models and life-tables".

    Keywords: proportional hazards, hazard ratio, Schoenfeld residuals, survival regression.

    Args:
        strata: A label per row; each label has its own baseline hazard.

    Example:
        =COX_FIT({1; 2; 3}, {1; 1; 0}, {"Treated"; 1; 0; 1})
        Term | Estimate | Standard error | Wald | p-value | Hazard ratio | Lower | Upper
        Treated | -0.3466 | 1.4355 | 0.0583 | 0.8092 | 0.7071 | 0.0424 | 11.79
    """
    spells = read_spells(times, events, counts, x, strata, entries=entries)
    require_events(spells)
    design, matrix = coded_covariates(x, spells)
    rows = len(matrix)
    codes, labels = (np.zeros(rows, int), ["all"]) if strata is None else coded(strata[spells.used], "strata", rows)
    sets = (RiskSets if entries is None else LateRiskSets)(spells, 1, matrix, codes, ties)
    return CoxFit(spells, design, labels, maximise(sets, design.terms[1:]), confidence, new_cases)
