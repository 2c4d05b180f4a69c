"""Expected values: arch, given our start for the variance, on simulated returns."""

import numpy as np
import pandas as pd
import pytest
from arch import arch_model

from support import column, corner, frame, reason, rows, stats
from support.references import checked


def simulated(count=1_000, seed=0):
    """Per cent, from a GJR model with Student's t."""
    variance, returns = 1.0, []
    for shock in np.random.default_rng(seed).standard_t(7, count) * (5 / 7) ** 0.5:
        returns.append(shock * variance**0.5)
        variance = 0.05 + (0.06 + 0.1 * (shock < 0)) * returns[-1] ** 2 + 0.84 * variance
    return 0.03 + np.array(returns)


RETURNS = simulated()


@checked("GARCH_FIT", against="arch")
@pytest.mark.parametrize("model", ["garch", "gjr"])
@pytest.mark.parametrize("family", ["normal", "t"])
def test_against_arch(model, family):
    arguments = "GARCH_FIT", column(RETURNS), model, family, 5, 0.975
    summary = frame(*arguments)
    peer = arch_model(RETURNS, o=int(model == "gjr"), dist=family)
    fit = peer.fit(disp="off", backcast=np.mean((RETURNS - summary["Estimate"]["Mean"]) ** 2), tol=1e-12)
    terms = summary[: len(fit.params)]
    np.testing.assert_allclose(terms["Estimate"], fit.params, rtol=2e-3, atol=1e-4)
    np.testing.assert_allclose(terms["Standard error"], fit.std_err, rtol=0.01)
    assert summary["Estimate"][["Log-likelihood", "AIC", "BIC"]].tolist() == pytest.approx(
        [fit.loglikelihood, fit.aic, fit.bic]
    )
    np.testing.assert_allclose(frame(*arguments, "volatility")["Volatility"], fit.conditional_volatility, rtol=1e-3)
    variances, forecast = fit.forecast(horizon=5).variance.iloc[-1], frame(*arguments, "forecast")
    np.testing.assert_allclose(forecast.iloc[:, :2], np.column_stack([variances, variances.cumsum()]) ** 0.5, rtol=1e-3)
    quantile = peer.distribution.ppf(0.025, fit.params[-1:] if family == "t" else None)
    np.testing.assert_allclose(
        frame(*arguments, "var")["VaR"], -fit.params["mu"] - quantile * fit.conditional_volatility, rtol=1e-3
    )


def test_per_cent_and_fractions_give_the_same_fit():
    large, small = (frame("GARCH_FIT", column(RETURNS / unit), "gjr", "t")[:6] for unit in (1, 100))
    np.testing.assert_allclose(small.iloc[:, :2] * np.c_[[100, 100**2, 1, 1, 1, 1]], large.iloc[:, :2], rtol=1e-5)


def test_its_var_goes_into_a_backtest_and_its_forecast_follows_the_dates():
    days = pd.bdate_range(end="2024-05-31", periods=len(RETURNS)).strftime("%Y-%m-%d")
    returns = [["Date", "Fund"], *map(list, zip(days[::-1], (RETURNS[::-1] / 100).tolist(), strict=True))]
    backtest = stats("RISK_BACKTEST", returns, rows("GARCH_FIT", returns, "gjr", "t", "show=var"), 0.99)
    assert (backtest["n"], backtest["Joint verdict"]) == (1_000, "not rejected")
    assert (
        frame("GARCH_FIT", returns, "show=forecast").index[0]
        == (pd.Timestamp("2024-06-03") - pd.Timestamp("1899-12-30")).days
    )


def test_a_fit_on_a_bound_says_so():
    growing = RETURNS * np.exp(np.arange(len(RETURNS)) / 200)
    summary = frame("GARCH_FIT", column(growing))
    assert "persistence is at its bound" in summary.index.name and np.isnan(summary["Estimate"]["Long-run volatility"])
    assert "does not cluster" in corner("GARCH_FIT", column([2.0, 0.1, -2.0, -0.1] * 100))


def test_a_likelihood_without_a_peak_gives_no_result():
    assert "returns:" in reason("GARCH_FIT", column([*RETURNS[:100], *[0.0] * 200]), code="#NUM!")
    assert "returns:" in reason("GARCH_FIT", column(RETURNS * (np.arange(1_000) % 5 == 0)), "garch", "t", code="#NUM!")
    assert "constant" in reason("GARCH_FIT", column([0.01] * 30))
