"""Expected values: pymcdm, scipy, the papers' tables and closed forms."""

import numpy as np
import pymcdm
import pytest
from scipy import spatial
from scipy import stats as scipy_stats
from statsmodels.datasets import statecrime

from support import as_frame, cells, corner, frame, grid, reason, rows, stats, study_grid
from support.references import checked

CRIME = statecrime.load_pandas().data[["hs_grad", "urban", "poverty", "violent"]]
DATA, DIRECTIONS, SIGNS = cells(CRIME, labels=True), "max,max,min,min", np.array([1, 1, -1, -1])
WEIGHTS = np.array([0.4, 0.1, 0.3, 0.2])
SCORERS = ("TOPSIS", "HELLWIG", "POSITIONAL_INDEX", "SYNTHETIC_INDEX")


def scores(name, *args):
    return frame(name, *args)["Score"].to_numpy()


def zscore(column, cost):
    return scipy_stats.zscore(-column if cost else column)


def by_pymcdm(method, norm):
    scaling = zscore if norm == "zscore" else getattr(pymcdm.normalizations, f"{norm}_normalization")
    return getattr(pymcdm.methods, method)(scaling)(CRIME.to_numpy(), WEIGHTS, SIGNS, validation=False)


@checked("TOPSIS", against="pymcdm")
@pytest.mark.parametrize("norm", ["vector", "minmax", "zscore"])
def test_topsis_against_pymcdm(norm):
    expected = by_pymcdm("TOPSIS", norm)
    assert scores("TOPSIS", DATA, DIRECTIONS, "4;1;3;2", norm) == pytest.approx(expected)


@checked("SYNTHETIC_INDEX", against="pymcdm")
def test_the_mean_against_pymcdm():
    expected = by_pymcdm("WSM", "minmax")
    assert scores("SYNTHETIC_INDEX", DATA, DIRECTIONS, "4;1;3;2") == pytest.approx(expected)
    terms = frame("SYNTHETIC_INDEX", DATA, DIRECTIONS, "4;1;3;2", "aggregate=sum", "show=contributions")
    assert terms.pop("Score").tolist() == pytest.approx(4 * expected)
    assert terms.sum(axis=1).tolist() == pytest.approx(4 * expected)


@checked("HELLWIG", against="a direct calculation")
@pytest.mark.parametrize("ddof", [0, 1])
def test_hellwig_against_scipy(ddof):
    scaled = scipy_stats.zscore(CRIME.to_numpy() * SIGNS, ddof=ddof)
    weighted = scaled * 4 * WEIGHTS
    distances = spatial.distance.cdist(weighted, [weighted.max(axis=0)])[:, 0]
    limit = distances.mean() + 2 * distances.std(ddof=ddof)
    args = (DATA, DIRECTIONS, "4;1;3;2", "zscore", 2, ddof)
    result = frame("HELLWIG", *args)
    assert result["Distance"].tolist() == pytest.approx(distances)
    assert result["Score"].tolist() == pytest.approx(1 - distances / limit)
    assert f"{(distances > limit).sum()} negative score" in result.index.name
    assert frame("HELLWIG", *args, "normalized").to_numpy() == pytest.approx(scaled)
    parameters = list(stats("HELLWIG", *args, "parameters").values())
    assert parameters == pytest.approx([distances.mean(), distances.std(ddof=ddof), limit])


def test_hellwig_against_the_anti_pattern_runs_from_0_to_1():
    assert scores("HELLWIG", grid("0, 0 / 1, 10 / 4, 40"), "k=anti") == pytest.approx([0, 0.25, 1])


@checked("HELLWIG", against="Kościółek's Table 2")
def test_the_printed_hellwig_scores_treat_unemployment_as_a_benefit():
    printed = as_frame(study_grid("innovation-ranking", "table-2.csv"))["d"]
    ours = frame("HELLWIG", study_grid("innovation-ranking", "regions.csv"), "max,min,max,max,max", "ddof=1")
    assert ours["Score"][printed.index].tolist() == pytest.approx(printed.tolist(), abs=0.005)


@checked("POSITIONAL_INDEX", against="a direct calculation")
def test_the_positional_index_by_its_definition():
    oriented = CRIME.to_numpy() * SIGNS
    gaps = (oriented.max(axis=0) - oriented) / scipy_stats.median_abs_deviation(oriented, scale=1 / 1.4826)
    distances = np.median(gaps * 4 * WEIGHTS, axis=1)
    median, deviation = np.median(distances), scipy_stats.median_abs_deviation(distances)
    args = ("POSITIONAL_INDEX", DATA, DIRECTIONS, "4;1;3;2", "median", 3)
    assert scores(*args) == pytest.approx(1 - distances / (median + 3 * deviation))
    assert list(stats(*args, "parameters").values()) == pytest.approx([median, deviation, median + 3 * deviation])
    assert "d0 is 0" in reason("POSITIONAL_INDEX", grid("5 / 5 / 1"), "norm=minmax", code="#DIV/0!")


