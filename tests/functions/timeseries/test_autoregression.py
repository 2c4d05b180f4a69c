"""Expected values: statsmodels' VAR and OLS, and Chow tests fitted one by one."""

import numpy as np
import pandas as pd
import pytest

from support import as_frame, cells, column, corner, frame, reason, rows, stats, study_grid
from support.references import checked

MACRO = study_grid("monetary-transmission", "standin-us-macro.csv")
SERIES = as_frame(MACRO)
Y = SERIES.to_numpy()
SHIFTS = np.column_stack([np.arange(1, 130) >= 41, np.maximum(np.arange(1, 130) - 40, 0)])  # from 1983Q1


def peer(exogenous=None):
    from statsmodels.tsa.api import VAR

    return VAR(Y, exogenous)


def simulated(matrix, length, seed=0):
    series = np.random.default_rng(seed).normal(size=(length, len(matrix)))
    for row in range(1, length):
        series[row] += np.array(matrix) @ series[row - 1]
    return series


@checked("VAR_FIT", against="statsmodels")
@pytest.mark.parametrize("trend", ["n", "c", "ct"])
@pytest.mark.parametrize("lags", [1, 3])
def test_the_fit_agrees_with_statsmodels(lags, trend):
    fit = peer().fit(lags, trend=trend)
    terms = frame("VAR_FIT", MACRO, lags, trend, "show=coefficients")
    assert terms["Estimate"].tolist() == pytest.approx(fit.params.T.ravel())
    assert terms["Standard error"].tolist() == pytest.approx(fit.stderr.T.ravel())
    assert frame("VAR_FIT", MACRO, lags, trend, "show=residuals").to_numpy() == pytest.approx(fit.resid)
    assert frame("VAR_FIT", MACRO, lags, trend, "show=roots")["Modulus"].tolist() == pytest.approx(
        sorted(1 / abs(fit.roots), reverse=True)
    )
    assert frame("VAR_FIT", MACRO, lags, trend).iloc[:, 3:].to_numpy() == pytest.approx(fit.resid_corr)
    whiteness = fit.test_whiteness(12, adjusted=True)
    assert list(stats("VAR_FIT", MACRO, lags, trend, "show=diagnostics").values()) == pytest.approx(
        [whiteness.test_statistic, whiteness.df, whiteness.pvalue, 129 - lags]
    )


def test_one_equation_with_an_exogenous_series_is_ols():
    from statsmodels.api import OLS

    fit = OLS(Y[1:, 0], np.column_stack([np.ones(128), Y[1:, 2], Y[:-1, 0]])).fit()
    rate, inflation = (cells(SERIES[[name]], labels=True) for name in ("Rate", "Inflation"))
    newest_first = [inflation[0], *inflation[:0:-1]]
    terms = frame("VAR_FIT", rate, 1, "c", newest_first, "show=coefficients")
    assert terms["Term"].tolist() == ["Constant", "Inflation", "Rate, lag 1"]
    assert terms["p-value"].tolist() == pytest.approx(fit.pvalues)
    autocorrelation = fit.resid[1:] @ fit.resid[:-1] / fit.ssr
    assert rows("VAR_FIT", rate, 1, "c", inflation)[1][1:4] == pytest.approx(
        [fit.rsquared, fit.scale**0.5, autocorrelation]
    )


@checked("VAR_LAGS", against="statsmodels")
@pytest.mark.parametrize(("break_at", "exogenous"), [(None, None), ("1983Q1", SHIFTS)])
def test_lag_criteria_agree_with_statsmodels(break_at, exogenous):
    expected = peer(exogenous).select_order(8, "ct")
    result = frame("VAR_LAGS", MACRO, "ct", 8, break_at)
    for ours, theirs in {"AIC": "aic", "BIC": "bic", "HQC": "hqic"}.items():
        assert result[ours].tolist() == pytest.approx([*expected.ics[theirs][1:], expected.selected_orders[theirs]])


def test_the_default_highest_order():
    assert frame("VAR_LAGS", MACRO).index[-2] == 12
    assert frame("VAR_LAGS", MACRO[:41]).index[-2] == 3  # 37 usable rows for 10 regressors
    assert frame("VAR_LAGS", MACRO, "break_at=9").index[-2] == 5
    assert "chosen by AIC, BIC, HQC" in corner("VAR_LAGS", MACRO, "c", 1)
    assert "need at least 44" in reason("VAR_LAGS", MACRO[:41], "c", 10)


