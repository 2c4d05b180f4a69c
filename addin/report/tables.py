"""Turns a result into a table: formatted as on its sheet, cut if it is long, and fitted to the page."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from quantsheet.addin.report.document import Entry, Table
from quantsheet.addin.report.fitting import ELLIPSIS, fit
from quantsheet.addin.report.shading import shade
from quantsheet.addin.report.values import MINUS, UNDEFINED, names_p_value, shown
from quantsheet.functions.core import counted
from quantsheet.functions.core.cells import Grid, is_blank
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.periods.serials import step_like_dates
from quantsheet.templates.kit.blocks import Cells
from quantsheet.templates.kit.formats import AMOUNT, DATE, WHOLE, chosen_format, is_number
from quantsheet.templates.kit.pieces import Piece

_MOST_ROWS, _HEAD, _FOOT = 30, 10, 10


def table_of(
    piece: Piece, title: str, notes: list[str], rows_of: Callable[[str], Grid], full: bool, compact: bool
) -> Table | None:
    """None for a result that holds nothing."""
    off = "off" if isinstance(piece.block, Cells) else None  # as such a block marks a cell that is switched off
    filled = [row for row in range(1, len(piece.rows)) if not all(map(is_blank, piece.rows[row]))]
    filled = [row for row in filled if not off or set(piece.rows[row][1:]) != {off}]
    if not filled:
        return None
    # A table of models has each standard error on an unlabelled row below its estimate, and stays as it is.
    error_rows = [place for place, row in enumerate(filled, 1) if _holds_standard_errors(piece.rows[row])]
    is_cut = not full and not error_rows and len(filled) > _MOST_ROWS
    if is_cut and (ranked := _by_rank(piece, filled)) != filled:
        filled, notes = ranked, [*notes, "The rows are in order of rank."]
    rows = [*filled[:_HEAD], *filled[-_FOOT:]] if is_cut else filled
    columns = [
        column
        for column in range(piece.width)
        if not column or any(not is_blank(row[column]) and row[column] != off for row in piece.rows[1:])
    ]
    entries = _entries(piece, rows, columns)
    if error_rows:
        entries = {at: Entry(re.sub(r"^-(?=\d)", MINUS, each.text)) for at, each in entries.items()}
    shade(entries, piece, rows_of)
    body = [[entries[row, column] for column in columns] for row in rows]
    if is_cut:
        body.insert(_HEAD, [Entry(ELLIPSIS)] * len(columns))
    header = _header(piece.rows[0])
    fitted = fit(
        [header[column] for column in columns],
        body,
        piece.has_total,
        full,
        may_turn=not (is_cut or piece.has_total or error_rows),
        may_fold=not error_rows,
        largest=8 if compact else 9,
    )
    if any(isinstance(piece.rows[row][column], ErrorValue) for row, column in entries):
        notes = [*notes, f"{UNDEFINED}: not defined for these data."]
    left_out = [
        f"{count:,} of {counted(whole, word)}"
        for count, whole, word in (
            (len(filled) - len(rows), len(filled) - piece.has_total, "row"),
            (fitted.columns_left_out, len(columns) - 1, "column"),
        )
        if count
    ]
    if left_out:
        notes = [*notes, f"{' and '.join(left_out)} are left out here; the workbook and the full report have all."]
    panels = [replace(panel, foot=len(rows) - error_rows[-1]) if error_rows else panel for panel in fitted.panels]
    return Table(title, panels, fitted.font_size, notes)


def _holds_standard_errors(row: list[Any]) -> bool:
    texts = [cell for cell in row[1:] if not is_blank(cell)]
    return is_blank(row[0]) and all(isinstance(cell, str) and re.fullmatch(r"\(\d\S*\)", cell) for cell in texts)


def column_code(piece: Piece, column: int) -> str:
    """A column's number format. Labels that step like dates are dates, whatever their heading."""
    code, numbers = piece.codes[column], list(filter(is_number, piece.body(column)))
    if code == AMOUNT and all(1900 <= number <= 2100 for number in numbers):
        return WHOLE  # they may be years
    return DATE if column == 0 and "yyyy" not in code and _are_dates(piece.body(0)[:50], code) else code


def _by_rank(piece: Piece, rows: list[int]) -> list[int]:
    """The head and foot of a ranking are its best and worst, in whatever order its sheet has them."""
    if "Rank" not in piece.rows[0]:
        return rows
    ranks = {row: piece.rows[row][piece.rows[0].index("Rank")] for row in rows}
    labels = {piece.rows[row][0] for row in rows}
    is_one_ranking = len(labels) == len(rows) and all(map(is_number, ranks.values()))
    return sorted(rows, key=ranks.__getitem__) if is_one_ranking else rows


def _are_dates(cells: list[Any], code: str = "General") -> bool:
    return code == "General" and step_like_dates(np.array(list(filter(is_number, cells)), dtype=float))


def _header(cells: list[Any]) -> list[str]:
    return [shown(cell, DATE if _are_dates(cells[1:50]) else "General") for cell in cells]


def _entries(piece: Piece, rows: list[int], columns: list[int]) -> dict[tuple[int, int], Entry]:
    entries = {}
    for column in columns:
        usual, heading = column_code(piece, column), piece.rows[0][column]
        if usual == "General" and column and any(is_number(cell) and cell % 1 for cell in piece.body(column)):
            usual = chosen_format(heading, piece.body(column))
        for row in rows:
            label, cell = piece.rows[row][0], piece.rows[row][column]
            own = piece.code_at(row, column)
            code = own if column and own != piece.codes[column] else usual
            is_p_value = column > 0 and (names_p_value(heading) or names_p_value(label))
            is_total = piece.has_total and row == len(piece.rows) - 1
            entries[row, column] = Entry(shown(cell, code, is_p_value), bold=is_total)
    return entries
