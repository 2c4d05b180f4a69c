"""Brings a triangle, however it is laid out, to origins in rows and rising lags in columns."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, warn
from quantsheet.functions.core.cells import NO_DATA, Cell
from quantsheet.functions.core.labels import has_header, has_labels, label_text
from quantsheet.functions.periods import Timeline
from quantsheet.functions.periods.spelling import spells_period
from quantsheet.functions.reading.block import Block, Column
from quantsheet.functions.reading.diagonal import lag_number
from quantsheet.functions.reading.evidence import even_step, heading_words, is_period, is_textual, is_word, word_set
from quantsheet.functions.reading.marks import clear_marks
from quantsheet.functions.reading.totals import drop_rows

_OTHER_COLUMNS = word_set(
    "premium premiums składka składki exposure ekspozycja latest diagonal current ibnr reserve reserves rezerwa ratio"
)
_LAG_HEADINGS = word_set("lag lags dev development delay age opóźnienie")
_FACTOR_ROWS = word_set(
    "ldf ldfs cdf cdfs ata atu factor factors link ratio ratios selected weighted tail pattern współczynnik "
    "współczynniki czynnik"
)


def drop_factor_rows(block: Block) -> None:
    """Drop development factors under the origins, and the rows that follow them."""
    labels = block.columns[0]
    if len(block.columns) > 1 and str in labels.types:
        factors = [row for row, cell in enumerate(labels.cells) if _FACTOR_ROWS.intersection(heading_words(cell))]
        below = range(factors[0], len(block)) if factors and factors[0] else ()
        drop_rows(block, labels, [row for row in below if labels.cells[row] is not None])


def drop_other_columns(block: Block) -> None:
    """Drop columns beside the lags, such as Premium or Latest. A last lag may be called Tail or Ultimate."""
    if not any(isinstance(column.heading, str) for column in block.columns):
        return
    lags = [column for column in block.columns if _heads_lag(column.heading)]
    for column in [column for column in block.columns if is_word(column.heading) and not _heads_lag(column.heading)]:
        if _OTHER_COLUMNS.intersection(heading_words(column.heading)) or (len(lags) > 1 and _is_no_lag(column, lags)):
            block.drop_column(column)
        elif len(lags) > 1 and column.place < lags[-1].place:
            raise InputError(
                f"{block.name}: the column {column.heading} is not a lag; leave it out, or head it with its lag."
            )


def clear_unknown_cells(block: Block) -> None:
    """Reports fill the future with dashes. One that meant 0 is caught later, as a hole in the diagonal."""
    for column in block.columns:
        if dashes := {text for text in column.texts() if text.strip() in NO_DATA}:
            column.cells = [None if cell in dashes else cell for cell in column.cells]
            column.refresh()
        clear_marks(column)


def origins_by_lags(triangle: pd.DataFrame, name: str) -> pd.DataFrame:
    if not has_header(triangle):
        return triangle
    may_be_dated = triangle.shape[1] > 1 and spells_period(label_text(triangle.columns[0]))
    if may_be_dated and (across := Timeline.of(pd.Index(list(triangle.columns)))).calendar is not None:
        down = Timeline.of(triangle.index)
        if down.calendar is not None:
            return _from_valuations(triangle, down, across, name)
        if not has_labels(triangle) and triangle.iloc[-1, :1].isna().all():
            raise InputError(f"{name}: the columns seem to be valuation dates; put the origins in the first column.")
        note("origins read from the columns")
        triangle = triangle.T.set_axis(across.labels.rename("Origin"))
    elif heads_lags(triangle.index.name):
        triangle = _under_heading_of_lags(triangle)
    return _lags_in_order(triangle, name)


def heads_lags(heading: Any) -> bool:
    return bool(_LAG_HEADINGS.intersection(heading_words(heading)[:1]))


def _under_heading_of_lags(triangle: pd.DataFrame) -> pd.DataFrame:
    """A corner that says Lag may head the first column or the header row, and numbered origins do not tell which."""
    if triangle.index.dtype.kind != "i" or Timeline.of(triangle.index).calendar is not None:
        return triangle
    if even_step(triangle.index.to_numpy()) in (3, 6, 12):
        note("origins read from the columns")
        return triangle.T.rename_axis("Origin")
    warn(f"the corner says {triangle.index.name}, but the rows are taken as origins")
    return triangle


def _heads_lag(heading: Cell) -> bool:
    named_otherwise = _OTHER_COLUMNS.intersection(heading_words(heading))
    return is_period(heading) or (lag_number(heading) is not None and not named_otherwise)


def _is_no_lag(column: Column, lags: list[Column]) -> bool:
    """Text, or a column after the lags that more origins have reached than have reached the last lag."""
    is_after = column.place > lags[-1].place
    return is_textual(column.cells) or (is_after and len(column.filled) > min(len(lag.filled) for lag in lags))


def _lags_in_order(triangle: pd.DataFrame, name: str) -> pd.DataFrame:
    lags = np.array([lag_number(heading) for heading in triangle.columns.tolist()], dtype=float)
    if np.isnan(lags).any() or (np.diff(lags) > 0).all():
        return triangle
    if triangle.columns.has_duplicates:
        repeated = triangle.columns[triangle.columns.duplicated()][0]
        raise InputError(f"{name}: the lag {label_text(repeated)} is repeated; each must occur once.")
    if len(set(lags)) < len(lags):  # as in Y1 Q1, Y1 Q2, where the first number is not the lag
        return triangle
    note("lags sorted")
    return triangle.iloc[:, np.argsort(lags)]


def _from_valuations(table: pd.DataFrame, origins: Timeline, valuations: Timeline, name: str) -> pd.DataFrame:
    """Move each origin's amounts left, from the dates at which they were valued to their lags."""
    assert origins.periods is not None and valuations.periods is not None
    if origins.periods.hasnans or not valuations.periods.is_unique:
        raise InputError(f"{name}: each origin and each valuation date needs a period of its own.")
    values = table.to_numpy()
    lags = valuations.periods.asi8 - origins.periods.asfreq(valuations.periods.freq, "start").asi8[:, None]
    is_early = np.nan_to_num(values[lags < 0]).any()
    if is_early and np.nan_to_num(values[lags > 0]).any():
        row, column = np.argwhere((lags < 0) & (np.nan_to_num(values) != 0))[0]
        raise InputError(
            f"{name}, row {label_text(table.index[row])}: found an amount under {label_text(table.columns[column])}, "
            "before the origin began; head the columns with lags, or with valuation dates."
        )
    if is_early:
        note("origins read from the columns")
        return _from_valuations(table.T.set_axis(valuations.labels), valuations, origins, name)
    note("columns read as valuation dates")
    reached = lags >= 0
    distinct, places = np.unique(lags[reached], return_inverse=True)
    moved = np.full((len(table), len(distinct)), np.nan)
    moved[np.nonzero(reached)[0], places] = values[reached]
    return pd.DataFrame(moved, table.index, distinct)
