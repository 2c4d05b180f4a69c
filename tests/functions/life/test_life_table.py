import numpy as np
import pytest

from quantsheet.functions.life.life_annuity import life_annuity
from quantsheet.functions.life.life_table import life_table
from support import column, corner, frame, grid, reason, rows, study_grid, value
from support.references import checked

POLAND = study_grid("liability-annuities", "standin-life-table-poland-2012.csv")
UNIFORM = [[age, 10, 30, (100 - age) / 2, (90 - age) / 2 if age < 90 else 0] for age in range(0, 100, 5)]


def test_polish_life_expectancy():
    men, women = (frame("LIFE_TABLE", [[row[0], row[place]] for row in POLAND]) for place in (1, 2))
    assert [men["ex"].iloc[0], women["ex"].iloc[0]] == pytest.approx([72.70, 80.95], abs=0.005)
    assert men["dx"].sum() == pytest.approx(100_000)


def test_linear_survivors_are_rescaled_and_give_half_the_span():
    ours = frame("LIFE_TABLE", [[age, 1 - age / 100] for age in range(0, 101, 5)], "lx", 1000)
    assert ours["ex"].iloc[:-1].tolist() == pytest.approx([(100 - age) / 2 for age in range(0, 100, 5)])
    assert ours["lx"].iloc[1] == pytest.approx(950) and np.isnan(ours["ex"].iloc[-1])


def test_an_early_close_is_stated():
    assert corner("LIFE_TABLE", grid("84, 0.1 / 85, 0.1")) == "Age (closed at 85 with 90% alive)"


@checked("LIFE_TABLE", against="a closed form")
@pytest.mark.parametrize("rate", [0.02, 0.5])
def test_a_constant_death_rate_gives_its_inverse(rate):
    ours = frame("LIFE_TABLE", [[age, rate] for age in (0, 1, 5, 10, 20)], "mx")
    assert ours["ex"].tolist() == pytest.approx([1 / rate] * 5)
    assert np.isnan(ours["Width"].iloc[-1])


@pytest.mark.parametrize("header", [[], [["Age", "mx"]]])
def test_death_rates_in_labelled_groups(header):
    ours = frame("LIFE_TABLE", header + grid("<1, 0.01 / 1-4, 0.002 / 5-9, 0.001 / 10-14, 0.3 / 15+, 0.5"), "mx")
    assert list(ours.index) == [0, 1, 5, 10, 15]
    assert ours["qx"].tolist() == pytest.approx([0.01 / 1.009, 0.008 / 1.005, 0.005 / 1.0025, 1 - np.exp(-1.5), 1])


def test_from_python():
    table = life_table([[0, 0.2], [1, 0.5], [2, 1]])
    assert life_annuity(table, 0, 0).value() == pytest.approx(1.2)


def test_life_table_errors():
    assert "per mille" in reason("LIFE_TABLE", grid("0, 5.03 / 1, 0.31"))
    assert "no larger" in reason("LIFE_TABLE", grid("0, 90 / 1, 95"), "lx")
    assert "age 1 follows 2" in reason("LIFE_TABLE", grid("0, 0.1 / 2, 0.1 / 1, 0.1"))
    assert "adjoin" in reason("LIFE_TABLE", grid("Age, q / 0-4, 0.1 / 10-14, 0.1"))
    assert "per 1,000" in reason("LIFE_TABLE", grid("0, 4.2 / 5, 0.3"), "mx")
    assert "open last group" in reason("LIFE_TABLE", grid("0, 0.1 / 5, 0"), "mx")


@checked("OLD_AGE_THRESHOLD", "SHARE_ABOVE_AGE", against="the closed form for a uniform population")
def test_threshold_and_share_of_a_uniform_population():
    ages, people, _, expectancy, _ = ([[cell] for cell in cells] for cells in zip(*UNIFORM, strict=True))
    assert value("OLD_AGE_THRESHOLD", ages, expectancy) == 70
    assert value("OLD_AGE_THRESHOLD", ages, expectancy, 14) == pytest.approx(72)
    assert value("SHARE_ABOVE_AGE", ages, people, 72) == pytest.approx(0.28)
    assert value("SHARE_ABOVE_AGE", [*ages, ["Total"]], [*people, [200]], 70) == pytest.approx(0.3)
    assert value("SHARE_ABOVE_AGE", column(["0-14", "15-64", "65+"]), column([2, 6, 2]), 65) == 0.2


