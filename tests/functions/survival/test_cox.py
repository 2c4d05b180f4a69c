import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from lifelines.datasets import load_rossi
from statsmodels.duration.hazard_regression import PHReg

from support import cells, column, frame, reason, rows, stats
from support.references import checked


def sample(size=200):
    random = np.random.default_rng(0)
    x = pd.DataFrame({"age": random.normal(1, 1, size), "sex": random.integers(0, 2, size)})
    times = np.ceil(4 * random.exponential(np.exp(-0.4 * x.age + 0.5 * x.sex)))
    return times, random.integers(0, 3, size), x, random.integers(0, 3, size)


@checked("COX_FIT", against="statsmodels")
@pytest.mark.parametrize("ties", ["efron", "breslow"])
@pytest.mark.parametrize("stratified", [False, True])
def test_counts_against_statsmodels_on_repeated_rows(ties, stratified):
    times, causes, x, strata = sample()
    counts = np.random.default_rng(1).integers(0, 4, len(times))
    each = np.arange(len(times)).repeat(counts)
    model = PHReg(times[each], x.to_numpy()[each], causes[each] > 0, strata=strata[each] * stratified, ties=ties)
    peer = model.fit()
    arguments = (
        column(times),
        column(causes > 0),
        cells(x),
        column(strata) if stratified else None,
        column(counts),
        ties,
    )
    ours = frame("COX_FIT", *arguments, 0.9)
    expected = np.column_stack([peer.params, peer.bse, peer.pvalues, np.exp(peer.conf_int(0.1))])
    assert ours[["Estimate", "Standard error", "p-value", "Lower", "Upper"]].to_numpy() == pytest.approx(expected)
    fit = stats("COX_FIT", *arguments, "show=fit")
    assert [fit["Null log-likelihood"], fit["Log-likelihood"]] == pytest.approx([model.loglike(np.zeros(2)), peer.llf])
    assert fit["n"] == counts.sum()


@checked("COX_FIT", against="lifelines")
def test_the_rossi_data_against_lifelines():
    data = load_rossi()
    peer = CoxPHFitter().fit(data, "week", "arrest", fit_options={"precision": 1e-12, "r_precision": 1e-14})
    arguments = column(data.week, "week"), column(data.arrest, "arrest"), cells(data.drop(columns=["week", "arrest"]))
    ours, fit = frame("COX_FIT", *arguments), stats("COX_FIT", *arguments, "show=fit")
    assert ours["Estimate"].to_dict() == pytest.approx(peer.params_.to_dict(), abs=1e-6)
    ratio_test = peer.log_likelihood_ratio_test()
    expected = [ratio_test.test_statistic, ratio_test.p_value, peer.AIC_partial_]
    assert [fit["Chi-square"], fit["p-value"], fit["AIC"]] == pytest.approx(expected)


def test_the_baseline_is_breslows_at_zero():
    times, causes, x, strata = sample()
    risk = np.exp(x.to_numpy() @ PHReg(times, x, causes > 0, strata=strata, ties="efron").fit().params)
    ours = frame("COX_FIT", column(times), column(causes > 0), cells(x), column(strata), "show=baseline")
    for stratum, own in ours.groupby(level=0):
        events = np.flatnonzero((strata == stratum) & (causes > 0))
        jumps = np.array([1 / risk[(strata == stratum) & (times >= times[event])].sum() for event in events])
        expected = [jumps[times[events] <= time].sum() for time in np.unique(times[events])]
        assert own["Cumulative hazard"].tolist() == pytest.approx(expected)
        assert own["Survival"].tolist() == pytest.approx(np.exp(-np.array(expected)))


def test_units_origin_and_text_change_nothing():
    times, causes, x, _ = sample()
    plain = frame("COX_FIT", column(times), column(causes > 0), cells(x))
    recoded = x.assign(age=1e12 + 1e9 * x.age, sex=x.sex.map({0: "f", 1: "m"}))
    ours = frame("COX_FIT", column(times / 7), column(causes > 0), cells(recoded))
    assert ours.index.name == "Term (hazard ratios are against sex: f)" and list(ours.index) == ["age", "sex: m"]
    assert ours["Wald"].tolist() == pytest.approx(plain["Wald"].tolist())


def test_a_strong_effect_and_an_outlier_are_no_separation():
    times, x = np.arange(1.0, 61), -np.arange(60.0)
    x[[10, 11, 30, 31]] = x[[11, 10, 31, 30]]
    peer = PHReg(times, x[:, None]).fit()
    assert frame("COX_FIT", column(times), column([1] * 60), column(x)).iloc[0, 0] == pytest.approx(peer.params[0])
    times, causes, x, _ = sample()
    peer = PHReg(times, x[["age"]], causes > 0, ties="efron").fit()
    with_outlier = column([*times, 99]), column([*(causes > 0), False]), column([*x.age, -99_999])
    assert frame("COX_FIT", *with_outlier).iloc[0, 0] == pytest.approx(peer.params[0])


def test_a_rare_and_deadly_exposure_does_not_derail_the_search():
    arguments = column([1, 1, 2, 3]), column([1, 1, 0, 0]), column([1, 0, 1, 0]), None, column([9, 1, 1, 99_999])
    assert frame("COX_FIT", *arguments, "breslow")["Hazard ratio"].iloc[0] == pytest.approx(0.9 / 1e-5)


