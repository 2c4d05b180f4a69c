"""Expected values: pandas, scipy, an eigenvector, and small tables worked by hand."""

import numpy as np
import pytest
from scipy import stats

from support import as_frame, cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

STATES = [row[:-1] for row in study_grid("road-topsis", "standin-states.csv")]
POLLUTION = study_grid("ranking-stability", "pollution.csv")
# B is close to both A and C, which are less close to each other.
CHAIN = grid("A, B, C / 1, 1, 2 / 2, 2, 1 / 3, 3, 3 / 5, 4, 4 / 4, 5, 5")


def kept(data, *options):
    return rows("SCREEN_VARIABLES", data, *options, "show=data")[0][1:]


@checked("SCREEN_VARIABLES", against="pandas")
def test_the_screen_describes_as_pandas_does():
    table, summary = as_frame(STATES), frame("SCREEN_VARIABLES", STATES)
    expected = {
        "n": table.count(),
        "Mean": table.mean(),
        "Median": table.median(),
        "Minimum": table.min(),
        "Maximum": table.max(),
        "Standard deviation": table.std(ddof=0),
        "CV": table.std(ddof=0) / table.mean().abs(),
        "Max/min": (table.max() / table.min()).where(table.min() > 0),
        "Skewness": table.skew(),
    }
    for heading, values in expected.items():
        assert summary[heading].tolist() == pytest.approx(values.tolist(), nan_ok=True), heading
    assert frame("SCREEN_VARIABLES", STATES, "show=correlations").to_numpy() == pytest.approx(table.corr().to_numpy())


def test_the_states_lose_an_even_and_a_redundant_variable():
    summary = frame("SCREEN_VARIABLES", STATES, 0.1, 1.2, "test")
    critical = stats.beta(7, 7, loc=-1, scale=2).ppf(0.975)
    assert summary.index.name == f"Variable (correlation limit {critical:.4f}; 2 variables dropped)"
    reasons = summary.loc[~summary["Kept"], "Reason"]
    assert list(reasons.index) == ["Traffic density", "Miles per driver"]
    assert reasons.iloc[0].startswith("correlated with Capital density (r = 0.95")
    assert reasons.iloc[1] == "CV too low"


def test_the_central_variable_stands_for_its_neighbours_unless_another_is_kept():
    assert kept(CHAIN, "max_corr=0.85") == ["B"]
    assert kept(CHAIN, "max_corr=0.85", "keep=a") == ["A", "C"]
    assert kept(CHAIN, "max_corr=0.85", "keep=A,B") == ["A", "B"]
    assert kept(CHAIN, "max_corr=0.9") == ["A", "B", "C"]


def test_the_two_tests_of_variation():
    data = grid("Wide, Narrow, Even, Signed, Flat / 1, 0.7, 99, -1, 5 / 9, 2.1, 101, 1, 5")
    assert kept(data, 0.1, 3) == ["Wide", "Signed"]
    assert kept(data, 0.1, 3, "require=either") == ["Wide", "Narrow", "Signed"]
    assert kept(data, 0.1, 3, "keep=Even,Flat") == ["Wide", "Even", "Signed"]
    assert kept(data, 0) == ["Wide", "Narrow", "Even", "Signed"]
    outcomes = [row[-4:-1] for row in rows("SCREEN_VARIABLES", data, 0.1, 3)[2:5]]
    assert outcomes == [[True, False, False], [False, False, False], ["", "", True]]


def test_the_screen_s_errors():
    assert "no column D" in reason("SCREEN_VARIABLES", CHAIN, "keep=D")
    assert "no variable passes" in reason("SCREEN_VARIABLES", CHAIN, 5, "show=data")
    assert "at least 3" in reason("SCREEN_VARIABLES", CHAIN[:3], "max_corr=test")


@checked("VARIABLE_WEIGHTS", against="a direct calculation")
@pytest.mark.parametrize("method", ["equal", "cv_raw", "cv", "corr", "cv_corr"])
def test_weights_by_their_definitions_and_beside_a_constant(method):
    raw = as_frame(POLLUTION)
    scaled = (raw.max() - raw) / (raw.max() - raw.min())
    cv, corr = stats.variation(scaled), 1 / raw.corr().abs().sum().to_numpy()
    expected = {"equal": np.ones(7), "cv_raw": stats.variation(raw), "cv": cv, "corr": corr, "cv_corr": cv * corr}
    weights = frame("VARIABLE_WEIGHTS", cells(raw.assign(flat=4.0)), method, "min")
    assert weights["Raw weight"].tolist() == pytest.approx([*expected[method], 0])
    assert weights["Weight"].tolist() == pytest.approx([*expected[method] / expected[method].sum(), 0])


def test_iterated_weights_are_a_leading_eigenvector_and_their_own_correlations():
    raw = as_frame(POLLUTION).iloc[:, :6]
    scaled = (raw - raw.min()) / (raw.max() - raw.min())
    values, vectors = np.linalg.eig(scaled.cov().div(scaled.std(), axis="index"))
    leading = vectors[:, values.argmax()].real
    weights = frame("VARIABLE_WEIGHTS", cells(raw), "iterated")
    assert weights["Weight"].tolist() == pytest.approx(leading / leading.sum())
    assert weights["Raw weight"].tolist() == pytest.approx(scaled.corrwith(scaled @ weights["Weight"]).tolist())


def test_a_column_against_the_grain_gets_no_iterated_weight():
    data = grid("1, 1, 9 / 2, 3, 5 / 4, 4, 1")
    assert rows("VARIABLE_WEIGHTS", data, "iterated")[3] == ["X3", 0, 0]
    assert "negative correlation: X3" in corner("TOPSIS", data, None, "iterated")
    assert "constant" in reason("VARIABLE_WEIGHTS", grid("1, 2 / 2, 1"), "iterated", code="#DIV/0!")


def test_a_weighting_word_is_worked_out_on_min_max_values_under_any_norm():
    raw = as_frame(POLLUTION)
    cv = stats.variation(raw - raw.min())
    assert frame("HELLWIG", POLLUTION, None, "cv", "show=pattern")["Weight"].tolist() == pytest.approx(cv / cv.sum())


def test_cv_needs_a_mean():
    assert "centres the columns" in reason("VARIABLE_WEIGHTS", POLLUTION, "cv", "norm=zscore")
    assert "column X2 has a mean of 0" in reason("VARIABLE_WEIGHTS", grid("1, 0.1 / 2, 0.2 / 4, -0.3"), "cv_raw")
