import pandas as pd

from quantsheet.addin.cells.kept_tables import kept_tables
from quantsheet.functions.core.cells import Serial
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import TableOf
from quantsheet.functions.periods.serials import date_system
from quantsheet.functions.reading.tables import read_tables
from support import grid


def read(reader, cells):
    with collect_notes() as notes:
        return reader({"data": (cells, TableOf())})["data"], notes


def test_a_range_read_again_has_its_notes_and_none_of_the_changes_made_to_it():
    cells = grid("Fund, Fee, Return / A, 1, 5 / B, 2, 6 / C, 4, 9 / Total, 7, 20")
    first, _ = read(kept_tables, cells)
    first.iloc[0, 0], first.index.name, first.columns = 99, "Other", ["a", "b"]
    (again, notes), (expected, expected_notes) = read(kept_tables, cells), read(read_tables, cells)
    pd.testing.assert_frame_equal(again, expected)
    assert notes == expected_notes != []


def test_the_same_numbers_are_other_dates_in_the_other_date_system():
    cells = [["Date", "Price"], *([Serial(45_000 + day), 1.5 + day] for day in range(3))]
    starts = []
    for date1904 in (False, True):
        with date_system(date1904):
            starts.append(read(kept_tables, cells)[0].index[0])
    assert starts == [pd.Timestamp("2023-03-15"), pd.Timestamp("2027-03-16")]
