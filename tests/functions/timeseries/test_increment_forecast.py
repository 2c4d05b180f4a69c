"""Expected values: series built from known weights, figures worked by hand, and a primal linear programme."""

import numpy as np
import pytest
from scipy.optimize import linprog
from sklearn import metrics

from support import cells, column, corner, frame, grid, reason, rows, stats, transposed
from support.references import checked


def weights(data, *options):
    return frame("INCREMENT_FORECAST", data, *options, "show=weights")["Weight"].to_numpy()


def drifting(seed, periods=8, series=40):
    random = np.random.default_rng(seed)
    steps = random.normal(0, 5, series) + random.normal(0, 4, (periods, series))
    return 300 + steps.cumsum(axis=0)


def primal_optimum(levels, lags, cap):
    """The least mean APE in the last period, with the constraints written on the weights themselves."""
    outcome, count = levels[-1], levels.shape[1]
    increments = np.diff(levels[:-1], axis=0)[::-1][:lags].T
    falling = np.eye(lags, k=1)[:-1] - np.eye(lags)[:-1]
    capped = np.ones(lags) if cap == "sum" else np.eye(lags)[0]
    return linprog(
        np.concatenate([np.zeros(lags), 1 / outcome, 1 / outcome]) / count,
        np.hstack([np.vstack([falling, capped]), np.zeros((lags, 2 * count))]),
        np.eye(lags)[-1],
        np.hstack([increments, np.eye(count), -np.eye(count)]),
        outcome - levels[-2],
    ).fun


@pytest.mark.parametrize("method", ["cells", "hits"])
def test_it_recovers_the_weights_that_made_the_data(method):
    levels, truth = np.random.default_rng(0).uniform(500, 1500, (19, 210)), [0.3, 0.2, 0.1, 0.1]
    data = cells(np.vstack([levels, levels[-1] + truth @ np.diff(levels, axis=0)[::-1][:4]]))
    np.testing.assert_allclose(weights(data, 1, method), truth + [0] * 14, atol=1e-9)
    fit = stats("INCREMENT_FORECAST", data, 1, method, "show=fit")
    assert (fit["Lags"], fit["Effective lags"], fit["Mean APE"]) == (18, 4, pytest.approx(0, abs=1e-9))


@checked("INCREMENT_FORECAST", against="scipy's linear programming")
@pytest.mark.parametrize("cap", ["sum", "each"])
@pytest.mark.parametrize("seed", range(4))
def test_no_allowed_weights_do_better(seed, cap):
    levels = drifting(seed)
    fit = stats("INCREMENT_FORECAST", cells(levels), f"cap={cap}", "show=fit")
    assert fit["Mean APE"] == pytest.approx(primal_optimum(levels, 6, cap), rel=1e-7)
    assert fit["Mean APE, naive"] == pytest.approx(np.mean(np.abs(1 - levels[-2] / levels[-1])))


def test_among_equal_optima_the_newest_increments_win():
    lines = np.outer(np.arange(6), [2, -2, 3]) + 100
    assert weights(cells(lines)) == pytest.approx([1, 0, 0, 0])
    assert weights(cells(np.full((6, 3), 7))).tolist() == [0, 0, 0, 0]
    # Any weight from 0.2 to 0.8 is as good as another.
    assert weights(grid("A, B / 88, 82 / 98, 92 / 100, 100")) == pytest.approx([0.2])


def test_only_each_lets_the_weights_sum_beyond_1():
    speeding = column([10, 11, 12, 14])
    assert (weights(speeding), weights(speeding, "cap=each")) == (pytest.approx([1, 0]), pytest.approx([1, 1]))


def test_units_and_the_order_of_series_change_nothing():
    levels = drifting(5)
    changed = (levels * 10.0 ** np.linspace(-9, 9, 40))[:, ::-1]
    np.testing.assert_allclose(weights(cells(changed)), weights(cells(levels)), atol=1e-8)


def test_the_hit_criterion_gains_hits_at_the_cost_of_mean_error():
    data = cells(drifting(1))
    by_error, by_hits = (
        stats("INCREMENT_FORECAST", data, 1, method, "tolerance=0.005", "show=fit") for method in ("cells", "hits")
    )
    assert by_hits["Share of hits"] > by_error["Share of hits"] and by_hits["Mean APE"] > by_error["Mean APE"]


def test_given_weights_feed_forecasts_back_and_respect_the_floor():
    for given in ("0.5; 0.25", [[0.5, 0.25]], grid("Lag, Weight / 2, 0.25 / 1, 0.5")):
        forecast = rows("INCREMENT_FORECAST", column([10, 12, 15, 19]), 2, None, None, None, None, given)
        assert forecast[1:] == [[1, 21.75], [2, 24.125]]
    falling = rows("INCREMENT_FORECAST", column([9, 5]), 2, "lag_weights=1", "floor=0")
    assert falling[1:] == [[1, 1], [2, 0]]


