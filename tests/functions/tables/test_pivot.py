import numpy as np
import pandas as pd
import pytest

from support import cells, frame, grid, reason, rows
from support.references import checked


def test_against_pandas():
    pairs = pd.MultiIndex.from_product([[3, 1, 2], [2024, 2022, 2023]], names=["Firm", "Year"]).to_frame(index=False)
    long = pairs.assign(Sales=np.arange(9.0)).drop(4)
    expected = long.pivot(index="Firm", columns="Year", values="Sales")
    assert frame("TABLE_PIVOT", cells(long), "Firm", 2, "Sales").equals(expected)


def test_text_keeps_its_order_and_errors_pass_through():
    result = rows("TABLE_PIVOT", grid("a, b, c / z, y, up / _ / m, Y, #N/A / Z, x, down"), 1, 2, 3)
    assert result[:2] == [["a", "y", "x"], ["z", "up", "down"]]
    assert (result[2][1].code, result[2][2]) == ("#N/A", "")


def test_nothing_is_added_up_or_dropped():
    assert "row 3: z, y is repeated" in reason("TABLE_PIVOT", grid("a, b, c / z, y, 1 / z, y, 2"), 1, 2, 3)
    assert "row 2" in reason("TABLE_PIVOT", grid("a, b, c / z, _, 1"), 1, 2, 3)


@checked("TABLE_PIVOT", against="pandas")
@pytest.mark.parametrize("statistic", ["sum", "mean", "count"])
def test_a_statistic_is_pandas_pivot_table(statistic):
    random = np.random.default_rng(0)
    long = pd.DataFrame({"Firm": random.integers(4, size=40), "Year": random.integers(2020, 2024, size=40)})
    long["Sales"] = random.normal(size=40)
    expected = long.pivot_table("Sales", "Firm", "Year", statistic)
    np.testing.assert_allclose(frame("TABLE_PIVOT", cells(long), 1, 2, 3, statistic), expected)


def test_a_statistic_skips_blanks_keeps_errors_and_refuses_text():
    data = grid("a, b, c / z, y, 1 / z, y, _ / z, y, 3 / z, x, #N/A / z, x, 2")
    mean, failed = rows("TABLE_PIVOT", data, 1, 2, 3, "mean")[1][1:]
    assert (mean, failed.code) == (2, "#N/A")
    assert 'row 2: found "up"' in reason("TABLE_PIVOT", grid("a, b, c / z, y, up"), 1, 2, 3, "sum")
