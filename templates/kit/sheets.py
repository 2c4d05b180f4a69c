"""Writes one laid-out sheet."""

from quantsheet.templates.kit.blocks import Input, Options, TableBlock, Text
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.chart_blocks import Chart
from quantsheet.templates.kit.charts import write_chart
from quantsheet.templates.kit.layout import BUTTON_ROW, NOTE_WIDTH, ROW_HEIGHT, Layout
from quantsheet.templates.kit.panels import write_options, write_text
from quantsheet.templates.kit.paper import Judgement, write_comparison, write_figures
from quantsheet.templates.kit.paper_blocks import Comparison, Figures
from quantsheet.templates.kit.pieces import LAST_COLUMN, Piece
from quantsheet.templates.kit.printing import set_up_page
from quantsheet.templates.kit.styles import INPUT_FILL
from quantsheet.templates.kit.tables import column_style, write_table

_PIXELS_PER_POINT = 4 / 3
_COLUMNS_AHEAD = 250  # formatted for wider data; more would work too, unformatted


def write_sheet(canvas: Canvas, layout: Layout) -> list[Judgement]:
    sheet = canvas.sheet
    _size_columns(canvas, layout)
    has_input = any(isinstance(piece.block, Input) for piece in layout.pieces)
    # A format of their own keeps the rows above the tables free of the input columns' yellow.
    for row in {*layout.heights, *range(layout.header_row)}:
        sheet.set_row(row, layout.heights.get(row), canvas.styles.cell() if row < layout.header_row else None)
    canvas.text(0, 1, layout.sheet.title, canvas.styles.cell("sheet_title"))
    if layout.sheet.note:
        canvas.paragraph(1, 1, 1, _reach(layout, 1, LAST_COLUMN), layout.sheet.note)
    canvas.buttons(BUTTON_ROW, 1, layout.buttons)
    if has_input:
        sheet.set_tab_color(INPUT_FILL)
    sheet.freeze_panes(layout.header_row + 1 if layout.has_growing_band else 1, 0)
    set_up_page(sheet, layout, canvas.study.summary.title or canvas.study.title)
    return [judgement for piece in layout.pieces for judgement in _write_piece(canvas, layout, piece)]


def _size_columns(canvas: Canvas, layout: Layout) -> None:
    styles = {
        piece.left + column: column_style(canvas, piece, column)
        for piece in layout.pieces
        if piece.grows_down
        for column in range(piece.right_edge - piece.left + 1 if piece.grows_across else piece.width)
    }
    for column, width in enumerate(layout.widths):
        canvas.sheet.set_column(column, column, width, styles.get(column))
    last = layout.bands[-1][-1]
    if last.grows_across:
        style = column_style(canvas, last, LAST_COLUMN) if last.grows_down else None
        canvas.sheet.set_column(
            len(layout.widths), min(LAST_COLUMN, len(layout.widths) + _COLUMNS_AHEAD), min(16, layout.widths[-1]), style
        )


def _reach(layout: Layout, left: int, limit: int) -> int:
    """The column up to which a line of a note runs."""
    right = left
    while right < limit and layout.width_of(left, right) + 9 * max(0, right + 1 - len(layout.widths)) < NOTE_WIDTH - 10:
        right += 1
    return right


def _write_piece(canvas: Canvas, layout: Layout, piece: Piece) -> list[Judgement]:
    block, right = piece.block, _reach(layout, piece.left, piece.right_edge)
    canvas.text(piece.title_row, piece.left, piece.title, canvas.styles.cell("title"))
    if block.note:
        canvas.paragraph(
            piece.title_row + 1, piece.left, piece.top - 1 - piece.note_lines * piece.grows_down, right, block.note
        )
    if piece.note_lines:
        top = piece.top - piece.note_lines if piece.grows_down else piece.top + piece.height
        notes = f'MID({piece.notes_text},FIND(": ",{piece.notes_name})+2,2000)'
        shown = f'IFERROR(IF({notes}="","","Note: "&{notes}),"")'
        canvas.merged_formula(top, piece.left, top + piece.note_lines - 1, right, shown)
    match block:
        case TableBlock():
            write_table(canvas, piece)
        case Options():
            write_options(canvas, piece, block)
        case Text():
            write_text(canvas, piece, block, right)
        case Chart():
            points = sum(layout.heights.get(row, ROW_HEIGHT) for row in range(piece.top, piece.top + piece.height))
            write_chart(canvas, piece, block, points * _PIXELS_PER_POINT)
        case Comparison():
            return write_comparison(canvas, piece, block)
        case Figures():
            return write_figures(canvas, piece, block)
    return []
