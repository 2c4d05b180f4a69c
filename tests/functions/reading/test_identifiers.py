"""A column of identifiers is refused by its heading, and warned of by its values."""

import pytest

from support import corner, grid, reason


def with_column(heading, values):
    body = grid("A, 5, 3 / B, 7, 1 / C, 2, 9 / D, 4, 4 / E, 1, 6 / F, 8, 2")
    return [["Name", "Jobs", "Roads", heading], *([*row, value] for row, value in zip(body, values, strict=True))]


@pytest.mark.parametrize("name", ["TOPSIS", "NORMALIZE", "WEBER_MEDIAN", "RANK_AGREEMENT", "SIGMA_CONVERGENCE"])
@pytest.mark.parametrize("heading", ["#", "L.p.", "Id.", "Symbol", "FIPS", "CommuneID", "Post code", "Kod TERYT"])
def test_a_heading_of_identifiers_is_refused(name, heading):
    assert "seems to hold identifiers" in reason(name, with_column(heading, [11, 52, 13, 74, 25, 36]))


@pytest.mark.parametrize("heading", ["Paid", "COVID", "No of firms"])
def test_other_headings_are_criteria(heading):
    assert corner("TOPSIS", with_column(heading, [11, 52, 13, 74, 25, 36])) == "Object"


def test_a_column_that_counts_the_rows_is_warned_of_unless_its_weight_is_0():
    counted = with_column("Position", range(1, 7))
    assert "Position counts as a criterion" in corner("HELLWIG", counted)
    assert corner("HELLWIG", counted, None, "1;1;0") == "Object"


def test_codes_in_place_of_names_are_warned_of():
    assert "Gmina counts as a criterion" in corner("TOPSIS", grid("Gmina, Jobs / 302033, 5 / 201011, 7 / 1465011, 2"))
