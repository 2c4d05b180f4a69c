"""Calls that would take too long are refused at once, and the refusal can be lifted."""

import re
import warnings

import numpy as np
import pytest
from benchmarks.bound_cases import CASES

from quantsheet.addin.cells import evaluate
from quantsheet.addin.cells.layout import host_parameters
from quantsheet.functions import bootstrap
from quantsheet.functions.core import limits
from quantsheet.functions.core.notes import Note
from quantsheet.functions.core.registry import all_functions, find_function
from quantsheet.functions.core.work import VARIABLE, WORKLOADS, Work
from support import cells, reason, rows

RANDOM = np.random.default_rng(0)
VALUES = RANDOM.normal(size=(500, 1))
MEDIAN = [cells(VALUES), "median"]


@pytest.fixture(autouse=True)
def limits_in_force(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)


@pytest.fixture
def tight(monkeypatch):
    """So that a refused call is quick enough to make."""
    monkeypatch.setattr(limits, "WORK_SECONDS", 0.02)


def noise(*shape):
    return cells(RANDOM.normal(size=shape))


@pytest.mark.parametrize(
    ("name", "arguments", "lever"),
    [
        ("DIST_TEST", [noise(2500, 1), "t", "reps=100000"], "reps"),
        ("DIST_TEST", [noise(250, 1), "stable", "reps=2496"], "reps"),
        ("VAR_IRF", [noise(500, 4), 8, "reps=120000"], "reps"),
        ("ADF_TEST", [noise(20_000, 1), "max_lags=9000"], "max_lags"),
        ("VAR_LAGS", [noise(20_000, 2), "max_lags=6000"], "max_lags"),
        ("FACTOR_FIT", [noise(400, 300), "pca", 200, "rotation=varimax"], "dimensions"),
    ],
)
def test_a_refusal_says_what_to_lower_and_how_to_lift_it(name, arguments, lever):
    text = reason(name, *arguments)
    assert re.match(rf"{lever}: found [\d,]+, which would take about .*; use at most [\d,]+, or ", text)
    assert '"limits=off"' in text and VARIABLE in text and len(text) <= 255


def test_the_value_that_is_advised_is_accepted_and_a_tenth_more_is_not(tight):
    most = int(re.search(r"at most ([\d,]+)", reason("BOOTSTRAP", *MEDIAN))[1].replace(",", ""))
    assert evaluate("BOOTSTRAP", [*MEDIAN, f"reps={most}"]).failure is None
    assert evaluate("BOOTSTRAP", [*MEDIAN, f"reps={round(1.1 * most)}"]).failure


def test_memory_is_bounded_too():
    triangle = [[10.0 + origin, 20.0 + origin % 7, 30.0 + origin % 5] for origin in range(298)]
    triangle += [[10.0, 20.0, None], [10.0, None, None]]
    assert "GB of memory" in reason("ODP_BOOTSTRAP", triangle, "cumulative", 1_000_000)


@pytest.mark.parametrize(
    "lifting", [["limits=off"], ["limits=", [["OFF"]]], ["layout=notes", "limits=off"], ["limits=off", "layout=notes"]]
)
def test_an_argument_lifts_the_refusal_for_its_own_formula(tight, lifting):
    assert evaluate("BOOTSTRAP", [*MEDIAN, *lifting]).rows[1][-5] == pytest.approx(np.median(VALUES))
    assert "limits=off" in reason("BOOTSTRAP", *MEDIAN)


def test_the_hosts_leave_a_place_for_it_after_all_other_arguments(tight):
    places = len(host_parameters(find_function("BOOTSTRAP")))
    arguments = [*MEDIAN, "basic", 0.9, 3000, 1, "summary", "layout=notes", "limits=off"]
    assert len(arguments) == places and evaluate("BOOTSTRAP", arguments).failure is None


def test_another_word_is_refused():
    assert 'limits: found "no"' in reason("BOOTSTRAP", *MEDIAN, "limits=no")


def test_the_environment_lifts_it_and_kept_results_do_not_cross_over(tight, monkeypatch):
    for _ in range(2):
        assert "limits=off" in reason("BOOTSTRAP", *MEDIAN)
        monkeypatch.setenv(VARIABLE, "off")
        assert rows("BOOTSTRAP", *MEDIAN)[1][2] == pytest.approx(np.median(VALUES))
        monkeypatch.delenv(VARIABLE)


def test_python_is_warned_at_its_own_line_and_gets_the_result(tight):
    with pytest.warns(Note, match="may take about") as caught:
        result = bootstrap(VALUES, "median").summary()
    assert caught[0].filename == __file__ and result["Estimate"].item() == pytest.approx(np.median(VALUES))


def test_python_is_warned_before_the_work():
    with warnings.catch_warnings(action="error"), pytest.raises(Note, match="minutes"):
        bootstrap(RANDOM.normal(size=20_000), "median", reps=1_000_000)


@pytest.mark.parametrize(
    ("work", "words"), [(Work(90), "90 seconds"), (Work(4800), "80 minutes"), (Work(70, 4.3e9), "4.3 GB of memory")]
)
def test_work_is_worded_by_its_larger_part(work, words):
    assert str(work) == words


def test_each_function_with_an_estimate_is_costly_and_each_costly_one_is_benchmarked():
    costly = {function.name for function in all_functions() if function.costly}
    assert {name for workload in WORKLOADS for name in workload.functions} <= costly
    assert {case.function for case in CASES} == costly
