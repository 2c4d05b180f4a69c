"""Which alternatives no other beats on every criterion."""

from bisect import bisect_left, bisect_right

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import Directions, Table
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import table
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.statistics.directions import more_is_better

_BATCH = 256


@workload("PARETO_FRONT", rows="data, rows")
def _work(rows: int, criteria: int) -> Work:
    """Every pair of alternatives is compared."""
    return Work(rows * (1e-5 + rows * (6e-10 + 1.5e-10 * criteria)))


@worksheet_function("PARETO_FRONT", costly=True)
def pareto_front(data: Table, directions: Directions | None = None) -> pd.DataFrame:
    """Finds the Pareto-efficient alternatives: those that no other matches on every criterion and beats on one.

    Front 1 is the efficient rows, front 2 those that are efficient once front 1 is gone, and so on. Equal rows do not
    dominate each other. The last column names the first efficient row that dominates the row.

    Source: Matthias Ehrgott, "Multicriteria Optimization".

    Keywords: Pareto optimal, non-dominated, MCDA.

    Args:
        data: Alternatives in rows and criteria in columns.

    Example:
        =PARETO_FRONT({"Offer","Quality","Price"; "A",8,100; "B",6,70; "C",6,90}, "max, min")
        Alternative | Efficient | Front | Dominated by
        A | TRUE | 1 |
        B | TRUE | 1 |
        C | FALSE | 2 | B
    """
    require_complete(data, "data")
    require_unique(data.index, "data")
    _work.require(rows=len(data), criteria=data.shape[1])
    values = significant(more_is_better(data, directions))
    # In falling order a row can be dominated only by those before it.
    distinct, places = np.unique(-values, axis=0, return_inverse=True)
    columns, depths = np.ascontiguousarray(distinct.T), np.zeros(len(distinct), dtype=int)
    for place, row in enumerate(distinct):
        depths[place] = depths[:place][(columns[:, :place] <= row[:, None]).all(axis=0)].max(initial=0) + 1
    fronts = depths[places.ravel()]
    best, names = np.ascontiguousarray(values[fronts == 1].T), data.index[fronts == 1]
    beaten_by = [
        None if front == 1 else names[(best >= row[:, None]).all(axis=0).argmax()]
        for row, front in zip(values, fronts, strict=True)
    ]
    result = {"Efficient": fronts == 1, "Front": fronts, "Dominated by": pd.array(beaten_by, dtype=object)}
    return table("Alternative", data.index, result)


def undominated(standings: np.ndarray, most: int) -> np.ndarray:
    """Of rows sorted in rising order, where less is better, the places of those that no earlier row matches or beats.

    The search may stop once it has more than `most`.
    """
    rest = standings[:, 1:]  # the order has settled the first column
    if rest.shape[1] <= 2:
        return _above_staircase(np.pad(rest, ((0, 0), (0, 2 - rest.shape[1]))))
    kept: list[int] = []
    places = np.arange(len(rest))
    while len(places) and len(kept) <= most:
        kept.append(places[0])
        survives = (rest < rest[0]).any(axis=1)
        places, rest = places[survives], rest[survives]
    return np.array(kept, dtype=int)


def _above_staircase(pairs: np.ndarray) -> np.ndarray:
    """Kung's sweep: the best pairs so far form a staircase, rising in x and falling in y."""
    xs, ys = [-np.inf], [np.inf]
    kept = []
    for start in range(0, len(pairs), _BATCH):
        batch = pairs[start : start + _BATCH]
        hopeful = np.flatnonzero(batch[:, 1] < np.array(ys)[np.searchsorted(xs, batch[:, 0], side="right") - 1])
        for place, (x, y) in zip(hopeful.tolist(), batch[hopeful].tolist(), strict=True):
            if y < ys[bisect_right(xs, x) - 1]:
                first = end = bisect_left(xs, x)
                while end < len(ys) and ys[end] >= y:
                    end += 1
                xs[first:end], ys[first:end] = [x], [y]
                kept.append(start + place)
    return np.array(kept, dtype=int)
