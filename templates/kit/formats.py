"""Number formats and column widths, chosen from the values that a block holds."""

import datetime
import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from typing import Any

from quantsheet.functions.core.labels import label_text, without_note

WHOLE = "0"
AMOUNT = "#,##0"
SIGNED = "+#,##0;-#,##0;0"
DECIMAL_2 = "#,##0.00"
DECIMAL_4 = "0.0000"
P_VALUE = '[<0.001]"<0.001";0.000'
PERCENT = "0.00%"
ANY_SIZE = "General;-General"  # for rows in different units; reports round each as its standard error or deviation
DATE = "yyyy-mm-dd"
TEXT = "@"  # a column for remarks, which has room for them while it is empty

_DATE_AND_TIME = "yyyy-mm-dd hh:mm:ss"
DATE_OR_NUMBER = "[>=10000]yyyy-mm-dd;General"  # for labels that are years in one user's data and dates in another's
_LOGICAL = '"TRUE";;"FALSE"'  # for Calc, which holds logical values as 1 and 0
_TIME_HEADING = re.compile(r"\b(date|day|week|month|quarter|period|origin)\b", re.IGNORECASE)
_P_VALUE_HEADING = re.compile(r"\bp[- ]value\b", re.IGNORECASE)
_YEAR_HEADING = re.compile(r"\byear\b", re.IGNORECASE)


def heading_of(cell: Any) -> str:
    return "" if cell is None else without_note(label_text(cell))


def matches(cell: Any, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(text, pattern) for pattern in patterns for text in (heading_of(cell), label_text(cell)))


def declared_format(formats: Mapping[str, str], *names: Any) -> str | None:
    texts = {text for name in names for text in (heading_of(name), label_text(name))}
    return next((code for pattern, code in formats.items() if any(fnmatchcase(text, pattern) for text in texts)), None)


def is_number(cell: Any) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def chosen_format(heading: Any, values: Sequence[Any], is_label: bool = False, as_entered: bool = False) -> str:
    moments = [cell for cell in values if isinstance(cell, datetime.datetime)]
    if moments:
        return _DATE_AND_TIME if any(moment.time() != datetime.time() for moment in moments) else DATE_OR_NUMBER
    numbers = [abs(cell) for cell in values if is_number(cell)]
    if is_label or (numbers and min(numbers) >= 10_000 and re.search(r"\bdate\b", heading_of(heading), re.IGNORECASE)):
        return DATE_OR_NUMBER if _TIME_HEADING.search(heading_of(heading)) else "General"
    if not numbers and any(isinstance(cell, bool) for cell in values):
        return _LOGICAL
    if as_entered or not numbers:
        return "General"
    largest = max(numbers)
    if largest <= 1 and _P_VALUE_HEADING.search(heading_of(heading)):
        return P_VALUE
    if all(float(number).is_integer() for number in numbers):
        years = min(numbers) >= 1800 and largest <= 2200 and _YEAR_HEADING.search(heading_of(heading))
        return AMOUNT if largest >= 1000 and not years else "General"
    if largest >= 100:
        return AMOUNT if largest >= 10_000 else "#,##0.0" if largest >= 1000 else DECIMAL_2
    return "0.000" if largest >= 10 else "0.000000" if 1e-9 < largest < 0.005 else DECIMAL_4


def with_decimals(count: int) -> str:
    return "#,##0" + ("." + "0" * count if count else "")


def shown_length(cell: Any, code: str) -> int:
    """About how many characters a value takes in a format."""
    if "yyyy" in code and (isinstance(cell, datetime.datetime) or (is_number(cell) and cell >= 10_000)):
        return 19 if "hh" in code else 10
    if not is_number(cell):
        return 0 if cell is None else len(str(cell))
    if code == P_VALUE:
        return len("<0.001")
    if "General" in code:
        return len(f"{cell:.8g}")
    decimals = len(code.partition(".")[2].rstrip("%"))
    return len(f"{cell * (100 if '%' in code else 1):,.{decimals}f}") + code.count("%")
