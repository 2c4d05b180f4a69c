"""Kinds of argument that hold data. Each turns lists, arrays and pandas objects into one pandas form."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import limits
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.kinds import Kind, Name
from quantsheet.functions.core.labels import (
    Data,
    default_columns,
    default_rows,
    has_header,
    has_labels,
    label_key,
    label_text,
    require_unique,
)
from quantsheet.functions.core.notes import note


@dataclass(frozen=True)
class SeriesOf(Kind):
    """One row or column, with an optional heading and labels. Blanks arrive as missing values.

    `keyed` says that of two columns the first always holds the labels, as maturities do beside rates. A `bare`
    series reaches its function as an array, which spares a quick function the cost of pandas. `gaps` is as
    for a table. Returns that are `compounded` must be fractions, where others may as well be in per cent.
    """

    holds: Literal["numbers", "labels", "dates"] = "numbers"
    keyed: bool = False
    bare: bool = False
    compounded: bool = False
    gaps: bool = False

    @property
    def needed(self) -> str:
        return f"a row or column of {self.holds}"

    def accept(self, value: Any, name: str) -> pd.Series:
        if isinstance(value, pd.DataFrame) and value.shape[1] == 1:
            value = value.iloc[:, 0]
        if not isinstance(value, pd.Series):
            if np.squeeze(value).ndim > 1:
                raise InputError(f"{name}: found a table; {self.needed} is needed.")
            value = pd.Series(np.ravel(np.asarray(value, dtype=object if self.holds == "labels" else None)))
        series = _counted_from_one(value, name)
        if self.holds == "dates" and not pd.api.types.is_datetime64_any_dtype(series):
            return pd.to_datetime(series, format="ISO8601")
        return _numeric(series, name) if self.holds == "numbers" else series


@dataclass(frozen=True)
class TableOf(Kind):
    """Variables in columns, with an optional header and labels. Blanks arrive as missing values.

    Attributes:
        holds: `numbers`; `variables`, where each column is numbers or text; `records`, where a column may mix them
            and may hold dates; `anything`, where cells pass untouched, totals and error values too.
        labels: whether the first column becomes the index: `maybe` on evidence, `always` or `never`.
        series: the columns are series, so a lone row is one series and blank rows keep their place.
        gaps: blank rows keep their place, those right under the header too, for a result that stands row by row.
        ranks: a first column that counts 1, 2, 3 is data and no id.
        headings: words that mark the first row as a header, for tables that are text throughout.
        compounded: as for a series.
        parts: the rows are parts of a whole, so one that equals all the others is a half, and no total.
    """

    holds: Literal["numbers", "variables", "records", "anything"] = "numbers"
    labels: Literal["maybe", "always", "never"] = "maybe"
    series: bool = False
    ranks: bool = False
    headings: tuple[str, ...] = ()
    compounded: bool = False
    gaps: bool = False
    parts: bool = False
    needed = "a table"

    def accept(self, value: Any, name: str) -> pd.DataFrame:
        table = _as_table(value, name)
        if self.holds == "anything":
            return table
        if self.labels == "always" and not has_labels(table) and table.shape[1] > 1:  # an array, which no reader saw
            table = table.iloc[:, 1:].set_axis(pd.Index(table.iloc[:, 0]))
        table = _with_distinct_headings(table)
        return _numeric(table, name) if self.holds == "numbers" else table


@dataclass(frozen=True)
class PanelOf(Kind):
    """A long table: object, period, then variables. The first two columns become the index."""

    holds: Literal["numbers", "variables"] = "numbers"
    needed = "a table of object, period and variables"

    def accept(self, value: Any, name: str) -> pd.DataFrame:
        table = _as_table(value, name)
        if table.index.nlevels != 2:
            if table.shape[1] < 3:
                raise InputError(f"{name}: found {table.shape[1]} columns; {self.needed} is needed.")
            refuse(table.iloc[:, :2], table.iloc[:, :2].isna(), name, "an object and a period")
            table = table.set_index(list(table.columns[:2]))
        if not table.index.is_unique:
            require_unique(table.index, name, "object and period")
        return TableOf(self.holds).accept(table, name)


@dataclass(frozen=True)
class TriangleOf(Kind):
    """Origins in rows and development lags in columns; a blank is not yet known."""

    needed = "a triangle"

    def accept(self, value: Any, name: str) -> pd.DataFrame:
        triangle = _numeric(_as_table(value, name), name)
        return triangle if has_header(triangle) else triangle.set_axis(range(triangle.shape[1]), axis="columns")


@dataclass(frozen=True)
class MatrixOf(Kind):
    """A square matrix whose rows and columns name the same things; it arrives with both in the rows' order.

    In a matrix of `counts` a blank means none, and the diagonal may hold a mark such as "x".
    """

    counts: bool = False
    needed = "a square matrix"

    def accept(self, value: Any, name: str) -> pd.DataFrame:
        matrix = _numeric(_as_table(value, name), name)
        if has_labels(matrix) and has_header(matrix):
            matrix = _columns_in_row_order(matrix, name)
        if matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"{name}: found {matrix.shape[0]} rows by {matrix.shape[1]} columns; it must be square.")
        labels = matrix.columns if has_header(matrix) and not has_labels(matrix) else matrix.index
        matrix = matrix.set_axis(labels).set_axis(labels.rename(None), axis="columns")
        return matrix.fillna(0.0) if self.counts else matrix


@dataclass(frozen=True)
class RawCells(Kind):
    """The cells as they are, a list of rows up to the last filled row and column; it may be empty.

    `untouched` keeps blank edges too, and the cells of a formula that failed.
    """

    untouched: bool = False
    needed = "a range"

    def accept(self, value: Any, name: str) -> list[list[Any]]:
        if isinstance(value, pd.DataFrame):
            table = value.reset_index() if has_labels(value) else value
            return [list(table.columns), *table.to_numpy(dtype=object).tolist()]
        return [
            list(row) if type(row) is list or pd.api.types.is_list_like(row) else [row]
            for row in (value if pd.api.types.is_list_like(value) else [value])
        ]


@dataclass(frozen=True)
class DatedCells(RawCells):
    """Raw cells, each read as a `Moment` is: a number in the range of serial dates, or date text, is a date."""

    def accept(self, value: Any, name: str) -> list[list[Any]]:
        moment, rows = Name(dated=True), super().accept(value, name)
        return [[None if pd.isna(cell) else moment.accept(cell, name) for cell in row] for row in rows]


def is_plain_array(value: Any) -> bool:
    """Whether a series of numbers would accept it unchanged."""
    is_floats = isinstance(value, np.ndarray) and value.ndim == 1 and value.dtype == float and len(value) > 0
    return is_floats and not np.count_nonzero(np.abs(value) > limits.MAGNITUDE)


def _as_table(value: Any, name: str) -> pd.DataFrame:
    if isinstance(value, pd.Series):
        value = value.to_frame("X1" if value.name is None else value.name)
    table = value if isinstance(value, pd.DataFrame) else pd.DataFrame(value)
    if isinstance(table.columns, pd.RangeIndex) and table.columns.start == 0:
        table = table.set_axis(default_columns(table.shape[1]), axis="columns")
    return _counted_from_one(table, name)


def _with_distinct_headings(table: pd.DataFrame) -> pd.DataFrame:
    if table.columns.is_unique:
        return table
    note(f"heading {label_text(table.columns[table.columns.duplicated()][0])} is repeated")
    repeats = pd.Series(0, index=table.columns).groupby(level=0).cumcount()
    headings = [f"{label_text(heading)} #{repeat + 1}" if repeat else heading for heading, repeat in repeats.items()]
    return table.set_axis(headings, axis="columns")


def _counted_from_one(data: Data, name: str) -> Data:
    if 0 in data.shape:
        raise InputError(f"{name} is empty; data are needed.")
    return data if has_labels(data) or data.index.start == 1 else data.set_axis(default_rows(len(data)))


def _numeric(data: Data, name: str) -> Data:
    values = data.to_numpy()
    if values.dtype != float:
        try:
            data = data.mask(data.isna(), np.nan).astype(float)
            values = data.to_numpy()
        except (TypeError, ValueError) as error:
            raise InputError(f"{name}: only numbers and blanks are allowed ({error}).") from error
    refuse(data, np.abs(values) > limits.MAGNITUDE, name, "a number of ordinary size")
    return data


def _columns_in_row_order(matrix: pd.DataFrame, name: str) -> pd.DataFrame:
    if matrix.index.hasnans:
        raise InputError(f"{name}, row {np.argmax(matrix.index.isna()) + 1}: found no label; each row needs one.")
    require_unique(matrix.index, name, "row label")
    require_unique(matrix.columns, name, "column label")
    rows, columns = ({label_key(label): label for label in labels} for labels in matrix.axes)
    for side, own, other in (("row", rows, columns), ("column", columns, rows)):
        for key, label in own.items():
            if key not in other:
                raise InputError(f"{name}: {label_text(label)} labels a {side} only; both sides need the same labels.")
    return matrix[[columns[key] for key in rows]]
