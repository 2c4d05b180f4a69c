"""Writes the Summary sheet: the answer, key figures, one chart, and what was assumed or left out."""

from collections.abc import Sequence

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from quantsheet.functions.tables.texts import PLACEHOLDER
from quantsheet.templates.kit import names
from quantsheet.templates.kit.blocks import without_number
from quantsheet.templates.kit.buttons import SUMMARY_BUTTONS
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.charts import write_chart
from quantsheet.templates.kit.formulas import available
from quantsheet.templates.kit.layout import ROW_HEIGHT, line_count
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.printing import set_up_single_page
from quantsheet.templates.kit.study import StudyError
from quantsheet.templates.kit.summary_blocks import KeyFigure, Sentence
from quantsheet.templates.kit.texts import is_live
from quantsheet.templates.kit.texts_sheet import ASSUMED

SUMMARY_SHEET = "Summary"
EXAMPLE_DATA = "These are example data."
NO_ANSWER = "There is no answer yet: the notes below say what is missing."

_TILES, _TILE_WIDTH = 6, 28
_TITLE, _QUESTION, _BUTTONS, _BANNER, _ANSWER, _FIGURES, _PLACES, _LOWER = 0, 1, 2, 3, 4, 5, 8, 9
_LOWER_ROWS = 20
_ANSWER_LINE, _ANSWER_WIDTH = 18, 155  # points; characters
_USUAL_VALUE = "x" * 10
_MOST_SENTENCES = 5


def write_summary(canvas: Canvas) -> None:
    sheet, summary = canvas.sheet, canvas.study.summary
    if len(summary.figures) > _TILES:
        raise StudyError(f"Summary has room for {_TILES} key figures")
    sheet.set_column(0, 0, 2)
    sheet.set_column(1, _TILES, _TILE_WIDTH)
    _write_head(canvas)
    _write_answer(canvas)
    _write_figures(canvas)
    _write_lower_half(canvas)
    set_up_single_page(sheet, _LOWER + _LOWER_ROWS, _TILES)


def _write_head(canvas: Canvas) -> None:
    study, texts = canvas.study, canvas.texts
    title = study.summary.title_formula or quoted(study.summary.title or study.title)
    own = f"IF(fact_example,{quoted(study.title)},{title})"
    texts.facts["title"] = f'IF(in_report_title="",{own},in_report_title)'
    if study.unit is not None:
        texts.facts["unit"] = f'IF(in_unit="",IF(fact_example,{quoted(study.unit)},""),in_unit)'
    for row, height in (
        (_TITLE, 28),
        (_QUESTION, 2 + 13.5 * line_count(study.question, _ANSWER_WIDTH)),
        (_BUTTONS, 28 if canvas.has_macros else 2),
        (_BANNER, 18),
    ):
        canvas.sheet.set_row(row, height)
    canvas.text(_TITLE, 1, "{title:label}", canvas.styles.cell("sheet_title"))
    asked = study.question + ("" if study.unit is None else "{unit: Amounts are in |}{unit}{unit:.|}")
    canvas.paragraph(_QUESTION, 1, _QUESTION, _TILES, asked)
    canvas.buttons(_BUTTONS, 1, SUMMARY_BUTTONS)
    whose = f'IF(fact_example,"{EXAMPLE_DATA} About says where they come from, and how to put in your own.","")'
    canvas.formula(_BANNER, 1, whose, canvas.styles.cell("banner"))
    canvas.mark((_BANNER, 1, _BANNER, _TILES), f'{xl_rowcol_to_cell(_BANNER, 1, True, True)}<>""', "warning")
    _define(canvas, "title", _TITLE, 1, _TITLE, 1)
    _define(canvas, "data", _BANNER, 1, _BANNER, 1)
    for name, option in study.options.items():
        if option.assumed:
            kept = f"in_{name}={quoted(option.value) if isinstance(option.value, str) else option.value}"
            shown = f"{{{name}:.1%}}" if "%" in option.format else f"{{{name}:label}}"
            text = f"{option.label}: {shown} is the example's value; set the option {name} to suit your data."
            texts.assume(Sentence(text, f"AND(NOT(fact_example),{kept})"))
    if is_live(study.method):
        texts.cell(study.method)  # for reports
    for sentence in study.summary.assumed:
        texts.assume(sentence)


