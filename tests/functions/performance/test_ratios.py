"""Expected values: closed forms, empyrical-reloaded, scipy and statsmodels."""

import empyrical
import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue
from support import as_frame, cells, column, corner, frame, grid, reason, rows, study_grid, value
from support.references import checked

RETURNS = study_grid("partial-moments", "standin-returns.csv")
MARKET = study_grid("partial-moments", "standin-market.csv")
BENCHMARK, RF = ([[row[0], row[place]] for row in MARKET] for place in (1, 2))
FUND, INDEX = as_frame(RETURNS)["Food"].reset_index(drop=True), as_frame(MARKET)["Market"].reset_index(drop=True)


@checked("FUND_RATIOS", "SHARPE", "SORTINO", "DOWNSIDE_DEVIATION", "OMEGA_RATIO", "MAX_DRAWDOWN", against="empyrical")
@pytest.mark.parametrize("target", [0, 0.005])
def test_against_empyrical(target):
    expected = {
        "Sortino": empyrical.sortino_ratio(FUND, target, annualization=12),
        "Downside deviation": empyrical.downside_risk(FUND, target, annualization=12),
        "Omega": empyrical.omega_ratio(FUND, target),
        "Sharpe": empyrical.sharpe_ratio(FUND, target, annualization=12),
        "Beta": empyrical.beta(FUND, INDEX),
        "Maximum drawdown": -empyrical.max_drawdown(FUND),
        "Information ratio": empyrical.excess_sharpe(FUND, INDEX) * 12**0.5,
    }
    ours = frame("FUND_RATIOS", RETURNS, BENCHMARK, target, target, 12).loc["Food"]
    assert ours[list(expected)].to_dict() == pytest.approx(expected)
    for name, heading in {"SORTINO": "Sortino", "DOWNSIDE_DEVIATION": "Downside deviation", "SHARPE": "Sharpe"}.items():
        assert value(name, column(FUND), target, 12) == pytest.approx(expected[heading])
    assert value("OMEGA_RATIO", column(FUND), target) == pytest.approx(expected["Omega"])
    assert value("MAX_DRAWDOWN", column(FUND)) == pytest.approx(expected["Maximum drawdown"])


def test_classical_ratios_and_moments_against_scipy():
    from scipy import stats

    line = stats.linregress(INDEX - 0.004, FUND - 0.004)
    ours = frame("FUND_RATIOS", RETURNS, BENCHMARK, 0.004, "show=classical").loc["Food"]
    sharpe_alpha = FUND.mean() - 0.004 - (INDEX.mean() - 0.004) * FUND.std() / INDEX.std()
    assert ours.tolist()[1:] == pytest.approx([sharpe_alpha, (FUND.mean() - 0.004) / line.slope, line.intercept])
    assert value("JENSEN_ALPHA", column(FUND), column(INDEX), 0.004, 12) == pytest.approx(12 * line.intercept)
    assert value("TREYNOR", column(FUND), column(INDEX), column([0.004] * 144)) == pytest.approx(ours["Treynor"])
    risk = frame("FUND_RATIOS", RETURNS, "show=risk").loc["Food"]
    assert risk.tolist()[-2:] == pytest.approx([stats.skew(FUND, bias=False), stats.kurtosis(FUND, bias=False)])
    assert np.isnan(risk["Beta"])


def test_the_downside_ratios_in_a_window():
    ours = frame("FUND_RATIOS", RETURNS, BENCHMARK, RF, 0, 1, 1981, 1982, 0, "downside").loc["Size 1"]
    expected = [3.255295, 2.255295, 3.255295, 1.068496, 0.416066, 0.019014, 1.542268, 0.219423]
    assert ours.tolist() == pytest.approx(expected, abs=5e-7)
    assert frame("FUND_RATIOS", RETURNS, "first=1981-03", "last=1981-12-30")["n"].iloc[0] == 9


def test_further_ratios_in_closed_form():
    ours = frame("FUND_RATIOS", column([0.04, -0.02, 0.06, -0.02]), column([0.02, -0.04, 0.02, 0])).iloc[0]
    assert ours["Kappa 3"] == pytest.approx(0.015 / (2 * 0.02**3 / 4) ** (1 / 3))
    assert ours["Bacon's M2"] == pytest.approx(0.015 * 0.02 / 0.0002**0.5)
    assert ours["Tracking error"] == pytest.approx(np.std([0.02, 0.02, 0.04, -0.02], ddof=1))


def test_d_ranks_the_other_way_round():
    best, largest = (
        frame("FUND_RATIOS", RETURNS, BENCHMARK, f"show={view}") for view in ("ranks", "ranks_largest_first")
    )
    ratios = frame("FUND_RATIOS", RETURNS, BENCHMARK, "show=downside")
    np.testing.assert_array_equal(largest, ratios.rank(ascending=False))
    assert best["d"].tolist() == ratios["d"].rank().tolist()


@checked("PARTIAL_MOMENT", "UPSIDE_POTENTIAL", against="a closed form")
def test_partial_moments():
    returns = column([0.04, -0.02, 0.06, -0.02])
    assert value("PARTIAL_MOMENT", returns, 0, 1, "upper", 1) == pytest.approx(0.1 / 3)
    assert value("UPSIDE_POTENTIAL", returns, 0, 1) == pytest.approx((0.1 / 3) / (0.0008 / 3) ** 0.5)
    assert (value("SORTINO", column(FUND), "mean"), value("OMEGA_RATIO", column(FUND), "mean")) == (0, 1)


