"""Recalculating files that other programs wrote, and every gap of the engine that is worked around."""

import gc
import io
import weakref

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from quantsheet.addin.libreoffice.office import convert
from quantsheet.addin.studies import new_workbook, require_study
from quantsheet.addin.workbook.calculation import calculate
from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from support.validity import assert_valid
from support.workbooks import calculated, pasted, require_libreoffice, stored, typed_workbook, with_part_changed

SHEET = "xl/worksheets/sheet1.xml"
RETURNS = [[0.04], [-0.02], [0.06], [-0.02]]
TRIANGLE = [[100, 150, 180], [200, 300], [120]]


def filled(cells, prepare=None):
    content, results = calculated(typed_workbook(cells, prepare))
    assert results.problems == []
    return content


def name(**definitions):
    def prepare(book):
        for key, text in definitions.items():
            book.defined_names[key] = openpyxl.workbook.defined_name.DefinedName(key, attr_text=text)

    return prepare


def with_stored(formula, value, cells=None):
    content = typed_workbook({"A1": f"={formula}", **(cells or {})})
    return with_part_changed(content, SHEET, f"{formula}</f><v></v>", f"{formula}</f><v>{value}</v>")


def test_typed_formulas_come_out_filled_and_spilling():
    content = filled(
        {"A1": TRIANGLE, "E1": "=CHAINLADDER(A1:C3)", "A9": "=SUM(INDEX(_xlfn.ANCHORARRAY(E1),0,6))", "A10": "=J5"}
    )
    assert (stored(content, "J5"), stored(content, "A9"), stored(content, "A10")) == pytest.approx((156, 312, 156))
    formula = read_book(Package(content)).sheets[0].formulas[1, 5]
    assert (formula.text, formula.area.text(), formula.dynamic) == ("CHAINLADDER(A1:C3)", "E1:J5", True)
    assert_valid(content)
    assert calculated(content)[0] == content


def test_a_stale_value_is_replaced():
    content, _ = calculated(with_stored("B1*2", 6, {"B1": 5}))
    assert stored(content, "A1") == 10


def test_a_shorter_result_clears_its_leftovers_and_a_longer_one_grows():
    content = filled({"A1": [[1], [2], [4]], "C1": "=PRICE_RETURNS(prices)"}, name(prices="S!$A$1:$A$9"))
    shorter, _ = calculated(pasted(content, {"prices": [[1], [3]]}))
    assert stored(shorter, "C2:D3") == [[2, 2], [None, None]]
    longer, _ = calculated(pasted(shorter, {"prices": [[1], [2], [4], [6]]}))
    assert stored(longer, "D2:D4") == [[1], [1], [0.5]]


@pytest.mark.parametrize(
    ("cells", "prepare", "message"),
    [
        ({"F3": "mine"}, None, "F3 is in the way"),
        ({}, lambda book: book.active.merge_cells("F2:G2"), "merged cells"),
        ({"D2": "=TRIANGLE_CONVERT(A1:C3)"}, None, "the result of E1 is in the way"),
    ],
)
def test_an_occupied_cell_gives_a_spill_error(cells, prepare, message):
    content, results = calculated(typed_workbook({"A1": TRIANGLE, "E1": "=CHAINLADDER(A1:C3)", **cells}, prepare))
    [problem] = results.problems
    assert message in problem.text and stored(content, problem.cell) == "#SPILL!"
    assert stored(content, "F3") == cells.get("F3", stored(content, "F3"))
    assert calculated(content)[0] == content


def test_a_spill_of_one_cell_and_one_of_many_thousands():
    prices = [[1 + row % 2] for row in range(12_001)]
    content = filled(
        {"A1": prices, "C1": "=PRICE_RETURNS(A:A)", "F1": "=ROWS(C1#)", "G1": "=SORTINO(D:D)", "H1": "=G1#*2"}
    )
    assert stored(content, "F1:H1") == [pytest.approx([12_001, 0.5**0.5, 2 * 0.5**0.5])]


