"""report, export --only and new --from, as a user runs them."""

import dataclasses
import io
import re
import subprocess
import sys
from pathlib import Path

import docx
import openpyxl
import pytest

from quantsheet.addin.carrying import carried_from
from quantsheet.addin.cli.main import main
from quantsheet.addin.errors import CommandError
from quantsheet.addin.report.contents import document_of
from quantsheet.addin.report.document import Figures
from quantsheet.addin.report.pdf import pdf_of
from quantsheet.addin.studies import _calculated_sheets
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.recalculate import recalculate
from quantsheet.addin.workbook.selection import sheets_with
from quantsheet.templates.kit import Cells, Option, Options, Sheet, Study, When
from quantsheet.templates.kit.build import Contents, build, measure
from support.generated import ROOT
from support.reports import pdf_pages, word_text
from support.studies import on_example
from support.validity import assert_valid
from support.workbooks import pasted, typed_workbook

SLUG = "transfer-structure"
RELEASED = ROOT / "tests" / "released" / "format-1.xlsm"
MARKUP = '#read("x") *a* $x$ <b>'
FLOWS = [["To \\ From", MARKUP, "Żubr", "Ωμέγα", "D"], [MARKUP, None, 900, 70, 5], ["Żubr", 10, None, 30, 9]]
FLOWS += [["Ωμέγα", 20, 40, None, 7], ["D", 6, 8, 11, None]]

