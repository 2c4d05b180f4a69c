"""How compact and how far apart clusters are, for one grouping or for each number of clusters."""

from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.clustering.kmeans import k_means, k_means_work, starting_tree
from quantsheet.functions.clustering.points import Points, centroids_of, quotient
from quantsheet.functions.clustering.ward import Tree
from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Seed, Table
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import sorted_labels
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import ratio, statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.multivariate.geometry import pair_distances, square
from quantsheet.functions.statistics.group_agreement import known_groups
from quantsheet.functions.statistics.scaling import Norm

Several = Annotated[int, Number(least=2, most=100, whole=True)]

_MOST_FOR_SILHOUETTES = at_most(20_000, "objects", "Silhouettes")  # the time grows with their square
_BATCH = 500  # objects whose distances to all others are held at once


@workload("CLUSTER_QUALITY", objects="data, rows")
def _silhouettes_work(objects: int, variables: int) -> Work:
    """Silhouettes need the distance of every pair of objects."""
    return Work(objects**2 * (2e-9 + 4e-10 * variables))


@workload("CLUSTER_SCAN", last="max_clusters", objects="data, rows")
def _scan_work(last: int, first: int, objects: int, variables: int, by_k_means: bool, silhouettes: bool) -> Work:
    """A clustering and its silhouettes for each number of clusters."""
    counts = range(first, max(first, last) + 1)
    searches = sum(k_means_work.estimate(count, objects, variables).seconds for count in counts)
    return Work(
        by_k_means * searches + silhouettes * len(counts) * _silhouettes_work.estimate(objects, variables).seconds
    )


