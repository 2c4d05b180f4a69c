"""What counts as a year, a date and a frequency."""

from typing import Any, Literal

import numpy as np
import pandas as pd

Frequency = Literal["week", "month", "quarter", "year"]

PERIOD_CODES: dict[Frequency, str] = {"week": "W-SUN", "month": "M", "quarter": "Q", "year": "Y"}
FIRST_YEAR, LAST_YEAR = 1700, 2200
TRADING_DAYS = 252  # in a year


def are_years(values: Any) -> bool:
    numbers = np.atleast_1d(np.asarray(values, dtype=float))
    return len(numbers) > 0 and numbers.min() >= FIRST_YEAR and numbers.max() <= LAST_YEAR and not (numbers % 1).any()


def is_years(index: pd.Index) -> bool:
    """Whether the labels are years, and not a stretch of our own row numbers."""
    is_count = isinstance(index, pd.RangeIndex) and index.name is None
    return pd.api.types.is_integer_dtype(index) and not is_count and are_years(index)


def is_calendar(index: pd.Index) -> bool:
    """Whether the labels are dates, months or quarters."""
    return isinstance(index, pd.DatetimeIndex | pd.PeriodIndex)


def time_heading(index: pd.Index) -> str:
    return "Date" if is_calendar(index) else "Period"
