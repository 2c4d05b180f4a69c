"""Expected values: scipy, Anderson and Darling's critical values, and Cox's closed form for the lognormal law."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.datasets import engel

from quantsheet.addin.cells import ErrorValue
from quantsheet.functions.distributions.goodness import _anderson_darling_p
from support import column, corner, frame, reason, rows
from support.references import checked

INCOMES = engel.load().data["income"].to_numpy()
SAMPLE = np.random.default_rng(5).standard_t(8, 60)


@checked("DIST_TEST", against="scipy")
def test_known_parameters_give_scipys_tests():
    _, _, _, *result = frame("DIST_TEST", column(SAMPLE), "normal", [[0, 1]]).iloc[0]
    cramer, kolmogorov = stats.cramervonmises(SAMPLE, "norm"), stats.kstest(SAMPLE, "norm")
    assert result == pytest.approx([cramer.statistic, cramer.pvalue, kolmogorov.statistic, kolmogorov.pvalue])


@pytest.mark.parametrize(("statistic", "p"), [(0.2835, 0.95), (1.933, 0.1), (2.492, 0.05), (3.878, 0.01)])
def test_the_limiting_anderson_darling_law(statistic, p):
    assert _anderson_darling_p(statistic) == pytest.approx(p, rel=1e-3)


def test_simulated_p_values_allow_for_estimation():
    ours = frame("DIST_TEST", column(np.exp(SAMPLE / 3)), "exponential", None, 0).iloc[0]
    assert ours["Anderson-Darling"] == pytest.approx(
        stats.anderson(np.exp(SAMPLE / 3), "expon", method="interpolate")[0]
    )
    peer = stats.goodness_of_fit(stats.norm, SAMPLE, n_mc_samples=4000, rng=0)
    assert frame("DIST_TEST", column(SAMPLE), "normal", None, 4000).iloc[0, 2] == pytest.approx(peer.pvalue, abs=0.04)
    assert "conservative" in corner("DIST_TEST", column(SAMPLE), "normal", None, 0)
    assert "Monte Carlo error of p up to 0.035" in corner("DIST_TEST", column(SAMPLE), "normal")


def test_an_outlier_leaves_the_statistic_finite():
    result = frame("DIST_TEST", column([*SAMPLE, 60]), "normal", [[0, 1]]).iloc[0]
    assert 20 < result["Anderson-Darling"] < 60 and 0 < result["Anderson-Darling p-value"] < 1e-9
    assert "can take" in reason("DIST_TEST", column([0.2, 1.5]), "uniform", [[0, 1]])


@checked("DIST_COMPARE", against="Cox's closed form")
def test_coxs_closed_form():
    n, mu, v = len(INCOMES), np.log(INCOMES).mean(), np.log(INCOMES).var()
    result = frame("DIST_COMPARE", column(INCOMES), "lognormal", "exponential").iloc[0]
    assert result["T"] == pytest.approx(n * np.log(INCOMES.mean() / np.exp(mu + v / 2)), rel=1e-8)
    assert result["Standard error"] == pytest.approx(np.sqrt(n * (np.exp(v) - 1 - v - v**2 / 2)), rel=1e-7)


def test_dagum_against_its_rivals_on_engels_incomes():
    result = frame("DIST_COMPARE", column(INCOMES), "dagum", "singh_maddala, lognormal, gamma")
    assert result["z"].tolist() == pytest.approx([1.370, -4.019, -1.519, -2.714, -0.979, -9.403], abs=2e-3)
    assert result["Outcome"].tolist() == ["keep", "reject towards rival"] * 3
    assert set(result["Verdict"]) == {"dagum"}


def test_the_bootstrap_p_decides():
    result = frame("DIST_COMPARE", column(INCOMES), "gamma", "lognormal", 0.01, 19).iloc[0]
    assert result["p-value"] < 0.01 and result["Bootstrap p-value"] == 0.05 and result["Outcome"] == "keep"


@pytest.mark.parametrize(
    ("values", "family", "rival", "why"),
    [
        (INCOMES, "exponential", "gamma", "not separate"),
        (INCOMES, "normal", "lognormal", "does not cover"),
        (stats.burr.rvs(1.2, 1, size=200, random_state=0), "dagum", "gamma", "too heavy"),
    ],
)
def test_a_pair_without_a_test_is_marked_alone(values, family, rival, why):
    _, first, second = rows("DIST_COMPARE", column(values), family, rival)
    assert isinstance(first[7], ErrorValue) and why in first[7].reason
    assert isinstance(first[2], float) and isinstance(second[2], float)


@checked("TEST_POWER", against="the nominal size of each test")
@pytest.mark.parametrize("test", ["cox", "anderson_darling", "cramer_von_mises", "kolmogorov_smirnov", "chi_square"])
def test_size_is_near_alpha_and_power_above_it(test):
    def rate(truth, parameters, show):
        rival = "gamma" if test == "cox" else None
        return frame("TEST_POWER", test, "lognormal", truth, [parameters], 150, rival, 0.1, 400, 0, show).iloc[0, 0]

    assert rate("lognormal", [0, 0.5], "summary") == pytest.approx(0.1, abs=0.055)
    assert rate("lognormal", [0, 0.5], "adjusted") == pytest.approx(0.1, abs=0.055)
    assert rate("gamma", [1, 1], "summary") > 0.7 and rate("gamma", [1, 1], "adjusted") > 0.7


def test_details_add_up_and_sizes_do_not_disturb_each_other():
    design = ("TEST_POWER", "cox", "lognormal", "gamma", [[4, 1]])
    detail = frame(*design, "30; 60", "gamma", "0.05; 0.01", 100, 0, "detail")
    rate = detail["Rate"].to_numpy()
    assert rate == pytest.approx(detail["Towards rival"] + detail["Away from rival"])
    assert detail["Standard error"].tolist() == pytest.approx(np.sqrt(rate * (1 - rate) / 100))
    assert frame(*design, 60, "gamma", 0.05, 100).iloc[0, 0] == rate[2]


def test_undefined_replications_are_counted():
    detail = frame("TEST_POWER", "chi_square", "lognormal", "normal", [[2, 1]], 30, None, None, 400, 0, "detail")
    assert detail["Undefined tests"].iloc[0] / 400 == pytest.approx(1 - stats.norm.cdf(2) ** 30, abs=0.08)


def test_errors():
    assert "needs one" in reason("TEST_POWER", "cox", "gamma", "gamma", [[2, 1]], 50)
    assert "no degrees" in reason("TEST_POWER", "chi_square", "dagum", "gamma", [[2, 1]], 5)
    assert "at most" in reason("TEST_POWER", "chi_square", "normal", "normal", [[0, 1]], 100_000, None, None, 1_000_000)
