import numpy as np
import pytest
from scipy.stats import rv_histogram

from support import column, grid, reason, rows, value
from support.references import checked


@checked("GROUPED_MEDIAN", against="scipy")
@pytest.mark.parametrize("level", [0.05, 0.5, 0.95])
def test_against_the_quantiles_of_a_histogram(level):
    bounds, counts = [0, 5, 7, 20, 50], [3, 9, 4, 6]
    expected = rv_histogram((np.array(counts), np.array(bounds)), density=False).ppf(level)
    assert value("GROUPED_MEDIAN", [bounds], [counts], level) == pytest.approx(expected)
    assert value("GROUPED_MEDIAN", column(bounds), column(counts, "People"), level) == pytest.approx(expected)


def test_a_table_keeps_its_shape():
    bounds = grid("0, 10, 20")
    assert rows("GROUPED_MEDIAN", bounds, grid("4, 4 / 0, 6")) == [[10], [15]]
    assert rows("GROUPED_MEDIAN", bounds, grid("a, b / 4, 4 / 0, 6")) == [["Median"], [10], [15]]
    assert rows("GROUPED_MEDIAN", bounds, grid("Town, a, b / p, 4, 4 / q, 0, 6")) == [
        ["Town", "Median"],
        ["p", 10],
        ["q", 15],
    ]


def test_rounding_in_shares_does_not_jump_an_empty_class():
    assert value("GROUPED_MEDIAN", grid("0, 1, 2, 3, 4"), grid("0.7, 0.1, 0, 0.2"), 0.8) == pytest.approx(2)


def test_errors():
    assert "open class from 10" in reason("GROUPED_MEDIAN", grid("0, 10"), grid("1, 5"))
    assert "above the one before" in reason("GROUPED_MEDIAN", grid("0, 10, 10"), grid("1, 5"))
    assert "at least 0" in reason("GROUPED_MEDIAN", grid("0, 10"), grid("5, -1"))
    assert "4 bounds for 2 counts" in reason("GROUPED_MEDIAN", grid("0, 1, 2, 3"), grid("5, 1"))
    assert "empty" in reason("GROUPED_MEDIAN", grid("0, 10"), grid("0, 0"), code="#DIV/0!")
