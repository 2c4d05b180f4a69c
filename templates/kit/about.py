"""Writes the About sheet: what the workbook is for, how to use it, the size of its inputs and its checks."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import Calculated, Cells, Columns, Input
from quantsheet.templates.kit.buttons import COMMON_BUTTONS, own_buttons
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.examples import all_is_example, holds_example
from quantsheet.templates.kit.layout import ROW_HEIGHT, line_count
from quantsheet.templates.kit.paper import Judgement
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.printing import set_up_single_page
from quantsheet.templates.kit.study import Check
from quantsheet.templates.kit.summary_blocks import Sentence

ABOUT_SHEET = "About"
FAILED_CHECK = "A check fails: "

_WIDTHS = (2, 24, 50, 9, 9, 12)
_LAST = len(_WIDTHS) - 1
_STATUS_ROW = 2

_STEPS = (
    "1. Press Clear, then paste your data, with its header, at the top left of each yellow area; or press Load data. "
    "Without the buttons, delete the example first, so that none of its rows is left under yours.",
    "2. Set the yellow option cells. Every result is a live formula and follows at once.",
    "3. Read Summary, with what it says was assumed or left out. Then press Report for a typeset PDF or Word document, "
    "or Export values for a copy of the workbook that needs no add-in.",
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
    "3. Read Summary, with what it says was assumed or left out. Then use File, Export as PDF for a copy that needs no "
    "extension.",
)
_EXTENSION = "The formulas need the Quantsheet extension: run quantsheet install libreoffice, and start Calc again."


class About:
    def __init__(self, canvas: Canvas, settings: Mapping[str, Any]) -> None:
        self._canvas, self._study, self._settings = canvas, canvas.study, settings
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
        self._report_options()
        inputs = [piece for piece in pieces if isinstance(piece.block, Input)]
        self._inputs(inputs)
        self._whose_data()
        self._checks([*_own_checks(pieces, inputs, judgements), *study.checks])
        self._section(*(("Macros", [_MACROS]) if canvas.spills else ("The extension", [_EXTENSION])))
        set_up_single_page(canvas.sheet, self._row, _LAST, upright=True)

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
        self._make_room(row, text, right)
        self._canvas.paragraph(row, 1, row, right, text, "text")

    def _make_room(self, row: int, text: str, right: int) -> None:
        self._canvas.sheet.set_row(row, 3 + ROW_HEIGHT * line_count(text, 1.08 * sum(_WIDTHS[1 : right + 1])))

    def _report_options(self) -> None:
        canvas = self._canvas
        self._heading("For the Summary and the report")
        for option in self._study.report_options:
            canvas.value(self._row, 1, option.label, canvas.styles.cell())
            canvas.value(self._row, 2, self._settings.get(option.name), canvas.styles.cell("option", align="left"))
            canvas.value(self._row, 3, option.note, canvas.styles.cell("remark"))
            canvas.define(names.INPUT + option.name, f"{ABOUT_SHEET}!{xl_rowcol_to_cell(self._row, 2, True, True)}")
            self._row += 1

    def _whose_data(self) -> None:
        """What is known of the example is said only while the workbook holds it."""
        self._canvas.texts.facts["example"] = all_is_example(self._study)
        self._row += 1
        self._make_room(self._row, self._study.data, _LAST)
        text = self._canvas.texts.cell(f"These are example data. {self._study.data}", "fact_example")
        self._canvas.merged_formula(self._row, 1, self._row, _LAST, text, "text")
        self._row += 1

    def _inputs(self, inputs: list[Piece]) -> None:
        canvas = self._canvas
        if inputs:
            self._heading("Inputs, and how much of each is read")
        for column, heading in enumerate(("Name", "What it holds", "Rows", "Columns", "Now") if inputs else (), 1):
            canvas.value(
                self._row, column, heading, canvas.styles.cell("header", align="right" if column > 2 else "left")
            )
        for row, piece in enumerate(inputs, self._row + 1):
            name, area = piece.name.removeprefix(names.INPUT), piece.name.replace(names.INPUT, names.AREA, 1)
            canvas.sheet.write_url(row, 1, f"internal:{piece.cell()}", canvas.styles.cell("link"), name)
            canvas.sheet.set_row(row, ROW_HEIGHT * line_count(piece.title, _WIDTHS[2]))
            canvas.text(row, 2, piece.title, canvas.styles.cell("text"))
            canvas.value(row, 4, None, canvas.styles.cell("text"))
            canvas.block_formula(row, 3, (1, 2), f'TABLE_SIZE({area},"both")', canvas.styles.cell("text"))
            self._state(row, name)
            rows, columns = (f"MAX(1,{ABOUT_SHEET}!{xl_rowcol_to_cell(row, column, True, True)})" for column in (3, 4))
            canvas.define(piece.name, f"INDEX({piece.area},1,1):INDEX({piece.area},{rows},{columns})")
            self._row = row + 1

    def _state(self, row: int, name: str) -> None:
        canvas, cell = self._canvas, f"{ABOUT_SHEET}!{xl_rowcol_to_cell(row, _LAST, True, True)}"
        rows = xl_rowcol_to_cell(row, 3)
        state = f'IF({rows}<2,"empty",IF({holds_example(self._study, name)},"example","own data"))'
        canvas.formula(row, _LAST, state, canvas.styles.cell("text", align="right"))
        canvas.texts.facts |= {f"example_{name}": f'{cell}="example"', f"own_{name}": f'{cell}="own data"'}
        mixed = f"The input {name} still holds the example; replace or clear it if it does not suit your data."
        canvas.texts.assume(Sentence(mixed, f"AND(fact_example_{name},NOT(fact_example))"))

    def _checks(self, checks: list[Check]) -> None:
        canvas, bold = self._canvas, self._canvas.styles.cell("state", align="right")
        self._heading("Checks")
        first = self._row
        for check in checks:
            failure = check.failure or f"It is not so that: {check.text}"
            fails = f'{ABOUT_SHEET}!{xl_rowcol_to_cell(self._row, _LAST, True, True)}="FAILS"'
            said = f"IF({fails},{canvas.texts.cell(failure)},{canvas.texts.cell(check.text)})"
            self._make_room(self._row, max(check.text, failure, key=len), _LAST - 1)
            canvas.merged_formula(self._row, 1, self._row, _LAST - 1, said, "text")
            canvas.texts.assumed.append(canvas.texts.cell(FAILED_CHECK + failure, fails))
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
    checks = (
        [Check("Every result calculates.", f"0+{'+'.join(errors)}=0", "Some results show errors.")] if errors else []
    )
    # Data that are too wide would run over the edge of their band, where no formula reads them.
    if beyond := [cells for piece in inputs for cells in piece.beyond]:
        # Calc 7.4's COUNTA counts a sheet's last used column in place of one that lies beyond it.
        filled = [f"COUNTA({cells})" if inputs[0].spills else f"SUMPRODUCT(LEN({cells}))" for cells in beyond]
        too_wide = "An input has more columns than it has room for, and those are not read; delete them."
        checks.append(Check("No input runs past the room that it has.", f"{'+'.join(filled)}=0", too_wide))
    if judgements:
        held = "*".join(f'({each.cell}="{each.expected}")' for each in judgements)
        changed = "A verdict on the Paper sheet has changed, so a formula there or a function has."
        checks.append(Check("The Paper sheet reaches the verdicts that it was built with.", f"1*{held}=1", changed))
    return checks


def _count_of_errors(piece: Piece) -> str:
    if isinstance(piece.block, Cells):
        return f"SUMPRODUCT(--ISERROR({piece.area}))"
    if isinstance(piece.block, Columns):
        return f"SUMPRODUCT(--ISERROR({piece.span(1, 0, 1, piece.width - 1)}))"
    return f"ISERROR({piece.notes_name})"
