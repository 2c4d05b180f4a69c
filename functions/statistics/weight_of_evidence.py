"""Weight of evidence and information value: how well a category tells events from non-events."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, note, view, worksheet_function
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import has_labels, label_key, listed, require_unique
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import blank_gaps, ratio, table, with_total

CategoryCounts = Annotated[pd.DataFrame, TableOf("numbers", labels="always")]
Pooling = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("from", "to", "category", "group"))]


@dataclass(frozen=True)
class Evidence:
    """Per category, the units without and with the event."""

    non_events: np.ndarray
    events: np.ndarray

    @property
    def weights(self) -> np.ndarray:
        """ln(p/q); NaN for a category that lacks either outcome."""
        usable = (self.non_events > 0) & (self.events > 0)
        return np.log(np.where(usable, ratio(_shares(self.non_events), _shares(self.events)), np.nan))

    @property
    def parts(self) -> np.ndarray:
        """Each category's part of the information value."""
        return (_shares(self.non_events) - _shares(self.events)) * self.weights

    @property
    def information(self) -> float:
        """The information value; NaN if no category has a weight."""
        return np.nan if np.isnan(self.parts).all() else float(np.nansum(self.parts))


@dataclass(frozen=True)
class WoeTable:
    categories: pd.Index
    evidence: Evidence

    @view
    def summary(self) -> pd.DataFrame:
        """Per category, riskiest first: its counts and shares, its weight of evidence and its part of the IV."""
        evidence = self.evidence
        units = evidence.non_events + evidence.events
        columns = {
            "Non-events": evidence.non_events,
            "Events": evidence.events,
            "Event rate": ratio(evidence.events, units),
            "Share of non-events": _shares(evidence.non_events),
            "Share of events": _shares(evidence.events),
            "WoE": blank_gaps(pd.Series(evidence.weights)),
            "IV": blank_gaps(pd.Series(evidence.parts)),
        }
        if not np.isnan(evidence.information):
            note(f"predictive power: {_strength(evidence.information)}")
        if unweighted := int(np.isnan(evidence.weights).sum()):
            note(f"{unweighted} with a zero count among the categories left out of the information value")
        rows = table("Category", self.categories, columns).sort_values("Event rate", ascending=False, kind="stable")
        overall = {"Event rate": evidence.events.sum() / units.sum(), "IV": evidence.information}
        return with_total(rows, ["Non-events", "Events", "Share of non-events", "Share of events"], overall)

    @view
    def information_value(self) -> float:
        """The information value alone."""
        if np.isnan(self.evidence.information):
            raise UndefinedError("data: no category has both events and non-events; pool categories to get an IV.")
        return self.evidence.information


@worksheet_function("WOE_TABLE")
def woe_table(data: CategoryCounts, mapping: Pooling | None = None) -> WoeTable:
    """Weight of evidence of each category, and the information value (IV) of them all.

    WoE is ln(p/q), where p is the category's share of the non-events and q its share of the events, so a negative
    weight means more risk. IV is the sum of (p - q) WoE. A category with a zero count has no WoE and is left out of
    IV, which is then understated. An IV under 0.02 is called none, under 0.1 weak, up to 0.3 medium, up to 0.5 strong,
    and above that dominant.

    Source: Naeem Siddiqi, "Credit Risk Scorecards".

    Keywords: scorecard, credit scoring.

    Args:
        data: Three columns: category, units without the event, units with it.
        mapping: Two columns: a category and the group to pool it into. Categories not listed stay as they are.

    Example:
        =WOE_TABLE({"Sector","Active","Closed"; "Trade",20,30; "Health",80,20})
        Category (predictive power: dominant) | Non-events | Events | Event rate | Share of non-events | ...
        Trade | 20 | 30 | 0.6 | 0.2 | 0.6 | -1.0986 | 0.4394
        Health | 80 | 20 | 0.2 | 0.8 | 0.4 | 0.6931 | 0.2773
        Total | 100 | 50 | 0.3333 | 1 | 1 | | 0.7167
    """
    if not has_labels(data) or data.shape[1] != 2:
        raise InputError("data: three columns are needed: category, units without the event and units with it.")
    refuse(data, ~(data >= 0), "data", "a count of 0 or more")
    require_complete(pd.Series(data.index, index=range(1, len(data) + 1)), "data")
    require_unique(data.index, "data", "category")
    if mapping is not None:
        data = data.groupby(pd.Index(_groups_of(data.index, mapping), dtype=object), sort=False).sum()
    non_events, events = data.to_numpy().T
    for outcome, counts in (("non-events", non_events), ("events", events)):
        if not counts.any():
            raise InputError(f"data: found no {outcome}; units with and without the event are needed.")
    return WoeTable(data.index, Evidence(non_events, events))


def _groups_of(categories: pd.Index, mapping: pd.DataFrame) -> list[Any]:
    if mapping.shape[1] != 2:
        raise InputError("mapping: two columns are needed: a category and its group.")
    require_complete(mapping, "mapping")
    items, groups = mapping.iloc[:, 0], mapping.iloc[:, 1]
    require_unique(items, "mapping", "category")
    spellings = {label_key(category): category for category in categories}
    if unknown := [item for item in items if label_key(item) not in spellings]:
        note(f"{listed(unknown, 3)} in mapping but not in data")
    targets = {
        label_key(item): spellings.setdefault(label_key(group), group)
        for item, group in zip(items, groups, strict=True)
    }
    return [targets.get(label_key(category), category) for category in categories]


def _shares(counts: np.ndarray) -> np.ndarray:
    return ratio(counts, counts.sum())


def _strength(information: float) -> str:
    if information < 0.1:
        return "none" if information < 0.02 else "weak"
    return "medium" if information <= 0.3 else "strong" if information <= 0.5 else "dominant"
