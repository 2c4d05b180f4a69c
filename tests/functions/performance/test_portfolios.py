"""Expected values: closed forms, the conditions of an optimum, and scipy's SLSQP."""

import numpy as np
import pandas as pd
import pytest

from support import cells, column, corner, frame, grid, reason, rows, value
from support.references import checked


def simulated(seed, assets=5, periods=60):
    random = np.random.default_rng(seed)
    shocks = random.normal(size=(periods, assets)) + random.normal(size=(periods, 1)) * random.uniform(0, 2, assets)
    returns = (0.3 + shocks) * random.uniform(0.005, 0.04, assets)
    months = pd.period_range("2019-05", periods=periods, freq="M").astype(str).rename("Month")
    return pd.DataFrame(returns, months, [f"Asset {number}" for number in range(assets)])


RETURNS = simulated(0)
TABLE, COVARIANCE, MEANS = cells(RETURNS, labels=True), RETURNS.cov().to_numpy(), RETURNS.mean().to_numpy()
WEIGHTS = np.array([0.4, 0.3, 0.3, 0.2, -0.2])


def chosen(*arguments):
    return frame("PORTFOLIO_WEIGHTS", *arguments)["Weight"].to_numpy()[:-1]


def searched(loss, size, lower, upper, *equalities):
    from scipy.optimize import minimize

    conditions = [{"type": "eq", "fun": each} for each in (lambda w: w.sum() - 1, *equalities)]
    start, bounds = np.full(size, 1 / size), [(lower, upper)] * size
    return minimize(loss, start, method="SLSQP", bounds=bounds, constraints=conditions, tol=1e-14).x


@checked("PORTFOLIO_RETURNS", against="a direct calculation")
@pytest.mark.parametrize(
    ("rebalance", "months"), [("each", 1), ("month", 1), ("quarter", 3), ("year", 12), ("never", 99)]
)
def test_returns_are_those_of_a_book_of_positions(rebalance, months):
    positions, wealth, held = WEIGHTS, [1.0], []
    for month, returns in RETURNS.iterrows():
        held.append(positions / positions.sum())
        positions = positions * (1 + returns.to_numpy())
        wealth.append(positions.sum())
        positions = WEIGHTS * wealth[-1] if int(month[-2:]) % months == 0 else positions
    arguments = "PORTFOLIO_RETURNS", TABLE, column(WEIGHTS), rebalance
    np.testing.assert_allclose(frame(*arguments, "growth")["Portfolio"], wealth)
    np.testing.assert_allclose(frame(*arguments)["Portfolio"], pd.Series(wealth).pct_change()[1:])
    np.testing.assert_allclose(frame(*arguments, "weights"), held)


def test_weights_go_by_name_and_an_asset_not_held_does_not_shorten_the_history():
    returns, weights = grid("a, b, c / 0.1, _, 0.2 / 0, 0.3, 0.4"), grid("Asset, Weight / c, 30 / a, 10")
    assert frame("PORTFOLIO_RETURNS", returns, weights)["Portfolio"].tolist() == pytest.approx([0.175, 0.3])
    assert corner("PORTFOLIO_RISK", returns, weights) == "Asset (no weight for b; weights scaled to sum to 1)"
    assert "d is not among" in reason("PORTFOLIO_RISK", returns, grid("a, 0.5 / d, 0.5"))
    assert "needs dates" in reason("PORTFOLIO_RETURNS", returns, weights, "year")
    assert "loses all" in reason("PORTFOLIO_RETURNS", grid("a, b / 0.1, 0.1 / -0.6, 0"), [[2.0, -1.0]], code="#DIV/0!")


@checked("PORTFOLIO_RISK", against="numerical derivatives of the volatility")
def test_marginal_risk_is_the_slope_of_the_volatility():
    def volatility(weights):
        return (RETURNS @ weights).std() * 12**0.5

    risk = frame("PORTFOLIO_RISK", TABLE, column(WEIGHTS), "auto", 0.99)
    slopes = [(volatility(WEIGHTS + step) - volatility(WEIGHTS - step)) / 2e-6 for step in 1e-6 * np.eye(5)]
    assert risk["Marginal risk"].tolist()[:-1] == pytest.approx(slopes)
    total = risk.loc["Total"]
    assert [total["Contribution"], total["Volatility"]] == pytest.approx([volatility(WEIGHTS)] * 2)
    assert total["Component VaR"] == pytest.approx(value("VALUE_AT_RISK", column(RETURNS @ WEIGHTS), 0.99, "normal"))
    assert total["Contribution to mean"] == pytest.approx(12 * MEANS @ WEIGHTS)
    assert frame("PORTFOLIO_RISK", TABLE).loc["Total", "Volatility"] == pytest.approx(RETURNS.mean(axis=1).std())


