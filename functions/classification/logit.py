"""Logistic regression of two classes."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.classification.confusion import Confusion
from quantsheet.functions.classification.likelihood import LogitModel, fit_logit, null_log_likelihood
from quantsheet.functions.classification.roc import ClassSize
from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, PositiveCount, Probability, Share, Variables
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import statistics
from quantsheet.functions.estimation.by_group import ByGroup
from quantsheet.functions.estimation.collinearity import inflation_factors
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.events import Classes
from quantsheet.functions.estimation.new_cases import NewCases, predict_cases
from quantsheet.functions.estimation.significance import chi_square_p


@dataclass(frozen=True)
class Logit:
    model: LogitModel
    matrix: np.ndarray
    happened: np.ndarray
    df: int | None

    @property
    def estimates(self) -> Estimates:
        return Estimates(self.model.design.terms, self.model.coefficients[0], self.model.covariance, self.df)

    def chances(self, matrix: np.ndarray) -> np.ndarray:
        return self.model.probabilities(matrix)[:, 1]

    def statistics(self) -> dict[str, Any]:
        events = int(self.happened.sum())
        return _fit_statistics(self.model.log_likelihood, events, len(self.happened) - events, self.matrix.shape[1])

    def hits(self, cutoff: float) -> dict[str, float]:
        confusion = Confusion.of(self.happened, self.chances(self.matrix) > cutoff)
        return confusion.counts() | {name: confusion.measures()[name] for name in ("Accuracy", "Hit odds ratio")}

    def marginal_effects(self) -> Estimates:
        """Averaged over the cases, with their covariance by the delta method."""
        design = self.model.design
        effects = [
            self._step(place, terms) if np.isin(self.matrix[:, place], (0, 1)).all() else self._slope(place)
            for terms in design.places.values()
            for place in terms
        ]
        values, gradients = map(np.array, zip(*effects, strict=True))
        return Estimates(design.terms[1:], values, gradients @ self.model.covariance @ gradients.T, self.df)

    def _slope(self, place: int) -> tuple[float, np.ndarray]:
        chances, coefficient = self.chances(self.matrix), self.model.coefficients[0, place]
        density = chances * (1 - chances)
        gradient = coefficient * (density * (1 - 2 * chances)) @ self.matrix / len(chances)
        gradient[place] += density.mean()
        return coefficient * density.mean(), gradient

    def _step(self, place: int, siblings: range) -> tuple[float, np.ndarray]:
        """The change from the base level, or from 0, to this level."""
        matrix = self.matrix.copy()
        matrix[:, siblings] = 0
        ends = []
        for level in (0, 1):
            matrix[:, place] = level
            chances = self.chances(matrix)
            ends.append((chances.mean(), chances * (1 - chances) @ matrix / len(chances)))
        return ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]


@dataclass(frozen=True)
class LogitFit:
    logits: ByGroup[Logit]
    classes: Classes
    new_cases: pd.DataFrame | None
    cutoff: float
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error and tests, and the odds ratio with its limits."""
        return self.logits.stacked(lambda logit: logit.estimates.odds_table(self.confidence))

    @view
    def fit(self) -> pd.DataFrame:
        """The counts, the likelihoods, the likelihood-ratio test, three pseudo-R², AIC and BIC."""
        return self.logits.listed(Logit.statistics)

    @view
    def confusion(self) -> pd.DataFrame:
        """The in-sample confusion matrix at the cutoff, the accuracy and the hit odds ratio."""
        return self.logits.listed(lambda logit: logit.hits(self.cutoff))

    @view
    def predictions(self) -> pd.DataFrame:
        """For the new cases, or else the rows of x: the actual class, the probability and the predicted class."""
        cases = self.new_cases
        if cases is None:
            return self.logits.per_case(
                lambda logit: self._predict(logit, logit.matrix, self.classes.named(logit.happened))
            )
        return self.logits.stacked(
            lambda logit: predict_cases(logit.model.design, cases, lambda matrix: self._predict(logit, matrix, None))
        )

    @view
    def vif(self) -> pd.DataFrame:
        """Per term, its variance inflation factor among the unweighted columns, as in OLS_FIT."""
        return self.logits.stacked(lambda logit: inflation_factors(logit.model.design, logit.matrix))

    @view
    def effects(self) -> pd.DataFrame:
        """Average marginal effects on the probability; for a dummy or a 0/1 column, the change from 0 to 1."""
        effects = self.logits.stacked(lambda logit: logit.marginal_effects().table(self.confidence))
        return effects.rename(columns={"Estimate": "Effect"})

    def _predict(self, logit: Logit, matrix: np.ndarray, actual: np.ndarray | None) -> pd.DataFrame:
        chances = logit.chances(matrix)
        columns = {"Actual": actual, "Probability": chances, "Class": self.classes.named(chances > self.cutoff)}
        return pd.DataFrame(columns, dtype=object)