def test_out_of_sample_errors_use_weights_that_never_saw_the_held_out_period():
    turning = column([100, 110, 120, 130, 120])
    fit = stats("INCREMENT_FORECAST", turning, "show=fit")
    assert (fit["Mean APE"], fit["Mean APE, out of sample"]) == pytest.approx((10 / 120, 20 / 120))
    assert "naive forecast has the lower" in corner("INCREMENT_FORECAST", turning, "show=fit")
    assert stats("INCREMENT_FORECAST", turning[2:], "show=fit")["Mean APE, out of sample"] == ""


def test_a_late_series_keeps_its_dates_and_its_arrival_is_no_trend():
    data = grid("Year, Old, New / 2023, 40, 500 / 2022, 30, _ / 2021, 20, _ / 2020, 10, _")
    assert rows("INCREMENT_FORECAST", data)[1] == [1, pytest.approx(50), 500]
    assert rows("INCREMENT_FORECAST", data, "show=holdout")[1:] == [pytest.approx([2023, "Old", 40, 40, 0])]


@pytest.mark.parametrize(
    ("data", "option", "words"),
    [
        ("A, B / 1, 1 / 2, _ / 3, 3", None, "row 2, column B"),
        ("A, B / 1, 1 / 2, 2 / 3, _", None, "row 3, column B"),
        ("Year, A / 2001, 1 / 2002, 2 / 2004, 3", None, "from 2002 to 2004"),
        ("A / 1 / 2", None, "at least 3"),
        ("A / 1 / 2 / 3", "lags=2", "at least 4"),
    ],
)
def test_it_refuses(data, option, words):
    assert words in reason("INCREMENT_FORECAST", grid(data), option)


ACTUAL = grid("_, A, B, C / A, 9, 100, 0 / B, 50, 9, _ / C, 20, 10, 9")
FORECAST = grid("_, C, B, A / C, 0, 15, 20 / A, 0, 110, 0 / B, 3, 0, 48")


def test_hits_of_flows_skip_the_diagonal_and_score_the_totals():
    assert rows("FORECAST_HITS", ACTUAL, FORECAST, "0.05; 0.1; 1")[1:] == [
        pytest.approx([0.05, 3, 3 / 6, 1, 1 / 3, 1, 1 / 3]),
        pytest.approx([0.1, 4, 4 / 6, 2, 2 / 3, 1, 1 / 3]),
        pytest.approx([1, 5, 5 / 6, 3, 1, 2, 2 / 3]),
    ]
    assert rows("FORECAST_HITS", ACTUAL, FORECAST, "show=relative_errors")[1:] == [
        ["A", "", 0.1, 0],
        ["B", 0.04, "", 1],
        ["C", 0, 0.5, ""],
    ]
    accuracy = stats("FORECAST_HITS", ACTUAL, FORECAST, "show=accuracy")
    assert list(accuracy.values()) == pytest.approx([1.64 / 6, 20 / 180, 20 / 6, 16 / 180])


def test_plain_hits_score_the_cells_known_in_both():
    assert rows("FORECAST_HITS", ACTUAL, FORECAST, 0.1, "plain")[1] == [0.1, 4, 0.5]
    actual, forecast = column([None, 10, 20, 40]), column([5, 10, 30, None])
    assert rows("FORECAST_HITS", actual, forecast, 0)[1] == [0, 1, 0.5]
    assert rows("FORECAST_HITS", transposed(actual), transposed(forecast), 0)[1] == [0, 1, 0.5]


def test_a_fund_without_a_forecast_is_refused():
    assert "no entry for C" in reason("FORECAST_HITS", ACTUAL, grid("_, A, B / A, 0, 1 / B, 2, 0"))
    assert "forecast: B labels a column only" in reason("FORECAST_HITS", ACTUAL, FORECAST[:-1])


def test_matrices_that_run_opposite_ways_are_refused():
    actual, forecast = grid("From \\ To, A, B / A, 0, 1 / B, 2, 0"), grid("To \\ From, A, B / A, 0, 2 / B, 1, 0")
    assert "transpose one" in reason("FORECAST_HITS", actual, forecast)


@checked("FORECAST_HITS", against="scikit-learn")
def test_accuracy_against_scikit_learn():
    actual, forecast = drifting(0)[-2:]
    mape, _, mae, _ = stats("FORECAST_HITS", column(actual), column(forecast), "show=accuracy").values()
    assert mape == pytest.approx(metrics.mean_absolute_percentage_error(actual, forecast))
    assert mae == pytest.approx(metrics.mean_absolute_error(actual, forecast))
    hits = np.isclose(forecast, actual, rtol=0.015)
    assert rows("FORECAST_HITS", column(actual), column(forecast), 0.015)[1] == [0.015, hits.sum(), hits.mean()]
