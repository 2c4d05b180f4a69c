"""The variable t of a curve in time, taken from the labels of the rows so that a missing row shifts nothing."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.periods import Timeline

_LARGEST_TIME = 9999  # beyond it a number is a code, not a count of periods


@dataclass(frozen=True)
class TimeAxis:
    """Numbers are t themselves. With dates, t is 1 plus the steps since the first row. Other labels count 1, 2, 3."""

    timeline: Timeline
    times: np.ndarray
    step: float = 1.0
    is_dated: bool = False

    @classmethod
    def of(cls, labels: pd.Index, name: str) -> "TimeAxis":
        """The labels must be distinct and in order."""
        timeline = Timeline.of(labels)
        is_number = pd.api.types.is_numeric_dtype(labels)
        if is_number and labels.max() <= max(_LARGEST_TIME, len(labels)):
            times = labels.to_numpy(dtype=float)
            return cls(timeline, times, float(np.diff(times).min()))
        if is_number and timeline.calendar is None:
            raise InputError(
                f"{name}: found the period {label_text(labels.max())}; dates headed Date, months such as 2000-09, "
                "years or period numbers are needed."
            )
        return cls(timeline, 1 + timeline.elapsed, is_dated=timeline.calendar is not None)

    def ahead(self, steps: int) -> np.ndarray:
        return self.times[-1] + self.step * np.arange(1, steps + 1)

    def label_at(self, time: float) -> Any:
        """The date of the nearest step, or None if no cell could show it. Without dates, the time itself."""
        return self.timeline.label_at(math.floor(time - 0.5)) if self.is_dated else time
