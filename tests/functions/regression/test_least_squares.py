import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from quantsheet.functions.core import InputError
from quantsheet.functions.estimation.basis import basis_from_products
from quantsheet.functions.estimation.design import Design, matched_cases
from quantsheet.functions.estimation.least_squares import least_squares, with_constant

RANDOM = np.random.default_rng(0)
X = with_constant(RANDOM.normal(size=(120, 3)))
Y = X @ [1, 0.5, 0, -0.2] + RANDOM.normal(size=120) * (1 + np.abs(X[:, 1]))
CLUSTERS = RANDOM.integers(15, size=120)


@pytest.mark.parametrize(
    ("errors", "theirs"),
    [
        ("classical", {}),
        ("hc3", {"cov_type": "HC3"}),
        ("hac", {"cov_type": "HAC", "cov_kwds": {"maxlags": 4}}),
        ("cluster", {"cov_type": "cluster", "cov_kwds": {"groups": CLUSTERS}}),
    ],
)
def test_each_kind_of_error_agrees_with_statsmodels(errors, theirs):
    ours, expected = least_squares(Y, X).estimates(errors, CLUSTERS), sm.OLS(Y, X).fit(use_t=True, **theirs)
    assert_allclose(ours.covariance, expected.cov_params())
    columns = [expected.params, expected.bse, expected.tvalues, expected.pvalues, expected.conf_int(0.1)]
    assert_allclose(ours.table(0.9), np.column_stack(columns))
    wald = ours.wald([1, 2, 3])
    assert_allclose([wald.f, wald.p_value], [expected.fvalue, expected.f_pvalue])


def test_a_general_restriction_agrees_with_statsmodels():
    restriction = np.array([[0, 1, -1, 0], [1, 0, 0, 0]])
    ours, expected = least_squares(Y, X).estimates().wald(restriction, [0, 1]), sm.OLS(Y, X).fit()
    assert ours.p_value == pytest.approx(expected.f_test((restriction, [0, 1])).pvalue)


def test_longley_gives_the_values_certified_by_nist():
    data = sm.datasets.longley.load_pandas()
    estimates = least_squares(data.endog.to_numpy(), with_constant(data.exog.to_numpy())).estimates()
    assert_allclose(estimates.values[:2], [-3482258.63459582, 15.0618722713733], rtol=1e-9)
    assert_allclose(estimates.std_errors[:2], [890420.383607373, 84.9149257747669], rtol=1e-9)


def test_units_change_no_test():
    scaled = least_squares(Y * 1e9, X * [1, 1e-12, 1e12, 1]).estimates("hc3")
    assert_allclose(scaled.statistics, least_squares(Y, X).estimates("hc3").statistics)


@pytest.mark.parametrize(("shift", "quick"), [(0, True), (3e3, True), (1e6, False)])
def test_a_tall_matrix_gets_the_basis_of_householders_method(shift, quick):
    matrix = with_constant(np.random.default_rng(1).normal([shift, 0], size=(10_000, 2)) * [1e9, 1e-9])
    fit, plain = least_squares(matrix @ [1, 1e-9, 1e9], matrix), np.linalg.qr(matrix)[0]
    assert (basis_from_products(matrix) is not None) == quick
    assert_allclose(np.abs(fit.basis.T @ plain), np.eye(3), atol=1e-9)
    assert_allclose(fit.coefficients, [1, 1e-9, 1e9], rtol=1e-9 * (1 + shift))
    assert fit.rss == 0


def test_an_exact_fit_has_no_t():
    estimates = least_squares(X @ [1, 2, 3, 4], X).estimates()
    assert not estimates.std_errors.any() and np.isnan(estimates.statistics).all()


@pytest.mark.parametrize(
    ("column", "fault"), [(X[:, 1] - 3 * X[:, 2], "is collinear"), (np.full(120, 0.1), "does not vary")]
)
def test_a_redundant_column_is_named(column, fault):
    with pytest.raises(InputError, match=f"x: X5 {fault}"):
        least_squares(Y, np.column_stack([X, column]))


def test_the_small_difference_of_two_large_columns_is_collinear():
    assets, equity = 1e9 * (5 + X[:, 1]), X[:, 2]
    with pytest.raises(InputError, match="X4 is collinear"):
        least_squares(Y, with_constant(assets, assets - equity, equity))


def test_text_becomes_dummies_against_its_first_level():
    design = Design.of(pd.DataFrame({"size": [1.0, 2, 3], "kind": ["b", "A", "c"]}))
    assert design.terms == ["Constant", "size", "kind: b", "kind: c"]
    cases = pd.DataFrame({"kind": ["c", "A", "unseen"], "size": [7.0, 8, 9]})
    new = design.matrix(matched_cases(cases, design.columns))
    assert_allclose(new, [[1, 7, 0, 1], [1, 8, 0, 0], [1, 9, np.nan, np.nan]])


def test_without_a_constant_the_first_text_column_keeps_its_base():
    x = pd.DataFrame({"kind": ["a", "b"], "sex": ["f", "m"]})
    assert Design.of(x, constant=False).terms == ["kind: a", "kind: b", "sex: m"]