@pytest.mark.parametrize(
    "formula",
    [
        "=sortino(a1:a4,,4)",
        "=[1]!SORTINO(A1:A4,,4)",
        "='C:\\Program Files\\quantsheet.xlam'!SORTINO(A1:A4,,4)",
        "=_xludf.SORTINO(A:A, , 4)",
        "=ORG.QUANTSHEET.IMPL.FSORTINO($A$1:$A$20000,0,4)",
        "=_xlfn.SINGLE(SORTINO(A1:A4))*2",
        "=SORTINO('It''s hidden'!A1:A4,,4)",
        "=SORTINO(moving,,4)",
    ],
)
def test_ways_of_storing_a_call(formula):
    def prepare(book):
        book["It's hidden"].sheet_state = "hidden"
        name(moving="S!$A$1:INDEX(S!$A:$A,COUNT(S!$A:$A))")(book)

    content = filled({"A1": RETURNS, "'It''s hidden'!A1": RETURNS, "C1": formula}, prepare)
    assert stored(content, "C1") == pytest.approx(1.5 * 2**0.5)


def test_tables():
    cells = {
        "A1": [["r", "twice [x]"], *([*row, "=Data[[#This Row],[r]]*2"] for row in RETURNS)],
        "D1": [["=OMEGA_RATIO(Data[r])", "=SUM(Data[twice '[x']])", "=ROWS(Data[#All])", "=SUM(Data)"]],
    }
    content = filled(cells, lambda book: book.active.add_table(Table(displayName="Data", ref="A1:B5")))
    assert stored(content, "D1:G1") == [pytest.approx([2.5, 0.12, 5, 0.18])]


def test_shared_formulas_and_inline_strings():
    content = typed_workbook({"A1": [[1, "=A1*$A$3"], [2, "=999"], [3, "=C3"]], "C3": 77})
    content = with_part_changed(content, SHEET, "<f>A1*", '<f t="shared" ref="B1:B2" si="0">A1*')
    content = with_part_changed(content, SHEET, "<f>999</f>", '<f t="shared" si="0"/>')
    content = with_part_changed(
        content, SHEET, 't="n"><v>77</v>', 't="inlineStr"><is><r><t>a</t></r><r><t>b</t></r></is>'
    )
    assert stored(calculated(content)[0], "B1:B3") == [[3], [6], ["ab"]]


def test_dates_from_1904():
    content = filled(
        {"A1": 45290, "B1": "=CLAIMS_TRIANGLE(A1,A1)", "A3": "=YEAR(A1)"},
        lambda book: setattr(book, "epoch", CALENDAR_MAC_1904),
    )
    assert (stored(content, "B2"), stored(content, "A3")) == (2027, 2027)


def test_a_legacy_array_keeps_its_range():
    cells = {
        "A1": [[1], [2]],
        "C1": ArrayFormula("C1:C3", "=A1:A2*2"),
        "E1": ArrayFormula("E1:E2", "=PRICE_RETURNS(A1:A2)"),
    }
    content, results = calculated(typed_workbook(cells))
    assert stored(content, "C1:F3") == [[2, None, "Period", None], [4, None, 2, None], ["#N/A", None, None, None]]
    assert "shows only a part" in results.notices[0].text


@pytest.mark.parametrize(
    ("formula", "cause", "is_failure"),
    [
        ("IFERROR(CUBEVALUE(1),0)", "function CUBEVALUE", True),
        ("B1+1", "circular", True),
        ("missing*2", "name missing", True),
        ("[1]Other!A1*2", "another file", False),
    ],
)
def test_what_cannot_be_calculated_keeps_its_stored_value(formula, cause, is_failure):
    content, results = calculated(
        with_stored(formula, 42, {"B1": "=A1+1" if cause == "circular" else 1, "C1": [[1], [2], [3]]})
    )
    remark = (results.problems if is_failure else results.notices)[0]
    assert (remark.cell, stored(content, "A1"), stored(content, "A2")) == ("S!A1", 42, None)
    assert cause in remark.text and bool(results.problems) == is_failure


def test_spills_that_need_each_other_are_circular():
    _, results = calculated(typed_workbook({"A1": "=TABLE_SORT(D1#,1)", "D1": "=TABLE_SORT(A1#,1)"}))
    assert ["circular" in problem.text for problem in results.problems] == [True, True]


def test_failures_keep_their_reasons_unless_the_formula_catches_them():
    content, results = calculated(
        typed_workbook({"A1": [[1], [2]], "B1": "=SORTINO(A1:A2)+1", "B2": "=IFERROR(SORTINO(A1:A2),0)"})
    )
    assert stored(content, "B1:B2") == [["#DIV/0!"], [0]]
    assert [str(problem)[:41] for problem in results.problems] == ["S!B1: #DIV/0! returns: none falls below t"]


