"""Prepares columns for scikit-learn's trees."""

from dataclasses import dataclass

import numpy as np

_LARGEST_POWER = 40  # of two, for a column's largest value
_FINEST_STEP = 1e-7  # of the largest value: single precision tells no smaller step apart


@dataclass(frozen=True)
class TreeUnits:
    """A unit for each column that makes the splits the same whatever unit it came in.

    The trees work in single precision and take values within 1e-7 for equal. They also split halfway between two
    values, so rounding alone would decide the side of a 2 that meets a split between 1 and 3. Counted in the smallest
    step between its values, times a power of two, such a column is exact.
    """

    units: np.ndarray

    @classmethod
    def of(cls, matrix: np.ndarray) -> "TreeUnits":
        return cls(np.array([_unit(column) for column in matrix.T]))

    def applied(self, matrix: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(np.clip(matrix, -1e20 * self.units, 1e20 * self.units) / self.units, np.float32)


def _unit(column: np.ndarray) -> float:
    largest = np.abs(column).max()
    if largest < 1e-290:
        return 1.0
    steps = np.diff(np.unique(column))
    step = steps[steps > _FINEST_STEP * largest].min(initial=largest)
    return np.ldexp(step, np.frexp(largest / step)[1] - _LARGEST_POWER)
