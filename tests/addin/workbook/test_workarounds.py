"""Each fault of the engine that we work around: Excel's answer through our code, and another one on the bare engine.

When a new formualizer fails `test_the_bare_engine_still_needs_it`, that workaround can go.
"""

import math

import formualizer
import openpyxl
import pytest
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook.amendments import SUPPLIED
from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.addin.workbook.workarounds import AMENDED_ARGUMENTS, GIVE_DATES
from support.workbooks import calculated, stored, typed_workbook

COLUMNS = {
    "counts": [1.0, 2.0, 3.0, 4.0, 5.0],
    "mixed": ["x", "5", None, True, 7.0],
    "broken": [1.0, ErrorValue("#DIV/0!"), 3.0, 4.0, 5.0],
    "before": [1.0, None, 4.0, 3.0, 9.0],
    "after": [2.0, 5.0, 3.0, 8.0, None],
    "flows": [-100.0, None, 60.0, 72.0, None],
    "gains": [-0.1, -0.02, 0.05, 0.1, 0.2],
}
INPUTS = {name: [[cell] for cell in cells] for name, cells in COLUMNS.items()}
INSTALMENT = 100 * 1.21 / 2.1 / 1.1  # two payments in advance repay 100 at 10%
JANUARY_10 = 45301  # of 2024

