"""Excel's own formulas where the engine alone would quietly give another answer."""

import openpyxl
import pytest
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from quantsheet.addin.workbook.formula import evaluate_formula
from support.workbooks import calculated, stored, typed_workbook

INPUTS = {
    name: [[cell] for cell in cells]
    for name, cells in {
        "counts": [1.0, 2.0, 3.0, 4.0, 5.0],
        "mixed": ["x", "5", None, True, 7.0],
        "broken": [1.0, ErrorValue("#DIV/0!"), 3.0, 4.0, 5.0],
        "before": [1.0, None, 4.0, 3.0, 9.0],
        "after": [2.0, 5.0, 3.0, 8.0, None],
    }.items()
}
INSTALMENT = 100 * 1.21 / 2.1 / 1.1  # two payments in advance repay 100 at 10%


def answer(formula):
    [[cell]] = evaluate_formula(formula, INPUTS).rows
    return cell.code if isinstance(cell, ErrorValue) else cell


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.1+0.2=0.3", True),
        ("0.1+0.2>0.3", False),
        ("1.00000000000001>1", True),
        ('"ŻARY"="żary"', True),
        ("INDEX(mixed,3)=0", True),
        ('1+1&"a"="2A"', True),
        ('0.1+0.2&" of "&1/3', "0.3 of 0.333333333333333"),
        ('CONCATENATE(1/3,"!")', "0.333333333333333!"),
        ('UPPER("żółć")&LOWER("Ł")', "ŻÓŁĆł"),
        ('SEARCH("ź","ŁÓDŹ")', 4),
        ("FLOOR(0.3,0.1)", 0.3),
        ("FLOOR(1,0)", "#DIV/0!"),
        ("CEILING(-2.5,-2)", -4),
        ("CEILING.MATH(2.1,0.3)", 2.1),
        ("FLOOR.MATH(-2.5,2,1)", -2),
        ("SUMPRODUCT(counts,mixed)", 35),
        ("SUMPRODUCT(counts>2,counts)", 0),
        ("SUMPRODUCT(--(counts>2),counts)", 12),
        ("SUMPRODUCT(counts,broken)", "#DIV/0!"),
        ('SUMIF(counts,"<3",broken)', "#DIV/0!"),
        ('SUMIF(counts,">2",broken)', 12),
        ('AVERAGEIFS(broken,counts,">1")', "#DIV/0!"),
        ("SUM(SUMIF(counts,{1;2},broken))", "#DIV/0!"),
        ("MATCH(1E+99,mixed)", 5),
        ("MATCH(0,counts)", "#N/A"),
        ("LOOKUP(2,1/(after>2),counts)", 4),
        ('LOOKUP(2.5,{1,2,3;"a","b","c"})', "b"),
        ("IPMT(0.1,2,2,100,0,1)", pytest.approx(-0.1 * (100 - INSTALMENT))),
        ("PPMT(0.1,1,2,100,,1)", pytest.approx(-INSTALMENT)),
        ("IPMT(0.1,1,2,100)", pytest.approx(-10)),
        ("T.TEST(before,after,2,1)", pytest.approx(stats.ttest_1samp([1, -1, 5], 0).pvalue)),
        ('SUM(INDIRECT("counts"))', 15),
    ],
)
def test_the_answer_is_excels(formula, expected):
    assert answer(formula) == expected


@pytest.mark.parametrize("formula", ["SUM((counts,after))", "SUM(counts counts)", 'INDIRECT("R1C1",FALSE)'])
def test_iferror_does_not_hide_what_cannot_be_calculated(formula):
    assert evaluate_formula(f"IFERROR({formula},0)", INPUTS).refusal.startswith("Not calculated")


def test_a_subtotal_over_hidden_rows_and_an_indirect_formula_are_reported():
    def prepare(book):
        book.active.row_dimensions[3].hidden = True
        book.defined_names["moving"] = openpyxl.workbook.defined_name.DefinedName(
            "moving", attr_text="OFFSET(S!$A$1,1,0)"
        )

    formulas = ["=SUBTOTAL(109,A1:A2)", "=SUBTOTAL(109,A1:A3)", '=IFERROR(INDIRECT("moving"),0)']
    content, results = calculated(typed_workbook({"A1": [[1], [2], [4]], "B1": [formulas]}, prepare))
    assert stored(content, "B1") == 3
    assert [problem.cell for problem in results.problems] == ["S!C1", "S!D1"]
