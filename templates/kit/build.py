"""Builds a study's workbook.

A draft, with every block on a sheet of its own, is calculated first. Its results give the blocks their sizes, formats
and widths, which is why a study never has to count rows or columns.
"""

import datetime
import io
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import xlsxwriter

from quantsheet.functions.core.notes import NOTE_SEPARATOR, read_notes_column
from quantsheet.templates.kit import names
from quantsheet.templates.kit.about import ABOUT_SHEET, About
from quantsheet.templates.kit.blocks import (
    Block,
    Calculated,
    Cells,
    Columns,
    Input,
    Options,
    Printed,
    Result,
    TableBlock,
    Text,
)
from quantsheet.templates.kit.buttons import buttons_on
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.chart_blocks import Chart
from quantsheet.templates.kit.charts import chart_piece
from quantsheet.templates.kit.examples import Rows, example
from quantsheet.templates.kit.formulas import Formulas
from quantsheet.templates.kit.layout import lay_out
from quantsheet.templates.kit.panels import options_piece, text_piece, write_options
from quantsheet.templates.kit.paper import comparison_piece, figures_piece
from quantsheet.templates.kit.paper_blocks import Comparison, Figures
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.sheets import write_sheet
from quantsheet.templates.kit.study import SheetRole, Study
from quantsheet.templates.kit.styles import Styles
from quantsheet.templates.kit.summary import SUMMARY_SHEET, write_summary
from quantsheet.templates.kit.tables import write_table
from quantsheet.templates.kit.texts import TEXTS_SHEET, Texts
from quantsheet.templates.kit.texts_sheet import write_texts

# Given a workbook, each of its sheets' calculated cells from A1 on.
Calculator = Callable[[bytes], Mapping[str, Rows]]
# Given the functions that a workbook uses, its VBA project.
Macros = Callable[[set[str]], bytes]
# What each calculated block shows, after a first column for its notes.
Measured = dict[Block, Rows]

_SAMPLED_ROWS, _SHORT_TABLE = 2_000, 100
_CREATED = datetime.datetime(2026, 1, 1)  # fixed, so that the same study gives the same bytes


@dataclass(frozen=True)
class Contents:
    """The user's tables and option values, by name; whatever is absent keeps its example."""

    tables: dict[str, Rows] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    def sampled(self) -> "Contents":
        """With only the heads of long tables, which most often lay a workbook out just as well."""
        is_long = any(len(rows) > 2 * _SAMPLED_ROWS for rows in self.tables.values())
        return (
            Contents({name: rows[:_SAMPLED_ROWS] for name, rows in self.tables.items()}, self.settings)
            if is_long
            else self
        )


def build(
    study: Study,
    contents: Contents,
    on_example: Measured,
    shown: Measured,
    macros: Macros | None = None,
    spills: bool = True,
) -> bytes:
    """The workbook with its formulas, not yet calculated. One without `spills` is for Calc, and sized to its data."""
    charts = [block for block in study.blocks() if isinstance(block, Chart)]
    pieces = {
        block: _piece(study, block, contents, on_example, shown) for block in study.blocks() if block not in charts
    }
    tables = {piece.name: piece for block, piece in pieces.items() if isinstance(block, TableBlock)}
    pieces |= {chart: chart_piece(chart, tables) for chart in charts}
    for piece in pieces.values():
        piece.spills = spills
    layouts = [
        lay_out(sheet, [pieces[block] for block in sheet.blocks], buttons_on(sheet, study))
        for sheet in study.all_sheets
    ]
    writer = _Writer(study, list(pieces.values()), macros, spills)
    summary, about = writer.canvas(SUMMARY_SHEET, "summary"), writer.canvas(ABOUT_SHEET, "about")
    judgements = [
        each for layout in layouts for each in write_sheet(writer.canvas(layout.sheet.name, layout.sheet.role), layout)
    ]
    About(about, contents.settings).write(list(pieces.values()), judgements)
    write_summary(summary)
    live = [piece for layout in layouts if layout.sheet.role != "paper" for piece in layout.pieces]
    write_texts(writer.canvas(TEXTS_SHEET, "workings"), live)
    return writer.finish()


