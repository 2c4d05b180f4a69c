"""The print set-up of a sheet: a scale at which its widest band fits, and page breaks between bands and blocks."""

from typing import Any

from quantsheet.templates.kit.blocks import Options
from quantsheet.templates.kit.layout import NOTE_WIDTH, ROW_HEIGHT, Layout

_LONG_SIDE, _SHORT_SIDE = 760, 500  # points of A4 inside the margins
_POINTS_PER_CHARACTER, _POINTS_PER_COLUMN = 5.6, 4
_COMFORTABLE, _STILL_ONE_PAGE, _SMALLEST = 0.62, 0.5, 0.35
_LONG_SHEET = 70  # rows


def set_up_page(sheet: Any, layout: Layout, title: str) -> None:
    spans = [(band[0].left, band[0].right_edge) for band in layout.bands]
    whole = max(0.8 * NOTE_WIDTH * _POINTS_PER_CHARACTER, _points(layout, 0, spans[-1][1]))
    is_long = max(piece.top + piece.height for piece in layout.pieces) > _LONG_SHEET
    upright = is_long and _SHORT_SIDE / whole >= _STILL_ONE_PAGE
    width, height = (_SHORT_SIDE, _LONG_SIDE) if upright else (_LONG_SIDE, _SHORT_SIDE)
    widest = max(_points(layout, left - 1, right + 1) for left, right in spans)
    scale = max(_SMALLEST, min(_COMFORTABLE, width / widest))
    if width / whole >= min(_STILL_ONE_PAGE, 0.8 * scale):
        # Fitting, unlike a fixed scale, also holds when wider data are pasted.
        scale = min(1.0, width / whole)
        sheet.fit_to_pages(1, 0)
    else:
        sheet.set_print_scale(int(100 * scale))
        sheet.set_v_pagebreaks(_column_breaks(layout, spans, width / scale))
    if not upright:
        sheet.set_landscape()
    sheet.set_paper(9)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.set_footer(f"&L&8{title.replace('&', '&&')}&R&8&A, page &P")
    sheet.set_h_pagebreaks(_row_breaks(layout, 0.94 * height / scale))
    if all(band[0].grows_down or (isinstance(band[0].block, Options) and len(band) == 1) for band in layout.bands):
        sheet.repeat_rows(layout.header_row)


def _points(layout: Layout, left: int, right: int) -> float:
    return _POINTS_PER_CHARACTER * layout.width_of(left, right) + _POINTS_PER_COLUMN * (right - left + 1)


def _column_breaks(layout: Layout, spans: list[tuple[int, int]], room: float) -> list[int]:
    breaks = [0]
    for left, right in spans[1:]:
        if _points(layout, breaks[-1], right + 1) > room:
            breaks.append(left)
    return breaks[1:]


def _row_breaks(layout: Layout, room: float) -> list[int]:
    """Breaks that move up to the title of a block which would be cut."""
    blocks = [(piece.title_row, piece.top + piece.height) for piece in layout.pieces if not piece.grows_down]
    breaks, used, row = [0], 0.0, 0
    while row < max((end for _, end in blocks), default=0):
        used += layout.heights.get(row, ROW_HEIGHT)
        if used > room:
            cut = [start for start, end in blocks if start < row < end and start > breaks[-1] + 3]
            row, used = min(cut, default=row), 0.0
            breaks.append(row)
        else:
            row += 1
    return breaks[1:]
