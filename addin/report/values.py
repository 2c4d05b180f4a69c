"""Cells as a reader sees them, by the number formats of the templates."""

import datetime
import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from operator import eq, ge, gt, le, lt, ne
from typing import Any

import numpy as np

from quantsheet.addin.report.document import clean
from quantsheet.functions.core.cells import Serial
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.periods import serials
from quantsheet.templates.kit.formats import P_VALUE, chosen_format, is_number, with_decimals

MINUS, UNDEFINED = "−", "n/a"

_P_VALUE = re.compile(r"\b[pP][- _]?values?\b|^(\w+ )?p( \(.*\))?$")
_DIGITS = re.compile(r"(?P<grouped>#,##)?0(?:\.(?P<decimals>[0#]+))?(?P<exponent>E[+-]0+)?")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|_.|\[[^\]]*\]')
_SECTION = re.compile(r'(?:"[^"]*"|[^;"])+')
_CONDITION = re.compile(r"\[(<=|>=|<>|[<=>])(-?[\d.]+)\]")
_COMPARISONS = {"<": lt, "<=": le, "=": eq, "<>": ne, ">=": ge, ">": gt}
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def names_p_value(heading: Any) -> bool:
    return isinstance(heading, str) and _P_VALUE.search(heading) is not None


def shown(cell: Any, code: str = "General", is_p_value: bool = False, exact: bool = False) -> str:
    """An `exact` number has all its digits where its format would hide some."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, ErrorValue) or (is_number(cell) and not math.isfinite(cell)):
        return UNDEFINED
    if not is_number(cell):
        return clean(str(cell)).strip()
    if is_date(cell, code):
        return serials.iso_text(as_date(cell))
    if (is_p_value or code == P_VALUE) and 0 <= cell <= 1:
        return "< 0.001" if cell < 0.001 else _fixed(cell, 3)
    if exact and not _shows_all(cell, code):
        return f"{cell:.15g}".replace("-", MINUS, cell < 0)
    return _number(cell, code)


def typeset(sentence: str) -> str:
    """With true minus signs, and with no line ending inside "p < 0.001"."""
    sentence = re.sub(r"(?<=[ (])-(?=\d)", MINUS, sentence)
    return re.sub(r"\b([pn]) ([<=>]) (?=\d)", "\\1\N{NO-BREAK SPACE}\\2\N{NO-BREAK SPACE}", sentence)


def is_date(cell: Any, code: str) -> bool:
    if not is_number(cell) or not 0 < cell <= serials.LAST_SERIAL:
        return False
    if code.startswith("[") and cell > serials.LIKELY_SERIALS[1]:
        return False  # the labels may be years, dates or codes
    return "yyyy" in _section(cell, code)[0] or isinstance(cell, Serial)


def as_date(serial: float) -> datetime.datetime:
    return serials.from_serials(np.array([serial]))[0].round("s").to_pydatetime()


def suited_format(heading: Any, cells: list[Any]) -> str:
    """For cells with no declared format. A time of 28.8 is not padded to 28.800, which would claim more digits."""
    code = chosen_format(heading, cells)
    if not (digits := _DIGITS.fullmatch(code)):
        return code
    numbers = [cell for cell in cells if is_number(cell) and math.isfinite(cell)]
    shorter = map(with_decimals, range(1, len(digits["decimals"] or "")))
    return next((each for each in shorter if all(_shows_all(number, each) for number in numbers)), code)


def _shows_all(number: float, code: str) -> bool:
    digits = re.sub(r"[^\d.]", "", _number(number, code))
    return bool(digits) and math.isclose(float(digits) / (100 if "%" in code else 1), abs(number), rel_tol=1e-12)


def _section(number: float, code: str) -> tuple[str, bool]:
    """The part of a format that applies to a number, and whether that part writes the sign itself."""
    sections = _SECTION.findall(code) or ["General"]
    if not _CONDITION.match(code):
        place = 1 if number < 0 else 2 if number == 0 else 0
        return (sections[place], place == 1) if place < len(sections) else (sections[0], False)
    for section in sections:
        condition = _CONDITION.match(section)
        if condition is None or _COMPARISONS[condition[1]](number, float(condition[2])):
            return section[condition.end() if condition else 0 :], False
    return "General", False


def _number(number: float, code: str) -> str:
    pattern, has_sign = _section(number, code)
    masked = _LITERAL.sub(lambda literal: " " * len(literal[0]), pattern)
    digits = _DIGITS.search(masked)
    if digits is None:
        return _general(number) if masked.strip() else _unquoted(pattern)
    number, scale = abs(number) if has_sign else number, 2 * ("%" in masked)
    decimals = len(digits["decimals"] or "")
    magnitude = math.floor(math.log10(abs(number))) if number else 0
    if digits["exponent"] and -4 <= magnitude <= 5:
        text = _fixed(number, max(0, decimals - magnitude), grouped=True)  # the same digits, easier to read
    elif digits["exponent"] or magnitude >= 15:
        text = _scientific(number * 10**scale, decimals if digits["exponent"] else 2)
    else:
        text = _fixed(number, decimals, bool(digits["grouped"] or decimals or scale), scale)
        if optional := (digits["decimals"] or "").count("#"):
            text = (text[:-optional] + text[-optional:].rstrip("0")).removesuffix(".")
    before, after = _unquoted(pattern[: digits.start()]), _unquoted(pattern[digits.end() :])
    return (before.removeprefix("+") if text.startswith(MINUS) else before.replace("-", MINUS)) + text + after


def _unquoted(pattern: str) -> str:
    return _LITERAL.sub(lambda literal: literal[1] or literal[2] or "", pattern)


def _general(number: float) -> str:
    """Whole numbers have no separators, since they may be years or codes."""
    if number and not 1e-6 <= abs(number) < 1e15:
        return _scientific(number, 2)
    decimals = max(2, 5 - math.floor(math.log10(abs(number)))) if number else 1
    return _fixed(number, decimals, grouped=number % 1 != 0).rstrip("0").removesuffix(".")


def _fixed(number: float, decimals: int, grouped: bool = False, scale: int = 0) -> str:
    """Rounded as a spreadsheet does it: to 15 digits, then halves away from zero."""
    rounded = _EXACT.quantize(Decimal(f"{number:.15g}").scaleb(scale), Decimal(1).scaleb(-decimals))
    return MINUS * (rounded < 0) + format(rounded.copy_abs(), ",f" if grouped else "f")


def _scientific(number: float, decimals: int) -> str:
    mantissa, exponent = f"{number:.{decimals}e}".split("e")
    return f"{mantissa.replace('-', MINUS)}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
