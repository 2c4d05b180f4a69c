from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Chart,
    Check,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.kit.phrases import at_largest, first, largest, last

ROLES = Roles(
    [
        Role("period", "Period", "Month", "period", usual_headings=("period", "date", "okres", "data", "t")),
        Role("y", "Series to forecast", "Claims notified"),
    ]
)
BOTH = ROLES.columns("period", "y")
# Under this heading a plain count is read as periods too.
SERIES = f'IF((ROW({BOTH})=MIN(ROW({BOTH})))*(COLUMN({BOTH})=MIN(COLUMN({BOTH}))),"Period",IF({BOTH}="","",{BOTH}))'
FEW_DIGITS = "[>=1000]#,##0;[>=1]0.00;#,##0.0000"
SHARES = {"MAPE": "0.0%", "Within limits": "0%"}
FIT = {"*p-value": P_VALUE, "n*": WHOLE, "*lags": WHOLE, "*df": WHOLE, "MAPE": "0.0%", "Residual*": "General"}


def arima(view: str) -> str:
    model = "in_order,in_seasonal,in_horizon,in_periods_per_year,in_confidence"
    return f'ARIMA_FIT(out_series,{model},"{view}",in_constant,in_transform,"estimate")'


OUTER_BAND, INNER_BAND = "{confidence:%} limits", "50% limits"
FAN = Chart(
    "{y_name:label} and its forecast",
    "line",
    [
        Series("out_path[Upper]", name="Upper {confidence:%}", look="dashed", colour=3, band=OUTER_BAND),
        Series("out_path[Upper quartile]", name="Upper 50%", look="dashed", colour=2, band=INNER_BAND),
        Series("out_path[Lower quartile]", name="Lower 50%", look="dashed", colour=2, band=INNER_BAND),
        Series("out_path[Lower]", name="Lower {confidence:%}", look="dashed", colour=3, band=OUTER_BAND),
        Series("out_path[Forecast]", colour=2),
        Series("out_path[Actual]", colour=1),
    ],
    "{period_name:label}",
    "{y_name:label}",
    ragged=True,
)