def test_the_threshold_is_the_last_crossing():
    assert value("OLD_AGE_THRESHOLD", column([0, 1, 5, 10]), column([14, 20, 16, 11])) == pytest.approx(6)


@checked("AGEING_MEASURES", against="the closed form for a uniform population")
def test_measures_under_each_method():
    assert rows("AGEING_MEASURES", UNIFORM)[1][1:] == pytest.approx([65, 65, 0.35, 0.35, 0.35, 0.25, 0])
    expected = [70, 60, 0.3, 0.4, 0.375, 0.2, -0.1]
    assert rows("AGEING_MEASURES", UNIFORM, "remaining")[1][1:] == pytest.approx(expected)
    assert rows("AGEING_MEASURES", [row[:3] for row in UNIFORM], "given", [[70, 60]])[1][1:] == pytest.approx(expected)


def test_populations_keep_their_order_and_fail_alone():
    data = [["Z", *row] for row in UNIFORM] + [["Z", "Total", 200, 600]] + [["A", *row] for row in UNIFORM[:14]]
    ours = rows("AGEING_MEASURES", data, "given", grid("a, 60, 50 / z, 70, 60"))
    assert [row[:3] for row in ours[1:]] == [["Z", 70, 60], ["A", 60, 50]]
    ours = rows("AGEING_MEASURES", data, "remaining")
    assert ours[1][3] == pytest.approx(0.3) and str(ours[2][3]) == "#VALUE!" and "falls through 15" in ours[0][0]
    assert "no row for A" in reason("AGEING_MEASURES", data, "given", grid("Z, 70, 60"))


def test_ageing_errors():
    assert "start at 0" in reason("AGEING_MEASURES", UNIFORM[1:])
    assert "0 or more" in reason("AGEING_MEASURES", grid("0, 5, 5 / 65, -1, 5"))
    assert "old_age" in reason("AGEING_MEASURES", UNIFORM, "given")
    assert "life expectancy" in reason("AGEING_MEASURES", [row[:3] for row in UNIFORM], "remaining")
    assert "not the sum" in reason("AGEING_MEASURES", grid("A, 0, 5, 5 / A, 65, 1, 1 / A, Total, 9, 9"))
    assert "open last group" in reason("SHARE_ABOVE_AGE", column([0, 60]), column([8, 2]), 65)


def test_a_heading_that_names_another_kind_is_refused():
    rates = grid("Age, mx women / 0, 0.1 / 1, 0.2 / 2, 0.3")
    assert 'kind "mx"' in reason("LIFE_TABLE", rates)
    assert 'kind "mx"' in reason("LIFE_ANNUITY", rates, 0, 0.1, 1, 1)
    assert 'kind "qx"' in reason("LIFE_TABLE", grid("Age, qx / 0, 0.1 / 1, 1"), "mx")


def test_a_column_may_end_before_its_ages_do():
    table = grid("Age, Men / 0, 0.2 / 1, 0.5 / 2, 1 / 3, _")
    assert list(frame("LIFE_TABLE", table)["ex"]) == pytest.approx([1.7, 1, 0.5])
    assert value("LIFE_ANNUITY", table, 0, 0) == pytest.approx(0.8 + 0.4)
    assert "death rate" in reason("LIFE_TABLE", table, "mx")


def test_men_in_the_column_of_the_women_are_refused():
    counts = "0, 60, 80 / 60, 20, 16 / 70, 20, 4"
    assert "found Males where the women" in reason("AGEING_MEASURES", grid(f"Age, Males, Females / {counts}"))
    given = grid("Country, Men, Women / all, 62, 66")
    assert "old_age: found Men" in reason("AGEING_MEASURES", grid(f"Age, Females, Males / {counts}"), "given", given)
