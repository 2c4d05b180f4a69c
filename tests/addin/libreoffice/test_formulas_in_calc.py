"""Formulas typed into a real Calc."""

import math
import os
import signal

import pytest

from quantsheet.addin.cells import call
from quantsheet.addin.cells.layout import host_parameters
from quantsheet.addin.cli.main import main
from quantsheet.addin.libreoffice.server import answer
from quantsheet.addin.workbook.addresses import Area
from quantsheet.functions.core.registry import all_functions
from support.calc import as_in_calc
from support.examples import example_arguments
from support.workbooks import stored

RETURNS = [[0.04], [-0.02], [0.06], [-0.02]]
SORTINO = 0.015 / math.sqrt(0.0002)
TRIANGLE = [["Origin", 0, 1], [2022, 100, 150], [2023, 200, ""]]


@pytest.fixture
def sheet(calc):
    calc.open()
    calc.put("A1:A4", RETURNS)
    return calc


def typed(sheet, formula):
    sheet.type("C1", formula)
    return sheet.read("C1")[0][0]


def test_a_typed_formula_follows_its_input(sheet):
    assert typed(sheet, "=sortino(A1:A4)") == pytest.approx(SORTINO)
    sheet.put("A1", [[0.08]])
    assert sheet.read("C1") == [[pytest.approx(0.025 / math.sqrt(0.0002))]]


def test_blanks_omitted_and_named_arguments(sheet):
    assert typed(sheet, "=SORTINO(A1:A40)") == pytest.approx(SORTINO)
    assert typed(sheet, "=SORTINO(A1:A4,,12)") == pytest.approx(SORTINO * math.sqrt(12))
    assert typed(sheet, '=SORTINO(A1:A4,"periods_per_year=4")') == pytest.approx(SORTINO * 2)
    assert typed(sheet, "=SORTINO(A1:A4,0,B1:B1)") == pytest.approx(SORTINO)
    assert typed(sheet, "=SORTINO(A1:A4,0,B1)") == ["#VALUE!"], "a lone blank cell arrives as 0"


def test_errors_are_real_in_both_directions(sheet):
    assert typed(sheet, "=SORTINO(A1:A4,-1)") == ["#DIV/0!"]
    assert typed(sheet, '=IFERROR(SORTINO(A1:A4,"x"),"caught")') == "caught"
    sheet.put("G1:H3", [["key", "value"], ["a", "#N/A"], ["b", "=1+1"]])
    sheet.type("E1:E3", '=TABLE_VALUES(G1:H3;"value";{"a"|"absent"|"b"})')
    assert sheet.read("E1:E3") == [["#N/A"], [["#N/A"]], ["=1+1"]]
    sheet.type("A2", "=1/0")
    assert isinstance(typed(sheet, "=SORTINO(A1:A4)"), list)


def test_a_table_is_an_array_formula_and_a_failure_gives_its_reason(sheet):
    sheet.put("E1:G3", TRIANGLE)
    sheet.type("I1:N4", '=CHAINLADDER(E1:G3;"cumulative")')
    header, *_, total = sheet.read("I1:N4")
    assert total[header.index("Reserve")] == pytest.approx(100)
    sheet.put("F2", [["none"]])
    error, reason = sheet.read("I1:J1")[0]
    assert error == ["#VALUE!"] and "none" in reason


@pytest.mark.parametrize(("day_zero", "last_of_2023"), [((1899, 12, 30), 45291), ((1904, 1, 1), 43829)])
def test_dates_count_as_the_document_does(sheet, day_zero, last_of_2023):
    sheet.count_from(*day_zero)
    sheet.put("E1:F3", [["Date", "Fund"], ["2023-12-30", 100], ["2023-12-31", 110]])
    sheet.type("H1:I2", "=PRICE_RETURNS(E1:F3)")
    assert sheet.read("H2:I2") == [[last_of_2023, pytest.approx(0.1)]]


def test_an_extension_of_another_version_says_to_reinstall():
    [[error, reason]] = answer("0.0.0", "SORTINO", (1899, 12, 30), ())
    assert math.isnan(error) and "quantsheet install libreoffice" in reason


def test_the_child_process_is_started_again_if_it_dies(sheet):
    typed(sheet, "=SORTINO(A1:A4)")
    [child] = sheet.children()
    os.kill(child, signal.SIGKILL)
    assert typed(sheet, "=OMEGA_RATIO(A1:A4)") == pytest.approx(2.5)
    assert len(sheet.children()) == 1


def test_the_wizard_has_every_function_with_its_help(sheet):
    entries = {name: (description, arguments) for name, description, arguments in sheet.wizard()}
    for function in all_functions():
        description, arguments = entries[function.name]
        assert description.startswith(function.doc.summary)
        assert arguments == [[each.name, each.help] for each in host_parameters(function)]


def test_every_function_gives_its_example(sheet):
    for function in all_functions():
        sheet.open()
        arguments, references, top = example_arguments(function), [], 1
        for argument in arguments:
            rows = as_in_calc(argument if isinstance(argument, list) else [[argument]])
            area = Area.at((top, 1), len(rows), len(rows[0]))
            sheet.put(area.text(), rows)
            references.append(area.text() if argument not in (None, "") else "")
            top = area.bottom + 1
        expected = as_in_calc(call(function.name, arguments))
        result = Area.at((top, 1), len(expected), len(expected[0])).text()
        sheet.type(result, f"={function.name}({(';' if ':' in result else ',').join(references)})")
        assert sheet.read(result) == expected, function.name


def test_calc_and_export_take_a_file_that_calc_saved(sheet, tmp_path):
    sheet.type("C1", "=SORTINO(A1:A4)")
    sheet.put("E1:G3", TRIANGLE)
    sheet.type("I1:N4", '=CHAINLADDER(E1:G3;"cumulative")')
    expected = sheet.read("I1:N4")
    saved, copy = tmp_path / "saved.xlsx", tmp_path / "values.xlsx"
    sheet.save(saved.as_uri(), "Calc MS Excel 2007 XML")
    assert main(["calc", str(saved)]) == main(["export", str(saved), "-o", str(copy)]) == 0
    assert stored(copy.read_bytes(), "Sheet1!C1") == pytest.approx(SORTINO)
    assert stored(copy.read_bytes(), "Sheet1!I4:J4") == [expected[3][:2]]
