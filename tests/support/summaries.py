"""What every Summary must be like, on any data that calculate."""

import re

from quantsheet.templates.kit import Sentence

_UNFILLED = re.compile(r"\bn/a\b|#[A-Z]{3}|\bnan\b|\d\.\d{7}| [,.]( |$)|\(\)|  ")


def assert_reads_well(summary):
    assert 2 <= len(summary.answer) <= 5, summary.answer
    assert len(summary.figures) >= 2
    texts = [
        *summary.answer,
        *summary.assumed,
        *(f"{each.label}: {each.basis}." for each in summary.figures if each.basis),
    ]
    assert [text for text in texts if _UNFILLED.search(text)] == []


def declared_sentences(study):
    return {text for each in study.summary.answer for text, _ in Sentence.of(each).alternatives()}


def shown_sentences(workbook):
    return {text for text, _, filled in workbook.rows("quantsheet_texts") if filled}
