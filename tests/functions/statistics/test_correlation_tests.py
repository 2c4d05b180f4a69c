import numpy as np
import pytest
from scipy import stats as scipy_stats

from support import column, frame, grid, reason, rows, stats
from support.references import checked


@checked("CORRELATION_TEST", against="scipy")
def test_one_correlation_agrees_with_scipy():
    x, y = np.random.default_rng(3).normal(size=(2, 30))
    test = scipy_stats.pearsonr(x, x + 2 * y)
    row = dict(zip(*rows("CORRELATION_TEST", float(test.statistic), 30, 0.1), strict=True))
    assert [row["p-value"], row["Lower"], row["Upper"]] == pytest.approx([test.pvalue, *test.confidence_interval(0.9)])
    assert rows("CORRELATION_TEST", float(row["Critical r"]), 30)[1][3] == pytest.approx(0.1)
    assert rows("CORRELATION_TEST", float(test.statistic), 30, "tails=1")[1][3] == pytest.approx(test.pvalue / 2)


def test_the_critical_correlations_of_the_resiliency_paper():
    assert list(frame("CORRELATION_TEST", grid("0.1 / 0.1"), grid("2626 / 436"))["Critical r"]) == pytest.approx(
        [0.03825, 0.09393], abs=1e-5
    )


def test_a_table_is_read_by_rows_with_both_labels():
    r, n = grid("Firm, P1, P2 / A, 0.9, _ / B, 0.1, -1"), grid("Firm, P2, P1 / B, 40, 30 / A, 20, 10")
    assert [[*row[:4], row[-1]] for row in rows("CORRELATION_TEST", r, n)[1:]] == [
        ["A", "P1", 0.9, 10, True],
        ["B", "P1", 0.1, 30, False],
        ["B", "P2", -1, 40, True],
    ]


def test_impossible_correlations_and_sizes_are_refused():
    assert "from -1 to 1" in reason("CORRELATION_TEST", 1.2, 30)
    assert "at least 3" in reason("CORRELATION_TEST", 0.2, 2)
    assert "short of 1" in reason("CORRELATION_EQUALITY_TEST", grid("1 / 0.2"), grid("0.5 / 0.2"), 30)


@checked("CORRELATION_EQUALITY_TEST", against="published critical values")
@pytest.mark.parametrize(("alpha", "critical"), [(0.05, 3.2999), (0.01, 3.7325)])
def test_larntz_and_perlman_on_the_figures_of_the_resiliency_paper(alpha, critical):
    widest = np.tanh(4.26 / np.sqrt(433 / 2))
    test = stats("CORRELATION_EQUALITY_TEST", column([0.01] * 52 + [widest]), column([0.0] * 53), 436, None, alpha)
    assert [test["T"], test["Critical value"], test["p-value"]] == pytest.approx([4.26, critical, 0.00108], abs=5e-5)
    assert (test["Verdict"], test["Largest gap"]) == ("the correlations differ", "53")


@checked("CORRELATION_EQUALITY_TEST", against="a closed form")
@pytest.mark.parametrize("first", ["1, 0.5, 0.2 / 0.5, 1, 0 / 0.2, 0, 1", "1, _, _ / 0.5, 1, _ / 0.2, 0, 1"])
def test_of_two_matrices_one_triangle_counts(first):
    gaps = frame("CORRELATION_EQUALITY_TEST", grid(first), grid("1, 0, 0 / 0, 1, 0 / 0, 0, 1"), 13, 43, "show=cells")
    assert list(gaps["Standardised gap"]) == pytest.approx(np.arctanh([0.5, 0.2, 0]) * np.sqrt(8))
