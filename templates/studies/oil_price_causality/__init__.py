from quantsheet.templates.kit import (
    DECIMAL_4,
    P_VALUE,
    WHOLE,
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
    When,
)
from quantsheet.templates.studies.oil_price_causality.economies import MOST_ECONOMIES, WORKINGS, Economy, side_by_side
from quantsheet.templates.studies.oil_price_causality.paper import PAPER

CHOSEN = Economy("(MATCH(in_economy,INDEX(out_each_name,2,0),0)-1)")
COINTEGRATED = When(f"OR({CHOSEN.rank}=1,{CHOSEN.rank}=2)", "Off: the chosen economy's rank is not 1 or 2.")
DEVIATIONS = CHOSEN.vecm("error_correction")
FORMS = {"level": '"constant"', "trend": '"trend"', "difference": '"constant",1'}


def unit_root_columns() -> dict[str, str]:
    columns = {}
    for form, arguments in FORMS.items():
        for test in ("ADF", "KPSS"):
            result = f"{test}_TEST(out_logs,in_{test.lower()}_lags,{arguments})"
            columns[f"{test}, {form}"] = f'TABLE_VALUES({result},"Statistic")'
            columns[f"Stars: {test}, {form}"] = f'TABLE_VALUES({result},"Stars")'
    return columns


def response_to_oil(equation: int) -> str:
    """Oil is the last shock, and its responses the last three columns."""
    irf = f'VAR_IRF({CHOSEN.model},in_horizon,"restricted_both","cholesky",{CHOSEN.rank},in_break_at)'
    return f"TABLE_VALUES({irf},{1 if equation == 0 else 7 + equation})"


def tested(name: str, title: str, level: str = "0.05") -> list[Result]:
    """The statistics, in bold where they are significant, and their p-values."""
    return [
        side_by_side(name, title, "0.00", shades=[Highlight(f"out_{name}_p[@]<{level}", "bold")]),
        side_by_side(f"{name}_p", "p-values", P_VALUE),
    ]


def relation(name: str, title: str) -> list[Result]:
    significant = Highlight(f"ABS(out_{name}_t[@])>1.96", "bold")
    return [side_by_side(name, title, "0.00000", shades=[significant]), side_by_side(f"{name}_t", "t ratios", "0.00")]


def chosen_logs() -> dict[str, str]:
    """The last column runs along the foot of the chart, and leaps to its top at the break."""
    system = CHOSEN.system
    series = {name: f"TABLE_VALUES({system},{place})" for place, name in enumerate(("Production", "Prices", "Oil"), 2)}
    drawn, period = ",".join(f"out_chosen[{name}]" for name in series), "out_chosen[Period]"
    # A month that is typed into a cell becomes a date, while the labels may be text.
    month = 'IFERROR(YEAR(in_break_at)&"-"&RIGHT("0"&MONTH(in_break_at),2),"")'
    mark = f"IF(({period}=in_break_at)+({period}={month}),MAX({drawn}),MIN({drawn}))"
    return {"Period": "out_logs[1]", **series, "Break": mark}


DATA = [
    Sheet(
        "Data",
        "Oil, production and prices",
        [
            Options(
                "Options",
                [
                    Option("break_at", "New regime from", "2008-09", note="Blank: no break", goes_with="data"),
                    Option("seasonal", "Remove seasons by", "none", choices=("none", "stl", "dummies")),
                    Option("periods_per_year", "Rows in a year", 12),
                    Option("alpha", "Level of the rank tests", 0.1),
                    Option("seed", "Random seed", 0),
                    Option(
                        "economy",
                        "Economy to chart",
                        choices="out_lags[#headings]",
                        blank_means="INDEX(out_each_name,2,2)",
                        note="Blank: the first",
                        goes_with="data",
                    ),
                ],
            ),
            Input(
                "economies",
                "Economies",
                "standin-economies.csv",
                goes_with="data",
                note="Optional, in the order of the series. If blank, AIC chooses the lags and Table 2 the rank.",
            ),
            Input("data", "Series (simulated)", "standin-series.csv", "both"),
        ],
        note="The period, the price of oil, then production and a price index for each of up to seven economies. The "
        "paper removes seasons by TRAMO/SEATS; stl and dummies are substitutes for it.",
    ),
    Sheet(
        "Logs",
        "The series as they are modelled",
        [
            Chart(
                "The chosen economy, and the break",
                "line",
                [
                    *(f"out_chosen[{name}]" for name in ("Production", "Prices", "Oil")),
                    Series("out_chosen[Break]", look="dashed"),
                ],
                "Period",
                "Natural log",
            ),
            Columns("chosen", "The chosen economy", chosen_logs(), formats={"*": DECIMAL_4}),
            Result(
                "logs",
                "Natural logs, less any seasons",
                'SERIES_TRANSFORM(in_data,IF(in_seasonal="none","log","log;"&in_seasonal),in_periods_per_year)',
                "both",
            ),
        ],
    ),
]

