import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from numpy.testing import assert_allclose
from scipy import stats

from quantsheet.addin.cells import ErrorValue
from support import cells, column, corner, frame, grid, reason, rows
from support.references import checked

DATA = sm.datasets.grunfeld.load_pandas().data[["firm", "year", "invest", "value", "capital"]]
PANEL = cells(DATA)
SHUFFLED = cells(DATA.sample(frac=1, random_state=0))
UNBALANCED = DATA.drop([0, 1, 19, 40, 41, 42, 219])


def slopes(*args):
    return frame("PANEL_OLS", *args).set_index("Term")


@pytest.mark.parametrize("panel", [PANEL, SHUFFLED])
@pytest.mark.parametrize(
    ("lags", "diff", "slope", "n"), [(0, 0, 0.141093, 220), (1, 0, 0.143814, 209), (0, 1, 0.082688, 209)]
)
def test_pooled_slopes_of_grunfeld_in_any_order_of_rows(panel, lags, diff, slope, n):
    row = slopes(panel, "invest", "value", lags, diff).loc["value"]
    assert (row.Estimate, row.n) == (pytest.approx(slope, abs=1e-6), n)


@checked("PANEL_OLS", against="statsmodels")
@pytest.mark.parametrize("errors", ["classical", "hc3", "hac", "cluster"])
@pytest.mark.parametrize(
    ("effects", "dummies"), [("none", ""), ("object", "+ firm"), ("period", "+ C(year)"), ("both", "+ firm + C(year)")]
)
def test_effects_and_errors_agree_with_dummies_in_statsmodels(effects, dummies, errors):
    firms = pd.factorize(UNBALANCED.firm)[0]
    covariance = {
        "classical": {},
        "hc3": {"cov_type": "HC3"},
        "hac": {"cov_type": "hac-panel", "cov_kwds": {"groups": firms, "maxlags": 4, "use_correction": False}},
        "cluster": {"cov_type": "cluster", "cov_kwds": {"groups": firms}},
    }[errors]
    fit = smf.ols(f"invest ~ value + capital {dummies}", UNBALANCED).fit(use_t=True, **covariance)
    ours = slopes(cells(UNBALANCED), "invest", "value, capital", f"effects={effects}", f"errors={errors}", "tails=1")
    assert list(ours.index) == ["Constant"] * (effects == "none") + ["value", "capital"]
    # The firms' dummies lie within the clusters, and count as one constant.
    factor = np.sqrt(fit.df_resid / (fit.df_resid + 10)) if errors == "cluster" and "firm" in dummies else 1
    ours, theirs = ours.loc["value"], [fit.params.value, fit.bse.value * factor, fit.rsquared]
    assert_allclose(ours[["Estimate", "Standard error", "R²"]], theirs)
    df = 10 if errors == "cluster" else fit.df_resid
    assert ours["p-value"] == pytest.approx(stats.t.sf(fit.tvalues.value / factor, df))


@pytest.mark.parametrize(
    ("effects", "values"),
    [("object", DATA.groupby("firm").value.transform("mean")), ("both", DATA.year - DATA.firm.str.len() / 7)],
)
def test_a_column_that_the_effects_absorb_is_named(effects, values):
    panel = cells(DATA.assign(fixed=values))
    assert "fixed is absorbed" in reason("PANEL_OLS", panel, "invest", "value, fixed", f"effects={effects}")


def test_windows_and_include_refer_to_the_row_of_y():
    data = DATA.assign(before=DATA.groupby("firm").value.shift(), large=DATA.invest > 30)
    expected = smf.ols("invest ~ before", data[data.large & data.year.between(1940, 1945)]).fit()
    windows = grid("window, first, last / War, 1940, 1945 / Later, 1990, 1995")
    for include in (cells(data[["large"]]), "large"):
        _, *body = rows("PANEL_OLS", cells(data), "invest", "value", 1, 0, windows, include)
        assert_allclose([row[2] for row in body[:2]], expected.params)
        assert body[2][0] == "Later" and isinstance(body[2][2], ErrorValue)


@checked("PANEL_CORRELATIONS", against="scipy")
def test_correlations_agree_with_scipy():
    data = DATA.assign(before=DATA.groupby("firm").value.shift(), kind=np.where(DATA.index < 100, "big", "small"))
    big = data[data.kind == "big"]
    views = {
        view: frame("PANEL_CORRELATIONS", PANEL, "invest", "value", "0; 1", 0, cells(data[["kind"]]), 1, view)
        for view in ("correlations", "t", "p_values", "counts")
    }
    assert list(views["t"].Group) == ["big", "small", "All"] * 2
    assert np.isnan(views["counts"].iloc[3][1935])
    for heading, part in ((1950, big[big.year == 1950]), ("Pooled", big.dropna())):
        test = stats.linregress(part.before, part.invest)
        expected = [test.rvalue, test.slope / test.stderr, test.pvalue / 2, len(part)]
        assert_allclose([view.iloc[3][heading] for view in views.values()], expected)


