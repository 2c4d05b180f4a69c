import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose

from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

pytestmark = pytest.mark.filterwarnings("ignore::statsmodels.tools.sm_exceptions.DomainWarning")

RANDOM, N = np.random.default_rng(2), 200
DATA = pd.DataFrame(
    {
        "age": RANDOM.normal(size=N),
        "area": RANDOM.choice(["b", "a", "c"], N),
        "years": RANDOM.uniform(0.5, 3, N),
        "w": RANDOM.integers(1, 6, N),
    }
)
MEAN = np.exp(0.3 + 0.4 * DATA.age + 0.5 * (DATA.area == "c"))
DATA["spread"] = RANDOM.negative_binomial(2, 2 / (2 + MEAN * DATA.years))
DATA["amount"] = RANDOM.gamma(2, MEAN / 2)
DATA["share"] = RANDOM.binomial(DATA.w, MEAN / (1 + MEAN)) / DATA.w
DATA["claims"] = RANDOM.poisson(MEAN * DATA.years)
DATA["loss"] = RANDOM.gamma(2 * DATA.claims)
DATA["level"] = RANDOM.poisson(20 + 3 * MEAN)
DATA["rare"] = RANDOM.binomial(10, 0.25 + 0.02 * DATA.age, N) / 10
X = cells(DATA[["age", "area"]])
MATRIX = np.column_stack([np.ones(N), DATA.age, DATA.area == "b", DATA.area == "c"])
FAMILIES, LINKS = sm.families, sm.families.links


def own(name):
    return cells(DATA[[name]])


def peer(y, family, exposure=None, weights=None, **options):
    model = sm.GLM(DATA[y].to_numpy(), MATRIX, family, exposure=exposure, var_weights=weights)
    return model.fit(tol=1e-13, tol_criterion="params", **options)


def coefficients(fit):
    return np.column_stack([fit.params, fit.bse, fit.tvalues, fit.pvalues, fit.conf_int()])


@checked("GLM_FIT", against="statsmodels")
@pytest.mark.parametrize(
    ("y", "family", "link", "theirs"),
    [
        ("claims", "poisson", None, FAMILIES.Poisson()),
        ("level", "poisson", "identity", FAMILIES.Poisson(LINKS.Identity())),
        ("spread", "quasi_poisson", None, FAMILIES.Poisson()),
        ("amount", "gamma", None, FAMILIES.Gamma(LINKS.Log())),
        ("level", "gamma", "inverse", FAMILIES.Gamma()),
        ("level", "gamma", "identity", FAMILIES.Gamma(LINKS.Identity())),
        ("loss", "tweedie", None, FAMILIES.Tweedie(var_power=1.3)),
        ("share", "binomial", None, FAMILIES.Binomial()),
        ("share", "binomial", "probit", FAMILIES.Binomial(LINKS.Probit())),
        ("share", "binomial", "cloglog", FAMILIES.Binomial(LINKS.CLogLog())),
        ("rare", "binomial", "log", FAMILIES.Binomial(LINKS.Log())),
        ("rare", "binomial", "identity", FAMILIES.Binomial(LINKS.Identity())),
        ("amount", "normal", None, FAMILIES.Gaussian()),
        ("amount", "normal", "log", FAMILIES.Gaussian(LINKS.Log())),
        ("level", "normal", "inverse", FAMILIES.Gaussian(LINKS.InversePower())),
    ],
)
def test_each_family_and_link_agrees_with_statsmodels(y, family, link, theirs):
    estimated = family not in ("poisson", "binomial")
    expected = peer(y, theirs, weights=DATA.w.to_numpy(), scale="X2" if estimated else None, use_t=estimated)
    call = "GLM_FIT", own(y), X, family, link, None, own("w"), "power=1.3"
    assert_allclose(frame(*call), coefficients(expected), rtol=1e-6, atol=1e-12)
    fit = stats(*call, "show=fit")
    ours = [fit[name] for name in ("Deviance", "Null deviance", "Pearson chi-square", "Dispersion")]
    assert_allclose(ours, [expected.deviance, expected.null_deviance, expected.pearson_chi2, expected.scale], rtol=1e-6)
    leverage = expected.get_hat_matrix_diag(observed=False)
    residuals = [DATA[y], expected.mu, DATA[y] - expected.mu, expected.resid_pearson, expected.resid_deviance, leverage]
    assert_allclose(frame(*call, "show=residuals"), np.column_stack(residuals), rtol=1e-5, atol=1e-7)


