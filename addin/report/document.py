"""What a report says, apart from the format that it is written in. Lengths are in points."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from quantsheet.templates.kit.chart_blocks import ChartKind, Look

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 595.3, 841.9, 56.0  # A4
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
GUTTER = 18.0  # between two figures abreast
CELL_PADDING = 3.5  # on either side of a table's cell

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")


def clean(text: str) -> str:
    """Without the characters that XML forbids, or that would break or reverse a line."""
    return _UNPRINTABLE.sub(" ", text)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """An `opening` one stays on the page of what follows it."""

    text: str
    style: Literal["body", "opening", "lead", "small", "warning"] = "body"


@dataclass(frozen=True)
class Bullets:
    lines: Sequence[str]


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    basis: str = ""


@dataclass(frozen=True)
class KeyFigures:
    rows: Sequence[Sequence[KeyFigure]]


@dataclass(frozen=True)
class Entry:
    """A table's cell. `indent` is the room on its right that brings the decimal points of a column into line."""

    text: str
    bold: bool = False
    muted: bool = False
    struck: bool = False
    fill: str | None = None
    indent: float = 0


@dataclass(frozen=True)
class Column:
    """`gap` is the part of its width that keeps it clear of the column to its left."""

    heading: str
    width: float
    align: Literal["left", "right"]
    gap: float = 0


@dataclass(frozen=True)
class Panel:
    """As many of a table's columns as fit across the page. With a `total`, its last row is one.

    A rule sets apart the `foot`, a number of last rows.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Entry]]
    total: bool = False
    foot: int = 0

    @property
    def may_break(self) -> bool:
        """Whether it is so long that keeping it on one page could leave much of another blank."""
        return len(self.rows) > 21


@dataclass(frozen=True)
class Table:
    """One without a `number` has no caption."""

    title: str
    panels: Sequence[Panel]
    font_size: float
    notes: Sequence[str] = ()
    number: int | None = None


@dataclass(frozen=True)
class Trace:
    """A series: its `y` is NaN where it has a gap. A `faint` one is drawn in grey, and is not in the legend.

    One with a `far_edge` is a band, shaded from `y` to that.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float]
    look: Look | None = None
    labels: Sequence[str] = ()
    labels_at: Literal["right", "below"] = "right"
    colour: int = 0  # its place in the palette
    faint: bool = False
    far_edge: Sequence[float] = ()


@dataclass(frozen=True)
class Axis:
    """On an axis of `categories` or `periods`, a trace's x is a place among the `labels`; dates are days from 1970."""

    title: str
    scale: Literal["numbers", "years", "percent", "dates", "periods", "categories", "unmarked"] = "numbers"
    labels: Sequence[str] = ()
    limits: tuple[float | None, float | None] = (None, None)
    log: bool = False
    downwards: bool = False


@dataclass(frozen=True)
class Plot:
    kind: ChartKind
    traces: Sequence[Trace]
    x: Axis
    y: Axis


@dataclass(frozen=True)
class Figure:
    title: str
    plot: Plot
    notes: Sequence[str] = ()
    number: int = 0


@dataclass(frozen=True)
class Figures:
    """One figure across the page, or two abreast."""

    figures: Sequence[Figure]

    @property
    def width(self) -> float:
        """That of each figure."""
        return (TEXT_WIDTH - GUTTER * (len(self.figures) - 1)) / len(self.figures)


Part = Heading | Paragraph | Bullets | KeyFigures | Table | Figures


@dataclass(frozen=True)
class Document:
    """A `compact` one is a factsheet, in smaller type and with smaller figures."""

    title: str
    subtitle: str
    author: str
    date: str
    footer: str
    parts: Sequence[Part]
    compact: bool = False
