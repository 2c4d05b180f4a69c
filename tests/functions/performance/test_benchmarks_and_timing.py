"""Expected values: statsmodels, returns built from known coefficients, and figures worked by hand."""

import empyrical
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

COMPONENTS = grid("Date, Stocks, Bonds / 2020-01-31, 0.05, 0.01 / 2020-02-29, -0.1, 0.02")


@pytest.mark.parametrize(
    "weights",
    ["0.8, 0.2", "80 / 20", "Bonds, Stocks / 1, 4", "Bonds, 0.2 / Stocks, 0.8", "Part, Weight / bonds, 1 / stocks, 4"],
)
def test_one_list_of_weights_may_run_either_way(weights):
    assert frame("BLEND_BENCHMARK", COMPONENTS, grid(weights)).iloc[:, 0].tolist() == pytest.approx([0.042, -0.076])


def test_several_benchmarks_compound_from_the_base():
    levels = frame("BLEND_BENCHMARK", COMPONENTS, grid("_, Stocks, Bonds / Bold, 1, 0 / Calm, 0.5, 0.5"), 10, "levels")
    assert levels.columns.tolist() == ["Bold", "Calm"] and levels.index[0] == "Start"
    np.testing.assert_allclose(levels, [[10, 10], [10.5, 10.3], [9.45, 9.888]])


def test_a_blank_spoils_only_the_benchmarks_that_need_it():
    late, weights = grid("Stocks, Bonds / 0.05, _ / 0.1, 0.2"), grid("1, 0 / 1, 1")
    assert rows("BLEND_BENCHMARK", late, weights)[1] == [1, 0.05, ""]
    assert "found a blank" in reason("BLEND_BENCHMARK", late, weights, "show=levels")


@pytest.mark.parametrize(
    ("weights", "words"), [("1, -1", "positive sum"), ("1, 2, 3", "2 are needed"), ("Stocks, Gold / 1, 1", "Gold")]
)
def test_unusable_weights_are_refused(weights, words):
    assert words in reason("BLEND_BENCHMARK", COMPONENTS, grid(weights))


RANDOM = np.random.default_rng(3)
MARKET, RF = RANDOM.normal(0.005, 0.04, 60), RANDOM.uniform(0, 0.004, 60)
FUND = 0.002 + 0.8 * MARKET - 3 * MARKET**2 + RANDOM.normal(0, 0.01, 60)
COVARIANCES = {"classical": ("nonrobust", None), "hc3": ("HC3", None), "hac": ("HAC", {"maxlags": 3})}


@checked("MARKET_TIMING", against="statsmodels")
@pytest.mark.parametrize("errors", COVARIANCES)
@pytest.mark.parametrize("method", ["treynor_mazuy", "henriksson_merton", "capm", "index"])
def test_it_agrees_with_statsmodels(method, errors):
    y, x = (FUND, MARKET) if method == "index" else (FUND - RF, MARKET - RF)
    curvature = {"treynor_mazuy": [x**2], "henriksson_merton": [np.maximum(x, 0)]}.get(method, [])
    kind, settings = COVARIANCES[errors]
    peer = sm.OLS(y, np.column_stack([np.ones(60), x, *curvature])).fit(cov_type=kind, cov_kwds=settings, use_t=True)
    arguments = column(FUND), column(MARKET), column(RF), method, errors, 0.1

    coefficients = frame("MARKET_TIMING", *arguments, "coefficients").drop(columns="Term")
    expected = np.column_stack([peer.params, peer.bse, peer.tvalues, peer.pvalues, peer.conf_int(0.1)])
    np.testing.assert_allclose(coefficients, expected, rtol=1e-8)
    np.testing.assert_allclose(frame("MARKET_TIMING", *arguments, "fitted")["Fitted"], peer.fittedvalues)
    ours = frame("MARKET_TIMING", *arguments).iloc[0]
    assert [ours["R²"], ours["Beta = 1 p-value"]] == pytest.approx([peer.rsquared, peer.t_test("x1 = 1").pvalue.item()])
    if curvature:
        selectivity = peer.t_test([1, 0, x.var() if method == "treynor_mazuy" else 0])
        assert ours[["Selectivity", "Selectivity p-value"]].tolist() == pytest.approx(
            [selectivity.effect[0], selectivity.pvalue.item()]
        )
        assert (ours["Verdict"], ours["Timing > 0 p-value"]) == ("negative", pytest.approx(1 - peer.pvalues[2] / 2))
    else:
        assert ours[["Timing", "Selectivity", "Up-market beta"]].isna().all()


