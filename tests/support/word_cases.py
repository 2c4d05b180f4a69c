"""Other arguments for the views and option words that a function's own example does not suit."""

import numpy as np
import pandas as pd

from support import cells, column, grid

RANDOM = np.random.default_rng(0)
NOISE = RANDOM.normal(size=(3, 40))
POSITIVE = column(RANDOM.lognormal(size=40), "Amount")
FIRMS = column(np.arange(40) // 4, "Firm")
X, Y = column(NOISE[0], "x"), column(NOISE[0] + NOISE[1], "y")
COUNTS, CLASSES = RANDOM.negative_binomial(2, 0.2, 40) + 1, 1 * (NOISE[0] + 2 * NOISE[1] > 0)
PANEL = cells(
    pd.DataFrame({"Firm": np.arange(40) // 4, "Year": 2020 + np.arange(40) % 4, "Sales": NOISE[0], "Adverts": NOISE[1]})
)
MODELLED = cells(pd.DataFrame({"Adverts": NOISE[0], "Sales": COUNTS, "Paid": CLASSES, "Firm": np.arange(40) // 4}))
WALKS = cells(pd.DataFrame({"Oil": NOISE[0].cumsum(), "CPI": NOISE[0].cumsum() + NOISE[1]}))
TRIANGLE = grid("100, 180, 220, 235 / 110, 190, 240 / 120, 230 / 130")
QUOTED = grid(
    "Time, Price, Volume, Bid, Ask / 45000.4, 10, 1, 10, 11 / 45000.5, 11, 1, 10, 11 / 45000.6, 10, 1, 10, 11"
)


def dated(step, **columns):
    days = pd.date_range("2022-01-03", periods=40, freq=step).strftime("%Y-%m-%d").rename("Date")
    return cells(pd.DataFrame(columns, days), labels=True)


FUND, INDEX = dated("ME", Fund=NOISE[0] / 50), dated("ME", Index=NOISE[1] / 50)
ASSETS = dated("ME", A=0.02 + NOISE[0] / 50, B=0.02 + NOISE[1] / 50)
PRICES = dated("W", Price=100 + NOISE[0])
PARAMETERS = [{"parameters": [each]} for each in ([3], [3, 9], [3, 1, 2], [1.5, 0.5, 1, 2], [0.2, 2, 0.1], [0.1, 2])]
WITH_TAIL = [{"triangle": TRIANGLE, "premium": column([400] * 4)}]

CASES = {
    "AGEING_MEASURES": [
        {"data": grid("0, 60, 80, 70, 60 / 60, 20, 16, 20, 18 / 70, 20, 4, 12, 10 / 80, 5, 2, 7, 6")},
        {"old_age": [[65, 60]]},
    ],
    "AHP_HIERARCHY": [
        {
            "hierarchy": grid("A, Goal / B, Goal / C, * / D, *"),
            "comparisons": grid("Goal, A, B, 3 / A, C, D, 2 / B, C, D, 4"),
        }
    ],
    "ANNUAL_RETURN": [{"returns": FUND}],
    "BENKTANDER": WITH_TAIL,
    "BOOTSTRAP": [{"data": WALKS}],
    "BORNHUETTER_FERGUSON": WITH_TAIL,
    "CAPE_COD": WITH_TAIL,
    "CAPTURE_RATIOS": [{"periods_per_year": 12}],
    "CLAIMS_RESERVE": [{"triangle": grid("Year, 0, 1 / 2023, 100, 150 / 2024, 120")}],
    "CLAIMS_TRIANGLE": [{"frequency": "week"}],
    "CLASSIFY": [
        {
            "y": column(CLASSES, "y"),
            "x": X,
            "methods": "forest",
            "options": "folds=2; trees=5; tune=no; base_models=lda,bayes",
        }
    ],
    "COX_FIT": [{"new_cases": column([1], "Treated")}],
    "DAILY_LIQUIDITY": [{"trades": QUOTED}],
    "DECREMENT_TABLE": [{"cause": "Repaid"}],
    "DEMAND_FIT": [
        {
            "spending": cells(np.exp(NOISE[:2].T)),
            "prices": cells(RANDOM.uniform(1, 2, (40, 2))),
            "demographics": POSITIVE,
        }
    ],
    "DISTANCES": [{"data": WALKS}],
    "DIST_COMPARE": [{"values": POSITIVE}],
    "DIST_FIT": [{"data": X, "family": "stable"}],
    "DIST_SAMPLE": PARAMETERS,
    "DIST_TEST": PARAMETERS,
    "DIST_VALUE": [*PARAMETERS, {"at": 0.3}],
    "DOWNSIDE_DEVIATION": [{"returns": FUND}],
    "FACTOR_REGRESSION": [{"returns": FUND, "factors": INDEX}],
    "FORECAST_HITS": [{"actual": grid("0, 5 / 7, 0"), "forecast": grid("0, 6 / 7, 0")}],
    "FUND_RATIOS": [{"returns": FUND}],
    "FUND_RETURNS": [{"data": FUND}],
    "FUZZY_AGGREGATE": [{"ratings": grid("Guest, Hotel, Room / Ann, A, 3 / Bob, A, 5")}],
    "FUZZY_SAW": [{"ratings": grid("Hotel, Room, Food / North, 3, 5 / South, 7, 4")}],
    "GLM_FIT": [
        {"y": column(COUNTS, "y"), "x": X, "exposure": None, "show": None, "cluster_by": FIRMS},
        {"y": column(CLASSES, "y"), "x": X, "exposure": None, "show": None, "family": "binomial"},
    ],
    "GPD_FIT": [{"returns": column(RANDOM.standard_t(4, 100) / 100)}],
    "IV_FIT": [{"cluster_by": column("aabbcc", "Town")}],
    "JENSEN_ALPHA": [{"returns": FUND, "benchmark": INDEX}],
    "LIFE_TABLE": [{"data": grid("0, 100 / 1, 80 / 2, 40")}],
    "NORMALIZE": [{"reference": [[40, 6]]}],
    "OLS_FIT": [{"y": Y, "x": X, "cluster_by": FIRMS}],
    "PANEL_OLS": [{"panel": PANEL}],
    "PERIOD_STATS": [{"panel": PANEL, "columns": "Sales, Adverts", "windows": [["All", 2020, 2023]]}],
    "PORTFOLIO_RETURNS": [{"returns": ASSETS}],
    "PORTFOLIO_RISK": [{"returns": ASSETS}],
    "PORTFOLIO_WEIGHTS": [{"returns": ASSETS}],
    "PRICE_RETURNS": [{"prices": dated("ME", Price=100 + NOISE[0])}, {"prices": PRICES}],
    "PVALUE_FROM_STATISTIC": [{"dimensions": None}],
    "PVALUE_TABLE": [{"dimensions": None}],
    "RANK_GROUPS": [{"setting": 70}],
    "RANK_STABILITY": [{"data": WALKS, "exclude": 1}],
    "REGRESSION_MODELS": [
        {"data": MODELLED},
        {"data": MODELLED, "y": "Paid"},
        {"data": MODELLED, "cluster_by": "Firm"},
    ],
    "RESERVE_SEGMENTS": [
        {
            "data": [
                ["Line", "Year", "Lag", "Paid"],
                *(
                    ["Motor", year, lag, paid]
                    for year, row in enumerate(TRIANGLE, 2021)
                    for lag, paid in enumerate(row)
                    if paid
                ),
            ]
        }
    ],
    "RETURN_TABLE": [{"returns": FUND}],
    "ROC_CURVE": [{"actual": column(CLASSES, "y"), "scores": WALKS}],
    "ROLLING_RATIO": [{"returns": FUND, "benchmark": INDEX}],
    "SERIES_AGGREGATE": [{"data": dated("D", Price=NOISE[0])}, {"data": PRICES}],
    "SERIES_TRANSFORM": [{"data": FUND}],
    "SHARPE": [{"returns": FUND}],
    "SIGMA_CONVERGENCE": [{"scores": grid("Region, 2020, 2021, 2022 / A, 1, 3, 4 / B, 3, 4, 4 / C, 5, 5, 6")}],
    "SORTINO": [{"returns": FUND}],
    "SYNTHETIC_INDEX": [{"reference": [[40, 6]]}],
    "TABLE_PROFILE": [{"data": grid("Kind, Sales / a, 1 / a, 2 / b, 4 / b, 3")}],
    "TAIL_RISK_DIST": PARAMETERS,
    "TEST_POWER": [
        *PARAMETERS,
        *(
            {"test": "cox", "family": each, "rival": "weibull", "parameters": [[0, 0.5]]}
            for each in ("lognormal", "gamma")
        ),
    ],
    "TRADE_SIGNS": [{"trades": QUOTED}],
    "TRANSFER_TRENDS": [
        {
            "transfers": [
                [period, to, giver, float(RANDOM.integers(5, 50))]
                for period in (1, 2)
                for to in "ABCD"
                for giver in "ABCD"
                if to != giver
            ]
        }
    ],
    "TREYNOR": [{"returns": FUND, "benchmark": INDEX}],
    "VAR_IRF": [{"rank": 1}],
    "VECM_COMPARE": [{"data": WALKS, "break_at": 20, "systems": grid("Name, Lags, Rank / CPI, 2, 1")}],
    "VECM_FIT": [{"data": WALKS, "break_at": 20}],
}

# Words that a function shares with others and must always refuse, with a part of the reason that it gives.
REFUSED = {
    ("AHP_HIERARCHY", "scale", "chen7"): "scale: VP",
    ("FUZZY_AHP", "scale", "chen7"): "scale: VP",
}
