"""The constant-elasticity-of-substitution (CES) production function, plain or nested."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np

_NEAR_COBB_DOUGLAS = 1e-5  # for a smaller rho the formula is mostly rounding error, and its series exact enough


class Nest(NamedTuple):
    """Two inputs combined, all in logarithms: the first has weight `delta`, and exceeds the second by `gap`."""

    gap: np.ndarray
    delta: Any
    rho: Any

    def excess(self) -> np.ndarray:
        """By how much the aggregate exceeds the second input."""
        gap, delta, rho = self
        with np.errstate(divide="ignore", invalid="ignore"):
            first, second = np.log(delta) - rho * gap, np.log1p(-delta)
            # numpy's logaddexp gives the same, but takes several times as long.
            exact = (np.maximum(first, second) + np.log(1 + np.exp(-np.abs(first - second)))) / -rho
        near = abs(rho) < _NEAR_COBB_DOUGLAS
        return np.where(near, delta * gap + rho * self._curvature(), exact) if np.count_nonzero(near) else exact

    def slopes(self, excess: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The derivatives of the excess by gap (which is the first input's share), by delta and by rho."""
        gap, delta, rho = self
        first, second = (np.exp(np.minimum(rho * each, 700)) for each in (excess - gap, excess))
        share = delta * first
        if abs(rho) < _NEAR_COBB_DOUGLAS:
            return share, gap + rho * gap * (excess - gap / 2), self._curvature()
        return share, (second - first) / rho, (share * gap - excess) / rho

    def _curvature(self) -> np.ndarray:
        return -self.delta * (1 - self.delta) * self.gap**2 / 2


@dataclass(frozen=True)
class Technology:
    """The first input is nested with the second, that aggregate with the third, and so on.

    Each nest has a delta and a rho, the innermost first. With one rho for all, the nests make a plain CES. Inputs are
    given as logarithms, a row of the array for each input.
    """

    gamma: Any
    nu: Any
    deltas: np.ndarray
    rhos: np.ndarray

    @classmethod
    def plain(cls, gamma: float, nu: float, weights: np.ndarray, rho: float) -> Self:
        totals = weights.cumsum()
        deltas = np.divide(totals[:-1], totals[1:], out=np.zeros(len(weights) - 1), where=totals[1:] > 0)
        return cls(gamma, nu, deltas, np.full(len(deltas), rho))

    @property
    def weights(self) -> np.ndarray:
        """Each input's own delta, if the function is plain."""
        return _through_nests(self.deltas)

    def log_output(self, inputs: np.ndarray) -> np.ndarray:
        return np.log(self.gamma) + self.nu * self._nests(inputs)[0]

    def elasticities(self, inputs: np.ndarray) -> np.ndarray:
        """Of output by each input."""
        return self.nu * _through_nests(np.array([nest.slopes(excess)[0] for nest, excess in self._nests(inputs)[1]]))

    def gradient(self, inputs: np.ndarray) -> np.ndarray:
        """The derivatives of log output: rows for gamma, nu, each delta and each rho."""
        aggregate, nests = self._nests(inputs)
        shares, by_delta, by_rho = np.array([nest.slopes(excess) for nest, excess in nests]).swapaxes(0, 1)
        reach = self.nu * _outer_products(shares)[1:]
        return np.vstack([np.full(len(aggregate), 1 / self.gamma), aggregate, reach * by_delta, reach * by_rho])

    def unscaled(self, output_scale: float, input_scales: np.ndarray) -> "Technology":
        """The same function, for data that have not been divided by these scales."""
        aggregate, nests = self._nests(-np.log(input_scales))
        deltas = np.array([nest.slopes(excess)[0] for nest, excess in nests])
        return Technology(output_scale * self.gamma * np.exp(self.nu * aggregate), self.nu, deltas, self.rhos)

    def _nests(self, inputs: np.ndarray) -> tuple[np.ndarray, list[tuple[Nest, np.ndarray]]]:
        """The aggregate of all inputs, and each nest with its excess."""
        aggregate, nests = inputs[0], []
        for second, delta, rho in zip(inputs[1:], self.deltas, self.rhos, strict=True):
            nest = Nest(aggregate - second, delta, rho)
            nests.append((nest, nest.excess()))
            aggregate = second + nests[-1][1]
        return aggregate, nests


def _outer_products(shares: np.ndarray) -> np.ndarray:
    """For each input, the product of the first parts' shares in the nests outside the one that it enters."""
    return np.concatenate([shares[::-1].cumprod(axis=0)[::-1], np.ones_like(shares[:1])])


def _through_nests(shares: np.ndarray) -> np.ndarray:
    """Each input's share of the whole, from the share of each nest's first part."""
    return _outer_products(shares) * np.concatenate([np.ones_like(shares[:1]), 1 - shares])
