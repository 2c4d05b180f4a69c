"""What these templates make of data that is not shaped like their examples."""

from quantsheet.addin.studies import failing_checks, new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import grid, study_grid


def built(slug, tables, settings=None):
    workbook = new_workbook(find_study(slug), tables, settings)
    assert not workbook.problems
    return read_book(Package(workbook.content))


def row(book, name, number):
    [cells] = present_ranges(book, [(name, book.sheets[0])])
    area = cells.area
    return [cells.sheet.values.get((area.top + number, column)) for column in range(area.left, area.right + 1)]


def test_new_economies_get_their_own_names_and_ranks():
    """The example's economy B, simulated with two relations, takes the place of A, which has one."""
    series = [[*line[:2], *line[4:]] for line in study_grid("oil-price-causality", "standin-series.csv")]
    book = built("oil-price-causality", {"data": series}, {"break_at": "2008-09"})
    name, *_, rank = row(book, "out_ranks", 1)
    assert (name, rank) == ("Production B", 2)
    assert not failing_checks(book)


def test_a_column_of_totals_does_not_double_the_exports():
    exports = grid(
        "Region, Year, Food, Cars, Total / N, 2020, 80, 20, 100 / N, 2021, 88, 30, 118 / "
        "S, 2020, 50, 50, 100 / S, 2021, 50, 60, 110"
    )
    gdp = grid("Region, Year, Group, GDP / N, 2020, a, 400 / N, 2021, a, 500 / S, 2020, b, 200 / S, 2021, b, 210")
    assert row(built("export-shift-share", {"exports": exports, "gdp": gdp}), "out_totals", 1)[:3] == ["N", 100, 118]
