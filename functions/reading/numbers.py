"""Numbers kept as text, with a decimal point or a decimal comma."""

import math
import re
from collections.abc import Iterable
from typing import Literal

Mark = Literal["point", "comma"]
Readings = dict[Mark, float]

_PLAIN = re.compile(r"-?(?:0(?:\.\d+)?|[1-9]\d{0,99}(?:\.(?:\d\d?|\d{4,}))?)", re.ASCII)  # common, read quickly
_SPACES = re.compile(r"[\s\u00a0\u202f\u2009'’]+")
_DRESSED = re.compile(r"(?P<sign>[-+−–]?) ?(?P<body>[\d.,][\d., ]*?)(?P<exponent>[eE][-+]?\d{1,3})? ?(?P<percent>%?)")

_SIGNS, _CODES = r"(?:US|[ACR])?\$|[€£¥₹]|zł", "PLN|USD|EUR|GBP|CHF"
# "EUR 2024" is a heading.
_CURRENCY = re.compile(
    rf"(?:^|(?<=^[-+−(]))(?:{_SIGNS}|(?:{_CODES})(?! ?(?:19|20)\d\d$)) ?(?=[-−(\d.,])"
    rf"|(?<=[\d)]) ?(?:{_SIGNS}|{_CODES})(?=\)?$)"
)
_SIGN_OF = {"PLN": "zł", "USD": "$", "US$": "$", "EUR": "€", "GBP": "£"}


def _body(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"0|[1-9]\d*|[1-9]\d{{0,2}}(?:{group}\d{{3}})+|[1-9]\d{{0,2}}(?: \d{{3}})+"
    return re.compile(rf"(?:{whole})(?:{decimal}\d+)?|{decimal}\d+", re.ASCII)


_BODIES: dict[Mark, tuple[re.Pattern[str], dict[int, str | None]]] = {
    "point": (_body(r"\.", ","), {ord(","): None, ord(" "): None}),
    "comma": (_body(",", r"\."), {ord("."): None, ord(" "): None, ord(","): "."}),
}


def readings(text: str) -> Readings:
    """The number that the text is under each decimal mark that fits it. A code such as 007 is no number."""
    if _PLAIN.fullmatch(text):
        return {"point": float(text)} if "." in text else {"point": float(text), "comma": float(text)}
    text = _SPACES.sub(" ", text).strip()
    text = text if "%" in text else _CURRENCY.sub("", text, count=1)
    bracketed = text.startswith("(") and text.endswith(")")
    parts = _DRESSED.fullmatch(text[1:-1].strip() if bracketed else text)
    if not parts or (bracketed and parts["sign"]):
        return {}
    sign = "-" if bracketed or parts["sign"] not in ("", "+") else ""
    exponent = int((parts["exponent"] or "e0")[1:]) - (2 if parts["percent"] else 0)
    return {
        mark: number
        for mark, (pattern, plain) in _BODIES.items()
        if pattern.fullmatch(parts["body"])
        and math.isfinite(number := float(f"{sign}{parts['body'].translate(plain)}e{exponent}"))
    }


def currency_of(text: str) -> str:
    """The currency that an amount is written with; empty if none."""
    found = None if _PLAIN.fullmatch(text) else _CURRENCY.search(_SPACES.sub(" ", text).strip())
    return _SIGN_OF.get(found[0].strip(), found[0].strip()) if found else ""


def is_ambiguous(reading: Readings) -> bool:
    return len(set(reading.values())) > 1


def marks_that_fit(column: Iterable[Readings]) -> set[Mark]:
    """The decimal marks under which every number of a column can be read."""
    marks: set[Mark] = {"point", "comma"}
    for reading in column:
        if reading:
            marks.intersection_update(reading)
    return marks


def two_readings(text: str, reading: Readings) -> str:
    return f'"{text.strip()}" may be {reading["point"]:.12g} or {reading["comma"]:.12g}'
