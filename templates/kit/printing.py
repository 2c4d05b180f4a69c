"""The print set-up of a sheet: a scale at which its widest band fits, and page breaks between bands and blocks."""

from typing import Any

from quantsheet.templates.kit.layout import NOTE_WIDTH, ROW_HEIGHT, Layout

_LONG_SIDE, _SHORT_SIDE = 760, 500  # points of A4 inside the margins
_POINTS_PER_CHARACTER, _POINTS_PER_COLUMN = 5.6, 4
_SMALLEST = 0.7
_LONG_SHEET = 70  # rows


def set_up_page(sheet: Any, layout: Layout, title: str) -> None:
    """The scale is fixed: fitting to the page would shrink the print without limit when wider data are pasted."""
    spans = [(band[0].left, band[0].right_edge) for band in layout.bands]
    whole = max(0.9 * NOTE_WIDTH * _POINTS_PER_CHARACTER, _points(layout, 0, spans[-1][1]))
    is_long = max(piece.top + piece.height for piece in layout.pieces) > _LONG_SHEET
    upright = is_long and _SHORT_SIDE / whole >= _SMALLEST
    width, height = (_SHORT_SIDE, _LONG_SIDE) if upright else (_LONG_SIDE, _SHORT_SIDE)
    scale = min(1.0, max(_SMALLEST, width / whole))
    sheet.set_print_scale(int(100 * scale))
    sheet.set_v_pagebreaks(_column_breaks(layout, spans, width / scale))
    _set_paper(sheet, upright)
    sheet.set_footer(f"&L&8{title.replace('&', '&&')}&R&8&A, page &P")
    sheet.set_h_pagebreaks(_row_breaks(layout, 0.94 * height / scale))
    _repeat_header(sheet, layout)
    if _points(layout, *spans[-1]) * scale > width:
        sheet.repeat_columns(spans[-1][0])


def set_up_single_page(sheet: Any, bottom: int, right: int, upright: bool = False) -> None:
    """For a sheet of a fixed width; an upright one may run on to further pages."""
    _set_paper(sheet, upright)
    sheet.print_area(0, 0, bottom, right)
    sheet.fit_to_pages(1, 0 if upright else 1)


def _repeat_header(sheet: Any, layout: Layout) -> None:
    """A sheet can repeat one row. A table that grows below fixed ones has it only if no other table grows."""
    if layout.has_growing_band:
        sheet.repeat_rows(layout.header_row)
    elif len(layout.bands) == 1 and layout.bands[0][-1].grows_down:
        sheet.repeat_rows(layout.bands[0][-1].top)


def _set_paper(sheet: Any, upright: bool) -> None:
    if not upright:
        sheet.set_landscape()
    sheet.set_paper(9)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)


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
    blocks = [
        (piece.title_row, piece.top + piece.height + piece.note_lines)
        for piece in layout.pieces
        if not piece.grows_down
    ]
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
