import numpy as np
import pytest

from support import as_frame, frame, grid, reason, rows, study_grid
from support.references import checked

NAMES = "Staff, Wages, Materials", "Identity cards, Driving licences, Decisions"
PANEL = grid("Unit, Year, x, y / B, 2021, 4, 9 / A, 2021, 2, 6 / A, 2020, 2, 2 / B, 2020, 4, 8 / C, 2021, 1, 1")


def offices(*options):
    return frame("DEA_PANEL", study_grid("dea-city-offices", "standin-offices.csv"), *NAMES, *options)


def provinces():
    ratios = study_grid("dea-oncology", "standin-ratios.csv")
    return [row[:4] for row in ratios], [[row[0], row[4]] for row in ratios]


def test_the_offices_have_the_scores_that_they_were_built_to_have():
    printed = as_frame(study_grid("dea-city-offices", "table-2.csv")).iloc[:, :4].to_numpy(dtype=float)
    scores = offices()
    assert scores.iloc[:11].to_numpy() == pytest.approx(printed, abs=1e-4)
    assert scores.loc["Mean"].tolist() == pytest.approx(printed.mean(axis=0), abs=1e-4)
    assert scores.loc["Number efficient"].tolist() == [2, 3, 4, 5]


def test_the_other_views_of_the_offices_match_linprog():
    assert offices("vrs").loc[["Office B", "Office K"], 2012].tolist() == pytest.approx([0.8726, 0.7641], abs=5e-5)
    assert offices("show=scale").loc["Office B", 2012] == pytest.approx(0.7208 / 0.8726, abs=2e-4)
    assert offices("show=returns_to_scale").loc["Office H", 2012] == "decreasing"
    assert offices("show=super").loc["Office J", 2012] == pytest.approx(1.5694, abs=5e-5)
    best = offices("show=ranking").head(5)
    assert best["Unit 2012"].tolist() == [f"Office {letter}" for letter in "JDEFG"]
    assert best["Score 2012"].tolist() == pytest.approx([1.5694, 1.4837, 1.3505, 1.0086, 1.0055], abs=5e-5)


def test_a_unit_missing_in_a_period_stays_blank():
    assert rows("DEA_PANEL", PANEL, "x", "y")[3] == pytest.approx(["C", "", 1 / 3])
    assert rows("DEA_PANEL", PANEL, "x", "y", "show=ranking")[3] == pytest.approx([3, "", "", "C", 1 / 3])


@checked("DEA_PANEL", against="a closed form")
@pytest.mark.parametrize("options", [(), ("vrs", "output")])
def test_with_one_input_and_output_the_malmquist_index_is_the_growth_of_their_ratio(options):
    assert rows("DEA_PANEL", PANEL, "x", "y", *options, "show=malmquist")[1:] == [
        pytest.approx(["B", 2020, 2021, 0.75, 1.5, 1.125]),
        pytest.approx(["A", 2020, 2021, 2, 1.5, 3]),
    ]


def test_a_new_output_leaves_the_malmquist_index_infeasible():
    panel = grid("Unit, Year, x, y, z / A, 2020, 1, 1, 0 / A, 2021, 1, 1, 1")
    assert rows("DEA_PANEL", panel, "x", "y, z", "show=malmquist")[1][3:] == [1, "infeasible", "infeasible"]


def test_a_bad_panel_is_refused():
    assert "repeated" in reason("DEA_PANEL", [*PANEL, PANEL[1]], "x", "y")
    assert "no column z" in reason("DEA_PANEL", PANEL, "x", "z")
    assert "x is repeated" in reason("DEA_PANEL", PANEL, "x", "x")
    assert "D, 2021, column y: found a blank" in reason("DEA_PANEL", [*PANEL, ["D", 2021, 1, None]], "x", "y")


def test_scale_efficiency_of_the_provinces():
    result = frame("DEA_SCALE", *provinces())
    assert result.loc["Łódzkie", ["CRS", "VRS"]].tolist() == pytest.approx([0.5676, 0.6718], abs=5e-5)
    returns = result.loc[["Łódzkie", "Opolskie", "Benchmark A"], "Returns to scale"]
    assert returns.tolist() == ["decreasing", "increasing", "constant"]
    assert frame("DEA_SCALE", grid("2 / 4 / 5"), grid("2 / 6 / 5"), "output").loc[3, "VRS"] == pytest.approx(5 / 6)


def test_printed_scores_that_no_data_could_give_are_inconsistent():
    result = frame("DEA_CLASSIFY", study_grid("dea-city-offices", "printed-scores.csv"), 0.00005)
    assert result.index[result["Class"] == "inconsistent"].tolist() == ["Lublin", "Zabrze"]
    assert result.loc["Kielce", "Class"].iloc[0] == "efficient, decreasing"


def test_precision_decides_what_is_equal():
    scores = grid("0.78, 0.79, 0.79 / 0.5, 0.9, 0.7")
    assert frame("DEA_CLASSIFY", scores)["Returns to scale"].tolist() == ["decreasing", "inconsistent"]
    assert frame("DEA_CLASSIFY", scores, 0.01)["Returns to scale"].tolist() == ["constant", "inconsistent"]
    assert "no column nirs" in reason("DEA_CLASSIFY", grid("crs, vrs / 1, 1"))


@checked("DEA_RESOURCES", against="Kujawska's Table 3, on inputs reconstructed from the paper")
def test_the_resources_of_the_provinces():
    call = "DEA_RESOURCES", *provinces(), study_grid("dea-oncology", "resources.csv"), "beds, doctors, doctors"
    printed, first = as_frame(study_grid("dea-oncology", "table-3.csv")), frame(*call, "crs", "first")
    assert first["Beds required"].iloc[:-1].tolist() == pytest.approx(printed.iloc[:, 2].tolist(), rel=0.003)
    assert first["Doctors required"].iloc[:-1].tolist() == pytest.approx(printed.iloc[:, 4].tolist(), abs=0.6)
    largest = frame(*call)["Doctors required"]
    assert np.round(largest[["Pomorskie", "Kujawsko-pomorskie", "Total"]]).tolist() == pytest.approx(
        [95, 77, 637], abs=1
    )


def test_denominators_may_be_blank_and_a_target_of_zero_is_undefined():
    call = "DEA_RESOURCES", grid("1, 0 / 2, 3"), grid("1 / 1"), grid("beds, staff / 10, 5 / 10, 5")
    assert rows(*call, grid("beds, _"))[2] == pytest.approx([2, 0.5, 10, 20, 10])
    _, unloaded, overloaded, _ = rows(*call, "none, staff")
    assert unloaded[3] == 5 and overloaded[3].code == "#DIV/0!"
    assert "1 name for 2 inputs" in reason(*call, "beds")
    assert "no column nurses" in reason(*call, "beds, nurses")


def test_named_periods_follow_the_rows_and_not_the_alphabet():
    panel = grid("Unit, Time, x, y / New, after, 1, 1 / A, before, 1, 1 / A, after, 1, 2")
    assert rows("DEA_PANEL", panel, "x", "y", "show=malmquist")[1] == pytest.approx(["A", "before", "after", 1, 2, 2])
    assert "different orders" in reason("DEA_PANEL", [*panel, ["New", "before", 1, 1]], "x", "y")


def test_the_malmquist_index_needs_a_unit_in_two_consecutive_periods():
    panel = grid("Unit, Year, x, y / A, 2020, 1, 1 / B, 2021, 1, 2")
    assert "no unit occurs in two" in reason("DEA_PANEL", panel, "x", "y", "show=malmquist")
