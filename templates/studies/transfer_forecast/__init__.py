from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    ColourScale,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
)
from quantsheet.templates.studies.transfer_forecast.paper import PAPER

SCORES = ("MAPE", "WAPE", "MAE", "APE of the total")
HIT_FORMATS = {"Tolerance": "0%", "Share*": "0.0%"}


def forecast(view: str) -> str:
    return (
        f'TRANSFER_FORECAST(in_history,in_method,in_lags,in_holdout,in_tolerance,in_lag_weights,in_cap,"show={view}")'
    )


def hits(matrix: str, view: str) -> str:
    return f'FORECAST_HITS(in_actual,{matrix},"kind=flows","show={view}")'


FITTED, NAIVE = forecast("matrix"), 'TRANSFER_FORECAST(in_history,"lag_weights=0","show=matrix")'

DATA = [
    Sheet(
        "Transfers",
        "Past transfers",
        [
            Options(
                "Options",
                [
                    Option(
                        "method",
                        "Criterion for the weights",
                        "cells",
                        choices=("cells", "inflow", "outflow", "margins", "hits", "hits_inflow", "hits_outflow"),
                    ),
                    Option("lags", "Past increments used", note="Blank: the most possible"),
                    Option("holdout", "Periods held out", 1),
                    Option("tolerance", "Error that counts as a hit", 0.1, format="0%"),
                    Option("cap", "Limit of 1 applies to", "sum", choices=("sum", "each")),
                    Option("lag_weights", "Your own weights", note="As 0.5; 0.25. Blank: fitted"),
                ],
            ),
            Input("history", "Members who changed funds", "standin-history.csv"),
        ],
        note="A row per period and route; a missing route is 0. The example is simulated.",
    ),
    Sheet(
        "Actual",
        "What then happened",
        [Input("actual", "Transfers in the forecast period", "standin-actual.csv", "both", goes_with="history")],
        note="Receivers in rows, the diagonal blank or 0. Leave it empty until the outcome is known. "
        "The example is simulated.",
    ),
]

FORECAST = [
    Sheet(
        "Weights",
        "The weights on past increments",
        [
            Result(
                "fit",
                "Errors in the held-out periods",
                forecast("fit"),
                formats={"Mean APE*": PERCENT, "Share*": PERCENT, "Sum*": DECIMAL_4},
                note="The weights are tuned on these periods. Out of sample, they are tuned on the ones before.",
            ),
            Chart("Weight by lag", "column", ["out_weights[Weight]"], "Lag (1 is the newest increment)", "Weight"),
            Result("weights", "Weights", forecast("weights"), "rows", formats={"Weight": DECIMAL_4}),
            Result("holdout", "Route by route", forecast("holdout"), "rows", formats={"APE": PERCENT}),
        ],
    ),
    Sheet(
        "Forecast",
        "Next period's transfers",
        [Result("forecast", "Table 2. The forecast matrix", forecast("summary"), "both", formats={"*": AMOUNT})],
        note="Receivers in rows. The totals are each fund's inflow and outflow.",
    ),
    Sheet(
        "Shares",
        "Who is forecast to win members",
        [
            Result(
                "shares",
                "Flows, concentration and preference",
                f"TRANSFER_SHARES({FITTED})",
                "rows",
                formats={"*hare*": PERCENT, "[KR]_*": DECIMAL_2, "*": AMOUNT},
                shades=[ColourScale(0, ["Net"])],
            ),
            Chart("Forecast flows", "bar", ["out_shares[Inflow]", "out_shares[Outflow]"], "Fund", "Members"),
        ],
        note="K is 1 for a single partner. R above 1: the fund deals mostly with funds whose flows are small.",
    ),
]

ACCURACY = [
    Sheet(
        "Accuracy",
        "The forecast against the outcome",
        [
            Result("hits", "Table 3. Hits of the forecast", hits(FITTED, "summary"), formats=HIT_FORMATS),
            Result("naive_hits", "Hits of the naive forecast", hits(NAIVE, "summary"), formats=HIT_FORMATS),
            Cells(
                "accuracy",
                "Average errors",
                [
                    ["Measure", "Forecast", "Naive"],
                    *(
                        [score, *(f'=TABLE_VALUES({hits(each, "accuracy")},2,"{score}")' for each in (FITTED, NAIVE))]
                        for score in SCORES
                    ),
                ],
                formats={"MAE": DECIMAL_2, "*APE*": PERCENT},
            ),
        ],
        note="Row totals are inflows and column totals outflows. The naive forecast repeats the last period.",
        needs=["actual"],
    ),
    Sheet(
        "Errors",
        "Where the forecast missed",
        [
            Result(
                "errors",
                "Relative error of each route",
                hits(FITTED, "relative_errors"),
                "both",
                formats={"*": "0.0%"},
                shades=[ColourScale()],
            )
        ],
        needs=["actual"],
    ),
]

STUDY = Study(
    title="Forecasting transfers between pension funds",
    field="pensions",
    question="How many members will move from each fund to each other one next period, and does that forecast beat "
    "repeating the last period?",
    citation='Filip Chybalski (2006), "Prognozowanie transferów na rynku otwartych funduszy emerytalnych", Prace '
    "Naukowe Akademii Ekonomicznej we Wrocławiu 1112, 187-196.",
    data="The paper does not print its history or the outcome. Both are simulated here, for 15 funds and 21 quarters, "
    "at the sizes of the paper's forecast. The Paper sheet uses the paper's own tables.",
    errata=["The text counts 56, 82, 96 and 122 hits, each 15 more than Table 3, as if the diagonal were scored."],
    sheets=[*DATA, *FORECAST, *ACCURACY],
    paper=PAPER,
    checks=[
        Check(
            "There are enough forecasts to tune so many weights.",
            "NOT(out_weights[#has warning])",
        ),
        Check(
            "Out of sample, the model's mean error is no larger than the naive forecast's.",
            "NOT(out_fit[#has naive])",
        ),
    ],
)
