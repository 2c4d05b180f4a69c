"""Expected values: the eigenvector that the iteration must reach, pandas, and figures worked by hand."""

import numpy as np
import pytest

from support import as_frame, corner, frame, grid, reason, rows, study_grid
from support.references import checked

DISTRICTS = study_grid("investment-attractiveness", "standin-districts.csv")
VARIABLES = study_grid("investment-attractiveness", "variables.csv")
TOWNS = grid("Town, Jobs, Pay, Rent, Flat / A, 1, 30, 9, 7 / B, 3, 10, 7, 7 / C, 2, 15, 5, 7")
STRUCTURE = grid("Variable, Block, Direction, Multiplier / Jobs, Work, s, 1 / Pay, Work, _, 0.25 / Rent, Home, d, _")


@checked("BLOCK_INDEX", against="the leading eigenvector, for its weights")
def test_the_simulated_districts():
    summary, weights = (frame("BLOCK_INDEX", DISTRICTS, VARIABLES, None, view) for view in ("summary", "weights"))
    np.testing.assert_allclose(weights["Correlation"], [0.47433, 0.80857, 0.48183, 0.87657, 0.73367], atol=5e-6)
    assert summary.loc["D001", "Overall"] == pytest.approx(49.50686, abs=5e-6)
    assert summary["Class"].value_counts().sort_index().tolist() == [59, 53, 82, 75, 54, 56]
    blocks = summary.iloc[:, :5]
    values, vectors = np.linalg.eig(blocks.cov().div(blocks.std(), axis="index"))
    leading = vectors[:, values.argmax()]
    np.testing.assert_allclose(weights["Weight"], leading / leading.sum(), atol=1e-9)
    np.testing.assert_allclose(
        frame("BLOCK_INDEX", DISTRICTS, VARIABLES, None, "iterations").iloc[-1], weights["Correlation"]
    )
    assert frame("BLOCK_INDEX", DISTRICTS, VARIABLES, None, "classes")["Overall"].equals(summary["Class"])


def test_correlated_pairs_are_those_that_pandas_finds():
    pairs = as_frame(DISTRICTS).corr().stack()
    expected = {frozenset(pair): r for pair, r in pairs.items() if abs(r) >= 0.7 and pair[0] != pair[1]}
    ours = rows("BLOCK_INDEX", DISTRICTS, VARIABLES, None, "correlated")[1:]
    assert expected and {frozenset([row[0], row[2]]): row[4] for row in ours} == pytest.approx(expected)


def test_multipliers_directions_and_given_weights_by_hand():
    summary = frame("BLOCK_INDEX", TOWNS, STRUCTURE, grid("Home, 1 / Work, 3"))
    np.testing.assert_allclose(summary.iloc[:, :4], [[20, 0, 15, 3], [80, 50, 72.5, 1], [45, 100, 58.75, 2]])
    assert rows("BLOCK_INDEX", TOWNS, STRUCTURE, "equal", "profile")[1] == pytest.approx(["A", 0.25, 0, 10 / 72.5])


def test_constant_unlisted_and_id_columns_change_nothing():
    extras = [["id", "Region"], [7, "north"], [8, "north"], [9, "south"]]
    cluttered = [[*row, *extra] for row, extra in zip(TOWNS, extras, strict=True)]
    for block in ("Work", "Own"):
        padded = [*STRUCTURE, ["Flat", block, "s", 5]]
        assert rows("BLOCK_INDEX", cluttered, padded)[1:] == rows("BLOCK_INDEX", TOWNS, STRUCTURE)[1:]
        assert "Flat" in corner("BLOCK_INDEX", cluttered, padded)
    assert "column id" in reason("BLOCK_INDEX", cluttered, [*STRUCTURE, ["id", "Work", "s", 1]])


def test_the_structure_is_read_by_header_or_in_order_and_never_loses_its_first_row():
    expected = rows("BLOCK_INDEX", TOWNS, STRUCTURE)[1:]
    for structure in (
        [row[::-1] for row in STRUCTURE],
        STRUCTURE[1:],
        [["Zmienna", "Blok", "Typ", "Waga"], *STRUCTURE[1:]],
    ):
        assert rows("BLOCK_INDEX", TOWNS, structure)[1:] == expected
    assert rows("BLOCK_INDEX", TOWNS, grid("Jobs, Sector / Pay, Money"), "equal")[0][1:3] == ["Sector", "Money"]


@pytest.mark.parametrize(
    ("data", "extra", "words"),
    [
        (TOWNS, ["Parks", "Home", "s", 1], "no column Parks"),
        (TOWNS, ["Flat", "Home", "up", 1], '"up"'),
        (TOWNS, ["Flat", "Home", "s", -1], "multiplier"),
        (TOWNS, ["Jobs", "Work", "s", 1], "repeated"),
        ([*TOWNS, TOWNS[1]], ["Flat", "Home", "s", 1], "label A is repeated"),
        ([*TOWNS, ["D", 1, None, 3, 7]], ["Flat", "Home", "s", 1], "row D, column Pay"),
    ],
)
def test_it_refuses(data, extra, words):
    assert words in reason("BLOCK_INDEX", data, [*STRUCTURE, extra])


def test_multipliers_under_another_heading_are_not_ignored_silently():
    structure = grid("Variable, Block, Direction, Weight / Jobs, Work, s, 1 / Pay, Work, s, 3")
    assert "Weight ignored" in corner("BLOCK_INDEX", TOWNS, structure)
