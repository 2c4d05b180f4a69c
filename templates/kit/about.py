"""Writes the About sheet: what the workbook is for, how to use it, the size of its inputs and its checks."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Calculated, Cells, Columns, Input
from quantsheet.templates.kit.buttons import COMMON_BUTTONS, own_buttons
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.layout import ROW_HEIGHT, line_count
from quantsheet.templates.kit.paper import Judgement
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.study import Check

ABOUT_SHEET = "About"

_WIDTHS = (2, 24, 58, 11, 11)
_LAST = len(_WIDTHS) - 1
_STATUS_ROW = 2

_STEPS = (
    "1. Press Clear, then paste your data, with its header, at the top left of each yellow area; or press Load data. "
    "Without the buttons, delete the example first, so that none of its rows is left under yours.",
    "2. Set the yellow option cells. Every result is a live formula and follows at once.",
    "3. See that the checks below pass, then press Export values or Export PDF for a copy that needs no add-in.",
)
_MACROS = (
    "#NAME? means that macros are off or the add-in is missing. The workbook recalculates as it opens, so its formulas "
    "and buttons need the Quantsheet add-in then. If Excel shows a security bar, choose Enable Content. If it "
    "blocks the macros of a downloaded file, close the file, tick Unblock in its Properties and open it again. An "
    ".xlsx has no buttons, and needs Repair formulas on the Quantsheet tab once. Without Excel, use quantsheet calc."
)
_CALC_STEPS = (
    "1. Calc cannot spill, so this file's results and charts are sized to the data that it was made with. For data "
    "of another size, make it again: quantsheet new TEMPLATE -o study.ods --input NAME=FILE --set OPTION=VALUE.",
    "2. Change the yellow cells. Every result is a live formula and follows at once; one that outgrows its range "
    "shows an error, and the file must then be made again.",
    "3. See that the checks below pass, then use File, Export as PDF for a copy that needs no extension.",
)
_EXTENSION = "The formulas need the Quantsheet extension: run quantsheet install libreoffice, and start Calc again."


class About:
    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._study = canvas, canvas.study
        self._row = _STATUS_ROW + 1

    def write(self, pieces: list[Piece], judgements: list[Judgement]) -> None:
        canvas, study = self._canvas, self._study
        for column, width in enumerate(_WIDTHS):
            canvas.sheet.set_column(column, column, width)
        canvas.sheet.set_row(0, 30)
        canvas.value(0, 1, study.title, canvas.styles.cell("sheet_title"))
        self._paragraph(1, study.question)
        for macros in filter(None, (COMMON_BUTTONS, own_buttons(study))) if canvas.has_macros else ():
            canvas.sheet.set_row(self._row, 28)
            canvas.buttons(self._row, 1, macros)
            self._row += 1
        self._section("Source", [study.citation])
        self._section("How to use it", _STEPS if canvas.spills else _CALC_STEPS)
        self._section("The example's data", [study.data])
        inputs = [piece for piece in pieces if isinstance(piece.block, Input)]
        self._inputs(inputs)
        self._section("Errata in the paper", study.errata)
        self._checks([*_own_checks(pieces, inputs, judgements), *study.checks])
        self._section(*(("Macros", [_MACROS]) if canvas.spills else ("The extension", [_EXTENSION])))
        canvas.sheet.set_paper(9)
        canvas.sheet.fit_to_pages(1, 0)

    def _heading(self, title: str) -> None:
        self._canvas.value(self._row + 1, 1, title, self._canvas.styles.cell("title"))
        self._row += 2

    def _section(self, title: str, paragraphs: Sequence[str]) -> None:
        if paragraphs:
            self._heading(title)
        for text in paragraphs:
            self._paragraph(self._row, text)
            self._row += 1

    def _paragraph(self, row: int, text: str, right: int = _LAST) -> None:
        self._canvas.sheet.set_row(row, 3 + ROW_HEIGHT * line_count(text, 1.08 * sum(_WIDTHS[1 : right + 1])))
        self._canvas.paragraph(row, 1, row, right, text, "text")

    def _inputs(self, inputs: list[Piece]) -> None:
        canvas = self._canvas
        if inputs:
            self._heading("Inputs, and how much of each is read")
        for column, heading in enumerate(("Name", "What it holds", "Rows", "Columns") if inputs else (), 1):
            canvas.value(
                self._row, column, heading, canvas.styles.cell("header", align="right" if column > 2 else "left")
            )
        for row, piece in enumerate(inputs, self._row + 1):
            name, area = piece.name.removeprefix(names.INPUT), piece.name.replace(names.INPUT, names.AREA, 1)
            canvas.sheet.write_url(row, 1, f"internal:{piece.cell()}", canvas.styles.cell("link"), name)
            canvas.sheet.set_row(row, ROW_HEIGHT * line_count(piece.title, _WIDTHS[2]))
            canvas.value(row, 2, piece.title, canvas.styles.cell("text"))
            canvas.formula(row, 3, f"TABLE_SIZE({area})", canvas.styles.cell("text"))
            canvas.formula(row, 4, f'TABLE_SIZE({area},"columns")', canvas.styles.cell("text"))
            rows, columns = (f"MAX(1,{ABOUT_SHEET}!{xl_rowcol_to_cell(row, column, True, True)})" for column in (3, 4))
            canvas.define(piece.name, f"INDEX({piece.area},1,1):INDEX({piece.area},{rows},{columns})")
            self._row = row + 1

    def _checks(self, checks: list[Check]) -> None:
        canvas, bold = self._canvas, self._canvas.styles.cell("bold", align="right")
        self._heading("Checks")
        first = self._row
        for check in checks:
            self._paragraph(self._row, check.text, _LAST - 1)
            state = f'IFERROR(IF({check.formula},"passes","FAILS"),"FAILS")'
            canvas.formula(self._row, _LAST, canvas.formulas.guarded(state, otherwise="not used"), bold)
            self._row += 1
        states = (first, _LAST, self._row - 1, _LAST)
        for word, mark in (("passes", "good"), ("FAILS", "bad")):
            canvas.mark(states, f'{xl_rowcol_to_cell(first, _LAST)}="{word}"', mark)
        canvas.define(names.CHECKS, f"{ABOUT_SHEET}!{xl_range_abs(first, 1, self._row - 1, _LAST)}")
        failing = f'COUNTIF({xl_range_abs(*states)},"FAILS")'
        status = f'=IF({failing}=0,"All checks pass","Checks failing: "&{failing})'
        canvas.sheet.write_formula(_STATUS_ROW, 1, status, canvas.styles.cell("bold", align="center"))
        canvas.mark((_STATUS_ROW, 1, _STATUS_ROW, 1), f"{failing}=0", "good")
        canvas.mark((_STATUS_ROW, 1, _STATUS_ROW, 1), f"{failing}>0", "bad")


def _own_checks(pieces: list[Piece], inputs: list[Piece], judgements: list[Judgement]) -> list[Check]:
    errors = [_count_of_errors(piece) for piece in pieces if isinstance(piece.block, Calculated)]
    checks = [Check("Every result calculates.", f"0+{'+'.join(errors)}=0")] if errors else []
    # Data that are too wide would run over the edge of their band, where no formula reads them.
    if beyond := [cells for piece in inputs for cells in piece.beyond]:
        # Calc 7.4's COUNTA counts a sheet's last used column in place of one that lies beyond it.
        filled = [f"COUNTA({cells})" if inputs[0].spills else f"SUMPRODUCT(LEN({cells}))" for cells in beyond]
        checks.append(Check("No input runs past the room that it has.", f"{'+'.join(filled)}=0"))
    if judgements:
        held = "*".join(f'({each.cell}="{each.expected}")' for each in judgements)
        checks.append(Check("The Paper sheet reaches the verdicts that it was built with.", f"1*{held}=1"))
    return checks


def _count_of_errors(piece: Piece) -> str:
    if isinstance(piece.block, Cells):
        return f"SUMPRODUCT(--ISERROR({piece.area}))"
    if isinstance(piece.block, Columns):
        return f"SUMPRODUCT(--ISERROR({piece.span(1, 0, 1, piece.width - 1)}))"
    return f"ISERROR({piece.cell()})"
