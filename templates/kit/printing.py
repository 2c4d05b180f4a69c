"""The print set-up of a sheet: a scale at which its widest band fits, and page breaks between bands and blocks."""

from typing import Any

from quantsheet.templates.kit.layout import NOTE_WIDTH, ROW_HEIGHT, Layout

_PAGE_WIDTH = 134  # characters across landscape A4
_PAGE_HEIGHT = 490  # points
_SMALLEST, _COMFORTABLE = 0.4, 0.62


def set_up_page(sheet: Any, layout: Layout, title: str) -> None:
    spans = [(band[0].left, band[0].right_edge + 1) for band in layout.bands]
    widest = max(layout.width_of(*span) for span in spans) + layout.widths[0]
    whole = max(NOTE_WIDTH, sum(layout.widths))
    scale = _PAGE_WIDTH / whole if _PAGE_WIDTH / whole >= _COMFORTABLE else min(_COMFORTABLE, _PAGE_WIDTH / widest)
    scale = min(1.0, max(_SMALLEST, scale))
    sheet.set_landscape()
    sheet.set_paper(9)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.set_print_scale(int(100 * scale))
    sheet.set_footer(f"&L&8{title.replace('&', '&&')}&R&8&A, page &P")
    sheet.set_v_pagebreaks(_column_breaks(layout, spans, _PAGE_WIDTH / scale))
    sheet.set_h_pagebreaks(_row_breaks(layout, _PAGE_HEIGHT / scale))
    if all(band[0].grows_down for band in layout.bands):
        sheet.repeat_rows(layout.header_row)


def _column_breaks(layout: Layout, spans: list[tuple[int, int]], room: float) -> list[int]:
    breaks = [0]
    for left, right in spans[1:]:
        if layout.width_of(breaks[-1], right - 1) > room:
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
