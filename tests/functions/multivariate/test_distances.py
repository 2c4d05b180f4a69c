import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import braycurtis, cdist, pdist, squareform
from scipy.stats import spearmanr, zscore
from sklearn.isotonic import IsotonicRegression
from sklearn.manifold import smacof

from support import cells, corner, frame, grid, reason, rows, stats
from support.references import checked

DATA = np.random.default_rng(0).uniform(0, [1, 10, 100, 5], (14, 4))
METRICS = {"manhattan": "cityblock", "bray_curtis": "braycurtis"}


@checked("DISTANCES", against="scipy")
@pytest.mark.parametrize("method", ["euclidean", "manhattan", "chebyshev", "mahalanobis", "bray_curtis"])
def test_against_scipy(method):
    expected = squareform(pdist(DATA, METRICS.get(method, method)))
    assert frame("DISTANCES", cells(DATA), method).to_numpy() == pytest.approx(expected)


def test_z_scores_use_the_sample_deviation_and_ignore_a_constant():
    z = zscore(DATA, ddof=1)
    assert frame("DISTANCES", cells(np.c_[DATA, [7] * 14]), "norm=zscore").to_numpy() == pytest.approx(cdist(z, z))


def test_zero_over_zero_counts_as_zero():
    data = grid("0, 3, 2 / 0, 1, 2 / 0, 0, 0 / 0, 0, 0")
    assert frame("DISTANCES", data, "clark").loc[1].tolist() == pytest.approx(np.sqrt([0, 1 / 12, 2 / 3, 2 / 3]))
    assert frame("DISTANCES", data, "bray_curtis").loc[3].tolist() == [1, 1, 0, 0]


def test_pairs_come_nearest_first_and_ties_in_row_order():
    pairs = rows("DISTANCES", grid("id, x / a, 0.1 / b, 0.2 / c, _ / d, 0.3"), "show=pairs")
    assert [pair[:2] for pair in pairs] == [["First (1 incomplete row left out)", "Second"], [*"ab"], [*"bd"], [*"ad"]]


def test_what_a_distance_cannot_take():
    assert "row 2, column X1" in reason("DISTANCES", grid("1, 2 / -1, 3"), "clark")
    collinear = pd.DataFrame(DATA[:, :2], columns=["a", "b"]).eval("c = a + b")
    assert "c is collinear with a, b" in reason("DISTANCES", cells(collinear), "mahalanobis")


@checked("STRUCTURE_SIMILARITY", against="scipy")
def test_the_similarity_of_structures():
    expected = [[1 - braycurtis(p, q) for q in DATA.T] for p in DATA.T]
    assert frame("STRUCTURE_SIMILARITY", cells(DATA)).to_numpy() == pytest.approx(np.array(expected))
    assert rows("STRUCTURE_SIMILARITY", grid("a, b, c / 0, 0, 1 / 0, 0, 3"))[1][2].code == "#DIV/0!"
    assert "0 or more" in reason("STRUCTURE_SIMILARITY", grid("1, -1 / 2, 2"))


@checked("MDS_MAP", against="a direct calculation")
def test_classical_scaling_against_the_doubly_centred_matrix():
    distances, centring = pdist(zscore(DATA, ddof=1)), np.eye(14) - 1 / 14
    values, vectors = np.linalg.eigh(-centring @ squareform(distances) ** 2 @ centring / 2)
    expected = (vectors * np.sqrt(np.abs(values)))[:, :-3:-1]
    ours = frame("MDS_MAP", cells(DATA)).to_numpy()
    assert ours == pytest.approx(expected * np.sign(expected[np.abs(expected).argmax(axis=0), [0, 1]]))
    stress = np.linalg.norm(pdist(expected) - distances) / np.linalg.norm(pdist(expected))
    assert list(stats("MDS_MAP", cells(DATA), "show=fit").values()) == pytest.approx(
        [stress, *values[:-3:-1] / values.sum()]
    )


@checked("MDS_MAP", against="scikit-learn")
def test_nonmetric_scaling_against_scikit_learn():
    distances = pdist(zscore(DATA, ddof=1))

    def stress(points):
        mapped = pdist(points)
        return np.linalg.norm(mapped - IsotonicRegression().fit_transform(distances, mapped)) / np.linalg.norm(mapped)

    start, ours = (frame("MDS_MAP", cells(DATA), method).to_numpy() for method in ("classical", "nonmetric"))
    peer = smacof(squareform(distances), metric=False, init=start, n_init=1, eps=1e-9, max_iter=100)[0]
    assert stats("MDS_MAP", cells(DATA), "nonmetric", "show=fit")["Stress-1"] == pytest.approx(stress(ours))
    assert stress(ours) < min(stress(start), stress(peer) + 1e-4)
    assert spearmanr(pdist(ours), pdist(peer)).statistic > 0.98
    assert np.cov(ours.T)[0, 1] == pytest.approx(0)


def test_a_map_has_no_more_axes_than_the_data():
    line = grid("a, b, c / 1, 2, 7 / 2, 4, 7 / 4, 8, 7")
    assert "only 1 dimension" in reason("MDS_MAP", line)
    assert "left out: c" in corner("MDS_MAP", line, "dimensions=1")
