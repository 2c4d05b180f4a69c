"""Numbers as text, and tables fitted to the page."""

import pytest

from quantsheet.addin.report.document import TEXT_WIDTH
from quantsheet.addin.report.numbering import Numbering
from quantsheet.addin.report.values import shown, typeset
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.templates.kit import (
    AMOUNT,
    ANY_SIZE,
    DATE,
    DECIMAL_2,
    P_VALUE,
    PERCENT,
    WHOLE,
    ColourScale,
    Highlight,
    MatrixShades,
)
from support.reports import table, texts


@pytest.mark.parametrize(
    ("cell", "code", "text"),
    [
        (1234567.5, AMOUNT, "1,234,568"),
        (2.5, WHOLE, "3"),
        (-1.005, DECIMAL_2, "−1.01"),
        (-0.001, DECIMAL_2, "0.00"),
        (0.12345, PERCENT, "12.35%"),
        (0.0004, P_VALUE, "< 0.001"),
        (0.0495, P_VALUE, "0.050"),
        (45352, DATE, "2024-03-01"),
        (2024, "[>=10000]yyyy-mm-dd;General", "2024"),
        (45352, "[>=10000]yyyy-mm-dd;General", "2024-03-01"),
        (1200.0, "General", "1200"),
        (1 / 3, "General", "0.333333"),
        (0.00001234, "0.00E+00", "1.23×10⁻⁵"),
        (1.44, '0.0" times"', "1.4 times"),
        (5, '0" %"', "5 %"),
        (9106, "+#,##0;-#,##0;0", "+9,106"),
        (-9106, "+#,##0;-#,##0;0", "−9,106"),
        (0, "+#,##0;-#,##0;0", "0"),
        (0.8123, "[<=1]0.0000;0", "0.8123"),
        (5, "[<=1]0.0000;0", "5"),
        (45352, "[>=100]#,##0;0.0000", "45,352"),
        (0, "[>1]#,##0;[=0]0;0.0000", "0"),
        (-0.5, "[>1]#,##0;[=0]0;0.0000", "−0.5000"),
        (-0.031, "+0.0%;-0.0%", "−3.1%"),
        (-1200, "#,##0;(#,##0)", "(1,200)"),
        (0.25, "0.0#####", "0.25"),
        (-2.1104, "0.000E+00", "−2.110"),
        (True, "General", "yes"),
        (ErrorValue("undefined", "#DIV/0!"), AMOUNT, "n/a"),
    ],
)
def test_a_cell_reads_as_its_format_says(cell, code, text):
    assert shown(cell, code) == text


def test_a_sentence_gets_minus_signs_and_keeps_its_hyphens():
    assert typeset("Oak-2 lost (-9,858; p < 0.001) in 2020-24") == "Oak-2 lost (−9,858; p\xa0<\xa00.001) in 2020-24"


def test_an_option_keeps_digits_that_its_format_hides():
    assert [shown(value, "0%", exact=True) for value in (0.95, 0.995)] == ["95%", "0.995"]


def test_p_values_are_found_by_heading_or_label():
    by_heading = table([["Term", "Estimate", "p-value"], ["a", 0.00002, 0.00002], ["b", 0.5, 0.25]])
    assert texts(by_heading.panels[0])[1:] == [["a", "0.0000", "< 0.001"], ["b", "0.5000", "0.250"]]
    by_label = table([["Statistic", "Value"], ["n", 1200], ["p-value", 0.0]], "fixed")
    assert texts(by_label.panels[0])[1:] == [["n", "1,200"], ["p-value", "< 0.001"]]


RANKING = [["Object", "Score", "Rank", "Remark"], *([f"o{n}", n / 380, 381 - n, "x" * 40] for n in range(1, 381))]


def test_a_long_ranking_shows_its_best_and_worst():
    cut = table(RANKING)
    assert [row[2] for row in texts(cut.panels[0])[1:]] == [*map(str, range(1, 11)), "…", *map(str, range(371, 381))]
    assert "360 of 380 rows are left out" in cut.notes[-1]
    whole = table(RANKING, full=True)
    assert len(whole.panels[0].rows) == 380 and not whole.notes


@pytest.mark.parametrize("full", [False, True])
def test_a_wide_table_is_split_and_says_what_it_leaves_out(full):
    rows = [
        ["Row", *(f"c{n}" for n in range(40))],
        *([f"r{r}", *(1e6 * r + n for n in range(40))] for r in range(1, 21)),
    ]
    split = table(rows, "both", full)
    found = {
        (row[0], name): text
        for p in split.panels
        for row in texts(p)[1:]
        for name, text in zip(texts(p)[0][1:], row[1:], strict=True)
    }
    assert all(text == f"{10**6 * int(row[1:]) + int(name[1:]):,}" for (row, name), text in found.items())
    assert all(sum(column.width for column in panel.columns) < TEXT_WIDTH + 0.01 for panel in split.panels)
    assert split.font_size >= 8 and ("r1", "c39") in found
    assert len(found) == 800 if full else f"{40 - len(found) // 20} of 40 columns" in split.notes[-1]


