"""quantsheet new"""

from pathlib import Path
from typing import Any

import click

from quantsheet.addin.cli.inputs import load_inputs, named
from quantsheet.addin.cli.messages import tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import refuse_existing, write_file
from quantsheet.addin.libreoffice.documents import calc_document
from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.templates.kit.examples import typed


def run(
    slug: str,
    output: Path | None,
    inputs: tuple[str, ...],
    settings: tuple[str, ...],
    force: bool,
    notation: dict[str, Any],
) -> int:
    study = require_study(slug)
    target = output or Path(f"{study.slug}.xlsm")
    ending = target.suffix.lower()
    if ending not in (".xlsm", ".xlsx", ".ods"):
        raise CommandError(f"{target} must end in .xlsm, .xlsx or .ods.")
    refuse_existing(target, force)
    values = {name: typed(text.strip()) for name, text in named(settings, "--set", "VALUE").items()}
    tables = load_inputs(inputs, notation)
    workbook = new_workbook(study, tables, values, macros=ending == ".xlsm", spills=ending != ".ods")
    write_file(target, calc_document(workbook.content) if ending == ".ods" else workbook.content)
    said = [] if workbook.problems else [*workbook.summary.answer, *workbook.summary.assumed]
    tell([*dict.fromkeys([*said, *workbook.notices]), *workbook.problems])
    click.echo(f"Wrote {target}")
    return 1 if workbook.problems else 0
