"""Reaches into a result with INDEX and MATCH, since each call of TABLE_VALUES costs a round trip to Python."""

import re

from quantsheet.templates.kit.blocks import Cells, Input, Printed
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.pieces import Piece

# MATCH tells a number from its text and reads wildcards, which TABLE_VALUES does not.
_UNFIT_FOR_MATCH = re.compile(r"^[-+\d.,:% ]+$|[*?~]|^[<>=]")


def looked_up(piece: Piece, label: str, heading: str) -> str | None:
    """One cell, or without a label a column's values. None where only TABLE_VALUES will do, as in a user's table."""
    name = piece.name
    if isinstance(piece.block, Input) or _has_empty_cells(piece, label, heading) or _UNFIT_FOR_MATCH.search(label):
        return None
    if not heading.isdecimal() and _UNFIT_FOR_MATCH.search(heading):
        return None
    header, labels = _constants(piece)
    column = heading if heading.isdecimal() else _place(heading, header, f"INDEX({name},1,0)")
    if label:
        return f"INDEX({name},{_place(label, labels, f'INDEX({name},0,1)')},{column})"
    last = f'ROWS({name})-(INDEX({name},ROWS({name}),1)&""="Total")'
    return f"(INDEX({name},2,{column}):INDEX({name},{last},{column}))"


def _has_empty_cells(piece: Piece, label: str, heading: str) -> bool:
    """In a column of constants. INDEX would give them as 0."""
    if not isinstance(piece.block, Cells | Printed):
        return False
    header, *body = piece.block.rows if isinstance(piece.block, Cells) else piece.rows
    column = int(heading) - 1 if heading.isdecimal() else list(header).index(heading) if heading in header else 0
    return any(column >= len(row) or row[column] in (None, "") for row in body if label in ("", row[0]))


def _constants(piece: Piece) -> tuple[list[object], list[object]]:
    rows = piece.block.rows if isinstance(piece.block, Cells) else [[None]]
    return list(rows[0]), [row[0] for row in rows]


def _place(text: str, constants: list[object], cells: str) -> str:
    return str(constants.index(text) + 1) if text in constants else f"MATCH({quoted(text)},{cells},0)"
