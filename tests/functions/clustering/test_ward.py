from itertools import pairwise

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import cdist
from scipy.stats import zscore
from sklearn.metrics import adjusted_rand_score

from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

DATA = np.random.default_rng(0).normal(size=(25, 3)) * [1, 10, 1000]
Z = zscore(DATA, ddof=1)
PEER = hierarchy.linkage(Z, "ward")


@checked("CLUSTER_WARD", against="scipy")
def test_merges_and_cuts_against_scipy():
    merges = frame("CLUSTER_WARD", cells(DATA), "show=merges")
    assert merges[["Height", "Size"]].to_numpy() == pytest.approx(PEER[:, 2:])
    assert merges["Gap"].tolist()[1:] == pytest.approx(np.diff(PEER[:, 2]))
    for clusters in (1, 4, 25):
        ours = frame("CLUSTER_WARD", cells(DATA), clusters)["Cluster"]
        assert adjusted_rand_score(ours, hierarchy.fcluster(PEER, clusters, "maxclust")) == 1
        assert ours.unique().tolist() == list(range(1, clusters + 1))


def test_the_two_linkages_by_hand():
    points = grid("id, x / a, 0 / b, 1 / c, 5")
    assert rows("CLUSTER_WARD", points, None, "none", "ward_d", "merges")[1:] == [
        [1, "a", "b", 2, 1, "", "", 2],
        pytest.approx([2, "c", "step 1", 3, 17 / 3, 14 / 3, 17 / 3, 1]),
    ]
    assert frame("CLUSTER_WARD", points, None, "none", "show=merges").loc[2, "Height"] == pytest.approx(np.sqrt(27))


def test_tied_heights_still_give_the_clusters_asked_for():
    assert frame("CLUSTER_WARD", column([0, 1, 10, 11, 20, 21]), 4, "none")["Cluster"].nunique() == 4


def test_the_cut_falls_at_the_largest_ratio():
    blobs = np.repeat([[0, 0], [9, 0], [0, 10]], 12, axis=0) + np.random.default_rng(1).normal(0, 0.3, (36, 2))
    assert corner("CLUSTER_WARD", cells(blobs)) == "Object (dendrogram cut into 3 clusters)"
    assert corner("CLUSTER_WARD", column([0, 0, 0, 0, 5, 5])) == "Object (dendrogram cut into 2 clusters)"


def test_the_dendrogram_is_one_path_over_exactly_the_lines_of_scipys():
    def lines(points):
        return {tuple(sorted(pair)) for pair in pairwise(np.round(points, 9).view(complex).ravel().astype(str))}

    path = rows("CLUSTER_WARD", cells(DATA), "show=dendrogram")[1:]
    peer = hierarchy.dendrogram(PEER, no_plot=True)
    assert [(x, y, label) for x, y, label in path if label != ""] == [
        (place, 0, leaf + 1) for place, leaf in enumerate(peer["leaves"], 1)
    ]
    expected = set()
    for x, (left, top, _, right) in zip((np.array(peer["icoord"]) + 5) / 10, peer["dcoord"], strict=True):
        expected |= lines([[x[0], left], [x[0], top], [x.mean(), top], [x[3], top], [x[3], right]])
    assert lines([point[:2] for point in path]) == expected


def test_distances_after_scaling():
    expected = cdist(Z, Z)
    ours = frame("CLUSTER_WARD", cells(DATA), "show=distances").to_numpy()
    assert ours == pytest.approx(np.column_stack([expected, expected.sum(axis=1) / 24]))


def test_blanks_constants_and_too_many_clusters():
    data = grid("id, x, flat / a, 1, 7 / b, _, 7 / c, 9, 7 / d, 1, 7")
    assert rows("CLUSTER_WARD", data, 2) == [
        ["Object (1 incomplete row left out; constant, so left out: flat)", "Cluster"],
        *(["a", 1], ["b", "incomplete"], ["c", 2], ["d", 1]),
    ]
    assert "2 distinct rows" in reason("CLUSTER_WARD", data, 3)
    assert "every column is constant" in reason("CLUSTER_WARD", grid("7, 1 / 7, 1"))


def test_ties_are_noted_only_where_they_decide_a_merge():
    def is_noted(values):
        return "tied merges" in rows("CLUSTER_WARD", column(values, "Sales"), 2)[0][0]

    assert is_noted([10, 1, 2, 3]) and is_noted(np.random.default_rng(0).integers(0, 500, 1200))
    assert not is_noted([1, 2, 11, 12, 12, 12, 40]) and not is_noted(np.random.default_rng(0).normal(size=1200))
