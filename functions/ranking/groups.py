"""Cuts a ranking into groups: at fixed limits, or at its large gaps."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Directions, Values
from quantsheet.functions.core.checks import require_complete, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import default_columns, listed, require_unique
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_where, statistics, table
from quantsheet.functions.statistics.directions import per_column
from quantsheet.functions.statistics.moments import deviation

Rule = Literal["sd", "sd6", "equal_width", "breaks", "gap", "gap_fixed"]

_DEVIATIONS = {"sd": (1, 0, -1), "sd6": (1, 0.5, 0, -0.5, -1)}
_NUMERALS = {"M": 1000, "CM": 900, "D": 500, "CD": 400, "C": 100, "XC": 90, "L": 50, "XL": 40}
_NUMERALS |= {"X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}
_MOST_MEMBERS = 1000  # more names would not fit a cell


@dataclass(frozen=True)
class _Ladder:
    """The scores from best to worst, times `sign` so that they fall, and the gaps between neighbours."""

    order: np.ndarray
    values: np.ndarray
    gaps: np.ndarray
    sign: int

    @classmethod
    def of(cls, scores: pd.Series, sign: int) -> Self:
        oriented = sign * scores.to_numpy()
        ranks = rank_largest_first(oriented)
        order = np.argsort(ranks, kind="stable")
        values = oriented[order]
        return cls(order, values, np.where(np.diff(ranks[order]) == 0, 0.0, -np.diff(values)), sign)

    @property
    def slack(self) -> float:
        """How near a limit counts as on it; rounded data often land there."""
        return 1e-9 * np.ptp(self.values)

    def in_given_order(self, values: np.ndarray) -> np.ndarray:
        return values[np.argsort(self.order)]


@dataclass(frozen=True)
class RankGroups:
    scores: pd.Series
    ladder: _Ladder
    ddof: int
    sorted_groups: np.ndarray
    names: list[str]
    limits: np.ndarray
    threshold: float | None = None

    @view
    def summary(self) -> pd.DataFrame:
        """Per object: its score, rank, the number and name of its group, and the gap to the next worse object."""
        ladder = self.ladder
        groups, gaps = ladder.in_given_order(self.sorted_groups), ladder.in_given_order(np.append(ladder.gaps, np.nan))
        columns = {
            "Score": self.scores,
            "Rank": ladder.in_given_order(rank_largest_first(ladder.values)),
            "Group": groups + 1,
            "Group name": np.array(self.names)[groups],
            "Gap": blank_where(np.isnan(gaps), gaps),
        }
        return table("Object", self.scores.index, columns)

    @view
    def groups(self) -> pd.DataFrame:
        """Per group: its limits, size, mean score and members, best first."""
        ladder = self.ladder
        counts = np.bincount(self.sorted_groups, minlength=len(self.names))
        members = np.split(ladder.order, np.cumsum(counts)[:-1])
        scores, labels = self.scores.to_numpy(), self.scores.index.to_numpy(dtype=object)
        lower, upper = np.sort(ladder.sign * self.limits, axis=0)
        columns = {
            "Lower": lower,
            "Upper": upper,
            "Count": counts,
            "Mean score": np.array([scores[places].mean() if len(places) else None for places in members]),
            "Members": [listed(labels[places], _MOST_MEMBERS) for places in members],
        }
        return table("Group", self.names, columns)

    @view
    def statistics(self) -> pd.DataFrame:
        """The scores and the gaps described, the threshold of a gap method, and the number of groups."""
        threshold = {} if self.threshold is None else {"Threshold": self.threshold}
        scores = _described(self.scores.to_numpy(), "score", self.ddof)
        gaps = _described(self.ladder.gaps, "gap", self.ddof)
        return statistics({"n": len(self.scores), **scores, **gaps, **threshold, "Groups": len(self.names)})


@worksheet_function("RANK_GROUPS")
def rank_groups(
    scores: Values,
    method: Rule = "sd",
    setting: list[float] | None = None,
    directions: Directions | None = None,
    ddof: Count = 0,
) -> RankGroups:
    """Puts objects into groups by their scores; group 1 is best.

    sd cuts at the mean and one standard deviation either side; sd6 also at half of one, for classes A to F. breaks
    cuts at given limits. Under these a score on a limit joins the better group; under equal_width, the worse.

    gap is Nowak's rule: a group ends wherever the gap to the next score is at least the mean gap plus `setting`
    standard deviations of the gaps, so that objects which hardly differ share a place. gap_fixed takes the minimum gap
    itself. Quartiles in the statistics are order statistics, averaged where one falls between two.

    Source: Marta Jarocka, "Porządkowanie liniowe – błędy przy interpretacji wyników oraz sposób ich eliminacji".

    Args:
        scores: One score per object, with or without their names.
        method: The rule for the limits.
        setting: For equal_width the number of groups (3), for breaks the limits, for gap the multiple (0), for
            gap_fixed the minimum gap.
        directions: max if larger scores are better, min if smaller; a number groups by the distance from it.
        ddof: Subtracted from the count in the standard deviations of scores and of gaps.

    Example:
        =RANK_GROUPS({"School","Score"; "A",90; "B",62; "C",88; "D",60}, "gap")
        Object | Score | Rank | Group | Group name | Gap
        A | 90 | 1 | 1 | I | 2
        B | 62 | 3 | 2 | II | 2
        C | 88 | 2 | 1 | I | 26
        D | 60 | 4 | 2 | II |
    """
    require_complete(scores, "scores")
    require_unique(scores.index, "scores")
    [direction] = per_column(directions, pd.Index(default_columns(1) if scores.name is None else [scores.name]))
    if not isinstance(direction, str):
        note(f"scores are distances from {direction:.10g}")
        scores = (scores - direction).abs()
    ladder = _Ladder.of(scores, 1 if direction == "max" else -1)
    if method in ("gap", "gap_fixed"):
        return _cut_at_gaps(scores, ladder, ddof, _threshold(ladder, method, setting, ddof))
    cuts = _cuts(ladder, method, setting, ddof)
    on_limit = ladder.slack if method == "equal_width" else -ladder.slack
    groups = np.searchsorted(-(cuts + on_limit), -ladder.values, side="left")
    if method != "breaks" and not ladder.gaps.any():
        groups[:] = 0
    # A cut may lie beyond every score; the empty group outside it then has no width.
    edges = np.array([max([ladder.values[0], *cuts]), *cuts, min([ladder.values[-1], *cuts])])
    names = list("ABCDEF") if method == "sd6" else _roman_numerals(len(cuts) + 1)
    return RankGroups(scores, ladder, ddof, groups, names, np.array([edges[1:], edges[:-1]]))


def _cuts(ladder: _Ladder, method: Rule, setting: list[float] | None, ddof: int) -> np.ndarray:
    """The limits between the groups, from the best down."""
    values = ladder.values
    if method == "breaks":
        if setting is None:
            raise InputError("setting is empty; method breaks needs the limits between the groups.")
        return np.sort(ladder.sign * np.array(setting))[::-1]
    if method == "equal_width":
        count = _one_number(setting, method, Number(least=1, most=1000, whole=True), 3)
        return values[0] - np.arange(1, count) * np.ptp(values) / count
    if setting is not None:
        raise InputError(f"setting: method {method} takes none; leave it out, or choose equal_width, breaks or gap.")
    require_size(len(values), ddof + 1, f"scores, with ddof {ddof}", "object")
    return values.mean() + np.array(_DEVIATIONS[method]) * deviation(values, ddof)


def _threshold(ladder: _Ladder, method: Rule, setting: list[float] | None, ddof: int) -> float:
    if method == "gap_fixed":
        if setting is None:
            raise InputError("setting is empty; method gap_fixed needs the minimum gap that separates two groups.")
        return _one_number(setting, method, Number(least=0), 0)
    require_size(len(ladder.values), ddof + 2, "scores", "object")
    return ladder.gaps.mean() + _one_number(setting, method, Number(least=0), 0) * deviation(ladder.gaps, ddof)


def _cut_at_gaps(scores: pd.Series, ladder: _Ladder, ddof: int, threshold: float) -> RankGroups:
    ends = (ladder.gaps >= threshold - ladder.slack) & (ladder.gaps > 0)
    limits = np.array([ladder.values[np.append(ends, True)], ladder.values[np.append(True, ends)]])
    groups = np.append(0, np.cumsum(ends))
    return RankGroups(scores, ladder, ddof, groups, _roman_numerals(groups[-1] + 1), limits, threshold)


def _one_number(setting: list[float] | None, method: Rule, kind: Number, default: float) -> float:
    if setting is not None and len(setting) > 1:
        raise InputError(f"setting: found {counted(len(setting), 'number')}; method {method} takes one.")
    return default if setting is None else kind.accept(setting[0], f"setting, for {method}")


def _described(values: np.ndarray, noun: str, ddof: int) -> dict[str, Any]:
    names = ["Minimum", "Lower quartile", "Median", "Upper quartile", "Maximum", "Mean", "Standard deviation"]
    figures = [np.nan] * len(names)
    if len(values):
        quartiles = np.quantile(values, [0, 0.25, 0.5, 0.75, 1], method="averaged_inverted_cdf")
        figures = [*quartiles, values.mean(), deviation(values, ddof)]
    return {f"{name} of {noun}s": figure for name, figure in zip(names, figures, strict=True)}


def _roman_numerals(count: int) -> list[str]:
    def numeral(number: int) -> str:
        letters = ""
        for letter, worth in _NUMERALS.items():
            times, number = divmod(number, worth)
            letters += letter * times
        return letters

    return [numeral(number) for number in range(1, count + 1)]
