"""Objects as points: their scaled coordinates, and the distances between them."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note
from quantsheet.functions.core.checks import is_constant, require_size
from quantsheet.functions.core.labels import listed
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.statistics.scaling import Criteria, Norm

MOST_POINTS = at_most(10_000, "objects", "Ward's method, distance tables and maps")  # their distances take 400 MB


def varying_columns(data: pd.DataFrame) -> pd.DataFrame:
    """A table without blanks, less its constant columns, which are noted."""
    require_size(len(data), 2, "data", "complete row")
    constant = np.array([_is_flat(column) for _, column in data.items()])
    if constant.all():
        raise InputError("data: every column is constant; a variable that tells the objects apart is needed.")
    if constant.any():
        note(f"constant, so left out: {listed(data.columns[constant])}", "constant")
    return data.loc[:, ~constant]


def scaled(data: pd.DataFrame, norm: Norm) -> np.ndarray:
    """Varying columns scaled as by NORMALIZE, with the sample standard deviation. Labels may repeat."""
    return np.ascontiguousarray(Criteria.of(data.reset_index(drop=True)).scaled(norm, ddof=1))


def pair_distances(values: np.ndarray, metric: str = "euclidean") -> np.ndarray:
    """The distances of the pairs (1, 2), (1, 3), ..., (2, 3), ..., by one of scipy's metrics."""
    from scipy.spatial.distance import pdist

    if len(values) > MOST_POINTS:
        raise InputError(f"data: found {len(values):,} rows; the distances of at most {MOST_POINTS:,} fit in memory.")
    return pdist(values, metric)


def square(distances: np.ndarray) -> np.ndarray:
    from scipy.spatial.distance import squareform

    return squareform(distances)


def _is_flat(column: pd.Series) -> bool:
    numeric = pd.api.types.is_numeric_dtype(column)
    return bool(is_constant(column.to_numpy(dtype=float)) if numeric else column.nunique() == 1)
