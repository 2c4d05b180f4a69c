"""Dates as the serial numbers by which spreadsheets count them."""

import datetime
from contextvars import ContextVar

import numpy as np
import pandas as pd

from quantsheet.functions.core.cells import Serial
from quantsheet.functions.core.context import Setting

counts_from_1904: ContextVar[bool] = ContextVar("counts_from_1904", default=False)

LIKELY_SERIALS = (10_000, 80_000)  # 1927 to 2119
DAYS_FROM_1900_TO_1904 = 1462
LAST_SERIAL = 2_957_003  # the end of 9999 in either count

# Days between neighbouring trading days, weeks, months, quarters and years.
_STEPS = ((1, 5), (6, 8), (27, 35), (87, 95), (362, 369))


def date_system(date1904: bool) -> Setting[bool]:
    return Setting(counts_from_1904, date1904)


def from_serials(serials: np.ndarray) -> pd.DatetimeIndex:
    days = serials if counts_from_1904.get() else np.where(serials < 60, serials + 1, serials)  # Excel's 29 Feb 1900
    return pd.DatetimeIndex(np.datetime64(day_zero(), "ms") + np.round(days * 86_400_000).astype("timedelta64[ms]"))


def to_serial(moment: datetime.datetime) -> Serial | str:
    """The serial number, or ISO text for a date that is earlier than spreadsheets can count."""
    days = (moment.replace(tzinfo=None) - day_zero()) / datetime.timedelta(days=1)
    return Serial(days) if days >= (0 if counts_from_1904.get() else 61) else iso_text(moment)


def to_serials(moments: pd.DatetimeIndex) -> list[Serial | str]:
    if isinstance(to_serial(moments.min()), str):
        return list(map(to_serial, moments))
    return list(map(Serial, day_numbers(moments).tolist()))


def day_numbers(moments: pd.DatetimeIndex | pd.Series) -> np.ndarray:
    """The serial numbers as plain floats, by the local clock."""
    local = pd.DatetimeIndex(moments).tz_localize(None).to_numpy()
    return (local - np.datetime64(day_zero())) / np.timedelta64(1, "D")


def iso_text(moment: datetime.datetime) -> str:
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def in_serial_range(numbers: np.ndarray) -> bool:
    return len(numbers) > 0 and LIKELY_SERIALS[0] <= numbers.min() and numbers.max() <= LIKELY_SERIALS[1]


def step_like_dates(numbers: np.ndarray) -> bool:
    """Whether bare numbers are recognisably dates: cell formats never reach us."""
    if len(numbers) < 3 or not in_serial_range(numbers) or (numbers % 1).any():
        return False
    steps = np.diff(numbers) * np.sign(numbers[-1] - numbers[0])
    return bool((steps > 0).all()) and any(((steps >= low) & (steps <= high)).mean() >= 0.8 for low, high in _STEPS)


def day_zero() -> datetime.datetime:
    return datetime.datetime(1904, 1, 1) if counts_from_1904.get() else datetime.datetime(1899, 12, 30)