@checked("GLM_FIT", against="stored results of R's MASS")
def test_the_negative_binomial_agrees_with_r():
    # MASS 7.3: glm.nb(spread ~ age + area + offset(log(years)), weights = w)
    call = "GLM_FIT", own("spread"), X, "negative_binomial", None, own("years"), own("w")
    assert_allclose(frame(*call).loc["age"].iloc[:2], [0.494231534, 0.04246567542], rtol=1e-5)
    fit = stats(*call, "show=fit")
    ours = [fit[name] for name in ("Theta", "AIC", "Deviance", "Null deviance")]
    assert_allclose(ours, [1.699233345, 2544.826617889, 697.645297452, 864.093261038], rtol=1e-6)
    assert "use poisson" in reason("GLM_FIT", column(DATA.w % 2 + 4, "y"), X, "negative_binomial", code="#NUM!")


@pytest.mark.parametrize(
    ("y", "family", "link", "aic"),
    [
        ("amount", "gamma", "log", 1611.3765759),
        ("share", "binomial", "cloglog", 459.3253608),
        ("amount", "gaussian", None, 744.2846118),
        ("loss", "tweedie", None, ""),
        ("claims", "quasi_poisson", None, ""),
    ],
)
def test_aic_is_that_of_r(y, family, link, aic):
    # AIC(glm(y ~ age + area, family(link), weights = w))
    assert stats("GLM_FIT", own(y), X, family, link, None, own("w"), "show=fit")["AIC"] == pytest.approx(aic)


def test_exposure_is_an_offset_and_new_cases_are_per_unit():
    expected = peer("claims", FAMILIES.Poisson(), DATA.years.to_numpy())
    call = "GLM_FIT", own("claims"), X, None, None, own("years")
    fit = stats(*call, "show=fit")
    assert_allclose(
        [fit["AIC"], fit["BIC"], fit["Null deviance"]], [expected.aic, expected.bic_llf, expected.null_deviance]
    )
    limits = expected.get_prediction(MATRIX, exposure=DATA.years.to_numpy()).summary_frame()
    assert_allclose(frame(*call, "show=predictions"), limits.drop(columns="mean_se"))
    new = frame(*call, None, grid("age, area / 1, c / 0, a"), "show=predictions")
    assert "per unit of exposure" in new.index.name
    assert_allclose(new.Prediction, np.exp(np.array([[1, 1, 0, 1], [1, 0, 0, 0]]) @ expected.params))


def test_relativities_list_every_level():
    expected = peer("claims", FAMILIES.Poisson())
    _, *body = rows("GLM_FIT", own("claims"), X, "show=relativities")
    assert [row[1] for row in body] == ["base", "per unit", "a", "b", "c"]
    assert body.pop(2)[2:] == [1, "", ""]
    assert_allclose([row[2:] for row in body], np.exp(np.column_stack([expected.params, expected.conf_int()])))
    assert "no relativities" in reason("GLM_FIT", own("amount"), X, "normal", "show=relativities")


def test_robust_errors_agree_with_statsmodels_and_r():
    clusters = np.arange(N) // 8
    for errors, options in {"cluster": {"groups": clusters}, "hac": {"maxlags": 4, "use_correction": False}}.items():
        expected = peer("spread", FAMILIES.Poisson(), cov_type=errors, cov_kwds=options)
        ours = frame("GLM_FIT", own("spread"), X, f"errors={errors}", "cluster_by=", column(clusters, "Firm"))
        assert_allclose(ours, coefficients(expected), rtol=1e-6)
    # sandwich::vcovHC(glm(amount ~ age + area, Gamma("log"), weights = w))
    ours = frame("GLM_FIT", own("amount"), X, "gamma", None, None, own("w"), None, "hc3")["Standard error"]
    assert_allclose(ours, [0.09797730319, 0.05315014587, 0.12803773746, 0.16572530005], rtol=1e-4)


