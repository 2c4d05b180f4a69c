"""Each ordinary way of selecting data gives the same answer, or an error that says how to settle it."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue, call
from quantsheet.functions.core import InputError
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import PanelOf, SeriesOf, TableOf
from quantsheet.functions.reading.tables import read_tables
from support import column, corner, frame, grid, reason, rows, transposed, value

NUMBERS, TABLE = SeriesOf(), TableOf()


def read(cells, kind=TABLE):
    return read_tables({"data": (grid(cells) if isinstance(cells, str) else cells, kind)})["data"]


def read_pair(first, second, second_kind=NUMBERS):
    return read_tables({"x": (grid(first), NUMBERS), "y": (grid(second), second_kind)}).values()


def padded(cells, top=2, left=1, bottom=30, right=3):
    width = left + len(cells[0]) + right
    return [[None] * width] * top + [[None] * left + row + [""] * right for row in cells] + [[None] * width] * bottom


@pytest.mark.parametrize(
    "selection",
    [
        "5, 8 / 3, 9 / 7, 4",
        "a, b / 5, 8 / 3, 9 / 7, 4",
        "P, 5, 8 / Q, 3, 9 / R, 7, 4",
        "_, a, b / P, 5, 8 / Q, 3, 9 / R, 7, 4",
        "Lp., a, b / 1, 5, 8 / 2, 3, 9 / 3, 7, 4",
        "Firm id, a, b / 17, 5, 8 / 4, 3, 9 / 230, 7, 4",
        "_, a, b / 0, 5, 8 / 1, 3, 9 / 2, 7, 4",
        "2021, 5, 8 / 2022, 3, 9 / 2023, 7, 4",
        "45322, 5, 8 / 45351, 3, 9 / 45382, 7, 4",
        "2024Q1, 5, 8 / 2024Q2, 3, 9 / 2024Q3, 7, 4",
        "0, 5, 8 / 1-4, 3, 9 / 85+, 7, 4",
        "Voivodeship, 2022, 2023 / P, 5, 8 / Q, 3, 9 / R, 7, 4",
        "_, 2002, 2011 / P, 5, 8 / Q, 3, 9 / R, 7, 4",
        "Table 1. Results / Name, a, b / P, 5, 8 / Q, 3, 9 / R, 7, 4",
        "Results / in PLN / _ / Name, a, b / P, 5, 8 / _ / Q, 3, 9 / R, 7, 4 / _ / Source: GUS",
        "Name, a, b / P, 5, 8 / Q, 3, 9 / R, 7, 4 / Ogółem, 1, 1",
        "Rok, a, b / 2021, 5, 8 / 2022, 3, 9 / 2023, 7, 4 / Razem, 15, 21",
        "Name, a, b, Total paid / P, 5, 8, 13 / Q, 3, 9, 12 / R, 7, 4, 11 / Sum of all, 15, 21, 36",
        "Name, a, _, b / P, 5, _, 8 / Q, 3, _, 9 / R, 7, _, 4",
    ],
)
def test_a_table_however_selected(selection):
    for cells in (grid(selection), padded(grid(selection))):
        assert read(cells).to_numpy().tolist() == [[5, 8], [3, 9], [7, 4]]


@pytest.mark.parametrize(
    ("selection", "shape"),
    [
        ("Name, a, b, Total assets / P, 5, 8, 90 / Q, 3, 9, 80", (2, 3)),
        ("Name, a / P, 5 / Q, 3 / Total Energies, 70", (3, 1)),
        ("_, 0.1, 0.2 / 0.3, 0.1, 0.2 / 0.4, 0.2, 0.1", (3, 3)),
        ("A, 1, 2, 3 / B, 4, 5, 6", (2, 3)),
        ("Poland, 1950, 2010 / Spain, 1900, 2500", (2, 2)),
        ("Wage, Age / 45000, 30 / 52000, 41 / 61000, 52", (3, 2)),
        ("Cost per year, b / 5, 8 / 3, 9", (2, 2)),
        ("1, 2, 3", (1, 3)),
    ],
)
def test_data_is_never_lost_to_a_guess(selection, shape):
    assert read(selection).shape == shape


@pytest.mark.parametrize(
    ("selection", "advice"),
    [
        ("1, 5 / 2, 3 / 3, 7 / 4, 1 / 5, 9", "add a header row"),
        ("Region A, 2002, 2011 / Region B, 5, 8 / Region C, 3, 9", "may be years or data"),
        ("a, b / 5, 8 / 3, n/a", r"row 3, column 2 \(b\): found the text"),
        ("P, 5, oops / Q, 3, 9", "row 1, column 3"),
        ("a, b", "holds no data"),
    ],
)
def test_two_readings_or_a_stray_cell_are_explained(selection, advice):
    with pytest.raises(InputError, match=advice):
        read(selection)


def test_what_is_dropped_or_inferred_is_noted():
    with collect_notes() as notes:
        read("Results / a, b, c / 2021, 5, 8 / 2022, 3, 9 / 2023, 7, 4 / Total, 15, 21")
    assert notes == ["title left out", "row Total left out", "first column read as years"]


@pytest.mark.parametrize(
    "selection",
    [
        "1, 2, 3",
        "1 / 2 / 3",
        "r / 1 / 2 / 3",
        "r, 1, 2, 3",
        "Title / r / 1 / 2 / 3",
        "a, 1 / b, 2 / c, 3",
        "a, b, c / 1, 2, 3",
    ],
)
def test_a_series_however_selected(selection):
    for cells in (grid(selection), padded(grid(selection))):
        assert read(cells, NUMBERS).tolist() == [1, 2, 3]


def test_a_lone_cell_is_a_series_of_one():
    assert value("MAX_DRAWDOWN", -0.25) == pytest.approx(0.25)


def test_a_blank_is_not_zero():
    assert value("PARTIAL_MOMENT", grid("0.02 / _ / 0.04"), 0, 1, "upper") == pytest.approx(0.03)
    assert "row 2: found a blank" in reason("MAX_DRAWDOWN", grid("0.02 / _ / -0.04"))
    assert value("MAX_DRAWDOWN", grid("0.02 / -0.04 / _ / _")) == pytest.approx(0.04)


@pytest.mark.parametrize("stray", ["#N/A", "n/a", "-", "oops"])
def test_an_error_or_text_among_numbers_is_named(stray):
    assert "returns, row 2: found" in reason("SORTINO", grid(f"0.02 / {stray} / -0.04"))
    assert "returns, column 2: found" in reason("SORTINO", grid(f"0.02, {stray}, -0.04"))


def test_a_mark_for_missing_data_is_no_heading():
    assert "row 1" in reason("SORTINO", grid("n/a / 0.02 / -0.04"))


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["1 234,5", "12%", "\u22123", "(1\u00a0200)"], [1234.5, 0.12, -3, -1200]),
        (["1,234", "2,5"], [1.234, 2.5]),
        (["1,234", "2.5"], [1234, 2.5]),
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["0,125", " 1e-3 ", 7], [0.125, 0.001, 7]),
    ],
)
def test_numbers_kept_as_text(texts, numbers):
    assert read([[text] for text in texts], NUMBERS).tolist() == numbers


@pytest.mark.parametrize(("texts", "message"), [(["1,234", "5"], "may be 1234 or 1.234"), (["1,5", "2.5"], "use one")])
def test_numbers_that_the_column_cannot_settle(texts, message):
    with pytest.raises(InputError, match=message):
        read(column(texts), NUMBERS)


@pytest.mark.parametrize(
    ("first", "second", "pairs"),
    [
        ("1 / _ / 3 / 4", "2 / 9 / _ / 8", [(1, 2), (4, 8)]),
        ("_ / _ / 3 / 4", "5 / 6 / 7 / _", [(3, 7)]),
        ("x / _ / 3 / 4", "5 / 6 / 7", [(3, 6), (4, 7)]),
        ("x / 2 / 3 / _ / _", "_ / 5 / 6 / _ / _", [(2, 5), (3, 6)]),
        ("_ / x / _ / 3 / _ / _", "_ / y / 5 / 6 / _ / _", [(3, 6)]),
        ("x / 2 / 3 / _ / _ / _", "5, 6", [(2, 5), (3, 6)]),
        ("a, 2 / Sum, 2 / b, 3 / Total, 5", "5 / 5 / 6 / 11", [(2, 5), (3, 6)]),
        ("a, 2 / b, 3 / Total, 5", "5 / 6", [(2, 5), (3, 6)]),
    ],
)
def test_paired_ranges_stay_in_step(first, second, pairs):
    x, y = read_pair(first, second)
    assert [(a, b) for a, b in zip(x, y, strict=True) if not np.isnan(a + b)] == pairs


def test_paired_ranges_of_unequal_length_are_refused():
    assert "target has 3 rows and returns has 4" in reason("SORTINO", column([1, -2, 3, 4]), column([0, 0, 0]))


def test_paired_ranges_match_by_label():
    returns = grid("2024-01-31, 0.03 / 2024-02-29, 0.01 / 2024-03-31, 0.02")
    assert value("PARTIAL_MOMENT", returns, grid("2024-03, 0.02 / 2024-01, 0 / 2024-02, 0.04"), 1) == pytest.approx(
        0.01
    )
    assert "share no row label" in reason("SORTINO", returns, grid("a, 0 / b, 0 / c, 0"))


@pytest.mark.parametrize(
    ("numbers", "labels"),
    [
        ("x / 1 / 2 / 3", "Colour / red / blue / red"),
        ("1 / 2 / 3", "Colour / red / blue / red"),
        ("x / 1 / 2 / 3", "red / blue / Red "),
        ("x / 1 / 2 / 3 / _", "red / blue / red / _ / _"),
    ],
)
def test_a_column_of_words_takes_its_header_from_its_partner(numbers, labels):
    assert list(read_pair(numbers, labels, SeriesOf("labels")))[1].tolist() == ["red", "blue", "red"]


def test_variables_may_be_text_but_not_half():
    table = read("id, age, sex, kids / 1, 30, f, 0 / 2, 40, m, 3+ / 3, 50, f, 1", TableOf("variables"))
    assert table.to_dict("list") == {"age": [30, 40, 50], "sex": ["f", "m", "f"], "kids": [0, "3+", 1]}
    with pytest.raises(InputError, match="row 3, column 1"):
        read("age, sex / 30, f / n/a, m / 50, f", TableOf("variables"))


def test_records_keep_their_dates_and_words():
    table = read("ticker, time, price / A, 45323.5, 10 / A, 45324.25, 11", TableOf("records", labels="never"))
    assert table["time"].tolist() == [pd.Timestamp("2024-02-01 12:00"), pd.Timestamp("2024-02-02 06:00")]
    assert table["ticker"].tolist() == ["A", "A"]


def test_a_panel_is_indexed_by_object_and_period():
    for selection in ("firm, year, y / A, 2020, 1 / A, 2021, 2 / B, 2020, 3", "A, 2020, 1 / A, 2021, 2 / B, 2020, 3"):
        assert read(selection, PanelOf()).iloc[:, 0].to_dict() == {("A", 2020): 1, ("A", 2021): 2, ("B", 2020): 3}


@pytest.mark.parametrize("days", [("2024-02-01", "2024-03-01"), ("01.02.2024", "1 Mar 2024"), (45323, 45352)])
def test_dates_as_text_or_serials(days):
    first, last = read(column(days, "Date"), SeriesOf("dates"))
    assert (first, (last - first).days) == (pd.Timestamp("2024-02-01"), 29)


def test_day_and_month_are_settled_by_the_column():
    assert read(column(["03/04/2024", "25/04/2024"]), SeriesOf("dates")).iloc[0] == pd.Timestamp("2024-04-03")
    with pytest.raises(InputError, match="may be 03 April 2024 or 04 March 2024"):
        read(column(["03/04/2024", "05/04/2024"]), SeriesOf("dates"))


def test_the_host_says_which_year_dates_count_from():
    arguments = [[[45290]], [[45290]]]
    assert call("CLAIMS_TRIANGLE", arguments)[1][0] == 2023
    assert call("CLAIMS_TRIANGLE", arguments, date1904=True)[1][0] == 2027
    assert call("PRICE_RETURNS", [grid("Date, p / 43861, 1 / 43890, 2")], date1904=True)[1] == [43890, 1]


@pytest.mark.parametrize(
    "selection",
    [
        "100, 150, 180 / 200, 300 / 120",
        "0, 1, 2 / 100, 150, 180 / 200, 300 / 120",
        "12, 24, 36 / 100, 150, 180 / 200, 300 / 120",
        "2021, 100, 150, 180 / 2022, 200, 300 / 2023, 120",
        "_, 1, 2, 3 / 1, 100, 150, 180 / 2, 200, 300 / 3, 120",
        "AY, 12, 24, 36 / Y1, 100, 150, 180 / Y2, 200, 300 / Y3, 120",
        "Origin, Dev 0, Dev 1, Dev 2 / 1, 100, 150, 180 / 2, 200, 300 / 3, 120",
        "Paid / _, Development year / _, 0, 1, 2 / 2021, 100, 150, 180 / 2022, 200, 300 / 2023, 120",
        "Rok, 0, 1, 2, Razem / 2021, 100, 150, 180, 430 / 2022, 200, 300, _, 500 / 2023, 120, _, _, 120 / Razem, 420",
        "Rok, 0, 1, 2, 3 / 2023, 120 / 2022, 200, 300 / 2021, 100, 150, 180",
    ],
)
def test_a_triangle_however_selected(selection):
    for cells in (grid(selection), padded(grid(selection))):
        assert frame("CHAINLADDER", cells, "cumulative")["Reserve"].tolist() == pytest.approx([0, 60, 96, 156])


@pytest.mark.parametrize(
    "selection",
    [
        "0, 5, 3 / 2, 0, 4 / 1, 6, 0",
        "_, 5, 3 / 2, _, 4 / 1, 6, _",
        "x, 5, 3 / 2, -, 4 / 1, 6, X",
        "A, B, C / 0, 5, 3 / 2, 0, 4 / 1, 6, 0",
        "A, 0, 5, 3 / B, 2, 0, 4 / C, 1, 6, 0",
        "_, c, A, B / A, 3, x, 5 / B, 4, 2, x / C, x, 1, 6",
        "_, 1, 2, 3 / 1, _, 5, 3 / 2, 2, _, 4 / 3, 1, 6, _",
        "Fund, 10, 30, 70 / 10, 0, 5, 3 / 30, 2, 0, 4 / 70, 1, 6, 0",
        "Moves / _, A, B, C, Razem przyszło / A, 0, 5, 3, 8 / "
        "B, 2, 0, 4, 6 / C, 1, 6, 0, 7 / Razem opuściło, 3, 11, 7, 21",
    ],
)
def test_a_matrix_however_selected(selection):
    for cells in (grid(selection), padded(grid(selection))):
        assert frame("TRANSFER_SHARES", cells)["Inflow"].tolist() == [8, 6, 7, 21]


def test_a_bare_matrix_keeps_a_blank_edge_column():
    assert frame("TRANSFER_SHARES", grid("_, 5, 3 / _, _, 4 / _, 6, _"))["Outflow"].tolist() == [0, 11, 7, 18]


def test_a_symmetric_matrix_with_a_blank_diagonal_is_not_guessed():
    assert "may be labels or data" in reason(
        "TRANSFER_SHARES", grid("_, 5, 3, 9 / 5, _, 4, 2 / 3, 4, _, 7 / 9, 2, 7, _")
    )


def test_one_result_feeds_the_next():
    shares = rows("TRANSFER_FIT", grid("0, 5, 3 / 2, 0, 4 / 1, 6, 0"), "show=expected")
    assert frame("TRANSFER_SHARES", shares)["Inflow"].tolist() == pytest.approx([8, 6, 7, 21])
    assert corner("CHAINLADDER", rows("TRIANGLE_CONVERT", grid("100, 150, 180 / 200, 300 / 120"))).startswith("Origin")


def test_a_failed_formula_passes_its_reason_on():
    failed = call("TRIANGLE_CONVERT", [grid("1, oops / 3")])
    assert "oops" in reason("CHAINLADDER", failed)


def test_labels_that_look_like_formulas_or_errors_stay_text():
    labels = ["=1+1", "@x", "#N/A", "<b>&", "a\x01b"]
    moves = (np.ones((5, 5)) - np.eye(5)).tolist()
    result = rows(
        "TRANSFER_SHARES", [["", *labels], *([label, *row] for label, row in zip(labels, moves, strict=True))]
    )
    assert transposed(result)[0][1:6] == labels


def test_one_undefined_entry_marks_only_itself():
    ratios = frame("FUND_RATIOS", grid("up, mixed / 0.01, 0.02 / 0.02, -0.01"), "show=downside")
    assert isinstance(ratios.loc["up", "Sortino"], ErrorValue)
    assert ratios.loc["mixed", "Omega"] == 2


def test_uneven_years_are_not_taken_for_a_header_in_silence():
    with collect_notes() as notes:
        read("P, 1900, 2000, 2100 / Q, 1500, 1600, 1700 / R, 1400, 1650, 2700")
    assert notes == ["first row read as years"]


@pytest.mark.parametrize("text", ["#DZIEL/0!", "#DIV/0!", "brak danych"])
def test_a_saved_error_in_the_first_row_is_no_heading(text):
    with pytest.raises(InputError, match="row 2: found the text"):
        read([["Fund"], [text], [1.5], [2.5]], NUMBERS)
