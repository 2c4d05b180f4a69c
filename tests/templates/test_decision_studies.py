"""The efficiency and decision templates on data that a user brings."""

import pytest

from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from support import grid


def built(slug, settings=None, **tables):
    workbook = new_workbook(require_study(slug), {name: grid(text) for name, text in tables.items()}, settings, False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    return {sheet.name: list(sheet.values.values()) for sheet in read_book(Package(workbook.content)).sheets}


def test_numbered_regions_are_labels_and_counts_replace_the_example():
    counts = "Okręg, a, b, c, Beds, Doctors / 101, 100, 50, 20, 10, 5 / 207, 100, 50, 40, 10, 5"
    resources = built("dea-oncology", counts=counts)["Resources"]
    assert {207, "Beds required", "Doctors required"} <= set(resources)
    assert pytest.approx(30) in resources  # 10 beds, and 20 where the outcome is half as good


def test_numbered_offices_keep_their_numbers_and_a_missing_cost_is_not_zero():
    offices = "Oddział, Rok, Clerks, Loans, Pay, Rent / 101, 2020, 2, 10, 70, 7 / 207, 2020, 4, 10, 90, _"
    names = {"inputs": "Clerks", "outputs": "Loans", "staff": "Clerks", "costs": "Pay, Rent"}
    sheets = built("dea-city-offices", names, offices=offices)
    assert 207 in sheets["Staff"]
    assert pytest.approx(7.7) in sheets["Unit cost"] and 9 not in sheets["Unit cost"]


def test_new_demand_is_not_planned_with_the_examples_cash_flows():
    moves = built("capacity-planning", demand="Year, Demand / 1, 10 / 2, 20 / 3, 30 / 4, 40 / 5, 50")["Moves"]
    assert any(str(cell).startswith("Off") for cell in moves)


def test_a_hierarchy_without_scenarios_has_its_deepest_items_as_tasks():
    hierarchy = "Item, Parent / A, G / B, G / C, A / D, A / E, B"
    sheets = built(
        "fuzzy-ahp", hierarchy=hierarchy, judgements="Parent, First, Second, Grade / G, A, B, 2 / A, C, D, 2"
    )
    assert {"C", "D", "E"} <= set(sheets["Tasks"]) and "C" not in sheets["Scenarios"]
