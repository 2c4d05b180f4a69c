"""Expected values: Miller and Blair's two-sector table, the power series of the inverse, and a balance."""

import numpy as np
import pandas as pd
import pytest

from support import cells, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked

FLOWS = grid("_, Farms, Works / Farms, 150, 500 / Works, 200, 100")
OUTPUT = column([1000, 2000])
HOURS = grid("Industry, Skilled, Other / Farms, 100, 200 / Works, 400, 100")
DEMAND = grid("Industry, Home, Exports / Farms, 250, 100 / Works, 1750, -50")
INVERSE = np.array([[0.95, 0.25], [0.2, 0.85]]) / 0.7575
DIRECT = np.array([[0.1, 0.2], [0.2, 0.05]])


def stand_in(name):
    header, *body = study_grid("human-capital-in-trade", f"standin-{name}.csv")
    return pd.DataFrame(body, columns=header).set_index("Industry")


def stacked(sectors):
    ranges = [stand_in("flows").iloc[:, 1:], sectors[["Output"]], sectors.iloc[:, 6:], sectors.iloc[:, 3:6]]
    return [*(cells(each, labels=True) for each in ranges), column(sectors["Year"], "Year")]


@checked("IO_LEONTIEF", against="Miller and Blair's two-sector table")
def test_miller_and_blairs_table():
    assert frame("IO_LEONTIEF", FLOWS, OUTPUT).to_numpy() == pytest.approx(INVERSE)
    assert rows("IO_LEONTIEF", FLOWS, OUTPUT, "coefficients")[1:] == [["Farms", 0.15, 0.25], ["Works", 0.2, 0.05]]
    sums = np.column_stack([INVERSE.sum(axis=0), INVERSE.sum(axis=1)])
    assert frame("IO_LEONTIEF", FLOWS, OUTPUT, "linkages").to_numpy() == pytest.approx(
        np.hstack([sums, sums / sums.mean(axis=0)])
    )
    check = frame("IO_LEONTIEF", FLOWS, OUTPUT, "check")
    assert check["Inputs per unit"].tolist() == pytest.approx([0.35, 0.3, 0.1 + np.sqrt(0.0525)])
    assert check["Implied final demand"].tolist()[:2] == [350, 1700]


@checked("IO_MULTIPLIERS", against="the power series of the inverse")
def test_multipliers_sum_the_rounds_of_supply():
    coefficients = np.array([[0.15, 0.25], [0.2, 0.05]])
    indirect = sum(DIRECT.T @ np.linalg.matrix_power(coefficients, k) for k in range(1, 40)).T
    for view, expected in {"direct": DIRECT, "indirect": indirect, "total": DIRECT + indirect}.items():
        result = frame("IO_MULTIPLIERS", FLOWS, OUTPUT, HOURS, view).to_numpy()
        assert result == pytest.approx(np.column_stack([expected, expected.sum(axis=1)]))


def test_all_final_demand_employs_all_the_hours():
    assert frame("IO_CONTENT", FLOWS, OUTPUT, HOURS, DEMAND).sum(axis=1).tolist() == pytest.approx([500, 300, 800])
    sectors = frame("IO_CONTENT", FLOWS, OUTPUT, HOURS, DEMAND, "show=sectors")
    assert (sectors["Home"] + sectors["Exports"]).tolist() == pytest.approx([100, 200, 400, 100])


@checked("IO_CONTENT", against="Miller and Blair's two-sector table")
@pytest.mark.parametrize("flags", [[1, 0], [True, False]])
def test_include_keeps_the_full_multipliers(flags):
    result = frame("IO_CONTENT", FLOWS, OUTPUT, HOURS, DEMAND, None, column(flags))
    assert result["Exports"].tolist()[:2] == pytest.approx(100 * INVERSE[:, 0] @ DIRECT)


def test_the_reversal_among_tradables_with_rows_in_any_order():
    sectors = stand_in("sectors")
    reordered = sectors[::-1].sort_values("Year", kind="stable")
    for table in (sectors, reordered):
        for include, expected in ((None, [0.242, 0.120]), (cells(table[["Tradable"]], labels=True), [0.088, 0.101])):
            shares = frame("IO_CONTENT", *stacked(table), include, "shares").loc[2009].set_index("Factor")
            assert shares.loc["High skill"].tolist()[:2] == pytest.approx(expected, abs=5e-4)
            assert shares.loc["Total"].tolist() == pytest.approx([1, 1, 1])


@pytest.mark.parametrize("heading", [None, "Country"])
def test_blocks_may_be_named_by_words(heading):
    ranges = [[*each, *each[1:]] for each in (FLOWS, [["Output"], *OUTPUT], HOURS, DEMAND)]
    result = frame("IO_CONTENT", *ranges, column(["PL", "PL", "DE", "DE"], heading))
    assert result.index.tolist() == ["PL"] * 3 + ["DE"] * 3
    assert (result["Home"] + result["Exports"]).tolist() == pytest.approx([500, 300, 800] * 2)


def test_labels_are_matched():
    swapped = grid("_, Works, Farms / Farms, 500, 150 / Works, 100, 200")
    assert frame("IO_LEONTIEF", swapped, grid("Works, 2000 / Farms, 1000")).to_numpy() == pytest.approx(INVERSE)
    coded = grid("_, c1, c2 / Farms, 150, 500 / Works, 200, 100")
    assert frame("IO_LEONTIEF", coded, OUTPUT).to_numpy() == pytest.approx(INVERSE)
    numbered = grid("_, 1, 2 / 1, 150, 500 / 2, 200, 100")
    assert frame("IO_LEONTIEF", numbered, OUTPUT).to_numpy() == pytest.approx(INVERSE)
    assert "no entry for Farms" in reason("IO_LEONTIEF", FLOWS, grid("Works, 2000 / Mines, 1000"))


def test_idle_and_loss_making_industries():
    idle = grid("50, 0 / 0, 0")
    assert frame("IO_LEONTIEF", idle, column([100, 0])).to_numpy().tolist() == [[2, 0], [0, 1]]
    assert "has factors but no output" in reason("IO_MULTIPLIERS", idle, column([100, 0]), column([5, 5]))
    assert "Works has inputs but no output" in reason("IO_LEONTIEF", FLOWS, column([1000, 0]))
    assert "inputs exceed output in Works" in corner("IO_LEONTIEF", FLOWS, column([1000, 550]))


def test_refusals():
    assert "spectral radius" in reason("IO_LEONTIEF", FLOWS, column([1, 2]))
    assert frame("IO_LEONTIEF", FLOWS, column([1, 2]), "check").iloc[-1, 0] > 1
    assert "square" in reason("IO_LEONTIEF", grid("150, 500, 350 / 200, 100, 1700"), OUTPUT)
    assert "found a blank" in reason("IO_LEONTIEF", grid("150, 500 / _, 100"), OUTPUT)
    assert "found 1 row" in reason("IO_LEONTIEF", FLOWS, 1000)
    sectors = stand_in("sectors")
    sectors.iloc[-1, 2] = 0
    assert reason("IO_CONTENT", *stacked(sectors)).startswith("In 2009, output: Public services")


def test_columns_in_another_order_are_not_taken_by_position_because_of_one_misspelling():
    swapped = grid("_, Works, Farm / Farms, 500, 150 / Works, 100, 200")
    assert "Works is column 1 but row 2" in reason("IO_LEONTIEF", swapped, OUTPUT)
    shortened = grid("_, Farm, Works / Farms, 150, 500 / Works, 200, 100")
    assert frame("IO_LEONTIEF", shortened, OUTPUT).to_numpy() == pytest.approx(INVERSE)
