"""Forecasts of one series by a seasonal ARIMA model."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Probability, Values
from quantsheet.functions.core.checks import is_constant, refuse, require_size
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.core.results import blank_gaps, statistics, table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.significance import chi_square_p, normal_critical
from quantsheet.functions.periods import TRADING_DAYS, Timeline, consecutive, corner_of
from quantsheet.functions.timeseries.arima_search import Search, is_exact
from quantsheet.functions.timeseries.arma import Arima, Differenced, Orders, bridged
from quantsheet.functions.timeseries.systems import Horizon, coming_periods

Order = Literal["auto"] | list[Annotated[int, Number(least=0, most=12, whole=True)]]

_LEAST_ROWS, _LEAST_HELD, _LEAST_DRAWN = 6, 4, 40
_MOST_BLANKS = at_most(100, "blanks inside the series", "ARIMA_FIT")
_LONGEST_SEASON = at_most(60, "periods in a season", "ARIMA_FIT")
_DAILY_SEASONS = {TRADING_DAYS: 1, 260: 5, 365: 7}  # holidays break the week of trading days
_UNIT_ROOT = 1.001
_DOUBTFUL = 0.05


@workload("ARIMA_FIT", rows="data, rows")
def _work(rows: int, blanks: int, orders: Orders, searches: bool) -> Work:
    """The rows times the squares of the number of terms and of the longest lag, and more if the orders are searched."""
    reach = max(orders.ar + orders.season * orders.seasonal_ar, orders.ma + orders.season * orders.seasonal_ma)
    likelihoods = 12 * (sum(orders.sizes) + 1) ** 2 * (3 if searches else 1)
    return Work(likelihoods * rows * (1e-7 + 6e-9 * reach**2 + blanks * (2e-8 + 2e-9 * reach)))


@dataclass(frozen=True)
class ArimaFit:
    """In `series` the model's estimates stand for any missing values."""

    series: pd.Series
    search: Search
    tried: list[Arima]
    logged: bool
    horizon: int
    confidence: float

    @property
    def model(self) -> Arima:
        return self.tried[0]

    @view
    def forecast(self) -> pd.DataFrame:
        """Per future period: the forecast, its prediction interval, and its standard error on the model's scale."""
        if (p_value := self._ljung_box()["Ljung-Box p-value"]) is not None and p_value < _DOUBTFUL:
            note(f"residuals autocorrelated, Ljung-Box p = {p_value:.2g}")
        columns = self._forecast_by(self.model, self.horizon, self.confidence)
        return table(corner_of(self.series.index), coming_periods(self.series.index, self.horizon), columns)

    @view
    def coefficients(self) -> pd.DataFrame:
        """Per term: the estimate, its standard error, z test and limits."""
        if not self.model.orders.terms:
            return table(
                "Term", ["none"], dict.fromkeys(("Estimate", "Standard error", "z", "p-value", "Lower", "Upper"))
            )
        values, covariance = self.model.estimates()
        if np.isnan(covariance).any():
            warn("the likelihood is flat, so there are no standard errors; try fewer terms")
        return Estimates(self.model.orders.terms, values, covariance).table(self.confidence)

    @view
    def fit(self) -> pd.DataFrame:
        """The model, its likelihood and criteria, its one-step errors, and the Ljung-Box test of the residuals."""
        model, actual = self.model, self.series.to_numpy()
        known, season = np.isfinite(model.values[-model.rows :]), model.orders.season
        errors = _error_measures(actual[-model.rows :][known], self._fitted()[known])
        naive = np.abs(actual[season:] - actual[:-season]).mean() if len(actual) > season else 0
        return statistics(
            {
                "Model": str(model.orders),
                "n": self.search.known,
                "n after differencing": model.innovations.observations,
                "Residual variance": model.innovations.noise_variance,
                "Log-likelihood": model.log_likelihood,
                **model.criteria,
                **errors,
                "MASE": errors["MAE"] / naive if naive else None,
                **self._ljung_box(),
            }
        )

    @view
    def residuals(self) -> pd.DataFrame:
        """Per period after the differences: the value, its one-step forecast, the error, and that standardised."""
        actual, fitted = self.series.iloc[-self.model.rows :], self._fitted()
        columns = {
            "Actual": actual,
            "Fitted": fitted,
            "Residual": actual - fitted,
            "Standardised": self._standardised(),
        }
        return table(corner_of(actual.index), actual.index, columns)

    @view
    def autocorrelations(self) -> pd.DataFrame:
        """The autocorrelation function (ACF) of the residuals, with its limits under white noise."""
        lags = min(max(2 * self.model.orders.season, int(10 * np.log10(self.model.rows))), self.model.rows - 1)
        limit = normal_critical(1 - self.confidence) / np.sqrt(self.model.rows)
        columns = {"Autocorrelation": self._autocorrelations(lags), "Lower": -limit, "Upper": limit}
        return table("Lag", np.arange(1, lags + 1), columns)

    @view
    def path(self) -> pd.DataFrame:
        """For a fan chart: the latest values, and lines that follow them and then part into the forecast and limits."""
        recent = self.series.iloc[-max(_LEAST_DRAWN, 4 * self.horizon) :]
        outer, inner = (self._forecast_by(self.model, self.horizon, level) for level in (self.confidence, 0.5))
        coming = {
            "Actual": np.full(self.horizon, np.nan),
            **{heading: outer[heading] for heading in ("Forecast", "Lower", "Upper")},
            **{f"{heading} quartile": inner[heading] for heading in ("Lower", "Upper")},
        }
        labels = [*recent.index, *coming_periods(self.series.index, self.horizon)]
        columns = {heading: np.append(recent, values) for heading, values in coming.items()}
        return blank_gaps(table(corner_of(recent.index), labels, columns))

    @view
    def candidates(self) -> pd.DataFrame:
        """The usable models that auto tried, with their criteria, best first."""
        rows = [{"Log-likelihood": model.log_likelihood, **model.criteria} for model in self.tried]
        return pd.DataFrame(rows, index=pd.Index([str(model.orders) for model in self.tried], name="Model"))

    @view
    def holdout(self) -> pd.DataFrame:
        """The last periods, forecast from those before them by ARIMA and by repeating the last season (naive)."""
        model, values = self._earlier_model, self.series.to_numpy()
        known, season = len(model.values), min(model.orders.season, len(model.values))
        note(f"forecast by {model.orders}")
        coming = self._forecast_by(model, len(values) - known, self.confidence)
        columns = {
            "Actual": values[known:],
            **{heading: coming[heading] for heading in ("Forecast", "Lower", "Upper")},
            "Naive": np.resize(self._restored(model.completed[-season:]), len(values) - known),
        }
        return table(corner_of(self.series.index), self.series.index[known:], columns)

    @view
    def accuracy(self) -> pd.DataFrame:
        """The errors of the two forecasts of the holdout, and the share of its values within ARIMA's limits."""
        held = self.holdout()
        held = held[np.isfinite(self.model.values[-len(held) :])]
        actual = held["Actual"].to_numpy()
        within = held["Actual"].between(held["Lower"], held["Upper"]).mean()
        rows = [
            {"Periods": len(held), **_error_measures(actual, held[heading].to_numpy()), "Within limits": share}
            for heading, share in (("Forecast", within), ("Naive", None))
        ]
        methods = ["ARIMA", "Seasonal naive" if self.model.orders.season > 1 else "Naive"]
        return pd.DataFrame(rows, index=pd.Index(methods, name="Method"), dtype=object)

    @cached_property
    def _earlier_model(self) -> Arima:
        """Chosen and fitted without the holdout, which would otherwise flatter it."""
        held = min(max(self.horizon, self.model.orders.season, _LEAST_HELD), len(self.series) // 4)
        values = self.search.values[:-held]
        require_size(len(values), max(_LEAST_ROWS, self.search.given.rows_needed), "data, before the holdout")
        return _fits(replace(self.search, values=values))[0]

    def _forecast_by(self, model: Arima, horizon: int, confidence: float) -> dict[str, np.ndarray]:
        expected, errors = model.forecast(horizon)
        margin = normal_critical(1 - confidence) * errors
        return {
            "Forecast": self._restored(expected),
            "Lower": self._restored(expected - margin),
            "Upper": self._restored(expected + margin),
            "Standard error": errors,
        }

    def _restored(self, values: np.ndarray) -> np.ndarray:
        return np.exp(np.where(values < 700, values, np.nan)) if self.logged else values

    def _fitted(self) -> np.ndarray:
        return self._restored(self.model.completed[-self.model.rows :] - self.model.innovations.errors)

    def _standardised(self) -> np.ndarray:
        innovations = self.model.innovations
        return innovations.errors / np.sqrt(innovations.variances * innovations.noise_variance)

    def _autocorrelations(self, lags: int) -> np.ndarray:
        centred = self._standardised() - self._standardised().mean()
        return np.array([centred[lag:] @ centred[:-lag] for lag in range(1, lags + 1)]) / (centred @ centred)

    def _ljung_box(self) -> dict[str, Any]:
        rows, season, estimated = self.model.rows, self.model.orders.season, len(self.model.coefficients)
        lags = max(min(2 * season if season > 1 else 10, round(rows / 5)), estimated + 3)
        names = [f"Ljung-Box {name}" for name in ("Q", "lags", "df", "p-value")]
        if lags >= rows:
            return dict.fromkeys(names)
        q = rows * (rows + 2) * np.sum(self._autocorrelations(lags) ** 2 / (rows - np.arange(1, lags + 1)))
        return dict(zip(names, (q, lags, lags - estimated, chi_square_p(q, lags - estimated)), strict=True))


@worksheet_function("ARIMA_FIT", costly=True, in_time=("data",))
def arima_fit(
    data: Values,
    order: Order = "auto",
    seasonal: Order | None = None,
    horizon: Horizon = 12,
    periods_per_year: PositiveCount | None = None,
    confidence: Probability = 0.95,
    *,
    constant: bool | None = None,
    transform: Literal["none", "log"] = "none",
    blanks: Literal["refuse", "estimate"] = "refuse",
) -> ArimaFit:
    """Forecasts a series by a seasonal ARIMA model, given or chosen automatically.

    With B the backshift operator and s the seasonal period, φ(B)Φ(Bˢ)((1 - B)ᵈ(1 - Bˢ)ᴰ y - μ) = θ(B)Θ(Bˢ)e, where φ(B)
    = 1 - φ₁B - ... and θ(B) = 1 + θ₁B + .... The estimates are exact maximum likelihood, as those of R's arima, and the
    residual variance has the divisor n. The prediction intervals ignore parameter uncertainty. Ljung-Box and the
    one-step errors leave out the rows lost to differences; MASE is the MAE divided by that of the seasonal naive
    forecast, which repeats the value of one season before.

    auto follows Hyndman and Khandakar, "Automatic time series forecasting: the forecast package for R". It takes a
    seasonal difference if the seasonal strength by STL exceeds 0.64, and up to two differences while KPSS, with 3√n/13
    lags, rejects at 5%. It then moves to neighbouring orders while AICc falls, up to 5 non-seasonal and 2 seasonal
    lags, and rejects models with a root below 1.01. A season needs more than two whole cycles. The holdout is the last
    horizon rows, at least 4 or a season but at most a quarter of all; auto selects the model again without them.

    Source: Rob Hyndman and Yeasmin Khandakar, "Automatic time series forecasting: the forecast package for R".

    Keywords: SARIMA, Box-Jenkins, seasonality, autoregression, moving average, time series forecast, prognoza.

    Args:
        data: One series, oldest first. Rows labelled by period are put in order and checked for gaps.
        order: p, d and q, as in "0;1;1", or auto.
        seasonal: P, D and Q, or auto. If omitted, auto when order is, and else none.
        periods_per_year: The length of the season, at most 60; read from the dates if omitted. Calendar days (365) have
            a season of 7, weekdays (260) of 5, and trading days (252) none.
        constant: Whether to fit a mean or, after one difference, a drift per period. If omitted, auto chooses it, and
            a given order has a mean but no drift.
        transform: none, or log for a series whose variation grows with its level. Forecasts and limits are
            back-transformed, so the forecast is then a median.
        blanks: refuse a blank inside the series, or estimate it. The likelihood and forecasts then skip it, as in R,
            and the other views show the model's estimate in its place. At most a tenth, and 100, may be blank.

    Example:
        =ARIMA_FIT({"Year","Sales"; 2017,10; 2018,12; 2019,15; 2020,14; 2021,13; 2022,16; 2023,18}, "0;1;0", , 2)
        Year (ARIMA(0,1,0)) | Forecast | Lower | Upper | Standard error
        2024 | 18 | 13.766 | 22.234 | 2.1602
        2025 | 18 | 12.012 | 23.988 | 3.0551
    """
    series = consecutive(data) if blanks == "refuse" else _with_blanks(data)
    require_size(len(series), _LEAST_ROWS, "data")
    if transform == "log":
        refuse(series, series <= 0, "data", "for the transform log, a positive value")
    values = np.log(series.to_numpy()) if transform == "log" else series.to_numpy()
    seasonal = seasonal or ("auto" if order == "auto" else [0, 0, 0])
    season = _season(series.index, periods_per_year, seasonal)
    given = Orders(*_three(order, "order"), *_three(seasonal, "seasonal"), season, bool(constant))
    search = Search(values, given, order == "auto", seasonal == "auto" and season > 1, constant is None)
    if search.seasonal and not search.sees_seasons:
        note("the series is too short to show a season")
    tried = _fits(search)
    note(str(tried[0].orders) + " of the logarithms" * (transform == "log"))
    _warn_of_unit_roots(tried[0])
    completed = np.exp(tried[0].completed) if transform == "log" else tried[0].completed
    return ArimaFit(series.where(series.notna(), completed), search, tried, transform == "log", horizon, confidence)


def _with_blanks(data: pd.Series) -> pd.Series:
    """As `consecutive`, but that blanks inside the series stay."""
    series = data.loc[consecutive(data.interpolate(limit_area="inside")).index]
    if count := int(series.isna().sum()):
        if count > (most := min(len(series) // 10, _MOST_BLANKS)):
            raise InputError(
                f"data: found {counted(count, 'blank')} inside the series; at most {most} can be estimated."
            )
        note(f"{counted(count, 'blank')} estimated by the model: {listed(series.index[series.isna()])}")
    return series


def _fits(search: Search) -> list[Arima]:
    """The model that is used, and then the others that were tried."""
    if is_constant(bridged(search.values)):
        raise InputError("data: the values to be fitted are all equal; a series that varies is needed.")
    values, orders = search.values, search.differencing()
    if orders.constant and orders.integration > 1:
        raise InputError(f"constant: the model takes {orders.integration} differences; a drift allows only one.")
    if search.constant:
        orders = orders._replace(constant=not orders.integration)
    _require_rows(search.known, orders)
    gaps = Differenced.of(values, orders).gaps if search.known < len(values) else None
    if gaps is not None and np.linalg.matrix_rank(gaps) < gaps.shape[1]:
        raise InputError("data: one season is blank in every cycle; at least one value of it is needed.")
    if is_exact(values, orders):
        raise InputError("data: the series follows a trend or season exactly; one with a random part is needed.")
    typical = orders._replace(ar=2, ma=2) if search.plain else orders
    if search.sees_seasons:
        typical = typical._replace(seasonal_ar=1, seasonal_ma=1)
    searches = search.plain or search.sees_seasons
    _work.require(rows=len(values), blanks=len(values) - search.known, orders=typical, searches=searches)
    if not searches:
        return [Arima.fit(values, orders)]
    best, *others = search.candidates(orders)
    return [best.refined(), *others]


def _error_measures(actual: np.ndarray, expected: np.ndarray) -> dict[str, Any]:
    misses = np.abs(actual - expected)
    relative = (misses / actual).mean() if (actual > 0).all() else None
    return {"RMSE": np.sqrt(np.mean(misses**2)), "MAE": misses.mean(), "MAPE": relative}


def _three(order: Order, name: str) -> tuple[int, int, int]:
    if isinstance(order, str):
        return 0, 0, 0
    if len(order) != 3:
        raise InputError(f'{name}: found {counted(len(order), "number")}; three are needed, as in "0;1;1".')
    if order[1] > 2:
        raise InputError(f"{name}: found {order[1]} differences; at most 2 are allowed.")
    if name == "seasonal" and max(order) > 3:
        raise InputError(f"seasonal: found {max(order)} seasonal lags; at most 3 are allowed.")
    return order[0], order[1], order[2]


def _season(labels: pd.Index, given: int | None, seasonal: Order) -> int:
    """The rows in one seasonal cycle; 1 if there is none."""
    timeline, required = Timeline.of(labels), seasonal != "auto" and any(seasonal)
    if given is None and timeline.per_year is None and not required:
        if seasonal == "auto":
            note("no season, as periods_per_year is not given")
        return 1
    per_year = timeline.required_per_year(given, "data") if required else given or timeline.per_year or 1
    season = _DAILY_SEASONS.get(int(per_year), int(per_year) if per_year % 1 == 0 else 1)
    if season > _LONGEST_SEASON:
        raise InputError(f"periods_per_year: found {season:,}; a season of at most {_LONGEST_SEASON} rows is needed.")
    if season == 1 and required:
        raise InputError("seasonal: the series has no season; leave it out, or give periods_per_year.")
    return season


def _require_rows(rows: int, orders: Orders) -> None:
    if rows < orders.rows_needed:
        raise InputError(f"data: found {counted(rows, 'row')}; {orders} needs at least {orders.rows_needed}.")


def _warn_of_unit_roots(model: Arima) -> None:
    autoregressive, moving_average = model.smallest_roots
    if autoregressive < _UNIT_ROOT:
        warn("an autoregressive root is nearly 1, so one more difference may be needed")
    if moving_average < _UNIT_ROOT:
        warn("a moving-average root is nearly 1, so the series may be differenced once too often")
