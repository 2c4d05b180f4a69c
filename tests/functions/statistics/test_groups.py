import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from numpy.testing import assert_allclose
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

RANDOM = np.random.default_rng(2)
A, B, C = (RANDOM.normal(mean, spread, size).round(1) for mean, spread, size in ((0, 1, 9), (1, 3, 25), (2, 1, 12)))
TWO = column([*A, *B], "x"), column(["z"] * 9 + ["a"] * 25, "Group")
THREE = column([*A, *B, *C], "x"), column(["z"] * 9 + ["a"] * 25 + ["m"] * 12, "Group")
ANES = sm.datasets.anes96.load_pandas().data


def outcome(*args):
    return frame("GROUP_TEST", *args).iloc[0]


@checked("GROUP_STATS", against="pandas")
def test_group_statistics_agree_with_pandas():
    expected = ANES.groupby("educ").age.agg(["count", "min", "max", "median", "mean", "std"])
    data, groups = cells(ANES[["age"]]), cells(ANES[["educ"]])
    assert_allclose(frame("GROUP_STATS", data, groups), expected.reset_index())
    for word, heading in zip(("count", "min", "max", "median", "mean", "sd"), expected, strict=True):
        assert_allclose(frame("GROUP_STATS", data, groups, word).age, expected[heading])


def test_text_groups_keep_their_order_and_blanks_are_skipped():
    result = rows("GROUP_STATS", grid("x / 1 / _ / 5 / 7 / 9"), grid("Group / z / z / a / _ / z"), "mean")
    assert result == [["Group (1 row without a label left out)", "x"], ["z", 5], ["a", 5]]


def test_welch_agrees_with_scipy():
    ours, test = outcome(*TWO), stats.ttest_ind(A, B, equal_var=False)
    expected = [test.statistic, test.df, test.pvalue, stats.t.isf(0.025, test.df)]
    assert list(ours[["Statistic", "df", "p-value", "Critical value"]]) == pytest.approx(expected)
    assert outcome(*TWO, "tails=1")["p-value"] == pytest.approx(test.pvalue / 2)


@pytest.mark.parametrize("tails", [1, 2])
def test_cochran_and_cox_weight_the_critical_values_and_p_is_the_level_just_reached(tails):
    ours, weights = outcome(*TWO, "cochran_cox", 0.05, tails), [A.var(ddof=1) / 9, B.var(ddof=1) / 25]
    assert ours.Statistic == pytest.approx(stats.ttest_ind(A, B, equal_var=False).statistic)
    for level, reached in ((0.05, ours["Critical value"]), (ours["p-value"], abs(ours.Statistic))):
        assert np.average(stats.t.isf(level / tails, [8, 24]), weights=weights) == pytest.approx(reached)


@checked("GROUP_TEST", against="scipy")
def test_the_other_tests_agree_with_scipy():
    for word, test in (("anova", stats.f_oneway), ("kruskal_wallis", stats.kruskal)):
        assert list(outcome(*THREE, word)[["Statistic", "p-value"]]) == pytest.approx(list(test(A, B, C)))
    assert outcome(*THREE, "anova")["Critical value"] == pytest.approx(stats.f.isf(0.05, 2, 43))
    ours, test = outcome(*TWO, "mann_whitney"), stats.mannwhitneyu(A, B, method="asymptotic")
    assert ours["p-value"] == pytest.approx(test.pvalue)
    assert np.sign(ours.Statistic) == np.sign(test.statistic - 9 * 25 / 2)


def test_an_untestable_column_is_marked_alone():
    assert "exactly 2" in reason("GROUP_TEST", *THREE, "mann_whitney")
    _, constant, varied = rows("GROUP_TEST", grid("c, v / 7, 1 / 7, 3 / 7, 5 / 7, 9"), grid("Group / a / a / b / b"))
    assert isinstance(constant[2], ErrorValue) and varied[2] == pytest.approx(-5 / np.sqrt(5))


