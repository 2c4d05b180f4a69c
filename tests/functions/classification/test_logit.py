import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy.stats import t

from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

ANES = sm.datasets.anes96.load_pandas().data
FEATURES = ANES[["selfLR", "educ", "age"]]
Y, X = cells(ANES[["vote"]]), cells(FEATURES)
FIT = sm.Logit(ANES.vote, sm.add_constant(FEATURES)).fit(disp=False)


@checked("LOGIT_FIT", against="statsmodels")
def test_the_summary_agrees_with_statsmodels():
    columns = [FIT.params, FIT.bse, FIT.tvalues, FIT.pvalues, FIT.tvalues**2, FIT.pvalues, np.exp(FIT.params)]
    assert_allclose(frame("LOGIT_FIT", Y, X), np.column_stack([*columns, np.exp(FIT.conf_int())]))
    assert_allclose(frame("LOGIT_FIT", Y, X, "inference=t")["p-value"], 2 * t.sf(abs(FIT.tvalues), 940))


def test_the_fit_and_its_hits_agree_with_statsmodels():
    fit = stats("LOGIT_FIT", Y, X, "show=fit")
    names = ["Log-likelihood", "Likelihood ratio", "p-value", "McFadden R²", "AIC", "BIC"]
    assert_allclose([fit[name] for name in names], [FIT.llf, FIT.llr, FIT.llr_pvalue, FIT.prsquared, FIT.aic, FIT.bic])
    cox_snell = 1 - np.exp(-FIT.llr / 944)
    assert_allclose(
        [fit["Cox-Snell R²"], fit["Nagelkerke R²"]], [cox_snell, cox_snell / (1 - np.exp(FIT.llnull / 472))]
    )
    assert list(stats("LOGIT_FIT", Y, X, "show=confusion").values())[:4] == [461, 90, 108, 285]
    assert list(stats("LOGIT_FIT", Y, X, "cutoff=0.3", "show=confusion").values())[:4] == list(FIT.pred_table(0.3).flat)


def test_predictions_agree_with_statsmodels():
    assert_allclose(frame("LOGIT_FIT", Y, X, "show=predictions").Probability, FIT.predict())
    _, case = rows("LOGIT_FIT", Y, X, None, grid("age, educ, selfLR / 40, 5, 7"), "show=predictions")
    assert case == [1, "", pytest.approx(FIT.predict([1, 7, 5, 40])[0]), 1]


def test_marginal_effects_agree_with_statsmodels():
    features = FEATURES.assign(old=(ANES.age > 60) * 1.0)
    expected = sm.Logit(ANES.vote, sm.add_constant(features)).fit(disp=False).get_margeff(dummy=True)
    effects = frame("LOGIT_FIT", Y, cells(features), "show=effects")
    assert_allclose(effects[["Effect", "Standard error"]].T, [expected.margeff, expected.margeff_se])


def test_the_effect_of_a_level_is_its_rate_less_that_of_the_base():
    kind = pd.cut(ANES.selfLR, [0, 3, 4, 7], labels=["a", "b", "c"]).astype(str)
    rates = ANES.vote.groupby(kind).agg(["mean", "count"])
    variances = rates["mean"] * (1 - rates["mean"]) / rates["count"]
    effects = frame("LOGIT_FIT", Y, column(kind, "kind"), "show=effects")
    assert_allclose(effects.Effect, rates["mean"].iloc[1:] - rates["mean"].a)
    assert_allclose(effects["Standard error"], np.sqrt(variances.iloc[1:] + variances.a))


def test_units_change_no_test():
    assert_allclose(frame("LOGIT_FIT", Y, cells(FEATURES * [1e-9, 1, 1e12])).z, FIT.tvalues)


def test_the_event_is_named_and_may_be_chosen():
    y = column(ANES.vote.map({0: "Clinton", 1: "Dole"}), "vote")
    assert corner("LOGIT_FIT", y, X) == "Term (the event is Dole)"
    assert_allclose(frame("LOGIT_FIT", y, X, "positive=clinton").Estimate, -FIT.params)
    assert corner("LOGIT_FIT", column(ANES.vote.map({0: "yes", 1: "no"}), "vote"), X) == "Term (the event is yes)"
    assert "exactly 2" in reason("LOGIT_FIT", cells(ANES[["educ"]]), X)


