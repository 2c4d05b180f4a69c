"""Expected values: closed forms, scipy and empyrical."""

import empyrical
import numpy as np
import pytest
from scipy import stats

from support import column, frame, reason, value
from support.references import checked

RETURNS = np.random.default_rng(1).standard_t(6, 250) / 100


@checked("VALUE_AT_RISK", "EXPECTED_SHORTFALL", against="empyrical")
@pytest.mark.parametrize("level", [0.9, 0.95, 0.99])
def test_historical_measures_agree_with_empyrical(level):
    assert value("VALUE_AT_RISK", column(RETURNS), level) == pytest.approx(-empyrical.value_at_risk(RETURNS, 1 - level))
    shortfall = -empyrical.conditional_value_at_risk(RETURNS, 1 - level)
    assert value("EXPECTED_SHORTFALL", column(RETURNS), level) == pytest.approx(shortfall)


def test_normal_measures_are_those_of_the_fitted_law():
    law = stats.norm(RETURNS.mean(), RETURNS.std(ddof=1))
    assert value("VALUE_AT_RISK", column(RETURNS), 0.99, "normal") == pytest.approx(-law.ppf(0.01))
    shortfall = -law.expect(lb=-1, ub=law.ppf(0.01), conditional=True)
    assert value("EXPECTED_SHORTFALL", column(RETURNS), 0.99, "normal") == pytest.approx(shortfall)


def test_cornish_fisher_uses_excels_moments():
    z, s, k = stats.norm.ppf(0.05), stats.skew(RETURNS, bias=False), stats.kurtosis(RETURNS, bias=False)
    z += (z**2 - 1) * s / 6 + (z**3 - 3 * z) * k / 24 - (2 * z**3 - 5 * z) * s**2 / 36
    expected = -(RETURNS.mean() + RETURNS.std(ddof=1) * z)
    assert value("VALUE_AT_RISK", column(RETURNS), 0.95, "cornish_fisher") == pytest.approx(expected)


def test_an_expansion_that_runs_backwards_is_refused():
    windfall = column([0.001, -0.001] * 20 + [1.0])
    assert "not a valid quantile" in reason("VALUE_AT_RISK", windfall, 0.99, "cornish_fisher", code="#DIV/0!")


def test_a_loss_equal_to_the_var_is_not_beyond_it():
    losses = column(-np.arange(101.0))
    for per_cent in range(50, 100):
        assert value("EXPECTED_SHORTFALL", losses, per_cent / 100) == pytest.approx((per_cent + 101) / 2)


@pytest.mark.parametrize("method", ["historical", "normal"])
def test_a_constant_gain_is_a_negative_loss(method):
    for name in ("VALUE_AT_RISK", "EXPECTED_SHORTFALL"):
        assert value(name, [[0.01, None, 0.01, 0.01]], 0.95, method) == pytest.approx(-0.01)


def test_errors():
    assert "0.95 means the worst 5%" in reason("VALUE_AT_RISK", column(RETURNS), 0.05)
    assert "at least 4" in reason("VALUE_AT_RISK", column(RETURNS[:3]), 0.95, "cornish_fisher")
    assert "at least 2" in reason("EXPECTED_SHORTFALL", 0.01)


def test_losses_tied_at_the_var_stay_in_the_tail():
    returns = [-0.1, *[-0.02] * 9, *[0.01] * 90]
    expected = -empyrical.conditional_value_at_risk(np.array(returns))
    assert value("EXPECTED_SHORTFALL", column(returns)) == pytest.approx(expected) == pytest.approx(0.036)
    assert frame("TAIL_RISK", column(returns), 0.95, "es", "lower", "normal").iloc[0, 0] == pytest.approx(expected)
