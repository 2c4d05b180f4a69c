"""Expected values: geometric series, sums worked by hand and integrals of scipy's lognormal law."""

import numpy as np
import pytest
from scipy import stats as peer

from support import column, corner, frame, grid, reason, rows, stats
from support.references import checked

CARS = grid("Year, Cars / 2015, 291 / 2016, 512 / 2017, 1024")


@checked("FLEET_PROJECTION", against="a closed form")
def test_past_growth_gives_a_geometric_series():
    factor = np.sqrt(1024 / 291)
    result = stats("FLEET_PROJECTION", CARS, 8, "show=growth")
    assert result == pytest.approx({"Growth": factor - 1, "Final fleet": 803 + 1024 * (factor**9 - 1) / (factor - 1)})
    assert stats("FLEET_PROJECTION", grid("2015, 0 / 2016, 10 / 2017, 30"), 1, "show=growth")["Growth"] == 2
    assert rows("FLEET_PROJECTION", [CARS[0], *CARS[:0:-1]], 8)[1:] == rows("FLEET_PROJECTION", CARS, 8)[1:]


@pytest.mark.parametrize(("target", "retirement"), [(1e6, 0), (1e6, 0.1), (1900, 0), (5, 1)])
def test_the_target_is_reached(target, retirement):
    assert frame("FLEET_PROJECTION", CARS, 8, None, target, retirement).loc[2025, "Fleet"] == pytest.approx(
        target, 1e-10
    )


def test_a_million_cars_take_119_per_cent_a_year():
    assert stats("FLEET_PROJECTION", CARS, 8, None, 1e6, "show=growth")["Growth"] == pytest.approx(1.191, abs=5e-4)


def test_one_result_feeds_the_next():
    values = rows("RESIDUAL_VALUE", 100, column([0, 1]), 0.2)
    market = frame("INSURANCE_MARKET", rows("FLEET_PROJECTION", CARS, 1, 0), values, 0.5)
    assert market.loc[2018, "Sum insured"] == pytest.approx(1024 * 100 + 80 * (512 + 128 + 291 / 8))
    assert "Premium" not in market


def test_parts_are_matched_by_name():
    value = frame("RESIDUAL_VALUE", 100, 1, grid("body, 0.2 / battery, 0.1"), grid("battery, 1 / body, 3"))
    assert value.iloc[0, 0] == pytest.approx(82.5)


@checked("PERIL_PREMIUM", against="numerical integration in scipy")
@pytest.mark.parametrize(("deductible", "threshold"), [(0, 1), (1000, 0.7), (9000, 0.1)])
def test_the_expected_payment_is_the_integral(deductible, threshold):
    sigma, limit = np.sqrt(np.log(1 + 1.5**2)), threshold * 130_000
    damage = peer.lognorm(sigma, scale=130_000 * 0.06 * 1.25 * np.exp(-(sigma**2) / 2))
    paid = damage.expect(lambda x: x - deductible, lb=deductible, ub=limit) + (130_000 - deductible) * damage.sf(limit)
    result = frame("PERIL_PREMIUM", grid("Crash, 0.08, 0.06, 1.5, 1.25"), 130_000, deductible, threshold, 0.3, 0.1)
    assert result.loc["Crash"].tolist() == pytest.approx([0.08, damage.sf(limit), paid, 0.08 * paid])
    assert result.iloc[-1, -1] == pytest.approx(0.08 * paid * 0.9 / 0.7 / 130_000)


def test_certain_damage():
    perils = grid("None, 1, 0, 2, _ / At limit, 1, 0.1, 0, 7 / Above, 1, 0.8, 0, _")
    assert frame("PERIL_PREMIUM", perils, 100, 5, 0.7)["Expected payment"].tolist()[:3] == pytest.approx([0, 65, 95])


@pytest.mark.parametrize(
    ("arguments", "why"),
    [
        (("FLEET_PROJECTION", CARS, 2025), "at most 100"),
        (("FLEET_PROJECTION", CARS, 8, 0.1, 1e6), "both given"),
        (("FLEET_PROJECTION", CARS, 8, None, 1000), "even with no more"),
        (("FLEET_PROJECTION", grid("2015, 1 / 2017, 2"), 1), "2017 follows 2015"),
        (("FLEET_PROJECTION", grid("Year, BEV, PHEV / 2015, 1, 2 / 2016, 2, 3"), 1), "2 columns"),
        (("INSURANCE_MARKET", CARS, grid("Age, Value / 1, 80 / 2, 60")), "0, 1, 2"),
        (("PERIL_PREMIUM", grid("Theft, 0.01, 1, 0"), 100, 70, 0.7), "deductible"),
        (("PERIL_PREMIUM", grid("0.01, 1, 0, 1.2 / 0.02, 1, 0, 1"), 100), "needs a name"),
    ],
)
def test_errors(arguments, why):
    assert why in reason(*arguments)


def test_a_projection_with_another_retirement_is_pointed_out():
    projection = rows("FLEET_PROJECTION", CARS, 2, None, None, 0.1)
    assert "a different retirement" in corner("INSURANCE_MARKET", projection, 50)
    assert corner("INSURANCE_MARKET", projection, 50, 0.1) == "Year"


def test_a_damage_share_in_per_cent_is_pointed_out():
    assert "not per cent" in corner("PERIL_PREMIUM", grid("Glass, 0.1, 5, 1"), 10000)
    assert corner("PERIL_PREMIUM", grid("Theft, 0.1, 1, 0"), 10000) == "Peril"


@checked("RESIDUAL_VALUE", "INSURANCE_MARKET", against="a direct calculation")
def test_the_market_is_that_of_a_fleet_aged_year_by_year():
    parts, values = np.array([75.0, 25.0]), []
    for _ in range(4):
        values.append(parts.sum())
        parts *= [0.8, 0.9]
    residual = rows("RESIDUAL_VALUE", 100, column(range(4)), [[0.2, 0.1]], [[3, 1]])
    assert [row[1] for row in residual[1:]] == pytest.approx(values)
    registered, by_age, expected = [300, 500, 200, 900, 700, 400], [], []
    for new in registered:
        by_age = [new, *(0.9 * cars for cars in by_age)]
        insured = 0.6 * sum(cars * values[min(age, 3)] for age, cars in enumerate(by_age))
        expected.append([sum(by_age), 0.6 * sum(by_age), insured, insured / (0.6 * sum(by_age)), 0.02 * insured])
    cars = [CARS[0], *map(list, enumerate(registered, 2015))]
    np.testing.assert_allclose(frame("INSURANCE_MARKET", cars, residual, 0.1, 0.6, 0.02), expected)