SHEETS = [
    Sheet(
        "Data",
        "Your table",
        [
            ROLES.options,
            Options(
                "The forecast",
                [
                    Option("horizon", "Periods ahead", 12),
                    Option("confidence", "Level of the limits", 0.95, format="0%"),
                    Option(
                        "transform",
                        "Transform",
                        "log",
                        choices=("none", "log"),
                        note="log if the swings grow with the level; blank: none",
                        goes_with="data",
                    ),
                    Option("periods_per_year", "Periods in a season", note="Blank: read from the dates"),
                    Option("order", "Order p;d;q", note="Such as 0;1;1; blank: chosen"),
                    Option("seasonal", "Seasonal order P;D;Q", note="Blank: chosen if the order is, else none"),
                    Option("constant", "Mean or drift", note="TRUE or FALSE; blank: chosen"),
                ],
            ),
            Input("data", "Data{example: (simulated)|}", "simulated-claims.csv", "both"),
        ],
        note="A row for every period, in any order, with any other columns beside the period and the series. A "
        "few blank values are estimated.",
    ),
    Sheet(
        "Forecast",
        "The forecast",
        [
            FAN,
            Result(
                "forecast",
                "Forecast of {y_name:label}, with {confidence:%} limits",
                arima("forecast"),
                "rows",
                quiet=True,
                note="The limits allow for future noise, but not for a change in the pattern or an error in the model."
                "{logged: The standard error is that of the logarithm.|}",
            ),
        ],
    ),
    Sheet(
        "Holdout",
        "How the method would have done on the last periods",
        [
            Result(
                "accuracy",
                "Errors on the holdout",
                arima("accuracy"),
                formats={"Periods": WHOLE, **SHARES},
                quiet=True,
                note="RMSE is the root mean square error, MAE the mean absolute error, and MAPE the mean absolute "
                "error relative to the value.",
            ),
            Chart(
                "The holdout and its two forecasts",
                "line",
                [
                    Series("out_holdout[Actual]", look="both"),
                    Series("out_holdout[Forecast]", name="ARIMA"),
                    Series("out_holdout[Naive]", look="dashed"),
                ],
                "{period_name:label}",
                "{y_name:label}",
            ),
            Result("holdout", "The holdout by period", arima("holdout"), "rows", quiet=True, reported=False),
        ],
        note="The model is chosen and fitted again without these periods. The naive forecast repeats the last season "
        "before them, or the last value if there is no season.",
    ),
    Sheet(
        "Model",
        "The model",
        [
            Result(
                "fit",
                "Fit and one-step errors",
                arima("fit"),
                formats=FIT | {"*": DECIMAL_2},
                quiet=True,
                note="MASE below 1 beats the naive forecast. A small Ljung-Box p-value means that a pattern is left.",
            ),
            Result(
                "coefficients",
                "Coefficients",
                arima("coefficients"),
                "rows",
                formats={"p-value": P_VALUE, "z": DECIMAL_2, "*": DECIMAL_4},
                quiet=True,
            ),
            Result(
                "candidates",
                "Models tried, best first",
                arima("candidates"),
                "rows",
                formats={"*": DECIMAL_2},
                reported=False,
            ),
        ],
    ),
    Sheet(
        "Diagnostics",
        "What the model leaves unexplained",
        [
            Chart(
                "The series and its one-step forecasts",
                "line",
                ["out_residuals[Actual]", Series("out_residuals[Fitted]", look="dashed")],
                "{period_name:label}",
                "{y_name:label}",
            ),
            Chart("Residuals", "column", ["out_residuals[Standardised]"], "{period_name:label}", "Standard deviations"),
            Chart(
                "Autocorrelation of the residuals",
                "scatter",
                [
                    Series("out_autocorrelations[Autocorrelation]", look="both"),
                    Series("out_autocorrelations[Upper]", name="Upper limit for noise", look="dashed", colour=2),
                    Series("out_autocorrelations[Lower]", name="Lower limit for noise", look="dashed", colour=2),
                ],
                "Lag",
                "Autocorrelation",
            ),
            Result(
                "residuals",
                "Residuals by period",
                arima("residuals"),
                "rows",
                formats={"Standardised": DECIMAL_2},
                shades=[Highlight("ABS(@)>3", "bad", ["Standardised"])],
                quiet=True,
                reported=False,
            ),
            Result("autocorrelations", "By lag", arima("autocorrelations"), "rows", quiet=True, reported=False),
        ],
        note="The residuals should look like noise of one size throughout, with few autocorrelations beyond the "
        "limits.",
    ),
    Sheet(
        "Workings",
        "The series as it is read, and the lines of the chart",
        [Result("series", "The series", SERIES, "rows"), Result("path", "Lines", arima("path"), "rows", quiet=True)],
    ),
    ROLES.sheet,
]

RESIDUALS = "out_residuals[Standardised]"
IS_LATE = f"(ROW({RESIDUALS})>AVERAGE(ROW({RESIDUALS})))"
FACTS = {
    **ROLES.facts,
    "logged": 'in_transform="log"',
    "model": "out_fit[Model, Value]",
    "n": "out_fit[n, Value]",
    "latest": last("out_residuals[Actual]"),
    "latest_period": last("out_residuals[1]"),
    "steps": "ROWS(out_forecast)-1",
    **{
        f"{end}_{part}": pick(f"out_forecast[{column}]")
        for end, pick in (("next", first), ("final", last))
        for part, column in (("period", 1), ("value", "Forecast"), ("lower", "Lower"), ("upper", "Upper"))
    },
    "held": first("out_accuracy[Periods]"),
    "error": first("out_accuracy[MAE]"),
    "naive_error": last("out_accuracy[MAE]"),
    "is_seasonal": f'{last("out_accuracy[Method]")}<>"Naive"',
    "missed": f"ROUND(fact_held*(1-{first('out_accuracy[Within limits]')}),0)",
    "ljung_box": "1*out_fit[Ljung-Box p-value, Value]",
    "worst": largest(f"ABS({RESIDUALS})"),
    "worst_period": at_largest("out_residuals[1]", f"ABS({RESIDUALS})"),
    "widening": f"SQRT(SUMPRODUCT({IS_LATE}*{RESIDUALS}^2)/SUMPRODUCT((1-{IS_LATE})*{RESIDUALS}^2))",
}

