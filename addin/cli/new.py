"""quantsheet new"""

from pathlib import Path
from typing import Any

import click

from quantsheet.addin.carrying import Carried, carried_from
from quantsheet.addin.cli.inputs import load_inputs, named
from quantsheet.addin.cli.messages import tell
from quantsheet.addin.cli.progress import showing_progress
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import refuse_existing, write_file
from quantsheet.addin.libreoffice.documents import calc_document
from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.addin.workbook.package import Package
from quantsheet.templates.kit.examples import typed


def run(
    slug: str | None,
    output: Path | None,
    inputs: tuple[str, ...],
    settings: tuple[str, ...],
    force: bool,
    notation: dict[str, Any],
    older: Path | None = None,
) -> int:
    carried = _starting_point(slug, older)
    study = carried.study
    target = output or Path(f"{study.slug}.xlsm")
    ending = target.suffix.lower()
    if ending not in (".xlsm", ".xlsx", ".ods"):
        raise CommandError(f"{target} must end in .xlsm, .xlsx or .ods.")
    if older and target.resolve() == older.resolve():
        raise CommandError(f"Writing over {older} would lose whatever is not carried; choose another name with -o.")
    refuse_existing(target, force)
    values = carried.settings | {name: typed(text.strip()) for name, text in named(settings, "--set", "VALUE").items()}
    by_period = [name for name, block in study.inputs.items() if block.by_period]
    tables = carried.tables | load_inputs(inputs, notation, by_period)
    with showing_progress(target) as progress:
        workbook = new_workbook(study, tables, values, ending == ".xlsm", ending != ".ods", progress)
    write_file(target, calc_document(workbook.content) if ending == ".ods" else workbook.content)
    said = [] if workbook.problems else [*workbook.summary.answer, *workbook.summary.assumed]
    tell([*dict.fromkeys([*carried.notices, *said, *workbook.notices]), *workbook.problems])
    click.echo(f"Wrote {target}")
    return 1 if workbook.problems else 0


def _starting_point(slug: str | None, older: Path | None) -> Carried:
    if older is None:
        if slug is None:
            raise CommandError("Name a template, or a saved one with --from; quantsheet templates lists them.")
        return Carried(require_study(slug))
    carried = carried_from(Package.open(older))
    if slug is not None and require_study(slug).slug != carried.study.slug:
        raise CommandError(f"{older} is the template {carried.study.slug}, not {slug}.")
    return carried
