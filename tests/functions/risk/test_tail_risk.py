"""Expected values: closed forms, scipy, Krężolek's Tables 1, 3 and 6, and a G-test of independence."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special
from scipy import stats as peer
from statsmodels.tools.numdiff import approx_hess3

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows, stats, study_grid
from support.references import checked

RETURNS = np.random.default_rng(3).standard_t(4, 400) / 100
GOLD = [1.69396, -0.23305, 0.00037, 0.00736]


def measures(family, parameters, level=0.95, side="upper"):
    return rows("TAIL_RISK_DIST", family, [parameters], level, side)[1][1:]


@checked("TAIL_RISK_DIST", against="closed forms and scipy")
@pytest.mark.parametrize(
    ("family", "parameters", "shortfall"),
    [
        ("t", [4, 0, 1], 3.202870),
        (
            "t",
            [1.05, 0, 1],
            (1.05 + peer.t.isf(0.05, 1.05) ** 2) / 0.05 * peer.t.pdf(peer.t.isf(0.05, 1.05), 1.05) * 20,
        ),
        ("stable", [2, 0, 0, 1], np.sqrt(2) * 2.062713),
        ("exponential", [2], 2 * np.log(20) + 2),
        ("gpd", [0.9, 1, 0], ((20**0.9 - 1) / 0.9 + 1) / 0.1),
        ("lognormal", [0, 2], np.exp(2) * peer.norm.cdf(2 - peer.norm.ppf(0.95)) * 20),
        ("uniform", [0, 1], 0.975),
        ("f", [5, 9], peer.f(5, 9).expect(lb=peer.f.isf(0.05, 5, 9), conditional=True)),
        ("singh_maddala", [3, 1, 1], peer.fisk(3).expect(lb=peer.fisk.isf(0.05, 3), conditional=True)),
    ],
)
def test_expected_shortfalls(family, parameters, shortfall):
    assert measures(family, parameters)[1] == pytest.approx(shortfall, rel=1e-6)


@pytest.mark.parametrize(("alpha", "beta"), [(1.7, -0.3), (1.1, 0.5), (1.5, 1)])
def test_the_stable_shortfall_follows_from_the_characteristic_function(alpha, beta):
    var, shortfall, _ = measures("stable", [alpha, beta, 0, 1], side="lower")
    skew = beta * np.tan(np.pi * alpha / 2)

    def beyond_the_origin(t):
        return (1 - np.exp(-(t**alpha)) * np.cos(skew * t**alpha + var * t)) / t**2

    start = 1e-4 ** (alpha - 1) / (alpha - 1) + 1e-4 * var**2 / 2
    distance = 2 / np.pi * (start + integrate.quad(beyond_the_origin, 1e-4, 40, limit=500)[0] + 1 / 40)
    assert shortfall == pytest.approx(var + (distance - var) / 0.1, rel=2e-4)


@checked("TAIL_RISK_DIST", against="Krężolek's figures for gold")
def test_the_papers_stable_law_for_gold():
    assert measures("stable", GOLD, side="lower")[0] == pytest.approx(0.01972, abs=2e-5)
    assert measures("stable", GOLD)[0] == pytest.approx(0.01931, abs=2e-5)


@pytest.mark.parametrize(("family", "parameters"), [("t", [1, 0, 1]), ("stable", [0.9, 0, 0, 1]), ("gpd", [1, 1, 0])])
def test_an_infinite_mean_is_an_error_in_that_entry(family, parameters):
    var, shortfall, median = measures(family, parameters)
    assert isinstance(shortfall, ErrorValue) and "no mean" in shortfall.reason and 0 < var < median


def test_gold_prices_come_near_the_papers_fit():
    returns = rows("PRICE_RETURNS", study_grid("metals-extreme-risk", "standin-prices.csv"), "log", None, "common")
    gold = [row[:2] for row in returns]
    fit = frame("DIST_FIT", gold, "stable").loc["Gold"]
    assert [fit["Alpha"], fit["Scale"]] == pytest.approx([GOLD[0], GOLD[3]], rel=0.003)
    tail = frame("GPD_FIT", gold, "lower", 0.95).loc["Gold"]
    assert tail.iloc[1:5].tolist() == pytest.approx([0.021239, 101, 0.0077, 0.0097], abs=5e-5)


def test_a_fit_can_be_passed_whole():
    fit = rows("DIST_FIT", column(RETURNS, "Fund"), "normal")
    expected = -peer.norm.ppf(0.05, RETURNS.mean(), RETURNS.std())
    assert frame("TAIL_RISK_DIST", "normal", fit).loc["Fund", "Value at risk"] == pytest.approx(expected)


@checked("GPD_FIT", "TAIL_RISK", against="scipy")
def test_the_pareto_tail_agrees_with_scipy():
    start = np.quantile(-RETURNS, 0.9)
    excesses = -RETURNS[start < -RETURNS] - start
    shape, _, scale = peer.genpareto.fit(excesses * 100, floc=0)
    result = frame("GPD_FIT", column(RETURNS), "both")
    assert result["Side"].tolist() == ["lower", "upper"]
    assert result.iloc[0, 1:5].tolist() == pytest.approx([start, 40, shape, scale / 100], rel=2e-3)
    hessian = approx_hess3(np.array([shape, scale]), lambda at: peer.genpareto.nnlf((at[0], 0, at[1]), excesses * 100))
    assert result.iloc[0, 5:7].tolist() == pytest.approx(np.sqrt(np.diag(np.linalg.inv(hessian))) / [1, 100], rel=2e-3)
    stability = frame("GPD_FIT", column(RETURNS), "show=stability").set_index("Threshold")
    assert stability.loc[0.9, "Mean excess"] == pytest.approx(excesses.mean()) and stability.index[-1] == 0.97

    law = peer.genpareto(shape, start, scale / 100)
    expected = {"var": law.isf(0.1), "es": law.expect(lb=law.isf(0.1), conditional=True), "ms": law.isf(0.05)}
    for measure, value in expected.items():
        ours = frame("TAIL_RISK", column(RETURNS), 0.99, measure, "lower", "gpd")["GPD"].iloc[0]
        assert ours == pytest.approx(value, rel=1e-3)


def test_historical_and_fitted_measures():
    arguments = ("TAIL_RISK", column(RETURNS), 0.99, "ms", "upper", "normal, t")
    historical = np.median(np.sort(RETURNS)[-4:])
    expected = [peer.norm.isf(0.005, RETURNS.mean(), RETURNS.std(ddof=1)), peer.t.isf(0.005, *peer.t.fit(RETURNS))]
    *values, nearest = frame(*arguments).iloc[0]
    assert values == pytest.approx([historical, *expected], rel=1e-3) and nearest == "t"
    assert frame(*arguments, "show=gaps").iloc[0].tolist() == pytest.approx(np.array(expected) - historical, abs=1e-4)
    mirrored = frame("TAIL_RISK", column(-RETURNS), 0.99, "ms", "lower", "normal, t").iloc[0, :3]
    assert mirrored.tolist() == pytest.approx(values, rel=1e-6)


def test_a_fit_that_cannot_be_made_leaves_the_contest():
    _, _, _, pareto, nearest = rows("TAIL_RISK", column(RETURNS[:60]), 0.95, "es", "lower", "normal, gpd")[1]
    assert "has 6" in pareto.reason and nearest == "normal"
    assert "starts at 0.9" in rows("TAIL_RISK", column(RETURNS), 0.85, "ms", "lower", "gpd")[1][2].reason
    assert isinstance(rows("TAIL_RISK", column(RETURNS), 0.9, "var", "lower", "gpd")[1][2], float)


@checked("RISK_BACKTEST", against="scipy")
def test_backtests_agree_with_scipy():
    hits = np.zeros(250, dtype=int)
    hits[[10, 11, 12, 90, 91, 200]] = 1
    result = stats("RISK_BACKTEST", column(-0.03 * hits), 0.02, 0.99)
    kupiec = peer.power_divergence([244, 6], [247.5, 2.5], lambda_=0)
    independence = peer.chi2_contingency(pd.crosstab(hits[:-1], hits[1:]), correction=False, lambda_=0)
    assert [result["Kupiec statistic"], result["Kupiec p-value"]] == pytest.approx(list(kupiec))
    assert [result["Independence statistic"], result["Independence p-value"]] == pytest.approx(list(independence[:2]))
    assert result["Joint p-value"] == pytest.approx(special.chdtrc(2, kupiec[0] + independence[0]))
    assert (result["Kupiec verdict"], result["Independence verdict"]) == ("not rejected", "breaches are dependent")


def test_no_breach_is_a_result():
    result = stats("RISK_BACKTEST", column([-0.02] * 100), 0.02)
    assert result["Kupiec statistic"] == pytest.approx(-200 * np.log(0.95)) and result["Independence statistic"] == 0
    assert result["Kupiec verdict"] == "too few breaches"


def test_a_rolling_var_that_starts_late():
    returns, var = cells(np.array([-0.09, -0.03, -0.03, 0.01])), grid("_ / 0.02 / 0.04 / 0.04")
    assert rows("RISK_BACKTEST", returns, var, "show=breaches")[1:] == [[2, -0.03, 0.02]]
    assert "unbroken" in reason("RISK_BACKTEST", grid("0.01 / _ / 0.02"), 0.02)
    assert "warning" in corner("RISK_BACKTEST", returns, -0.02)


def test_a_quantile_among_losses_tied_at_the_threshold_is_that_loss():
    rises = peer.genpareto.ppf((np.arange(30) + 0.5) / 30, 0.2)
    returns = column([*[0.0] * 970, *rises])
    shape, _, scale = peer.genpareto.fit(rises, floc=0)
    law = peer.genpareto(shape, scale=scale)
    found = [frame("TAIL_RISK", returns, 0.95, each, "upper", "gpd")["GPD"].item() for each in ("var", "es", "ms")]
    assert found == pytest.approx([0, law.mean(), law.median()], rel=1e-3)
