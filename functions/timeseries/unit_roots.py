"""Tests of one series at a time for a unit root and for stationarity."""

import math
import warnings
from collections.abc import Callable
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, worksheet_function
from quantsheet.functions.core.arguments import Count, SeriesTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.kinds import Aliases, Number
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.periods import consecutive
from quantsheet.functions.timeseries.dickey_fuller import DickeyFuller
from quantsheet.functions.timeseries.marks import stars
from quantsheet.functions.timeseries.null_distributions import ADF_CODES, adf_p, kpss_p
from quantsheet.functions.timeseries.systems import FREE_TERMS, Trend, default_max_lags

Differences = Annotated[int, Number(least=0, most=10, whole=True)]
KpssTrend = Annotated[Literal["constant", "trend"], Aliases(c="constant", ct="trend")]

_HEADINGS = ["Statistic", "p-value", "Lags", "n", "Critical 10%", "Critical 5%", "Critical 1%", "Stars"]
_UNDEFINED = [np.nan, np.nan, *[None] * 6]
_KPSS_CRITICAL = {"constant": (0.347, 0.463, 0.739), "trend": (0.119, 0.146, 0.216)}
_NOISE = 1e-13  # of a series, relative to its largest value


@workload("ADF_TEST", lags="lags or max_lags", series="data, columns")
def _adf_work(lags: int, series: int, rows: int) -> Work:
    """The rows times the square of the lags."""
    return Work(series * (0.003 + rows * lags * (2e-8 + 1e-10 * lags)), 110 * lags**2)


@worksheet_function("ADF_TEST", in_time=("data",), costly=True)
def adf_test(
    data: SeriesTable,
    lags: Count | Literal["aic", "bic"] = "aic",
    trend: Trend = "constant",
    diff: Differences = 0,
    max_lags: Count | None = None,
) -> pd.DataFrame:
    """Augmented Dickey-Fuller test of each series. A small p-value is evidence against a unit root.

    An information criterion compares 0 to max_lags lagged differences on the same rows, and its choice is refitted on
    all usable rows. The p-values are MacKinnon's asymptotic ones, and determine the significance stars (10, 5 and 1%);
    the critical values allow for the size of the sample. Each series is tested from its own first value to its last.

    Source: David Dickey and Wayne Fuller, "Distribution of the estimators for autoregressive time series with a unit
    root".

    Keywords: unit root, stationarity, Dickey-Fuller, random walk, order of integration, pierwiastek jednostkowy.

    Args:
        lags: The number of lagged differences, or aic or bic to choose it.
        max_lags: The most that a criterion may choose. If omitted 12(n/100)^0.25, and fewer in a short series.

    Example:
        =ADF_TEST({10; 12; 11; 14; 13; 16; 18; 17; 15; 19; 21; 20; 23; 22}, 1)
        Series (null hypothesis: a unit root) | Statistic | p-value | Lags | n | Critical 10% | Critical 5% | ...
        X1 | -0.4527 | 0.9009 | 1 | 12 | -2.7145 | -3.1550 | ...
    """
    from statsmodels.tsa.adfvalues import mackinnoncrit

    terms = len(FREE_TERMS[trend])
    asked, argument = (max_lags, "max_lags") if isinstance(lags, str) else (lags, "lags")

    def most_lags(length: int) -> int:
        return default_max_lags(length, rows_lost=1, series=1, other_terms=terms + 1) if asked is None else asked

    def test(values: np.ndarray, name: str) -> list[Any]:
        most = most_lags(len(values))
        require_size(len(values), 2 * (most + terms) + 3, name, "usable row")
        fit = DickeyFuller.fit(values, most, terms)
        if isinstance(lags, str):
            fit = DickeyFuller.fit(values, fit.best_lags(lags), terms)
        if fit.is_degenerate:
            return _UNDEFINED
        statistic = fit.statistic()
        p, limits = adf_p(statistic, trend), mackinnoncrit(1, ADF_CODES[trend], fit.rows)[::-1]
        return [statistic, p, fit.lags, fit.rows, *limits, *stars(p)]

    if 2 * most_lags(len(data)) < len(data):  # else too few rows are the better reason
        _adf_work.naming(lags=argument).require(lags=most_lags(len(data)), series=data.shape[1], rows=len(data))
    note("null hypothesis: a unit root")
    return _each_series(data, diff, terms, test)


@worksheet_function("KPSS_TEST", in_time=("data",))
def kpss_test(
    data: SeriesTable, lags: Count | None = None, trend: KpssTrend = "constant", diff: Differences = 0
) -> pd.DataFrame:
    """KPSS test of each series. A small p-value is evidence against stationarity, the reverse of ADF_TEST.

    The p-value comes from the limiting distribution, and is not cut off at 1% or 10%. The significance stars (10, 5 and
    1%) follow the critical values of Kwiatkowski, Phillips, Schmidt and Shin.

    Source: Denis Kwiatkowski, Peter Phillips, Peter Schmidt and Yongcheol Shin, "Testing the null hypothesis of
    stationarity against the alternative of a unit root".

    Keywords: stationarity, unit root.

    Args:
        lags: The lags in Bartlett's long-run variance; 4(n/100)^0.25, rounded down, if omitted.
        trend: Stationary around a constant (c) or around a trend (ct).

    Example:
        =KPSS_TEST({10; 12; 11; 14; 13; 16; 18; 17; 15; 19; 21; 20; 23; 22}, 1)
        Series (null hypothesis: stationary) | Statistic | p-value | Lags | n | Critical 10% | Critical 5% | ...
        X1 | 0.7491 | 0.0097 | 1 | 14 | 0.3470 | 0.4630 | ...
    """
    from statsmodels.tsa.stattools import kpss

    def test(values: np.ndarray, name: str) -> list[Any]:
        used = math.floor(4 * (len(values) / 100) ** 0.25) if lags is None else lags
        require_size(len(values), used + 2, name, "usable row")
        statistic = kpss(values, ADF_CODES[trend], used, result_object=True).statistic
        limits = _KPSS_CRITICAL[trend]
        marks = "*" * sum(bool(statistic > limit) for limit in limits)
        return [statistic, kpss_p(statistic, trend), used, len(values), *limits, marks]

    note("null hypothesis: stationary")
    return _each_series(data, diff, len(FREE_TERMS[trend]), test)


def _each_series(
    data: pd.DataFrame, diff: int, terms: int, test: Callable[[np.ndarray, str], list[Any]]
) -> pd.DataFrame:
    rows = []
    for heading, column in data.items():
        name = f"data, column {label_text(heading)}"
        levels = consecutive(column, name).to_numpy()
        require_size(len(levels), diff + 4, name)
        values = np.diff(levels, diff)
        # Neither test changes when its own deterministic terms are taken out; the fits need values of like size.
        if terms:
            time = np.arange(len(values))
            values = values - np.polynomial.Polynomial.fit(time, values, terms - 1)(time)
        if values.std() <= _NOISE * np.abs(levels).max():
            rows.append(_UNDEFINED)
            continue
        with warnings.catch_warnings(action="ignore"):  # statsmodels warns of what is handled here
            rows.append(test(values / np.abs(values).max(), name))
    if diff:
        note(f"tested after {counted(diff, 'difference')}")
    if any(row is _UNDEFINED for row in rows):
        note("a series with no random part cannot be tested")
    return grid("Series", data.columns, _HEADINGS, np.array(rows, dtype=object))
