"""quantsheet report"""

from pathlib import Path

import click

from quantsheet.addin.cli.messages import tell
from quantsheet.addin.errors import CommandError
from quantsheet.addin.files.writing import refuse_existing, write_file
from quantsheet.addin.report import FORMATS, make_report
from quantsheet.addin.workbook.package import Package


def run(file: Path, output: Path, title: str, author: str, full: bool, force: bool) -> int:
    ending = output.suffix.lower()
    if ending not in FORMATS:
        raise CommandError(f"{output} must end in {' or '.join(FORMATS)}.")
    if output.resolve() == file.resolve():
        raise CommandError(f"The report would overwrite the workbook {file}; choose another name.")
    refuse_existing(output, force)
    report = make_report(Package.open(file), ending, title, author, full)
    write_file(output, report.content)
    tell(report.notices)
    click.echo(f"Wrote {output}")
    return 0
