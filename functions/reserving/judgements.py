"""Reads the actuary's judgements from cells: the link ratios to leave out, and selected factors."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import label_key, label_text, listed
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.selection import CellError, Selection, as_number, is_text
from quantsheet.functions.reserving.triangles import Claims


def excluded_ratios(exclude: Grid, claims: Claims, known: np.ndarray) -> dict[tuple[int, int], Any]:
    """The reason, if one is given, for each origin and step that `exclude` lists. Each must be `known`."""
    cells = Selection.of(exclude, "exclude").trimmed()
    if cells.width not in (2, 3):
        raise InputError(f"exclude: found {counted(cells.width, 'column')}; two are needed, origin and lag.")
    calendar = Timeline.of(claims.origins).calendar
    origins, lags = _places([] if calendar is None else calendar) | _places(claims.origins), _places(claims.lags)
    excluded = {}
    for row, (origin, lag) in enumerate(zip(cells.labels(0), cells.labels(1), strict=True)):
        place, step = origins.get(label_key(origin)), lags.get(label_key(lag))
        if row == 0 and place is None and step is None and is_text(origin) and is_text(lag):
            continue
        if place is None:
            raise cells.fault(row, 0, f"one of the origins {listed(claims.origins)}")
        if step is None:
            raise cells.fault(row, 1, f"one of the lags {listed(claims.lags[:-1])}")
        if step == known.shape[1] or not known[place, step]:
            raise InputError(
                f"exclude, row {cells.rows[row]}: origin {label_text(origin)} has no link ratio from lag "
                f"{label_text(lag)}; a ratio is identified by the lag that it starts from."
            )
        excluded[place, step] = cells.cells[row, 2] if cells.width == 3 else None
    return excluded


def factor_per_step(factors: Grid, lags: pd.Index) -> np.ndarray:
    values = some_factors(factors, lags, "factors")
    for lag in lags[:-1][np.isnan(values)]:
        raise InputError(
            f"factors: found none for the step from lag {label_text(lag)}; "
            f"one for each of the {len(values)} steps is needed."
        )
    return values


def some_factors(given: Grid, lags: pd.Index, name: str) -> np.ndarray:
    """Per step, NaN where none is given. Factors go by their lags where these stand beside them, else by position."""
    steps = lags[:-1]
    values = np.full(len(steps), np.nan)
    if not given:
        return values
    cells = _as_columns(Selection.of(given[0][0] if len(given) == len(given[0]) == 1 else given, name))
    places = _places(steps)
    first = int(is_text(cells.cells[0, -1]) and cells.height + cells.width > 2)
    for row in (np.flatnonzero(cells.filled[first:, -1]) + first).tolist():
        step = row - first if cells.width == 1 else places.get(label_key(cells.cells[row, 0]))
        if step is None:
            raise cells.fault(row, 0, f"one of the lags {listed(steps)}")
        if step >= len(steps):
            raise InputError(
                f"{name}: found more entries than the triangle's {counted(len(steps), 'step')}; "
                "a tail factor goes in the tail argument."
            )
        if not np.isnan(values[step]):
            raise InputError(f"{name}: the lag {label_text(steps[step])} is repeated; each must occur once.")
        values[step] = cells.read(row, cells.width - 1, _as_factor)
    return values


def reasons_for_factors(given: Grid, lags: pd.Index) -> dict[int, Any]:
    """By step, the entries of a column headed Reason in a table of factors."""
    headings = [label_key(cell) for cell in given[0]] if given else []
    if "reason" not in headings:
        return {}
    places, column = _places(lags), headings.index("reason")
    return {places[label_key(row[0])]: row[column] for row in given[1:] if label_key(row[0]) in places}


def _as_columns(cells: Selection) -> Selection:
    """One column of factors, or two of lags and factors. A blank at the start of a list keeps its place."""
    headings = [label_key(cell) for cell in cells.cells[0]]
    if "factor" in headings[1:]:
        return cells.part(columns=[0, headings.index("factor", 1)])
    across = cells.height == 1 or cells.height == 2 < cells.width
    cells = cells.turned() if across else cells
    if cells.width > 2:
        raise InputError(f"{cells.name}: found a table with no column Factor; that, or one row or column, is needed.")
    return cells


def _as_factor(cell: Any) -> float:
    if (factor := as_number(cell)) <= 0:
        raise CellError("a positive factor")
    return factor


def _places(labels: Any) -> dict[str, int]:
    return {label_key(label): place for place, label in enumerate(labels)}
