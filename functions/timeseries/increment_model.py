"""The model behind INCREMENT_FORECAST and TRANSFER_FORECAST: the last value plus a weighted sum of increments."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, warn
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import has_labels, label_key
from quantsheet.functions.core.limits import at_most, check_result_size
from quantsheet.functions.core.results import statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.timeseries.forecast_hits import Errors
from quantsheet.functions.timeseries.increment_weights import Cap, Targets, least_error_weights, most_hits_weights

LagWeights = Annotated[pd.Series, ListOf(Number(), labelled=True)]

_FORECASTS_PER_WEIGHT = 5
_MOST_LAGS = at_most(1000, "fitted lag weights", "INCREMENT_FORECAST, TRANSFER_FORECAST")


@workload("INCREMENT_FORECAST", "TRANSFER_FORECAST", holdout="holdout", lags="lags")
def _work(holdout: int, lags: int, series: int, by_hits: bool) -> Work:
    """The weights are tuned on each series in each held-out period; the method hits tries thousands of mixtures."""
    forecasts = holdout * series
    return Work(forecasts * (lags * (5e-7 + 2e-11 * forecasts) + by_hits * (7e-5 + 1e-6 * lags)))


@dataclass(frozen=True)
class History:
    """Periods by series, NaN before a series begins, and what is done to its forecasts.

    Attributes:
        totals: Ways to pool the series, each a group number per series. If there are any, the groups' sums are scored
            instead of the series.
        whole: Whether forecasts are rounded to whole numbers.
    """

    levels: np.ndarray
    floor: float = -np.inf
    whole: bool = False
    totals: tuple[np.ndarray, ...] = ()

    def increments_before(self, period: int, lags: int) -> np.ndarray:
        """Series by lags, newest first. A series' arrival is no increment."""
        return np.nan_to_num(np.diff(self.levels[period - lags - 1 : period], axis=0))[::-1].T

    def raw_forecast(self, period: int, weights: np.ndarray) -> np.ndarray:
        return self.levels[period - 1] + self.increments_before(period, len(weights)) @ weights

    def forecast(self, period: int, weights: np.ndarray) -> np.ndarray:
        values = np.maximum(self.raw_forecast(period, weights), self.floor)
        # Weights such as 1/2 make exact halves common, and noise must not decide which way they go.
        return np.floor(values.round(6) + 0.5) if self.whole else values

    def targets(self, periods: range, lags: int) -> Targets:
        """What the weights are fitted to. An outcome of 0 has no relative error, and is left out."""
        check_result_size(len(periods) * self.levels.shape[1], lags, "Fitting so many lags")
        parts = [
            self._scored(t, self.levels[t], self.levels[t] - self.levels[t - 1], self.increments_before(t, lags))
            for t in periods
        ]
        stacked = np.vstack(parts)
        stacked = stacked[stacked[:, 0] != 0]
        relative = stacked[:, 1:] / np.abs(stacked[:, :1])
        return Targets(relative[:, 0], relative[:, 1:])

    def errors(self, periods: range, weights: np.ndarray) -> Errors:
        return Errors(*np.vstack([self._scored(t, self.levels[t], self.forecast(t, weights)) for t in periods]).T)

    def _scored(self, period: int, *columns: np.ndarray) -> np.ndarray:
        """The rows of the series that had begun before the period, or their sums by group."""
        begun = ~np.isnan(self.levels[period - 1])
        values = np.column_stack(columns)[begun]
        sums = [pd.DataFrame(values).groupby(groups[begun]).sum().to_numpy() for groups in self.totals]
        return np.vstack(sums) if sums else values


@dataclass(frozen=True)
class Tuning:
    """How the weights are chosen and judged."""

    by_hits: bool
    holdout: int
    tolerance: float
    cap: Cap
    seed: int

    def weights_for(self, targets: Targets) -> np.ndarray:
        if self.by_hits:
            return most_hits_weights(targets, self.cap, self.tolerance, self.seed)
        return least_error_weights(targets, self.cap)


