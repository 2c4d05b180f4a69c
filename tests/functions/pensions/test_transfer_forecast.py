"""Expected values: scipy's linprog on the programme as first written down, and figures worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linprog

from support import cells, corner, frame, grid, reason, rows, stats, study_file, study_grid
from support.references import checked

HISTORY = study_grid("transfer-forecast", "standin-history.csv")
MOVES = (
    pd.read_csv(study_file("transfer-forecast", "standin-history.csv"))
    .pivot_table("Count", ["Period", "To"], "From", fill_value=0)
    .to_numpy()
    .reshape(20, 15, 15)
)


def history(periods, **routes):
    """Rows from `AB=[...]`, the counts to A from B; None is no row."""
    listed = [[period, *route, counts[at]] for at, period in enumerate(periods) for route, counts in routes.items()]
    return [["Period", "To", "From", "Count"], *(row for row in listed if row[3] is not None)]


def test_the_simulated_market():
    weights = frame("TRANSFER_FORECAST", HISTORY, "show=weights")["Weight"]
    np.testing.assert_allclose(weights, [0.5443, 0.0380] + [0] * 16, atol=5e-5)
    assert frame("TRANSFER_FORECAST", HISTORY).loc["Total", "Total"] == 69_316
    np.testing.assert_array_equal(frame("TRANSFER_FORECAST", HISTORY, "lag_weights=0", "show=matrix"), MOVES[-1])


@checked("TRANSFER_FORECAST", against="scipy's linear programming")
@pytest.mark.parametrize(("method", "axes"), [("inflow", [2]), ("outflow", [1]), ("margins", [2, 1])])
def test_criteria_on_totals_reach_the_optimum(method, axes):
    totals = np.hstack([MOVES.sum(axis=axis) for axis in axes])
    steps = np.diff(totals, axis=0)
    outcome, changes = totals[-2:].ravel(), steps[-2:].ravel()
    increments = np.vstack([steps[:end][::-1][:3].T for end in (-2, -1)])
    unit = np.eye(len(outcome))
    order = np.hstack([[[-1, 1, 0], [0, -1, 1], [1, 1, 1]], np.zeros((3, 2 * len(unit)))])
    best = linprog(
        [0, 0, 0, *1 / outcome, *1 / outcome], order, [0, 0, 1], np.hstack([increments, unit, -unit]), changes
    )
    ours = frame("TRANSFER_FORECAST", HISTORY, method, 3, 2, "show=weights")["Weight"]
    np.testing.assert_allclose(ours, best.x[:3], atol=1e-7)

    if method != "margins":
        hitting = frame("TRANSFER_FORECAST", HISTORY, f"hits_{method}", 3, 2, 0.005, "show=weights")["Weight"]
        hits = [(np.abs(changes - increments @ each) <= 0.005 * outcome).sum() for each in (hitting, ours)]
        assert hits[0] > hits[1]


@pytest.mark.parametrize("view", ["summary", "matrix"])
def test_the_forecast_feeds_transfer_shares(view):
    totals = frame("TRANSFER_FORECAST", HISTORY)
    shares = frame("TRANSFER_SHARES", rows("TRANSFER_FORECAST", HISTORY, f"show={view}"))
    assert shares["Inflow"].tolist() == totals["Total"].tolist()
    assert shares["Outflow"].tolist() == totals.loc["Total"].tolist()


def test_forecasts_are_whole_people_and_never_negative():
    moves = history([1, 2, 3], AB=[1, 2, 3], BA=[30, 20, 2])
    assert rows("TRANSFER_FORECAST", moves, "lag_weights=0.5", "show=matrix")[1:] == [["A", 0, 4], ["B", 0, 0]]
    fit = stats("TRANSFER_FORECAST", moves, "lag_weights=0.5", "show=fit")
    assert (fit["Forecasts clipped"], fit["Mean APE"], fit["Share of hits"]) == (1, 6.5 / 2, 0.5)
    assert rows("TRANSFER_FORECAST", moves, "lag_weights=0.5", "show=holdout")[1:] == [
        [3, "A", "B", 3, 3, 0],
        [3, "B", "A", 2, 15, 6.5],
    ]


@pytest.mark.parametrize("before", [None, 0])
@pytest.mark.parametrize("method", ["cells", "margins"])
def test_an_arrival_is_no_trend_and_a_vanished_fund_is_dropped(before, method):
    moves = history([1, 2, 3], AB=[10, 20, 25], BA=[8, 16, 20], AC=[before, before, 900], DA=[5, 5, None])
    header, *matrix = rows("TRANSFER_FORECAST", moves, method, "show=matrix")
    assert matrix == [["A", 0, 28, 900], ["B", 22, 0, 0], ["C", 0, 0, 0]]
    assert "left out: D" in header[0] and "late: C" in header[0]
    assert stats("TRANSFER_FORECAST", moves, method, "show=fit")["Mean APE"] == 0


@pytest.mark.parametrize(
    "periods",
    [
        [2001, 2002, 2003],
        ["2000Q4", "2001Q1", "2001Q2"],
        ["Q4 2000", "Q1 2001", "Q2 2001"],
        ["2001-01-31", "2001-02-28", "2001-03-31"],
        [36891, 36981, 37072],
    ],
)
def test_dated_rows_may_come_in_any_order(periods):
    header, *body = history(periods, AB=[10, 18, 22], BA=[30, 26, 24])
    for moves in ([header, *body[::-1]], body):
        assert rows("TRANSFER_FORECAST", moves, "show=matrix")[1:] == [["A", 0, 24], ["B", 23, 0]]


def test_text_periods_keep_their_order_and_repeats_add_up():
    moves = [*history(["Winter", "Spring", "Autumn"], AB=[10, 18, 20], BA=[30, 26, 24]), ["autumn", "a", "B", 2]]
    assert rows("TRANSFER_FORECAST", moves, "show=matrix")[1:] == [["A", 0, 24], ["B", 23, 0]]


def test_headings_that_say_from_then_to_are_believed():
    swapped = cells(pd.DataFrame(HISTORY[1:], columns=HISTORY[0])[["Period", "From", "To", "Count"]])
    assert rows("TRANSFER_FORECAST", swapped)[1:] == rows("TRANSFER_FORECAST", HISTORY)[1:]


def test_it_warns_only_when_few_forecasts_tune_many_weights():
    assert corner("TRANSFER_FORECAST", HISTORY) == "To \\ From"
    assert "18 weights tuned on 15 forecasts" in corner("TRANSFER_FORECAST", HISTORY, "inflow")


@pytest.mark.parametrize(
    ("moves", "words"),
    [
        (history(["2001Q1", "2001Q2", "2001Q4"], AB=[1, 2, 3]), "from 2001Q2 to 2001Q4"),
        (history(["2001-01-31", "2001-02-28", "2001-04-30"], AB=[1, 2, 3]), "from 2001-02-28 to 2001-04-30"),
        (history([1, 2, 4], AB=[1, 2, 3]), "from 2 to 4"),
        (history([1, 2, 3], AB=[1, -2, 3]), "found -2"),
        (history([1, 2, 3], AB=[1, "few", 3]), "found few"),
        (history([1, 2], AB=[1, 2]), "at least 3"),
        (grid("1, A, B / 2, A, B"), "period, to, from and count"),
    ],
)
def test_it_refuses(moves, words):
    assert words in reason("TRANSFER_FORECAST", moves)


def test_rows_of_totals_are_no_fund():
    moves = history([1, 2], AB=[4, 5], BA=[6, 7])
    header, *matrix = rows("TRANSFER_FORECAST", [*moves, [2, "A", "Total", 5], [2, "Total", "A", 7]], "lag_weights=0")
    assert "2 rows of totals left out" in header[0]
    assert matrix == [["A", 0, 5, 5], ["B", 7, 0, 7], ["Total", 7, 5, 12]]


def test_a_fund_that_arrives_in_the_second_period_is_named():
    assert "late: C" in corner(
        "TRANSFER_FORECAST", history([1, 2, 3], AB=[10, 20, 25], BA=[8, 16, 20], AC=[None, 7, 9])
    )
