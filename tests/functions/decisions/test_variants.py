import numpy as np
import pandas as pd
import pytest

from support import cells, corner, frame, grid, reason, rows
from support.references import checked

VARIANTS = grid(
    "Variant, Price, Unit cost, Fixed cost, Capacity, Demand / keep, 4, 2.4, 60000, 90000, 100000 / "
    "shift, 4, 2.5, 72000, 120000, 100000 / raise, 4.4, 2.4, 60000, 90000, 82000"
)
PLAN = grid(
    "cones, 50000, 3, 1.8, 56000, 2.9, 1.85 / tubs, 20000, 8, 4.6, 17000, 8.2, 4.9 / "
    "sticks, 30000, 2.5, 1.4, 33000, 2.5, 1.35"
)
EFFECTS = ["Volume", "Mix", "Price", "Unit cost", "Fixed cost"]


def test_variants_are_costed_and_ranked():
    result = frame("DECISION_VARIANTS", VARIANTS, 0.19)
    assert result["Net profit"].tolist() == pytest.approx([68040, 63180, 84240])
    assert result["Break-even"].tolist() == pytest.approx([37500, 48000, 30000])
    assert result["Rank"].tolist() == [2, 3, 1]


def test_a_loss_pays_no_tax_and_has_no_break_even():
    [_, row] = rows("DECISION_VARIANTS", grid("dump, 2, 3, 10, 5, 5"), 0.5)
    assert row[4:7] == [-15, 0, -15] and row[7].code == "#DIV/0!"


def test_columns_go_by_heading_or_else_by_position():
    assert rows("DECISION_VARIANTS", [[row[0], *row[:0:-1]] for row in VARIANTS]) == rows("DECISION_VARIANTS", VARIANTS)
    assert corner("DECISION_VARIANTS", VARIANTS[1:]) == "Variant (columns read by position)"
    swapped = [["Variant", "Unit cost", "Price", "Overheads", "Capacity", "Demand"], *VARIANTS[1:]]
    assert "under those headings or in that order" in reason("DECISION_VARIANTS", swapped)


def test_the_effects_of_a_plan_by_hand():
    total = frame("PLAN_VARIANCE", PLAN, 60000, 62500).loc["Total"]
    assert total.tolist() == pytest.approx([101000, 90350, 9660, -9360, -2200, -6250, -2500, -10650, "Volume"])


def test_the_effects_add_up_to_the_deviation():
    data = cells(np.random.default_rng(0).uniform(1, 9, (8, 6)))
    result, bridge = frame("PLAN_VARIANCE", data, 5, 7), frame("PLAN_VARIANCE", data, 5, 7, "bridge")
    assert result[EFFECTS].sum(axis=1).tolist() == pytest.approx(result["Deviation"].tolist())
    assert bridge.loc["Fixed cost", "Level after"] == pytest.approx(bridge.loc["Actual profit", "Amount"])


def test_a_new_or_dropped_product_needs_only_the_prices_that_it_has():
    result = frame("PLAN_VARIANCE", grid("old, 10, 3, 1, 0, _, _ / new, 0, _, _, 10, 5, 2 / same, 1, 1, 1, 1, 1, 1"))
    assert result.loc["Total", EFFECTS].tolist() == [0, 10, 0, 0, 0]
    assert "found a blank" in reason("PLAN_VARIANCE", grid("a, 1, _, 1, 1, 1, 1 / b, 1, 1, 1, 1, 1, 1"))
    assert "every planned quantity is 0" in reason("PLAN_VARIANCE", grid("a, 0, 1, 1, 1, 1, 1"))


@checked("DECISION_VARIANTS", against="a direct calculation")
def test_variants_by_their_definitions():
    price, cost, fixed, capacity, demand = data = (
        np.random.default_rng(0).uniform([5, 1, 50, 20, 20], [9, 4, 400, 90, 90], (12, 5)).T
    )
    table = pd.DataFrame(data.T, pd.Index(list("abcdefghijkl"), name="Variant"), VARIANTS[0][1:])
    profit = np.minimum(capacity, demand) * (price - cost) - fixed
    result = frame("DECISION_VARIANTS", cells(table, labels=True), 0.19)
    np.testing.assert_allclose(result["Net profit"], np.minimum(profit, 0.81 * profit))
    np.testing.assert_allclose(result["Break-even"] * (price - cost), fixed)


@checked("PLAN_VARIANCE", against="a direct calculation")
def test_the_effects_are_those_of_replacing_one_thing_at_a_time():
    data = np.random.default_rng(0).uniform(1, 9, (8, 6))
    planned, price, cost, sold, actual_price, actual_cost = data.T
    profits = [
        planned @ (price - cost) - 5,
        planned @ (price - cost) * sold.sum() / planned.sum() - 5,
        sold @ (price - cost) - 5,
        sold @ (actual_price - cost) - 5,
        sold @ (actual_price - actual_cost) - 5,
        sold @ (actual_price - actual_cost) - 7,
    ]
    assert frame("PLAN_VARIANCE", cells(data), 5, 7).loc["Total", EFFECTS].tolist() == pytest.approx(np.diff(profits))
