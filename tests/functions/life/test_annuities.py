import numpy as np
import pytest

from quantsheet.addin.workbook.formula import evaluate_formula
from support import frame, grid, reason, rows, stats, study_grid, value
from support.references import checked

POLAND = study_grid("liability-annuities", "standin-life-table-poland-2012.csv")
MEN, WOMEN = ([[row[0], row[place]] for row in POLAND] for place in (1, 2))
DUE = "timing=start"


@checked("ANNUITY_CERTAIN", against="the spreadsheet function PV")
@pytest.mark.parametrize("rate", [0.05, 0, -0.01])
@pytest.mark.parametrize("per_year", [1, 12])
@pytest.mark.parametrize(("timing", "kind"), [("end", 0), ("start", 1)])
def test_a_level_annuity_is_the_spreadsheets_pv(rate, per_year, timing, kind):
    [[expected]] = evaluate_formula(f"=PV({(1 + rate) ** (1 / per_year) - 1:.18f},30,-250,0,{kind})").rows
    assert value("ANNUITY_CERTAIN", 250, rate, 30, 0, per_year, timing) == pytest.approx(expected, rel=1e-11)


@checked("ANNUITY_CERTAIN", against="a closed form")
def test_closed_forms():
    level = (1 - 1.05**-10) / 0.05
    assert value("ANNUITY_CERTAIN", 1, 0.05, 10, "timing=middle") == pytest.approx(level * 1.05**0.5)
    assert value("ANNUITY_CERTAIN", 0, 0.05, 10, "step=1") == pytest.approx((level - 10 * 1.05**-10) / 0.05)
    assert value("ANNUITY_CERTAIN", 1, 0.05, 10, 0.05, DUE) == pytest.approx(10)
    assert value("ANNUITY_CERTAIN", 1, 0.05, None, 0.02) == pytest.approx(1 / 0.03)
    assert value("ANNUITY_CERTAIN", 1, 0.05, "step=2") == pytest.approx(1 / 0.05 + 2 / 0.05**2)
    assert value("ANNUITY_CERTAIN", 1, 0.05, 0) == 0


def test_a_perpetuity_is_the_limit_of_long_annuities():
    terms = 0.001, 4, "middle", 3
    assert value("ANNUITY_CERTAIN", 7, 0.05, None, *terms) == pytest.approx(
        value("ANNUITY_CERTAIN", 7, 0.05, 9000, *terms)
    )


def test_the_schedule():
    ours = frame("ANNUITY_CERTAIN", 100, 0.25, 2, 0.5, "step=20", "show=schedule")
    assert ours.to_numpy() == pytest.approx(np.array([[1, 100, 0.8, 80, 80], [2, 180, 0.64, 115.2, 195.2]]))


@checked("ANNUITY_SHORTFALL", against="Jędrzychowska's examples")
@pytest.mark.parametrize(
    ("payment", "months", "level", "indexed"), [(1132, 540, 369_417.11, 990_131), (1317, 864, 532_413.15, 2_541_085)]
)
def test_the_papers_shortfalls(payment, months, level, indexed):
    arguments = payment, 0.025, months, 0.00373, 12, "start"
    ours = stats("ANNUITY_SHORTFALL", *arguments)
    assert ours["PV level"] == pytest.approx(level, abs=0.005) and ours["PV indexed"] == pytest.approx(indexed, abs=0.5)
    last = frame("ANNUITY_SHORTFALL", *arguments, "schedule").iloc[-1]
    assert last["Cumulative shortfall"] == pytest.approx(indexed - level, abs=0.5)


@checked("LIFE_ANNUITY", against="Jędrzychowska's examples")
@pytest.mark.parametrize(("table", "level", "indexed"), [(MEN, 243_068, 390_513), (WOMEN, 251_765, 419_088)])
def test_the_papers_birth_injury(table, level, indexed):
    ours = [value("LIFE_ANNUITY", table, 0, 0.03, 8160, None, growth, DUE, "index_from=1") for growth in (0, 0.018)]
    assert ours == pytest.approx([level, indexed], rel=4e-5)


def test_the_identities_of_life_annuities():
    def annuity(age, *options):
        return value("LIFE_ANNUITY", MEN, age, 0.04, *options)

    assert annuity(60, DUE) == pytest.approx(1 + (1 - MEN[61][1]) / 1.04 * annuity(61, DUE))
    assert annuity(60) == pytest.approx(annuity(60, DUE) - 1)
    assert annuity(60) == pytest.approx(annuity(60, "n=10") + annuity(60, "deferral=10"))
    assert annuity(60, "growth=0.04", DUE) == pytest.approx(frame("LIFE_TABLE", MEN).loc[60, "ex"] + 0.5)
    assert annuity(60, "n=0") == annuity(60, "deferral=70") == 0
    assert value("LIFE_ANNUITY", rows("LIFE_TABLE", MEN), 60, 0.04) == pytest.approx(annuity(60))


