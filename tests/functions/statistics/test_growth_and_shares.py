"""Expected values: worked by hand."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

from quantsheet.addin.cells import ErrorValue
from support import cells, corner, frame, grid, reason, rows
from support.references import checked


def undefined(cell):
    return isinstance(cell, ErrorValue) and cell.code == "#DIV/0!"


@checked("GROWTH_TABLE", against="a closed form")
def test_growth_counts_steps_in_years_where_the_labels_are_years():
    by_year, by_row = grid("Year, A / 2000, 100 / 2010, 50 / 2015, 800"), grid("A / 100 / 50 / 800")
    assert rows("GROWTH_TABLE", by_year)[1] == ["A", 100, 800, 50, 800, 7, pytest.approx(8 ** (1 / 15) - 1), 15]
    assert rows("GROWTH_TABLE", by_row)[1][-2:] == [pytest.approx(8**0.5 - 1), 2]
    assert "years" in corner("GROWTH_TABLE", by_year) and "rows" in corner("GROWTH_TABLE", by_row)


def test_each_series_grows_over_its_own_stretch_whatever_the_order_of_rows():
    data = grid("Year, Old, Young / 2023, _, 18 / 2022, 121, _ / 2021, 110, 2 / 2020, 100, _")
    summary = frame("GROWTH_TABLE", data)
    assert summary["Compound growth"].tolist() == pytest.approx([0.1, 2])
    assert summary["Steps"].tolist() == [2, 2]
    assert [row[1:] for row in rows("GROWTH_TABLE", data, "chain")[1:]] == [["", ""], [1.1, ""], [1.1, ""], ["", ""]]
    assert [row[2] for row in rows("GROWTH_TABLE", data, "fixed_base")[1:]] == ["", 1, "", 9]


def test_growth_from_nothing_or_to_a_loss_is_undefined():
    _, from_zero, to_loss, to_zero, lone = rows("GROWTH_TABLE", grid("A, B, C, D / 0, 4, 4, 7 / 5, -2, 0, _"))
    assert all(map(undefined, [*from_zero[5:7], to_loss[6], *lone[5:7]]))
    assert (to_loss[5], to_zero[5:7]) == (-1.5, [-1, -1])
    assert "at least 2" in reason("GROWTH_TABLE", grid("A, B / 1, 2"))


AMOUNTS = grid("Country, Wine, Milk, Beef / A, 10, 30, 60 / B, 5, _, 15 / C, 0, 0, 8 / D, 0.1, 0.2, -0.3")


def test_shares_are_of_the_total_over_all_columns():
    header, a, b, c, d = rows("ROW_SHARES", AMOUNTS, "Milk, Wine")
    assert header == ["Country (1 negative amount counted in the totals)", "Milk", "Wine"]
    assert (a, b, c) == (["A", 0.3, 0.1], ["B", "", 0.25], ["C", 0, 0])
    assert all(map(undefined, d[1:]))


def test_odds_and_logits_are_blank_where_they_do_not_exist():
    odds, logits = (rows("ROW_SHARES", AMOUNTS, None, view) for view in ("odds", "logit"))
    assert odds[2:] == [["B", pytest.approx(1 / 3), "", 3], ["C", 0, 0, ""], ["D", "", "", ""]]
    assert logits[2:4] == [["B", pytest.approx(-math.log(3)), "", pytest.approx(math.log(3))], ["C", "", "", ""]]


def test_columns_go_by_heading_range_or_number():
    for columns in ("beef", [["Beef"]], 3):
        assert rows("ROW_SHARES", AMOUNTS, columns)[1] == ["A", 0.6]
    assert "no column Pork" in reason("ROW_SHARES", AMOUNTS, "Pork")


def test_growth_reads_time_from_the_labels():
    for labels in ((202003, 202002, 202001), (3, 2, 1)):
        newest_first = [["Period", "Sales"], *map(list, zip(labels, (121, 110, 100), strict=True))]
        assert frame("GROWTH_TABLE", newest_first).loc["Sales", "Compound growth"] == pytest.approx(0.1)
    year_ends = grid("Date, Sales / 2000-12-31, 100 / 2010-12-31, 110 / 2015-12-31, 121")
    assert frame("GROWTH_TABLE", year_ends).loc["Sales", "Compound growth"] == pytest.approx(1.21 ** (1 / 15) - 1)
    assert "unevenly" in corner("GROWTH_TABLE", grid("Quarter, Sales / 2020Q1, 100 / 2020Q2, 110 / 2021Q1, 121"))


@checked("ROW_SHARES", against="pandas and scipy")
def test_shares_against_pandas():
    amounts = pd.DataFrame(np.random.default_rng(0).lognormal(size=(8, 3)), columns=list("abc"))
    shares = amounts.div(amounts.sum(axis=1), axis=0)
    np.testing.assert_allclose(frame("ROW_SHARES", cells(amounts)), shares)
    np.testing.assert_allclose(frame("ROW_SHARES", cells(amounts), "show=logit"), logit(shares))
