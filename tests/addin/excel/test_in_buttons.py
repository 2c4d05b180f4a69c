"""Buttons and ribbon: from their VBA entry points to their effect on a workbook."""

import re
import webbrowser
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import docx
import pytest

from quantsheet.addin.excel import pdf
from quantsheet.addin.excel.charts import match_series
from quantsheet.addin.template_book import TemplateBook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.kit.buttons import own_buttons
from quantsheet.templates.kit.examples import example
from quantsheet.templates.studies import all_studies
from support.excel import NO, YES, Com, ComError
from support.validity import assert_valid
from support.workbooks import stored, typed_workbook

MOVES = "To \\ From;=A;B;C\n=A;0;1,5;2\nB;3;0;4\nC;5;6;0\n"


def cells(excel, name, height, width):
    first = excel.book.Names(name).RefersToRange.Cells(1, 1)
    return [[first.Cells(row, column).Value2 for column in range(1, width + 1)] for row in range(1, height + 1)]


@pytest.fixture
def data(tmp_path):
    def written(text):
        (tmp_path / "data.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "data.csv")

    return written


def test_load_clear_and_restore(start, data):
    excel = start("transfer-structure")
    before = cells(excel, "area_transfers", 19, 19)
    excel.press("LoadData", data(MOVES), YES)
    loaded = cells(excel, "area_transfers", 19, 19)
    assert loaded[1][:5] == ["=A", 0, 1.5, 2, None] and sum(cell is not None for row in loaded for cell in row) == 16
    assert "Calculate" in excel.events and excel.api.Calculation == -4105
    excel.press("ClearData", YES)
    assert not any(map(any, cells(excel, "area_transfers", 19, 19)))
    excel.book.Names("in_alpha").RefersToRange.Value2 = 0.2
    excel.press("RestoreExample", YES)
    assert (cells(excel, "area_transfers", 19, 19), cells(excel, "in_alpha", 1, 1)) == (before, [[0.05]])


def test_a_refusal_or_a_failed_load_leaves_the_old_data(start, data):
    excel = start("transfer-structure")
    before = cells(excel, "area_transfers", 19, 19)
    excel.press("LoadData", False)
    excel.press("LoadData", data(MOVES), NO)
    excel.press("ClearData", NO)
    excel.press("LoadData", data("a;b\n1,234;1\n"))
    assert "may be 1234 or 1.234" in excel.messages[-1]
    assert cells(excel, "area_transfers", 19, 19) == before


def test_loading_from_a_chosen_sheet_empties_the_examples_companions(start, tmp_path):
    excel = start("ibnr-reserves")
    (tmp_path / "mine.xlsx").write_bytes(typed_workbook({"A1": "notes", "Paid!A1": [[100, 50], [120]]}))
    excel.book.Names("area_cpi").RefersToRange.Cells(2, 2).Value2 = 101.0
    excel.press("LoadData", "1", str(tmp_path / "mine.xlsx"), "2", YES)
    assert "will be emptied: curves, fx, premiums, yields, claims." in excel.messages[0]
    assert cells(excel, "area_triangle", 3, 2) == [[100, 50], [120, None], [None, None]]
    assert (cells(excel, "area_fx", 2, 2)[1][1], cells(excel, "area_cpi", 2, 2)[1][1]) == (None, 101)


def test_recalculate_and_a_studys_own_button(start):
    excel = start("self-check")
    excel.press("Recalculate")
    excel.press("StudyTestTheButton")
    assert "CalculateFull" in excel.events and cells(excel, "in_presses", 1, 1) == [[1]]


def test_export_values(start, tmp_path):
    excel = start(typed_workbook({"A1": [[3], [-1]], "B1": "=OMEGA_RATIO(A1:A2)"}))
    excel.book.Worksheets(1).Range("A1").Value2 = 5.0
    excel.click_ribbon("ExportValues", str(tmp_path / "values"))
    content = (tmp_path / "values.xlsx").read_bytes()
    assert stored(content, "B1") == 5 and not read_book(Package(content)).sheets[0].formulas
    assert_valid(content)


def test_export_asks_about_failed_formulas(start, tmp_path):
    excel = start(typed_workbook({"A1": [[3], [1]], "B1": "=OMEGA_RATIO(A1:A2)"}))
    excel.click_ribbon("ExportValues", NO)
    assert "S!B1: #DIV/0!" in excel.messages[0]
    excel.click_ribbon("ExportValues", YES, str(tmp_path / "values.xlsx"))
    assert stored((tmp_path / "values.xlsx").read_bytes(), "B1") == "#DIV/0!"


@pytest.mark.parametrize(("macro", "name"), [("ExportValues", "out.xlsx"), ("ExportPdf", "out.pdf")])
def test_a_templates_export_buttons(start, tmp_path, macro, name):
    excel = start("self-check")

    def export(book, kind, path):
        Path(path).write_bytes(b"%PDF of " + str((kind == pdf._PDF, Com(book).Worksheets(3).Name)).encode())

    excel.supply("Workbook", "ExportAsFixedFormat", export)
    excel.press(macro, str(tmp_path / name))
    content = (tmp_path / name).read_bytes()
    assert (
        content == b"%PDF of (True, 'Self-check')"
        if name == "out.pdf"
        else "xl/vbaProject.bin" not in Package(content).parts
    )
    assert excel.api.Workbooks.Count == 1


def test_the_report_button(start, tmp_path):
    excel = start("transfer-structure")
    excel.supply("Application", "UserName", lambda _: "Żaneta Łoś", "property")
    excel.press("MakeReport", "2", str(tmp_path / "board"))
    texts = [paragraph.text for paragraph in docx.Document(str(tmp_path / "board.docx")).paragraphs]
    assert texts[2].startswith("Żaneta Łoś") and any("Ergo Hestia" in text for text in texts)


def test_new_from_template(start, tmp_path):
    excel = start(typed_workbook({}))
    excel.click_ribbon("NewFromTemplate:transfer-structure", str(tmp_path / "mine.xlsm"))
    assert excel.api.ActiveWorkbook.Name == "mine.xlsm" and excel.api.ActiveWorkbook.Worksheets(1).Name == "Summary"


def test_analyse_selection_opens_the_template_filled(start, tmp_path):
    moves = [["From \\ To", "A", "B", "C"], ["A", 0, 40, 10], ["B", 5, 0, 10], ["C", 10, 10, 0]]
    excel = start(typed_workbook({"A1": moves}))
    excel.click_ribbon("AnalyseSelection", "1", str(tmp_path / "mine.xlsm"))
    answer = TemplateBook(read_book(Package.open(tmp_path / "mine.xlsm"))).summary.answer
    assert excel.api.ActiveWorkbook.Name == "mine.xlsm" and "B gained most members (+35)" in answer[0]


def test_find_inserts_the_function_that_is_chosen(start):
    excel = start(typed_workbook({}))
    excel.supply("Range", "FunctionWizard", lambda _: True)
    excel.click_ribbon("Find", "Hodrick-Prescott", "1")
    assert excel.api.ActiveCell.Formula2 == "=HP_FILTER()"


@pytest.mark.parametrize(("confirmed", "formula"), [(True, "=SORTINO()"), (False, "7")])
def test_insert_function(start, confirmed, formula):
    excel = start(typed_workbook({"A1": 7}))
    excel.supply("Range", "FunctionWizard", lambda _: confirmed)
    excel.click_ribbon("InsertFunction:SORTINO", YES)
    assert excel.api.ActiveCell.Formula2 == formula


def test_explain_error(start):
    excel = start(typed_workbook({"A1": "=SORTINO(B1:B2)", "B1": [[1], [2]]}))
    excel.supply("Range", "HasSpill", lambda _: False, "property")
    excel.supply("Range", "Calculate", lambda _: excel.evaluate('SORTINO(Range("B1:B2"))') and None)
    excel.click_ribbon("ExplainError")
    assert excel.messages == [
        "SORTINO: #DIV/0! returns: none falls below the target, so there is no downside to divide by."
    ]


def test_repair_formulas(start, addin):
    excel = start(typed_workbook({"A1": "=SORTINO(B1:B2)", "A2": "=SUM(B1:B2)"}))
    changes = []
    excel.supply("Workbook", "LinkSources", lambda *_: ["C:\\old\\quantsheet.xlam", "C:\\data.xlsx"])
    excel.supply("Workbook", "ChangeLink", lambda _, *link: changes.append(link[:2]))
    excel.click_ribbon("RepairFormulas")
    assert changes == [("C:\\old\\quantsheet.xlam", str(addin))] and excel.messages == ["Entered 1 formula again."]


def test_help(start, monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    opened = []
    monkeypatch.setattr(webbrowser, "open", lambda address: opened.append(address) or True)
    start(typed_workbook({})).click_ribbon("Help")
    page = tmp_path / "quantsheet-functions.html"
    assert opened == [page.as_uri()] and "<h2>CHAINLADDER</h2>" in page.read_text(encoding="utf-8")


def test_a_workbook_cannot_choose_the_code_that_runs(start):
    excel = start("self-check")
    excel.book.Names("quantsheet_study").RefersTo = '="..kit.build"'
    excel.press("RestoreExample")
    assert "newer Quantsheet" in excel.messages[0]


OWN_BUTTONS = {button.action: (study, button) for study in all_studies() for button in study.buttons}


@pytest.mark.parametrize("action", sorted(OWN_BUTTONS))
def test_each_kind_of_button_that_a_study_declares(start, action):
    study, button = OWN_BUTTONS[action]
    excel, macro = start(study.slug), own_buttons(study)[button.caption]
    if action in ("set", "add"):
        option = excel.book.Names(f"in_{button.target}").RefersToRange
        option.Value2 = 7
        excel.press(macro)
        assert option.Value2 == (7 + button.value if action == "add" else button.value)
        return
    header, *body = result = [[cell if cell != "" else None for cell in row] for row in excel.spill(button.value)]
    kept = example(study, study.inputs[button.target]) if action == "append" else [header]
    excel.press(macro, *[YES] * (action == "replace"))
    assert not [message for message in excel.messages if not message.endswith("undone.")]
    if action == "new_sheet":
        assert list(map(list, excel.book.Worksheets(button.target).UsedRange.Value2)) == result
    else:
        written = cells(excel, f"area_{button.target}", len(kept) + len(body) + 1, len(header))
        assert written == [*kept, *body, [None] * len(header)]


class Series(SimpleNamespace):
    def __setattr__(self, name, formula):
        if self.collection.is_locked or re.search(r"!(?i:[rc])", formula):
            raise ComError("Unable to set the Formula property of the Series class")
        super().__setattr__(name, formula)

    def Delete(self):  # noqa: N802
        self.collection[:] = [each for each in self.collection if each is not self]


class SeriesCollection(list):
    """Excel's, as far as the buttons use it; pyOpenVBA has no charts."""

    Count = property(len)
    is_locked = False

    def __call__(self, number=None):
        return self if number is None else self[number - 1]

    def NewSeries(self):  # noqa: N802
        self.append(Series(collection=self))
        return self[-1]


def chart_of_two_series(prefix, headings):
    series, row, sheet = SeriesCollection(), mock.MagicMock(), mock.MagicMock()
    series.NewSeries(), series.NewSeries()
    row.sheet.name, row[0, 2].address, sheet.name = "Curves", "$E$5", "Curves"
    chart = SimpleNamespace(Name=f"{prefix}4_1", Chart=SimpleNamespace(SeriesCollection=series))
    name = SimpleNamespace(name=f"Curves!series_{prefix}4_1", refers_to="=Curves!$C$5:$R$5", refers_to_range=row)
    sheet.api.ChartObjects.return_value = [chart]
    book = SimpleNamespace(names=[name], sheets={"Curves": sheet})
    return SimpleNamespace(book=book, read=lambda _: [headings]), series, sheet.api.Names.Add


@pytest.mark.parametrize("prefix", ["plot_", "chart_"])
@pytest.mark.parametrize(("headings", "added"), [(["A", "B", "C", None], 1), (["A", None, None, None], -1)])
def test_a_chart_gets_a_series_per_column(prefix, headings, added):
    session, series, add_name = chart_of_two_series(prefix, headings)
    match_series(session)
    assert len(series) == 2 + added
    assert [each.Formula for each in series[2:]] == [
        "=SERIES('Curves'!$E$5,'Curves'!plot_4_1_x3,'Curves'!plot_4_1_y3,3)"
    ] * added
    aliased = mock.call("plot_4_1_y3", "='Curves'!chart_4_1_y3") in add_name.call_args_list
    assert aliased == (prefix == "chart_" and added > 0)


def test_a_series_that_excel_refuses_is_not_left_empty():
    session, series, _ = chart_of_two_series("plot_", ["A", "B", "C"])
    series.is_locked = True
    with pytest.raises(ComError):
        match_series(session)
    assert len(series) == 2


def test_loaded_dates_are_formatted_in_the_language_of_excel(start, data, monkeypatch):
    excel, formats, assign = start("self-check"), [], Com.__setattr__
    monkeypatch.setattr(
        Com,
        "__setattr__",
        lambda cells, name, value: formats.append(value) if name == "NumberFormatLocal" else assign(cells, name, value),
    )
    excel.press("LoadData", data("Day,Staff,Cases\n2024-03-31,1,2\n2024-04-30,2,3\n"), YES)
    assert formats == ["rrrr-mm-dd"]
