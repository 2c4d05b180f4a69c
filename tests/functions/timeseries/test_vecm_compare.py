import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR
from statsmodels.tsa.vector_ar.vecm import VECM

from support import cells, column, frame, grid, reason, value
from support.references import checked

RANDOM = np.random.default_rng(2)
OIL, OTHER = RANDOM.normal(size=(2, 150)).cumsum(axis=1)
DATA = pd.DataFrame(
    {"Oil": OIL, "Tied": 2 * np.roll(OIL, 1) * (np.arange(150) > 0) + RANDOM.normal(size=150), "Free": OTHER}
)


@checked("VECM_COMPARE", against="statsmodels")
def test_each_system_gets_its_own_order_rank_and_model():
    summary = frame("VECM_COMPARE", cells(DATA), 1, None, 4)
    assert summary["Rank"].to_dict() == {"Tied": 1, "Free": 0}
    assert summary["Lags"].tolist() == [VAR(DATA[[own, "Oil"]]).select_order(4, "ct").aic for own in summary.index]
    peer = VECM(DATA[["Tied", "Oil"]], k_ar_diff=summary.loc["Tied", "Lags"] - 1, deterministic="cili").fit()
    relations = frame("VECM_COMPARE", cells(DATA), 1, None, 4, "show=relations")
    assert set(relations.index) == {"Tied"}
    assert relations.loc[relations["Term"] == "Oil", "Estimate"].tolist() == pytest.approx(
        [peer.beta[1, 0], peer.alpha[1, 0]]
    )
    assert frame("VECM_COMPARE", cells(DATA), 1, None, 4, "show=causality").loc["Tied", "p-value from"] < 1e-10


def test_given_settings_and_a_break_reach_every_test():
    arguments = cells(DATA), 1, grid("Name, Lags, Rank / North, 3, _ / South, 2, 1"), None, 80
    own = cells(DATA[["Free", "Oil"]])

    def south(view):
        return frame("VECM_COMPARE", *arguments, f"show={view}").loc["South"]

    tests = frame("JOHANSEN_TEST", own, 2, "rt", 80)
    assert south("trace")["p-value with break"].tolist() == tests["p-value of trace"].tolist()
    for view, heading in (("break_tests", "Wald"), ("diagnostics", "Ljung-Box")):
        assert south(view)[heading].tolist() == frame("VECM_FIT", own, 2, 1, "rct", 80, view)[heading].tolist()
    assert (
        south("causality")[["F to", "F from"]].tolist()
        == frame("GRANGER_TEST", own, 2, "", "", "ct", 1, 80)["F"].tolist()
    )


def test_settings_without_a_header_are_used_and_swapped_ones_refused():
    own = cells(DATA[["Oil", "Tied"]])
    assert frame("VECM_COMPARE", own, 1, grid("North, 3, 0"), 2).loc["North", ["Lags", "Rank"]].tolist() == [3, 0]
    assert "in that order" in reason("VECM_COMPARE", own, 1, grid("Name, Rank, Lags / North, 1, 2"))


def test_refusals_name_the_system():
    assert "then 3 for each system" in reason("VECM_COMPARE", cells(DATA), 3)
    assert "data has 2 systems" in reason("VECM_COMPARE", cells(DATA), 1, grid("Name, Lags / North, 3"))
    assert "(in Free)" in reason("VECM_COMPARE", cells(DATA.assign(Free=2 * OIL)), 1)


def test_a_column_of_printed_statistics():
    ours = frame("PVALUE_TABLE", "adf", column([-2.5, -3.1]), "c;ct")["p-value"].tolist()
    assert ours == [value("PVALUE_FROM_STATISTIC", "adf", *each) for each in ((-2.5, "c"), (-3.1, "ct"))]
    assert "one for each" in reason("PVALUE_TABLE", "adf", column([-2.5, -3.1]), "c;ct;c")
