"""Cumulative incidence: the probability of each of several competing exits."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, NonNegative, PositiveCount, Probability, Values
from quantsheet.functions.core.labels import label_key, label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.estimation.significance import normal_critical
from quantsheet.functions.survival.curves import as_steps, chosen_times, common_times, listing, side_by_side, stacked
from quantsheet.functions.survival.spells import Spells, read_competing_spells
from quantsheet.functions.survival.tally import Tally, log_log_limits

ANY = "any"


@dataclass(frozen=True)
class Risk:
    """One cause in one group: `overall` tallies all exits, and `exits` has those by the cause at the same times."""

    group: Any
    cause: Any
    overall: Tally
    exits: np.ndarray

    @property
    def hazards(self) -> np.ndarray:
        return self.exits / self.overall.at_risk

    @cached_property
    def incidence(self) -> np.ndarray:
        """Aalen and Johansen's estimate."""
        summed = np.cumsum(self.overall.survival_before * self.hazards)
        # Until another cause acts the estimate is 1 - S, which unlike the sum reaches 1 exactly.
        alone = np.cumsum(self.overall.events - self.exits) == 0
        return np.where(alone, 1 - self.overall.survival, summed)

    @property
    def standard_error(self) -> np.ndarray:
        """By the delta method. Its sums over earlier times are expanded so that running totals give them all."""
        overall, incidence, hazards = self.overall, self.incidence, self.hazards
        greenwood, before = overall.greenwood_terms, overall.survival_before
        cross = before * hazards / overall.at_risk
        quadratic = np.cumsum(greenwood)
        linear = np.cumsum(incidence * greenwood + cross)
        constant = np.cumsum(incidence**2 * greenwood + 2 * incidence * cross + before * (1 - hazards) * cross)
        variance = incidence**2 * quadratic - 2 * incidence * linear + constant
        return np.sqrt(np.where(incidence < 1, np.maximum(variance, 0), 0))


def risks_of(spells: Spells, rows_by_group: dict[Any, np.ndarray | slice]) -> list[list[Risk]]:
    """Per group, the risk of any exit and then that of each cause."""
    if ANY in map(label_key, spells.causes):
        raise InputError(f'causes: "{ANY}" stands for all causes together in the result; another label is needed.')
    risks = []
    for group, rows in rows_by_group.items():
        overall = spells.tally(rows)
        exits = [overall.events, *(spells.tally(rows, place + 1).events for place in range(len(spells.causes)))]
        risks.append(
            [Risk(group, cause, overall, own) for cause, own in zip([ANY, *spells.causes], exits, strict=True)]
        )
    return risks


@dataclass(frozen=True)
class CumulativeIncidence:
    risks: list[Risk]
    grouped: bool
    at: np.ndarray | None
    confidence: float
    points: int | None = None

    @view
    def summary(self) -> pd.DataFrame:
        """Per group and cause: the exits, the final incidence, its standard error, and the share with no exit."""
        rows = [
            [
                risk.group,
                risk.cause,
                risk.exits.sum(),
                risk.incidence[-1],
                risk.standard_error[-1],
                risk.overall.survival[-1],
            ]
            for risk in self.risks
        ]
        return listing(["Group", "Cause", "Exits", "Incidence", "Standard error", "Remaining"], rows)

    @view
    def table(self) -> pd.DataFrame:
        """Per group, cause and time: the units at risk, the exits, the incidence, its standard error and limits."""
        check_result_size(sum(len(self._times(risk)) for risk in self.risks), 8)
        return stacked("Group", [(risk.group, self._estimates(risk)) for risk in self.risks])

    @view
    def curves(self) -> pd.DataFrame:
        """The incidence with a row per time and a column per group and cause."""
        return self._grid(lambda risk: risk.incidence)

    @view
    def steps(self) -> pd.DataFrame:
        """The curves with each time twice, before and after its jump, for a scatter chart with straight lines."""
        return as_steps(self.curves(), 0.0)

    @view
    def hazard(self) -> pd.DataFrame:
        """The Nelson-Aalen cumulative hazard of each cause, laid out as the curves."""
        return self._grid(lambda risk: np.cumsum(risk.hazards))

    @view
    def naive(self) -> pd.DataFrame:
        """One minus Kaplan-Meier with the other exits taken as censoring, which overstates the incidence."""
        return self._grid(lambda risk: 1 - np.cumprod(1 - risk.hazards))

    def _grid(self, measure: Callable[[Risk], np.ndarray]) -> pd.DataFrame:
        times = common_times((risk.overall for risk in self.risks), self.at, len(self.risks), self.points)
        headings = [label_text((risk.group, risk.cause)) if self.grouped else risk.cause for risk in self.risks]
        return side_by_side(times, headings, [risk.overall.curve(measure(risk), times) for risk in self.risks])

    def _times(self, risk: Risk) -> np.ndarray:
        return risk.overall.times if self.at is None else self.at

    def _estimates(self, risk: Risk) -> dict[str, np.ndarray]:
        overall, times = risk.overall, self._times(risk)
        incidence, error = overall.curve(risk.incidence, times), overall.curve(risk.standard_error, times)
        lower, upper = log_log_limits(incidence, error, normal_critical(1 - self.confidence))
        return {
            "Cause": np.full(len(times), risk.cause, dtype=object),
            "Time": times,
            "At risk": overall.at_risk_at(times),
            "Exits": overall.since_previous(risk.exits, times),
            "Incidence": incidence,
            "Standard error": error,
            "Lower": lower,
            "Upper": upper,
        }


@worksheet_function("CUMULATIVE_INCIDENCE", paired=("times", "causes", "groups", "counts"))
def cumulative_incidence(
    times: Values,
    causes: Labels,
    groups: Labels | None = None,
    counts: Values | None = None,
    censored: Label = 0,
    at: list[NonNegative] | None = None,
    confidence: Probability = 0.95,
    *,
    points: PositiveCount | None = None,
) -> CumulativeIncidence:
    """The probability of having left by each of several competing causes, over time (Aalen-Johansen).

    Exits at the same time are counted together, exactly, so the causes and the share remaining add up to 1. The cause
    "any" is all of them as one. Standard errors are by the delta method, and confidence limits use the log-log
    transform. Past a group's last time its curves are blank, unless nobody remains.

    Source: Odd Aalen and Søren Johansen, "An empirical transition matrix for non-homogeneous Markov chains based on
    censored observations".

    Keywords: competing risks, Aalen-Johansen.

    Example:
        =CUMULATIVE_INCIDENCE({1; 1; 2; 3}, {1; 2; 1; 0})
        Group (1 censored) | Cause | Exits | Incidence | Standard error | Remaining
        all | any | 3 | 0.75 | 0.2165 | 0.25
        all | 1 | 2 | 0.5 | 0.2500 | 0.25
        all | 2 | 1 | 0.25 | 0.2165 | 0.25
    """
    spells = read_competing_spells(times, causes, counts, censored, groups)
    risks = [risk for own in risks_of(spells, spells.rows_by(groups)) for risk in own]
    return CumulativeIncidence(risks, groups is not None, chosen_times(at), confidence, points)
