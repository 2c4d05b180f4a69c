import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats as scipy

from support import cells, column, corner, frame, grid, reason, rows, stats
from support.references import checked

VALUES = np.random.default_rng(0).lognormal(size=300)


@checked("HISTOGRAM", against="numpy")
def test_a_given_number_of_classes_agrees_with_numpy():
    counts, limits = np.histogram(VALUES, 7)
    assert_allclose(
        frame("HISTOGRAM", column(VALUES), 7), np.column_stack([limits[:-1], limits[1:], counts, counts / 300])
    )


@pytest.mark.parametrize("unit", [1e-6, 0.1, 1e6])
def test_round_classes_hold_their_lower_limit_in_any_unit(unit):
    classes = frame("HISTOGRAM", column(np.array([-2, -0.5, 0, 3, 3, 3.5, 4, 6]) * unit, "x"))
    assert_allclose(classes.Lower / unit, [-2, 0, 2, 4], atol=1e-9)
    assert list(classes.Count) == [2, 1, 3, 2]


def test_few_whole_numbers_get_a_class_each():
    assert [row[::3] for row in rows("HISTOGRAM", grid("Children / 0 / 0 / 2 / _ / 2 / 2"))[1:]] == [
        ["0", 2],
        ["1", 0],
        ["2", 3],
    ]
    assert rows("HISTOGRAM", grid("x / 2.5 / 2.5"))[1:] == [["2.5", 2.5, 2.5, 2, 1]]


@checked("QQ_POINTS", against="scipy")
def test_normal_quantiles_agree_with_scipy_and_thinning_keeps_the_tails():
    points = np.array(rows("QQ_POINTS", column(VALUES))[1:])
    assert_allclose(points[:, :2].T, [scipy.norm.ppf((np.arange(300) + 0.5) / 300), np.sort(VALUES)])
    assert_allclose(
        np.interp(scipy.norm.ppf([0.25, 0.75]), points[:, 0], points[:, 2]), np.quantile(VALUES, [0.25, 0.75])
    )
    few = np.array(rows("QQ_POINTS", column(VALUES), 40)[1:])
    assert len(few) <= 40 and set(points[[0, 1, -1], 1]) <= set(few[:, 1])


TABLE = grid(
    "Id, Year, Day, Kind, Sales, Fee, Flag / 7, 2020, 2020-01-02, a, 10, 1, 0 / 8, 2020, 2020-01-03, A, 12, ask, 0 / "
    "9, 2021, 2020-01-06, b, 11, 3, 0 / 4, 2021, 2020-01-07, a, _, 4, 0 / 5, 2022, 2020-01-08, _, 13, 5, 0 / "
    "6, 2022, 2020-01-09, b, 40, 6, 1"
)


def test_a_profile_tells_the_kinds_of_column_apart():
    profile = frame("TABLE_PROFILE", TABLE)
    assert list(profile.Holds) == ["codes", "periods", "periods", "text", "numbers", "mixed", "numbers"]
    assert list(profile.loc["Kind", ["Filled", "Blanks", "Distinct"]]) == [5, 1, 2]
    assert 'warning: Fee has 1 text among its numbers ("ask" in row 2)' in corner("TABLE_PROFILE", TABLE)
    assert rows("TABLE_PROFILE", TABLE, "show=levels")[1:] == [["Kind", "a", 3, 0.6], ["Kind", "b", 2, 0.4]]
    assert list(frame("TABLE_PROFILE", TABLE, "show=numbers")) == ["Sales", "Flag"]
    totals = stats("TABLE_PROFILE", [*TABLE, TABLE[1]], "show=totals")
    assert [totals[name] for name in ("Rows", "Complete rows", "Repeated rows", "Blanks")] == [7, 5, 1, 2]


@checked("TABLE_PROFILE", against="matplotlib's box plot, for its outliers")
def test_outliers_are_those_of_matplotlibs_box_plot():
    from matplotlib.cbook import boxplot_stats

    for k in (1.5, 3):
        outliers = frame("TABLE_PROFILE", cells(pd.DataFrame({"x": VALUES})), k, "outliers")
        assert list(outliers.Value) == sorted(boxplot_stats(VALUES, whis=k)[0]["fliers"], reverse=True)
    assert rows("TABLE_PROFILE", TABLE, "show=outliers")[1:] == [["Sales", "6", 40, 8, 16, 13.5]]
    assert "no value lies beyond" in reason("TABLE_PROFILE", TABLE, 20, "outliers")
