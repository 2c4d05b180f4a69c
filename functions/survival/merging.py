"""The rules by which categories are merged, two groups at a time, until those that remain differ in survival."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.statistics.multiple_testing import adjusted_p
from quantsheet.functions.statistics.weight_of_evidence import Evidence
from quantsheet.functions.survival.linkage import Group, complete_linkage, joined
from quantsheet.functions.survival.rank_tests import Comparison, RankTest, compare, square
from quantsheet.functions.survival.tally import Tally


@dataclass(frozen=True)
class Categories:
    """The base categories. Every round of merging asks for most of the same tests, so they are remembered."""

    labels: list[Any]
    tallies: list[Tally]
    test: RankTest
    _pools: dict[Group, Tally] = field(default_factory=dict)
    _comparisons: dict[tuple[Group, ...], Comparison] = field(default_factory=dict)

    @property
    def singles(self) -> list[Group]:
        return [(place,) for place in range(len(self.labels))]

    def pooled(self, group: Group) -> Tally:
        if group not in self._pools:
            self._pools[group] = Tally.pooled([self.tallies[place] for place in group])
        return self._pools[group]

    def between(self, *groups: Group) -> Comparison:
        """The test of some groups, each taken as one sample."""
        if groups not in self._comparisons:
            self._comparisons[groups] = compare([self.pooled(group) for group in groups], self.test)
        return self._comparisons[groups]

    def within(self, group: Group) -> Comparison:
        """The k-sample test across a group's members."""
        return self.between(*((place,) for place in sorted(group)))


@dataclass(frozen=True)
class Candidate:
    first: Group
    second: Group
    p: float
    holm_p: float | None = None

    @property
    def union(self) -> Group:
        return self.first + self.second


@dataclass(frozen=True)
class Merge:
    """One step: the pair chosen, those that it was chosen from, and the groups afterwards."""

    chosen: Candidate
    candidates: list[Candidate]
    groups: list[Group]
    stage: str | None = None


def all_pairs(categories: Categories, alpha: float) -> Iterator[Merge]:
    """Join groups for as long as every two categories in a group remain alike."""
    pairwise = [categories.between(*pair).p for pair in combinations(categories.singles, 2)]
    for groups, p_values, first, second in complete_linkage(square(categories.labels, pairwise).to_numpy(), alpha):
        alike = np.argwhere(np.triu(p_values > alpha, 1))
        candidates = [Candidate(groups[i], groups[j], p_values[i, j]) for i, j in alike]
        chosen = Candidate(groups[first], groups[second], p_values[first, second])
        yield Merge(chosen, candidates, joined(groups, chosen.first, chosen.second))


def stepwise(categories: Categories, alpha: float) -> Iterator[Merge]:
    """Join groups that are alike when pooled, and whose categories pass the k-sample test together."""
    groups = categories.singles
    while merge := _next_merge(categories, groups, alpha):
        yield merge
        groups = merge.groups


def evidence_of(tallies: list[Tally]) -> Evidence:
    return Evidence(*np.array([(tally.censored.sum(), tally.events.sum()) for tally in tallies]).T)


def hosts_of(tallies: dict[Any, Tally], min_size: int) -> dict[Any, Any]:
    """Per category, the one whose name it takes: its own if it is large, else the large one nearest in risk."""
    labels, counts = list(tallies), list(tallies.values())
    large = np.array([tally.size > min_size for tally in counts])
    if not large.any():
        raise InputError(f"min_size: no category has more than {min_size:,} units; a smaller limit is needed.")
    evidence = evidence_of(counts)
    positions = evidence.weights
    hosts = np.flatnonzero(large & ~np.isnan(positions))
    if len(hosts):
        extreme = np.where(evidence.events > 0, positions[hosts].min(), positions[hosts].max())
        positions = np.where(np.isnan(positions), extreme, positions)
    else:
        hosts = np.flatnonzero(large)
        positions = np.array([tally.times @ (tally.events + tally.censored) / tally.size for tally in counts])
    nearest = hosts[significant(np.abs(positions[:, None] - positions[hosts])).argmin(axis=1)]
    return {label: label if large[place] else labels[nearest[place]] for place, label in enumerate(labels)}


def _next_merge(categories: Categories, groups: list[Group], alpha: float) -> Merge | None:
    pairs = list(combinations(groups, 2))
    p_values = np.array([categories.between(*pair).p for pair in pairs])
    holm = adjusted_p(p_values, "holm")

    def above_alpha(judged: np.ndarray) -> list[Candidate]:
        return [Candidate(*pairs[place], p_values[place], holm[place]) for place in np.flatnonzero(judged > alpha)]

    alike, alike_by_holm = above_alpha(p_values), above_alpha(holm)
    unmerged = [pair for pair in alike if len(pair.union) == 2]
    # For two base categories the k-sample test is the pair's own, so one criterion serves all three stages.
    for stage, eligible, shown in (("a", unmerged, alike), ("b", alike, alike), ("c", alike_by_holm, alike_by_holm)):
        homogeneity = np.array([categories.within(pair.union).p for pair in eligible])
        if (homogeneity > alpha).any():
            chosen = eligible[significant(homogeneity).argmax()]
            return Merge(chosen, shown, joined(groups, chosen.first, chosen.second), stage)
    return None
