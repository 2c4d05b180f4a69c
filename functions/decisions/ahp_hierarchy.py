"""Priorities over a whole hierarchy, for several groups of experts."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells, PositiveCount
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.labels import label_key, label_text
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.decisions.grades import Grading
from quantsheet.functions.decisions.hierarchy import Hierarchy, HierarchyTable
from quantsheet.functions.decisions.judgements import EVERYONE, Judgement, complete_matrix, pool, read_comparisons
from quantsheet.functions.decisions.priorities import (
    ACCEPTABLE_RATIO,
    Consistency,
    FuzzyMethod,
    RandomIndex,
    note_zeros,
    priorities,
)
from quantsheet.functions.decisions.scales import ScaleArgument


@dataclass(frozen=True)
class HierarchyPriorities:
    """`answers` is keyed by group, then node. Arrays of priorities end in an axis of groups."""

    tree: Hierarchy
    answers: dict[Any, dict[Any, list[Judgement]]]
    method: FuzzyMethod
    random_index: RandomIndex
    depth: int | None

    @view
    def summary(self) -> pd.DataFrame:
        """Each item's depth and its global priority for each group; with a depth, those items alone."""
        items = [item for item in self.tree.depths if self._is_shown(item)]
        result = grid("Item", items, list(self.answers), [self._global[item] for item in items])
        note_zeros(result.to_numpy())
        if incoherent := int((self._ratios > ACCEPTABLE_RATIO).sum()):
            note(f"consistency ratio CR above {ACCEPTABLE_RATIO} in {counted(incoherent, 'set')} of comparisons")
        if self.depth is None:
            result.insert(0, "Depth", list(self.tree.depths.values()), allow_duplicates=True)
        return result

    @view
    def local(self) -> pd.DataFrame:
        """Each item's priority among the children of its parent, for each group."""
        rows = [
            (node, item, *shares)
            for node, items in self.tree.children.items()
            for item, shares in zip(items, self._local[node], strict=True)
            if self._is_shown(item)
        ]
        note_zeros(np.array([row[2:] for row in rows]))
        return grid("Parent", [row[0] for row in rows], ["Item", *self.answers], [row[1:] for row in rows])

    @view
    def partial(self) -> pd.DataFrame:
        """Per group and leaf: what it contributes to each of the items that are compared under every leaf."""
        if not self.tree.alternatives:
            raise InputError("hierarchy: no item has the parent *; the partial view needs such items.")
        rows = [
            (leaf, *self._local[leaf][:, place] * self._global[leaf][place])
            for place in range(len(self.answers))
            for leaf in self.tree.leaves
        ]
        groups = [group for group in self.answers for _ in self.tree.leaves]
        return grid("Group", groups, ["Leaf", *self.tree.alternatives], rows)

    @view
    def consistency(self) -> pd.DataFrame:
        """The consistency ratio of each group's pooled comparisons under each node."""
        return grid("Node", list(self.tree.compared), list(self.answers), self._ratios)

    @view
    def experts(self) -> pd.DataFrame:
        """Per person, over the nodes that they completed: the worst CR, its node, and how many are above 0.1."""
        own: dict[tuple[Any, Any], dict[Any, list[Judgement]]] = {}
        for group, nodes in self.answers.items():
            for node, judgements in nodes.items():
                for each in judgements:
                    own.setdefault((group, each.expert), {}).setdefault(node, []).append(each)
        groups, experts = zip(*own, strict=True)
        worst, nodes_of_worst, counts = zip(*map(self._record, own.values()), strict=True)
        columns = {"Expert": experts, "Worst CR": worst, "Node": nodes_of_worst, f"Above {ACCEPTABLE_RATIO}": counts}
        return table("Group", groups, {heading: pd.array(cells, dtype=object) for heading, cells in columns.items()})

    def _record(self, answers: dict[Any, list[Judgement]]) -> tuple[float | None, Any, int]:
        middles = {node: pool(self.tree.children[node], given)[..., 1] for node, given in answers.items()}
        complete = {node: matrix for node, matrix in middles.items() if not np.isnan(matrix).any()}
        ratios = {node: Consistency.of(matrix, self.random_index).ratio for node, matrix in complete.items()}
        worst = max(ratios, key=lambda node: round(ratios[node], 12), default=None)
        return ratios.get(worst), worst, sum(ratio > ACCEPTABLE_RATIO for ratio in ratios.values())

    def _is_shown(self, item: Any) -> bool:
        return self.depth in (None, self.tree.depths[item])

    @cached_property
    def _matrices(self) -> dict[Any, list[np.ndarray]]:
        def matrix(node: Any, group: Any) -> np.ndarray:
            where = f" under {label_text(node)}" + ("" if group == EVERYONE else f" by {label_text(group)}")
            return complete_matrix(self.tree.children[node], self.answers[group].get(node, []), where)

        return {node: [matrix(node, group) for group in self.answers] for node in self.tree.children}

    @cached_property
    def _ratios(self) -> np.ndarray:
        pooled = (self._matrices[node] for node in self.tree.compared)
        return np.array([[Consistency.of(each[..., 1], self.random_index).ratio for each in row] for row in pooled])

    @cached_property
    def _local(self) -> dict[Any, np.ndarray]:
        return {
            node: np.column_stack([priorities(matrix, self.method) for matrix in matrices])
            for node, matrices in self._matrices.items()
        }

    @cached_property
    def _global(self) -> dict[Any, np.ndarray]:
        found = {self.tree.root: np.ones(len(self.answers))}
        for node in sorted(self.tree.children, key=lambda node: self.tree.depths.get(node, 0)):
            for item, shares in zip(self.tree.children[node], self._local[node], strict=True):
                found[item] = found.get(item, 0) + shares * found[node]
        return found


