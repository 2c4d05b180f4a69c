"""The analytic hierarchy process at one node, with exact or fuzzy comparisons."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Cells
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid, statistics, table
from quantsheet.functions.decisions.grades import Grading, ratio_grade
from quantsheet.functions.decisions.judgements import complete_matrix, read_comparisons
from quantsheet.functions.decisions.priorities import (
    Consistency,
    FuzzyMethod,
    RandomIndex,
    extents,
    geometric_means,
    note_zeros,
    possibilities,
    principal,
    priorities,
)
from quantsheet.functions.decisions.scales import ScaleArgument


@dataclass(frozen=True)
class Ahp:
    items: list[Any]
    ratios: np.ndarray
    method: Literal["eigen", "geometric"]

    @view
    def summary(self) -> pd.DataFrame:
        """Each item's priority and rank, with the consistency ratio in the top-left cell."""
        found = Consistency.of(self.ratios, "saaty")
        note(f"CR {found.ratio:.3f}{'' if found.acceptable else ', inconsistent'}")
        strengths = principal(self.ratios)[1] if self.method == "eigen" else geometric_means(self.ratios)
        return _ranked(self.items, strengths / strengths.sum())

    @view
    def consistency(self) -> pd.DataFrame:
        """λ max, CI, RI and CR, the verdict, and the pair whose grade is furthest from the priorities."""
        return _consistency(self.items, self.ratios, "saaty")

    @view
    def matrix(self) -> pd.DataFrame:
        """The matrix, completed with reciprocals."""
        return grid("Item", self.items, self.items, self.ratios)


@dataclass(frozen=True)
class FuzzyAhp:
    items: list[Any]
    triangles: np.ndarray
    method: FuzzyMethod
    random_index: RandomIndex

    @view
    def summary(self) -> pd.DataFrame:
        """Each item's priority and rank."""
        found, coherence = priorities(self.triangles, self.method), Consistency.of(self._middles, self.random_index)
        note_zeros(found)
        if not coherence.acceptable:
            note(f"CR {coherence.ratio:.3f}, inconsistent")
        return _ranked(self.items, found)

    @view
    def matrix(self) -> pd.DataFrame:
        """The pooled comparison of each ordered pair."""
        vertices = dict(zip("lmu", self.triangles.reshape(-1, 3).T, strict=True))
        firsts = [item for item in self.items for _ in self.items]
        return table("First", firsts, {"Second": self.items * len(self.items), **vertices})

    @view
    def extents(self) -> pd.DataFrame:
        """Each item's fuzzy share: Buckley's under that method, else Chang's."""
        return grid("Item", self.items, ["l", "m", "u"], extents(self.triangles, self.method))

    @view
    def possibility(self) -> pd.DataFrame:
        """Chang's degree of possibility that the row is at least the column, and each row's minimum."""
        degrees = possibilities(self.triangles)
        return grid("Item", self.items, [*self.items, "Minimum"], np.column_stack([degrees, degrees.min(axis=1)]))

    @view
    def consistency(self) -> pd.DataFrame:
        """For the middle values: λ max, CI, RI and CR, the verdict, and the pair furthest from the priorities."""
        return _consistency(self.items, self._middles, self.random_index)

    @property
    def _middles(self) -> np.ndarray:
        return self.triangles[..., 1]


@worksheet_function("AHP")
def ahp(comparisons: Cells, method: Literal["eigen", "geometric"] = "eigen") -> Ahp:
    """Priorities that sum to 1, from pairwise comparisons, by Saaty's analytic hierarchy process.

    One triangle of the matrix is enough. Where both are given, opposite entries must multiply to within 0.05 of 1, and
    the one above 1 is used. The consistency index is CI = (λ max - n)/(n - 1) and the consistency ratio CR = CI/RI,
    with Saaty's random index RI. A CR above 0.1 is flagged.

    Source: Thomas Saaty, "The Analytic Hierarchy Process".

    Keywords: analytic hierarchy process, consistency ratio, MCDA, pairwise comparison.

    Args:
        comparisons: A square matrix: how many times more important the row is than the column.
        method: eigen takes the principal eigenvector, geometric the rows' geometric means.

    Example:
        =AHP({"","Price","Quality","Speed"; "Price",1,3,5; "Quality","",1,2; "Speed","","",1})
        Item (CR 0.003) | Priority | Rank
        Price | 0.6483 | 1
        Quality | 0.2297 | 2
        Speed | 0.1220 | 3
    """
    given = read_comparisons(comparisons, ratio_grade, lists=False)
    return Ahp(given.items, complete_matrix(given.items, given.judgements)[..., 1], method)


@worksheet_function("FUZZY_AHP")
def fuzzy_ahp(
    comparisons: Cells,
    method: FuzzyMethod = "chang",
    scale: ScaleArgument = "saaty9",
    random_index: RandomIndex = "saaty",
) -> FuzzyAhp:
    """Priorities from pairwise comparisons whose grades are triangular fuzzy numbers.

    A grade g favours the first item (the row); -g, 1/g or a decimal such as 0.33 favours the second. Several answers
    on a pair are pooled by the geometric mean of each vertex. Chang's method gives exactly 0 to an item that is
    clearly behind another, and the top-left cell counts such zeros; the other methods never do.

    Source: Da-Yong Chang, "Applications of the extent analysis method on fuzzy AHP"; James Buckley, "Fuzzy hierarchical
    analysis".

    Args:
        comparisons: A square matrix, or rows that end with first, second and grade, optionally after a parent.
        method: chang is extent analysis, buckley uses geometric means, eigen the eigenvector of the middle values.

    Example:
        =FUZZY_AHP({"A","B",3; "A","C",5; "B","C",2})
        Item | Priority | Rank
        A | 0.6245 | 1
        B | 0.3339 | 2
        C | 0.0416 | 3
    """
    given = read_comparisons(comparisons, Grading.of(scale))
    parents = list(dict.fromkeys(judgement.parent for judgement in given.judgements))
    if len(parents) > 1:
        raise InputError(
            f"comparisons: found the parents {listed(parents, 2)}; one is needed, or AHP_HIERARCHY for several."
        )
    return FuzzyAhp(given.items, complete_matrix(given.items, given.judgements), method, random_index)


def _ranked(items: list[Any], found: np.ndarray) -> pd.DataFrame:
    return table("Item", items, {"Priority": found, "Rank": rank_largest_first(found).astype(int)})


def _consistency(items: list[Any], ratios: np.ndarray, random_index: RandomIndex) -> pd.DataFrame:
    found, weights = Consistency.of(ratios, random_index), principal(ratios)[1]
    pairs = np.triu_indices(len(items), 1)
    gaps = np.abs(np.log(ratios * weights / weights[:, None]))[pairs]
    worst = None
    if len(items) > 2:
        place = (gaps >= gaps.max() - 1e-9).argmax()
        worst = " : ".join(label_text(items[side[place]]) for side in pairs)
    values = {
        "n": found.size,
        "Lambda max": found.eigenvalue,
        "CI": found.index,
        "RI": found.random_index,
        "CR": found.ratio,
        "Verdict": "acceptable" if found.acceptable else "inconsistent",
        "Least consistent pair": worst,
    }
    return statistics(values)
