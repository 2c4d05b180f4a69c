import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import stats as distributions
from sklearn.tree import DecisionTreeRegressor
from statsmodels.stats import diagnostic
from statsmodels.stats.outliers_influence import variance_inflation_factor
from statsmodels.stats.stattools import durbin_watson, jarque_bera

from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

RANDOM = np.random.default_rng(1)
DATA = pd.DataFrame(
    {
        "size": RANDOM.normal(size=60),
        "age": RANDOM.normal(size=60),
        "kind": RANDOM.choice(["b", "a", "c"], 60),
        "region": RANDOM.choice(["south", "north"], 60),
        "firm": RANDOM.integers(9, size=60),
    }
)
DATA["y"] = 1 + DATA["size"] + (DATA.kind == "c") + RANDOM.normal(size=60)
Y, X = cells(DATA[["y"]]), cells(DATA[["size", "age", "kind"]])
MODEL = "y ~ size + age + kind"
FIT = smf.ols(MODEL, DATA).fit()
TERMS = ["Intercept", "size", "age", "kind[T.b]", "kind[T.c]"]


def coefficients(fit, terms=TERMS):
    return pd.concat([fit.params, fit.bse, fit.tvalues, fit.pvalues, fit.conf_int()], axis=1).loc[terms]


@checked("OLS_FIT", against="statsmodels")
def test_the_summary_agrees_with_statsmodels():
    summary = frame("OLS_FIT", Y, X)
    assert list(summary.index) == ["Constant", "size", "age", "kind: b", "kind: c"]
    assert_allclose(summary, coefficients(FIT))


def test_the_fit_agrees_with_statsmodels():
    expected = [60, FIT.rsquared, FIT.rsquared_adj, FIT.scale**0.5, FIT.fvalue, 4, FIT.f_pvalue, FIT.llf]
    expected += [FIT.aic, FIT.bic, durbin_watson(FIT.resid), 55]
    assert_allclose(list(stats("OLS_FIT", Y, X, "show=fit").values()), expected)


def test_without_a_constant_r_squared_is_uncentred():
    expected = smf.ols("y ~ size + age - 1", DATA).fit()
    fit = stats("OLS_FIT", Y, cells(DATA[["size", "age"]]), "constant=FALSE", "show=fit")
    assert_allclose(
        [fit["R²"], fit["Adjusted R²"], fit["F"]], [expected.rsquared, expected.rsquared_adj, expected.fvalue]
    )


def test_clustered_errors_agree_with_statsmodels():
    expected = smf.ols(MODEL, DATA).fit(cov_type="cluster", cov_kwds={"groups": DATA.firm}, use_t=True)
    assert_allclose(frame("OLS_FIT", Y, X, None, None, "cluster", cells(DATA[["firm"]])), coefficients(expected))
    assert "cluster_by is missing" in reason("OLS_FIT", Y, X, "errors=cluster")


def test_residuals_leverage_and_vif_agree_with_statsmodels():
    expected = np.column_stack([DATA.y, FIT.fittedvalues, FIT.resid, FIT.get_influence().hat_matrix_diag])
    assert_allclose(frame("OLS_FIT", Y, X, "show=residuals"), expected)
    factors = [variance_inflation_factor(FIT.model.exog, FIT.model.exog_names.index(term)) for term in TERMS[1:]]
    assert_allclose(frame("OLS_FIT", Y, X, "show=vif").VIF, factors)


def test_predictions_agree_with_statsmodels():
    assert_allclose(
        frame("OLS_FIT", Y, X, "show=predictions"), FIT.get_prediction().summary_frame().drop(columns="mean_se")
    )
    # Its text comes first and does not repeat, so it looks like labels.
    new = pd.DataFrame({"kind": ["c", "a"], "age": [0.5, 2], "size": [1.0, -1]})
    expected = FIT.get_prediction(new).summary_frame(0.1).drop(columns="mean_se")
    assert_allclose(frame("OLS_FIT", Y, X, None, cells(new), "confidence=0.9", "show=predictions"), expected)


