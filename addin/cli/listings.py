"""quantsheet functions and quantsheet templates"""

import difflib
import textwrap

import click

from quantsheet.addin.errors import CommandError
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.registry import all_functions, find_function, function_names
from quantsheet.templates.studies import all_studies

_WIDTH = 100


def functions(name: str | None) -> int:
    if name is None:
        _list({function.name: function.doc.summary for function in all_functions()})
    elif function := find_function(name):
        click.echo("\n".join(_help(function)))
    else:
        similar = difflib.get_close_matches(name.upper(), function_names())
        advice = f"did you mean {' or '.join(similar)}?" if similar else "quantsheet functions lists them."
        raise CommandError(f"There is no function {name}; {advice}")
    return 0


def templates(slug: str | None) -> int:
    if slug is None:
        _list({study.slug: study.title for study in all_studies()})
        return 0
    from quantsheet.addin.studies import require_study

    study = require_study(slug)
    click.echo(f"{study.title}\n\n{textwrap.fill(study.question, _WIDTH)}\n\nInputs, for --input NAME=FILE:")
    _list({f"  {name}": f"{block.title}. {block.note}".strip() for name, block in study.inputs.items()})
    click.echo("\nOptions, for --set NAME=VALUE:")
    _list(
        {
            f"  {name}": f"{each.label}: {'blank' if each.value is None else each.value}"
            for name, each in study.options.items()
        }
    )
    return 0


def _list(entries: dict[str, str]) -> None:
    width = max(map(len, entries), default=0)
    for key, text in entries.items():
        click.echo(f"{key:{width}}  {text}")


def _help(function: WorksheetFunction) -> list[str]:
    def entry(name: str, text: str) -> str:
        return textwrap.fill(f"{name}: {text}", _WIDTH, initial_indent="  ", subsequent_indent="      ")

    doc = function.doc
    lines = [function.signature, *(f"\n{textwrap.fill(text, _WIDTH)}" for text in (doc.summary, *doc.details))]
    lines += ["\nArguments", *(entry(name, each.help) for name, each in function.parameters.items())]
    if function.views:
        lines += ["\nViews", *(entry(name, view.description) for name, view in function.views.items())]
    for example in doc.examples:
        lines += ["\nExample", f"  {example.formula}", *(f"  {' | '.join(row)}" for row in example.result)]
    return lines
