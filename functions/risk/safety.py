"""How near a set of indicators is to a desired profile, and how far from a dangerous one."""

from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, warn, worksheet_function
from quantsheet.functions.core.arguments import Matrix, Table
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import has_labels, one_each
from quantsheet.functions.core.results import blank_where, ratio, table
from quantsheet.functions.risk.matrices import cholesky, symmetric

Profile = Annotated[pd.Series, ListOf(Number(), labelled=True)]
MomentKind = Literal["truncated", "partial", "uniform"]

_REACH = 92.0  # twice the fall in log-density beyond which nothing counts: a factor of 1e-20
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
_NEGLIGIBLE = 1e-3


class Moments(NamedTuple):
    probability: np.ndarray
    mean: np.ndarray
    variance: np.ndarray


@worksheet_function("INTERVAL_MOMENTS")
def interval_moments(
    low: Profile, high: Profile, mean: Profile, sd: Profile, moments: MomentKind = "truncated"
) -> pd.DataFrame:
    """The probability that a normal variable lies in an interval, and its mean and variance there.

    It stays accurate for an interval thousands of standard deviations from the mean.

    Source: Norman Johnson, Samuel Kotz and N. Balakrishnan, "Continuous Univariate Distributions".

    Args:
        low: The interval's lower end. Each argument is one number, or one per indicator.
        high: The interval's upper end.
        mean: The variable's mean.
        sd: The variable's standard deviation.

    Example:
        =INTERVAL_MOMENTS(0, 50, 0, 1)
        Indicator | Probability | Mean | Variance
        1 | 0.5 | 0.7979 | 0.3634
    """
    given = {"low": low, "high": high, "mean": mean, "sd": sd}
    labels = max(given.values(), key=lambda values: (len(values), has_labels(values))).index
    low, high, mean, sd = (one_each(values, labels, name, "indicator") for name, values in given.items())
    refuse(high, high.to_numpy() <= low.to_numpy(), "high", "a number above low")
    refuse(sd, sd <= 0, "sd", "a positive number")
    found = moments_between(low.to_numpy(), high.to_numpy(), mean.to_numpy(), sd.to_numpy(), moments)
    return table("Indicator", labels, dict(zip(("Probability", "Mean", "Variance"), found, strict=True)))


@worksheet_function("SAFETY_INDEX")
def safety_index(data: Table, desired: Profile, danger: Profile, covariance: Matrix | None = None) -> pd.DataFrame:
    """Scores each row from 0, at a dangerous profile, to 1, at a desired one.

    The index is the distance to danger over the sum of both distances. It falls again beyond the desired profile.

    Source: "Zastosowanie symulacji Monte Carlo z korektą Imana-Conovera w pomiarze ryzyka systemowego".

    Args:
        data: A row per state and a column per indicator.
        desired: The desired value of each indicator.
        danger: The dangerous value of each indicator.
        covariance: The indicators' covariances, for Mahalanobis distances; one triangle will do. Euclidean if omitted.

    Example:
        =SAFETY_INDEX({"Bank","Capital","Cover"; "A",3,4; "B",12,16}, {12, 16}, {0, 0})
        Bank | Distance to desired | Distance to danger | Index
        A | 15 | 5 | 0.25
        B | 0 | 20 | 1
    """
    best, worst = (
        one_each(each, data.columns, name).to_numpy() for name, each in (("desired", desired), ("danger", danger))
    )
    if (best == worst).all():
        raise InputError("desired and danger are the same profile; they must differ.")
    factor = np.eye(data.shape[1])
    if covariance is not None:
        matrix = symmetric(covariance, data.columns, "covariance")
        refuse(matrix, (factor == 1) & (matrix <= 0), "covariance", "a positive variance")
        factor = cholesky(matrix.to_numpy(), "covariance")
    incomplete = data.isna().any(axis=1).to_numpy()
    scores = (blank_where(incomplete, each) for each in safety(data.to_numpy(), best, worst, factor))
    columns = dict(zip(("Distance to desired", "Distance to danger", "Index"), scores, strict=True))
    return table(data.index.name or "Row", data.index, columns).infer_objects()


def safety(states: np.ndarray, desired: np.ndarray, danger: np.ndarray, factor: np.ndarray) -> tuple[Any, Any, Any]:
    """Both distances and the index, for indicators along the last axis and the covariance's Cholesky factor."""
    whitening = np.linalg.inv(factor).T
    to_desired, to_danger = (np.linalg.norm((states - profile) @ whitening, axis=-1) for profile in (desired, danger))
    return to_desired, to_danger, ratio(to_danger, to_desired + to_danger)


def moments_between(low: np.ndarray, high: np.ndarray, mean: np.ndarray, sd: np.ndarray, kind: MomentKind) -> Moments:
    """By quadrature from the interval's point nearest the mean; far out, scipy's truncnorm loses the variance."""
    anchor = np.clip(mean, low, high)
    z = (anchor - mean) / sd
    reach = _REACH / (np.hypot(z, np.sqrt(_REACH)) + np.abs(z))
    start, end = np.maximum((low - anchor) / sd, -reach), np.minimum((high - anchor) / sd, reach)
    offsets = start[..., None] + (end - start)[..., None] * (1 + _NODES) / 2
    masses = _WEIGHTS * np.exp(-offsets * (z[..., None] + offsets / 2))
    probability = np.minimum(masses.sum(axis=-1) * (end - start) / 2 * np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi), 1)
    if kind == "uniform":
        return Moments(probability, (low + high) / 2, (high - low) ** 2 / 12)
    shift = np.average(offsets, axis=-1, weights=masses)
    centre, variance = anchor + sd * shift, sd**2 * np.average((offsets - shift[..., None]) ** 2, -1, masses)
    if kind == "truncated":
        return Moments(probability, centre, variance)
    if (probability < _NEGLIGIBLE).any():
        warn("partial moments of distant intervals are all about 0")
    return Moments(probability, probability * centre, probability * (variance + ((1 - probability) * centre) ** 2))
