"""The command line. Each command imports what it needs when it runs, so that --help is quick.

Exit 0: done. Exit 1: written, but some formulas failed. Exit 2: nothing written.
"""

import atexit
import gc
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from quantsheet.addin import __version__
from quantsheet.addin.errors import CommandError
from quantsheet.addin.workbook.interrupts import last_resort

FILE = click.Path(path_type=Path)
HOST = click.argument("host", type=click.Choice(["excel", "libreoffice"], case_sensitive=False), required=False)
FORCE = click.option("--force", is_flag=True, help="Overwrite the target if it exists.")


def notation_options(command: Callable[..., int]) -> Callable[..., int]:
    options = [
        click.option(
            "--decimal",
            type=click.Choice(["point", "comma"]),
            help="The decimal mark, for text files that leave it open.",
        ),
        click.option(
            "--dates",
            type=click.Choice(["dmy", "mdy"]),
            help="The order in 03/04/2024, for text files that leave it open.",
        ),
        click.option(
            "--encoding", metavar="NAME", help="The encoding of text files, such as cp1250; detected by default."
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def input_options(command: Callable[..., int]) -> Callable[..., int]:
    return click.option(
        "--input",
        "inputs",
        multiple=True,
        metavar="NAME=FILE",
        help="A table: CSV or text, FILE.xlsx, FILE.xlsx:Sheet or FILE.xlsx:Sheet!A1:D9; also .xls, .xlsb, .ods.",
    )(notation_options(command))


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="quantsheet %(version)s")
def quantsheet() -> None:
    """Actuarial, financial and econometric methods as spreadsheet formulas."""


@quantsheet.command()
@HOST
@click.option("-o", "--output", type=FILE, help="Only build the add-in, as this file.")
def install(host: str | None, output: Path | None) -> int:
    """Put the add-in in place: by default for Excel on Windows, and for LibreOffice elsewhere."""
    from quantsheet.addin.cli import hosts

    return hosts.install(host, output)


@quantsheet.command()
@HOST
def uninstall(host: str | None) -> int:
    """Remove what install put in place."""
    from quantsheet.addin.cli import hosts

    return hosts.uninstall(host)


@quantsheet.command()
def doctor() -> int:
    """Check the installation, and say how to fix each fault."""
    from quantsheet.addin.cli import hosts

    return hosts.doctor()


@quantsheet.command()
@click.argument("slug", required=False)
@click.option("--blank", type=FILE, metavar="FOLDER", help="Write its inputs there, as files to fill in.")
def templates(slug: str | None, blank: Path | None) -> int:
    """List the templates, or the inputs and options of one."""
    from quantsheet.addin.cli import listings

    return listings.templates(slug, blank)


@quantsheet.command()
@click.argument("words", nargs=-1, required=True)
def find(words: tuple[str, ...]) -> int:
    """Find functions and templates by ordinary words, the best first."""
    from quantsheet.addin.cli import finding

    return finding.find(words)


@quantsheet.command()
@click.argument("file")
@notation_options
def suggest(file: str, **notation: Any) -> int:
    """Say what kind of table a file holds, and give commands that analyse it."""
    from quantsheet.addin.cli import finding

    return finding.suggest(file, notation)


@quantsheet.command()
@click.argument("name", required=False)
def functions(name: str | None) -> int:
    """List the functions, or show the help of one."""
    from quantsheet.addin.cli import listings

    return listings.functions(name)


@quantsheet.command()
@click.argument("slug", required=False)
@click.option(
    "-o", "--output", type=FILE, help="An .xlsm or .xlsx file for Excel, or .ods for Calc; SLUG.xlsm by default."
)
@input_options
@click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", help="The value of an option cell.")
@click.option("--from", "older", type=FILE, help="A saved template whose inputs and options are carried over.")
@FORCE
def new(
    slug: str | None,
    output: Path | None,
    inputs: tuple[str, ...],
    settings: tuple[str, ...],
    older: Path | None,
    force: bool,
    **notation: Any,
) -> int:
    """Write a calculated template, on its example or on your data."""
    from quantsheet.addin.cli import new

    return new.run(slug, output, inputs, settings, force, notation, older)


@quantsheet.command()
@click.argument("files", nargs=-1, required=True, type=FILE)
@click.option("-o", "--output", type=FILE, help="A file, or a folder for several; by default each is rewritten.")
def calc(files: tuple[Path, ...], output: Path | None) -> int:
    """Recalculate workbooks, keeping their formulas, charts, styles and macros."""
    from quantsheet.addin.cli import calc

    return calc.run(files, output)


@quantsheet.command()
@click.argument("file", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="An .xlsx or .pdf file, or a folder for CSV files.")
@click.option("--allow-errors", is_flag=True, help="Export even if formulas failed.")
@click.option(
    "--only",
    metavar="ROLE,...",
    help="Only a template's sheets in use that have these roles: summary, about, input, result, workings, paper.",
)
@FORCE
def export(file: Path, output: Path, allow_errors: bool, only: str | None, force: bool) -> int:
    """Recalculate a workbook and write a filled copy that needs no add-in."""
    from quantsheet.addin.cli import export

    return export.run(file, output, allow_errors, force, only)


@quantsheet.command()
@click.argument("file", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="A .pdf file, or a .docx file for Word.")
@click.option("--title", default="", metavar="TEXT", help="In place of the title on the Summary sheet.")
@click.option("--author", default="", metavar="TEXT", help="The name under the title.")
@click.option("--full", is_flag=True, help="Show every row and column of large tables.")
@FORCE
def report(file: Path, output: Path, title: str, author: str, full: bool, force: bool) -> int:
    """Typeset a template's answer, results and method as a report."""
    from quantsheet.addin.cli import report

    return report.run(file, output, title, author, full, force)


@quantsheet.command("eval")
@click.argument("formula")
@input_options
def evaluate(formula: str, inputs: tuple[str, ...], **notation: Any) -> int:
    """Calculate one formula on files: a table on a terminal, full-precision CSV in a pipe.

    Text may stand in single quotes, which every shell passes on: "=CHAINLADDER(paid, 'show=factors')".
    """
    from quantsheet.addin.cli import evaluate

    return evaluate.run(formula, inputs, notation)


def main(arguments: list[str] | None = None) -> int:
    gc.set_threshold(100_000)  # workbooks are millions of small objects with few cycles among them
    atexit.register(gc.freeze)  # spares the search for cycles in a process that is ending anyway
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    setting = last_resort.set(_leave_at_once)
    try:
        # On Windows click would expand wildcards and variables in every argument, formulas too.
        code = quantsheet.main(arguments, "quantsheet", standalone_mode=False, windows_expand_args=False) or 0
        sys.stdout.flush()
        return code
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.ClickException as error:
        reason = error.format_message()
    except CommandError as error:
        reason = str(error)
    except click.Abort:
        reason = "Interrupted."
    except MemoryError:
        reason = "There is not enough memory for this."
    except OSError as error:
        subject = f"{error.filename} cannot be used" if error.filename else "The output cannot be written"
        reason = f"{subject}: {(error.strerror or str(error)).lower()}."
        _drop_unwritten_output()
    except Exception as error:
        reason = f"Quantsheet failed unexpectedly ({type(error).__name__}: {error}); please report it."
    finally:
        last_resort.reset(setting)
    click.echo(" ".join(reason.splitlines()), err=True)
    return 2


def _leave_at_once() -> None:
    """Ends the process while the engine still runs. No file is being written then."""
    show_cursor = "\x1b[?25h" * sys.stderr.isatty()  # the progress line hides it
    os.write(2, f"{show_cursor}\nInterrupted.\n".encode())
    os._exit(2)


def _drop_unwritten_output() -> None:
    """Python would try to write it once more on leaving, and fail with a second message and another exit code."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
