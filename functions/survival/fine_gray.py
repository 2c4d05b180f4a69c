"""Fine and Gray's regression on the cumulative incidence. Neither statsmodels nor lifelines has it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Probability, Values, Variables
from quantsheet.functions.core.labels import label_key, label_text, listed
from quantsheet.functions.core.results import statistics, table
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.survival.cox import covariates, hazard_ratios
from quantsheet.functions.survival.partial_likelihood import Estimate, maximise
from quantsheet.functions.survival.risk_sets import RiskSets
from quantsheet.functions.survival.spells import Spells, read_competing_spells
from quantsheet.functions.survival.tally import Tally


class SubdistributionSets(RiskSets):
    """A unit that left by another cause stays at risk, weighted by its chance of not having been censored since."""

    def __init__(self, spells: Spells, outcome: int, x: np.ndarray) -> None:
        super().__init__(spells, outcome, x, np.zeros(len(x), int), "breslow")
        exits = spells.tally(slice(None))
        self.censoring = Tally(exits.times, exits.censored, exits.events)
        self.places, outcomes = spells.places[self.order], spells.outcomes[self.order]
        self.is_censored = outcomes == 0
        self.event_places = self.places[self.starts[self.eventful]]
        self.uncensored = self.censoring.survival_before
        self.lingering = ((outcomes > 0) & (outcomes != outcome)) / self.uncensored[self.places]

    def at_risk(self, values: np.ndarray, per_cell: np.ndarray) -> np.ndarray:
        return super().at_risk(values, per_cell) + (self.uncensored * self._left_before(values))[self.event_places]

    def while_at_risk(self, values: np.ndarray) -> np.ndarray:
        return (
            super().while_at_risk(values) + self.lingering * np.append(self._weighted_from(values), 0)[self.places + 1]
        )

    def highest(self, scores: np.ndarray) -> np.ndarray:
        return np.maximum(super().highest(scores), scores[self.lingering > 0].max(initial=-np.inf))

    def influences(self, coefficients: np.ndarray) -> np.ndarray:
        """Per term and row, what one unit adds to the score: directly, and through the estimate of the censoring."""
        risk = self.risks(coefficients)[0]
        exposed = self._sums(risk)[0]
        hazard, censoring = self.events / exposed[0], self.censoring
        influences = np.empty(self.x.shape)
        for influence, term, mean in zip(influences, self.x, exposed[1:] / exposed[0], strict=True):
            own = (self.failures > 0) * (term - np.repeat(self.on_cells(mean), self.lengths))
            expected = risk / self.counts * (term * self.while_at_risk(hazard) - self.while_at_risk(mean * hazard))
            stake = self._left_before(risk * term) * self._weighted_from(hazard)
            stake = (stake - self._left_before(risk) * self._weighted_from(mean * hazard)) / censoring.at_risk
            compensator = np.cumsum(stake * censoring.events / censoring.at_risk)
            influence[:] = own - expected + self.is_censored * stake[self.places] - compensator[self.places]
        return influences

    def _left_before(self, values: np.ndarray) -> np.ndarray:
        """Per distinct time, the weighted sum of a value per row over those that left earlier by another cause."""
        return np.append(0, np.cumsum(np.bincount(self.places, values * self.lingering))[:-1])

    def _weighted_from(self, values: np.ndarray) -> np.ndarray:
        """Per distinct time, the sum of a value per event time from then on, each times the share not censored."""
        return np.cumsum((np.bincount(self.event_places, values, len(self.uncensored)) * self.uncensored)[::-1])[::-1]


@dataclass(frozen=True)
class FineGray:
    spells: Spells
    terms: list[str]
    estimate: Estimate
    confidence: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error, Wald test, and the subdistribution hazard ratio with limits."""
        return table("Term", self.terms, hazard_ratios(self.estimate, self.confidence))

    @view
    def fit(self) -> pd.DataFrame:
        """The counts, the pseudo-log-likelihood without and with the terms, and the Wald test of them all."""
        estimate, counts = self.estimate, self.spells.counts
        events, censored = estimate.sets.events.sum(), counts[self.spells.outcomes == 0].sum()
        wald = Estimates(self.terms, estimate.standard, estimate.standard_covariance).wald(range(len(self.terms)))
        return statistics(
            {
                "n": counts.sum(),
                "Events": events,
                "Competing events": counts.sum() - events - censored,
                "Censored": censored,
                "Null pseudo-log-likelihood": estimate.null_likelihood,
                "Pseudo-log-likelihood": estimate.likelihood,
                "Wald chi-square": wald.chi_square,
                "df": wald.restrictions,
                "p-value": wald.p_value,
            }
        )


@worksheet_function("FINE_GRAY", paired=("times", "causes", "x", "counts"), costly=True)
def fine_gray(
    times: Values,
    causes: Labels,
    x: Variables,
    cause: Label,
    censored: Label = 0,
    confidence: Probability = 0.95,
    *,
    counts: Values | None = None,
) -> FineGray:
    """Fine and Gray's regression: how each variable changes the probability of one of several competing exits.

    The cumulative incidence is 1 - exp(-H(t) exp(xb)), so a subdistribution hazard ratio above 1 means that the exit is
    more likely by any time; for cause-specific hazards see LUNN_MCNEIL. As in R's crr, ties use Breslow's
    approximation, the censoring distribution is estimated by one Kaplan-Meier curve, and the standard errors are
    sandwich estimates that allow for that estimate. The source is Fine and Gray, "A proportional hazards model for the
    subdistribution of a competing risk".

    Source: Jason Fine and Robert Gray, "A proportional hazards model for the subdistribution of a competing risk".

    Keywords: subdistribution hazard, competing risks.

    Args:
        cause: The label in causes of the exit to explain.

    Example:
        =FINE_GRAY({1; 2; 3; 4; 5; 6}, {1; 2; 0; 1; 1; 0}, {"Woman"; 1; 0; 0; 1; 0; 1}, 1)
        Term (2 censored) | Estimate | Standard error | ...
        Woman | 0.8493 | 0.9094 | ...
    """
    spells = read_competing_spells(times, causes, counts, censored, x)
    keys = list(map(label_key, spells.causes))
    if label_key(cause) not in keys:
        raise InputError(f"cause: found {label_text(cause)}; one of the exits ({listed(spells.causes)}) is needed.")
    matrix, terms = covariates(x, spells)
    sets = SubdistributionSets(spells, keys.index(label_key(cause)) + 1, matrix)
    estimate = maximise(sets, terms)
    influences = estimate.standard_covariance @ sets.influences(estimate.standard)
    sandwich = (influences * sets.counts) @ influences.T
    return FineGray(spells, terms, replace(estimate, standard_covariance=sandwich), confidence)
