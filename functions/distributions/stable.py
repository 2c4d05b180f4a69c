"""The stable distribution, from Zolotarev's integrals as John Nolan states them in "Numerical calculation of stable
densities and distribution functions".

scipy integrates them adaptively, a point at a time. Here all points share one rule, whose panels follow each point's
integrand: hundreds of times quicker, and accurate in relative terms far into both tails.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

LEAST_ALPHA = 0.5

_NEAR_ONE = 1e-7  # the integrals have a removable singularity at alpha = 1
_POINTS_AT_ONCE = 200
# Panels end where the logarithm of Nolan's g reaches these levels, and at these logits of the angle.
_LEVELS = np.array([-30, -24, -19, -15, -12, -9.5, -7.5, -6, -4.5, -3, -2, -1, 0, 0.7, 1.4, 2, 2.6, 3.2, 3.8])
_FIXED_LOGITS = np.array([-600, -6, -4, -2, 0, 2, 4, 6, 8, 10, 600])
_LOGITS = np.sinh(np.linspace(-6.5, 6.5, 1001))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


@dataclass(frozen=True)
class StableDistribution:
    """In the S1 form, which is scipy's default."""

    alpha: Any
    beta: Any
    location: Any
    scale: Any

    def log_pdf(self, x: Any) -> np.ndarray:
        return self._log_value(x, 0) - np.log(self.scale)

    def log_cdf(self, x: Any) -> np.ndarray:
        return self._log_value(x, 1)

    def log_sf(self, x: Any) -> np.ndarray:
        return self._log_value(x, 2)

    def quantile(self, p: Any) -> np.ndarray:
        return self._centre + self.scale * self._by_shape(standard_quantiles, np.log(p) - np.log1p(-p))

    def upper_quantile(self, p: Any) -> np.ndarray:
        return self._centre + self.scale * self._by_shape(standard_quantiles, np.log1p(-p) - np.log(p))

    def draw(self, shape: tuple[int, ...], random: np.random.Generator) -> np.ndarray:
        from scipy import stats

        standard = stats.levy_stable.rvs(self.alpha, self.beta, size=shape, random_state=random)
        return self._centre + self.scale * (standard - s0_shift(self.alpha, self.beta, 1.0))

    @property
    def _centre(self) -> Any:
        return self.location + s0_shift(self.alpha, self.beta, self.scale)

    def _log_value(self, x: Any, which: int) -> np.ndarray:
        def values(alpha: float, beta: float, z: np.ndarray) -> np.ndarray:
            return _remembered_logs(alpha, beta, z.tobytes())[which]

        return self._by_shape(values, (x - self._centre) / self.scale)

    def _by_shape(self, function: Callable[[float, float, np.ndarray], np.ndarray], points: Any) -> np.ndarray:
        alphas, betas, points = np.broadcast_arrays(self.alpha, self.beta, points)
        values = np.full(points.shape, np.nan)
        for alpha, beta in set(np.broadcast(self.alpha, self.beta)):
            if 0 < alpha <= 2 and abs(beta) <= 1:
                chosen = (alphas == alpha) & (betas == beta)
                values[chosen] = function(alpha, beta, points[chosen])
        return values


def s0_shift(alpha: Any, beta: Any, scale: Any) -> Any:
    """The location of the S0 form, which is continuous at alpha = 1, less that of the S1 form."""
    return beta * scale * np.where(alpha == 1, 2 / np.pi * np.log(scale), np.tan(np.pi * alpha / 2))


def standard_logs(alpha: float, beta: float, z: np.ndarray) -> np.ndarray:
    """Three rows: the logarithms of the standard S0 density, distribution function and survival function."""
    if alpha == 2:
        from scipy.special import log_ndtr

        return np.array([-(z**2) / 4 - np.log(4 * np.pi) / 2, log_ndtr(z / np.sqrt(2)), log_ndtr(-z / np.sqrt(2))])
    if abs(alpha - 1) < _NEAR_ONE:
        alpha = 1 + _NEAR_ONE
    x = z + s0_shift(alpha, beta, 1.0)
    logs = np.full((3, len(x)), np.nan)
    for sign, rows in ((1, [0, 1, 2]), (-1, [0, 2, 1])):
        places = np.flatnonzero(x >= 0 if sign > 0 else x < 0)
        half = _RightHalf(alpha, sign * beta)
        for start in range(0, len(places), _POINTS_AT_ONCE):
            some = places[start : start + _POINTS_AT_ONCE]
            logs[np.array(rows)[:, None], some] = half.logs(np.maximum(np.abs(x[some]), 1e-12))
    return logs


@functools.lru_cache(maxsize=16)  # one pass serves a sample's three logarithms, or the brackets of the quantiles
def _remembered_logs(alpha: float, beta: float, content: bytes) -> np.ndarray:
    return standard_logs(alpha, beta, np.frombuffer(content))


