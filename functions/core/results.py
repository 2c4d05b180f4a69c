"""Builds the tables that views return.

In a result, NaN is an undefined entry and shows as #DIV/0!; None and pd.NA are entries that do not apply and show
as blank. The index is the label column, and its name the top-left cell; an unnamed count of rows is not shown.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.labels import Data, index_of


def table(corner: str, labels: Sequence[Any] | pd.Index, columns: Mapping[Any, Any]) -> pd.DataFrame:
    """A labelled table from columns given by position; a lone value fills its column."""
    plain = {heading: each.array if isinstance(each, pd.Series) else each for heading, each in columns.items()}
    index = index_of(labels, corner)
    if plain and all(_is_floats(each, len(index)) for each in plain.values()):  # one block is quicker to build and read
        return pd.DataFrame(np.array(list(plain.values())).T, index, index_of(list(plain)), copy=False)
    return pd.DataFrame(plain, index=index)


def grid(corner: str, rows: Sequence[Any] | pd.Index, columns: Sequence[Any] | pd.Index, values: Any) -> pd.DataFrame:
    """A labelled table from a matrix."""
    return pd.DataFrame(values, index_of(rows, corner), index_of(list(columns)))


def statistics(values: Mapping[str, Any], corner: str = "Statistic") -> pd.DataFrame:
    """A set of statistics as two columns, name and value."""
    return pd.DataFrame({"Value": list(values.values())}, index=index_of(list(values), corner), dtype=object)


def blank_gaps(data: Data) -> Data:
    """The same numbers, with each NaN meaning "does not apply" rather than "undefined"."""
    return data.astype("Float64")


def blank_where(inapplicable: Any, values: Any) -> np.ndarray:
    """The values with some entries blank; a NaN among the others stays undefined."""
    return np.where(inapplicable, np.array(None), values)


def with_row(result: pd.DataFrame, label: str, values: Mapping[Any, Any]) -> pd.DataFrame:
    """The table with one more row at the bottom, blank in the columns that `values` lacks."""
    row = [values.get(heading) for heading in result.columns]
    cells = np.vstack([result.to_numpy(dtype=object), np.array([row], dtype=object)])
    labels = pd.Index([*result.index, label], name=result.index.name, dtype=object)
    columns = {place: _narrowed(cells[:, place]) for place in range(len(row))}
    return pd.DataFrame(columns, index=labels).set_axis(result.columns, axis="columns")


def with_total(
    result: pd.DataFrame, summed: Sequence[Any] | None = None, others: Mapping[Any, Any] | None = None
) -> pd.DataFrame:
    """The table with a Total row: the sums of the `summed` columns (all by default) and any `others` as given."""
    headings = result.columns if summed is None else summed
    columns = dict(zip(result.columns.tolist(), result.to_numpy(dtype=object).T.tolist(), strict=True))
    sums = {
        heading: np.array([np.nan if cell is pd.NA else cell for cell in columns[heading]], float).sum()
        for heading in headings
    }
    return with_row(result, "Total", {**sums, **(others or {})})


def ratio(numerator: Any, denominator: Any) -> Any:
    """The quotient, undefined (NaN) where the denominator is 0."""
    return np.divide(numerator, np.where(np.equal(denominator, 0), np.nan, denominator))


def verdict(p_value: float, alpha: float, rejected: str, kept: str) -> str | float:
    """A test's conclusion in words; undefined where the p-value is."""
    return np.nan if np.isnan(p_value) else rejected if p_value < alpha else kept


def _is_floats(column: Any, rows: int) -> bool:
    return type(column) is np.ndarray and column.dtype == np.float64 and column.shape == (rows,)


def _narrowed(cells: np.ndarray) -> np.ndarray:
    return cells.astype(float) if all(isinstance(cell, float) for cell in cells) else cells
