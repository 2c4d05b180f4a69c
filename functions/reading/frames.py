"""Reads pandas objects by the rules for cells, so that `read_csv` and a selection of the same table agree.

An index of names or dates labels the rows. One of row numbers does not: it pairs the rows of several arguments, and
comes back on the result.
"""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.kinds import Either, Kind, ListOf
from quantsheet.functions.core.labels import Data, has_labels
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import MatrixOf, PanelOf, RawCells, SeriesOf, TableOf, TriangleOf
from quantsheet.functions.periods import Timeline, are_years
from quantsheet.functions.reading.crosstabs import read_matrix, read_triangle
from quantsheet.functions.reading.frame_cells import as_columns, to_grid, to_long_range, to_raw_cells
from quantsheet.functions.reading.long_ranges import HEAD_ROWS, LEAST_ROWS, read_long
from quantsheet.functions.reading.matching import match_rows
from quantsheet.functions.reading.tables import Tabular, read_carefully, read_tables

_PANDAS = (pd.Series, pd.DataFrame)


def read_frames(function: WorksheetFunction, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments, with each Series and DataFrame as its range would be read."""
    if _is_lone_series(function, given):
        return given
    kinds = {name: _range_kind(function, name) for name, value in given.items() if isinstance(value, _PANDAS)}
    together = function.paired or function.trimmed_together
    numbered = _numbered({name: given[name] for name in together if isinstance(kinds.get(name), Tabular)})
    if function.paired and len(numbered) > 1:
        numbered = _aligned(numbered, function.same_rows)
    in_step = len(numbered) > 1 and _share_index(numbered)
    read = _read_numbered({name: (data, kinds[name]) for name, data in numbered.items()}) if in_step else {}
    return given | read | {name: _read(name, given[name], kind) for name, kind in kinds.items() if name not in read}


def counted_from_zero(function: WorksheetFunction, given: dict[str, Any]) -> set[str]:
    """The arguments whose results should carry pandas' default index, rather than row numbers from 1."""
    names = {
        name
        for name, data in given.items()
        if isinstance(data, _PANDAS) and not has_labels(data) and data.index.start == 0
        if _has_rows_of_its_own(_range_kind(function, name))
    }
    return names.union(function.paired) if names.intersection(function.paired) else names


def _is_lone_series(function: WorksheetFunction, given: dict[str, Any]) -> bool:
    """Whether the only range is a series of floats that has row numbers or dates, and so needs no reading."""
    names = [name for name, value in given.items() if isinstance(value, _PANDAS)]
    if len(names) != 1 or names[0] not in function.bare or given[names[0]].ndim > 1:
        return False
    series = given[names[0]]
    is_plain = isinstance(series.index, pd.RangeIndex | pd.DatetimeIndex) and not series.index.hasnans
    return is_plain and series.dtype == float


def _range_kind(function: WorksheetFunction, name: str) -> Kind:
    kind = function.parameters[name].kind
    kind = (kind.wider or kind) if isinstance(kind, Either) else kind
    return replace(kind, bare=False) if isinstance(kind, SeriesOf) and kind.bare else kind


def _has_rows_of_its_own(kind: Kind) -> bool:
    """False where a row's number is itself data: an origin, a maturity, a state."""
    return (isinstance(kind, SeriesOf) and not kind.keyed) or (isinstance(kind, TableOf) and kind.labels != "always")


def _is_numbered(data: Data) -> bool:
    """Whether the index is pandas' row numbers, perhaps filtered or shuffled since."""
    index = data.index
    if isinstance(index, pd.RangeIndex) or index.dtype.kind not in "iu":
        return isinstance(index, pd.RangeIndex) and index.name is None
    return index.name is None and Timeline.of(index).calendar is None


def _numbered(ranges: dict[str, Any]) -> dict[str, Any]:
    """The ranges that have row numbers. Those picked from a long table may look like years, and are none."""
    rows = max((len(data) for data in ranges.values() if not has_labels(data)), default=0)
    return {
        name: data
        for name, data in ranges.items()
        if _is_numbered(data) or (data.index.dtype.kind == "i" and data.index.name is None and data.index.max() < rows)
    }


def _aligned(ranges: dict[str, Any], same_rows: bool) -> dict[str, Any]:
    if _share_index(ranges):
        return ranges
    if len({len(data) for data in ranges.values() if not has_labels(data) and data.index.start == 0}) > 1:
        return ranges  # separate tables of different lengths, whose row numbers mean nothing to each other
    matched = match_rows({name: data.set_axis(data.index.to_numpy()) for name, data in ranges.items()}, same_rows)
    index = next(iter(ranges.values())).index
    return {name: data.set_axis(index) for name, data in matched.items()}


def _share_index(ranges: dict[str, Any]) -> bool:
    lead, *others = ranges.values()
    return all(data.index.equals(lead.index) for data in others)


def _read(name: str, data: Any, kind: Kind) -> Any:
    if not data.size:
        return data
    if isinstance(kind, ListOf):
        return _as_list(data)
    if isinstance(kind, RawCells):
        return to_raw_cells(data, labelled=not _is_numbered(data))
    if not isinstance(kind, Tabular | TriangleOf | MatrixOf):
        return data
    if _is_numbered(data):
        return _read_numbered({name: (data, kind)})[name]
    return _read_labelled(name, data, kind)


def _read_numbered(ranges: dict[str, tuple[Any, Any]]) -> dict[str, Any]:
    """Ranges that share their row numbers. They keep those, unless a column turns out to label the rows."""
    given = {name: data for name, (data, _) in ranges.items()}
    if _need_no_reading(ranges):
        return given
    index = next(iter(given.values())).index
    if read := _read_long({name: (data, _for_numbered(data, kind)) for name, (data, kind) in ranges.items()}):
        labelled = any(map(has_labels, read.values()))
        return {name: data if labelled else data.set_axis(index) for name, data in read.items()}
    filled = np.logical_or.reduce([as_columns(data).notna().any(axis=1).to_numpy() for data in given.values()])
    if not filled.any() or any(isinstance(kind, TriangleOf | MatrixOf) for _, kind in ranges.values()):
        filled[:] = True
    grids = {name: (to_grid(data[filled], kind), _for_numbered(data, kind)) for name, (data, kind) in ranges.items()}
    read = _read_grids(grids)
    if any(has_labels(data) or len(data) != filled.sum() for data in read.values()):
        return {name: _with_own_types(given[name], data, ranges[name][1]) for name, data in read.items()}
    places = np.where(filled, np.cumsum(filled), 0)
    return {
        name: _with_own_types(given[name], data.reindex(places).set_axis(index), ranges[name][1])
        for name, data in read.items()
    }


def _for_numbered(data: Any, kind: Kind) -> Kind:
    """Whole numbers that someone chose for an index, such as ages, may be the labels that the kind insists on."""
    if has_labels(data) and isinstance(kind, TableOf) and kind.labels == "always":
        return replace(kind, labels="maybe")
    return kind


def _read_labelled(name: str, data: Any, kind: Any) -> Any:
    index = data.index
    if isinstance(kind, TableOf) and (kind.labels == "never" or kind.holds == "anything"):
        read = _read_numbered({name: (data.reset_index(drop=True), replace(kind, labels="never"))})[name]
        return read.set_axis(index) if len(read) == len(data) else read
    last = index.get_level_values(-1)
    is_text = last.inferred_type in ("string", "mixed", "mixed-integer", "categorical")
    if not is_text and not last.hasnans and _need_no_reading({name: (data, kind)}):
        return data
    quick = _read_long({name: (data, _for_labelled(kind))}, labelled=True)
    read = (quick or _read_grids({name: (to_grid(data, kind, labelled=True), _for_labelled(kind))}))[name]
    if isinstance(kind, TriangleOf | MatrixOf):
        return read.rename_axis(index.name) if has_labels(read) and read.index.name is None else read
    if index.nlevels == 1 and read.index.name not in (None, index.name) and isinstance(index.name, str | None):
        return read  # the index only counted the rows, and a column names them
    # Cells hold neither time zones nor every frequency, so labels that need no reading stay as they were given.
    as_given = not is_text and index.nlevels == 2 if isinstance(kind, PanelOf) else not is_text or index.nlevels > 1
    return read.set_axis(index) if as_given and len(read) == len(data) and last.dtype != object else read


def _for_labelled(kind: Any) -> Any:
    if isinstance(kind, SeriesOf):
        return replace(kind, keyed=True)
    return replace(kind, labels="always") if isinstance(kind, TableOf) else kind


def _read_long(ranges: dict[str, tuple[Any, Any]], labelled: bool = False) -> dict[str, Any] | None:
    found = {name: long for name, (data, kind) in ranges.items() if (long := to_long_range(data, kind, labelled))}
    return read_long(found, read_carefully) if len(found) == len(ranges) else None


def _read_grids(selections: dict[str, tuple[Grid, Any]]) -> dict[str, Any]:
    name, (grid, kind) = next(iter(selections.items()))
    if isinstance(kind, TriangleOf):
        return {name: read_triangle(name, grid)}
    return {name: read_matrix(name, grid, kind)} if isinstance(kind, MatrixOf) else read_tables(selections)


def _need_no_reading(ranges: dict[str, tuple[Any, Any]]) -> bool:
    """Series of plain numbers, and long tables of them whose first rows are read as they stand."""
    for name, (data, kind) in ranges.items():
        dtypes = [data.dtype] if data.ndim == 1 else data.dtypes
        if not isinstance(kind, SeriesOf | TableOf) or any(dtype.kind not in "iuf" for dtype in dtypes):
            return False
        if (data.ndim == 1 and kind.holds == "numbers") or _is_wrapped_array(data, kind):
            continue
        frame = as_columns(data)
        if len(frame) <= LEAST_ROWS or kind.holds not in ("numbers", "variables") or frame.columns.nlevels > 1:
            return False
        sample, labelled = frame.iloc[:HEAD_ROWS], not _is_numbered(data)
        with collect_notes() as notes:
            grid = to_grid(sample, kind, labelled)
            read = read_tables({name: (grid, _for_labelled(kind) if labelled else kind)})[name]
        if notes or as_columns(read).shape != sample.shape:
            return False
    return True


def _is_wrapped_array(data: Any, kind: SeriesOf | TableOf) -> bool:
    """Whether it is a DataFrame made of bare values, with no years before them."""
    if data.ndim == 1 or not isinstance(kind, TableOf) or kind.labels == "always":
        return False
    return isinstance(data.columns, pd.RangeIndex) and data.columns.start == 0 and not are_years(data.iloc[:, 0])


def _with_own_types(given: Any, read: Any, kind: Kind) -> Any:
    """A table that is only passed on gets its own columns back, with their types."""
    if not isinstance(kind, TableOf) or kind.holds != "anything" or as_columns(given).shape[0] != len(read):
        return read
    frame = as_columns(given)
    if read.shape == frame.shape:
        return frame
    return frame.set_index(frame.columns[0]) if has_labels(read) and read.shape[1] + 1 == frame.shape[1] else read


def _as_list(data: Any) -> Any:
    if data.ndim == 2 and data.shape[1] == 2 and _is_numbered(data):
        data = data.set_index(data.columns[0])
    if data.ndim == 2 and 1 in data.shape:
        return data.iloc[:, 0] if data.shape[1] == 1 else data.iloc[0]
    return data
