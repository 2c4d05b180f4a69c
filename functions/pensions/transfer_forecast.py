"""Forecasts the next matrix of transfers between funds."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, PositiveCount, Records, Seed
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, statistics, with_total
from quantsheet.functions.pensions.mergers import Mergers, restated
from quantsheet.functions.pensions.transfer_history import TransferHistory
from quantsheet.functions.pensions.transfers import CORNERS
from quantsheet.functions.periods import Timeline
from quantsheet.functions.timeseries.increment_model import History, IncrementModel, LagWeights, Tuning
from quantsheet.functions.timeseries.increment_weights import Cap

Criterion = Literal["cells", "inflow", "outflow", "margins", "hits", "hits_inflow", "hits_outflow"]


@dataclass(frozen=True)
class TransferForecast:
    """Series s of the model is the route to fund `receivers[s]` from fund `givers[s]`."""

    model: IncrementModel
    periods: pd.Index
    funds: pd.Index
    receivers: np.ndarray
    givers: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """The next period's matrix, receivers in rows, with each fund's inflow and outflow as totals."""
        moves = self.matrix()
        return with_total(moves.assign(Total=moves.sum(axis="columns")))

    @view
    def matrix(self) -> pd.DataFrame:
        """The same without totals."""
        moves = np.zeros((len(self.funds), len(self.funds)))
        moves[self.receivers, self.givers] = self.model.history.forecast(len(self.periods), self.model.weights)
        return grid(CORNERS["to"], self.funds, self.funds, moves)

    @view
    def weights(self) -> pd.DataFrame:
        """The weight of each lag; lag 1 is the newest increment."""
        return self.model.weights_table()

    @view
    def fit(self) -> pd.DataFrame:
        """The held-out errors of what `method` scores: of the model, of the naive forecast, and out of sample."""
        return self.model.fit_table()

    @view
    def holdout(self) -> pd.DataFrame:
        """Each route in the held-out periods, its forecast and the relative error."""
        routes = {"To": self.funds[self.receivers], "From": self.funds[self.givers]}
        return self.model.holdout_table(self.periods, routes)

    @view
    def outlook(self) -> pd.DataFrame:
        """The period that is forecast, and its transfers beside those of the last one."""
        forecast = self.model.history.forecast(len(self.periods), self.model.weights)
        last, timeline = self.model.history.levels[-1], Timeline.of(self.periods)
        after = f"the period after {label_text(self.periods[-1])}"
        return statistics(
            {
                "Period forecast": after if timeline.times is None else timeline.following(1)[0],
                "Last period": self.periods[-1],
                "Transfers forecast": forecast.sum(),
                "Transfers in the last period": last.sum(),
                "Routes forecast to change": np.count_nonzero(forecast != last),
            }
        )


@worksheet_function("TRANSFER_FORECAST", costly=True)
def transfer_forecast(
    transfers: Records,
    method: Criterion = "cells",
    lags: PositiveCount | None = None,
    holdout: PositiveCount = 1,
    tolerance: NonNegative = 0.1,
    lag_weights: LagWeights | None = None,
    cap: Cap = "sum",
    seed: Seed = 0,
    *,
    mergers: Mergers | None = None,
) -> TransferForecast:
    """Next period's matrix of transfers between funds, ready for TRANSFER_SHARES.

    Each route's forecast is its last count plus a weighted sum of its past increments, as in INCREMENT_FORECAST, kept
    at 0 or more and rounded to whole people. The weights are tuned on the held-out periods, whose errors are therefore
    optimistic; `fit` also scores them out of sample. A fund listed in `mergers` counts as part of its successor
    throughout; other funds that are gone by the last period are left out. A fund arrives with its first transfer, and
    its arrival is not read as a trend.

    Source: Filip Chybalski (2006), "Prognozowanie transferów na rynku otwartych funduszy emerytalnych".

    Args:
        method: Minimise the mean absolute percentage error (APE) over the cells, the inflow totals, the outflow totals
            or both (margins); or maximise the hits among cells (hits) or totals (hits_inflow, hits_outflow).
        lags: How many past increments may get a weight. The most possible if omitted.
        holdout: How many of the last periods the weights are tuned on.
        tolerance: The relative error that still counts as a hit.
        lag_weights: Weights to use instead of fitted ones, newest first; 0 gives the naive forecast.
        cap: sum keeps the sum of the weights at or below 1; each keeps every single weight at or below 1.

    Example:
        =TRANSFER_FORECAST({1,"A","B",10; 1,"B","A",30; 2,"A","B",18; 2,"B","A",26; 3,"A","B",22; 3,"B","A",24})
        To \\ From (warning: 1 weight tuned on 2 forecasts; use a longer holdout) | A | B | Total
        A | 0 | 24 | 24
        B | 23 | 0 | 23
        Total | 23 | 24 | 47
    """
    past = restated(TransferHistory.of(transfers), mergers).of_current_funds()
    receivers, givers = np.nonzero(~np.eye(len(past.funds), dtype=bool))
    totals = {"inflow": (receivers,), "outflow": (givers,), "margins": (receivers, givers)}
    levels = past.moves[:, receivers, givers]
    history = History(levels, floor=0, whole=True, totals=totals.get(method.removeprefix("hits_"), ()))
    tuning = Tuning(method.startswith("hits"), holdout, tolerance, cap, seed)
    model = IncrementModel.of(history, tuning, lags, lag_weights, "transfers")
    return TransferForecast(model, past.periods, past.funds, receivers, givers)
