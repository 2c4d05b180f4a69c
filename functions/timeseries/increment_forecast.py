"""Forecasts many series at once from their past increments."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, PositiveCount, Seed, SeriesTable
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid
from quantsheet.functions.periods import oldest_first, require_no_gap
from quantsheet.functions.timeseries.increment_model import (
    History,
    IncrementModel,
    LagWeights,
    Tuning,
)
from quantsheet.functions.timeseries.increment_weights import Cap


@dataclass(frozen=True)
class IncrementForecast:
    model: IncrementModel
    periods: pd.Index
    series: pd.Index
    horizon: int

    @view
    def summary(self) -> pd.DataFrame:
        """The forecasts, a row per step ahead and a column per series."""
        history, weights = self.model.history, self.model.weights
        check_result_size(self.horizon, len(self.series))
        known = len(history.levels)
        path = History(np.vstack([history.levels, np.empty((self.horizon, len(self.series)))]), history.floor)
        for period in range(known, known + self.horizon):
            path.levels[period] = path.forecast(period, weights)
        return grid("Step", range(1, self.horizon + 1), self.series, path.levels[known:])

    @view
    def weights(self) -> pd.DataFrame:
        """The weight of each lag; lag 1 is the newest increment."""
        return self.model.weights_table()

    @view
    def fit(self) -> pd.DataFrame:
        """The errors in the held-out periods: of the model, of the naive forecast, and out of sample."""
        return self.model.fit_table()

    @view
    def holdout(self) -> pd.DataFrame:
        """Each held-out value, its forecast and the relative error."""
        return self.model.holdout_table(self.periods, {"Series": self.series})


@worksheet_function("INCREMENT_FORECAST", costly=True, in_time=("data",))
def increment_forecast(
    data: SeriesTable,
    horizon: PositiveCount = 1,
    method: Literal["cells", "hits"] = "cells",
    lags: PositiveCount | None = None,
    holdout: PositiveCount = 1,
    tolerance: NonNegative = 0.1,
    lag_weights: LagWeights | None = None,
    cap: Cap = "sum",
    floor: float | None = None,
    seed: Seed = 0,
) -> IncrementForecast:
    """Forecasts many non-seasonal series as the last value plus a weighted sum of past increments.

    One set of weights serves all series. They are not negative, do not grow with age, and are those that forecast the
    held-out periods best, one step ahead; all 0 is the naive forecast. Errors in those periods are therefore
    optimistic, so `fit` also scores them out of sample, with weights tuned on the periods just before. APE is |actual -
    forecast| / |actual|. A series may begin late, and its first value does not count as an increment; any later blank
    is an error. Beyond one step, forecasts are fed back in.

    Source: Filip Chybalski (2006), "Prognozowanie transferów na rynku otwartych funduszy emerytalnych".

    Args:
        data: Equally spaced periods in rows and a column per series.
        method: cells minimises the mean APE, exactly, by linear programming; hits searches for the most forecasts
            within the tolerance.
        lags: How many past increments may get a weight. The most possible if omitted.
        holdout: How many of the last periods the weights are tuned on.
        tolerance: The APE that still counts as a hit.
        lag_weights: Weights to use instead of fitted ones, newest first; 0 gives the naive forecast.
        cap: sum keeps the sum of the weights at or below 1; each keeps every single weight at or below 1.
        floor: The lowest value that a forecast may take. None if omitted.

    Example:
        =INCREMENT_FORECAST({"A","B","C","D","E"; 10,20,30,40,50; 14,18,36,40,58; 16,17,39,40,62}, 2)
        Step | A | B | C | D | E
        1 | 17 | 16.5 | 40.5 | 40 | 64
        2 | 17.5 | 16.25 | 41.25 | 40 | 65
    """
    data = oldest_first(data, "data")
    require_no_gap(data.index, "data")
    begun = data.notna().cummax()
    begun.iloc[-1] = True
    refuse(data, begun & data.isna(), "data", "a value in every period from the series' first to the last")
    if not begun.iloc[0].all():
        note(f"series with a late start: {listed(data.columns[~begun.iloc[0]], 3)}")
    history = History(data.to_numpy(), -np.inf if floor is None else floor)
    tuning = Tuning(method == "hits", holdout, tolerance, cap, seed)
    return IncrementForecast(
        IncrementModel.of(history, tuning, lags, lag_weights, "data"), data.index, data.columns, horizon
    )
