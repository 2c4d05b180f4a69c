"""Methods that take their periods from a panel, a header or a list. Expected values: the same data under years."""

import numpy as np
import pytest

from support import corner, frame, grid, rows, stats

NEWEST_FIRST = [("FY2024", "FY2023"), ("Jan-24", "Dec-23"), ("I kw. 2024", "IV kw. 2023")]


@pytest.mark.parametrize(("late", "early"), NEWEST_FIRST)
def test_panels_are_put_in_order_of_time(late, early):
    panel = grid(
        f"Unit, Period, a, b / N, {late}, 88, 30 / N, {early}, 80, 20 / S, {late}, 50, 60 / S, {early}, 50, 50"
    )
    assert frame("SHIFT_SHARE", panel)["Growth"].tolist() == pytest.approx([0.18, 0.1])
    assert rows("DEA_PANEL", panel, "a", "b")[0][1:] == [early, late]


def test_the_world_banks_headings_are_years():
    scores = grid("A, 100, 150, 170 / B, 50, 90, 120 / C, 70, 110, 140 / D, 30, 70, 90")
    spelled = ["Country Name", "2000 [YR2000]", "2010 [YR2010]", "2015 [YR2015]"]
    assert stats("BETA_CONVERGENCE", [spelled, *scores]) == stats(
        "BETA_CONVERGENCE", [["id", 2000, 2010, 2015], *scores]
    )


def test_growth_counts_spelled_years():
    growth = frame("GROWTH_TABLE", grid("Year, x / 2022/23, 121 / 2020/21, 100"))
    assert growth.loc["x", ["Compound growth", "Steps"]].tolist() == pytest.approx([0.1, 2])


def test_spelled_days_have_month_ends():
    prices = grid("Date, p / 20240131, 100 / 20240215, 104 / 20240229, 110")
    assert frame("PRICE_RETURNS", prices, "simple", "month")["p"].tolist() == pytest.approx([0.1])


def test_spelled_origins_are_restated():
    triangle, index = grid("Origin, 0, 1 / AY2023, 100, 50 / AY2024, 120"), grid("2023, 103 / 2024, 110")
    assert frame("TRIANGLE_RESTATE", triangle, index, "cpi", "incremental")[0].tolist() == pytest.approx([110, 120])


def test_prices_and_holdings_meet_in_any_spelling():
    prices = grid("Month, A / Mar-24, 12.1 / Feb-24, 11 / Jan-24, 10")
    holdings = grid("Date, A / 2024-01-31, 5 / 2024-02-29, 6 / 2024-03-28, 7")
    assert rows("UNIT_PRICE_INDEX", prices, holdings, "method=chain") == [[pytest.approx(1.21)]]


def test_a_history_of_transfers_in_polish_and_newest_first():
    counts = np.random.default_rng(0).integers(5, 50, (12, 2)).tolist()
    quarters = [f"{quarter} kw. {year}" for year in (2021, 2022, 2023) for quarter in ("I", "II", "III", "IV")]
    english, polish = [["Period", "To", "From", "Count"]], []
    for number, (quarter, (first, second)) in enumerate(zip(quarters, counts, strict=True), 1):
        english += [[number, "A", "B", first], [number, "B", "A", second]]
        polish += [[quarter, "B", "A", first], [quarter, "A", "B", second]]
    polish = [["Okres", "Z funduszu", "Do funduszu", "Liczba"], *polish[::-1]]
    assert rows("TRANSFER_FORECAST", polish)[1:] == rows("TRANSFER_FORECAST", english)[1:]
    assert "Z funduszu read as the fund left" in corner("TRANSFER_FORECAST", polish)


@pytest.mark.parametrize(
    ("cell", "remark"), [("Origin", 'rows are "from"'), ("Z \\ Do", 'rows are "from"'), ("Old \\ New", "does not tell")]
)
def test_a_corner_that_may_turn_the_flows_round_is_warned_of(cell, remark):
    assert remark in corner("TRANSFER_SHARES", grid(f"{cell}, A, B, C / A, _, 10, 20 / B, 1, _, 5 / C, 2, 3"))
