import numpy as np
import pytest
from statsmodels.stats.multitest import multipletests

from support import column, corner, frame, grid, reason, rows
from support.references import checked

METHODS = {"holm": "holm", "bonferroni": "bonferroni", "benjamini_hochberg": "fdr_bh"}


def adjusted(p_values, *options):
    return [row[0] for row in rows("P_ADJUST", column(p_values), *options)[1:]]


@checked("P_ADJUST", against="statsmodels")
@pytest.mark.parametrize("method", METHODS)
def test_against_statsmodels_with_ties_and_unlisted_tests(method):
    p_values = (np.random.default_rng(0).random(30) ** 4).round(3)
    assert adjusted(p_values, method) == pytest.approx(multipletests(p_values, method=METHODS[method])[1])
    padded = multipletests([*p_values, *[1] * 10], method=METHODS[method])[1]
    assert adjusted(p_values, method, 40) == pytest.approx(padded[:30])


def test_the_papers_holm_values():
    assert adjusted([0.0422, 0.0376, 0.0341, 0.0191]) == pytest.approx([0.1023, 0.1023, 0.1023, 0.0764])


def test_blanks_keep_their_place_and_are_not_counted():
    assert adjusted([0.01, None, 0.02], "bonferroni") == [0.02, "", 0.04]


def test_a_row_stays_a_row():
    assert rows("P_ADJUST", grid("0.01, 0.02"), "bonferroni")[1:] == [[0.02, 0.04]]


def test_a_table_is_one_family():
    ours = frame("P_ADJUST", grid("Fund, a, b / x, 0.01, 0.02 / y, 0.03, 0.5"), "bonferroni")
    assert ours.to_numpy().tolist() == [[0.04, 0.08], [0.12, 1]]


def test_a_symmetric_table_or_a_triangle_is_one_test_per_pair():
    full = grid("_, a, b, c / a, 1, 0.01, 0.02 / b, 0.01, 1, 0.25 / c, 0.02, 0.25, 1")
    expected = [[1, 0.03, 0.04], [0.03, 1, 0.25], [0.04, 0.25, 1]]
    assert frame("P_ADJUST", full).to_numpy().tolist() == expected
    assert "one test per pair" in corner("P_ADJUST", full)
    triangle = rows("P_ADJUST", grid("_, a, b, c / a, 1 / b, 0.01, 1 / c, 0.02, 0.25, 1"))
    assert triangle[1:] == [["a", 1, "", ""], ["b", 0.03, 1, ""], ["c", 0.04, 0.25, 1]]


def test_errors():
    assert "row 2" in reason("P_ADJUST", column([0.1, 1.2]))
    assert "at least 3" in reason("P_ADJUST", column([0.1, 0.2, 0.3]), "holm", 2)
