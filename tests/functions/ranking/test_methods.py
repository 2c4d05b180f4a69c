"""Expected values: the definitions, worked with scipy, and figures computed apart for the stand-in data."""

import numpy as np
import pymcdm
import pytest
from scipy import stats
from statsmodels.datasets import statecrime

from support import cells, corner, frame, grid, reason, rows, study_grid
from support.references import checked

CRIME = cells(statecrime.load_pandas().data[["violent", "murder", "poverty", "single", "urban"]], labels=True)
SIX = "hellwig,topsis_zscore,positional,mean_zscore,mean_minmax,mean_max"
PANEL = grid("Town, Year, Wage / B, 2024, 30 / A, 2024, 15 / C, 2024, 20 / A, 2023, 10 / B, 2023, 20")


def test_six_methods_on_the_states():
    scores = frame("RANK_METHODS", CRIME, SIX, "show=scores")
    assert scores.loc["Alabama"].tolist() == pytest.approx(
        [0.35876, 0.36712, 0.29654, 0.44981, 0.39233, 0.50482], abs=5e-6
    )
    ranks = stats.rankdata(-scores, method="min", axis=0)
    assert (frame("RANK_METHODS", CRIME, SIX).to_numpy() == ranks).all()
    similarity = 1 - 2 * np.abs(ranks[:, :, None] - ranks[:, None, :]).sum(axis=0) / (51**2 - 1)
    assert frame("RANK_METHODS", CRIME, SIX, "show=similarity").to_numpy() == pytest.approx(similarity)
    choice = frame("RANK_METHODS", CRIME, SIX, "show=choice")["Mean similarity"]
    assert choice.tolist() == pytest.approx([0.8849, 0.9068, 0.8083, 0.9175, 0.9077, 0.9052], abs=5e-5)


def test_the_chosen_ranking_of_the_countries():
    data = [row[:-1] for row in study_grid("organic-farming-ranking", "standin-countries.csv")]
    args = ("RANK_METHODS", data, SIX, "max,max,max,min,min", None)
    austria = frame(*args, "scores").loc["Austria"].tolist()
    assert austria == pytest.approx([0.38639, 0.60086, 0.75015, 0.29756, 0.67801, 0.70546], abs=5e-6)
    assert rows(*args, "choice")[4] == ["mean_zscore", pytest.approx(0.87692, abs=5e-6), True]
    assert [row[0] for row in rows(*args, "ranking")[:2]] == ["Object (ranked by mean_zscore)", "Sweden"]


def test_a_method_that_the_data_bar_is_left_out_and_noted():
    data = grid("1, 0 / 2, 5 / 4, 3")
    header, only = rows("RANK_METHODS", data, "mean_max,topsis", "min", "show=choice")
    assert "mean_max left out, row 1, column X2: found 0" in header[0]
    assert only == ["topsis", "", True]
    assert "none can be computed" in reason("RANK_METHODS", data, "mean_max", "min")
    assert "repeated" in reason("RANK_METHODS", data, "topsis,TOPSIS")


def test_a_panel_on_one_scale_and_on_each_period_s_own():
    assert rows("PANEL_INDEX", PANEL, "mean") == [
        ["Object (1 score blank for lack of a row)", 2023, 2024],
        ["B", 0.5, 1],
        ["A", 0, 0.25],
        ["C", "", 0.5],
    ]
    apart = rows("PANEL_INDEX", PANEL, "mean", "pooled=FALSE")[1:]
    assert apart == [["B", 1, 1], ["A", 0, 0], ["C", "", pytest.approx(1 / 3)]]
    assert rows("PANEL_INDEX", PANEL, "topsis", "min", "show=ranks")[1:] == [["B", 2, 3], ["A", 1, 1], ["C", "", 2]]


def test_hellwig_period_by_period_always_has_a_mean_of_two_deviations():
    values = np.random.default_rng(0).lognormal(size=(30, 3)).tolist()
    body = [[f"Town {place % 10}", ["late", "early", "mid"][place // 10], *row] for place, row in enumerate(values)]
    scores = frame("PANEL_INDEX", [["Town", "Phase", "A", "B", "C"], *body], "weights=cv", "pooled=FALSE")
    assert list(scores) == ["late", "early", "mid"]
    assert scores.mean().tolist() == pytest.approx((2 * scores.std(ddof=0)).tolist())


def test_a_panel_s_notes_and_errors_name_the_period():
    panel = grid("Town, Year, Wage, Tax / A, 2023, 1, 5 / B, 2023, 2, 5 / A, 2024, 1, 5 / B, 2024, 2, 6")
    assert "in 2023 constant, so left out: Tax" in corner("PANEL_INDEX", panel, "pooled=FALSE")
    assert "panel, period 2024: found 1 object" in reason("PANEL_INDEX", panel[:-1], "pooled=FALSE")
    assert "repeated" in reason("PANEL_INDEX", [*panel, panel[-1]])


@checked("RANK_SCORES", against="scipy")
@pytest.mark.parametrize("ties", ["min", "average", "dense"])
def test_ranks_against_scipy(ties):
    scores = np.random.default_rng(0).integers(0, 5, (12, 2)).astype(float)
    expected = stats.rankdata(scores * [-1, 1], method=ties, axis=0)
    assert (frame("RANK_SCORES", cells(scores), "max,min", ties).to_numpy() == expected).all()


def test_the_league_table_keeps_tied_objects_in_order():
    assert rows("RANK_SCORES", grid("Town, Wage, Tax / A, 5, 3 / B, 9, 1 / C, 9, 2"), "max,min", "show=ranking") == [
        ["Place", "Object by Wage", "Wage", "Object by Tax", "Tax"],
        [1, "B", 9, "B", 1],
        [2, "C", 9, "C", 2],
        [3, "A", 5, "A", 3],
    ]


def by_pymcdm(method, values):
    scorer = getattr(pymcdm.methods, method)(pymcdm.normalizations.minmax_normalization)
    return scorer(values, np.full(3, 1 / 3), np.array([1, -1, 1]), validation=False)


@checked("RANK_METHODS", "PANEL_INDEX", against="pymcdm")
@pytest.mark.parametrize(("method", "peer"), [("topsis_minmax", "TOPSIS"), ("mean_minmax", "WSM")])
def test_scores_side_by_side_and_in_a_panel_against_pymcdm(method, peer):
    values = np.random.default_rng(0).lognormal(size=(16, 3))
    scores = frame("RANK_METHODS", cells(values), f"hellwig,{method}", "max,min,max", "show=scores")
    np.testing.assert_allclose(scores[method], by_pymcdm(peer, values))
    body = [[f"Town {place % 8}", 2023 + place // 8, *row] for place, row in enumerate(values)]
    call = "PANEL_INDEX", [["Town", "Year", "A", "B", "C"], *body], method, "max,min,max"
    np.testing.assert_allclose(frame(*call).T, by_pymcdm(peer, values).reshape(2, 8))
    np.testing.assert_allclose(frame(*call, "pooled=FALSE").T, [by_pymcdm(peer, year) for year in np.split(values, 2)])
