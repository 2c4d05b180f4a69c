"""Expected values: scikit-learn, scipy, and the scalings' definitions."""

import numpy as np
import pytest
from scipy import optimize, stats
from sklearn import preprocessing
from statsmodels.datasets import statecrime

from support import cells, corner, frame, grid, reason, rows
from support.references import checked

VALUES = np.random.default_rng(0).lognormal(0, 1, (12, 3))
SIGNS = np.array([1, -1, 1])
CRIME = statecrime.load_pandas().data[["violent", "murder", "poverty", "single", "urban"]]


def weber(values):
    return frame("WEBER_MEDIAN", cells(values))["Weber median"].to_numpy()


@checked("NORMALIZE", against="scikit-learn and scipy")
@pytest.mark.parametrize(
    ("norm", "peer"),
    [
        ("minmax", preprocessing.minmax_scale),
        ("zscore", stats.zscore),
        ("vector", lambda x: preprocessing.normalize(x, axis=0)),
        ("median", lambda x: (x - np.median(x, axis=0)) / stats.median_abs_deviation(x, scale=1 / 1.4826)),
        ("none", lambda x: x),
    ],
)
def test_a_cost_is_scaled_with_its_sign_changed(norm, peer):
    assert frame("NORMALIZE", cells(VALUES), "max,min,max", norm).to_numpy() == pytest.approx(peer(VALUES * SIGNS))


def test_the_other_scalings_by_their_definitions():
    assert frame("NORMALIZE", grid("2, 2 / 8, 8"), "max,min", "max").to_numpy().tolist() == [[0.25, 1], [1, 0.25]]
    assert frame("NORMALIZE", grid("1 / 4 / 6"), 4)["X1"].tolist() == pytest.approx([0, 1, 1 / 3])
    sample = frame("NORMALIZE", cells(VALUES), "norm=zscore", "ddof=1")
    assert sample.to_numpy() == pytest.approx(stats.zscore(VALUES, ddof=1))
    square = frame("NORMALIZE", grid("0, 0 / 4, 0 / 0, 2 / 4, 2"), "max,min", "weber")
    assert square.iloc[1].tolist() == pytest.approx([1 / 1.4826] * 2)


def test_critical_values_are_matched_by_name_and_need_one_row_only():
    firm, critical = grid("Firm, ROE, Debt / A, 6, -1"), grid("Debt, ROE / -2, 4")
    assert rows("NORMALIZE", firm, "max,min", "critical", critical)[1] == ["A", 0.5, -0.5]


@pytest.mark.parametrize("norm", ["minmax", "zscore", "vector", "max", "median", "weber", "none"])
def test_a_constant_column_is_0_and_noted(norm):
    scaled = frame("NORMALIZE", grid("1, 7 / 2, 7 / 4, 7"), None, norm)
    assert scaled["X2"].tolist() == [0, 0, 0]
    assert "constant" in scaled.index.name


def test_values_equally_far_from_the_best_one_are_constant_despite_rounding():
    assert "constant" in corner("NORMALIZE", grid("100.1 / 100.3"), 100.2)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        ("1, -2 / 2, -1", ("max", "max"), "column X2 has no positive value"),
        ("1, 0 / 2, 1", ("min", "max"), "row 1, column X2"),
        ("1 / 2", (3, "max"), "best value"),
        ("5 / 5 / 5 / 9", ("max", "median"), "most of its values at the median"),
        ("1 / 2", ("max", "critical"), "reference is empty"),
        ("1 / 2", ("max", "critical", 0), "reference of 0"),
        ("1 / 2", (3, "critical", 1), "best value"),
        ("1 / 2", ("max", "minmax", 1), "no use for it"),
        ("1 / 2", ("max", "zscore", None, 2), "ddof 2"),
        ("1, 2 / 2, _ / 3, 4", (), "row 2, column X2: found a blank"),
    ],
)
def test_what_cannot_be_scaled_is_refused(data, options, cause):
    assert cause in reason("NORMALIZE", grid(data), *options)


@checked("WEBER_MEDIAN", against="scipy")
def test_the_weber_median_against_a_general_minimiser():
    values = CRIME.to_numpy()

    def total_and_gradient(point):
        distances = np.linalg.norm(point - values, axis=1)
        return distances.sum(), (1 / distances) @ (point - values)

    peer = optimize.minimize(total_and_gradient, values.mean(axis=0), jac=True, tol=1e-10).x
    result = frame("WEBER_MEDIAN", cells(CRIME))
    assert result["Weber median"].tolist() == pytest.approx(peer, rel=1e-6)
    assert result["Median deviation"].tolist() == pytest.approx(np.median(np.abs(values - peer), axis=0), rel=1e-5)


@pytest.mark.parametrize(
    ("objects", "point"),
    [
        ([[0, 0], [10, 0], [-9, 1]], [0, 0]),  # the corner of an angle above 120 degrees
        ([[0, 0], [2, 0], [1, 3**0.5]], [1, 3**-0.5]),
        ([[5, 5], [5, 5], [5, 5], [0, 9], [1, 20]], [5, 5]),
        ([[1, 2], [2, 4], [4, 8], [50, 100]], [3, 6]),
        ([[1, 7], [2, 7], [4, 7], [50, 7]], [3, 7]),
    ],
)
def test_the_weber_median_in_closed_form(objects, point):
    assert weber(np.array(objects, dtype=float)) == pytest.approx(point, abs=1e-8)


def test_the_weber_median_where_one_variable_dwarfs_the_other():
    # That of a convex quadrilateral is where its diagonals cross, in any units.
    units = np.array([1e4, 1])
    assert weber(np.array([[0, 0], [4, 0], [40, 20], [-2, 3]]) * units) == pytest.approx([2e4, 1], rel=1e-6)


def test_directions_coded_as_1_and_0_are_warned_of():
    data = grid("Town, Jobs, Rent / A, 5, 3 / B, 7, 1 / C, 2, 9")
    assert "not inside the range of Jobs, Rent" in corner("NORMALIZE", data, [[1, 0]])
    assert corner("NORMALIZE", data, [[4, "min"]]) == "Object"
