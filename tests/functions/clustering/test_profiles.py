import numpy as np
import pandas as pd
import pytest

from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

PEOPLE = grid("id, score, buys / p, 1, Online / q, 3, online / r, _, shop / s, 8, shop / t, 5, post / u, 90, post")
GROUPS = column([2, 2, 2, 1, 1, "incomplete"], "Group")


def profile(view):
    return rows("CLUSTER_PROFILE", PEOPLE, GROUPS, None, view)[1:]


def test_numeric_views_skip_blanks_text_and_rows_without_a_group():
    assert profile("means") == profile("medians") == [[1, 6.5], [2, 2]]
    assert profile("index") == [[1, pytest.approx(6.5 / 4.25)], [2, pytest.approx(2 / 4.25)]]
    assert profile("members") == [[1, 2, "s, t"], [2, 3, "p, q, r"]]
    assert "text in buys left out" in corner("CLUSTER_PROFILE", PEOPLE, GROUPS)


def test_modes_and_frequencies():
    assert [row for row in profile("modes") if row[1] == "buys"] == [
        [1, "buys", "post; shop", 0.5],
        [2, "buys", "Online", 2 / 3],
        ["all", "buys", "Online; shop", 0.4],
    ]
    assert [row[2:] for row in profile("frequencies") if row[:2] == [1, "score"]] == [
        [1, 0, 0],
        [3, 0, 0],
        [5, 1, 0.5],
        [8, 1, 0.5],
    ]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([1, 2, 3], [2, "mean", 0.5, ""]),
        ([-1, -2, -4, -9], [-3, "median", -((38 / 3) ** 0.5) / 4, -5 / 6]),
        ([0.1, 0.2, -0.3], [0.1, "median", "undefined", 2.5]),
        ([0, 0], [0, "mean", "undefined", ""]),
        ([0, 0, 6], [0, "median", 3**0.5, "undefined"]),
        ([4], [4, "mean", "undefined", ""]),
    ],
)
def test_the_median_replaces_the_mean_above_the_limit(values, expected):
    result = rows("CLUSTER_PROFILE", column(values, "x"), column([1] * len(values), "Group"), 0.5)
    assert [row[2] for row in result[1:]] == pytest.approx(expected)


def test_a_tied_or_weak_mode_is_mixed_and_branches():
    answers = grid("a, b / x, u / x, v / x, u / x, u / x, w / y, u / x, v / x, w")
    segments = column([1, 1, 2, 2, 2, 3, 4, 4], "Segment")
    tree = frame("SEGMENT_TREE", answers, segments, "a, b")
    assert tree["Pattern"].tolist() == ["A1", "A2", "B1", "A1"]
    assert tree["b"].tolist() == ["mixed", "u", "u", "mixed"]
    assert frame("SEGMENT_TREE", answers, segments, "a, b", 0.7)["Pattern"].tolist() == ["A1", "A1", "B1", "A1"]
    assert "no column c" in reason("SEGMENT_TREE", answers, segments, "a, c")


def test_many_branches_keep_distinct_codes():
    answers, segments = [["a", "b", "c"], *([0, 2 * each, 0] for each in range(28))], column(range(28), "Segment")
    assert frame("SEGMENT_TREE", answers, segments, "b")["Pattern"].tolist()[-3:] == ["Z", "AA", "AB"]
    assert frame("SEGMENT_TREE", answers, segments, "a, b, c")["Pattern"].tolist()[10] == "A11.1"


@checked("CLUSTER_PROFILE", against="pandas")
def test_profiles_against_pandas():
    random = np.random.default_rng(0)
    data, labels = pd.DataFrame(random.lognormal(size=(60, 2)), columns=["a", "b"]), random.integers(1, 4, 60)
    call, groups = ("CLUSTER_PROFILE", cells(data), column(labels, "Group")), data.groupby(labels)
    for view, expected in {
        "means": groups.mean(),
        "medians": groups.median(),
        "index": groups.mean() / data.mean(),
    }.items():
        np.testing.assert_allclose(frame(*call, f"show={view}"), expected)
    summary = frame(*call)
    np.testing.assert_allclose(
        summary[summary["Statistic"] == "V"][["a", "b"]].astype(float), groups.std() / groups.mean()
    )


@checked("SEGMENT_TREE", against="pandas")
def test_typical_answers_against_pandas():
    random = np.random.default_rng(0)
    segments = np.arange(180) % 6 + 1
    answers = (
        pd.DataFrame({"a": segments % 2, "b": segments % 3 == 0})
        .mask(random.random((180, 2)) < 0.2, 9)
        .map(lambda x: f"a{x:d}")
    )
    tree = frame("SEGMENT_TREE", cells(answers), column(segments, "Segment"), "a, b").sort_index()
    for question in answers:
        shares = pd.crosstab(segments, answers[question], normalize="index")
        assert tree[question].tolist() == shares.idxmax(axis=1).tolist()
        assert tree[f"{question} share"].tolist() == pytest.approx(shares.max(axis=1).tolist())
    assert tree["Pattern"].factorize()[0].tolist() == (tree["a"] + tree["b"]).factorize()[0].tolist()
