import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.outliers_influence import variance_inflation_factor

from support import cells, frame, grid, reason, rows
from support.references import checked

NOISE = pd.DataFrame(np.random.default_rng(0).normal(size=(30, 4)), columns=list("abcd"))


def peer(data):
    design = data.assign(constant=1).to_numpy()
    return [variance_inflation_factor(design, place) for place in range(data.shape[1])]


@checked("SCREEN_VIF", against="statsmodels")
def test_against_statsmodels_in_any_units():
    data = NOISE.assign(b=NOISE.a + NOISE.c + 0.2 * NOISE.b)
    ours = frame("SCREEN_VIF", cells(data * [1, 1e9, 1e-6, 1]))
    assert ours["First VIF"].tolist() == pytest.approx(peer(data))
    assert ours["Final VIF"].dropna().tolist() == pytest.approx(peer(data.drop(columns="b")))
    assert ours["Status"].tolist() == ["kept", "dropped at step 1", "kept", "kept"]
    assert set(frame("SCREEN_VIF", cells(data), 1000)["Status"]) == {"kept"}


def test_only_the_columns_of_an_exact_relation_are_infinite():
    ours = frame("SCREEN_VIF", cells(NOISE.assign(c=1 - NOISE.a - NOISE.b)))
    assert ours["First VIF"].tolist() == [*["infinite"] * 3, pytest.approx(peer(NOISE[["a", "b", "d"]])[2])]
    assert ours.loc["c", "Status"] == "dropped at step 1"


def test_the_reduced_table_keeps_labels_and_incomplete_rows():
    data = grid("Town, a, flat, b / p, 1, 7, 5 / q, 2, 7, 1 / r, _, 7, 2 / s, 4, 7, 4")
    assert frame("SCREEN_VIF", data).loc["flat", "Status"] == "constant"
    assert rows("SCREEN_VIF", data, "show=data")[1:] == [["p", 1, 5], ["q", 2, 1], ["r", "", 2], ["s", 4, 4]]


def test_too_few_rows_say_nothing():
    assert "at least 5" in reason("SCREEN_VIF", cells(NOISE[:4]))