@dataclass(frozen=True)
class Quality:
    points: Points
    codes: np.ndarray
    labels: list[Any]

    @view
    def summary(self) -> pd.DataFrame:
        """Homogeneity, heterogeneity, the sums of squares, Caliński-Harabasz and the mean silhouette."""
        return statistics({"Objects": len(self.points), "Clusters": len(self.labels), **self.measures()})

    @view
    def clusters(self) -> pd.DataFrame:
        """Per cluster: its size, homogeneity, heterogeneity and mean silhouette."""
        silhouettes = self._silhouettes()
        columns = {
            "Size": np.bincount(self.codes),
            "Homogeneity": self._means(self._radii),
            "Heterogeneity": self._separations,
            "Mean silhouette": None if silhouettes is None else self._means(silhouettes),
        }
        return table("Cluster", self.labels, columns)

    @view
    def objects(self) -> pd.DataFrame:
        """Each object's silhouette: near 1 if it sits well in its cluster, negative if another is nearer."""
        labels = np.array(self.labels, dtype=object)[self.codes]
        return self.points.per_object({"Cluster": labels, "Silhouette": self._silhouettes()})

    def measures(self) -> dict[str, Any]:
        n, clusters = len(self.points), len(self.labels)
        homogeneity, heterogeneity = self._means(self._radii).mean(), self._separations.mean()
        within, between = (self._radii**2).sum(), (self._centroids[self.codes] ** 2).sum()
        silhouettes = self._silhouettes()
        return {
            "Homogeneity": homogeneity,
            "Heterogeneity": heterogeneity,
            "Homogeneity / heterogeneity": quotient(homogeneity, heterogeneity),
            "Within sum of squares": within,
            "Between sum of squares": between,
            "Between / within": quotient(between, within),
            "Caliński-Harabasz": quotient(between * (n - clusters), within * (clusters - 1)),
            "Mean silhouette": None if silhouettes is None else silhouettes.mean(),
        }

    @cached_property
    def _centred(self) -> np.ndarray:
        return self.points.values - self.points.values.mean(axis=0)

    @cached_property
    def _centroids(self) -> np.ndarray:
        return centroids_of(self._centred, self.codes)

    @cached_property
    def _radii(self) -> np.ndarray:
        """Each object's distance to its centroid."""
        return self._without_noise(np.linalg.norm(self._centred - self._centroids[self.codes], axis=1))

    @cached_property
    def _separations(self) -> np.ndarray:
        """Each centroid's mean distance to the others."""
        return self._without_noise(square(pair_distances(self._centroids)).sum(axis=1) / (len(self.labels) - 1))

    def _without_noise(self, distances: np.ndarray) -> np.ndarray:
        return np.where(distances > 1e-13 * np.abs(self._centred).max(), distances, 0.0)

    def _means(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.codes, values) / np.bincount(self.codes)

    def _silhouettes(self) -> np.ndarray | None:
        """By hand, since scikit-learn takes a second to load and Ward's clusters do not otherwise need it."""
        from scipy.spatial.distance import cdist

        if len(self.points) > _MOST_FOR_SILHOUETTES:
            note(f"no silhouettes for over {_MOST_FOR_SILHOUETTES:,} objects")
            return None
        sizes = np.bincount(self.codes)
        inside, nearest = np.zeros(len(self.points)), np.full(len(self.points), np.inf)
        for code, size in enumerate(sizes):
            own = self.codes == code
            batches = np.array_split(self._centred[own], 1 + size // _BATCH)
            totals = np.sum([cdist(batch, self._centred).sum(axis=0) for batch in batches], axis=0)
            inside[own] = totals[own] / max(size - 1, 1)
            nearest[~own] = np.minimum(nearest, totals / size)[~own]
        silhouettes = np.nan_to_num(ratio(nearest - inside, np.maximum(nearest, inside)))
        return np.where(sizes[self.codes] > 1, silhouettes, 0.0)


@worksheet_function("CLUSTER_QUALITY", paired=("data", "groups"), costly=True)
def cluster_quality(data: Table, groups: Labels, norm: Norm = "zscore") -> Quality:
    """How compact the groups of any grouping are, and how far apart.

    A cluster's homogeneity is its objects' mean distance to its centroid, and its heterogeneity the centroid's mean
    distance to the other centroids. The overall values are unweighted means over the clusters, and their ratio should
    be small; Caliński-Harabasz and the silhouette should be large. An object alone in its cluster has silhouette 0.

    Source: Tadeusz Caliński and Jerzy Harabasz, "A dendrite method for cluster analysis"; Peter Rousseeuw,
    "Silhouettes: a graphical aid to the interpretation and validation of cluster analysis".

    Keywords: silhouette.

    Example:
        =CLUSTER_QUALITY({"Sales"; 1; 9; 2; 12}, {"Group"; 1; 2; 1; 2}, "none")
        Statistic | Value
        Objects | 4
        Clusters | 2
        Homogeneity | 1
        Heterogeneity | 9
        Homogeneity / heterogeneity | 0.1111
        Within sum of squares | 5
        Between sum of squares | 81
        Between / within | 16.2
        Caliński-Harabasz | 32.4
        Mean silhouette | 0.7728
    """
    known = known_groups(groups)
    points = Points.of(data, norm, known)
    labels = sorted_labels(known[points.used])
    require_size(len(labels), 2, "groups", "group")
    if len(points) <= _MOST_FOR_SILHOUETTES:
        _silhouettes_work.require(objects=len(points), variables=points.values.shape[1])
    return Quality(points, pd.Index(labels, dtype=object).get_indexer(known[points.used]), labels)


@worksheet_function("CLUSTER_SCAN", costly=True)
def cluster_scan(
    data: Table,
    min_clusters: Several = 2,
    max_clusters: Several = 10,
    method: Literal["kmeans", "ward"] = "kmeans",
    norm: Norm = "zscore",
    seed: Seed = 0,
) -> pd.DataFrame:
    """The measures of CLUSTER_QUALITY for each number of clusters, with the largest Caliński-Harabasz marked best.

    Each row judges the grouping that CLUSTER_KMEANS, with the same seed, or CLUSTER_WARD gives.

    Source: Tadeusz Caliński and Jerzy Harabasz, "A dendrite method for cluster analysis"; Peter Rousseeuw,
    "Silhouettes: a graphical aid to the interpretation and validation of cluster analysis".

    Keywords: elbow method, number of clusters.

    Args:
        min_clusters: The fewest clusters to try.
        max_clusters: The most clusters to try; the scan stops short of one cluster per object.
        method: kmeans or ward.

    Example:
        =CLUSTER_SCAN({"Sales"; 1; 9; 2; 12}, 2, 3, "ward", "none")
        Clusters | Homogeneity | Heterogeneity | Homogeneity / heterogeneity | Within sum of squares | ...
        2 | 1 | 9 | 0.1111 | 5 | ...
        3 | 0.1667 | 7 | 0.0238 | 0.5 | ...
    """
    if max_clusters < min_clusters:
        raise InputError(f"max_clusters: found {max_clusters}; at least min_clusters, {min_clusters}, is needed.")
    points = Points.of(data, norm)
    require_size(len(points), min_clusters + 1, "data", "complete row")
    points.require_room_for(min_clusters, "min_clusters")
    counts = range(min_clusters, min(max_clusters, len(points) - 1, points.distinct) + 1)
    _scan_work.require(
        last=counts[-1],
        first=counts[0],
        objects=len(points),
        variables=points.values.shape[1],
        by_k_means=method == "kmeans",
        silhouettes=len(points) <= _MOST_FOR_SILHOUETTES,
    )
    if method == "ward":
        groupings = list(map(Tree.of(points.values).cut, counts))
    else:
        tree = starting_tree(points)
        groupings = [k_means(points.values, count, seed, tree) for count in counts]
    rows = [Quality(points, codes, list(range(codes.max() + 1))).measures() for codes in groupings]
    # Where it is undefined, nothing varies within the clusters, which cannot be bettered.
    scores = [np.inf if isinstance(score := row["Caliński-Harabasz"], str) else score for row in rows]
    choices = np.where(np.arange(len(rows)) == np.argmax(scores), "best", "")
    return pd.DataFrame(rows, index=pd.Index(counts, name="Clusters")).assign(Choice=choices)
