"""Turns the text fields of a file into cells. Each column settles its own notation, or else the file does."""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from quantsheet.addin.errors import CommandError
from quantsheet.functions.core.cells import NO_DATA, Cell, Grid, is_missing_mark
from quantsheet.functions.periods import serials, spelling
from quantsheet.functions.periods.spelling import Order
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.block import turned
from quantsheet.functions.reading.evidence import heads_time

_TRUTH = {"true": True, "false": False, "prawda": True, "fałsz": False}
_GUARDED = re.compile(r"'[=+\-@#]")  # as our own CSV export writes such text
_LONG_CODE = re.compile(r"\d{16,}")  # a float would lose its last digits
_DOTTED_MONTH = re.compile(r"\d\d?\.\d{4}|\d{4}\.\d\d")
_SAMPLE = 50  # fields


@dataclass(frozen=True)
class Notation:
    """What the user says about a file, for where it cannot speak for itself."""

    decimal: numbers.Mark | None = None
    dates: Order | None = None
    encoding: str | None = None


@dataclass(frozen=True)
class _Convention:
    """Numbers or dates: two ways to read each text, and how to choose between them."""

    readings: Callable[[str], Mapping[Any, Any]]
    describe: Callable[[str, Any], str]
    advice: str


_NUMBERS = _Convention(
    lambda text: {} if _LONG_CODE.fullmatch(text) else numbers.readings(text),
    numbers.two_readings,
    "give --decimal point or --decimal comma, or load the data from an .xlsx",
)
_DATES = _Convention(
    lambda text: {order: day for order, day in spelling.readings(text).items() if isinstance(day, datetime.datetime)},
    spelling.two_readings,
    "give --dates dmy or --dates mdy, or write dates as 2024-03-31",
)


def to_cells(rows: list[list[str]], name: str, separator: str, notation: Notation) -> Grid:
    columns = [[text.strip() for text in column] for column in zip_longest(*rows, fillvalue="")]
    numeric = [[""] * len(column) if _keeps_its_text(column, place) else column for place, column in enumerate(columns)]
    amounts = _settle(numeric, _NUMBERS, name, notation.decimal, "point" if separator == "," else None)
    others = [
        [text if text not in found else "" for text in column] for column, found in zip(columns, amounts, strict=True)
    ]
    days = _settle(others, _DATES, name, notation.dates, None)
    return turned([_column(*each) for each in zip(columns, amounts, days, strict=True)])


def _keeps_its_text(texts: list[str], place: int) -> bool:
    """Whether numbers would lose what the column says: the 0 of the month 10.2020, or that its currencies differ."""
    sample = [text for text in texts[1:_SAMPLE] if text[:1].isdigit()]
    if sample and all(map(_DOTTED_MONTH.fullmatch, sample)):
        is_dated = heads_time(texts[0]) or (place == 0 and any(text[0] == "0" for text in sample))
        if is_dated and spelling.decoded(sample) is not None:
            return True
    if not any(map(numbers.currency_of, texts[:_SAMPLE])):
        return False
    return len({numbers.currency_of(text) for text in set(texts) if numbers.readings(text)} - {""}) > 1


def _column(texts: list[str], amounts: dict[str, float], days: dict[str, datetime.datetime]) -> list[Cell]:
    known: dict[str, Cell] = {"": None, **amounts, **{text: serials.to_serial(day) for text, day in days.items()}}
    words = set(texts).difference(known)
    # A dash among names may be a name; among numbers, or alone under a heading, it means no data.
    measured = len(known) > 1 or sum(word.casefold() not in NO_DATA for word in words) <= 1
    for word in words:
        missing = measured and word.casefold() in NO_DATA
        known[word] = None if missing else word[1:] if _GUARDED.match(word) else _TRUTH.get(word.casefold(), word)
    cells = [known[text] for text in texts]
    # NA and its like mean no data below the heading of a column that has no other word.
    marks = {word for word in words if is_missing_mark(word)}
    if marks and amounts and words - marks <= {texts[0], *filter(_is_dash, words)}:
        cells[1:] = [None if text in marks else cell for text, cell in zip(texts[1:], cells[1:], strict=True)]
    return cells


def _is_dash(word: str) -> bool:
    return word.casefold() in NO_DATA


def _settle(
    columns: list[list[str]], convention: _Convention, name: str, given: str | None, usual: str | None
) -> list[dict[str, Any]]:
    """Per column, the value of each text that the convention can read."""
    found = [
        {text: each for text in dict.fromkeys(column) if (each := convention.readings(text))} for column in columns
    ]
    shown = [{next(iter(each)) for each in column.values() if len(each) == 1} for column in found]
    in_file = set().union(*shown)
    settled = []
    for number, (texts, column, own) in enumerate(zip(columns, found, shown, strict=True), 1):
        ways = {given} if given else own or in_file
        values = {}
        for text, each in column.items():
            distinct = set(each.values())
            way = next(iter(ways)) if len(ways) == 1 else usual if not own and "," not in text else None
            if len(each) == 1 and ways != set(each) and (given or len(own) > 1):
                problem = f'"{text}" is not written like {"the notation given" if given else "others in its column"}'
                raise CommandError(
                    f"{name}, line {texts.index(text) + 1}, column {number}: {problem}; use one notation."
                )
            if len(distinct) > 1 and way is None:
                problem = convention.describe(text, each)
                raise CommandError(
                    f"{name}, line {texts.index(text) + 1}, column {number}: {problem}; {convention.advice}."
                )
            values[text] = distinct.pop() if len(distinct) == 1 else each[way]
        settled.append(values)
    return settled
