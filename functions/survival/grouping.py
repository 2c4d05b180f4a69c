"""Categories merged into groups that are alike in survival."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Probability, Values
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.survival.curves import listing
from quantsheet.functions.survival.linkage import Group, members
from quantsheet.functions.survival.merging import (
    Candidate,
    Categories,
    Merge,
    all_pairs,
    evidence_of,
    hosts_of,
    stepwise,
)
from quantsheet.functions.survival.rank_tests import MOST_COMPARED, RankTest, compare, square
from quantsheet.functions.survival.spells import read_spells, require_events
from quantsheet.functions.survival.tally import Tally, common_horizon

_TESTS = ("Pair p-value", "Holm p-value", "k", "k-sample p-value")


@workload("SURVIVAL_GROUPS", categories="groups, categories")
def _merging_work(categories: int, times: int, is_stepwise: bool) -> Work:
    """Every pair of categories is tested, and the stepwise method tests again after each merger."""
    return Work(
        categories**2 * (2e-4 + 1e-7 * times / categories) + is_stepwise * categories**3 * (5e-6 + 2.5e-9 * times)
    )


@dataclass(frozen=True)
class SurvivalGroups:
    categories: Categories
    hosts: dict[Any, Any]
    merges: list[Merge]
    groups: list[Group]
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per group, longest-lived first: its members, size, events and the k-sample test across its members."""
        rows = []
        for number, group in enumerate(self.groups, 1):
            tally = self.categories.pooled(group)
            within = self.categories.within(group) if len(group) > 1 else None
            test = [within.chi_square, within.df, within.p] if within else [None] * 3
            rows.append([number, self._name(group), tally.size, tally.events.sum(), *test])
        return listing(["Group", "Members", "n", "Events", "Chi-square", "df", "p-value"], rows)

    @view
    def mapping(self) -> pd.DataFrame:
        """Per category, the small ones too: the number and the members of its group."""
        places = {
            self.categories.labels[place]: [number, self._name(group)]
            for number, group in enumerate(self.groups, 1)
            for place in group
        }
        return listing(["Category", "Group", "Members"], [[label, *places[host]] for label, host in self.hosts.items()])

    @view
    def steps(self) -> pd.DataFrame:
        """Per merge: its tests, two others as a check, whether the curves cross, and the information value left."""
        rows = []
        for step, merge in enumerate(self.merges, 1):
            pair = [self.categories.pooled(merge.chosen.first), self.categories.pooled(merge.chosen.second)]
            information = evidence_of([self.categories.pooled(group) for group in merge.groups]).information
            checks = [compare(pair, "logrank").p, compare(pair, "peto").p, _curves_cross(*pair)]
            row = [step, *self._names(merge.chosen), merge.stage, *self._tests(merge.chosen), *checks]
            rows.append([*row, None if np.isnan(information) else information])
        return listing(
            ["Step", "First", "Second", "Stage", *_TESTS, "Log-rank p-value", "Peto p-value", "Crossing", "IV"], rows
        )

    @view
    def overlaps(self) -> pd.DataFrame:
        """The pairs of categories that do not differ significantly and yet are in different groups."""
        labels, group_of = self.categories.labels, {place: group for group in self.groups for place in group}
        rows = [
            [labels[first], labels[second], pair.z, pair.p]
            for first, second in combinations(range(len(labels)), 2)
            if group_of[first] != group_of[second]
            and (pair := self.categories.between((first,), (second,))).p > self.alpha
        ]
        return listing(["First", "Second", "z", "p-value"], rows)

    @view
    def candidates(self) -> pd.DataFrame:
        """Per step, the pairs of groups that did not differ significantly, and which of them was chosen."""
        rows = [
            [step, *self._names(pair), *self._tests(pair), pair == merge.chosen]
            for step, merge in enumerate(self.merges, 1)
            for pair in merge.candidates
        ]
        return listing(["Step", "First", "Second", *_TESTS, "Chosen"], rows)

    @view
    def matrix(self) -> pd.DataFrame:
        """The unadjusted p-values between the final groups."""
        p_values = [self.categories.between(*sorted(pair)).p for pair in combinations(self.groups, 2)]
        return square([self._name(group) for group in self.groups], p_values)

    def _name(self, group: Group) -> str:
        return members(group, self.categories.labels)

    def _names(self, pair: Candidate) -> list[str]:
        return [self._name(pair.first), self._name(pair.second)]

    def _tests(self, pair: Candidate) -> list[float | None]:
        return [pair.p, pair.holm_p, len(pair.union), self.categories.within(pair.union).p]


