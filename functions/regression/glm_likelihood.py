"""Maximum likelihood for generalised linear models.

statsmodels' GLM goes on silently through collinear and separating columns, and takes several times as long.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.estimation.basis import orthonormal_basis, row_blocks
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.estimates import Estimates
from quantsheet.functions.estimation.least_squares import Errors, LeastSquares, least_squares
from quantsheet.functions.estimation.newton import Point, ascend
from quantsheet.functions.estimation.separation import refuse_separation
from quantsheet.functions.regression.glm_families import Family, Link, NegativeBinomial, Poisson

_CERTAIN = 1e-7  # a fitted mean this near a bound, against the average one, may be a sign of separation
_THETAS = (1e-8, 1e6)
_MOST_ROUNDS = 100


@dataclass(frozen=True)
class Likelihood:
    """Outcomes with their prior weights, and an `offset` that is added to the linear predictor."""

    y: np.ndarray
    weights: np.ndarray
    offset: np.ndarray
    family: Family
    link: Link

    def maximised(self, basis: np.ndarray, start: np.ndarray | None = None) -> np.ndarray | None:
        """The best linear predictor that orthonormal columns span, without the offset; None if there is none."""
        with np.errstate(all="ignore"):
            level = self.link.predictor(self.weights @ self.y / (self.weights @ np.exp(self.offset)))
            # Newton's tolerance is meant for coefficients of order 1, and these links carry the units of y.
            has_units = self.link.name in ("identity", "inverse")
            scale = np.sqrt(len(basis)) * ((self.link.predictor(np.abs(self.y).mean()) if has_units else 1) or 1)

            def at(coefficients: np.ndarray) -> Point:
                parts = (self._sums(basis, scale * coefficients, rows) for rows in row_blocks(len(basis)))
                value, gradient, expected, excess = map(sum, zip(*parts, strict=True))
                # Fisher's scoring alone crawls where the model fits badly, so the true curvature serves if it can.
                sound = np.isfinite(expected + excess).all() and np.linalg.eigvalsh(0.99 * expected + excess)[0] > 0
                information = expected + excess if sound else expected
                return Point(coefficients, value, scale * gradient, scale**2 * information)

            point = at(basis.T @ (np.full(len(basis), level) if start is None else start) / scale)
            maximum = ascend(at, point).maximum if np.isfinite(point.value) else None
        return None if maximum is None else basis @ (scale * maximum)

    def _sums(self, basis: np.ndarray, coefficients: np.ndarray, rows: slice) -> tuple[Any, ...]:
        """Some rows' log-likelihood, gradient and expected information, and the observed information's excess."""
        columns, y, weights = basis[rows], self.y[rows], self.weights[rows]
        predictor = columns @ coefficients + self.offset[rows]
        mean = self.link.mean(predictor)
        slope = self.link.slope(predictor, mean)
        gains = weights * (slope / self.family.variance(mean))
        scores, excess = gains * (y - mean), 0.0
        if self.link.name != self.family.canonical_link:
            bends = slope * self.family.variance_growth(mean) - self.link.bend(predictor, mean)
            excess = (columns.T * (scores * bends)) @ columns
        return weights @ self.family.kernel(y, mean), scores @ columns, (columns.T * (gains * slope)) @ columns, excess


@dataclass(frozen=True)
class Glm:
    """A fitted model. `predictor` leaves the offset out."""

    design: Design
    matrix: np.ndarray
    likelihood: Likelihood
    predictor: np.ndarray

    @cached_property
    def means(self) -> np.ndarray:
        return self.likelihood.link.mean(self.predictor + self.likelihood.offset)

    @cached_property
    def working_fit(self) -> LeastSquares:
        """The last step of iteratively reweighted least squares. Its residuals are Pearson's, but for their sign."""
        model = self.likelihood
        slope = model.link.slope(self.predictor + model.offset, self.means)
        weights = model.weights * (slope / model.family.variance(self.means)) * slope
        working = self.predictor + (model.y - self.means) / slope
        return least_squares(working, self.matrix, self.design.terms, weights=weights)

    @property
    def pearson_residuals(self) -> np.ndarray:
        return np.abs(self.working_fit.residuals) * np.sign(self.likelihood.y - self.means)

    @property
    def dispersion(self) -> float:
        return self.working_fit.variance if self.likelihood.family.has_dispersion else 1.0

    @cached_property
    def deviances(self) -> np.ndarray:
        """Each row's part of the deviance; exactly 0 after an exact fit."""
        model = self.likelihood
        return model.weights * model.family.deviances(model.y, self.means) * bool(self.working_fit.rss)

    @property
    def deviance_residuals(self) -> np.ndarray:
        return np.sign(self.likelihood.y - self.means) * np.sqrt(self.deviances)

    @property
    def null_deviance(self) -> float:
        """That of the model with the constant and the offset alone."""
        model, rows = self.likelihood, len(self.matrix)
        predictor = model.maximised(np.full((rows, 1), rows**-0.5))
        if predictor is None:
            return np.nan
        return float(model.weights @ model.family.deviances(model.y, model.link.mean(predictor + model.offset)))

    @property
    def log_likelihood(self) -> float | None:
        model = self.likelihood
        value = model.family.log_likelihood(model.y, self.means, model.weights)
        return np.nan if value is not None and not self.dispersion else value

    def estimates(self, errors: Errors, clusters: np.ndarray | None = None) -> Estimates:
        """Tests are Student's t where the dispersion is estimated, and else normal."""
        estimates = self.working_fit.estimates(errors, clusters)
        if self.likelihood.family.has_dispersion:
            return estimates
        covariance = self.working_fit.unscaled_covariance if errors == "classical" else estimates.covariance
        return replace(estimates, covariance=covariance, df=None)


