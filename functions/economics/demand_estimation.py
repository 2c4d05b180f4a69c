"""Iterated nonlinear SUR for the demand system. statsmodels has no estimator for a system of equations."""

import contextlib
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.economics.demand_model import DemandModel, Point
from quantsheet.functions.estimation.design import first_collinear, require_full_rank

_ROUNDS, _HALVINGS = 200, 25
_SETTLED, _STALLED = 1e-10, 1e-5  # the squared length of the next step, in standard errors
_NOISE = 1e-18  # keeps the residuals' covariance invertible where the fit is exact
_PLAINLY_REGULAR = 1e10  # entries of an inverse; below this it is the pseudo-inverse, which is slower to find


class Households(NamedTuple):
    shares: np.ndarray
    log_spending: np.ndarray
    log_prices: np.ndarray
    demographics: np.ndarray
    trend: np.ndarray  # one column or none

    def only(self, rows: np.ndarray | slice) -> "Households":
        return Households(*(values[rows] for values in self))

    @property
    def mean(self) -> Point:
        return Point(self.shares.mean(axis=0), self.log_prices.mean(axis=0), self.demographics.mean(axis=0))


@dataclass(frozen=True)
class System:
    """The model on some households, at some values of its free parameters. The last good's equation is left out."""

    model: DemandModel
    data: Households
    alpha0: float
    free: np.ndarray
    index_derivatives: np.ndarray | None  # by the free parameters, in which the translog index is linear

    @classmethod
    def starting(cls, model: DemandModel, data: Households, alpha0: float, free: np.ndarray) -> "System":
        if not model.translog:
            return cls(model, data, alpha0, free, None)
        regressors = np.column_stack([np.ones(len(data.shares)), data.demographics, data.log_prices / 2])
        by_good = zip(data.log_prices.T, model.basis[:, :, : model.gammas.stop].swapaxes(0, 1), strict=True)
        derivatives: Any = sum((regressors * prices[:, None]) @ basis.T for prices, basis in by_good)
        derivatives[:, model.index_terms] = data.demographics
        return cls(model, data, alpha0, free, derivatives)

    @cached_property
    def coefficients(self) -> np.ndarray:
        return self.model.coefficients(self.free)

    @cached_property
    def residuals(self) -> np.ndarray:
        return self.data.shares - self._regressors @ self.coefficients.T

    @cached_property
    def residual_covariance(self) -> np.ndarray:
        kept = self.residuals[:, :-1]
        return kept.T @ kept / len(kept) + _NOISE * np.eye(kept.shape[1])

    @property
    def deviance(self) -> float:
        """Minus twice the log-likelihood, up to a constant."""
        return len(self.residuals) * float(np.linalg.slogdet(self.residual_covariance)[1])

    @cached_property
    def normal_equations(self) -> tuple[np.ndarray, np.ndarray]:
        """J'J and J'e of the whitened residuals.

        A household's Jacobian is the basis applied to its regressors, less its slopes times the derivatives of its
        price index. The products of those parts are summed, which spares forming the Jacobian itself.
        """
        precision, basis = np.linalg.inv(self.residual_covariance), self.model.basis[:, :-1]
        regressors, flat_basis = self._regressors, basis.reshape(len(basis), -1)
        residuals = self.residuals[:, :-1] @ precision
        information = (precision @ basis @ (regressors.T @ regressors)).reshape(len(basis), -1) @ flat_basis.T
        score = flat_basis @ (residuals.T @ regressors).ravel()
        if self.index_derivatives is None:
            return information, score
        slopes = regressors[:, self.model.intercepts] @ self.coefficients[:-1, self.model.slopes].T
        weighted, of_index = slopes @ precision, self.index_derivatives
        crossed = flat_basis @ np.vstack([(regressors * each[:, None]).T @ of_index for each in weighted.T])
        scaled = of_index * np.sqrt(np.vecdot(weighted, slopes))[:, None]
        return information - crossed - crossed.T + scaled.T @ scaled, score - np.vecdot(residuals, slopes) @ of_index

    @property
    def is_finite(self) -> bool:
        return all(np.isfinite(part).all() for part in self.normal_equations)

    @cached_property
    def covariance(self) -> np.ndarray:
        return _inverse(self.normal_equations[0])

    @cached_property
    def _regressors(self) -> np.ndarray:
        data = self.data
        household = np.column_stack([np.ones(len(data.shares)), data.demographics])
        if self.index_derivatives is not None:
            index = self.alpha0 + data.log_prices[:, -1] + self.index_derivatives @ self.free
        else:
            index = np.vecdot(data.shares, data.log_prices)
        return np.hstack([household, data.log_prices, household * (data.log_spending - index)[:, None], data.trend])


