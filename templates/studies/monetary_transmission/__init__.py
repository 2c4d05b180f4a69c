from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    WHOLE,
    Button,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
)
from quantsheet.templates.kit.phrases import column_headed
from quantsheet.templates.studies.monetary_transmission import roles
from quantsheet.templates.studies.monetary_transmission.paper import PAPER
from quantsheet.templates.studies.monetary_transmission.summary import FACTS, FIGURE_2, SUMMARY, pair, response_chart

MODEL = "in_data,in_lags,in_trend"
TESTS = {"*p-value*": P_VALUE}
UNIT_ROOTS = {
    "adf_levels": ("ADF, levels", 'ADF_TEST(in_data,in_adf_lags,"constant")'),
    "adf_changes": ("ADF, differences", 'ADF_TEST(in_data,in_adf_lags,"constant",1)'),
    "kpss_levels": ("KPSS, levels", 'KPSS_TEST(in_data,in_kpss_lags,"constant")'),
    "kpss_changes": ("KPSS, differences", 'KPSS_TEST(in_data,in_kpss_lags,"constant",1)'),
}


def johansen(view: str) -> str:
    return f'JOHANSEN_TEST({MODEL},"","",in_alpha,"show={view}")'


def var(view: str) -> str:
    return f'VAR_FIT({MODEL},"",in_test_lags,"{view}")'


def responses(view: str) -> str:
    return f'VAR_IRF(in_data,in_lags,in_horizon,in_trend,in_shock,"","",1-in_alpha,in_reps,in_seed,"{view}")'


def figure_2(shock: str, response: str) -> dict[str, str]:
    def path(side: str) -> str:
        return column_headed("out_responses", f'IF(in_reps>0,"{side} ","")&{pair(shock, response)}')

    estimate = column_headed("out_responses", pair(shock, response))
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
        roles.OPTIONS,
        Chart("Figure 1. The series", "line", "out_series", "Period", "Value"),
        Input("data", "Series{example: (a stand-in: the United States)|}", "standin-us-macro.csv", "both"),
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
            Result("choice", "The rank by the trace test", johansen("choice"), quiet=True, reported=False),
            Result("table_2", "Table 2. Johansen's tests", johansen("summary"), "rows", formats=TESTS, quiet=True),
            Result(
                "orders",
                "Information criteria",
                "VAR_LAGS(in_data,in_trend,in_max_lags)",
                "rows",
                formats={"*": "0.000"},
                reported=False,
                quiet=True,
            ),
        ],
        note="The VAR is fitted in levels, as the paper does on finding full rank. For a lower rank, the "
        "template oil-price-causality fits the error-correction model.",
    ),
]

