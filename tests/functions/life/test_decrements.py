import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.survfunc import CumIncidenceRight, SurvfuncRight

from support import as_frame, corner, frame, grid, reason, rows, study_file, study_grid
from support.references import checked

STUDY = "default-decrement-tables"
BY_COUNT = study_grid(STUDY, "standin-exits-count.csv")
LOANS = study_grid(STUDY, "standin-loans.csv")
VINTAGES = grid("Month, Year, Default, Repaid / 1, 2019, 10, 10 / 2, 2019, 20, 60 / 1, 2020, 60, 240")


@checked("DECREMENT_TABLE", against="Wycinka's Tables 2 to 4, on exits reconstructed from the paper")
@pytest.mark.parametrize(("number", "show", "slack"), [(2, "summary", 0.5), (3, "causes", 0.5), (4, "eliminated", 1.4)])
def test_the_papers_tables_by_count(number, show, slack):
    printed = as_frame(study_grid(STUDY, f"table-{number}.csv"))
    ours = frame("DECREMENT_TABLE", BY_COUNT, "prepayment" if number == 4 else None, f"show={show}").loc[printed.index]
    for heading, values in printed.items():
        tolerance = slack if values.max() > 100 else 0.005 if values.max() > 1 else 0.0005
        assert ours[heading].tolist() == pytest.approx(values.tolist(), abs=tolerance * 1.001, nan_ok=True), heading


@checked("DECREMENT_TABLE", against="a closed form")
def test_constant_hazards_keep_their_rates_when_one_is_eliminated():
    hazards = np.array([0.01, 0.05, 0.02])
    leaving = np.exp(-0.08 * np.arange(10)) * -np.expm1(-0.08)
    exits = [["t", "a", "b", "c"], *([t, *(left * hazards / 0.08)] for t, left in enumerate(leaving, 1))]
    exits.append([11, 0, 0, np.exp(-0.8)])
    ours = frame("DECREMENT_TABLE", exits, "b", "show=eliminated").iloc[:-1]
    assert ours["q"].tolist() == pytest.approx([-np.expm1(-0.03)] * 10)
    assert ours["q a"].tolist() == pytest.approx([-np.expm1(-0.03) / 3] * 10)
    assert frame("DECREMENT_TABLE", exits, "show=single").iloc[3].tolist() == pytest.approx(-np.expm1(-hazards))
    assert list(frame("DECREMENT_TABLE", exits, 2, "show=single")) == ["q b"]
    assert frame("DECREMENT_TABLE", exits, "show=causes").filter(like="psi").sum(axis=1).tolist() == pytest.approx(
        [1] * 11
    )


@checked("ALTMAN_MORTALITY", "LOAN_DECREMENTS", against="statsmodels")
def test_one_vintage_against_statsmodels():
    loans = pd.read_csv(study_file(STUDY, "standin-loans.csv"))
    months, causes = loans["Exit month"], loans["Cause"].map({"default": 1, "prepayment": 2, "scheduled": 3})
    ours = frame("ALTMAN_MORTALITY", rows("LOAN_DECREMENTS", [row[1:] for row in LOANS], 24), "default")
    curve = SurvfuncRight(months, causes == 1)
    assert ours.loc[curve.surv_times, "CMR"].tolist() == pytest.approx(1 - curve.surv_prob)
    assert ours["Incidence"].tolist() == pytest.approx(CumIncidenceRight(months.to_numpy(), causes.to_numpy()).cinc[0])


def test_vintages_are_weighted_by_initial_size_while_they_last():
    assert frame("ALTMAN_MORTALITY", VINTAGES, 1)["MMR"].tolist() == pytest.approx([0.175, 0.25])
    ours = rows("ALTMAN_MORTALITY", VINTAGES, "default", "cohorts")
    assert ours[0][1:] == [2019, 2020] and ours[1:] == [[1, 0.1, 0.2], [2, 0.25, ""], ["Weight", 0.25, 0.75]]
    assert frame("DECREMENT_TABLE", VINTAGES)["q"].tolist() == [0.8, 1]


def test_blanks_and_missing_periods_are_no_exits_and_totals_no_cause():
    ours = frame("DECREMENT_TABLE", grid("Month, a, b, Total / 4, 0, 0, 0 / 3, 1, 2, 3 / 1, _, 1, 1"))
    assert ours["q"].to_dict() == {1: 0.25, 2: 0, 3: 1}
    assert corner("DECREMENT_TABLE", BY_COUNT) == "Period (cohort of 8,050, the sum of all exits)"


@pytest.mark.parametrize(
    ("lags", "scheduled", "lost"), [(0, [10, 10], 20), (1, [10, 0], 30), (2, [0, 0], 40), (9, [0, 0], 40)]
)
def test_a_default_takes_its_missed_instalments(lags, scheduled, lost):
    ours = frame("LOAN_DECREMENTS", grid("10, 3, Default"), 4, "value", lags)
    assert ours["scheduled"].tolist() == [*scheduled, 0, 0] and ours["default"].tolist() == [0, 0, lost, 0]


def test_exits_add_up_to_each_cohorts_value():
    ours = frame("LOAN_DECREMENTS", LOANS, 24, "value", 2).groupby("Cohort").sum().sum(axis=1)
    loans = pd.read_csv(study_file(STUDY, "standin-loans.csv"))
    assert ours.to_dict() == (24 * loans.groupby("Cohort")["Instalment"].sum()).to_dict()


def test_other_causes_get_a_column_and_scheduled_loans_need_no_month():
    ours = rows("LOAN_DECREMENTS", grid("Instalment, Month, Cause / 10, _, scheduled / 10, 1, running"), 2)
    assert ours[0][-1] == "running" and ours[1:] == [[1, "all", 0, 0, 0, 1], [2, "all", 0, 0, 1, 0]]


def test_errors():
    assert "0 or more" in reason("DECREMENT_TABLE", grid("1, 5 / 2, -1"))
    assert "no exits" in reason("DECREMENT_TABLE", grid("1, 0 / 2, 0"))
    assert "a number" in reason("DECREMENT_TABLE", grid("t, a, b / 1, 5, 1 / 2, x, 1 / 3, 1, 1"))
    assert "repeated" in reason("DECREMENT_TABLE", [*VINTAGES, VINTAGES[1]])
    assert "another date" in reason("DECREMENT_TABLE", grid("t, End, a / 1, 2024-01-31, 5 / 2, 2024-02-29, 5"))
    assert "no column fraud" in reason("ALTMAN_MORTALITY", BY_COUNT, "fraud")
    assert "to eliminate" in reason("DECREMENT_TABLE", BY_COUNT, "show=eliminated")
    assert "from 1 to 4" in reason("LOAN_DECREMENTS", grid("10, 5, default"), 4)
    assert "last month" in reason("LOAN_DECREMENTS", grid("10, 3, scheduled"), 4)
    assert "a cause" in reason("LOAN_DECREMENTS", grid("10, 3, default / 10, 3, _"), 4)


def test_calendar_months_are_not_taken_for_periods_with_a_gap_at_each_new_year():
    exits = grid("Month, Default, Repaid / 202311, 1, 2 / 202312, 3, 4 / 202401, 3, 4")
    assert "not calendar months" in reason("DECREMENT_TABLE", exits)
