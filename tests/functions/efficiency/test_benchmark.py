"""With one input and one output, the score under constant returns is a unit's ratio over the best ratio."""

import numpy as np
import pandas as pd
import pytest

from quantsheet.functions.core import InputError
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.efficiency.benchmark import dea_benchmark

SHOPS = pd.DataFrame(
    {
        "Year": [2024, 2024, 2024, 2023, 2023, 2023],
        "Shop": list("ABCABC"),
        "Staff": [2.0, 4, 5, 2, 4, 5],
        "Kind": list("xyxxyx"),
        "Sales": [4.0, 12, 5, 2, 8, 5],
    }
)
pytestmark = pytest.mark.filterwarnings("ignore::quantsheet.functions.core.notes.Note")


def benchmark(data=SHOPS, **options):
    return dea_benchmark(data, ["Staff"], ["Sales"], **options)


def test_the_last_period_is_ranked_with_its_peers():
    summary = benchmark().summary()
    assert summary.index.tolist() == ["B", "A", "C"]
    assert summary["Score"].tolist() == pytest.approx([1, 2 / 3, 1 / 3])
    assert summary["Super-efficiency"].tolist() == pytest.approx([1.5, 2 / 3, 1 / 3])
    assert summary["Peers"].tolist()[1:] == ["B (0.33)", "B (0.42)"]
    assert benchmark(at=2023).summary()["Score"].tolist() == pytest.approx([1, 0.5, 0.5])


def test_targets_in_either_orientation():
    assert benchmark().targets().loc["A"].tolist() == pytest.approx([4 / 3, 4])
    assert benchmark(orientation="output").changes().loc["C"].tolist() == pytest.approx([0, 2])
    assert benchmark().totals().loc["Staff"].tolist()[1:] == pytest.approx([11, 7, -4 / 11])
    assert benchmark().scale().loc["A"].tolist() == [pytest.approx(2 / 3), 1, pytest.approx(2 / 3), "increasing"]


def test_productivity_is_the_growth_of_sales_per_head():
    found = benchmark()
    assert found.progress()["Malmquist index"].to_dict() == pytest.approx({"A": 2, "B": 1.5, "C": 1})
    assert found.periods().loc[2024, "Frontier shift"] == pytest.approx(1.5)
    assert found.overview()["Value"].tolist() == pytest.approx([2024, 2, 3 ** (1 / 3)])
    assert found.history().loc["C"].tolist() == pytest.approx([0.5, 1 / 3])


def test_units_and_order_change_no_score():
    random = np.random.default_rng(0)
    other = SHOPS.assign(Staff=SHOPS["Staff"] * 1e4).iloc[random.permutation(6), random.permutation(5)]
    assert benchmark(other, unit="Shop").summary()["Score"].to_dict() == pytest.approx({"B": 1, "A": 2 / 3, "C": 1 / 3})


def test_a_year_of_founding_is_no_period():
    with collect_notes() as notes:
        found = benchmark(SHOPS[:3].assign(Year=[1990, 2001, 2010]))
    assert any("no Shop repeats, so all rows are compared as one period" in each for each in notes)
    assert found.overview()["Value"].tolist() == [None, 1, None]
    assert found.data().columns.tolist() == ["Unit", "Period", "Year", "Staff", "Sales"]


def test_totals_and_rows_with_a_blank_are_left_out_and_named():
    shops = pd.DataFrame({"Shop": ["A", "B", "C", "Total"], "Staff": [2, 4, None, 6], "Sales": [4, 12, 50, 66]})
    with collect_notes() as notes:
        assert benchmark(shops).summary().index.tolist() == ["B", "A"]
    assert "1 row with a blank left out: C" in notes


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SHOPS.drop(columns="Year"), "the unit A has more than one row; name the columns"),
        (SHOPS.assign(Year=2024), "the unit A has more than one row in 2024"),
        (SHOPS.assign(Staff=list("uvwxyz")), "a number"),
    ],
)
def test_bad_tables_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        benchmark(data)
