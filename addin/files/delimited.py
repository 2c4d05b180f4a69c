"""Splits a text file into fields, whatever separates them."""

import csv
import io
import re
from itertools import pairwise

from quantsheet.addin.errors import CommandError
from quantsheet.functions.reading import numbers
from quantsheet.functions.reading.evidence import is_word

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)
# R's write.table: quoted headings, then a quoted row name, all separated by spaces.
_QUOTED_THEN_SPACE = re.compile(r'"[^"\n]*"(?:(?: "[^"\n]*")+\n|\n"[^"\n]*" [^\s,;|])')
_TITLE_LINES = 6
_SAMPLE = 200_000  # characters


def split_fields(text: str, name: str) -> tuple[list[list[str]], str]:
    """The rows, and the separator."""
    text = re.sub(r"\r+\n|\r", "\n", text)
    declared = _SEPARATOR_LINE.match(text)
    body = text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(body, name)
    try:
        rows = _rows(body, separator, strict=True)
    except csv.Error as error:
        raise CommandError(f"{name} has a quotation mark that is never closed, or text after one ({error}).") from error
    _add_missing_corner(rows, body, separator)
    _rejoin_titles(rows, separator)
    _refuse_overlong_rows(rows, name, separator)
    return rows, separator


def _rows(text: str, separator: str, strict: bool = False) -> list[list[str]]:
    if strict and separator != " ":
        text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    return list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict))


def _separator(text: str, name: str) -> str:
    sample = text if len(text) <= _SAMPLE else text[:_SAMPLE].rpartition("\n")[0]
    if _QUOTED_THEN_SPACE.match(sample):
        return " "
    try:
        counts = {each: [len(row) for row in _rows(sample, each) if any(row)] or [1] for each in "\t;|,"}
    except csv.Error as error:
        raise CommandError(f"{name} is not a table of values ({error}).") from error
    shares = {each: sum(count > 1 for count in found) / len(found) for each, found in counts.items()}
    # Commas also stand inside numbers, so any other separator that most rows have is the more likely.
    regular_commas = shares[","] == 1 and len(set(counts[","])) == 1
    for each in "\t;|":
        if shares[each] == 1 or (shares[each] >= 0.5 and not regular_commas):
            return each
    return ";" if _is_one_column_of_decimals(sample, name) else ","


def _is_one_column_of_decimals(sample: str, name: str) -> bool:
    lines = [line.strip() for line in sample.splitlines() if line.strip()]
    # Excel does not quote a heading such as "Rate, %" where the separator is a semicolon.
    headed = len(lines) > 1 and ", " in lines[0] and is_word(lines[0])
    lines = lines[headed:]
    with_comma = [line for line in lines if "," in line]
    if not with_comma or not all("comma" in numbers.readings(line) for line in with_comma):
        return False
    telling = r",0\d|[ %]" if headed else r"^-?0,\d\d|,0\d|[ %]"
    if len(with_comma) < len(lines) or any(re.search(telling, line) for line in lines):
        return True
    raise CommandError(
        f'{name}: "{lines[0]}" may be one number or two; add a first line "sep=;" for one, or "sep=," for two.'
    )


def _add_missing_corner(rows: list[list[str]], text: str, separator: str) -> None:
    """R writes no heading over its row names, so that the header is one field short."""
    body = [row for row in rows[1:] if row]
    if len(body) < 2 or any(len(row) != len(rows[0]) + 1 for row in body) or len({row[0] for row in body}) < len(body):
        return
    is_quoted = all(line.startswith('"') for line in text.split("\n", 3)[:3])
    is_counted = separator == "\t" and all(row[0] == str(number) for number, row in enumerate(body, 1))
    if is_quoted or is_counted:
        rows[0].insert(0, "")


def _rejoin_titles(rows: list[list[str]], separator: str) -> None:
    """A short line of words above a blank line or a wider header is a title that happens to contain the separator."""
    width = max(map(len, rows[: _TITLE_LINES * 3]), default=0)
    for row, below in pairwise(rows[: _TITLE_LINES + 1]):
        if len(row) >= width:
            return
        if row and is_word(row[0]) and all(is_word(field) for field in below[1:] if field):
            row[:] = [f"{separator} ".join(row)]


def _refuse_overlong_rows(rows: list[list[str]], name: str, separator: str) -> None:
    """More fields than headings means that a separator stands inside a value, and the columns are out of step."""
    filled = [(line, row) for line, row in enumerate(rows, 1) if sum(map(bool, row)) > 1]
    if not filled or not all(is_word(field) for field in filled[0][1] if field):
        return
    headings = len(filled[0][1])
    for line, row in filled:
        if any(row[headings:]):
            raise CommandError(
                f"{name}, line {line}: found {len(row)} fields under {headings} headings; "
                f"put values that contain {separator!r} in quotation marks."
            )
