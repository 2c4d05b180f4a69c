"""Expected values: scipy's distributions and fits, closed forms, and published fits to Engel's incomes."""

import numpy as np
import pytest
from scipy import integrate, stats
from statsmodels.datasets import engel

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, reason, rows
from support.references import checked

INCOMES = column(engel.load().data["income"], "Income")
LAWS = {
    "normal": ([1, 2], stats.norm(1, 2)),
    "t": ([4, 1, 2], stats.t(4, 1, 2)),
    "gpd": ([0.2, 2, 0], stats.genpareto(0.2, 0, 2)),
    "gev": ([0.2, 2, 1], stats.genextreme(-0.2, 1, 2)),
    "exponential": ([3], stats.expon(0, 3)),
    "lognormal": ([1, 0.5], stats.lognorm(0.5, 0, np.e)),
    "gamma": ([2, 3], stats.gamma(2, 0, 3)),
    "weibull": ([2, 3], stats.weibull_min(2, 0, 3)),
    "dagum": ([3, 2, 0.7], stats.burr(3, 0.7, 0, 2)),
    "singh_maddala": ([3, 2, 1.5], stats.burr12(3, 1.5, 0, 2)),
    "chi_square": ([3], stats.chi2(3)),
    "f": ([5, 9], stats.f(5, 9)),
    "uniform": ([1, 4], stats.uniform(1, 3)),
}
POINTS, PROBABILITIES = [-3, -0.2, 0, 0.4, 1.5, 9], [0.001, 0.3, 0.5, 0.95]


def values(family, parameters, at, show):
    return frame("DIST_VALUE", family, [parameters], column(at), show).iloc[:, 0].to_numpy()


def fitted(sample, family, *options):
    return frame("DIST_FIT", column(sample), family, *options).iloc[0]


@checked("DIST_VALUE", "DIST_SAMPLE", against="scipy")
@pytest.mark.parametrize("family", LAWS)
def test_values_and_draws_are_scipys(family):
    parameters, law = LAWS[family]
    assert values(family, parameters, POINTS, "cdf") == pytest.approx(law.cdf(POINTS))
    assert values(family, parameters, POINTS, "pdf") == pytest.approx(law.pdf(POINTS))
    assert values(family, parameters, PROBABILITIES, "quantile") == pytest.approx(law.ppf(PROBABILITIES))
    assert stats.kstest(np.ravel(rows("DIST_SAMPLE", family, [parameters], 2000)[1:]), law.cdf).pvalue > 0.01


@checked("DIST_FIT", against="scipy")
@pytest.mark.parametrize("family", LAWS)
def test_fits_are_at_least_as_likely_as_scipys(family):
    law = LAWS[family][1]
    sample = law.rvs(150, random_state=3)
    held = {} if family in ("normal", "t", "gev", "uniform") else {"floc": 0}
    held |= {"fscale": 1} if family in ("chi_square", "f") else {}
    best = law.dist.logpdf(sample, *law.dist.fit(sample, *law.args[: law.dist.numargs], **held)).sum()
    assert best - 1e-7 <= fitted(sample, family)["Log-likelihood"] <= best + 1e-3


@pytest.mark.parametrize("family", ["t", "gpd", "gev", "gamma", "weibull", "dagum", "singh_maddala"])
def test_units_change_only_the_scale(family):
    sample = LAWS[family][1].rvs(80, random_state=4)
    plain, scaled = fitted(sample, family), fitted(sample * 1e9, family)
    assert scaled.iloc[4] == pytest.approx(plain.iloc[4], rel=1e-5)
    assert scaled["Log-likelihood"] == pytest.approx(plain["Log-likelihood"] - 80 * np.log(1e9))


def test_fits_to_engels_incomes():
    expected = {"dagum": -1732.158, "singh_maddala": -1734.516, "lognormal": -1734.774, "gamma": -1747.592}
    for family, log_likelihood in expected.items():
        assert frame("DIST_FIT", INCOMES, family).iloc[0, 1] == pytest.approx(log_likelihood, abs=5e-4)
    assert frame("DIST_FIT", INCOMES, "dagum").iloc[0, 4:].tolist() == pytest.approx([3.0971, 539.99, 3.1185], rel=1e-4)


def test_standard_errors_and_quantile_plot_of_a_normal_fit():
    sample = np.random.default_rng(0).normal(1e6, 3, 50)
    errors = fitted(sample, "normal", "show=std_errors")
    assert errors.iloc[4:].tolist() == pytest.approx(sample.std() / np.sqrt([50, 100]), rel=1e-4)
    plot = frame("DIST_FIT", column(sample), "normal", "show=qq")
    assert plot["Value"].tolist() == sorted(sample)
    expected = stats.norm.ppf((np.arange(50) + 0.5) / 50, sample.mean(), sample.std())
    assert plot["Fitted quantile"].tolist() == pytest.approx(expected, abs=1e-6)


