"""Cox's proportional hazards regression."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values, Variables
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import statistics, table
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.significance import chi_square_p, normal_critical
from quantsheet.functions.survival.partial_likelihood import Estimate, RiskSets, Ties, maximise
from quantsheet.functions.survival.spells import Spells, coded, read_spells, require_events


def covariates(x: pd.DataFrame, spells: Spells) -> tuple[np.ndarray, list[str]]:
    """The matrix and the names of the terms. The baseline hazard takes the place of a constant."""
    rows = x if spells.used.all() else x[spells.used]
    design = Design.of(rows)
    if bases := [f"{label_text(heading)}: {label_text(levels[0])}" for heading, levels in design.levels.items()]:
        note(f"against {listed(bases, 4)}")
    return design.matrix(rows)[:, 1:], design.terms[1:]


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
    terms: list[str]
    strata: list[Any]
    estimate: Estimate
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error, Wald's test, and the hazard ratio with its limits."""
        return table("Term", self.terms, hazard_ratios(self.estimate, self.confidence))

    @view
    def fit(self) -> pd.DataFrame:
        """The partial log-likelihood without and with the terms, the likelihood-ratio test and AIC."""
        return goodness_of_fit([self.estimate], self.spells)

    @view
    def baseline(self) -> pd.DataFrame:
        """Per stratum and event time: Breslow's cumulative hazard, and survival, of a unit whose terms are all 0."""
        baseline = self.estimate.baseline
        columns = {"Time": baseline.times, "Cumulative hazard": baseline.hazard, "Survival": np.exp(-baseline.hazard)}
        return table("Stratum", pd.Index(self.strata, dtype=object)[baseline.strata], columns)


@worksheet_function("COX_FIT", paired=("times", "events", "x", "strata", "counts"), costly=True)
def cox_fit(
    times: Values,
    events: Values,
    x: Variables,
    strata: Labels | None = None,
    counts: Values | None = None,
    ties: Ties = "efron",
    confidence: Probability = 0.95,
) -> CoxFit:
    """Cox's proportional hazards regression: how each variable multiplies the intensity of the event.

    A hazard ratio above 1 means a shorter life. Standard errors come from the inverse information, and the limits
    are those of the hazard ratio. A row with count w gives exactly the result of w rows, under efron too. A term whose
    estimate grows without bound is an error. Rows with a blank are left out and counted.

    Args:
        strata: A label per row; each label has its own baseline hazard.

    Example:
        =COX_FIT({1; 2; 3}, {1; 1; 0}, {"Treated"; 1; 0; 1})
        Term | Estimate | Standard error | Wald | p-value | Hazard ratio | Lower | Upper
        Treated | -0.3466 | 1.4355 | 0.0583 | 0.8092 | 0.7071 | 0.0424 | 11.79
    """
    spells = read_spells(times, events, counts, x, strata)
    require_events(spells)
    matrix, terms = covariates(x, spells)
    rows = len(matrix)
    codes, labels = (np.zeros(rows, int), ["all"]) if strata is None else coded(strata[spells.used], "strata", rows)
    sets = RiskSets(spells, 1, matrix, codes, ties)
    return CoxFit(spells, terms, labels, maximise(sets, terms), confidence)
