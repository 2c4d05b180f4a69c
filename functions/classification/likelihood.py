"""Maximum likelihood for the logit with two or more classes.

Newton's method is written out because statsmodels' multinomial logit takes no counts, and scikit-learn's gives no
covariance.
"""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.classification.separation import refuse_separation
from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.regression.design import Design, column_lengths, require_full_rank

_MOST_STEPS = 100
_MOST_HALVINGS = 40
_SETTLED = 1e-10  # a change in every case's log-odds
_CERTAIN = 1e-9  # a fitted probability this small may be a sign of separation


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
    require_full_rank(matrix, design.terms)
    weights = np.ones(len(matrix)) if counts is None else counts
    # In an orthonormal basis the steps are accurate whatever the columns' units.
    lengths = column_lengths(matrix)
    basis, triangle = np.linalg.qr(matrix / lengths)
    chosen = np.eye(classes.max() + 1)[classes]
    solution = _maximise(basis, chosen, weights)
    if solution is None:
        refuse_separation(design, matrix, classes)
        raise ConvergenceError("x: the logit did not converge; look for extreme values or nearly collinear columns.")
    log_probabilities = _log_probabilities(basis @ solution.T)
    if log_probabilities.min() < np.log(_CERTAIN):
        refuse_separation(design, matrix, classes)
    unmixing = np.kron(np.eye(len(solution)), np.linalg.inv(triangle) / lengths[:, None])
    covariance = np.linalg.inv(_information(basis, np.exp(log_probabilities), weights))
    return LogitModel(
        design,
        (unmixing @ solution.ravel()).reshape(solution.shape),
        unmixing @ covariance @ unmixing.T,
        float(weights @ (chosen * log_probabilities).sum(axis=1)),
    )


def null_log_likelihood(class_sizes: np.ndarray) -> float:
    """That of the model with constants only."""
    return float(class_sizes @ np.log(class_sizes / class_sizes.sum()))


def _maximise(basis: np.ndarray, chosen: np.ndarray, weights: np.ndarray) -> np.ndarray | None:
    def log_likelihood(coefficients: np.ndarray) -> float:
        return weights @ (chosen * _log_probabilities(basis @ coefficients.T)).sum(axis=1)

    solution = np.zeros((chosen.shape[1] - 1, basis.shape[1]))
    for _ in range(_MOST_STEPS):
        log_odds = basis @ solution.T
        probabilities = np.exp(_log_probabilities(log_odds))
        gradient = (weights[:, None] * (chosen - probabilities))[:, 1:].T @ basis
        try:
            step = np.linalg.solve(_information(basis, probabilities, weights), gradient.ravel())
        except np.linalg.LinAlgError:
            return None
        step = step.reshape(solution.shape)
        if (np.abs(basis @ step.T) < _SETTLED * (1 + np.abs(log_odds).max())).all():
            return solution + step
        floor = log_likelihood(solution) * (1 + 1e-12)
        trials = (solution + step / 2**halvings for halvings in range(_MOST_HALVINGS))
        improved = next((trial for trial in trials if log_likelihood(trial) >= floor), None)
        if improved is None:
            return None
        solution = improved
    return None


def _log_probabilities(log_odds: np.ndarray) -> np.ndarray:
    scores = np.column_stack([np.zeros(len(log_odds)), log_odds])
    scores -= scores.max(axis=1, keepdims=True)
    return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))


def _information(basis: np.ndarray, probabilities: np.ndarray, weights: np.ndarray) -> np.ndarray:
    def block(first: int, second: int) -> np.ndarray:
        return (basis.T * (weights * probabilities[:, first] * ((first == second) - probabilities[:, second]))) @ basis

    others = range(1, probabilities.shape[1])
    return np.block([[block(first, second) for second in others] for first in others])
