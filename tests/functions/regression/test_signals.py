import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from support import as_frame, cells, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked


@pytest.fixture
def ice_cream():
    data = as_frame(study_grid("accounting-information-filter", "standin-ice-cream.csv"))
    data = data.astype(float).rename(columns=str.lower)
    return data.iloc[:, 0].copy(), data.iloc[:, 1:].copy()


def screened(y, x, *options):
    return frame("SCREEN_SIGNALS", cells(y.to_frame()), cells(x), *options)


def planned(y, x, *options):
    return frame("ROLLING_PLAN", cells(y.to_frame()), cells(x), 13, *options)


def fitted(y, x):
    return sm.OLS(y, sm.add_constant(x), missing="drop").fit()


@checked("SCREEN_SIGNALS", against="statsmodels")
def test_the_filter_agrees_with_statsmodels_at_every_step(ice_cream):
    y, x = ice_cream
    summary, entered = screened(y, x), ["temperature", "income"]
    assert summary["Order of entry"].dropna().sort_values().index.tolist() == entered
    for signal, before in (("temperature", 0), ("income", 1), ("price", 2)):
        expected = fitted(y, x[[*entered[:before], signal]]).pvalues[signal]
        assert summary.loc[signal, "p-value"] == pytest.approx(expected)
    model, final = screened(y, x, "show=model"), fitted(y, x[entered])
    assert model["Estimate"].tolist() == pytest.approx([*final.params, final.rsquared, 30])
    assert model["Standard error"].dropna().tolist() == pytest.approx(final.bse.tolist())


def test_units_change_nothing(ice_cream):
    y, x = ice_cream
    assert screened(y * 1e9, x * 1e-9)["p-value"].tolist() == pytest.approx(screened(y, x)["p-value"].tolist())


def test_every_verdict(ice_cream):
    y, x = ice_cream
    x = x.iloc[:, :4].assign(celsius=(x["temperature"] - 32) / 1.8, flat=1.0, sparse=x["income"].iloc[:20])
    verdicts = screened(y, x, grid("income, _, _, never / price, 0, 0.8, always"))["Verdict"]
    assert verdicts.tolist() == ["never", "always", "admitted", "irrelevant", "redundant", "constant", "incomplete"]


def test_a_lag_takes_the_value_from_earlier_rows(ice_cream):
    y, x = ice_cream
    rules, x = grid("Signal, Lag / temperature, 1"), x[["temperature"]]
    assert screened(y, x, rules).loc["temperature", "p-value"] == pytest.approx(fitted(y, x.shift()).pvalues.iloc[1])
    assert rows("SCREEN_SIGNALS", cells(y.to_frame()), cells(x), rules, "show=data")[1:3] == [[""], [41]]


def test_selection_stops_at_an_exact_fit(ice_cream):
    _, x = ice_cream
    assert screened(3 * x["price"] + 1, x)["Order of entry"].dropna().index.tolist() == ["price"]


def test_bad_rules_and_too_few_rows_are_refused(ice_cream):
    y, x = cells(ice_cream[0].to_frame()), cells(ice_cream[1])
    assert "no column rain" in reason("SCREEN_SIGNALS", y, x, grid("rain, 1"))
    assert "lag of price" in reason("SCREEN_SIGNALS", y, x, grid("price, -1"))
    assert "at least 5" in reason("SCREEN_SIGNALS", y[:5], x[:5])
    assert "no signal was admitted" in reason("SCREEN_SIGNALS", y, x, None, 1e-12, "data")


def test_the_rolling_plan_of_the_ice_cream_series(ice_cream):
    summary = planned(*ice_cream)
    assert summary["Plan"].iloc[[0, -1]].tolist() == pytest.approx([0.3191, 0.4663], abs=5e-5)
    assert len(summary) == 17 and summary["Flag"].sum() == 7
    assert planned(*ice_cream, "show=signals").sum().tolist() == [0, 1, 17, 0, 0]
    assert planned(*ice_cream, "show=accuracy")["MAE"].tolist() == pytest.approx([0.032176, 0.038059], abs=1e-6)


def test_a_plan_never_sees_its_own_or_a_later_actual(ice_cream):
    y, x = ice_cream
    before = planned(y, x)["Plan"]
    y.iloc[20:] = np.nan
    after = planned(y, x)
    assert after["Plan"].loc[:21].tolist() == before.loc[:21].tolist()
    assert after["Plan"].notna().all() and after.loc[21:, "Deviation"].isna().all()
    y.iloc[3] = np.nan
    assert "row 4: found a blank" in reason("ROLLING_PLAN", cells(y.to_frame()), cells(x), 13)


def test_without_its_signal_a_period_gets_the_windows_mean(ice_cream):
    y, x = ice_cream[0], ice_cream[1][["temperature"]]
    x.iloc[13] = np.nan
    assert planned(y, x).loc[14, "Plan"] == pytest.approx(y.iloc[:13].mean())


def test_a_window_with_too_few_rows_marks_its_period_alone():
    call = "ROLLING_PLAN", column([2, 4, 5, 9, 10, 14, 15], "y"), column([1, 2, 4, 4, 5, 7, 8], "x"), 5, grid("x, 1")
    _, failed, fine = rows(*call)
    assert failed[1].code == "#DIV/0!" and isinstance(fine[1], float)
    assert "1 window could not be fitted" in corner(*call)


def test_years_that_run_backwards_are_put_in_order(ice_cream):
    y, x = (data.set_axis(pd.Index(range(1991, 2021), name="Year")) for data in ice_cream)
    backwards = frame("ROLLING_PLAN", cells(y.to_frame()[::-1]), cells(x[::-1], labels=True), 13)
    assert backwards["Plan"].tolist() == pytest.approx(planned(y, x)["Plan"].tolist())


def test_a_least_share_is_never_read_as_a_lag():
    call = "SCREEN_SIGNALS", grid("Sales / 2 / 4 / 5 / 9 / 10 / 12 / 15"), grid("Heat / 1 / 2 / 3 / 4 / 5 / 6 / 7")
    for heading in ("Least share", "Min complete"):
        assert frame(*call, grid(f"Signal, {heading} / Heat, 1")).loc["Heat", "Completeness"] == 1
    assert "under those headings" in reason(*call, grid("Signal, Share, Lag / Heat, 1, 0"))


@checked("ROLLING_PLAN", against="statsmodels")
def test_each_plan_is_the_prediction_from_its_window(ice_cream):
    y, x = ice_cream
    plans, used = planned(y, x)["Plan"], planned(y, x, "show=signals")
    for now, (plan, signals) in enumerate(zip(plans, used.to_numpy(bool), strict=True), 13):
        fit = fitted(y.iloc[now - 13 : now], x.iloc[now - 13 : now, signals])
        assert plan == pytest.approx(fit.params @ np.r_[1, x.iloc[now, signals]])
