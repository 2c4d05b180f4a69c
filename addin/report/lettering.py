"""How wide text will be. Both formats are set in faces about as wide as STIX, which comes with matplotlib."""

import functools
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font, LoadFlags

FONT_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"

_BOLD = 1.08
_SAFETY = 1.06
_MEASURED_AT, _FIXED_POINT = 100, 65_536


def text_width(text: str, size: float, bold: bool = False) -> float:
    return sum(map(_advance, text)) * size * _SAFETY * (_BOLD if bold else 1)


def wrapped(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    """Its lines, broken at spaces. A word wider than `width` has a line of its own."""
    lines: list[str] = []
    for word in text.split():
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def shortened(text: str, size: float, width: float) -> str:
    """Cut in the middle if it is too wide, since long labels often differ only at their ends."""
    if text_width(text, size) <= width:
        return text
    kept = max(2, int(len(text) * width / text_width(text, size)) - 2)
    tail = max(1, kept // 3)
    return f"{text[: kept - tail].rstrip()}…{text[-tail:].lstrip()}"


@functools.cache
def _advance(character: str) -> float:
    font = _font()
    if not font.get_char_index(ord(character)):
        return 1.0
    return font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / _FIXED_POINT / _MEASURED_AT


@functools.cache
def _font() -> FT2Font:
    font = FT2Font(str(FONT_FOLDER / "STIXGeneral.ttf"))
    font.set_size(_MEASURED_AT, 72)
    return font
