"""The public triangles that the chainladder package ships, as its objects and as cells."""

from functools import cache

import chainladder
import numpy as np

from support import cells


@cache
def sample(name):
    return chainladder.load_sample(name)


def as_cells(triangle):
    """With the origins' years down the side and the lags in months across."""
    body = cells(triangle.set_backend("numpy").values[0, 0])
    years = triangle.origin.year.tolist()
    return [["Origin", *triangle.development.tolist()], *([year, *row] for year, row in zip(years, body, strict=True))]


def per_origin(result):
    """One of its columns by origin; it writes 0 as a missing value."""
    return np.nan_to_num(result.values[0, 0, :, -1]).tolist()
