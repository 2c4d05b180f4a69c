"""Weights of criteria: given by the user, or drawn from the data."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, UndefinedError, note, worksheet_function
from quantsheet.functions.core.arguments import Directions, Table
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.labels import label_text, listed, one_each
from quantsheet.functions.core.results import ratio, table
from quantsheet.functions.ranking.aggregates import warn_of_aggregates
from quantsheet.functions.reading.identifiers import note_likely_identifiers
from quantsheet.functions.statistics.scaling import CENTRED, Criteria, Norm

Weighting = Literal["equal", "cv_raw", "cv", "corr", "cv_corr", "iterated"]

_MOST_ROUNDS = 1000


@dataclass(frozen=True)
class Weighted:
    """The criteria that enter a score, and their weights, which add up to 1."""

    criteria: Criteria
    weights: np.ndarray

    @classmethod
    def of(cls, criteria: Criteria, weights: str | pd.Series | None = None, keep_constant: bool = False) -> Self:
        """Leaves out the criteria of weight 0 and, unless told to keep them, the constant ones."""
        columns = criteria.data.columns
        if isinstance(weights, str) and weights != "equal":
            given = _raw_weights(criteria, weights, "minmax")
        elif isinstance(weights, pd.Series):
            given = one_each(weights, columns, "weights").to_numpy(dtype=float)
        else:
            given = np.ones(len(columns))
        used = given > 0
        if not keep_constant:
            used &= _varying(criteria)
        if not used.any():
            raise InputError("weights: found 0 for every criterion that varies; a positive weight is needed.")
        criteria = criteria.only(used)
        note_likely_identifiers(criteria.data)
        warn_of_aggregates(criteria.data)
        return cls(criteria, given[used] / given[used].sum())


@worksheet_function("VARIABLE_WEIGHTS")
def variable_weights(
    data: Table, method: Weighting, directions: Directions | None = None, norm: Norm = "minmax"
) -> pd.DataFrame:
    """Weights of criteria drawn from the data: from their variation, their correlations or both.

    cv is the population standard deviation divided by the absolute mean of the scaled column, and cv_raw the same
    before scaling. corr is 1 divided by the sum of the column's absolute correlations, its own included; cv_corr is cv
    times corr. iterated is the column's correlation with the weighted mean that these same weights give, and 0 if that
    is negative; it is H. Godlewska-Majkowska's weight-correlation method. A constant column gets 0.

    Source: Grzegorz Koszela and Wiesław Szczesny, "Wykorzystanie narzędzi WAP do oceny poziomu zanieczyszczania
    środowiska w ujęciu przestrzennym".

    Keywords: criteria weights.

    Args:
        method: The weighting.

    Example:
        =VARIABLE_WEIGHTS({"Dust","Waste"; 1,4; 3,6; 1,4; 3,6}, "cv_raw")
        Variable | Raw weight | Weight
        Dust | 0.5 | 0.7143
        Waste | 0.2 | 0.2857
    """
    raw = _raw_weights(Criteria.of(data, directions), method, norm)
    return table("Variable", data.columns, {"Raw weight": raw, "Weight": raw / raw.sum()})


def iterate_weights(scores: pd.DataFrame) -> np.ndarray:
    """Per round, each column's correlation with the mean weighted by the round before; the last row is the answer.

    The first mean is plain. A negative correlation counts as 0, and is noted if it stays; a constant column gets 0.
    """
    values = scores.to_numpy(dtype=float)
    centred = np.where(is_constant(values), 0.0, values - values.mean(axis=0))
    covariance = centred.T @ centred / len(values)
    spreads = np.sqrt(covariance.diagonal())
    rounds = [np.ones(len(spreads))]
    for _ in range(_MOST_ROUNDS):
        weights = rounds[-1]
        variance = weights @ covariance @ weights
        if variance <= 1e-14 * (weights @ spreads) ** 2:
            raise UndefinedError("data: the mean of the columns is constant, so no weights can be iterated from it.")
        correlations = np.nan_to_num(ratio(covariance @ weights, spreads * np.sqrt(variance)))
        rounds.append(np.clip(correlations, 0.0, 1.0))
        if np.abs(rounds[-1] - weights).max() < 1e-10:
            if (correlations < 0).any():
                note(f"weight 0 for a negative correlation: {listed(scores.columns[correlations < 0])}")
            return np.array(rounds[1:])
    raise ConvergenceError(f"data: the iterated weights did not converge in {_MOST_ROUNDS:,} rounds; choose others.")


def variation(values: np.ndarray) -> np.ndarray:
    """Per column, the population standard deviation over the absolute mean; undefined where the mean is 0."""
    mean = np.abs(values.mean(axis=0))
    spread = np.where(is_constant(values), 0.0, values.std(axis=0))
    return ratio(spread, np.where(mean > 1e-12 * spread, mean, 0.0))


def correlation_matrix(values: np.ndarray) -> np.ndarray:
    """Pearson's correlations of columns that vary."""
    matrix = np.atleast_2d(np.corrcoef(values, rowvar=False))
    np.fill_diagonal(matrix, 1.0)
    return matrix


def _varying(criteria: Criteria) -> np.ndarray:
    require_size(len(criteria.data), 2, "data", "object")
    constant = criteria.constant
    if constant.all():
        raise InputError("data: every column is constant; a criterion that tells the objects apart is needed.")
    if constant.any():
        note(f"constant, so left out: {listed(criteria.data.columns[constant])}", "constant")
    return ~constant


def _raw_weights(criteria: Criteria, method: str, norm: Norm) -> np.ndarray:
    if method in ("cv", "cv_corr") and norm in CENTRED:
        raise InputError(f"norm: {norm} centres the columns, so they have no {method}; use minmax, or method cv_raw.")
    used = _varying(criteria)
    weights = np.zeros(len(used))
    weights[used] = _weights_of_varying(criteria.only(used), method, norm)
    return weights


def _weights_of_varying(criteria: Criteria, method: str, norm: Norm) -> np.ndarray:
    columns = criteria.data.columns
    if method == "equal":
        return np.ones(len(columns))
    values = criteria.data.to_numpy() if method == "cv_raw" else criteria.scaled(norm)
    if method == "iterated":
        return iterate_weights(pd.DataFrame(values, columns=columns))[-1]
    weights = np.ones(len(columns)) if method == "corr" else variation(values)
    if np.isnan(weights).any():
        column = label_text(columns[np.isnan(weights).argmax()])
        raise InputError(f"data: column {column} has a mean of 0, and so no cv; another weighting is needed.")
    return weights / np.abs(correlation_matrix(values)).sum(axis=1) if method.endswith("corr") else weights
