"""Which way is better in each column: more, less, or nearer to a best value."""

import numpy as np
import pandas as pd

from quantsheet.functions.core.labels import one_each


def per_column(directions: pd.Series | None, columns: pd.Index) -> pd.Series:
    """Per column "max", "min" or a best value. A list of only 1 and -1 means max and min."""
    if directions is None:
        return pd.Series("max", index=columns, dtype=object)
    if all(direction in (1, -1) for direction in directions):
        directions = directions.map({1: "max", -1: "min"})
    return one_each(directions, columns, "directions").astype(object)


def more_is_better(data: pd.DataFrame, directions: pd.Series | None) -> np.ndarray:
    """The values with costs negated, and with a best value t applied as -|x - t|."""
    values = data.to_numpy(dtype=float, copy=True)
    for column, direction in zip(values.T, per_column(directions, data.columns), strict=True):
        if direction != "max":
            column[:] = -column if direction == "min" else -np.abs(column - direction)
    return values
