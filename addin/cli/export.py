"""quantsheet export"""

import os
from pathlib import Path

import click

from quantsheet.addin.cli.messages import tell
from quantsheet.addin.cli.progress import showing_progress
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import pdf
from quantsheet.addin.files.writing import refuse_existing, write_file, write_folder
from quantsheet.addin.libreoffice.office import convert, find_program
from quantsheet.addin.studies import failing_checks
from quantsheet.addin.workbook.export import csv_files, values_copy
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.report import count_line, report_lines
from quantsheet.addin.workbook.selection import keep_only, roles_in, sheets_with
from quantsheet.functions.core import counted


def run(file: Path, output: Path, allow_errors: bool, force: bool, only: str | None = None) -> int:
    roles = None if only is None else roles_in(only)
    ending = "" if output.is_dir() else output.suffix.lower()
    if ending not in (".xlsx", ".pdf", ""):
        raise CommandError(f"{output} must end in .xlsx or .pdf, or be a folder for the CSV files.")
    if os.path.realpath(output) == os.path.realpath(file):
        raise CommandError(f"Exporting over {file} would lose its formulas; choose another name.")
    refuse_existing(output, force)
    package = Package.open(file)
    with showing_progress(file) as progress:
        results = recalculate(package, progress=progress)
    if results.problems and not allow_errors:
        raise CommandError(
            f"Not exported, since {counted(len(results.problems), 'formula')} failed (add --allow-errors to export "
            f"all the same). {results.problems[0]}"
        )
    failing = [f"A check fails: {text}" for text in failing_checks(read_book(package))]
    sheets = sheets_with(read_book(package), roles) if roles else None
    if ending:
        copy = values_copy(package)
        copy = keep_only(copy, sheets) if sheets else copy
        write_file(output, _pdf(copy) if ending == ".pdf" else copy)
    else:
        write_folder(output, csv_files(package, output, sheets))
    tell([*failing, *report_lines(results), count_line(results.changed)])
    click.echo(f"Wrote {output}")
    return 1 if results.problems else 0


def _pdf(workbook: bytes) -> bytes:
    if pdf.has_excel():
        return pdf.with_new_excel(workbook)
    if find_program() is None:
        raise CommandError("A PDF needs Excel or LibreOffice, and neither is installed; export an .xlsx instead.")
    return convert(workbook, "pdf")
