"""Gray's test that groups share one cumulative incidence curve (Gray 1988, with weight 1)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Label, Labels, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import ratio, table
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.survival.incidence import ANY, Risk, risks_of
from quantsheet.functions.survival.spells import read_competing_spells

_MOST_GROUPS = at_most(50, "groups", "Gray's test")


@dataclass(frozen=True)
class Histories:
    """One cause, with a row per time at which anybody exits and a column per group."""

    at_risk: np.ndarray
    exits: np.ndarray
    other_exits: np.ndarray
    survival: np.ndarray
    survival_before: np.ndarray
    incidence_before: np.ndarray

    @classmethod
    def of(cls, risks: Sequence[Risk], times: np.ndarray) -> "Histories":
        def history(risk: Risk) -> list[np.ndarray]:
            overall = risk.overall
            survival = overall.step(overall.survival, times, 1.0)
            return [
                overall.at_risk_at(times),
                overall.since_previous(risk.exits, times),
                overall.since_previous(overall.events - risk.exits, times),
                survival,
                np.append(1.0, survival[:-1]),
                np.append(0.0, overall.step(risk.incidence, times[:-1])),
            ]

        return cls(*np.stack([history(risk) for risk in risks], axis=-1))

    @property
    def uncensored(self) -> np.ndarray:
        """Each group's size, less what censoring has taken from it so far."""
        return _divided(self.at_risk, self.survival_before)

    @property
    def scores(self) -> np.ndarray:
        """Per group, the exits less those expected if all had one subdistribution hazard."""
        exposed = self.uncensored * (1 - self.incidence_before)
        shares = exposed / exposed.sum(axis=1, keepdims=True)
        return self.exits.sum(axis=0) - self.exits.sum(axis=1) @ shares

    @property
    def covariance(self) -> np.ndarray:
        uncensored = self.uncensored
        total, exits = uncensored.sum(axis=1), self.exits.sum(axis=1)
        jumps = exits / total
        remaining = 1 - np.cumsum(jumps)
        hazards = _divided(jumps, remaining + jumps)
        covariance = np.zeros((uncensored.shape[1],) * 2)
        for group in range(len(covariance)):
            at_risk, before, others = (
                each[:, group] for each in (self.at_risk, self.survival_before, self.other_exits)
            )
            direct = uncensored * ((np.arange(len(covariance)) == group) - (uncensored[:, group] / total)[:, None])
            terms = direct * hazards[:, None]
            later = np.cumsum(terms[::-1], axis=0)[::-1] - terms
            by_others = _divided(remaining, self.survival[:, group])[:, None] * later
            by_cause = direct + later - by_others
            cause_weights = _divided(before * jumps, at_risk) * _tie_correction(exits, total * before)
            other_weights = _divided(before**2 * others, at_risk**2) * _tie_correction(others, at_risk)
            covariance += (by_cause.T * cause_weights) @ by_cause + (by_others.T * other_weights) @ by_others
        return covariance


@worksheet_function("GRAY_TEST", paired=("times", "causes", "groups", "counts"))
def gray_test(
    times: Values, causes: Labels, groups: Labels, counts: Values | None = None, censored: Label = 0
) -> pd.DataFrame:
    """Gray's test of whether the cumulative incidence of each cause differs between groups.

    It compares the probabilities of an exit, which the other causes affect too. A log-rank test with the other exits
    censored compares cause-specific hazards, and may disagree. The row "any" takes all causes as one. A cause for which
    some group gives no information is undefined.

    Source: Robert Gray, "A class of K-sample tests for comparing the cumulative incidence of a competing risk".

    Example:
        =GRAY_TEST({1; 1; 1; 1; 1; 1}, {1; 2; 0; 1; 2; 0}, {"a"; "a"; "a"; "b"; "b"; "b"}, {6; 2; 2; 2; 2; 6})
        Cause (8 censored) | Chi-square | df | p-value
        any | 3.1667 | 1 | 0.0752
        1 | 3.1667 | 1 | 0.0752
        2 | 0.0000 | 1 | 1.0000
    """
    spells = read_competing_spells(times, causes, counts, censored, groups)
    by_group = risks_of(spells, spells.rows_by(groups, _MOST_GROUPS))
    require_size(len(by_group), 2, "groups", "group")
    exit_times = np.unique(spells.times[spells.outcomes > 0])
    statistics = np.array([_chi_square(Histories.of(risks, exit_times)) for risks in zip(*by_group, strict=True)])
    df = len(by_group) - 1
    columns = {"Chi-square": statistics, "df": df, "p-value": chi_square_p(statistics, df)}
    return table("Cause", [ANY, *spells.causes], columns)


def _chi_square(histories: Histories) -> float:
    # The scores add up to 0, so the last group adds nothing.
    scores, covariance = histories.scores[:-1], histories.covariance[:-1, :-1]
    if (covariance.diagonal() <= 1e-12).any():
        return np.nan
    spread = np.sqrt(covariance.diagonal())
    if np.linalg.eigvalsh(covariance / np.outer(spread, spread))[0] <= 1e-10:
        return np.nan
    return float(scores @ np.linalg.solve(covariance, scores))


def _tie_correction(exits: np.ndarray, exposed: np.ndarray) -> np.ndarray:
    return np.where(exits > 1, 1 - _divided(exits - 1, exposed - 1), 1.0)


def _divided(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """The quotient, or 0 where there is nobody to divide by."""
    return np.nan_to_num(ratio(numerator, denominator))
