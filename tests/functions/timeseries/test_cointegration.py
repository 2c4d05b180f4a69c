"""Expected values: Johansen and Juselius (1990), statsmodels' VECM, and eigenvalue problems solved directly."""

import numpy as np
import pytest

from support import as_frame, cells, corner, frame, reason, rows, stats, study_grid, value
from support.references import checked

LOGS = np.log(as_frame(study_grid("oil-price-causality", "standin-series.csv")))
TIME = np.arange(1, 233)
SHIFT, SLOPE = 1.0 * (TIME >= 165), np.maximum(TIME - 164.0, 0)
CODES = {"n": "n", "rc": "ci", "c": "co", "rt": "coli", "ct": "colo", "rct": "cili"}


def economy(name):
    return LOGS[[f"Production {name}", f"Prices {name}", "Oil"]]


A, B = (cells(economy(name), labels=True) for name in "AB")


def peer(name, lags, rank, trend, inside=None):
    from statsmodels.tsa.vector_ar.vecm import VECM

    series = economy(name).to_numpy()
    return VECM(series, k_ar_diff=lags - 1, coint_rank=rank, deterministic=CODES[trend], exog_coint=inside).fit()


def eigenvalues(changes, long_run, short_run):
    r0, r1 = (each - short_run @ np.linalg.lstsq(short_run, each, rcond=None)[0] for each in (changes, long_run))
    product = np.linalg.solve(r0.T @ r0, r0.T @ r1) @ np.linalg.solve(r1.T @ r1, r1.T @ r0)
    return sorted(np.linalg.eigvals(product).real, reverse=True)


@checked("JOHANSEN_TEST", against="Johansen and Juselius's Danish example")
def test_danish_money_demand():
    from statsmodels.datasets import danish_data

    data = cells(danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]])
    result = frame("JOHANSEN_TEST", data, 2, "rc", "seasons=4")
    assert result["Trace"].tolist() == pytest.approx([49.14, 19.06, 8.69, 2.35], abs=0.005)
    assert result["Maximum eigenvalue"].tolist() == pytest.approx([30.09, 10.36, 6.34, 2.35], abs=0.005)


@checked("JOHANSEN_TEST", against="statsmodels")
def test_the_case_that_statsmodels_shares():
    from statsmodels.tsa.vector_ar.vecm import coint_johansen

    expected = coint_johansen(economy("B").to_numpy(), 0, 2)
    result = frame("JOHANSEN_TEST", B, 3)
    assert result["Trace"].tolist() == pytest.approx(expected.lr1)
    assert result["Critical trace"].tolist() == pytest.approx(expected.cvt[:, 1], abs=0.15)
    assert result["Critical maximum"].tolist() == pytest.approx(expected.cvm[:, 1], abs=0.25)
    assert "3 lags in levels, 2 in differences" in result.index.name


@pytest.mark.parametrize("trend", ["n", "rc", "c", "rt", "ct"])
@pytest.mark.parametrize("lags", [1, 2])
def test_the_statistics_are_likelihood_ratios_of_statsmodels_fits(lags, trend):
    ratio = 2 * (peer("B", lags, 2, trend).llf - peer("B", lags, 1, trend).llf)
    assert frame("JOHANSEN_TEST", B, lags, trend).loc[1, "Maximum eigenvalue"] == pytest.approx(ratio, rel=1e-5)


@pytest.mark.parametrize("trend", ["rc", "rt"])
def test_a_known_break(trend):
    y = economy("A").to_numpy()
    changes, ones = np.diff(y, axis=0), np.ones(230)
    inside = [TIME[1:-1], SLOPE[1:-1]] if trend == "rt" else [ones, SHIFT[1:-1]]
    outside = [TIME[2:] == 165, TIME[2:] == 166, *([ones, SHIFT[2:]] if trend == "rt" else [])]
    expected = eigenvalues(changes[1:], np.column_stack([y[1:-1], *inside]), np.column_stack([changes[:-1], *outside]))
    result = frame("JOHANSEN_TEST", A, 2, trend, "2008-09")
    assert result["Eigenvalue"].tolist() == pytest.approx(expected)
    assert result["p-value of maximum"].isna().all()


def test_critical_values_with_a_break():
    result = frame("JOHANSEN_TEST", A, 2, "rt", "2008-09")
    assert result["Critical trace"].tolist() == pytest.approx([56.7, 35.4, 18.2], abs=0.7)
    # A break at the very start only adds a chi-square with 1 df to each dimension: the mean is 4.06 + 1.
    p = [value("PVALUE_FROM_STATISTIC", "trace", x, "rc", 1, 0.002) for x in np.arange(0.25, 30, 0.5)]
    assert sum(p) / 2 == pytest.approx(5.06, abs=0.2)


def test_the_choice_of_model():
    assert stats("JOHANSEN_TEST", A, 2, "rt", "show=choice") == {"Rank": 0, "Model": "VAR in differences"}
    assert stats("JOHANSEN_TEST", A, 2, "rt", "2008-09", "show=choice") == {"Rank": 1, "Model": "VECM"}
    noise = cells(np.random.default_rng(0).normal(size=(80, 2)))
    assert stats("JOHANSEN_TEST", noise, 1, "show=choice") == {"Rank": 2, "Model": "VAR in levels"}


