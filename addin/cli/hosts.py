"""quantsheet install, uninstall and doctor"""

import sys
from pathlib import Path

import click

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import installation as excel
from quantsheet.addin.excel.addin_file import build_addin
from quantsheet.addin.files.writing import write_file
from quantsheet.addin.findings import Finding, python_findings

_NOT_ON_WINDOWS = (
    "Excel runs Python formulas only on Windows. Here, quantsheet new, calc, export and eval work without Excel, "
    "and an exported workbook opens in any Excel."
)


def install(host: str | None, output: Path | None) -> int:
    if output is not None:
        write_file(output, build_addin())
        click.echo(f"Wrote {output}")
    else:
        click.echo(f"Installed {excel.install(_windows())}. Start Excel again to get the Quantsheet tab.")
    return 0


def uninstall(host: str | None) -> int:
    removed = excel.uninstall(_windows())
    click.echo("\n".join(f"Removed {path}" for path in removed) or "Nothing was installed.")
    return 0


def doctor() -> int:
    findings = python_findings()
    findings += excel.examine(excel.Machine.this()) if sys.platform == "win32" else [Finding(_NOT_ON_WINDOWS)]
    for finding in findings:
        click.echo(f"FAULT  {finding.text}\n       {finding.mend}" if finding.mend else f"ok     {finding.text}")
    return 1 if any(finding.mend for finding in findings) else 0


def _windows() -> excel.Machine:
    if sys.platform != "win32":
        raise CommandError(_NOT_ON_WINDOWS)
    return excel.Machine.this()
