"""Maximum likelihood for the logit with two or more classes.

statsmodels' multinomial logit takes no counts, and scikit-learn's gives no covariance.
"""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.estimation.basis import orthonormal_basis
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
    chosen = np.eye(classes.max() + 1)[classes]
    solution = _maximise(basis, chosen, weights)
    if solution is None:
        refuse_separation(design, matrix, classes, _SEPARATED, "logit")
        raise ConvergenceError("x: the logit did not converge; look for extreme values or nearly collinear columns.")
    log_probabilities = _log_probabilities(basis @ solution.T)
    if log_probabilities.min() < np.log(_CERTAIN):
        refuse_separation(design, matrix, classes, _SEPARATED, "logit")
    to_terms = np.kron(np.eye(len(solution)), r_inverse)
    covariance = np.linalg.inv(_information(basis, np.exp(log_probabilities), weights))
    return LogitModel(
        design,
        (to_terms @ solution.ravel()).reshape(solution.shape),
        to_terms @ covariance @ to_terms.T,
        float(weights @ (chosen * log_probabilities).sum(axis=1)),
    )


def null_log_likelihood(class_sizes: np.ndarray) -> float:
    """That of the model with constants only."""
    return float(class_sizes @ np.log(class_sizes / class_sizes.sum()))


def _maximise(basis: np.ndarray, chosen: np.ndarray, weights: np.ndarray) -> np.ndarray | None:
    shape = chosen.shape[1] - 1, basis.shape[1]

    def at(coefficients: np.ndarray) -> Point:
        log_probabilities = _log_probabilities(basis @ coefficients.reshape(shape).T)
        probabilities = np.exp(log_probabilities)
        gradient = (weights[:, None] * (chosen - probabilities))[:, 1:].T @ basis
        value = weights @ (chosen * log_probabilities).sum(axis=1)
        return Point(coefficients, value, gradient.ravel(), _information(basis, probabilities, weights))

    maximum = ascend(at, at(np.zeros(shape).ravel())).maximum
    return None if maximum is None else maximum.reshape(shape)


def _log_probabilities(log_odds: np.ndarray) -> np.ndarray:
    scores = np.column_stack([np.zeros(len(log_odds)), log_odds])
    scores -= scores.max(axis=1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))


def _information(basis: np.ndarray, probabilities: np.ndarray, weights: np.ndarray) -> np.ndarray:
    def block(first: int, second: int) -> np.ndarray:
        return (basis.T * (weights * probabilities[:, first] * ((first == second) - probabilities[:, second]))) @ basis

    others = range(1, probabilities.shape[1])
    return np.block([[block(first, second) for second in others] for first in others])
