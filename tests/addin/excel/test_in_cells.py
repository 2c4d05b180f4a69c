"""Functions: from the built add-in's VBA, through xlwings' CallUDF, into Python and back."""

import pytest
from pyopenvba.interpreter._values import VBAErrorValue

from support.excel import to_python
from support.workbooks import typed_workbook

BOOK = typed_workbook(
    {
        "A1": [[0.04], [-0.02], [0.06], [-0.02]],
        "C1": [[100, 150, 180], [200, 300], [120]],
        "G1": [[0.02], ["#N/A"], [-0.04]],
    }
)


@pytest.fixture
def excel(start):
    return start(BOOK)


@pytest.mark.parametrize(
    "arguments",
    ['Range("A1:A4"), , 4', 'Range("A:A"), "periods_per_year=4"', "Array(0.04, -0.02, 0.06, -0.02), Empty, 4"],
)
def test_ranges_arrays_and_omitted_arguments(excel, arguments):
    assert excel.evaluate(f"SORTINO({arguments})") == pytest.approx(1.5 * 2**0.5)


def test_a_table_comes_back_whole(excel):
    table = to_python(excel.evaluate('CHAINLADDER(Range("C1:E3"))'))
    assert table[0][0] == "Origin (read as cumulative)" and table[-1] == ("Total", 600, "", "", 756, pytest.approx(156))


def test_a_whole_column_is_cut_before_it_crosses(excel, monkeypatch):
    from quantsheet.addin.excel import dispatcher

    excel.evaluate("SORTINO(1)")
    crossed = []
    monkeypatch.setattr(dispatcher, "from_excel", lambda argument: crossed.append(argument))
    excel.evaluate('TABLE_SIZE(Range("D2:XFD1048576"))')
    assert (len(crossed[0]), len(crossed[0][0]), crossed[0][0][0]) == (3, 4, 300)


def test_errors_are_values_in_both_directions(excel):
    assert excel.evaluate('SORTINO(Range("G1:G3"))') == VBAErrorValue(2015)
    assert excel.evaluate("SORTINO(Array(1, 2))") == VBAErrorValue(2007)
    error, reason = excel.evaluate('PRICE_RETURNS(Range("G1:G3"))').elements()
    assert (error, reason) == (VBAErrorValue(2015), "prices, row 2: found #N/A; a number is needed.")
    assert (
        excel.evaluate("PRICE_RETURNS(Array(1, CVErr(2045)))")
        .elements()[1]
        .startswith("prices, column 2: found #SPILL!")
    )
    assert excel.evaluate('SORTINO(Range("A1:A2,A3:A4"))') == VBAErrorValue(2015)


def test_a_label_that_reads_like_an_error_stays_text_beside_a_real_one(excel):
    excel.book.Worksheets(1).Range("K1:L3").Value2 = [["Fund", "x"], ["'#N/A", "=1/0"], ["B", 2.0]]
    row = excel.evaluate('TABLE_SORT(Range("K1:L3"), 1, "min")')
    assert (row.get([1, 0]), row.get([1, 1])) == ("#N/A", VBAErrorValue(2007))


def test_dates_follow_the_workbooks_count(excel):
    excel.supply("Workbook", "Date1904", lambda _: True, "property")
    assert excel.evaluate("CLAIMS_TRIANGLE(45290, 45290)").get([1, 0]) == 2027


def test_the_stubs_of_format_1_get_a_result_for_a_costly_function(excel):
    table = excel.evaluate('QuantsheetCall("DEA", Array(Range("C1:C2"), Range("D1:D2")), True)')
    assert [table.get([unit, 1]) for unit in (1, 2)] == pytest.approx([1, 1])  # both make 1.5 of 1


def test_python_is_started_once_and_gets_no_workbook(excel):
    assert [excel.evaluate('OMEGA_RATIO(Range("A1:A4"))') for _ in range(3)] == pytest.approx([2.5] * 3)
    assert excel.starts == 1 and [len(call) for call in excel.servers[0].calls] == [3] * 3


def test_a_python_that_has_ended_is_replaced_within_the_call(excel):
    excel.evaluate("SORTINO(1)")
    excel.servers[0].is_alive = False
    assert excel.evaluate('OMEGA_RATIO(Range("A1:A4"))') == pytest.approx(2.5) and not excel.messages


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        ({"start_failure": "Python process exited before"}, "No module named xlwings"),
        ({"missing": "python.exe"}, "C:\\Łukasz\\env\\Scripts\\python.exe is gone"),
        ({"missing": ".dll"}, ".dll is neither beside"),
    ],
)
def test_a_failed_start_is_reported_once_and_tried_again_by_a_button(excel, fault, reason):
    vars(excel).update(fault)
    assert [excel.evaluate('OMEGA_RATIO(Range("A1:A4"))') for _ in range(3)] == [VBAErrorValue(2015)] * 3
    [message] = excel.messages
    assert reason in message and excel.starts <= 1
    excel.start_failure, excel.missing = "", ()
    excel.click_ribbon("InsertFunction:NOPE")
    assert "CalculateFull" in excel.events and excel.evaluate('OMEGA_RATIO(Range("A1:A4"))') == pytest.approx(2.5)


def test_a_range_that_awaits_calculation_does_not_reach_python(excel):
    excel.supply("Range", "HasFormula", lambda _: True, "property")
    assert excel.evaluate('SORTINO(Range("A1:A5"))') == VBAErrorValue(2042) and not excel.starts


@pytest.mark.parametrize("has_error", [True, False])
def test_a_template_recalculates_on_opening_if_macros_came_late(start, has_error):
    excel = start("self-check")
    about = excel.book.Worksheets("About")
    about.UsedRange.Value2 = 1.0
    about.Range("D9").Value2 = "=1/0" if has_error else 2.0
    excel.press("Auto_Open")
    assert ("CalculateFull" in excel.events) == has_error


def test_an_addin_of_another_version_says_to_reinstall(excel, monkeypatch):
    from quantsheet.addin.excel import dispatcher

    monkeypatch.setattr(dispatcher, "__version__", "99")
    error, reason = excel.evaluate('SORTINO(Range("A1:A4"))').elements()
    assert error == VBAErrorValue(2015) and " install excel" in reason
    excel.click_ribbon("Help")
    assert " install excel" in excel.messages[0]


def test_a_templates_stubs_forward_to_the_addin(start):
    excel = start("self-check")
    assert excel.evaluate("SORTINO(Array(0.04, -0.02, 0.06, -0.02), , 2)") == pytest.approx(1.5)
    assert excel.evaluate('PRICE_RETURNS(Range("out_prices").Resize(1))').elements()[0] == VBAErrorValue(2015)


def test_without_the_addin_stubs_and_buttons_say_how_to_install_it(start):
    excel = start("self-check", with_addin=False)
    assert excel.evaluate("SORTINO(1)") == VBAErrorValue(2029)
    assert "quantsheet install excel" in excel.evaluate("CHAINLADDER(1)").elements()[1]
    excel.press("LoadData")
    assert "quantsheet install excel" in str(excel.app.dialogs)
