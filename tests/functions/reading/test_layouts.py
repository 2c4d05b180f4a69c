"""Tables as pivot tables, programs and statistical offices leave them. Expected values are the cells themselves."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.files.tables import load_table
from quantsheet.functions.core import InputError
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import PanelOf, SeriesOf, TableOf
from quantsheet.functions.life.records import as_columns
from quantsheet.functions.reading.tables import read_tables
from support import column, corner, frame, grid, reason, value

TABLE, SERIES, VARIABLES = TableOf(), TableOf(series=True), TableOf("variables")
BODY, VALUES = "P, 5, 8 / Q, 3, 9 / R, 7, 4", [[5, 8], [3, 9], [7, 4]]
DATED = "2024-01-31, 5, 8 / 2024-02-29, 3, 9 / 2024-03-31, 7, 4"


def read(cells, kind=TABLE):
    """The table, and its notes as one text."""
    with collect_notes() as notes:
        data = read_tables({"data": (grid(cells) if isinstance(cells, str) else cells, kind)})["data"]
    return data, "; ".join(notes)


@pytest.fixture
def loaded(tmp_path):
    def load(text):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return load_table(str(tmp_path / "data.csv")).rows

    return load


@pytest.mark.parametrize(
    "selection",
    [
        f"Row Labels, a, b / {BODY} / Grand Total, 5, 7",
        f"Etykiety wierszy, a, b / {BODY} / Suma końcowa, 5, 7",
        "Sum of x, Column Labels / Row Labels, a, b, Gesamtergebnis / P, 5, 8, 1 / Q, 3, 9, 1 / R, 7, 4, 1",
        f"Year, (All) / _ / Row Labels, a, b / {BODY}",
        "Town, a, b / P, 5, 8 / Q, 3, 9 / South Total, 8, 17 / R, 7, 4 / North Total, 7, 4 / Grand Total, 15, 21",
        "Row Labels, a, b / South, 8, 17 / P, 5, 8 / Q, 3, 9 / North, 7, 4 / R, 7, 4 / Grand Total, 15, 21",
        f"region, a, b / {BODY} / All, 15, 21",
        "region, a, b, All / P, 5, 8, 6.5 / Q, 3, 9, 6 / R, 7, 4, 5.5 / All, 5, 7, 6",
        f"Firm, a, b / {BODY} / Average, 5, 7",
        f"product, a, b / region / {BODY}",
        f"Firm, a, b / _, PLN m, % / {BODY}",
        f"Firm, a, b / Unit, [kg], (%) / {BODY}",
        f"Nazwa, a, b / _, 2022, 2022 / _, [osoba], [%] / {BODY}",
        f"Nazwa, a, b / Rok, 2022, 2022 / {BODY}",
        f"Nazwa, ludność, _ / _, a, b / {BODY}",
        "_, Firm, a, b / 0, P, 5, 8 / 1, Q, 3, 9 / 2, R, 7, 4",
        "Kod, Nazwa, a, b / 200000, P, 5, 8 / 400000, Q, 3, 9 / 600000, R, 7, 4",
        "a, b, Firm / 5, 8, P / 3, 9, Q / 7, 4, R",
        "Country Name, Country Code, a, b / P, PPP, 5, 8 / Q, QQQ, 3, 9 / R, RRR, 7, 4",
        "Firm, a, b, Uwagi / P, 5, 8, nowa / Q, 3, 9, _ / R, 7, 4, stara",
        "Firm, a, b / P, 5, 8 / Q, 3, 9 / Firm, a, b / R, 7, 4",
        "Firm, a, b / P, $5.00, 8 PLN / Q, $3, 9 zł / R, $ 7, 4",
        "geo, a, b / P, 5.0 p, 8 / Q, 3, 9 e / R, 7 bp, 4",
    ],
)
def test_only_the_data_are_read(selection):
    table, _ = read(selection)
    assert (table.to_numpy().tolist(), list(table.index), list(table)) == (VALUES, ["P", "Q", "R"], ["a", "b"])


@pytest.mark.parametrize(
    "selection",
    [
        f"Date, a, b / {DATED} / _ / YTD, 1, 2 / Std dev, 3, 4",
        f"Date, a, b / Since inception, 1, 2 / {DATED}",
        f"Price, Close, Close / Ticker, a, b / Date / {DATED}",
        "Date, a, b / 45322, 5, 8 / 45351, 3, 9 / 45382, 7, 4 / 2024 YTD, 1, 2",
        "Price, Close, Close / Ticker, a, b / Date / 45322, 5, 8 / 45351, 3, 9 / 45382, 7, 4",
        "a, b, Date / 5, 8, 45322 / 3, 9, 45351 / 7, 4, 45382",
        "Ticker, Date, a, b / X, 2024-01-31, 5, 8 / X, 2024-02-29, 3, 9 / X, 2024-03-31, 7, 4",
        "_, Date, a, b / 7, 2024-01-31, 5, 8 / 2, 2024-02-29, 3, 9 / 4, 2024-03-31, 7, 4",
    ],
)
def test_dates_label_the_rows_wherever_they_stand(selection):
    table, _ = read(selection, SERIES)
    assert (table.to_numpy().tolist(), list(table.index.month), list(table)) == (VALUES, [1, 2, 3], ["a", "b"])


@pytest.mark.parametrize("label", ["_", "Forecast"])
@pytest.mark.parametrize("dates", [(45322, 45351, 45382), ("Jan-24", "Feb-24", "Mar-24"), (202401, 202402, 202403)])
def test_a_row_without_a_date_under_dates_is_refused(dates, label):
    with pytest.raises(InputError, match=r"row 5.*a date is needed"):
        read("Date, r / {}, 5 / {}, 3 / {}, 7 / {}, 15".format(*dates, label), SERIES)


def test_summaries_under_month_names_and_beside_row_numbers():
    assert len(read("Month, r / Jan, 5 / Feb, 3 / Mar, 7 / YTD, 1")[0]) == 3
    assert len(read("Lp., Firm, a / 1, P, 5 / 2, Q, 3 / _, Razem, 8", VARIABLES)[0]) == 2


@pytest.mark.parametrize(
    ("selection", "shape"),
    [
        (f"Firm, a, b / {BODY} / All, 2, 6", (4, 2)),
        (f"Item, a, b / {BODY} / Total assets, 90, 80", (4, 2)),
        (f"Item, a, b / {BODY} / Net result, 2, 6", (4, 2)),
        (f"Class, a, b / {BODY} / Average, 2, 6", (4, 2)),
        ("Figure, a / Exports 2002, 5 / Imports 2002, 3 / Minimum wage, 7", (3, 1)),
        ("Region, a, b / NA, 5, 8 / EU, 3, 9", (2, 2)),
        ("Year, EU, NA / 2023, 5, 8 / 2024, 3, 9", (2, 2)),
        ("Class, a / 1 b, 5 / 1 c, 3 / 2 b, 7", (3, 1)),
        ("GDP, b / 1200000000, 5 / 1300000000, 3 / 1400000000, 7", (3, 2)),
    ],
)
def test_what_only_resembles_a_total_a_mark_or_a_date_is_data(selection, shape):
    table, notes = read(selection)
    assert (table.shape, notes, table.isna().any(axis=None)) == (shape, "", False)


def test_a_row_that_sums_the_others_is_warned_of():
    table, notes = read("Nazwa, a, rate / POLSKA, 630, 5 / P, 100, 4 / Q, 200, 7 / R, 330, 5")
    assert (len(table), notes) == (4, "warning: row POLSKA is the sum of the others but counts as data")


def test_a_total_leaves_the_paired_range_too():
    x, y = grid("Town, x / P, 5 / Q, 3 / South Total, 8 / R, 7"), grid("y / 1 / 2 / 3 / 4")
    assert read_tables({"x": (x, SeriesOf()), "y": (y, SeriesOf())})["y"].tolist() == [1, 2, 4]


@pytest.mark.parametrize("mark", ["NA", "NaN", "null", "#N/A", "#N/A N/A", ":", ": c"])
def test_marks_of_programs_are_blanks(mark):
    series, notes = read(column([mark, 2.0, mark, 4.0], "r"), SeriesOf())
    np.testing.assert_array_equal(series, [np.nan, 2, np.nan, 4])
    assert notes == f"{mark} read as no data"


@pytest.mark.parametrize(
    ("heading", "others", "is_group"),
    [("g", "ab", False), ("Region", ["North", "South"], True), ("g", ["EU", "UK"], True)],
)
def test_na_is_a_group_only_among_places_and_codes(heading, others, is_group):
    cells = [["x", heading], *([1.5, label] for label in [*others, "NA"] * 2)]
    assert ("NA" in read(cells, VARIABLES)[0][heading].tolist()) == is_group


def test_a_code_for_no_data_is_warned_of_and_stops_a_single_value():
    returns = column([-99.99, 2.2, -4.6, 1.5], "Soda")
    assert "-99.99 in Soda" in corner("DESCRIBE", returns)
    assert "code for no data" in reason("SORTINO", returns)


def test_two_currencies_in_a_column_are_refused(loaded):
    with pytest.raises(InputError, match="currency"):
        read(loaded("Firm,a\nP,$5\nQ,€3\n"))


def test_identifiers_label_the_rows_or_are_warned_of():
    assert read("FirmID, a / 104, 5 / 208, 3 / 330, 7")[0].index.tolist() == [104, 208, 330]
    assert "warning: FirmID counts as data" in corner("PCA", grid("a, FirmID / 5, 104 / 3, 208 / 7, 330"))
    assert not read("Town, Yes, No / P, 5, 8 / Q, 3, 9 / R, 7, 4")[1]


def test_a_year_over_one_column():
    assert value("MAX_DRAWDOWN", column([2024.0, 0.02, -0.1, 0.03])) == pytest.approx(0.1)
    series, notes = read(column([2024.0, 12.0, 15.0]), SeriesOf())
    assert (len(series), notes[:14]) == (3, "warning: 2024 ")


def test_a_censored_value_is_no_title():
    assert 'row 2: found the text "<5"' in reason("SORTINO", grid("Loss / <5 / <5 / 10 / 20"))


@pytest.mark.parametrize(
    "text",
    [
        "When,p\n202402,121\n202401,110\n202312,100\n",
        "When,p\n1704326400,121\n1704240000,110\n1704153600,100\n",
        "Month,p\n11.2020,121\n10.2020,110\n09.2020,100\n",
        "Month,p\n12.2020,121\n11.2020,110\n10.2020,100\n",
        '"p"\n"1" 100\n"2" 110\n"3" 121\n',
        '"Date" "p"\n"1" "2024-01-04" 121\n"2" "2024-01-03" 110\n"3" "2024-01-02" 100\n',
        ",p\n202301,100\n202302,110\n202303,121\n\n Annual Factors: January-December \n,p\n2022,7\n2023,9\n",
    ],
)
def test_files_of_prices(loaded, text):
    assert frame("PRICE_RETURNS", loaded(text)).to_dict("list") == {"p": pytest.approx([0.1, 0.1])}


def test_months_that_a_spreadsheet_took_for_numbers():
    prices = grid("Month, p / 11.2020, 121 / 10.2020, 110 / 9.2020, 100")
    assert frame("PRICE_RETURNS", prices)["p"].to_dict() == pytest.approx({"10.2020": 0.1, "11.2020": 0.1})


@pytest.mark.parametrize(
    "selection",
    [
        "Year, Firm, y / 2020, 1, 5 / 2021, 1, 3 / 2020, 2, 7",
        "_, Firm, Year, y / 0, 1, 2020, 5 / 1, 1, 2021, 3 / 2, 2, 2020, 7",
        "y, Year, Firm / 5, 2020, 1 / 3, 2021, 1 / 7, 2020, 2",
        "Details, _, Values / Firm, Year, y / 1, 2020, 5 / 1, 2021, 3 / 2, 2020, 7",
        "Firm, y, Year / 1, 5, 2020 / 1, 3, 2021 / 2, 7, 2020",
        "Firm, Year, y, Notes / 1, 2020, 5, new / 1, 2021, 3 / 1, Total, 8 / 2, 2020, 7",
    ],
)
def test_a_panel_in_any_order_of_columns(selection):
    assert read(selection, PanelOf())[0].to_dict() == {"y": {(1, 2020): 5, (1, 2021): 3, (2, 2020): 7}}


def test_one_object_in_two_spellings():
    panel, _ = read("Firm, Year, y / Café, 2020, 5 / Cafe\u0301, 2021, 3 / Ｃafé, 2022, 7", PanelOf())
    assert panel.index.unique(0).tolist() == ["Café"]
    assert read("Firm, Year, y / A, 2020, 5 / A., 2021, 3", PanelOf())[1] == "warning: A. and A count as two groups"


def test_records_that_a_filter_has_thinned_keep_their_columns():
    records = pd.DataFrame({"Age": [0, 5, 10], "Count": [7.0, 8.0, 9.0]})
    assert list(as_columns(records.iloc[[0, 2]])) == list(as_columns(records.set_index("Age"))) == ["Age", "Count"]
