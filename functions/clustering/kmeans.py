"""k-means clustering."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.points import Points, by_appearance, by_rising_key, centroids_of
from quantsheet.functions.clustering.ward import Tree
from quantsheet.functions.core import ConvergenceError, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Seed, Table, Values
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import grid
from quantsheet.functions.statistics.scaling import Norm

_STARTS = 20
_ROUNDS = 2000
_MOST_FOR_WARD_START = 5000


@dataclass(frozen=True)
class KMeansClusters:
    data: pd.DataFrame
    points: Points
    codes: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Each object's cluster, and its distance to that centroid after scaling."""
        values = self.points.values
        distances = np.linalg.norm(values - centroids_of(values, self.codes)[self.codes], axis=1)
        return self.points.per_object({"Cluster": self.codes + 1, "Distance": distances})

    @view
    def centroids(self) -> pd.DataFrame:
        """Each cluster's size and its means in the original units."""
        sizes, means = np.bincount(self.codes), centroids_of(self.data.to_numpy()[self.points.used], self.codes)
        return grid("Cluster", range(1, len(sizes) + 1), ["Size", *self.data.columns], np.column_stack([sizes, means]))


@worksheet_function("CLUSTER_KMEANS", paired=("data", "order_by"), costly=True)
def cluster_kmeans(
    data: Table, clusters: PositiveCount, norm: Norm = "zscore", order_by: Values | None = None, seed: Seed = 0
) -> KMeansClusters:
    """Groups objects around a given number of centroids, with the least sum of squared distances found.

    Lloyd's iteration runs until no object moves, from 20 random k-means++ starts and, up to 5,000 rows, from Ward's
    clusters. A constant column is left out, and a row with a blank gets the cluster "incomplete".

    Args:
        order_by: A value per object; clusters are numbered by its rising mean. If omitted, as they first appear.

    Example:
        =CLUSTER_KMEANS({"Shop","Sales"; "A",1; "B",9; "C",2; "D",12}, 2, "none")
        Object | Cluster | Distance
        A | 1 | 0.5
        B | 2 | 1.5
        C | 1 | 0.5
        D | 2 | 1.5
    """
    points = Points.of(data, norm)
    points.require_room_for(clusters)
    if order_by is not None:
        require_complete(order_by[points.used], "order_by")
    codes = k_means(points.values, clusters, seed, starting_tree(points))
    if order_by is not None:
        means = centroids_of(order_by.to_numpy()[points.used, None], codes)
        codes = by_rising_key(codes, significant(means.ravel()))
    return KMeansClusters(data, points, codes)


def starting_tree(points: Points) -> Tree | None:
    return Tree.of(points.values) if len(points) <= _MOST_FOR_WARD_START else None


def k_means(values: np.ndarray, clusters: int, seed: int, tree: Tree | None) -> np.ndarray:
    """Each row's cluster, numbered from 0 by first appearance."""
    from sklearn.cluster import KMeans

    starts: list[dict[str, Any]] = [{"n_init": _STARTS}]
    if tree is not None:
        starts.insert(0, {"n_init": 1, "init": centroids_of(values, tree.cut(clusters))})
    fits = [KMeans(clusters, max_iter=_ROUNDS, tol=0, random_state=seed, **start).fit(values) for start in starts]
    settled = [fit for fit in fits if fit.n_iter_ < _ROUNDS and len(np.unique(fit.labels_)) == clusters]
    if not settled:
        raise ConvergenceError(f"clusters: k-means did not settle on {clusters:,}; try fewer, or another norm.")
    # Sums that differ only in rounding tie, so that the number of threads does not pick the winner.
    return by_appearance(settled[significant(np.array([fit.inertia_ for fit in settled])).argmin()].labels_)
