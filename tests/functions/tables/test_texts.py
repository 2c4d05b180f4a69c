import pytest

from quantsheet.addin.cells import call
from support import reason, rows
from support.references import checked


def filled(text, **values):
    return call("TEXT_FILL", [text, [list(pair) for pair in values.items()]])[0][0]


@pytest.mark.parametrize(
    ("spec", "value", "expected"),
    [
        ("", 1234567.8, "1,234,568"),
        ("", 12.345, "12.3"),
        ("", 0.099996, "0.100"),
        ("", -0.0012345, "-0.00123"),
        ("", 17.0, "17"),
        ("", 3e-9, "3.00e-09"),
        ("", "=1+1 {x}", "=1+1 {x}"),
        (":+,.0f", 9106.2, "+9,106"),
        (":+.1f", -0.01, "0.0"),
        (":.1%", 0.0751, "7.5%"),
        (":abs .1%", -0.0751, "7.5%"),
        (":p", 0.0004, "p < 0.001"),
        (":p", 0.0341, "p = 0.034"),
        (":label", 2024.0, "2024"),
        (":period", 45382.0, "2024-03-31"),
        (":period", 202403.0, "202403"),
        (":period", "2024Q1", "2024Q1"),
        (":# fund", 1.0, "1 fund"),
        (":# fund", 1200.0, "1,200 funds"),
        (":list", "A, Ltd¦B¦C", "A, Ltd, B and C"),
        (":list", "¦".join("ABCDEFGH"), "A, B, C, D, E and 3 more"),
        (":rose|fell|stayed", 2.0, "rose"),
        (":rose|fell|stayed", -2.0, "fell"),
        (":rose|fell|stayed", 0.0, "stayed"),
        (":is|is not", False, "is not"),
        (":given|", "", ""),
    ],
)
def test_each_format(spec, value, expected):
    assert filled(f"{{x{spec}}}", x=value) == expected


def test_an_amount_takes_the_unit_if_there_is_one():
    assert filled("{x:amount}", x=2500.0, unit="thousand PLN") == "2,500 thousand PLN"
    assert filled("{x:amount}", x=2500.0, unit="") == "2,500"


def test_a_sentence_is_left_blank_unless_its_condition_holds():
    texts = [["a {x}", True], ["b {x}", False], ["c {x}", ""]]
    assert call("TEXT_FILL", [texts, [["x", 1.0]]]) == [["a 1"], [""], [""]]


def test_an_unknown_name_or_format_is_an_error():
    assert "no value named y" in reason("TEXT_FILL", "{y}", [["x", 1.0]])
    assert "format" in reason("TEXT_FILL", "{x:>99999999}", [["x", 1.0]])


def test_notes_are_listed_once_with_warnings_first_and_the_table_of_a_lone_one():
    cells = [["Set x.", ""], ["#: sorted · eBank left out", "A"], ["#warning#: sorted · warning: a gap", "B"]]
    assert call("TEXT_LIST", [cells])[0][0].splitlines() == [
        "• Set x.",
        "• Warning: a gap (see B).",
        "• Sorted.",
        "• eBank left out (see A).",
    ]


def test_a_level_keeps_the_digits_that_it_has():
    assert filled("{usual:%} or {strict:%}", usual=0.07, strict=0.025) == "7% or 2.5%"


@checked("TEXT_FILL", against="Python's own formatting")
def test_number_formats_are_pythons():
    text = "{x:,.0f}, {x:+,.2f} or {x:.1%}"
    for number in (1234567.891, -9876.543, 0.7512, 42.0):
        assert filled(text, x=number) == text.format(x=number)


def test_an_abbreviation_at_the_end_leaves_one_full_stop():
    assert rows("TEXT_FILL", "{firm} is {firm}.", [["firm", "Alfa S.A."]]) == [["Alfa S.A. is Alfa S.A."]]
