"""Dates and periods written as text or as codes.

`readings` knows the forms that are dates wherever they stand. `decoded` adds those that only a whole column of labels
can vouch for, such as Apr-20, 202403 or IV kw. 2024; such labels stay as the user wrote them.
"""

import datetime
import functools
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from quantsheet.functions.periods.calendar import are_years

Order = Literal["dmy", "mdy"]
Moment: TypeAlias = datetime.datetime | pd.Period
Readings = dict[Order, Moment]

_MONTH_NAMES = (
    "january jan styczeń stycznia sty",
    "february feb luty lutego lut",
    "march mar marzec marca",
    "april apr kwiecień kwietnia kwi",
    "may maj maja",
    "june jun czerwiec czerwca cze",
    "july jul lipiec lipca lip",
    "august aug sierpień sierpnia sie",
    "september sept sep wrzesień września wrz",
    "october oct październik października paź",
    "november nov listopad listopada lis",
    "december dec grudzień grudnia gru",
)
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split()
_NUMBER_OF = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_NUMBER_OF |= {numeral: number for number, numeral in enumerate(_ROMAN, 1)}
_CENTURY_TURNS = 69  # two-digit years from here on are 19xx, as in C and Python

_YEAR, _SHORT_YEAR = r"(?P<year>[12]\d{3})", r"'?(?P<year>\d\d)"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_MONTH = r"(?P<month>0?[1-9]|1[0-2])"
_NAMED_MONTH = rf"(?P<month>{'|'.join(' '.join(_MONTH_NAMES).split())})\.?"
_QUARTER = r"(?P<quarter>[1-4]|i{1,3}|iv)"
_QUARTER_WORD = r"(?:q|qtr\.?|quarter|kw\.?|kwarta[łl])"
_HALF, _HALF_WORD = r"(?P<half_year>[12]|ii?)", r"(?:[hs]|pół\.?|półrocze)"
# A zone is dropped, since a quote belongs to the day on its own exchange's clock.
_TIME = (
    r"(?:[ T](?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?(?: ?(?P<half>[ap])m)?"
    r"(?:Z| UTC| ?[-+]\d\d(?::?\d\d)?)?)?"
)
# Provisional figures get a star or a letter, and Polish adds "r." for the year.
_FOOTNOTE = re.compile(r"(?<=\d)(?: ?\*+| ?r\.?| roku?| ?\(?[aefp]\)?| \[YR\d{4}\w*\])$", re.IGNORECASE)


def _compiled(*patterns: str) -> list[re.Pattern[str]]:
    return [re.compile(pattern.replace(r"\d", "[0-9]"), re.IGNORECASE) for pattern in patterns]


_SURE = _compiled(
    rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_TIME}",
    rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}{_TIME}",
    rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_YEAR}{_TIME}",
    rf"(?P<day>\d\d?)[- ]{_NAMED_MONTH}[- ]{_YEAR}{_TIME}",
    rf"{_NAMED_MONTH} (?P<day>\d\d?),? {_YEAR}{_TIME}",
    rf"{_YEAR}(?:[-/]|-?M)(?P<month>0[1-9]|1[0-2])",
    rf"{_NAMED_MONTH}[- ]{_YEAR}",
    rf"{_YEAR}[- :]?Q(?P<quarter>[1-4])",
    rf"Q(?P<quarter>[1-4])[- /]?{_YEAR}",
)
# The first group of forms that reads every label of a column wins.
_BY_COLUMN = [
    _SURE,
    _compiled(rf"{_YEAR}:(?P<quarter>[1-4])"),
    _compiled(_YEAR, rf"(?:FY|CY|AY|UY|rok) ?{_ANY_YEAR}", rf"(?:FY ?)?{_YEAR} ?[-/–] ?(?P<following>\d\d|\d{{4}})"),
    _compiled(
        rf"{_QUARTER}(?:st|nd|rd|th|\.)? ?{_QUARTER_WORD}[- /]?(?:FY)?{_ANY_YEAR}",
        rf"{_QUARTER_WORD} ?{_QUARTER}[- /]?(?:FY)?{_ANY_YEAR}",
        rf"(?:FY)?{_ANY_YEAR}[- /.]?{_QUARTER_WORD} ?{_QUARTER}",
        rf"{_YEAR}[- /]{_QUARTER} ?{_QUARTER_WORD}",
    ),
    _compiled(
        rf"{_YEAR}[- ]?{_HALF_WORD}{_HALF}",
        rf"{_HALF_WORD}{_HALF}[- /]?{_ANY_YEAR}",
        rf"{_HALF} ?{_HALF_WORD}[- /]?{_ANY_YEAR}",
    ),
    _compiled(
        rf"{_NAMED_MONTH}[- /]?{_ANY_YEAR}",
        rf"{_YEAR}[- /]?{_NAMED_MONTH}",
        rf"{_YEAR}(?:[-/:]|[- ]?M){_MONTH}",
        rf"{_YEAR}\.?(?P<month>0[1-9]|1[0-2])",
        rf"{_MONTH}[-/.]{_YEAR}",
    ),
    _compiled(rf"(?P<month>{'|'.join(_ROMAN)})[-/. ]{_YEAR}"),
    _compiled(rf"{_YEAR}[- ]?W(?P<week>\d\d?)", rf"W(?:eek )?(?P<week>\d\d?)[- /]{_YEAR}"),
    _compiled(
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)[- ]?{_NAMED_MONTH}[- ]?{_ANY_YEAR}{_TIME}",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_SHORT_YEAR}{_TIME}",
        rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_ANY_YEAR}{_TIME}",
    ),
]
_PERIOD_LIKE = re.compile(
    rf".*(?<!\d)(?:19|20)\d\d(?!\d).*|\d\d?[-/.]\d\d?[-/.]\d\d.*|(?:\d\d?[- ])?{_NAMED_MONTH}(?:[- ]\d\d?)?"
    rf"|{_QUARTER_WORD} ?{_QUARTER}",
    re.IGNORECASE,
)
_UNIX_SECONDS = (10**8, 5 * 10**9)


