"""Turns a result into a table: formatted as on its sheet, cut if it is long, and fitted to the page."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from quantsheet.addin.report.document import Entry, Table
from quantsheet.addin.report.fitting import ELLIPSIS, fit
from quantsheet.addin.report.shading import shade
from quantsheet.addin.report.values import MINUS, UNDEFINED, names_p_value, shown, suited_format
from quantsheet.functions.core import counted
from quantsheet.functions.core.cells import Grid, is_blank
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.labels import is_total
from quantsheet.functions.periods.serials import step_like_dates
from quantsheet.templates.kit.blocks import Cells, MatrixShades, TableBlock
from quantsheet.templates.kit.formats import AMOUNT, ANY_SIZE, DATE, DECIMAL_4, WHOLE, is_number, with_decimals
from quantsheet.templates.kit.pieces import Piece

_MOST_ROWS, _HEAD, _FOOT = 30, 10, 10
_SPREADS = ("Standard error", "Standard deviation")
_ESTIMATES = ("Estimate", "Standard error", "Lower", "Upper")
_MOST_SHARED_DECIMALS, _LEAST_SPREAD = 4, 1e-8


def table_of(
    piece: Piece, title: str, notes: list[str], rows_of: Callable[[str], Grid], full: bool, compact: bool
) -> Table | None:
    """None for a result that holds nothing."""
    off = "off" if isinstance(piece.block, Cells) else None  # as such a block marks a cell that is switched off
    filled = [row for row in range(1, len(piece.rows)) if not all(map(is_blank, piece.rows[row]))]
    filled = [row for row in filled if not off or set(piece.rows[row][1:]) != {off}]
    if _ends_a_triangle(piece.rows):
        filled.pop()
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


def _ends_a_triangle(rows: Grid) -> bool:
    """Whether the last row is a bare label under a row of one value, as the latest origin is among link ratios."""
    counts = [sum(not is_blank(cell) for cell in row[1:]) for row in rows[1:][-3:]]
    return counts == [2, 1, 0] and not is_blank(rows[-1][0])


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
    entries, decimals = {}, _decimals_by_row(piece, rows)
    for column in columns:
        usual, heading = column_code(piece, column), piece.rows[0][column]
        if usual == "General" and column and any(is_number(cell) and cell % 1 for cell in piece.body(column)):
            usual = suited_format(heading, piece.body(column))
        for row in rows:
            label, cell = piece.rows[row][0], piece.rows[row][column]
            own = piece.code_at(row, column)
            code = own if column and own != piece.codes[column] else usual
            # Four decimals would show the effect of one złoty, and its error, as 0.0000.
            is_lost = code == DECIMAL_4 and heading in _ESTIMATES and decimals.get(row, 0) > _MOST_SHARED_DECIMALS + 1
            code = with_decimals(decimals[row]) if is_lost or (code == ANY_SIZE and row in decimals) else code
            is_p_value = column > 0 and (names_p_value(heading) or names_p_value(label))
            in_total = piece.has_total and row == len(piece.rows) - 1
            entries[row, column] = Entry(shown(cell, code, is_p_value), bold=in_total)
    return entries | {place: Entry("") for place in _idle_diagonal(piece) if place in entries}


def _decimals_by_row(piece: Piece, rows: list[int]) -> dict[int, int]:
    """For three digits of each row's spread. The rows share their decimals, but for those that need many."""
    column = next((place for place, heading in enumerate(piece.rows[0]) if heading in _SPREADS), None)
    spreads = {} if column is None else {row: piece.rows[row][column] for row in rows}
    needed = {
        row: max(0, 2 - math.floor(math.log10(spread)))
        for row, spread in spreads.items()
        if is_number(spread) and _LEAST_SPREAD <= spread < math.inf
    }
    shared = max((count for count in needed.values() if count <= _MOST_SHARED_DECIMALS), default=0)
    return {row: max(count, shared) for row, count in needed.items()}


def _idle_diagonal(piece: Piece) -> list[tuple[int, int]]:
    """No fund transfers to itself, and a 0 there would read as a route that nobody takes."""
    assert isinstance(piece.block, TableBlock)
    if not any(isinstance(each, MatrixShades) for each in piece.block.shades):
        return []
    rows = piece.rows
    places = [at for at in range(1, min(len(rows), piece.width)) if rows[at][0] == rows[0][at]]
    places = [at for at in places if not is_total(rows[at][0])]
    return [(at, at) for at in places] if all(rows[at][at] == 0 for at in places) else []
