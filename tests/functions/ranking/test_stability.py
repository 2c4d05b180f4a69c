"""Expected values: the tables of Koszela and Szczesny, and small columns worked by hand."""

import numpy as np
import pytest

from support import as_frame, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked

POLLUTION, EXAMPLE = (study_grid("ranking-stability", name) for name in ("pollution.csv", "example.csv"))
# With two outliers at the top, the quartiles are 3 and 7 and the upper fence is 13.
BODY = [1, 2, 3, 4, 5, 6, 7]


def printed(number):
    return as_frame(study_grid("ranking-stability", f"table-{number}.csv")).to_numpy()


def pollution(view, data=POLLUTION):
    return frame("RANK_STABILITY", data, None, None, 5, None, "Śląskie", view)


def capped(values, *options):
    return frame("CAP_OUTLIERS", column(values, "X"), *options)["X"].tolist()


@checked("RANK_STABILITY", against="Koszela and Szczesny's Tables 6 and 7")
def test_the_printed_study_of_pollution():
    assert pollution("scores").to_numpy() == pytest.approx(printed(6), abs=0.0008)
    assert (pollution("ranks").to_numpy() == printed(7)).all()
    summary = pollution("summary")
    assert summary.loc["Tau"].tolist() == pytest.approx([0.120, 0.064], abs=0.0005)
    assert summary.loc["Stable"].tolist() == [False, True]
    assert summary["Capped"].tolist()[3:] == ["cv_corr"] * 3
    expected = [[0.959, 0.968], [0.944, 0.968], [0.918, 0.971], [0.909, 0.953]]
    assert pollution("exclusion").to_numpy() == pytest.approx(np.array(expected), abs=0.0005)


def test_the_printed_example():
    args = ("RANK_STABILITY", EXAMPLE, "max", "equal,cv_raw,cv,corr,cv_corr", 0, "exclusive", None)
    expected = np.hstack([printed(2)[:, :5], printed(3)[:, :5]])
    assert frame(*args, "scores").to_numpy() == pytest.approx(expected, abs=0.0005)
    assert frame(*args).loc["Mean mu"].tolist() == pytest.approx([0.308, 0.062], abs=0.0005)
    variation = printed("1-statistics")[:, 2]
    assert frame(*args, "weights")["cv_raw raw"].tolist() == pytest.approx(variation / variation.sum(), abs=0.001)


def test_a_constant_variable_and_the_order_of_rows_change_nothing():
    changed = [
        [row[0], 3.0 if place else "Flat", *row[1:]] for place, row in enumerate(POLLUTION[:1] + POLLUTION[:0:-1])
    ]
    assert pollution("exclusion", changed).to_numpy() == pytest.approx(pollution("exclusion").to_numpy())
    assert (pollution("weights", changed).loc["Flat"] == 0).all()


def test_excluding_objects_that_set_no_scale_leaves_the_ranking_as_it_was():
    data = grid("Town, A, B / P, 0, 0 / Q, 2, 6 / R, 7, 2 / S, 5, 9 / T, 10, 10 / U, 1, 1")
    exclusion = frame("RANK_STABILITY", data, "weights=equal,corr", "exclude=S,Q", "show=exclusion")
    assert exclusion["Raw"].tolist() == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("weights=cv",), "at least 2"),
        (("weights=cv,CV",), "repeated"),
        (("exclude=Atlantis",), "Atlantis is not among"),
        (("show=exclusion",), "exclude is empty"),
    ],
)
def test_bad_options_are_refused(options, cause):
    assert cause in reason("RANK_STABILITY", POLLUTION, *options)


def test_outliers_keep_their_order_on_both_sides():
    assert capped([*BODY, 50, 90]) == [*BODY, 13, 13]
    assert capped([*BODY, 50, 90], 1.5, 2) == [*BODY, 11, 13]
    assert capped([*BODY, 90, 90], 1.5, 2) == [*BODY, 13, 13]
    assert capped(-np.array([*BODY, 50, 90]), 1.5, 2)[-2:] == [-11, -13]
    assert capped([*BODY, 50, 90], 11)[-2:] == [50, 51]


def test_a_step_that_would_reach_the_other_values_is_shortened():
    assert capped([*BODY, 50, 90], 1.5, 6) == [*BODY, 10, 13]
    assert "step shortened for X" in corner("CAP_OUTLIERS", column([*BODY, 50, 90], "X"), 1.5, 6)


def test_each_variable_may_have_its_own_step():
    data = [["A", "B"], *([value, value] for value in [*BODY, 50, 90])]
    assert rows("CAP_OUTLIERS", data, 1.5, "1;2", "show=outliers")[1:3] == [[8, "A", 50, 12], [8, "B", 50, 11]]
    assert rows("CAP_OUTLIERS", data, "show=fences")[1] == ["A", 3, 7, 4, -3, 13, 2]
    assert rows("CAP_OUTLIERS", data, "quartiles=exclusive", "show=fences")[1][1:3] == [2.5, 28.5]


def test_a_column_of_mostly_zeros_is_left_as_it_is():
    data = column([0, 0, 0, 0, 0, 9], "X")
    assert rows("CAP_OUTLIERS", data, "show=outliers") == [
        ["Object (equal quartiles, so not capped: X)", "Variable", "Old value", "New value"]
    ]


@checked("CAP_OUTLIERS", against="numpy")
@pytest.mark.parametrize(("quartiles", "rule"), [("inclusive", "linear"), ("exclusive", "weibull")])
def test_capping_is_clipping_at_the_fences(quartiles, rule):
    values = np.random.default_rng(0).standard_t(2, 50)
    lower, upper = np.quantile(values, [0.25, 0.75], method=rule)
    expected = values.clip(lower - 1.2 * (upper - lower), upper + 1.2 * (upper - lower))
    assert capped(values, 1.2, 0, quartiles) == pytest.approx(expected) and (expected != values).any()