def standard_quantiles(alpha: float, beta: float, logits: np.ndarray) -> np.ndarray:
    """The standard S0 quantiles at logits of probabilities: bracketed on a grid, interpolated on a finer."""
    from scipy.interpolate import CubicHermiteSpline

    finite = np.isfinite(logits)
    bounded = alpha < 1 and abs(beta) == 1
    ends = np.where(bounded & (logits * beta < 0), -s0_shift(alpha, beta, 1.0), logits)
    if not finite.any():
        return ends
    low, high = -6.0, 6.0
    for step in (0.5, 0.1, 0.001 if bounded else 0.015):
        knots = np.linspace(low, high, 4 + int((high - low) / step))
        z = np.sinh(np.sinh(knots))
        log_pdf, log_cdf, log_sf = _remembered_logs(alpha, beta, z.tobytes())
        reached = log_cdf - log_sf
        low = knots[reached < logits[finite].min()].max(initial=low)
        high = knots[reached > logits[finite].max()].min(initial=high)
    slopes = np.exp(log_cdf + log_sf - log_pdf) / np.hypot(1, z) / np.cosh(knots)
    usable = np.abs(reached) < 1000
    if usable.sum() < 2 or (np.diff(reached[usable]) <= 0).any():
        return np.where(finite, np.nan, ends)
    inverse = CubicHermiteSpline(reached[usable], knots[usable], slopes[usable], extrapolate=False)
    if bounded:  # the last knots crowd against the edge of the support
        logits = np.clip(logits, *inverse.x[[0, -1]])
    return np.where(finite, np.sinh(np.sinh(inverse(logits))), ends)


class _RightHalf:
    """The standard S1 form for x > 0. An angle is held as its distances from both ends, so neither rounds away."""

    def __init__(self, alpha: float, beta: float) -> None:
        self.alpha, self.power = alpha, alpha / (alpha - 1)
        skew = beta * np.tan(np.pi * alpha / 2)
        self.log_cosine = -np.log1p(skew**2) / 2
        self.span = _unless_noise(np.pi / 2 + np.arctan(skew) / alpha)
        self.rest, self.scaled_rest = _unless_noise(np.pi - self.span), _unless_noise(np.pi - alpha * self.span)

    def logs(self, x: np.ndarray) -> np.ndarray:
        if not self.span:
            return np.array([[-np.inf], [0.0], [-np.inf]])
        offsets = self.power * np.log(x)[:, None]
        edges = self._panel_edges(offsets)
        left, right = self._distances(edges)
        widths = np.where(edges[:, 1:] < 0, np.diff(left), -np.diff(right))[:, :, None]
        along = widths * (1 + _NODES) / 2
        log_g = offsets[:, :, None] + self._log_v(left[:, :-1, None] + along, right[:, 1:, None] + (widths - along))
        g = np.exp(np.minimum(log_g, 600))
        weights = widths * _WEIGHTS / (2 * np.pi)
        least = np.where(widths > 0, g, np.inf).min(axis=(1, 2))
        decay = weights * np.exp(np.minimum(least[:, None, None] - g, 0))
        log_pdf = np.log((decay * g).sum(axis=(1, 2)) * abs(self.power) / x) - least
        log_kept = np.log(decay.sum(axis=(1, 2))) - least
        log_lost = np.log((-weights * np.expm1(-g)).sum(axis=(1, 2)))
        log_inner, log_sf = (log_lost, log_kept) if self.alpha > 1 else (log_kept, log_lost)
        return np.array([log_pdf, np.logaddexp(np.log(self.rest / np.pi), log_inner), log_sf])

    def _panel_edges(self, offsets: np.ndarray) -> np.ndarray:
        logits = _LOGITS if self.alpha < 1 else _LOGITS[::-1]
        rising = np.maximum.accumulate(self._log_v(*self._distances(logits)))
        # In a light tail g never falls to 1, so the levels count from its least value.
        wanted = np.logaddexp(offsets + rising[0], _LEVELS) - offsets
        aim = wanted
        for _ in range(6 if abs(self.alpha - 1) < 0.02 else 0):  # there g is too steep for interpolation alone
            aim = aim + wanted - self._log_v(*self._distances(np.interp(aim, rising, logits)))
        return np.sort(np.hstack([np.interp(aim, rising, logits), np.tile(_FIXED_LOGITS, (len(offsets), 1))]))

    def _distances(self, logits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self.span / (1 + np.exp(-logits)), self.span / (1 + np.exp(logits))

    def _log_v(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        alpha = self.alpha
        remainder = self.scaled_rest + (alpha - 1) * right if alpha > 1 else self.rest + (1 - alpha) * left
        cosine = np.sin(np.minimum(right, self.rest + left))
        sine = np.sin(np.minimum(alpha * left, self.scaled_rest + alpha * right))
        mixed = np.sin(np.minimum(alpha * left + right, remainder))
        return self.log_cosine / (alpha - 1) + self.power * np.log(cosine / sine) + np.log(mixed / cosine)


def _unless_noise(angle: float) -> float:
    return angle if angle > 1e-14 else 0.0
