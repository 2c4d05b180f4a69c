import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import zscore
from sklearn.cluster import KMeans
from sklearn.datasets import load_iris
from sklearn.metrics import calinski_harabasz_score, silhouette_samples

from support import cells, column, frame, grid, reason, rows, stats
from support.references import checked

IRIS, SPECIES = load_iris(return_X_y=True)


def test_the_irises_reach_their_known_optimum():
    summary = frame("CLUSTER_KMEANS", cells(IRIS), 3, "none")
    centroids = frame("CLUSTER_KMEANS", cells(IRIS), 3, "none", "show=centroids")
    assert (summary["Distance"] ** 2).sum() == pytest.approx(78.8514, abs=1e-4)
    assert centroids["Size"].tolist() == [50, 62, 38]
    assert (cdist(IRIS, centroids.iloc[:, 1:]).argmin(axis=1) + 1).tolist() == summary["Cluster"].tolist()


def test_clusters_are_numbered_by_a_key_and_described_in_their_own_units():
    data, key = grid("x / 10 / 500 / _ / 30 / 700"), grid("key / 9 / 1 / 5 / 9 / 2")
    assert frame("CLUSTER_KMEANS", data, 2, None, key)["Cluster"].tolist() == [2, 1, "incomplete", 2, 1]
    assert rows("CLUSTER_KMEANS", data, 2, None, key, 0, "centroids")[1:] == [[1, 2, 600], [2, 2, 20]]
    assert "order_by, row 2" in reason("CLUSTER_KMEANS", data, 2, None, grid("key / 9 / _ / 3 / 9 / 2"))


@checked("CLUSTER_QUALITY", against="scikit-learn")
def test_quality_against_scikit_learn():
    data, groups, z = cells(IRIS[20:]), column(SPECIES[20:]), zscore(IRIS[20:], ddof=1)
    ours, silhouettes = stats("CLUSTER_QUALITY", data, groups), silhouette_samples(z, SPECIES[20:])
    assert ours["Caliński-Harabasz"] == pytest.approx(calinski_harabasz_score(z, SPECIES[20:]))
    assert ours["Within sum of squares"] + ours["Between sum of squares"] == pytest.approx(4 * 129)
    assert frame("CLUSTER_QUALITY", data, groups, "show=objects")["Silhouette"].tolist() == pytest.approx(silhouettes)
    assert frame("CLUSTER_QUALITY", data, groups, "show=clusters").loc[0, "Mean silhouette"] == pytest.approx(
        silhouettes[:30].mean()
    )


def test_overall_values_are_unweighted_means_over_clusters():
    data, groups = column([0, 2, 4, 10, 30, 99]), column(["b", "b", "b", "a", "c", "incomplete"], "Group")
    clusters = frame("CLUSTER_QUALITY", data, groups, "none", "clusters")
    assert clusters.iloc[:, :3].to_numpy() == pytest.approx(np.array([[1, 0, 14], [3, 4 / 3, 18], [1, 0, 24]]))
    ours = stats("CLUSTER_QUALITY", data, groups, "none")
    assert [ours["Objects"], ours["Homogeneity"], ours["Heterogeneity"]] == pytest.approx([5, 4 / 9, 56 / 3])


def test_measures_without_a_denominator():
    perfect = stats("CLUSTER_QUALITY", column([0.1, 0.1, 0.1, 0.7]), column([1, 1, 1, 2]))
    assert perfect["Caliński-Harabasz"] == perfect["Between / within"] == "undefined"
    assert stats("CLUSTER_QUALITY", column([1, 5]), column([1, 2]))["Mean silhouette"] == 0
    assert "1 group" in reason("CLUSTER_QUALITY", column([1, 5]), column([1, 1]))


@checked("CLUSTER_SCAN", against="scikit-learn")
@pytest.mark.parametrize("method", ["kmeans", "ward"])
def test_a_scan_judges_the_groupings_that_the_methods_give(method):
    scan = frame("CLUSTER_SCAN", cells(IRIS), 2, 5, method, "none")
    for clusters in scan.index:
        groups = frame(f"CLUSTER_{method.upper()}", cells(IRIS), clusters, "none")["Cluster"]
        assert scan.loc[clusters, "Caliński-Harabasz"] == pytest.approx(calinski_harabasz_score(IRIS, groups))
    assert scan["Choice"].dropna().to_dict() == {3: "best"}


def test_a_scan_stops_where_the_data_do():
    assert frame("CLUSTER_SCAN", column([1, 4, 9, 20])).index.tolist() == [2, 3]
    assert frame("CLUSTER_SCAN", column([1, 1, 4, 4, 9, 9]))["Choice"].dropna().to_dict() == {3: "best"}
    assert "max_clusters" in reason("CLUSTER_SCAN", cells(IRIS), 5, 4)


@checked("CLUSTER_KMEANS", against="scikit-learn")
@pytest.mark.parametrize(("size", "clusters"), [(40, 9), (900, 6)])
def test_no_single_move_lowers_the_sum_of_squares(size, clusters):
    values = np.random.default_rng(0).normal(size=(size, 4))
    summary = frame("CLUSTER_KMEANS", cells(values), clusters, "none")
    codes = summary["Cluster"].to_numpy() - 1
    sizes, centroids = np.bincount(codes), [values[codes == code].mean(axis=0) for code in range(clusters)]
    costs = cdist(values, centroids, "sqeuclidean") * sizes / (sizes + 1)
    costs[np.arange(size), codes] = np.inf
    assert (costs.min(axis=1) >= summary["Distance"] ** 2 * (sizes / np.maximum(sizes - 1, 1))[codes]).all()
    assert (summary["Distance"] ** 2).sum() <= KMeans(clusters, n_init=20, random_state=0).fit(values).inertia_
