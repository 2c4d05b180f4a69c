"""Writes the blocks that are no tables: options and text."""

from collections.abc import Sequence
from typing import Any

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Options, Text
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.layout import line_count
from quantsheet.templates.kit.pieces import Piece

_TEXT_WIDTH = 80


def options_piece(block: Options, settings: dict[str, Any]) -> Piece:
    rows = [[option.label, settings.get(option.name, option.value)] for option in block.options]
    # The cell must fit any choice, and the band the notes beside the cells.
    choices = [choice for option in block.options if not isinstance(option.choices, str) for choice in option.choices]
    widest = max([*map(str, choices), *(str(value or "") for _, value in rows), " " * 14], key=len)
    room = 0.9 * max(len(option.note) for option in block.options) + 3
    return Piece(block, block.title, [["Option", "Value"], *rows, [None, widest]], len(rows) + 1, 2, room=room)


def write_options(canvas: Canvas, piece: Piece, block: Options, drop_downs: bool = True) -> None:
    for column, heading in enumerate(piece.rows[0]):
        canvas.value(piece.top, piece.left + column, heading, canvas.styles.cell("header"))
    for place, option in enumerate(block.options, 1):
        row = piece.top + place
        canvas.value(row, piece.left, option.label, canvas.styles.cell())
        canvas.value(row, piece.left + 1, piece.rows[place][1], canvas.styles.cell("option", option.format, "left"))
        canvas.value(row, piece.left + 2, option.note or None, canvas.styles.cell("remark"))
        canvas.define(names.INPUT + option.name, piece.cell(place, 1))
        if option.choices and drop_downs:
            cell = row, piece.left + 1
            canvas.sheet.data_validation(*cell, *cell, drop_down(canvas, option.name, option.choices))


def text_piece(block: Text) -> Piece:
    height = sum(line_count(paragraph, _TEXT_WIDTH) for paragraph in block.paragraphs)
    return Piece(block, block.title, [], height, 1, room=_TEXT_WIDTH)


def write_text(canvas: Canvas, piece: Piece, block: Text, right: int) -> None:
    row = piece.top
    for paragraph in block.paragraphs:
        lines = line_count(paragraph, _TEXT_WIDTH)
        canvas.paragraph(row, piece.left, row + lines - 1, right, paragraph, "text")
        row += lines


def drop_down(canvas: Canvas, name: str, choices: Sequence[Any] | str) -> dict[str, Any]:
    """It warns and does not ban, since some cells also take a number."""
    if isinstance(choices, str):
        canvas.define(f"choices_{name}", canvas.formulas.part(choices))
    source = f"=choices_{name}" if isinstance(choices, str) else list(choices)
    return {"validate": "list", "source": source, "error_type": "warning"}
