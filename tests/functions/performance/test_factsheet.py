"""Expected values: closed forms, empyrical-reloaded, pandas and statsmodels."""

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
FUNDS = as_frame(RETURNS).reset_index(drop=True)
INDEX, SAFE = (as_frame(MARKET).iloc[:, place].reset_index(drop=True) for place in (0, 1))
FOOD = [[row[0], row[RETURNS[0].index("Food")]] for row in RETURNS]
DEPOSIT = column(pd.Series(100 * 1.001 ** np.arange(13)).pct_change()[1:])


def dated(values, days):
    return [["Date", "Fund"], *map(list, zip(days.strftime("%Y-%m-%d"), pd.Series(values).tolist(), strict=True))]


def serial(day):
    return (pd.Timestamp(day) - pd.Timestamp("1899-12-30")).days


@checked("ANNUAL_RETURN", "RETURN_TABLE", against="empyrical")
def test_compound_returns_against_empyrical():
    food = FUNDS["Food"]
    assert value("ANNUAL_RETURN", FOOD) == pytest.approx(empyrical.annual_return(food, "monthly"))
    assert value("ANNUAL_RETURN", column(food), 252) == pytest.approx(empyrical.annual_return(food))
    trailing = frame("RETURN_TABLE", RETURNS).loc["Food"].tolist()
    short = [empyrical.cum_returns_final(food[-months:]) for months in (1, 3, 6, 12, 12)]
    long = [empyrical.annual_return(food[-months:], "monthly") for months in (36, 60, 120, 144)]
    assert trailing[:10] == pytest.approx([*short, *long, 12])
    assert "monthly, 12 periods a year" in corner("RETURN_TABLE", RETURNS)
    growth = frame("RETURN_TABLE", RETURNS, "show=growth")["Food"]
    np.testing.assert_allclose(growth, [1, *empyrical.cum_returns(food, 1)])


@pytest.mark.parametrize("per_year", [1, 12, "auto"])
def test_fund_ratios_compounds_by_the_dates(per_year):
    ours = frame("FUND_RATIOS", RETURNS, f"periods_per_year={per_year}").loc["Food"]
    expected = [measure(FUNDS["Food"], "monthly") for measure in (empyrical.annual_return, empyrical.calmar_ratio)]
    assert ours[["Compound annual return", "Calmar"]].tolist() == pytest.approx(expected)
    assert isinstance(frame("FUND_RATIOS", FOOD[:5] + FOOD[6:]).loc["Food", "Compound annual return"], ErrorValue)
    assert rows("FUND_RATIOS", grid("a, b / 0.1, _ / -0.1, 0.2 / _, 0.1"))[2][-2:] == [2, 3]


@pytest.mark.parametrize("name", ["SHARPE", "SORTINO", "DOWNSIDE_DEVIATION", "TREYNOR", "JENSEN_ALPHA"])
def test_auto_reads_the_frequency(name):
    market = [BENCHMARK] if name in ("TREYNOR", "JENSEN_ALPHA") else []
    assert value(name, FOOD, *market, 0, "auto") == value(name, FOOD, *market, 0, 12)
    assert "give the number" in reason(name, column(FUNDS["Food"]), *[column(INDEX)] * len(market), 0, "auto")


@checked("TREYNOR", "JENSEN_ALPHA", against="empyrical")
def test_the_excess_basis_against_empyrical():
    food, index = FUNDS["Food"] - SAFE, INDEX - SAFE
    beta = empyrical.beta(food, index)
    expected = {
        "Sharpe": empyrical.sharpe_ratio(food, annualization=12),
        "Treynor": 12 * food.mean() / beta,
        "Jensen": 12 * empyrical.alpha(food, index, annualization=1),
    }
    ours = frame("FUND_RATIOS", RETURNS, BENCHMARK, RF, 0, 12, "basis=excess").loc["Food"]
    assert ours[[*expected, "Beta"]].tolist() == pytest.approx([*expected.values(), beta])
    scalars = [value("SHARPE", FOOD, RF, 12, "excess")]
    scalars += [value(name, FOOD, BENCHMARK, RF, 12, "excess") for name in ("TREYNOR", "JENSEN_ALPHA")]
    assert scalars == pytest.approx(list(expected.values()))