def estimate(model: DemandModel, data: Households, alpha0: float) -> System:
    """The best of the fits that converge: from the mean shares, and from the linear model's estimates."""
    _require_identified(model, data)
    means = data.mean.shares
    plain = np.array(
        [
            means[good] if good is not None and column == 0 else 0.01 * (column == model.slopes.start)
            for _, good, column in model.free
        ]
    )
    starts = [plain]
    if model.translog:
        linear = _iterate(System.starting(replace(model, translog=False), data, alpha0, plain[~model.index_terms]))
        if linear is not None:
            starts.append(np.zeros_like(plain))
            starts[-1][~model.index_terms] = linear.free
    fits = [fit for start in starts if (fit := _iterate(System.starting(model, data, alpha0, start)))]
    if not fits:
        raise ConvergenceError('The demand system converged from none of its starting points; try the method "stone".')
    best = min(fits, key=lambda fit: fit.deviance)
    if np.linalg.eigvalsh(_scaled(best.normal_equations[0])[0])[0] < 1e-14:
        raise ConvergenceError("The data do not identify all parameters of the demand system; use fewer terms.")
    return best


def _iterate(system: System) -> System | None:
    """Gauss-Newton steps, each with the latest residual covariance and shortened until the likelihood rises."""
    for _ in range(_ROUNDS):
        if not system.is_finite:
            return None
        score = system.normal_equations[1]
        step = system.covariance @ score
        if step @ score < _SETTLED:
            return system
        trials = (_corrected(replace(system, free=system.free + step / 2**halving)) for halving in range(_HALVINGS))
        better = next((trial for trial in trials if trial.deviance < system.deviance), None)
        if better is None:
            return system if step @ score < _STALLED else None
        system = better
    return None


def _corrected(system: System) -> System:
    """The index's own terms trade off against the rest along a curve; a step with them held returns to it."""
    others = ~system.model.index_terms
    if others.all() or not system.is_finite:
        return system
    information, score = system.normal_equations
    free = system.free.copy()
    free[others] += _inverse(information[np.ix_(others, others)]) @ score[others]
    return min(system, replace(system, free=free), key=lambda each: each.deviance)


def _scaled(information: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    lengths = np.sqrt(np.where(information.diagonal() > 0, information.diagonal(), 1))
    scale = np.outer(lengths, lengths)
    return information / scale, scale


def _inverse(information: np.ndarray) -> np.ndarray:
    scaled, scale = _scaled(information)
    with contextlib.suppress(np.linalg.LinAlgError):
        inverse = np.linalg.inv(scaled)
        if np.abs(inverse).max() < _PLAINLY_REGULAR:
            return inverse / scale
    return np.linalg.pinv(scaled, rcond=1e-16, hermitian=True) / scale


def _require_identified(model: DemandModel, data: Households) -> None:
    require_size(len(data.shares), model.width + model.goods - 2, "spending", "usable row")
    constant, relative = np.ones((len(data.shares), 1)), data.log_prices[:, :-1] - data.log_prices[:, -1:]
    if np.ptp(relative, axis=0).min() < 1e-12 or first_collinear(np.hstack([constant, relative])) is not None:
        raise InputError("prices: relative prices do not vary enough; several periods or markets are needed.")
    for good in np.flatnonzero(np.ptp(data.shares, axis=0) < 1e-12):
        raise InputError(f"spending: the share of good {good + 1} does not vary; leave it out, or join it to another.")
    known = np.hstack([constant, relative, data.trend])
    require_full_rank(known, ["the period"] * known.shape[1], "periods")
    terms = [*[""] * known.shape[1], *model.demographics]
    require_full_rank(np.hstack([known, data.demographics]), terms, "demographics")
