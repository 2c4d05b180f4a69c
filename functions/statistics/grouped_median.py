"""Quantiles of data that are known only by classes."""

from typing import Any

import numpy as np

from quantsheet.functions.core import InputError, UndefinedError, counted, worksheet_function
from quantsheet.functions.core.arguments import Probability, Table, Values
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import has_header, has_labels, label_text
from quantsheet.functions.core.results import table


@worksheet_function("GROUPED_MEDIAN")
def grouped_median(lower_bounds: Values, counts: Table, level: Probability = 0.5) -> Any:
    """The median, or another quantile, interpolated within classes.

    A class reaches up to the next lower bound, so "40-44" is 5 wide. The last class is open unless one more bound
    closes it, and a quantile that falls in an open class is an error. A table of counts gives a value per row.

    Source: G. Udny Yule and Maurice Kendall, "An Introduction to the Theory of Statistics".

    Args:
        lower_bounds: Where each class begins, in rising order.
        counts: The count or share of each class: a row, a column, or a table with the classes in its columns.
        level: The share of the counts below the result.

    Example:
        =GROUPED_MEDIAN({20,30,40}, {10,40,10})
        35
    """
    require_complete(lower_bounds, "lower_bounds")
    refuse(lower_bounds, lower_bounds.diff() <= 0, "lower_bounds", "a bound above the one before")
    require_complete(counts, "counts")
    refuse(counts, counts < 0, "counts", "a count of at least 0")
    bounds = lower_bounds.to_numpy()
    rows = counts.T if counts.shape[1] == 1 else counts
    if len(bounds) - rows.shape[1] not in (0, 1):
        raise InputError(
            f"lower_bounds: found {counted(len(bounds), 'bound')} for {counted(rows.shape[1], 'count')}; "
            "one for each is needed, and one more may close the last class."
        )
    if counts.shape[1] == 1 or (len(counts) == 1 and not has_labels(counts)):
        return _quantile(bounds, rows.to_numpy()[0], level, "counts")
    quantiles = [
        _quantile(bounds, row, level, f"counts, row {label_text(label)}")
        for label, row in zip(rows.index, rows.to_numpy(), strict=True)
    ]
    heading = "Median" if level == 0.5 else "Quantile"
    if has_labels(counts) and has_header(counts):
        return table(counts.index.name or "Object", counts.index, {heading: quantiles})
    cells = [[label, each] if has_labels(counts) else [each] for label, each in zip(rows.index, quantiles, strict=True)]
    return [[heading], *cells] if has_header(counts) else cells


def _quantile(bounds: np.ndarray, counts: np.ndarray, level: float, name: str) -> float:
    if not counts.any():
        raise UndefinedError(f"{name}: every class is empty; a quantile needs some counts.")
    reached, wanted = counts.cumsum(), level * counts.sum()
    # Shares that add up to the level must reach it despite rounding, or the result would jump an empty class.
    place = int(np.argmax((reached >= wanted * (1 - 1e-12)) & (counts > 0)))
    if place + 1 == len(bounds):
        raise InputError(
            f"{name}: the quantile falls in the open class from {bounds[place]:.10g}; "
            "add a final bound to lower_bounds to close it."
        )
    inside = 1 - max(reached[place] - wanted, 0) / counts[place]
    return float(bounds[place] + inside * (bounds[place + 1] - bounds[place]))
