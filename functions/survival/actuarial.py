"""The actuarial life table of censored durations."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Positive, Values
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.survival.curves import listing, side_by_side, stacked
from quantsheet.functions.survival.spells import read_spells
from quantsheet.functions.survival.tally import Tally

# In the thin tail one event can give the largest possible hazard, so a peak needs this share of its group exposed.
_LEAST_EXPOSED = 0.1


@dataclass(frozen=True)
class SurvivalTable:
    groups: dict[Any, dict[str, np.ndarray]]

    @view
    def table(self) -> pd.DataFrame:
        """Per group and interval: the counts, the probability of the event, survival, density and hazard."""
        return stacked("Group", list(self.groups.items()))

    @view
    def hazard(self) -> pd.DataFrame:
        """The hazard with a row per interval and a column per group."""
        starts = max((columns["Start"] for columns in self.groups.values()), key=len)
        hazards = [columns["Hazard"] for columns in self.groups.values()]
        padded = [np.pad(hazard, (0, len(starts) - len(hazard)), constant_values=np.nan) for hazard in hazards]
        return side_by_side(starts, self.groups, padded).rename_axis("Start")

    @view
    def peaks(self) -> pd.DataFrame:
        """Per group, the first interval of highest hazard among those with a tenth of the group exposed."""
        rows = [[label, *_peak(columns)] for label, columns in self.groups.items()]
        return listing(["Group", "Start", "End", "Hazard"], rows)


@worksheet_function("SURVIVAL_TABLE", paired=("times", "events", "groups", "counts"))
def survival_table(
    times: Values, events: Values, width: Positive, groups: Labels | None = None, counts: Values | None = None
) -> SurvivalTable:
    """The actuarial life table of durations: survival and hazard in intervals of equal width.

    An interval includes its start and not its end. A unit censored in it counts as exposed for half of it. Survival
    is that at the interval's start; density and hazard are per unit of time, at its middle.

    Source: John Klein and Melvin Moeschberger, "Survival Analysis: Techniques for Censored and Truncated Data".

    Keywords: hazard rate.

    Args:
        width: The length of an interval, in the unit of times.

    Example:
        =SURVIVAL_TABLE({1; 2; 3; 4; 5}, {1; 0; 1; 1; 0}, 3)
        Group | Start | End | Entering | Events | Censored | Exposed | Probability | Survival | Density | Hazard | ...
        all | 0 | 3 | 5 | 1 | 1 | 4.5 | 0.2222 | 1 | 0.0741 | 0.0833 | 0.0827
        all | 3 | 6 | 3 | 2 | 1 | 2.5 | 0.8 | 0.7778 | 0.2074 | 0.4444 | 0.2342
    """
    spells = read_spells(times, events, counts, groups)
    tallies = spells.tallies(groups)
    check_result_size(int(spells.times.max() / width + 1) * len(tallies), 11, "At this width the table")
    return SurvivalTable({label: _intervals(tally, width) for label, tally in tallies.items()})


def _intervals(tally: Tally, width: float) -> dict[str, np.ndarray]:
    numbers = np.floor(tally.times / width + 1e-9).astype(int)
    events, censored = np.bincount(numbers, tally.events), np.bincount(numbers, tally.censored)
    edges = significant(width * np.arange(len(events) + 1))
    entering = Tally(edges[:-1], events, censored).at_risk
    exposed = entering - censored / 2
    probability = events / exposed
    survival = np.cumprod(np.append(1.0, 1 - probability[:-1]))
    per_interval = events / (exposed - events / 2)
    relative_variance = np.maximum(1 - (per_interval / 2) ** 2, 0) / np.where(events > 0, events, np.nan)
    return {
        "Start": edges[:-1],
        "End": edges[1:],
        "Entering": entering,
        "Events": events,
        "Censored": censored,
        "Exposed": exposed,
        "Probability": probability,
        "Survival": survival,
        "Density": survival * probability / width,
        "Hazard": per_interval / width,
        "Standard error": per_interval / width * np.sqrt(relative_variance),
    }


def _peak(columns: dict[str, np.ndarray]) -> list[float | None]:
    well_exposed = columns["Exposed"] / columns["Entering"][0] >= _LEAST_EXPOSED
    hazard = significant(columns["Hazard"]) * well_exposed
    return [columns[heading][hazard.argmax()] if hazard.any() else None for heading in ("Start", "End", "Hazard")]
