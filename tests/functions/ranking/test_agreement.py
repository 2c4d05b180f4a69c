"""Expected values: scipy, the printed taus of the paper on partial moments, and the measures' definitions."""

import numpy as np
import pytest
from scipy import stats as scipy_stats

from quantsheet.addin.cells import ErrorValue
from support import cells, corner, frame, grid, reason, rows, stats, study_grid
from support.references import checked

SCORES = np.random.default_rng(0).integers(1, 9, (15, 3)) + np.arange(15)[:, None] / 2
TESTS = {
    "pearson": scipy_stats.pearsonr,
    "spearman": scipy_stats.spearmanr,
    "kendall": lambda x, y: scipy_stats.kendalltau(x, y, method="asymptotic"),
}


@checked("RANK_AGREEMENT", against="scipy")
@pytest.mark.parametrize("method", TESTS)
def test_correlations_against_scipy(method):
    ours = [frame("RANK_AGREEMENT", cells(SCORES), method, None, view).iloc[0, 2] for view in ("matrix", "p_values")]
    assert ours == pytest.approx(list(TESTS[method](SCORES[:, 0], SCORES[:, 2])))
    pair = frame("RANK_AGREEMENT", cells(SCORES), "show=pairs").iloc[1]
    assert [pair[method.title()], pair[f"{method.title()} p-value"]] == pytest.approx(ours)


@checked("RANK_AGREEMENT", against="90 published values of Kendall's tau")
def test_all_90_printed_taus():
    header, *ranks = study_grid("partial-moments", "fund-ranks.csv")
    for period, first, second, tau in study_grid("partial-moments", "table-3.csv")[1:]:
        table = [header[1:], *(row[1:] for row in ranks if row[0] == period)]
        assert frame("RANK_AGREEMENT", table, "kendall", "min", "matrix").loc[first, second] == pytest.approx(
            tau, abs=0.005
        )


def test_the_other_measures_by_their_definitions():
    x, y = (SCORES / SCORES.sum(axis=0)).T[:2]
    matrices = {each: frame("RANK_AGREEMENT", cells(SCORES), each, "show=matrix") for each in ("armax", "mu")}
    assert matrices["armax"].iloc[0, 1] == pytest.approx(np.abs(np.outer(x, y) - np.outer(y, x)).sum() / 2)
    assert matrices["mu"].iloc[0, 1] == pytest.approx((1 - np.corrcoef(x, y)[0, 1]) / 2)
    ranks = grid("1, 5, 2 / 2, 4, 1 / 3, 3, 3 / 4, 2, 4 / 5, 1, 5")
    assert rows("RANK_AGREEMENT", ranks, "kukula", "min", "matrix")[1][1:] == pytest.approx([1, 0, 1 - 4 / 24])
    assert "has no test" in reason("RANK_AGREEMENT", ranks, "mu", None, "p_values")


def test_the_most_central_column_is_the_first_of_equals():
    summary = frame("RANK_AGREEMENT", grid("3, 1, 1 / 2, 2, 2 / 1, 3, 3"), "spearman", "min")
    assert summary["Mean agreement"].tolist() == pytest.approx([-1, 0, 0, -1 / 3])
    assert summary["Most central"].tolist()[:3] == [False, True, False]


def test_concordance_is_friedmans_test_on_the_transpose():
    expected = scipy_stats.friedmanchisquare(*SCORES)
    ours = stats("RANK_AGREEMENT", cells(SCORES), "show=concordance")
    assert list(ours) == ["Kendall's W", "Chi-square", "df", "p-value"]
    assert list(ours.values()) == pytest.approx(
        [expected.statistic / (3 * 14), expected.statistic, 14, expected.pvalue]
    )


def test_shifts_follow_the_directions():
    table = grid("Object, a, b / P, 0.9, 3 / Q, 0.9, 1 / R, 0.5, 2")
    assert rows("RANK_AGREEMENT", table, None, "max,min", "shifts")[1] == ["P", 1, 3, 1, 3, 2, 2, -2]
    assert "larger read as better" in corner("RANK_AGREEMENT", table)


def test_a_constant_column_marks_only_itself():
    table = grid("Object, a, flat, b / P, 10, 5, 1 / Q, 20, 5, 3 / R, 30, 5, 2 / S, 40, 5, 9")
    header, first, flat, second, overall = rows("RANK_AGREEMENT", table)
    assert "constant, so without a correlation: flat" in header[0]
    assert [first[1], second[1], overall[1]] == pytest.approx([0.8] * 3) and first[2]
    assert isinstance(flat[1], ErrorValue)
    assert isinstance(rows("RANK_AGREEMENT", table, "show=matrix")[2][2], ErrorValue)
