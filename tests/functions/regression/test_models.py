import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from statsmodels.stats.diagnostic import het_breuschpagan

from support import cells, corner, frame, reason, rows, stats
from support.references import checked

RANDOM, N = np.random.default_rng(5), 90
DATA = pd.DataFrame({"code": np.arange(N) % 3, "age": RANDOM.normal(size=N), "area": RANDOM.choice(["b", "a", "c"], N)})
DATA["y"] = 1 + DATA.age + np.exp(DATA.age) * RANDOM.normal(size=N)
DATA["paid"] = np.where(DATA.age + RANDOM.logistic(size=N) > 0, "yes", "no")
DATA["years"] = RANDOM.uniform(1, 2, N)
DATA["claims"] = RANDOM.negative_binomial(1, 1 / (1 + 4 * DATA.years))
DATA["remark"] = [1, "ask"] * 45
DATA.loc[[3, 7], "area"] = None
CALL = "REGRESSION_MODELS", cells(DATA)
LINEAR = smf.ols("y ~ age + area", DATA).fit()

PANEL = sm.datasets.grunfeld.load_pandas().data[["firm", "year", "invest", "value", "capital"]]
PANEL_CALL = "PANEL_MODELS", cells(PANEL), "invest", "value; capital"


def test_models_stand_side_by_side_each_on_its_own_rows():
    (note, *headings), *body = rows(*CALL, "y", "age", "age; area")
    assert headings == ["Model 1", "Model 2"]
    assert "2 incomplete rows left out of model 2 for gaps in area: rows 4, 8" in note and "different rows" in note
    assert [row[0] for row in body[:9:2]] == ["age", "area: b", "area: c", "Constant", "n"]
    assert LINEAR.pvalues.age < 0.001 and LINEAR.pvalues["area[T.c]"] > 0.05
    assert [body[row][2] for row in (0, 1, 4)] == [
        f"{LINEAR.params.age:.3f}***",
        f"({LINEAR.bse.age:.3f})",
        f"{LINEAR.params['area[T.c]']:.3f}",
    ]
    assert body[2][1] == "" and body[8][1:] == ["90", "88"]
    assert [row[2] for row in body[9:]] == [
        f"{LINEAR.rsquared:.3f}",
        f"{LINEAR.rsquared_adj:.3f}",
        f"{LINEAR.aic + 2:.1f}",
    ]


def test_small_estimates_keep_their_digits():
    _, (_, estimate), (_, error), *_ = rows(
        "REGRESSION_MODELS", cells(DATA.assign(age=DATA.age * 1e4)), "y", "age; area"
    )
    assert (estimate, error) == (f"{LINEAR.params.age / 1e4:.6f}***", f"({LINEAR.bse.age / 1e4:.6f})")


@checked("REGRESSION_MODELS", against="statsmodels")
def test_the_chosen_linear_model_agrees_with_statsmodels():
    call = *CALL, "y", "age", "age; area", "model=2"
    influence = LINEAR.get_influence()
    expected = [influence.resid_studentized_internal, influence.hat_matrix_diag, influence.cooks_distance[0]]
    assert_allclose(frame(*call, "show=residuals").iloc[:, 2:], np.column_stack(expected))
    assert_allclose(frame(*call, "show=variables").loc["area"], sm.stats.anova_lm(LINEAR, typ=2).loc["area"].iloc[1:])
    assert stats(*call, "show=fit")["p-value"] == pytest.approx(LINEAR.f_pvalue)
    assert_allclose(np.array(rows(*call, "show=points")[1:])[:, 0], np.sort(LINEAR.fittedvalues))
    checks = frame(*call, "show=assumptions")
    assert checks.Value["Equal variances"] == pytest.approx(het_breuschpagan(LINEAR.resid, LINEAR.model.exog)[0])
    assert checks.Verdict["Equal variances"] == "doubtful" and "set errors to hc3" in checks.index.name
    assert frame(*call, "errors=hc3", "show=assumptions").Verdict["Equal variances"] == "allowed for"


def test_two_classes_give_a_logit_with_odds_ratios_and_a_link_test():
    data = DATA.assign(event=(DATA.paid == "no") * 1)
    fit = smf.glm("event ~ age + C(code)", data, family=sm.families.Binomial()).fit()
    call = *CALL, "paid", "age; code", "categories=code", "positive=no"
    effects = frame(*call, "show=effects")
    assert effects.Change["code: 2"] == "code being 2 rather than 0"
    assert_allclose(
        effects.loc["age"].iloc[1:4].astype(float), np.exp([fit.params.age, *fit.conf_int().loc["age"]]), rtol=1e-5
    )
    score = fit.score_test(exog_extra=(fit.model.exog @ fit.params.to_numpy())[:, None] ** 2)[0]
    assert frame(*call, "show=assumptions").Value["Right form"] == pytest.approx(np.ravel(score)[0], rel=1e-4)
    classes = data.assign(p=fit.mu).groupby(pd.qcut(fit.mu, 9), observed=True)[["p", "event"]].mean()
    assert_allclose(np.array(rows(*call, "show=points")[1:])[:, :2], classes, rtol=1e-6)


