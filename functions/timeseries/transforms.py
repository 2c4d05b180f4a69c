"""Prepares series for a model: logs, differences, and the removal of trend and seasons."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Positive, SeriesTable
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.periods import Timeline, consecutive, corner_of

Step = Literal["log", "diff", "hp", "stl", "dummies", "none"]

_MOST_SMOOTHING = 1e12  # beyond it the filter's equations lose their digits


@dataclass(frozen=True)
class HodrickPrescott:
    series: pd.DataFrame
    cycles: pd.DataFrame

    @view
    def cycle(self) -> pd.DataFrame:
        """Each series minus its trend."""
        return self.cycles

    @view
    def trend(self) -> pd.DataFrame:
        """The smooth trend of each series."""
        return self.series - self.cycles


@worksheet_function("HP_FILTER", in_time=("data",))
def hp_filter(
    data: SeriesTable, periods_per_year: Positive | None = None, smoothing: Positive | None = None
) -> HodrickPrescott:
    """Splits each series into a smooth trend and a cycle by the Hodrick-Prescott filter.

    Give periods_per_year or smoothing; the quarterly 1,600 is never assumed. The filter is two-sided, so each value
    depends on later ones, and the last few are revised as data arrive.

    Source: Robert Hodrick and Edward Prescott, "Postwar U.S. business cycles: an empirical investigation".

    Keywords: Hodrick-Prescott, business cycle, detrending, output gap.

    Example:
        =HP_FILTER({1; 4; 1}, "smoothing=1")
        Period (Hodrick-Prescott λ = 1) | X1
        1 | -0.8571
        2 | 1.7143
        3 | -0.8571
    """
    series = _read(data)
    return HodrickPrescott(series, _cycles(series, periods_per_year, smoothing))


@worksheet_function("SERIES_TRANSFORM", in_time=("data",))
def series_transform(
    data: SeriesTable, steps: list[Step], periods_per_year: Positive | None = None, smoothing: Positive | None = None
) -> pd.DataFrame:
    """Each series after a list of steps, taken from left to right. Rows lost to differencing are dropped.

    Both seasonal adjustments are additive, so take logs first if the seasonal variation grows with the level.

    Source: Rob Hyndman and George Athanasopoulos, "Forecasting: Principles and Practice".

    Keywords: differencing, logarithm, lag.

    Args:
        steps: Any of log (natural), diff, hp (the Hodrick-Prescott cycle), stl (removes the seasonal part of a robust
            STL decomposition), dummies (removes fixed seasonal effects, fitted beside a linear trend) and none, which
            only puts the rows in order.
        periods_per_year: Rows in a year, for stl, dummies and hp without smoothing. Read from the dates if omitted.

    Example:
        =SERIES_TRANSFORM({"Year","Price"; 2021,100; 2022,110; 2023,99}, "log, diff")
        Year | Price
        2022 | 0.0953
        2023 | -0.1054
    """
    series = _read(data)
    if {"stl", "dummies"} & set(steps) or ("hp" in steps and smoothing is None):
        periods_per_year = Timeline.of(series.index).required_per_year(periods_per_year, "data")
    for step in steps:
        if step == "log":
            refuse(series, series <= 0, "data", "a positive value at the step log")
            series = np.log(series)
        elif step == "diff":
            require_size(len(series), 2, "data")
            series = series.diff().iloc[1:]
        elif step == "hp":
            series = _cycles(series, periods_per_year, smoothing)
        elif step != "none":
            series = series - _seasons(series.to_numpy(), step, periods_per_year)
    return series


def _read(data: pd.DataFrame) -> pd.DataFrame:
    return consecutive(data).rename_axis(corner_of(data.index))


def _cycles(series: pd.DataFrame, periods_per_year: float | None, smoothing: float | None) -> pd.DataFrame:
    if smoothing is None:
        if periods_per_year is None:
            raise InputError("The Hodrick-Prescott filter needs periods_per_year or smoothing; neither is given.")
        smoothing = 100 * periods_per_year**2
    if smoothing > _MOST_SMOOTHING:
        raise InputError(f"smoothing: λ is {smoothing:.4g}; at most {_MOST_SMOOTHING:.0e} is needed.")
    require_size(len(series), 3, "data")
    from statsmodels.tsa.filters.hp_filter import hpfilter

    note(f"Hodrick-Prescott λ = {smoothing:,.10g}")
    # A straight line has no cycle, and taking one out keeps the digits of a series far from zero.
    values = series.to_numpy()
    level = values - np.linspace(values[0], values[-1], len(values))
    cycles = np.column_stack([hpfilter(column, smoothing)[0] for column in level.T])
    return pd.DataFrame(cycles, index=series.index, columns=series.columns)


def _seasons(values: np.ndarray, step: Step, periods_per_year: float | None) -> np.ndarray:
    if periods_per_year is None or periods_per_year < 2 or periods_per_year % 1:
        raise InputError(f"periods_per_year: the step {step} needs a whole number of at least 2.")
    count = int(periods_per_year)
    if len(values) < 2 * count:
        raise InputError(f"data: found {len(values):,} rows; the step {step} needs two full years, {2 * count:,} rows.")
    if step == "stl":
        from statsmodels.tsa.seasonal import STL

        return np.column_stack([STL(column, count, robust=True).fit().seasonal for column in values.T])
    time = np.arange(len(values))
    design = np.column_stack([time[:, None] % count == np.arange(count), time / len(time)])
    effects = np.linalg.lstsq(design, values, rcond=None)[0][:count]
    return (effects - effects.mean(axis=0))[time % count]
