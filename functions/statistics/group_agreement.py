"""How far two groupings of the same objects agree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.labels import label_key, listed, sorted_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, ratio, statistics, table, with_total

INCOMPLETE = "incomplete"  # the cluster of a row with a blank

_NUMERALS = {
    "x" * tens + units: 10 * tens + value
    for tens in range(4)
    for value, units in enumerate(["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"])
}


@dataclass(frozen=True)
class GroupAgreement:
    a: pd.Series
    b: pd.Series
    scale: dict[Any, float] | None  # each label's value, if the labels are ordered

    @view
    def summary(self) -> pd.DataFrame:
        """Nowak's W and the Rand indices; for ordered labels also the moves up and down, and weighted kappa."""
        counts = self._counts.to_numpy()
        overlap = counts / np.maximum.outer(counts.sum(axis=1), counts.sum(axis=0))
        rand, adjusted = _rand_indices(counts)
        measures = {
            "n": len(self.a),
            "Nowak's W": np.concatenate([overlap.max(axis=1), overlap.max(axis=0)]).mean(),
            "Rand index": rand,
            "Adjusted Rand index": adjusted,
        }
        return statistics(measures if self.scale is None else measures | self._ordered_measures())

    @view
    def crosstab(self) -> pd.DataFrame:
        """The number of objects by their group in a (rows) and in b (columns), with totals."""
        counts = self._counts
        return with_total(pd.concat([counts, counts.sum(axis=1).rename("Total")], axis=1))

    @view
    def differences(self) -> pd.DataFrame:
        """How often each difference b - a occurs. The labels must be ordered."""
        if self.scale is None:
            raise InputError(
                f"groups_a and groups_b: the labels {listed(sorted_labels([*self.a, *self.b]), 4)} have no order; "
                "differences need numbers, Roman numerals or the letters A to J."
            )
        steps, counts = np.unique(self._values(self.b) - self._values(self.a), return_counts=True)
        return table("Difference", steps, {"Count": counts, "Share": counts / counts.sum()})

    @view
    def objects(self) -> pd.DataFrame:
        """Each object's two groups, and b - a if the labels are ordered."""
        steps = None if self.scale is None else self._values(self.b) - self._values(self.a)
        return table("Object", self.a.index, {"Group a": self.a, "Group b": self.b, "Difference": steps})

    @view
    def moves(self) -> pd.DataFrame:
        """The same for the objects whose label changed."""
        return self.objects()[self.a.map(label_key).to_numpy() != self.b.map(label_key).to_numpy()]

    @cached_property
    def _counts(self) -> pd.DataFrame:
        rows, columns = (pd.Index(self._in_order(groups), dtype=object) for groups in (self.a, self.b))
        check_result_size(len(rows), len(columns), "The table of groups_a by groups_b")
        counts = np.zeros((len(rows), len(columns)))
        np.add.at(counts, (rows.get_indexer(self.a), columns.get_indexer(self.b)), 1)
        return grid("a \\ b", rows, columns, counts)

    def _in_order(self, groups: pd.Series) -> list[Any]:
        return sorted_labels(groups) if self.scale is None else sorted(set(groups), key=self.scale.__getitem__)

    def _values(self, labels: pd.Series | pd.Index) -> np.ndarray:
        return labels.map(self.scale).to_numpy(dtype=float)

    def _ordered_measures(self) -> dict[str, float]:
        counts, n = self._counts.to_numpy(), len(self.a)
        steps = self._values(self._counts.columns) - self._values(self._counts.index)[:, None]
        kinds = {"Same": steps == 0, "Higher": steps > 0, "Lower": steps < 0, "Within one": np.abs(steps) <= 1 + 1e-12}
        measures: dict[str, float] = {}
        for name, cells in kinds.items():
            measures |= {name: counts[cells].sum(), f"Share {name.lower()}": counts[cells].sum() / n}
        observed = (counts * np.abs(steps)).sum() / n
        by_chance = counts.sum(axis=1) @ np.abs(steps) @ counts.sum(axis=0) / n**2
        return measures | {"Mean absolute difference": observed, "Weighted kappa": 1 - ratio(observed, by_chance)}


@worksheet_function("GROUP_AGREEMENT", paired=("groups_a", "groups_b"))
def group_agreement(groups_a: Labels, groups_b: Labels) -> GroupAgreement:
    """How far two groupings of the same objects agree.

    Nowak's W and the Rand indices ignore what the groups are called, and are 1 for equal groupings. Labels are
    ordered if all are numbers, all Roman numerals or all letters from A to J; then a difference is b - a, so
    "higher" is a worse group where 1 is best, and kappa has linear weights. An object whose group is blank or
    "incomplete" is left out.

    Source: Lawrence Hubert and Phipps Arabie, "Comparing partitions".

    Keywords: Rand index.

    Args:
        groups_a: A label per row, or two columns: object and label.
        groups_b: The other grouping; objects are matched by name if both ranges name them.

    Example:
        =GROUP_AGREEMENT({1;1;1;2;2;2}, {1;1;2;2;3;3})
        Statistic | Value
        n | 6
        Nowak's W | 0.6
        Rand index | 0.6667
        Adjusted Rand index | 0.2424
        Same | 3
        ...
    """
    a, b = known_groups(groups_a), known_groups(groups_b)
    used = complete_rows(a, b)
    require_size(int(used.sum()), 2, "groups_a and groups_b", "shared object")
    return GroupAgreement(a[used], b[used], _scale(list({*a[used], *b[used]})))


def known_groups(groups: pd.Series) -> pd.Series:
    """The labels, with a blank for each row that a clustering left out."""
    return groups.astype(object).mask(groups.isin([INCOMPLETE]))


def _scale(labels: Sequence[Any]) -> dict[Any, float] | None:
    keys = {label: label_key(label) for label in labels}
    if all(isinstance(label, int | float | np.number) and not isinstance(label, bool) for label in labels):
        return {label: float(label) for label in labels}
    if all(key in _NUMERALS for key in keys.values()):
        note("labels read as Roman numerals")
        return {label: _NUMERALS[key] for label, key in keys.items()}
    if all(re.fullmatch("[a-j]", key) for key in keys.values()):
        note("labels read in alphabetical order")
        return {label: ord(key) for label, key in keys.items()}
    note("labels read as unordered")
    return None


def _rand_indices(counts: np.ndarray) -> tuple[float, float]:
    # By hand, since scikit-learn takes a second to load and the counts are at hand.
    in_both, in_a, in_b, pairs = (
        (sizes * (sizes - 1) / 2).sum() for sizes in (counts, counts.sum(axis=1), counts.sum(axis=0), counts.sum())
    )
    if in_both == in_a == in_b:
        return 1.0, 1.0
    by_chance = in_a * in_b / pairs
    return 1 - (in_a + in_b - 2 * in_both) / pairs, (in_both - by_chance) / ((in_a + in_b) / 2 - by_chance)
