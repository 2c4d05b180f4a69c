import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter
from statsmodels.datasets import nile
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.statespace.sarimax import SARIMAX
from statsmodels.tsa.stattools import acf

from support import column, corner, frame, reason, rows, stats
from support.references import checked

NILE = nile.load().data["volume"].to_numpy()


def simulated(size=60, seed=0):
    """Quarters that wander around a season, with drift."""
    noise = np.random.default_rng(seed).normal(size=size)
    changes = 0.5 + lfilter([1, 0, 0, 0, -0.5], [1, -0.5], noise)
    return 50 + lfilter([1], [1, 0, 0, 0, -1], changes) + np.resize([6, -2, 1, -5], size)


def dated(values, start="2001Q1", freq="Q"):
    labels = pd.period_range(start, periods=len(values), freq=freq).astype(str)
    return [["When", "Sales"], *([label, float(value)] for label, value in zip(labels, values, strict=True))]


@checked("ARIMA_FIT", against="statsmodels")
@pytest.mark.parametrize(
    ("order", "seasonal", "constant"),
    [
        ((1, 0, 1), (0, 0, 0), None),
        ((0, 1, 1), (0, 1, 1), None),
        ((1, 0, 0), (1, 1, 0), True),
        ((2, 1, 0), (0, 0, 1), True),
        ((0, 2, 1), (0, 0, 0), False),
    ],
)
def test_given_orders_against_statsmodels(order, seasonal, constant):
    values = simulated() if any(seasonal) else np.cumsum(NILE - 900) / 100 if order[1] else NILE / 100
    integrated = order[1] + seasonal[1] > 0
    regressor = np.arange(len(values) + 6.0) ** integrated if constant or not integrated else None
    past, coming = (None, None) if regressor is None else (regressor[:-6], regressor[-6:])
    model = SARIMAX(values, past, order, (*seasonal, 4), use_exact_diffuse=True)
    peer = model.fit(disp=False, cov_type="approx", pgtol=1e-8, factr=10)
    arguments = dated(values), column(order), column(seasonal), 6, None, 0.9

    def shown(view):
        return frame("ARIMA_FIT", *arguments, view, constant)

    places = np.roll(np.arange(len(peer.params) - 1), -(regressor is not None))
    assert shown("coefficients")["Estimate"].tolist() == pytest.approx(peer.params[places], abs=2e-4)
    assert shown("coefficients")["Standard error"].tolist() == pytest.approx(peer.bse[places], rel=5e-3)
    ahead = peer.get_forecast(6, exog=coming)
    expected = np.column_stack([ahead.predicted_mean, ahead.conf_int(alpha=0.1), ahead.se_mean])
    assert shown("forecast").to_numpy() == pytest.approx(expected, rel=2e-4, abs=1e-3)
    lost, fit = order[1] + 4 * seasonal[1], shown("fit")["Value"]
    assert fit["Log-likelihood"] == pytest.approx(peer.llf_obs[lost:].sum())
    assert shown("residuals")["Residual"].tolist() == pytest.approx(peer.resid[lost:], abs=2e-3)
    errors = peer.standardized_forecasts_error[0, lost:]
    test = acorr_ljungbox(errors, [fit["Ljung-Box lags"]], model_df=len(places) - (regressor is not None))
    assert [fit["Ljung-Box Q"], fit["Ljung-Box p-value"]] == pytest.approx(test.iloc[0].tolist(), rel=5e-3)
    assert shown("autocorrelations")["Autocorrelation"][:5].tolist() == pytest.approx(acf(errors)[1:6], abs=1e-3)


@checked("ARIMA_FIT", against="stored results of R's forecast")
def test_the_nile_gets_the_model_of_auto_arima():
    # R's forecast: auto.arima(Nile, approximation = FALSE)
    fit = stats("ARIMA_FIT", column(NILE), "show=fit")
    assert (fit["Model"], fit["AICc"]) == ("ARIMA(1,1,1)", pytest.approx(1267.5074, abs=1e-3))
    tried = frame("ARIMA_FIT", column(NILE), "show=candidates")["AICc"]
    assert tried.index[0] == "ARIMA(1,1,1)" and tried.is_monotonic_increasing
    assert "no season" in corner("ARIMA_FIT", column(NILE))


def test_a_season_is_found_whatever_the_units_and_the_order_of_rows():
    # R's forecast: auto.arima(ts(simulated(), frequency = 4))
    assert stats("ARIMA_FIT", dated(simulated()), "show=fit")["Model"] == "ARIMA(1,0,0)(1,1,0)[4]"
    header, *body = dated(1e9 * simulated() + 1e13)
    plain, turned = frame("ARIMA_FIT", dated(simulated())), frame("ARIMA_FIT", [header, *body[::-1]])
    assert turned.index[:2].tolist() == ["2016Q1", "2016Q2"]
    assert (turned.iloc[:, :3].to_numpy() - 1e13) / 1e9 == pytest.approx(plain.iloc[:, :3].to_numpy(), rel=1e-5)


