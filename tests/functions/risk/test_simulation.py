"""Expected values: scipy, closed forms and the properties that define each method."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.spatial.distance import mahalanobis

from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

TARGET = np.array([[1, -0.3, -0.4, 0.3], [-0.3, 1, 0.2, -0.1], [-0.4, 0.2, 1, -0.5], [0.3, -0.1, -0.5, 1]])
MEAN, SD = np.array([0.13, 0.9, 0.07, 0.6]), np.array([0.01, 0.04, 0.01, 0.05])
LIMITS = np.array([[0.15, 0.2, 0, 0.045], [0.7, 0.8, 1, 1.1], [0, 0.05, 0.15, 0.2], [0.7, 1, 0, 0.3]])
HISTORY = np.random.default_rng(0).multivariate_normal(MEAN, TARGET * np.outer(SD, SD), 11)


def sample(*arguments):
    return np.array(rows(*arguments)[1:])


def truncated(low, high, mean, sd):
    return np.array(stats.truncnorm.stats((low - mean) / sd, (high - mean) / sd, mean, sd))


def test_rank_keeps_the_values_and_nears_the_target():
    data = np.random.default_rng(1).normal(size=(5000, 4))
    result = sample("IMAN_CONOVER", cells(data), cells(TARGET))
    assert (np.sort(result, axis=0) == np.sort(data, axis=0)).all()
    assert np.corrcoef(result.T) == pytest.approx(TARGET, abs=0.02)


@checked("IMAN_CONOVER", against="the target correlations, measured with numpy")
def test_linear_is_exact_on_data_that_are_already_correlated():
    result = sample("IMAN_CONOVER", cells(HISTORY), cells(np.where(np.tri(4), TARGET, np.nan)), "linear")
    assert np.corrcoef(result.T) == pytest.approx(TARGET)
    assert [*result.mean(axis=0), *result.std(axis=0)] == pytest.approx([*HISTORY.mean(axis=0), *HISTORY.std(axis=0)])


def test_the_fewest_rows_work_for_every_seed():
    for seed in range(20):
        assert sample("IMAN_CONOVER", cells(HISTORY[:5]), cells(TARGET), "rank", seed).shape == (5, 4)


def test_correlations_are_matched_by_name():
    named = grid("_, C, A, B / C, 1, 0.5, 0 / A, 0.5, 1, -0.2 / B, 0, -0.2, 1")
    check = frame("IMAN_CONOVER", cells(pd.DataFrame(HISTORY[:, :3], columns=list("ABC"))), named, "linear", 0, "check")
    assert check["Pearson"].to_dict() == pytest.approx({"A and B": -0.2, "A and C": 0.5, "B and C": 0})


@checked("SIMULATE_CORRELATED", against="scipy's distributions and the closed form for Spearman's correlation")
def test_a_latin_hypercube_has_one_draw_in_each_stratum():
    marginals = grid("Name, Family, P1, P2 / Cost, lognormal, 0, 1 / Delay, exponential, 2")
    cost, delay = sample("SIMULATE_CORRELATED", marginals, grid("1, 0.7 / 0.7, 1"), "rank", "latin_hypercube", 500).T
    for probabilities in (stats.lognorm.cdf(cost, 1), stats.expon.cdf(delay, scale=2)):
        assert np.sort((probabilities * 500).astype(int)).tolist() == list(range(500))
    assert stats.spearmanr(cost, delay).statistic == pytest.approx(6 / np.pi * np.arcsin(0.35), abs=0.03)
    assert "warning" in corner("SIMULATE_CORRELATED", marginals, grid("1, 0.7 / 0.7, 1"), "linear")


@pytest.mark.parametrize(
    ("matrix", "why"),
    [
        ("1, 0.9, -0.9 / 0.9, 1, 0.9 / -0.9, 0.9, 1", "is -0.8"),
        ("1, 0.2, 0 / 0.3, 1, 0 / 0, 0, 1", "symmetric"),
        ("2, 0, 0 / 0, 1, 0 / 0, 0, 1", "1 on the diagonal"),
        ("1, 0 / 0, 1", "2 rows for 3"),
    ],
)
def test_invalid_correlations(matrix, why):
    assert why in reason("IMAN_CONOVER", cells(HISTORY[:, :3]), grid(matrix))


@checked("INTERVAL_MOMENTS", against="scipy")
def test_interval_moments():
    def moments(*arguments):
        return frame("INTERVAL_MOMENTS", *arguments).to_numpy().T

    low, high = LIMITS[:, 2], LIMITS[:, 3]
    assert moments(*map(column, (low, high, MEAN, SD)))[1:] == pytest.approx(truncated(low, high, MEAN, SD), rel=1e-7)
    assert moments(1000, 2000, 0, 1)[1:, 0] == pytest.approx([1000.001, 1e-6], rel=1e-5)
    assert moments(1, 4, 0, 1, "uniform")[:, 0] == pytest.approx([np.diff(stats.norm.cdf([1, 4]))[0], 2.5, 0.75])
    mean = stats.norm(2, 3).expect(lb=1, ub=4)
    variance = stats.norm(2, 3).expect(lambda x: (x - mean) ** 2, lb=1, ub=4)
    assert moments(1, 4, 2, 3, "partial")[1:, 0] == pytest.approx([mean, variance])
    assert "warning" in corner("INTERVAL_MOMENTS", 9, 10, 0, 1, "partial")
    assert "above low" in reason("INTERVAL_MOMENTS", 2, 2, 0, 1)


@checked("SAFETY_INDEX", against="scipy")
def test_the_safety_index_uses_mahalanobis_distances():
    desired, danger, covariance = MEAN + SD, MEAN - 3 * SD, TARGET * np.outer(SD, SD)
    states = cells(np.array([HISTORY[0], desired, danger]))
    result = frame("SAFETY_INDEX", states, column(desired), column(danger), cells(covariance))
    near, far = (mahalanobis(HISTORY[0], profile, np.linalg.inv(covariance)) for profile in (desired, danger))
    assert result["Index"].tolist() == pytest.approx([far / (near + far), 1, 0])


@checked("RISK_SCENARIOS", against="indices recalculated from its paths with scipy")
def test_scenarios_follow_from_their_paths():
    arguments = ("RISK_SCENARIOS", cells(HISTORY), cells(LIMITS), 3)
    mean, sd, inverse = HISTORY.mean(axis=0), HISTORY.std(axis=0, ddof=1), np.linalg.inv(np.cov(HISTORY.T))
    desired, danger = truncated(*LIMITS.T[:2], mean, sd), truncated(*LIMITS.T[2:], mean, sd)

    def indices(value, reach):
        state = truncated(value - reach, value + reach, mean, sd)
        near, far = (np.array([mahalanobis(state[k], end[k], inverse) for k in (0, 1)]) for end in (desired, danger))
        return far / (near + far)

    second = frame(*arguments, "show=paths").query("Period == 2")
    reach, summary = second["Standard deviation"].to_numpy(), frame(*arguments)
    assert second["Optimistic"].tolist() == pytest.approx(second["Mean"] + reach * [1, -1, -1, 1])
    for place, scenario in enumerate(["Optimistic", "Neutral", "Pessimistic"]):
        assert summary.iloc[1, place::3].tolist() == pytest.approx(indices(second[scenario].to_numpy(), reach))
    assert frame(*arguments, "show=observed").iloc[0].tolist() == pytest.approx(indices(HISTORY[0], sd))
    ranges = frame(*arguments, "show=ranges")
    assert ranges.loc["All", "R_E range"] == pytest.approx(np.ptp(summary.to_numpy()[:, :3]))
    assert ranges.loc["Neutral", "Correlation"] == pytest.approx(summary.corr().iloc[1, 4])


def test_the_periods_means_carry_the_correlations():
    paths = frame("RISK_SCENARIOS", cells(HISTORY), cells(LIMITS), 1500, "show=paths")
    assert np.corrcoef(paths["Mean"].to_numpy().reshape(4, -1)) == pytest.approx(np.corrcoef(HISTORY.T), abs=0.08)


def test_scenario_errors_and_warnings():
    assert "check the units of X1" in corner("RISK_SCENARIOS", cells(HISTORY * [100, 1, 1, 1]), cells(LIMITS))
    assert "overlap" in reason("RISK_SCENARIOS", cells(HISTORY), cells(LIMITS + np.array([0, 0, 0, 0.12])))
    assert "at least 5" in reason("RISK_SCENARIOS", cells(HISTORY[:4]), cells(LIMITS))
    assert "constant" in reason("RISK_SCENARIOS", cells(HISTORY * [0, 1, 1, 1]), cells(LIMITS))
