"""Numbers in the wrong unit are refused or warned of, and unusual but possible ones are not. The data are simulated."""

import numpy as np
import pandas as pd
import pytest

import quantsheet.functions as qs
from quantsheet.addin.cells import evaluate

DAILY = np.random.default_rng(0).normal(0.0004, 0.01, 250)
DATED = pd.Series(DAILY, pd.bdate_range("2024-01-01", periods=250))


def column(values, heading="Fund"):
    return [[heading], *([float(value)] for value in values)]


@pytest.mark.parametrize(
    ("name", "arguments", "cause"),
    [
        ("MAX_DRAWDOWN", [column([100, 110, 88, 95])], "prices"),
        ("SORTINO", [column(4.3 * np.cumprod(1 + DAILY))], "prices"),
        ("VALUE_AT_RISK", [column([2.1, 3.5, 2.8], "Close")], "prices"),
        ("JENSEN_ALPHA", [column(DAILY), column(2000 * np.cumprod(1 + DAILY))], "benchmark seems to hold prices"),
        ("MAX_DRAWDOWN", [column([0.5, -0.8, 0.3], "Return (%)")], "per cent"),
        ("MAX_DRAWDOWN", [column(100 * DAILY)], "per cent"),
        ("SHARPE", [column(DAILY), 0.03, 252], "rf is per period.*divide it by 252"),
        ("SHARPE", [column(DAILY), column([0.05] * 250)], "rf is per period"),
        ("SHARPE", [column(100 * DAILY), 3, 252], "rf is per period"),
        ("SORTINO", [column(DAILY), 0.05, 252], "target is per period"),
        ("SHARPE", [column([1.2, -99.99, 3.4, -5.6])], "-99.99"),
    ],
)
def test_one_cell_is_refused(name, arguments, cause):
    with pytest.raises(qs.InputError, match=cause):
        raise qs.InputError(evaluate(name, arguments).failure.reason)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("SHARPE", [column(100 * DAILY), 0.012, 252]),
        ("SHARPE", [column(DAILY), 0.03 / 252, 252]),
        ("SHARPE", [column([3.1, 4.4, 2.9, 5.2, 3.8]), 2]),
        ("SHARPE", [column([0.0031, 0.0032, 0.0032, 0.0033] * 5), 0.003, 12]),
        ("OMEGA_RATIO", [column(DAILY), 0.015]),
        ("VALUE_AT_RISK", [column([-99.99, -80.5, 120.0, 40.0] * 10)]),
        ("VALUE_AT_RISK", [column(1e6 * DAILY)]),
        ("MAX_DRAWDOWN", [column(DAILY, "Return (%)")]),
        ("MAX_DRAWDOWN", [column([1.25, 13.3, -0.72, 0.87, 3.02, 0.58, -0.64])]),
    ],
)
def test_what_may_be_meant_passes(name, arguments):
    outcome = evaluate(name, arguments)
    assert outcome.failure is None and not any("warning" in remark for remark in outcome.notes)


def test_a_table_has_room_for_the_warning():
    prices = [
        ["A", "B"],
        *([float(own), float(100 * level)] for own, level in zip(DAILY, np.cumprod(1 + DAILY), strict=True)),
    ]
    assert "warning: returns, column B, seems to hold prices" in evaluate("FUND_RATIOS", [prices]).rows[0][0]
    assert "warning: -99.99 in Fund" in evaluate("DESCRIBE", [column([1.2, -99.99, 3.4])]).rows[0][0]


def test_from_python_too():
    with pytest.raises(qs.InputError, match="divide it by 252"):
        qs.sharpe(DATED, 0.03)
    with pytest.raises(qs.InputError, match="code for no data"):
        qs.sharpe([1.2, -99.99, 3.4])
    with pytest.warns(qs.Note, match="rf is per period"):
        qs.fund_ratios(DATED, rf=0.03)


def test_a_loss_ratio_in_per_cent():
    outcome = evaluate("BORNHUETTER_FERGUSON", [[[100, 200], [120, None]], [[400], [500]], 65, "cumulative"])
    assert "warning: a loss ratio of 65" in outcome.rows[0][0]


@pytest.mark.parametrize(
    ("name", "options", "compounds"),
    [
        ("FUND_RATIOS", [], True),
        ("FUND_RATIOS", ["show=classical"], False),
        ("ROLLING_RATIO", [3, "return", "periods_per_year=12"], True),
        ("ROLLING_RATIO", [3, "sharpe", "periods_per_year=12"], False),
    ],
)
def test_per_cent_is_warned_of_only_in_the_results_that_compound(name, options, compounds):
    per_cent = np.array([0.5, -0.8, 0.3, 0.9, -0.4])
    for returns, is_warned in ((per_cent, compounds), (per_cent / 100, False)):
        corner = evaluate(name, [column(returns, "Return (%)"), *options]).rows[0][0]
        assert ("seems to be in per cent" in corner) == is_warned


@pytest.mark.parametrize(
    ("mean", "spread", "step", "is_noted"),
    [(0.2, 0.25, "ME", True), (0.12, 0.01, "ME", True), (0.01, 0.1, "B", True), (0.02, 0.15, "ME", False)],
)
def test_small_returns_in_per_cent_are_noted_and_those_of_a_volatile_share_are_not(mean, spread, step, is_noted):
    days = pd.date_range("2020-01-31", periods=60, freq=step).strftime("%Y-%m-%d")
    returns = np.random.default_rng(0).normal(mean, spread, 60).tolist()
    outcome = evaluate("RETURN_TABLE", [[["Date", "Fund"], *map(list, zip(days, returns, strict=True))]])
    assert outcome.failure is None and any("per cent" in remark for remark in outcome.notes) == is_noted
