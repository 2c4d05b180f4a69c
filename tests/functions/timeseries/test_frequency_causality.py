"""Expected values: F tests in statsmodels' OLS, a spectrum, and simulated prices with no causality at frequency 2."""

from pathlib import Path

import numpy as np
import pytest

from quantsheet.addin.files.tables import load_table
from support import as_frame, cells, frame, reason, rows, study_grid
from support.references import checked

PEPPER = np.log(as_frame(study_grid("frequency-causality", "standin-pepper.csv"))).diff().iloc[1:]
PRICES = rows("SERIES_TRANSFORM", load_table(str(Path(__file__).with_name("simulated-prices.csv"))).rows, "log, diff")


@checked("FREQUENCY_CAUSALITY", against="statsmodels")
@pytest.mark.parametrize(("size", "extra"), [(2, 0), (2, 1), (3, 0)])
def test_it_is_an_f_test_of_two_restrictions(size, extra):
    from statsmodels.api import OLS

    y = np.column_stack([PEPPER, np.random.default_rng(0).normal(size=len(PEPPER))])[:, :size]
    order = 4 + extra
    lagged = [y[order - lag : -lag, series] for series in range(size) for lag in range(1, order + 1)]
    fit = OLS(y[order:, 1], np.column_stack([*lagged, np.ones(len(y) - order)])).fit()
    result = frame("FREQUENCY_CAUSALITY", cells(y), 4, 1, 2, "c", extra, 5)
    for k, (frequency, row) in enumerate(result.iterrows(), 1):
        restrictions = np.zeros((2, len(fit.params)))
        restrictions[:, :4] = np.cos(k * np.pi / 5 * np.arange(1, 5)), np.sin(k * np.pi / 5 * np.arange(1, 5))
        test = fit.f_test(restrictions)
        assert [frequency, *row[["Period", "Wald", "F", "p-value"]]] == pytest.approx(
            [k * np.pi / 5, 10 / k, 2 * test.fvalue, test.fvalue, test.pvalue]
        )
    assert result["Geweke measure"].isna().all() == (size > 2 or extra > 0)


def test_gewekes_measure_is_the_log_ratio_of_the_spectrum_to_its_own_part():
    from statsmodels.tsa.api import VAR

    fit = VAR(PEPPER.to_numpy()).fit(4)
    sigma, weights = fit.sigma_u, fit.ma_rep(200)[:, 1]
    for frequency, measure in frame("FREQUENCY_CAUSALITY", cells(PEPPER), 4, 1, 2, "points=6")[
        "Geweke measure"
    ].items():
        transfer = np.exp(-1j * frequency * np.arange(201)) @ weights
        spectrum = (transfer @ sigma @ transfer.conj()).real
        from_cause = (sigma[0, 0] - sigma[0, 1] ** 2 / sigma[1, 1]) * abs(transfer[0]) ** 2
        assert measure == pytest.approx(np.log(spectrum / (spectrum - from_cause)))


def test_bands_of_pepper_prices():
    bands = frame("FREQUENCY_CAUSALITY", cells(PEPPER), 4, "Black pepper", "White pepper", "show=bands")
    assert "whether Black pepper causes White pepper" in bands.index.name
    assert bands.iloc[:, :2].to_numpy() == pytest.approx(np.array([[0.03, 1.24], [1.87, 3.11]]), abs=0.03)
    assert bands["Longest period"].iloc[0] == pytest.approx(200)


def test_the_planted_gap_and_the_silent_direction():
    result = frame("FREQUENCY_CAUSALITY", PRICES, 3, "Leader", "Follower")
    significant = result["p-value"] < 0.05
    assert significant[:1.8].all() and not significant[1.9:2.1].any()
    assert significant.equals(result["Wald"] > result["Critical Wald"])
    assert (
        rows("FREQUENCY_CAUSALITY", PRICES, 3, "Follower", "Leader", "show=bands")[1][0] == "no significant frequency"
    )


def test_curves_take_several_orders_and_other_views_one():
    curves = frame("FREQUENCY_CAUSALITY", PRICES, "3;8", 2, 1, "show=curves")
    longest = frame("FREQUENCY_CAUSALITY", PRICES, 8, 2, 1)
    assert curves[["Wald, 8 lags", "Critical Wald"]].to_numpy() == pytest.approx(
        longest[["Wald", "Critical Wald"]].to_numpy()
    )
    assert "curves" in reason("FREQUENCY_CAUSALITY", PRICES, "3;8", 2, 1)
    assert "GRANGER_TEST" in reason("FREQUENCY_CAUSALITY", PRICES, 2, 2, 1)
    assert "both Leader" in reason("FREQUENCY_CAUSALITY", PRICES, 3, 2, "leader")
