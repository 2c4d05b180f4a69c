"""What these templates work out in cell formulas of their own."""

import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import as_frame
from support.workbooks import calculated, pasted


def tables(content, *names):
    book = read_book(Package(content))
    found = present_ranges(book, [(name, book.sheets[0]) for name in names])
    return [
        [
            [each.sheet.values.get(position) for position in positions[start : start + each.area.width]]
            for start in range(0, len(positions), each.area.width)
        ]
        for each in found
        for positions in [list(each.area.positions())]
    ]


def test_adding_a_round_brings_the_next_proposal():
    study = find_study("capacity-planning")
    [button] = study.buttons
    content = new_workbook(study).content
    rounds, added, proposal = tables(content, f"in_{button.target}", button.value, "out_proposal")
    assert proposal[1] == pytest.approx(["proposal", 17630, 0.9856, 0.928], abs=5e-5)
    assert added == [rounds[0], [3, 17000, 0.99, 0.85]]
    content, _ = calculated(pasted(content, {f"area_{button.target}": rounds + added[1:]}))
    added, proposal = tables(content, button.value, "out_proposal")
    assert added[1][0] == 4
    assert proposal[1] == pytest.approx(["proposal", 17610, 0.9905, 0.892], abs=5e-5)


def test_costs_and_excess_staff_of_the_offices():
    content = new_workbook(find_study("dea-city-offices")).content
    costs, staff = map(as_frame, tables(content, "out_unit_cost", "out_staff"))
    assert costs.loc["Office B", 2009] == pytest.approx(1000 * (28127.7 + 7810.4) / (11277 + 7640 + 42842))
    excess = staff.loc[[f"Office {letter}" for letter in "ACHIK"], "Excess"]
    assert excess.tolist() == pytest.approx([60, 70, 149, 231, 164], abs=0.2)


def test_each_group_chooses_its_highest_scenario():
    content = new_workbook(find_study("fuzzy-ahp")).content
    choices, scenarios = map(as_frame, tables(content, "out_choices", "out_scenarios"))
    assert choices["Scenario"].to_dict() == scenarios.idxmax().to_dict()
