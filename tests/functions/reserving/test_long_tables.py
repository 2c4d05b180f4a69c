"""Expected values: pandas, `chainladder` on Schedule P and its quarterly triangle, and single triangles."""

import random

import chainladder
import numpy as np
import pandas as pd
import pytest

from support import column, corner, frame, grid, reason, rows
from support.references import checked
from support.triangles import as_cells, sample

HEADER = ["Segment", "Origin", "Lag", "Paid"]
RAA, GENINS = as_cells(sample("raa")), as_cells(sample("genins"))


def long_rows(name, triangle, first=2001):
    lags = triangle[0][1:]
    return [
        [name, first + place, lag, paid]
        for place, row in enumerate(triangle[1:])
        for lag, paid in zip(lags, row[1:], strict=True)
        if paid is not None
    ]


def triangle_of(text, *options):
    return rows("TRIANGLE_FROM_TABLE", grid(f"From, To, Paid / {text}"), 1, 2, 3, *options)


@checked("TRIANGLE_FROM_TABLE", against="the RAA triangle, rebuilt from shuffled rows")
def test_rows_in_any_order_add_up():
    halves = [[*row[:3], row[3] / 2] for row in long_rows("RAA", RAA, 1981) * 2]
    random.Random(0).shuffle(halves)
    expected = [["" if cell is None else cell for cell in row] for row in RAA]
    assert rows("TRIANGLE_FROM_TABLE", [HEADER, *halves], "Origin", "Lag", "Paid") == expected


@pytest.mark.parametrize(
    ("first", "second", "valued", "revalued"),
    [
        (2023, 2024, 2023, 2024),
        (2023, 2024, "2023-12-31", "2024-12-31"),
        ("2023-01-01", "2024-01-01", "2023-12-31", "2024-12-31"),
        ("2023Q4", "2024Q1", "2023Q4", "2024Q1"),
        ("2023Q4", "2024Q1", "2023-12-31", "2024-03-31"),
        ("2023-12", "2024-01", "2023-12", "2024-01"),
        (1, 2, 1, 2),
    ],
)
def test_valuations_become_lags(first, second, valued, revalued):
    triangle = triangle_of(f"{second}, {revalued}, 120 / {first}, {valued}, 100 / {first}, {revalued}, 150")
    assert [row[1:] for row in triangle] == [[0, 1], [100, 150], [120, ""]]


def test_quarterly_valuations_of_accident_years():
    triangle = sample("quarterly")["paid"]
    long = triangle.dev_to_val().to_frame(keepdims=True, origin_as_datetime=True).dropna()
    data = [
        HEADER[1:],
        *([o.year, f"{v:%Y-%m-%d}", paid] for o, v, paid in long[["origin", "valuation", "paid"]].values),
    ]
    pd.testing.assert_frame_equal(
        frame("TRIANGLE_FROM_TABLE", data, 1, 2, 3), frame("TRIANGLE_CONVERT", as_cells(triangle), "cumulative")
    )


def test_a_past_cell_without_a_row_is_zero_among_increments_only():
    sparse = "2021, 0, 100 / 2021, 1, 50 / 2021, 3, 5 / 2022, 0, 90 / 2023, 1, 40 / 2024, 0, 80"
    header, *body = triangle_of(sparse, "incremental")
    assert header == ["Origin (4 past cells without a row taken as 0)", 0, 1, 2, 3]
    assert body == [[2021, 100, 50, 0, 5], [2022, 90, 0, 0, ""], [2023, 0, 40, "", ""], [2024, 80, "", "", ""]]
    assert triangle_of(sparse)[1] == [2021, 100, 50, "", 5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2023, 2022, 1 / 2023, 2023, 1", "origin 2023 has an amount at 2022"),
        ("2023, 2023-12-30, 1 / 2023, 2023-12-31, 1", "use CLAIMS_TRIANGLE"),
        ("2023Q3, 2023, 1 / 2023Q4, 2024, 1", "further apart than the origins"),
        ("2023, 0, 1 / _, 1, 1", "origin, row 2: found a blank"),
        ("2023, 0, 1 / 2023, 1, many", "holds text"),
    ],
)
def test_tables_that_make_no_triangle(text, message):
    assert message in reason("TRIANGLE_FROM_TABLE", grid(f"From, To, Paid / {text}"), 1, 2, 3)


def test_accident_years_by_quarters():
    losses, payments = ["2023-02-01", "2023-11-30", "2024-01-05"], ["2023-05-01", "2024-02-01", "2024-06-30"]
    arguments = column(losses), column(payments), column([10, 20, 30])
    header, *body = rows("CLAIMS_TRIANGLE", *arguments, "lag_frequency=quarter")
    assert header[1:] == [3, 6, 9, 12, 15, 18] and "losses yet to occur" in header[0]
    assert body == [[2023, 0, 10, 0, 0, 20, 0], [2024, 0, 30, "", "", "", ""]]
    assert "must divide" in reason("CLAIMS_TRIANGLE", *arguments, "month", "lag_frequency=year")


