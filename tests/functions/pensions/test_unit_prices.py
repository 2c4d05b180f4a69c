"""Expected values: two funds worked by hand, and properties that any such index must have."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gmean, hmean

from support import cells, corner, frame, grid, reason, rows, value
from support.references import checked

PRICES = grid("Date, A, B / 2020-01-31, 10, 20 / 2020-02-29, 11, 19 / 2020-03-31, 12.1, 20.9")
UNITS = grid("Date, A, B / 2020-01-31, 100, 50 / 2020-02-29, 120, 40 / 2020-03-31, 150, 60")
ASSETS = grid("Date, A, B / 2020-01-31, 1000, 1000 / 2020-02-29, 1320, 760 / 2020-03-31, 1815, 1254")
INDICES = {"bialek": 1.079197, "two_point": 1.1584375, "statutory": 1.135040, "chain": 1.1275}


def test_every_view_by_hand():
    summary = frame("UNIT_PRICE_DYNAMICS", PRICES, UNITS)
    np.testing.assert_allclose(summary["Pace"][:2], [1.1, 1.022252], atol=5e-7)
    np.testing.assert_allclose(summary["Weight"], [0.711538, 0.288462, 1], atol=5e-7)
    np.testing.assert_allclose(summary["Relative pace"][:2], [0.01927591, -0.05276613], atol=5e-9)
    assert summary.loc["Group", "Mean relative"] == pytest.approx(1.079197, abs=5e-7)
    assert summary["Weight"][:2] @ summary["Like-for-like pace"][:2] == pytest.approx(0, abs=1e-15)
    steps = frame("UNIT_PRICE_DYNAMICS", PRICES, UNITS, "show=step_weights")
    np.testing.assert_allclose(steps, [[0.45, 0.480769], [0.55, 0.519231]], atol=5e-7)
    series = frame("UNIT_PRICE_DYNAMICS", PRICES, UNITS, "show=series")
    np.testing.assert_allclose(series, [[1.056579, 1.056579], [1.1, 1.162237]], atol=5e-7)
    assert series.index.tolist() == [43890, 43921]


@pytest.mark.parametrize("method", INDICES)
def test_each_index_from_units_or_assets(method):
    for holdings, kind in ((UNITS, "units"), (ASSETS, "assets")):
        assert value("UNIT_PRICE_INDEX", PRICES, holdings, kind, method) == pytest.approx(INDICES[method], abs=5e-7)


def test_a_common_growth_factor_is_the_index_and_ties_the_funds():
    prices = cells(np.outer(1.02 ** np.arange(9), [3.5, 17, 120]))
    units = cells(np.random.default_rng(0).uniform(1, 1e6, (9, 3)))
    assert value("UNIT_PRICE_INDEX", prices, units) == pytest.approx(1.02)
    assert frame("UNIT_PRICE_DYNAMICS", prices, units)["Rank"][:3].tolist() == [1, 1, 1]


def test_tables_are_matched_by_date_and_name_not_by_position():
    shuffled = grid("Month, b, a / 2020-03, 60, 150 / 2020-01, 50, 100 / 2019-12, 7, 7 / 2020-02, 40, 120")
    assert value("UNIT_PRICE_INDEX", PRICES, shuffled, "first=2020") == pytest.approx(1.079197, abs=5e-7)
    assert "prices: the date 2019-12 is missing" in reason("UNIT_PRICE_INDEX", PRICES, shuffled)
    undated, newest_first = [row[1:] for row in UNITS[:0:-1]], [PRICES[0], *PRICES[:0:-1]]
    assert value("UNIT_PRICE_INDEX", newest_first, undated) == pytest.approx(1.079197, abs=5e-7)


def test_a_young_fund_joins_only_the_windows_that_it_fills():
    prices, units = (
        [[*row, cell] for row, cell in zip(table, ["C", None, 5, 6], strict=True)] for table in (PRICES, UNITS)
    )
    header, _, _, young, group = rows("UNIT_PRICE_DYNAMICS", prices, units)
    assert "left out: C" in header[0] and young == ["C", *[""] * 6]
    assert group[3] == pytest.approx(1.079197, abs=5e-7)
    later = frame("UNIT_PRICE_DYNAMICS", prices, units, "first=2020-02-01")
    assert later.loc["C", ["Pace", "Rank"]].tolist() == [1.2, 1]


def test_a_long_gap_is_pointed_out():
    gappy = [*PRICES, ["2020-08-31", 13, 21]]
    assert "gap before 2020-08-31" in corner("UNIT_PRICE_DYNAMICS", gappy, gappy)


@pytest.mark.parametrize(
    ("units", "option", "words"),
    [
        (UNITS[:-1], None, "holdings: the date 2020-03-31 is missing"),
        ([row[:2] for row in UNITS], None, "holdings: the fund B is missing"),
        ([*UNITS[:-1], ["2020-03-31", 0, 1]], None, "found 0"),
        ([*UNITS[:2], ["2020-02-29", None, None], UNITS[3]], None, "2020-02-29"),
        ([*UNITS, UNITS[-1]], None, "repeated"),
        (UNITS, "last=2020-01-31", "at least 2"),
    ],
)
def test_it_refuses(units, option, words):
    assert words in reason("UNIT_PRICE_DYNAMICS", PRICES, units, option)


def test_undated_tables_with_blank_rows_at_opposite_ends_do_not_shift():
    prices = grid("_, _ / 10, 20 / 11, 19 / 12.1, 20.9 / 13, 22")
    units = grid("90, 40 / 100, 50 / 120, 40 / 150, 60 / _, _")
    assert "found a blank" in reason("UNIT_PRICE_INDEX", prices, units)
    assert value("UNIT_PRICE_INDEX", prices, units, "first=2", "last=4") == pytest.approx(INDICES["bialek"], abs=5e-7)
    series = frame("UNIT_PRICE_DYNAMICS", prices, units, "first=2", "last=4", "show=series")
    np.testing.assert_allclose(series["Index"], [1.056579, 1.1], atol=5e-7)


def test_daily_prices_are_taken_at_the_month_ends_of_the_units():
    days, ends = pd.bdate_range("2022-11-15", "2024-02-10"), pd.date_range("2022-11-30", "2024-01-31", freq="ME")
    quotes = pd.DataFrame(np.random.default_rng(0).normal(1, 0.01, (len(days), 2)).cumprod(axis=0), days, ["A", "B"])

    def dated(table):
        return cells(table.set_axis(table.index.strftime("%Y-%m-%d").rename("Date")), labels=True)

    daily, units = dated(quotes), dated(pd.DataFrame({"A": 100.0, "B": 300.0}, ends))
    assert (
        rows("UNIT_PRICE_DYNAMICS", daily, units)[1:]
        == rows("UNIT_PRICE_DYNAMICS", dated(quotes.asof(ends)), units)[1:]
    )
    years = frame("UNIT_PRICE_DYNAMICS", daily, units, "show=years")
    assert years.index.tolist() == ["Part of 2024", "Year 2023", "Part of 2022"]
    year = frame("UNIT_PRICE_DYNAMICS", daily, units, None, *years.loc["Year 2023"], "indices")["Value"]
    worth = quotes.asof(ends) @ [100, 300]
    assert year[["Chain", "Steps", "Steps a year"]].tolist() == pytest.approx(
        [worth["2023-12-31"] / worth["2022-12-31"], 12, 12]
    )


@checked("UNIT_PRICE_INDEX", "UNIT_PRICE_DYNAMICS", against="a direct calculation of Białek's formulas")
def test_the_indices_by_their_definitions():
    random = np.random.default_rng(0)
    prices, units = 10 * random.normal(1, 0.05, (9, 4)).cumprod(axis=0), random.uniform(10, 900, (9, 4))
    steps, whole, assets = prices[1:] / prices[:-1], prices[-1] / prices[0], prices * units
    relatives = np.average(steps, axis=0, weights=hmean([units[1:], units[:-1]]))
    shares = assets / assets.sum(axis=1, keepdims=True)
    expected = {
        "bialek": np.average(relatives, weights=hmean(units)),
        "two_point": np.average(whole, weights=hmean(units[[0, -1]])),
        "statutory": shares[[0, -1]].mean(axis=0) @ whole,
        "chain": (shares[:-1] * steps).sum(axis=1).prod(),
    }
    for method, index in expected.items():
        assert value("UNIT_PRICE_INDEX", cells(prices), cells(units), None, method) == pytest.approx(index)
    funds = frame("UNIT_PRICE_DYNAMICS", cells(prices), cells(units)).iloc[:4]
    np.testing.assert_allclose(
        funds[["Mean relative", "Relative pace"]].T, [relatives, gmean(steps) / expected["bialek"] - 1]
    )


def quoted_on(days):
    return [["Date", "A", "B"], *([f"{day:%Y-%m-%d}", 10.0 + step, 20.0] for step, day in enumerate(days))]


def test_a_year_has_as_many_weekly_steps_as_the_calendar_gives():
    weekly = quoted_on(pd.date_range("2023-01-06", periods=30, freq="7D"))
    assert frame("UNIT_PRICE_DYNAMICS", weekly, weekly, "show=indices")["Value"]["Steps a year"] == pytest.approx(
        365.25 / 7
    )


def test_a_month_end_does_not_take_a_price_that_is_over_a_week_old():
    days = pd.bdate_range("2020-01-02", "2020-03-31")
    prices = quoted_on(days[(days < "2020-02-21") | (days > "2020-02-29")])
    assert "none in the days up to 2020-02-29" in reason("UNIT_PRICE_DYNAMICS", prices, UNITS)
