"""Fixed effects, swept out of the data so that they need no dummy variables."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.core.limits import at_most

MOST_CROSSED_LEVELS = at_most(4_000, "objects or periods, whichever are fewer", "Two-way fixed effects")


class OneWay:
    """An effect per level. `codes` numbers the rows' levels from 0, and skips none."""

    def __init__(self, codes: np.ndarray) -> None:
        self.codes, self.sizes = codes, np.bincount(codes)
        self.count = len(self.sizes)

    def sums(self, matrix: np.ndarray) -> np.ndarray:
        return np.array([np.bincount(self.codes, column) for column in matrix.T]).reshape(-1, self.count).T

    def means(self, matrix: np.ndarray) -> np.ndarray:
        return self.sums(matrix) / self.sizes[:, None]

    def spread(self, per_level: np.ndarray) -> np.ndarray:
        """Each row's copy of its level's values."""
        return per_level.T.take(self.codes, axis=1).T

    def swept(self, matrix: np.ndarray) -> np.ndarray:
        """What the effects leave of each column; exactly 0 of one that they explain."""
        return _without_noise(matrix - self.spread(self.means(matrix)), matrix, 1e-13)

    def leverage(self) -> np.ndarray:
        return 1 / self.sizes[self.codes]


@dataclass(frozen=True)
class TwoWay:
    """Two crossed sets of effects, solved exactly as by Wansbeek and Kapteyn, whatever the panel's balance.

    The set with `many` levels is swept out by its means. That leaves normal equations for the `few`, of which
    `inverse` is a generalised inverse. `shares` says which part of each of the many's rows lies in each of the few.
    """

    many: OneWay
    few: OneWay
    shares: Any
    inverse: np.ndarray
    count: int

    @classmethod
    def of(cls, first: OneWay, second: OneWay) -> "TwoWay":
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components

        few, many = sorted((first, second), key=lambda effects: effects.count)
        if few.count > MOST_CROSSED_LEVELS:
            raise InputError(
                f"effects: found over {MOST_CROSSED_LEVELS:,} objects and as many periods, too many for both; "
                "use object or period, or shorter windows."
            )
        meetings: Any
        if (pairs := many.count * few.count) <= 4 * len(many.codes):
            meetings = np.bincount(many.codes * few.count + few.codes, minlength=pairs).reshape(many.count, -1) * 1.0
        else:
            meetings = sparse.csr_array((np.ones(len(many.codes)), (many.codes, few.codes)))
        shares = meetings * (1 / many.sizes)[:, None]
        shares = shares.tocsr() if sparse.issparse(shares) else shares
        equations = np.diag(few.sizes) - meetings.T @ shares
        # One effect is redundant in each part of the panel that shares no row with the rest.
        _, parts = connected_components(equations != 0, directed=False)
        free = np.delete(np.arange(few.count), np.unique(parts, return_index=True)[1])
        inverse = np.zeros_like(equations)
        inverse[np.ix_(free, free)] = np.linalg.inv(equations[np.ix_(free, free)])
        return cls(many, few, shares, inverse, many.count + len(free))

    def swept(self, matrix: np.ndarray) -> np.ndarray:
        """What the effects leave of each column; exactly 0 of one that they explain."""
        left = np.empty(matrix.shape, order="F")
        for place in range(matrix.shape[1]):  # a column at a time stays in the processor's cache
            within = self.many.swept(matrix[:, place, None])
            effects = self.inverse @ self.few.sums(within)
            column = np.subtract(within, self.few.spread(effects), out=left[:, place, None])
            column += self.many.spread(self.shares @ effects)
            _without_noise(column, within, 1e-10)
        return _without_noise(left, matrix, 1e-13)

    def leverage(self) -> np.ndarray:
        crossed = np.empty(len(self.many.codes))
        members = np.split(np.argsort(self.few.codes), np.cumsum(self.few.sizes)[:-1])
        for weights, rows in zip(self.inverse, members, strict=True):
            crossed[rows] = (self.shares @ weights)[self.many.codes[rows]]
        own_mean = self.many.spread(self.many.means(crossed[:, None]))[:, 0]
        return self.many.leverage() + self.inverse.diagonal()[self.few.codes] - 2 * crossed + own_mean


def _without_noise(left: np.ndarray, whole: np.ndarray, noise: float) -> np.ndarray:
    left[:, np.einsum("ij,ij->j", left, left) <= noise**2 * np.einsum("ij,ij->j", whole, whole)] = 0
    return left