def test_one_part_may_be_given_and_the_other_chosen():
    assert "(0,1,1)[4]" in corner("ARIMA_FIT", dated(simulated()), "auto", "0;1;1")
    assert "ARIMA(1,0,0)(1,1,0)[4]" in corner("ARIMA_FIT", dated(simulated()), "1;0;0", "auto")
    assert "drift" in corner("ARIMA_FIT", column(NILE[:40]), "0;1;1", "constant=TRUE")


def test_a_random_walk_of_logarithms_in_closed_form():
    values = simulated(20)
    changes, steps = np.diff(np.log(values)), np.arange(1, 4)
    ours = frame("ARIMA_FIT", column(values), "0;1;0", None, 3, "constant=TRUE", "transform=log")
    median = values[-1] * np.exp(steps * changes.mean())
    assert ours["Forecast"].to_dict() == pytest.approx(dict(zip([21, 22, 23], median, strict=True)))
    assert ours["Upper"].tolist() == pytest.approx(median * np.exp(1.959964 * changes.std() * steps**0.5))


def test_the_holdout_is_forecast_without_seeing_it():
    values, orders = simulated(), ("1;0;0", "0;1;1", 6)
    held, earlier = frame("ARIMA_FIT", dated(values), *orders, "show=holdout"), dated(values[:-6])
    assert held["Forecast"].to_dict() == pytest.approx(frame("ARIMA_FIT", earlier, *orders)["Forecast"].to_dict())
    naive = values[[-10, -9, -8, -7, -10, -9]]
    accuracy = frame("ARIMA_FIT", dated(values), *orders, "show=accuracy")
    assert accuracy.loc["Seasonal naive", "MAE"] == pytest.approx(np.abs(values[-6:] - naive).mean())
    assert accuracy.loc["ARIMA", "RMSE"] == pytest.approx(np.sqrt(np.mean((values[-6:] - held["Forecast"]) ** 2)))


def test_the_path_runs_from_the_series_into_the_forecast():
    path = rows("ARIMA_FIT", dated([3, 1, 4, 1, 5, 9], "2024-06", "M"), "0;1;0", None, 2, "show=path")
    assert [row[:3] for row in path[-3:]] == [["2024-11", 9, 9], ["2024-12", "", 9], ["2025-01", "", 9]]
    assert path[-2][3:] == pytest.approx(9 + (54 / 5) ** 0.5 * np.array([-1.959964, 1.959964, -0.67449, 0.67449]))


def test_doubtful_models_say_so():
    noise = np.random.default_rng(1).normal(size=80)
    assert "once too often" in corner("ARIMA_FIT", column(noise), "0;2;1")
    assert "residuals autocorrelated" in corner("ARIMA_FIT", column(NILE), "0;0;0")
    assert "too short to show a season" in corner("ARIMA_FIT", dated(noise[:14], "2024-01", "M"))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((column(NILE), "1;1"), "three are needed"),
        ((column(NILE), "0;3;0"), "at most 2"),
        ((column(NILE), "0;1;1", "0;1;1"), "periods_per_year"),
        ((dated(NILE, "1871", "Y"), "0;1;1", "0;1;1"), "no season"),
        ((column(NILE), "periods_per_year=100"), "at most 60"),
        ((column(NILE), "0;2;1", "constant=TRUE"), "drift"),
        ((column(NILE - 900), "transform=log"), "positive"),
        ((dated(simulated(8)), "0;1;1", "0;1;1"), "needs at least 11"),
        ((column([7] * 20),), "all equal"),
        ((column(np.arange(20) / 10),), "exactly"),
        ((dated(simulated())[:9] + dated(simulated())[10:],), "jump from 2002Q4"),
    ],
)
def test_refusals(arguments, words):
    assert words in reason("ARIMA_FIT", *arguments)


@pytest.mark.parametrize(("order", "seasonal"), [((1, 0, 0), (0, 0, 0)), ((1, 0, 0), (0, 1, 1))])
def test_blanks_are_skipped_as_by_the_kalman_filter(order, seasonal):
    values = np.where(np.isin(np.arange(60), [10, 11, 30, 58]), np.nan, simulated())
    data = [[label, None if value != value else value] for label, value in dated(values)]
    constant = None if seasonal[1] else np.ones(63)
    past, coming = (None, None) if constant is None else (constant[:60], constant[60:])
    peer = SARIMAX(values, past, order, (*seasonal, 4), use_exact_diffuse=True).fit(disp=False, pgtol=1e-8, factr=10)
    arguments = "ARIMA_FIT", data, column(order), column(seasonal), 3, "blanks=estimate"
    ahead = peer.get_forecast(3, exog=coming)
    expected = np.column_stack([ahead.predicted_mean, ahead.se_mean])
    assert frame(*arguments)[["Forecast", "Standard error"]].to_numpy() == pytest.approx(expected, rel=1e-3)
    assert stats(*arguments, "show=fit")["Log-likelihood"] == pytest.approx(peer.llf_obs[4 * seasonal[1] :].sum())
    smoothed = peer.predict(30, 30, information_set="smoothed")[0]
    assert frame(*arguments, "show=residuals").loc["2008Q3", "Actual"] == pytest.approx(smoothed, rel=1e-4)
    assert frame(*arguments, "show=accuracy").loc["ARIMA", "Periods"] == 3
    assert "4 blanks estimated" in corner(*arguments) and "row 2003Q3" in reason(*arguments[:-1])
