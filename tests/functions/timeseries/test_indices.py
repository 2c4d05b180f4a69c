"""Expected values: the printed house price index, cases worked by hand, and pandas' resampling."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue
from support import as_frame, cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

QUARTERLY, YEARLY, TABLE_2, TABLE_3 = (
    study_grid("house-price-index", f"{name}.csv")
    for name in ("standin-quarterly", "standin-yearly", "table-2", "table-3")
)
DRIFTING = grid("Year, Index, Donor / 2018, _, 8 / 2019, 100, 10 / 2020, _, 12 / 2021, 120, 15 / 2022, _, 16")
ANCHOR = grid("Year, Index / 2020, 100 / 2022, 130")
SOURCES = grid("Year, A, B / 2018, 5, _ / 2019, 8, 30 / 2020, 10, 50 / 2021, 11, 60 / 2022, 12, 60 / 2023, 15, _")


def values(name, *arguments):
    return [row[1] for row in rows(name, *arguments)[1:]]


@checked("INDEX_SPLICE", "INDEX_BLEND", against="the paper's Tables 2 and 3, on inputs reconstructed from them")
def test_the_papers_tables():
    spliced = rows("INDEX_SPLICE", QUARTERLY)
    assert as_frame(spliced)["Index"].tolist() == pytest.approx(as_frame(TABLE_2)["Index"].tolist(), abs=0.002)
    assert [row[2] for row in spliced[1:]] == ["Donor 2"] * 2 + ["Donor 1"] * 14 + ["GUS"] * 28
    years = rows("SERIES_AGGREGATE", spliced, "year")
    blended = frame("INDEX_BLEND", years, [row[:5] for row in YEARLY], 2007)["Index"]
    assert blended.to_dict() == pytest.approx(as_frame(TABLE_3)["Index"].to_dict(), abs=0.006)


def test_the_false_trail_is_flagged():
    check = frame("INDEX_BLEND", TABLE_3, YEARLY, 2007, "show=check")
    assert check["Flag"].dropna().index.tolist() == ["False trail"]
    both = pd.concat([as_frame(TABLE_3)["Index"], as_frame(YEARLY)["False trail"]], axis=1).dropna()
    gaps = np.log(both / both.loc[2007]).diff(axis=1).iloc[:, 1]
    expected = [18, np.sqrt(np.mean(gaps**2)), gaps[gaps.abs().idxmax()], both.pct_change().corr().iloc[0, 1]]
    assert check.loc["False trail"].tolist()[:4] == pytest.approx(expected)


@pytest.mark.parametrize(("method", "factor"), [("regression", 2800 / 325), ("ratio", 8.8)])
def test_a_splice_by_hand(method, factor):
    assert values("INDEX_SPLICE", DRIFTING, method) == pytest.approx([8 * factor, 100, 12 * factor, 120, 16 * factor])
    spread = np.hypot(100 - 10 * factor, 120 - 15 * factor)
    assert rows("INDEX_SPLICE", DRIFTING, method, "show=factors")[1][1:] == pytest.approx(
        [factor, 2, spread, 3, factor / 10 - 1]
    )
    assert "off at the join" in corner("INDEX_SPLICE", DRIFTING, method)


def test_link_takes_the_nearest_period_and_a_window_narrows_the_overlap():
    assert values("INDEX_SPLICE", DRIFTING, "link") == [80, 100, 120, 120, 128]
    assert corner("INDEX_SPLICE", DRIFTING, "link") == "Year"
    assert values("INDEX_SPLICE", DRIFTING, "regression", 2021) == [64, 100, 96, 120, 128]
    assert "shares no period" in reason("INDEX_SPLICE", DRIFTING, "ratio", 2022)
    uneven = grid("Year, Index, Donor / 2000, 10, 1 / 2009, _, 2 / 2010, 60, 3")
    assert values("INDEX_SPLICE", uneven, "link") == [10, 40, 60]


def test_the_gap_that_a_drifting_donor_leaves_in_us_output():
    from statsmodels.datasets import macrodata

    data = macrodata.load_pandas().data[["realgdp", "realcons"]]
    data.iloc[:80, 0] = np.nan
    gaps = [rows("INDEX_SPLICE", cells(data), method, "show=factors")[1][-1] for method in ("regression", "link")]
    assert gaps == pytest.approx([-0.053, 0], abs=5e-4)


def test_a_blend_by_hand():
    assert values("INDEX_BLEND", ANCHOR, SOURCES, 2020) == pytest.approx([50, 70, 100, 115, 130, 150])
    assert rows("INDEX_BLEND", ANCHOR, SOURCES, 2020)[2] == [2019, 70, 2, 60, 80]
    back, inner = 100 / ((10 / 8 + 50 / 30) / 2), 130 / ((12 / 11 + 1) / 2)
    assert values("INDEX_BLEND", ANCHOR, SOURCES, 2020, "growth") == pytest.approx(
        [back * 5 / 8, back, 100, inner, 130, 162.5]
    )
    assert rows("INDEX_BLEND", ANCHOR, SOURCES, 2020, "show=scaled")[1] == [2018, 50, 50, ""]


def test_a_blend_matches_dates_with_periods_and_names_what_it_leaves_out():
    anchor = grid("Date, Index / 2020-06-30, 100 / 2020-09-30, 110")
    sources = grid("Quarter, A, B / 2020Q1, 9, 1 / 2020Q2, 10, _")
    result = rows("INDEX_BLEND", anchor, sources, "2020Q2")
    assert [row[:2] for row in result[1:]] == [["2020Q1", 90], ["2020Q2", 100], ["2020Q3", 110]]
    assert "B left out" in result[0][0]


def test_refusals():
    assert "SERIES_AGGREGATE" in reason("INDEX_BLEND", TABLE_2, YEARLY, 2007)
    assert "anchor has no" in reason("INDEX_BLEND", ANCHOR, SOURCES, 2021)
    assert "no periods" in reason("INDEX_BLEND", grid("100 / 110"), grid("7 / 8"), 1)
    assert "a positive value" in reason("INDEX_SPLICE", grid("Year, A, B / 2020, 0, 1 / 2021, 2, 3"))
    assert "cannot be split" in reason("SERIES_AGGREGATE", YEARLY, "quarter")
    assert "no periods" in reason("SERIES_AGGREGATE", grid("1.5 / 2.5"), "year")
    assert "repeated" in reason("SERIES_AGGREGATE", [*QUARTERLY, QUARTERLY[-1]], "year")
    assert "no row in 2030" in reason("INDEX_REBASE", QUARTERLY, 2030)
    assert "part of one row" in reason("INDEX_REBASE", YEARLY, "2007Q1")


@checked("SERIES_AGGREGATE", against="pandas")
@pytest.mark.parametrize("statistic", ["mean", "sum", "last"])
@pytest.mark.parametrize(("frequency", "rule"), [("week", "W"), ("month", "ME"), ("quarter", "QE")])
def test_trading_days_aggregate_as_in_pandas(frequency, rule, statistic):
    days = pd.bdate_range("2024-01-01", "2024-06-28")
    series = pd.Series(np.random.default_rng(0).normal(size=len(days)), days)
    data = cells(pd.DataFrame({"Date": days.strftime("%Y-%m-%d"), "X": series.to_numpy()})[::-1])
    assert values("SERIES_AGGREGATE", data, frequency, statistic) == pytest.approx(
        series.resample(rule).agg(statistic).tolist()
    )


def test_incomplete_periods_are_blank_unless_allowed():
    assert values("SERIES_AGGREGATE", QUARTERLY, "year", "sum")[:5] == ["", "", "", "", pytest.approx(400, abs=0.05)]
    late = [frame("SERIES_AGGREGATE", QUARTERLY, "year", "mean", least).loc[2006, "Donor 1"] for least in (3, 2)]
    assert late == pytest.approx([np.nan, (101.039 + 119.609) / 2], nan_ok=True)
    weekly = grid("Date, X / 2024-01-08, 1 / 2024-01-29, 2 / 2024-02-07, 3 / 2024-02-23, 5 / 2024-03-01, 9")
    assert rows("SERIES_AGGREGATE", weekly, "month")[1:] == [["2024-01", ""], ["2024-02", 4], ["2024-03", ""]]
    assert rows("SERIES_AGGREGATE", weekly, "week")[3] == [45327, 3]  # Monday 5 February


@checked("INDEX_REBASE", against="pandas")
def test_rebasing_on_a_period_or_on_the_mean_of_a_year():
    series = as_frame(QUARTERLY)
    expected = 100 * series / series.loc["2015Q1":"2015Q4"].mean()
    assert frame("INDEX_REBASE", QUARTERLY, 2015).to_numpy() == pytest.approx(expected.to_numpy(), nan_ok=True)
    for base in ("2015Q2", "2015-05-17"):
        assert frame("INDEX_REBASE", QUARTERLY, base, 1).loc["2015Q2"].tolist() == pytest.approx([1, 1, 1])
    last = rows("INDEX_REBASE", QUARTERLY, 2006)[-1]
    assert [isinstance(cell, ErrorValue) for cell in last[1:]] == [True, True, False]
    assert values("INDEX_REBASE", grid("40 / 50 / 60"), 2) == [80, 100, 120]


def test_a_negative_base_is_noted():
    assert "reverses the sign of Balance" in corner("INDEX_REBASE", grid("Year, Balance / 2020, -4 / 2021, 5"), 2020)