@worksheet_function("LOGIT_FIT", paired=("y", "x", "by"), costly=True)
def logit_fit(
    y: Labels,
    x: Variables,
    by: Labels | None = None,
    new_cases: NewCases | None = None,
    positive: Label | None = None,
    cutoff: Share = 0.5,
    inference: Literal["normal", "t"] = "normal",
    confidence: Probability = 0.95,
) -> LogitFit:
    """Logistic regression: estimates, odds ratios, fit, hit rates, marginal effects and predicted probabilities.

    It is fitted by maximum likelihood with a constant, and the top-left cell names the event. Incomplete rows are left
    out and counted. A collinear column, or one that separates the classes, is an error that names it; with `by` only
    that group shows the error, and every group's model scores the new cases. Estimates and standard errors are those of
    R's glm. The confidence limits are Wald intervals, whereas R's confint profiles the likelihood. The VIF is
    unweighted, whereas R's car::vif weights each row by p(1 - p), so the two differ.

    Source: David Hosmer and Stanley Lemeshow, "Applied Logistic Regression".

    Keywords: logit, binary outcome, odds ratio, regresja logistyczna.

    Args:
        y: The class of each row; there must be two classes.
        inference: The distribution behind tests and limits: normal, or Student's t on n - p degrees of freedom for p
            terms.

    Example:
        =LOGIT_FIT({"Paid"; 1; 0; 0; 0; 1; 1; 1; 0}, {"Owner"; 0; 0; 0; 0; 1; 1; 1; 1})
        Term (the event is 1) | Estimate | Standard error | z | p-value | Wald | Wald p-value | Odds ratio | ...
        Constant | -1.0986 | 1.1547 | -0.9514 | 0.3414 | 0.9052 | 0.3414 | 0.3333 | ...
        Owner | 2.1972 | 1.633 | 1.3455 | 0.1785 | 1.8104 | 0.1785 | 9 | ...
    """
    used = complete_rows(y, x, by)
    classes = Classes.of(y if used.all() else y[used], positive, "y")
    happened = classes.happened(y)

    def fit(rows: np.ndarray) -> Logit:
        outcomes, variables = (happened, x) if len(rows) == len(x) else (happened[rows], x.iloc[rows])
        if outcomes.all() or not outcomes.any():
            raise InputError("y: these rows have one class only; both are needed.")
        design = Design.of(variables)
        require_size(len(rows), len(design.terms) + 1, "y and x", "complete row")
        matrix = design.matrix(variables)
        df = len(rows) - len(design.terms) if inference == "t" else None
        return Logit(fit_logit(design, matrix, outcomes.astype(int)), matrix, outcomes, df)

    return LogitFit(ByGroup.of(y.index, used, by, fit), classes, new_cases, cutoff, confidence)


@worksheet_function("LOGIT_STATS")
def logit_stats(
    log_likelihood: Annotated[float, Number(most=0)], positives: ClassSize, negatives: ClassSize, terms: PositiveCount
) -> pd.DataFrame:
    """A logit's likelihood-ratio test, pseudo-R², AIC and BIC, from its log-likelihood and the class sizes.

    Source: Daniel McFadden, "Conditional logit analysis of qualitative choice behavior"; Nico Nagelkerke, "A note on a
    general definition of the coefficient of determination".

    Args:
        log_likelihood: ln L, which is negative. Change the sign of a printed loss, and divide a printed -2 ln L by -2.
        terms: The number of coefficients, the constant included.

    Example:
        =LOGIT_STATS(-50, 50, 50, 3)
        Statistic | Value
        n | 100
        Non-events | 50
        Events | 50
        Log-likelihood | -50
        -2 ln L | 100
        Null -2 ln L | 138.6294
        Likelihood ratio | 38.6294
        df | 2
        ...
    """
    results = _fit_statistics(log_likelihood, positives, negatives, terms)
    if results["McFadden R²"] < -1e-4:
        note("log_likelihood is below that of a model with a constant alone")
    return statistics(results)


def _fit_statistics(log_likelihood: float, events: int, others: int, terms: int) -> dict[str, Any]:
    n, null = events + others, null_log_likelihood(np.array([events, others]))
    gain = 2 * (log_likelihood - null)
    cox_snell = -np.expm1(-gain / n)
    return {
        "n": n,
        "Non-events": others,
        "Events": events,
        "Log-likelihood": log_likelihood,
        "-2 ln L": -2 * log_likelihood,
        "Null -2 ln L": -2 * null,
        "Likelihood ratio": gain,
        "df": terms - 1,
        "p-value": chi_square_p(gain, terms - 1),
        "McFadden R²": 1 - log_likelihood / null,
        "Cox-Snell R²": cox_snell,
        "Nagelkerke R²": cox_snell / -np.expm1(2 * null / n),
        "AIC": 2 * terms - 2 * log_likelihood,
        "BIC": np.log(n) * terms - 2 * log_likelihood,
    }