@worksheet_function("SURVIVAL_GROUPS", paired=("times", "events", "groups", "counts"), costly=True)
def survival_groups(
    times: Values,
    events: Values,
    groups: Labels,
    method: Literal["all_pairs", "stepwise"] = "all_pairs",
    test: RankTest = "logrank",
    counts: Values | None = None,
    min_size: Annotated[int, Number(least=0, whole=True)] = 0,
    alpha: Probability = 0.05,
) -> SurvivalGroups:
    """Merges categories, such as industries, into groups whose survival is alike.

    all_pairs joins groups for as long as every two categories in a group have p above alpha, as GROUP_BY_PVALUES does.

    stepwise tests the pooled groups again after each merge. Two groups may join if both their own test and the
    k-sample test across all their categories have p above alpha, and the largest k-sample p goes first. Stage a joins
    single categories, stage b any groups, and stage c those that are alike only after Holm's adjustment.

    Groups are numbered by falling restricted mean lifetime. The tests between the final groups overstate their
    differences, because the same data chose the groups.

    Source: "Metody analizy przeżycia w badaniu zróżnicowania rozkładów czasu istnienia przedsiębiorstw ze względu na
    rodzaj działalności"; "Modele trwania firm w województwie zachodniopomorskim według grup sekcji PKD".

    Args:
        groups: The category of each row.
        method: all_pairs or stepwise.
        min_size: A category of at most this many units first joins the larger one nearest in weight of evidence.

    Example:
        =SURVIVAL_GROUPS({1; 2; 1; 2; 8; 9}, {1; 1; 1; 1; 1; 0}, {"a"; "a"; "b"; "b"; "c"; "c"}, , , {5; 5; 4; 4; 5; 5})
        Group | Members | n | Events | Chi-square | df | p-value
        1 | c | 10 | 5 | | |
        2 | a+b | 18 | 18 | 0.0000 | 1 | 1.0000
    """
    spells = read_spells(times, events, counts, groups)
    tallies = spells.tallies(groups, MOST_COMPARED)
    require_size(len(tallies), 2, "groups", "group")
    require_events(spells)
    hosts = hosts_of(tallies, min_size)
    if moves := [f"{label_text(label)} with {label_text(host)}" for label, host in hosts.items() if label != host]:
        note(f"small categories pooled: {listed(moves, 4)}")
    bases = [label for label, host in hosts.items() if label == host]
    pools = [Tally.pooled([tallies[label] for label, host in hosts.items() if host == base]) for base in bases]
    times_seen = sum(len(pool.times) for pool in pools)
    _merging_work.require(categories=len(bases), times=times_seen, is_stepwise=method == "stepwise")
    categories = Categories(bases, pools, test)
    merges = list((all_pairs if method == "all_pairs" else stepwise)(categories, alpha))
    final = merges[-1].groups if merges else categories.singles
    return SurvivalGroups(categories, hosts, merges, _longest_lived_first(final, categories), alpha)


def _longest_lived_first(groups: list[Group], categories: Categories) -> list[Group]:
    tallies = [categories.pooled(group) for group in groups]
    limit = common_horizon(tallies)
    means = significant(np.array([tally.restricted_mean(limit) for tally in tallies]))
    return [groups[place] for place in np.argsort(-means, kind="stable")]


def _curves_cross(first: Tally, second: Tally) -> bool:
    times = np.union1d(first.times, second.times)
    gap = first.curve(first.survival, times, 1.0) - second.curve(second.survival, times, 1.0)
    return bool((gap > 1e-12).any() and (gap < -1e-12).any())