@checked("RESERVE_SEGMENTS", against="the chainladder package")
def test_the_lines_of_schedule_p_against_chainladder():
    lines = sample("clrd")["CumPaidLoss"].groupby("LOB").sum()
    names = lines.index["LOB"].tolist()
    data = [HEADER, *(row for name in names for row in long_rows(name, as_cells(lines.loc[name])))]
    peer = chainladder.MackChainladder().fit(chainladder.Development(sigma_interpolation="mack").fit_transform(lines))
    ours = frame("RESERVE_SEGMENTS", data, *HEADER)
    assert ours.index.name == "Segment (read as cumulative)"
    assert ours["Standard error"].tolist()[:-1] == pytest.approx(peer.total_mack_std_err_.iloc[:, 0].tolist())
    assert ours.loc["Total", "Reserve"] == pytest.approx(np.nansum(peer.ibnr_.values))
    assert np.isnan(ours.loc["Total", "Standard error"])


@pytest.mark.parametrize("options", [[], ["diagonals=4"], ["tail=1.05"], ["tail=fit", "diagonals=6"]])
def test_each_segment_is_its_own_triangle(options):
    young = [RAA[0][:7], *(row[:7] for row in RAA[5:])]
    data = [HEADER, *long_rows("A", RAA), *long_rows("B", young, 2005), *long_rows("C", GENINS)]
    ours = frame("RESERVE_SEGMENTS", data, *HEADER, "cumulative", *options)
    assert "1 segment with fewer lags" in ours.index.name
    for name, triangle in zip("ABC", (RAA, young, GENINS), strict=True):
        headings = ["Reserve", "Standard error", "CV"]
        alone = frame("MACK_CHAINLADDER", triangle, "cumulative", *options).loc["Total", headings]
        assert ours.loc[name, headings].tolist() == pytest.approx(alone.tolist())


def test_increments_without_their_zeros():
    increments = grid("Year, 0, 1, 2, 3 / 2001, 100, 0, 30, 5 / 2002, 90, 50, 0 / 2003, 80, 45 / 2004, 70")
    data = [HEADER, *(row for row in long_rows("A", increments) if row[3])]
    alone = frame("MACK_CHAINLADDER", increments, "incremental").loc["Total", "Standard error"]
    assert frame("RESERVE_SEGMENTS", data, *HEADER, "incremental").loc["A", "Standard error"] == pytest.approx(alone)


def test_a_bad_segment_marks_its_own_row():
    negative = [*RAA[:-1], [1990, -5, *[None] * 9]]
    data = [
        HEADER,
        *long_rows("Sound", RAA),
        *([*row[:3], 0] for row in long_rows("Empty", RAA)),
        *(row for row in long_rows("Stale", RAA) if row[1:3] != [2005, 72]),
        *long_rows("Negative", negative),
    ]
    _, sound, empty, stale, negative, total = rows("RESERVE_SEGMENTS", data, *HEADER, "cumulative")
    assert (sound[3:5], sound[-1]) == (pytest.approx([52_135, 26_909], abs=0.5), "")
    assert empty[3].code == "#VALUE!" and "lag 12: found nothing to develop from" in empty[-1]
    assert stale[3].code == "#VALUE!" and "origin 2005 has no amount at lag 72" in stale[-1]
    assert negative[4].code == "#VALUE!" and "negative" in negative[-1]
    assert total[3] == pytest.approx(sound[3] + negative[3])
    assert "2 failed segments left out" in corner("RESERVE_SEGMENTS", data, *HEADER, "cumulative")


def test_lags_that_have_rows_but_no_amounts_yet_are_left_off():
    triangle = triangle_of("2023, 0, 100 / 2023, 1, 150 / 2023, 2, _ / 2024, 0, 120 / 2024, 1, _ / 2024, 2, _")
    assert [row[1:] for row in triangle] == [[0, 1], [100, 150], [120, ""]]


def test_a_table_may_have_more_lags_than_origins():
    triangle = triangle_of("2022, 0, 100 / 2022, 1, 150 / 2022, 2, 180 / 2023, 0, 120 / 2023, 1, 170")
    assert [row[1:] for row in triangle] == [[0, 1, 2], [100, 150, 180], [120, 170, ""]]


def test_a_segments_cv_does_not_depend_on_the_unit():
    # Two ratios, 2.1 and 1.9, on amounts of 100: sigma² is 2, and Mack's squared error 200 + 100 on a reserve of 100.
    cells = grid("2022, 0, 100 / 2022, 1, 210 / 2023, 0, 100 / 2023, 1, 190 / 2024, 0, 100")
    data = [["Line", "Year", "Lag", "Paid"], *(["Motor", year, lag, paid / 1000] for year, lag, paid in cells)]
    found = frame("RESERVE_SEGMENTS", data, "Line", "Year", "Lag", "Paid", "cumulative")
    assert found.loc["Motor", "CV"] == pytest.approx(np.sqrt(300) / 100)