TABLES = [
    Sheet(
        "Unit roots",
        "Do the series have unit roots?",
        [
            Options(
                "Options",
                [Option("adf_lags", "Lagged differences in ADF", 2), Option("kpss_lags", "Lags in KPSS", 4)],
            ),
            Columns(
                "table_1",
                "Table 1. ADF and KPSS tests",
                {"Series": "TRANSPOSE(out_logs[#headings])", **unit_root_columns()},
                formats={"*": "0.000"},
            ),
        ],
        note="Stars mark 10, 5 and 1%: against a unit root in ADF, and against stationarity in KPSS. Every test has a "
        "constant; those headed trend are of the level with a trend as well.",
    ),
    Sheet(
        "Cointegration",
        "How many long-run relations are there?",
        [
            Options(
                "Options",
                [Option("max_lags", "Highest order to try", 8, note="Blank: set by the rows", goes_with="data")],
            ),
            side_by_side("lags", "Lags in levels", WHOLE),
            side_by_side("ranks", "Ranks by the trace test", WHOLE),
            *tested("trace", "Table 2. Trace test without a break", "in_alpha"),
            *tested("broken", "Trace test with the break", "in_alpha"),
            *tested("shifts", "Wald tests of the break terms", "in_alpha"),
        ],
        note="The constant is free and the trend lies in the relations. A relation that shifts at the break can hide "
        "from the test without one, as economy A's does in the example. Rejections are in bold.",
    ),
    Sheet(
        "VECM",
        "The long-run relations, and the speed of return to them",
        [
            *relation("first", "Table 3. First relation"),
            *relation("second", "Second relation"),
            *tested("ljung_box", "Ljung-Box tests of the residuals, 12 lags"),
        ],
        note="All the terms of a relation stand on one side, so a negative coefficient on oil means that they rise "
        "together. An economy whose rank is 0 or 3 has no such model, and stays blank. Bold is significant at 5%.",
    ),
    Sheet(
        "Deviations",
        "How far the chosen economy stands from its long-run relations",
        [
            Chart("Error-correction terms", "line", "out_deviations", "Period", "Deviation, in logs"),
            Columns(
                "deviations",
                "By period",
                {
                    "Period": f"TABLE_VALUES({DEVIATIONS},1)",
                    "First relation": f"TABLE_VALUES({DEVIATIONS},2)",
                    "Second relation": f'IF({CHOSEN.rank}=2,TABLE_VALUES({DEVIATIONS},3),"")',
                },
                formats={"*": DECIMAL_4},
            ),
        ],
        when=COINTEGRATED,
    ),
    Sheet(
        "Causality",
        "Does oil help to predict the economy, or the economy oil?",
        tested("granger", "Table 4. Block Granger tests, F"),
        note="A small p-value supports the direction named. The VAR has one more lag than is tested, which makes the "
        "test valid whatever the rank. Bold is significant at 5%.",
    ),
    Sheet(
        "Responses",
        "How the chosen economy responds to a shock in the price of oil",
        [
            Options("Options", [Option("horizon", "Steps ahead", 60)]),
            *(
                Chart(
                    f"Figure 1{letter}. {heading}",
                    "line",
                    [f"out_responses[{heading}]"],
                    "Periods after the shock",
                    "Response, in logs",
                )
                for letter, heading in (("a", "Production"), ("b", "Prices"))
            ),
            Columns(
                "responses",
                "Responses to oil",
                {
                    heading: response_to_oil(place)
                    for place, heading in enumerate(("Step", "Production", "Prices", "Oil"))
                },
                formats={"*": "0.00000"},
            ),
        ],
        note="The shock is one standard deviation, with oil ordered last, so nothing else moves at step 0. Under "
        "cointegration a response need not die out.",
        when=COINTEGRATED,
    ),
    Sheet("Workings", "The results behind Tables 2 to 4", WORKINGS),
]

STUDY = Study(
    title="Oil prices, production and inflation",
    field="timeseries",
    question="Does the world price of oil drive an economy's production and prices, in the long run and the short, "
    "once a crisis in the sample is allowed for?",
    citation='Andrzej Geise, "Wpływ cen ropy naftowej na produkcję i inflację w wybranych państwach '
    'Unii Europejskiej".',
    data="The paper does not print its series. The stand-in is simulated: 232 months of a price of oil and two "
    "economies, A with one long-run relation and B with two, which shift in September 2008.",
    sheets=[*DATA, *TABLES],
    paper=PAPER,
    checks=[
        Check("The first column is read as periods, not as a series.", "COLUMNS(out_logs)=COLUMNS(in_data)"),
        Check(
            "The series are oil and then two for each of at most seven economies.",
            f"AND(MOD(COLUMNS(in_data),2)=0,COLUMNS(in_data)<={2 * MOST_ECONOMIES + 2})",
        ),
        Check(
            "The table of economies is empty, or has a row for each.",
            "OR(ROWS(in_economies)=1,COLUMNS(in_data)=2*ROWS(in_economies))",
        ),
        Check(
            "The rank used for each economy is the one that the trace test chooses.",
            "SUMPRODUCT(1*(INDEX(out_ranks,3,0)=INDEX(out_ranks,4,0)))=COLUMNS(out_ranks)-1",
        ),
    ],
)