HOLDOUT = "With {held:# recent value} held back, the method's mean absolute error was {error}"
NAIVE = "repeating the last {is_seasonal:season|value} ({naive_error})"
SUMMARY = Summary(
    answer=[
        "{y_name:label} is forecast at {next_value} for {next_period:period} ({confidence:%} limits {next_lower} to "
        "{next_upper}), after {latest} in {latest_period:period}.",
        Sentence(
            "For {final_period:period}, {steps} periods ahead, the forecast is {final_value} ({final_lower} to "
            "{final_upper}).",
            "fact_steps>1",
        ),
        Sentence(
            f"{HOLDOUT}, less than that of {NAIVE}.",
            "fact_error<fact_naive_error*(1-1E-9)",
            f"{HOLDOUT}, no less than that of {NAIVE}, so the model is not shown to add anything.",
        ),
        Sentence(
            "The model is {model}{logged: of the logarithms|}, and its residuals show no autocorrelation at the 5% "
            "level (Ljung-Box {ljung_box:p}).",
            "fact_ljung_box>=0.05",
            "The model is {model}{logged: of the logarithms|}. Its residuals are autocorrelated at the 5% level "
            "(Ljung-Box {ljung_box:p}), so it misses a pattern and the limits are doubtful; try the options order, "
            "seasonal or transform.",
        ),
    ],
    figures=[
        KeyFigure("Latest value", "latest", FEW_DIGITS, "{latest_period:period}"),
        KeyFigure("Next forecast", "next_value", FEW_DIGITS, "{next_period:period}"),
        KeyFigure("Last forecast", "final_value", FEW_DIGITS, "{final_period:period}"),
        KeyFigure("Mean error on the holdout", "error", FEW_DIGITS, "naive forecast: {naive_error}"),
        KeyFigure("History", "n", "#,##0", "periods"),
    ],
    chart=FAN,
    assumed=[
        "The forecast uses only the series' own past, and assumes that its pattern continues.",
        Sentence(
            "The value of {worst_period:period} lies {worst:.1f} standard deviations from its forecast. Check it: "
            "one outlier can distort the model and widen the limits.",
            "fact_worst>3.5",
        ),
        Sentence(
            "The residuals are {widening:.1f} times as large in the second half as in the first, so the limits may be "
            "too narrow.{logged:| If all values are positive, set the option transform to log.}",
            "AND(fact_widening>1.25,F.DIST.RT(fact_widening^2,fact_n/2,fact_n/2)<0.025)",
        ),
        Sentence("With only {n} periods, the choice of model and its limits are uncertain.", "fact_n<30"),
    ],
)

STUDY = Study(
    title="Forecast of a series",
    field="timeseries",
    question="Where is this series heading, how wide is the range, and does the model beat a naive forecast?",
    citation='Rob J. Hyndman and Yeasmin Khandakar (2008), "Automatic time series forecasting: the forecast package '
    'for R", Journal of Statistical Software 27(3).',
    data="Simulated: nine years of an insurer's monthly claims, with growth and a season.",
    sheets=SHEETS,
    checks=[
        Check(
            "At least half of the holdout lies within its limits.",
            "2*fact_missed<=MAX(2,fact_held)",
            "{missed} of the {held} values held back lie outside their limits, so the pattern may have changed lately. "
            "Treat the limits as too narrow, or leave out the rows before the change.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The series is described by a seasonal ARIMA model, fitted by exact maximum likelihood. Unless the orders "
    "are given, a seasonal difference is taken if the season is strong, further differences follow the KPSS test, and "
    "the remaining orders minimise AICc in a stepwise search. The limits assume normal errors and take the estimates "
    "as known. The whole procedure is repeated without the last periods, and its forecast of them is compared with the "
    "naive one.",
    synonyms=["ARIMA", "SARIMA", "Box-Jenkins", "projection", "seasonal", "fan chart", "prognoza", "szereg czasowy"],
)