@functools.lru_cache(maxsize=4096)
def readings(text: str) -> Readings:
    """The date, month or quarter that the text is, with the day first and with the month first."""
    return _read(text.strip(), _SURE)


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


def decoded(labels: Sequence[Any]) -> pd.Index | None:
    """The dates or periods that all the labels spell; None if any does not, or if two readings disagree."""
    return _times_of_column(tuple(labels)) if len(labels) and spells_period(labels[0]) else None


@functools.lru_cache(maxsize=4096, typed=True)
def spells_period(label: Any) -> bool:
    return _times_of((label,), settle=False) is not None


def looks_like_periods(labels: Sequence[Any]) -> bool:
    """Whether most labels are meant as times, as Jan, Spring 2001 and 1/2/24 are, though their order is unknown."""
    sample = list(labels[:50])
    alike = sum(not isinstance(label, str) or bool(_PERIOD_LIKE.fullmatch(label.strip())) for label in sample)
    return 2 * alike > len(sample)


@functools.lru_cache(maxsize=32)
def _times_of_column(labels: tuple[Any, ...]) -> pd.Index | None:
    return _times_of(labels)


def _times_of(labels: tuple[Any, ...], settle: bool = True) -> pd.Index | None:
    if all(isinstance(label, int | float) and label >= _UNIX_SECONDS[0] for label in labels):
        return _unix_times(np.array(labels, dtype=float))
    texts = {label: _FOOTNOTE.sub("", " ".join(str(label).split()).removesuffix(".0")) for label in set(labels)}
    for forms in _BY_COLUMN:
        found: dict[Any, Readings] = {}
        for label, text in texts.items():
            found[label] = _read(text, forms)
            if not found[label]:
                break
        else:
            ways = [[found[label][order] for label in labels] for order in sorted(orders_that_fit(found.values()))]
            if times := _settled(ways) if settle else ways[0]:
                return _as_index(times)
    return None


def _settled(ways: list[list[Moment]]) -> list[Moment] | None:
    """Of day first and month first, the one that is left; or the only one that runs in order."""
    if len(ways) == 2 and ways[0] != ways[1]:
        ways = [times for times in ways if times in (sorted(times), sorted(times, reverse=True))]
        # If both run the same way, the order is known. The first of each month is likelier than twelve days in a row.
        ways = sorted(ways, key=lambda times: len({time.day for time in times}))[:1] if _agree(ways) else []
    return ways[0] if ways else None


def _agree(ways: list[list[Moment]]) -> bool:
    return len({times[0] < times[-1] for times in ways}) == 1


def _as_index(times: list[Moment]) -> pd.Index | None:
    kinds = {time.freqstr if isinstance(time, pd.Period) else None for time in times}
    if len(kinds) > 1:
        return None
    return pd.DatetimeIndex(times) if None in kinds else pd.PeriodIndex(times)


def _unix_times(numbers: np.ndarray) -> pd.Index | None:
    for unit, scale in (("s", 1), ("ms", 1000)):
        if _UNIX_SECONDS[0] * scale <= numbers.min() and numbers.max() <= _UNIX_SECONDS[1] * scale:
            return pd.to_datetime(numbers, unit=unit)
    return None


def _read(text: str, forms: list[re.Pattern[str]]) -> Readings:
    match = next(filter(None, (form.fullmatch(text) for form in forms)), None)
    if match is None:
        return {}
    parts = {name: value for name, value in match.groupdict().items() if value}
    if "first" not in parts:
        moment = _moment(parts)
        return {} if moment is None else {"dmy": moment, "mdy": moment}
    both: dict[Order, Moment | None] = {
        "dmy": _moment(parts | {"day": parts["first"], "month": parts["next"]}),
        "mdy": _moment(parts | {"day": parts["next"], "month": parts["first"]}),
    }
    return {order: moment for order, moment in both.items() if moment is not None}


def _moment(parts: dict[str, str]) -> Moment | None:
    number: Callable[[str], int] = lambda name: _NUMBER_OF.get(parts[name].lower()) or int(parts[name])  # noqa: E731
    year = number("year")
    year += 0 if year > 99 else 1900 if year >= _CENTURY_TURNS else 2000
    try:
        if "day" in parts:
            return _with_time(datetime.datetime(year, number("month"), number("day")), parts)
        if "week" in parts:
            return pd.Period(datetime.date.fromisocalendar(year, number("week"), 1), freq="W-SUN")
        if "month" in parts:
            return pd.Period(year=year, month=number("month"), freq="M")
        if "quarter" in parts or "half_year" in parts:
            quarter = number("quarter") if "quarter" in parts else 2 * number("half_year")
            return pd.Period(year=year, quarter=quarter, freq="Q")
        is_one_year = "following" not in parts or number("following") in (year + 1, (year + 1) % 100)
        return pd.Period(year=year, freq="Y") if is_one_year and are_years(year) else None
    except ValueError:
        return None


def _with_time(day: datetime.datetime, parts: dict[str, str]) -> datetime.datetime:
    if "hour" not in parts:
        return day
    hour = int(parts["hour"])
    if "half" in parts:
        hour = hour % 12 + (12 if parts["half"].lower() == "p" else 0)
    return day.replace(hour=hour, minute=int(parts["minute"])) + datetime.timedelta(
        seconds=float(parts.get("second", 0))
    )
