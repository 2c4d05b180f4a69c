"""What holds for every registered function. A new one joins these tests by existing."""

import math
import re

import numpy as np
import pytest
from openpyxl.utils.formulas import FORMULAE

from quantsheet.addin.cells import ErrorValue, evaluate
from quantsheet.addin.cells.arguments import name_arguments
from quantsheet.addin.cells.calls import INTERNAL, forget_results
from quantsheet.addin.files.csv_output import cell_text
from quantsheet.addin.workbook.addresses import Area
from quantsheet.addin.workbook.backend import is_built_in
from quantsheet.addin.workbook.builtins import RETURN_ARRAYS
from quantsheet.addin.workbook.formula import evaluate_formula
from quantsheet.functions.core.registry import find_function, function_names
from support.examples import example_arguments
from support.word_cases import CASES, REFUSED

pytestmark = pytest.mark.parametrize("name", function_names())

HOSTILE = [
    None,
    [[None, None], [None, None]],
    0.0,
    1.0,
    -1.0,
    2.5,
    1e15,
    1e300,
    True,
    "text",
    ErrorValue("#N/A"),
    [[7.0]] * 6,
    [[0.0] * 3] * 6,
    [["a", "b"], ["c", "d"], ["e", "f"]],
    [["a", "b", "c"]],
    [[1.0, 2.0, 3.0], [4.0], [5.0, 6.0], []],
]


def spoiled(cells, random):
    """A good range gone wrong in the ways that a range can."""

    def mapped(change):
        return [[change(cell) if isinstance(cell, float) else cell for cell in row] for row in cells]

    def one_cell(replacement):
        copy = [list(row) for row in cells]
        copy[random.integers(len(cells))][random.integers(len(cells[0]))] = replacement
        return copy

    yield from (cells[:1], cells[:2], cells[:3], cells[::-1], [row[:1] for row in cells], [*cells, cells[-1]])
    yield [[*row, row[-1]] for row in cells]
    yield from map(mapped, (lambda _: 3.0, lambda x: -x, lambda x: x * 1e80, lambda x: x * 1e-80))
    yield from map(one_cell, (None, "text", ErrorValue("#DIV/0!"), 0.0, 1e90))


def assert_sound(outcome, arguments):
    assert outcome.failure is None or INTERNAL not in outcome.failure.reason, (outcome.failure.reason, arguments)
    assert outcome.rows and len({len(row) for row in outcome.rows}) == 1, arguments
    for cell in (cell for row in outcome.rows for cell in row):
        assert isinstance(cell, str | int | ErrorValue) or (isinstance(cell, float) and math.isfinite(cell)), arguments
        assert not isinstance(cell, np.generic)


def called(function, given):
    return evaluate(function.name, [given.get(name) for name in function.parameters])


def test_its_examples_give_what_they_show(name):
    examples = find_function(name).doc.examples
    assert examples
    for example in examples:
        answer = evaluate_formula(example.formula)
        assert not answer.failures and not answer.refusal
        cut = example.result[-1] == ["..."]
        expected = example.result[:-1] if cut else example.result
        assert len(answer.rows) > len(expected) if cut else len(answer.rows) == len(expected)
        for texts, cells in zip(expected, answer.rows, strict=False):
            if texts[-1] == "...":
                texts, cells = texts[:-1], cells[: len(texts) - 1]
            for text, cell in zip(texts, cells, strict=True):
                if type(cell) is float:
                    decimals = len(text.partition(".")[2])
                    assert cell == pytest.approx(float(text), abs=0.51 * 10**-decimals if decimals else 1e-7)
                else:
                    assert cell_text(cell) == text


def test_its_help_is_complete_and_fits_excel(name):
    function = find_function(name)
    assert 0 < len(function.doc.summary) <= 255
    assert set(function.doc.arguments) <= set(function.parameters)
    assert set(function.paired) <= set(function.parameters)
    for parameter in function.parameters.values():
        assert parameter.description, parameter.name
    assert all(view.description for view in function.views.values())


def test_its_name_is_free_in_excel(name):
    assert re.fullmatch(r"[A-Z][A-Z0-9_]+", name) and not Area.parse(name)
    assert name not in FORMULAE | RETURN_ARRAYS and not is_built_in(name)


def failure_of_word(function, given, parameter, word):
    """None if it answers on the function's example or on one of its other cases; else the last failure."""
    is_pair = (function.name, parameter.name) == ("RANK_STABILITY", "weights")  # which compares two or more
    cell = f"{word},{'cv' if word == 'equal' else 'equal'}" if is_pair else word
    for case in ({}, *CASES.get(function.name, ())):
        outcome = called(function, given | case | {parameter.name: cell})
        assert_sound(outcome, word)
        if outcome.failure is None:
            break
    return outcome.failure


def test_every_view_and_option_word_answers(name):
    function, unanswered = find_function(name), {}
    given = name_arguments(function, example_arguments(function))
    for parameter in function.parameters.values():
        for word in parameter.words:
            failure = failure_of_word(function, given, parameter, word)
            if why := REFUSED.get((name, parameter.name, word)):
                assert failure and why in failure.reason
            elif failure:
                unanswered[parameter.name, word] = failure.reason
    assert not unanswered, "add arguments that suit these words to support/word_cases.py"


def test_it_repeats_itself(name):
    arguments = example_arguments(find_function(name))
    first = evaluate(name, arguments).rows
    forget_results()
    assert evaluate(name, arguments).rows == first


def test_no_argument_makes_it_crash_or_give_nan(name):
    function, random = find_function(name), np.random.default_rng(0)
    given = name_arguments(function, example_arguments(function))
    for parameter in function.parameters:
        good = given.get(parameter)
        for bad in [*HOSTILE, *(spoiled(good, random) if isinstance(good, list) else ())]:
            if bad is None and not function.parameters[parameter].required:
                continue
            outcome = called(function, given | {parameter: bad})
            assert_sound(outcome, (parameter, bad))
            for view in function.views if outcome.failure is None and isinstance(bad, list) else ():
                assert_sound(called(function, given | {parameter: bad, "show": view}), (parameter, bad, view))
