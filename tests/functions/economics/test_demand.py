"""Expected values: a simulated economy's true parameters, derivatives of its demand, scipy and statsmodels."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize
from scipy.stats import gmean

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

NAMES = (
    "alpha_1 alpha_2 beta_1 beta_2 gamma_1_1 gamma_1_2 gamma_2_2 alpha_1_size alpha_2_size alpha0_size beta_1_size "
    "beta_2_size lambda_1 lambda_2"
).split()
TRUTH = np.array([0.4, 0.3, -0.08, 0.05, 0.06, -0.02, 0.04, 0.01, -0.02, 0.15, 0.006, -0.004, 0.001, -0.0005])
RANDOM = np.random.default_rng(0)
PRICES, SPENT = RANDOM.lognormal(0, 0.25, (300, 3)), RANDOM.lognormal(0.5, 0.4, 300)
SIZE, PERIOD = RANDOM.integers(1, 6, 300).astype(float), np.arange(300.0) % 20


def shares(theta, prices=PRICES, spent=SPENT, size=SIZE, period=PERIOD):
    alpha, beta, alpha_size, beta_size, trend = (
        np.append(theta[k : k + 2], -theta[k : k + 2].sum()) for k in (0, 2, 7, 10, 12)
    )
    widen = np.array([[1, 0, -1], [0, 1, -1]])
    gamma, logs = widen.T @ theta[[4, 5, 5, 6]].reshape(2, 2) @ widen, np.log(prices)
    intercepts = alpha + np.array([0, 0, 1]) + np.outer(size, alpha_size)
    index = theta[9] * size + ((intercepts + logs @ gamma / 2) * logs).sum(axis=1)
    slopes = beta + np.outer(size, beta_size)
    return intercepts + logs @ gamma + slopes * (np.log(spent) - index)[:, None] + np.outer(period, trend)


NOISE = RANDOM.normal(0, 0.01, (300, 3))
OBSERVED = shares(TRUTH) + NOISE - NOISE.mean(axis=1, keepdims=True)


def fit(view, observed=OBSERVED, order=(0, 1, 2), by=None):
    spending = pd.DataFrame(observed * SPENT[:, None], columns=list("ABC")).iloc[:, list(order)]
    prices = pd.DataFrame(PRICES, columns=list("ABC"))
    return "DEMAND_FIT", cells(spending), cells(prices), column(SIZE, "size"), column(PERIOD + 100), None, by, 0, view


def test_exact_data_give_the_true_parameters():
    assert frame(*fit("summary", shares(TRUTH))).loc[NAMES, "Estimate"].tolist() == pytest.approx(TRUTH, abs=1e-8)


@checked("DEMAND_FIT", against="scipy")
def test_the_fit_is_the_fixed_point_of_feasible_least_squares():
    theta, whitening = TRUTH, np.eye(2)
    for _ in range(8):
        found = optimize.least_squares(
            lambda at, by: ((OBSERVED - shares(at))[:, :2] @ by).ravel(), theta, args=(whitening,), method="lm"
        )
        theta, residuals = found.x, (OBSERVED - shares(found.x))[:, :2]
        whitening = np.linalg.cholesky(np.linalg.inv(residuals.T @ residuals / 300))
    result = frame(*fit("summary"))
    assert result.loc[NAMES, "Estimate"].tolist() == pytest.approx(theta, abs=1e-5)
    errors = np.sqrt(np.diag(np.linalg.inv(found.jac.T @ found.jac)))
    assert result.loc[NAMES, "Standard error"].tolist() == pytest.approx(errors, rel=1e-3)
    assert list(result.index[result["Recovered"] == "no"]) == NAMES


@pytest.mark.parametrize("view", ["hicks", "marshall", "hicks_std_errors", "marshall_std_errors"])
def test_the_omitted_equation_does_not_matter(view):
    reordered = frame(*fit(view, order=(2, 0, 1))).loc[list("ABC"), list("ABC")]
    assert reordered.to_numpy() == pytest.approx(frame(*fit(view)).to_numpy(), abs=1e-6)


def test_the_identities_of_demand():
    spending, means = frame(*fit("expenditure")), frame(*fit("fit"))["Mean share"]
    assert spending["Elasticity"] @ means == pytest.approx(1)
    assert frame(*fit("marshall")).sum(axis=1).tolist() == pytest.approx(-spending["Elasticity"])
    assert frame(*fit("hicks")).sum(axis=1).tolist() == pytest.approx([0, 0, 0])
    assert spending["Class"].tolist() == ["necessity", "luxury", "luxury"]
    assert frame(*fit("tests"))["df"].tolist() == [5, 5, 2, 2]


@checked("DEMAND_FIT", against="statsmodels")
def test_two_goods_with_stones_index_are_least_squares():
    from statsmodels.api import OLS

    share, logs = OBSERVED[:, 0], np.log(PRICES[:, :2])
    both = np.column_stack([share, 1 - share])
    design = np.column_stack([np.ones(300), np.log(SPENT) - (both * logs).sum(axis=1), logs @ [1, -1], PERIOD])
    full, restricted = OLS(share, design).fit(), OLS(share, design[:, :3]).fit()
    arguments = ("DEMAND_FIT", cells(both * SPENT[:, None]), cells(PRICES[:, :2]), None, column(PERIOD), "stone")
    estimates = frame(*arguments).loc[["alpha_1", "beta_1", "gamma_1_1", "lambda_1"], "Estimate"]
    assert estimates.tolist() == pytest.approx(full.params)
    expected = [full.tvalues[3] ** 2 * 300 / 296, full.compare_lr_test(restricted)[0]]
    assert frame(*arguments, "show=tests")["Statistic"].tolist() == pytest.approx(expected)
    error = frame(*arguments, "show=expenditure")["Standard error"].iloc[0]
    assert error == pytest.approx(full.bse[1] * np.sqrt(296 / 300) / share.mean())
    own = frame(*arguments, "show=marshall").iloc[0, 0]
    assert own == pytest.approx(-1 + full.params[2] / share.mean() - full.params[1])
    assert frame(*arguments, "show=fit")["R²"].iloc[0] == pytest.approx(full.rsquared)


def test_a_failing_label_marks_only_its_rows():
    result = rows(*fit("expenditure", by=column(["Tiny"] * 4 + ["Rest"] * 296, "Region")))
    assert [row[:2] for row in result[1::3]] == [["Tiny", "A"], ["Rest", "A"]]
    assert isinstance(result[1][2], ErrorValue) and isinstance(result[4][2], float)


@checked("DEMAND_ELASTICITIES", against="numerical derivatives of demand")
def test_elasticities_are_the_derivatives_of_demand():
    def log_demand(logs):
        point = shares(TRUTH, np.exp(logs[None, :3]), np.exp(logs[3:]), np.array([3.0]), np.zeros(1))[0]
        return np.log(point) + logs[3] - logs[:3]

    at = np.array([0.2, -0.1, 0.3, 0.5])
    slopes = optimize.approx_fprime(at, log_demand)
    budget = np.exp(log_demand(at) - at[3] + at[:3])
    arguments = ("DEMAND_ELASTICITIES", list(map(list, zip(NAMES, TRUTH.tolist(), strict=True))), column(budget))
    arguments += (column(np.exp(at[:3])), 3)
    assert frame(*arguments)["Elasticity"].tolist() == pytest.approx(slopes[:, 3], abs=1e-6)
    assert frame(*arguments, "marshall").to_numpy() == pytest.approx(slopes[:, :3], abs=1e-6)
    assert frame(*arguments, "hicks").to_numpy() @ np.ones(3) == pytest.approx([0, 0, 0])
    assert frame(*arguments, "parameters").loc[["alpha_3", "gamma_3_3"], "Value"].tolist() == pytest.approx([0.3, 0.06])
    assert "terms for size" in reason(*arguments[:3])


def test_a_fits_summary_can_be_passed_whole():
    point = column(OBSERVED.mean(axis=0)), column(np.exp(np.log(PRICES).mean(axis=0))), SIZE.mean()
    again = frame("DEMAND_ELASTICITIES", rows(*fit("summary")), *point, "hicks")
    assert again.to_numpy() == pytest.approx(frame(*fit("hicks")).to_numpy())


def test_combined_columns():
    mapping = grid("Item, Group / Bus, Travel / Tea, Food / Milk, Food")
    assert rows("COMBINE_COLUMNS", grid("Tea, Milk, Bus / 1, 2, 5 / _, 4, 6"), mapping)[1:] == [[5, 3], [6, ""]]
    prices = rows("COMBINE_COLUMNS", grid("Tea, Milk, Bus / 16, 1, 5"), mapping, grid("Bus, Tea, Milk / 9, 1, 3"))
    assert prices[1] == pytest.approx([5, 2])
    assert "no group for Jam" in reason("COMBINE_COLUMNS", grid("Tea, Milk, Bus, Jam / 1, 2, 5, 1"), mapping)
    assert "no column Bus" in reason("COMBINE_COLUMNS", grid("Tea, Milk / 1, 2"), mapping)


def test_errors_and_warnings():
    spending = cells(OBSERVED * SPENT[:, None])
    assert "relative prices" in reason("DEMAND_FIT", spending, cells(PRICES[:, [0, 0, 0]] * [1, 2, 3]))
    assert "positive price" in reason("DEMAND_FIT", spending, cells(PRICES - 1))
    assert "does not vary" in reason("DEMAND_FIT", spending, cells(PRICES), column([2] * 300, "size"))
    assert "neither is given" in reason("DEMAND_FIT", spending, cells(PRICES), "show=tests")
    assert "1 row without spending" in corner("DEMAND_FIT", [[0, 0, 0], *spending[1:]], cells(PRICES))
    convex = grid("alpha_1, 0.5 / beta_1, 0 / gamma_1_1, 0.4")
    assert "shares sum to 1.1; positive own" in corner("DEMAND_ELASTICITIES", convex, [[0.5, 0.6]], "show=hicks")
    assert "has no delta" in reason("DEMAND_ELASTICITIES", [*convex, ["delta", 1]], [[0.5, 0.5]])


def test_months_written_with_their_year_are_evenly_spaced():
    name, spending, prices, size, _, *options = fit("summary", shares(TRUTH))
    months = column(202301 + 100 * (PERIOD // 12) + PERIOD % 12)
    result = frame(name, spending, prices, size, months, *options)
    assert result.loc[NAMES, "Estimate"].tolist() == pytest.approx(TRUTH, abs=1e-8)


@checked("COMBINE_COLUMNS", against="scipy")
def test_combined_columns_are_sums_and_weighted_geometric_means():
    prices, spent = (pd.DataFrame(each, columns=list("ABC")) for each in (PRICES[:20], PRICES[20:25]))
    mapping, pair = grid("Item, Group / A, Food / B, Travel / C, Food"), ["A", "C"]
    sums, means = (np.array(rows("COMBINE_COLUMNS", cells(prices), mapping, each)[1:]) for each in (None, cells(spent)))
    np.testing.assert_allclose(sums.T, [prices[pair].sum(axis=1), prices.B])
    np.testing.assert_allclose(
        means.T, [gmean(prices[pair].to_numpy(), axis=1, weights=spent[pair].sum().to_numpy()), prices.B]
    )