def test_round_off_is_no_risk():
    assert np.ptp(DEPOSIT) > 0
    assert "constant" in reason("SHARPE", DEPOSIT, code="#DIV/0!")
    assert "beta" in reason("JENSEN_ALPHA", column(INDEX[:12]), DEPOSIT, code="#DIV/0!")
    for name in ("SORTINO", "OMEGA_RATIO", "UPSIDE_POTENTIAL"):
        assert "none falls below" in reason(name, DEPOSIT, 0.001, code="#DIV/0!")
    ratios = frame("FUND_RATIOS", DEPOSIT, column([0.001] * 12)).iloc[0]
    assert ratios[["Standard deviation", "Tracking error"]].tolist() == [0, 0]
    rolling = frame("ROLLING_RATIO", DEPOSIT, 6, "periods_per_year=12")["X1"]
    assert all(isinstance(each, ErrorValue) for each in [*ratios[["Skewness", "Information ratio"]], *rolling])
    assert value("VALUE_AT_RISK", DEPOSIT, 0.99, "cornish_fisher") == pytest.approx(-0.001)


@pytest.mark.parametrize(
    ("last", "starts"),
    [
        ("2024-05-15", ["2024-04-15", "2024-02-15", "2023-11-15", "2023-12-29", "2023-05-15", "2021-05-14"]),
        ("2024-06-28", ["2024-05-31", "2024-03-29", "2023-12-29", "2023-12-29", "2023-06-30", "2021-06-30"]),
    ],
)
def test_daily_trailing_returns_are_ratios_of_prices(last, starts):
    days = pd.bdate_range("2021-03-01", "2024-09-30")
    prices = pd.Series(np.exp(np.random.default_rng(0).normal(0, 0.01, len(days)).cumsum()), days)
    ours = frame(
        "RETURN_TABLE",
        dated(prices.pct_change()[1:], days[1:])[:1] + dated(prices.pct_change(), days)[:1:-1],
        None,
        last,
    )
    expected = (prices[last] / prices[starts].to_numpy()) ** np.array([1, 1, 1, 1, 1, 1 / 3]) - 1
    assert ours.iloc[0, :6].tolist() == pytest.approx(expected)
    assert np.isnan(ours.loc["Fund", "5 years p.a."]) and ours.loc["Fund", "Last period"] == serial(last)


def test_spans_that_the_rows_cannot_fill_are_blank():
    quarters = frame("RETURN_TABLE", dated([0.1] * 3, pd.date_range("2023-06-30", periods=3, freq="QE"))).iloc[0]
    assert quarters.iloc[:9].dropna().to_dict() == pytest.approx(
        {"3 months": 0.1, "6 months": 0.21, "Since start": 0.331}
    )
    weeks = frame("RETURN_TABLE", dated([0.01] * 60, pd.date_range("2023-01-06", periods=60, freq="7D"))).iloc[0]
    assert weeks.iloc[:5].tolist() == pytest.approx(1.01 ** np.array([4, 13, 26, 8, 52]) - 1)
    undated = frame("RETURN_TABLE", column([0.01] * 12), 12).iloc[0]
    assert np.isnan(undated["Year to date"]) and undated["1 year"] == pytest.approx(1.01**12 - 1)


@pytest.mark.parametrize(
    ("first", "last", "step", "mark"),
    [
        ("2023-01-03", "2023-12-29", "B", ""),
        ("2024-01-02", "2024-12-30", "B", ""),
        ("2024-01-03", "2024-12-27", "B", "from 2024-01-03; to 2024-12-27"),
        ("2024-01-05", "2024-12-27", "7D", ""),
        ("2024-01-01", "2024-12-01", "MS", ""),
        ("2024-02-01", "2024-12-31", "BME", "from 2024-02-29"),
    ],
)
def test_part_years_are_marked(first, last, step, mark):
    days = pd.date_range(first, last, freq=step)
    [[_, earned, said]] = rows("RETURN_TABLE", dated([0.001] * len(days), days), "show=calendar")[1:]
    assert (earned, said) == (pytest.approx(1.001 ** len(days) - 1), mark)


def test_years_by_months_against_pandas():
    days = pd.bdate_range("2022-03-10", "2023-12-29")
    returns = pd.Series(np.random.default_rng(1).normal(0, 0.01, len(days)), days)
    ours = frame("RETURN_TABLE", dated(returns, days), "show=months")
    np.testing.assert_allclose(ours.iloc[:, :12].to_numpy().ravel()[2:], (1 + returns).resample("ME").prod() - 1)
    np.testing.assert_allclose(ours["Whole year"], empyrical.aggregate_returns(returns, "yearly"))
    assert "months shows one" in reason("RETURN_TABLE", RETURNS, "show=months")
    assert "needs dates" in reason("RETURN_TABLE", column([0.1, 0.2]), "show=calendar")


