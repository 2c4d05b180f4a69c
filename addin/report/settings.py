"""What a report's numbers rest on: the options in force, and the size of each input."""

import re
from collections import Counter
from collections.abc import Iterator

from quantsheet.addin.report.values import shown
from quantsheet.addin.template_book import TemplateBook
from quantsheet.functions.core import counted
from quantsheet.functions.core.cells import is_blank, is_empty
from quantsheet.templates.kit import Highlight, Option, Sentence, names
from quantsheet.templates.kit.blocks import Calculated, without_number
from quantsheet.templates.kit.formulas import UNKNOWN, formulas_of, references


def options_in_force(template: TemplateBook) -> list[tuple[str, str]]:
    """Each label with its value, or with the default that stood in for a blank."""
    study, left_out = template.study, _idle_names(template)
    values = [
        (template.text(option.label), _value(template, option))
        for option in study.options.values()
        if option not in study.report_options
        and names.INPUT + option.name not in left_out
        and template.value(names.FACT + names.APPLIES + option.name) != 0
    ]
    return [(label, value) for label, value in values if value]


def input_sizes(template: TemplateBook) -> list[tuple[str, str]]:
    """Inputs that share a title are told apart by their names."""
    inputs = template.study.inputs
    titles = {name: without_number(template.text(block.title)) for name, block in inputs.items()}
    repeats = Counter(titles.values())
    return [
        (
            title if repeats[title] == 1 else f"{title} ({name})",
            f"{counted(len(rows), 'row')} by {counted(len(rows[0]), 'column')}",
        )
        for name, title in titles.items()
        if len(rows := template.rows(names.INPUT + name)) > 1 and not is_empty(rows)
    ]


def _value(template: TemplateBook, option: Option) -> str:
    if not is_blank(given := template.value(names.INPUT + option.name)):
        return re.sub(r";(?=\S)", "; ", shown(given, option.format, exact=True))  # so that a list can break
    default = template.value(names.FACT + names.DEFAULT + option.name)
    return "" if is_blank(default) or default == UNKNOWN else f"{shown(default, option.format)} (by default)"


def _idle_names(template: TemplateBook) -> set[str]:
    """The names that only switched-off formulas use."""
    used: dict[bool, set[str]] = {False: set(), True: set()}
    for formula, is_off in _formulas(template):
        used[is_off] |= _names_in(formula)
    for name, option in template.study.options.items():
        if option.blank_means and names.INPUT + name in used[False]:
            used[False] |= _names_in(option.blank_means)
    return used[True] - used[False]


def _formulas(template: TemplateBook) -> Iterator[tuple[str, bool]]:
    """Each formula behind the report, and whether it is switched off."""
    study = template.study
    off = {names.FACT + name for name in study.facts if template.value(names.FACT + name) == UNKNOWN}
    blocks = [(sheet, block) for sheet in study.sheets for block in sheet.blocks if isinstance(block, Calculated)]
    off |= {block.defined_name for _, block in blocks if _is_off(template, block)}
    for sheet, block in blocks:
        highlights = [each.condition for each in block.shades if isinstance(each, Highlight)]
        yield from ((formula, block.defined_name in off) for formula in (*formulas_of(block), *highlights))
        # The option that switches a block off is in force, unless the block would be off anyway.
        sources = _names_in(",".join(formulas_of(block))) - {block.defined_name}
        has_no_data = any(is_empty(template.rows(names.INPUT + name)) for name in (*sheet.needs, *block.needs))
        is_off_anyway = block.defined_name in off and (has_no_data or bool(sources & off))
        yield from ((when.condition, is_off_anyway) for when in (sheet.when, block.when) if when)
    sentences = [Sentence.of(each) for each in (*study.summary.answer, *study.summary.assumed)]
    conditions = [condition for sentence in sentences for _, condition in sentence.alternatives()]
    for formula in (*study.facts.values(), *conditions, *(check.formula for check in study.checks)):
        needed = _names_in(formula)
        if not all(name.startswith(names.INPUT) for name in needed):  # or it only describes the options
            yield formula, bool(needed & off)


def _is_off(template: TemplateBook, block: Calculated) -> bool:
    """A list with nothing in it is on, and still has its header."""
    rows = template.rows(block.defined_name)
    return not template.is_on(block) and not (len(rows) == 1 and len(rows[0]) > 1)


def _names_in(formula: str) -> set[str]:
    return {name for name, _ in references(formula)}
