"""Finds out how a text file is encoded."""

import codecs
import re

from quantsheet.addin.errors import CommandError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that are common letters in one Windows code page and rare signs in the other, next to a letter.
_CENTRAL = re.compile(
    rb"[A-Za-z][\x8c\x8f\x9c\x9f\xa5\xaf\xb9\xbf]|[\x8c\x8f\x9c\x9f\xa3\xa5\xaf\xb3\xb9][A-Za-z\xc0-\xff]|[A-Za-z\xc0-\xff]{2}\xb3"
)
_WESTERN = re.compile(rb"[\xe0\xe3\xe5\xe8\xec\xf2\xf8\xf9\xc0\xc5\xd8]|[aeiou]\xf1[aeou]|\xea[tm]e")


def decode(content: bytes, name: str, encoding: str | None, notices: list[str]) -> str:
    encoding = encoding or _marked(content) or _unmarked(content, name, notices)
    try:
        text = content.decode(encoding).removeprefix("\ufeff")
    except LookupError as error:
        raise CommandError(f"{encoding} is not a known encoding; try utf-8, cp1250 or cp1252.") from error
    except UnicodeError as error:
        raise CommandError(f"{name} is not {encoding} text; save it as UTF-8, or give --encoding.") from error
    if "\0" in text.rstrip("\0"):
        raise CommandError(f"{name} is neither a text table nor an .xlsx workbook.")
    return text.rstrip("\0\x1a")


def _marked(content: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)


def _unmarked(content: bytes, name: str, notices: list[str]) -> str:
    start = content[:4000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        page = 1252 if len(_WESTERN.findall(content)) > len(_CENTRAL.findall(content)) else 1250
        if content.decode("cp1250", "replace") != content.decode("cp1252", "replace"):
            notices.append(f"{name} was read as Windows-{page}; if letters look wrong, save it as UTF-8.")
        return f"cp{page}"
    return "utf-8"
