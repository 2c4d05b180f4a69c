import lifelines
import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.survfunc import SurvfuncRight

from support import cells, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked

TIMES, EVENTS = column([2, 2, 3, 5]), column([1, 0, 1, 0])
TWO_GROUPS = column([1, 2, 1, 4, 6]), column([1, 1, 1, 0, 0]), column([10, 10, 9, 9, 9])


def register(size=400):
    random = np.random.default_rng(0)
    return np.ceil(random.exponential(10, size)).clip(max=25), (random.random(size) < 0.7) * 1


@checked("KAPLAN_MEIER", against="statsmodels and lifelines")
def test_kaplan_meier_against_statsmodels_and_lifelines():
    times, events = register()
    events[times == 25] = 0
    ours = frame("KAPLAN_MEIER", column(times), column(events), "confidence=0.9", "show=table").set_index("Time")
    peer = SurvfuncRight(times, events)
    at_events = ours.loc[peer.surv_times]
    assert at_events["Survival"].tolist() == pytest.approx(peer.surv_prob)
    assert at_events["Standard error"].tolist() == pytest.approx(peer.surv_prob_se)
    assert at_events["At risk"].tolist() == peer.n_risk.tolist()
    fitted = lifelines.KaplanMeierFitter(alpha=0.1).fit(times, events)
    assert ours[["Lower", "Upper"]].to_numpy() == pytest.approx(fitted.confidence_interval_.loc[ours.index].to_numpy())
    summary = frame("KAPLAN_MEIER", column(times), column(events)).loc["all"]
    assert summary["Median"] == fitted.median_survival_time_
    assert summary["Restricted mean to 25"] == pytest.approx(fitted.predict(np.arange(25)).sum())


def test_a_unit_censored_at_an_event_is_still_at_risk():
    assert rows("KAPLAN_MEIER", TIMES, EVENTS, "show=curves")[1:] == [[0, 1], [2, 0.75], [3, 0.375], [5, 0.375]]


def test_steps_hold_each_time_before_and_after_its_drop():
    steps = rows("KAPLAN_MEIER", TIMES, EVENTS, "show=steps")[1:]
    assert steps == [[0, 1], [2, 1], [2, 0.75], [3, 0.75], [3, 0.375], [5, 0.375], [5, 0.375]]
    assert rows("KAPLAN_MEIER", TIMES, EVENTS, "at=4; 9", "show=steps")[1:] == [[4, 1], [4, 0.375], [9, ""], [9, ""]]


def test_at_counts_since_the_time_before():
    ours = rows("KAPLAN_MEIER", TIMES, EVENTS, "at=4; 1; 6", "show=table")[1:]
    assert [row[1:6] for row in ours] == [[1, 4, 0, 0, 1], [4, 1, 2, 1, 0.375], [6, 0, 0, 1, ""]]
    assert ours[0][6:] == [0, 1, 1]


def test_a_curve_that_reached_zero_stays_there_and_sets_no_limit():
    assert rows("KAPLAN_MEIER", *TWO_GROUPS, "at=7", "show=curves") == [["Time", 9, 10], [7, "", 0]]
    assert frame("KAPLAN_MEIER", *TWO_GROUPS)["Restricted mean to 6"].tolist() == pytest.approx([1 + 5 * 2 / 3, 1.5])
    assert rows("KAPLAN_MEIER", *TWO_GROUPS, "show=table")[-1][5:] == [0, "", "", ""]


def test_times_that_differ_by_rounding_are_tied():
    ours = rows("KAPLAN_MEIER", column([0.1 + 0.2, 0.3, 1]), column([1, 0, 0]), "at=0.3", "show=table")
    assert ours[1][2:6] == pytest.approx([3, 1, 1, 2 / 3])


@pytest.mark.parametrize(
    ("name", "width", "show"),
    [("KAPLAN_MEIER", [], "summary"), ("KAPLAN_MEIER", [], "table"), ("SURVIVAL_TABLE", [4], "table")],
)
def test_counts_equal_repeated_rows_in_any_order(name, width, show):
    random = np.random.default_rng(1)
    times, events = register(60)
    data = pd.DataFrame({"t": times, "e": events == 1, "g": random.choice(list("abc"), 60)})
    counts = random.integers(0, 4, 60)
    repeated = data.loc[data.index.repeat(counts)].sample(frac=1, random_state=0)

    def result(table, *more):
        return rows(name, column(table.t), column(table.e), *width, column(table.g), *more, f"show={show}")

    assert result(data, column(counts)) == result(repeated)


def test_the_actuarial_table_by_hand():
    ours = frame("SURVIVAL_TABLE", column([0, 0.1, 0.3, 0.3, 0.35]), column([1, 0, 1, 1, 0]), 0.1)
    assert ours["Start"].tolist() == [0, 0.1, 0.2, 0.3]
    assert ours["Exposed"].tolist() == [5, 3.5, 3, 2.5]
    assert ours["Survival"].tolist() == pytest.approx([1, 0.8, 0.8, 0.8])
    assert ours["Density"].tolist() == pytest.approx([2, 0, 0, 6.4])
    assert ours["Hazard"].tolist() == pytest.approx([10 / 4.5, 0, 0, 20 / 1.5])
    assert ours["Standard error"].isna().tolist() == [False, True, True, False]
    assert ours["Standard error"].iloc[0] == pytest.approx(10 / 4.5 * np.sqrt(1 - 1 / 81))