@checked("SYNTHETIC_INDEX", against="Lisek's tables")
@pytest.mark.parametrize("year", [2010, 2011, 2012])
def test_the_printed_measures_q_and_m(year):
    def printed(name):
        return as_frame(study_grid("synthetic-measure-m", f"{name}.csv"))[year].tolist()

    args = ("SYNTHETIC_INDEX", study_grid("synthetic-measure-m", f"ratios-{year}.csv"), "s,s,s,d", None)
    q, m = frame(*args, "minmax", "sum"), frame(*args, "critical", "mean", [printed("critical-values")])
    assert q["Score"].tolist() == pytest.approx(printed("table-2"), abs=0.005)
    assert m["Score"].tolist() == pytest.approx(printed("table-5"), abs=0.005)
    assert (q["Rank"].tolist(), m["Rank"].tolist()) == (printed("table-4"), printed("table-7"))


def test_m_uses_constant_columns_and_is_exactly_0_when_its_terms_cancel():
    def m(data, weights=None):
        return scores("SYNTHETIC_INDEX", grid(data), "max", weights, "critical", "mean", "1;2;3").tolist()

    assert m("1.1, 2.4, 2.1") == [0]
    assert m("2, 2, 3 / 2, 2, 6") == pytest.approx([1 / 3, 2 / 3])
    assert m("2, 2, 3 / 2, 2, 6", "1;0;1") == pytest.approx([0.5, 1])


def test_the_pattern_is_in_original_and_in_weighted_units():
    pattern = rows("TOPSIS", grid("1, 9, 2 / 3, 5, 7 / 2, 6, 4"), "max;min;5", "2;1;1", "minmax", "pattern")
    assert pattern[1:] == [["X1", 0.5, 3, 1, 1.5, 0], ["X2", 0.25, 5, 9, 0.75, 0], ["X3", 0.25, 4, 2, 0.75, 0]]


@pytest.mark.parametrize("constant", [7, 0])
@pytest.mark.parametrize("norm", ["vector", "minmax"])
def test_topsis_of_one_varying_criterion_is_its_min_max_value(norm, constant):
    data = [[1, constant], [2, constant], [4, constant]]
    assert scores("TOPSIS", data, None, "2;6", norm) == pytest.approx([0, 1 / 3, 1])


@pytest.mark.parametrize("name", SCORERS)
class TestEveryScore:
    def test_constant_and_weightless_criteria_change_nothing(self, name):
        padded = cells(CRIME.assign(flat=3.0, noise=np.arange(51.0) ** 2), labels=True)
        args = (name, padded, f"{DIRECTIONS},min,max", "1;1;1;1;5;0")
        assert [row[1:] for row in rows(*args)] == [row[1:] for row in rows(name, DATA, DIRECTIONS)]
        assert "left out: flat" in corner(*args)

    def test_units_and_the_order_of_rows_and_columns_change_nothing(self, name):
        changed = cells((CRIME * [1e6, 1, -1e-3, 7]).iloc[::-1, ::-1], labels=True)
        expected = scores(name, DATA, DIRECTIONS, "norm=zscore")
        assert scores(name, changed, "min,max,max,max", "norm=zscore")[::-1] == pytest.approx(expected)

    def test_an_id_column_is_never_a_criterion(self, name):
        numbered = CRIME.assign(id=range(51))[["id", *CRIME]]
        assert scores(name, cells(numbered), DIRECTIONS) == pytest.approx(scores(name, DATA, DIRECTIONS))
        assert "column id seems to hold identifiers" in reason(name, cells(numbered, labels=True))

    def test_objects_that_tie_in_exact_arithmetic_share_a_rank(self, name):
        rotations = grid("0.1, 0.2, 0.7 / 0.2, 0.7, 0.1 / 0.7, 0.1, 0.2")
        assert frame(name, rotations, "norm=zscore")["Rank"].tolist() == [1, 1, 1]

    def test_the_ranking_is_the_summary_sorted(self, name):
        header, *body = rows(name, DATA, DIRECTIONS)
        assert rows(name, DATA, DIRECTIONS, "show=ranking") == [header, *sorted(body, key=lambda row: -row[1])]

    @pytest.mark.parametrize(
        ("data", "options", "cause"),
        [
            ("7, 1 / 7, 1", (), "every column is constant"),
            ("A, 1, 2 / a, 2, 1", (), "repeated"),
            ("1, 2 / 2, _ / 3, 1", (), "found a blank"),
            ("1, 2 / 2, 1", ("max,min,max",), "3 values for 2 columns"),
            ("1, 2 / 2, 1", (None, "1;-1"), "at least 0"),
            ("1, 2 / 2, 2", (None, "0;1"), "a positive weight"),
            ("1, 2 / 2, 1", (None, "entropy"), "cv_corr"),
        ],
    )
    def test_bad_input_is_refused(self, name, data, options, cause):
        assert cause in reason(name, grid(data), *options)