def test_eight_periods_by_hand():
    x = column(np.array([-4, -2, -1, 0, 1, 2, 3, 5]) / 100)
    y = column(np.array([-3.1, -1.9, -0.6, 0.1, 1.2, 1.7, 3.1, 5.4]) / 100)
    tm, hm = (frame("MARKET_TIMING", y, x, 0, method).iloc[0] for method in ("tm", "hm"))
    headings = ["Beta", "Timing", "Timing p-value", "Selectivity"]
    assert tm[headings].tolist() == pytest.approx([0.915072, 2.889344, 0.035456, 0.002727], abs=5e-7)
    assert hm[headings].tolist() == pytest.approx([0.795333, 0.257333, 0.095767, -0.000140], abs=5e-7)
    assert (tm["Verdict"], hm["Verdict"]) == ("positive", "none")


def test_a_perfect_timer_is_fitted_exactly_and_has_no_p_values():
    ours = frame("MARKET_TIMING", column([0, 0, 0.02, 0.05]), column([-0.04, -0.01, 0.02, 0.05]), 0, "hm").iloc[0]
    assert ours[["Alpha", "Timing", "Up-market beta", "Down-market beta"]].tolist() == pytest.approx([0, 1, 1, 0])
    assert isinstance(ours["Timing p-value"], ErrorValue)


def test_each_fund_uses_its_own_dates():
    dates = pd.period_range("2015-01", periods=60, freq="M").astype(str).rename("Month")
    exact = 0.001 + 0.9 * MARKET + 2 * MARKET**2
    funds = pd.DataFrame({"Old": exact, "Young": exact, "Newborn": exact}, dates)
    funds.iloc[:40, 1], funds.iloc[:57, 2] = np.nan, np.nan
    market = cells(pd.DataFrame({"Market": MARKET}, dates)[:4:-1], labels=True)
    ours = frame("MARKET_TIMING", cells(funds, labels=True), market)
    assert ours["n"].tolist() == [55, 20, 3] and isinstance(ours.loc["Newborn", "Beta"], ErrorValue)
    np.testing.assert_allclose(ours[["Alpha", "Beta", "Timing"]][:2].astype(float), [[0.001, 0.9, 2]] * 2)


def test_a_market_that_only_rises_says_nothing_of_timing():
    assert "no fit for X1" in corner("MARKET_TIMING", column(FUND), column(np.abs(MARKET)), 0, "hm")


def test_a_lone_rising_period_is_named_as_the_reason_for_no_hc3_errors():
    fund, market = grid("0.01 / -0.02 / -0.02 / -0.05 / 0"), grid("0.01 / -0.02 / -0.03 / -0.04 / -0.01")
    assert "one period alone decides a term" in corner("MARKET_TIMING", fund, market, 0, "hm", "hc3")


@checked("BLEND_BENCHMARK", against="numpy and empyrical")
def test_a_blend_is_the_weighted_mean_of_its_components():
    components = pd.DataFrame({"Stocks": MARKET, "Cash": RF, "Fund": FUND})
    expected = np.average(components, axis=1, weights=[5, 2, 3])
    call = "BLEND_BENCHMARK", cells(components), [[5, 2, 3]]
    np.testing.assert_allclose(frame(*call).iloc[:, 0], expected)
    np.testing.assert_allclose(frame(*call, 100, "levels").iloc[1:, 0], empyrical.cum_returns(expected, 100))
