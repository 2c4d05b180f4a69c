"""Fits a table of text to the page: folded, in smaller type, turned, or split into panels that repeat its labels."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from quantsheet.addin.report.document import CELL_PADDING, TEXT_WIDTH, Column, Entry, Panel
from quantsheet.addin.report.lettering import text_width, wrapped
from quantsheet.addin.report.values import UNDEFINED

ELLIPSIS = "…"

_SIZES = (9.0, 8.5, 8.0)
_WIDEST_WORD, _WRAPPED_LABEL = 110.0, 125.0
_HEADING_LINES = 3
_MOST_PANELS = 3
_MOST_TURNED_ROWS = 30
_TEXT_GAP, _FOLD_GAP = 8.0, 22.0  # before text that follows numbers; between the halves of a folded table
_LEAST_FOLDED = 14
_NUMBER = re.compile(r"(?:<\s|[−+(])?\d[\d,]*(?P<tail>(?:\.\d+)?(?:%|×10\S+|\)|\*+)?)")


@dataclass(frozen=True)
class Fitted:
    panels: list[Panel]
    font_size: float
    columns_left_out: int = 0


@dataclass(frozen=True)
class _Measured:
    """A column that can wrap to the `least` width, and needs no wrapping at the `natural` one."""

    heading: str
    entries: list[Entry]
    is_numeric: bool
    least: float
    natural: float
    gap: float = 0

    def after(self, gap: float) -> "_Measured":
        return replace(self, least=self.least + gap, natural=self.natural + gap, gap=gap)


def fit(
    header: Sequence[str],
    rows: Sequence[Sequence[Entry]],
    total: bool = False,
    full: bool = False,
    may_turn: bool = False,
    may_fold: bool = True,
    largest: float = _SIZES[0],
) -> Fitted:
    """Without `full`, a table too wide for a few panels loses its middle columns."""
    for size in (size for size in _SIZES if size <= largest):
        columns = _spaced([_measure(header, rows, place, size) for place in range(len(header))])
        is_narrow = 2 * sum(column.natural for column in columns) + _FOLD_GAP <= TEXT_WIDTH
        if may_fold and is_narrow and not total and _LEAST_FOLDED <= len(rows) <= 2 * _MOST_TURNED_ROWS:
            return Fitted([_panel(_folded(columns), total, stretch=True)], size)
        if sum(column.least for column in columns) <= TEXT_WIDTH:
            return Fitted([_panel(columns, total)], size)
    if may_turn and len(rows) < len(header) <= _MOST_TURNED_ROWS:
        body = [[Entry(header[place]), *(row[place] for row in rows)] for place in range(1, len(header))]
        turned = fit(["", *(row[0].text for row in rows)], body, largest=largest)
        if len(turned.panels) == 1:
            return turned
    labels, *others = columns
    groups = _groups(others, TEXT_WIDTH - labels.least)
    if not full and len(groups) > _MOST_PANELS:
        groups = [*groups[: _MOST_PANELS - 1], groups[-1]]
    panels = [_panel([labels, *group], total, stretch=True) for group in groups]
    return Fitted(panels, size, len(others) - sum(map(len, groups)))


def _measure(header: Sequence[str], rows: Sequence[Sequence[Entry]], place: int, size: float) -> _Measured:
    heading, entries = header[place], [row[place] for row in rows]
    filled = [entry.text for entry in entries if entry.text not in ("", ELLIPSIS, UNDEFINED)]
    is_numeric = place > 0 and 2 * sum(_NUMBER.fullmatch(text) is not None for text in filled) >= len(filled)
    if is_numeric:
        entries = _aligned(entries, size)
    body = max(text_width(entry.text, size, entry.bold) + entry.indent for entry in entries)
    words = [text_width(word, size, entry.bold) for entry in entries for word in entry.text.split(" ")]
    word = max([*words, *(text_width(word, size, bold=True) for word in heading.split())])
    least = max(min(word, _WIDEST_WORD), min(body, _WRAPPED_LABEL))
    while len(wrapped(heading, size, least, bold=True)) > _HEADING_LINES and least < _WIDEST_WORD:
        least += size
    natural = max(least, body, min(text_width(heading, size, bold=True), _WRAPPED_LABEL))
    return _Measured(heading, entries, is_numeric, least + 2 * CELL_PADDING, natural + 2 * CELL_PADDING)


def _spaced(columns: list[_Measured]) -> list[_Measured]:
    spaced = (right.after(_TEXT_GAP * (left.is_numeric and not right.is_numeric)) for left, right in pairwise(columns))
    return [columns[0], *spaced]


def _folded(columns: list[_Measured]) -> list[_Measured]:
    """The second half of the rows beside the first."""
    half, is_odd = math.ceil(len(columns[0].entries) / 2), len(columns[0].entries) % 2
    left = [replace(column, entries=column.entries[:half]) for column in columns]
    right = [replace(column, entries=[*column.entries[half:], *[Entry("")] * is_odd]) for column in columns]
    # The gap takes twice a column's share of the spare room, so that each value stays nearer to its own label.
    spare = TEXT_WIDTH - 2 * sum(column.natural for column in columns)
    return [*left, right[0].after(max(_FOLD_GAP, spare / (len(columns) + 1))), *right[1:]]


def _aligned(entries: list[Entry], size: float) -> list[Entry]:
    numbers = [_NUMBER.fullmatch(entry.text) for entry in entries]
    tails = [text_width(number["tail"], size) if number else None for number in numbers]
    longest = max(filter(None, tails), default=0)
    # The faces' digits are a little narrower than they are measured.
    return [
        entry if tail is None else replace(entry, indent=0.91 * (longest - tail))
        for entry, tail in zip(entries, tails, strict=True)
    ]


def _groups(columns: list[_Measured], room: float) -> list[list[_Measured]]:
    """The fewest runs of columns that fit, equally long if they can be."""
    groups: list[list[_Measured]] = [[]]
    for column in columns:
        if groups[-1] and sum(each.least for each in groups[-1]) + column.least > room:
            groups.append([])
        groups[-1].append(column)
    edges = [math.ceil(len(columns) * place / len(groups)) for place in range(len(groups) + 1)]
    even = [columns[start:end] for start, end in pairwise(edges)]
    return even if all(sum(column.least for column in group) <= room for group in even) else groups


def _panel(columns: list[_Measured], total: bool, stretch: bool = False) -> Panel:
    widths = _widths(columns, stretch)
    rows = list(zip(*(column.entries for column in columns), strict=True))
    if total and len(rows) > 1 and not any(entry.text for entry in rows[-1][1:]):
        rows, total = rows[:-1], False  # none of these columns has a total
    return Panel(
        [
            Column(column.heading, width, "right" if column.is_numeric else "left", column.gap)
            for column, width in zip(columns, widths, strict=True)
        ],
        rows,
        total,
    )


def _widths(columns: list[_Measured], stretch: bool) -> list[float]:
    least, natural = sum(column.least for column in columns), sum(column.natural for column in columns)
    if natural > TEXT_WIDTH:
        share = max(0, TEXT_WIDTH - least) / max(1, natural - least)
        return [column.least + share * (column.natural - column.least) for column in columns]
    # A table spans the page, or half of it where more would leave its figures far from their labels.
    is_small = not stretch and natural < 0.45 * TEXT_WIDTH
    spare = (TEXT_WIDTH * (0.5 if is_small else 1) - natural) / len(columns)
    return [column.natural + spare for column in columns]