@pytest.mark.parametrize("break_at", ["1983Q1", "1983-02-15", 41, 1983])
def test_a_break_is_a_label_or_a_row(break_at):
    assert "new regime from 1983Q1" in corner("VAR_LAGS", MACRO, "c", 2, break_at)


def test_a_break_must_lie_well_inside_the_data():
    assert "from 1973Q1 to 2005Q1" in reason("VAR_LAGS", MACRO, "c", 2, "2010Q1")
    assert "each needs at least 5" in reason("VAR_LAGS", MACRO, "c", 2, 5)


@checked("GRANGER_TEST", against="statsmodels")
@pytest.mark.parametrize(("causes", "effects"), [([0], [2]), ([0, 1], [2]), ([2], [0, 1])])
def test_granger_agrees_with_statsmodels(causes, effects):
    fit = peer().fit(3, trend="ct")
    wald, f = (fit.test_causality(effects, causes, kind) for kind in ("wald", "f"))
    names = [column(SERIES.columns[side]) for side in (causes, effects)]
    assert rows("GRANGER_TEST", MACRO, 3, *names, "ct")[1][2:9] == pytest.approx(
        [wald.test_statistic, wald.df, wald.pvalue, f.test_statistic, *f.df, f.pvalue]
    )


def test_the_single_equation_p_value_is_the_textbook_one():
    from statsmodels.tsa.stattools import grangercausalitytests

    expected = grangercausalitytests(SERIES[["Inflation", "Rate"]], [2])[2][0]["ssr_ftest"][1]
    result = frame("GRANGER_TEST", cells(SERIES[["Rate", "Inflation"]]), 2, "Rate", "Inflation")
    assert result["p-value, one equation"].item() == pytest.approx(expected)


def test_granger_names_the_direction():
    data = cells(pd.DataFrame(simulated([[0.5, 0], [0.8, 0.2]], 200), columns=["oil", "CPI"]))
    result = frame("GRANGER_TEST", data, 1)
    assert result["Finding at 5%"].tolist() == ["oil causes CPI", "no evidence that CPI causes oil"]
    assert result["Stars"].iloc[0] == "***"
    assert result.index.name == "Cause (VAR with 1 lag)"


def test_granger_pairs():
    def pairs(*arguments):
        return [tuple(row[:2]) for row in rows("GRANGER_TEST", MACRO, 1, *arguments)[1:]]

    assert len(set(pairs())) == 6
    assert pairs("rate") == [("Rate", "Exchange rate"), ("Rate", "Inflation")]
    assert pairs(None, "1;3") == [("Exchange rate", "Rate and Inflation")]
    assert "both a cause and an effect" in reason("GRANGER_TEST", MACRO, 1, "1;2", "Rate")
    assert "every column" in reason("GRANGER_TEST", MACRO, 1, "1;2;3")


@checked("VAR_IRF", against="statsmodels")
def test_responses_agree_with_statsmodels():
    def responses(*arguments):
        return frame("VAR_IRF", MACRO, 3, 10, "ct", *arguments).to_numpy().reshape(-1, 3, 3).swapaxes(1, 2)

    fit = peer().fit(3, trend="ct")
    expected = fit.irf(10)
    assert responses("cholesky") == pytest.approx(expected.orth_irfs)
    assert responses("plain") == pytest.approx(expected.irfs)
    assert responses("unit") == pytest.approx(expected.orth_irfs / np.diag(expected.orth_irfs[0]))
    assert responses("show=cumulative") == pytest.approx(expected.orth_cum_effects)
    assert responses("plain", "show=variance") == pytest.approx(fit.fevd(10).decomp.swapaxes(0, 1))
    assert responses("break_at=1983Q1") == pytest.approx(peer(SHIFTS).fit(3, trend="ct").irf(10).orth_irfs)


