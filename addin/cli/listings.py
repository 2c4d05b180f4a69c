"""quantsheet functions and quantsheet templates"""

import sys
import textwrap
from itertools import groupby
from pathlib import Path

import click

from quantsheet.addin.cli.messages import command_line
from quantsheet.addin.errors import CommandError, did_you_mean
from quantsheet.addin.finder.search import Kind, search
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.registry import all_functions, find_function, function_names
from quantsheet.functions.tables.texts import PLACEHOLDER
from quantsheet.templates.kit import Input, Option, Study
from quantsheet.templates.kit.examples import example
from quantsheet.templates.studies import all_studies

_WIDTH = 100
_HEADINGS_SHOWN = 10


def functions(name: str | None) -> int:
    if name is None:
        _list_by_field([(function.field, function.name, function.doc.summary) for function in all_functions()])
    elif function := find_function(name):
        click.echo("\n".join(_help(function)))
    elif not list_found(name, "function"):
        advice = did_you_mean(name.upper(), function_names()) or "quantsheet functions lists them."
        raise CommandError(f"There is no function {name}; {advice}")
    return 0


def templates(slug: str | None, blank: Path | None = None) -> int:
    if slug is None:
        if blank:
            raise CommandError("--blank needs a template: quantsheet templates SLUG --blank FOLDER.")
        _list_by_field([(study.field, study.slug, study.title) for study in all_studies()])
        return 0
    from quantsheet.addin.studies import require_study

    try:
        study = require_study(slug)
    except CommandError:
        if blank or not list_found(slug, "template"):
            raise
        return 0
    if blank:
        return _write_blank_inputs(study, blank)
    click.echo(f"{study.title}\n\n{textwrap.fill(study.question, _WIDTH)}\n\nInputs, for --input NAME=FILE:")
    _list({f"  {name}": _input_help(study, block) for name, block in study.inputs.items()})
    click.echo("\nOptions, for --set NAME=VALUE:")
    _list({f"  {name}": _option_help(option) for name, option in study.options.items()})
    return 0


def list_found(words: str, kind: Kind | None = None) -> bool:
    found = search(words, kind)
    _list({entry.name: entry.summary for entry in found})
    return bool(found)


def _write_blank_inputs(study: Study, folder: Path) -> int:
    """A file per input with the example's header, which the user may rename and widen."""
    from quantsheet.addin.files.csv_output import to_csv
    from quantsheet.addin.files.writing import write_folder

    if not study.inputs:
        raise CommandError(f"{study.slug} has no table to fill in, only options.")
    paths = {name: folder / f"{name}.csv" for name in study.inputs}
    if taken := [path for path in paths.values() if path.exists()]:
        raise CommandError(f"{taken[0]} exists; choose another folder.")
    headers = {
        name: ["" if cell is None else label_text(cell) for cell in example(study, block)[0]]
        for name, block in study.inputs.items()
    }
    write_folder(folder, {paths[name]: to_csv([list(header)]).encode("utf-8-sig") for name, header in headers.items()})
    _list({str(paths[name]): _input_help(study, block).partition("\n")[0] for name, block in study.inputs.items()})
    inputs = [part for name, path in paths.items() for part in ("--input", f"{name}={path}")]
    click.echo("\nFill in those that you need, with headings of your own, and leave the others out of:")
    click.echo(command_line(["new", study.slug, *inputs]))
    return 0


def _list_by_field(entries: list[tuple[str, str, str]]) -> None:
    """Under a heading per field on a terminal; in a pipe, one a line and nothing else."""
    if not sys.stdout.isatty():
        _list({name: summary for _, name, summary in entries})
        return
    for field, members in groupby(sorted(entries), key=lambda entry: entry[0]):
        click.secho(f"\n{field.capitalize()}", bold=True)
        _list({f"  {name}": summary for _, name, summary in members})


def _input_help(study: Study, block: Input) -> str:
    headings = [label_text(cell) for cell in example(study, block)[0] if cell is not None]
    shown = [*headings[:_HEADINGS_SHOWN], "..."] if len(headings) > _HEADINGS_SHOWN else headings
    description = PLACEHOLDER.sub(
        lambda match: "" if "|" in match[0] else "...", f"{block.title}. {block.note}"
    ).strip()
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
