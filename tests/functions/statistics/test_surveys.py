"""Expected values: statsmodels, and sums worked by hand."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.api import OLS
from statsmodels.stats.proportion import proportion_confint, proportions_ztest

from support import column, frame, grid, reason, rows, stats
from support.references import checked


@checked("PROPORTION_TEST", against="statsmodels")
def test_proportions_agree_with_statsmodels():
    result = frame("PROPORTION_TEST", column([0, 0.035, 1]), column([50, 200, 10]), 0.05, 0.9)
    for (_, row), count, n in zip(result.iterrows(), (0, 7, 10), (50, 200, 10), strict=True):
        assert [row["Lower"], row["Upper"]] == pytest.approx(proportion_confint(count, n, 0.1, "wilson"))
        assert [row["z"], row["p-value"]] == pytest.approx(proportions_ztest(count, n, 0.05, prop_var=0.05))


def test_a_table_is_read_row_by_row_with_a_nominal_value_per_column():
    result = rows("PROPORTION_TEST", grid("Test, Loose, Strict / A, 0.05, 0.01 / B, _, 0.02"), 99, [[0.05, 0.01]])
    assert [row[:3] for row in result[1:]] == [["A", "Loose", 0.05], ["A", "Strict", 0.01], ["B", "Strict", 0.02]]
    assert [row[-2] for row in result[1:]] == pytest.approx([0, 0, 1])


def test_sample_sizes_label_the_rows():
    result = frame("PROPORTION_TEST", grid("n, Alpha 0.05 / 200, 0.2 / 500, 0.5"), 100)
    assert result["Standard error"].to_dict() == pytest.approx({200: 0.04, 500: 0.05})


def test_unequal_clusters():
    # Mean squares 30 between and 4/3 within; the typical size is 2.4.
    result = stats("DESIGN_EFFECT", column([2] * 5), column("AABBB"), column([1, 3, 6, 7, 8]))
    assert result["Intraclass correlation"] == pytest.approx(43 / 47.8)
    assert result["Effective n"] == pytest.approx(5 / (1 + 1.5 * 43 / 47.8))


def test_a_negative_correlation_counts_as_none():
    result = stats("DESIGN_EFFECT", column([1, 1, 3, 3]), column("AABB"), column([1, 5, 1, 5]))
    assert (result["Intraclass correlation"], result["Design effect"]) == (-1, 1.25)
    assert stats("DESIGN_EFFECT", column([10, 10, 30, 30]))["Effective n"] == pytest.approx(3.2)


def test_errors():
    assert "fraction" in reason("PROPORTION_TEST", 12, 100)
    assert "2 values for 3" in reason("PROPORTION_TEST", column([0.1, 0.2, 0.3]), column([10, 20]))
    assert "needs values" in reason("DESIGN_EFFECT", column([1, 2, 2, 4]), column("AABB"))
    assert "positive weight" in reason("DESIGN_EFFECT", column([1, 0, 2]))


def test_trials_are_matched_to_proportions_by_heading():
    assert frame("PROPORTION_TEST", grid("A, B / 0.1, 0.2"), grid("B, A / 10, 1000"))["n"].to_dict() == {
        "A": 1000,
        "B": 10,
    }


def test_sample_sizes_as_labels_do_not_take_the_heading_of_the_trials():
    result = frame("PROPORTION_TEST", grid("n, Rate / 200, 0.1 / 500, 0.2"), 50)
    assert result.index.name == "Size" and result["n"].to_dict() == {200: 50, 500: 50}


@checked("DESIGN_EFFECT", against="Kish's formulas on an analysis of variance in statsmodels")
def test_design_effects_against_an_analysis_of_variance():
    random, clusters = np.random.default_rng(0), np.arange(60) // 5
    weights, values = random.uniform(1, 4, 60), random.normal(size=12)[clusters] + random.normal(size=60)
    f = OLS(values, pd.get_dummies(clusters, dtype=float)).fit().fvalue
    correlation = (f - 1) / (f + 4)
    effect = (1 + weights.var() / weights.mean() ** 2) * (1 + 4 * correlation)
    result = stats("DESIGN_EFFECT", column(weights), column(clusters, "Cluster"), column(values))
    assert [result["Intraclass correlation"], result["Effective n"]] == pytest.approx([correlation, 60 / effect])
