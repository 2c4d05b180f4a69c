"""The functions as a notebook uses them."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import quantsheet.functions
from quantsheet.functions import InputError, Note, chain_ladder, fund_ratios, sortino, topsis
from quantsheet.functions.core import results
from quantsheet.functions.core.ranks import rank_largest_first

RETURNS = [0.04, -0.02, 0.06, -0.02]


@pytest.mark.parametrize("returns", [RETURNS, np.array(RETURNS), pd.Series(RETURNS), pd.DataFrame({"r": RETURNS})])
def test_lists_arrays_and_pandas_alike(returns):
    assert sortino(returns) == pytest.approx(1.06066, abs=1e-5)
    assert fund_ratios(returns).downside()["Omega"].tolist() == pytest.approx([2.5])


def test_series_match_by_label():
    returns = pd.Series(RETURNS, index=list("abcd"))
    assert sortino(returns, pd.Series([0, 0, 0, 0.04], index=list("dcba"))) == pytest.approx(0.005 / 0.0002**0.5)


def test_notes_are_warnings_and_faults_are_exceptions():
    triangle = [[100, 150, 180], [200, 300, None], [120, None, None]]
    with pytest.warns(Note, match="read as cumulative"):
        assert chain_ladder(triangle).summary().loc["Total", "Reserve"] == pytest.approx(156)
    with pytest.raises(InputError, match="volume, simple"):
        chain_ladder(triangle, average="mean")


def test_a_note_has_its_code_and_points_at_the_callers_line():
    with pytest.warns(Note) as caught:
        topsis(pd.DataFrame({"a": [1.5, 2.5], "b": [2.0, 2.0]}))
    assert [(each.message.code, each.filename) for each in caught] == [("constant", __file__)]


def test_show_gives_a_view():
    triangle = [[100, 150, 180], [200, 300, None], [120, None, None]]
    assert chain_ladder(triangle, show="Factors").equals(chain_ladder(triangle).factors())
    with pytest.raises(InputError, match=r"show.*summary"):
        chain_ladder(triangle, show="everything")
    with pytest.raises(TypeError, match="show"):
        sortino(RETURNS, show="summary")


def test_a_result_prints_its_first_view():
    result = chain_ladder(pd.DataFrame([[100, 150], [200, None]], index=["<old>", "new"]), "cumulative")
    assert repr(result).startswith(str(result.summary())) and "factors()" in repr(result)
    assert "<table" in result._repr_html_() and "&lt;old&gt;" in result._repr_html_()


def test_names_complete():
    assert {"chain_ladder", "simulate_power", "InputError", "Note"} <= set(dir(quantsheet.functions))
    assert all(hasattr(quantsheet.functions, name) for name in quantsheet.functions.__all__)
    assert not hasattr(quantsheet.functions, "chain_ladders")


def test_ranks_are_no_sort_order_and_ignore_noise():
    assert rank_largest_first([0.5, 0.2, 0.9]).tolist() == [2, 3, 1]
    assert rank_largest_first([0.3, 0.1 + 0.2, 0.1]).tolist() == [1, 1, 3]


def test_no_function_loads_a_heavy_library_before_it_runs():
    script = (
        "import sys, quantsheet.addin.cells; from quantsheet.functions.core.registry import all_functions; "
        "all_functions(); print(*{name.partition('.')[0] for name in sys.modules})"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"scipy", "statsmodels", "sklearn", "highspy", "xlwings", "openpyxl", "python_calamine"}.intersection(
        loaded
    )


def test_tables_with_the_same_headings_share_no_name():
    first, second = (results.grid(corner, ["a", "b"], ["a", "b"], np.eye(2)) for corner in ("From", "To"))
    first.columns.name = "Changed"
    pd.testing.assert_frame_equal(second, pd.DataFrame(np.eye(2), pd.Index(["a", "b"], name="To"), ["a", "b"]))
