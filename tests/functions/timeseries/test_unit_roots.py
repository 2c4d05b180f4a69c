"""Expected values: statsmodels, the tables of Gędek and of Kwiatkowski et al., and the Cramér-von Mises law."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.adfvalues import mackinnonp

from quantsheet.addin.cells import ErrorValue
from support import as_frame, cells, column, corner, frame, reason, rows, study_grid, transposed, value
from support.references import checked

pytestmark = pytest.mark.filterwarnings("ignore:The test statistic is outside")

MACRO = study_grid("monetary-transmission", "standin-us-macro.csv")
SERIES = as_frame(MACRO)
WALK = np.random.default_rng(1).normal(size=40).cumsum()


def dated(labels):
    return cells(pd.DataFrame({"Date": list(labels), "Price": WALK[: len(labels)]}))


def days(frequency, start="2020-01-06"):
    return pd.date_range(start, periods=40, freq=frequency).strftime("%Y-%m-%d")


@checked("ADF_TEST", against="statsmodels")
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize(("lags", "diff"), [(0, 0), (3, 1), ("aic", 0), ("bic", 2)])
def test_adf_agrees_with_statsmodels(lags, trend, diff):
    from statsmodels.tsa.stattools import adfuller

    result = frame("ADF_TEST", MACRO, lags, trend, diff)
    most, criterion = (12, lags) if isinstance(lags, str) else (lags, None)
    for name, series in SERIES.items():
        peer = adfuller(np.diff(series, diff), most, trend, criterion, result_object=True)
        critical = [peer.critical_values[level] for level in ("10%", "5%", "1%")]
        assert result.loc[name].tolist()[:7] == pytest.approx(
            [peer.statistic, peer.pvalue, peer.lags, peer.nobs, *critical]
        )


def test_adf_without_lags_is_the_t_ratio_of_the_lagged_level():
    from scipy.stats import linregress

    line = linregress(WALK[:-1], np.diff(WALK))
    assert frame("ADF_TEST", column(WALK), 0)["Statistic"].item() == pytest.approx(line.slope / line.stderr)


def test_a_short_series_keeps_three_rows_per_regressor():
    # 20 rows allow 3 lagged differences: 16 usable rows for 5 regressors.
    for seed in range(5):
        noise = column(np.random.default_rng(seed).normal(size=20))
        assert rows("ADF_TEST", noise) == rows("ADF_TEST", noise, "max_lags=3")


@checked("KPSS_TEST", against="statsmodels")
@pytest.mark.parametrize("trend", ["c", "ct"])
def test_kpss_agrees_with_statsmodels(trend):
    from statsmodels.tsa.stattools import kpss

    expected = [kpss(series, trend, 4, result_object=True).statistic for _, series in SERIES.items()]
    assert frame("KPSS_TEST", MACRO, None, trend)["Statistic"].tolist() == pytest.approx(expected)


def test_kpss_by_hand():
    # Partial sums -1, 0, -1, 0 and a variance of 1.
    result = frame("KPSS_TEST", column([1, 3, 1, 3]), 0).iloc[0]
    assert result["Statistic"] == pytest.approx(2 / 16)
    assert frame("KPSS_TEST", column(range(100, 300, 2)))["Stars"].item() == "***"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (("kpss", 0.1), 0.5849),
        (("kpss", 0.34730), 0.10),  # Anderson and Darling's (1952) quantiles
        (("kpss", 0.46136), 0.05),
        (("kpss", 1.16786), 0.001),
        (("kpss", 0.0012), 1),
        (("kpss", 0), 1),
        (("kpss", 0.05, "trend"), 0.5729),
        (("kpss", 0.146, "trend"), 0.0523),
        (("adf", -0.6125), 0.8681),
        (("trace", 25.997, "trend", 2), 0.0029),
        (("trace", 5.8773, "trend"), 0.0153),
        (("max_eigen", 20.119, "trend", 2), 0.0158),
        (("trace", 3.841459, "constant"), 0.05),  # chi-square with 1 df
    ],
)
def test_printed_statistics(arguments, expected):
    assert value("PVALUE_FROM_STATISTIC", *arguments) == pytest.approx(expected, abs=6e-5)


@checked("PVALUE_FROM_STATISTIC", against="MacKinnon, Haug and Michelis's critical values")
@pytest.mark.parametrize(
    ("trend", "trace", "largest"),
    [
        ("n", 24.276, 17.797),
        ("rc", 35.193, 22.300),
        ("c", 29.797, 21.132),
        ("rt", 42.915, 25.823),
        ("ct", 35.011, 24.252),
    ],
)
def test_the_five_per_cent_points_of_mackinnon_haug_and_michelis(trend, trace, largest):
    assert value("PVALUE_FROM_STATISTIC", "trace", trace, trend, 3) == pytest.approx(0.05, abs=0.004)
    assert value("PVALUE_FROM_STATISTIC", "max_eigen", largest, trend, 3) == pytest.approx(0.05, abs=0.004)


@checked("PVALUE_FROM_STATISTIC", against="Andrews's critical values")
@pytest.mark.parametrize(("regressors", "critical"), [(1, 8.68), (5, 3.66)])
def test_the_five_per_cent_points_of_andrews(regressors, critical):
    assert value("PVALUE_FROM_STATISTIC", "qlr", critical, None, regressors) == pytest.approx(0.05, abs=0.01)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("kpss", -4.404), "cannot be negative"),
        (("kpss", 0.4, "none"), "constant, trend"),
        (("adf", -2, "c", 2), "one series"),
        (("max_eigen", 20, "rt", 2, 0.5), "trace only"),
        (("trace", 20, "c", 2, 0.5), "restricted_constant or restricted_trend"),
    ],
)
def test_a_printed_statistic_with_the_wrong_options(arguments, cause):
    assert cause in reason("PVALUE_FROM_STATISTIC", *arguments)


@pytest.mark.parametrize("name", ["ADF_TEST", "KPSS_TEST"])
def test_units_level_and_direction_change_nothing(name):
    expected = frame(name, column(WALK))["Statistic"].item()
    for data in (column(WALK * 1e-12), column(WALK * 1e9 + 1e15), transposed(column(WALK))):
        assert frame(name, data)["Statistic"].item() == pytest.approx(expected)


def test_a_series_with_no_random_part_marks_its_own_row():
    data = cells(pd.DataFrame({"Walk": WALK, "Flat": 0.1, "Line": 0.1 * np.arange(40)}))
    for result in (rows("ADF_TEST", data), rows("KPSS_TEST", data, "trend=ct"), rows("KPSS_TEST", data, "diff=1")):
        assert [isinstance(row[1], ErrorValue) for row in result[1:]] == [False, True, True]


def test_each_series_keeps_its_own_rows():
    data = cells(pd.DataFrame({"Long": WALK, "Late": [None] * 10 + list(WALK[10:])}))
    assert frame("KPSS_TEST", data)["n"].tolist() == [40, 30]
    data[20][1] = None
    assert "Late, row 20: found a blank" in reason("KPSS_TEST", data)
    assert "at least 43" in reason("ADF_TEST", column(WALK), 19)


LABELS = {
    "years": range(1980, 2020),
    "five-yearly": range(1820, 2020, 5),
    "numbers": range(1, 41),
    "yyyymm": [int(f"{month:%Y%m}") for month in pd.date_range("2020-01-01", periods=40, freq="MS")],
    "quarters": pd.period_range("2010Q1", periods=40, freq="Q").astype(str),
    "month ends": days("BME"),
    "weeks": days("W-FRI"),
    "calendar days": days("D"),
}


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_order_and_gaps_are_read_from_the_labels(labels):
    header, *body = dated(labels)
    header[0] = "Period"
    expected = rows("KPSS_TEST", column(WALK, "Price"))[1:]
    assert rows("KPSS_TEST", [header, *body])[1:] == expected
    assert rows("KPSS_TEST", [header, *body[::-1]])[1:] == expected
    assert "sorted oldest first" in corner("KPSS_TEST", [header, *body[::-1]])
    assert "the rows jump from" in reason("KPSS_TEST", [header, *body[:15], *body[16:]])
    assert "repeated" in reason("KPSS_TEST", [header, *body, body[-1]])


def test_trading_days_may_skip_a_holiday_but_not_a_month():
    sessions = dated(days("B"))
    assert corner("KPSS_TEST", sessions) == "Series (null hypothesis: stationary)"
    assert "1 weekday without a row" in corner("KPSS_TEST", sessions[:8] + sessions[9:])
    assert "the rows jump from" in reason("KPSS_TEST", sessions[:8] + sessions[30:])


@pytest.mark.parametrize("criterion", ["aic", "bic"])
def test_the_lag_search_on_a_series_that_is_read_in_blocks_agrees_with_statsmodels(criterion):
    from statsmodels.tsa.stattools import adfuller

    series = np.convolve(np.random.default_rng(5).normal(size=11_000), [1, 0.8], "valid").cumsum()
    peer = adfuller(series, 20, "ct", criterion, result_object=True)
    [_, found] = rows("ADF_TEST", cells(series), criterion, "trend", 0, 20)
    assert found[1:5] == pytest.approx([peer.statistic, peer.pvalue, peer.lags, peer.nobs])


@checked("PVALUE_TABLE", against="statsmodels and MacKinnon, Haug and Michelis's critical values")
def test_a_table_of_printed_statistics():
    ours = frame("PVALUE_TABLE", "adf", column([-2.5, -3.1]), "c;ct")["p-value"]
    assert ours.tolist() == pytest.approx([mackinnonp(-2.5, "c"), mackinnonp(-3.1, "ct")])
    points = frame("PVALUE_TABLE", "trace", column([29.797, 15.495, 3.841]), "c", column([3, 2, 1]))["p-value"]
    assert points.tolist() == pytest.approx([0.05] * 3, abs=0.004)
