"""Payment patterns, and the reserve that a pattern implies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.reserving.triangles import Claims

_ROUND_OFF = 1e-12


def pattern_of(factors: np.ndarray, tail: float = 1.0) -> np.ndarray:
    """Per lag, the share of the ultimate that has been paid by then."""
    steps = np.concatenate([factors, np.full((*factors.shape[:-1], 1), tail)], axis=-1)
    return 1 / np.cumprod(steps[..., ::-1], axis=-1)[..., ::-1]


@dataclass(frozen=True)
class Projection:
    claims: Claims
    pattern: np.ndarray

    @property
    def developed(self) -> np.ndarray:
        return self.pattern[..., self.claims.last]

    @property
    def ultimate(self) -> np.ndarray:
        return self.claims.latest / self.developed

    @property
    def reserve(self) -> np.ndarray:
        return self.ultimate - self.claims.latest

    @property
    def has_tail(self) -> bool:
        return bool(self.pattern[-1] != 1)

    @property
    def completed(self) -> np.ndarray:
        return np.where(self.claims.future, np.outer(self.ultimate, self.pattern), self.claims.cumulative)

    def payments(self) -> np.ndarray:
        """Origins by future periods. A tail is paid one period after the last lag."""
        return self.ultimate[:, None] * self.shares_to_come()

    def shares_to_come(self) -> np.ndarray:
        """Origins by future periods: the share of the ultimate that the pattern puts in each."""
        steps = np.diff(np.append(self.pattern, 1.0) if self.has_tail else self.pattern)
        periods = len(steps) - self.claims.last.min()
        return np.append(steps, np.zeros(periods))[self.claims.last[:, None] + np.arange(periods)]

    def square(self) -> pd.DataFrame:
        lags, values = list(self.claims.lags), self.completed
        if self.has_tail:
            lags, values = [*lags, "Ultimate"], np.column_stack([values, self.ultimate])
        return blank_gaps(grid("Origin", self.claims.origins, lags, values))


@dataclass(frozen=True)
class BookedProjection(Projection):
    """Reserves that were set otherwise, paid in the pattern's proportions; in the first period where it has ended."""

    booked: np.ndarray

    @property
    def ultimate(self) -> np.ndarray:
        return self.claims.latest + self.booked

    @property
    def completed(self) -> np.ndarray:
        ahead = np.arange(len(self.claims.lags)) - self.claims.last[:, None]
        paid = np.cumsum(np.column_stack([self.claims.latest, self.payments()]), axis=1)
        return np.where(ahead > 0, np.take_along_axis(paid, np.maximum(ahead, 0), axis=1), self.claims.cumulative)

    def payments(self) -> np.ndarray:
        shares = self.shares_to_come()
        shares = np.pad(shares, ((0, 0), (0, int(not shares.size))))
        shares[np.abs(1 - self.developed) < _ROUND_OFF] = np.eye(1, shares.shape[1])
        return self.booked[:, None] * shares / shares.sum(axis=1, keepdims=True)
