"""Writes the hidden sheet behind Summary: facts, live texts, and the lines of what was assumed or left out."""

from quantsheet.functions.core.notes import WARNING
from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Result, without_number
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.texts import FILLED, LINE, NAME, SHOWN, SOURCE, TEXT, VALUE, address

ASSUMED = address(0, SOURCE + 2)

_HEADINGS = {
    NAME: "Fact",
    VALUE: "Value",
    TEXT: "Text",
    SHOWN: "Shown",
    FILLED: "Filled in",
    LINE: "Note",
    SOURCE: "Of",
}


def write_texts(canvas: Canvas, pieces: list[Piece]) -> None:
    """`pieces` are those that follow the user's data."""
    canvas.sheet.hide()
    for column, heading in _HEADINGS.items():
        canvas.value(0, column, heading, canvas.styles.cell("header"))
        canvas.sheet.set_column(column, column, 60 if column in (TEXT, FILLED, LINE) else 24)
    _write_lines(canvas, [piece for piece in pieces if isinstance(piece.block, Result)])
    texts, plain = canvas.texts, canvas.styles.cell()
    values = texts.values()
    for row, (name, formula) in enumerate(values.items(), 1):
        canvas.value(row, NAME, name, plain)
        canvas.formula(row, VALUE, formula, plain)
        canvas.define(names.FACT + name, address(row, VALUE))
    for (text, condition), row in texts.rows.items():
        canvas.value(row, TEXT, text, plain)
        if condition == "TRUE":
            canvas.value(row, SHOWN, True, plain)
        else:
            canvas.formula(row, SHOWN, f"IFERROR({canvas.formulas.guarded(condition, otherwise='')},FALSE)", plain)
    last = len(texts.rows)
    filling = f"TEXT_FILL({address(1, TEXT, last, SHOWN)},{address(1, NAME, len(values), VALUE)})"
    if canvas.spills:
        canvas.formula(1, FILLED, filling, plain)
    else:
        canvas.fitted_formula(1, FILLED, (last, 1), filling, plain)
    canvas.define(names.TEXTS, address(1, TEXT, last, FILLED))


def _write_lines(canvas: Canvas, results: list[Piece]) -> None:
    """Failures first, then failed checks and assumptions, then the results' notes."""
    lines = [(_failure(piece), "") for piece in results]
    lines += [(cell, "") for cell in canvas.texts.assumed]
    noted = [piece for piece in results if piece.has_notes]
    lines += [(_notes(piece), _source(piece) * (len(noted) > 1)) for piece in noted]
    plain = canvas.styles.cell()
    for row, (formula, source) in enumerate(lines, 1):
        canvas.formula(row, LINE, formula, plain)
        if source:
            canvas.text(row, SOURCE, source, plain)
    canvas.formula(0, SOURCE + 2, f"TEXT_LIST({address(1, LINE, len(lines), SOURCE)})", plain)


def _failure(piece: Piece) -> str:
    reason = f"IFERROR(INDEX({piece.name},1,2),{quoted(f'see the sheet {piece.sheet}.')})"
    return f'IF(ISERROR({piece.notes_name}),"Not calculated: "&{reason},"")'


def _notes(piece: Piece) -> str:
    notes = f'IFERROR({piece.notes_name}&"","")'
    is_quiet = isinstance(piece.block, Result) and piece.block.quiet
    return f'IF(ISNUMBER(FIND("#{WARNING}#",{notes})),{notes},"")' if is_quiet else notes


def _source(piece: Piece) -> str:
    return f"“{without_number(piece.title)}”" if piece.block.reported else ""
