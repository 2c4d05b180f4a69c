"""Where a triangle's cells fall in calendar time."""

import numpy as np
import pandas as pd

from quantsheet.functions.periods import Timeline

_LAGS_IN_AN_ORIGIN = (1, 2, 3, 4, 6, 12)


def lags_per_origin(origins: pd.Index, known: np.ndarray) -> int:
    """4 for accident years by quarters: the slope of the latest diagonal that leaves the fewest past cells unknown."""
    places = Timeline.of(origins).steps

    def unknown(slope: int) -> int:
        diagonals = slope * places[:, None] + np.arange(known.shape[1])
        return int((~known & (diagonals <= diagonals[known].max())).sum())

    return min(_LAGS_IN_AN_ORIGIN, key=unknown)


def diagonal_numbers(origins: pd.Index, known: np.ndarray) -> np.ndarray:
    """Per cell, its calendar period, counted in lags from the first cell."""
    return lags_per_origin(origins, known) * Timeline.of(origins).steps[:, None] + np.arange(known.shape[1])


def calendar_periods(origins: pd.Index, known: np.ndarray) -> np.ndarray:
    """Per cell, its calendar period: named as the origins are if lags are as long as they, else numbered from 1."""
    numbers, timeline = diagonal_numbers(origins, known), Timeline.of(origins)
    if timeline.calendar is None or lags_per_origin(origins, known) > 1:
        return numbers + 1
    return np.array([timeline.label_at(number) for number in range(numbers.max() + 1)], dtype=object)[numbers]
