from typing import Any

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
from quantsheet.templates.studies.oil_price_causality.paper import PAPER
from quantsheet.templates.studies.oil_price_causality.summary import FACTS, RESPONSES, SUMMARY

PLACE = 'MATCH(1,1*(out_ranks[Economy]&""=in_economy&""),0)'
LAGS, RANK = (f"INDEX(out_ranks[{heading}],{PLACE})" for heading in ("Lags used", "Rank used"))
COINTEGRATED = When(f"OR({RANK}=1,{RANK}=2)", "Off: the chosen economy's rank is not 1 or 2.")
ANY_COINTEGRATED = When(
    "SUMPRODUCT((out_ranks[Rank used]>0)*(out_ranks[Rank used]<3))>0", "Off: no economy's rank is 1 or 2."
)
BROKEN = When(f'AND(in_break_at<>"",{ANY_COINTEGRATED.condition})', "Off: there is no break, or no long-run relation.")
FORMS = {"level": '"constant"', "trend": '"trend"', "difference": '"constant",1'}
UNIT_ROOTS = {
    f"{test}, {form}": Result(
        f"{test.lower()}_{form}",
        f"{test}, {form}",
        f"{test}_TEST(out_logs,in_{test.lower()}_lags,{arguments})",
        "rows",
        quiet=True,
    )
    for form, arguments in FORMS.items()
    for test in ("ADF", "KPSS")
}
SERIES = ("Production", "Prices", "Oil")
TESTS = {
    "p-value*": P_VALUE,
    "Rank*": WHOLE,
    "df*": WHOLE,
    "Relation": WHOLE,
    "Estimate": "0.00000",
    "Standard*": "0.00000",
    "*": "0.00",
}


def compared(name: str, title: str, view: str, level: str = "0.05", **more: Any) -> Result:
    """A table of all the economies, with its significant p-values in bold."""
    formula = f'VECM_COMPARE(out_logs,2,in_economies,in_max_lags,in_break_at,in_alpha,in_seed,"{view}")'
    headings = {"System": "Economy", **more.pop("headings", {})}
    looks: dict[str, Any] = {"formats": TESTS, "shades": [Highlight(f"@<{level}", "bold", ["p-value*"])]} | more
    return Result(name, title, formula, "rows", headings=headings, **looks)


def responses() -> str:
    """Of the error-correction model if the rank allows one, and else of the VAR in levels."""
    trend, rank = (f"IF({COINTEGRATED.condition},{pair})" for pair in ('"restricted_both","trend"', f'{RANK},""'))
    return f'VAR_IRF(out_system,{LAGS},in_horizon,{trend},"cholesky",{rank},in_break_at)'


