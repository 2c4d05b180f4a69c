"""Scores of objects by periods, as both kinds of convergence read them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import default_rows, has_header, label_text, require_unique
from quantsheet.functions.periods import Timeline, oldest_first
from quantsheet.functions.periods.spelling import spells_period
from quantsheet.functions.reading.identifiers import refuse_identifiers

ALL = "All"


@dataclass(frozen=True)
class ScorePanel:
    """`times` are years where the periods are, and otherwise steps."""

    objects: pd.Index
    periods: pd.Index
    times: np.ndarray
    values: np.ndarray
    groups: np.ndarray | None

    @classmethod
    def of(cls, scores: pd.DataFrame, groups: pd.Series | None) -> "ScorePanel":
        require_unique(scores.index, "scores")
        refuse_identifiers(scores, "scores")
        _require_only_periods(scores.columns)
        if groups is not None:
            refuse(groups, groups.isna(), "groups", "a group for every object")
        periods = pd.Index(list(scores.columns)) if has_header(scores) else default_rows(scores.shape[1])
        by_period = oldest_first(scores.T.set_axis(periods), "scores")
        years = Timeline.of(by_period.index).years
        times = np.arange(len(by_period)) if years is None else years
        filled = by_period.notna().any(axis="columns").to_numpy()
        if not filled.all():
            note(f"{counted(int((~filled).sum()), 'empty period')} left out")
        require_size(int(filled.sum()), 2, "scores", "period")
        labels = None if groups is None else groups.to_numpy(dtype=object)
        return cls(scores.index, by_period.index[filled], times[filled], by_period.to_numpy()[filled].T, labels)

    def members(self) -> list[tuple[object, np.ndarray]]:
        """All objects and then each group, in order of first appearance, with which objects belong to it."""
        everyone: list[tuple[object, np.ndarray]] = [(ALL, np.ones(len(self.objects), dtype=bool))]
        if self.groups is None:
            return everyone
        codes, labels = pd.factorize(self.groups)
        return everyone + [(label, codes == code) for code, label in enumerate(labels)]


def _require_only_periods(headings: pd.Index) -> None:
    """A column such as Mean or Rank beside the years would pass for one more period."""
    words = [heading for heading in headings if isinstance(heading, str) and not spells_period(heading)]
    if words and len(headings) - len(words) >= 2:
        raise InputError(
            f"scores: the heading {label_text(words[0])} is not a period like the others; "
            "select one column per period and nothing else."
        )
