import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import stats as scipy
from statsmodels.stats.meta_analysis import effectsize_smd
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.oneway import anova_oneway

from support import column, corner, frame, reason, stats
from support.references import checked

RANDOM = np.random.default_rng(4)
SAMPLES = {"a": RANDOM.normal(0, 1, 12), "b": RANDOM.normal(1, 3, 20), "c": RANDOM.normal(2, 1, 15).round(1)}
DATA = pd.DataFrame([(name, value) for name, values in SAMPLES.items() for value in values], columns=["g", "y"])
OLS = smf.ols("y ~ g - 1", DATA).fit()


def call(samples=SAMPLES):
    labels = [name for name, values in samples.items() for _ in values]
    return "GROUP_COMPARE", column(np.concatenate(list(samples.values())), "y"), column(labels, "Kind")


@checked("GROUP_COMPARE", against="scipy and statsmodels")
@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("welch", anova_oneway(SAMPLES.values())),
        ("auto", anova_oneway(SAMPLES.values())),
        ("anova", scipy.f_oneway(*SAMPLES.values())),
        ("ranks", scipy.kruskal(*SAMPLES.values())),
    ],
)
def test_each_test_and_the_effect_sizes_agree_with_their_peers(method, expected):
    result = stats(*call(), method)
    assert_allclose([result["Statistic"], result["p-value"]], [expected.statistic, expected.pvalue])
    omega = (OLS.ess - 2 * OLS.scale) / (OLS.centered_tss + OLS.scale)
    sizes = [OLS.rsquared, omega, scipy.kruskal(*SAMPLES.values()).statistic / 46]
    assert_allclose([result["Eta²"], result["Omega²"], result["Epsilon² of the ranks"]], sizes)


def test_group_test_gives_welchs_f_for_more_than_two_groups():
    row, expected = frame("GROUP_TEST", *call()[1:]).iloc[0], anova_oneway(SAMPLES.values())
    assert_allclose(row[["Statistic", "df", "Second df"]].astype(float), [expected.statistic, *expected.df])


@pytest.mark.parametrize("method", ["welch", "anova", "ranks"])
def test_pairs_agree_with_their_peers(method):
    pairs = frame(*call(), method, 0.1, "pairs")
    assert_allclose(pairs["Adjusted p-value"], multipletests(pairs["p-value"], method="holm")[1])
    for name, row in pairs.iterrows():
        first, second = SAMPLES[name], SAMPLES[row["Lower group"]]
        ranks = scipy.mannwhitneyu(first, second, method="asymptotic")
        welch, pooled = scipy.ttest_ind(first, second, equal_var=False), OLS.t_test(f"g[{name}] - g[{row.iloc[0]}]")
        expected = {
            "welch": [first.mean() - second.mean(), *welch.confidence_interval(0.9), welch.pvalue],
            "anova": [*pooled.effect, *pooled.conf_int(0.1)[0], pooled.pvalue],
            "ranks": [np.median(first) - np.median(second), np.nan, np.nan, ranks.pvalue],
        }[method]
        assert_allclose(row[["Difference", "Lower", "Upper", "p-value"]].astype(float), expected)
        moments = [each for sample in (first, second) for each in (sample.mean(), sample.std(ddof=1), len(sample))]
        assert row["Hedges' g"] == pytest.approx(effectsize_smd(*moments)[0])
        assert row["Chance of being higher"] == pytest.approx(ranks.statistic / len(first) / len(second))


def test_groups_assumptions_and_points_agree_with_scipy():
    assert_allclose(
        frame(*call(), "show=groups").loc["b"].iloc[2:4], scipy.ttest_1samp(SAMPLES["b"], 0).confidence_interval()
    )
    checks = frame(*call(), "show=assumptions")
    shapes = multipletests([scipy.shapiro(sample).pvalue for sample in SAMPLES.values()], method="holm")[1]
    assert_allclose(checks["p-value"], [*shapes, scipy.levene(*SAMPLES.values()).pvalue])
    assert checks.Verdict.iloc[-1] == "allowed for" and "variances differ" in corner(*call(), "anova")
    points = frame(*call(), "show=points").loc["b"]
    assert_allclose(points.Value, np.sort(SAMPLES["b"]))
    assert (points.Position.round() == 2).all()


def test_skewed_values_call_for_ranks_until_the_groups_are_large():
    def skewed(count):
        return {"a": (values := scipy.expon.ppf((np.arange(count) + 0.5) / count)), "b": values + 1}

    assert stats(*call(skewed(40)))["Test"] == "the Mann-Whitney test"
    assert "warning: the values of groups a, b are far from normal" in corner(*call(skewed(40)), "welch")
    assert stats(*call(skewed(400)))["Test"] == "Welch's t test"


def test_groups_that_cannot_be_compared_say_why():
    assert "found 1 group" in reason(*call({"a": [1, 2], "b": [3]}))
    assert "all are equal" in reason(*call({"a": [1, 1], "b": [1, 1]}))
    assert "b do not vary" in reason(*call({"a": [1, 2], "b": [3, 3]}), "welch")
