"""Cell addresses and rectangles, counted from 1."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

Position = tuple[int, int]

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = re.compile(r"(\$?)([A-Za-z]{1,3})?(?:(\$?)(\d+))?")


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def at(cls, position: Position, height: int = 1, width: int = 1) -> "Area":
        return cls(*position, position[0] + height - 1, position[1] + width - 1)

    @classmethod
    @functools.lru_cache(maxsize=4096)
    def parse(cls, text: str) -> "Area | None":
        """A1, A1:B2, A:B or 1:2, with or without dollars; None for anything else."""
        corners = [_CORNER.fullmatch(corner) for corner in text.split(":")]
        if len(corners) > 2 or not all(corners):
            return None
        letters, digits = zip(*((match[2], match[4]) for match in corners if match), strict=True)
        whole = len(corners) == 2 and ((all(letters) and not any(digits)) or (all(digits) and not any(letters)))
        if not whole and not (all(letters) and all(digits)):
            return None
        rows = sorted(map(int, digits)) if digits[0] else [1, LAST_ROW]
        columns = sorted(map(column_number, letters)) if letters[0] else [1, LAST_COLUMN]
        area = cls(rows[0], columns[0], rows[-1], columns[-1])
        return area if area.on_sheet else None

    @property
    def height(self) -> int:
        return self.bottom - self.top + 1

    @property
    def width(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.height * self.width

    @property
    def on_sheet(self) -> bool:
        return self.top >= 1 and self.left >= 1 and self.bottom <= LAST_ROW and self.right <= LAST_COLUMN

    def holds(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right

    def meets(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def positions(self) -> Iterator[Position]:
        return (
            (row, column) for row in range(self.top, self.bottom + 1) for column in range(self.left, self.right + 1)
        )

    def text(self, dollar: str = "") -> str:
        first, last = address((self.top, self.left), dollar), address((self.bottom, self.right), dollar)
        return first if first == last else f"{first}:{last}"

    def on(self, sheet: str) -> str:
        return f"{quoted(sheet)}!{self.text('$')}"


@functools.cache
def column_number(letters: str) -> int:
    return functools.reduce(lambda number, letter: 26 * number + ord(letter) - 64, letters.upper(), 0)


@functools.cache
def column_letters(number: int) -> str:
    return column_letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number else ""


def address(position: Position, dollar: str = "") -> str:
    return f"{dollar}{column_letters(position[1])}{dollar}{position[0]}"


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def split_sheet(reference: str) -> tuple[str | None, str]:
    """The sheet that a reference names, without its quotes, and the rest."""
    match = re.fullmatch(r"(?:'((?:[^']|'')+)'|([^'!]+))!(.+)", reference, re.DOTALL)
    if match is None:
        return None, reference
    return match[2] or match[1].replace("''", "'"), match[3]


def shifted(reference: str, rows: int, columns: int) -> str:
    """The reference as it reads when its formula is copied so many rows down and columns right."""
    prefix, mark, cells = reference.rpartition("!")
    if not (rows or columns) or Area.parse(cells) is None:
        return reference

    def moved(corner: str) -> str:
        match = _CORNER.fullmatch(corner)
        assert match is not None
        column_fixed, letters, row_fixed, digits = match.groups("")
        if not letters:
            column_fixed, row_fixed = "", column_fixed
        elif not column_fixed:
            letters = column_letters((column_number(letters) + columns - 1) % LAST_COLUMN + 1)
        if digits and not row_fixed:
            digits = str((int(digits) + rows - 1) % LAST_ROW + 1)
        return column_fixed + letters + row_fixed + digits

    return prefix + mark + ":".join(map(moved, cells.split(":")))
