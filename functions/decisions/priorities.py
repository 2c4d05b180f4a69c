"""Priorities and consistency of one matrix of comparisons. A fuzzy matrix is items by items by (l, m, u)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from quantsheet.functions.core import ConvergenceError, counted, note
from quantsheet.functions.core.results import ratio

FuzzyMethod = Literal["chang", "buckley", "eigen"]
RandomIndex = Literal["saaty", "alonso_lamata"]

ACCEPTABLE_RATIO = 0.1

_RANDOM_INDICES = {  # from three items on
    "saaty": (0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48, 1.56, 1.57, 1.59),
    "alonso_lamata": (0.5245, 0.8815, 1.1086, 1.2479, 1.3417, 1.4056, 1.4499),
}


@dataclass(frozen=True)
class Consistency:
    size: int
    eigenvalue: float
    random_index: float

    @classmethod
    def of(cls, ratios: np.ndarray, random_index: RandomIndex) -> "Consistency":
        size, tabulated = len(ratios), (0.0, 0.0, *_RANDOM_INDICES[random_index])
        expected = tabulated[size - 1] if size <= len(tabulated) else (1.7699 * size - 4.3513) / (size - 1)
        return cls(size, principal(ratios)[0], expected)

    @property
    def index(self) -> float:
        return (self.eigenvalue - self.size) / (self.size - 1) if self.size > 2 else 0.0

    @property
    def ratio(self) -> float:
        return self.index / self.random_index if self.size > 2 else 0.0

    @property
    def acceptable(self) -> bool:
        return self.ratio <= ACCEPTABLE_RATIO


def principal(ratios: np.ndarray) -> tuple[float, np.ndarray]:
    """The largest eigenvalue, exactly n for a consistent matrix, and its eigenvector scaled to sum to 1."""
    # Dividing out the geometric means leaves a matrix close to all ones, however far apart the priorities are.
    means = geometric_means(ratios)
    balanced = ratios * means / means[:, None]
    values, vectors = np.linalg.eig(balanced)
    largest = values.real.argmax()
    value, vector = float(values[largest].real), np.abs(vectors[:, largest])
    if not (vector.all() and (np.abs(balanced @ vector - value * vector) <= 1e-8 * value * vector).all()):
        raise ConvergenceError("comparisons: the ratios are too inconsistent to give an eigenvector.")
    size = float(len(ratios))
    return size if value < size * (1 + 1e-13) else value, vector * means / (vector @ means)


def geometric_means(matrix: np.ndarray) -> np.ndarray:
    return np.exp(np.log(matrix).mean(axis=1))


def extents(matrix: np.ndarray, method: FuzzyMethod) -> np.ndarray:
    """Each row's fuzzy share of the whole: by geometric means for Buckley, else by Chang's sums."""
    rows = geometric_means(matrix) if method == "buckley" else matrix.sum(axis=1)
    return rows / rows.sum(axis=0)[::-1]


def possibilities(matrix: np.ndarray) -> np.ndarray:
    """Chang's degree of possibility that the row's extent is at least the column's."""
    lower, middle, upper = extents(matrix, "chang").T
    overlap, behind = upper[:, None] - lower, middle - middle[:, None]
    return np.select([behind <= 1e-12, overlap <= 0], [1.0, 0.0], ratio(overlap, overlap + behind))


def priorities(matrix: np.ndarray, method: FuzzyMethod) -> np.ndarray:
    if method == "eigen":
        return principal(matrix[..., 1])[1]
    strengths = possibilities(matrix).min(axis=1) if method == "chang" else extents(matrix, method).mean(axis=1)
    return strengths / strengths.sum()


def note_zeros(found: np.ndarray) -> None:
    """Chang's method gives nothing at all to an item whose extent lies wholly below another's."""
    if zeros := int((found == 0).sum()):
        note(f"Chang's method gives {counted(zeros, 'zero')} among the priorities")
