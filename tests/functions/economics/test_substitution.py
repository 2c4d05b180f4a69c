"""Expected values: noise-free curves, scipy's curve_fit and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit

from quantsheet.functions.economics.logistic_curves import Curve, succession
from support import cells, column, corner, frame, grid, reason, rows, study_file
from support.references import checked

BONDS = pd.read_csv(study_file("etf-substitution", "standin-monthly.csv")).iloc[:, [0, 7, 8]]


def logistic(t, midpoint, duration, ceiling=1):
    return ceiling / (1 + 81.0 ** (-(t - midpoint) / duration))


def market(periods, shares):
    return [["Period", "Old", "New"], *([p, 500 * (1 - f), 500 * f] for p, f in zip(periods, shares, strict=True))]


@checked("SUBSTITUTION_CURVE", against="a closed form")
def test_the_curve_passes_a_tenth_a_half_and_nine_tenths():
    assert frame("SUBSTITUTION_CURVE", column([0, 10, 20]), 10, -20, 0.5)["Share"].tolist() == pytest.approx(
        [0.45, 0.25, 0.05]
    )
    assert "duration" in reason("SUBSTITUTION_CURVE", 1, 10, 0)


@pytest.mark.parametrize("ceiling", [1, 0.6])
@pytest.mark.parametrize("method", ["logit", "nonlinear"])
def test_a_clean_curve_is_recovered_though_rows_are_missing_or_reversed(method, ceiling):
    years = np.array([2012, 2011, 2007, 2003, 2001])
    data = market(years.tolist(), logistic(years, 2010.5, 14, ceiling))
    summary = frame("SUBSTITUTION_FIT", data, 0, method, f"ceiling={ceiling}")
    np.testing.assert_allclose(
        summary[["Midpoint", "Duration", "Date of 10%"]], [[2010.5, -14, 2017.5], [2010.5, 14, 2003.5]]
    )
    path = frame("SUBSTITUTION_FIT", data, 2, method, f"ceiling={ceiling}", "show=path")
    np.testing.assert_allclose(path["New fitted share"], logistic(path.index, 2010.5, 14, ceiling))
    assert path.index[-2:].tolist() == [2013, 2014] and path["New share"][-2:].isna().all()


@checked("SUBSTITUTION_FIT", against="scipy and statsmodels")
def test_both_methods_agree_with_their_peers_on_noisy_shares():
    shares = (BONDS.iloc[:, 2] / BONDS.iloc[:, 1:].sum(axis=1)).to_numpy()[22:]
    t, headings = np.arange(23, 200), ["Midpoint", "Duration", "Midpoint standard error", "Duration standard error"]

    curve, covariance = curve_fit(logistic, t, shares, [270, 200], xtol=1e-13, ftol=1e-13)
    ours = frame("SUBSTITUTION_FIT", cells(BONDS), 0, "nonlinear").iloc[1]
    assert ours[headings].tolist() == pytest.approx([*curve, *np.sqrt(covariance.diagonal())], rel=1e-5)
    assert ours[["Midpoint", "Duration", "n"]].tolist() == pytest.approx([272.81, 201.30, 177], abs=0.005)

    log_odds = np.log(shares / (1 - shares))
    curve, covariance = curve_fit(lambda t, middle, span: np.log(81) * (t - middle) / span, t, log_odds, [270, 200])
    line, ours = sm.OLS(log_odds, sm.add_constant(t)).fit(), frame("SUBSTITUTION_FIT", cells(BONDS)).iloc[1]
    assert ours[headings].tolist() == pytest.approx([*curve, *np.sqrt(covariance.diagonal())], rel=1e-5)
    assert ours[["R²", "Durbin-Watson"]].tolist() == pytest.approx([line.rsquared, sm.stats.durbin_watson(line.resid)])
    residuals = frame("SUBSTITUTION_FIT", cells(BONDS), "show=residuals").iloc[:, 1]
    np.testing.assert_allclose(residuals, [np.nan] * 22 + list(line.resid), atol=1e-12)


@pytest.mark.parametrize(
    ("periods", "midpoint_date", "next_period"),
    [
        (["2020-01", "2020-02", "2020-04"], "2020-06", "2020-05"),
        (["2020Q1", "2020Q2", "2020Q4"], "2021Q2", "2021Q1"),
        (["2019-11-30", "2019-12-31", "2020-02-29"], 43951, 43921),
        (["2020-01-06", "2020-01-13", "2020-01-27"], 43871, 43864),
    ],
)
def test_dates_count_steps_from_one(periods, midpoint_date, next_period):
    data = market(periods, logistic(np.array([1, 2, 4]), 5.8, 6))
    assert rows("SUBSTITUTION_FIT", data)[2][1:4] == [pytest.approx(5.8), 0, midpoint_date]
    assert rows("SUBSTITUTION_FIT", data, 1, "show=path")[-1][:2] == [next_period, 5]


def test_a_lone_share_a_window_and_unheaded_years():
    shares = [*logistic(np.arange(1, 5), 6, 8), 0.01]
    assert rows("SUBSTITUTION_FIT", column(shares), "last=4")[1][1] == pytest.approx(6)
    for first in ("2015-04", 42095):
        assert frame("SUBSTITUTION_FIT", cells(BONDS), 0, None, first)["n"].tolist() == [24, 24]
    decades = grid("1900, 90, 10 / 1910, 75, 25 / 1920, 50, 50")
    assert frame("SUBSTITUTION_FIT", decades)["Duration"].tolist() == pytest.approx([-40, 40])


def test_doubtful_fits_say_so():
    assert "losing share" in rows("SUBSTITUTION_FIT", column([0.5, 0.4, 0.3]))[1][-1]
    assert "never reaches 1%" in corner("SUBSTITUTION_FIT", column([0.001, 0.002, 0.003]), "show=path")
    assert "far beyond" in rows("SUBSTITUTION_FIT", column([0.1, 0.11, 0.12]))[1][-1]
    assert "a tenth off" in rows("SUBSTITUTION_FIT", column([0.01, 0.2, 0.3, 0.31]))[1][-1]
    assert rows("SUBSTITUTION_FIT", column([0.1, 0.5, 0.9]))[1][-1] == ""


CURVES = [Curve(1880, -100), Curve(1880, 100), Curve(1980, 100), Curve(2030, 100), Curve(2080, 90)]


def test_saturation_hands_over_from_one_competitor_to_the_next():
    years = np.arange(1850.0, 2101)
    shares = pd.DataFrame(succession(CURVES, years, 1), years)
    assert (shares.loc[1966, 1], shares.loc[2028, 2]) == pytest.approx((0.5663, 0.3818), abs=5e-5)
    for competitor, since in ((1, 1966), (2, 2028)):
        bends = np.log(shares[competitor] / (1 - shares[competitor])).diff().diff().abs()
        assert bends.loc[since + 2 :].max() < 1e-12 < bends.loc[since + 1]


def test_three_competitors_sum_to_one_whatever_the_horizon():
    years = np.arange(1900, 2001, 5)
    wood, oil = logistic(years, 1900, -80), logistic(years, 2000, 90)
    data = cells(pd.DataFrame({"Year": years, "Wood": wood, "Coal": 1 - wood - oil, "Oil": oil}))
    short, long = (frame("SUBSTITUTION_FIT", data, steps, "show=path").filter(like="fitted share") for steps in (0, 30))
    np.testing.assert_allclose(short, np.column_stack([wood, 1 - wood - oil, oil]))
    np.testing.assert_allclose(long[:21], short)
    np.testing.assert_allclose(long.sum(axis=1), 1)
    windows = frame("SUBSTITUTION_FIT", data, 0, None, [[1950, None, 1980]], [[None, 1920, None]])
    assert windows["n"].tolist() == [11, 5, 5]


@pytest.mark.parametrize(
    ("data", "option", "words"),
    [
        ("Year, New / 2001, 0.1 / 2002, 0.3 / 2003, 0.5", "ceiling=0.5", "row 2003"),
        ("New / 10 / 20 / 30", None, "from 0 to 1"),
        ("New / 0 / 0.2 / 0.3", None, "2 usable periods"),
        ("Period, New / 500079, 0.1 / 500080, 0.2 / 500081, 0.3", None, "500081"),
        ("A, B, C / 5, 2, 1 / 4, 3, 2 / 3, 4, 3", "ceiling=0.9", "must be 1"),
        ("A, B / 5, 2 / 4, -3 / 3, 4", None, "found -3"),
    ],
)
def test_it_refuses(data, option, words):
    assert words in reason("SUBSTITUTION_FIT", grid(data), option)


def test_a_flat_share_has_no_curve():
    assert "no trend" in reason("SUBSTITUTION_FIT", column([0.2, 0.2, 0.2]), code="#DIV/0!")


def test_a_first_column_that_counts_is_no_competitor():
    summary = frame("SUBSTITUTION_FIT", grid("Wave, Old, New / 1, 90, 10 / 2, 75, 25 / 3, 50, 50"))
    assert summary["Duration"].to_dict() == pytest.approx({"Old": -4, "New": 4})


def test_first_trading_days_count_as_months():
    data = grid("Date, New / 2021-01-05, 0.1 / 2021-02-01, 0.25 / 2021-03-01, 0.5 / 2021-04-06, 0.75")
    assert frame("SUBSTITUTION_FIT", data).loc["New", ["Midpoint", "Duration"]].tolist() == pytest.approx([3, 4])
