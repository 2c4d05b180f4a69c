import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score, cohen_kappa_score, rand_score

from support import column, corner, grid, reason, rows, stats
from support.references import checked


@checked("GROUP_AGREEMENT", against="scikit-learn")
@pytest.mark.parametrize("seed", range(3))
def test_against_scikit_learn(seed):
    random = np.random.default_rng(seed)
    a = random.choice([1, 2, 5], 40)
    b = np.clip(a + random.integers(-2, 3, 40), 1, 6)
    ours = stats("GROUP_AGREEMENT", column(a), column(b))
    assert ours["Rand index"] == pytest.approx(rand_score(a, b))
    assert ours["Adjusted Rand index"] == pytest.approx(adjusted_rand_score(a, b))
    assert ours["Weighted kappa"] == pytest.approx(cohen_kappa_score(a, b, labels=range(1, 7), weights="linear"))
    assert [ours["Same"], ours["Higher"], ours["Lower"]] == [sum(a == b), sum(b > a), sum(b < a)]
    assert ours["Share within one"] == np.mean(abs(a - b) <= 1)
    assert ours["Mean absolute difference"] == pytest.approx(np.mean(abs(a - b)))


def test_renaming_the_groups_changes_nothing():
    ours = stats("GROUP_AGREEMENT", column(["north", "north", "south", "south"]), column([2, 2, 1, 1]))
    assert ours == {"n": 4, "Nowak's W": 1, "Rand index": 1, "Adjusted Rand index": 1}


def test_numerals_matched_by_name():
    a, b = grid("id, class / p, IX / q, V / r, V / s, I"), grid("id, class / r, IV / q, V / p, X")
    assert rows("GROUP_AGREEMENT", a, b, "objects")[1:] == [
        ["p", "IX", "X", 1],
        ["q", "V", "V", 0],
        ["r", "V", "IV", -1],
    ]
    assert [row[0] for row in rows("GROUP_AGREEMENT", a, b, "moves")[1:]] == ["p", "r"]
    assert rows("GROUP_AGREEMENT", a, b, "crosstab")[1:] == [
        ["V", 1, 1, 0, 2],
        ["IX", 0, 0, 1, 1],
        ["Total", 1, 1, 1, 3],
    ]
    assert "Roman numerals" in corner("GROUP_AGREEMENT", a, b)
    assert "lacks 1 row" in corner("GROUP_AGREEMENT", a, b)


def test_letters_are_ordered_up_to_j():
    a = column("AABB")
    assert rows("GROUP_AGREEMENT", a, column("ACBB"), "differences")[1:] == [[0, 3, 0.75], [2, 1, 0.25]]
    assert "no order" in reason("GROUP_AGREEMENT", a, column("FFMM"), "differences")


def test_rows_that_a_clustering_left_out_take_no_part():
    ours = stats("GROUP_AGREEMENT", column([1, 2, "incomplete", 2]), column([1, 2, 1, 2]))
    assert (ours["n"], ours["Same"]) == (3, 3)