@checked("PERIOD_STATS", against="pandas")
def test_period_statistics_agree_with_pandas():
    data = sm.datasets.grunfeld.load_pandas().data[["firm", "year", "invest", "value"]]
    panel, windows = cells(data), grid("1935, 1944 / 1940, _")
    late = data[data.year >= 1940].groupby("firm", sort=False)
    r = late.invest.corr(data.value)
    assert_allclose(frame("PERIOD_STATS", panel, "invest", windows, "sd")["1940 to end"], late.invest.std())
    assert_allclose(frame("PERIOD_STATS", panel, "invest, value", windows, "correlation").iloc[:, 1], r)
    assert_allclose(frame("PERIOD_STATS", panel, "invest, value", windows, "fisher_z").iloc[:, 1], np.arctanh(r))
    assert "takes 2" in reason("PERIOD_STATS", panel, "invest", windows, "correlation")


def test_windows_may_be_serial_dates_text_dates_or_whole_years():
    panel = grid("Firm, Date, x / A, 2024-01-31, 1 / A, 2024-02-01, 2 / A, 2024-03-01, 4 / A, 2025-01-02, 8")
    windows = grid("name, first, last / P1, 45323, 45352 / P2, 2024-01-01, 2024-02-01 / P3, 2025, 2025")
    assert rows("PERIOD_STATS", panel, "x", windows)[1] == ["A", 3, 1.5, 8]


@checked("CROSSTAB_TEST", against="scipy")
def test_crosstabs_agree_with_scipy():
    y, x, table = cells(ANES[["vote"]]), cells(ANES[["educ", "popul"]]), pd.crosstab(ANES.educ, ANES.vote)
    test = stats.chi2_contingency(table, correction=False)
    header, education, population = rows("CROSSTAB_TEST", y, x)
    expected = [944, 11.2770, 6, test.pvalue, stats.contingency.association(table), 0]
    assert education[1:] == pytest.approx(expected, rel=1e-5)
    assert "no result for popul" in header[0] and isinstance(population[1], ErrorValue)
    for view, cells_expected in (("counts", table), ("expected", test.expected_freq)):
        assert_allclose([row[2:] for row in rows("CROSSTAB_TEST", y, x, view)[1:8]], cells_expected)


@checked("QUANTILE_GROUPS", against="pandas")
@pytest.mark.parametrize("values", [ANES.income, ANES.age, pd.Series(RANDOM.normal(size=101))])
def test_quantile_groups_agree_with_pandas(values):
    assert np.ravel(rows("QUANTILE_GROUPS", column(values))[1:]).tolist() == list(pd.qcut(values, 5, labels=False) + 1)


def test_quantile_groups_with_blanks_weights_and_heavy_ties():
    assert rows("QUANTILE_GROUPS", grid("x / 4 / _ / 1 / 2 / 3"), 2)[1:] == [[2], [""], [1], [1], [2]]
    assert rows("QUANTILE_GROUPS", grid("x / 1 / 2 / 3 / 4"), 2, grid("w / 9 / 1 / 1 / 1"))[1:] == [[1], [2], [2], [2]]
    assert corner("QUANTILE_GROUPS", grid("0 / 0 / 0 / 0 / 9"), 4) == "Group (2 groups left empty)"


@checked("DIVERSITY_INDEX", against="a closed form")
@pytest.mark.parametrize(
    ("method", "expected"), [("blau", 0.625), ("blau_normalized", 0.9375), ("shannon", 1.5 * np.log(2))]
)
def test_diversity_is_the_same_for_counts_and_shares(method, expected):
    _, counts, shares, empty, negative = rows(
        "DIVERSITY_INDEX", grid("2, 1, 1 / 0.5, 0.25, 0.25 / 0, 0, 0 / 3, -1, 1"), method
    )
    assert counts + shares + rows("DIVERSITY_INDEX", grid("2, 1, 1"), method)[1] == pytest.approx([expected] * 3)
    assert (empty[0].code, negative[0].code) == ("#DIV/0!", "#VALUE!")


def test_a_blank_first_row_keeps_the_results_beside_their_rows():
    assert rows("QUANTILE_GROUPS", grid("Pay / _ / 3 / 1 / 2"), 2)[1:] == [[""], [2], [1], [1]]
    assert rows("DIVERSITY_INDEX", grid("Women, Men / _, _ / 5, 5 / 0, 7"))[1:] == [[""], [0.5], [0]]
