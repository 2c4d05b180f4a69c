"""Ward's hierarchical clustering."""

from dataclasses import dataclass
from typing import Any, Literal, Self

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.mutual_neighbours import ward_merges
from quantsheet.functions.clustering.points import Points, by_appearance
from quantsheet.functions.core import counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Table
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_gaps, grid, ratio, table
from quantsheet.functions.multivariate.geometry import MOST_POINTS, pair_distances, square
from quantsheet.functions.statistics.scaling import Norm

Linkage = Literal["ward_d2", "ward_d"]

_MOST_INFERRED = 10  # beyond this, chance among the first small merges would decide the cut
_MOST_FOR_NUDGING = 1000  # objects; among more, ties that matter show as equal heights
_NUDGE = 1e-10
_FEW = 500  # objects, up to which a table of distances is the quicker way


@dataclass(frozen=True)
class Tree:
    """The merges in rising order. Part p is object p if p is below the number of objects n, else merge p - n."""

    parts: np.ndarray
    heights: np.ndarray
    sizes: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray, linkage: Linkage = "ward_d2") -> Self:
        # scipy squares what it is given, so roots in and squares out apply the update to plain distances.
        power = 1 if linkage == "ward_d2" else 2
        merges = ward_merges(values) if power == 1 and _FEW < len(values) <= MOST_POINTS else None
        if merges is None:
            from scipy.cluster import hierarchy

            merges = hierarchy.ward(pair_distances(values) ** (1 / power))
        return cls(merges[:, :2].astype(int), merges[:, 2] ** power, merges[:, 3].astype(int))

    @property
    def leaves(self) -> int:
        return len(self.parts) + 1

    @property
    def ratios(self) -> np.ndarray:
        """Each height over the one before; NaN for the first, and after a height of 0."""
        return ratio(self.heights, np.append(0, self.heights[:-1]))

    def cut(self, clusters: int) -> np.ndarray:
        """Each object's cluster once the last merges are undone. scipy's cut gives fewer clusters if heights tie."""
        tops = np.arange(2 * self.leaves - 1)
        made = self.leaves - clusters
        tops[self.parts[:made]] = self.leaves + np.arange(made)[:, None]
        for _ in range(self.leaves.bit_length()):  # each pass doubles the way that a part has climbed
            tops = tops[tops]
        return by_appearance(tops[: self.leaves])

    def members(self) -> list[int]:
        """The objects of each merge, as the bits of a number."""
        sets = [1 << leaf for leaf in range(self.leaves)]
        for first, second in self.parts.tolist():
            sets.append(sets[first] | sets[second])
        return sets[self.leaves :]

    def natural_clusters(self) -> int:
        """Grabiński's rule: stop before the merge whose height is the largest multiple of the one before."""
        candidates = significant(self.ratios[::-1][: min(_MOST_INFERRED, self.leaves // 2) - 1])
        return 2 if np.isnan(candidates).all() else 2 + int(np.nanargmax(candidates))

    def path(self) -> list[tuple[float, float, int | None]]:
        """The tree drawn without lifting the pen: x, y and, at a leaf, the object. Each branch is retraced upwards."""
        n = self.leaves
        x, y = np.zeros(2 * n - 1), np.append(np.zeros(n), self.heights)
        walk: list[tuple[int, int]] = []  # the parts whose x and whose y a point has
        # A stack, since a chain of merges may be deeper than Python's recursion.
        pending, drawn = [(2 * n - 2, 2 * n - 2)], set(range(n))
        while pending:
            node, level = pending.pop()
            walk.append((node, level))
            if node == level and node not in drawn:
                drawn.add(node)
                for part in self.parts[node - n][::-1]:
                    pending += [(node, node), (part, node), (part, part), (part, node)]
        x[[part for part, level in walk if level < n]] = np.arange(1, n + 1)
        for step, parts in enumerate(self.parts):
            x[n + step] = x[parts].mean()
        return [(x[part], y[level], part if level < n else None) for part, level in walk]


@dataclass(frozen=True)
class Ward:
    points: Points
    tree: Tree
    clusters: int | None

    @view
    def summary(self) -> pd.DataFrame:
        """Each object's cluster; clusters are numbered as they first appear."""
        clusters = self.clusters or self.tree.natural_clusters()
        if self.clusters is None:
            note(f"dendrogram cut into {counted(clusters, 'cluster')}")
        return self.points.per_object({"Cluster": self.tree.cut(clusters) + 1})

    @view
    def merges(self) -> pd.DataFrame:
        """Per step: the two parts, their size, the height, its gap and ratio to the one before, the clusters left."""
        tree = self.tree
        steps = np.arange(1, tree.leaves)
        names = np.array([*self.points.objects, *(f"step {step}" for step in steps)], dtype=object)
        columns = {
            "First": names[tree.parts[:, 0]],
            "Second": names[tree.parts[:, 1]],
            "Size": tree.sizes,
            "Height": tree.heights,
            "Gap": blank_gaps(pd.Series(tree.heights).diff()),
            "Ratio": blank_gaps(pd.Series(tree.ratios)),
            "Clusters left": tree.leaves - steps,
        }
        return table("Step", steps, columns)

    @view
    def dendrogram(self) -> pd.DataFrame:
        """Points that draw the tree as one scatter series with lines. The leaves stand at 1, 2, 3 and are labelled."""
        objects = self.points.objects
        x, y, leaves = zip(*self.tree.path(), strict=True)
        labels: list[Any] = [None if leaf is None else objects[leaf] for leaf in leaves]
        return pd.DataFrame({"x": x, "y": y, "Label": np.array(labels, dtype=object)})

    @view
    def distances(self) -> pd.DataFrame:
        """The distances after scaling, and each object's mean distance to the others."""
        objects = self.points.objects
        check_result_size(len(objects), len(objects))
        matrix = square(pair_distances(self.points.values))
        means = matrix.sum(axis=1) / (len(objects) - 1)
        return grid("Object", objects, [*objects, "Mean distance"], np.column_stack([matrix, means]))


@worksheet_function("CLUSTER_WARD", costly=True)
def cluster_ward(
    data: Table, clusters: PositiveCount | None = None, norm: Norm = "zscore", linkage: Linkage = "ward_d2"
) -> Ward:
    """Groups objects by Ward's method, which at each step merges the two clusters that add least to the variance.

    Distances are Euclidean. A constant column is left out, and a row with a blank gets the cluster "incomplete". When
    two merges tie, as they often do on ratings and counts, the order of the rows decides, here as in R's hclust, and
    the two may then differ. Such ties are noted.

    Source: Joe Ward, "Hierarchical grouping to optimize an objective function".

    Keywords: hierarchical clustering, dendrogram, agglomerative, cluster analysis, analiza skupień.

    Args:
        clusters: The number of clusters. If omitted, the tree is cut at the largest ratio of successive heights, into
            2 to 10 clusters and at most half the objects.
        linkage: ward_d2 is Ward's criterion, as R's ward.D2; ward_d updates unsquared distances, as R's ward.D.

    Example:
        =CLUSTER_WARD({"Shop","Sales"; "A",11; "B",19; "C",12; "D",22})
        Object (dendrogram cut into 2 clusters) | Cluster
        A | 1
        B | 2
        C | 1
        D | 2
    """
    points = Points.of(data, norm)
    if clusters is not None:
        points.require_room_for(clusters)
    tree = Tree.of(points.values, linkage)
    if _has_ties(points.values, tree, linkage):
        note("tied merges, so the order of the rows may matter")
    return Ward(points, tree, clusters)


def _has_ties(values: np.ndarray, tree: Tree, linkage: Linkage) -> bool:
    """Whether the tree changes when the objects are nudged one way and the opposite way. Equal rows are no tie."""
    twins = int((tree.heights == 0).sum())
    if len(values) > _MOST_FOR_NUDGING:
        return len(np.unique(significant(tree.heights[twins:]))) < len(tree.heights) - twins
    centred = values - values.mean(axis=0)
    nudge = _NUDGE * np.abs(centred).max() * np.random.default_rng(0).normal(size=values.shape)
    one, other = (set(Tree.of(centred + way * nudge, linkage).members()[twins:]) for way in (1, -1))
    return one != other
