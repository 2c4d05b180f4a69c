from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency
from statsmodels.duration.survfunc import CumIncidenceRight, SurvfuncRight

from support import column, corner, frame, reason, rows
from support.references import checked

TIED = column([1, 1, 2, 3]), column([1, 2, 1, 0])


def spells(size=300):
    random = np.random.default_rng(0)
    times = np.ceil(random.exponential(5, size)).clip(max=12)
    return times, np.where(times < 12, random.integers(0, 4, size), 0), random.choice(["f", "m"], size)


@checked("CUMULATIVE_INCIDENCE", against="statsmodels")
def test_incidence_and_its_error_against_statsmodels():
    times, causes, _ = spells()
    ours, peer = (
        frame("CUMULATIVE_INCIDENCE", column(times), column(causes), "show=table"),
        CumIncidenceRight(times, causes),
    )
    for cause in (1, 2, 3):
        own = ours[ours["Cause"] == cause]
        assert own["Incidence"].tolist() == pytest.approx(peer.cinc[cause - 1])
        assert own["Standard error"].tolist() == pytest.approx(peer.cinc_se[cause - 1])
        power = np.exp(1.959964 * peer.cinc_se[cause - 1] / -(peer.cinc[cause - 1] * np.log(peer.cinc[cause - 1])))
        assert own["Lower"].tolist() == pytest.approx(peer.cinc[cause - 1] ** power)
    overall = SurvfuncRight(times, causes > 0)
    assert ours[ours["Cause"] == "any"]["Standard error"].tolist()[:-1] == pytest.approx(overall.surv_prob_se)


def test_tied_causes_are_exact_whichever_times_are_asked_for():
    assert rows("CUMULATIVE_INCIDENCE", *TIED, "at=2; 4", "show=curves")[1:] == [[2, 0.75, 0.5, 0.25], [4, "", "", ""]]
    assert rows("CUMULATIVE_INCIDENCE", *TIED, "at=2", "show=naive")[1] == [2, 0.75, 0.625, 0.25]
    assert rows("CUMULATIVE_INCIDENCE", *TIED, "at=2", "show=hazard")[1] == [2, 1, 0.75, 0.25]
    assert rows("CUMULATIVE_INCIDENCE", *TIED, "show=steps")[1:4] == [[0, 0, 0, 0], [1, 0, 0, 0], [1, 0.5, 0.25, 0.25]]


def test_once_all_have_left_the_values_stay():
    ours = rows("CUMULATIVE_INCIDENCE", column(range(1, 8)), column(["job"] * 7), "at=9", "show=table")
    assert ours[-1][1:] == ["job", 9, 0, 7, 1, 0, 1, 1]


def test_causes_and_the_remainder_add_up_in_each_group():
    arguments = list(map(column, spells()))
    summary = frame("CUMULATIVE_INCIDENCE", *arguments)
    for _, own in summary[summary["Cause"] != "any"].groupby(level=0):
        assert own["Incidence"].sum() + own["Remaining"].iloc[0] == pytest.approx(1)
    assert rows("CUMULATIVE_INCIDENCE", *arguments, "show=curves")[0][1:6] == [
        "f, any",
        "f, 1",
        "f, 2",
        "f, 3",
        "m, any",
    ]


@checked("GRAY_TEST", against="Klein and Moeschberger's bone marrow data")
def test_gray_on_the_bone_marrow_data_of_klein_and_moeschberger():
    data = pd.read_csv(Path(__file__).parent / "bone-marrow.csv")
    ours = frame("GRAY_TEST", column(data.days), column(data.cause), column(data.group), "censored=censored")
    assert list(ours.index) == ["any", "death", "relapse"] and set(ours["df"]) == {2}
    assert ours.loc[["relapse", "death"], "Chi-square"].tolist() == pytest.approx([11.9229, 0.1374], abs=5e-5)


@checked("GRAY_TEST", against="scipy's chi-square test, at a single time")
def test_gray_at_one_time_is_the_chi_square_of_a_table():
    counts = np.array([[30, 70], [45, 35], [20, 60]])
    ours = frame("GRAY_TEST", column([1] * 6), column([1, 0] * 3), column("aabbcc"), column(counts.ravel()))
    assert ours.loc[1, "Chi-square"] == pytest.approx(chi2_contingency(counts).statistic * 259 / 260)


def test_gray_does_not_depend_on_which_group_is_last():
    times, causes, _ = spells()
    labels = np.arange(len(times)) % 3
    first, second = (frame("GRAY_TEST", column(times), column(causes), column(each)) for each in (labels, -labels))
    assert first.to_numpy() == pytest.approx(second.to_numpy())


def test_gray_is_undefined_when_a_group_left_before_every_exit():
    ours = rows("GRAY_TEST", column([1, 1, 2, 3, 2, 4]), column([0, 0, 1, 1, 1, 0]), column("ccaabb"))
    assert str(ours[1][1]) == "#DIV/0!"


@pytest.mark.parametrize("name", ["CUMULATIVE_INCIDENCE", "GRAY_TEST"])
def test_counts_equal_repeated_rows(name):
    data, counts = spells(80), np.random.default_rng(1).integers(0, 5, 80)
    assert rows(name, *map(column, data), column(counts)) == rows(name, *(column(each.repeat(counts)) for each in data))


def test_the_label_for_no_exit():
    times, causes = column([1, 2, 3]), column(["job", "Censored", "job"])
    assert corner("CUMULATIVE_INCIDENCE", times, causes, "censored=censored") == "Group (1 censored)"
    assert corner("CUMULATIVE_INCIDENCE", times, column([True, False, True])) == "Group (1 censored)"
    assert "pass it" in reason("CUMULATIVE_INCIDENCE", times, causes)
    assert "causes, row 3: found a blank" in reason("CUMULATIVE_INCIDENCE", times, column([1, 2, None]))
    assert "at least one exit" in reason("CUMULATIVE_INCIDENCE", times, column([0, 0, 0]))


def test_no_cause_may_share_the_label_of_all_causes_together():
    assert "another label" in reason("CUMULATIVE_INCIDENCE", column([1, 2, 3]), column([0, "job", "Any"]))
