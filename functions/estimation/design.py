"""From a user's table to the matrix of a linear model: a constant, dummies for text, and a check of its rank."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import (
    default_columns,
    default_rows,
    has_header,
    has_labels,
    label_key,
    label_text,
    match_columns,
    sorted_labels,
)
from quantsheet.functions.core.limits import MAGNITUDE, at_most
from quantsheet.functions.core.work import Work, workload

CONSTANT = "Constant"
MOST_LEVELS = at_most(50, "different texts in a column", "Regressions and classifiers")

# Columns of unit length count as collinear once inverting them magnifies rounding errors by more than this.
_WORST_MAGNIFICATION = 1e11
_PLAIN_EIGENVALUE = 1e-8


@workload(
    "CLASSIFY",
    "COX_FIT",
    "FINE_GRAY",
    "GLM_FIT",
    "HAUSMAN_TEST",
    "IMPUTE_TREE",
    "IV_FIT",
    "LOGIT_FIT",
    "LUNN_MCNEIL",
    "MLOGIT_FIT",
    "OLS_FIT",
    "PANEL_MODELS",
    "PANEL_OLS",
    "REGRESSION_MODELS",
    terms="x, terms with dummies",
    rows="x, rows",
)
def _work(terms: int, rows: int) -> Work:
    """The rows times the square of the terms. A column of text is a term for each level but the first."""
    return Work(rows * terms * (2e-7 + 6e-10 * min(rows, terms)), 40 * rows * terms)


@dataclass(frozen=True)
class Design:
    """How the columns of a table become terms. `levels` has each text column's levels, the base first."""

    columns: pd.Index
    levels: dict[Any, list[Any]]
    constant: bool

    @classmethod
    def of(cls, x: pd.DataFrame, constant: bool = True, name: str = "x") -> "Design":
        """The coding that these rows call for. Pass only the rows to be fitted, so that no level is empty."""
        levels = {heading: _levels(x[heading], name) for heading in x.columns if is_text(x[heading])}
        return cls(x.columns, levels, constant)

    @property
    def terms(self) -> list[str]:
        return [CONSTANT] * self.constant + [term for heading in self.columns for term in self._terms_of(heading)]

    @property
    def places(self) -> dict[Any, range]:
        """Where each column's terms stand in the matrix."""
        widths = [len(self._terms_of(heading)) for heading in self.columns]
        ends = np.cumsum(widths) + self.constant
        return {
            heading: range(end - width, end) for heading, width, end in zip(self.columns, widths, ends, strict=True)
        }

    def matrix(self, x: pd.DataFrame, name: str = "x") -> np.ndarray:
        """A row per case and a column per term. A blank, or a level that was never seen, gives NaN."""
        _work.require(terms=len(self.terms), rows=len(x))
        matrix = np.empty((len(x), len(self.terms)), order="F")
        matrix[:, : self.constant] = 1
        for (_, cells), (heading, places) in zip(x.items(), self.places.items(), strict=True):
            block = matrix[:, places.start : places.stop]
            if heading in self.levels:
                codes = _codes(cells, self.levels[heading])[:, None]
                block[:] = codes == self._coded_levels(heading)
                block[codes[:, 0] < 0] = np.nan
            else:
                block[:, 0] = _numbers(cells, heading, name)
        return matrix

    def _coded_levels(self, heading: Any) -> np.ndarray:
        # With no constant to stand for the base, the first text column keeps all its levels.
        keeps_base = not self.constant and heading == next(iter(self.levels))
        return np.arange(0 if keeps_base else 1, len(self.levels[heading]))

    def _terms_of(self, heading: Any) -> list[str]:
        if heading not in self.levels:
            return [label_text(heading)]
        levels = self.levels[heading]
        return [f"{label_text(heading)}: {label_text(levels[code])}" for code in self._coded_levels(heading)]


def matched_cases(new_cases: pd.DataFrame, columns: pd.Index) -> pd.DataFrame:
    """Further rows with the columns of x: by heading, else by position."""
    # In a few rows no text need repeat, so a leading variable may have been taken for the labels.
    named = label_key(new_cases.index.name) in set(map(label_key, columns)) - set(map(label_key, new_cases.columns))
    unnamed = has_labels(new_cases) and not has_header(new_cases) and new_cases.shape[1] == len(columns) - 1
    if named or unnamed:
        headings = [new_cases.index.name, *new_cases.columns] if named else default_columns(len(columns))
        new_cases = new_cases.reset_index().set_axis(headings, axis="columns").set_axis(default_rows(len(new_cases)))
    return match_columns(new_cases, columns, "new_cases")


