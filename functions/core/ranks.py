"""The one rule for ranks: 1 is best, and scores that differ only by rounding noise tie."""

from typing import Literal

import numpy as np
import pandas as pd

Ties = Literal["min", "average", "dense"]

_DIGITS = 12
_NOISE = 1e-14


def significant(values: np.ndarray) -> np.ndarray:
    """The values rounded to the 12 significant digits at which scores count as equal."""
    usable = np.isfinite(values) & (np.abs(values) > 1e-290)
    scale = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.abs(np.where(usable, values, 1.0)))))
    return np.where(usable, np.round(values * scale) / scale, values)


def rank_largest_first(scores: np.ndarray, ties: Ties = "min") -> np.ndarray:
    """Ranks down each column; an undefined score has no rank."""
    values = np.asarray(scores, dtype=float)
    order = np.argsort(values, axis=0)
    rising = np.take_along_axis(values, order, axis=0)
    rounded = significant(rising)
    # Two scores an ulp apart may lie on either side of a rounding boundary.
    apart = (rounded[1:] != rounded[:-1]) & ~np.isclose(rising[1:], rising[:-1], rtol=_NOISE, atol=0)
    levels = np.zeros(values.shape)
    np.put_along_axis(levels, order[1:], np.cumsum(apart, axis=0), axis=0)
    levels[np.isnan(values)] = np.nan
    return pd.DataFrame(levels).rank(ascending=False, method=ties).to_numpy().reshape(values.shape)