@pytest.mark.parametrize("size", [30, 3000])
def test_separation_names_its_term(size):
    times, causes, x, _ = sample(size)
    never_fails = x.assign(rare=(np.cumsum(causes == 0) <= 2) & (causes == 0))
    for data, term in ((never_fails, "rare"), (x.assign(score=-times), "score")):
        found = reason("COX_FIT", column(times), column(causes > 0), cells(data), code="#NUM!")
        assert f"{term} grows without bound" in found


def test_terms_that_cannot_be_estimated():
    times, causes, x, strata = sample()
    spells = column(times), column(causes > 0)
    assert "flat is constant" in reason("COX_FIT", *spells, cells(x.assign(flat=0.1)))
    assert "twice is constant or collinear" in reason("COX_FIT", *spells, cells(x.assign(twice=2 * x.age + 1)))
    assert "site is constant" in reason("COX_FIT", *spells, cells(x.assign(site=strata)), column(strata))
    assert "at least one event" in reason("COX_FIT", column(times), column(causes * 0), cells(x))


@checked("LUNN_MCNEIL", against="statsmodels")
def test_lunn_mcneil_against_statsmodels_on_its_copied_rows():
    times, causes, x, _ = sample()
    arguments = column(times), column(causes), cells(x)
    copied = frame("LUNN_MCNEIL", *arguments, "show=data")
    assert len(copied) == 400 and copied["Status"].sum() == (causes > 0).sum()
    peer = PHReg(copied.Time, copied.iloc[:, 4:], copied.Status, strata=copied.Stratum, ties="efron").fit()
    ours = frame("LUNN_MCNEIL", *arguments)
    assert ours[["Estimate", "Standard error"]].to_numpy() == pytest.approx(np.column_stack([peer.params, peer.bse]))
    assert ours.loc[2, "Estimate"].tolist() == pytest.approx(PHReg(times, x, causes == 2, ties="efron").fit().params)
    fit = stats("LUNN_MCNEIL", *arguments, "show=fit")
    assert [fit["n"], fit["df"], fit["Log-likelihood"]] == pytest.approx([200, 4, peer.llf])
    wald = (peer.params[:2] - peer.params[2:]) ** 2 / (peer.bse[:2] ** 2 + peer.bse[2:] ** 2)
    assert frame("LUNN_MCNEIL", *arguments, "show=equality")["Chi-square"].tolist() == pytest.approx(wald)


def test_lunn_mcneil_names_the_cause_that_separates():
    times, causes, x, _ = sample()
    arguments = column(times), column(np.where((causes == 2) & (x.sex == 1), 0, causes)), cells(x)
    assert "sex for 2 grows without bound" in reason("LUNN_MCNEIL", *arguments, code="#NUM!")
    assert len(rows("LUNN_MCNEIL", column(times), column(causes > 0), cells(x), "ties=breslow")) == 3
    assert "1 cause" in reason("LUNN_MCNEIL", column(times), column(causes > 0), cells(x), "show=equality")


def test_concordance_and_predictions_against_lifelines():
    rossi = load_rossi()
    x, new = rossi[["fin", "age", "prio"]], pd.DataFrame({"prio": [18, 0], "age": [17, 40], "fin": [0, 1]})
    peer = CoxPHFitter().fit(rossi[["week", "arrest", *x]], "week", "arrest")
    arguments = column(rossi.week), column(rossi.arrest), cells(x)
    assert stats("COX_FIT", *arguments, "show=fit")["Concordance"] == pytest.approx(peer.concordance_index_)
    ours = frame("COX_FIT", *arguments, "new_cases=", cells(new), "show=predictions")
    assert ours["Relative hazard"].tolist() == pytest.approx(peer.predict_partial_hazard(new).tolist(), rel=1e-4)
    assert ours["Median"].astype(float).fillna(np.inf).tolist() == peer.predict_median(new).tolist()
    gaps = (new - x.mean())[x.columns].to_numpy()
    errors = np.sqrt(np.diag(gaps @ peer.variance_matrix_.to_numpy() @ gaps.T))
    assert np.log(ours["Upper"] / ours["Relative hazard"]).tolist() == pytest.approx(1.959964 * errors, rel=1e-4)
    assert "new_cases is missing" in reason("COX_FIT", *arguments, "show=predictions")


def test_diagnostics_take_counts_as_repeated_rows_and_text_as_one_variable():
    times, causes, x, levels = sample()
    x, counts = x.assign(kind=np.array(list("abc"))[levels]), np.random.default_rng(1).integers(0, 4, len(times))
    each = np.arange(len(times)).repeat(counts)
    for view in ("fit", "proportionality"):
        counted = frame("COX_FIT", column(times), column(causes > 0), cells(x), None, column(counts), f"show={view}")
        repeated = frame("COX_FIT", column(times[each]), column(causes[each] > 0), cells(x.iloc[each]), f"show={view}")
        assert counted.to_numpy() == pytest.approx(repeated.to_numpy())
    assert counted["df"].to_dict() == {"age": 1, "sex": 1, "kind": 2, "All variables": 4}
