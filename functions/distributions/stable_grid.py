"""The standard stable log-density on a fixed grid, quickly enough for a fit to ask for a hundred shapes.

The characteristic function is inverted along a ray just off the real axis, on which the oscillations die away and the
trapezoid rule converges geometrically. The knots do not move, so a shape costs one product with a stored matrix.
"""

from collections.abc import Callable

import numpy as np

from quantsheet.functions.distributions.stable import standard_logs

_KNOT_STEP = 0.06  # in asinh of the standardised value
_LEAST_ALPHA = 1.02  # below it the integrand can grow along the ray
_LEAST_DENSITY = 1e-13  # times 1 + z²; a smaller one is lost in rounding
_ANGLE, _STEP, _LONGEST = 0.15, 0.023, 60.0
_FAR = 4.0  # from here on, a knot's own factor has died away before the ray ends


class DensityGrid:
    def __init__(self, reach: float) -> None:
        from scipy.interpolate import CubicSpline

        self._reach = reach
        self._knots = np.linspace(-reach, reach, int(2 * reach / _KNOT_STEP))
        self._z = np.sinh(self._knots)
        self._to_spline = CubicSpline(self._knots, np.eye(len(self._knots))).c
        # Even steps in the logarithm, which lengthen towards 0 once no knot can tell the difference.
        start = -reach - 2
        steps = np.arange(start - 3.3, np.log(_LONGEST), _STEP)
        self._log_t = steps - np.exp(start - steps) - 1j * _ANGLE
        self._t = np.exp(self._log_t)
        right = self._z[len(self._z) // 2 :, None]
        self._kernel = np.exp(-1j * np.abs(right) * self._t) * self._t * (1 + np.exp(start - steps)) * _STEP / np.pi
        # The function less 1 is integrated, which keeps the digits of a far tail; there the 1 adds nothing real.
        self._of_one = np.where(right[:, 0] < _FAR, self._kernel.sum(axis=1).real, 0.0)

    def log_density(self, alpha: float, beta: float) -> Callable[[np.ndarray], np.ndarray]:
        """Of the S0 form: a spline in asinh z, in which the power tails beyond the grid are straight lines."""
        from scipy.interpolate import PPoly

        spline = PPoly.construct_fast(self._to_spline @ self._at_knots(alpha, beta), self._knots)

        def log_density(z: np.ndarray) -> np.ndarray:
            at = np.arcsinh(z)
            within = np.minimum(np.maximum(at, -self._reach), self._reach)
            return spline(within) - (1 + alpha) * np.abs(at - within)

        return log_density

    def _at_knots(self, alpha: float, beta: float) -> np.ndarray:
        if alpha >= _LEAST_ALPHA:
            powers = np.exp(alpha * self._log_t)
            skew = 1j * beta * np.tan(np.pi * alpha / 2) * (powers - self._t)
            right, left = ((self._kernel @ np.expm1(each - powers)).real + self._of_one for each in (skew, -skew))
            density = np.concatenate([left[::-1][: len(self._z) // 2], right])
            if (density * (1 + self._z**2) > _LEAST_DENSITY).all():
                return np.log(density)
        return standard_logs(alpha, beta, self._z)[0]