FAULTS = {
    # Operators
    "0.1+0.2=0.3": True,
    "0.1+0.2>0.3": False,
    '"ŻARY"="żary"': True,
    '0.1+0.2&" of "&1/3': "0.3 of 0.333333333333333",
    "-".join(["1000"] + ["1"] * 600): 400,
    "SUM((INDEX(counts,1):INDEX(counts,2))*2)": 6,
    # Arrays where one value belongs
    "SUMPRODUCT(--ISNUMBER(mixed))": 1,
    "SUM(SUMIF(counts,{1;2},counts))": 3,
    "SUMPRODUCT(ROW(counts))": 15,
    # Text
    'CONCATENATE(1/3,"!")': "0.333333333333333!",
    "CONCAT(1/3)": "0.333333333333333",
    'TEXTJOIN("",TRUE,1/3)': "0.333333333333333",
    "LEN(1/3)": 17,
    "LEFT(0.1+0.2,9)": "0.3",
    "RIGHT(0.1+0.2)": "3",
    "MID(0.1+0.2,3,5)": "3",
    "TRIM(0.1+0.2)": "0.3",
    'SUBSTITUTE(0.1+0.2,".",",")': "0,3",
    "REPT(TRUE,2)": "TRUETRUE",
    'UPPER("żółć")': "ŻÓŁĆ",
    'LOWER("Ł")': "ł",
    'SEARCH("ź","ŁÓDŹ")': 4,
    # Rounding
    "FLOOR(0.3,0.1)": 0.3,
    "CEILING(2.1,0.3)": 2.1,
    "CEILING.MATH(2.1,0.3)": 2.1,
    "FLOOR.MATH(0.3,0.1)": 0.3,
    'INT("2024-01-10")': JANUARY_10,
    'TRUNC("2024-01-10")': JANUARY_10,
    "GCD({12;18;30})": 6,
    "LCM({4;6;10})": 60,
    # Totals
    "SUMPRODUCT(counts,mixed)": 35,
    "SUMPRODUCT(counts>2,counts)": 0,
    'SUMIF(counts,"<3",broken)': "#DIV/0!",
    'AVERAGEIFS(broken,counts,">1")': "#DIV/0!",
    'COUNTIF(gains,"<-5%")': 1,
    'COUNTIFS(gains,">"&"5%")': 2,
    'COUNTIFS(OFFSET(counts,0,0,9),"<>1",OFFSET(counts,0,0,9),"<>2")': 7,
    'COUNTIFS(mixed,">="&INDEX(mixed,3))': 0,
    'SUMIF(gains,">=10%")': 0.3,
    'SUMIFS(counts,gains,">=10%")': 9,
    'AVERAGEIF(gains,"<0.1%",counts)': 1.5,
    'MAXIFS(counts,gains,"<6%")': 3,
    'MINIFS(counts,gains,">6%")': 4,
    "INDEX(FREQUENCY({1;7;8;18},{20;10}),1)": 1,
    # Lookup
    "CHOOSE(TRUE,7)": 7,
    "MATCH(1E+99,mixed)": 5,
    "LOOKUP(99,flows)": 72,
    "XLOOKUP(15,{30;10;20},{3;1;2},,-1)": 1,
    "XLOOKUP(15,{30;10;20},{3;1;2},,1)": 2,
    "VLOOKUP(1/0,counts,1)": "#DIV/0!",
    "HLOOKUP(1/0,counts,1)": "#DIV/0!",
    # Dates
    "DATE(9999,13,1)": "#NUM!",
    "EDATE(61,-7)": "#NUM!",
    "EOMONTH(61,-7)": "#NUM!",
    # Finance
    "FV(-3,0.5,1)": "#NUM!",
    "PV(-3,0.5,1)": "#NUM!",
    "IPMT(0.1,2,2,100,0,1)": -0.1 * (100 - INSTALMENT),
    "PPMT(0.1,2,2,100,,1)": -(100 - INSTALMENT),
    "IRR(flows)": 0.2,
    "MIRR(flows,0.1,0.1)": 1.38**0.5 - 1,
    # Statistics
    "INDEX(LINEST({3;5;6;9},{1;2;3;4},,TRUE),1,2)": 1,
    "INDEX(LOGEST({6;12;24},{1;2;3},,TRUE),1,2)": 3,
    "SUM(TREND({3;5;7},{1;2;3},{4},))": 9,
    "SUM(GROWTH({6;12;24},{1;2;3},{4},))": 48,
    "T.TEST(before,after,2,1)": stats.ttest_1samp([1, -1, 5], 0).pvalue,
    "TTEST(before,after,1,1)": stats.ttest_1samp([1, -1, 5], 0).pvalue / 2,
    'NORM.DIST(0,0,1,"TRUE")': 0.5,
    'NORM.S.DIST(0,"true")': 0.5,
    "POISSON.DIST(0,0,FALSE)": 1,
    # With one degree of freedom t is Cauchy's law; with two, chi-squared is exponential and F's tail is 1 / (1 + x).
    "T.DIST(1,1.9,TRUE)": 0.75,
    "T.DIST.RT(1,1.9)": 0.25,
    "T.DIST.2T(1,1.9)": 0.5,
    "T.INV(0.75,1.9)": 1,
    "T.INV.2T(0.5,1.9)": 1,
    "CHISQ.DIST.RT(100,2)*1E+22": math.exp(-50) * 1e22,
    "CHISQ.INV.RT(0.05,2.9)": -2 * math.log(0.05),
    "F.DIST.RT(3,2.9,2.9)": 0.25,
    "F.INV.RT(0.25,2.9,2.9)": 3,
    # Matrices
    "SUM(MMULT({1,2},{3;4}))": 11,
    "SUM(MINVERSE({2,0;0,4}))": 0.75,
    "MDETERM({1,2;3,4})": -2,
}
# The workarounds must leave these as they are.
NEIGHBOURS = {
    "1.00000000000001>1": True,
    "INDEX(mixed,3)=0": True,
    '1+1&"a"="2A"': True,
    "GCD(24,36.9)": 12,
    "GCD(-1,2)": "#NUM!",
    "FLOOR(1,0)": "#DIV/0!",
    "CEILING(-2.5,-2)": -4,
    "FLOOR.MATH(-2.5,2,1)": -2,
    "SUMPRODUCT(--(counts>2),counts)": 12,
    "SUMPRODUCT(counts,broken)": "#DIV/0!",
    'SUMIF(counts,">2",broken)': 12,
    "SUM(SUMIF(counts,{1;2},broken))": "#DIV/0!",
    'COUNTIFS(before,"",counts,"<>9")': 1,
    'COUNTIFS(broken,"<>1",mixed,"<>x")': 4,
    "LOOKUP(2,1/(after>2),counts)": 4,
    "MATCH(0,counts)": "#N/A",
    'LOOKUP(2.5,{1,2,3;"a","b","c"})': "b",
    'XLOOKUP(5,{30;10;20},{3;1;2},"none",-1)': "none",
    "IPMT(0.1,1,2,100)": -10,
    "PPMT(0.1,1,2,100,,1)": -INSTALMENT,
    'SUM(INDIRECT("counts"))': 15,
}