def test_a_flat_table_is_turned_and_a_narrow_one_folded():
    flat = table([["Year", *(f"Indicator {n}" for n in range(12))], [2024, *range(100_000, 100_012)]], "columns")
    assert texts(flat.panels[0])[:2] == [["", "2024"], ["Indicator 0", "100,000"]]
    narrow = table([["Lag", "Count"], *([n, 2 * n] for n in range(1, 16))])
    assert texts(narrow.panels[0])[1::7] == [["1", "2", "9", "18"], ["8", "16", "", ""]]


def test_an_empty_result_gives_no_table():
    assert table([["Flag", "Reason"], ["", ""]]) is None


def test_highlights_and_scales_follow_the_sheet():
    rows = [["Term", "Estimate"], ["a", -2.0], ["b", 0.0], ["c", 3.0]]
    others = {"out_p": [["Term", "p"], ["a", 0.01], ["b", 0.9], ["c", 0.06]], "in_alpha": [[0.05]]}
    shaded = table(rows, others=others, shades=[Highlight("out_p[@]<in_alpha", "bold"), ColourScale(0)])
    low, middle, high = (row[1] for row in shaded.panels[0].rows)
    assert (low.bold, middle.bold, high.bold) == (True, False, False)
    assert middle.fill == "#ffffff" and low.fill[1:3] > low.fill[5:] and high.fill[1:3] < high.fill[5:]


def test_notes_follow_the_new_numbers():
    numbering = Numbering()
    assert [numbering.next("Table", title) for title in ("Table 4. Inflow", "Outflow")] == [1, 2]
    note = "Table 9 is not here. See Table 4, and the paper's Table 4."
    assert numbering.corrected(note) == "The paper's Table 9 is not here. See Table 1, and the paper's Table 4."


def test_a_table_of_models_stays_whole_with_its_statistics_set_apart():
    terms = [row for term in range(20) for row in ([f"x{term}", "-1.250***"], ["", "(0.300)"])]
    [panel] = table([["Term", "Model 1"], *terms, ["n", "51"], ["R²", "0.600"]]).panels
    assert texts(panel)[1:3] == [["x0", "−1.250***"], ["", "(0.300)"]]
    assert (len(panel.rows), panel.foot, panel.columns[1].align) == (42, 2, "right")


def test_estimates_are_rounded_as_their_standard_errors():
    rows = [
        ["Term", "Estimate", "Standard error"],
        ["a", 6115.734, 4736.4],
        ["b", 4.7396, 0.4005],
        ["c", 2e-5, 1.23e-6],
    ]
    assert texts(table(rows, formats={"*": ANY_SIZE}).panels[0])[1:] == [
        ["a", "6,115.734", "4,736.400"],
        ["b", "4.740", "0.401"],
        ["c", "0.00002000", "0.00000123"],
    ]


@pytest.mark.parametrize(("before_last", "labels"), [(None, "ab"), (2, "abc")])
def test_only_a_triangle_loses_its_bare_last_row(before_last, labels):
    rows = [["Origin", "x", "y"], ["a", 1, 2], ["b", 1, before_last], ["c", None, None]]
    assert "".join(row[0] for row in texts(table(rows).panels[0])[1:]) == labels


@pytest.mark.parametrize(("diagonal", "text"), [(0, ""), (1, "1")])
def test_a_diagonal_of_zeros_is_left_blank(diagonal, text):
    rows = [["To", "A", "B"], ["A", diagonal, 0], ["B", 3, diagonal]]
    assert texts(table(rows, shades=[MatrixShades()]).panels[0])[1:] == [["A", text, "0"], ["B", "3", text]]


def test_a_table_that_summary_names_gets_its_number_or_is_said_to_be_in_the_workbook():
    numbering = Numbering()
    numbering.next("Table", "Checks of {y}", "Checks of pay")
    assert numbering.with_references("Odd (see “Checks of pay”).") == "Odd (see Table 1)."
    assert numbering.with_references("Odd (see “Steps”).") == "Odd (see “Steps” in the workbook)."


def test_a_small_estimate_keeps_its_digits_and_a_round_time_gains_none():
    rows = [["Term", "Estimate", "Standard error", "Median"], ["Age", 0.5, 0.25, 28.8], ["Sum", 1.2e-6, 4e-7, 7.0]]
    [panel] = table(rows, formats={"Median": "General", "*": "0.0000"}).panels
    assert texts(panel)[1:] == [["Age", "0.5000", "0.2500", "28.8"], ["Sum", "0.000001200", "0.000000400", "7.0"]]