def is_text(cells: pd.Series) -> bool:
    return not pd.api.types.is_numeric_dtype(cells) and any(isinstance(cell, str) for cell in cells)


def column_lengths(matrix: np.ndarray) -> np.ndarray:
    """Each column's Euclidean length, or 1 for a column of zeros, so that it can be divided by."""
    lengths = np.linalg.norm(matrix, axis=0)
    return np.where(lengths > 0, lengths, 1.0)


def first_collinear(matrix: np.ndarray) -> int | None:
    """The position of the first column that the ones before it reproduce, whatever their units."""
    if plainly_independent(matrix.T @ matrix):
        return None
    r_factor = np.asarray(np.linalg.qr(matrix / column_lengths(matrix), mode="r"))
    sound = _leading(np.abs(np.diagonal(r_factor)) > 1 / _WORST_MAGNIFICATION)
    # The diagonal alone misses a column that is the small difference of two large ones.
    sound = _leading(np.linalg.norm(np.linalg.inv(r_factor[:sound, :sound]), axis=0) < _WORST_MAGNIFICATION)
    return sound if sound < matrix.shape[1] else None


def plainly_independent(products: np.ndarray) -> bool:
    """Whether X'X, which is quick to form but squares rounding errors, shows the columns to be far from collinear."""
    lengths = np.sqrt(products.diagonal())
    if not ((lengths > 1e-140) & (lengths < np.inf)).all():
        return False
    return bool((np.linalg.eigvalsh(products / np.outer(lengths, lengths)) > _PLAIN_EIGENVALUE).all())


def independent_columns(matrix: np.ndarray) -> list[int]:
    """The positions of the columns that the ones before them do not reproduce."""
    kept = list(range(matrix.shape[1]))
    while (redundant := first_collinear(matrix)) is not None:
        matrix = np.delete(matrix, redundant, axis=1)
        del kept[redundant]
    return kept


def require_full_rank(matrix: np.ndarray, terms: Sequence[Any], name: str = "x") -> None:
    place = first_collinear(matrix)
    if place is None:
        return
    fault = "does not vary" if np.ptp(matrix[:, place]) == 0 else "is collinear with the terms before it"
    raise InputError(f"{name}: {label_text(terms[place])} {fault}, so its effect cannot be estimated; leave it out.")


def _leading(holds: np.ndarray) -> int:
    return len(holds) if holds.all() else int(np.argmin(holds))


def _levels(cells: pd.Series, name: str) -> list[Any]:
    levels = sorted_labels(cells.dropna().unique())
    heading = label_text(cells.name)
    if len(levels) > MOST_LEVELS:
        raise InputError(f"{name}: {heading} has {len(levels):,} different texts; at most {MOST_LEVELS} are allowed.")
    if len(levels) == 1:
        raise InputError(f"{name}: {heading} does not vary, so its effect cannot be estimated; leave it out.")
    return levels


def _codes(cells: pd.Series, levels: list[Any]) -> np.ndarray:
    """Each cell's place among the levels, whatever its letter case; -1 if it has none."""
    places = {label_key(level): place for place, level in enumerate(levels)}
    exact = {level: place for place, level in enumerate(levels)}
    rows, distinct = pd.factorize(cells)
    return np.array([*(exact.get(cell, places.get(label_key(cell), -1)) for cell in distinct), -1])[rows]


def _numbers(cells: pd.Series, heading: Any, name: str) -> np.ndarray:
    if cells.dtype == np.float64 and not (np.abs(cells.to_numpy()) > MAGNITUDE).any():
        return cells.to_numpy()
    column = cells.to_frame(heading)
    if not pd.api.types.is_numeric_dtype(column.iloc[:, 0]):
        is_number = column.map(lambda cell: isinstance(cell, int | float | np.number))
        refuse(column, column.notna() & ~is_number, name, "a number")
    values = column.mask(column.isna(), np.nan).to_numpy(float)
    refuse(column, np.abs(values) > MAGNITUDE, name, "a number of ordinary size")
    return values[:, 0]
