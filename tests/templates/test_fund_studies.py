"""What the templates on funds and reserves make of a user's own data. Expected values are worked out here."""

import numpy as np
import pytest
from scipy.stats import kendalltau

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.kit.summary import NO_ANSWER
from quantsheet.templates.studies import find_study
from support import as_frame, grid
from support.studies import tried

RETURNS = np.random.default_rng(0).normal(0.005, 0.03, (24, 6))
TRIANGLE = grid("Year, 0, 1, 2, 3 / 2019, 100, 50, 20, 8 / 2020, 110, 60, 21, 9 / 2021, 120, 55, 25 / 2022, 90, 50")


def monthly(headings, values, young=0):
    """The last column starts `young` months late."""
    rows = [[f"{2014 + at // 12}-{at % 12 + 1:02}-28", *row] for at, row in enumerate(values.tolist())]
    return [["Date", *headings], *([*row[:-1], None] for row in rows[:young]), *rows[young:]]


def results(slug, tables, *names):
    workbook = new_workbook(find_study(slug), tables, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    book = read_book(Package(workbook.content))
    found = present_ranges(book, [(f"out_{name}", book.sheets[0]) for name in names])
    return [each.sheet.rows(each.area) for each in found]


def sortino(returns):
    return returns.mean(axis=0) / np.sqrt((np.minimum(returns, 0) ** 2).sum(axis=0) / (len(returns) - 1))


@pytest.mark.parametrize(
    ("slug", "name", "table", "result"),
    [
        ("market-timing", "prices", monthly("ABCDEF", (1 + RETURNS).cumprod(axis=0)), "timing_monthly"),
        ("unit-price-dynamics", "prices", monthly("ABCDEF", (1 + RETURNS).cumprod(axis=0)), "summary"),
        ("ibnr-reserves", "triangle", TRIANGLE, "nominal"),
    ],
)
def test_the_examples_other_inputs_are_not_mixed_with_a_users_data(slug, name, table, result):
    [cells] = results(slug, {name: table}, result)
    assert cells[-1][0].startswith("Off")


def test_returns_alone_give_the_measures_that_need_no_benchmark():
    tables = {"returns": monthly("ABCDEF", RETURNS)}
    downside, risk = map(as_frame, results("unit-linked-funds", tables, "downside", "risk"))
    assert downside["Sortino"].tolist() == pytest.approx(sortino(RETURNS))
    assert risk["Beta"].isna().all()


def test_a_young_fund_meets_its_benchmark_over_its_own_dates():
    tables = {
        "returns": monthly("ABC", RETURNS[:, :3], young=12),
        "market": monthly(["Shares", "Gilts"], RETURNS[:, 4:]),
        "funds": grid("Fund, Class / A, bold / B, bold / C, bold"),
        "weights": grid("Class, Gilts, Shares / bold, 0, 1"),
    }
    [downside] = map(as_frame, results("unit-linked-funds", tables, "downside"))
    expected = [sortino(RETURNS[:, 4]), sortino(RETURNS[12:, 4])]
    assert downside.loc[["A", "C"], "Benchmark's Sortino"].tolist() == pytest.approx(expected)


def test_windows_go_by_their_names_and_leave_out_a_fund_not_yet_founded():
    windows = grid("Window, First, Last / Early, 2014, 2014 / Late, 2015, 2015")
    tables = {"returns": monthly("ABCDEF", RETURNS, young=12), "windows": windows}
    figure, tau = results("partial-moments", tables, "sortino", "tau_1")
    assert list(figure[0][:3]) == ["Fund", "Early", "Late"]
    early = RETURNS[:12, :5]
    omega = np.maximum(early, 0).sum(axis=0) / np.maximum(-early, 0).sum(axis=0)
    assert as_frame(tau).loc["Omega", "Sortino"] == pytest.approx(kendalltau(omega, sortino(early)).statistic)


def test_a_curve_under_any_heading_and_the_exchange_rate_of_the_valuation_year():
    tables = {
        "triangle": TRIANGLE,
        "curves": grid("Term, Home, Euro / 0.5, 0.1, 0 / 5, 0.1, 0"),
        "fx": grid("Year, Euro / 2019, 4 / 2020, 4 / 2021, 4 / 2022, 4 / 2023, 5"),
    }
    [reserves] = map(as_frame, results("ibnr-reserves", tables, "table_7"))
    assert reserves.loc[2021, "GU via home"] == pytest.approx(200 * 8 / 170 / 1.1)
    assert reserves.loc[2021, "GU via first"] == pytest.approx((175 / 4 + 25 / 5) * 8 / 170 * 5)


def test_periods_that_would_pass_for_assets_switch_the_substitution_off():
    assets = grid("When, Old, New / 2000, 100, 4 / 2005, 100, 9 / 2010, 100, 16 / 2015, 100, 33")
    shares, fitted = results("etf-substitution", {"assets": assets}, "shares", "fitted_1")
    assert shares[-1][0] == fitted[-1][0] == "Off: head the first column Date, Year or Period."


def test_small_returns_in_per_cent_give_no_answer_until_their_kind_is_set():
    data = monthly(["Bonds"], 0.2 + 8 * RETURNS[:, :1])
    summary = tried("fund-factsheet", {"data": data})[0].summary
    assert (summary.answer, summary.figures) == ([NO_ANSWER], [])
    assert "Set the option kind to per_cent" in summary.assumed[0]
