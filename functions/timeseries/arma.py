"""Exact maximum likelihood for a seasonal ARIMA model.

The prediction errors and the filter are statsmodels'. Its own `fit` is not used: it takes many times as long, which a
search over orders cannot afford, and its accuracy depends on the units of the data.

A missing value is NaN. It gets any value and an indicator of its own, whose effect is integrated out of the likelihood.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from quantsheet.functions.core import ConvergenceError

_PARTS = ("AR", "MA", "Seasonal AR", "Seasonal MA")
_INSIDE = 1 - 1e-6  # the largest partial autocorrelation: the likelihood does not exist at 1
_FLAT = 2e-3  # a slope of the log-likelihood per row above this means that no maximum was reached
_HOPELESS = 1e3  # stands for a likelihood that cannot be computed


class Orders(NamedTuple):
    """The `constant` is the mean of the differenced series."""

    ar: int = 0
    differences: int = 0
    ma: int = 0
    seasonal_ar: int = 0
    seasonal_differences: int = 0
    seasonal_ma: int = 0
    season: int = 1
    constant: bool = False

    def __str__(self) -> str:
        seasonal = "({},{},{})[{}]".format(*self[3:7]) if any(self[3:6]) else ""
        return "ARIMA({},{},{})".format(*self[:3]) + seasonal + f" with {self.constant_name}" * self.constant

    @property
    def sizes(self) -> tuple[int, int, int, int]:
        return self.ar, self.ma, self.seasonal_ar, self.seasonal_ma

    @property
    def integration(self) -> int:
        return self.differences + self.seasonal_differences

    @property
    def constant_name(self) -> str:
        return "drift" if self.integration else "mean"

    @property
    def terms(self) -> list[str]:
        lagged = [f"{part} {lag + 1}" for part, size in zip(_PARTS, self.sizes, strict=True) for lag in range(size)]
        return lagged + [self.constant_name.capitalize()] * self.constant

    @property
    def rows_lost(self) -> int:
        return self.differences + self.season * self.seasonal_differences

    @property
    def rows_needed(self) -> int:
        """Enough for AICc, and for the longest lag to be seen."""
        longest = max(self.ar + self.season * self.seasonal_ar, self.ma + self.season * self.seasonal_ma)
        return self.rows_lost + max(len(self.terms) + 3, longest + 1)

    def differenced(self, values: np.ndarray) -> np.ndarray:
        for _ in range(self.seasonal_differences):
            values = values[self.season :] - values[: -self.season]
        return np.diff(values, self.differences, axis=0)

    def parts(self, coefficients: np.ndarray) -> list[np.ndarray]:
        ends = np.cumsum(self.sizes).tolist()
        return [coefficients[end - size : end] for size, end in zip(self.sizes, ends, strict=True)]

    def polynomials(self, coefficients: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The autoregressive and the moving-average polynomial in the lag, each multiplied by its seasonal one."""

        def product(plain: np.ndarray, seasonal: np.ndarray) -> np.ndarray:
            spaced = np.zeros(len(seasonal) * self.season + 1)
            spaced[0], spaced[self.season :: self.season] = 1, seasonal
            return np.convolve([1, *plain], spaced)

        ar, ma, seasonal_ar, seasonal_ma = self.parts(coefficients)
        return product(-ar, -seasonal_ar), product(ma, seasonal_ma)


class Innovations(NamedTuple):
    """One-step prediction errors, and their variances relative to that of the noise.

    They are net of the `mean`, and of the `excess` of what stands in for each missing value, which is known as well
    as the log determinant `information` says.
    """

    errors: np.ndarray
    variances: np.ndarray
    mean: float = 0.0
    excess: np.ndarray = np.zeros(0)
    information: float = 0.0

    @property
    def observations(self) -> int:
        return len(self.errors) - len(self.excess)

    @property
    def noise_variance(self) -> float:
        return float(np.sum(self.errors**2 / self.variances) / self.observations)

    @property
    def loss(self) -> float:
        """Minus the log-likelihood per observation, less its constant."""
        return (
            float(np.log(self.noise_variance) + (np.log(self.variances).sum() + self.information) / self.observations)
            / 2
        )


class Differenced(NamedTuple):
    """A series after the differences, less its `centre` and in units of `scale`; `gaps` has the indicators."""

    series: np.ndarray
    gaps: np.ndarray
    centre: float
    scale: float

    @classmethod
    def of(cls, values: np.ndarray, orders: Orders) -> "Differenced":
        series = orders.differenced(bridged(values))
        gaps = orders.differenced(1.0 * (np.arange(len(values))[:, None] == np.flatnonzero(np.isnan(values))))
        centre = orders.constant * series.mean()
        scale = np.abs(series - centre).max()
        return cls((series - centre) / scale, gaps, centre, scale)