@worksheet_function("AHP_HIERARCHY")
def ahp_hierarchy(
    hierarchy: HierarchyTable,
    comparisons: Cells,
    method: FuzzyMethod = "eigen",
    scale: ScaleArgument = "saaty9",
    random_index: RandomIndex = "saaty",
    depth: PositiveCount | None = None,
) -> HierarchyPriorities:
    """Global priorities of goals, tasks and alternatives, from the pairwise comparisons of groups of experts.

    Grades are read as in FUZZY_AHP, and a group's answers on a pair are pooled by the geometric mean. An item's global
    priority is its local one times its parent's. That of an item with the parent * is summed over all leaves.

    Source: Thomas Saaty, "The Analytic Hierarchy Process"; Aleksandra Łuczak, "Modelowanie rozwoju lokalnego z
    wykorzystaniem opinii wybranych grup ekspertów".

    Args:
        comparisons: Rows of parent, first, second and grade, optionally after group and expert. A lone extra column
            is the expert unless it is headed group.
        method: eigen is the eigenvector of the middle values, chang extent analysis, buckley fuzzy geometric means.
        depth: Show only the items this far below the root.

    Example:
        =AHP_HIERARCHY({"A","Goal"; "B","Goal"; "C","A"; "D","A"}, {"Goal","A","B",3; "A","C","D",-2})
        Item | Depth | all
        A | 1 | 0.75
        B | 1 | 0.25
        C | 2 | 0.25
        D | 2 | 0.5
    """
    tree = Hierarchy.of(hierarchy)
    deepest = max(tree.depths.values(), default=0)
    if depth is not None and depth > deepest:
        raise InputError(f"depth: found {depth}; the hierarchy has {counted(deepest, 'level')} below its root.")
    judgements = read_comparisons(comparisons, Grading.of(scale)).judgements
    require_size(len(judgements), 1, "comparisons", "comparison")
    return HierarchyPriorities(tree, _by_group_and_node(tree, judgements), method, random_index, depth)


def _by_group_and_node(tree: Hierarchy, judgements: list[Judgement]) -> dict[Any, dict[Any, list[Judgement]]]:
    nodes = {label_key(node): node for node in tree.children}
    children = {node: set(map(label_key, items)) for node, items in tree.children.items()}
    only = next(iter(tree.compared)) if len(tree.compared) == 1 else None
    answers: dict[Any, dict[Any, list[Judgement]]] = {}
    for each in judgements:
        node = only if each.parent is None else nodes.get(label_key(each.parent))
        if node is None:
            found = "no parent" if each.parent is None else f"the parent {label_text(each.parent)}"
            raise InputError(f"comparisons, row {each.row}: found {found}; one with children in hierarchy is needed.")
        for item in (each.first, each.second):
            if label_key(item) not in children[node]:
                raise InputError(
                    f"comparisons, row {each.row}: {label_text(item)} is not a child of {label_text(node)}."
                )
        answers.setdefault(each.group, {}).setdefault(node, []).append(each)
    return answers
