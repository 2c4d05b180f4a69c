"""Eigenvalues of correlation and covariance matrices, and the collinearity that makes one of them zero."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import table

UNEXPLAINED = 1e-10  # a column with less than this share of its variance to itself is collinear


class Spectrum(NamedTuple):
    """Eigenvalues in falling order, and their eigenvectors in columns."""

    values: np.ndarray
    vectors: np.ndarray

    @classmethod
    def of(cls, symmetric: np.ndarray) -> "Spectrum":
        values, vectors = np.linalg.eigh(symmetric)
        noise = len(values) * np.finfo(float).eps * np.abs(values).max()
        return cls(np.where(np.abs(values) > noise, values, 0.0)[::-1], signed(vectors[:, ::-1]))

    @classmethod
    def of_rows(cls, centred: np.ndarray) -> "Spectrum":
        """Of the rows' sample covariance matrix. That is never formed, as it would lose the small eigenvalues."""
        _, singular, directions = np.linalg.svd(np.linalg.qr(centred, mode="r"))
        singular[singular <= max(centred.shape) * np.finfo(float).eps * singular[0]] = 0
        singular[len(centred) - 1 :] = 0
        values = np.pad(singular**2 / (len(centred) - 1), (0, centred.shape[1] - len(singular)))
        return cls(values, signed(directions.T))

    @property
    def loadings(self) -> np.ndarray:
        """Each eigenvector times the root of its eigenvalue; 0 for a negative one."""
        return self.vectors * np.sqrt(np.maximum(self.values, 0))

    def shares(self) -> pd.DataFrame:
        shares = self.values / self.values.sum()
        columns = {"Eigenvalue": self.values, "Share": shares, "Cumulative share": shares.cumsum()}
        return table("Component", range(1, len(shares) + 1), columns)


def signed(axes: np.ndarray) -> np.ndarray:
    """Each column turned so that its largest absolute entry is positive; of equal ones the first decides."""
    sizes = np.abs(axes)
    largest = np.argmax(sizes >= sizes.max(axis=0) * (1 - 1e-9), axis=0)
    return axes * np.where(axes[largest, np.arange(axes.shape[1])] < 0, -1, 1)


def numbered(word: str, count: int) -> list[str]:
    """Headings such as "Factor 1", "Factor 2"."""
    return [f"{word} {number}" for number in range(1, count + 1)]


def standardised(values: np.ndarray) -> np.ndarray:
    """Columns with mean 0 and a sample standard deviation of 1."""
    return (values - values.mean(axis=0)) / values.std(axis=0, ddof=1)


def correlation_root(values: np.ndarray) -> np.ndarray:
    """The upper triangle T whose T'T is the correlation matrix of the columns."""
    return np.linalg.qr(standardised(values) / np.sqrt(len(values) - 1)).R


def partial_correlations(correlations: np.ndarray) -> np.ndarray:
    """The correlation of each pair, given all other variables."""
    inverse = np.linalg.inv(correlations)
    scale = np.sqrt(np.diag(inverse))
    partial = -(inverse + inverse.T) / 2 / np.outer(scale, scale)
    np.fill_diagonal(partial, 1.0)
    return partial


def require_varying(data: pd.DataFrame, name: str = "data") -> None:
    constant = data.columns[is_constant(data.to_numpy())]
    if len(constant):
        raise InputError(f"{name}: column {label_text(constant[0])} is constant; leave it out.")


def require_independent(data: pd.DataFrame, name: str = "data") -> None:
    """Refuse a table without blanks whose covariance matrix is singular, naming the first column at fault."""
    require_size(len(data), data.shape[1] + 1, name, "complete row")
    require_varying(data, name)
    triangle = correlation_root(data.to_numpy())
    dependent = np.flatnonzero(np.diag(triangle) ** 2 < UNEXPLAINED)
    if len(dependent):
        place = dependent[0]
        weights = np.abs(np.linalg.solve(triangle[:place, :place], triangle[:place, place]))
        others = listed(data.columns[:place][weights > 1e-4 * weights.max()])
        raise InputError(f"{name}: column {label_text(data.columns[place])} is collinear with {others}; leave one out.")
