import numpy as np
import pandas as pd
import pytest
from lifelines import KaplanMeierFitter
from lifelines.datasets import load_stanford_heart_transplants
from lifelines.utils import median_survival_times
from statsmodels.duration.hazard_regression import PHReg
from statsmodels.duration.survfunc import survdiff

from support import cells, column, corner, frame, reason, rows, stats
from support.references import checked

HEART = load_stanford_heart_transplants()
SPELLS, ENTRIES = (column(HEART.stop), column(HEART.event)), ("entries=", column(HEART.start))


def test_curves_and_the_limits_of_medians_against_lifelines():
    arguments = *SPELLS, column(HEART.surgery), *ENTRIES
    summary, table = frame("KAPLAN_MEIER", *arguments), frame("KAPLAN_MEIER", *arguments, "show=table")
    for group, own in HEART.groupby("surgery"):
        peer = KaplanMeierFitter().fit(own.stop, own.event, entry=own.start)
        ours = table.loc[group].set_index("Time")
        assert ours["Survival"].tolist() == pytest.approx(peer.predict(ours.index).tolist())
        assert ours[["Lower", "Upper"]].to_numpy() == pytest.approx(
            peer.confidence_interval_.loc[ours.index].to_numpy()
        )
        limits = summary.loc[group, ["Median lower", "Median upper"]].astype(float).fillna(np.inf)
        assert limits.tolist() == median_survival_times(peer.confidence_interval_).iloc[0].tolist()


def test_a_unit_is_at_risk_only_after_its_entry():
    spells = column([2, 3, 5, 4]), column([1, 1, 0, 1]), None, None, "0;2;2.5", "entries=", column([0, 0, 2, 4])
    table = frame("KAPLAN_MEIER", *spells, "show=table")
    assert table[["At risk", "Survival"]].to_numpy().tolist() == [[2, 1], [2, 0.5], [2, 0.5]]
    assert "1 row with no time at risk left out" in corner("KAPLAN_MEIER", *spells)


def test_entries_that_spoil_the_curve():
    times, events = column([1, 5, 6]), column([1, 1, 0])
    assert "falls to 0 at 1, before others enter" in corner(
        "KAPLAN_MEIER", times, events, "entries=", column([0, 2, 2])
    )
    assert "entries, row 2" in reason("KAPLAN_MEIER", times, events, "entries=", column([0, 7, 2]))


@pytest.mark.parametrize("ties", ["efron", "breslow"])
def test_cox_against_statsmodels(ties):
    x = HEART[["age", "transplant"]]
    # statsmodels counts a row as at risk at its entry.
    peer = PHReg(HEART.stop, x, HEART.event, HEART.start + 0.01, HEART.surgery, ties=ties).fit()
    ours = frame("COX_FIT", *SPELLS, cells(x), column(HEART.surgery), None, ties, *ENTRIES)
    assert ours[["Estimate", "Standard error"]].to_numpy() == pytest.approx(np.column_stack([peer.params, peer.bse]))


@checked("COX_FIT", against="stored results of R's survival")
def test_diagnostics_against_r():
    # f <- coxph(Surv(start, stop, event) ~ age + transplant + strata(surgery), heart); cox.zph(f); concordance(f)
    arguments = *SPELLS, cells(HEART[["age", "transplant"]]), column(HEART.surgery), *ENTRIES
    tests = frame("COX_FIT", *arguments, "show=proportionality")
    assert tests["Chi-square"].tolist() == pytest.approx([0.82921, 0.18960, 1.26641], abs=1e-5)
    assert tests["p-value"].tolist() == pytest.approx([0.3625, 0.6632, 0.5309], abs=1e-4)
    assert stats("COX_FIT", *arguments, "show=fit")["Concordance"] == pytest.approx(0.572459499)
    assert rows("COX_FIT", *arguments, "show=residuals")[1] == pytest.approx([1, 0.13527714, -0.44468584])


@pytest.mark.parametrize("view", ["summary", "proportionality", "baseline"])
def test_cutting_spells_in_two_changes_nothing(view):
    whole = HEART[HEART.start == 0]
    cut = np.floor(whole.stop / 2)
    parts = pd.concat([whole.assign(stop=cut, event=0), whole.assign(start=cut)], ignore_index=True)
    plain, split = (
        frame("COX_FIT", column(own.stop), column(own.event), cells(own[["age", "year"]]), *late, f"show={view}")
        for own, late in ((whole, ()), (parts, ("entries=", column(parts.start))))
    )
    assert split.to_numpy() == pytest.approx(plain.to_numpy())


def test_separation_is_judged_among_those_at_risk():
    # Each unit that fails has the highest x of its time, though units that enter later have higher ones.
    spells = column([1, 2, 4, 5]), column([1, 0, 1, 0]), column([2, 1, 9, 8], "Dose"), "entries=", column([0, 0, 3, 3])
    assert "Dose grows without bound" in reason("COX_FIT", *spells, code="#NUM!")


def test_the_log_rank_test_against_statsmodels():
    peer = survdiff(HEART.stop, HEART.event, HEART.surgery, entry=HEART.start + 0.01)
    ours = stats("SURVIVAL_TEST", *SPELLS, column(HEART.surgery), *ENTRIES)
    assert [ours["Chi-square"], ours["p-value"]] == pytest.approx(peer)
    assert "gehan" in reason("SURVIVAL_TEST", *SPELLS, column(HEART.surgery), "gehan", *ENTRIES)
