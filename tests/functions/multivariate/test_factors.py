from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2, zscore
from sklearn.decomposition import PCA
from statsmodels.datasets import statecrime
from statsmodels.multivariate.factor import Factor
from statsmodels.multivariate.factor_rotation import rotate_factors

from support import cells, column, corner, frame, grid, reason, rows, stats, study_grid
from support.references import checked

CRIME = statecrime.load_pandas().data[["violent", "murder", "hs_grad", "poverty", "single", "urban"]]
R = CRIME.corr().to_numpy()


def two_factors(n=300, each=3, seed=0):
    random = np.random.default_rng(seed)
    common = random.normal(size=(n, 2)) * [1.3, 1]
    return pd.DataFrame(np.repeat(common, each, axis=1) + random.normal(size=(n, 2 * each))).add_prefix("v")


def loadings(data, *options):
    return frame("FACTOR_FIT", cells(data), *options)[list(data.columns)].to_numpy().T


def upright(axes):
    return axes * np.sign(axes[np.abs(axes).argmax(axis=0), range(axes.shape[1])])


@checked("PCA", against="scikit-learn")
@pytest.mark.parametrize("norm", ["zscore", "none"])
def test_components_against_scikit_learn(norm):
    values = zscore(CRIME.to_numpy(), ddof=1) if norm == "zscore" else CRIME.to_numpy()
    peer = PCA(3, svd_solver="full").fit(values)
    vectors, shares = upright(peer.components_.T), peer.explained_variance_ratio_
    expected = {
        "summary": np.column_stack([peer.explained_variance_, shares, shares.cumsum()]),
        "eigenvectors": vectors,
        "loadings": vectors * np.sqrt(peer.explained_variance_),
        "scores": (values - values.mean(axis=0)) @ vectors,
    }
    for view, numbers in expected.items():
        assert frame("PCA", cells(CRIME), 3, norm, view).to_numpy() == pytest.approx(numbers)


def test_kaisers_rule():
    assert frame("PCA", cells(CRIME), "kaiser")["Eigenvalue"].tolist() == pytest.approx([3.5818, 1.3556], abs=5e-5)
    assert len(frame("PCA", cells(CRIME), "kaiser", "none")) == 1


def test_components_of_awkward_tables():
    wide = grid("a, b, c / 1, 5, 2 / 3, _, 1 / 4, 1, 8")
    assert frame("PCA", wide)["Eigenvalue"].tolist() == pytest.approx([3, 0, 0])
    assert corner("PCA", wide) == "Component (1 incomplete row left out; 2 components without variance)"
    assert rows("PCA", wide, 1, "show=scores")[2] == [2, ""]
    assert "column b is constant" in reason("PCA", grid("a, b / 1, 7 / 3, 7"))
    assert "the 3 variables" in reason("PCA", wide, 4)


def test_centroids_of_the_crime_data():
    first = [0.8537, 0.9000, -0.7019, 0.6171, 0.9273, 0.3556]
    second = [-0.3426, -0.1689, -0.5043, 0.6051, -0.1517, -0.4460]
    assert pytest.approx(np.array([first, second]), abs=5e-5) == loadings(CRIME, "centroid").T


@pytest.mark.parametrize("method", ["centroid", "pca"])
def test_all_factors_reproduce_the_correlations(method):
    found = loadings(CRIME, method, 6, "diagonal=one")
    assert found @ found.T == pytest.approx(R)


def test_the_search_for_signs_among_many_variables_finds_the_best():
    data = two_factors(each=8) * np.resize([1, -1, -1], 16)
    patterns = np.array(list(product([1, -1], repeat=16)))
    best = (patterns @ data.corr().to_numpy() * patterns).sum(axis=1).max()
    assert np.abs(loadings(data, "centroid", 1, "diagonal=one")).sum() == pytest.approx(np.sqrt(best))


@checked("FACTOR_FIT", against="statsmodels")
def test_principal_axes_against_statsmodels():
    data = two_factors()
    peer = Factor(data, 2, "pa").fit(maxiter=500, tol=1e-10)
    assert loadings(data * [1, 1e6, 1e-6, 1, 1, 1]) == pytest.approx(upright(peer.loadings), abs=1e-4)
    assert frame("FACTOR_FIT", cells(data), "show=communalities")["Uniqueness"].tolist() == pytest.approx(
        peer.uniqueness, abs=1e-4
    )
    assert corner("FACTOR_FIT", cells(data)) == "Factor"


def test_principal_axes_say_when_they_stop_early():
    assert "stopped before a communality passed 1" in corner("FACTOR_FIT", cells(CRIME[["violent", "murder", "urban"]]))
    assert "no variance left" in corner("FACTOR_FIT", cells(two_factors()), "dimensions=6")


def test_varimax_against_statsmodels():
    plain = loadings(CRIME, "pca", 3)
    lengths = np.linalg.norm(plain, axis=1, keepdims=True)
    peer = rotate_factors(plain / lengths, "varimax", tol=1e-8)[0] * lengths
    peer = upright(peer[:, np.argsort(-(peer**2).sum(axis=0))])
    assert loadings(CRIME, "pca", 3, "rotation=varimax") == pytest.approx(peer, abs=1e-5)


