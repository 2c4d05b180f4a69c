"""The studies of rankings on data of a user's own. Expected values: scipy and closed forms."""

import numpy as np
import pytest
from scipy import stats

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import as_frame, grid


def built(slug, tables, settings=None):
    workbook = new_workbook(find_study(slug), tables, settings, macros=False)
    assert not workbook.problems, "\n".join(map(str, workbook.problems))
    return workbook


def results(workbook, *names):
    book = read_book(Package(workbook.content))
    ranges = present_ranges(book, [(f"out_{name}", book.sheets[0]) for name in names])
    return [as_frame(each.sheet.rows(each.area)) for each in ranges]


def test_codes_that_are_read_as_a_criterion_fail_a_check():
    data = grid("Gmina, Jobs, Roads / 302033, 5, 1 / 201011, 7, 4 / 1465011, 2, 6 / 604052, 3, 2")
    assert any("read as names" in notice for notice in built("innovation-ranking", {"data": data}).notices)


def test_the_communes_take_weights():
    data = grid(
        "Town, Year, Jobs, Roads / A, 2020, 10, 3 / B, 2020, 20, 9 / C, 2020, 50, 2 / D, 2020, 30, 5"
        " / A, 2021, 15, 8 / B, 2021, 26, 1 / C, 2021, 45, 7 / D, 2021, 31, 4"
    )
    tables = {"data": data, "weights": grid("Variable, Weight / Roads, 1 / Jobs, 3")}
    [scores] = results(built("commune-convergence", tables, {"method": "mean", "pooled": "yes"}), "scores")
    assert scores.loc["B", 2020] == pytest.approx(0.75 * 10 / 40 + 0.25 * 8 / 8)


def test_districts_without_their_structure_switch_the_index_off():
    workbook = built("investment-attractiveness", {"data": grid("Town, Jobs, Roads / A, 1, 2 / B, 2, 1 / C, 4, 5")})
    assert any("Table A" in notice for notice in workbook.notices)


def test_every_block_is_compared_with_its_latent():
    random, names = np.random.default_rng(0), [f"V{number}" for number in range(14)]
    values = (random.normal(size=(40, 1)) + random.normal(10, 1, (40, 14))).tolist()
    structure = [["Variable", "Block"], *([name, f"B{place // 2}"] for place, name in enumerate(names))]
    tables = {
        "data": [["Town", *names], *([f"T{place}", *row] for place, row in enumerate(values))],
        "structure": structure,
        "pls_structure": [structure[0], *structure[:2:-1]],
        "paths": [["From", "To"], *([f"B{number}", "Appeal"] for number in range(1, 7))],
    }
    index, latents, ours = results(built("investment-attractiveness", tables), "index", "latents", "block_spearman")
    expected = {block: stats.spearmanr(index[block], latents[block]).statistic for block in index.columns[1:7]}
    assert ours["Spearman"].to_dict() == pytest.approx(expected)