def test_counts_take_an_exposure_and_overdispersion_is_found():
    fit = smf.glm("claims ~ age", DATA, family=sm.families.Poisson(), exposure=DATA.years).fit()
    call = *CALL, "claims", "age", "family=poisson", "exposure=years"
    assert_allclose(frame(*call, "show=summary").Estimate, fit.params, rtol=1e-6)
    check = frame(*call, "show=assumptions").loc["No overdispersion"]
    assert (check.Value, check.Verdict) == (pytest.approx(fit.pearson_chi2 / 88), "doubtful")


def test_a_model_that_cannot_be_fitted_names_its_column():
    data = cells(DATA.assign(twice=2 * DATA.age, old=np.where(DATA.age > 0, "yes", "no")))
    assert "x2: twice is collinear" in reason("REGRESSION_MODELS", data, "y", "age", "age; twice")
    assert "x: age separates" in reason("REGRESSION_MODELS", data, "old", "age", code="#NUM!")
    assert "give twice exactly" in reason("REGRESSION_MODELS", data, "twice", "age")
    assert 'column remark, row 3: found the text "ask"' in reason(*CALL, "y", "remark")
    assert "the columns are code, age" in reason(*CALL, "y", "height")
    assert "3 different texts" in reason(*CALL, "area", "age")
    assert "x2 names no columns" in reason(*CALL, "y", "age", "model=2")


@checked("PANEL_MODELS", against="statsmodels")
def test_the_panels_models_and_tests_agree_with_statsmodels():
    dummies = ("", "+ firm", "+ firm + C(year)")
    pooled, fixed, both = fits = [smf.ols(f"invest ~ value + capital {each}", PANEL).fit() for each in dummies]
    header, estimates, *_ = rows(*PANEL_CALL, "errors=classical")
    assert header[1:] == ["Pooled", "Fixed", "Two-way fixed", "Random"]
    assert estimates[1:4] == [f"{fit.params.value:.4f}***" for fit in fits]
    tests = frame(*PANEL_CALL, "show=tests")
    assert_allclose(
        tests[["Statistic", "p-value", "df"]][:2], [fixed.compare_f_test(pooled), both.compare_f_test(fixed)]
    )
    assert frame(*PANEL_CALL, "both", "classical", "show=summary").t["value"] == pytest.approx(both.tvalues.value)
    between = smf.ols("value ~ firm", PANEL).fit().rsquared
    assert frame(*PANEL_CALL, "show=variation").iloc[1, -1] == pytest.approx(1 - between)


def test_the_test_of_persistent_errors_agrees_with_its_regressions():
    changes = PANEL.drop(columns="year").groupby("firm").diff().assign(firm=pd.factorize(PANEL.firm)[0]).dropna()
    changes["e"] = smf.ols("invest ~ value + capital - 1", changes).fit().resid
    changes = changes.assign(before=changes.groupby("firm").e.shift()).dropna()
    fit = smf.ols("e ~ before - 1", changes).fit(cov_type="cluster", cov_kwds={"groups": changes.firm})
    check = frame(*PANEL_CALL, "errors=classical", "show=assumptions").loc["Independent errors"]
    assert (check.Value, check.Verdict) == (pytest.approx(fit.f_test("before = -0.5").fvalue), "doubtful")


@pytest.mark.parametrize(("effect", "link", "chosen"), [(0, 0, "none"), (1, 0, "random"), (1, 1, "object")])
def test_the_model_that_made_the_data_is_chosen(effect, link, chosen):
    random, (firm, year) = np.random.default_rng(1), np.divmod(np.arange(300), 5)
    own = random.normal(size=60)[firm]
    x = link * own + random.normal(size=300)
    data = pd.DataFrame({"firm": firm, "year": 2000 + year, "x": x, "y": x + effect * own + random.normal(size=300)})
    assert stats("PANEL_MODELS", cells(data), "y", "x", "show=fit")["Effects"] == chosen


def test_a_fixed_trait_is_blank_in_the_fixed_models():
    call = "PANEL_MODELS", cells(PANEL.assign(letters=PANEL.firm.str.len())), "invest", "letters; value"
    assert [cell == "" for cell in rows(*call)[1][1:]] == [False, True, True, False]
    assert "fixed effects absorb letters" in corner(*call)
    assert "no column varies within" in reason(*call[:3], "letters")
