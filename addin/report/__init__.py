"""A template's results as a typeset PDF or Word document. Its libraries load only when a report is made."""

from dataclasses import dataclass

from quantsheet.addin.carrying import carried_from
from quantsheet.addin.errors import CommandError
from quantsheet.addin.studies import distinct_causes, new_workbook
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.dependence import failed_formulas
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.results import Remark
from quantsheet.templates.kit import names
from quantsheet.templates.kit.about import FAILED_CHECK
from quantsheet.templates.kit.blocks import Calculated
from quantsheet.templates.kit.summary import NO_ANSWER

FORMATS = {".pdf": "PDF", ".docx": "Word document"}


@dataclass(frozen=True)
class Report:
    content: bytes
    notices: list[str]


def make_report(
    package: Package, ending: str, title: str = "", author: str = "", full: bool = False, is_calculated: bool = False
) -> Report:
    """The workbook is recalculated first, unless a spreadsheet program has just done so."""
    from quantsheet.addin.report.contents import document_of

    template, notices = _calculated(package, is_calculated)
    failed = [line for line in template.summary.assumed if line.startswith(FAILED_CHECK)]
    if failed and template.summary.answer == [NO_ANSWER]:
        raise CommandError(f"No report was made, since there is no answer yet. {failed[0]}")
    document = document_of(template, title, author, full)
    notices = list(dict.fromkeys([*notices, *failed]))
    if ending == ".pdf":
        from quantsheet.addin.report.pdf import pdf_of

        return Report(pdf_of(document), notices)
    from quantsheet.addin.report.word import word_of

    return Report(word_of(document), notices)


def _calculated(package: Package, is_calculated: bool) -> tuple[TemplateBook, list[str]]:
    book = read_book(package)
    if book.definition(names.STUDY_NAME) is None:
        raise CommandError(f"{package.name} is not a Quantsheet template; quantsheet new makes one from your data.")
    if _is_current(TemplateBook(book)):
        _refuse(failed_formulas(book) if is_calculated else recalculate(package, book).problems)
        return TemplateBook(book), []
    carried = carried_from(package)
    workbook = new_workbook(carried.study, carried.tables, carried.settings, macros=False)
    _refuse(workbook.problems, " in today's template, into which this older workbook was carried")
    notice = "The workbook is from an older version; the report is of today's template, with its inputs and options."
    return TemplateBook(read_book(Package(workbook.content))), [notice, *carried.notices, *workbook.notices]


def _is_current(template: TemplateBook) -> bool:
    """Whether it has all that the study declares now."""
    study = template.study
    needed = [names.RESULT + block.name for block in study.blocks() if isinstance(block, Calculated)]
    needed += [names.INPUT + name for name in (*study.inputs, *study.options)]
    return template.version == names.FORMAT_VERSION and all(map(template.book.definition, needed))


def _refuse(problems: list[Remark], where: str = "") -> None:
    if causes := distinct_causes(problems):
        raise CommandError(f"No report was made, since a formula failed{where}. {causes[0]}")