@pytest.mark.parametrize(
    ("added", "named"),
    [
        ({"leak": ANES.vote * 5 + ANES.age / 100}, "leak separates"),
        ({"rare": ((ANES.vote == 1) & (ANES.index % 200 == 0)) * 1e-9}, "rare separates"),
        (
            {"kind": np.where((ANES.vote == 0) & (ANES.index < 9), "a", np.where(ANES.index % 2, "b", "c"))},
            "kind separates",
        ),
        ({"mix": ANES.age + ANES.vote + ANES.index % 7 / 10}, "age, mix together separate"),
    ],
)
def test_separation_names_the_columns(added, named):
    assert named in reason("LOGIT_FIT", Y, cells(FEATURES.assign(**added)), code="#NUM!")


def test_an_extreme_value_is_not_taken_for_separation():
    features = FEATURES.copy()
    features.loc[ANES.vote.idxmax(), "selfLR"] = 1e7
    rest = ANES.drop(ANES.vote.idxmax())
    expected = smf.logit("vote ~ selfLR + educ + age", rest).fit(disp=False)
    assert_allclose(
        frame("LOGIT_FIT", Y, cells(features))[["Estimate", "Standard error"]].T, [expected.params, expected.bse], 1e-5
    )


def test_a_group_with_one_class_fails_alone():
    groups = np.where((ANES.vote == 1) & (ANES.index < 100), "loyal", "rest")
    header, loyal, rest = rows("LOGIT_FIT", Y, X, column(groups, "Group"), "show=fit")
    assert "one class only" in header[0] and loyal[1].code == "#VALUE!"
    assert rest[4] == pytest.approx(smf.logit("vote ~ selfLR + educ + age", ANES[groups == "rest"]).fit(disp=False).llf)
    assert "double is collinear" in reason("LOGIT_FIT", Y, cells(FEATURES.assign(double=2 * ANES.age)))


@checked("LOGIT_STATS", against="Kasprzyk's first model")
def test_logit_stats_on_the_first_model_of_kasprzyk():
    fit = stats("LOGIT_STATS", -37.2558, 38, 129, 6)
    assert [fit["Null -2 ln L"], fit["Likelihood ratio"], fit["McFadden R²"]] == pytest.approx(
        [179.1218, 104.6101, 0.584], abs=2e-4
    )
    assert "at most 0" in reason("LOGIT_STATS", 37.2558, 38, 129, 6)


@checked("MLOGIT_FIT", against="statsmodels")
def test_the_multinomial_logit_agrees_with_statsmodels():
    expected, y = sm.MNLogit(ANES.PID, sm.add_constant(FEATURES)).fit(disp=False), cells(ANES[["PID"]])
    summary, fit = frame("MLOGIT_FIT", y, X), stats("MLOGIT_FIT", y, X, "show=fit")
    for heading, theirs in (
        ("Estimate", expected.params),
        ("Standard error", expected.bse),
        ("p-value", expected.pvalues),
    ):
        assert_allclose(summary[heading], theirs.to_numpy().T.ravel(), 1e-6)
    theirs = [
        944,
        expected.llnull,
        expected.llf,
        expected.llr,
        18,
        expected.llr_pvalue,
        expected.prsquared,
        expected.aic,
    ]
    assert list(fit.values()) == pytest.approx(theirs)
    for base in (0, 4):
        predictions = frame("MLOGIT_FIT", y, X, base, "show=predictions")
        assert_allclose(predictions.iloc[:, 2:], expected.predict(), 1e-6)
        assert list(predictions.Likeliest) == list(expected.predict().argmax(axis=1))


def test_counts_act_as_repeated_rows():
    table = ANES.groupby(["PID", "educ"]).size().reset_index(name="persons")
    counted = frame("MLOGIT_FIT", cells(table[["PID"]]), cells(table[["educ"]]), None, cells(table[["persons"]]))
    expected = sm.MNLogit(ANES.PID, sm.add_constant(ANES.educ)).fit(disp=False)
    assert_allclose(counted["Standard error"], expected.bse.to_numpy().T.ravel(), 1e-6)


def test_an_outcome_that_one_level_never_has_is_separation():
    y, x, counts = (
        grid("State / a / b / c / a / b / c"),
        grid("Woman / 0 / 0 / 0 / 1 / 1 / 1"),
        grid("n / 5 / 6 / 7 / 8 / 9 / 0"),
    )
    assert "Woman separates" in reason("MLOGIT_FIT", y, x, None, counts, code="#NUM!")
