import numpy as np
import pytest

from support import corner, frame, grid, reason, value
from support.references import checked

SECTORS = grid("Sector, Active, Closed / a, 20, 30 / b, 50, 10 / c, 30, 10")


@checked("WOE_TABLE", against="a closed form")
def test_closed_form_riskiest_first():
    ours = frame("WOE_TABLE", SECTORS)
    assert list(ours.index) == ["a", "c", "b", "Total"]
    assert ours["WoE"].iloc[:3].tolist() == pytest.approx(np.log([1 / 3, 1.5, 2.5]))
    information = 0.4 * np.log(3) + 0.1 * np.log(1.5) + 0.3 * np.log(2.5)
    assert ours.loc["Total", "IV"] == pytest.approx(information)
    assert value("WOE_TABLE", SECTORS, "show=information_value") == pytest.approx(information)


def test_mapping_pools_in_one_pass():
    ours = frame("WOE_TABLE", SECTORS, grid("from, to / a, B / b, c"))
    assert ours["Non-events"].to_dict() == {"b": 20, "c": 80, "Total": 100}
    assert "z in mapping but not in data" in corner("WOE_TABLE", SECTORS, grid("from, to / z, b"))


def test_numbers_may_name_the_categories():
    assert list(frame("WOE_TABLE", grid("1, 20, 30 / 2, 50, 10")).index) == [1, 2, "Total"]


def test_a_zero_count_has_no_weight_but_stays_in_the_totals():
    ours = frame("WOE_TABLE", grid("a, 10, 0 / b, 10, 10"))
    assert np.isnan(ours.loc["a", "WoE"]) and "1 with a zero count" in ours.index.name
    assert ours.loc["Total", "IV"] == pytest.approx(0.5 * np.log(2))


@pytest.mark.parametrize(("share", "word"), [(51, "none"), (55, "weak"), (60, "medium"), (65, "strong")])
def test_strength(share, word):
    assert word in corner("WOE_TABLE", [["a", share, 100 - share], ["b", 100 - share, share]])


def test_errors():
    assert "row b" in reason("WOE_TABLE", grid("a, 1, 2 / b, -1, 2"))
    assert "no events" in reason("WOE_TABLE", grid("a, 1, 0 / b, 1, 0"))
    assert "three columns" in reason("WOE_TABLE", grid("a, 1, 2, 3 / b, 1, 2, 3"))
    assert "repeated" in reason("WOE_TABLE", grid("a, 1, 2 / a, 1, 2"))
    assert "pool" in reason("WOE_TABLE", grid("a, 1, 0 / b, 0, 2"), "show=information_value", code="#DIV/0!")