def test_a_pareto_fit_stops_at_the_uniform_law():
    crowded = column([5, 8, 9, 9.5, 9.8, 9.9, 10])
    assert rows("DIST_FIT", crowded, "gpd")[1][5:] == [-1, 10, 0]
    assert "at a bound" in corner("DIST_FIT", crowded, "gpd")
    shape, _, location = rows("DIST_FIT", crowded, "gpd", "show=std_errors")[1][5:]
    assert isinstance(shape, ErrorValue) and location == ""


def test_one_bad_column_leaves_the_others():
    result = rows("DIST_FIT", cells(np.array([[2.0, 5], [4, 5], [9, 5]])), "normal")
    assert result[1][5] == pytest.approx(5) and isinstance(result[2][5], ErrorValue)


def test_errors():
    assert "row 2" in reason("DIST_FIT", column([3, 0, 2, 7]), "lognormal")
    assert "only the stable" in reason("DIST_FIT", INCOMES, "gamma", "quantile")
    assert "starting points" in reason("DIST_FIT", column([0] * 30 + [1, -2, 3]), "t", code="#NUM!")
    assert "needs 2 (Shape, Scale)" in reason("DIST_VALUE", "gamma", 2, 1)
    assert "Standard deviation" in reason("DIST_SAMPLE", "normal", [[0, -1]], 5)
    assert "probability" in reason("DIST_VALUE", "normal", [[0, 1]], 2, "quantile")


@pytest.mark.parametrize(("alpha", "beta"), [(1.7, -0.3), (1.99, 0.5), (1.2, 1), (1, 0.6), (0.9, -0.5), (0.6, 0.2)])
def test_the_stable_law_is_scipys(alpha, beta):
    law, parameters = stats.levy_stable(alpha, beta, 0.5, 2), [alpha, beta, 0.5, 2]
    assert values("stable", parameters, POINTS, "pdf") == pytest.approx(law.pdf(POINTS), abs=1e-6)

    def cdf(x):
        """From the characteristic function, since scipy's is off by up to 0.001 near the location."""

        def integrand(t):
            skew = -2 / np.pi * np.log(t) if alpha == 1 else np.tan(np.pi * alpha / 2)
            return np.exp(-((2 * t) ** alpha)) * np.sin(beta * skew * (2 * t) ** alpha + t * (0.5 - x)) / t

        return (
            0.5 - integrate.quad(integrand, 1e-15, 20 ** (1 / alpha) / 2, points=[1e-6, 0.01, 1], limit=2000)[0] / np.pi
        )

    assert values("stable", parameters, POINTS, "cdf") == pytest.approx(list(map(cdf, POINTS)), abs=1e-6)
    quantiles = values("stable", parameters, PROBABILITIES[1:], "quantile")
    assert list(map(cdf, quantiles)) == pytest.approx(PROBABILITIES[1:], abs=1e-6)
    draws = np.ravel(rows("DIST_SAMPLE", "stable", [parameters], 4000)[1:])
    assert [(draws < point).mean() for point in POINTS] == pytest.approx(list(map(cdf, POINTS)), abs=0.03)


@pytest.mark.parametrize(
    ("shape", "law"), [([2, 0], stats.norm(0, np.sqrt(2))), ([1, 0], stats.cauchy()), ([0.5, 1], stats.levy())]
)
def test_stable_laws_with_closed_forms_far_into_the_tails(shape, law):
    points, probabilities = [-1e6, -20, 0.05, 3, 1e9], [1e-9, 0.2, 1 - 1e-6]
    assert values("stable", [*shape, 0, 1], points, "pdf") == pytest.approx(law.pdf(points), rel=1e-5, abs=0)
    assert values("stable", [*shape, 0, 1], probabilities, "quantile") == pytest.approx(
        law.ppf(probabilities), rel=1e-3
    )


def test_the_stable_fit_is_a_maximum_of_scipys_likelihood():
    sample = stats.levy_stable.rvs(1.4, 0.3, size=40, random_state=1)
    fit = fitted(sample, "stable")
    parameters = fit.iloc[4:].to_numpy(dtype=float)
    assert stats.levy_stable.logpdf(sample, *parameters).sum() == pytest.approx(fit["Log-likelihood"], abs=1e-4)
    for shift in np.vstack([np.eye(4), -np.eye(4)]) * 0.02:
        assert stats.levy_stable.logpdf(sample, *parameters + shift).sum() < fit["Log-likelihood"]


def test_a_light_tailed_sample_gets_the_normal_law():
    sample = np.linspace(-1, 3, 30)
    assert fitted(sample, "stable").iloc[4:].tolist() == pytest.approx([2, 0, 1, sample.std() / np.sqrt(2)])
    assert rows("DIST_FIT", column(sample), "stable", "show=std_errors")[1][5:7] == ["", ""]
    assert fitted(sample, "stable", "quantile").iloc[4:7].tolist() == pytest.approx([2, 0, 1])


def test_the_quantile_method_recovers_a_law_from_its_quantiles():
    percentiles = [5, 25, 50, 75, 95]
    known = stats.levy_stable.ppf(np.array(percentiles) / 100, 1.5, 0.4, 1, 2)
    sample = np.interp(np.arange(101), percentiles, known)
    assert fitted(sample, "stable", "quantile").iloc[4:].tolist() == pytest.approx([1.5, 0.4, 1, 2], abs=1e-4)
