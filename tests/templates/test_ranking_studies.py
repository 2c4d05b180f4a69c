"""The studies of rankings on data of a user's own. Expected values: scipy and closed forms."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.datasets import statecrime

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.dependence import present_ranges
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.studies import find_study
from support import as_frame, cells, grid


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


def test_the_screen_drops_none_of_a_users_variables():
    states = statecrime.load_pandas().data.drop(["Alaska", "Hawaii", "District of Columbia"])
    [ranking] = results(built("road-topsis", {"data": cells(states, labels=True)}), "ranking")
    z = stats.zscore(states.to_numpy())
    to_best, to_worst = (np.linalg.norm(z - end, axis=1) for end in (z.max(axis=0), z.min(axis=0)))
    assert ranking.loc[states.index.str.strip(), "Score"].tolist() == pytest.approx(to_worst / (to_best + to_worst))


def test_means_by_sector_follow_each_years_own_firms():
    tables = {
        "data": grid("Firm, ROE / A, 2 / B, 4 / C, 10"),
        "second_year": grid("Firm, ROE / D, 8 / C, 6 / A, 1"),
        "critical": grid("Ratio, Norm / ROE, 2"),
        "sectors": grid("Firm, Sector / A, milk / B, milk / C, fruit / D, fruit"),
    }
    [means] = results(built("synthetic-measure-m", tables), "m_sectors")
    assert means.loc[["milk", "fruit"], ["Year 1", "Year 2"]].to_numpy().tolist() == [[0.5, -0.5], [4, 2.5]]
