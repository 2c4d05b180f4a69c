"""The quick reading of clean ranges against the careful one."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue, Serial
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import SeriesOf, TableOf
from quantsheet.functions.reading.clean import read_clean, read_wide
from quantsheet.functions.reading.tables import read_carefully
from support import reason, value

KINDS = [
    SeriesOf(),
    SeriesOf(keyed=True),
    TableOf(),
    TableOf("variables"),
    TableOf(series=True),
    TableOf(labels="always"),
]
HEADINGS = [
    "Fee",
    " Risk ",
    "Date",
    "Total",
    "Total assets",
    "id",
    "2024",
    "n/a",
    "",
    "Firm",
    "Cost per year",
    None,
    1.5,
]
INTRUDERS = [None, "", "abcd", "1,5", True, 3, float("nan"), Serial(45000.5), ErrorValue("#N/A"), 2024.0]


def selection(random, height):
    width = random.choice([1, 1, 2, 4])
    values = [random.normal(size=(height, width)), 45000.5 + np.arange(height * width).reshape(height, -1)]
    rows = values[random.integers(2)].round(random.choice([0, 3, 3])).tolist()
    if random.random() < 0.3:
        rows[random.integers(height)][random.integers(width)] = INTRUDERS[random.integers(len(INTRUDERS))]
    if random.random() < 0.1:
        rows[0], rows[-1] = [*rows[0], 1.5], rows[-1][:-1]
    header = [HEADINGS[place] for place in random.integers(len(HEADINGS), size=width)]
    return ([header, *rows] if random.random() < 0.5 else rows), KINDS[random.integers(len(KINDS))]


def test_what_is_read_quickly_is_what_is_read_carefully():
    random, taken = np.random.default_rng(0), 0
    for _ in range(3000):
        height = random.integers(2, 8)
        selections = {name: selection(random, height) for name in ("a", "b")[: random.integers(1, 3)]}
        if (quick := read_clean(selections)) is not None:
            taken += 1
            with collect_notes() as notes:
                careful = read_carefully(selections)
            assert not notes, selections
            for name, data in quick.items():
                same = pd.testing.assert_series_equal if data.ndim == 1 else pd.testing.assert_frame_equal
                same(data, careful[name], check_exact=True)
    assert taken > 150


def test_many_dated_series_are_read_as_they_are_carefully():
    random, taken = np.random.default_rng(0), 0
    for trial in range(60):
        dates = [45000.0 + row if trial % 2 else f"2024-0{row + 1}" for row in range(6)]
        grid = [["Date", *"ABCDEFGH"], *([date, *random.normal(size=8).tolist()] for date in dates)]
        if trial % 3:
            odd = [*HEADINGS, *INTRUDERS]
            grid[random.choice([0, 1, 6])][random.choice([0, 1, 8])] = odd[random.integers(len(odd))]
        selections = {"a": (grid, TableOf(series=True))}
        if (quick := read_wide(selections, read_carefully)) is not None:
            taken += 1
            pd.testing.assert_frame_equal(quick["a"], read_carefully(selections)["a"], check_exact=True)
    assert 20 <= taken < 60


def test_a_bare_series_is_matched_and_checked_as_any_other():
    returns = [[0.04], [-0.02], [0.06], [-0.02]]
    assert value("OMEGA_RATIO", returns) == value("OMEGA_RATIO", returns, [[0.0]] * 4) == pytest.approx(2.5)
    assert "target has 3 rows" in reason("OMEGA_RATIO", returns, [[0.5]] * 3)
    assert "row 5" in reason("OMEGA_RATIO", [*returns, [1e200]])


@pytest.mark.parametrize("rows", [[[1.5], ["abcd"], [2.5]], [[1.5], [2.5, 3.5], [], [4.5]]])
def test_other_cells_of_the_same_size_in_bytes_are_not_taken_for_numbers(rows):
    assert read_clean({"a": (rows, SeriesOf())}) is None
