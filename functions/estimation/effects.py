"""Fixed effects, swept out of the data so that they need no dummy variables."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError, InputError
from quantsheet.functions.core.limits import at_most

MOST_INVERTED = at_most(4_000, "objects or periods, whichever are fewer", "HC3 errors with two-way fixed effects")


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

    The set with `many` levels is swept out by its means. That leaves normal equations for the `few`, of which those
    that are not `free` stay at 0. `meetings` counts the rows of each pair of levels, and `shares` says which part of
    each of the many's rows that is.
    """

    many: OneWay
    few: OneWay
    meetings: Any
    shares: Any
    free: np.ndarray

    @classmethod
    def of(cls, first: OneWay, second: OneWay) -> "TwoWay":
        from scipy import sparse
        from scipy.sparse.csgraph import connected_components

        few, many = sorted((first, second), key=lambda effects: effects.count)
        meetings: Any
        if (pairs := many.count * few.count) <= 4 * len(many.codes):
            meetings = np.bincount(many.codes * few.count + few.codes, minlength=pairs).reshape(many.count, -1) * 1.0
            shares, links = meetings / many.sizes[:, None], meetings.T @ meetings
        else:
            meetings = sparse.csr_array((np.ones(len(many.codes)), (many.codes, few.codes)))
            shares = (meetings / many.sizes[:, None]).tocsr()
            one_of_each = meetings.indices[meetings.indptr[:-1]]
            links = sparse.csr_array((np.ones(len(few.codes)), (few.codes, one_of_each[many.codes])), (few.count,) * 2)
        # One effect is redundant in each part of the panel that shares no row with the rest.
        _, parts = connected_components(links, directed=False)
        free = np.ones(few.count, dtype=bool)
        free[np.unique(parts, return_index=True)[1]] = False
        return cls(many, few, meetings, shares, free)

    @property
    def count(self) -> int:
        return self.many.count + int(self.free.sum())

    def swept(self, matrix: np.ndarray) -> np.ndarray:
        """What the effects leave of each column; exactly 0 of one that they explain."""
        left = np.empty(matrix.shape, order="F")
        for place in range(matrix.shape[1]):  # a column at a time stays in the processor's cache
            within = self.many.swept(matrix[:, place, None])
            effects = self._solved(self.few.sums(within))
            column = np.subtract(within, self.few.spread(effects), out=left[:, place, None])
            column += self.many.spread(self.shares @ effects)
            _without_noise(column, within, 1e-10)
        return _without_noise(left, matrix, 1e-13)

    def leverage(self) -> np.ndarray:
        if self.few.count > MOST_INVERTED:
            raise InputError(
                f"errors: found over {MOST_INVERTED:,} objects and as many periods, too many for hc3 with both "
                "effects; use cluster."
            )
        crossed = np.empty(len(self.many.codes))
        members = np.split(np.argsort(self.few.codes), np.cumsum(self.few.sizes)[:-1])
        for weights, rows in zip(self._inverse, members, strict=True):
            crossed[rows] = (self.shares @ weights)[self.many.codes[rows]]
        own_mean = self.many.spread(self.many.means(crossed[:, None]))[:, 0]
        return self.many.leverage() + self._inverse.diagonal()[self.few.codes] - 2 * crossed + own_mean

    @cached_property
    def _inverse(self) -> np.ndarray:
        equations, free = np.diag(self.few.sizes) - self.meetings.T @ self.shares, np.ix_(self.free, self.free)
        inverse = np.zeros_like(equations)
        inverse[free] = np.linalg.inv(equations[free])
        return inverse

    def _solved(self, sums: np.ndarray) -> np.ndarray:
        """The effects of the few, as a column. Equations too many to invert are solved by conjugate gradients."""
        if self.few.count <= MOST_INVERTED:
            return self._inverse @ sums

        from scipy.sparse import diags_array
        from scipy.sparse.linalg import LinearOperator, cg

        def left_side(effects: np.ndarray) -> np.ndarray:
            return self.free * (self.few.sizes * effects - self.meetings.T @ (self.shares @ effects))

        equations = LinearOperator((self.few.count,) * 2, left_side, dtype=float)
        effects, failed = cg(equations, self.free * sums[:, 0], rtol=1e-14, M=diags_array(1 / self.few.sizes))
        if failed:
            raise ConvergenceError("effects: the two sets of effects could not be told apart; use object or period.")
        return effects[:, None]


def _without_noise(left: np.ndarray, whole: np.ndarray, noise: float) -> np.ndarray:
    left[:, np.einsum("ij,ij->j", left, left) <= noise**2 * np.einsum("ij,ij->j", whole, whole)] = 0
    return left
