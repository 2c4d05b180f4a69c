"""Prepares columns for scikit-learn's trees."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class TreeUnits:
    """The trees work in single precision and take values within 1e-7 for equal, so their splits depend on units.

    Scaling each column by a power of two removes that, and changes no digit.
    """

    exponents: np.ndarray

    @classmethod
    def of(cls, matrix: np.ndarray) -> "TreeUnits":
        return cls(40 - np.frexp(np.abs(matrix).max(axis=0))[1])

    def applied(self, matrix: np.ndarray) -> np.ndarray:
        return np.ascontiguousarray(np.clip(np.ldexp(matrix, self.exponents), -1e20, 1e20), dtype=np.float32)