@pytest.mark.parametrize(
    ("formula", "rows"),
    [
        ("MMULT({1,2;3,4},{1;1})", [[3], [7]]),
        ("MINVERSE({2,0;0,4})", [[0.5, 0], [0, 0.25]]),
        ("ISERROR(MINVERSE({1,1;1,1}))", [[True]]),
        ("SUMPRODUCT(--ISNUMBER(x))", [[4]]),
        ("ROUND(x1_/3,{0,1})", [[0, 0.3], [1, 0.7], [0, 0.3]]),
        ("SUMIF(x1_,{1;2},INDEX(x,0,1))", [[2], [2]]),
        ("SUM(1/COUNTIF(x1_,x1_))", [[2]]),
        ("INDEX(x,MATCH({2;1},x1_,0),2)", [["b"], [5]]),
        ("SUMPRODUCT(ROW(x1_))", [[6]]),
        ("CHOOSE({1,2},x1_,x1_*2)", [[1, 2], [2, 4], [1, 2]]),
    ],
)
def test_built_in_functions_take_arrays_as_in_excel(formula, rows):
    assert evaluate_formula(formula, {"x": [[1, 5], [2, "b"], [1, None]], "x1_": [[1], [2], [1]]}).rows == rows


def test_text_stays_text_in_a_spill():
    labels = ["=1+1", "@x", "#N/A", "<b>&", "a\x01b", " _x0041_"]
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["Name", *labels])
        sheet.write_dynamic_array_formula("C1", "=TABLE_VALUES(A1:A7,1)")
    content, _ = calculated(stream.getvalue())
    sheet = read_book(Package(content)).sheets[0]
    assert [sheet.values[row, 3] for row in range(1, 7)] == labels and list(sheet.formulas) == [(1, 3)]
    assert_valid(content)


def test_charts_styles_and_macros_stay_byte_for_byte():
    before = pasted(new_workbook(require_study("self-check")).content, {"in_presses": [[1]]})
    old, new = Package(before).parts, Package(calculated(before)[0]).parts
    changed = [part for part in old if old[part] != new[part]]
    assert changed and all(part.startswith("xl/worksheets/sheet") for part in changed)
    assert "xl/vbaProject.bin" in new


def test_a_template_still_spills_after_another_program_dropped_the_marks():
    book = openpyxl.load_workbook(io.BytesIO(new_workbook(require_study("self-check"), macros=False).content))
    stream = io.BytesIO()
    book.save(stream)
    content, results = calculated(stream.getvalue())
    arrays = [each for each in read_book(Package(content)).sheets[1].formulas.values() if each.area]
    assert not results.problems and arrays and all(each.dynamic for each in arrays)
    assert_valid(content)


def test_a_file_that_libreoffice_saved():
    require_libreoffice()
    saved = convert(typed_workbook({"A1": RETURNS, "B1": "=OMEGA_RATIO(A1:A4)", "B2": "=SUM(A1:A4)"}), "xlsx")
    assert stored(calculated(saved)[0], "B1:B2") == [[2.5], [pytest.approx(0.06)]]


def test_a_long_spill_is_stored_the_same_as_text_and_as_a_tree(monkeypatch):
    seeds = [["Name", "Value"], [' a<b & "c" ', 1.5], ["_x0041_\r\n", True], ["", -2.0]]
    picks = "=INDEX(A2:A4,MOD(SEQUENCE(300),3)+1)"
    typed = typed_workbook({"A1": seeds, "D1": "=_xlfn.SEQUENCE(400,2)/(_xlfn.SEQUENCE(400)-350)", "G2": picks})
    as_text, results = calculated(typed)
    monkeypatch.setattr("quantsheet.addin.workbook.recalculate.LONG_SPILL", 10**6)
    monkeypatch.setattr("quantsheet.addin.workbook.results.LONG_SPILL", 10**6)
    as_tree, plain_results = calculated(typed)
    assert Package(as_text).parts == Package(as_tree).parts and results.changed == plain_results.changed > 1000


def test_a_calculation_leaves_nothing_behind():
    book = read_book(Package(typed_workbook({"A1": [[0.04], [-0.02]], "B1": "=SORTINO(A1:A2)"})))
    assert not calculate(book).problems
    kept = weakref.ref(book.sheets[0])
    del book
    gc.collect()
    assert kept() is None
