import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.api import VAR

from support import cells, column, frame, reason

RANDOM = np.random.default_rng(0)
DATA = pd.DataFrame(RANDOM.normal(size=(60, 3)).cumsum(axis=0), columns=["Oil", "CPI", "Rate"])
OTHER = RANDOM.normal(size=64)


def limits(peer, **coming):
    return np.column_stack([each.T.ravel() for each in peer.forecast_interval(DATA.to_numpy(), 4, 0.1, **coming)])


@pytest.mark.parametrize(("trend", "code"), [("none", "n"), ("constant", "c"), ("trend", "ct")])
def test_forecasts_against_statsmodels(trend, code):
    ours = frame("VAR_FIT", cells(DATA), 2, trend, None, None, "forecast", 4, 0.9)
    assert ours[["Forecast", "Lower", "Upper"]].to_numpy() == pytest.approx(limits(VAR(DATA).fit(2, trend=code)))
    assert ours.loc["CPI", "Period"].tolist() == [61, 62, 63, 64]


def test_exogenous_terms_need_their_coming_values():
    padded, expected = (
        cells(DATA) + [[None] * 3] * 4,
        limits(VAR(DATA, OTHER[:60]).fit(2), exog_future=OTHER[60:, None]),
    )
    ours = frame("VAR_FIT", padded, 2, None, column(OTHER, "Tax"), None, "forecast", 4, 0.9)
    assert ours[["Forecast", "Lower", "Upper"]].to_numpy() == pytest.approx(expected)
    assert "found 4 rows after the data" in reason("VAR_FIT", padded, 2, None, column(OTHER, "Tax"), "show=forecast")
