"""Expected values: by hand, from the factors 1.5 and 1.2 of 100, 150, 180 / 200, 300 / 120."""

import numpy as np
import pytest

from support import cells, column, corner, frame, grid, reason

BODY = "2021, 100, 150, 180 / 2022, 200, 300 / 2023, 120"
QUARTERS = grid("Origin, 3, 6, 9 / 2024Q1, 100, 150, 180 / 2024Q2, 200, 300 / 2024Q3, 120")


@pytest.mark.parametrize(
    "selection",
    [
        "Origin, 12, 24, 36, Latest / 2021, 100, 150, 180, 180 / 2022, 200, 300, _, 300 / 2023, 120, _, _, 120",
        "Origin, Dev 1, Dev 2, Dev 3, Ult / 2021, 100, 150, 180, 180 / 2022, 200, 300, _, 360 / 2023, 120, _, _, 216",
        "Origin, Earned premium, 1, 2, 3 / 2021, 400, 100, 150, 180 / 2022, 500, 200, 300 / 2023, 450, 120",
        "Origin, 1, 2, Tail / " + BODY,
        "Origin, Lag, Paid / 2023, 1, 120 / 2022, 2, 300 / 2022, 1, 200 / 2021, 1, 100 / 2021, 2, 150 / 2021, 3, 180",
        "Lag, Origin, Paid / 1, 2021, 100 / 1, 2022, 200 / 1, 2023, 120 / 2, 2021, 150 / 2, 2022, 300 / 3, 2021, 180",
        "AccidentYear, DevelopmentYear, Paid / 2021, 2021, 100 / 2021, 2022, 150 / 2021, 2023, 180 / "
        "2022, 2022, 200 / 2022, 2023, 300 / 2023, 2023, 120 / Total, _, 1050",
        f"Origin, 1, 2, 3 / {BODY} / _ / Age-to-age factors, 1.5, 1.2 / To ultimate, 1.8, 1.2",
        f"dev, 1, 2, 3 / origin / {BODY}",
        "_, origin, 1, 2, 3 / 0, 2021, 100, 150, 180 / 1, 2022, 200, 300 / 2, 2023, 120",
        "_, origin, 1, 2, 3 / 0, 1, 100, 150, 180 / 1, 2, 200, 300 / 2, 3, 120",
        "Lag, 2021, 2022, 2023 / 1, 100, 200, 120 / 2, 150, 300 / 3, 180",
        "2021, 2022, 2023 / 100, 200, 120 / 150, 300 / 180",
        "Dev, 1, 2, 3 / 12, 100, 200, 120 / 24, 150, 300 / 36, 180",
        "_, 2024Q3, 2024Q2, 2024Q1 / 0, 120, 200, 100 / 1, _, 300, 150 / 2, _, _, 180",
        "Origin, 2021, 2022, 2023 / 2021, 100, 150, 180 / 2022, _, 200, 300 / 2023, _, _, 120",
        "Origin, 2023-12-31, 2022-12-31, 2021-12-31 / 2021, 180, 150, 100 / 2022, 300, 200, 0 / 2023, 120, 0, 0",
        "Valued, 2021, 2022, 2023 / 2021, 100 / 2022, 150, 200 / 2023, 180, 300, 120",
        "Origin, 12, 6, 9 / 2021, 180, 100, 150 / 2022, _, 200, 300 / 2023, _, 120",
        "Origin, 1, 2, 3 / 2021, 100, 150, 180 / 2022, 200, 300, 300 / 2023, 120, 120, 120",
        "Origin, 1, 2, 3 / 2021, 100, 150, 180 / 2022, 200, 300, - / 2023, 120, NA, NA",
        f"Sum of Paid, Lag / Origin, 1, 2, 3 / {BODY} / Grand Total, 420, 450, 180",
    ],
)
def test_a_triangle_however_laid_out(selection):
    assert frame("CHAINLADDER", grid(selection), "cumulative")["Reserve"].tolist() == pytest.approx([0, 60, 96, 156])