def test_weights_agree_with_statsmodels_and_a_weight_of_0_drops_its_row():
    data = DATA[DATA.firm > 0]
    expected, weights = smf.wls(MODEL, data, weights=data.firm).fit(), ("weights=", cells(DATA[["firm"]]))
    assert f"{60 - len(data)} rows of weight 0 left out" in corner("OLS_FIT", Y, X, *weights)
    assert_allclose(frame("OLS_FIT", Y, X, *weights), coefficients(expected))
    assert_allclose(
        frame("OLS_FIT", Y, X, "errors=hc3", *weights), coefficients(expected.model.fit(cov_type="HC3", use_t=True))
    )
    fit = stats("OLS_FIT", Y, X, "show=fit", *weights)
    assert_allclose([fit["Adjusted R²"], fit["F"], fit["AIC"]], [expected.rsquared_adj, expected.fvalue, expected.aic])
    assert_allclose(frame("OLS_FIT", Y, X, "show=residuals", *weights).Residual.dropna(), expected.resid)
    limits = expected.get_prediction().summary_frame().drop(columns="mean_se")
    assert_allclose(frame("OLS_FIT", Y, X, "show=predictions", *weights).dropna(), limits)
    explained = smf.wls("age ~ size + kind", data, weights=data.firm).fit().rsquared
    assert frame("OLS_FIT", Y, X, "show=vif", *weights).VIF["age"] == pytest.approx(1 / (1 - explained))
    assert "a weight of at least 0" in reason("OLS_FIT", Y, X, "weights=", cells(DATA[["age"]]))


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(("shift", "unit"), [(0, 1), (1e6, 1e-9)])
def test_the_tests_of_assumptions_agree_with_statsmodels_in_any_unit(shift, unit):
    reset = diagnostic.linear_reset(FIT, 3, use_f=True)
    expected = [
        diagnostic.het_breuschpagan(FIT.resid, FIT.model.exog)[:2],
        diagnostic.acorr_breusch_godfrey(FIT, 1)[:2],
        (reset.fvalue, reset.pvalue),
        jarque_bera(FIT.resid)[:2],
    ]
    tests = frame("OLS_FIT", column((DATA.y + shift) * unit, "y"), X, "show=tests")
    assert_allclose(tests[["Statistic", "p-value"]], expected, rtol=1e-6)


def test_weighted_tests_use_the_weighted_residuals():
    weights = DATA.firm + 1
    fit = smf.wls(MODEL, DATA, weights=weights).fit()
    powers = smf.wls(f"{MODEL} + I(f**2) + I(f**3)", DATA.assign(f=fit.fittedvalues), weights=weights).fit()
    tests = frame("OLS_FIT", Y, X, "show=tests", "weights=", column(weights, "w")).Statistic
    assert tests["Breusch-Pagan"] == pytest.approx(diagnostic.het_breuschpagan(fit.wresid, fit.model.exog)[0])
    assert tests["RESET"] == pytest.approx(powers.compare_f_test(fit)[0])


def test_reset_does_not_apply_to_group_means_and_no_test_to_an_exact_fit():
    assert rows("OLS_FIT", Y, cells(DATA[["kind"]]), "show=tests")[3][:2] == ["RESET", ""]
    exact = rows("OLS_FIT", column(2 * DATA.age, "y"), X, "show=tests")
    assert [row[1].code for row in exact[1:]] == ["#DIV/0!"] * 4


def test_a_new_case_fails_alone():
    new = grid("size, age, kind / 1, 1, A / 1, _, a / 1, 1, z")
    _, sound, incomplete, unseen = rows("OLS_FIT", Y, X, None, new, "show=predictions")
    assert sound[1] == pytest.approx(FIT.params[TERMS[:3]].sum())
    assert incomplete[1] == "" and "level" in unseen[1].reason


def test_each_group_is_fitted_apart_and_rows_keep_their_order():
    by = cells(DATA[["region"]])
    summary, residuals = frame("OLS_FIT", Y, X, by), frame("OLS_FIT", Y, X, by, "show=residuals")
    assert list(summary.index.unique()) == ["north", "south"]
    for region, part in DATA.groupby("region"):
        expected = smf.ols(MODEL, part).fit()
        assert_allclose(summary.loc[region].drop(columns="Term"), coefficients(expected))
        assert_allclose(residuals.Residual.iloc[part.index], expected.resid)
        assert frame("OLS_FIT", Y, X, by, "show=fit").loc[region, "R²"] == pytest.approx(expected.rsquared)


