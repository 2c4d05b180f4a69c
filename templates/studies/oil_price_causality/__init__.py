from quantsheet.templates.kit import (
    DECIMAL_4,
    WHOLE,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.oil_price_causality.economies import (
    ECONOMIES,
    EQUATIONS,
    Economy,
    chosen_order,
    picked,
    relation_rows,
    side_by_side,
    tested,
    workings,
)
from quantsheet.templates.studies.oil_price_causality.paper import PAPER

CHOSEN = Economy("(MATCH(in_economy,INDEX(in_economies,0,1),0)-1)")
COINTEGRATED = When(f"OR({CHOSEN.rank}=1,{CHOSEN.rank}=2)", "Off: the chosen economy's rank is not 1 or 2.")
DEVIATIONS = CHOSEN.vecm("error_correction")
RANKS = ("Rank 0", "Rank 1 at most", "Rank 2 at most")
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


def rank_agrees(economy: Economy) -> str:
    chosen = f'INDEX(IF(in_break_at="",{economy.worked("Rank")},{economy.worked("Break rank")}),1)'
    return f"IF({economy.present},{economy.rank}={chosen},TRUE)"


DATA = [
    Sheet(
        "Data",
        "Oil, production and prices",
        [
            Options(
                "Options",
                [
                    Option("break_at", "New regime from", "2008-09", note="Blank: no break.", goes_with="data"),
                    Option("seasonal", "Remove seasons by", "none", choices=("none", "stl", "dummies")),
                    Option("periods_per_year", "Rows in a year", 12),
                    Option("alpha", "Level of the rank tests", 0.1),
                    Option("seed", "Random seed", 0),
                    Option(
                        "economy",
                        "Economy to chart",
                        "A",
                        choices="in_economies[#labels]",
                        blank_means="INDEX(in_economies,2,1)",
                        goes_with="economies",
                    ),
                ],
            ),
            Input(
                "economies",
                "Economies",
                "standin-economies.csv",
                note="In the order of the series. Lags count in levels; set them and the rank from Table 2.",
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
            Chart("Logs of the series", "line", "out_logs", "Period", "Natural log"),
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
            Options("Options", [Option("max_lags", "Highest order to try", 8)]),
            side_by_side(
                "orders",
                "Lags in levels, as each criterion chooses",
                "Criterion",
                [(criterion, chosen_order(criterion)) for criterion in ("AIC", "BIC", "HQC")],
                WHOLE,
            ),
            side_by_side(
                "table_2",
                "Table 2. Trace test without a break",
                "Null",
                [*tested("Trace", RANKS), ("Rank chosen", picked("Rank", 1))],
            ),
            side_by_side(
                "table_2_break",
                "Trace test with the break",
                "Null",
                [*tested("Break trace", RANKS), ("Rank chosen", picked("Break rank", 1))],
            ),
            side_by_side(
                "table_2_shifts",
                "Wald tests of the break terms",
                "Null",
                tested("Shift", ("No level shift", "No trend shift", "Neither")),
            ),
        ],
        note="The constant is free and the trend lies in the relations. A relation that shifts at the break can hide "
        "from the test without one, as economy A's does in the example.",
    ),
    Sheet(
        "VECM",
        "The long-run relations, and the speed of return to them",
        [
            side_by_side("table_3", "Table 3. First relation", "Term", relation_rows(1), "0.00000"),
            side_by_side("table_3_second", "Second relation", "Term", relation_rows(2), "0.00000"),
            side_by_side(
                "ljung_box",
                "Ljung-Box tests of the residuals, 12 lags",
                "Equation",
                tested("Ljung-Box", tuple(name.capitalize() for name in EQUATIONS)),
            ),
        ],
        note="All the terms of a relation stand on one side, so a negative coefficient on oil means that they rise "
        "together. An economy whose rank is 0 or 3 has no such model, and stays blank.",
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
        [
            side_by_side(
                "table_4",
                "Table 4. Block Granger tests, F",
                "Direction",
                [
                    *tested("From oil", ("Oil causes production and prices",)),
                    *tested("To oil", ("Production and prices cause oil",)),
                ],
            )
        ],
        note="A small p-value supports the direction named. The VAR has one more lag than is tested, which makes the "
        "test valid whatever the rank.",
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
    Sheet("Workings", "The results behind Tables 2 to 4", [workings(place) for place in ECONOMIES]),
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
        Check(
            "There are two series for each economy listed, and at most seven economies.",
            f"AND(COLUMNS(in_data)=2*ROWS(in_economies),ROWS(in_economies)<={len(ECONOMIES) + 1})",
        ),
        Check(
            "The rank entered for each economy is the one that the trace test chooses.",
            f"AND({','.join(rank_agrees(Economy(place)) for place in ECONOMIES)})",
        ),
    ],
)
