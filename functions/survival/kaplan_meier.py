"""Kaplan and Meier's survival curves."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, warn, worksheet_function
from quantsheet.functions.core.arguments import Labels, NonNegative, PositiveCount, Probability, Values
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.estimation.significance import normal_critical
from quantsheet.functions.survival.curves import as_steps, chosen_times, common_times, listing, side_by_side, stacked
from quantsheet.functions.survival.spells import read_spells
from quantsheet.functions.survival.tally import Tally, common_horizon, log_log_limits

_QUARTILES = {"Lower quartile": 0.25, "Median": 0.5, "Upper quartile": 0.75}


@dataclass(frozen=True)
class KaplanMeier:
    tallies: dict[Any, Tally]
    at: np.ndarray | None
    confidence: float
    points: int | None = None

    @view
    def summary(self) -> pd.DataFrame:
        """Per group: its size, events, the quartiles of its lifetime, its restricted mean and the median's limits."""
        limit = common_horizon(list(self.tallies.values()))
        rows = [
            [
                label,
                tally.size,
                tally.events.sum(),
                tally.events.sum() / tally.size,
                *map(tally.quantile, _QUARTILES.values()),
                tally.restricted_mean(limit),
                *(tally.first_at_or_below(curve, 0.5) for curve in self._band(tally, tally.times)[2:]),
            ]
            for label, tally in self.tallies.items()
        ]
        lifetimes = [*_QUARTILES, f"Restricted mean to {limit:.6g}", "Median lower", "Median upper"]
        return listing(["Group", "n", "Events", "Event share", *lifetimes], rows)

    @view
    def table(self) -> pd.DataFrame:
        """Per group and time: the units at risk, events, censorings, survival, its standard error and limits."""
        if self.at is not None:
            check_result_size(len(self.at) * len(self.tallies), 8)
        return stacked("Group", [(label, self._estimates(tally)) for label, tally in self.tallies.items()])

    @view
    def curves(self) -> pd.DataFrame:
        """Survival with a row per time and a column per group."""
        tallies = self.tallies.values()
        times = common_times(tallies, self.at, len(tallies), self.points)
        return side_by_side(times, self.tallies, [tally.curve(tally.survival, times, 1.0) for tally in tallies])

    @view
    def steps(self) -> pd.DataFrame:
        """The curves with each time twice, before and after its drop, for a scatter chart with straight lines."""
        return as_steps(self.curves(), 1.0)

    def _band(self, tally: Tally, times: np.ndarray) -> tuple[np.ndarray, ...]:
        """Survival at some times, its standard error, and its lower and upper limits."""
        survival = tally.curve(tally.survival, times, 1.0)
        alive = np.where(survival > 0, survival, np.nan)
        error = alive * np.sqrt(tally.step(np.cumsum(tally.greenwood_terms), times))
        return survival, error, *log_log_limits(alive, error, normal_critical(1 - self.confidence))

    def _estimates(self, tally: Tally) -> dict[str, np.ndarray]:
        times = tally.times if self.at is None else self.at
        survival, error, lower, upper = self._band(tally, times)
        return {
            "Time": times,
            "At risk": tally.at_risk_at(times),
            "Events": tally.since_previous(tally.events, times),
            "Censored": tally.since_previous(tally.censored, times),
            "Survival": survival,
            "Standard error": error,
            "Lower": lower,
            "Upper": upper,
        }


@worksheet_function("KAPLAN_MEIER", paired=("times", "events", "groups", "counts", "entries"))
def kaplan_meier(
    times: Values,
    events: Values,
    groups: Labels | None = None,
    counts: Values | None = None,
    at: list[NonNegative] | None = None,
    confidence: Probability = 0.95,
    *,
    entries: Values | None = None,
    points: PositiveCount | None = None,
) -> KaplanMeier:
    """Kaplan-Meier survival curves, with quartiles of the lifetime, for one group or several.

    A unit censored at the time of an event is still at risk then. Standard errors are by Greenwood's formula, and
    confidence limits use the log-log transform. Past a group's last time its curve is blank, unless it has reached 0. A
    quartile is the first time at which the curve is at or below its level, and blank if there is none. The restricted
    mean survival time is the area under the curve up to the time in its heading, the latest at which every group's
    curve is known. The median's limits are the times at which those of the curve reach one half (Brookmeyer and
    Crowley), as in R's survfit with conf.type = "log-log". With entries, the curve is conditional on survival to the
    first entry.

    A template of release 0.1.0 has no room for the median's limits. So a formula like its own, with groups headed Group
    and counts as the last argument, leaves them out; add "show=summary" to get them.

    Source: Edward Kaplan and Paul Meier, "Nonparametric estimation from incomplete observations".

    Keywords: survival curve, product-limit estimator, censoring, median survival, analiza przeżycia.

    Example:
        =KAPLAN_MEIER({2; 2; 3; 5}, {1; 0; 1; 0})
        Group | n | Events | Event share | Lower quartile | Median | Upper quartile | Restricted mean to 5 | ...
        all | 4 | 2 | 0.5 | 2 | 3 | | 3.5 | ...
    """
    tallies = read_spells(times, events, counts, groups, entries=entries).tallies(groups)
    if entries is not None:
        for label, tally in tallies.items():
            _warn_if_emptied(tally, "" if groups is None else f" in {label_text(label)}")
    return KaplanMeier(tallies, chosen_times(at), confidence, points)


def _warn_if_emptied(tally: Tally, where: str) -> None:
    """With late entries the few units at risk early on may all leave, which spoils the whole curve after them."""
    if (tally.survival[:-1] == 0).any():
        time = tally.times[(tally.survival == 0).argmax()]
        warn(f"the curve{where} falls to 0 at {time:.6g}, before others enter; start the analysis later")
