"""Lays out the curves of several groups: side by side over common times, as steps for a chart, or stacked."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.survival.tally import Tally


def chosen_times(at: Sequence[float] | None) -> np.ndarray | None:
    return None if at is None else np.unique(np.asarray(at, dtype=float))


def common_times(tallies: Iterable[Tally], at: np.ndarray | None, curves: int, points: int | None = None) -> np.ndarray:
    """The rows of a grid of so many curves: `at`, or else 0 and every distinct time, or `points` even steps."""
    times = np.unique(np.concatenate([[0.0], *(each.times for each in tallies)])) if at is None else at
    if at is None and points is not None and len(times) > points + 1:
        times = np.linspace(0, times[-1], points + 1)
    check_result_size(len(times), curves, "Without fewer times in at, the curves")
    return times


def side_by_side(times: np.ndarray, headings: Iterable[Any], curves: Sequence[np.ndarray]) -> pd.DataFrame:
    """A row per time and a column per curve, blank where a curve is not known."""
    values = grid("Time", pd.Index(times), list(headings), np.column_stack(curves))
    return blank_gaps(values) if np.isnan(values.to_numpy()).any() else values


def as_steps(curves: pd.DataFrame, start: float) -> pd.DataFrame:
    """The grid with each time after 0 twice, before and after its jump, so that joining the points draws steps."""
    times, after = curves.index.to_numpy(), curves.to_numpy(dtype=float, na_value=np.nan)
    before = np.where(np.isnan(after), np.nan, np.vstack([np.full(after.shape[1], start), after[:-1]]))
    points = np.stack([before, after], axis=1).reshape(-1, after.shape[1])
    first = int(times[0] == 0)
    return side_by_side(np.repeat(times, 2)[first:], curves.columns, list(points[first:].T))


def stacked(corner: str, parts: Sequence[tuple[Any, Mapping[str, np.ndarray]]]) -> pd.DataFrame:
    """Tables with the same columns one under another, each row headed by its table's label. NaN is blank."""
    labels = np.array([label for label, _ in parts], dtype=object)
    lengths = [len(next(iter(columns.values()))) for _, columns in parts]
    joined = {heading: np.concatenate([columns[heading] for _, columns in parts]) for heading in parts[0][1]}
    rows = pd.DataFrame(joined, index=pd.Index(labels.repeat(lengths), name=corner, dtype=object))
    return rows.astype(dict.fromkeys(rows.columns[rows.isna().any()], "Float64"))


def listing(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> pd.DataFrame:
    """A table from its rows; one without any shows the word "none"."""
    cells = rows or [["none", *[None] * (len(headings) - 1)]]
    return pd.DataFrame(cells, columns=list(headings), dtype=object).set_index(headings[0])
