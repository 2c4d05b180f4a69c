"""k-means clustering."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.descent import descend, spread_starts
from quantsheet.functions.clustering.points import Points, by_appearance, by_rising_key, centroids_of
from quantsheet.functions.clustering.ward import Tree
from quantsheet.functions.core import ConvergenceError, view, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Seed, Table, Values
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import grid
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.statistics.scaling import Norm

_LEAST_STARTS, _MOST_STARTS = 20, 100
_OBJECTS_IN_ALL_STARTS = 100_000  # small tables afford more starts
_BATCH = 500_000  # distances held at once
_MOST_FOR_WARD_START = 5000


@workload("CLUSTER_KMEANS", clusters="clusters", objects="data, rows")
def k_means_work(clusters: int, objects: int, variables: int) -> Work:
    """Each start measures every object against every centre in each step, and more objects need more steps."""
    distances = max(_LEAST_STARTS * objects, min(_OBJECTS_IN_ALL_STARTS, _MOST_STARTS * objects)) * (clusters + 3)
    return Work(distances * objects**0.4 * (5e-9 + 4e-10 * variables))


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
    """Groups objects around a given number of centroids, minimising the within-cluster sum of squares.

    Lloyd's iterations are combined with Hartigan's moves of single objects, until no move can lower the sum. The starts
    are random k-means++ seeds (100 up to 1,000 rows, falling to 20 from 5,000) and, up to 5,000 rows, Ward's clusters.
    A constant column is left out, and a row with a blank gets the cluster "incomplete".

    Source: John Hartigan and M. A. Wong, "A k-means clustering algorithm".

    Keywords: k-means, cluster analysis, segmentation, analiza skupień, k-średnich.

    Args:
        order_by: A value per object; clusters are numbered in ascending order of its mean. If omitted, as they first
            appear.

    Example:
        =CLUSTER_KMEANS({"Shop","Sales"; "A",11; "B",19; "C",12; "D",22}, 2, "none")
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
    k_means_work.require(clusters=clusters, objects=len(points), variables=points.values.shape[1])
    codes = k_means(points.values, clusters, seed, starting_tree(points))
    if order_by is not None:
        means = centroids_of(order_by.to_numpy()[points.used, None], codes)
        codes = by_rising_key(codes, significant(means.ravel()))
    return KMeansClusters(data, points, codes)


def starting_tree(points: Points) -> Tree | None:
    return Tree.of(points.values) if len(points) <= _MOST_FOR_WARD_START else None


def k_means(values: np.ndarray, clusters: int, seed: int, tree: Tree | None) -> np.ndarray:
    """Each row's cluster, numbered from 0 by first appearance."""
    centred, random = (values - values.mean(axis=0)).T.copy(), np.random.default_rng(seed)
    starts = int(np.clip(_OBJECTS_IN_ALL_STARTS // len(values), _LEAST_STARTS, _MOST_STARTS))
    at_once, found = max(1, _BATCH // (clusters * len(values))), []
    for done in range(0, starts, at_once):
        codes = spread_starts(centred, clusters, min(at_once, starts - done), random)
        if tree is not None and not done:
            codes = np.vstack([tree.cut(clusters), codes])
        settled = descend(centred, codes, clusters)
        if settled is None:
            raise ConvergenceError(f"clusters: k-means did not converge for {clusters:,}; try fewer, or another norm.")
        sums = _sums_of_squares(centred, settled, clusters)
        found.append((sums.min(), settled[sums.argmin()]))
    return by_appearance(min(found, key=lambda each: each[0])[1])


def _sums_of_squares(values: np.ndarray, codes: np.ndarray, clusters: int) -> np.ndarray:
    """Per partition. Sums that differ only in rounding tie, so that the first of them wins on every machine."""
    cells = (codes + clusters * np.arange(len(codes))[:, None]).ravel()
    sizes, sums = np.bincount(cells), np.zeros(len(cells))
    for variable in values:
        repeated = np.tile(variable, len(codes))
        sums += (repeated - (np.bincount(cells, repeated) / sizes)[cells]) ** 2
    return significant(sums.reshape(codes.shape).sum(axis=1))
