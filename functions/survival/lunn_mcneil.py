"""Lunn and McNeil's regression for competing risks."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Probability, Values, Variables
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import table
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.survival.cox import covariates, goodness_of_fit, hazard_ratios
from quantsheet.functions.survival.curves import stacked
from quantsheet.functions.survival.partial_likelihood import Estimate, maximise
from quantsheet.functions.survival.risk_sets import RiskSets, Ties
from quantsheet.functions.survival.spells import Spells, read_competing_spells


@dataclass(frozen=True)
class LunnMcNeil:
    spells: Spells
    rows: pd.Index
    matrix: np.ndarray
    terms: list[str]
    estimates: list[Estimate]
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per cause and term: the estimate, its standard error, the Wald test, and the hazard ratio with its limits."""
        terms = np.array(self.terms, dtype=object)
        parts = [{"Term": terms, **hazard_ratios(estimate, self.confidence)} for estimate in self.estimates]
        return stacked("Cause", list(zip(self.spells.causes, parts, strict=True)))

    @view
    def fit(self) -> pd.DataFrame:
        """The partial log-likelihood without and with the terms, the likelihood-ratio test and AIC."""
        return goodness_of_fit(self.estimates, self.spells)

    @view
    def equality(self) -> pd.DataFrame:
        """Per term, the Wald test that its effect is the same for all causes."""
        require_size(len(self.estimates), 2, "causes", "cause")
        coefficients = np.array([estimate.coefficients for estimate in self.estimates])
        precisions = np.array([estimate.errors**-2 for estimate in self.estimates])
        common = np.average(coefficients, axis=0, weights=precisions)
        wald, df = (precisions * (coefficients - common) ** 2).sum(axis=0), len(self.estimates) - 1
        return table("Term", self.terms, {"Chi-square": wald, "df": df, "p-value": chi_square_p(wald, df)})

    @view
    def data(self) -> pd.DataFrame:
        """The rows copied once per cause, on which COX_FIT with the strata gives the same estimates."""
        spells, copies = self.spells, len(self.estimates)
        check_result_size(len(self.rows) * copies, 4 + len(self.terms) * copies)
        cause = np.tile(np.arange(copies), len(self.rows))
        columns = {
            "Stratum": np.array(spells.causes, dtype=object)[cause],
            "Time": spells.times.repeat(copies),
            "Status": (spells.outcomes.repeat(copies) == cause + 1).astype(float),
            "Count": spells.counts.repeat(copies),
        }
        for place, label in enumerate(spells.causes):
            for term, values in zip(self.terms, self.matrix.T, strict=True):
                columns[_for_cause(term, label)] = values.repeat(copies) * (cause == place)
        return table("Row", self.rows.repeat(copies), columns)


@worksheet_function("LUNN_MCNEIL", paired=("times", "causes", "x", "counts"), costly=True)
def lunn_mcneil(
    times: Values,
    causes: Labels,
    x: Variables,
    counts: Values | None = None,
    censored: Label = 0,
    ties: Ties = "efron",
    confidence: Probability = 0.95,
) -> LunnMcNeil:
    """The Lunn-McNeil model: how each variable multiplies the cause-specific hazard of each competing risk.

    Every cause has its own baseline hazard and its own effects, so the estimates equal those of a COX_FIT per cause
    with the other exits censored. They concern hazards; for the probability of an exit see GRAY_TEST.

    Source: Mary Lunn and Don McNeil, "Applying Cox regression to competing risks".

    Example:
        =LUNN_MCNEIL({1; 2; 3; 4; 5; 6}, {1; 1; 0; 2; 2; 0}, {"Woman"; 1; 0; 0; 1; 0; 1})
        Cause (2 censored) | Term | Estimate | Standard error | Wald | p-value | Hazard ratio | Lower | Upper
        1 | Woman | 0.2027 | 1.4215 | 0.0203 | 0.8866 | 1.2247 | 0.0755 | 19.86
        2 | Woman | -0.3466 | 1.4355 | 0.0583 | 0.8092 | 0.7071 | 0.0424 | 11.79
    """
    spells = read_competing_spells(times, causes, counts, censored, x)
    matrix, terms = covariates(x, spells)
    one_stratum = np.zeros(len(matrix), int)
    estimates = [
        maximise(RiskSets(spells, number, matrix, one_stratum, ties), [_for_cause(term, cause) for term in terms])
        for number, cause in enumerate(spells.causes, 1)
    ]
    return LunnMcNeil(spells, x.index[spells.used], matrix, terms, estimates, confidence)


def _for_cause(term: str, cause: object) -> str:
    return f"{term} for {label_text(cause)}"
