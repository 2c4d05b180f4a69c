"""Expected values: Mack (1994, 1999), Merz and Wüthrich (2008), Quarg and Mack (2004), `chainladder`, a GLM, scipy."""

import chainladder
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from support import cells, corner, frame, grid, reason, value
from support.references import checked
from support.triangles import as_cells, per_origin, sample

RAA, MORTGAGE, MERZ_WUTHRICH = (as_cells(sample(name)) for name in ("raa", "mortgage", "mw2008"))
PAID, INCURRED = (as_cells(sample("mcl")[name]) for name in ("paid", "incurred"))


def developed(triangle, **options):
    return chainladder.Development(sigma_interpolation="mack", **options).fit_transform(triangle)


def assert_same_errors(ours, triangle):
    peer = chainladder.MackChainladder().fit(triangle)
    expected = [*per_origin(peer.summary_), peer.total_mack_std_err_.iloc[0, 0]]
    assert ours["Standard error"].tolist() == pytest.approx(expected)


def test_macks_last_sigma_continues_a_decline():
    # Mack (1993): the variances of the mortgage triangle, in thousands, end with 1.26 and 0.285.
    variances = frame("MACK_CHAINLADDER", MORTGAGE, "show=sigmas")["Sigma"] ** 2 / 1000
    assert variances.tolist()[-2:] == pytest.approx([1.26, 0.285], abs=0.005)
    assert_same_errors(frame("MACK_CHAINLADDER", MORTGAGE), developed(sample("mortgage")))


@checked("MACK_CHAINLADDER", against="the chainladder package")
def test_mack_on_chosen_ratios():
    assert_same_errors(frame("MACK_CHAINLADDER", RAA, "diagonals=5"), developed(sample("raa"), n_periods=5))
    ours = frame("MACK_CHAINLADDER", RAA, *[None] * 7, [[1982, 12]])
    assert_same_errors(ours, developed(sample("raa"), drop=("1982", 12)))
    assert "one origin gives no variance" in reason("MACK_CHAINLADDER", RAA, "diagonals=1")


@checked("MACK_CHAINLADDER", against="Mack's example of 1999")
def test_macks_tail_of_1999():
    mack = frame("MACK_CHAINLADDER", MORTGAGE, "tail=1.05", "tail_se=0.02", "tail_sigma=71")
    printed = [107, 180, 250, 418, 670, 1_128, 1_377, 1_902, 2_293, 4_054]
    assert (mack["Standard error"] / 1000).tolist() == pytest.approx(printed, abs=0.5)


@pytest.mark.parametrize(("tail", "peer"), [(1.05, chainladder.TailConstant(1.05)), ("fit", chainladder.TailCurve())])
def test_the_risk_of_a_tail_is_extrapolated(tail, peer):
    ours = frame("MACK_CHAINLADDER", RAA, f"tail={tail}")
    assert "tail_se extrapolated" in ours.index.name and "tail_sigma extrapolated" in ours.index.name
    tailed = peer.fit_transform(developed(sample("raa")))
    assert_same_errors(ours, tailed)
    last = frame("MACK_CHAINLADDER", RAA, f"tail={tail}", "show=sigmas").loc["Tail"]
    assert last["Sigma"] == pytest.approx(tailed.sigma_.values.ravel()[-1])


def test_the_risk_of_a_tail_below_1_must_be_given():
    assert "tail_se: extrapolation needs a tail above 1" in reason("MACK_CHAINLADDER", RAA, "tail=0.98")


def test_macks_residuals():
    ours = frame("MACK_CHAINLADDER", RAA, "show=residuals")
    peer = developed(sample("raa")).std_residuals_.values[0, 0]
    assert ours["Residual"].tolist() == pytest.approx([peer[i, j] for i in range(9) for j in range(min(9 - i, 8))])
    assert (ours["Calendar period"] == ours.index + ours["Lag"] / 12).all()


