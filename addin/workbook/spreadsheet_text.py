"""Text in spreadsheet XML, where a character that XML forbids is written as _x0001_."""

import re

# openpyxl's own escape would spoil line breaks, and miss text that merely looks escaped.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def escape(text: str) -> str:
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def unescape(text: str) -> str:
    if "_x" not in text:
        return text
    from openpyxl.utils import escape as escapes  # a slow import, which few runs need

    text = escapes.unescape(text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # joins escaped surrogate pairs
