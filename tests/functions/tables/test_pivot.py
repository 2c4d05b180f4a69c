import numpy as np
import pandas as pd

from support import cells, frame, grid, reason, rows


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