@pytest.mark.parametrize(
    ("selection", "cause"),
    [
        ("Origin, 1, 2, 3 / 2021, 100, 150, 180 / 2022, 200 / 2023, 120", "row 2022, column 2: found a blank"),
        ("1, 2, 3, 4 / 5, 6, 7, 8 / 5, 6, 7, 8 / 5, 6 / 5", "beyond the latest diagonal"),
        ("100, 150, 180, 180 / 200, 300, _, 300 / 120, _, _, 120", "without a column of latest amounts"),
        ("Origin, Volume, 1, 2 / 2022, 400, 100, 150 / 2023, 500, 200", "Volume is not a lag"),
        (f"Origin, 1, 2, 3 / {BODY} / _, 420, 450, 180", "a date is needed"),
        (f"Origin, 1, 2, 2 / {BODY}", "lag 2 is repeated"),
        (f"Origin, 2021, 2022, 2023 / {BODY}", "before the origin began"),
    ],
)
def test_a_shape_that_cannot_be_read_is_refused_with_its_cause(selection, cause):
    assert cause in reason("CHAINLADDER", grid(selection), "cumulative")


@pytest.mark.parametrize(
    ("origins", "last"),
    [
        ([2020, 2021, 2022, 2023], [2, 2, 1, 0]),
        ([2021, 2022, 2023], [11, 7, 3]),
        ([2021, 2022, 2023], [9, 5, 1]),
        ([2019, 2020, 2022, 2023], [4, 3, 1, 0]),
        (["2022Q3", "2022Q4", "2023Q1", "2023Q2", "2023Q3", "2023Q4"], [1, 1, 0, 0, 0, 0]),
    ],
)
def test_other_shapes_with_one_valuation_date_are_read(origins, last):
    lags = np.arange(max(last) + 1)
    body = cells(np.where(lags <= np.array(last)[:, None], 10.0 * (lags + 1), np.nan))
    triangle = [["Origin", *lags.tolist()], *([origin, *row] for origin, row in zip(origins, body, strict=True))]
    reserves = frame("CHAINLADDER", triangle, "cumulative")["Reserve"].tolist()[:-1]
    assert reserves == pytest.approx([10 * (max(last) - lag) for lag in last])


def test_payments_are_not_dated_across_a_missing_lag():
    triangle = grid("Origin, 0, 1, 3 / 2020, 100, 150, 180 / 2021, 100, 150 / 2022, 200, 300 / 2023, 120")
    assert frame("CLAIMS_RESERVE", triangle, "cumulative").loc["Total", "Reserve"] == pytest.approx(186)
    for option in ("rate=0.05", "show=cashflows"):
        assert "jump from 1 to 3" in reason("CLAIMS_RESERVE", triangle, "cumulative", option)


def test_quarterly_origins_are_discounted_by_quarters():
    discounted = frame("CLAIMS_RESERVE", QUARTERS, "cumulative", None, 0.1, "auto").loc["Total", "Discounted reserve"]
    assert discounted == pytest.approx(120 / 1.1**0.25 + 36 / 1.1**0.5)
    assert "give 4" in reason("CLAIMS_RESERVE", QUARTERS, "cumulative", None, 0.1)
    assert "4 lags a year" in corner("CLAIMS_RESERVE", QUARTERS, "cumulative")
    assert "give it" in reason("CLAIMS_RESERVE", grid("100, 150 / 200"), "cumulative", None, 0.1, "auto")


@pytest.mark.parametrize("name", ["BORNHUETTER_FERGUSON", "BENKTANDER"])
def test_bare_premiums_follow_the_origins(name):
    triangle = grid("Origin, 1, 2, 3 / 2023, 120 / 2022, 200, 300 / 2021, 100, 150, 180")
    priors = frame(name, triangle, column([500, 400, 300]), 0.6, "cumulative")["Prior ultimate"]
    assert priors.tolist() == pytest.approx([180, 240, 300, 720])
    assert "ratios are fractions" in corner(name, triangle, column([500, 400, 300]), 65, "cumulative")


def test_a_corner_that_may_head_either_side_is_warned_of():
    assert "taken as origins" in corner("CHAINLADDER", grid("Lag, 1, 2 / 0, 100, 200 / 1, 150"), "cumulative")


def test_a_list_with_several_rows_for_a_cell_is_not_added_up_unasked():
    listed = grid("Origin, Lag, Paid / 2021, 1, 100 / 2021, 1, 10 / 2021, 2, 150 / 2022, 1, 200")
    assert "TRIANGLE_FROM_TABLE" in reason("CHAINLADDER", listed)