MODEL_SHEETS = [
    Sheet(
        "VAR",
        "The fitted VAR",
        [
            Options("Options", [Option("test_lags", "Lags in the portmanteau test", 12)]),
            Result("portmanteau", "Are the residuals autocorrelated?", var("diagnostics"), formats=TESTS, quiet=True),
            Result("roots", "Roots; stable if all are below 1", var("roots"), "rows", quiet=True, reported=False),
            Result("table_3", "Table 3. Fit and residuals", var("summary"), "both", quiet=True),
        ],
    ),
    Sheet(
        "Stability",
        "Did the equations change at some date?",
        [
            Options("Options", [Option("trim", "Share of rows left out at each end", 0.15)]),
            Chart("Chow's F by date", "line", "out_chow", "First period of the new regime", "F"),
            Result("qlr", "QLR test", f"QLR_TEST({MODEL},in_trim,in_seed)", "rows", formats=TESTS, quiet=True),
            Result(
                "chow",
                "Chow's F",
                f'QLR_TEST({MODEL},in_trim,in_seed,"path")',
                "both",
                formats={"*": DECIMAL_2},
                quiet=True,
                reported=False,
            ),
        ],
        note="Trust the bootstrap's p-value: on persistent series the asymptotic one finds breaks that are not there.",
    ),
    Sheet(
        "Granger",
        "Which series helps to predict which?",
        [
            Options("Options", [Option("extra_lags", "Untested extra lags", 0, note="1 allows unit roots.")]),
            Columns(
                "table_4",
                "Table 4. Granger tests",
                {heading: f"out_granger[{heading}]" for heading in ("Cause", "Effect", "Wald", "df", "p-value")},
                formats={"Wald": DECIMAL_2, **TESTS},
                shades=[Highlight("@<in_alpha", "bold", ["p-value"])],
                note="A small p-value says that the cause helps to predict the effect; bold at {alpha:%}.",
            ),
            Result(
                "granger",
                "In full",
                'GRANGER_TEST(in_data,in_lags,"","",in_trend,in_extra_lags)',
                "rows",
                formats=TESTS,
                quiet=True,
                reported=False,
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
                    Option("reps", "Bootstrap samples", 200, note="With 0, the limits lie on the response."),
                ],
            ),
            *map(response_chart, FIGURE_2),
            Result("peaks", "Peaks and turns", responses("peaks"), "rows", formats={"S[ti]*": WHOLE}, quiet=True),
        ],
        note="A unit shock moves its own series by 1, and a cholesky shock by one standard deviation. The limits "
        "are percentiles of {reps:# bootstrap sample}.",
    ),
    Sheet(
        "All responses",
        "Every response to every shock",
        [Result("responses", "Impulse responses", responses("summary"), "both", quiet=True, reported=False)],
    ),
    Sheet(
        "Variance",
        "Which shocks account for the forecast errors",
        [
            Result(
                "variance",
                "Shares of the variance",
                responses("variance"),
                "both",
                formats={"*": "0.0%"},
                quiet=True,
                reported=False,
            )
        ],
    ),
    Sheet(
        "Coefficients",
        "The VAR's equations",
        [Result("terms", "Estimates", var("coefficients"), "rows", formats=TESTS, quiet=True, reported=False)],
    ),
    Sheet(
        "Workings",
        "The tables behind Table 1 and Figure 2",
        [
            *roles.BLOCKS,
            *(
                Result(name, title, formula, "rows", formats=TESTS, quiet=True)
                for name, (title, formula) in UNIT_ROOTS.items()
            ),
            *(
                Columns(f"figure_2{letter}", f"Figure 2{letter}", figure_2(shock, response))
                for letter, (shock, response) in FIGURE_2.items()
            ),
            Result("series", "The series, oldest first", 'SERIES_TRANSFORM(in_data,"none")', "both"),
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
        Check(
            "The first column is read as periods, not as a series.",
            "ROWS(out_adf_levels)=COLUMNS(in_data)",
            "The first column was taken for a series. Write its periods as 2024-03 or 2024Q1, or head it Period.",
        ),
        Check(
            "The policy rate and inflation are different series.",
            "fact_rate_name<>fact_inflation_name",
            "The options rate and inflation both name {rate_name:label}; choose two series.",
        ),
        Check(
            "The VAR is stable: every root lies inside the unit circle.",
            "MAX(out_roots[Modulus])<1",
            "The VAR is not stable, so its responses never die out. Give growth rates in place of levels, or change "
            "the options lags and trend.",
        ),
        Check(
            "Every series is stationary in differences, by ADF.",
            'fact_wandering=""',
            "ADF does not reject a unit root even in the changes of {wandering:list}. Give those changes as the "
            "series, or lower the option adf_lags.",
        ),
    ],
    buttons=[Button("Bootstrap bands", "set", "reps", 500)],
    summary=SUMMARY,
    facts=FACTS,
    method="Each series is tested for a unit root (ADF and KPSS), and all together for cointegration (Johansen). A "
    "vector autoregression in levels is then fitted by least squares. Granger's Wald test asks whether the past of one "
    "series helps to predict another, which is precedence and not proof of cause. The responses follow a shock through "
    "the model, with limits from a bootstrap of its residuals, and the QLR test looks for a break at an unknown date.",
    synonyms=["VAR", "vector autoregression", "impulse response", "Granger", "pass-through", "polityka pieniężna"],
)
