"""The multinomial logit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.classification.likelihood import LogitModel, fit_logit, null_log_likelihood
from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Probability, Values, Variables
from quantsheet.functions.core.checks import complete_rows, refuse
from quantsheet.functions.core.labels import find_label, label_text, sorted_labels
from quantsheet.functions.core.results import blank_where, statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.design import MOST_LEVELS, Design
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.significance import chi_square_p


@workload("MLOGIT_FIT", terms="x, terms with dummies", outcomes="y, outcomes")
def _work(terms: int, outcomes: int, rows: int) -> Work:
    """Each step weighs every pair of terms for every pair of outcomes."""
    size = terms * (outcomes - 1)
    return Work(rows * (outcomes - 1) ** 2 * (5e-8 + 1e-8 * terms + 5e-10 * terms**2) + 5e-10 * size**3, 48 * size**2)


@dataclass(frozen=True)
class MultinomialLogit:
    """`outcomes` and `sizes` begin with the base."""

    model: LogitModel
    outcomes: list[Any]
    sizes: np.ndarray
    y: pd.Series
    matrix: np.ndarray
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per outcome and term: the estimate, its standard error, the Wald test and the odds ratio with its limits."""
        labels = pd.MultiIndex.from_product([self.outcomes[1:], self.model.design.terms], names=["Outcome", "Term"])
        estimates = Estimates(range(len(labels)), self.model.coefficients.ravel(), self.model.covariance)
        columns = ["Estimate", "Standard error", "Wald", "p-value", "Odds ratio", "Lower", "Upper"]
        return estimates.odds_table(self.confidence)[columns].set_axis(labels)

    @view
    def fit(self) -> pd.DataFrame:
        """The log-likelihoods, the likelihood-ratio test against constants only, McFadden's R² and AIC."""
        full, null = self.model.log_likelihood, null_log_likelihood(self.sizes)
        terms = self.model.coefficients.size
        gain, df = max(2 * (full - null), 0.0), terms - len(self.model.coefficients)
        return statistics(
            {
                "n": self.sizes.sum(),
                "Null log-likelihood": null,
                "Log-likelihood": full,
                "Likelihood ratio": gain,
                "df": df,
                "p-value": chi_square_p(gain, df),
                "McFadden R²": 1 - full / null,
                "AIC": 2 * terms - 2 * full,
            }
        )

    @view
    def predictions(self) -> pd.DataFrame:
        """Per row: the actual outcome, the likeliest, and the probability of each; blank where x is incomplete."""
        probabilities = self.model.probabilities(self.matrix)
        unknown = np.isnan(probabilities).any(axis=1)
        likeliest = np.array(self.outcomes, dtype=object)[probabilities.argmax(axis=1)]
        columns = {"Actual": blank_where(self.y.isna(), self.y), "Likeliest": blank_where(unknown, likeliest)}
        for outcome in sorted_labels(self.outcomes):
            columns[f"P({label_text(outcome)})"] = blank_where(unknown, probabilities[:, self.outcomes.index(outcome)])
        return table("Case", self.y.index, columns)


@worksheet_function("MLOGIT_FIT", paired=("y", "x", "counts"), costly=True)
def mlogit_fit(
    y: Labels, x: Variables, base: Label | None = None, counts: Values | None = None, confidence: Probability = 0.95
) -> MultinomialLogit:
    """The multinomial logit: how the odds of each outcome against a base outcome depend on x.

    It is fitted by maximum likelihood with a constant, with Wald tests. Incomplete rows are left out and counted. A
    collinear column, or one that separates the outcomes, is an error that names it.

    Source: David Hosmer and Stanley Lemeshow, "Applied Logistic Regression".

    Args:
        y: The outcome of each row, with 2 to 50 levels.
        base: The outcome that the others are compared with; the first in sorted order if omitted.

    Example:
        =MLOGIT_FIT({"State"; "a"; "b"; "c"; "a"; "b"; "c"}, {"Woman"; 0; 0; 0; 1; 1; 1}, "a",
            {"Persons"; 20; 10; 5; 10; 20; 10})
        Outcome (base outcome: a) | Term | Estimate | Standard error | Wald | p-value | Odds ratio | Lower | Upper
        b | Constant | -0.6931 | 0.3873 | 3.203 | 0.0735 | 0.5 | 0.234 | 1.068
        b | Woman | 1.3863 | 0.5477 | 6.406 | 0.0114 | 4 | 1.367 | 11.703
        ...
    """
    used = complete_rows(y, x, counts)
    if counts is not None:
        refuse(counts, counts < 0, "counts", "a count of at least 0")
        used &= (counts > 0).to_numpy()
    outcomes = sorted_labels(y[used])
    if not 2 <= len(outcomes) <= MOST_LEVELS:
        raise InputError(f"y: found {counted(len(outcomes), 'outcome')}; from 2 to {MOST_LEVELS} are needed.")
    if base is not None:
        outcomes.insert(0, outcomes.pop(outcomes.index(find_label(outcomes, base, "base"))))
    note(f"base outcome: {label_text(outcomes[0])}")
    design = Design.of(x[used])
    _work.require(terms=len(design.terms), outcomes=len(outcomes), rows=int(used.sum()))
    matrix, classes = design.matrix(x), np.array([outcomes.index(outcome) for outcome in y[used]])
    weights = np.ones(len(classes)) if counts is None else counts.to_numpy()[used]
    model = fit_logit(design, matrix[used], classes, weights)
    return MultinomialLogit(model, outcomes, np.bincount(classes, weights), y, matrix, confidence)
