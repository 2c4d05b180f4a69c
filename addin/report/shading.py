"""The colour scales and highlights that a table has on its sheet, since its note may speak of them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from quantsheet.addin.report.document import Entry
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.model import Book, Formula, Sheet
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import is_total
from quantsheet.templates.kit import ColourScale, Highlight
from quantsheet.templates.kit.blocks import MatrixShades, TableBlock
from quantsheet.templates.kit.formats import is_number, matches
from quantsheet.templates.kit.formulas import references, replace_references
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.styles import SCALE_HIGH, SCALE_LOW

Place = tuple[int, int]  # a row and a column, counted from the table's top-left cell

_MARKS: dict[str, dict[str, Any]] = {
    "good": {"fill": "#D6EFDF"},
    "bad": {"fill": "#F9D9D6"},
    "bold": {"bold": True},
    "muted": {"muted": True},
    "struck": {"muted": True, "struck": True},
}
_STRENGTH = 0.7  # paler than on a screen, so that small print stays legible


def shade(entries: dict[Place, Entry], piece: Piece, rows_of: Callable[[str], Grid]) -> None:
    assert isinstance(piece.block, TableBlock)
    header = piece.rows[0]
    for each in piece.block.shades:
        if isinstance(each, MatrixShades):
            for place, fill in _scale(each.centre, _off_diagonal(piece.rows, each.margins), entries):
                entries[place] = replace(entries[place], fill=fill)
            continue
        columns = {
            place for place, cell in enumerate(header) if (matches(cell, each.columns) if each.columns else place)
        }
        if isinstance(each, ColourScale):
            for group in [{column} for column in columns] if each.columns else [columns]:
                for place, fill in _scale(each.centre, _without_totals(piece.rows, group), entries):
                    entries[place] = replace(entries[place], fill=fill)
        else:
            places = [place for place, entry in entries.items() if place[1] in columns and entry.text]
            for place in _highlighted(each, piece.name, places, rows_of) if places else ():
                entries[place] = replace(entries[place], **_MARKS[each.style])


def _without_totals(rows: Grid, columns: Iterable[int]) -> dict[Place, Any]:
    return {
        (row, column): cells[column]
        for column in columns
        for row, cells in enumerate(rows[1:], 1)
        if is_number(cells[column]) and not is_total(cells[0]) and not is_total(rows[0][column])
    }


def _off_diagonal(rows: Grid, margins: Sequence[str]) -> dict[Place, Any]:
    return {
        (row, column): value
        for (row, column), value in _without_totals(rows, range(1, len(rows[0]))).items()
        if rows[row][0] != rows[0][column] and rows[row][0] not in margins and rows[0][column] not in margins
    }


def _scale(middle: float | None, values: dict[Place, Any], wanted: dict[Place, Entry]) -> Iterable[tuple[Place, str]]:
    numbers = np.array(list(values.values()) or [0])
    centre = numbers.min() if middle is None else middle
    top = np.percentile(numbers, 95) if middle is None else numbers.max()
    for place in values.keys() & wanted.keys():
        colour, end = (SCALE_HIGH, top) if values[place] >= centre else (SCALE_LOW, numbers.min())
        if end != centre:
            strength = _STRENGTH * min(1, (values[place] - centre) / (end - centre))
            yield place, "#" + bytes(round(255 - strength * (255 - part)) for part in bytes.fromhex(colour[1:])).hex()


def _highlighted(highlight: Highlight, own: str, places: list[Place], rows_of: Callable[[str], Grid]) -> list[Place]:
    """The condition is a formula, so it is calculated: in a book where each table that it uses begins at A1."""
    tables = {name: rows_of(name) or [[None]] for name in {own, *(name for name, _ in references(highlight.condition))}}
    probe = Sheet("Conditions")
    book = Book([probe])
    for number, (name, rows) in enumerate(tables.items()):
        sheet = Sheet(f"Table {number}")
        sheet.put((1, 1), rows)
        book.sheets.append(sheet)
        book.names[None, name.upper()] = Area.at((1, 1), len(rows), len(rows[0])).on(sheet.name)
    for number, place in enumerate(places, 1):
        probe.formulas[number, 1] = Formula(_condition_at(highlight.condition, own, place, tables))
    results = calculate(book).rows
    return [place for number, place in enumerate(places, 1) if results[probe, (number, 1)] == [[True]]]


def _condition_at(condition: str, own: str, place: Place, tables: dict[str, Grid]) -> str:
    row, column = place[0] + 1, place[1] + 1

    def same_place(name: str, selector: str | None) -> str:
        if selector in (None, "@"):
            return f"INDEX({name},{row},{column})" if selector else name
        table = Piece(TableBlock(name, ""), "", tables[name][:1], 1, len(tables[name][0]))
        return f"INDEX({name},{row},{table.column_of(selector or '') + 1})"

    here = {"@": f"INDEX({own},{row},{column})", "ROW()": str(row), "COLUMN()": str(column)}
    return re.sub(r"@|\b(ROW|COLUMN)\(\)", lambda found: here[found[0]], replace_references(condition, same_place))