def fit_glm(design: Design, matrix: np.ndarray, likelihood: Likelihood) -> Glm:
    """Collinearity, separation and a search that fails are errors."""
    require_size(len(matrix), matrix.shape[1] + 1, "y and x", "complete row")
    for bound in likelihood.family.bounds:
        if (likelihood.y == bound).all():
            raise InputError(f"y: every value is {bound}; other values are needed too.")
    basis = orthonormal_basis(matrix, design.terms).columns
    if not isinstance(likelihood.family, NegativeBinomial):
        return _fitted(design, matrix, basis, likelihood)
    # Theta and the coefficients are orthogonal, so fitting them in turn settles in a few rounds.
    model, theta = _fitted(design, matrix, basis, replace(likelihood, family=Poisson())), np.inf
    for _ in range(_MOST_ROUNDS):
        before, theta = theta, _best_theta(likelihood.y, model.means, likelihood.weights)
        model = _fitted(design, matrix, basis, replace(likelihood, family=NegativeBinomial(theta)), model.predictor)
        if abs(1 / theta - 1 / before) < 1e-9 * (1 + 1 / theta):
            return model
    raise ConvergenceError("family: the negative binomial's theta did not converge; use quasi_poisson.")


def _fitted(
    design: Design, matrix: np.ndarray, basis: np.ndarray, likelihood: Likelihood, start: np.ndarray | None = None
) -> Glm:
    predictor = likelihood.maximised(basis, start)
    family, link = likelihood.family, likelihood.link.name
    if predictor is None:
        _require_finite_estimates(design, matrix, likelihood)
    else:
        model, (lower, upper) = Glm(design, matrix, likelihood, predictor), family.bounds
        at_floor, at_ceiling = model.means.min() < _CERTAIN * model.means.mean(), model.means.max() > upper - _CERTAIN
        # Some links reach a bound at finite coefficients. The search stops there, but no standard error holds.
        if not ((at_floor and link == "identity" and lower == 0) or (at_ceiling and link in ("identity", "log"))):
            if at_floor or at_ceiling:
                _require_finite_estimates(design, matrix, likelihood)
            return model
    raise ConvergenceError(
        f"x: the {family.name} model with the {link} link did not converge inside the range of y; "
        "look for extreme values, or try another link."
    )


def _require_finite_estimates(design: Design, matrix: np.ndarray, likelihood: Likelihood) -> None:
    """A row that lies between the family's bounds belongs to both classes, so no separating direction may move it."""
    y, (lower, upper) = likelihood.y, likelihood.family.bounds
    lower = 0 if likelihood.link.name == "log" else lower
    low, high = np.flatnonzero(y < upper), np.flatnonzero(y > lower)
    if len(low) == len(high) == len(y) or not len(high):
        return
    classes = np.repeat([0, 1], [len(low), len(high)])
    what = f"rows in which y is always {'0 or always 1' if upper == 1 else '0'}"
    refuse_separation(design, matrix[np.concatenate([low, high])], classes, what, "model")


def _best_theta(y: np.ndarray, means: np.ndarray, weights: np.ndarray) -> float:
    from scipy import optimize, special

    counts, places = np.unique(y, return_inverse=True)
    masses = np.bincount(places, weights)

    def score(log_theta: float) -> float:
        theta = np.exp(log_theta)
        of_counts = masses @ (special.digamma(counts + theta) - special.digamma(theta))
        return of_counts + weights @ ((means - y) / (means + theta) - np.log1p(means / theta))

    least, most = np.log(_THETAS)
    if weights @ ((y - means) ** 2 - y) <= 0 or score(most) >= 0:
        raise ConvergenceError("family: y varies no more than Poisson counts do, so theta is infinite; use poisson.")
    if score(least) <= 0:
        raise ConvergenceError("family: the negative binomial's theta is 0 for these values; use quasi_poisson.")
    return float(np.exp(optimize.brentq(score, least, most, xtol=1e-11)))
