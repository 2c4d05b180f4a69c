from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Button,
    Cells,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.monetary_transmission.paper import PAPER

MODEL = "in_data,in_lags,in_trend"
TESTS = {"*p-value*": P_VALUE}
ROLES = {"rate": "Policy rate", "exchange": "Exchange rate", "inflation": "Inflation"}
UNIT_ROOTS = {
    "adf_levels": ("ADF, levels", 'ADF_TEST(in_data,in_adf_lags,"constant")'),
    "adf_changes": ("ADF, differences", 'ADF_TEST(in_data,in_adf_lags,"constant",1)'),
    "kpss_levels": ("KPSS, levels", 'KPSS_TEST(in_data,in_kpss_lags,"constant")'),
    "kpss_changes": ("KPSS, differences", 'KPSS_TEST(in_data,in_kpss_lags,"constant",1)'),
}
FIGURE_2 = {
    "a": ("rate", "inflation", "Inflation after a shock to the policy rate"),
    "b": ("exchange", "inflation", "Inflation after a shock to the exchange rate"),
    "c": ("inflation", "exchange", "The exchange rate after a shock to inflation"),
}


def johansen(view: str) -> str:
    return f'JOHANSEN_TEST({MODEL},"","",in_alpha,"show={view}")'


def var(view: str) -> str:
    return f'VAR_FIT({MODEL},"",in_test_lags,"{view}")'


def responses(view: str) -> str:
    return f'VAR_IRF(in_data,in_lags,in_horizon,in_trend,in_shock,"","",1-in_alpha,in_reps,in_seed,"{view}")'


def pair(shock: str, response: str) -> str:
    return f'in_{shock}&" -> "&in_{response}'


def granger_grid(heading: str) -> list[list[str | None]]:
    def cell(cause: str, effect: str) -> str:
        row = f'MATCH({pair(cause, effect)},out_granger[1]&" -> "&out_granger[2],0)'
        return f'=IF(in_{cause}=in_{effect},"",INDEX(out_granger[{heading}],{row}))'

    body = (
        [f"=in_{cause}", *(None if cause == effect else cell(cause, effect) for effect in ROLES)] for cause in ROLES
    )
    return [["Cause", *(f'="Effect: "&in_{effect}' for effect in ROLES)], *body]


def figure_2(shock: str, response: str) -> dict[str, str]:
    def path(side: str) -> str:
        return f'TABLE_VALUES(out_responses,IF(in_reps>0,"{side} ","")&{pair(shock, response)})'

    estimate = f"TABLE_VALUES(out_responses,{pair(shock, response)})"
    return {"Step": "out_responses[1]", "Response": estimate, "Lower": path("Lower"), "Upper": path("Upper")}


DATA = Sheet(
    "Data",
    "The series and the model",
    [
        Options(
            "Model",
            [
                Option("lags", "Lags of the VAR, in levels", 3),
                Option("trend", "Deterministic terms", "trend", choices=("none", "constant", "trend")),
                Option("alpha", "Significance level", 0.05),
                Option("seed", "Random seed", 0),
            ],
        ),
        Options(
            "Which series is which",
            [
                Option(
                    role,
                    label,
                    choices="in_data[#headings]",
                    blank_means=f"INDEX(in_data,1,MIN({place + 1},COLUMNS(in_data)))",
                    note=f"Blank: series {place}",
                    goes_with="data",
                )
                for place, (role, label) in enumerate(ROLES.items(), 1)
            ],
        ),
        Chart("Figure 1. The series", "line", "in_data", "Period", "Value"),
        Input("data", "Series (a stand-in: the United States)", "standin-us-macro.csv", "both"),
    ],
    note="The period, then two or more series with no gaps. Their order matters for the responses: within one period, "
    "a shock moves only its own series and those to its right.",
)

