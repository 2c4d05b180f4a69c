"""Writes the blocks that are tables: inputs, printed tables and results."""

import functools
from typing import Any

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Cells, Columns, Input, Printed, Result, TableBlock
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.formats import chosen_format
from quantsheet.templates.kit.formulas import column_spill, replace_references
from quantsheet.templates.kit.noting import with_notes
from quantsheet.templates.kit.panels import drop_down
from quantsheet.templates.kit.pieces import LAST_COLUMN, LAST_ROW, Piece
from quantsheet.templates.kit.shading import shade
from quantsheet.templates.kit.study import StudyError

_SPARE_COLUMNS = 40  # formatted ahead, for a block that grows across but cannot rely on its columns' formats


def write_table(canvas: Canvas, piece: Piece, decorated: bool = True) -> None:
    block = piece.block
    assert isinstance(block, TableBlock)
    if not isinstance(block, Input):
        _format_ahead(canvas, piece)
    match block:
        case Input():
            _write_constants(canvas, piece)
            canvas.define(names.AREA + block.name, piece.area)
        case Printed():
            _write_constants(canvas, piece)
            canvas.define(piece.name, piece.area)
        case Result():
            _write_result(canvas, piece, block)
        case Columns():
            _write_columns(canvas, piece, block)
        case Cells():
            _write_cells(canvas, piece, block)
    if decorated:
        shade(canvas, piece, block)
    if decorated and isinstance(block, Input) and block.choices:
        right = LAST_COLUMN if piece.grows_across else piece.left + piece.width - 1
        choices = drop_down(canvas, block.name, block.choices)
        canvas.sheet.data_validation(piece.top + 1, piece.left + 1, LAST_ROW, right, choices)


def column_style(canvas: Canvas, piece: Piece, column: int) -> Any:
    """The format of a whole column under a block that grows down."""
    look = "input" if isinstance(piece.block, Input) else "plain"
    if column < len(piece.codes):
        return canvas.styles.cell(look, piece.codes[column], piece.align(column))
    # A pasted table's further columns are like its first column of data, not like a margin at its end.
    return canvas.styles.cell(look, piece.codes[1] if len(piece.codes) > 1 else "General", "right")


def _style(canvas: Canvas, piece: Piece, row: int, column: int) -> Any:
    if row == 0:
        look = "input_header" if isinstance(piece.block, Input) else "open_header" if piece.grows_across else "header"
        heading = piece.rows[0][column : column + 1] if piece.rows else []
        declared = piece.block.formats.get("#header") if isinstance(piece.block, TableBlock) else None
        code = declared or chosen_format("", heading, is_label=True)
        return canvas.styles.cell(look, code, piece.align(column), piece.stays_on_one_line(column))
    if piece.grows_down:
        return column_style(canvas, piece, column)
    return canvas.styles.cell("plain", piece.code_at(row, column) if piece.codes else "General", piece.align(column))


def _format_ahead(canvas: Canvas, piece: Piece) -> None:
    """Format the cells that a spill will fill."""
    for row in range(1 if piece.grows_down else piece.height):
        for column in range(piece.width + _SPARE_COLUMNS * piece.grows_across):
            canvas.value(piece.top + row, piece.left + column, None, _style(canvas, piece, row, column))


def _write_constants(canvas: Canvas, piece: Piece) -> None:
    below = [column_style(canvas, piece, column) for column in range(piece.width)] if piece.grows_down else None
    for row, cells in enumerate(piece.rows):
        for column, cell in enumerate(cells):
            if cell is not None or row == 0:
                style = below[column] if below and row else _style(canvas, piece, row, column)
                canvas.value(piece.top + row, piece.left + column, cell, style)


def _write_result(canvas: Canvas, piece: Piece, block: Result) -> None:
    if block.headings and not piece.has_notes:
        raise StudyError(f"{piece.name} can rename headings only if it is the result of a function of ours")
    own = with_notes(block.formula, block.headings) or block.formula
    formula = canvas.formulas.guarded(own, block, has_notes=piece.has_notes)
    style = canvas.styles.cell("unseen") if piece.has_notes else _style(canvas, piece, 0, 0)
    start, left = piece.cell(0, -piece.has_notes), piece.left - piece.has_notes
    canvas.define(piece.notes_name, start)
    if piece.spills:
        canvas.formula(piece.top, left, formula, style)
        spill = f"_xlfn.ANCHORARRAY({start})"
        beside_notes = f"INDEX({spill},1,2):INDEX({spill},ROWS({spill}),COLUMNS({spill}))"
        canvas.define(piece.name, beside_notes if piece.has_notes else spill)
    else:
        height, width = piece.shape
        canvas.fitted_formula(piece.top, left, (height, width + piece.has_notes), formula, style)
        canvas.define(piece.name, _unpadded(piece, 0, 0, height, width))


def _unpadded(piece: Piece, top: int, left: int, height: int, width: int) -> str:
    """The part of a range that TABLE_FIT has not padded with spaces, which stands in for A1#."""
    bottom, right = top + height - 1, left + width - 1
    whole = piece.span(top, left, bottom, right)
    rows = f'IFERROR(MATCH(" ",{piece.span(top, left, bottom, left)},0)-1,{height})'
    columns = f'IFERROR(MATCH(" ",{piece.span(top, left, top, right)},0)-1,{width})' if width > 1 else "1"
    return f"INDEX({whole},1,1):INDEX({whole},{rows},{columns})"


def _write_columns(canvas: Canvas, piece: Piece, block: Columns) -> None:
    first = column_spill(piece, 0)
    for column, (heading, formula) in enumerate(block.formulas.items()):
        above = piece.top, piece.left + column
        if heading.startswith("="):
            canvas.formula(*above, canvas.formulas.guarded(heading[1:], block, ""), _style(canvas, piece, 0, column))
        else:
            canvas.value(*above, heading, _style(canvas, piece, 0, column))
        # The first column says why the block is off; the others go blank with it.
        guarded = canvas.formulas.guarded(formula, block, "" if column else None)
        rows = first if block.lookup and column else None
        place, style = (piece.top + 1, piece.left + column), _style(canvas, piece, 1, column)
        if piece.spills:
            canvas.formula(*place, guarded, style, rows)
        else:
            shape = max(1, len(piece.rows) - 1), 1
            canvas.fitted_formula(*place, shape, guarded, style, rows)
            canvas.define(column_spill(piece, column), _unpadded(piece, 1, column, *shape))
    canvas.define(piece.name, f"INDEX({piece.area},1,1):INDEX({piece.area},ROWS({first})+1,{piece.width})")


def _write_cells(canvas: Canvas, piece: Piece, block: Cells) -> None:
    for row, cells in enumerate(block.rows):
        for column, cell in enumerate(cells):
            place, style = (piece.top + row, piece.left + column), _style(canvas, piece, row, column)
            if isinstance(cell, str) and cell.startswith("="):
                formula = replace_references(cell[1:], functools.partial(_within, piece, block, row))
                canvas.formula(*place, canvas.formulas.guarded(formula, block, "off" if row and column else ""), style)
            else:
                canvas.value(*place, cell, style)
    canvas.define(piece.name, piece.area)


def _within(piece: Piece, block: Cells, row: int, name: str, selector: str | None) -> str:
    """A reference to one of the block's own cells becomes direct, since one to the whole block would be circular."""
    if name != piece.name or selector is None:
        return name if selector is None else f"{name}[{selector}]"
    label, _, heading = selector.rpartition(", ")
    labels = [cells[0] for cells in block.rows]
    return piece.cell(row if label == "@" else labels.index(label), list(block.rows[0]).index(heading))
