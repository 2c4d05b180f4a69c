from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from quantsheet.functions import correlations
from support import cells, corner, frame, grid, reason, rows
from support.references import checked

DATA = pd.DataFrame(np.random.default_rng(1).integers(0, 9, (25, 4)).cumsum(axis=1) * 1.0, columns=list("abcd"))
GAPPY = DATA.mask(np.random.default_rng(2).random(DATA.shape) < 0.1)
PEERS = {
    "pearson": stats.pearsonr,
    "spearman": stats.spearmanr,
    "kendall": partial(stats.kendalltau, method="asymptotic"),
}


@checked("CORRELATIONS", against="scipy and pandas")
@pytest.mark.parametrize("data", [DATA, GAPPY], ids=["complete", "gaps"])
@pytest.mark.parametrize("method", PEERS)
def test_against_scipy_and_pandas(method, data):
    assert frame("CORRELATIONS", cells(data), method).to_numpy() == pytest.approx(data.corr(method).to_numpy())
    p_values = frame("CORRELATIONS", cells(data), method, "p_values")
    for first, second, r, n, p in rows("CORRELATIONS", cells(data), method, "pairs")[1:]:
        both = data[[first, second]].dropna()
        assert (r, p, n) == pytest.approx((*PEERS[method](both[first], both[second]), len(both)))
        assert p_values.loc[second, first] == p


def test_a_partial_correlation_has_the_t_test_of_its_regression_slope():
    from statsmodels.api import OLS

    fit = OLS(GAPPY["a"], GAPPY[["b", "c", "d"]].assign(constant=1), missing="drop").fit()
    t = fit.tvalues["b"]
    expected = [t / np.sqrt(t**2 + fit.df_resid), fit.nobs, fit.pvalues["b"]]
    assert rows("CORRELATIONS", cells(GAPPY), "partial", "pairs")[1][2:] == pytest.approx(expected)


def test_a_negative_eigenvalue_is_kept_and_has_no_loadings():
    random = np.random.default_rng(0)
    data = random.normal(size=(40, 3))
    data = cells(data - 0.9 * data.mean(axis=1, keepdims=True))
    expected = np.linalg.eigvalsh(frame("CORRELATIONS", data, "partial"))[::-1]
    values = frame("CORRELATIONS", data, "partial", "eigenvalues")
    assert expected[-1] < 0
    assert values[["Eigenvalue", "Share"]].to_numpy() == pytest.approx(np.column_stack([expected, expected / 3]))
    loadings = frame("CORRELATIONS", data, "partial", "loadings")
    assert (loadings**2).sum().tolist()[:2] == pytest.approx(expected[:2])
    assert loadings["Component 3"].isna().all()


def test_a_constant_column_marks_only_its_entries():
    data = grid("a, b, c / 2, 7, 1 / 4, 7, 2 / 6, 7, 3")
    matrix = frame("CORRELATIONS", data)
    assert (matrix.loc["a", "c"], matrix.loc["a", "b"].code) == (pytest.approx(1), "#DIV/0!")
    assert "a, b" in reason("CORRELATIONS", data, "show=eigenvalues", code="#DIV/0!")


def test_collinearity_and_gaps_are_named():
    assert "e is collinear with a, c;" in reason("CORRELATIONS", cells(DATA.assign(e=DATA.a - DATA.c)), "partial")
    assert "blanks skipped" in corner("CORRELATIONS", cells(GAPPY))


@pytest.mark.parametrize("shape", [(60, 6), (6000, 3)], ids=["by signs", "by sorting"])
def test_both_ways_to_kendalls_tau_agree_with_scipy_on_ties_and_blanks(shape):
    random = np.random.default_rng(3)
    data = pd.DataFrame(random.integers(0, 12, shape) * 1.0).mask(random.random(shape) < 0.2).add_prefix("v")
    for first, second, r, n, p in rows("CORRELATIONS", cells(data), "kendall", "pairs")[1:]:
        both = data[[first, second]].dropna()
        assert (r, p, n) == pytest.approx((*PEERS["kendall"](both[first], both[second]), len(both)))


@pytest.mark.parametrize("method", PEERS)
def test_a_pair_has_no_correlation_if_one_is_constant_on_the_rows_that_they_share(method):
    data = pd.DataFrame({"a": [1, 2, 3, None, None], "b": [5, 5, 5, 6, 7], "c": [None, None, None, 1, 2]})
    expected = np.array([[1, np.nan, np.nan], [np.nan, 1, 1], [np.nan, 1, 1]])
    assert correlations(data, method).r == pytest.approx(expected, nan_ok=True)