@dataclass(frozen=True)
class IncrementModel:
    history: History
    tuning: Tuning
    weights: np.ndarray
    is_fitted: bool

    @classmethod
    def of(
        cls, history: History, tuning: Tuning, lags: int | None, lag_weights: pd.Series | None, name: str
    ) -> "IncrementModel":
        periods = len(history.levels)
        if lag_weights is not None:
            if lags not in (None, len(lag_weights)):
                note("lags is ignored, since lag_weights is given")
            _require_periods(periods, len(lag_weights) + 1, name, counted(len(lag_weights), "lag weight"))
            return cls(history, tuning, _newest_first(lag_weights), is_fitted=False)
        wanted = f"{counted(lags or 1, 'lag')} and a holdout of {tuning.holdout}"
        _require_periods(periods, (lags or 1) + tuning.holdout + 1, name, wanted)
        lags = lags or periods - tuning.holdout - 1
        if lags > _MOST_LAGS:
            raise InputError(f"lags: {lags:,} weights would be fitted; give at most {_MOST_LAGS:,}.")
        _work.require(holdout=tuning.holdout, lags=lags, series=history.levels.shape[1], by_hits=tuning.by_hits)
        targets = history.targets(range(periods - tuning.holdout, periods), lags)
        if (scored := len(targets.changes)) < _FORECASTS_PER_WEIGHT * lags:
            warn(f"{counted(lags, 'weight')} tuned on {counted(scored, 'forecast')}; use a longer holdout")
        return cls(history, tuning, tuning.weights_for(targets), is_fitted=True)

    @property
    def held_out(self) -> range:
        periods, holdout, lags = len(self.history.levels), self.tuning.holdout, len(self.weights)
        _require_periods(periods, lags + holdout + 1, "holdout", f"{counted(lags, 'lag')} and a holdout of {holdout}")
        return range(periods - holdout, periods)

    def weights_table(self) -> pd.DataFrame:
        return table("Lag", range(1, len(self.weights) + 1), {"Weight": self.weights})

    def fit_table(self) -> pd.DataFrame:
        history, tolerance = self.history, self.tuning.tolerance
        periods, series = history.levels.shape
        own, naive = (history.errors(self.held_out, weights) for weights in (self.weights, np.zeros(1)))
        unseen = self._errors_out_of_sample() if self.is_fitted else own
        if unseen is not None and unseen.mean > naive.mean + 1e-12:
            warn("out of sample, the naive forecast has the lower mean APE", "naive")
        return statistics(
            {
                "Periods": periods,
                "Series": series,
                "Lags": len(self.weights),
                "Effective lags": np.count_nonzero(self.weights),
                "Sum of weights": self.weights.sum(),
                "Mean APE": own.mean,
                "Mean APE, naive": naive.mean,
                "Share of hits": own.share_of_hits(tolerance),
                "Share of hits, naive": naive.share_of_hits(tolerance),
                "Forecasts clipped": np.count_nonzero(history.raw_forecast(periods, self.weights) < history.floor),
                "Mean APE, out of sample": None if unseen is None else unseen.mean,
                "Share of hits, out of sample": None if unseen is None else unseen.share_of_hits(tolerance),
            }
        )

    def holdout_table(self, periods: pd.Index, series: dict[str, Any]) -> pd.DataFrame:
        """A row per held-out period and series, which the columns in `series` name."""
        rows = list(self.held_out)
        actual = self.history.levels[rows].ravel()
        forecast = np.concatenate([self.history.forecast(period, self.weights) for period in rows])
        names = {heading: np.tile(np.asarray(labels, dtype=object), len(rows)) for heading, labels in series.items()}
        figures = {"Actual": actual, "Forecast": forecast, "APE": Errors(actual, forecast).relative}
        return table("Period", periods[rows].repeat(self.history.levels.shape[1]), names | figures)[~np.isnan(forecast)]

    def _errors_out_of_sample(self) -> Errors | None:
        """The held-out errors of weights tuned on as many periods just before them; None if there are too few."""
        first = self.held_out.start - self.tuning.holdout
        lags = min(len(self.weights), first - 1)
        if lags < 1:
            return None
        weights = self.tuning.weights_for(self.history.targets(range(first, self.held_out.start), lags))
        return self.history.errors(self.held_out, weights)


def _require_periods(found: int, least: int, name: str, purpose: str) -> None:
    if found < least:
        raise InputError(f"{name}: found {counted(found, 'period')}; at least {least:,} are needed for {purpose}.")


def _newest_first(lag_weights: pd.Series) -> np.ndarray:
    """The weights as listed, or by their lags where those stand beside them, as in the view `weights`."""
    lags = [label_key(label) for label in lag_weights.index]
    if has_labels(lag_weights) and all(lag.isdecimal() for lag in lags):
        if sorted(map(int, lags)) != list(range(1, len(lags) + 1)):
            raise InputError(f"lag_weights: the lags beside the weights must run from 1 to {len(lags)}.")
        return lag_weights.to_numpy(dtype=float)[np.argsort([int(lag) for lag in lags])]
    return lag_weights.to_numpy(dtype=float)