def test_each_fund_has_its_own_periods_and_fails_alone():
    table = grid("Month, late, early, torn / 2023-11, _, 0.1, 0.1 / 2023-12, 0.2, 0.1, _ / 2024-01, 0.5, _, 0.1")
    trailing = frame("RETURN_TABLE", table)
    assert trailing["Since start"].tolist()[:2] == pytest.approx([0.8, 0.21])
    assert "early measured to an earlier end" in trailing.index.name and "row 2023-12" in trailing.index.name
    growth = frame("RETURN_TABLE", table, "show=growth")
    assert growth["late"].dropna().to_dict() == pytest.approx({"2023-11": 1, "2023-12": 1.2, "2024-01": 1.8})
    assert isinstance(growth["torn"].iloc[0], ErrorValue)
    marks = frame("RETURN_TABLE", table, "show=calendar")["Part year"].tolist()
    assert marks == ["late from 2023-12; early from 2023-11", "late to 2024-01"]


@pytest.mark.parametrize(
    ("name", "more"), [("ANNUAL_RETURN", []), ("RETURN_TABLE", []), ("DRAWDOWNS", []), ("ROLLING_RATIO", [3])]
)
def test_a_missing_month_is_refused(name, more):
    assert "jump from" in reason(name, FOOD[:5] + FOOD[6:], *more)


@checked("DRAWDOWNS", against="empyrical")
def test_drawdowns_against_empyrical():
    wealth = np.append(1, empyrical.cum_returns(FUNDS["Food"], 1))
    np.testing.assert_allclose(
        frame("DRAWDOWNS", FOOD, "show=series")["Food"], 1 - wealth / np.maximum.accumulate(wealth), atol=1e-12
    )
    depths = frame("DRAWDOWNS", FOOD, 3)["Depth"].tolist()
    assert depths[0] == pytest.approx(-empyrical.max_drawdown(FUNDS["Food"]))
    assert len(depths) == 3 and depths == sorted(depths, reverse=True)


def test_an_episode_starts_at_the_opening_and_ends_when_the_price_is_back():
    prices = pd.Series([100, 97, 91, 93, 100, 100, 99])
    returns = dated(prices.pct_change()[1:], pd.date_range("2024-01-31", periods=6, freq="ME"))
    first, second = (row[2:] for row in rows("DRAWDOWNS", returns)[1:])
    assert first == [pytest.approx(0.09), *map(serial, ("2023-12-31", "2024-02-29", "2024-04-30")), 2, 2]
    assert second == [pytest.approx(0.01), serial("2024-05-31"), serial("2024-06-30"), "", 1, ""]
    assert "no drawdown" in corner("DRAWDOWNS", column([0.1, 0.2]))


@checked("ROLLING_RATIO", against="pandas")
@pytest.mark.parametrize("length", [2, 36, 100, 144])
def test_rolling_measures_against_pandas(length):
    food = FUNDS["Food"]
    excess, short = food - SAFE, food - 0.005
    expected = {
        "return": np.expm1(12 * np.log1p(food).rolling(length).mean()),
        "volatility": food.rolling(length).std() * 12**0.5,
        "sharpe": excess.rolling(length).mean() / excess.rolling(length).std() * 12**0.5,
        "sortino": short.rolling(length).mean() / (short.clip(upper=0) ** 2).rolling(length).mean() ** 0.5 * 12**0.5,
        "beta": excess.rolling(length).cov(INDEX - SAFE) / (INDEX - SAFE).rolling(length).var(),
        "correlation": food.rolling(length).corr(INDEX),
        "tracking_error": (food - INDEX).rolling(length).std() * 12**0.5,
    }
    for measure, theirs in expected.items():
        ours = frame("ROLLING_RATIO", RETURNS, length, measure, BENCHMARK, RF, 0.005)["Food"]
        defined = np.array([isinstance(each, float) for each in ours])
        assert defined.all() or length == 2
        np.testing.assert_allclose(ours[defined].astype(float), theirs[length - 1 :][defined], rtol=1e-6, atol=1e-10)


