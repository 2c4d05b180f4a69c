from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from statsmodels.duration.hazard_regression import PHReg

from support import cells, column, frame, reason, stats
from support.references import checked

MARROW = pd.read_csv(Path(__file__).with_name("bone-marrow.csv"))


def sample(size=150):
    random = np.random.default_rng(0)
    x = pd.DataFrame({"age": random.normal(size=size), "sex": random.integers(0, 2, size)})
    return np.ceil(random.exponential(5 * np.exp(-0.4 * x.age))), random.integers(0, 3, size), x


@checked("FINE_GRAY", against="stored results of R's cmprsk")
def test_bone_marrow_against_r():
    # cmprsk: crr(ceiling(days / 30), cause, model.matrix(~ group)[, -1], failcode = "relapse", cencode = "censored")
    arguments = (
        column(np.ceil(MARROW.days / 30)),
        column(MARROW.cause),
        column(MARROW.group, "Group"),
        "Relapse",
        "censored",
    )
    ours, fit = frame("FINE_GRAY", *arguments), stats("FINE_GRAY", *arguments, "show=fit")
    assert ours["Estimate"].tolist() == pytest.approx([0.501033684, -0.796249366])
    assert ours["Standard error"].tolist() == pytest.approx([0.361079143, 0.424922231])
    assert [fit["Null pseudo-log-likelihood"], fit["Pseudo-log-likelihood"]] == pytest.approx(
        [-199.797755, -193.868524]
    )
    assert [fit["Events"], fit["Censored"]] == MARROW.cause.value_counts()[["relapse", "censored"]].tolist()


def test_without_censoring_it_is_cox_with_the_other_exits_never_leaving():
    times, causes, x = sample()
    peer = PHReg(np.where(causes == 1, times, 1e6), x, causes == 1, ties="breslow").fit()
    assert frame("FINE_GRAY", column(times), column(causes + 1), cells(x), 2)["Estimate"].tolist() == pytest.approx(
        peer.params
    )


def test_counts_units_and_the_order_of_rows_change_nothing():
    times, causes, x = sample()
    counts = np.random.default_rng(1).integers(0, 4, len(times))
    each = np.random.default_rng(2).permutation(np.arange(len(times)).repeat(counts))
    counted = frame("FINE_GRAY", column(times), column(causes), cells(x), 1, "counts=", column(counts))
    repeated = frame("FINE_GRAY", column(times[each] * 7), column(causes[each]), cells(x.iloc[each] * 1e6), 1)
    assert repeated.iloc[:, :2].to_numpy() * 1e6 == pytest.approx(counted.iloc[:, :2].to_numpy())


def test_refusals_name_the_cause_or_the_column():
    times, causes, x = sample()
    spells = column(times), column(causes)
    assert "one of the exits (1, 2)" in reason("FINE_GRAY", *spells, cells(x), 0)
    assert "twice is constant or collinear" in reason("FINE_GRAY", *spells, cells(x.assign(twice=2 * x.age)), 1)
    assert "other grows" in reason("FINE_GRAY", *spells, cells(x.assign(other=1 * (causes == 2))), 1, code="#NUM!")
