"""A user's own main input is never mixed with what belongs to these templates' examples."""

import pytest

from quantsheet.addin.studies import failing_checks, new_workbook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import grid, study_grid


def built(slug, **tables):
    workbook = new_workbook(find_study(slug), tables, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    return read_book(Package(workbook.content))


def shown(book, sheet):
    return list(book.sheet(sheet).values.values())


def test_households_are_not_fitted_to_the_simulated_prices():
    slug = "almost-ideal-demand"
    book = built(slug, households=study_grid(slug, "standin-households.csv")[:100])
    assert 'Off: the input "groups" is empty.' in shown(book, "Table 4")
    assert 'Off: the input "prices" is empty.' in shown(book, "Group prices")


def test_a_bank_waits_for_the_intervals_of_its_own_indicators():
    book = built("systemic-risk-simulation", bank_a=grid("Year, Tier 1 / 2021, 12 / 2022, 13 / 2023, 11"))
    assert failing_checks(book) == [
        "Some indicators of Bank A have no desired and danger intervals; add a row for each to the input intervals."
    ]


def test_registrations_after_the_papers_target_year_are_projected():
    book = built("electric-vehicle-insurance", registrations=grid("Year, BEV, PHEV / 2024, 6e5, 2e5 / 2025, 9e5, 3e5"))
    assert 2035 in shown(book, "Fleet")
    assert pytest.approx(2e7) in shown(book, "Fleet")
    assert "Sum insured" in shown(book, "Volume") and "Premium" not in shown(book, "Volume")
