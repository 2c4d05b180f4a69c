"""Runs a test for every study, and tries one on other data as a user would: by pasting."""

import functools
import runpy
from pathlib import Path

import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.templates.kit.examples import example
from quantsheet.templates.kit.study import PAPER_SHEET, WORKINGS_SHEET
from quantsheet.templates.studies import find_study, study_slugs
from support.workbooks import pasted

# A study's tests run together in one process, so that they share its workbook and its fits.
for_every_study = pytest.mark.parametrize(
    "slug", [pytest.param(slug, marks=pytest.mark.xdist_group(slug)) for slug in study_slugs()]
)


@functools.cache
def on_example(slug):
    return new_workbook(find_study(slug))


def examples_of(study):
    return {name: example(study, block) for name, block in study.inputs.items()}


@functools.cache
def other_data(slug):
    """What tests/templates/resizing declares for a study."""
    folder = Path(__file__).parents[1] / "templates" / "resizing"
    return runpy.run_path(str(folder / f"{slug.replace('-', '_')}.py"))


def with_companions_cleared(study, changes):
    return {other: None for name in changes if name in study.inputs for other in study.companions(name)} | changes


def tried(slug, changes):
    """The workbook after pasting inputs and options, and its failures. Its Paper sheets stay as they are."""
    study = find_study(slug)
    contents = {
        f"area_{name}" if name in study.inputs else f"in_{name}": (value or []) if name in study.inputs else [[value]]
        for name, value in with_companions_cleared(study, changes).items()
    }
    book = read_book(package := Package(pasted(on_example(slug).content, contents)))
    for sheet in filter(None, map(book.sheet, (PAPER_SHEET, WORKINGS_SHEET))):
        for formula in sheet.formulas.values():
            formula.what_if = True  # keeps the stored value
    problems = recalculate(package, book).problems
    return TemplateBook(book), [each for each in problems if not each.cell.lstrip("'").startswith(PAPER_SHEET)]
