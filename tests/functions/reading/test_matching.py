"""Series that must meet. Expected values come from numpy, or are worked by hand."""

import numpy as np
import pandas as pd
import pytest

import quantsheet.functions as qs
from quantsheet.addin.cells import evaluate

MONTH_ENDS = pd.date_range("2024-01-31", periods=8, freq="ME")
FUND = np.array([0.02, -0.01, 0.03, 0.01, -0.04, 0.02, 0.01, -0.02])
BILLS = np.linspace(0.001, 0.004, 8)


def cells(dates, values):
    return [["Date", "Return"], *([f"{day:%Y-%m-%d}", float(value)] for day, value in zip(dates, values, strict=True))]


@pytest.mark.parametrize("labels", [MONTH_ENDS, MONTH_ENDS.to_period("M"), MONTH_ENDS.strftime("%b-%y")])
def test_last_trading_days_meet_month_ends(labels):
    fund = pd.Series(FUND, pd.date_range("2024-01-31", periods=8, freq="BME"))
    expected = (FUND.mean() - BILLS.mean()) / FUND.std(ddof=1)
    assert qs.sharpe(fund, pd.Series(BILLS, labels).iloc[::-1], 1) == pytest.approx(expected)


def test_different_frequencies_are_refused():
    days = pd.bdate_range("2024-01-01", "2024-08-31")
    outcome = evaluate("JENSEN_ALPHA", [cells(MONTH_ENDS, FUND), cells(days, np.resize(FUND, len(days)))])
    assert "benchmark is daily and returns monthly" in outcome.failure.reason


def test_one_cell_does_not_hide_that_much_of_its_data_is_unused():
    fund, market = cells(MONTH_ENDS, FUND), cells(MONTH_ENDS, FUND[::-1])
    assert evaluate("JENSEN_ALPHA", [fund, market[:-2]]).notes[0] == "benchmark lacks 2 rows of returns"
    assert "benchmark lacks 3 rows of returns" in evaluate("JENSEN_ALPHA", [fund, market[:-3]]).failure.reason
    assert "warning: benchmark lacks 3 rows" in evaluate("FUND_RATIOS", [fund, market[:-3]]).rows[0][0]
    assert evaluate("JENSEN_ALPHA", [fund[:-4], market]).failure is None
    with pytest.raises(qs.InputError, match="benchmark has no value in 3 of the 8 rows"):
        qs.jensen_alpha(FUND, [*FUND[:5], None, None, None])


@pytest.mark.parametrize(
    ("name", "ratio", "reserve"), [("BORNHUETTER_FERGUSON", [0.6], 520 / 3), ("CAPE_COD", [], 7800 / 41)]
)
def test_bare_premiums_follow_their_triangle(name, ratio, reserve):
    triangle = [["Origin", 1, 2, 3], [2023, 120, None, None], [2022, 200, 300, None], [2021, 100, 150, 180]]
    header, *_, total = evaluate(name, [triangle, [[500], [400], [300]], *ratio, "cumulative"]).rows
    assert total[header.index("Reserve")] == pytest.approx(reserve)


def test_years_across_are_turned_but_months_by_years_are_not():
    header, *rows = evaluate(
        "GROWTH_TABLE", [[["Country", 2022, 2021, 2020], ["A", 121, 110, 100], ["B", 60, 55, 50]]]
    ).rows
    assert {row[0]: row[header.index("Total growth")] for row in rows} == pytest.approx({"A": 0.21, "B": 0.2})
    months = [["Month", 2021, 2022], ["Jan", 100, 50], ["Feb", 110, 55], ["Mar", 121, 60]]
    assert [row[0] for row in evaluate("GROWTH_TABLE", [months]).rows[1:]] == [2021, 2022]
