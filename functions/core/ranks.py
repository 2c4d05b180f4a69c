"""The one rule for ranks: 1 is best, and scores that differ only by rounding noise tie."""

from typing import Literal

import numpy as np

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
    starts, ends = np.ones((2, *values.shape), dtype=bool)  # of the runs of tied scores
    starts[1:] = ends[:-1] = apart
    ranks = np.empty(values.shape)
    np.put_along_axis(ranks, order, _ranks_of_runs(starts, ends, ~np.isnan(rising), ties), axis=0)
    return ranks


def _ranks_of_runs(starts: np.ndarray, ends: np.ndarray, defined: np.ndarray, ties: Ties) -> np.ndarray:
    """For rising scores, with the undefined ones last."""
    if ties == "dense":
        return np.where(defined, (ends & defined)[::-1].cumsum(axis=0)[::-1], np.nan)
    places = defined[::-1].cumsum(axis=0)[::-1]
    best = np.maximum.accumulate((places * ends)[::-1], axis=0)[::-1]
    if ties == "average":
        best = (best + np.minimum.accumulate(np.where(starts, places, np.inf), axis=0)) / 2
    return np.where(defined, best, np.nan)
