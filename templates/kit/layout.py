"""Places a sheet's pieces by how they grow, so that no spill can run into another at any size.

A sheet is a row of bands. Fixed pieces stack in a band; a piece that grows down has a band to itself; those that grow
across share the last band, with the one that grows both ways at the bottom.
"""

import math
import statistics
import textwrap
from dataclasses import dataclass, field

from quantsheet.functions.core.labels import label_text
from quantsheet.templates.kit.blocks import Options, Text
from quantsheet.templates.kit.chart_blocks import Chart
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.study import Sheet, StudyError

ROW_HEIGHT = 15
BUTTON_ROW = 2
NOTE_WIDTH = 125  # characters of the sheet's own note per line

_FIRST_TITLE_ROW = 3
_BETWEEN_BLOCKS, _ROWS_ON_A_PAGE = 3, 30  # at the least
_MARGIN = 2
_GUTTER = (1.5, 1)  # a paste that is too wide shows in the first; the second holds the next band's notes


@dataclass
class Layout:
    sheet: Sheet
    pieces: list[Piece]
    buttons: dict[str, str]
    bands: list[list[Piece]] = field(default_factory=list)
    widths: list[float] = field(default_factory=lambda: [_MARGIN])
    heights: dict[int, float] = field(default_factory=dict)
    header_row: int = 0

    @property
    def has_growing_band(self) -> bool:
        """Whether a table that grows down has its header in `header_row`."""
        return any(band[0].grows_down for band in self.bands)

    def width_of(self, left: int, right: int) -> float:
        return sum(self.widths[left : right + 1])


def lay_out(sheet: Sheet, pieces: list[Piece], buttons: dict[str, str]) -> Layout:
    layout = Layout(sheet, pieces, buttons, _bands(sheet, pieces))
    for band in layout.bands:
        # A taller header row would stretch the same row of every other band.
        _place_across(layout, band, wrap_all=len(layout.bands) == 1)
    for piece in (piece for piece in pieces if piece.has_notes and sheet.role != "paper"):
        piece.note_lines = max(1, _note_lines(layout, piece, piece.notes))
    layout.header_row = _FIRST_TITLE_ROW + 1 + max(_lines_above(layout, band[0]) for band in layout.bands)
    for band in layout.bands:
        _place_down(layout, band)
    layout.heights |= {0: 26, 1: 4 + 13.5 * line_count(sheet.note, NOTE_WIDTH)}
    layout.heights[BUTTON_ROW] = 28 if buttons else 6
    return layout


def line_count(text: str, width: float) -> int:
    return len(textwrap.wrap(text, max(4, int(width))))


def _lines_above(layout: Layout, piece: Piece) -> int:
    """The function's notes stand under a table, unless it grows down and so has no fixed foot."""
    return _note_lines(layout, piece, piece.block.note) + piece.note_lines * piece.grows_down


def _note_lines(layout: Layout, piece: Piece, text: str) -> int:
    return line_count(text, 1.1 * min(NOTE_WIDTH, layout.width_of(piece.left, piece.right_edge)))


def _bands(sheet: Sheet, pieces: list[Piece]) -> list[list[Piece]]:
    bands: list[list[Piece]] = []
    for piece in pieces:
        if piece.grows_across:
            continue
        if piece.grows_down or not bands or bands[-1][-1].grows_down:
            bands.append([])
        bands[-1].append(piece)
    last = sorted((piece for piece in pieces if piece.grows_across), key=lambda piece: piece.grows_down)
    if sum(piece.grows_down for piece in last) > 1:
        raise StudyError(f"sheet {sheet.name} has two blocks that grow both ways; give one a sheet of its own")
    return [*bands, last] if last else bands


def _place_across(layout: Layout, band: list[Piece], wrap_all: bool) -> None:
    needs = [piece.column_widths(wrap_all or piece is band[0]) for piece in band]
    count = max(1, *(piece.width for piece in band), *map(len, needs))
    widths = [max([9, *(each[column] for each in needs if column < len(each))]) for column in range(count)]
    if band[-1].grows_across:
        # Other data will bring other columns, so none may be narrower than the usual one.
        widths[1:] = [max(width, statistics.median(widths[1:])) for width in widths[1:]]
    room = max(max(piece.room, 1.12 * len(piece.title), min(48, len(piece.block.note + piece.notes))) for piece in band)
    room = max([room, *(sum(widths[:2]) + piece.room for piece in band if isinstance(piece.block, Options))])
    left = len(layout.widths)
    if band[-1].grows_across:
        while sum(widths) < room:
            widths.append(widths[-1] if len(widths) > 1 else 12)
    elif sum(widths) < room:
        widths.append(max(1, room - sum(widths)))
    for piece in band:
        piece.sheet, piece.left, piece.right_edge = layout.sheet.name, left, left + len(widths) - 1
    layout.widths += widths if band[-1].grows_across else [*widths, *_GUTTER]


def _keeps_off_header_row(layout: Layout, band: list[Piece]) -> bool:
    """That row is frozen and printed on every page: it must not cut a chart, nor head another block further down."""
    if band[0].grows_down or not layout.has_growing_band:
        return False
    end = layout.header_row + sum(piece.height + piece.note_lines + _BETWEEN_BLOCKS for piece in band)
    return isinstance(band[0].block, Chart | Text) or (len(band) > 1 and (band[-1].grows_down or end > _ROWS_ON_A_PAGE))


def _place_down(layout: Layout, band: list[Piece]) -> None:
    row, first_top = _FIRST_TITLE_ROW, layout.header_row + _keeps_off_header_row(layout, band)
    for piece in band:
        piece.title_row = row
        piece.top = first_top if piece is band[0] else row + 1 + _lines_above(layout, piece)
        row = piece.top + piece.height + piece.note_lines + 1
        header = zip(piece.rows[0] if piece.rows else (), layout.widths[piece.left :], strict=False)
        lines = max((line_count(label_text(cell or ""), math.floor(width - 1.5)) for cell, width in header), default=1)
        for place in (piece.top + offset for offset in piece.headers if lines > 1):
            layout.heights[place] = max(layout.heights.get(place, 0), ROW_HEIGHT * lines)
