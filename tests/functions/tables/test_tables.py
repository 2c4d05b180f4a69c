import pytest

from quantsheet.addin.cells import ErrorValue
from support import column, grid, reason, rows, value

TABLE = grid("Fund (a note), Kind, Fee, Return / A, x, 1, 5 / B, y, _, 7 / C, X, #DIV/0!, 6 / Total, _, 1, 18")


@pytest.mark.parametrize("wanted", ["return,Kind", "3;1", column(["Return", 1]), "Fund, Return, Kind"])
def test_columns_by_heading_or_number(wanted):
    assert rows("TABLE_COLUMNS", TABLE, wanted)[:3] == [
        ["Fund (a note)", "Return", "Kind"],
        ["A", 5, "x"],
        ["B", 7, "y"],
    ]


def test_blanks_errors_and_totals_pass_through():
    assert [row[1] for row in rows("TABLE_COLUMNS", TABLE, "Fee")] == ["Fee", 1, "", ErrorValue("#DIV/0!"), 1]


def test_a_heading_may_contain_a_comma():
    assert rows("TABLE_COLUMNS", [["a, b", "c"], [1, 2], [3, 4]], "a, b") == [["a, b"], [1], [3]]
    assert "the columns are Kind, Fee, Return" in reason("TABLE_COLUMNS", TABLE, "Cost")


def test_rows():
    assert [row[0] for row in rows("TABLE_ROWS", TABLE, "Kind", "x")[1:]] == ["A", "C"]
    assert [row[0] for row in rows("TABLE_ROWS", TABLE, "Fund", "C;B")[1:]] == ["B", "C"]
    assert "no row has z" in reason("TABLE_ROWS", TABLE, 1, "z")


def test_values():
    assert rows("TABLE_VALUES", TABLE, "Return") == [[5], [7], [6]]
    assert value("TABLE_VALUES", TABLE, 4, "total") == 18
    assert rows("TABLE_VALUES", TABLE, None, "B") == [["y", "", 7]]
    assert value("TABLE_VALUES", TABLE, "Fee", "Z").code == "#N/A"
    assert "must be the header" in reason("TABLE_VALUES", grid("1, 2 / 3, 4"), 2)


@pytest.mark.parametrize(
    ("by", "direction", "order"), [("Return", "max", "BCA"), (4, "min", "ACB"), ("Fee", "max", "ABC")]
)
def test_sorting_keeps_the_total_last(by, direction, order):
    assert [row[0] for row in rows("TABLE_SORT", TABLE, by, direction)[1:]] == [*order, "Total"]


def test_size_counts_through_blanks():
    cells = grid("_, a, _, _ / _ / _, _, 1, _ / _")
    assert (value("TABLE_SIZE", cells), value("TABLE_SIZE", cells, "columns"), value("TABLE_SIZE", None)) == (3, 3, 0)


def test_table_fit_pads_a_small_result_passes_on_a_failure_and_refuses_a_large_one():
    assert rows("TABLE_FIT", grid("a, 1 / b, _"), 3, 3) == [["a", 1, " "], ["b", "", " "], [" "] * 3]
    assert rows("TABLE_FIT", grid("#NUM!, why"), 2, 1) == [*grid("#NUM!"), [" "]]
    [[error, why]] = rows("TABLE_FIT", grid("a, 1 / b, 2"), 1, 2)
    assert error.code == "#REF!" and "found 2 x 2 cells" in why


def test_sorting_can_keep_both_ends_alone():
    data = [["Name", "Score"], *([f"n{score}", float(score)] for score in (3, 5, 1, 4, 2)), ["Total", 15.0]]
    assert [row[1] for row in rows("TABLE_SORT", data, "Score", "max", 2)[1:]] == [5, 4, 2, 1]
    assert [row[1] for row in rows("TABLE_SORT", data, "Score", "min", 3)[1:]] == [1, 2, 3, 4, 5]
