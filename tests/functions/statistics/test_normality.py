"""Expected values: scipy, and the weights of eleven men in Shapiro and Wilk's paper of 1965."""

import numpy as np
import pytest
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from support import cells, column, frame, grid, reason, rows
from support.references import checked

RETURNS = np.random.default_rng(1).standard_t(4, (80, 2)) / 50


@checked("NORMALITY_TEST", against="Shapiro and Wilk's example")
def test_the_original_example():
    weights = column([148, 154, 158, 160, 161, 162, 166, 170, 182, 195, 236])
    _, n, statistic, p = rows("NORMALITY_TEST", weights)[1]
    assert (n, statistic) == (11, pytest.approx(0.79, abs=0.005)) and p < 0.01


@checked("NORMALITY_TEST", against="scipy")
@pytest.mark.parametrize(("test", "peer"), [("shapiro_wilk", stats.shapiro), ("jarque_bera", stats.jarque_bera)])
def test_it_agrees_with_scipy_in_any_unit_and_on_log_returns(test, peer):
    for data, transform, tested in [
        (RETURNS, "none", RETURNS),
        (RETURNS * 1e-30, "none", RETURNS),
        (RETURNS, "log_return", np.log1p(RETURNS)),
    ]:
        ours = frame("NORMALITY_TEST", cells(data), test, transform)
        np.testing.assert_allclose(ours[["Statistic", "p-value"]], [tuple(peer(each)) for each in tested.T], rtol=1e-7)


def test_a_short_or_constant_column_spoils_only_its_own_row():
    _, good, constant, short = rows("NORMALITY_TEST", grid("A, B, C / 1, 5, 1 / _, 5, _ / 2, 5, 3 / 4, 5, _"))
    assert good[1:3] == [3, pytest.approx(27 / 28)]
    assert all(isinstance(cell, ErrorValue) for cell in constant[2:] + short[2:])


def test_a_total_loss_has_no_log_return():
    assert "above -1" in reason("NORMALITY_TEST", column([0.1, -1, 0.2]), None, "log_return")