def chosen_logs() -> dict[str, str]:
    """The last column runs along the foot of the chart, and leaps to its top at the break."""
    series = {name: f"out_system[{place}]" for place, name in enumerate(SERIES, 2)}
    drawn, period = ",".join(f"out_chosen[{name}]" for name in series), "out_chosen[Period]"
    # A month that is typed into a cell becomes a date, while the labels may be text.
    month = 'IFERROR(YEAR(in_break_at)&"-"&RIGHT("0"&MONTH(in_break_at),2),"")'
    mark = f"IF(({period}=in_break_at)+({period}={month}),MAX({drawn}),MIN({drawn}))"
    return {"Period": "out_system[1]", **series, "Break": mark}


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
                    Option("periods_per_year", "Rows in a year", note="Blank: read from the dates"),
                    Option("alpha", "Level of the rank tests", 0.1),
                    Option("seed", "Random seed", 0),
                    Option(
                        "economy",
                        "Economy to chart",
                        choices="out_ranks[Economy]",
                        blank_means="INDEX(out_ranks,2,1)",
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
            Input("data", "Series{example: (simulated)|}", "standin-series.csv", "both"),
        ],
        note="The period, the price of oil, then production and a price index for each economy. The "
        "paper removes seasons by TRAMO/SEATS; stl and dummies are substitutes for it.",
    ),
    Sheet(
        "Logs",
        "The series as they are modelled",
        [
            Chart(
                "The series of {economy:label}",
                "line",
                [
                    *(Series(f"out_chosen[{name}]", name=f"{{{name.lower()}:label}}") for name in SERIES),
                    Series("out_chosen[Break]", name="{break_at:Break|No break}", look="dashed"),
                ],
                "Period",
                "Natural log",
            ),
            Columns("chosen", "The chosen economy", chosen_logs(), formats={"*": DECIMAL_4}, reported=False),
            Result(
                "logs",
                "Natural logs, less any seasons",
                'SERIES_TRANSFORM(in_data,"log;"&in_seasonal,in_periods_per_year)',
                "both",
                reported=False,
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
                "Table 1. p-values of the ADF and KPSS tests",
                {
                    "Series": "out_adf_level[Series]",
                    **{heading: f"out_{result.name}[p-value]" for heading, result in UNIT_ROOTS.items()},
                },
                formats={"*": P_VALUE},
                shades=[Highlight("@<0.05", "bold")],
            ),
        ],
        note="A small p-value speaks against a unit root in ADF, and against stationarity in KPSS; bold at 5%. Every "
        "test has a constant, and those headed trend are of the level with a trend as well.",
    ),
    Sheet(
        "Cointegration",
        "How many long-run relations are there?",
        [
            Options(
                "Options",
                [Option("max_lags", "Highest order to try", 8, note="Blank: set by the rows", goes_with="data")],
            ),
            compared(
                "ranks",
                "Lags in levels, and ranks by the trace test",
                "summary",
                headings={"Lags": "Lags used", "Rank": "Rank used"},
                formats={"*": WHOLE},
            ),
            compared("trace", "Table 2. Trace tests", "trace", "in_alpha", headings={"Rank": "Rank at most"}),
            compared("shifts", "Wald tests of the break terms", "break_tests", "in_alpha", when=BROKEN),
        ],
        note="The constant is free and the trend lies in the relations. A relation that shifts at the break can hide "
        "from the test without one{example:, as economy A's does|}. Rejections at {alpha:%} are in bold.",
    ),
    Sheet(
        "VECM",
        "The long-run relations, and the speed of return to them",
        [
            compared("relations", "Table 3. Relations and their loadings", "relations"),
            compared("ljung_box", "Ljung-Box tests of the residuals, 12 lags", "diagnostics"),
        ],
        note="All the terms of a relation stand on one side, so a negative coefficient on {oil:label} means that they "
        "rise together. An economy whose rank is 0 or 3 has no such model. Bold is significant at 5%.",
        when=ANY_COINTEGRATED,
    ),
    Sheet(
        "Deviations",
        "How far the chosen economy stands from its long-run relations",
        [
            Chart(
                "Error-correction terms of {economy:label}", "line", "out_deviations", "Period", "Deviation, in logs"
            ),
            Result(
                "deviations",
                "By period",
                f'VECM_FIT(out_system,{LAGS},{RANK},"restricted_both",in_break_at,"error_correction")',
                "both",
                formats={"*": DECIMAL_4},
                quiet=True,
                reported=False,
            ),
        ],
        when=COINTEGRATED,
    ),
    Sheet(
        "Causality",
        "Does oil help to predict the economy, or the economy oil?",
        [
            compared(
                "granger",
                "Table 4. Block Granger tests",
                "causality",
                headings={f"{what} {way}": f"{what} {way} oil" for what in ("F", "p-value") for way in ("from", "to")},
            )
        ],
        note="A small p-value supports the direction named. The VAR has one more lag than is tested, which makes the "
        "test valid whatever the rank. Bold is significant at 5%.",
    ),
    Sheet(
        "Responses",
        "How the chosen economy responds to a shock in the price of oil",
        [
            Options("Options", [Option("horizon", "Steps ahead", 60)]),
            RESPONSES,
            Columns(
                "responses",
                "Responses to oil",
                # Oil is the last shock, and its responses the last three columns.
                {"Step": "out_shocks[1]", **{name: f"out_shocks[{place}]" for place, name in enumerate(SERIES, 8)}},
                formats={"Step": WHOLE, "*": "0.00000"},
                reported=False,
            ),
        ],
        note="The shock is one standard deviation. Under cointegration a response need not die out; at rank 0 or 3 the "
        "responses are those of the VAR in levels.",
    ),
    Sheet(
        "Workings",
        "The results behind Table 1 and Figure 1",
        [
            *UNIT_ROOTS.values(),
            Result(
                "system",
                "The chosen economy",
                f'TABLE_COLUMNS(out_logs,2*{PLACE}&";"&(2*{PLACE}+1)&";1")',
                "rows",
                quiet=True,
            ),
            Result("shocks", "All its responses", responses(), "rows", quiet=True),
        ],
    ),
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
            "The first column is read as periods, not as a series.",
            "COLUMNS(out_logs)=COLUMNS(in_data)",
            "The first column was taken for a series. Write its periods as 2024-03 or 2024Q1, or head it Period.",
        ),
        Check(
            "The rank used for each economy is the one that the trace test chooses.",
            'fact_overruled=""',
            "The input economies gives {overruled:list} another rank than the trace test chooses; clear that cell to "
            "follow the test.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Each economy is a system of three series in logarithms: production, prices and the price of oil. "
    "Johansen's trace test counts its long-run relations, allowing for a known break if one is given, and an "
    "error-correction model estimates them. Causality is Granger's block test with one untested extra lag (Toda and "
    "Yamamoto), which shows precedence and not cause. The responses follow an orthogonal shock to oil through the "
    "fitted model.",
    synonyms=["VECM", "cointegration", "Johansen", "structural break", "Toda-Yamamoto", "kointegracja", "ropa"],
)
