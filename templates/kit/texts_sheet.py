"""Writes the hidden sheet behind Summary: facts, live texts, and the lines of what was assumed or left out."""

from quantsheet.functions.core.notes import WARNING
from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Result, without_number
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.texts import FILLED, LINE, NAME, PIECES, SHOWN, SOURCE, TEXT, VALUE, address

ASSUMED = address(0, FILLED)

_TEXT_PIECES, _LIST_PIECES = 4, 24
_HEADINGS = {
    NAME: "Fact",
    VALUE: "Value",
    TEXT: "Text",
    SHOWN: "Shown",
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
    arguments = f"{address(1, TEXT, last, SHOWN)},{address(1, NAME, len(values), VALUE)}"
    _write_in_pieces(canvas, "TEXT_FILL", arguments, range(1, last + 1), _TEXT_PIECES)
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
    _write_in_pieces(canvas, "TEXT_LIST", address(1, LINE, len(lines), SOURCE), range(1), _LIST_PIECES)


def _write_in_pieces(canvas: Canvas, function: str, arguments: str, rows: range, pieces: int) -> None:
    """Excel takes texts of at most 255 characters in a function's array, so longer ones are joined from pieces."""
    plain = canvas.styles.cell()
    canvas.block_formula(rows[0], PIECES, (len(rows), pieces), f"{function}({arguments},{pieces})", plain)
    stand_ins = canvas.texts.stand_ins()
    for row in rows:
        joined = f"CONCAT({address(row, PIECES, row, PIECES + pieces - 1)})"
        if row in stand_ins:
            is_known, bare = stand_ins[row]
            joined = f"IF({is_known},{joined},{quoted(bare)})"
        canvas.sheet.write_formula(row, FILLED, canvas.formulas.stored(joined), plain)


def _failure(piece: Piece) -> str:
    reason = f"IFERROR(INDEX({piece.name},1,2),{quoted(f'see the sheet {piece.sheet}.')})"
    return f'IF(ISERROR({piece.notes_name}),"Not calculated: "&{reason},"")'


def _notes(piece: Piece) -> str:
    notes = f'IFERROR({piece.notes_text},"")'
    is_quiet = isinstance(piece.block, Result) and piece.block.quiet
    return f'IF(ISNUMBER(FIND("#{WARNING}#",{notes})),{notes},"")' if is_quiet else notes


def _source(piece: Piece) -> str:
    return f"“{without_number(piece.title)}”" if piece.block.reported else ""