def test_a_group_that_cannot_be_fitted_marks_only_itself():
    header, *body = rows("OLS_FIT", Y, cells(DATA[["size"]]), column(["few"] * 2 + ["many"] * 58, "Part"))
    assert "no result for few" in header[0]
    assert [type(row[2]).__name__ for row in body] == ["ErrorValue", "ErrorValue", "float", "float"]


def test_an_incomplete_row_is_counted_and_keeps_its_place():
    y = [*Y[:3], [None], *Y[4:]]
    assert corner("OLS_FIT", y, X) == "Term (1 incomplete row left out)"
    assert_allclose(frame("OLS_FIT", y, X), coefficients(smf.ols(MODEL, DATA.drop(2)).fit()))
    assert rows("OLS_FIT", y, X, "show=residuals")[3] == [3, "", "", "", ""]


def test_collinearity_and_too_many_levels_name_the_column():
    assert "twice is collinear" in reason("OLS_FIT", Y, cells(DATA[["size"]].assign(twice=2 * DATA["size"])))
    assert "name has 60 different" in reason(
        "OLS_FIT", Y, cells(DATA[["size"]].assign(name=[f"n{i}" for i in range(60)]))
    )


@checked("COEF_TABLE", against="scipy and Kasprzyk's first model")
def test_coef_table_uses_t_when_given_degrees_of_freedom():
    # The living standard in Kasprzyk's first model: odds ratio 6.081, from 1.95 to 18.95.
    row = frame("COEF_TABLE", 1.805, 0.576, 161).iloc[0]
    assert_allclose(row[["Odds ratio", "Lower", "Upper"]], [6.081, 1.95, 18.95], rtol=1e-3)
    assert row["p-value"] == pytest.approx(2 * distributions.t.sf(1.805 / 0.576, 161))
    assert row["Wald p-value"] == pytest.approx(distributions.chi2.sf((1.805 / 0.576) ** 2, 1))
    assert "positive standard error" in reason("COEF_TABLE", 1, 0)


@checked("IMPUTE_TREE", against="scikit-learn")
@pytest.mark.parametrize(("fill", "gap", "unit"), [("blank", None, 1), ("zero", 0.0, 1e-12)])
def test_imputation_agrees_with_scikit_learn_in_any_unit(fill, gap, unit):
    data = sm.datasets.grunfeld.load_pandas().data
    gaps, x = np.arange(220) % 9 == 4, data[["value", "capital"]]
    tree = DecisionTreeRegressor(max_depth=3, min_samples_leaf=10, random_state=0).fit(x[~gaps], data.invest[~gaps])
    y = [["invest"], *([gap if missing else value * unit] for missing, value in zip(gaps, data.invest, strict=True))]
    header, *body = rows("IMPUTE_TREE", y, cells(x * unit), fill, 3, 10)
    assert header == ["invest (24 cells filled)"]
    assert_allclose(np.ravel(body) / unit, np.where(gaps, tree.predict(x), data.invest))


@pytest.mark.parametrize("unit", [1, 0.1, 0.01, 1e-12, 3e11])
def test_a_gap_halfway_between_two_leaves_joins_the_lower_in_any_unit(unit):
    x = column(np.arange(1, 15) * unit, "x")
    for gap in range(2, 12):
        y = [["y"], *([None if row == gap else (1 + (row > gap)) * unit] for row in range(14))]
        assert rows("IMPUTE_TREE", y, x, "blank", 1, 1)[gap + 1][0] / unit == pytest.approx(1)


def test_imputation_finds_small_differences_between_large_values():
    y = [["y"], [1e9], [None], [1e9], [1e9 + 1], [None], [1e9 + 1]]
    assert np.ravel(rows("IMPUTE_TREE", y, column([1, 1, 1, 5, 5, 5], "x"), "blank", 1, 1)[2::3]).tolist() == [
        1e9,
        1e9 + 1,
    ]


def test_imputation_leaves_a_row_without_x_alone():
    result = rows("IMPUTE_TREE", grid("y / 2 / 4 / 0 / 0"), grid("x / 5 / 7 / _ / 6"), "zero")
    assert result[1:] == [[2], [4], [0], [3]]
    assert "mean is used; 1 cell filled; 1 left" in result[0][0]
