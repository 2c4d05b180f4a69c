"""Sorts cases into classes of risk by their probability."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Share, Values
from quantsheet.functions.core.checks import complete_rows, refuse, require_size
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where, table
from quantsheet.functions.estimation.events import Classes


@dataclass(frozen=True)
class RiskClasses:
    """`classes` counts from 1, with 0 for a blank. `events` is 1, 0, or NaN where the outcome is unknown."""

    probabilities: pd.Series
    breaks: list[float]
    classes: np.ndarray
    events: np.ndarray | None

    @view
    def summary(self) -> pd.DataFrame:
        """Per class: the count, the share and the mean probability, and with actual the events and their rate."""
        limits = [f"{limit:.10g}" for limit in (0, *self.breaks, 1)]
        names = [f"({lower}, {upper}]" for lower, upper in pairwise(limits)]
        names[:2] = f"[0, {limits[1]})", f"[{limits[1]}, {limits[2]}]"
        members = [*(self.classes == number for number in range(1, len(names) + 1)), self.classes > 0]
        return pd.DataFrame(map(self._described, members), pd.Index([*names, "Total"], name="Class"), dtype=object)

    @view
    def cases(self) -> pd.DataFrame:
        """Each case's probability and class, 1 being the safest."""
        columns = {"Probability": self.probabilities, "Class": self.classes}
        blanked = {heading: blank_where(self.classes == 0, cells) for heading, cells in columns.items()}
        return table("Case", self.probabilities.index, blanked)

    def _described(self, members: np.ndarray) -> dict[str, Any]:
        count = int(members.sum())
        mean = self.probabilities[members].mean() if count else None
        row = {"Count": count, "Share": count / (self.classes > 0).sum(), "Mean probability": mean}
        if self.events is not None:
            known = self.events[members & ~np.isnan(self.events)]
            row |= {"Events": known.sum(), "Event rate": known.mean() if len(known) else None}
        return row


@worksheet_function("RISK_CLASSES", paired=("probabilities", "actual"))
def risk_classes(probabilities: Values, breaks: list[Share], actual: Labels | None = None) -> RiskClasses:
    """Counts cases in classes of probability, and compares each class with the observed outcomes.

    The first class lies below the first break; every other class includes its upper limit. The event is 1, TRUE or yes,
    and of other labels the rarer. A case whose actual class is blank counts in its class, but not in the event rate.

    Source: "Zastosowanie ensemble klasyfikatorów do oceny ryzyka upadłości przedsiębiorstw na przykładzie firm sektora
    produkcyjnego działających na Podkarpaciu".

    Args:
        probabilities: Each case's probability of the event.
        breaks: The boundaries between the classes, in ascending order.

    Example:
        =RISK_CLASSES({0.01; 0.02; 0.2; 0.7}, "0.02; 0.2")
        Class | Count | Share | Mean probability
        [0, 0.02) | 1 | 0.25 | 0.01
        [0.02, 0.2] | 2 | 0.5 | 0.11
        (0.2, 1] | 1 | 0.25 | 0.7
        Total | 4 | 1 | 0.2325
    """
    for lower, upper in pairwise(breaks):
        if upper <= lower:
            raise InputError(f"breaks: found {upper:.10g} after {lower:.10g}; rising limits are needed.")
    values = significant(probabilities.to_numpy())
    refuse(probabilities, (values < 0) | (values > 1), "probabilities", "a probability from 0 to 1")
    known = complete_rows(probabilities)
    require_size(int(known.sum()), 1, "probabilities", "value")
    limits = significant(np.array(breaks))
    classes = np.where(known, 1 + (values >= limits[0]) + np.searchsorted(limits[1:], values), 0)
    events = None
    if actual is not None:
        happened = Classes.of(actual, None, "actual", both_needed=False).happened(actual)
        events = np.where(actual.isna(), np.nan, happened)
    return RiskClasses(probabilities, breaks, classes, events)
