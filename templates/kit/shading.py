"""The conditional formats of a table, which follow it as it grows."""

import re
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from quantsheet.templates.kit.blocks import ColourScale, Input, MatrixShades, TableBlock
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.formats import matches
from quantsheet.templates.kit.formulas import replace_references
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.pieces import LAST_COLUMN, LAST_ROW, Piece
from quantsheet.templates.kit.styles import SCALE_HIGH, SCALE_LOW


def shade(canvas: Canvas, piece: Piece, block: TableBlock) -> None:
    bottom = LAST_ROW if piece.grows_down else piece.top + max(1, piece.height - 1)
    right = LAST_COLUMN if piece.grows_across else piece.left + piece.width - 1
    corner, label = xl_rowcol_to_cell(piece.top, piece.left), xl_rowcol_to_cell(piece.top + 1, piece.left, col_abs=True)
    if piece.grows_across and not isinstance(block, Input):
        canvas.mark((piece.top, piece.left, piece.top, right), f'{corner}<>""', "header")
    if piece.has_total:
        heading = xl_rowcol_to_cell(piece.top, piece.left, row_abs=True)
        canvas.mark((piece.top + 1, piece.left, bottom, right), f'AND({label}="Total",{heading}<>"")', "total")
    for each in block.shades:
        if isinstance(each, MatrixShades):
            _shade_matrix(canvas, piece, each, (piece.top + 1, piece.left + 1, bottom, right))
            continue
        chosen = [
            piece.left + place
            for place, cell in enumerate(piece.rows[0] if piece.rows else ())
            if matches(cell, each.columns)
        ]
        for left, last in [(column, column) for column in chosen] if each.columns else [(piece.left + 1, right)]:
            area = (piece.top + 1, left, bottom, last)
            if isinstance(each, ColourScale):
                canvas.sheet.conditional_format(*area, _scale(each))
            else:
                cell = xl_rowcol_to_cell(piece.top + 1, left)
                canvas.mark(area, f'AND({cell}<>"",{_condition(canvas, piece, each.condition, cell)})', each.style)


def _shade_matrix(canvas: Canvas, piece: Piece, shades: MatrixShades, area: tuple[int, int, int, int]) -> None:
    """Steps in place of a scale, since a colour scale takes no condition."""
    cell, label = xl_rowcol_to_cell(*area[:2]), xl_rowcol_to_cell(area[0], piece.left, col_abs=True)
    heading = xl_rowcol_to_cell(piece.top, area[1], row_abs=True)
    spared = [f"{label}<>{heading}", *(f"{at}<>{quoted(name)}" for name in shades.margins for at in (label, heading))]

    def beyond(sign: str, share: float) -> str:
        return f"{cell}{sign}PERCENTILE.INC({piece.name},{share})"

    if shades.centre is None:
        steps = {"highest": beyond(">", 0.75), "high": beyond(">", 0.5)}
    else:
        above, below = f"{cell}>{shades.centre}", f"{cell}<{shades.centre}"
        steps = {"highest": f"{above},{beyond('>', 0.85)}", "lowest": f"{below},{beyond('<', 0.2)}"}
        steps |= {"high": above, "low": below}
    for mark, condition in steps.items():
        canvas.mark(area, canvas.formulas.stored(f"AND(ISNUMBER({cell}),{','.join(spared)},{condition})")[1:], mark)


def _condition(canvas: Canvas, piece: Piece, condition: str, cell: str) -> str:
    def same_place(name: str, selector: str | None) -> str:
        row = f"ROW()-{piece.top}"
        if selector is None:
            return name
        column = f"COLUMN()-{piece.left}" if selector == "@" else canvas.formulas.piece(name).column_of(selector) + 1
        return f"INDEX({name},{row},{column})"

    return canvas.formulas.stored(re.sub("@", cell, replace_references(condition, same_place)))[1:]


def _scale(scale: ColourScale) -> dict[str, Any]:
    if scale.centre is None:
        # A percentile keeps totals and margins from washing out the rest.
        return {
            "type": "2_color_scale",
            "min_color": "#FFFFFF",
            "max_color": SCALE_HIGH,
            "max_type": "percentile",
            "max_value": 85,
        }
    colours = {"min_color": SCALE_LOW, "mid_color": "#FFFFFF", "max_color": SCALE_HIGH}
    return {"type": "3_color_scale", "mid_type": "num", "mid_value": scale.centre, **colours}