def test_a_window_knows_nothing_of_what_lies_outside_it():
    calm = np.random.default_rng(2).normal(0.001, 1e-7, 30)
    table = pd.DataFrame({"outlier": [50, *calm], "torn": [np.nan, *calm[:9], np.nan, *calm[10:]]})
    ours = frame("ROLLING_RATIO", cells(table), 5, "volatility", "periods_per_year=1")
    np.testing.assert_allclose(ours["outlier"][1:], [calm[start : start + 5].std(ddof=1) for start in range(26)], 1e-10)
    assert ours.index[ours["torn"].isna()].tolist() == [5, 11, 12, 13, 14, 15]
    assert "needs one" in reason("ROLLING_RATIO", cells(table), 5, "beta")


@checked("CAPTURE_RATIOS", against="empyrical")
def test_capture_against_empyrical():
    food, ours = FUNDS["Food"], frame("CAPTURE_RATIOS", RETURNS, BENCHMARK).loc["Food"]
    captures = [measure(food, INDEX, period="monthly") for measure in (empyrical.up_capture, empyrical.down_capture)]
    assert ours.tolist() == pytest.approx([*captures, (INDEX > 0).sum(), (INDEX < 0).sum(), (food > INDEX).mean(), 144])
    rising = rows("CAPTURE_RATIOS", column([0.1, 0.3, 0.5]), column([0.1, 0.1, 0]), "arithmetic")[1]
    assert rising[1] == pytest.approx(2) and isinstance(rising[2], ErrorValue)


@checked("FACTOR_REGRESSION", against="statsmodels")
@pytest.mark.parametrize(
    ("errors", "settings"),
    [("classical", {}), ("hc3", {"cov_type": "HC3"}), ("hac", {"cov_type": "HAC", "cov_kwds": {"maxlags": 4}})],
)
def test_factor_regression_against_statsmodels(errors, settings):
    from statsmodels.regression.linear_model import OLS

    factors = pd.DataFrame({"Market": INDEX - SAFE, "Small": FUNDS["Size 1"] - INDEX})
    fit = OLS(FUNDS["Food"] - SAFE, np.column_stack([np.ones(144), factors])).fit(use_t=True, **settings)
    arguments = "FACTOR_REGRESSION", FOOD, cells(factors), RF, errors, "auto"
    pairs = np.column_stack([fit.params * [12, 1, 1], fit.tvalues]).ravel()
    assert rows(*arguments)[1][1:] == pytest.approx([144, *pairs, fit.rsquared, fit.rsquared_adj])
    assert frame(*arguments, "coefficients")["p-value"].tolist() == pytest.approx(fit.pvalues.tolist())


def test_a_fund_too_young_to_fit_marks_its_own_row():
    arguments = "FACTOR_REGRESSION", grid("a, b / 0.1, _ / 0.2, _ / 0.4, 0.1"), grid("f / 0.1 / 0.2 / 0.3")
    loadings = frame(*arguments)["f"]
    assert loadings["a"] == pytest.approx(1.5) and isinstance(loadings["b"], ErrorValue)
    assert "no result for b" in corner(*arguments, "show=coefficients")


def test_distributions_are_reinvested():
    prices = grid("Date, A, B / 2024-01-31, 100, 10 / 2024-02-29, 98, 11 / 2024-03-28, 99.96, 11")
    paid = grid("Date, A / 2023-12-15, 9 / 2024-02-29, 2 / 2024-02-15, 1")
    ours = frame("PRICE_RETURNS", prices, None, None, None, paid)
    np.testing.assert_allclose(ours, [[0.01, 0.1], [0.02, 0]], atol=1e-15)
    assert "1 distribution outside" in ours.index.name and "1 distribution reinvested at the next" in ours.index.name
    assert "C is not among" in reason("PRICE_RETURNS", prices, None, None, None, grid("Date, C / 2024-02-29, 2"))
    assert "needs a date" in reason("PRICE_RETURNS", prices, None, None, None, column([1.5, 2.5]))


def test_fund_ratios_on_a_common_period():
    table = grid("old, young, none / 0.5, _, _ / -0.1, 0.2, _ / 0.3, -0.1, _")
    ratios = frame("FUND_RATIOS", table, "missing=common")
    assert ratios["n"].tolist() == [2, 2, 0] and ratios.loc["old", "Mean"] == pytest.approx(0.1)


