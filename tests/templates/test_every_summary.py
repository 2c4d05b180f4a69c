"""Every template answers its question in words that hold on other data and with every choice of its drop-downs.

A study's file in resizing/ lists STORIES: functions that give other inputs and options, each with the phrases that the
Summary must then hold. With the example and the drop-downs they must show every sentence that the study has.
"""

import io
import re
import statistics
import unicodedata

import pypdf

from quantsheet.addin.report.contents import document_of
from quantsheet.addin.report.pdf import pdf_of
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.functions.core.registry import function_names
from quantsheet.templates.kit import Result
from quantsheet.templates.kit.formulas import references
from quantsheet.templates.kit.noting import with_notes
from quantsheet.templates.studies import find_study
from support.generated import WORKBOOKS
from support.studies import examples_of, for_every_study, on_example, other_data, tried
from support.summaries import assert_reads_well, declared_sentences, shown_sentences

OURS = re.compile(rf"\b({'|'.join(function_names())})\(")


def calls_into_python(content):
    book = read_book(Package(content))
    return sum(len(OURS.findall(formula.text)) for sheet in book.sheets for formula in sheet.formulas.values())


def turns_of_the_drop_downs(study, apart):
    """All options move on together, so that a few calculations see every choice. Those listed `apart` move alone."""
    others = {
        name: [choice for choice in option.choices if choice != option.value]
        for name, option in study.options.items()
        if not isinstance(option.choices, str)
    }
    together = {name: choices for name, choices in others.items() if name not in apart}
    for turn in range(max(map(len, together.values()), default=0)):
        yield {name: choices[turn] for name, choices in together.items() if turn < len(choices)}
    yield from ({name: choice} | apart[name] for name in apart for choice in others[name])


@for_every_study
def test_its_summary_holds_for_every_story_and_choice(slug):
    study, declared = find_study(slug), other_data(slug)
    shown = shown_sentences(TemplateBook(read_book(Package(on_example(slug).content))))
    trials = [(story(examples_of(study)), phrases) for story, phrases in declared["STORIES"].items()]
    assert all(phrases for _, phrases in trials)
    trials += [(turn, []) for turn in turns_of_the_drop_downs(study, declared.get("APART", {}))]
    for changes, phrases in trials:
        workbook, problems = tried(slug, changes)
        assert not problems, f"{str(changes)[:200]}: {problems[0]}"
        summary = workbook.summary
        assert_reads_well(summary)
        said = " ".join([*summary.answer, *summary.assumed])
        assert [phrase for phrase in phrases if phrase not in said] == [], said
        shown |= shown_sentences(workbook)
    assert declared_sentences(study) - shown == set()


@for_every_study
def test_the_report_on_its_example_is_short_and_opens_with_the_answer(slug):
    workbook = on_example(slug)
    document = document_of(TemplateBook(read_book(Package(workbook.content))))
    pages = pypdf.PdfReader(io.BytesIO(pdf_of(document))).pages
    assert len(pages) <= (2 if find_study(slug).brief else 12)
    opening = re.sub(r"\W", "", workbook.summary.answer[0])
    assert opening in re.sub(r"\W", "", unicodedata.normalize("NFKC", pages[0].extract_text()))


def test_the_median_template_makes_few_calls():
    assert statistics.median(calls_into_python(path.read_bytes()) for path in WORKBOOKS.iterdir()) <= 40


@for_every_study
def test_it_declares_all_that_a_report_needs(slug):
    study = find_study(slug)
    assert study.summary.chart and study.method and study.synonyms
    assert [check.text for check in study.checks if not check.failure or 'SEARCH("' in check.formula] == []
    assert calls_into_python(on_example(slug).content) <= 200
    shown = [block for sheet in study.sheets if sheet.role != "workings" for block in sheet.blocks]
    noted_in_corner = [
        block.name
        for block in shown
        if isinstance(block, Result) and not with_notes(block.formula) and OURS.match(block.formula)
    ]
    assert noted_in_corner == []
    assert all(
        name.startswith(("in_", "out_", "fact_")) for fact in study.facts.values() for name, _ in references(fact)
    )