def test_the_peak_ignores_the_thin_tail():
    arguments = column([0, 1, 1, 2]), column([1, 1, 0, 1]), 1, None, column([10, 30, 59, 1])
    assert rows("SURVIVAL_TABLE", *arguments, "peaks")[1] == ["all", 1, 2, pytest.approx(30 / 45.5)]
    assert rows("SURVIVAL_TABLE", column([1, 2]), column([0, 0]), 1, "show=peaks")[1] == ["all", "", "", ""]


def test_the_hazard_is_blank_past_a_groups_end():
    times, events, groups = TWO_GROUPS
    assert rows("SURVIVAL_TABLE", times, events, 5, groups, "show=hazard")[1:] == [[0, 0.1, 0.4], [5, 0, ""]]


def test_durations_keep_open_spells_at_the_edges():
    register = study_grid("firm-duration-cohorts", "standin-dates.csv")
    starts, ends = ([[row[place]] for row in register] for place in (1, 2))
    expected = [[1779, 0], [773, 1], [262, 1], [1184, 0], [953, 1], [785, 0]]
    assert rows("SURVIVAL_TIMES", starts, ends, "2013-12-31")[1:] == expected
    assert rows("SURVIVAL_TIMES", starts, ends, 2013)[1:] == expected
    assert rows("SURVIVAL_TIMES", starts, ends, 2013, "months")[1][0] == pytest.approx(1779 / 30.4375)
    assert rows("SURVIVAL_TIMES", starts, ends, 2013, "years")[1][0] == pytest.approx(1779 / 365.25)
    early = rows("SURVIVAL_TIMES", starts, ends, 2010)
    assert early[-2:] == [["", ""]] * 2 and "2 starts after as_of" in early[0][0]


def test_incomplete_rows_are_counted():
    assert corner("KAPLAN_MEIER", column([1, 2, 3]), column([1, None, 0])) == "Group (1 incomplete row left out)"


def test_errors():
    assert "0 or more" in reason("KAPLAN_MEIER", column([1, -2]), column([1, 0]))
    assert "events, row 2: found 2" in reason("KAPLAN_MEIER", column([1, 2]), column([1, 2]))
    assert "equally many" in reason("KAPLAN_MEIER", TIMES, column([1, 0]))
    assert "whole number" in reason("KAPLAN_MEIER", TIMES, EVENTS, None, column([1, 1.5, 1, 1]))
    assert "no unit" in reason("KAPLAN_MEIER", TIMES, EVENTS, None, column([0] * 4))
    assert "width" in reason("SURVIVAL_TABLE", TIMES, EVENTS, 0)
    assert "limit" in reason("SURVIVAL_TABLE", TIMES, EVENTS, 1e-9)
    assert "after the start" in reason("SURVIVAL_TIMES", grid("45000 / 45000"), grid("45001 / 44000"), 46000)


@pytest.mark.parametrize("name", ["KAPLAN_MEIER", "CUMULATIVE_INCIDENCE"])
def test_points_thin_only_a_crowded_curve(name):
    spells = column([1, 2, 3, 5, 8]), column([1, 1, 0, 1, 1]), "show=curves"
    assert rows(name, *spells, "points=2") == rows(name, *spells, "at=0;4;8")
    assert rows(name, *spells, "points=5") == rows(name, *spells)


def test_the_call_of_a_released_template_keeps_its_width():
    """In firm-duration-cohorts of format 1 another result starts nine columns to its right."""
    spells = column([1, 2, 3], "Age"), column([1, 1, 0], "Closed"), column(["a", "a", "b"], "Group")
    endings = (("",), (column([1, 2, 1], "Firms"), None, None), (), (column([1, 2, 1], "Firms"), "show=summary"))
    assert [len(rows("KAPLAN_MEIER", *spells, *ending)[0]) for ending in endings] == [8, 8, 10, 10]


@checked("SURVIVAL_TABLE", against="a direct calculation")
def test_the_actuarial_table_by_its_definition():
    times, events = register()
    surviving, expected = 1, []
    for start in range(0, 26, 4):
        inside = (start <= times) & (times < start + 4)
        exposed, deaths = (times >= start).sum() - (inside & (events == 0)).sum() / 2, events[inside].sum()
        expected.append([exposed, surviving, surviving * deaths / exposed / 4, deaths / (exposed - deaths / 2) / 4])
        surviving *= 1 - deaths / exposed
    ours = frame("SURVIVAL_TABLE", column(times), column(events), 4)
    np.testing.assert_allclose(ours[["Exposed", "Survival", "Density", "Hazard"]], expected)


@checked("SURVIVAL_TIMES", against="lifelines")
def test_durations_against_lifelines():
    random = np.random.default_rng(0)
    starts = pd.Series(pd.Timestamp("2019-01-01") + pd.to_timedelta(random.integers(0, 700, 40), "D"))
    ends = (starts + pd.to_timedelta(random.integers(1, 900, 40), "D")).mask(random.random(40) < 0.3)
    expected = lifelines.utils.datetimes_to_durations(starts, ends, pd.Timestamp("2021-06-30"))
    dates = (cells(each.dt.strftime("%Y-%m-%d").to_frame("Date")) for each in (starts, ends))
    np.testing.assert_allclose(rows("SURVIVAL_TIMES", *dates, "2021-06-30")[1:], np.column_stack(expected))
