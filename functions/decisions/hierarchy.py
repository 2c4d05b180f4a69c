"""A tree of goals and tasks, with alternatives that are compared under every leaf."""

from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Any

import pandas as pd

from quantsheet.functions.core import InputError, note, worksheet_function
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import has_header, label_key, label_text, listed, require_unique
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.core.results import table

HierarchyTable = Annotated[pd.DataFrame, TableOf("records", labels="never", headings=("item", "parent", "level"))]

_EVERY_LEAF = "*"


@dataclass(frozen=True)
class Hierarchy:
    """`depths` has the items in the order given. `children` starts at the root; a leaf's are the alternatives."""

    root: Any
    depths: dict[Any, int]
    children: dict[Any, list[Any]]
    alternatives: list[Any]
    leaves: list[Any]

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Hierarchy":
        root, parents = _parents(rows)
        below: dict[Any, list[Any]] = {}
        for item, parent in parents.items():
            below.setdefault(parent, []).append(item)
        alternatives = below.pop(_EVERY_LEAF, [])
        if nested := [item for item in alternatives if item in below]:
            raise InputError(f"hierarchy: {label_text(nested[0])} has the parent *, so it cannot have children.")
        depths: dict[Any, int] = {}
        level, depth = below.get(root, []), 1
        while level:
            depths |= dict.fromkeys(level, depth)
            level, depth = [child for item in level for child in below.get(item, [])], depth + 1
        tree = [item for item in parents if parents[item] != _EVERY_LEAF]
        if stranded := [item for item in tree if item not in depths]:
            raise InputError(f"hierarchy: {listed(stranded)} form a cycle; each item must reach the root.")
        children = {node: below.get(node, alternatives) for node in [root, *tree] if node in below or alternatives}
        leaves = [node for node in children if node not in below]
        return cls(root, {item: depths.get(item, depth) for item in parents}, children, alternatives, leaves)

    @property
    def compared(self) -> dict[Any, list[Any]]:
        """The nodes that need comparisons: an only child has none to be compared with."""
        return {node: items for node, items in self.children.items() if len(items) > 1}


@worksheet_function("AHP_QUESTIONS")
def ahp_questions(hierarchy: HierarchyTable) -> pd.DataFrame:
    """The questionnaire for a hierarchy: every pair to be compared, with an empty column for the grade.

    Paste it as values, fill in the grades, and pass it to AHP_HIERARCHY.

    Source: Thomas Saaty, "The Analytic Hierarchy Process".

    Example:
        =AHP_QUESTIONS({"Item","Parent"; "Price","Car"; "Safety","Car"; "Old","*"; "New","*"})
        Parent | First | Second | Grade
        Car | Price | Safety |
        Price | Old | New |
        Safety | Old | New |
    """
    compared = Hierarchy.of(hierarchy).compared
    check_result_size(sum(len(items) * (len(items) - 1) // 2 for items in compared.values()), 4)
    questions = [(node, *pair) for node, items in compared.items() for pair in combinations(items, 2)]
    if not questions:
        raise InputError("hierarchy: no parent has two children, so there is nothing to compare.")
    nodes, firsts, seconds = zip(*questions, strict=True)
    return table("Parent", nodes, {"First": firsts, "Second": seconds, "Grade": None})


def _parents(rows: pd.DataFrame) -> tuple[Any, dict[Any, Any]]:
    """The root, and each item's parent in the item's own spelling. The root may have a row with a blank parent."""
    require_size(rows.shape[1], 2, "hierarchy", "column")
    rows = _without_header(rows)
    refuse(rows.iloc[:, :1], rows.iloc[:, :1].isna(), "hierarchy", "an item")
    require_unique(rows.iloc[:, 0], "hierarchy", "item")
    spellings = {label_key(item): item for item in rows.iloc[:, 0]}
    if _EVERY_LEAF in spellings:
        raise InputError("hierarchy: found the item *; it may only be a parent, where it stands for every leaf.")
    pairs = list(zip(rows.iloc[:, 0], rows.iloc[:, 1], strict=True))
    parents = {item: spellings.setdefault(label_key(each), each) for item, each in pairs if pd.notna(each)}
    roots = [name for name in spellings.values() if name not in parents and name != _EVERY_LEAF]
    if len(roots) != 1:
        found = f"the roots {listed(roots)}" if roots else "no root, as in a cycle"
        raise InputError(f"hierarchy: found {found}; exactly one parent that has no parent itself is needed.")
    return roots[0], parents


def _without_header(rows: pd.DataFrame) -> pd.DataFrame:
    """A first row that shares no name with the rows below cannot be part of their tree."""
    top, below = rows.iloc[0, :2], rows.iloc[1:, :2].to_numpy().ravel()
    names = set(map(label_key, top.dropna()))
    is_apart = len(names) == 2 and _EVERY_LEAF not in names and names.isdisjoint(map(label_key, below))
    if has_header(rows) or not is_apart or all(parent == _EVERY_LEAF for parent in rows.iloc[1:, 1]):
        return rows
    note("first row of hierarchy read as a header")
    return rows.iloc[1:]