ORDER_SHEETS = [
    Sheet(
        "Stationarity",
        "Do the series have unit roots?",
        [
            Options(
                "Options",
                [
                    Option("adf_lags", "Lagged differences in ADF", 3, choices=("aic", "bic", 0, 1, 2, 3, 4, 8, 12)),
                    Option("kpss_lags", "Lags in KPSS", 4),
                ],
            ),
            Columns(
                "table_1",
                "Table 1. Tests with a constant",
                {
                    "Series": "out_adf_levels[1]",
                    **{
                        heading: f"out_{name}[{column}]"
                        for name, (title, _) in UNIT_ROOTS.items()
                        for heading, column in ((title, "Statistic"), (f"p-value of {title}", "p-value"))
                    },
                },
                formats={"*": DECIMAL_4},
                shades=[Highlight("@<in_alpha", "bold", ["p-value*"])],
            ),
        ],
        note="A small p-value rejects a unit root in ADF, and rejects stationarity in KPSS. Rejections are in bold.",
    ),
    Sheet(
        "Rank",
        "How many lags, and how many long-run relations?",
        [
            Options(
                "Options",
                [Option("max_lags", "Highest order to try", 8, note="Blank: set by the rows", goes_with="data")],
            ),
            Result("choice", "The rank by the trace test", johansen("choice")),
            Cells(
                "advice",
                "What follows",
                [
                    ["Question", "Answer"],
                    [
                        "Does the rank call for a VAR in levels?",
                        '=IF(out_choice[Model, Value]="VAR in levels","Yes","No: read the next sheets with care")',
                    ],
                    [
                        "Does Table 1 contradict the rank?",
                        '=IF(AND(out_choice[Model, Value]="VAR in levels",MAX(out_adf_levels[p-value])>=in_alpha),'
                        '"Yes: full rank, yet a unit root","No")',
                    ],
                ],
            ),
            Result("table_2", "Table 2. Johansen's tests", johansen("summary"), "rows", formats=TESTS),
            Result(
                "orders",
                "Information criteria",
                "VAR_LAGS(in_data,in_trend,in_max_lags)",
                "rows",
                formats={"*": "0.000"},
            ),
        ],
        note="The next sheets fit a VAR in levels, as the paper does on finding full rank. For a lower rank, the "
        "template oil-price-causality fits the error-correction model.",
    ),
]

MODEL_SHEETS = [
    Sheet(
        "VAR",
        "The fitted VAR",
        [
            Options("Options", [Option("test_lags", "Lags in the portmanteau test", 12)]),
            Result("portmanteau", "Are the residuals autocorrelated?", var("diagnostics"), formats=TESTS),
            Result("roots", "Roots; stable if all are below 1", var("roots"), "rows"),
            Result("table_3", "Table 3. Fit and residuals", var("summary"), "both"),
        ],
    ),
    Sheet(
        "Stability",
        "Did the equations change at some date?",
        [
            Options("Options", [Option("trim", "Share of rows left out at each end", 0.15)]),
            Chart("Chow's F by date", "line", "out_chow", "First period of the new regime", "F"),
            Result("qlr", "QLR test", f"QLR_TEST({MODEL},in_trim,in_seed)", "rows", formats=TESTS),
            Result("chow", "Chow's F", f'QLR_TEST({MODEL},in_trim,in_seed,"path")', "both", formats={"*": DECIMAL_2}),
        ],
        note="Trust the bootstrap's p-value: on persistent series the asymptotic one finds breaks that are not there.",
    ),
    Sheet(
        "Granger",
        "Which series helps to predict which?",
        [
            Options("Options", [Option("extra_lags", "Untested extra lags", 0, note="1 allows unit roots.")]),
            Cells("table_4", "Table 4. Wald statistics", granger_grid("Wald"), formats={"*": DECIMAL_4}),
            Cells(
                "table_4_p",
                "Their p-values",
                granger_grid("p-value"),
                formats={"*": P_VALUE},
                shades=[Highlight("@<0.05", "bold"), Highlight("AND(@>=0.05,@<0.1)")],
                note="Bold at 5%, and green at 10% only.",
            ),
            Result(
                "granger",
                "Every pair",
                'GRANGER_TEST(in_data,in_lags,"","",in_trend,in_extra_lags)',
                "rows",
                formats=TESTS,
            ),
        ],
    ),
]

