"""Expected values: all resamples enumerated, scipy, Kisielińska's Table 2 and the law of a uniform sample's median."""

import itertools

import numpy as np
import pytest
from scipy import stats
from statsmodels.datasets import engel

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

ENGEL = engel.load().data
SKEWED = np.random.default_rng(2).lognormal(size=40)
SIZES = column(range(21, 122, 10))


def gini(values):
    return np.abs(values[:, None] - values).mean() / (2 * values.mean())


@checked("BOOTSTRAP_QUANTILE", against="a list of all resamples")
@pytest.mark.parametrize("sample", [[1, 9], [3, 1, 8, 20], [1, 2, 2, 7, 30], [5, 1, 2, 2, 9, 40]])
def test_the_median_against_every_resample(sample):
    medians = np.median(list(itertools.product(sample, repeat=len(sample))), axis=1)
    result = frame("BOOTSTRAP_QUANTILE", column(sample)).iloc[0]
    assert list(result[["Estimate", "Bootstrap mean", "Variance"]]) == pytest.approx(
        [np.median(sample), medians.mean(), medians.var()]
    )


def test_another_quantile_against_every_resample():
    sample = [1, 2, 2, 7, 30]
    values, counts = np.unique(np.sort(list(itertools.product(sample, repeat=5)))[:, 3], return_counts=True)
    result = frame("BOOTSTRAP_QUANTILE", column(sample), 0.7, "show=distribution")
    assert result["Value"].tolist() == values.tolist()
    assert result["Weight"].tolist() == pytest.approx(counts / 5**5)
    assert frame("BOOTSTRAP_QUANTILE", column(np.arange(1, 101) * 2), 0.07).iloc[0, 1] == 14


def test_engels_incomes():
    result = frame("BOOTSTRAP_QUANTILE", column(ENGEL["income"])).iloc[0]
    assert result["Bootstrap mean"] == pytest.approx(stats.mstats.hdquantiles(ENGEL["income"], 0.5)[0])
    headings = ["Estimate", "Standard error", "Lower", "Upper", "Lower position", "Upper position"]
    assert result[headings].tolist() == pytest.approx([883.9849, 24.9784, 829.4974, 933.9193, 102, 133], abs=1e-4)


@checked("BOOTSTRAP_POSITIONS", against="Kisielińska's Table 2")
def test_the_papers_positions_are_the_mirror_rule_at_90_per_cent():
    printed = frame("BOOTSTRAP_POSITIONS", SIZES, 0.5, "mirror", 0.9)
    assert printed["Lower position"].tolist() == [6, 11, 15, 19, 24, 28, 33, 37, 42, 46, 51]
    assert printed["Upper position"].tolist() == [16, 21, 27, 33, 38, 44, 49, 55, 60, 66, 71]
    assert frame("BOOTSTRAP_POSITIONS", SIZES)["Upper position"].tolist() == [
        15,
        21,
        27,
        33,
        39,
        44,
        50,
        55,
        61,
        66,
        72,
    ]
    weights = frame("BOOTSTRAP_POSITIONS", 5, "show=weights")["Weight"]
    assert weights.tolist() == pytest.approx([0.05792, 0.25952, 0.36512, 0.25952, 0.05792])


@checked("BOOTSTRAP_QUANTILE", against="scipy")
@pytest.mark.parametrize("level", [0.2, 0.5, 0.8])
def test_the_binomial_interval_is_scipys(level):
    result = frame("BOOTSTRAP_QUANTILE", column(SKEWED), level, "binomial").iloc[0]
    assert [result["Lower"], result["Upper"]] == list(stats.quantile_test(SKEWED, p=level).confidence_interval())
    assert result["Coverage"] >= 0.95


def test_small_samples_and_poor_coverage_are_flagged():
    row = rows("BOOTSTRAP_QUANTILE", column([3, 1, 4, 1, 5]))[1]
    assert row[2] == 3 and isinstance(row[8], ErrorValue) and row[9] == 5
    assert frame("BOOTSTRAP_POSITIONS", 100, 0.99).iloc[0, 2] == pytest.approx(0.63, abs=0.005)
    assert "warning" in corner("BOOTSTRAP_POSITIONS", 100, 0.99)


@checked("BOOTSTRAP_STUDY", against="the exact distribution of a uniform sample's median")
def test_the_study_of_a_uniform_population():
    def shown(view):
        return frame("BOOTSTRAP_STUDY", grid("U, uniform, 0, 1 / Wide, uniform, 0, 10"), 21, None, None, 4000, 0, view)

    median = stats.beta(11, 11)
    assert shown("rmse").iloc[0, 0] == pytest.approx(median.std(), rel=0.04)
    assert shown("mae").iloc[0, 0] == pytest.approx(median.expect(lambda x: abs(x - 0.5)), rel=0.04)
    assert shown("std_errors").iloc[0, 0] == pytest.approx(median.std() / np.sqrt(4000), rel=0.04)
    assert shown("bias").iloc[0, 0] < 0.006 and shown("gap").iloc[0, 0] < 0.003
    assert shown("width").iloc[0].tolist() == pytest.approx([9 / 22, 90 / 22], rel=0.02)
    assert shown("coverage").iloc[0, 0] == pytest.approx(np.diff(stats.binom.cdf([5, 14], 21, 0.5))[0], abs=0.012)
    assert shown("bias").iloc[0, 2] == pytest.approx(10 * shown("bias").iloc[0, 0])


@checked("BOOTSTRAP", against="scipy")
@pytest.mark.parametrize("method", ["percentile", "basic", "bca"])
@pytest.mark.parametrize(
    ("statistic", "measure"),
    [("mean", np.mean), ("median", np.median), ("sd", stats.tstd), ("iqr", stats.iqr), ("gini", gini)],
)
def test_resampling_agrees_with_scipy(statistic, measure, method):
    # The same generator gives both the same resamples.
    peer = stats.bootstrap([SKEWED], measure, n_resamples=300, method=method, rng=np.random.default_rng(0))
    result = frame("BOOTSTRAP", column(SKEWED), statistic, method, 0.95, 300).iloc[0]
    expected = [measure(SKEWED), peer.standard_error, *peer.confidence_interval]
    assert result[["Estimate", "Standard error", "Lower", "Upper"]].tolist() == pytest.approx(expected)


def test_a_correlation_is_resampled_by_row():
    def pearson(x, y, axis):
        return stats.pearsonr(x, y, axis=axis).statistic

    peer = stats.bootstrap(ENGEL.to_numpy().T, pearson, paired=True, n_resamples=300, rng=np.random.default_rng(0))
    arguments = ("BOOTSTRAP", cells(ENGEL), "correlation", "bca", 0.95, 300)
    assert frame(*arguments).iloc[0, 4:].tolist() == pytest.approx(list(peer.confidence_interval))
    assert frame(*arguments, "show=draws").iloc[:, 0].tolist() == pytest.approx(peer.bootstrap_distribution)
    assert "undefined resamples" in corner("BOOTSTRAP", grid("1, 2 / 2, 7 / 4, 3"), "correlation")


def test_errors():
    assert "exactly 2" in reason("BOOTSTRAP", column(SKEWED), "correlation")
    assert "at least 0" in reason("BOOTSTRAP", column([3, -1, 2]), "gini")
    assert "populations, A" in reason("BOOTSTRAP_STUDY", grid("A, gamma, 2"), 21)
