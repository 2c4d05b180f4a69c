"""The figures of the papers, and what is known of the simulated data that stand in for theirs."""

import numpy as np
import pytest

from support import as_frame, cells, frame, rows, stats, study_grid
from support.references import checked

MARKETS = ["Cereals", "Fruit and vegetables", "Wine", "Milk", "Beef", "Pigs/poultry/bees"]
AGES = ["Age 20-29", "Age 30-39", "Age 40-49", "Age 50-59", "Age 60+"]


def shares(amounts):
    return amounts.div(amounts.sum(axis=1), axis=0)


def spending():
    return cells(shares(as_frame(study_grid("intervention-clusters", "spending-2012.csv")))[MARKETS], labels=True)


@checked("CLUSTER_WARD", against="Jankowska's groups")
@pytest.mark.parametrize("norm", ["zscore", "none"])
@pytest.mark.parametrize("linkage", ["ward_d2", "ward_d"])
def test_the_printed_groups_of_countries(norm, linkage):
    groups = rows("CLUSTER_PROFILE", spending(), rows("CLUSTER_WARD", spending(), 2, norm, linkage), "show=members")
    assert groups[2] == [2, 4, "Estonia, Lithuania, Latvia, Poland"]


@pytest.mark.parametrize(("linkage", "heights"), [("ward_d2", [5.139, 6.009]), ("ward_d", [5.506, 7.322])])
def test_their_last_merges(linkage, heights):
    merges = frame("CLUSTER_WARD", spending(), None, None, linkage, "merges")
    assert merges["Height"].tolist()[-2:] == pytest.approx(heights, abs=5e-4)


@pytest.mark.parametrize(("year", "within"), [(2002, 0.049810), (2011, 0.056737)])
def test_the_counties_have_the_eight_clusters_that_they_were_drawn_from(year, within):
    counties = as_frame(study_grid("education-clusters", f"standin-counties-{year}.csv"))
    scan = frame("CLUSTER_SCAN", cells(shares(counties[AGES])), 7, 9, "kmeans", "none")
    assert scan.loc[8, "Choice"] == "best"
    assert scan.loc[8, "Within sum of squares"] == pytest.approx(within, abs=1e-6)


def test_the_survey_gives_back_its_segments_and_the_printed_patterns():
    survey = study_grid("neural-gas-segments", "standin-survey.csv")
    answers, truth = [row[:-1] for row in survey], [[row[0], row[-1]] for row in survey]
    options = study_grid("neural-gas-segments", "parameters.csv")
    segments = [row[:2] for row in rows("CLUSTER_NEURAL_GAS", answers, 3, None, 79, options, 5)]
    assert stats("GROUP_AGREEMENT", segments, truth)["Adjusted Rand index"] == 1
    tree = frame("SEGMENT_TREE", answers, segments, "New product, Innovation, Smartphone")
    assert np.array_equal(tree[["Pattern", "Size"]], np.array([["A11", 60], ["A12", 40], ["B11", 31]], dtype=object))
