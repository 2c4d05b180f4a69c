"""quantsheet new"""

from pathlib import Path
from typing import Any

import click

from quantsheet.addin.cli.inputs import load_inputs, named
from quantsheet.addin.cli.messages import tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import refuse_existing, write_file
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
    if ending not in (".xlsm", ".xlsx"):
        raise CommandError(f"{target} must end in .xlsm or .xlsx.")
    refuse_existing(target, force)
    values = {name: typed(text.strip()) for name, text in named(settings, "--set", "VALUE").items()}
    workbook = new_workbook(study, load_inputs(inputs, notation), values, macros=ending == ".xlsm")
    write_file(target, workbook.content)
    tell([*workbook.notices, *workbook.problems])
    click.echo(f"Wrote {target}")
    return 1 if workbook.problems else 0
