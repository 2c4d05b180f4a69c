"""Groups in which no two members differ significantly, from the p-values of pairwise tests."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Label, Probability
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import label_key, label_text, sorted_labels
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.survival.curves import listing
from quantsheet.functions.survival.spells import MOST_GROUPS

Group = tuple[int, ...]  # the rising places of its members among the sorted labels
PairTests = Annotated[pd.DataFrame, TableOf("records", labels="never")]


def joined(groups: Sequence[Group], first: Group, second: Group) -> list[Group]:
    """The groups with two of them made one, in the order of their first members."""
    return sorted([*(group for group in groups if group not in (first, second)), tuple(sorted(first + second))])


def members(group: Group, labels: Sequence[Any]) -> str:
    return "+".join(label_text(labels[place]) for place in group)


def complete_linkage(p_values: np.ndarray, alpha: float) -> Iterator[tuple[list[Group], np.ndarray, int, int]]:
    """Per merge: the groups before it, the smallest p across each two of them, and the places of the two joined.

    By hand, since scipy's linkage does not say how it breaks ties.
    """
    groups: list[Group] = [(place,) for place in range(len(p_values))]
    while len(groups) > 1:
        first, second = divmod(int(significant(np.triu(p_values, 1)).argmax()), len(groups))
        if first == second or p_values[first, second] <= alpha:
            return
        yield groups, p_values, first, second
        groups, p_values = joined(groups, groups[first], groups[second]), p_values.copy()
        p_values[first] = p_values[:, first] = np.minimum(p_values[first], p_values[second])
        p_values = np.delete(np.delete(p_values, second, axis=0), second, axis=1)


@worksheet_function("GROUP_BY_PVALUES")
def group_by_p_values(pairs: PairTests, items: list[Label] | None = None, alpha: Probability = 0.05) -> pd.DataFrame:
    """Groups of items within which every pair has a p-value above alpha, from pairwise tests of any kind.

    Starting from single items, the two groups whose smallest p-value across them is largest are joined, for as long as
    that p-value exceeds alpha. Ties go to the first pair in sorted order. A pair that is not listed counts as
    different. Groups are numbered by their first member.

    Source: "Modele trwania firm w województwie zachodniopomorskim według grup sekcji PKD".

    Args:
        pairs: A row per pair: first item, second item and, in the last column, p. Or a square table with its labels.
        items: Further items, which occur in no pair.

    Example:
        =GROUP_BY_PVALUES({"First","Second","p"; "a","b",0.4; "b","c",0.2; "a","c",0.01})
        Item | Group | Members
        a | 1 | a+b
        b | 1 | a+b
        c | 2 | c
    """
    tests = _from_square(pairs) if _is_square(pairs) else _from_list(pairs)
    named = [label for first, second, _ in tests for label in (first, second)] + (items or [])
    labels = sorted_labels({label_key(label): label for label in reversed(named)}.values())
    if len(labels) > MOST_GROUPS:
        raise InputError(f"pairs: found {len(labels):,} items; at most {MOST_GROUPS:,} are allowed.")
    groups: list[Group] = [(place,) for place in range(len(labels))]
    for before, _, first, second in complete_linkage(_p_matrix(tests, labels), alpha):
        groups = joined(before, before[first], before[second])
    rows = {place: [number, members(group, labels)] for number, group in enumerate(groups, 1) for place in group}
    return listing(["Item", "Group", "Members"], [[label, *rows[place]] for place, label in enumerate(labels)])


def _is_square(pairs: pd.DataFrame) -> bool:
    return sorted(map(label_key, pairs.columns[1:])) == sorted(map(label_key, pairs.iloc[:, 0]))


def _from_square(pairs: pd.DataFrame) -> list[tuple[Any, Any, float]]:
    labels = {label_key(label): label for label in pairs.iloc[:, 0]}
    p_values = _checked(pairs.iloc[:, 1:])
    return [
        (first, labels[label_key(second)], p)
        for first, row in zip(pairs.iloc[:, 0], p_values, strict=True)
        for second, p in zip(pairs.columns[1:], row, strict=True)
    ]


def _from_list(pairs: pd.DataFrame) -> list[tuple[Any, Any, float]]:
    if pairs.shape[1] < 3:
        raise InputError("pairs: three columns are needed: the first item, the second and the p-value.")
    require_complete(pairs.iloc[:, [0, 1, -1]], "pairs")
    return list(zip(pairs.iloc[:, 0], pairs.iloc[:, 1], _checked(pairs.iloc[:, -1:])[:, 0], strict=True))


def _checked(cells: pd.DataFrame) -> np.ndarray:
    valid = cells.map(lambda cell: pd.isna(cell) or (isinstance(cell, int | float) and 0 <= cell <= 1))
    refuse(cells, ~valid, "pairs", "a p-value from 0 to 1")
    return cells.to_numpy(dtype=float, na_value=np.nan)


def _p_matrix(tests: list[tuple[Any, Any, float]], labels: list[Any]) -> np.ndarray:
    places = {label_key(label): place for place, label in enumerate(labels)}
    matrix = np.full((len(labels), len(labels)), np.nan)
    for first, second, p in tests:
        row, column = places[label_key(first)], places[label_key(second)]
        if abs(matrix[row, column] - p) > 1e-12:
            raise InputError(f"pairs: {label_text(first)} and {label_text(second)} have two p-values; give one.")
        if not np.isnan(p):
            matrix[row, column] = matrix[column, row] = p
    return np.nan_to_num(matrix)
