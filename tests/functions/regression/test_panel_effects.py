import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose

from support import cells, corner, frame, reason, stats
from support.references import checked

DATA = sm.datasets.grunfeld.load_pandas().data[["firm", "year", "invest", "value", "capital"]]
DATA = DATA.assign(letters=DATA.firm.str.len(), trend=DATA.year)
UNBALANCED = DATA.drop([0, 1, 19, 40, 41, 42, 219])


def slopes(data, x, *options):
    return frame("PANEL_OLS", cells(data), "invest", x, *options).set_index("Term")


@checked("PANEL_OLS", against="linearmodels")
@pytest.mark.parametrize(
    ("errors", "options"), [("classical", {}), ("cluster", {"cov_type": "clustered", "cluster_entity": True})]
)
def test_random_effects_agree_with_linearmodels(errors, options):
    model = pytest.importorskip("linearmodels").RandomEffects
    grouped = {"group_debias": True} if options else {}
    fit = model.from_formula("invest ~ 1 + value + capital", DATA.set_index(["firm", "year"])).fit(**options, **grouped)
    ours = slopes(DATA, "value, capital", "effects=random", f"errors={errors}")
    assert_allclose(ours[["Estimate", "Standard error"]], np.column_stack([fit.params, fit.std_errors]))
    assert_allclose(ours["R²"], fit.rsquared)


def test_unbalanced_random_effects_with_a_fixed_trait_agree_with_r():
    # plm 2.6.7: plm(invest ~ value + capital + letters, model = "random")
    ours = slopes(UNBALANCED.sample(frac=1, random_state=0), "value, capital, letters", "effects=random")
    assert_allclose(ours.Estimate, [59.9051681416, 0.113373488, 0.2550193928, -9.5403073001])
    assert_allclose(ours["Standard error"], [65.39054568288, 0.009630937013, 0.01763271807, 5.570470521113])


def test_objects_that_do_not_differ_give_the_pooled_fit():
    data = DATA.assign(invest=DATA.invest - DATA.groupby("firm").invest.transform("mean"))
    assert "pooled fit" in corner("PANEL_OLS", cells(data), "invest", "trend", "effects=random")
    assert_allclose(slopes(data, "trend", "effects=random"), slopes(data, "trend"))


@pytest.mark.parametrize(
    ("effects", "errors"), [("object", [0.01365382722, 0.05295304372]), ("both", [0.009991287637, 0.052622251093])]
)
def test_effects_within_the_clusters_count_as_one_term(effects, errors):
    # fixest 0.14.2: feols(invest ~ value + capital | firm + year, cluster = ~firm), and without year
    assert_allclose(
        slopes(UNBALANCED, "value, capital", f"effects={effects}", "errors=cluster")["Standard error"], errors
    )


@pytest.mark.filterwarnings("ignore:The design matrix is rank-deficient")
@pytest.mark.parametrize(("errors", "most_inverted"), [("nonrobust", 1000), ("nonrobust", 0), ("HC3", 1000)])
def test_both_effects_in_a_sparse_panel_of_two_parts_agree_with_dummies(errors, most_inverted, monkeypatch):
    monkeypatch.setattr("quantsheet.functions.estimation.effects.MOST_INVERTED", most_inverted)
    random = np.random.default_rng(0)
    firm = np.repeat(np.arange(40), 4)
    year = 1950 + firm // 2 + np.tile(np.arange(4), 40) + 10 * (firm >= 20)
    data = pd.DataFrame({"firm": firm, "year": year, "invest": random.normal(year), "x": random.normal(firm)})
    fit = smf.ols("invest ~ x + C(firm) + C(year)", data).fit(cov_type=errors)
    ours = slopes(data, "x", "effects=both", "errors=hc3" if errors == "HC3" else None).loc["x"]
    assert_allclose(ours[["Estimate", "Standard error", "R²"]], [fit.params.x, fit.bse.x, fit.rsquared])


def test_both_effects_are_found_for_thousands_of_objects_and_periods():
    random = np.random.default_rng(0)
    firm = np.repeat(np.arange(4_200), 4)
    day = 10_000 + firm + np.tile(np.arange(4), 4_200)
    x, effects = random.normal(size=len(firm)), random.normal(size=15_000)
    data = pd.DataFrame({"firm": firm, "day": day, "x": x, "noise": random.normal(size=len(firm))})
    plain = data.assign(invest=data.noise)
    shifted = data.assign(invest=data.noise + 2 * x + effects[firm] + effects[day], absorbed=effects[day])
    before, after = (slopes(each, "x", "effects=both").loc["x"] for each in (plain, shifted))
    assert_allclose(after[["Estimate", "Standard error"]], [before.Estimate + 2, before["Standard error"]])
    assert "absorbed" in reason("PANEL_OLS", cells(shifted), "invest", "x, absorbed", "effects=both")
    assert "use cluster" in reason("PANEL_OLS", cells(plain), "invest", "x", "effects=both", "errors=hc3")


@checked("HAUSMAN_TEST", against="stored results of R's plm")
@pytest.mark.parametrize(
    ("x", "statistic", "p_value"),
    [("value, capital", 4.9185083727, 0.08549869329), ("value, capital, letters", 0.957392516, 0.6195906518)],
)
def test_hausman_agrees_with_r(x, statistic, p_value):
    # plm 2.6.7: phtest(invest ~ value + capital), and with letters
    test = stats("HAUSMAN_TEST", cells(UNBALANCED), "invest", x)
    assert_allclose([test["Chi-square"], test["df"], test["p-value"]], [statistic, 2, p_value])
    assert test["Verdict"] == "random effects are not rejected"
    assert stats("HAUSMAN_TEST", cells(UNBALANCED), "invest", x, 0.7)["Verdict"] == "use fixed effects"


def test_the_test_by_regression_and_the_clustered_one_agree_with_statsmodels():
    data = DATA.assign(mean=DATA.groupby("firm").value.transform("mean"))
    # In a balanced panel Mundlak's coefficient is the between slope less the within one, which are independent.
    within = smf.ols("invest ~ value + trend + firm", data).fit()
    between = smf.ols("invest ~ value", data.groupby("firm").mean()).fit()
    expected = (within.params.value - between.params.value) ** 2 / (within.bse.value**2 + between.bse.value**2)
    pooled = smf.ols("invest ~ value + trend + mean", data)
    clustered = pooled.fit(cov_type="cluster", cov_kwds={"groups": pd.factorize(data.firm)[0]}, use_t=True)
    call = "HAUSMAN_TEST", cells(data), "invest", "value, trend"
    test = stats(*call)
    assert "tested by regression" in corner(*call)
    assert_allclose(
        [test["Chi-square"], test["df"], test["Clustered p-value"]], [expected, 1, clustered.pvalues["mean"]]
    )


def test_panels_that_cannot_be_tested_say_why():
    assert "cannot differ" in reason("HAUSMAN_TEST", cells(DATA), "invest", "letters")
    assert "more objects than terms" in reason("HAUSMAN_TEST", cells(DATA[:60]), "invest", "value, capital")
    twice = cells(DATA.assign(twice=2 * DATA.value))
    assert "twice is collinear" in reason("PANEL_OLS", twice, "invest", "value, twice", "effects=random")
