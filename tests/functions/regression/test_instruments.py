import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from statsmodels.sandbox.regression.gmm import IV2SLS

from support import cells, column, corner, frame, reason, stats
from support.references import checked

RANDOM, N = np.random.default_rng(3), 120
DATA = pd.DataFrame(RANDOM.normal(size=(N, 5)), columns=["z1", "z2", "z3", "age", "shock"]).assign(one=1.0)
DATA["price"] = DATA.z1 + 0.5 * DATA.z3 + DATA.shock + RANDOM.normal(size=N)
DATA["wage"] = DATA.z2 + 0.3 * DATA.age + RANDOM.normal(size=N)
DATA["y"] = 1 - DATA.price + DATA.wage + DATA.age + DATA.shock
DATA["firm"] = np.arange(N) // 5
TERMS, INSTRUMENTS = ["one", "price", "wage", "age"], ["z1", "z2", "z3"]


def own(*names):
    return cells(DATA[list(names)])


CALL = "IV_FIT", own("y"), own("price", "wage"), own(*INSTRUMENTS), own("age")
PEER = IV2SLS(DATA.y, DATA[TERMS], DATA[["one", "age", *INSTRUMENTS]]).fit()


@checked("IV_FIT", against="statsmodels")
def test_the_estimates_and_the_fit_agree_with_statsmodels():
    summary = frame(*CALL)
    assert list(summary.index) == ["Constant", *TERMS[1:]]
    assert_allclose(summary, np.column_stack([PEER.params, PEER.bse, PEER.tvalues, PEER.pvalues, PEER.conf_int()]))
    fit = stats(*CALL, "show=fit")
    assert_allclose([fit["R²"], fit["F"], fit["p-value"]], [PEER.rsquared, PEER.fvalue, PEER.f_pvalue])


@pytest.mark.parametrize(("errors", "kind"), [("classical", "nonrobust"), ("hc3", "HC3")])
def test_the_tests_agree_with_their_regressions_in_statsmodels(errors, kind):
    known = DATA[["one", "age", *INSTRUMENTS]]
    first = [sm.OLS(DATA[name], known).fit(cov_type=kind) for name in ("price", "wage")]
    controlled = sm.OLS(DATA.y, DATA[TERMS].assign(u=first[0].resid, v=first[1].resid)).fit(cov_type=kind)
    expected = [*(fit.f_test("z1, z2, z3") for fit in first), controlled.f_test("u, v")]
    ours = frame(*CALL, errors, "show=tests")
    assert_allclose(ours.iloc[:3, :4], [[test.fvalue, test.df_num, test.df_denom, test.pvalue] for test in expected])
    assert ours.Statistic["Sargan"] == pytest.approx(N * sm.OLS(PEER.resid, known).fit().rsquared)


@checked("IV_FIT", against="linearmodels")
def test_robust_errors_and_sargan_agree_with_linearmodels():
    model = pytest.importorskip("linearmodels").IV2SLS(
        DATA.y, DATA[["one", "age"]], DATA[TERMS[1:3]], DATA[INSTRUMENTS]
    )
    clustered = model.fit(cov_type="clustered", clusters=DATA.firm, debiased=True)
    assert_allclose(frame(*CALL, "cluster", own("firm"))["Standard error"], clustered.std_errors[TERMS])
    assert_allclose(frame(*CALL, "hac")["Standard error"], model.fit(cov_type="kernel", bandwidth=4).std_errors[TERMS])
    assert frame(*CALL, "show=tests")["p-value"]["Sargan"] == pytest.approx(clustered.sargan.pval)


def test_hc3_inflates_the_structural_residuals_by_the_second_stages_leverage():
    known = DATA[["one", "age", *INSTRUMENTS]].to_numpy()
    projected = known @ np.linalg.pinv(known) @ DATA[TERMS].to_numpy()
    inverse = np.linalg.pinv(projected)
    scores = inverse * (PEER.resid.to_numpy() / (1 - np.diag(projected @ inverse)))
    assert_allclose(frame(*CALL, "hc3")["Standard error"], np.linalg.norm(scores, axis=1))


def test_one_instrument_gives_the_ratio_of_covariances_and_no_sargan():
    call = "IV_FIT", column(DATA.y), column(DATA.price * 1e-9), column(DATA.z1 * 1e9)
    assert frame(*call).Estimate["Endogenous 1"] == pytest.approx(1e9 * DATA.y.cov(DATA.z1) / DATA.price.cov(DATA.z1))
    assert frame(*call, "show=tests").loc["Sargan"].iloc[:4].isna().all()


def test_weak_instruments_are_a_warning():
    assert "weak instruments for price" in corner("IV_FIT", own("y"), own("price"), own("z2"))
    assert corner(*CALL) == "Term"


def test_a_model_that_is_not_identified_says_why():
    y, price = own("y"), own("price")
    assert "found 1 for 2 endogenous terms" in reason("IV_FIT", y, own("price", "wage"), own("z1"))
    assert "instruments: age is collinear" in reason("IV_FIT", y, price, own("z1", "age"), own("age"))
    assert "endogenous: price is collinear" in reason("IV_FIT", y, price, own("z1"), price)
    assert "reproduce price exactly" in reason("IV_FIT", y, price, own("z1", "price"))
    unrelated = column(sm.OLS(DATA.z1, DATA[["one", "price"]]).fit().resid, "z")
    assert "carry no information on price" in reason("IV_FIT", y, price, unrelated)
