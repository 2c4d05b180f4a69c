"""Triangles from a long table, which has a row per origin and lag or valuation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, worksheet_function
from quantsheet.functions.core.arguments import Label, Records
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import find_column, label_text
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.periods import Timeline
from quantsheet.functions.reading.diagonal import FINER_LAGS
from quantsheet.functions.reading.panels import numbers_in
from quantsheet.functions.reserving.triangles import TriangleKind

_MONTHS = 12


@dataclass(frozen=True)
class LongTable:
    """Each row's amount and its cell among the origins and lags. `past` marks the cells up to the latest diagonal."""

    origins: pd.Index
    lags: pd.Index
    past: np.ndarray
    cells: np.ndarray
    amounts: np.ndarray

    @classmethod
    def of(cls, data: pd.DataFrame, origin: Any, development: Any, values: Any) -> "LongTable":
        amounts = numbers_in(data, values, "values").to_numpy()
        if np.isnan(amounts).all():
            raise InputError("values: the column is blank; amounts are needed.")
        rows, origins = _in_order(data, origin, "origin")
        columns, times = _in_order(data, development, "development")
        check_result_size(len(origins), len(times), "The triangle")
        filled = np.zeros((len(origins), len(times)), dtype=bool)
        filled[rows[~np.isnan(amounts)], columns[~np.isnan(amounts)]] = True
        if (valued := _by_valuation(origins, times, filled)) is not None:
            places, lags, past = valued
            columns = places[rows, columns]
        else:
            places, lags = _even_lags(times[: np.flatnonzero(filled.any(axis=0))[-1] + 1])
            check_result_size(len(origins), len(lags), "The triangle")
            known = np.zeros((len(origins), len(lags)), dtype=bool)
            known[:, places] = filled[:, : len(places)]
            past, columns = _past_cells(origins, known), places.take(columns, mode="clip")
        return cls(origins, lags, past, rows * len(lags) + columns, amounts)

    def triangles(self, segments: np.ndarray | int = 0, count: int = 1) -> np.ndarray:
        """Segments by origins by lags: the sum of each cell's amounts, or NaN if it has none."""
        check_result_size(count, self.past.size, "The triangles")
        given = ~np.isnan(self.amounts)
        cells, size = (segments * self.past.size + self.cells)[given], count * self.past.size
        sums = np.where(np.bincount(cells, minlength=size), np.bincount(cells, self.amounts[given], size), np.nan)
        return sums.reshape(count, *self.past.shape)


@worksheet_function("TRIANGLE_FROM_TABLE")
def triangle_from_table(
    data: Records, origin: Label, development: Label, values: Label, kind: TriangleKind | None = None
) -> pd.DataFrame:
    """A run-off triangle from a long table, such as Schedule P or an extract from a claims system.

    Rows of one cell add up, and the amounts stay incremental or cumulative as they are. Valuations become lags 0, 1,
    2 where they are as far apart as the origins, and ages in months where they are closer. For single payments with
    their dates, use CLAIMS_TRIANGLE.

    Source: Jacqueline Friedland, "Estimating unpaid claims using basic techniques".

    Args:
        data: A table with its header.
        values: The column of amounts.
        kind: With incremental, a past cell that has no row is 0. If omitted or cumulative, it is blank.

    Example:
        =TRIANGLE_FROM_TABLE({"Accident year","Valued","Paid"; 2023,2023,100; 2023,2024,150; 2024,2024,120},
            "Accident year", "Valued", "Paid")
        Origin | 0 | 1
        2023 | 100 | 150
        2024 | 120 |
    """
    long = LongTable.of(data, origin, development, values)
    [amounts] = long.triangles()
    absent = long.past & np.isnan(amounts)
    if absent.any() and kind == "incremental":
        amounts[absent] = 0.0
        note(f"{counted(int(absent.sum()), 'past cell')} without a row taken as 0")
    elif absent.any():
        note(f'{counted(int(absent.sum()), "past cell")} without a row; kind "incremental" treats such cells as 0')
    begun = ~np.isnan(amounts).all(axis=1)
    return blank_gaps(grid("Origin", long.origins[begun], long.lags, amounts[begun]))


