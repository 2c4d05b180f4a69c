"""quantsheet functions and quantsheet templates"""

import textwrap

import click

from quantsheet.addin.errors import CommandError, did_you_mean
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.registry import all_functions, find_function, function_names
from quantsheet.templates.kit import Input, Option, Study
from quantsheet.templates.kit.examples import example
from quantsheet.templates.studies import all_studies

_WIDTH = 100
_HEADINGS_SHOWN = 10


def functions(name: str | None) -> int:
    if name is None:
        _list({function.name: function.doc.summary for function in all_functions()})
    elif function := find_function(name):
        click.echo("\n".join(_help(function)))
    else:
        advice = did_you_mean(name.upper(), function_names()) or "quantsheet functions lists them."
        raise CommandError(f"There is no function {name}; {advice}")
    return 0


def templates(slug: str | None) -> int:
    if slug is None:
        _list({study.slug: study.title for study in all_studies()})
        return 0
    from quantsheet.addin.studies import require_study

    study = require_study(slug)
    click.echo(f"{study.title}\n\n{textwrap.fill(study.question, _WIDTH)}\n\nInputs, for --input NAME=FILE:")
    _list({f"  {name}": _input_help(study, block) for name, block in study.inputs.items()})
    click.echo("\nOptions, for --set NAME=VALUE:")
    _list({f"  {name}": _option_help(option) for name, option in study.options.items()})
    return 0


def _input_help(study: Study, block: Input) -> str:
    headings = [label_text(cell) for cell in example(study, block)[0] if cell is not None]
    shown = [*headings[:_HEADINGS_SHOWN], "..."] if len(headings) > _HEADINGS_SHOWN else headings
    description = f"{block.title}. {block.note}".strip()
    return f"{description}\nThe example's columns: {', '.join(shown)}" if shown else description


def _option_help(option: Option) -> str:
    choices = () if isinstance(option.choices, str) else option.choices
    listed = f" (one of {', '.join(map(label_text, choices))})" if choices else ""
    value = "blank" if option.value is None else label_text(option.value)
    return f"{option.label}: {value}{listed}  {option.note}".strip()


def _list(entries: dict[str, str]) -> None:
    width = max(map(len, entries), default=0)
    for key, text in entries.items():
        click.echo(f"{key:{width}}  " + text.replace("\n", "\n" + " " * (width + 2)))


def _help(function: WorksheetFunction) -> list[str]:
    def entry(name: str, text: str) -> str:
        return textwrap.fill(f"{name}: {text}", _WIDTH, initial_indent="  ", subsequent_indent="      ")

    doc = function.doc
    lines = [function.signature, *(f"\n{textwrap.fill(text, _WIDTH)}" for text in (doc.summary, *doc.details))]
    lines += ["\nArguments", *(entry(name, each.help) for name, each in function.parameters.items())]
    if function.views:
        lines += ["\nViews", *(entry(name, view.description) for name, view in function.views.items())]
    for each in doc.examples:
        lines += ["\nExample", f"  {each.formula}", *(f"  {' | '.join(row)}" for row in each.result)]
    return lines