def test_macks_tests_of_1994():
    calendar, correlation = frame("MACK_CHAINLADDER", RAA, "show=tests").to_numpy().tolist()
    assert calendar[:3] == pytest.approx([14, 12.875, 3.9785], abs=5e-5)
    assert correlation[:6] == pytest.approx([0.070, 0, 1 / 28, 0.5, -0.127, 0.127], abs=5e-4)
    assert (calendar[-1], correlation[-1]) == ("no calendar effect", "no correlation")


def test_the_tests_find_a_calendar_effect_and_say_when_they_cannot():
    calendar = np.add(*np.indices((12, 12)))
    amounts = np.where(calendar < 12, np.cumprod(1.2 + 0.1 * (-1) ** calendar + calendar / 1000, axis=1), np.nan)
    verdicts = frame("MACK_CHAINLADDER", cells(amounts), "cumulative", "show=tests")["Verdict"]
    assert verdicts.tolist() == ["calendar effect", "correlation"]
    steady = grid("100, 110, 121, 130 / 30, 33, 36.3 / 70, 77 / 10")
    assert set(frame("MACK_CHAINLADDER", steady, "cumulative", "show=tests")["Verdict"]) == {"too few ratios"}


@checked("ONE_YEAR_RISK", against="Merz and Wüthrich's example")
def test_one_year_risk_of_merz_and_wuthrich():
    # The paper prints whole numbers, some of them 1 lower.
    risk = frame("ONE_YEAR_RISK", MERZ_WUTHRICH)
    printed = [0, 567, 1_488, 3_923, 9_723, 28_443, 20_954, 28_119, 53_320, 81_080]
    assert risk["One-year error"].tolist() == pytest.approx(printed, abs=1.5)
    assert risk.loc["Total", "Mack error"] == pytest.approx(108_401, abs=0.5)
    total = frame("ONE_YEAR_RISK", MERZ_WUTHRICH, None, 0.9).loc["Total"]
    margin = value("RISK_ADJUSTMENT", total["Reserve"], total["One-year error"], 0.9)
    assert total["Quantile"] == pytest.approx(total["Reserve"] + margin)


def test_the_years_add_up_to_macks_error():
    runoff = frame("ONE_YEAR_RISK", RAA, "diagonals=5", "show=runoff")
    assert runoff.columns[-2] == "Year 9"
    errors = np.sqrt((runoff.iloc[:, :-1] ** 2).sum(axis=1))
    assert_same_errors({"Standard error": errors}, developed(sample("raa"), n_periods=5))


def test_a_year_of_quarters_is_four_diagonals():
    by_quarters = [RAA[0], *([f"{2022 + i // 4}Q{i % 4 + 1}", *row[1:]] for i, row in enumerate(RAA[1:]))]
    by_quarters[0] = ["Origin", *range(3, 31, 3)]
    diagonals = frame("ONE_YEAR_RISK", RAA, "show=runoff").iloc[:, :4]
    ours = frame("ONE_YEAR_RISK", by_quarters)
    assert "4 lags a year" in ours.index.name
    assert ours["One-year error"].tolist() == pytest.approx(np.sqrt((diagonals**2).sum(axis=1)).tolist())


@checked("MUNICH_CHAINLADDER", against="Quarg and Mack's example, and the chainladder package")
def test_munich_against_the_paper_and_chainladder():
    parameters = frame("MUNICH_CHAINLADDER", PAID, INCURRED, "cumulative", "parameters")
    assert parameters.loc[12, ["Paid lambda", "Incurred lambda"]].tolist() == pytest.approx([0.64, 0.44], abs=0.005)
    assert parameters["Paid rho"].tolist() == pytest.approx([14.943, 4.990, 2.167, 1.619, 1.791, 0.236], abs=5e-4)
    ours = frame("MUNICH_CHAINLADDER", PAID, INCURRED, "cumulative").iloc[:-1]
    separate = developed(sample("mcl"))
    adjusted = chainladder.MunichAdjustment(paid_to_incurred=("paid", "incurred")).fit_transform(separate)
    for heading, triangle in (("Ultimate", adjusted), ("Chain ladder", separate)):
        ultimates = chainladder.Chainladder().fit(triangle).ultimate_
        for name in ("paid", "incurred"):
            assert ours[f"{heading} {name}"].tolist() == pytest.approx(per_origin(ultimates[name]))
    residuals = frame("MUNICH_CHAINLADDER", PAID, INCURRED, "cumulative", "residuals")
    [slope], *_ = np.linalg.lstsq(residuals[["Incurred to paid"]], residuals["Paid link"])
    assert slope == pytest.approx(0.64, abs=0.005)


