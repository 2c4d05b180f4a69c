"""quantsheet install, uninstall and doctor"""

import sys
from pathlib import Path

import click

from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import installation as excel
from quantsheet.addin.excel.addin_file import build_addin
from quantsheet.addin.excel.examination import examine as examine_excel
from quantsheet.addin.files.writing import write_file
from quantsheet.addin.findings import Finding, python_findings
from quantsheet.addin.libreoffice import installation as libreoffice
from quantsheet.addin.libreoffice.extension import build_extension
from quantsheet.addin.libreoffice.office import Office

_NOT_ON_WINDOWS = (
    "Excel runs Python formulas only on Windows. Here, quantsheet install libreoffice gives live formulas in Calc; "
    "quantsheet new, calc, export and eval work without Excel, and an exported workbook opens in any Excel."
)


def install(host: str | None, output: Path | None) -> int:
    if output is not None:
        for_excel = _is_excel(host) if host or output.suffix not in (".xlam", ".oxt") else output.suffix == ".xlam"
        write_file(output, build_addin() if for_excel else build_extension())
        click.echo(f"Wrote {output}")
    elif _is_excel(host):
        click.echo(f"Installed {excel.install(_windows())}. Start Excel again to get the Quantsheet tab.")
    else:
        libreoffice.install(Office())
        click.echo("Installed the extension. Start LibreOffice again to get the functions.")
    return 0


def uninstall(host: str | None) -> int:
    if _is_excel(host):
        removed = list(map(str, excel.uninstall(_windows())))
    else:
        removed = ["the LibreOffice extension"] * libreoffice.uninstall(Office())
    click.echo("\n".join(f"Removed {each}" for each in removed) or "Nothing was installed.")
    return 0


def doctor() -> int:
    """One host is enough, so a host without the add-in is a fault only on Windows, and only if both lack it."""
    findings, in_calc = python_findings(), libreoffice.examine(Office())
    if sys.platform != "win32":
        findings += in_calc or [Finding(_NOT_ON_WINDOWS)]
    elif in_calc and not excel.Machine.this().addin.exists():
        findings += in_calc
    else:
        findings += examine_excel(excel.Machine.this()) + in_calc
    click.echo("\n".join(map(str, findings)))
    return 1 if any(finding.is_fault for finding in findings) else 0


def _is_excel(host: str | None) -> bool:
    return host == "excel" or (host is None and sys.platform == "win32")


def _windows() -> excel.Machine:
    if sys.platform != "win32":
        raise CommandError(_NOT_ON_WINDOWS)
    return excel.Machine.this()
