"""Makes a calculated workbook from a study, on its example or on the user's data."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from quantsheet.addin.cells import Cell, Grid, Serial
from quantsheet.addin.errors import CommandError, did_you_mean
from quantsheet.addin.template_book import ShownSummary, TemplateBook
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.model import Book, Sheet
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.passes import Progress
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.references import plain_cells
from quantsheet.addin.workbook.results import Remark, Results
from quantsheet.functions.periods import serials
from quantsheet.templates.kit import Result, Study, names
from quantsheet.templates.kit.about import FAILED_CHECK
from quantsheet.templates.kit.build import Contents, build, has_room, measure
from quantsheet.templates.kit.examples import example
from quantsheet.templates.studies import find_study, study_slugs


@dataclass(frozen=True)
class Workbook:
    content: bytes
    problems: list[Remark]
    notices: list[str]
    summary: ShownSummary


def require_study(slug: str) -> Study:
    study = find_study(slug.strip().lower().replace("_", "-"))
    if study is None:
        advice = did_you_mean(slug.lower(), study_slugs()) or "quantsheet templates lists them."
        raise CommandError(f"There is no template {slug}; {advice}")
    return study


def new_workbook(
    study: Study,
    tables: Mapping[str, Grid] | None = None,
    settings: Mapping[str, Cell] | None = None,
    macros: bool = True,
    spills: bool = True,
    progress: Progress | None = None,
) -> Workbook:
    tables, settings = dict(tables or {}), dict(settings or {})
    _require_known(study, tables, settings)
    companions = dict.fromkeys(other for name in tables for other in study.companions(name))
    emptied = [other for other in companions if other not in tables | settings]
    contents = Contents(
        {name: [list(map(_for_kit, row)) for row in rows] for name, rows in tables.items()}
        | {name: [] for name in emptied if name in study.inputs},
        {name: _for_kit(value) for name, value in settings.items()}
        | {name: None for name in emptied if name in study.options},
    )
    on_example = measure(study, Contents(), _calculated_sheets)
    for drafted in (contents.sampled() if spills else contents, contents):
        shown = on_example if drafted == Contents() else measure(study, drafted, _calculated_sheets)
        package = Package(build(study, contents, on_example, shown, _macros(study) if macros else None, spills))
        book = read_book(package)
        problems = distinct_causes(recalculate(package, book, progress).problems)
        template = TemplateBook(book, study)
        results = (block for block in shown if isinstance(block, Result))
        if drafted is contents or all(has_room(block, shown[block], template.head(block)) for block in results):
            break
    missed = [name for name in emptied if study.is_missed_when_empty(name)]
    notices = [f"Left empty, since their example belongs to the example data: {', '.join(missed)}."] if missed else []
    notices += [FAILED_CHECK + text for text in failing_checks(book)] if not problems else []
    return Workbook(package.to_bytes(), problems, notices, template.summary)


def distinct_causes(problems: list[Remark]) -> list[Remark]:
    """One bad input fails every formula that reads it; the first cell of each cause stands for them all."""
    causes: dict[str, Remark] = {}
    for problem in problems:
        causes.setdefault(problem.text.rpartition(" failed: ")[2].removeprefix("#VALUE! "), problem)
    return list(causes.values())


def require_fitting(study: Study, name: str, rows: Grid) -> None:
    """Refuse a table that would run over the edge of its band of columns, or that lacks some which are needed."""
    block = study.inputs[name]
    header = example(study, block)[0]
    if block.grows == "rows" and len(rows[0]) > len(header):
        expected = ", ".join(str(heading) for heading in header if heading is not None)
        raise CommandError(f"The input {name} has room for {len(header)} columns ({expected}); found {len(rows[0])}.")
    if block.least_columns and len(rows) > 1 and len(rows[0]) < block.least_columns:
        expected = ", ".join(map(str, header[: block.least_columns]))
        raise CommandError(f"The input {name} needs {block.least_columns} columns ({expected}); found {len(rows[0])}.")


def failing_checks(book: Book) -> list[str]:
    cells = plain_cells(book, book.definition(names.CHECKS))
    return [str(row[0]) for row in cells.sheet.rows(cells.area) if row[-1] == "FAILS"] if cells else []


def _require_known(study: Study, tables: Mapping[str, Grid], settings: Mapping[str, Cell]) -> None:
    for given, known, what in ((tables, study.inputs, "input"), (settings, study.options, "option")):
        for name in given:
            if name not in known:
                raise CommandError(f"{study.slug} has no {what} {name}; it has {', '.join(known) or 'none'}.")
    for name, rows in tables.items():
        require_fitting(study, name, rows)


def _macros(study: Study) -> Any:
    # Imported here so that an .xlsx does not wait for the VBA library.
    from quantsheet.addin.excel.stubs import template_project

    return lambda functions: template_project(study, functions)


def _for_kit(cell: Cell) -> Any:
    is_date = isinstance(cell, Serial) and 61 <= cell <= serials.LAST_SERIAL
    return serials.from_serials(np.array([cell]))[0].to_pydatetime() if is_date else cell


def _calculated_sheets(draft: bytes) -> dict[str, Grid]:
    book = read_book(Package(draft))
    return {sheet.name: _from_corner(sheet) for sheet in _with_results(book, calculate(book)).sheets}


def _with_results(book: Book, results: Results) -> Book:
    """A book that had no stored results yet, now holding them."""
    for (sheet, position), rows in results.rows.items():
        sheet.put(position, rows)
    return book


def _from_corner(sheet: Sheet) -> Grid:
    rows, columns = zip(*sheet.values, strict=True) if sheet.values else ((1,), (1,))
    return sheet.rows(Area(1, 1, max(rows), max(columns)))
