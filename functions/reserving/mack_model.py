"""Mack's model of the chain ladder: the variance of each step, and the squared error of prediction."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import ratio
from quantsheet.functions.reserving.links import Links
from quantsheet.functions.reserving.projection import Projection, pattern_of

_ROUND_OFF = 1e-13


@dataclass(frozen=True)
class TailStep:
    """The tail as one more step: its factor, that factor's standard error, and its sigma."""

    factor: float = 1.0
    error: float = 0.0
    sigma: float = 0.0


@dataclass(frozen=True)
class MackModel:
    """`of` checks one triangle. Built directly it takes a stack, and a triangle that fails gives NaN."""

    links: Links
    factors: np.ndarray
    tail: TailStep = TailStep()

    @classmethod
    def of(cls, links: Links) -> "MackModel":
        claims = links.claims
        for row in np.flatnonzero(claims.latest < 0):
            origin = label_text(claims.origins[row])
            raise InputError(f"triangle, row {origin}: the latest amount is negative; Mack's model needs 0 or more.")
        model = cls(links, links.factors())
        for step in np.flatnonzero(model.rows_used[:2] < 2):
            lag = label_text(claims.lags[step])
            raise InputError(f"triangle, lag {lag}: one origin gives no variance; Mack's rule needs two earlier steps.")
        for step in np.flatnonzero(model.volumes <= 0):
            lag = label_text(claims.lags[step])
            raise InputError(
                f"triangle, lag {lag}: the amounts add up to less than 0; Mack's model needs a positive sum."
            )
        return model

    @cached_property
    def projection(self) -> Projection:
        return Projection(self.links.claims, pattern_of(self.factors, self.tail.factor))

    @cached_property
    def volumes(self) -> np.ndarray:
        """Per step, the sum of the amounts that its factor was estimated from."""
        return self.links.before.sum(axis=-2)

    @cached_property
    def rows_used(self) -> np.ndarray:
        return (self.links.before > 0).sum(axis=-2)

    @cached_property
    def deviations(self) -> np.ndarray:
        """Each ratio less its step's factor, times the root of its amount; 0 for one that does not count."""
        before, differences = self.links.before, self.links.ratios - self.factors[..., None, :]
        counts = (before > 0) & (np.abs(differences) > _ROUND_OFF * self.factors[..., None, :])
        return np.where(counts, differences * np.sqrt(np.abs(before)), 0.0)

    @cached_property
    def variances(self) -> np.ndarray:
        """Per step, sigma squared; by Mack's rule where there is one ratio."""
        alone = self.rows_used < 2
        variances = np.where(alone, np.nan, ratio((self.deviations**2).sum(axis=-2), self.rows_used - 1))
        for step in range(2, variances.shape[-1]):
            if alone[..., step].any():
                earlier, previous = variances[..., step - 2], variances[..., step - 1]
                declined = np.fmin(ratio(previous**2, earlier), np.minimum(earlier, previous))
                variances[..., step] = np.where(alone[..., step], declined, variances[..., step])
        return variances

    @property
    def factor_errors(self) -> np.ndarray:
        return np.sqrt(self.variances / self.volumes)

    @property
    def residuals(self) -> np.ndarray:
        """Standardised, origins by steps; NaN for a ratio that does not count or is alone in its step."""
        standardised = np.nan_to_num(ratio(self.deviations, np.sqrt(self.variances)))
        return np.where((self.links.before > 0) & (self.rows_used > 1), standardised, np.nan)

    def squared_errors(self, elapsed: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """The process and the parameter part, per origin and then in total, that remain after so many more lags."""
        ultimate, pattern = self.projection.ultimate, self.projection.pattern
        ahead = np.arange(pattern.shape[-1]) - self.links.claims.last[:, None]
        # The steps that are taken meanwhile add to the volume behind each factor.
        volumes = self.volumes + (ultimate @ ((ahead >= 0) & (ahead < elapsed)) * pattern)[..., :-1]
        relative = self.variances / self.factors**2
        process_weights = _then(relative, (self.tail.sigma / self.tail.factor) ** 2) / pattern
        parameter_weights = _then(relative / volumes, (self.tail.error / self.tail.factor) ** 2)
        # Each origin's ultimate, in the steps that it has still to take. Origins share the estimated factors, so
        # their parameter errors add up before they are squared.
        exposed = ultimate[..., None] * (ahead >= elapsed)
        exposed = np.concatenate([exposed, exposed.sum(axis=-2, keepdims=True)], axis=-2)
        return (exposed @ process_weights[..., None])[..., 0], (exposed**2 @ parameter_weights[..., None])[..., 0]


def _then(values: np.ndarray, last: float) -> np.ndarray:
    return np.concatenate([values, np.full((*values.shape[:-1], 1), last)], axis=-1)