def test_monthly_payments_follow_from_evenly_spread_deaths():
    interest, discount = 12 * (1.04 ** (1 / 12) - 1), 12 * (1 - 1.04 ** (-1 / 12))
    yearly = value("LIFE_ANNUITY", MEN, 60, 0.04, DUE)
    expected = (0.04**2 / 1.04 * yearly - (0.04 - interest)) / (interest * discount)
    assert value("LIFE_ANNUITY", MEN, 60, 0.04, 1 / 12, "periods_per_year=12", DUE) == pytest.approx(expected)


def test_the_schedule_from_a_fractional_age():
    ours = frame("LIFE_ANNUITY", grid("0, 0.5 / 1, 1"), 0.5, 0, 3, DUE, "show=schedule")
    assert ours[["Age", "Survival", "PV"]].to_numpy() == pytest.approx(np.array([[0.5, 1, 3], [1.5, 1 / 3, 1]]))


@checked("LIFE_ANNUITY", against="a closed form")
def test_an_open_group_decays_to_age_130():
    table = rows("LIFE_TABLE", grid("80, 0.1 / 85, 0.1"), "mx")
    assert value("LIFE_ANNUITY", table, 90, 0) == pytest.approx(np.exp(-0.1 * np.arange(1, 41)).sum())


def test_an_extract_serves_only_as_far_as_it_goes():
    extract = [[age, 0] for age in range(30, 41)]
    assert value("LIFE_ANNUITY", extract, 30, 0.05, 1, 10) == pytest.approx((1 - 1.05**-10) / 0.05)
    assert "extend the table" in reason("LIFE_ANNUITY", extract, 30, 0.05, 1, 11)
    assert "extend the table" in reason("LIFE_ANNUITY", extract, 30, 0.05)


@checked("ANNUITY_CLAIM", against="Jędrzychowska's examples")
@pytest.mark.parametrize(("growth", "printed"), [(0.018, 83_918.07), (0, 74_086.17)])
def test_the_papers_family_claim(growth, printed):
    family = grid("Widow, 30, PL women, 2664.85, 15 / Son 1, 4, pl men, 1332.43, 22 / Son 2, 7, 1, 1332.43, 19")
    ours = frame("ANNUITY_CLAIM", family, POLAND, 0.03, growth, 75_000, "start", 1)["PV"]
    assert ours["Total"] == pytest.approx(printed, abs=1.3)
    assert ours["Cover"] == pytest.approx(min(1, 75_000 / printed), abs=1e-4)
    assert ours["Uncovered"] == pytest.approx(max(0, printed - 75_000), abs=1.3)


def test_a_table_may_end_before_the_others():
    tables = grid("Age, F, M / 60, 0.2, 0.5 / 61, 0.5, 1 / 62, 1, _")
    ours = frame("ANNUITY_CLAIM", grid("Ann, 60, F, 10, 1 / Bob, 60, M, 10, _"), tables, 0)
    assert ours["PV"].to_dict() == pytest.approx({"Ann": 8, "Bob": 5, "Total": 13})


def test_errors():
    assert "perpetuity" in reason("ANNUITY_CERTAIN", 1, 0.03, None, 1.03 ** (1 / 12) - 1, 12)
    assert "no schedule" in reason("ANNUITY_CERTAIN", 1, 0.03, "show=schedule")
    assert "whole" in reason("ANNUITY_CERTAIN", 1, 0.03, 2.5)
    assert "rate" in reason("ANNUITY_CERTAIN", 1, -1, 2)
    assert "runs from 0" in reason("LIFE_ANNUITY", MEN, 101, 0.03)
    assert "nobody" in reason("LIFE_ANNUITY", grid("0, 1 / 1, 1"), 1, 0.03)
    assert "3 columns" in reason("LIFE_ANNUITY", POLAND, 30, 0.03)
    assert "PL men, PL women" in reason("ANNUITY_CLAIM", grid("Ann, 30, DE, 100"), POLAND, 0.03)
    assert "claimants, Ann" in reason("ANNUITY_CLAIM", grid("Ann, 130, 1, 100"), POLAND, 0.03)
