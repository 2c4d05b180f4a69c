import numpy as np
import pandas as pd
import pytest

from support import corner, frame, grid, reason, rows, transposed
from support.references import checked

MOVES = [["up", 1, 2], ["down", 1, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "up, up, down / down, up, down",
        "p, up, up, down / q, down, up, down",
        "spring, summer, autumn / up, up, down / down, UP, down",
        "_, 1, 2, 3 / p, up, up, down / _ / q, down, up, down",
        "_ / _, Firm, 2021, 2022, 2023 / _, p, up, up, down / _, q, down, up, down",
    ],
)
def test_every_layout_gives_the_same_moves(text):
    assert rows("TRANSITION_COUNTS", grid(text))[1:] == MOVES


def test_one_path_across_or_down():
    path = grid("up, up, down, up, down")
    assert rows("TRANSITION_COUNTS", path)[1:] == rows("TRANSITION_COUNTS", transposed(path))[1:] == MOVES


def test_moves_to_and_from_a_blank_are_skipped():
    states = grid("id, a, b, c, d / p, 1, _, 2, 2 / q, 1, 2, 1, _")
    assert rows("TRANSITION_COUNTS", states, "changes")[1:] == [["p", 1, 0, 0], ["q", 2, 2, 1], ["Total", 3, 2, 2 / 3]]
    assert rows("TRANSITION_COUNTS", states, "counts")[1:] == [[1, 3, 0.5], [2, 3, 0.5]]


def test_a_late_first_object_is_no_header():
    assert "no header" in corner("TRANSITION_COUNTS", grid("_, up, up / up, down, up"))


def test_periods_that_look_like_states_need_settling():
    assert '"id"' in reason("TRANSITION_COUNTS", grid("Firm, 1, 2, 3 / p, 1, 1, 2 / q, 3, 2, 2"))
    assert rows("TRANSITION_COUNTS", grid("id, 1, 2, 3 / p, 1, 1, 2 / q, 3, 2, 2"), "changes")[-1] == [
        "Total",
        4,
        2,
        0.5,
    ]


def test_an_error_cell_is_no_state():
    assert "row 2, column 1" in reason("TRANSITION_COUNTS", grid("a, b / #N/A, a"))


@checked("TRANSITION_COUNTS", against="pandas")
def test_the_moves_are_a_crosstab():
    states = np.random.default_rng(0).choice(["down", "flat", "up"], (20, 6))
    expected = pd.crosstab(states[:, :-1].ravel(), states[:, 1:].ravel())
    np.testing.assert_array_equal(
        frame("TRANSITION_COUNTS", states.tolist()).loc[expected.index, expected.columns], expected
    )