def test_peaks_show_the_price_puzzle():
    path = peer().fit(3, trend="ct").irf(36).orth_irfs[:, 2, 0]
    peak = abs(path).argmax()
    result = frame("VAR_IRF", MACRO, 3, 36, "ct", "show=peaks")
    assert result.loc["Rate -> Inflation"].tolist() == pytest.approx([path[peak], peak, 9])
    decay = column(simulated([[0.7]], 100)[:, 0])
    assert rows("VAR_IRF", decay, 1, "shock=unit", "show=peaks")[1] == ["X1 -> X1", 1, 0, ""]


def test_bands_have_the_width_of_the_asymptotic_ones():
    data = column(simulated([[0.5]], 400)[:, 0] + 50)
    estimate, lower, upper = frame("VAR_IRF", data, 1, 1, "shock=plain", "confidence=0.9", "reps=600").loc[1]
    assert lower < estimate < upper
    assert upper - lower == pytest.approx(2 * 1.645 * np.sqrt((1 - estimate**2) / 400), rel=0.12)
    assert rows("VAR_IRF", data, 1, "reps=5", "seed=1") != rows("VAR_IRF", data, 1, "reps=5")


@checked("QLR_TEST", against="Chow tests fitted one by one")
def test_qlr_is_the_largest_of_the_chow_tests():
    x = np.column_stack([np.ones(127), Y[1:-1], Y[:-2]])

    def squares(part):
        return np.linalg.lstsq(x[part], Y[2:][part], rcond=None)[1]

    split = np.array([squares(slice(size)) + squares(slice(size, None)) for size in range(20, 108)])
    expected = (squares(slice(None)) - split) / 7 / (split / (127 - 14))
    path = frame("QLR_TEST", MACRO, 2, "show=path")
    assert path.to_numpy() == pytest.approx(expected)
    assert path.index.tolist() == SERIES.index[22:110].tolist()
    assert (
        frame("QLR_TEST", MACRO, 2)["New regime from"].tolist() == SERIES.index[22 + expected.argmax(axis=0)].tolist()
    )


def test_qlr_finds_a_planted_break_and_its_two_p_values_agree_without_one():
    noise = np.random.default_rng(3).normal(size=200)
    calm = frame("QLR_TEST", column(noise), 1).iloc[0]
    assert calm["p-value"] == pytest.approx(calm["Asymptotic p-value"], abs=0.1)
    broken = frame("QLR_TEST", column(noise + 5 * (np.arange(1, 201) >= 120)), 1).iloc[0]
    assert broken[["New regime from", "p-value", "Stars"]].tolist() == [120, 1 / 500, "***"]


def test_qlr_on_a_long_series_and_on_one_that_starts_flat():
    noise = np.random.default_rng(0).normal(size=1100)
    assert rows("QLR_TEST", column(noise), 1)[1][3] == ""
    path = frame("QLR_TEST", column([0.25] * 30 + list(noise[:70])), 1, "show=path")
    assert "skipped" in path.index.name and path.index[0] == 33


def test_units_change_no_test():
    rescaled = cells(SERIES * [1e9, 1e-7, 1] + [1e12, 0, 0])
    for name, heading in (("GRANGER_TEST", "Wald"), ("JOHANSEN_TEST", "Trace"), ("VAR_FIT", "R²")):
        assert frame(name, rescaled, 2)[heading].tolist() == pytest.approx(frame(name, MACRO, 2)[heading].tolist())


@pytest.mark.parametrize("name", ["VAR_FIT", "VAR_IRF", "GRANGER_TEST", "JOHANSEN_TEST", "QLR_TEST"])
def test_unusable_systems_are_refused(name):
    assert "Peg is constant" in reason(name, cells(SERIES.assign(Peg=4.2)), 2)
    assert "Real" in reason(name, cells(SERIES.assign(Real=SERIES["Rate"] - SERIES["Inflation"])), 2)
    assert "jump from 1975Q1 to 1975Q3" in reason(name, MACRO[:10] + MACRO[11:], 2)
    assert "found 9 rows" in reason(name, MACRO[:10], 2)


def test_other_refusals_and_warnings():
    assert "test_lags" in reason("VAR_FIT", MACRO, 3, "test_lags=3", "show=diagnostics")
    assert "give its rank" in reason("VAR_IRF", MACRO, 2, "trend=rc")
    assert "two parts" in reason("QLR_TEST", MACRO[:16], 2)
    assert "explosive" in corner("VAR_IRF", column(simulated([[1.1]], 60)[:, 0]), 1)
