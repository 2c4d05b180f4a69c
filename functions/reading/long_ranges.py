"""The quick way in for long ranges without blanks, whose columns hold floats or tidy names.

Their first rows are read carefully. If those stand as they are, the rest are taken a column at a time. A rule that
holds of a whole column holds of its head too, so the checks here are for what can first appear further down.
"""

import contextlib
import operator
import re
import unicodedata
from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, limits
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import default_rows, has_labels, label_key
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranges import PanelOf, SeriesOf
from quantsheet.functions.periods import serials
from quantsheet.functions.reading.clean import flat_floats, is_plain_heading, is_plain_numbers
from quantsheet.functions.reading.evidence import is_word, may_be_time
from quantsheet.functions.reading.marks import without_flag
from quantsheet.functions.reading.totals import hinting_at_totals, warn_of_summed_row

LEAST_ROWS = 1_000  # fewer save nothing
HEAD_ROWS = 64  # more than any rule samples

_BEFORE_STRAY_MARK = re.compile(r"^(.*)[.,;]$", re.MULTILINE)


class LongRange(NamedTuple):
    """The header and first rows as cells, and a way to get each whole column, as floats or as objects."""

    head: Grid
    kind: Any
    columns: Callable[[], list[np.ndarray]]


class _UntidyError(Exception):
    """The range needs the careful reader."""


def long_cells(selections: dict[str, tuple[Grid, Any]]) -> dict[str, LongRange]:
    """The selections, if they are equally long and long enough; else none."""
    height, *others = {len(grid) for grid, _ in selections.values()}
    if others or height <= LEAST_ROWS:
        return {}
    return {
        name: LongRange(type(grid)(grid[: HEAD_ROWS + 1]), kind, partial(_columns_of, grid))
        for name, (grid, kind) in selections.items()
    }


def read_long(ranges: dict[str, LongRange], careful: Callable[..., dict[str, Any]]) -> dict[str, Any] | None:
    """What the `careful` reader would give for ranges of equal length, or None if it may have more to say."""
    if not ranges or not all(map(_starts_tidily, ranges.values())):
        return None
    with contextlib.suppress(InputError, _UntidyError):
        with collect_notes() as notes:
            heads = careful({name: (each.head, each.kind) for name, each in ranges.items()})
        if notes or not all(_stands_as_given(heads[name], each) for name, each in ranges.items()):
            return None
        read = {name: _continued(heads[name], each) for name, each in ranges.items()}
        for name, data in read.items():
            if has_labels(data) and data.index.nlevels == 1 and ranges[name].kind.holds != "labels":
                warn_of_summed_row(data, ranges[name].kind)
        return read
    return None


def _starts_tidily(long: LongRange) -> bool:
    header, first, *_ = long.head
    keys = 2 if isinstance(long.kind, PanelOf) else int(bool(first) and isinstance(first[0], str))
    return (
        long.kind.holds in ("numbers", "variables", "labels")
        and len(header) == len(first) > 0
        and all(type(cell) is float or is_word(cell) for cell in first)
        and all(map(is_word, header))
        and (len(header) == 1 or all(map(is_plain_heading, header[keys:])))
    )


def _stands_as_given(head: Any, long: LongRange) -> bool:
    """Whether each cell of the first row has kept its place and its value, and no row is lost."""
    keys = head.index.nlevels * has_labels(head)
    if len(head) != HEAD_ROWS or (keys == 1 and not isinstance(head.index[0], str)):
        return False
    labels = [head.index.get_level_values(level)[0] for level in range(keys)]
    return [*labels, *head.to_numpy()[:1].ravel()] == list(long.head[1])


