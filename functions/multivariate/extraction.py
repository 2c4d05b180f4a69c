"""Ways to extract and rotate factors, given a correlation matrix."""

from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.statistics.spectrum import Spectrum

Diagonal = Literal["smc", "max", "one"]

HEYWOOD = 1 + 1e-9  # a communality above this is impossible

_PASSES = 100
_SWEEPS = 1000
_MOST_FOR_ALL_SIGNS = 15


class Extraction(NamedTuple):
    loadings: np.ndarray  # variables by factors
    warning: str = ""


def reduced(correlations: np.ndarray, diagonal: Diagonal) -> np.ndarray:
    """The matrix with a first guess of the communalities on its diagonal."""
    others = correlations - np.diag(np.diag(correlations))
    if diagonal == "smc":
        return others + np.diag(1 - 1 / np.diag(np.linalg.inv(correlations)))
    return others + np.diag(np.abs(others).max(axis=0)) if diagonal == "max" else correlations


def principal_components(matrix: np.ndarray, factors: int) -> Extraction:
    spectrum = Spectrum.of(matrix)
    return Extraction(spectrum.loadings[:, : min(factors, int((spectrum.values > 1e-12).sum()))])


def principal_axes(matrix: np.ndarray, factors: int) -> Extraction:
    """Components of the matrix, again and again with their communalities on its diagonal.

    statsmodels iterates on through communalities above 1, and does not say when it has not converged.
    """
    matrix, before = matrix.copy(), None
    for _ in range(_PASSES):
        loadings = principal_components(matrix, factors).loadings
        communalities = (loadings**2).sum(axis=1)
        if before is not None and communalities.max() > HEYWOOD:
            return Extraction(before, "stopped before a communality passed 1")
        if np.abs(communalities - np.diag(matrix)).max() < 1e-6:
            return Extraction(loadings)
        np.fill_diagonal(matrix, communalities)
        before = loadings
    return Extraction(loadings, f"not settled after {_PASSES} passes")


def centroids(matrix: np.ndarray, factors: int) -> Extraction:
    """Thurstone's centroid factors, which no library offers. The diagonal is not estimated again between them."""
    loadings = np.empty((len(matrix), 0))
    for _ in range(factors):
        residual = matrix - loadings @ loadings.T
        signs = _best_signs(residual)
        total = signs @ residual @ signs
        if total < 1e-12:
            break
        loadings = np.column_stack([loadings, residual @ signs / np.sqrt(total)])
    return Extraction(loadings)


def varimax(loadings: np.ndarray) -> np.ndarray:
    """Kaiser's rotation of normalised rows, with the factors ordered by their sums of squares.

    It turns one pair at a time by the best angle. The gradient method of statsmodels cannot leave a start at which
    the criterion is least, as it is for two equally strong clusters of variables.
    """
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    rotated = loadings / np.where(lengths > 1e-12, lengths, np.inf)
    for _ in range(_SWEEPS):
        angles = [_turn(rotated, first, second) for first, second in combinations(range(rotated.shape[1]), 2)]
        if max(map(abs, angles), default=0) < 1e-10:
            rotated *= lengths
            return rotated[:, np.argsort(-(rotated**2).sum(axis=0).round(12), kind="stable")]
    raise ConvergenceError(f"rotation: varimax has not converged after {_SWEEPS:,} sweeps; try fewer dimensions.")


def _turn(loadings: np.ndarray, first: int, second: int) -> float:
    """Rotate two columns in place, and give the angle."""
    points = loadings[:, first] + 1j * loadings[:, second]
    criterion = (points**4).sum() - (points**2).sum() ** 2 / len(points)
    angle = float(np.angle(criterion)) / 4 if abs(criterion) > 1e-12 else 0.0
    points *= np.exp(-1j * angle)
    loadings[:, first], loadings[:, second] = points.real, points.imag
    return angle


def _best_signs(matrix: np.ndarray) -> np.ndarray:
    """The signs s that maximise s'Ms: the best of all patterns, or with many variables a local best."""
    size = len(matrix)
    if size <= _MOST_FOR_ALL_SIGNS:
        patterns = 1 - 2 * (np.arange(2 ** (size - 1))[:, None] >> np.arange(size) & 1)
        return patterns[np.argmax((patterns @ matrix * patterns).sum(axis=1).round(12))]
    signs = np.where(Spectrum.of(matrix).vectors[:, 0] < 0, -1, 1)
    while (gains := np.diag(matrix) - signs * (matrix @ signs)).max() > 1e-12:
        signs[gains.argmax()] *= -1
    return signs
