"""A template's inputs are ranges of the form INDEX(...):INDEX(...), which the engine alone gets wrong."""

import pytest

from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.templates.kit import portable

CELLS = [[1.0], [None], [3.0], ["text"], [4.0], [2.5]]
SHAPES = ("{0}(R)", "{0}(R,R)", "{0}(R,1)", "{0}(3,R)", "{0}(3,R,0)", "{0}(true,R,R)")


def agree(formula):
    plain, joined = (
        evaluate_formula(formula.replace("R", cells), {"x": CELLS}).rows
        for cells in ("x", "(index(x,1,1):index(x,6,1))")
    )
    return plain == joined


@pytest.mark.parametrize(
    "formula", ["R*2", "-R", 'R=""', 'R&"z"', "if(true,R,1)*2", "if(R=3,R,R/2)", "sumproduct(--(R=3))"]
)
def test_operators_take_a_joined_range_as_a_plain_one(formula):
    assert agree(formula)


def test_so_does_every_function_that_a_template_may_use():
    assert evaluate_formula("npv(1,index(x,1,1):index(x,2,1))", {"x": [[2.0], [4.0]]}).rows == [[2.0]]
    # NPV skips text only in a plain range, and gives an error for it otherwise.
    formulas = [
        shape.format(name.lower()) for name in (portable.CLASSIC | portable.NEWER) - {"NPV"} for shape in SHAPES
    ]
    assert [formula for formula in sorted(formulas) if not agree(formula)] == []


def test_a_range_may_end_where_a_function_of_ours_says():
    formula = 'SUM(INDEX(x,1,1):INDEX(x,TABLE_VALUES({"k","v";"last",3},"v","last"),1))'
    assert evaluate_formula(formula, {"x": CELLS}).rows == [[4.0]]