@pytest.mark.parametrize("name", ["SORTINO", "OMEGA_RATIO", "UPSIDE_POTENTIAL"])
def test_no_downside(name):
    assert value("DOWNSIDE_DEVIATION", column([0.01, 0.02, 0.03])) == 0
    assert "none falls below" in reason(name, column([0.01, 0.02, 0.03]), code="#DIV/0!")


def test_constant_returns_have_no_sharpe_ratio():
    assert "constant" in reason("SHARPE", column([0.1] * 3), code="#DIV/0!")
    assert "beta" in reason("TREYNOR", column([0.1, 0.2, 0.4]), column([0.1] * 3), code="#DIV/0!")


def test_returns_are_never_reread_as_prices_or_per_cent():
    assert value("PARTIAL_MOMENT", column([1.5, 0.1]), 0, 1, "upper") == pytest.approx(0.8)
    assert value("MAX_DRAWDOWN", column([1.5, 0.1])) == 0
    assert value("MAX_DRAWDOWN", column([0.1, -1, 0.5])) == 1
    assert "-1 or more" in reason("MAX_DRAWDOWN", column([0.1, -2]))


def test_a_young_fund_does_not_shorten_the_others():
    ratios = frame("FUND_RATIOS", grid("old, young, new / 0.1, _, _ / -0.1, 0.2, _ / 0.3, -0.1, 0.1"))
    assert ratios["n"].tolist() == [3, 2, 1]
    assert ratios["Mean"].tolist()[:2] == pytest.approx([0.1, 0.05]) and isinstance(
        ratios.loc["new", "Mean"], ErrorValue
    )


def test_benchmarks_go_by_header_else_by_position():
    returns = grid("a, b / 0.02, 0.03 / -0.02, 0 / 0.04, 0.09")
    for benchmarks in ("b, a / 0.01, 0.01 / 0, -0.01 / 0.03, 0.02", "0.01, 0.01 / -0.01, 0 / 0.02, 0.03"):
        assert frame("FUND_RATIOS", returns, grid(benchmarks))["Beta"].tolist() == pytest.approx([2, 3])


def test_the_order_of_dated_rows_changes_nothing():
    order = np.random.default_rng(0).permutation(144) + 1
    shuffled = frame("FUND_RATIOS", [RETURNS[0], *(RETURNS[place] for place in order)], BENCHMARK, RF)
    np.testing.assert_allclose(shuffled, frame("FUND_RATIOS", RETURNS, BENCHMARK, RF))


@checked("PRICE_RETURNS", against="pandas")
@pytest.mark.parametrize(("frequency", "code"), [("week", "W"), ("month", "ME"), ("quarter", "QE"), ("year", "YE")])
def test_price_returns_are_pandas_resampled_changes(frequency, code):
    days = pd.bdate_range("2021-01-04", periods=700, name="Date")
    prices = pd.DataFrame({"p": 100 * np.exp(np.random.default_rng(0).normal(0, 0.01, 700).cumsum())}, index=days)
    newest_first = cells(prices.iloc[::-1].set_axis(days[::-1].strftime("%Y-%m-%d")), labels=True)
    ours = frame("PRICE_RETURNS", newest_first, "log", frequency)
    np.testing.assert_allclose(ours["p"], np.log(prices["p"].resample(code).last()).diff().dropna())
    assert ours.index[-1] == (days[-1] - pd.Timestamp("1899-12-30")).days


def test_missing_quotes():
    prices = grid("a, b / 100, 10 / _, 20 / 150, 10")
    assert rows("PRICE_RETURNS", prices)[1:] == [[2, "", 1], [3, 0.5, -0.5]]
    assert "warning: 1 return across a gap, beside shorter ones" in corner("PRICE_RETURNS", prices)
    assert corner("PRICE_RETURNS", grid("a / 100 / _ / 150")) == "Period (1 return across a gap)"
    assert rows("PRICE_RETURNS", prices, "missing=common")[1:] == [[3, 0.5, 0]]
    assert "1 incomplete row" in corner("PRICE_RETURNS", prices, "missing=common")
    assert "repeated" in reason("PRICE_RETURNS", grid("2024-01-31, 1 / 2024-01-31, 2"))
    assert "a positive price" in reason("PRICE_RETURNS", column([1, 0]))
    assert "needs dates" in reason("PRICE_RETURNS", column([1, 2]), "simple", "month")


def test_each_measure_grows_with_the_year_as_its_unit_does():
    monthly, yearly = (frame("FUND_RATIOS", RETURNS, BENCHMARK, RF, 0, periods).loc["Food"] for periods in (1, 12))
    powers = {
        1: ["Mean", "Treynor", "Jensen", "M2-Sortino", "Bacon's M2"],
        0.5: [
            "Standard deviation",
            "Downside deviation",
            "Tracking error",
            "Sharpe",
            "Sortino",
            "Ziemba",
            "Information ratio",
        ],
        0: ["Beta", "Skewness", "Omega", "Gain-loss", "Maximum drawdown"],
    }
    for power, headings in powers.items():
        assert yearly[headings].to_dict() == pytest.approx((monthly[headings] * 12**power).to_dict())
    assert yearly["Tracking error"] == pytest.approx(empyrical.annual_volatility(FUND - INDEX, "monthly"))


def test_two_returns_are_enough_for_a_sample_downside_deviation():
    assert frame("FUND_RATIOS", column([0.03, -0.01]), "ddof=1")["Downside deviation"].item() == pytest.approx(0.01)


def test_the_divisor_of_a_partial_moment_must_stay_positive():
    assert "at least 3" in reason("SORTINO", column([0.1, -0.1]), "ddof=2")
