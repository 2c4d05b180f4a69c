import openpyxl
import pytest

from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.period_tables import load_history


def test_a_folder_of_matrices_becomes_a_list_whichever_way_each_runs(tmp_path):
    (tmp_path / "transfers_2024Q1.csv").write_text("Z \\ Do;A;B;Razem\nA;;5;5\nB;7;;7\nRazem;7;5;12\n")
    (tmp_path / "transfers_2024Q2.csv").write_text("To \\ From,A,B\nA,0,8\nB,6,0\n")
    (tmp_path / "readme.txt").write_text("Counts of members")
    table = load_history(str(tmp_path))
    assert table.rows == [
        ["Period", "From", "To", "Count"],
        ["2024Q1", "A", "B", 5],
        ["2024Q1", "B", "A", 7],
        ["2024Q2", "B", "A", 8],
        ["2024Q2", "A", "B", 6],
    ]
    assert "left out: readme" in table.notices[0]


def test_sheets_named_for_periods_are_stacked_and_a_silent_corner_is_not_guessed(tmp_path):
    book = openpyxl.Workbook()
    for name, count in (("IV kw. 2023", 3), ("I kw. 2024", 4)):
        sheet = book.create_sheet(name)
        for row in ([None, "A", "B"], ["A", None, count], ["B", 1, None]):
            sheet.append(row)
    book.save(tmp_path / "history.xlsx")
    header, *routes = load_history(str(tmp_path / "history.xlsx")).rows
    assert header == ["Period", "Row fund", "Column fund", "Count"]
    assert routes[::2] == [["IV kw. 2023", "A", "B", 3], ["I kw. 2024", "A", "B", 4]]


def test_lists_per_period_must_have_the_same_headings(tmp_path):
    (tmp_path / "2023.csv").write_text("From,To,Count\nA,B,1\nB,A,2\n")
    (tmp_path / "2024.csv").write_text("To,From,Count\nA,B,3\nB,A,4\n")
    assert load_history(str(tmp_path)).rows[3] == ["2024", "B", "A", 3]
    (tmp_path / "2025.csv").write_text("Old,New,Count\nA,B,3\nB,A,4\n")
    with pytest.raises(CommandError, match="has the headings Old, New"):
        load_history(str(tmp_path))


def test_what_every_sheet_has_in_common_is_said_once(tmp_path):
    book = openpyxl.Workbook()
    for name in ("2023", "2024"):
        sheet = book.create_sheet(name)
        for row in (["Transfers"], [], ["From \\ To", "A", "B"], ["A", None, 3], ["B", 1, None]):
            sheet.append(row)
    book.save(tmp_path / "history.xlsx")
    assert sum("title left out" in notice for notice in load_history(str(tmp_path / "history.xlsx")).notices) == 1