def test_varimax_leaves_a_symmetric_start():
    found = loadings(CRIME[["violent", "urban"]], "pca", 2, "rotation=varimax")
    assert np.abs(found).max(axis=1) == pytest.approx([np.cos(np.arcsin(R[0, 5]) / 2)] * 2)


def test_scores_residuals_and_adequacy():
    found = loadings(CRIME, "centroid")
    scores = frame("FACTOR_FIT", cells(CRIME), "centroid", "show=scores").to_numpy()
    assert zscore(CRIME.to_numpy(), ddof=1).T @ scores / 50 == pytest.approx(found)
    assert frame("FACTOR_FIT", cells(CRIME), "centroid", "show=residuals").to_numpy() == pytest.approx(
        R - found @ found.T
    )
    r = R[0, 5]
    bartlett = -(51 - 1 - 9 / 6) * np.log(1 - r**2)
    adequacy = stats("FACTOR_FIT", cells(CRIME[["violent", "urban"]]), "show=adequacy")
    assert list(adequacy.values()) == pytest.approx([51, 0.5, bartlett, 1, chi2.sf(bartlett, 1)])


def test_groups_are_fitted_apart_and_unusable_ones_named():
    data = two_factors(83)
    data.loc[:19, "v1"] = 1
    years = column([2019] * 20 + [2022, 2021] * 30 + [2020] * 3, "Year")
    result = rows("FACTOR_FIT", cells(data), "pca", 1, years)
    assert result[0][0] == "Year (2020 left out for too few rows; 2019 left out for a constant column)"
    assert [row[0] for row in result[1:]] == [2021, 2022]
    assert result[2][5:] == pytest.approx(loadings(data[20:80:2], "pca", 1).ravel())
    scores = rows("FACTOR_FIT", cells(data), "pca", 1, years, "show=scores")
    assert (len(scores), scores[1], scores[21][:2]) == (84, [2019, 1, ""], [2022, 21])
    assert frame("FACTOR_FIT", cells(data), "pca", 1, years, "show=adequacy")["n"].tolist() == [30, 30]
    assert len(rows("FACTOR_FIT", cells(data), "pca", 1, years, "show=eigenvalues")) == 13


def test_errors():
    twice = cells(CRIME.assign(again=2 * CRIME.urban))
    assert "again is collinear with urban" in reason("FACTOR_FIT", twice)
    assert "group all: column again" in reason("FACTOR_FIT", twice, None, None, column(["all"] * 51, "Year"))
    assert "diagonal" in reason("FACTOR_FIT", cells(CRIME), "pca", "diagonal=smc")
    assert "no group" in reason("FACTOR_FIT", cells(CRIME), None, None, column([each % 17 for each in range(51)], "G"))
    assert "uncorrelated" in reason("FACTOR_FIT", grid("1, 1 / 1, -1 / -1, 1 / -1, -1"), code="#DIV/0!")


def test_a_summary_reads_loadings_either_way_round():
    by_factor, by_variable = rows("FACTOR_FIT", cells(CRIME), "pca"), rows("PCA", cells(CRIME), 2, "show=loadings")
    for table in (by_factor, by_variable):
        names = [row[1] for row in rows("LOADING_SUMMARY", table, "show=names")[1:]]
        assert names == ["violent, murder, hs_grad, single", "urban"]
    assert rows("LOADING_SUMMARY", grid("0.8, _ / 0.7, -0.9"))[1:] == [["X1", 1, 0], ["X2", 0, 1]]
    assert "a number" in reason("LOADING_SUMMARY", grid("factor, a / 1, 0.3 / 2, high"))


def test_the_printed_loadings_are_centroids_but_for_two_rows():
    printed = study_grid("capital-structure-pca", "table-3.csv")
    check = {tuple(row[:2]): row[2:] for row in rows("LOADING_SUMMARY", printed, "show=check")[1:]}
    off = {factor: sums[2] for factor, sums in check.items() if sums[2] != "" and sums[2] > 0.00021}
    assert off == pytest.approx({(2004, 2): 0.1001, (2010, 3): 0.0322}, abs=2e-4)
    assert [check[2015, 1][0], check[2002, 1][1]] == pytest.approx([0.923, 1.079], abs=5e-4)


@checked("LOADING_SUMMARY", against="pandas")
def test_dominant_variables_are_counted_as_in_pandas():
    index = pd.MultiIndex.from_product([range(2010, 2020), [1, 2, 3]], names=["Year", "Factor"])
    table = pd.DataFrame(np.random.default_rng(0).uniform(-1, 1, (30, 4)), index, list("abcd"))
    expected = (table.abs() > 0.6).groupby("Factor").sum().T
    np.testing.assert_array_equal(frame("LOADING_SUMMARY", cells(table, labels=True), 0.6), expected)
