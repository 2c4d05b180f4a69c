"""Expected values: the papers' tables, scipy's single linkage and closed forms."""

import numpy as np
import pytest
from scipy.cluster import hierarchy

from quantsheet.addin.cells import ErrorValue
from support import as_frame, column, frame, grid, reason, rows, stats, study_grid
from support.references import checked

UNIVERSITIES = study_grid("nowak-grouping", "standin-scores.csv")
# The mean is 10 and the population standard deviation 2, so four scores lie on limits.
ON_LIMITS = [13, 12, 11, 10, 9, 8, 7]


def groups(scores, *options, heading="Group"):
    return frame("RANK_GROUPS", column(scores, "Score"), *options)[heading].tolist()


def test_a_score_on_a_limit_joins_the_group_that_the_method_says():
    assert groups(ON_LIMITS) == [1, 1, 2, 2, 3, 3, 4]
    assert groups(ON_LIMITS, "sd6", heading="Group name") == list("AABCDEF")
    assert groups(ON_LIMITS, "breaks", "9;12") == [1, 1, 2, 2, 2, 3, 3]
    assert groups(ON_LIMITS, "equal_width") == [1, 1, 2, 2, 3, 3, 3]
    assert groups(ON_LIMITS, "sd", "ddof=1") == [1, 2, 2, 2, 3, 3, 4]


@pytest.mark.parametrize("method", ["sd", "sd6", "equal_width", "gap"])
def test_units_order_and_direction_change_no_group(method):
    scores = np.array(ON_LIMITS * 2)
    expected = groups(scores, method)
    assert groups(0.1 * scores + 0.7, method) == expected
    assert groups(-scores[::-1] / 3, method, None, "min") == expected[::-1]


@checked("RANK_GROUPS", against="Luty and Zioło's Table 3")
def test_the_printed_groups_of_road_infrastructure():
    printed = as_frame(study_grid("road-topsis", "table-3.csv"))
    assert groups(printed["Q"], "equal_width") == printed["Group"].tolist()


def test_the_groups_of_a_cost_are_reported_in_its_own_sign():
    scores = grid("Town, Rate / A, 9 / B, 2 / C, 1 / D, 3")
    assert rows("RANK_GROUPS", scores, "breaks", "6;3;20", "min", "show=groups")[1:] == [
        ["I", 1, 3, 3, 2, "C, B, D"],
        ["II", 3, 6, 0, "", ""],
        ["III", 6, 20, 1, 9, "A"],
        ["IV", 20, 20, 0, "", ""],
    ]


def test_a_best_value_groups_by_the_distance_from_it():
    assert groups([1, 5, 9, 6], "gap", None, 5) == [2, 1, 2, 1]


@checked("RANK_GROUPS", against="scipy")
@pytest.mark.parametrize(("u", "count"), [(0, 24), (0.5, 8), (1, 5), (2, 3)])
def test_gaps_cut_as_single_linkage_does(u, count):
    scores = as_frame(UNIVERSITIES)["Score"].to_numpy()
    gaps = np.diff(np.sort(scores))
    threshold = gaps.mean() + u * gaps.std()
    described = stats("RANK_GROUPS", UNIVERSITIES, "gap", u, "show=statistics")
    assert (described["Threshold"], described["Groups"]) == (pytest.approx(threshold), count)
    clusters = hierarchy.fcluster(hierarchy.single(scores[:, None]), threshold, "distance")
    assert len(set(zip(groups(scores, "gap", u), clusters, strict=True))) == len(set(clusters)) == count


def test_the_printed_quartiles_and_corrected_ranks():
    described = stats("RANK_GROUPS", UNIVERSITIES, "show=statistics")
    quartiles = [described[f"{name} of scores"] for name in ("Lower quartile", "Median", "Upper quartile")]
    assert quartiles == pytest.approx([0.2603, 0.3528, 0.5288], abs=5.1e-5)
    printed = as_frame(study_grid("nowak-grouping", "table-4.csv"))
    assert groups(printed["Score"], "gap_fixed", 1.1) == printed["Corrected rank"].tolist()


def test_equal_scores_are_never_parted():
    assert groups([0.1 + 0.2, 0.3, 0.1], "gap_fixed", 0) == [1, 1, 2]
    for method in ("sd", "sd6", "equal_width", "gap"):
        assert groups([0.1 + 0.2, 0.3, 0.3], method) == [1, 1, 1]
    assert groups([3, 3], "breaks", 5) == [2, 2]


def test_evenly_spaced_scores_each_get_a_group_with_a_roman_name():
    names = groups(np.arange(49, 0, -1) / 10, "gap", heading="Group name")
    assert [names[number - 1] for number in (4, 9, 14, 40, 49)] == ["IV", "IX", "XIV", "XL", "XLIX"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("breaks",), "needs the limits"),
        (("gap_fixed",), "needs the minimum gap"),
        (("sd", 3), "takes none"),
        (("equal_width", 2.5), "whole number"),
        (("gap", -1), "at least 0"),
        (("gap", "1;2"), "takes one"),
    ],
)
def test_a_wrong_setting_is_refused(options, cause):
    assert cause in reason("RANK_GROUPS", column(ON_LIMITS), *options)


@checked("GROUPING_ABILITY", against="a closed form")
def test_grouping_ability_of_evenly_spaced_values_and_of_a_constant():
    ability = rows("GROUPING_ABILITY", [[place % 5 / 10, place % 13, 7] for place in range(88)])
    assert ability[1] == ["X1", pytest.approx(83 / 87), pytest.approx(4 / 87), 5, "groups"]
    assert ability[2][2] == pytest.approx(12 / 87)
    assert [isinstance(cell, ErrorValue) for cell in ability[3]] == [False, True, True, False, True]
