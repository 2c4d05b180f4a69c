from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    PERCENT,
    SIGNED,
    Cells,
    Chart,
    Check,
    Input,
    KeyFigure,
    MatrixShades,
    Option,
    Options,
    Result,
    Sentence,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.studies.transfer_blocks import (
    FORECAST_FACTS,
    FORECAST_VERDICTS,
    errors_table,
    flows_table,
    net_flow_facts,
    tuning_options,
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


FITTED, NAIVE = "out_matrix", "out_naive"
FLOWS = Chart("Forecast flows by fund", "bar", ["out_shares[Inflow]", "out_shares[Outflow]"], "Fund", "Members")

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
                    *tuning_options("(ROWS(out_trend)-1)"),
                    Option("tolerance", "Error that counts as a hit", 0.1, format="0%"),
                    Option("cap", "Limit of 1 applies to", "sum", choices=("sum", "each")),
                    Option("lag_weights", "Your own weights", note="As 0.5; 0.25. Blank: fitted"),
                ],
            ),
            Input("history", "Members who changed funds", "standin-history.csv", by_period=True),
        ],
        note="A row per period and route; a missing route is 0.{example: The example is simulated.|}",
    ),
    Sheet(
        "Actual",
        "What then happened",
        [Input("actual", "Transfers in the forecast period", "standin-actual.csv", "both", goes_with="history")],
        note="Receivers in rows, the diagonal blank or 0. Leave it empty until the outcome is known."
        "{example_actual: The example is simulated.|}",
    ),
]

FORECAST = [
    Sheet(
        "Forecast",
        "Transfers forecast for {next_period:period}",
        [
            Result(
                "forecast",
                "Table 2. The forecast for {next_period:period}",
                forecast("summary"),
                "both",
                formats={"*": AMOUNT},
                note="Rows are the funds joined. The totals are each fund's inflow and outflow.",
            )
        ],
    ),
    Sheet(
        "Shares",
        "Who is forecast to win members",
        [flows_table("shares", "Forecast flows, concentration and preference", f"TRANSFER_SHARES({FITTED})"), FLOWS],
    ),
    Sheet(
        "Weights",
        "The weights on past increments",
        [
            errors_table(forecast("fit")),
            Chart("Weight by lag", "column", ["out_weights[Weight]"], "Lag (1 is the newest increment)", "Weight"),
            Chart("Transfers by period", "column", ["out_trend[Transfers]"], "Period", "Members"),
            Result("weights", "Weights", forecast("weights"), "rows", formats={"Weight": DECIMAL_4}, reported=False),
            Result("holdout", "Route by route", forecast("holdout"), "rows", formats={"APE": PERCENT}, reported=False),
        ],
    ),
]

WORKINGS = [
    Sheet(
        "Workings",
        "Workings",
        [
            Result("outlook", "The period that is forecast", forecast("outlook")),
            *(
                Result(f"scores_{name}", f"Scores: {name}", hits(matrix, "accuracy"), needs=["actual"])
                for name, matrix in (("forecast", FITTED), ("naive", NAIVE))
            ),
            Result("trend", "The history by period", "TRANSFER_TRENDS(in_history)", "rows"),
            Result("matrix", "The forecast without totals", forecast("matrix"), "both", formats={"*": AMOUNT}),
        ],
    ),
    Sheet(
        "Naive forecast",
        "The last period repeated",
        [Result("naive", "Transfers", 'TRANSFER_FORECAST(in_history,"lag_weights=0","show=matrix")', "both")],
        workings=True,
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
                        [score, f"=out_scores_forecast[{score}, 2]", f"=out_scores_naive[{score}, 2]"]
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
                shades=[MatrixShades()],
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
    sheets=[*DATA, *FORECAST, *ACCURACY, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The forecast does no worse out of sample than repeating the last period.",
            "NOT(out_fit[#has naive])",
            "The forecast does worse than repeating the last period. Lower the option lags, or set lag_weights to 0.",
        ),
    ],
    facts={
        **FORECAST_FACTS,
        **net_flow_facts("out_shares"),
        "periods": "ROWS(out_trend)-1",
        "miss": "out_accuracy[WAPE, Forecast]",
        "naive_miss": "out_accuracy[WAPE, Naive]",
    },
    summary=Summary(
        answer=[
            *FORECAST_VERDICTS,
            Sentence(
                "{winner:label} is forecast to gain most members ({gain:+,.0f}) and {loser:label} to lose most "
                "({loss:+,.0f}).",
                "fact_gain>0",
                "Each fund is forecast to gain as many members as it loses.",
            ),
            "Against the outcome, the routes were missed by {miss:.1%} of all transfers; repeating the last period "
            "would have missed by {naive_miss:.1%}.",
        ],
        figures=[
            KeyFigure("Transfers forecast", "forecast", AMOUNT, "{next_period:period}"),
            KeyFigure("Largest net gain", "gain", SIGNED, "{winner:label}"),
            KeyFigure("Largest net loss", "loss", SIGNED, "{loser:label}"),
            KeyFigure("Mean error out of sample", "error", "0.0%", "from {periods:# period}"),
            KeyFigure("Mean error of repeating", "naive_error", "0.0%", "the last period"),
        ],
        chart=FLOWS,
    ),
    method="Each route's forecast is its last count plus a weighted sum of its past changes, kept at zero or more and "
    "rounded. The weights are the same for all routes, and are tuned on the last periods. Since that flatters the "
    "model, it is also scored out of sample, with weights tuned on earlier periods, against the naive forecast that "
    "repeats the last period.",
    synonyms=["switching forecast", "churn forecast", "naive forecast", "OFE", "prognoza transferów"],
)
