"""Expected values: the differences of the squares are the odd numbers, whichever way their rows are labelled."""

import pandas as pd
import pytest

from support import corner, reason, rows

MONTHS = pd.period_range("1998-07", periods=20, freq="M")
QUARTERS = pd.period_range("1998Q3", periods=20, freq="Q")
WEEKS = pd.date_range("2020-11-02", periods=20, freq="7D")  # 2020 has a week 53
SPELLINGS = [
    *(MONTHS.strftime(pattern) for pattern in ("%b-%y", "%m/%Y", "%Y:%m", "%Y %b")),
    *(QUARTERS.strftime(pattern) for pattern in ("%Y:%q", "%qQ%y")),
    WEEKS.strftime("%G-W%V"),
    [f"{year}/{(year + 1) % 100:02}" for year in range(1990, 2010)],
]
HEADER = ["Period", "Square"]


def squares(labels):
    return [[label, float(row**2)] for row, label in enumerate(labels)]


@pytest.mark.parametrize("labels", SPELLINGS, ids=lambda labels: labels[0])
def test_order_and_gaps_are_read_from_text(labels):
    body = squares(labels)
    expected = [[label, 2 * row + 1] for row, label in enumerate(labels[1:])]
    for given in (body, body[::-1]):
        assert rows("SERIES_TRANSFORM", [HEADER, *given], "diff")[1:] == expected
    assert f"from {labels[8]} to {labels[10]}" in reason("SERIES_TRANSFORM", [HEADER, *body[:9], *body[10:]], "diff")
    assert rows("SERIES_TRANSFORM", [HEADER, *body[5:], *body[:5]], "diff")[1:] == expected


def test_text_that_is_no_period_keeps_its_order_without_a_note():
    assert corner("SERIES_TRANSFORM", [HEADER, *squares("abcd")], "diff") == "Period"


@pytest.mark.parametrize("labels", [MONTHS.year + MONTHS.month / 100, QUARTERS.year + (QUARTERS.quarter - 1) / 4])
def test_decimal_years_are_not_modelled_as_a_series(labels):
    assert "seems to hold periods" in reason("VAR_LAGS", [HEADER, *squares(labels.tolist())])


def test_a_unit_root_test_says_that_it_is_of_differences():
    assert "after 1 difference" in corner("KPSS_TEST", [HEADER, *squares(range(2000, 2020))], "diff=1")