def answer(formula):
    [[cell]] = evaluate_formula(formula, INPUTS).rows
    return cell.code if isinstance(cell, ErrorValue) else cell


def bare_answer(formula):
    book = formualizer.Workbook()
    book.add_sheet("S")
    for column, (name, cells) in enumerate(COLUMNS.items(), 1):
        rows = [[{"type": "Error", "kind": "Div"} if isinstance(cell, ErrorValue) else cell] for cell in cells]
        book.set_values_batch("S", 1, column, rows)
        formula = formula.replace(name, "{0}1:{0}5".format(chr(64 + column)))
    book.set_temporal_egress("serial")
    try:
        book.set_formula("S", 1, 20, f"={formula}")
    except (formualizer.ExcelEvaluationError, formualizer.FormualizerHostError, RuntimeError) as error:
        return str(error)
    book.evaluate_all()
    value = book.get_value("S", 1, 20)
    return {"Div": "#DIV/0!", "Num": "#NUM!"}.get(value["kind"], value["kind"]) if isinstance(value, dict) else value


def is_excels(found, expected):
    return found == (expected if isinstance(expected, str | bool) else pytest.approx(expected, rel=1e-9))


def short(formula):
    return formula[:50]


@pytest.mark.parametrize("formula", FAULTS | NEIGHBOURS, ids=short)
def test_the_answer_is_excels(formula):
    assert is_excels(answer(formula), (FAULTS | NEIGHBOURS)[formula])


@pytest.mark.parametrize("formula", FAULTS, ids=short)
def test_the_bare_engine_still_needs_it(formula):
    assert not is_excels(bare_answer(formula), FAULTS[formula])


def test_every_amended_function_has_its_fault_shown():
    amended = {name for name in (*SUPPLIED, *AMENDED_ARGUMENTS, *GIVE_DATES) if not name.startswith("QS_")}
    assert [name for name in sorted(amended) if not any(f"{name}(" in formula for formula in FAULTS)] == []


def test_the_size_of_a_range_around_the_formula_is_not_circular():
    content, results = calculated(typed_workbook({"A3": "=ROWS(A$1:A3)+ROW(A3)"}))
    assert (stored(content, "A3"), results.problems) == (6, [])
    assert bare_answer("ROWS(T1:T3)") != 3


@pytest.mark.parametrize(
    "formula", ["SUM((counts,after))", "SUM(counts counts)", 'INDIRECT("R1C1",FALSE)', "COTH(1E+13)"]
)
def test_iferror_does_not_hide_what_cannot_be_calculated(formula):
    assert evaluate_formula(f"IFERROR({formula},0)", INPUTS).refusal.startswith("Not calculated")


def test_a_subtotal_over_hidden_rows_and_an_indirect_formula_are_reported():
    def prepare(book):
        book.active.row_dimensions[3].hidden = True
        book.defined_names["moving"] = openpyxl.workbook.defined_name.DefinedName(
            "moving", attr_text="OFFSET(S!$A$1,1,0)"
        )

    formulas = [
        "=SUBTOTAL(109,A1:A2)",
        "=SUBTOTAL(109,A1:A3)",
        '=IFERROR(INDIRECT("moving"),0)',
        "=SUBTOTAL(109,OFFSET(A1,0,0,3))",
    ]
    content, results = calculated(typed_workbook({"A1": [[1], [2], [4]], "B1": [formulas]}, prepare))
    assert stored(content, "B1") == 3
    assert [problem.cell for problem in results.problems] == ["S!C1", "S!D1", "S!E1"]