@pytest.mark.parametrize(
    ("incurred", "message"),
    [
        ([row[:-1] for row in INCURRED], "paid has 7 origins by 7 lags and incurred 7 origins by 6 lags"),
        ([INCURRED[0], *([row[0] + 1, *row[1:]] for row in INCURRED[1:])], "origin 2001 where incurred has 2002"),
        ([INCURRED[0], [2001, None, *INCURRED[1][2:]], *INCURRED[2:]], "row 2001, column 12: only one"),
        ([INCURRED[0], [2001, 0, *INCURRED[1][2:]], *INCURRED[2:]], "incurred, row 2001, column 12: found 0"),
    ],
)
def test_munich_needs_two_triangles_of_one_shape(incurred, message):
    assert message in reason("MUNICH_CHAINLADDER", PAID, incurred, "cumulative")


def test_munich_points_out_swapped_and_equal_triangles():
    assert "paid exceeds incurred" in corner("MUNICH_CHAINLADDER", INCURRED, PAID, "cumulative")
    assert "never vary" in reason("MUNICH_CHAINLADDER", PAID, PAID, "cumulative", code="#DIV/0!")


def test_munich_warns_where_its_correction_overshoots():
    assert "warning" not in corner("MUNICH_CHAINLADDER", PAID, INCURRED, "cumulative")
    incurred = [list(row) for row in INCURRED]
    incurred[2][6] = PAID[2][6] * INCURRED[1][6] / PAID[1][6] + 0.1
    assert "overshoots from lag 72" in corner("MUNICH_CHAINLADDER", PAID, incurred, "cumulative")


@checked("ODP_BOOTSTRAP", against="the prediction error of a GLM in statsmodels")
def test_the_bootstraps_scale_allows_for_the_parameters():
    from statsmodels.api import families
    from statsmodels.formula.api import glm

    # With 10 cells and 7 parameters, a scale over n would make the process variance 3.3 times too small.
    paid = pd.DataFrame(grid("1000, 620, 290, 410 / 1100, 630, 350 / 950, 600 / 1040"), dtype=float)
    long = paid.rename_axis("origin").reset_index().melt("origin", var_name="lag", value_name="paid")
    fit = glm("paid ~ C(origin) + C(lag)", long.dropna(), family=families.Poisson()).fit(scale="X2")
    future = long[long["paid"].isna()]
    means = fit.predict(future).to_numpy()
    design = np.column_stack([np.ones(6), *(future[key] == level for key in ("origin", "lag") for level in (1, 2, 3))])
    gradient = means @ design
    error = np.sqrt(fit.scale * means.sum() + gradient @ fit.cov_params() @ gradient)
    ours = frame("ODP_BOOTSTRAP", cells(paid.to_numpy()), "incremental", 20_000).loc["Total", "Standard deviation"]
    assert ours == pytest.approx(error, rel=0.02)


def test_settled_lags_do_not_dilute_the_residuals():
    # R's BootChainLadder gives 34.0.
    settled = grid("100, 180, 180, 180, 180 / 120, 170, 170, 170 / 90, 200, 200 / 110, 160 / 100")
    deviation = frame("ODP_BOOTSTRAP", settled, "cumulative", 50_000).loc["Total", "Standard deviation"]
    assert deviation == pytest.approx(34.0, rel=0.03)