def bridged(values: np.ndarray) -> np.ndarray:
    """With straight lines over the missing values."""
    known = np.flatnonzero(~np.isnan(values))
    return values if len(known) == len(values) else np.interp(np.arange(len(values)), known, values[known])


@dataclass(frozen=True)
class Arima:
    orders: Orders
    values: np.ndarray
    angles: np.ndarray

    @classmethod
    def fit(cls, values: np.ndarray, orders: Orders, rough: bool = False) -> "Arima":
        """From the conditional least-squares estimate and, unless `rough`, from 0 too: there may be several maxima."""
        zeros = np.zeros(sum(orders.sizes))
        if not len(zeros):
            return cls(orders, values, zeros)
        data = Differenced.of(values, orders)
        start = _conditional_estimate(data.series, orders)
        return cls(orders, values, _maximum(data, orders, [start] if rough else [start, zeros], rough))

    def refined(self) -> "Arima":
        """A rough fit, taken on to the maximum that it is near."""
        if not len(self.angles):
            return self
        return replace(self, angles=_maximum(Differenced.of(self.values, self.orders), self.orders, [self.angles]))

    @cached_property
    def coefficients(self) -> np.ndarray:
        return _coefficients(self.angles, self.orders)

    @cached_property
    def innovations(self) -> Innovations:
        data = Differenced.of(self.values, self.orders)
        found = _innovations(data, self.orders, self.coefficients)
        mean = data.centre + data.scale * found.mean
        return found._replace(errors=data.scale * found.errors, mean=mean, excess=data.scale * found.excess)

    @property
    def completed(self) -> np.ndarray:
        """The values, with each missing one estimated from all the others."""
        values = bridged(self.values).copy()
        values[np.isnan(self.values)] -= self.innovations.excess
        return values

    @property
    def rows(self) -> int:
        return len(self.values) - self.orders.rows_lost

    @property
    def log_likelihood(self) -> float:
        return -self.innovations.observations * (self.innovations.loss + (1 + np.log(2 * np.pi)) / 2)

    @property
    def criteria(self) -> dict[str, float]:
        rows, count, deviance = self.innovations.observations, len(self.orders.terms) + 1, -2 * self.log_likelihood
        return {
            "AIC": deviance + 2 * count,
            "AICc": deviance + 2 * count * rows / (rows - count - 1),
            "BIC": deviance + count * np.log(rows),
        }

    @property
    def smallest_roots(self) -> tuple[float, float]:
        """The least modulus of a root of the autoregressive and of the moving-average polynomial."""

        def smallest(part: np.ndarray, step: int) -> float:
            return 1 / max(np.abs(np.roots([1, *part])).max(initial=0), 1e-9) ** (1 / step)

        ar, ma, seasonal_ar, seasonal_ma = self.orders.parts(self.coefficients)
        season = self.orders.season
        autoregressive = min(smallest(-ar, 1), smallest(-seasonal_ar, season))
        return autoregressive, min(smallest(ma, 1), smallest(seasonal_ma, season))

    def estimates(self) -> tuple[np.ndarray, np.ndarray]:
        """The terms' values, and their covariance from the observed information; NaN where that is singular."""
        orders, count = self.orders, len(self.coefficients)
        scale = np.sqrt(self.innovations.noise_variance)
        gaps, bare = Differenced.of(self.values, orders).gaps, orders._replace(constant=False)
        series = (orders.differenced(self.completed) - self.innovations.mean) / scale

        def loss(point: np.ndarray) -> float:
            shifted = Differenced(series - point[count:].sum(), gaps, 0, 1)
            return self.innovations.observations * _innovations(shifted, bare, point).loss

        constant = [0.0] * orders.constant
        units = np.array([1.0] * count + [scale / self._drift_span] * orders.constant)
        step = min(1e-4, (self.smallest_roots[0] - 1) / 20)
        covariance = _inverse_curvature(loss, np.append(self.coefficients, constant), step) * np.outer(units, units)
        return np.append(self.coefficients, [self.innovations.mean / self._drift_span] * orders.constant), covariance

    def forecast(self, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """The expected values of the coming rows, and their standard errors at the estimated coefficients."""
        from statsmodels.tsa.statespace.sarimax import SARIMAX

        orders, known = self.orders, len(self.values)
        slope = self.innovations.mean / self._drift_span
        if orders.integration:
            path = self.completed[-1] + slope * (np.arange(known + horizon) - known + 1)
        else:
            path = np.full(known + horizon, slope)
        scale = np.sqrt(self.innovations.noise_variance)
        # As one pair of polynomials, since statsmodels refuses a plain lag that is also a seasonal one.
        ar, ma = orders.polynomials(self.coefficients)
        model = SARIMAX(
            (self.values - path[:known]) / scale,
            order=(len(ar) - 1, orders.differences, len(ma) - 1),
            seasonal_order=(0, orders.seasonal_differences, 0, orders.season if orders.seasonal_differences else 0),
            use_exact_diffuse=True,
        )
        # Keeping every row's state takes gigabytes in a long season; without them statsmodels gives no errors.
        last = model.filter([*-ar[1:], *ma[1:], 1.0], return_ssm=True, low_memory=True)
        state, covariance = last.predicted_state[:, -1], last.predicted_state_cov[:, :, -1]
        reading, shock = model["design"][0], model["selection"][:, 0]
        means, variances, responses = np.empty((3, horizon))
        for step in range(horizon):
            means[step], responses[step] = reading @ state, reading @ shock
            variances[step] = reading @ covariance @ reading
            reading = reading @ model["transition"]
        variances[1:] += np.cumsum(responses[:-1] ** 2)
        return path[known:] + scale * means, scale * np.sqrt(variances)

    @property
    def _drift_span(self) -> int:
        """The rows over which the differenced series gathers its mean."""
        return self.orders.season**self.orders.seasonal_differences


def _maximum(data: Differenced, orders: Orders, starts: list[np.ndarray], rough: bool = False) -> np.ndarray:
    """The angles of the highest maximum of the likelihood that is reached from the starts."""
    from scipy.optimize import minimize

    def loss(angles: np.ndarray) -> float:
        value = _innovations(data, orders, _coefficients(angles, orders)).loss
        return value if np.isfinite(value) else _HOPELESS

    with np.errstate(all="ignore"):
        runs = [minimize(loss, start, options={"gtol": 2e-4 if rough else 1e-6}) for start in starts]
    settled = [run for run in runs if run.fun < _HOPELESS and np.abs(run.jac).max() <= _FLAT]
    if not settled:
        raise ConvergenceError(f"order: the estimates of {orders} did not converge; try fewer terms or a difference.")
    return min(settled, key=lambda run: run.fun).x


def _innovations(data: Differenced, orders: Orders, coefficients: np.ndarray) -> Innovations:
    """A constant and the gaps are estimated by generalised least squares. NaN if the model is not stationary."""
    from statsmodels.tsa.innovations.arma_innovations import arma_innovations

    ar, ma = orders.polynomials(coefficients)
    columns = np.column_stack([data.series, *[np.ones(len(data.series))] * orders.constant, data.gaps])
    try:
        errors, variances = arma_innovations(columns, -ar[1:], ma[1:])
        if columns.shape[1] == 1:
            return Innovations(errors[:, 0], variances)
        products = (errors[:, 1:].T / variances) @ errors
        effects, first = np.linalg.solve(products[:, 1:], products[:, 0]), int(orders.constant)
    except ValueError:
        return Innovations(data.series * np.nan, data.series * np.nan)
    information = np.linalg.slogdet(products[first:, first + 1 :])[1]
    return Innovations(
        errors[:, 0] - errors[:, 1:] @ effects, variances, effects[:first].sum(), effects[first:], information
    )


def _coefficients(angles: np.ndarray, orders: Orders) -> np.ndarray:
    """The stationary and invertible model whose partial autocorrelations are the sines of the angles.

    The information about such an angle is near 1 per row wherever it lies, which is what BFGS first assumes.
    """
    coefficients: list[float] = []
    for partials, sign in zip(orders.parts(_INSIDE * np.sin(angles)), (1, -1, 1, -1), strict=True):
        part: list[float] = []
        for partial in partials.tolist():
            part = [*(own - partial * mirrored for own, mirrored in zip(part, part[::-1], strict=True)), partial]
        coefficients += [sign * each for each in part]
    return np.array(coefficients)


def _conditional_estimate(series: np.ndarray, orders: Orders) -> np.ndarray:
    """The angles with the least sum of squares when all before the first row is 0, kept off the edge."""
    from scipy.optimize import leastsq
    from scipy.signal import lfilter

    def errors(angles: np.ndarray) -> np.ndarray:
        return lfilter(*orders.polynomials(_coefficients(angles, orders)), series)

    with warnings.catch_warnings(action="ignore"):  # a start need not have converged
        angles = leastsq(errors, np.zeros(sum(orders.sizes)), ftol=1e-4, factor=1)[0]
    return np.arcsin(np.clip(np.sin(angles), -0.97, 0.97))


def _inverse_curvature(loss: Callable[[np.ndarray], float], point: np.ndarray, step: float) -> np.ndarray:
    from statsmodels.tools.numdiff import approx_hess3

    if not len(point):
        return np.zeros((0, 0))
    with np.errstate(all="ignore"):
        curvature = approx_hess3(point, loss, step)
    is_peak = np.isfinite(curvature).all() and np.linalg.eigvalsh(curvature)[0] > 0
    return np.linalg.inv(curvature) if is_peak else np.full(curvature.shape, np.nan)
