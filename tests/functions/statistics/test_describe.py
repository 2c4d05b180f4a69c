import numpy as np
import pytest
from scipy import stats

from support import cells, corner, frame, grid, reason, rows
from support.references import checked


@checked("DESCRIBE", against="numpy and scipy")
def test_against_numpy_and_scipy():
    data = np.random.default_rng(0).lognormal(size=(30, 2)) * [1, -1]
    for ours, x in zip(frame("DESCRIBE", cells(data)).to_numpy(), data.T, strict=True):
        spread = [x.mean(), stats.tstd(x), abs(stats.variation(x, ddof=1))]
        shape = [stats.skew(x, bias=False), stats.kurtosis(x, bias=False)]
        assert ours == pytest.approx([30, 0, *spread, *np.percentile(x, [0, 25, 50, 75, 100]), *shape])


def test_a_blank_is_skipped_and_a_row_is_a_series():
    for series in ("0.02 / _ / 0.04", "0.02, _, 0.04"):
        assert rows("DESCRIBE", grid(series))[1][1:4] == [2, 1, pytest.approx(0.03)]


def test_each_label_apart():
    result = rows("DESCRIBE", grid("x, y / 2, 10 / 5, _ / 4, 30 / 9, 9"), grid("Sector / b / a / b / _"))
    assert result[0][:2] == ["Sector (1 row without a label left out)", "Variable"]
    assert [row[:4] for row in result[1:]] == [["b", "x", 2, 0], ["b", "y", 2, 0], ["a", "x", 1, 0], ["a", "y", 0, 1]]
    assert [result[1][4], result[2][4], result[4][4].code] == [3, 20, "#DIV/0!"]


def test_a_mean_of_rounding_noise_has_no_cv():
    assert frame("DESCRIBE", grid("0.1 / 0.2 / -0.3"))["CV"].item().code == "#DIV/0!"


def test_text_columns_are_left_out_but_a_stray_word_is_an_error():
    assert corner("DESCRIBE", grid("x, kind / 1, a / 4, a")) == "Variable (text in kind left out)"
    assert "n/a" in reason("DESCRIBE", grid("0.02 / n/a / 0.04"))