def test_the_bootstraps_var_and_tail_var():
    from quantsheet.functions import odp_bootstrap

    result = odp_bootstrap(pd.DataFrame(sample("raa").values[0, 0]), "cumulative", 2_000)
    totals, ours = result.reserves.sum(axis=0), result.quantiles().loc["Total"]
    for level in (50, 99.5):
        assert ours[f"VaR {level}%"] == pytest.approx(np.percentile(totals, level))
        assert ours[f"Tail VaR {level}%"] == pytest.approx(totals[totals > np.percentile(totals, level)].mean())


@checked("RISK_ADJUSTMENT", against="scipy")
@pytest.mark.parametrize(
    ("family", "law"),
    [("lognormal", stats.lognorm(0.4, scale=900)), ("gamma", stats.gamma(5)), ("normal", stats.norm(-3, 2))],
)
def test_a_level_and_its_margin(family, law):
    margin = law.ppf(0.8) - law.mean()
    assert value("RISK_ADJUSTMENT", law.mean(), law.std(), 0.8, None, family) == pytest.approx(margin)
    assert value("RISK_ADJUSTMENT", law.mean(), law.std(), None, margin, family) == pytest.approx(0.8)


def test_a_risk_adjustment_needs_a_level_or_a_margin():
    assert "neither" in reason("RISK_ADJUSTMENT", 100, 10)
    assert "both" in reason("RISK_ADJUSTMENT", 100, 10, 0.75, 5)
    assert "positive" in reason("RISK_ADJUSTMENT", -100, 10, 0.75)
    assert value("RISK_ADJUSTMENT", 100, 0, 0.75) == 0


def test_units_change_nothing():
    def scaled(triangle):
        return [triangle[0], *([row[0], *(cell and cell * 1e6 for cell in row[1:])] for row in triangle[1:])]

    for name, triangles in (("ONE_YEAR_RISK", [RAA]), ("MUNICH_CHAINLADDER", [PAID, INCURRED])):
        base, large = (frame(name, *each, "cumulative").iloc[:, :3] for each in (triangles, map(scaled, triangles)))
        np.testing.assert_allclose(large / 1e6, base, atol=1e-6)


def test_munich_does_not_warn_where_little_is_paid_at_first():
    line = sample("clrd").groupby("LOB").sum().loc["wkcomp"]
    paid, incurred = as_cells(line["CumPaidLoss"]), as_cells(line["IncurLoss"])
    assert corner("MUNICH_CHAINLADDER", paid, incurred, "cumulative") == "Origin"


def test_both_munich_reserves_are_ultimates_less_the_paid():
    separate, paid = developed(sample("mcl")), np.array(per_origin(sample("mcl")["paid"].latest_diagonal))
    adjusted = chainladder.MunichAdjustment(paid_to_incurred=("paid", "incurred")).fit_transform(separate)
    ultimates = chainladder.Chainladder().fit(adjusted).ultimate_
    ours = frame("MUNICH_CHAINLADDER", PAID, INCURRED, "cumulative")
    for name in ("paid", "incurred"):
        reserves = per_origin(ultimates[name]) - paid
        assert ours[f"Reserve on {name}"].tolist() == pytest.approx([*reserves, reserves.sum()])
    assert ours["Paid to incurred"].tolist()[:-1] == pytest.approx(
        np.divide(per_origin(ultimates["paid"]), per_origin(ultimates["incurred"]))
    )


def test_an_origin_with_nothing_paid_adds_nothing_to_macks_error():
    errors = frame("MACK_CHAINLADDER", [*RAA[:-1], [1990, 0, *[None] * 9]], "cumulative")["Standard error"]
    peer = chainladder.MackChainladder().fit(developed(sample("raa")))
    assert errors.tolist()[:-1] == pytest.approx([*per_origin(peer.summary_)[:-1], 0])
