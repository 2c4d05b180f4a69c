"""A run-off triangle, checked and cumulated. Every reserving method starts here."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Triangle
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_text, require_unique
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.periods import oldest_first
from quantsheet.functions.reading.diagonal import (
    last_known,
    periods_ago,
    require_even_lags,
    require_one_diagonal,
    without_carried_amounts,
)

TriangleKind = Literal["incremental", "cumulative"]

_TELLING_SIZE = 4  # origins and lags; a smaller triangle is no evidence against the kind that the user gives


@dataclass(frozen=True)
class Claims:
    """Origins by lags, NaN where unknown. `last` is each origin's last known lag.

    The amounts may have a leading axis, for a stack of triangles of one shape.
    """

    origins: pd.Index
    lags: pd.Index
    cumulative: np.ndarray
    incremental: np.ndarray
    last: np.ndarray

    @property
    def latest(self) -> np.ndarray:
        return self.cumulative[..., np.arange(len(self.last)), self.last]

    @property
    def future(self) -> np.ndarray:
        """Which cells lie beyond the last known lag."""
        return np.arange(len(self.lags)) > self.last[:, None]

    def diagonals(self) -> np.ndarray:
        """Per cell, its calendar period, counted in lags from the first cell."""
        require_even_lags(self.lags)
        ago = periods_ago(self.origins, self.lags, self.last)
        return ago[0, 0] - ago

    def as_table(self, values: np.ndarray) -> pd.DataFrame:
        return blank_gaps(grid("Origin", self.origins, self.lags[: values.shape[1]], values))

    def require_no_gaps(self, needed: str) -> None:
        triangle = pd.DataFrame(self.cumulative, self.origins, self.lags)
        refuse(triangle, np.isnan(self.cumulative) & ~self.future, "triangle", needed)


def read_claims(triangle: pd.DataFrame, kind: TriangleKind | None) -> Claims:
    require_unique(triangle.index, "triangle", "origin")
    triangle = _without_unreached_lags(oldest_first(triangle, "triangle"))
    if kind != "incremental":
        triangle = without_carried_amounts(triangle)
    values = triangle.to_numpy()
    known = ~np.isnan(values)
    if not known.any(axis=1).all():
        origin = label_text(triangle.index[np.argmin(known.any(axis=1))])
        raise InputError(f"triangle, row {origin}: found only blanks; enter 0 if nothing has been paid.")
    last = last_known(values)
    if last[0] < last[-1]:
        raise InputError("triangle: the last row is more developed than the first; put the oldest origin first.")
    _refuse_zeros_as_future(values)
    require_one_diagonal(triangle)
    if kind is None:
        kind = kind_of(values)
    elif min(values.shape) >= _TELLING_SIZE and (likely := _inferred_kind(values)) not in (None, kind):
        warn(f"the triangle looks {likely}, but kind says {kind}")
    if kind == "cumulative":
        return Claims(triangle.index, triangle.columns, values, np.diff(values, axis=1, prepend=0.0), last)
    refuse(triangle, ~known & (np.arange(values.shape[1]) < last[:, None]), "triangle", "an increment (0 for none)")
    return Claims(triangle.index, triangle.columns, np.cumsum(values, axis=1), values, last)


def kind_of(values: np.ndarray) -> TriangleKind:
    """The kind that the amounts point to, which is noted."""
    if (kind := _inferred_kind(values)) is None:
        raise InputError('kind: the triangle could be read either way; give "incremental" or "cumulative".')
    note(f"read as {kind}")
    return kind


def looks_incremental(claims: Claims) -> bool:
    """Whether amounts that were taken as cumulative die down as increments do."""
    return _inferred_kind(claims.cumulative) == "incremental"


@contextmanager
def called(name: str) -> Iterator[None]:
    """Put the argument's own name in the messages about a triangle, for a function that takes two."""
    try:
        yield
    except InputError as error:
        raise InputError(re.sub("^triangle", name, str(error))) from None


@dataclass(frozen=True)
class BothForms:
    claims: Claims

    @view
    def cumulative(self) -> pd.DataFrame:
        """The amounts to date."""
        return self.claims.as_table(self.claims.cumulative)

    @view
    def incremental(self) -> pd.DataFrame:
        """The amounts of each lag alone."""
        return self.claims.as_table(self.claims.incremental)


@worksheet_function("TRIANGLE_CONVERT", in_time=("triangle",))
def triangle_convert(triangle: Triangle, kind: TriangleKind | None = None) -> BothForms:
    """A run-off triangle in cumulative or incremental form.

    Unknown cells stay blank, and an increment next to a gap is unknown.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Example:
        =TRIANGLE_CONVERT({100,50,30; 200,100,""; 120,"",""}, "incremental")
        Origin | 0 | 1 | 2
        1 | 100 | 150 | 180
        2 | 200 | 300 |
        3 | 120 | |
    """
    return BothForms(read_claims(triangle, kind))


def _without_unreached_lags(triangle: pd.DataFrame) -> pd.DataFrame:
    reached = np.flatnonzero(~np.isnan(triangle.to_numpy()).all(axis=0))
    if not len(reached) or reached[-1] + 1 == triangle.shape[1]:
        return triangle
    note(f"{counted(triangle.shape[1] - reached[-1] - 1, 'empty lag')} left out")
    return triangle.iloc[:, : reached[-1] + 1]


def _refuse_zeros_as_future(values: np.ndarray) -> None:
    below_diagonal = np.add(*np.indices(values.shape)) >= max(values.shape)
    if below_diagonal.any() and not np.isnan(values).any() and not values[below_diagonal].any():
        raise InputError("triangle: every cell below the last diagonal is 0; clear them, since 0 means nothing paid.")


def _inferred_kind(values: np.ndarray) -> TriangleKind | None:
    # One falling row proves nothing, since recoveries make real cumulative triangles fall. So this asks whether the
    # older rows have died down, and how much of all movement is downward.
    last = values.shape[1] - 1 - np.argmax(~np.isnan(values[:, ::-1]), axis=1)
    older = np.arange((len(values) + 1) // 2)
    peaks = np.nanmax(values[older], axis=1).sum()
    if peaks > 0:
        remaining = values[older, last[older]].sum() / peaks
        changes = np.nan_to_num(np.diff(values, axis=1))
        falling = -changes[changes < 0].sum() / np.abs(changes).sum() if changes.any() else 0.0
        if remaining <= 0.15 and values.shape[1] >= 3:
            return "incremental"
        if remaining >= 0.7 and (falling <= 0.1 or values.shape[1] >= 9):
            return "cumulative"
    return None
