"""The one rule for ranks: 1 is best, and scores that differ only by rounding noise tie."""

from typing import Literal

import numpy as np
import pandas as pd

Ties = Literal["min", "average", "dense"]

_DIGITS = 12


def significant(values: np.ndarray) -> np.ndarray:
    """The values rounded to the 12 significant digits at which scores count as equal."""
    usable = np.isfinite(values) & (np.abs(values) > 1e-290)
    scale = 10.0 ** (_DIGITS - 1 - np.floor(np.log10(np.abs(np.where(usable, values, 1.0)))))
    return np.where(usable, np.round(values * scale) / scale, values)


def rank_largest_first(scores: np.ndarray, ties: Ties = "min") -> np.ndarray:
    """Ranks down each column; an undefined score has no rank."""
    rounded = significant(np.asarray(scores, dtype=float))
    return pd.DataFrame(rounded).rank(ascending=False, method=ties).to_numpy().reshape(rounded.shape)
