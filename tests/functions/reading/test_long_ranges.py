"""The quick reading of long ranges against the careful one."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.addin.cells import ErrorValue, Serial
from quantsheet.functions import panel_ols
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import PanelOf, SeriesOf, TableOf
from quantsheet.functions.reading import frame_cells, long_ranges
from quantsheet.functions.reading.long_ranges import long_cells, read_long
from quantsheet.functions.reading.tables import read_carefully

ROWS = 80
COLUMNS = {
    "Name": lambda row: f"Shop {row}",
    "Firm": lambda row: f"Firm {9 - row // 10}",
    "Firm id": lambda row: row // 10 + 1.0,
    "Year": lambda row: 2020.0 - row % 10,
    "Age": lambda row: 18.0 + row * 7 % 11,
    "Sales": lambda row: 1.5 + row * 13 % 17,
    "Area": lambda row: ("town", "rural", "coast")[row % 3],
    "Paid": lambda row: float(row % 3 == 0),
}
LAYOUTS = [
    [(["Name", "Age", "Sales"], TableOf())],
    [(["Name", "Sales", "Area"], TableOf("variables"))],
    [(["Name", "Sales"], SeriesOf())],
    [(["Firm", "Year", "Sales", "Area"], PanelOf("variables"))],
    [(["Firm id", "Year", "Age"], PanelOf())],
    [(["Paid"], SeriesOf("labels")), (["Age", "Area", "Sales"], TableOf("variables"))],
    [(["Sales"], SeriesOf()), (["Area", "Age"], TableOf("variables")), (["Firm"], SeriesOf("labels"))],
]
ODD_NUMBERS = [None, float("nan"), True, 3, 0.25, -999.0, 1e300, Serial(45000), ErrorValue("#N/A"), "1,5", 45000.0]
ODD_TEXTS = [
    "",
    " ",
    "Total",
    "Firm 9 Total",
    "NA",
    "TOWN",
    "town.",
    " town",
    "Shop 1",
    "firm  9",
    "Area",
    "8.6 p",
    "Jan",
]


@pytest.fixture(autouse=True)
def short_ranges_count_as_long(monkeypatch):
    monkeypatch.setattr(long_ranges, "LEAST_ROWS", 70)
    monkeypatch.setattr(frame_cells, "LEAST_ROWS", 70)


def selections_of(layout):
    return {
        f"range {number}": ([headings, *([COLUMNS[each](row) for each in headings] for row in range(ROWS))], kind)
        for number, (headings, kind) in enumerate(layout)
    }


def is_read_quickly(ranges, selections):
    """If so, the values, their types and the notes must be the careful reader's."""
    with collect_notes() as notes:
        quick = read_long(ranges, read_carefully)
    if quick is None:
        assert not notes
        return False
    with collect_notes() as expected_notes:
        careful = read_carefully(selections)
    assert notes == expected_notes
    for name, data in quick.items():
        same = pd.testing.assert_series_equal if data.ndim == 1 else pd.testing.assert_frame_equal
        same(data, careful[name], check_exact=True)
        assert repr(data.reset_index().to_numpy().tolist()) == repr(careful[name].reset_index().to_numpy().tolist())
    return True


@pytest.mark.parametrize("layout", LAYOUTS)
def test_tidy_cells_and_frames_are_read_quickly(layout):
    selections = selections_of(layout)
    frames = {
        name: frame_cells.to_long_range(pd.DataFrame(grid[1:], columns=grid[0]), kind)
        for name, (grid, kind) in selections.items()
    }
    assert is_read_quickly(long_cells(selections), selections)
    assert is_read_quickly(frames, selections)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_odd_cell_below_the_head_is_read_as_it_is_carefully(layout):
    random, taken = np.random.default_rng(0), []
    for odd in [*ODD_NUMBERS, *ODD_TEXTS]:
        for name, (grid, _) in selections_of(layout).items():
            for place, usual in enumerate(grid[1]):
                if isinstance(usual, str) or odd not in ODD_TEXTS:
                    selections = selections_of(layout)
                    selections[name][0][random.choice([70, -2, -1])][place] = odd
                    taken.append(is_read_quickly(long_cells(selections), selections))
    assert any(taken)
    assert not all(taken)


def test_a_last_row_that_sums_the_others_is_still_warned_of():
    selections = selections_of(LAYOUTS[0])
    grid, _ = selections["range 0"]
    grid.append(["Poland", *np.sum([row[1:] for row in grid[1:]], axis=0).tolist()])
    with collect_notes() as notes:
        assert read_long(long_cells(selections), read_carefully)
    assert "row Poland is the sum of the others" in notes[0]


def test_dates_that_are_irregular_at_first_are_left_to_the_careful_reader():
    days = 40_000.0 + np.cumsum([*[17] * 70, *[1] * 900])
    selections = {"data": ([["Stamp", "Sales"], *([day, day % 7] for day in days.tolist())], TableOf())}
    assert isinstance(read_carefully(selections)["data"].index, pd.DatetimeIndex)
    assert read_long(long_cells(selections), read_carefully) is None


@pytest.mark.parametrize("keys", [[], ["Firm", "Year"]])
def test_a_long_frame_gives_the_answer_of_a_short_one(monkeypatch, keys):
    [(grid, _)] = selections_of([(["Firm", "Year", "Sales", "Age", "Area"], None)]).values()
    panel = pd.DataFrame(grid[1:], columns=grid[0]).astype({"Year": int})
    panel = panel.set_index(keys) if keys else panel
    quick = panel_ols(panel, "Sales", ["Age", "Area"], effects="object")
    monkeypatch.setattr(frame_cells, "LEAST_ROWS", ROWS + 1)
    pd.testing.assert_frame_equal(quick, panel_ols(panel, "Sales", ["Age", "Area"], effects="object"))