def _write_answer(canvas: Canvas) -> None:
    sentences = [Sentence.of(each) for each in canvas.study.summary.answer]
    cells = [cell for sentence in sentences for cell in canvas.texts.cells(sentence)]
    joined = f"TEXTJOIN(CHAR(10),TRUE,{','.join(cells)})" if cells else '""'
    canvas.merged_formula(_ANSWER, 1, _ANSWER, _TILES, f'IF({joined}="","{NO_ANSWER}",{joined})', "answer")
    lines = [
        max(line_count(PLACEHOLDER.sub(_USUAL_VALUE, text), _ANSWER_WIDTH) for text, _ in each.alternatives())
        for each in sentences
    ]
    canvas.sheet.set_row(_ANSWER, _ANSWER_LINE * (1 + sum(sorted(lines)[-_MOST_SENTENCES:])))
    _define(canvas, "answer", _ANSWER, 1, _ANSWER, 1)


def _write_figures(canvas: Canvas) -> None:
    """The tiles close up over a figure that is unknown. Unseen below each is the number of the figure that it shows."""
    figures = canvas.study.summary.figures
    if unknown := [figure.fact for figure in figures if figure.fact not in canvas.texts.facts]:
        raise StudyError(f"there is no fact {unknown[0]}")
    for row, height in enumerate((28, 30, 28, 6), _FIGURES):
        canvas.sheet.set_row(row, height)
    for column in range(1, len(figures) + 1):
        before = xl_rowcol_to_cell(_PLACES, column - 1) if column > 1 else "0"
        place = str(len(figures) + 1)
        for number, figure in reversed(list(enumerate(figures, 1))):
            place = f"IF(AND({before}<{number},{available([names.FACT + figure.fact])}),{number},{place})"
        canvas.formula(_PLACES, column, place, canvas.styles.cell("unseen"))
        _write_tile(canvas, column, figures)
    _define(canvas, "figures", _FIGURES, 1, _FIGURES + 2, _TILES)


def _write_tile(canvas: Canvas, column: int, figures: Sequence[KeyFigure]) -> None:
    place, styles = xl_rowcol_to_cell(_PLACES, column, True, True), canvas.styles

    def text(template: str, figure: KeyFigure) -> str:
        return canvas.texts.cell(template, available([names.FACT + figure.fact])) if template else '""'

    # What reads no conditional formats, as the export to CSV, must not take a later figure for a date.
    own = figures[column - 1].format
    own = "General" if "yyyy" in own and column < len(figures) else own
    for number, figure in enumerate(figures[column - 1 :], column):
        if figure.format != own:
            canvas.mark((_FIGURES + 1, column, _FIGURES + 1, column), f"{place}={number}", "tile", figure.format)
    rows = (
        ([text(each.label, each) for each in figures], styles.cell("figure_label", align="center")),
        ([names.FACT + each.fact for each in figures], styles.cell("figure", own, "center")),
        ([text(each.basis, each) for each in figures], styles.cell("note", align="center")),
    )
    for row, (choices, style) in enumerate(rows, _FIGURES):
        canvas.formula(row, column, f'CHOOSE({place},{",".join(choices)},"")', style)
        canvas.mark((row, column, row, column), f"{place}<={len(figures)}", "tile")


def _write_lower_half(canvas: Canvas) -> None:
    chart, half, bottom = canvas.study.summary.chart, _TILES // 2, _LOWER + _LOWER_ROWS
    if chart:
        canvas.text(_LOWER, 1, without_number(chart.title), canvas.styles.cell("title"))
        place = Piece(chart, chart.title, [], _LOWER_ROWS, 1, sheet=SUMMARY_SHEET, top=_LOWER + 1, left=1)
        write_chart(canvas, place, chart, _LOWER_ROWS * ROW_HEIGHT * 4 / 3)
    canvas.value(_LOWER, half + 1, "Assumed or left out", canvas.styles.cell("title", align="indented"))
    canvas.merged_formula(_LOWER + 1, half + 1, bottom, _TILES, f'IF({ASSUMED}="","Nothing.",{ASSUMED})', "assumed")
    canvas.define(f"{names.SUMMARY}assumed", ASSUMED)


def _define(canvas: Canvas, part: str, *area: int) -> None:
    canvas.define(names.SUMMARY + part, f"{SUMMARY_SHEET}!{xl_range_abs(*area)}")
