"""Maximum likelihood for the logit with two or more classes.

statsmodels' multinomial logit takes no counts, and scikit-learn's gives no covariance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.estimation.basis import orthonormal_basis, row_blocks
from quantsheet.functions.estimation.design import Design
from quantsheet.functions.estimation.newton import Point, ascend
from quantsheet.functions.estimation.separation import refuse_separation

_CERTAIN = 1e-9  # a fitted probability this small may be a sign of separation
_SEPARATED = "the classes, wholly or in part"


@dataclass(frozen=True)
class LogitModel:
    """`coefficients` has a row per class but the base, and `covariance` follows them row by row."""

    design: Design
    coefficients: np.ndarray
    covariance: np.ndarray
    log_likelihood: float

    def probabilities(self, matrix: np.ndarray) -> np.ndarray:
        """A column per class, the base first; NaN for a row that holds one."""
        return np.exp(_log_probabilities(matrix @ self.coefficients.T))


def fit_logit(design: Design, matrix: np.ndarray, classes: np.ndarray, counts: np.ndarray | None = None) -> LogitModel:
    """Fit classes coded 0 (the base), 1, ..., each of which occurs. Collinearity and separation are errors."""
    weights = np.ones(len(matrix)) if counts is None else counts
    basis, r_inverse = orthonormal_basis(matrix, design.terms)
    at = _two_classes(basis, classes, weights) if classes.max() == 1 else _many_classes(basis, classes, weights)
    maximum = ascend(at, at(np.zeros(classes.max() * basis.shape[1]))).maximum
    if maximum is None:
        refuse_separation(design, matrix, classes, _SEPARATED, "logit")
        raise ConvergenceError("x: the logit did not converge; look for extreme values or nearly collinear columns.")
    solution = maximum.reshape(-1, basis.shape[1])
    log_odds = solution @ basis.T
    longest_odds = (log_odds.max(axis=0, initial=0) - log_odds.min(axis=0, initial=0)).max()
    if longest_odds > -np.log(_CERTAIN * (len(solution) + 1)):
        refuse_separation(design, matrix, classes, _SEPARATED, "logit")
    best, to_terms = at(maximum), np.kron(np.eye(len(solution)), r_inverse)
    covariance = to_terms @ np.linalg.inv(best.information) @ to_terms.T
    return LogitModel(design, solution @ r_inverse.T, covariance, float(best.value))


def null_log_likelihood(class_sizes: np.ndarray) -> float:
    """That of the model with constants only."""
    return float(class_sizes @ np.log(class_sizes / class_sizes.sum()))


def _two_classes(basis: np.ndarray, classes: np.ndarray, weights: np.ndarray) -> Callable[[np.ndarray], Point]:
    """The same likelihood as `_many_classes`, with one exponential a row."""
    signed = basis.T * (2.0 * classes - 1)

    def sums(coefficients: np.ndarray, rows: slice) -> tuple[Any, ...]:
        columns, counts = signed[:, rows], weights[rows]
        margins = coefficients @ columns  # the log-odds of each row's own class
        odds = np.exp(-np.abs(margins))
        likelier = 1 / (1 + odds)
        misses = np.maximum(odds, margins < 0) * likelier
        value = counts @ (np.minimum(margins, 0) - np.log1p(odds))
        return value, columns @ (counts * misses), (columns * (counts * odds * likelier**2)) @ columns.T

    def at(coefficients: np.ndarray) -> Point:
        parts = (sums(coefficients, rows) for rows in row_blocks(len(basis)))
        return Point(coefficients, *(np.sum(each, axis=0) for each in zip(*parts, strict=True)))

    return at


def _many_classes(basis: np.ndarray, classes: np.ndarray, weights: np.ndarray) -> Callable[[np.ndarray], Point]:
    chosen = np.eye(classes.max() + 1)[classes]
    shape = chosen.shape[1] - 1, basis.shape[1]

    def at(coefficients: np.ndarray) -> Point:
        log_probabilities = _log_probabilities(basis @ coefficients.reshape(shape).T)
        probabilities = np.exp(log_probabilities)
        gradient = (weights[:, None] * (chosen - probabilities))[:, 1:].T @ basis
        value = weights @ (chosen * log_probabilities).sum(axis=1)
        return Point(coefficients, value, gradient.ravel(), _information(basis, probabilities, weights))

    return at


def _log_probabilities(log_odds: np.ndarray) -> np.ndarray:
    scores = np.column_stack([np.zeros(len(log_odds)), log_odds])
    scores -= scores.max(axis=1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))


def _information(basis: np.ndarray, probabilities: np.ndarray, weights: np.ndarray) -> np.ndarray:
    def block(first: int, second: int) -> np.ndarray:
        return (basis.T * (weights * probabilities[:, first] * ((first == second) - probabilities[:, second]))) @ basis

    others = range(1, probabilities.shape[1])
    return np.block([[block(first, second) for second in others] for first in others])
