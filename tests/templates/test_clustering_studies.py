"""The studies of clusters, factors and CES functions on a user's own data: codes for names, rows in any order."""

import numpy as np
import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import as_frame, study_grid


def results(slug, tables, **settings):
    """A function that gives a result's cells by its name."""
    workbook = new_workbook(find_study(slug), tables, settings, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    book = read_book(Package(workbook.content))

    def result(name):
        [cells] = present_ranges(book, [(f"out_{name}", book.sheets[0])])
        return [list(row) for row in cells.sheet.rows(cells.area)]

    return result


def is_off(cells):
    return cells[0][0].startswith("Off")


def test_codes_of_counties_and_provinces_are_not_counted_as_people():
    ages = np.random.default_rng(0).integers(50, 99, (12, 5))
    counties = [[2010 + 7 * n * n, 2 + 6 * (n % 4), *row, 99, sum(row) - 99] for n, row in enumerate(ages.tolist())]
    header = ["Powiat", "Voivodeship", "20s", "30s", "40s", "50s", "Older", "M", "F"]
    result = results("education-clusters", {"earlier": [header, *counties]}, age_clusters=2, fewest=2, most=2)
    shares, provinces = as_frame(result("shares_age_earlier")), as_frame(result("provinces_earlier"))
    assert shares.index.tolist() == [row[0] for row in counties]
    assert shares.to_numpy() == pytest.approx(ages / ages.sum(axis=1, keepdims=True))
    assert provinces.loc[2].tolist() == pytest.approx(ages[::4].sum(axis=0) / ages[::4].sum())
    assert is_off(result("age_later")) and is_off(result("change_age"))


def test_codes_of_regions_are_not_part_of_their_paths():
    groups = [(785, 2020, 0.8), (785, 2021, 0.8), (790, 2020, 1.2), (790, 2021, 1.2)]
    inputs = np.random.default_rng(0).uniform(1, 9, (10, 3)).tolist()
    farms = [[5, code, year, np.mean(row) ** nu, *row] for code, year, nu in groups for row in inputs]
    header = ["TF8", "FADN", "Season", "Crop", "Hours", "Area", "Machines"]
    result = results("nested-ces", {"farms": [header, *farms]}, nesting="none")
    assert result("clark")[1] == pytest.approx([785, 790, 0.4 / 2], abs=1e-4)
    assert result("changes")[1] == [785, 1, 0, 0]


def test_one_group_of_farms_is_enough():
    result = results("nested-ces", {"farms": study_grid("nested-ces", "standin-farms.csv")[:31]}, nesting="none")
    assert result("profiles")[1] == ["North", "none"]


def test_other_spending_is_not_shown_beside_the_examples_overview():
    spending = [["State", "Grain", "Milk", "Meat"], ["P", 8, 1, 1], ["Q", 7, 1, 2], ["R", 1, 6, 3], ["S", 1, 8, 1]]
    result = results("intervention-clusters", {"spending": spending})
    assert [row[1] for row in result("groups")[1:]] == [1, 1, 2, 2]
    assert is_off(result("scale_groups"))


def test_growth_stays_with_its_company_and_year_in_any_order_of_rows():
    header, *rows = study_grid("capital-structure-pca", "standin-statements.csv")
    rows = [[7 * int(name[-2:]), year, *items] for name, year, *items in rows[: 12 * 17] if year < 2002]
    sales = {(row[0], row[1]): row[2] for row in rows}
    shuffled = np.random.default_rng(0).permutation(rows).tolist()
    result = results("capital-structure-pca", {"statements": [["KRS", *(f"Its {h}" for h in header[1:])], *shuffled]})
    growth = {(company, year): rate for company, year, rate, *_ in result("ratios")[1:] if year > 1999}
    assert growth == pytest.approx({key: sales[key] / sales[key[0], key[1] - 1] - 1 for key in sales if key[1] > 1999})


def test_a_survey_with_other_questions():
    people = [[f"P{n}", "shop" if n < 8 else "post", 1 + n % 2 + 3 * (n < 8), "card"] for n in range(13)]
    result = results("neural-gas-segments", {"survey": [["Who", "Buys", "Score", "Pays"], *people]}, clusters=2)
    assert [row[:4] for row in result("tree")[1:]] == [[1, "A1", 8, "shop"], [2, "B1", 5, "post"]]
    assert is_off(result("means"))


@pytest.mark.parametrize("norm", find_study("intervention-clusters").options["norm"].choices[1:])
def test_the_other_scalings_on_offer_suit_the_spending(norm):
    assert {cluster for _, cluster in results("intervention-clusters", {}, norm=norm)("groups")[1:]} == {1, 2}


def test_codes_that_pass_for_spending_fail_a_check():
    spending = [["ISO", "Grain", "Milk"], [616, 8, 1], [40, 7, 1], [203, 1, 6], [348, 1, 8], [100, 3, 3]]
    notices = new_workbook(find_study("intervention-clusters"), {"spending": spending}, macros=False).notices
    assert any("read as names" in notice for notice in notices)