def test_a_period_with_two_pairs_is_undefined_and_one_ruled_out_is_blank():
    panel = grid("Firm, Year, y, x / A, 1, 1, 1 / A, 2, 2, 5 / A, 3, 4, 6 / B, 1, 3, 2 / B, 2, 1, 3 / B, 3, 0, 9")
    _, (_, _, first, second, _, pooled) = rows("PANEL_CORRELATIONS", panel, "y", "x", 0, 1)
    assert first == "" and second.code == "#DIV/0!"
    assert pooled == pytest.approx(np.corrcoef([1, 2, -2, -1], [4, 1, 1, 6])[0, 1])


def test_equal_steps_are_constant_whatever_their_rounding():
    panel = grid("Firm, Year, y, x / A, 1, 1, 100.1 / A, 2, 2, 100.2 / A, 3, 4, 100.3 / A, 4, 9, 100.4")
    assert "x does not vary" in reason("PANEL_OLS", panel, "y", "x", 0, 1)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("lag", ["", 10, "", "", 0]),
        ("diff", ["", 2, "", "", 6]),
        ("growth", ["", 0.2, "", "", ""]),
        ("mean", [14, 14, 14, 3, 3]),
        ("max", [20, 20, 20, 6, 6]),
    ],
)
def test_transforms_never_reach_across_a_gap_or_an_object(method, expected):
    panel = grid("Firm, Year, x / A, 2010, 10 / A, 2012, 12 / A, 2016, 20 / B, 2010, 0 / B, 2012, 6")
    assert [cell for (cell,) in rows("PANEL_TRANSFORM", panel, "x", method)[1:]] == pytest.approx(expected)


@pytest.mark.parametrize(
    "periods", [(201012, 201101, 201102), ("2010Q4", "2011Q1", "2011Q2"), ("2020-01-31", "2020-02-29", "2020-03-31")]
)
def test_codes_and_dates_step_through_the_periods_that_occur(periods):
    panel = [["Firm", "Period", "x"], *(["A", period, x] for period, x in zip(periods[::-1], (3, 2, 1), strict=True))]
    assert rows("PANEL_TRANSFORM", panel, "x") == column([2, 1, ""], "x")


@pytest.mark.parametrize(
    "periods",
    [
        ("2023Q1", "2023Q2", "2023Q4"),
        ("I kw. 2023", "II kw. 2023", "IV kw. 2023"),
        (202311, 202312, 202402),
        ("Nov-23", "Dec-23", "Feb-24"),
        ("2023-11-30", "2023-12-29", "2024-02-29"),
    ],
)
def test_a_period_that_the_whole_panel_lacks_is_not_stepped_over(periods):
    panel = [["Firm", "Period", "x"], *(["A", period, x] for period, x in zip(periods, (10, 20, 40), strict=True))]
    assert rows("PANEL_TRANSFORM", panel, "x", "diff") == column(["", 10, ""], "x")


def test_unusable_panels_say_why():
    assert "no place in time" in reason("PANEL_TRANSFORM", grid("Firm, Season, x / A, spring, 1 / A, autumn, 2"), "x")
    assert "repeated" in reason("PANEL_TRANSFORM", grid("Firm, Year, x / A, 2010, 1 / A, 2010, 2"), "x")
    assert "smaller lag" in reason("PANEL_OLS", PANEL, "invest", "value", 20)
    assert "1 incomplete row" in corner("PANEL_OLS", cells(DATA.drop(5)), "invest", "value", 1)


@checked("PANEL_TRANSFORM", against="pandas")
def test_transforms_against_pandas():
    firms, shuffled = DATA.groupby("firm").value, DATA.sample(frac=1, random_state=0)
    expected = {
        "lag": firms.shift(2),
        "diff": firms.diff(2),
        "growth": firms.pct_change(2),
        "mean": firms.transform("mean"),
        "max": firms.transform("max"),
    }
    for method, values in expected.items():
        ours = [
            np.nan if cell == "" else cell
            for (cell,) in rows("PANEL_TRANSFORM", cells(shuffled), "value", method, 2)[1:]
        ]
        assert_allclose(ours, values[shuffled.index])
