"""The kit's own rules, on tiny studies."""

import pytest

from quantsheet.addin.studies import new_workbook
from quantsheet.addin.workbook.package import Package
from quantsheet.addin.workbook.reader import read_book
from quantsheet.templates.kit import Cells, Chart, Check, Input, Result, Series, Sheet, Study
from quantsheet.templates.kit.study import StudyError

DATA = Input("data", "Data", "data.csv")


@pytest.fixture
def built(tmp_path):
    (tmp_path / "data.csv").write_text("Fund,Fee,Return\nA,1,5\nB,2,7\n")

    def build(*blocks, checks=(), **tables):
        sheets = [Sheet("Data", "Data", [DATA]), Sheet("Results", "Results", blocks)]
        return new_workbook(Study("T", "statistics", "?", "c", "d", sheets, checks=checks, folder=tmp_path), tables)

    return build


def texts(workbook):
    return set(read_book(Package(workbook.content)).sheet("Results").values.values())


@pytest.mark.parametrize(
    ("formula", "complaint"),
    [
        ("SORT(in_data)", "SORT is not available in every host"),
        ("in_other", "there is no table in_other"),
        ("COUNTIF(in_data[Fee],1)", "COUNTIF needs a range"),
    ],
)
def test_a_formula_that_some_host_cannot_calculate_is_refused(built, formula, complaint):
    with pytest.raises(StudyError, match=complaint):
        built(Result("x", "X", formula))


def test_two_blocks_that_grow_both_ways_cannot_share_a_sheet(built):
    with pytest.raises(StudyError, match="two blocks that grow both ways"):
        built(Result("x", "X", "in_data", "both"), Result("y", "Y", "in_data", "both"))


def test_an_empty_input_switches_off_what_needs_it_and_what_uses_that(built):
    blocks = Result("x", "X", 'TABLE_SORT(in_data,"Fee")', "rows", needs=["data"]), Result("y", "Y", "out_x", "rows")
    assert {"B", 7.0} <= texts(built(*blocks))
    emptied = built(*blocks, data=[[None] * 3])
    assert not emptied.problems and texts(emptied) - {""} == {"Results", "X", "Y", 'Off: the input "data" is empty.'}


def test_a_check_that_fails_is_reported(built):
    checks = [
        Check("Fees are low.", "MAX(in_data[Fee])<2", "A fee is high."),
        Check("Returns are high.", "MIN(in_data[Return])>2"),
    ]
    assert built(Result("x", "X", "in_data", "rows"), checks=checks).notices == ["A check fails: A fee is high."]


def test_a_scatters_points_take_their_labels_from_cells(built):
    chart = Chart("C", "scatter", [Series("out_x[Return]", "out_x[Fee]", labels="out_x[Fund]")], "Fee", "Return")
    drawing = Package(built(Result("x", "X", "in_data"), chart).content).parts["xl/charts/chart1.xml"].decode()
    assert drawing.count("<c:showSerName") == 2 and "$B$7</c:f>" in drawing


@pytest.mark.parametrize("late_group", ["a", "b"])
def test_a_long_input_is_laid_out_as_if_all_of_it_had_been_drafted(built, monkeypatch, late_group):
    """The draft sees only the head, and a group that comes after it widens the result."""
    data = [["Fund", "Fee", "Return"], *([f"f{row % 3}", "a", 1.0] for row in range(450)), ["f0", late_group, 1.0]]
    blocks = [Result("x", "X", 'TABLE_PIVOT(in_data,"Fund","Fee","Return","statistic=mean")', "both")]
    blocks.append(Chart("C", "line", "out_x", "Fund", "Return"))
    whole = built(*blocks, data=data)
    monkeypatch.setattr("quantsheet.templates.kit.build._SAMPLED_ROWS", 200)
    assert not whole.problems and Package(built(*blocks, data=data).content).parts == Package(whole.content).parts


def test_an_empty_cell_of_a_small_table_is_not_read_as_zero(built):
    given = Cells("given", "Given", [["Name", "Value"], ["a", "=SUM(in_data[Fee])*0+4"], ["b", None]])
    counted = Cells("counted", "Counted", [["Name", "Value"], ["Least", "=100+MIN(IFERROR(1*out_given[Value],9))"]])
    assert 104.0 in texts(built(given, counted))
