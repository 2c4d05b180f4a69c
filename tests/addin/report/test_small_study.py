"""What the Summary, the printed sheets and the report make of a study that is partly switched off."""

import io

import openpyxl
import pytest

from quantsheet.addin.report.contents import document_of
from quantsheet.addin.report.document import Table
from quantsheet.addin.report.settings import input_sizes, options_in_force
from quantsheet.addin.studies import new_workbook
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.chart_values import CHART, chart_parts
from quantsheet.addin.workbook.export import values_copy
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.addin.workbook.selection import keep_only
from quantsheet.templates.kit import (
    PERCENT,
    Cells,
    Chart,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    Summary,
    When,
)
from support.validity import assert_valid

OPTIONS = [
    Option("rate", "Rate", format=PERCENT, blank_means="1/(ROWS(in_a)+1)"),
    Option("times", "Times", blank_means="{1;2.5}"),
    Option("extra", "Extra", "no"),
    Option("factor", "Factor", 2),
    Option("idle", "Idle", 1, applies='in_extra="yes"'),
]
CHART_OF_PRICES = Chart("Prices", "line", ["out_sorted[Price]"], "Date", "Price")
SORTED = 'TABLE_SORT(in_a,"Price","min")'
DATA = [Options("Options", OPTIONS), Input("a", "Prices", "a.csv"), Input("b", "Prices", "a.csv")]
RESULTS = [
    CHART_OF_PRICES,
    Result("sorted", "Sorted{scaled: at |}{scaled}", SORTED, "rows"),
    Result("scaled", "Scaled", "in_a*in_factor", "rows", when=When('in_extra="yes"', "Off: set extra to yes.")),
    Cells("rate", "Rate", [["Item", "Value"], ["Rate", "=in_rate"], ["Times", "=SUM(in_times)"]]),
    Result("quiet", "Quiet", "CHAINLADDER(in_paid)", "rows", quiet=True),
]
FIGURES = [KeyFigure("Scaled", "scaled", "0"), KeyFigure("Rate", "rate", PERCENT, "a year")]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "a.csv").write_text("Date,Price\n2024-01-31,1\n2024-02-29,2\n2024-03-31,3\n")
    (folder / "paid.csv").write_text("Origin,0,1,2\n2022,10,15,16\n2023,11,17,\n2024,12,,\n")
    sheets = [Sheet("Data", "Data", [*DATA, Input("paid", "Paid", "paid.csv")]), Sheet("Results", "Results", RESULTS)]
    facts = {"scaled": "INDEX(out_scaled,2,2)", "rate": "out_rate[Rate, Value]"}
    summary = Summary(["It is {rate:.0%}."], FIGURES, CHART_OF_PRICES)
    study = Study("T", "statistics", "?", "c", "d", sheets, facts=facts, summary=summary, folder=folder)
    content = new_workbook(study, {}).content
    return content, TemplateBook(read_book(Package(content)), study)


def test_the_options_show_defaults_and_omit_what_serves_only_a_block_that_is_off(made):
    assert options_in_force(made[1]) == [
        ("Rate", "20.00% (by default)"),
        ("Times", "1; 2.5 (by default)"),
        ("Extra", "no"),
    ]


def test_a_title_does_without_a_value_that_is_unknown(made):
    assert made[1].text(RESULTS[1].title) == "Sorted"


def test_inputs_of_one_title_are_listed_apart(made):
    assert [title for title, _ in input_sizes(made[1])] == ["Prices (a)", "Prices (b)", "Paid"]


def test_the_notes_of_a_quiet_result_stay_out_of_the_report(made):
    notes = {part.title: part.notes for part in document_of(made[1]).parts if isinstance(part, Table)}
    assert made[1].notes(RESULTS[-1]) and not notes["Quiet"]


def test_the_tiles_close_up_and_take_their_formats_along(made):
    content, template = made
    assert [row[:2] for row in template.rows("summary_figures")] == [["Rate", ""], [0.2, ""], ["a year", ""]]
    assert [(each.label, each.format) for each in template.summary.figures] == [("Rate", PERCENT)]
    rule = openpyxl.load_workbook(io.BytesIO(content))["Summary"].conditional_formatting["B7"][0]
    assert rule.formula == ["$B$9=2"] and rule.dxf.numFmt.formatCode == PERCENT


def test_the_repeated_row_cuts_no_chart_and_an_off_line_does_not_wrap(made):
    sheet = openpyxl.load_workbook(io.BytesIO(made[0]), data_only=True)["Results"]
    repeated = int(sheet.print_title_rows.rpartition("$")[2])
    assert "Price" in [cell.value for cell in sheet[repeated]]
    assert sheet._charts[0].anchor._from.row + 1 > repeated
    [off] = [cell for cell in sheet[repeated] if cell.value == "Off: set extra to yes."]
    assert not off.alignment.wrap_text


def test_a_summary_exported_alone_keeps_its_dates_and_its_program(made):
    alone = Package(content := keep_only(values_copy(Package(made[0])), ["Summary"]))
    assert_valid(content)
    [chart] = chart_parts(alone)
    dates = alone.xml(chart).findall(f".//{CHART}cat/{CHART}strLit/*/{CHART}v")
    assert [each.text for each in dates] == ["2024-01-31", "2024-02-29", "2024-03-31"]
    assert b"Microsoft Excel" in alone.parts["docProps/app.xml"] and b"Results" not in alone.parts["docProps/app.xml"]