def test_a_holiday_of_one_series_is_spanned_by_all_and_by_the_rate():
    prices = grid("Date, a, b / 2024-05-06, 100, 10 / 2024-05-07, 110, _ / 2024-05-08, 120, 11 / 2024-05-09, 60, 11")
    arguments = "FUND_RETURNS", prices, "prices", None, column([2.52, 2.52, None, 5.04], "Yield"), "yearly_per_cent"
    np.testing.assert_allclose(frame(*arguments), [[0.2, 0.1], [-0.5, 0]])
    np.testing.assert_allclose(frame(*arguments, "show=rf"), [[1.0001**2 - 1], [0.0002]])
    assert len(frame("FUND_RETURNS", prices, "prices", "each")) == 3
    deposit = column([100, 101, 102, 104.04], "Deposit")
    np.testing.assert_allclose(frame("FUND_RETURNS", prices, "prices", None, deposit, "same", "show=rf"), [[0.02]] * 2)
    assert "set rf_kind" in reason("FUND_RETURNS", prices, "prices", None, column([5.2, 5, 5, 5], "Yield"), "same")
    assert "seems to hold prices" in reason("FUND_RETURNS", [[row[0], row[1]] for row in prices[:4]])


def test_the_shared_periods_and_their_length():
    table = grid("Month, a, b / 2024-01, 1, _ / 2024-02, 2, 3 / 2024-03, 4, 5 / 2024-04, _, 6")
    assert rows("FUND_RETURNS", table, "per_cent")[1:] == [["2024-02", 0.02, 0.03], ["2024-03", 0.04, 0.05]]
    assert rows("FUND_RETURNS", table, "per_cent", None, 0.06, "yearly", "show=rf")[1] == ["2024-02", 0.005]
    assert "a has no return" in reason("FUND_RETURNS", table, "per_cent", "first=2024-04")
    assert "the kind per_cent" in reason("FUND_RETURNS", column([1.5, -2.5]))
    assert "a ends before b starts" in reason("FUND_RETURNS", grid("a, b / 0.1, _ / _, 0.2"))
    days = pd.bdate_range("2020-01-01", "2023-12-29")
    summary = frame("FUND_RETURNS", dated([0.001] * len(days), days), "show=summary")["Value"]
    assert summary.tolist()[:4] == [len(days), "day", 252, pytest.approx(365.25 * 5 / 7, rel=0.002)]


@checked("FUND_RETURNS", against="pandas")
def test_shared_returns_against_pandas():
    days = pd.bdate_range("2024-01-01", periods=40).strftime("%Y-%m-%d").rename("Date")
    prices = pd.DataFrame(100 * np.random.default_rng(0).normal(1, 0.01, (40, 2)).cumprod(axis=0), days, ["a", "b"])
    prices.iloc[[0, 1, 17], 0], prices.iloc[[25, 39], 1] = np.nan, np.nan
    np.testing.assert_allclose(
        frame("FUND_RETURNS", cells(prices, labels=True), "prices"), prices.dropna().pct_change()[1:]
    )


def test_a_lone_fund_that_rf_shortens_is_named():
    fund = grid("Month, Fund / 2024-01, 0.01 / 2024-02, 0.02 / 2024-03, 0.03")
    rf = grid("Month, Bills / 2024-01, _ / 2024-02, 0.001 / 2024-03, 0.001")
    assert "Fund and rf share 2 periods of 3" in corner("FUND_RETURNS", fund, "returns", "common", rf)


@pytest.mark.parametrize(
    ("values", "kind", "is_quote"),
    [
        ([5.8, 5.9, 5.7], "prices", True),
        ([100, 100.5, 101], "prices", False),
        ([5.8, 5.9, 5.7], "per_cent", True),
        ([0.058, 0.059, 0.057], "returns", True),
        ([0.0048, 0.0049, 0.0047], "returns", False),
    ],
)
def test_a_quoted_rate_among_the_funds_gets_a_warning(values, kind, is_quote):
    data = [["Month", "WIBOR3M"], *([f"2024-0{month}", each] for month, each in enumerate(values, 1))]
    assert ("yearly interest rate" in corner("FUND_RETURNS", data, kind)) == is_quote


@pytest.mark.parametrize("name", ["PORTFOLIO_RETURNS", "PORTFOLIO_RISK"])
def test_an_asset_with_half_the_weight_is_not_taken_for_a_total(name):
    returns = grid("A, B, C, D / 0.01, 0.02, 0.03, 0.04 / -0.02, 0.01, 0, 0.02 / 0.03, -0.01, 0.02, 0")
    assert "warning" not in corner(name, returns, grid("Asset, Weight / A, 50 / B, 25 / C, 20 / D, 5"))