def _in_order(data: pd.DataFrame, wanted: Any, name: str) -> tuple[np.ndarray, pd.Index]:
    """Each row's place among the column's distinct labels, and those labels in order of time."""
    column = data.iloc[:, find_column(data.columns, wanted, name)]
    codes, distinct = pd.factorize(column)
    refuse(column, codes < 0, name, "a label")
    labels = pd.Index(distinct.tolist())
    if labels.dtype == float and not (labels.to_numpy() % 1).any() and np.abs(labels).max() < 2**53:
        labels = labels.astype(int)
    times = Timeline.of(labels).times
    if times is None:
        raise InputError(f"{name}: found {label_text(labels[0])} and others; numbers, periods or dates are needed.")
    order = times.argsort()
    return order.argsort()[codes], labels[order]


def _even_lags(lags: pd.Index) -> tuple[np.ndarray, pd.Index]:
    """Each lag's place once those that no row has are put back, and all the lags."""
    if not pd.api.types.is_integer_dtype(lags) or len(lags) < 2:
        return np.arange(len(lags)), lags
    step = np.gcd.reduce(np.diff(lags))
    check_result_size(1, (lags[-1] - lags[0]) // step, "The triangle")
    return (lags.to_numpy() - lags[0]) // step, pd.Index(np.arange(lags[0], lags[-1] + 1, step))


def _past_cells(origins: pd.Index, known: np.ndarray) -> np.ndarray:
    """Up to the latest diagonal. Cells may lack rows, so its slope is the one that leaves the fewest of them out."""
    places = Timeline.of(origins).steps[:, None]
    diagonals = (slope * places + np.arange(known.shape[1]) for slope in FINER_LAGS)
    return min((each <= each[known].max() for each in diagonals), key=np.count_nonzero)


def _by_valuation(
    origins: pd.Index, valuations: pd.Index, filled: np.ndarray
) -> tuple[np.ndarray, pd.Index, np.ndarray] | None:
    """The lag's place for each origin and valuation, the lags, and the past cells. None if these are lags already."""
    start, end = Timeline.of(origins), Timeline.of(valuations)
    if end.calendar is not None:
        starts, ends, length = *_months(start, end), round(_MONTHS / (start.per_year or 1))
    elif _count_alike(origins, valuations, filled):
        starts, ends, length = origins.to_numpy(), valuations.to_numpy(), 1
    else:
        return None
    ages = ends + 1 - starts[:, None]
    for row, column in np.argwhere(filled & (ages < 1)):
        raise InputError(
            f"development: origin {label_text(origins[row])} has an amount at {label_text(valuations[column])}; "
            "a valuation in or after the origin's period is needed."
        )
    places, lags = _even_lags(pd.Index(np.unique(ages[filled])))
    if len(ends) > 1 and np.gcd.reduce(np.diff(ends)) > length:
        raise InputError("development: the valuations are further apart than the origins; use longer origin periods.")
    past = starts[:, None] + lags.to_numpy() - 1 <= ends[filled.any(axis=0)].max()
    places = np.minimum(lags.searchsorted(ages.ravel()), places[-1]).reshape(ages.shape)
    return places, (lags - 1) // length if (np.diff(lags) == length).all() else lags, past


def _months(origins: Timeline, valuations: Timeline) -> tuple[np.ndarray, np.ndarray]:
    """The month in which each origin starts, and the one in which each valuation falls or ends."""
    if origins.periods is None:
        raise InputError("origin: valuations in development need years, quarters, months or dates as origins.")
    dates: Any = valuations.dates
    ends = dates.to_period("M")
    if origins.code not in ("Y", "Q", "M") or not ends.is_unique:
        raise InputError("data: several origins or valuations fall in one month; for payments, use CLAIMS_TRIANGLE.")
    return origins.periods.asfreq("M", "start").asi8, ends.asi8


def _count_alike(origins: pd.Index, times: pd.Index, filled: np.ndarray) -> bool:
    """Whether both are numbers of periods, and each origin is first seen at the time that has its own number."""
    whole = pd.api.types.is_integer_dtype(origins) and pd.api.types.is_integer_dtype(times)
    return whole and len(origins) > 1 and bool((times[filled.argmax(axis=1)] == origins).all())
