"""Expected values: statsmodels, scipy and pandas on the same scores, and closed forms."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows, study_grid
from support.references import checked

RANDOM = np.random.default_rng(4)
SCORES = pd.DataFrame(
    np.exp(np.outer(RANDOM.normal(0, 0.5, 30), 0.9 ** np.arange(5)) + RANDOM.normal(0, 0.03, (30, 5))),
    pd.Index([f"R{number}" for number in range(30)], name="Region"),
    range(2010, 2015),
)
KINDS = pd.Series(["town", "farm", "farm"] * 10, SCORES.index, name="Kind")
TABLE, GROUPS = cells(SCORES, labels=True), cells(KINDS[::-1].to_frame(), labels=True)


def test_the_simulated_communes():
    panel, types = (study_grid("commune-convergence", f"standin-{name}.csv") for name in ("panel", "types"))
    directions = ["min" if number in (4, 9) else "max" for number in range(1, 18)]
    yearly, pooled = (rows("PANEL_INDEX", panel, "hellwig", [directions], None, flag) for flag in (False, True))
    first = frame("SIGMA_CONVERGENCE", yearly).loc[2007, ["Mean", "V_S", "V_Q", "V_d", "Skewness", "Excess kurtosis"]]
    assert first.tolist() == pytest.approx([0.25959, 0.5, 0.32555, 0.38322, 1.01582, 0.82573], abs=5e-6)
    assert rows("SIGMA_CONVERGENCE", yearly, None, "trend")[2] == ["V_S", "All", 0, ""]
    assert frame("SIGMA_CONVERGENCE", pooled)["V_S"][[2007, 2012]].tolist() == pytest.approx(
        [0.55019, 0.48053], abs=5e-6
    )
    slopes = frame("BETA_CONVERGENCE", yearly, types, "linear").loc["Slope"]
    assert slopes.tolist() == pytest.approx([-0.27567, -0.33555, -1.08702, -0.73935], abs=5e-6)


@checked("SIGMA_CONVERGENCE", against="scipy")
def test_dispersion_and_its_trend_per_group():
    summary, trend = (frame("SIGMA_CONVERGENCE", TABLE, GROUPS, view) for view in ("summary", "trend"))
    assert summary["Group"].unique().tolist() == ["All", "town", "farm"]
    farms = SCORES[KINDS == "farm"]
    expected = {
        "V_S": stats.variation(farms),
        "V_Q": stats.iqr(farms, axis=0) / 2 / farms.median(),
        "Standard deviation of logs": np.log(farms).std(ddof=0),
    }
    for measure, values in expected.items():
        np.testing.assert_allclose(summary[summary["Group"] == "farm"][measure], values)
        line = stats.linregress(farms.columns, values)
        assert trend[trend["Group"] == "farm"].loc[measure].tolist()[1:] == pytest.approx([line.slope, line.pvalue])


def test_dispersion_keeps_one_membership_and_marks_what_is_undefined():
    scores = grid("Region, 2001, 2002, 2003 / A, -1, _, 1 / B, 1, _, 3 / C, 90, _, _")
    header, centred, positive = rows("SIGMA_CONVERGENCE", scores)
    assert "1 empty period" in header[0] and "1 incomplete object" in header[0]
    assert isinstance(centred[header.index("V_S")], ErrorValue) and centred[-1] == ""
    assert positive[:8] == [2003, "All", 2, 2, 2, 2, 1, 0.5]
    assert "at least 3" in reason("SIGMA_CONVERGENCE", scores, None, "trend")


@checked("BETA_CONVERGENCE", against="statsmodels")
@pytest.mark.parametrize("errors", ["classical", "hc3", "cluster"])
@pytest.mark.parametrize("method", ["log", "linear"])
def test_beta_agrees_with_statsmodels(method, errors):
    ours = frame("BETA_CONVERGENCE", TABLE, GROUPS, method, errors)
    for group, values in (("All", SCORES.to_numpy()), ("town", SCORES[KINDS == "town"].to_numpy())):
        if method == "log":
            x, y = np.log(values[:, :1]), np.log(values[:, -1:] / values[:, :1])
        else:
            x, y = values[:, :-1], np.diff(values) / values[:, :-1]
        kind = {"classical": "nonrobust", "hc3": "HC3"}.get(errors, errors)
        settings = {"groups": np.repeat(range(len(x)), x.shape[1])} if errors == "cluster" else None
        peer = sm.OLS(y.ravel(), sm.add_constant(x.ravel())).fit(cov_type=kind, cov_kwds=settings, use_t=True)
        terms = np.column_stack([peer.params, peer.bse, peer.tvalues, peer.pvalues]).ravel()
        fit = [sm.stats.durbin_watson(peer.resid), peer.rsquared, peer.rsquared_adj, y.size, 0]
        assert ours[group][:13].tolist() == pytest.approx([*terms, *fit])
        if group == "All":
            np.testing.assert_allclose(
                frame("BETA_CONVERGENCE", TABLE, "show=data", f"method={method}")["Residual"], peer.resid
            )
            assert ours.loc["Verdict", group] == "convergence"


def test_gaps_that_halve_in_ten_years_have_that_half_life_in_either_column_order():
    for scores in (
        "Region, 2000, 2010 / A, 4, 2 / B, 9, 3 / C, 25, 5",
        "Region, 2010, 2000 / A, 2, 4 / B, 3, 9 / C, 5, 25",
    ):
        assert frame("BETA_CONVERGENCE", grid(scores)).loc["Half-life", "All"] == pytest.approx(10)
    widening = frame("BETA_CONVERGENCE", [[row[-1], row[1]] for row in TABLE[1:]])["All"]
    assert widening["Verdict"] == "divergence" and np.isnan(widening["Half-life"])


def test_the_steady_state_is_where_growth_stops():
    scores = [[level, level * (1 + 0.6 - 0.2 * level)] for level in (1.5, 2, 4)]
    assert frame("BETA_CONVERGENCE", scores, None, "linear").loc["Steady state", "All"] == pytest.approx(3)


def test_unusable_rows_are_counted_and_a_small_group_spoils_only_itself():
    scores = [*TABLE, ["Odd", 0, 0.01, 1, None, 1]]
    groups = column([*KINDS, "alone"], "Kind")
    ours = frame("BETA_CONVERGENCE", scores, groups, "linear")
    assert ours.loc[["n", "Rows left out"], "All"].tolist() == [121, 3]
    assert isinstance(ours.loc["Slope", "alone"], ErrorValue) and ours.loc["Slope", "farm"] < 0
    assert "1 row starting near 0" in corner("BETA_CONVERGENCE", scores, groups, "linear")
    assert "row Odd" in reason("BETA_CONVERGENCE", scores, GROUPS)


@pytest.mark.parametrize("name", ["SIGMA_CONVERGENCE", "BETA_CONVERGENCE"])
def test_a_repeated_object_or_a_column_that_is_no_period_is_refused(name):
    assert "label R0 is repeated" in reason(name, [*TABLE, TABLE[1]])
    assert "Mean is not a period" in reason(name, cells(SCORES.assign(Mean=SCORES.mean(axis=1)), labels=True))