RESPONSE_SHEETS = [
    Sheet(
        "Responses",
        "How long does a shock take to work?",
        [
            Options(
                "Options",
                [
                    Option("shock", "Shock", "unit", choices=("unit", "cholesky", "plain")),
                    Option("horizon", "Steps ahead", 36),
                    Option("reps", "Bootstrap samples", 0, note="With 0, the limits lie on the response."),
                ],
            ),
            Cells(
                "puzzle",
                "The price puzzle",
                [
                    ["Question", "Answer"],
                    [
                        "Does inflation first rise after a rate rise?",
                        '=IF(INDEX(out_figure_2a[Response],MATCH(1,1*(out_figure_2a[Response]<>0),0))>0,"Yes","No")',
                    ],
                ],
            ),
            *(
                Chart(
                    f"Figure 2{letter}. {title}",
                    "line",
                    [
                        *(Series(f"out_figure_2{letter}[{side}]", look="dashed") for side in ("Lower", "Upper")),
                        Series(f"out_figure_2{letter}[Response]"),
                    ],
                    "Periods after the shock",
                    "Response",
                )
                for letter, (_, _, title) in FIGURE_2.items()
            ),
            Result("peaks", "Peaks and turns", responses("peaks"), "rows", formats={"S[ti]*": WHOLE}),
        ],
        note="A unit shock moves its own series by 1, and a cholesky shock by one standard deviation. The button "
        "Bootstrap bands draws 500 samples for the limits.",
    ),
    Sheet(
        "All responses",
        "Every response to every shock",
        [Result("responses", "Impulse responses", responses("summary"), "both")],
    ),
    Sheet(
        "Variance",
        "Which shocks account for the forecast errors",
        [Result("variance", "Shares of the variance", responses("variance"), "both", formats={"*": "0.0%"})],
    ),
    Sheet("Coefficients", "The VAR's equations", [Result("terms", "Estimates", var("coefficients"), "rows")]),
    Sheet(
        "Workings",
        "The tables behind Table 1 and Figure 2",
        [
            *(Result(name, title, formula, "rows", formats=TESTS) for name, (title, formula) in UNIT_ROOTS.items()),
            *(
                Columns(f"figure_2{letter}", f"Figure 2{letter}", figure_2(shock, response))
                for letter, (shock, response, _) in FIGURE_2.items()
            ),
        ],
    ),
]

STUDY = Study(
    title="Interest rates, the exchange rate and inflation",
    field="timeseries",
    question="Do the policy rate and the exchange rate move inflation, does inflation feed back on them, and how long "
    "does each effect take?",
    citation='Stanisław Gędek, "Analiza współzależności pomiędzy poziomem stóp procentowych a poziomem inflacji i '
    'kursami walutowymi złotego".',
    data="The paper does not print its Polish monthly series. The stand-in is real: the US federal funds rate, dollars "
    "per pound and year-on-year CPI inflation for 1973Q1-2005Q1, from the Federal Reserve and the Bureau of Labor "
    "Statistics, as collected by Stock and Watson (USMacroSW in the R package AER).",
    errata=[
        "Table 2: the eigenvalues and statistics imply 171 usable months, more than the 148 stated. The test seems to "
        "have been run on a longer sample."
    ],
    sheets=[DATA, *ORDER_SHEETS, *MODEL_SHEETS, *RESPONSE_SHEETS],
    paper=PAPER,
    checks=[
        Check("The first column is read as periods, not as a series.", "ROWS(out_adf_levels)=COLUMNS(in_data)"),
        Check("The VAR is stable: every root lies inside the unit circle.", "MAX(out_roots[Modulus])<1"),
        Check("Every series is stationary in differences, by ADF.", "MAX(out_adf_changes[p-value])<in_alpha"),
    ],
    buttons=[Button("Bootstrap bands", "set", "reps", 500)],
)
