"""Writes the Paper sheet's comparisons: printed, recomputed, the difference and a verdict."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from quantsheet.functions.core.labels import label_key
from quantsheet.templates.kit.canvas import Canvas
from quantsheet.templates.kit.examples import read_texts, typed
from quantsheet.templates.kit.formats import is_number, with_decimals
from quantsheet.templates.kit.formulas import replace_references
from quantsheet.templates.kit.paper_blocks import Comparison, Figures, Verdict
from quantsheet.templates.kit.pieces import Piece
from quantsheet.templates.kit.study import Study, StudyError

_PARTS = ("Printed", "Recomputed", "Difference")
_MOST_SIDE_BY_SIDE = 4  # printed columns; wider tables stack their three parts
_MARKS = {"matches": "good", "differs": "warning", "erratum": "bad"}


@dataclass(frozen=True)
class Judgement:
    """Where a verdict stands, and what the study expects it to say."""

    cell: str
    expected: Verdict


def comparison_piece(study: Study, block: Comparison) -> Piece:
    header, *body = _printed(study, block)
    compared = len(header) - block.labels
    beside = compared <= _MOST_SIDE_BY_SIDE
    rows = [header + header[block.labels :] * 2 * beside] + [row + row[block.labels :] * 2 * beside for row in body]
    # Room for the recomputed figures' further digits, and for the word over them.
    rows[1:] = [
        row[: block.labels] + [f"{text}000".zfill(9 * beside) for text in row[block.labels :]] for row in rows[1:]
    ]
    height = 2 + (len(rows) + 1 if beside else 3 * (len(rows) + 1)) - 1
    headers = tuple(2 + part * (len(rows) + 1) for part in range(1 if beside else 3))
    return Piece(block, block.title, rows, height, len(rows[0]), headers=headers)


def figures_piece(block: Figures) -> Piece:
    rows = [[figure.label, *[f"{figure.printed}000"] * 3, figure.verdict] for figure in block.figures]
    return Piece(block, block.title, [["Figure", *_PARTS, "Verdict"], *rows], len(rows) + 1, 5)


def write_figures(canvas: Canvas, piece: Piece, block: Figures) -> list[Judgement]:
    for column, heading in enumerate(piece.rows[0]):
        canvas.value(
            piece.top, piece.left + column, heading, canvas.styles.cell("header", align="right" if column else "left")
        )
    judgements = []
    for row, figure in enumerate(block.figures, piece.top + 1):
        printed, computed, difference = (xl_rowcol_to_cell(row, piece.left + column) for column in (1, 2, 3))
        decimals = _decimals(figure.printed)
        finer = canvas.styles.cell(code=with_decimals(decimals + 2))
        canvas.value(row, piece.left, figure.label, canvas.styles.cell())
        canvas.value(row, piece.left + 1, float(figure.printed), canvas.styles.cell(code=with_decimals(decimals)))
        canvas.formula(row, piece.left + 2, figure.formula, finer)
        canvas.sheet.write_formula(row, piece.left + 3, f"={computed}-{printed}", finer)
        agrees = f"ABS({difference})<={_tolerance(figure.tolerance, decimals)}"
        judgements.append(_write_verdict(canvas, row, piece.left + 4, agrees, figure.verdict, "right"))
    return judgements


def write_comparison(canvas: Canvas, piece: Piece, block: Comparison) -> list[Judgement]:
    header, *body = _printed(canvas.study, block)
    compared = range(block.labels, len(header))
    beside = len(compared) <= _MOST_SIDE_BY_SIDE
    step = (0, len(compared)) if beside else (len(body) + 2, 0)
    corners = [(piece.top + 2 + part * step[0], piece.left + part * step[1]) for part in range(3)]
    decimals = {column: max(_decimals(row[column]) for row in body) for column in compared}
    for part, (top, left) in enumerate(corners):
        first = block.labels if beside and part else 0
        canvas.value(
            top - 1,
            left + block.labels * beside,
            _PARTS[part],
            canvas.styles.cell("bold", align="right" if beside else ""),
        )
        for column in range(first, len(header)):
            align = "left" if column < block.labels else "right"
            canvas.value(top, left + column, typed(header[column]), canvas.styles.cell("header", align=align))
            for place, row in enumerate(body, 1):
                if column < block.labels:
                    canvas.value(top + place, left + column, row[column], canvas.styles.cell(align=align))
    for place, row in enumerate(body, 1):
        for column in (column for column in compared if is_number(typed(row[column]))):
            cells = [(top + place, left + column) for top, left in corners]
            finer = canvas.styles.cell(code=with_decimals(decimals[column] + 1))
            canvas.value(*cells[0], float(row[column]), canvas.styles.cell(code=with_decimals(decimals[column])))
            canvas.formula(*cells[1], _recomputed(canvas, block, header[column], row, place), finer)
            canvas.sheet.write_formula(
                *cells[2], f"={xl_rowcol_to_cell(*cells[1])}-{xl_rowcol_to_cell(*cells[0])}", finer
            )

    top, left = corners[2]
    tests = []
    for tolerance, run in groupby(compared, lambda column: _tolerance(block.tolerance, decimals[column])):
        columns = [left + column for column in run]
        area = (top + 1, columns[0], top + len(body), columns[-1])
        tests.append(f"MAX({xl_range(*area)})<={tolerance},MIN({xl_range(*area)})>=-{tolerance}")
        canvas.mark(area, f"ABS({xl_rowcol_to_cell(*area[:2])})>{tolerance}", "warning")
    canvas.value(piece.top, piece.left, "Verdict", canvas.styles.cell("bold"))
    return [_write_verdict(canvas, piece.top, piece.left + 1, f"AND({','.join(tests)})", block.verdict, "center")]


def _printed(study: Study, block: Comparison) -> list[list[str]]:
    header, *body = read_texts(study.folder / block.file)
    wanted = header if isinstance(block.computed, str) else [*header[: block.labels], *block.computed]
    if missing := set(wanted) - set(header):
        raise StudyError(f"{block.file} has no column {', '.join(missing)}")
    chosen = [row for row in body if not block.rows or row[0] in block.rows]
    return [[row[header.index(heading)] for heading in wanted] for row in (header, *chosen)]


def _recomputed(canvas: Canvas, block: Comparison, heading: str, printed: list[str], place: int) -> str:
    wanted = tuple(label_key(_as_result(block.renamed.get(label, label))) for label in printed[: block.labels])

    def one_cell(name: str, selector: str | None) -> str:
        if selector and ", " in selector:
            return f"{name}[{selector}]"
        source = canvas.formulas.piece(name)
        row = place if block.by_position else _rows_by_labels(source, block.labels).get(wanted)
        if row is None:
            raise StudyError(f"{name} has no row {printed[: block.labels]}")
        return f"INDEX({name},{row + 1},{source.column_of(selector or block.renamed.get(heading, heading)) + 1})"

    return replace_references(block.computed if isinstance(block.computed, str) else block.computed[heading], one_cell)


@lru_cache(maxsize=16)
def _rows_by_labels(source: Piece, labels: int) -> dict[tuple[str, ...], int]:
    body = list(enumerate(source.rows))[1:]
    return {tuple(map(label_key, cells[:labels])): row for row, cells in reversed(body)}


def _as_result(label: str) -> Any:
    """A printed label as a result holds it: a date is its serial number."""
    value = typed(label)
    return value.toordinal() - 693_594 if hasattr(value, "toordinal") else label


def _write_verdict(canvas: Canvas, row: int, column: int, agrees: str, expected: Verdict, align: str) -> Judgement:
    otherwise = "differs" if expected == "matches" else expected
    canvas.sheet.write_formula(
        row, column, f'=IF({agrees},"matches","{otherwise}")', canvas.styles.cell("bold", align=align)
    )
    cell = xl_rowcol_to_cell(row, column, True, True)
    for word in ("matches", otherwise):
        canvas.mark((row, column, row, column), f'{cell}="{word}"', _MARKS[word])
    return Judgement(f"'{canvas.sheet.name}'!{cell}", expected)


def _decimals(text: str) -> int:
    return len(text.partition(".")[2]) if is_number(typed(text)) else 0


def _tolerance(declared: float | None, decimals: int) -> str:
    """A hair over half a unit, so that a figure that was rounded up from exactly one half still matches."""
    return f"{0.500001 * 10.0**-decimals if declared is None else declared:.15f}".rstrip("0").rstrip(".") or "0"
