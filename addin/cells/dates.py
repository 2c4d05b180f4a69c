"""Dates as text and as serial numbers."""

import datetime
import re
from collections.abc import Iterable
from contextvars import ContextVar
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from quantsheet.addin.cells.values import Serial
from quantsheet.functions.core.context import Setting

Order = Literal["dmy", "mdy"]
Moment: TypeAlias = datetime.datetime | pd.Period
Readings = dict[Order, Moment]

counts_from_1904: ContextVar[bool] = ContextVar("counts_from_1904", default=False)

LIKELY_SERIALS = (10_000, 80_000)  # 1927 to 2119
LAST_SERIAL = 2_957_003  # the end of 9999 in either count

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR = r"(?P<year>[12]\d{3})"
_TIME = r"(?:[ T](?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?(?: ?(?P<half>[ap])m)?Z?)?"
_NAMED_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_DAYS = [
    re.compile(pattern + _TIME, re.IGNORECASE | re.ASCII)
    for pattern in (
        rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)[- ]{_NAMED_MONTH}[- ]{_YEAR}",
        rf"{_NAMED_MONTH} (?P<day>\d\d?),? {_YEAR}",
    )
]
_PERIODS = [
    re.compile(pattern, re.IGNORECASE | re.ASCII)
    for pattern in (
        rf"{_YEAR}(?:[-/]|-?M)(?P<month>0[1-9]|1[0-2])",
        rf"{_NAMED_MONTH}[- ]{_YEAR}",
        rf"{_YEAR}[- :]?Q(?P<quarter>[1-4])",
        rf"Q(?P<quarter>[1-4])[- /]?{_YEAR}",
    )
]
# Days between neighbouring trading days, weeks, months, quarters and years.
_STEPS = ((1, 5), (6, 8), (27, 35), (87, 95), (362, 369))


def date_system(date1904: bool) -> Setting[bool]:
    return Setting(counts_from_1904, date1904)


def readings(text: str) -> Readings:
    """The date, month or quarter that the text is, with the day first and with the month first."""
    text = text.strip()
    for pattern in _PERIODS:
        if match := pattern.fullmatch(text):
            return dict.fromkeys(("dmy", "mdy"), _period(match.groupdict()))
    for pattern in _DAYS:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            day, month = parts.get("first") or parts["day"], parts.get("next") or parts["month"]
            swapped = (month, day) if "first" in parts else (day, month)
            found: dict[Order, Moment | None] = {"dmy": _day(parts, day, month), "mdy": _day(parts, *swapped)}
            return {order: moment for order, moment in found.items() if moment is not None}
    return {}


def orders_that_fit(column: Iterable[Readings]) -> set[Order]:
    orders: set[Order] = {"dmy", "mdy"}
    for reading in column:
        if reading:
            orders.intersection_update(reading)
    return orders


def is_ambiguous(reading: Readings) -> bool:
    return len(set(reading.values())) > 1


def two_readings(text: str, reading: Readings) -> str:
    return f'"{text.strip()}" may be {reading["dmy"]:%d %B %Y} or {reading["mdy"]:%d %B %Y}'


def from_serials(serials: np.ndarray) -> pd.DatetimeIndex:
    days = serials if counts_from_1904.get() else np.where(serials < 60, serials + 1, serials)  # Excel's 29 Feb 1900
    return pd.DatetimeIndex(np.datetime64(_day_zero(), "ms") + np.round(days * 86_400_000).astype("timedelta64[ms]"))


def to_serial(moment: datetime.datetime) -> Serial | str:
    """The serial number, or ISO text for a date that is earlier than spreadsheets can count."""
    days = (moment.replace(tzinfo=None) - _day_zero()) / datetime.timedelta(days=1)
    return Serial(days) if days >= (0 if counts_from_1904.get() else 61) else iso_text(moment)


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


def _day_zero() -> datetime.datetime:
    return datetime.datetime(1904, 1, 1) if counts_from_1904.get() else datetime.datetime(1899, 12, 30)


def _month_number(text: str) -> int:
    return int(text) if text.isdigit() else _MONTHS.index(text.lower()) + 1


def _period(parts: dict[str, str]) -> pd.Period:
    if "quarter" in parts:
        return pd.Period(year=int(parts["year"]), quarter=int(parts["quarter"]), freq="Q")
    return pd.Period(year=int(parts["year"]), month=_month_number(parts["month"]), freq="M")


def _day(parts: dict[str, str], day: str, month: str) -> datetime.datetime | None:
    hour = int(parts["hour"] or 0)
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"].lower() == "p" else 0)
    try:
        moment = datetime.datetime(int(parts["year"]), _month_number(month), int(day), hour, int(parts["minute"] or 0))
    except ValueError:
        return None
    return moment + datetime.timedelta(seconds=float(parts["second"] or 0))