@checked("PORTFOLIO_WEIGHTS", against="a closed form")
def test_without_bounds_the_weights_have_closed_forms():
    for method, gain in (("min_variance", np.ones(5)), ("max_sharpe", MEANS + 0.002)):
        direction = np.linalg.solve(COVARIANCE, gain)
        np.testing.assert_allclose(chosen(TABLE, method, -0.002, -100, 100), direction / direction.sum(), atol=1e-10)


@checked("PORTFOLIO_WEIGHTS", against="scipy")
@pytest.mark.parametrize(("seed", "lower", "upper"), [(1, 0, 1), (2, 0.05, 0.2), (3, -0.1, 0.4)])
def test_bounded_weights_and_the_frontier_against_slsqp(seed, lower, upper):
    from scipy.optimize import linprog

    returns = simulated(seed, 8)
    rf = np.linspace(0, 0.004, 60)
    table, values, means = cells(returns), returns.to_numpy(), returns.mean().to_numpy()
    least = searched(lambda w: 100 * (values @ w).std(), 8, lower, upper)
    np.testing.assert_allclose(chosen(table, "min_variance", 0, lower, upper), least, atol=1e-5)
    best = searched(lambda w: -(values @ w - rf).mean() / (values @ w - rf).std(), 8, lower, upper)
    np.testing.assert_allclose(chosen(table, "max_sharpe", column(rf), lower, upper), best, atol=1e-5)
    frontier = frame("PORTFOLIO_WEIGHTS", table, None, 0, lower, upper, "frontier")
    highest = -linprog(-means, A_eq=np.ones((1, 8)), b_eq=[1], bounds=(lower, upper)).fun
    np.testing.assert_allclose(frontier["Mean"], np.linspace(least @ means, highest, 21), atol=1e-7)
    middle = searched(
        lambda w: 100 * (values @ w).std(), 8, lower, upper, lambda w: w @ means / frontier["Mean"][11] - 1
    )
    np.testing.assert_allclose(frontier.loc[11][3:], middle, atol=1e-5)


def test_among_equal_means_the_frontier_ends_at_the_least_variance():
    returns = grid("a, b, c / 0.05, 0.04, 0.01 / 0.01, 0.04, -0.01 / 0.05, 0.02, -0.01 / 0.01, 0.02, 0.01")
    assert rows("PORTFOLIO_WEIGHTS", returns, "show=frontier")[-1][4:] == pytest.approx([0.2, 0.8, 0])


def test_risk_parity_gives_equal_shares_of_risk():
    weights = rows("PORTFOLIO_WEIGHTS", TABLE, "risk_parity")
    assert frame("PORTFOLIO_RISK", TABLE, weights)["Share of risk"].tolist() == pytest.approx([0.2] * 5 + [1])


@pytest.mark.parametrize("method", ["min_variance", "max_sharpe", "risk_parity"])
def test_units_and_order_change_nothing(method):
    np.testing.assert_allclose(
        chosen(cells(RETURNS.iloc[::-1, ::-1] / 1000), method)[::-1], chosen(TABLE, method), atol=1e-9
    )


def test_bounds_may_name_their_assets_or_leave_one_portfolio():
    upper = [[asset, 0.1 if asset != "Asset 2" else 0.6] for asset in RETURNS.columns[::-1]]
    assert chosen(TABLE, None, 0, 0, upper).tolist() == [0.1, 0.1, 0.6, 0.1, 0.1]
    assert len(frame("PORTFOLIO_WEIGHTS", TABLE, None, 0, 0.2, 1, "frontier")) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([TABLE, "upper=0.1"], "add up to 0.5"),
        ([TABLE, "lower=0.6;0;0.6;0;0"], "Asset 0, Asset 2 bring the sum to 1.2"),
        ([TABLE, "lower=0;0.5;0;0;0", "upper=0.4"], "above upper for Asset 1"),
        ([TABLE, "risk_parity", "upper=0.21"], "its bound of 0.21 excludes"),
        ([cells(RETURNS.assign(Cash=0.001))], "Cash has no risk"),
        ([cells(RETURNS.assign(Mix=RETURNS.mean(axis=1)))], "Mix is collinear"),
        ([TABLE[:5]], "at least 6"),
    ],
)
def test_a_problem_without_a_solution_names_its_cause(arguments, cause):
    assert cause in reason("PORTFOLIO_WEIGHTS", *arguments)


def test_no_sharpe_ratio_is_maximised_below_rf():
    assert "earns more" in reason("PORTFOLIO_WEIGHTS", TABLE, "max_sharpe", 0.05, code="#DIV/0!")


def test_weights_are_said_to_be_scaled_only_if_they_were():
    returns = grid("A, B / 0.04, 0.01 / -0.04, 0.01")
    assert "weights scaled" in corner("PORTFOLIO_RETURNS", returns, [[3, 1]])
    assert "weights scaled" not in corner("PORTFOLIO_RETURNS", returns, [[0.75, 0.25]])