def _continued(head: Any, long: LongRange) -> Any:
    """The whole range in the form of its head."""
    columns, headings = long.columns(), long.head[0]
    keys = head.index.nlevels * has_labels(head)
    if len(columns) * len(columns[0]) > limits.ARGUMENT_CELLS:
        raise _UntidyError
    index = _index(columns[:keys], headings).set_names(head.index.names) if keys else default_rows(len(columns[0]))
    values = [
        _variable(column, heading, long.kind.holds)
        for column, heading in zip(columns[keys:], headings[keys:], strict=True)
    ]
    if isinstance(long.kind, SeriesOf):
        return pd.Series(values[0], index, values[0].dtype, head.name, copy=False)
    if all(each.dtype == float for each in values):
        return pd.DataFrame(np.array(values).T, index, head.columns, copy=False)
    table = pd.DataFrame({place: pd.Series(each, dtype=each.dtype) for place, each in enumerate(values)})
    return table.set_axis(index).set_axis(head.columns, axis="columns")


def _index(keys: list[np.ndarray], headings: list[Any]) -> pd.Index:
    """Distinct names, or the objects and the numbered periods of a panel."""
    first = keys[0]
    codes, names = _coded(first, headings[0], sort=len(keys) > 1)
    if first.dtype == object and (hinting_at_totals(names.tolist()) or any(map(may_be_time, first[[0, 1, 2, -2]]))):
        raise _UntidyError
    if len(keys) == 1 and len(names) == len(first):
        return pd.Index(first, dtype=object)
    if len(keys) == 1 or len(names) == len(first) or keys[1].dtype == object:
        raise _UntidyError
    steps, periods = _coded(keys[1], headings[1], sort=True)
    levels = [pd.Index(names, dtype=object), pd.Index(periods)]
    return pd.MultiIndex(levels, [codes, steps], verify_integrity=False)


def _variable(column: np.ndarray, heading: Any, holds: str) -> np.ndarray:
    if column.dtype == float and holds != "labels":
        if not is_plain_numbers(column) or serials.step_like_dates(column):
            raise _UntidyError
        return column
    codes, labels = _coded(column, heading)
    if column.dtype == object and not all(is_word(text) and without_flag(text) == text for text in labels):
        raise _UntidyError
    if holds == "numbers" or (column.dtype == object and hinting_at_totals(labels.tolist())):
        raise _UntidyError
    return labels.astype(object)[codes]


def _coded(column: np.ndarray, heading: Any, sort: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Each row's place among the distinct labels, and those: tidy names, or whole numbers that are no dates."""
    codes, labels = pd.factorize(column, sort=sort)
    if codes.min() < 0:
        raise _UntidyError
    if column.dtype == object and _are_tidy([heading.strip(), *labels.tolist()]):
        return codes, labels
    if column.dtype == object or np.abs(labels).max() >= 2**53 or (labels % 1).any() or serials.in_serial_range(labels):
        raise _UntidyError
    return codes, labels.astype(int)


def _are_tidy(names: list[Any]) -> bool:
    """Whether all are texts with no spare space, and no two are spellings of one."""
    if set(map(type, names)) != {str}:
        return False
    lines = "\n".join(names)
    if label_key(lines) != lines.replace("\n", " ").casefold() or not unicodedata.is_normalized("NFKC", lines):
        return False
    keys = set(lines.casefold().split("\n"))
    has_marks = any(f"{mark}\n" in f"{lines}\n" for mark in ".,;")
    stems = _BEFORE_STRAY_MARK.findall(lines.casefold()) if has_marks else ()
    return len(keys) == len(names) == lines.count("\n") + 1 and keys.isdisjoint(stems)


def _columns_of(grid: Grid) -> list[np.ndarray]:
    """The first row under the header says which columns hold text."""
    width = len(grid[0])
    texts: dict[int, np.ndarray] = {}
    if set(map(len, grid)) != {width}:
        raise _UntidyError
    cells: list[Any] = reduce(operator.iconcat, grid[1:], [])
    for place in reversed(range(width)):
        if isinstance(grid[1][place], str):
            column = slice(place, None, width - len(texts))
            texts[place] = np.fromiter(cells[column], object, len(grid) - 1)
            del cells[column]
    if (values := flat_floats(cells)) is None:
        raise _UntidyError
    numbers = iter(values.reshape(len(grid) - 1, -1).T.copy())
    return [texts[place] if place in texts else next(numbers) for place in range(width)]
