"""Expected values: closed forms, the Hodrick-Prescott normal equations and statsmodels' STL."""

import numpy as np
import pytest

from support import as_frame, column, frame, grid, reason, rows, study_grid
from support.references import checked

PEPPER = study_grid("frequency-causality", "standin-pepper.csv")
PRICES = as_frame(PEPPER)


@checked("HP_FILTER", "SERIES_TRANSFORM", against="the normal equations of the Hodrick-Prescott filter")
@pytest.mark.parametrize(("arguments", "smoothing"), [((12,), 14_400), ((12, 1600), 1600), ((None, 6.25), 6.25)])
def test_hodrick_prescott_solves_its_normal_equations(arguments, smoothing):
    second = np.diff(np.eye(len(PRICES)), 2, axis=0)
    trend = np.linalg.solve(np.eye(len(PRICES)) + smoothing * second.T @ second, PRICES)
    assert frame("HP_FILTER", PEPPER, *arguments, "show=trend").to_numpy() == pytest.approx(trend)
    for cycle in (frame("HP_FILTER", PEPPER, *arguments), frame("SERIES_TRANSFORM", PEPPER, "hp", *arguments)):
        assert cycle.to_numpy() == pytest.approx(PRICES.to_numpy() - trend, abs=1e-5)


def test_steps_run_from_left_to_right_and_keep_the_labels():
    result = frame("SERIES_TRANSFORM", PEPPER, "log, diff")
    assert result.index.tolist() == PRICES.index[1:].tolist()
    assert result.to_numpy() == pytest.approx(np.diff(np.log(PRICES), axis=0))
    assert rows("SERIES_TRANSFORM", column([1, 4, 9, 16]), "diff; diff") == [["Period", "X1"], [3, 2], [4, 2]]
    assert "a positive value" in reason("SERIES_TRANSFORM", PEPPER, "diff, log")


def test_dummies_take_out_fixed_seasons_and_leave_the_trend():
    line = 100 + 2.5 * np.arange(11)
    seasonal = column(line + np.resize([3, -1, -6, 4], 11))
    assert frame("SERIES_TRANSFORM", seasonal, "dummies", 4)["X1"].tolist() == pytest.approx(line)


@checked("SERIES_TRANSFORM", against="statsmodels")
def test_stl_is_the_robust_one():
    from statsmodels.tsa.seasonal import STL

    black = PRICES.iloc[:60, 0].to_numpy()
    expected = black - STL(black, 12, robust=True).fit().seasonal
    assert frame("SERIES_TRANSFORM", PEPPER[:61], "stl", 12).iloc[:, 0].tolist() == pytest.approx(expected)


def test_refusals():
    assert "periods_per_year or smoothing" in reason("HP_FILTER", PEPPER)
    assert "at least 3" in reason("HP_FILTER", column([1, 2]), 4)
    assert "at most 1e+12" in reason("HP_FILTER", PEPPER, None, 1e15)
    assert "two full years" in reason("SERIES_TRANSFORM", PEPPER[:24], "stl", 12)
    assert "whole number" in reason("SERIES_TRANSFORM", PEPPER, "dummies", 2.5)
    assert "2021 to 2023" in reason("SERIES_TRANSFORM", grid("Year, X / 2020, 1 / 2021, 2 / 2023, 4"), "diff")


@pytest.mark.parametrize("step", ["hp", "dummies"])
def test_the_rows_in_a_year_are_read_from_the_dates(step):
    data = [["Quarter", "Sales"], *([f"{2020 + row // 4}Q{row % 4 + 1}", row**1.5 + row % 4] for row in range(12))]
    assert frame("SERIES_TRANSFORM", data, step).equals(frame("SERIES_TRANSFORM", data, step, 4))
    assert frame("SERIES_TRANSFORM", [data[0], *data[:0:-1]], "none")["Sales"].tolist() == [row[1] for row in data[1:]]
