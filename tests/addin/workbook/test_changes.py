"""What a calculation may change, and what it says about it."""

import io
import math

import openpyxl
import pytest
import xlsxwriter

from quantsheet.addin.workbook import callbacks
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.report import report_lines
from support.workbooks import calculated, stored, typed_workbook, with_part_changed

TANGENT = math.tan(1)  # TAN is not on the trusted list


def saved(cells, awaits_calculation=False):
    """A workbook with stored results: a formula is given as (text, result)."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet("S")
        for address, content in cells.items():
            if isinstance(content, tuple):
                sheet.write_formula(address, content[0], None, content[1])
            else:
                sheet.write(address, content)
    content = stream.getvalue()
    return content if awaits_calculation else with_part_changed(content, "xl/workbook.xml", ' fullCalcOnLoad="1"', "")


def cells_of(remarks):
    return [remark.cell for remark in remarks]


def test_an_unverified_function_keeps_its_stored_value_and_so_does_what_follows():
    cells = {"A1": 1, "B1": ("=TAN(A1)", 7), "C1": ("=B1*2", 14), "D1": ("=TAN(C1)", 3), "E1": ("=TAN(A1)", TANGENT)}
    content, results = calculated(saved(cells))
    assert stored(content, "B1:D1") == [[7, 14, 3]]
    assert (results.changed, results.problems, results.unverified) == (0, [], [])
    assert cells_of(results.overruled) == ["S!B1", "S!D1"]
    assert "stored value 7 is kept" in results.overruled[0].text and "1.5574" in results.overruled[0].text


def test_it_is_calculated_and_reported_once_something_before_it_changes():
    cells = {"A1": 0.5, "B1": ("=A1*2", 4), "C1": ("=TAN(B1)", 7), "D1": ("=TAN(SUM(C:C))", 3), "E1": ("=TAN(9)", 5)}
    content, results = calculated(saved(cells))
    assert stored(content, "B1:E1") == [pytest.approx([1, TANGENT, math.tan(TANGENT), 5])]
    assert (results.changed, results.problems) == (3, [])
    assert (cells_of(results.unverified), cells_of(results.unexplained)) == (["S!C1", "S!D1"], ["S!B1"])
    assert calculated(content)[0] == content


def test_a_trusted_formula_gives_away_that_a_typed_input_was_edited():
    content, results = calculated(saved({"A1": 1, "B1": ("=A1*2", 4), "C1": ("=TAN(A1)", 7)}))
    assert (stored(content, "C1"), cells_of(results.unverified)) == (pytest.approx(TANGENT), ["S!C1"])


def test_placeholders_and_missing_results_are_not_kept():
    for content in (saved({"A1": ("=TAN(1)", 0)}, awaits_calculation=True), typed_workbook({"A1": "=TAN(1)"})):
        content, results = calculated(content)
        assert stored(content, "A1") == pytest.approx(TANGENT)
        assert (results.changed, cells_of(results.unverified), results.unexplained) == (1, ["S!A1"], [])


def test_a_difference_in_the_last_digit_is_no_change():
    before = saved({"A1": ("=0.1+0.2", 0.3), "A2": ("=RAND()*0", 0)})
    content, results = calculated(before)
    assert (stored(content, "A1"), results.changed, report_lines(results)) == (0.3, 0, [])


def test_many_changes_are_all_named_in_few_lines():
    _, results = calculated(saved({f"B{row}": (f"=A{row}+1", 5) for row in range(1, 101)}))
    lines = report_lines(results)
    assert lines[0].startswith("S!B1: Changed from 5 to 1") and lines[20:] == [lines[-1]]
    assert lines[-1].endswith("S!B21:B100.") and results.changed == 100


@pytest.mark.parametrize("formula", ["COTH(1E+13)", "SUMSQ(1E+200)", "COTH({1,1E+13})"])
def test_nan_and_infinity_are_reported_and_never_written(formula):
    text = f"={formula}" if "{" not in formula else f"{{={formula}}}"
    content, results = calculated(saved({"A1": (text, 1), "A2": ("=A1+1", 0)}))
    assert (stored(content, "A1:A2"), cells_of(results.problems)) == ([[1], [2]], ["S!A1"])


def test_iferror_in_another_cell_does_not_hide_a_formula_that_was_not_calculated():
    content, results = calculated(typed_workbook({"A1": "=CUBEVALUE(1)", "A2": "=A1*2", "A3": "=IFERROR(A2,0)"}))
    assert (stored(content, "A3"), cells_of(results.problems)) == ("#NAME?", ["S!A1", "S!A3"])


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("A1:A3*10", 20),
        ("A:A", 2),
        ("A5:A6", "#VALUE!"),
        ("A1:E1", 5),
        ("ABS(-A:A)", 2),
        ("SUM(A1:A3*A1:A3)", 4),
        ("SUM(IF(A1:A3>1,A1:A3))", 6),
        ("SUM(A1:A3)+SUMPRODUCT(A1:A3*A1:A3)", 20),
        ("SUM({1,2}*2)", 6),
        ("INDEX(A1:B3,0,1)+1", 3),
        ("(A1:INDEX(A:A,3))+1", 3),
        ("ROW(A5:A9)", 5),
        ("COUNTIF(A1:A3,A1:A3)", 1),
        ("LOOKUP(2,1/(A1:A3<3),A1:A3)", 2),
        ("amounts*2", 4),
        ("doubled", 2),
    ],
)
def test_a_plain_formula_takes_its_own_row_or_column_of_a_range(formula, expected):
    def prepare(book):
        for name, text in {"amounts": "S!$A$1:$A$3", "doubled": "S!$A$1:$A$3*2"}.items():
            book.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(name, attr_text=text)

    content, results = calculated(typed_workbook({"A1": [[1], [2], [3]], "D1": 5, "D2": f"={formula}"}, prepare))
    assert (stored(content, "D2:D3"), results.problems) == ([[expected], [None]], [])


WIDE = {"D!A1": [[1, *[2] * 24], [1, *[5] * 24], [0, *[7] * 24]], "E!A1": [[1]] * 40}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("SUMPRODUCT((D!A:A=1)*D!B:Y)", 168),
        ("IFERROR(SUMPRODUCT(D!E:Z*1),0)", 21 * 14),
        ("SUMPRODUCT(D!A:A,E!A:A)", 2),
        ("SUMPRODUCT(D!A2:A99999*D!B1:B99998)", 2),
        ("SUMPRODUCT((D!1:1=2)*D!2:2)", 120),
        ('SUMPRODUCT(--(D!A1:A9000=""))', 8997),
        ("SUMPRODUCT(D!A1:A9000*1)+ROWS(D!A:A)", 2 + 1_048_576),
        ("SUMIFS(D!2:2,D!1:1,2,D!3:3,7)", 120),
        ('COUNTIFS(D!1:1,"<>2",D!2:2,"<>5")', 16_384 - 24),
        ('COUNTIFS(D!A:A,"<>1")', 1_048_574),
    ],
)
def test_whole_columns_are_trimmed_only_where_their_blanks_do_not_count(formula, expected):
    content, results = calculated(typed_workbook({**WIDE, "A1": f"={formula}"}))
    assert (stored(content, "A1"), results.problems) == (expected, [])


def test_too_many_blanks_that_count_are_reported_through_iferror():
    _, results = calculated(typed_workbook({**WIDE, "A1": '=IFERROR(SUMPRODUCT(--(D!B:Y="")),0)'}))
    assert "the limit is" in results.problems[0].text


@pytest.mark.parametrize(
    ("formula", "calls", "last"),
    [
        ("=A{row}+OMEGA_RATIO($A:$A,15)", 1, 30 + 120 / 105),
        ("=OMEGA_RATIO(INDEX(PRICE_RETURNS($A$1:$A$3),0,2),0.6)", 2, 4),
        ("=OMEGA_RATIO($A:$A,ROW()/2+1)", 30, 105 / 120),
    ],
)
def test_a_call_filled_down_is_made_once(formula, calls, last, monkeypatch):
    made, evaluate = [], callbacks.evaluate
    monkeypatch.setattr(callbacks, "evaluate", lambda *arguments: made.append(1) or evaluate(*arguments))
    cells = {"A1": [[row, formula.format(row=row)] for row in range(1, 31)]}
    content, results = calculated(typed_workbook(cells))
    assert (len(made), stored(content, "B30"), results.problems) == (calls, pytest.approx(last), [])
    assert len(Package(content).parts) == len(Package(typed_workbook(cells)).parts)


def test_a_shared_call_gives_its_reason_in_every_cell_and_follows_a_spill():
    cells = {"A1": [[1], [2], [4]], "C1": "=PRICE_RETURNS(A1:A3)", "F1": [["=SORTINO(C1#)", "=SORTINO(C1#,2)+0"]] * 12}
    content, results = calculated(typed_workbook(cells))
    assert cells_of(results.problems) == [f"S!F{row}" for row in range(1, 13)]
    assert "none falls below" in results.problems[-1].text and stored(content, "G12") == -1
