"""The hidden sheet on which a workbook's facts are calculated and one call fills them into all its live texts."""

import re

from xlsxwriter.utility import xl_range_abs, xl_rowcol_to_cell

from quantsheet.functions.tables.texts import PLACEHOLDER
from quantsheet.templates.kit import names
from quantsheet.templates.kit.formulas import UNKNOWN, Formulas, available, references
from quantsheet.templates.kit.noting import quoted
from quantsheet.templates.kit.phrases import with_blanks
from quantsheet.templates.kit.study import Study, StudyError
from quantsheet.templates.kit.summary_blocks import Sentence

TEXTS_SHEET = "Summary workings"
NAME, VALUE, TEXT, SHOWN, FILLED, LINE, SOURCE, PIECES = 0, 1, 3, 4, 5, 7, 8, 10

_OPTIONAL = re.compile(r"\{\w+:[^{}|]*\|\}(\{[^{}|]*\})?")  # words that may be left out, and the value after them


def is_live(text: str) -> bool:
    return PLACEHOLDER.search(text) is not None


class Texts:
    """Gathers what the other sheets ask for; texts_sheet.py writes it."""

    def __init__(self, formulas: Formulas) -> None:
        self._formulas = formulas
        self.facts = _defaults(formulas.study) | _applying(formulas.study) | dict(formulas.study.facts)
        self.rows: dict[tuple[str, str], int] = {}  # by text and condition
        self.assumed: list[str] = []  # the cells of Summary's lines

    def cell(self, text: str, condition: str = "TRUE") -> str:
        """The cell that will hold the text filled in, or "" while the condition fails."""
        row = self.rows.setdefault((text, condition), len(self.rows) + 1)
        return address(row, FILLED)

    def cells(self, sentence: Sentence | str) -> list[str]:
        """A cell for each of its alternatives, of which at most one is filled."""
        return [self.cell(text, _while_known(text, when)) for text, when in Sentence.of(sentence).alternatives()]

    def assume(self, sentence: Sentence | str) -> None:
        self.assumed += self.cells(sentence)

    def values(self) -> dict[str, str]:
        """The formula of every fact. An option that a text names is one too."""
        options = self._formulas.study.options
        named = [name for text, _ in self.rows for name in _placeholders(text) if name not in self.facts]
        if unknown := [name for name in named if name not in options]:
            raise StudyError(f"there is no fact or option {unknown[0]}")
        facts = {name: with_blanks(names.INPUT + name) for name in named} | self.facts
        return {name: self._known(formula) for name, formula in facts.items()}

    def stand_ins(self) -> dict[int, tuple[str, str]]:
        """By row, the condition for a title such as "Scores in 2024", and the words that remain of it otherwise."""
        found = {}
        for (text, condition), row in self.rows.items():
            values, bare = _placeholders("".join(_OPTIONAL.findall(text))), _OPTIONAL.sub("", text)
            if condition == "TRUE" and values and not is_live(bare):
                found[row] = available(names.FACT + name for name in values), bare
        return found

    def _known(self, formula: str) -> str:
        guarded = self._formulas.guarded(formula, otherwise=UNKNOWN)
        return f"IFERROR({guarded},{quoted(UNKNOWN)})"


def address(row: int, column: int, bottom: int | None = None, right: int | None = None) -> str:
    if bottom is None or right is None:
        return f"'{TEXTS_SHEET}'!{xl_rowcol_to_cell(row, column, True, True)}"
    return f"'{TEXTS_SHEET}'!{xl_range_abs(row, column, bottom, right)}"


def _defaults(study: Study) -> dict[str, str]:
    """For the report's table of options. A default of several numbers becomes one text, as a fact is one value."""
    return {
        names.DEFAULT + name: f'IF(COUNT({default})>1,TEXTJOIN("; ",TRUE,ROUND({default},4)),{default})'
        for name, option in study.options.items()
        if (default := option.blank_means)
    }


def _applying(study: Study) -> dict[str, str]:
    return {names.APPLIES + name: f"1*({option.applies})" for name, option in study.options.items() if option.applies}


def _placeholders(text: str) -> list[str]:
    return [match[1] for match in PLACEHOLDER.finditer(text)]


def _while_known(text: str, condition: str) -> str:
    used = {name for name, _ in references(condition)}
    facts = [fact for name in _placeholders(text) if (fact := names.FACT + name) not in used]
    return f"IF({available(facts)},{condition},FALSE)" if facts else condition
