import numpy as np
import pytest
from scipy.stats import chi2, friedmanchisquare

from support import cells, corner, frame, grid, stats, study_grid
from support.references import checked


@checked("FRIEDMAN_TEST", against="scipy")
def test_against_scipy_with_ties():
    data = np.random.default_rng(0).integers(1, 5, (20, 4)) + np.array([0, 0, 1, 1])
    ours, expected = stats("FRIEDMAN_TEST", cells(data), 0.1), friedmanchisquare(*data.T)
    assert [ours["Q"], ours["p-value"], ours["Critical value"]] == pytest.approx([*expected, chi2.isf(0.1, 3)])
    assert ours["Verdict"] == "the columns differ"


def test_the_papers_statistic_needs_the_tie_correction():
    printed = study_grid("partial-moments", "fund-ranks.csv")
    ours = stats("FRIEDMAN_TEST", [[row[2], row[2], *row[2:]] for row in printed if row[0] == "2006-2007"])
    assert [ours["Q"], ours["Q without tie correction"]] == pytest.approx([4.111, 3.240], abs=5e-4)


def test_ranks_and_incomplete_rows():
    data = grid("a, b / 1, 2 / 5, 5 / 3, _")
    assert frame("FRIEDMAN_TEST", data, "show=ranks").to_numpy().tolist() == [[2.5, 1.25], [3.5, 1.75]]
    assert corner("FRIEDMAN_TEST", data) == "Statistic (1 incomplete row left out)"


def test_fully_tied_rows_show_no_difference():
    ours = stats("FRIEDMAN_TEST", grid("1, 1 / 2, 2"))
    assert (ours["Q"], ours["p-value"]) == (0, 1)
