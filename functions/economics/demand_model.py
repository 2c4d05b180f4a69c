"""The Almost Ideal Demand System: its parameters, their restrictions, and the elasticities that follow."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np


class Elasticities(NamedTuple):
    expenditure: np.ndarray
    marshall: np.ndarray  # quantities in rows, prices in columns
    hicks: np.ndarray


class Point(NamedTuple):
    shares: np.ndarray
    log_prices: np.ndarray
    demographics: np.ndarray


class Parameter(NamedTuple):
    """Its good's row and its regressor's column in the coefficients; a term of the price index has neither."""

    name: str
    good: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class DemandModel:
    """Shares are linear in 1, the demographics z, log prices, log real spending y, y times z, and a trend.

    The coefficients are a matrix of goods by these regressors. Goods are numbered from 1 in the parameters' names.
    """

    goods: int
    demographics: Sequence[str] = ()
    trend: bool = False
    translog: bool = True

    @property
    def intercepts(self) -> slice:
        return slice(0, 1 + len(self.demographics))

    @property
    def gammas(self) -> slice:
        return slice(self.intercepts.stop, self.intercepts.stop + self.goods)

    @property
    def slopes(self) -> slice:
        return slice(self.gammas.stop, self.gammas.stop + self.intercepts.stop)

    @property
    def width(self) -> int:
        return self.slopes.stop + self.trend

    @cached_property
    def parameters(self) -> list[Parameter]:
        def per_good(pattern: str, column: int, suffix: str = "") -> list[Parameter]:
            return [Parameter(f"{pattern}_{good + 1}{suffix}", good, column) for good in range(self.goods)]

        listed = [*per_good("alpha", 0), *per_good("beta", self.slopes.start)]
        for row, column in combinations_with_replacement(range(self.goods), 2):
            listed.append(Parameter(f"gamma_{row + 1}_{column + 1}", row, self.gammas.start + column))
        for place, name in enumerate(self.demographics, 1):
            listed += per_good("alpha", place, f"_{name}")
            listed += [Parameter(f"alpha0_{name}")] if self.translog else []
            listed += per_good("beta", self.slopes.start + place, f"_{name}")
        return listed + (per_good("lambda", self.width - 1) if self.trend else [])

    def is_recovered(self, parameter: Parameter) -> bool:
        """Whether it belongs to the last good, and so follows from the others."""
        return parameter.good == self.goods - 1 or parameter.column == self.gammas.stop - 1

    @cached_property
    def free(self) -> list[Parameter]:
        return [parameter for parameter in self.parameters if not self.is_recovered(parameter)]

    @cached_property
    def index_terms(self) -> np.ndarray:
        """Which free parameters are the price index's own, one per demographic."""
        return np.array([parameter.good is None for parameter in self.free])

    @cached_property
    def basis(self) -> np.ndarray:
        """What a unit of each free parameter adds to the coefficients, under symmetry, homogeneity and adding up."""
        basis = np.zeros((len(self.free), self.goods, self.width))
        for change, (_, good, column) in zip(basis, self.free, strict=True):
            if good is not None:
                change[good, column] = 1
        gammas = basis[:, :, self.gammas]
        gammas[:] = np.maximum(gammas, gammas.swapaxes(1, 2))
        gammas[:, :, -1] = -gammas.sum(axis=2)
        basis[:, -1] = -basis.sum(axis=1)
        return basis

    def coefficients(self, free: np.ndarray) -> np.ndarray:
        coefficients = (free @ self.basis.reshape(len(free), -1)).reshape(self.goods, -1)
        coefficients[-1, 0] += 1
        return coefficients

    def completed(self, free: np.ndarray) -> np.ndarray:
        """The values of all parameters, from those of the free ones."""
        coefficients, own = self.coefficients(free), iter(free[self.index_terms])
        return np.array(
            [next(own) if good is None else coefficients[good, column] for _, good, column in self.parameters]
        )

    def elasticities(self, coefficients: np.ndarray, at: Point) -> Elasticities:
        household, gammas = np.append(1, at.demographics), coefficients[:, self.gammas]
        slopes = coefficients[:, self.slopes] @ household
        index_shares = (
            coefficients[:, self.intercepts] @ household + at.log_prices @ gammas if self.translog else at.shares
        )
        expenditure = 1 + slopes / at.shares
        marshall = (gammas - np.outer(slopes, index_shares)) / at.shares[:, None] - np.eye(self.goods)
        return Elasticities(expenditure, marshall, marshall + np.outer(expenditure, at.shares))
