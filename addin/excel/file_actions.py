"""The actions that write a file: a new template, the two exports, and a report."""

import tempfile
import webbrowser
from collections.abc import Mapping
from pathlib import Path

from quantsheet.addin.cells import Grid
from quantsheet.addin.errors import CommandError
from quantsheet.addin.excel import pdf
from quantsheet.addin.excel.session import Session
from quantsheet.addin.files.writing import write_file
from quantsheet.addin.reference import reference_page
from quantsheet.addin.report import FORMATS, make_report
from quantsheet.addin.studies import failing_checks, new_workbook, require_study
from quantsheet.addin.workbook.dependence import failed_formulas
from quantsheet.addin.workbook.export import values_copy
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.functions.core import counted
from quantsheet.templates.kit import Study

_ENDINGS = {51: ".xlsx", 52: ".xlsm"}  # by Excel's number for the format


def new_from_template(session: Session, slug: str) -> None:
    open_new(session, require_study(slug), {}, {})


def open_new(session: Session, study: Study, tables: Mapping[str, Grid], settings: Mapping[str, str]) -> None:
    target = session.file_to_save(f"{study.slug}.xlsm", "Workbook with macros")
    write_file(target, new_workbook(study, tables, settings).content)
    session.app.api.Workbooks.Open(str(target))


def export_values(session: Session) -> None:
    copy = _values(session)
    target = session.file_to_save(f"{Path(session.book.name).stem} values.xlsx", "Workbook")
    if str(target).casefold() == str(session.book.api.FullName).casefold():
        raise CommandError("Exporting over the workbook itself would lose its formulas; choose another name.")
    write_file(target, copy)
    session.inform(f"Wrote {target}")


def export_pdf(session: Session) -> None:
    copy = _values(session)
    target = session.file_to_save(f"{Path(session.book.name).stem}.pdf", "PDF")
    write_file(target, pdf.with_excel(session.app, copy))
    session.inform(f"Wrote {target}")


def write_report(session: Session) -> None:
    package = _as_it_stands(session)
    ending = list(FORMATS)[session.choose("Which kind of report?", list(FORMATS.values()))]
    report = make_report(package, ending, author=str(session.app.api.UserName or ""), is_calculated=True)
    target = session.file_to_save(f"{Path(session.book.name).stem} report{ending}", FORMATS[ending])
    write_file(target, report.content)
    session.inform("\n".join([f"Wrote {target}", *report.notices]))


def show_help(session: Session) -> None:
    page = Path(tempfile.gettempdir()) / "quantsheet-functions.html"
    write_file(page, reference_page().encode())
    if not webbrowser.open(page.as_uri()):
        session.inform(f"The reference is at {page}")


def _as_it_stands(session: Session) -> Package:
    """The workbook as Excel has it now, which may be unsaved or on OneDrive."""
    ending = _ENDINGS.get(session.book.api.FileFormat)
    if ending is None:
        raise CommandError("Only an .xlsx or .xlsm workbook can be exported; save it as one first.")
    session.app.calculate()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / f"copy{ending}"
        session.book.api.SaveCopyAs(str(copy))
        return Package(copy.read_bytes(), session.book.name)


def _values(session: Session) -> bytes:
    package = _as_it_stands(session)
    book = read_book(package)
    if failed := failed_formulas(book):
        session.confirm(f"{counted(len(failed), 'formula')} failed. {failed[0]}\n\nExport all the same?")
    elif checks := failing_checks(book):
        session.confirm(f"A check fails: {checks[0]}\n\nExport all the same?")
    return values_copy(package)