@checked("VECM_FIT", against="statsmodels")
@pytest.mark.parametrize("trend", CODES)
@pytest.mark.parametrize(("lags", "rank"), [(2, 1), (3, 2)])
def test_the_vecm_agrees_with_statsmodels(lags, rank, trend):
    def close(expected):
        return pytest.approx(np.ravel(expected, "F"), rel=1e-4, abs=1e-8)

    fit = peer("B", lags, rank, trend)
    result = frame("VECM_FIT", B, lags, rank, trend).rename_axis(None)
    assert result.loc["Relation", "Estimate"].tolist() == close(np.vstack([fit.beta, fit.det_coef_coint]))
    assert result.loc["Loading", "Estimate"].tolist() == close(fit.alpha)
    assert result.loc["Loading", "Standard error"].tolist() == close(fit.stderr_alpha)
    if rank == 1:
        assert result.loc["Relation", "Standard error"].tolist()[1:] == close(fit.stderr_coint[1:])
    short_run = frame("VECM_FIT", B, lags, rank, trend, "show=short_run")
    changes = short_run[short_run["Term"].str.startswith("Change")]
    assert changes["Estimate"].tolist() == close(fit.gamma.T)
    assert changes["Standard error"].tolist() == close(fit.stderr_gamma.T)
    responses = frame("VAR_IRF", B, lags, 12, trend, "cholesky", rank).to_numpy().reshape(-1, 3, 3).swapaxes(1, 2)
    assert responses == pytest.approx(fit.irf(12).orth_irfs, rel=1e-4, abs=1e-8)


def test_the_papers_model_with_a_break():
    from statsmodels.stats.diagnostic import acorr_ljungbox

    def view(name):
        return frame("VECM_FIT", A, 2, 1, "rct", "2008-09", name)

    fit = peer("A", 2, 1, "rct", np.column_stack([SHIFT, SLOPE]))
    weights = np.vstack([fit.beta, fit.det_coef_coint]).ravel()
    assert view("summary")["Estimate"].tolist()[:7] == pytest.approx(weights, rel=1e-5)
    assert view("residuals").to_numpy() == pytest.approx(fit.resid, abs=1e-7)
    terms = np.column_stack([economy("A"), np.ones(232), TIME, SHIFT, SLOPE])
    assert view("error_correction")["Relation 1"].tolist() == pytest.approx(terms @ weights, abs=1e-6)
    assert view("break_tests")["Wald"].tolist()[:2] == pytest.approx(fit.tvalues_det_coef_coint[2:, 0] ** 2, rel=1e-4)
    boxes = [acorr_ljungbox(residuals, [12]).iloc[0].tolist() for residuals in fit.resid.T]
    assert view("diagnostics")[["Ljung-Box", "p-value"]].to_numpy() == pytest.approx(np.array(boxes), rel=1e-4)


def test_standard_errors_and_break_tests_at_rank_two():
    fit = peer("B", 2, 2, "rct", np.column_stack([SHIFT, SLOPE]))
    y = economy("B").to_numpy()
    free, lagged = np.column_stack([y[:, 2], np.ones(232), TIME, SHIFT, SLOPE])[1:-1], np.diff(y, axis=0)[:-1]
    net = free - lagged @ np.linalg.lstsq(lagged, free, rcond=None)[0]
    information = fit.alpha.T @ np.linalg.solve(fit.sigma_u, fit.alpha)
    covariance = np.kron(np.linalg.inv(net.T @ net), np.linalg.inv(information))
    result = frame("VECM_FIT", B, 2, 2, "rct", "2008-09").loc["Relation"].dropna(subset="t")
    assert result["Standard error"].tolist() == pytest.approx(
        np.diag(covariance).reshape(5, 2).T.ravel() ** 0.5, rel=1e-4
    )
    assert result["Standard error"].iloc[1] == pytest.approx(0.019859, abs=1e-6)
    shifts = fit.det_coef_coint[2:].ravel()
    joint = frame("VECM_FIT", B, 2, 2, "rct", "2008-09", "break_tests").loc["Neither"]
    assert [joint["Wald"], joint["df"]] == pytest.approx(
        [shifts @ np.linalg.solve(covariance[6:, 6:], shifts), 4], rel=1e-4
    )


def test_granger_with_an_extra_lag_is_that_of_statsmodels_vecm():
    expected = peer("A", 2, 1, "rct", np.column_stack([SHIFT, SLOPE])).test_granger_causality([0, 1], [2])
    result = rows("GRANGER_TEST", A, 2, "Oil", "1;2", "ct", 1, "2008-09")
    assert result[1][5:9] == pytest.approx([expected.test_statistic, *expected.df, expected.pvalue], rel=1e-5)


def test_bands_of_a_vecm_surround_its_lasting_response():
    result = frame("VAR_IRF", A, 2, 40, "rct", "unit", 1, "2008-09", "reps=60").loc[40]
    assert 0.5 < result["Lower Oil -> Oil"] < result["Oil -> Oil"] < result["Upper Oil -> Oil"] < 3


def test_refusals():
    for rank in (0, 3):
        assert "VAR_FIT" in reason("VECM_FIT", A, 2, rank)
    assert "restricted_constant or restricted_trend" in reason("JOHANSEN_TEST", A, 2, "c", "2008-09")
    assert "one of none" in reason("JOHANSEN_TEST", A, 2, "restricted_both")
    assert "break_at is missing" in reason("VECM_FIT", A, 2, 1, "show=break_tests")
    assert "no short-run part" in reason("VECM_FIT", A, 1, 1, "rc", "show=short_run")
    assert "new regime from 2008-09" in corner("VECM_FIT", A, 2, 1, "rc", "2008-09-30")
    assert frame("VECM_FIT", A, 2, 1, "c", 165, "break_tests").index.tolist() == ["No level shift"]
