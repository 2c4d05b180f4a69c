"""What the survival and life templates make of data that are laid out unlike their examples."""

import numpy as np
import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import grid


def results(slug, tables, *names):
    workbook = new_workbook(find_study(slug), tables, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    book = read_book(Package(workbook.content))
    found = present_ranges(book, [(f"out_{name}", book.sheets[0]) for name in names])
    return [[list(row) for row in cells.sheet.rows(cells.area)] for cells in found]


def test_steps_are_exact_and_each_curve_runs_to_its_own_end():
    short = [["short", 1.0, 1.0, 50.0], ["short", 2.5, 0.0, 50.0]]
    long = [["long", 7.0, 1.0, 20.0], ["long", 9.0, 0.0, 80.0]]
    firms = [["Trade", "Age", "Closed", "Firms"], *short, *long]
    [steps] = results("firm-duration-cohorts", {"firms": firms}, "steps")
    assert [row[0] for row in steps[1:]] == [0, 1, 1, 2.5, 2.5, 7, 7, 9, 9]
    assert [row[1] for row in steps[1:]] == pytest.approx([1] * 6 + [0.8] * 3)
    assert [row[2] for row in steps[1:]] == [1, 1, 0.5, 0.5, 0.5, "", "", "", ""]


def test_groups_coded_by_number_are_compared_and_not_fitted_as_a_trend():
    spells = np.random.default_rng(0).integers([1, 1, 0], [4, 9, 2], (90, 3)).astype(float).tolist()
    tables = {"spells": [["Region", "Weeks", "Exit"], *spells]}
    for model in results("unemployment-competing-risks", tables, "hazards", "odds"):
        assert [row[1] for row in model[-2:]] == ["Region: group 2", "Region: group 3"]


def test_causes_are_found_by_their_usual_heading_or_else_by_place():
    exits = grid("Month, Cohort, Matured, Early, Default / 1, A, 0, 5, 1 / 2, A, 0, 4, 2 / 3, A, 50, 0, 1")
    [causes] = results("default-decrement-tables", {"by_count": exits}, "in_use")
    assert causes[1:] == [["Default", "default"], ["Eliminated", "Early"]]


def test_a_life_table_may_have_the_women_first():
    tables = [["x", "Female", "Male"], *([float(age), 0.03, 0.04] for age in range(101))]
    [chosen] = results("liability-annuities", {"life_tables": tables}, "in_use")
    assert chosen[1:] == [["Men", "Male"], ["Women", "Female"]]