pytestmark = pytest.mark.xdist_group(SLUG)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def ran(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return ran


def saved(**contents):
    Path("mine.xlsm").write_bytes(pasted(on_example(SLUG).content, {"area_transfers": FLOWS} | contents))
    return "mine.xlsm"


def template_in(path):
    return TemplateBook(read_book(Package.open(Path(path))))


@pytest.mark.parametrize("name", ["out.pdf", "out.docx"])
def test_a_report_has_the_users_names_and_numbers(run, name):
    assert run("report", saved(), "-o", name, "--title", f"Board\x01{MARKUP}", "--author", "Łoś\x0b")[0] == 0
    content = Path(name).read_bytes()
    text = " ".join(pdf_pages(content)) if name == "out.pdf" else word_text(content)
    assert text.startswith(f"Board {MARKUP}") and "Łoś" in text
    assert f"{MARKUP} 975 36 939" in text and "Żubr 49 948 −899" in text and "Ωμέγα" in text
    numbers = [int(number) for number in re.findall(r"Table (\d+)\. ", text)]
    assert numbers == list(range(1, len(numbers) + 1)) and len(numbers) > 3
    assert "Chybalski" in text and not re.search("Ergo Hestia|rratum|xample data", text)
    if name == "out.docx":
        assert_real_headings_and_tables(docx.Document(name))


def assert_real_headings_and_tables(file):
    headings = [paragraph.text for paragraph in file.paragraphs if paragraph.style.name == "Heading 1"]
    assert headings == ["Summary", "Results", "Method"] and file.inline_shapes
    assert file.tables[1].rows[0]._tr.xpath("w:trPr/w:tblHeader")


def test_a_failed_check_stands_on_the_first_page(run):
    status, _, said = run("report", saved(in_rows=[["from"]]), "-o", "out.pdf")
    assert status == 0 and "A check fails" in said and "A check fails" in pdf_pages(Path("out.pdf").read_bytes())[0]


def test_a_factsheet_pairs_its_figures_and_says_whose_data_it_shows():
    template = TemplateBook(read_book(Package(on_example(SLUG).content)))
    vars(template)["study"] = dataclasses.replace(template.study, brief=True, sheets=template.study.sheets[:2])
    document = document_of(template)
    pages = pdf_pages(pdf_of(document))
    assert len(pages) <= 2 and all("Example data" in page for page in pages) and "Chybalski" in pages[-1]
    assert [len(part.figures) for part in document.parts if isinstance(part, Figures)] == [2]


def test_a_full_report_that_would_fill_the_memory_is_refused(monkeypatch):
    monkeypatch.setattr("quantsheet.addin.report.contents.MOST_CELLS", 100)
    with pytest.raises(CommandError, match="leave out --full"):
        document_of(TemplateBook(read_book(Package(on_example(SLUG).content))), full=True)


def test_bad_input_gets_one_line_and_loses_nothing(run):
    Path("plain.xlsx").write_bytes(typed_workbook({"A1": [[1]]}))
    Path("old.pdf").write_bytes(b"signed")
    failing = saved(in_alpha=[["high"]])
    for arguments, reason in (
        (["report", failing, "-o", "old.pdf", "--force"], "a formula failed"),
        (["report", failing, "-o", "old.pdf"], "exists already"),
        (["report", failing, "-o", "out.txt"], "must end in .pdf or .docx"),
        (["report", "plain.xlsx", "-o", "old.pdf", "--force"], "not a Quantsheet template"),
        (["export", "plain.xlsx", "-o", "out.xlsx", "--only", "result"], "Quantsheet template"),
        (["export", failing, "-o", "out.xlsx", "--only", "sumary"], "did you mean summary"),
        (["new", "--from", "plain.xlsx"], "not a Quantsheet template"),
        (["new", "fuzzy-ahp", "--from", failing], f"is the template {SLUG}"),
        (["new", "--from", failing, "-o", failing, "--force"], "would lose"),
        (["new"], "Name a template"),
    ):
        status, _, said = run(*arguments)
        assert status == 2 and reason in said and said.count("\n") == 1, arguments
    assert Path("old.pdf").read_bytes() == b"signed"
    assert sorted(path.name for path in Path().iterdir()) == ["mine.xlsm", "old.pdf", "plain.xlsx"]


def test_the_typesetting_libraries_wait_for_a_report():
    code = "import sys, quantsheet.addin.report; assert not {'typst', 'docx', 'matplotlib'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_export_only_removes_the_other_sheets_and_their_text(run):
    assert run("export", saved(), "-o", "out.xlsx", "--only", "Summary")[0] == 0
    content = Path("out.xlsx").read_bytes()
    assert_valid(content)
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["Summary"]
    parts = Package(content).parts
    assert not any(b"Ergo Hestia" in part for part in parts.values())
    [chart] = [part for name, part in parts.items() if name.startswith("xl/charts/chart")]
    assert b"<c:f>" not in chart and b"<c:v>939</c:v>" in chart


def test_export_only_takes_the_roles_of_format_1_from_its_sheets(run):
    every = {sheet.name for sheet in read_book(Package.open(RELEASED)).sheets}
    assert run("export", RELEASED, "-o", "results", "--only", "results")[0] == 0
    exported = {path.stem for path in Path("results").iterdir()}
    assert exported and exported <= every - {"About", "Data", "Paper", "Paper workings", "Workings"}


def test_export_only_leaves_out_sheets_that_are_switched_off(tmp_path):
    data = Sheet("Data", "Data", [Options("Options", [Option("a", "A", 2), Option("b", "B", 0)])])
    results = [
        Sheet(
            name, name, [Cells(name, name, [["x", "y"], ["z", f"=in_{name}"]])], when=When(f"in_{name}>0", "Off: no.")
        )
        for name in "ab"
    ]
    study = Study("Title", "field", "Question?", "", "", [data, *results], folder=tmp_path)
    measured = measure(study, Contents(), _calculated_sheets)
    contents = build(study, Contents(), measured, measured)
    book = read_book(package := Package(contents))
    recalculate(package, book)
    assert sheets_with(book, {"input", "result"}) == ["Data", "a"]


def test_new_from_carries_inputs_and_options_and_set_overrides(run):
    older = saved(in_alpha=[[0.01]], in_report_title=[["Ours"]])
    assert run("new", "--from", older, "-o", "new.xlsx", "--set", "report_title=Theirs")[0] == 0
    template = template_in("new.xlsx")
    assert template.rows("in_transfers") == FLOWS and template.value("in_alpha") == 0.01
    assert template.summary.title == "Theirs" and not template.summary.is_example


def test_new_from_says_what_it_could_not_carry():
    package = Package(pasted(on_example(SLUG).content, {"area_transfers": FLOWS}))
    package.parts["xl/workbook.xml"] = package.parts["xl/workbook.xml"].replace(b'"in_alpha"', b'"in_level"')
    carried = carried_from(Package(package.to_bytes()))
    assert carried.notices == ["Not carried: the option level (0.05), which today's template lacks."]


def test_a_workbook_of_format_1_is_reported_through_todays_template(run):
    status, _, said = run("report", RELEASED, "-o", "out.docx")
    assert status == 0 and "older version" in said and "Not carried" not in said
    assert "These are example data." in word_text(Path("out.docx").read_bytes())
