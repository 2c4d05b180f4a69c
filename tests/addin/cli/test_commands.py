"""The command, as a user runs it."""

import io
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from quantsheet.addin.cli import export
from quantsheet.addin.cli.main import main
from quantsheet.addin.libreoffice.office import convert
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.functions.core.registry import function_names
from quantsheet.templates.studies import study_slugs
from support import study_file
from support.validity import assert_valid
from support.workbooks import require_libreoffice, stored, typed_workbook

PAID = study_file("ibnr-reserves", "paid-incremental.csv")
GOOD = typed_workbook({"A1": [["=1+1"], [1], [2]], "C1": "=PRICE_RETURNS(A2:A3)", "F1": "=SUM(C1#)", "F2": "=A2+A3"})
FAILING = typed_workbook({"A1": [[1], [2]], "B1": "=SORTINO(A1:A2)"})


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good.xlsx").write_bytes(GOOD)
    Path("failing.xlsx").write_bytes(FAILING)

    def ran(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return ran


def test_listings(run):
    assert [line.split()[0] for line in run("functions")[1].splitlines()] == function_names()
    assert [line.split()[0] for line in run("templates")[1].splitlines()] == study_slugs()
    assert run("functions", "sortino")[1].startswith("SORTINO(returns, [target=0], [periods_per_year=1], [ddof=0])")
    assert "triangle" in run("templates", "ibnr-reserves")[1]


def test_the_listing_of_a_template_says_what_to_bring(run):
    listing = run("templates", "firm-duration-cohorts")[1]
    assert "The example's columns: Section, Months, Closed, Firms\n" in listing
    assert "Unit: months (one of days, months, years)\n" in listing
    assert "Observed until: 2013-12-31\n" in listing


def test_help_does_not_wait_for_pandas():
    script = (
        "import sys; from quantsheet.addin.cli.main import main; main(['--help']); sys.exit('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0


def test_eval_gives_csv_in_a_pipe_and_a_table_on_a_terminal(run, monkeypatch):
    status, out, _ = run("eval", "=CHAINLADDER(paid)", "--input", f"paid={PAID}")
    assert status == 0 and float(out.splitlines()[-1].split(",")[-1]) == pytest.approx(3_079_347, abs=0.5)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert "3,079,347" in run("eval", "=CHAINLADDER(paid)", "--input", f"paid={PAID}")[1]


def test_eval_keeps_dates_and_reports_failures(run):
    Path("p.csv").write_text("When;P\n31.01.2024;100\n20.03.2024;110,0\n")
    assert run("eval", "PRICE_RETURNS(p)", "--input", "p=p.csv")[1].splitlines()[1].startswith("2024-03-20,0.1")
    status, out, err = run("eval", "=SORTINO({1;2})")
    assert (status, out) == (1, "#DIV/0!\n") and "none falls below" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["functions", "SORTNO"], "did you mean SORTINO"),
        (["eval", "=NOPE(1)"], "the function NOPE is not"),
        (["eval", "=TOPSYS(1)"], "did you mean TOPSIS"),
        (["eval", "=SUM(x)", "--input", "x=absent.csv"], "absent.csv cannot be read"),
        (["eval", "=SUM(A1)", "--input", f"A1={PAID}"], "cell address"),
        (["new", "nope"], "no template nope; quantsheet templates lists them"),
        (["new", "ibnr-reserve"], "did you mean ibnr-reserves"),
        (["new", "ibnr-reserves", "-o", "good.xlsx"], "--force"),
        (["new", "ibnr-reserves", "-o", "a.xls"], "must end in"),
        (["new", "ibnr-reserves", "--input", f"paid={PAID}"], "no input paid; it has triangle"),
        (["new", "ibnr-reserves", "--input", f"cpi={PAID}"], "room for 2 columns"),
        (["calc", PAID], "not an .xlsx"),
        (["calc", "good.xlsx", "-o", "a.xlsm"], "keeps the kind"),
        (["export", "failing.xlsx", "-o", "a.xlsx"], "S!B1: #DIV/0!"),
        (["export", "good.xlsx", "-o", "good.xlsx", "--force"], "lose its formulas"),
        (["calc", "--fast"], "No such option"),
    ],
)
def test_refusals_are_one_line_and_write_nothing(run, arguments, message):
    status, out, err = run(*arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and message in err
    assert {path.name: path.read_bytes() for path in Path().iterdir()} == {"good.xlsx": GOOD, "failing.xlsx": FAILING}


def test_new_on_the_users_data_leaves_the_examples_companions_out(run):
    Path("t.csv").write_text("100;200;300;330\n50;110;150\n80;150\n10\n")
    status, _, err = run(
        "new", "ibnr-reserves", "--input", "triangle=t.csv", "--set", "kind=cumulative", "-o", "a.xlsx"
    )
    assert status == 0 and "fx, cpi, premiums" in err and "check" not in err
    assert (
        'Off: the input "premiums" is empty.'
        in read_book(Package.open(Path("a.xlsx"))).sheet("Exposure").values.values()
    )
    assert "looks cumulative, but kind says incremental" in run("new", "ibnr-reserves", "--input", "triangle=t.csv")[2]


def test_calc_lists_failures_and_goes_on_past_a_bad_file(run):
    assert run("calc", "failing.xlsx", "-o", "copy.xlsx")[::2] == (
        1,
        "S!B1: #DIV/0! returns: none falls below the target, so there is no downside to divide by.\n1 cell changed\n",
    )
    Path("bad.xlsx").write_bytes(b"nonsense")
    status, _, err = run("calc", "bad.xlsx", "good.xlsx", "failing.xlsx")
    assert status == 1 and "[1/3] bad.xlsx: not written" in err and "[2/3] good.xlsx: done" in err
    assert (stored(Path("good.xlsx").read_bytes(), "D2"), Path("bad.xlsx").read_bytes()) == (1, b"nonsense")


def test_export_keeps_ordinary_formulas_and_comments(run):
    book = openpyxl.load_workbook("good.xlsx")
    book.active["A2"].comment = Comment("mine", "me")
    book.save("good.xlsx")
    assert run("export", "good.xlsx", "-o", "values.xlsx")[0] == 0
    sheet = openpyxl.load_workbook("values.xlsx").active
    assert [sheet[cell].value for cell in ("C1", "D2", "F1", "F2")] == ["Period", 1, 3, "=A2+A3"]
    assert sheet["A2"].comment.text == "mine"
    assert run("export", "failing.xlsx", "-o", "values.xlsx", "--force", "--allow-errors")[0] == 1


def test_export_of_a_template_in_every_form(run):
    require_libreoffice()
    assert run("new", "transfer-forecast", "-o", "made.xlsm")[0] == 0
    assert [run("export", "made.xlsm", "-o", target)[0] for target in ("a.xlsx", "a.pdf", "csv")] == [0] * 3
    content = Path("a.xlsx").read_bytes()
    assert_valid(content)
    parts = Package(content).parts
    assert not [part for part in parts if "vba" in part or "vml" in part or "metadata" in part]
    charted = re.findall(rb"<c:f>(.*?)</c:f>", b"".join(parts[part] for part in parts if "charts/chart" in part))
    assert charted and all(re.search(rb"!\$[A-Z]+\$\d+", each) for each in charted), "names became ranges"
    reopened = openpyxl.load_workbook(io.BytesIO(convert(content, "xlsx")), data_only=True)
    assert not [cell for sheet in reopened for row in sheet.iter_rows() for cell in row if cell.data_type == "e"]
    assert Path("a.pdf").read_bytes().startswith(b"%PDF")
    assert "2000Q1,Fund A,Fund B,72" in Path("csv/Transfers.csv").read_text(encoding="utf-8-sig")


def test_a_pdf_without_excel_or_libreoffice(run, monkeypatch):
    monkeypatch.setattr(export, "find_program", lambda: None)
    monkeypatch.setattr(export.pdf, "has_excel", lambda: False)
    assert "neither is installed" in run("export", "good.xlsx", "-o", "a.pdf")[2]


@pytest.mark.skipif(sys.platform == "win32", reason="it would install")
def test_install_excel_elsewhere_says_what_works(run):
    status, _, err = run("install", "excel")
    assert status == 2 and "calc" in err
    assert run("doctor")[0] == 0


def test_calc_takes_a_name_as_it_is_and_a_pattern_where_there_is_no_such_file(run):
    for name in ("r[1].xlsx", "r1.xlsx"):
        Path(name).write_bytes(GOOD)
    Path("~$r1.xlsx").write_bytes(b"owner")
    assert run("calc", "r[1].xlsx")[0] == 0
    assert Path("r1.xlsx").read_bytes() == GOOD != Path("r[1].xlsx").read_bytes()
    status, _, err = run("calc", "*r1.xlsx")
    assert (status, "~$" in err) == (0, False) and Path("r1.xlsx").read_bytes() != GOOD
    assert run("calc", "*.nope") == (2, "", "No file matches *.nope.\n")


def test_text_in_a_formula_may_stand_in_single_quotes(run):
    assert run("eval", """='it''s "so"'&"o'clock"&'!'""")[1] == """"it's ""so""o'clock!"\n"""
