"""Reads series, tables and panels: first their outline, then, once paired ranges are in step, their values."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import default_rows, index_of
from quantsheet.functions.core.ranges import PanelOf, SeriesOf, TableOf
from quantsheet.functions.reading import columns
from quantsheet.functions.reading.block import Block, Column, turned
from quantsheet.functions.reading.clean import read_clean, read_wide
from quantsheet.functions.reading.evidence import are_dates, are_periods, is_textual, is_word, number_in
from quantsheet.functions.reading.headers import drop_titles, find_header, settle_header
from quantsheet.functions.reading.identifiers import warn_of_identifiers
from quantsheet.functions.reading.long_ranges import long_cells, read_long
from quantsheet.functions.reading.marks import clear_flags, clear_marks
from quantsheet.functions.reading.pairing import (
    drop_blank_rows,
    matched_by_position,
    settle_headers_together,
    trim_together,
)
from quantsheet.functions.reading.row_labels import names_rows, require_dated_end
from quantsheet.functions.reading.side_columns import (
    bring_labels_forward,
    drop_remarks,
    drop_row_numbers,
    head_row_numbers,
    object_and_period_first,
)
from quantsheet.functions.reading.subheaders import drop_repeated_headers, take_subheaders
from quantsheet.functions.reading.totals import drop_total_periods, drop_totals, warn_of_summed_row

Tabular = SeriesOf | TableOf | PanelOf

_READERS: dict[str, Callable[[Block, Column], Any]] = {
    "numbers": columns.read_numbers,
    "variables": columns.read_variable,
    "records": columns.read_record_field,
}


def read_tables(selections: dict[str, tuple[Grid, Tabular]]) -> dict[str, Any]:
    """Read one selection, or several whose rows belong together, the leading one first."""
    return read_clean(selections) or read_mixed(selections)


def read_mixed(selections: dict[str, tuple[Grid, Tabular]]) -> dict[str, Any]:
    """Read selections that hold more than plain numbers."""
    return (
        read_wide(selections, read_carefully)
        or read_long(long_cells(selections), read_carefully)
        or read_carefully(selections)
    )


def read_carefully(selections: dict[str, tuple[Grid, Tabular]]) -> dict[str, Any]:
    kinds = {name: kind for name, (_, kind) in selections.items()}
    beside_series = any(isinstance(kind, SeriesOf) for kind in kinds.values())
    blocks = [_outline(name, grid, kind, beside_series) for name, (grid, kind) in selections.items()]
    if len(blocks) > 1:
        settle_headers_together(blocks)
    for block in blocks:
        _finish_outline(block, kinds[block.name])
    in_step = matched_by_position(blocks)
    trim_together(in_step)
    lead = in_step[0]
    if len(in_step) == 1 and getattr(kinds[lead.name], "gaps", False) and lead.header_row and lead.labels is None:
        lead.spread_over(np.arange(lead.header_row + 1, lead.rows[-1] + 1))
    for group in [in_step, *([block] for block in blocks if all(block is not other for other in in_step))]:
        if not all(_keeps_blank_rows(block, kinds[block.name]) for block in group):
            drop_blank_rows(group)
    return {block.name: _values(block, kinds[block.name]) for block in blocks}


def as_frame(block: Block, holds: str = "numbers") -> pd.DataFrame:
    if holds == "anything":
        cells = np.array([column.cells for column in block.columns], dtype=object).T
        return pd.DataFrame(cells, _index(block, untouched=True), index_of(_headings(block)), dtype=object, copy=False)
    values = [_READERS[holds](block, column) for column in block.columns]
    if all(isinstance(each, np.ndarray) for each in values):
        return pd.DataFrame(np.column_stack(values), _index(block), index_of(_headings(block)), copy=False)
    by_place = {place: pd.Series(each, dtype=each.dtype) for place, each in enumerate(values)}
    return pd.DataFrame(by_place).set_axis(_index(block)).set_axis(_headings(block), axis="columns")


def require_data(block: Block) -> None:
    if not len(block) or not block.columns:
        raise InputError(f"{block.name} holds no data; select the values together with their headings.")


def _outline(name: str, grid: Grid, kind: Tabular, beside_series: bool) -> Block:
    block = Block.of(name, grid)
    if not block.headed and _runs_across(block, kind, beside_series):
        block = Block.of(name, turned(grid), across=True)
    numeric = kind.holds in ("numbers", "dates") and not isinstance(kind, PanelOf)
    if kind.holds != "labels" or len(block.columns) > 1:
        drop_titles(block, numeric)
    is_measured = kind.holds in ("numbers", "variables")
    if is_measured:
        clear_flags(block)
    find_header(block, numeric)
    if is_measured:
        take_subheaders(block)
        drop_repeated_headers(block)
    block.columns = [column for column in block.columns if not column.is_empty or not block.header_row]
    require_data(block)
    if is_measured:
        _arrange_columns(block, kind)
    elif kind.holds == "records":
        head_row_numbers(block)
    if not block.undecided and kind.holds != "anything":
        drop_totals(block)
    return block


def _arrange_columns(block: Block, kind: Tabular) -> None:
    """Bring what names the rows to the front, and drop what stands before it or says nothing."""
    numeric = kind.holds == "numbers"
    if isinstance(kind, PanelOf):
        if len(block.columns) > 2:
            object_and_period_first(block)
            drop_total_periods(block)
            drop_remarks(block, numeric, start=2)
        return
    if isinstance(kind, TableOf) and kind.labels == "never":
        return
    timed = isinstance(kind, SeriesOf) or kind.series
    drop_row_numbers(block, numeric, timed)
    if kind.keyed if isinstance(kind, SeriesOf) else kind.labels == "always":
        drop_remarks(block, numeric, start=1)
        return
    bring_labels_forward(block, numeric, timed)
    if len(block.columns) == 2 and not is_textual(block.columns[0].cells) and not are_periods(block.columns[0]):
        drop_remarks(block, numeric)
    else:
        drop_remarks(block, numeric, start=1)


def _runs_across(block: Block, kind: Tabular, beside_series: bool) -> bool:
    width = len(block.columns)
    if isinstance(kind, SeriesOf):
        if kind.keyed and (len(block), width) == (1, 2):
            key = number_in(block.row(0)[0])
            return key is None or key < 1 or not key.is_integer()
        return (len(block) == 1 and width > 1) or (len(block) == 2 and width > 2)
    lone_row = len(block) == 1 and width > 1 and not all(map(is_word, block.row(0)))
    return lone_row and isinstance(kind, TableOf) and (kind.series or beside_series)


def _finish_outline(block: Block, kind: Tabular) -> None:
    if block.undecided and kind.holds == "anything":
        block.take_header()
    elif block.undecided:
        settle_header([block], kind.headings if isinstance(kind, TableOf) else ())
    require_data(block)
    if isinstance(kind, SeriesOf):
        keyed = kind.keyed or kind.holds == "labels"
        if len(block.columns) == 2 and names_rows(block, TableOf(labels="always" if keyed else "maybe")):
            block.take_labels()
        if len(block.columns) > 1:
            raise InputError(
                f"{block.name}: found {len(block.columns)} {'rows' if block.across else 'columns'}; "
                "select one, with or without its labels."
            )
    elif isinstance(kind, TableOf) and names_rows(block, kind):
        block.take_labels()
    if kind.holds != "anything":
        for column in block.columns[2 if isinstance(kind, PanelOf) else 0 :]:
            clear_marks(column)
    if kind.holds in ("numbers", "variables"):
        require_dated_end(block)


def _keeps_blank_rows(block: Block, kind: Tabular) -> bool:
    is_series = isinstance(kind, SeriesOf) or (isinstance(kind, TableOf) and (kind.series or kind.gaps))
    return is_series and block.labels is None


def _values(block: Block, kind: Tabular) -> pd.Series | pd.DataFrame:
    if isinstance(kind, PanelOf):
        return _panel(block, kind)
    data = _series(block, kind) if isinstance(kind, SeriesOf) else as_frame(block, kind.holds)
    if kind.holds in ("numbers", "variables"):
        if isinstance(data, pd.DataFrame) and block.header_row and len(block.columns) > 1:
            warn_of_identifiers(data)
        if block.labels is not None and str in block.labels.types and data.index.dtype == object:
            warn_of_summed_row(data, kind)
    return data


def _series(block: Block, kind: SeriesOf) -> pd.Series:
    [column] = block.columns
    name = None if column.heading is None else _headings(block)[0]
    if kind.holds == "numbers":
        return pd.Series(columns.read_numbers(block, column), index=_index(block), name=name, copy=False)
    if kind.holds == "labels":
        dated = are_dates(column) and str not in column.types
        labels = columns.read_dates(block, column) if dated else columns.read_categories(block, column)
        return pd.Series(list(labels), index=_index(block), name=name, dtype=object)
    moments = columns.read_dates(block, column)
    days = moments.to_timestamp() if isinstance(moments, pd.PeriodIndex) else moments
    return pd.Series(days.array, index=_index(block), name=name)


def _panel(block: Block, kind: PanelOf) -> pd.DataFrame:
    if len(block.columns) < 3:
        raise InputError(f"{block.name}: found fewer than 3 columns; {kind.needed} is needed.")
    (objects, periods), block.columns = block.columns[:2], block.columns[2:]
    for column in (objects, periods):
        if None in column.cells:
            raise columns.unexpected(block, column, column.cells.index(None), "an object and a period")
    levels = [pd.Index(columns.read_categories(block, objects), dtype=object), columns.read_index(block, periods)]
    names = [columns.plain_label(objects.heading) or "Object", columns.plain_label(periods.heading) or "Period"]
    return as_frame(block, kind.holds).set_axis(pd.MultiIndex.from_arrays(levels, names=names))


def _index(block: Block, untouched: bool = False) -> pd.Index:
    column = block.labels
    if column is None:
        return default_rows(len(block))
    index = pd.Index(column.cells, dtype=object) if untouched else columns.read_index(block, column)
    return index.rename(columns.plain_label(column.heading))


def _headings(block: Block) -> list[Any]:
    row = Column([column.heading for column in block.columns], 0)
    if block.header_row and None not in row.cells and str not in row.types and are_dates(row):
        return list(columns.read_dates(block, row))
    return [
        f"X{number}" if heading is None else columns.plain_label(heading) for number, heading in enumerate(row.cells, 1)
    ]
