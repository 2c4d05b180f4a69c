"""Chooses the orders of an ARIMA model, after Hyndman and Khandakar."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.timeseries.arma import Arima, Orders, bridged

_MOST_DIFFERENCES, _MOST_LAGS, _MOST_SEASONAL_LAGS, _MOST_MODELS = 2, 5, 2, 94
_LONG_SEASON = 24  # from here on, a second seasonal lag costs more time than it is worth
_KPSS_AT_5_PER_CENT = 0.463
_STRONG_SEASON = 0.64
_LEAST_ROOT = 1.01  # a model with a root nearer the unit circle forecasts erratically
_NOISE = 1e-12  # of a series, relative to its largest value

_STARTS = ((2, 2, 1, 1), (0, 0, 0, 0), (1, 0, 1, 0), (0, 1, 0, 1))
_STEPS = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))


@dataclass(frozen=True)
class Search:
    """`given` holds what the user fixed; the flags say which parts are left to choose."""

    values: np.ndarray
    given: Orders
    plain: bool
    seasonal: bool
    constant: bool

    @property
    def known(self) -> int:
        return int(np.isfinite(self.values).sum())

    @property
    def sees_seasons(self) -> bool:
        """Whether the seasonal part is to be chosen, and there are rows enough to do so."""
        return self.seasonal and len(self.values) > 2 * self.given.season + 2

    def differencing(self) -> Orders:
        """The given orders, with the differences that are left to choose."""
        orders = self.given
        if self.sees_seasons and _has_strong_season(bridged(self.values), orders.season):
            orders = orders._replace(seasonal_differences=1)
        while self.plain and orders.differences < _MOST_DIFFERENCES and self._wanders(orders):
            orders = orders._replace(differences=orders.differences + 1)
        return orders

    def candidates(self, base: Orders) -> list[Arima]:
        """The usable models met on a walk that moves to any neighbour with a lower AICc, best first."""
        tried: dict[Orders, Arima | None] = {}

        def score(orders: Orders) -> float:
            if orders not in tried and len(tried) < _MOST_MODELS and self._allows(orders):
                tried[orders] = self._usable_fit(orders)
            model = tried.get(orders)
            return np.inf if model is None else model.criteria["AICc"]

        best = min(self._starts(base), key=score)
        while better := next((each for each in self._neighbours(best) if score(each) < score(best)), None):
            best = better
        if np.isinf(score(best)):
            raise ConvergenceError("order: no model with the given terms could be fitted; try fewer, or auto for all.")
        return sorted(filter(None, tried.values()), key=lambda model: model.criteria["AICc"])

    def _starts(self, base: Orders) -> Iterator[Orders]:
        if self.constant:
            base = base._replace(constant=base.integration < 2)
        for ar, ma, seasonal_ar, seasonal_ma in _STARTS:
            orders = base._replace(ar=ar, ma=ma) if self.plain else base
            yield orders._replace(seasonal_ar=seasonal_ar, seasonal_ma=seasonal_ma) if self.sees_seasons else orders
        if self.constant:
            yield base._replace(constant=False)

    def _neighbours(self, orders: Orders) -> Iterator[Orders]:
        for ar, ma in _STEPS * self.sees_seasons:
            yield orders._replace(seasonal_ar=orders.seasonal_ar + ar, seasonal_ma=orders.seasonal_ma + ma)
        for ar, ma in _STEPS * self.plain:
            yield orders._replace(ar=orders.ar + ar, ma=orders.ma + ma)
        if self.constant and orders.integration < 2:
            yield orders._replace(constant=not orders.constant)

    def _allows(self, orders: Orders) -> bool:
        rows, season = self.known, orders.season
        most = min(_MOST_LAGS, rows // 3, season - 1 if self.sees_seasons else rows)
        most_seasonal = min(_MOST_SEASONAL_LAGS if season < _LONG_SEASON else 1, rows // (3 * season))
        return (
            min(orders.sizes) >= 0
            and orders.rows_needed <= rows
            and (not self.plain or max(orders.ar, orders.ma) <= most)
            and (not self.sees_seasons or max(orders.seasonal_ar, orders.seasonal_ma) <= most_seasonal)
        )

    def _usable_fit(self, orders: Orders) -> Arima | None:
        try:
            model = Arima.fit(self.values, orders, rough=True)
        except ConvergenceError:
            return None
        return model if min(model.smallest_roots) >= _LEAST_ROOT else None

    def _wanders(self, orders: Orders) -> bool:
        """Whether KPSS rejects at 5% that the series, so differenced, is stationary."""
        from statsmodels.tsa.stattools import kpss

        if self.known <= orders.rows_needed + 1 or is_exact(self.values, orders):
            return False
        series = orders.differenced(bridged(self.values))
        lags = int(3 * np.sqrt(len(series)) / 13)
        with warnings.catch_warnings(action="ignore"):  # of a p-value beyond its table
            return kpss(series / series.std(), "c", lags, result_object=True).statistic > _KPSS_AT_5_PER_CENT


def is_exact(values: np.ndarray, orders: Orders) -> bool:
    """Whether the differences leave nothing random."""
    changes = orders.differenced(values)
    return bool(np.nanmax(np.abs(changes - np.nanmean(changes))) <= _NOISE * np.nanmax(np.abs(values)))


def _has_strong_season(values: np.ndarray, season: int) -> bool:
    """Whether the seasonal part of an STL decomposition explains most of what the trend leaves."""
    from statsmodels.tsa.seasonal import STL

    standard = (values - values.mean()) / values.std()
    parts = STL(standard, season, seasonal=11, seasonal_deg=0).fit(inner_iter=2)
    detrended = np.var(parts.seasonal + parts.resid)
    return bool(detrended > _NOISE and 1 - np.var(parts.resid) / detrended > _STRONG_SEASON)