@pytest.mark.parametrize("link", ["log", "identity", "inverse"])
@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_units_and_order_change_no_test(link, unit):
    data = DATA.assign(level=DATA.level * unit, age=(DATA.age + 2000) / unit).sample(frac=1, random_state=0)
    ours = frame("GLM_FIT", cells(data[["level"]]), cells(data[["age", "area"]]), "gamma", link).t
    assert_allclose(ours.iloc[1:], frame("GLM_FIT", own("level"), X, "gamma", link).t.iloc[1:], rtol=1e-6)


@pytest.mark.parametrize(
    ("y", "family"),
    [("claims", "poisson"), ("spread", "negative_binomial"), ("loss", "tweedie"), ("share", "binomial")],
)
def test_a_level_without_events_is_named(y, family):
    for area in "ac":
        emptied = column(DATA[y].where(DATA.area != area, 0), y)
        assert "x: area separates rows in which y is always 0" in reason("GLM_FIT", emptied, X, family, code="#NUM!")


@pytest.mark.parametrize("link", ["logit", "probit", "cloglog"])
def test_a_column_that_splits_the_classes_is_named(link):
    y = column((DATA.age > 0.2) * 1, "y")
    assert "x: age separates" in reason("GLM_FIT", y, X, "binomial", link, code="#NUM!")


def test_a_row_that_is_predicted_with_certainty_is_no_separation():
    y, x = [*(DATA.share > 0.5) * 1, 1], [*DATA.age, 500]
    expected = sm.Logit(y[:-1], MATRIX[:, :2]).fit(disp=0).params
    assert_allclose(frame("GLM_FIT", column(y, "y"), column(x, "x"), "binomial").Estimate, expected)


def test_doubtful_variances_are_warnings():
    assert "times as much as poisson allows" in corner("GLM_FIT", own("spread"), X)
    assert "does not hold counts" in corner("GLM_FIT", own("share"), X, "binomial")
    assert corner("GLM_FIT", own("spread"), X, "errors=hc3") == "Term"
    assert corner("GLM_FIT", own("claims"), X, None, None, own("years")) == "Term"


def test_rows_that_say_nothing_are_counted_and_keep_their_place():
    y, x = grid("y / 1 / 0 / 4 / _ / 2 / 9 / 3"), grid("x / 1 / 2 / 3 / 4 / 1 / 5 / 2")
    call = "GLM_FIT", y, x, None, None, grid("e / 1 / 0 / 1 / 1 / 2 / 1 / 1"), grid("w / 1 / 1 / 1 / 1 / 0 / 1 / 1")
    header, *body = rows(*call, "show=residuals")
    assert header[0].count("left out") == 3
    assert [row[1] for row in body] == [1, "", 4, "", "", 9, 3]


def test_unusable_input_says_why():
    assert "twice is collinear" in reason("GLM_FIT", own("claims"), cells(DATA[["age"]].assign(twice=2 * DATA.age)))
    assert "for gamma, a positive value" in reason("GLM_FIT", own("loss"), X, "gamma")
    assert "a share from 0 to 1" in reason("GLM_FIT", own("claims"), X, "binomial")
    assert "poisson takes log" in reason("GLM_FIT", own("claims"), X, None, "logit")
    assert "every value is 0" in reason("GLM_FIT", column([0] * N, "y"), X)
    assert "a positive exposure" in reason("GLM_FIT", own("claims"), X, None, None, own("share"))
    assert "does not suit the identity link" in reason("GLM_FIT", own("claims"), X, "normal", None, own("years"))
    assert "did not converge" in reason(
        "GLM_FIT", grid("0 / 0 / 0 / 1 / 9"), grid("3 / 1 / 2 / 4 / 5"), None, "identity", code="#NUM!"
    )


def test_many_rows_fit_as_few_with_weights_do():
    many = DATA.loc[DATA.index.repeat(20 * DATA.w)]
    ours = frame("GLM_FIT", cells(many[["share"]]), cells(many[["age", "area"]]), "binomial", "probit")
    assert_allclose(ours, frame("GLM_FIT", own("share"), X, "binomial", "probit", None, column(20 * DATA.w, "w")))