class _Writer:
    def __init__(self, study: Study, pieces: list[Piece], macros: Macros | None, spills: bool = True) -> None:
        self._study, self._macros, self._spills = study, macros, spills
        self._stream = io.BytesIO()
        self._workbook = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self._workbook.set_properties({"title": study.title, "author": "Quantsheet", "created": _CREATED})
        self._workbook.define_name(names.STUDY_NAME, f'="{study.slug}"')
        self._workbook.define_name(names.FORMAT_NAME, f"={names.FORMAT_VERSION}")
        self._styles, self._formulas = Styles(self._workbook), Formulas(study, pieces)
        self._texts = Texts(self._formulas)

    def canvas(self, name: str, role: SheetRole | None = None) -> Canvas:
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        if role:
            self._workbook.define_name(f"'{name}'!{names.ROLE_NAME}", f'="{role}"')
        has_macros = self._macros is not None
        return Canvas(
            self._study, self._workbook, self._styles, self._formulas, self._texts, sheet, has_macros, self._spills
        )

    def finish(self) -> bytes:
        if self._macros:
            self._workbook.add_vba_project(io.BytesIO(self._macros(self._formulas.functions_used)), is_stream=True)
        self._workbook.close()
        return self._stream.getvalue()


def measure(study: Study, contents: Contents, calculator: Calculator) -> Measured:
    blocks = [block for block in study.blocks() if isinstance(block, Input | Printed | Calculated | Options)]
    pieces = [_piece(study, block, contents, {}, {}) for block in blocks]
    for number, piece in enumerate(pieces):
        piece.sheet, piece.left = f"Block {number}", 1
        piece.grows = "rows" if isinstance(piece.block, Columns) else "fixed"
    writer = _Writer(study, pieces, None)
    for piece in pieces:
        canvas = writer.canvas(piece.sheet)
        if isinstance(piece.block, Options):
            write_options(canvas, piece, piece.block, drop_downs=False)
        else:
            write_table(canvas, piece, decorated=False)
        if isinstance(piece.block, Input):
            canvas.define(piece.name, piece.span(0, 0, len(piece.rows) - 1, max(1, *map(len, piece.rows)) - 1))
    sheets = calculator(writer.finish())
    return {piece.block: sheets[piece.sheet] for piece in pieces if isinstance(piece.block, Calculated)}


def has_room(block: Result, measured: Rows, actual: Rows) -> bool:
    """Whether a result that was laid out as `measured` can show `actual`; that may be cut short if it is long."""
    planned, found = (_calculated_piece(block, [], rows) for rows in (measured, actual))
    is_long = planned.grows_down and min(planned.height, found.height) > _SHORT_TABLE
    if planned.width != found.width or not (is_long or planned.height == found.height):
        return False
    found.codes = planned.codes
    widths = zip(planned.column_widths(wrap_header=True), found.column_widths(wrap_header=True), strict=False)
    return all(needed <= kept + 1 for kept, needed in widths)


def _piece(study: Study, block: Block, contents: Contents, on_example: Measured, shown: Measured) -> Piece:
    match block:
        case Input():
            given = example(study, block)
            rows = contents.tables.get(block.name, given if block.file or block.headed else []) or [
                [None] * len(given[0])
            ]
            return Piece(block, block.title, rows, len(rows), max(1, len(given[0]), *map(len, rows)), block.grows)
        case Printed():
            rows = example(study, block)
            return Piece(block, block.title, rows, len(rows), len(rows[0]))
        case Calculated():
            return _calculated_piece(block, on_example.get(block, []), shown.get(block, []))
        case Options():
            return options_piece(block, contents.settings)
        case Text():
            return text_piece(block)
        case Comparison():
            return comparison_piece(study, block)
        case Figures():
            return figures_piece(block)
    raise TypeError(f"{block} is no block that the kit can place")


def _calculated_piece(block: Calculated, on_example: Rows, shown: Rows) -> Piece:
    """It is as large as on the example or on the user's data, and looks as it does wherever it is switched on."""
    carried = read_notes_column(shown)
    on_example, shown = ([row[1:] for row in rows if len(row) > 1] for rows in (on_example, shown))
    rows = shown if len(shown) > 2 or len(shown) >= len(on_example) else on_example
    height, width = max(1, len(on_example), len(shown)), max(map(len, [*on_example[:1], *shown[:1], []]))
    if isinstance(block, Cells):
        return Piece(block, block.title, rows, len(block.rows), max(map(len, block.rows)))
    if isinstance(block, Columns):
        return Piece(block, block.title, rows, max(2, height), len(block.formulas), block.grows)
    assert isinstance(block, Result)
    # A failure needs a second cell for its reason.
    return Piece(
        block,
        block.title,
        rows,
        height,
        max(2, width),
        block.grows,
        notes=NOTE_SEPARATOR.join(carried[1] if carried else ()),
    )
