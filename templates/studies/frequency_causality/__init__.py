from itertools import product

from quantsheet.templates.kit import (
    DECIMAL_2,
    P_VALUE,
    Cells,
    Chart,
    Check,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.frequency_causality.paper import PAPER

FORMS = {"diff": "Differences", "hp": "HP cycle"}
DIRECTIONS = {"forward": (1, 2), "back": (2, 1)}
ORDERS = {"short": 3, "middle": 4, "long": 8}
ORDINALS = {1: "first", 2: "second"}
FORMATS = {"*requency": "0.000", "*p-value*": P_VALUE, "Geweke*": "0.0000", "*": DECIMAL_2}


def causality(form: str, direction: str, lags: str, view: str) -> str:
    cause, effect = DIRECTIONS[direction]
    return f'FREQUENCY_CAUSALITY(out_{form},{lags},{cause},{effect},in_trend,0,in_points,in_alpha,"{view}")'


def question(direction: str) -> str:
    cause, effect = DIRECTIONS[direction]
    return f"the {ORDINALS[cause]} price leads the {ORDINALS[effect]}"


def spectrum_sheet(form: str, figure: int) -> Sheet:
    all_orders = '&";"&'.join(f"in_{order}_lags" for order in ORDERS)
    charts = [
        Chart(
            f"Figure {figure}{letter}. Whether {question(direction)}",
            "scatter",
            [
                *(Series(f"out_{form}_{direction}[{column}]", look="line") for column in (3, 4, 5)),
                Series(f"out_{form}_{direction}[6]", look="dashed"),
            ],
            "Frequency, in radians per row",
            "Wald statistic",
        )
        for letter, direction in zip("ab", DIRECTIONS, strict=True)
    ]
    curves = [
        Result(
            f"{form}_{direction}",
            f"Whether {question(direction)}",
            causality(form, direction, all_orders, "curves"),
            "rows",
            formats=FORMATS,
        )
        for direction in DIRECTIONS
    ]
    details = [
        Result(
            f"{form}_{direction}_detail",
            f"Whether {question(direction)}, at the middle order",
            causality(form, direction, "in_middle_lags", "summary"),
            "rows",
            formats=FORMATS,
            shades=[Highlight("@<in_alpha", columns=["p-value"])],
        )
        for direction in DIRECTIONS
    ]
    return Sheet(
        FORMS[form],
        f"Causality by frequency: {FORMS[form].replace('Diff', 'diff')} of the logs",
        [*charts, *curves, *details],
        note="Causality is significant where a curve lies above the dashed line. Slow swings are on the left: a cycle "
        "lasts 2π over its frequency, in rows.",
    )


def finding(form: str, direction: str, order: str) -> list[str]:
    bands = f"out_bands_{form}_{direction}_{order}"
    cause, effect = (f"INDEX(in_prices,1,{place + 1})" for place in DIRECTIONS[direction])
    spans = f'TEXTJOIN("; ",TRUE,ROUND({bands}[Shortest period],1)&" to "&ROUND({bands}[Longest period],1))'
    return [
        FORMS[form],
        f'={cause}&" causes "&{effect}',
        f"=in_{order}_lags",
        f'=IF(INDEX({bands},2,2)="","none",{spans})',
    ]


CASES = list(product(FORMS, DIRECTIONS, ORDERS))

SHEETS = [
    Sheet(
        "Data",
        "Prices in two markets",
        [
            Options(
                "Options",
                [
                    Option("periods_per_year", "Rows in a year", 12, note="52 for weeks; it sets the HP filter."),
                    *(Option(f"{order}_lags", f"Lags, {order} order", lags) for order, lags in ORDERS.items()),
                    Option("max_lags", "Highest order to try", 12, note="Blank: set by the rows", goes_with="prices"),
                    Option("trend", "Deterministic terms", "constant", choices=("none", "constant", "trend")),
                    Option("alpha", "Significance level", 0.05),
                    Option("points", "Steps from 0 to π", 100),
                ],
            ),
            Chart("Figure 1. The prices", "line", "in_prices", "Period", "Price"),
            Input("prices", "Prices (a stand-in: pepper)", "standin-pepper.csv"),
        ],
        note="The period, then two prices with no gaps. The three orders must differ, and each must be 3 or more.",
    ),
    Sheet(
        "Bands",
        "At which cycle lengths does one price lead the other?",
        [
            Cells(
                "findings",
                "Significant cycles",
                [
                    ["Series", "Direction", "Lags", "Lengths of cycle, in rows of the data"],
                    *(finding(*case) for case in CASES),
                ],
            )
        ],
        note="Trust a finding that holds for every order and both ways of removing the trend. Each frequency is "
        "tested on its own, so a narrow band may be chance.",
    ),
    Sheet(
        "Detrending",
        "Two ways to remove the trend from the logs",
        [
            *(
                Result(f"adf_{form}", f"ADF test: {title}", f"ADF_TEST(out_{form})", formats={"p-value": P_VALUE})
                for form, title in FORMS.items()
            ),
            Chart("Figure 2a. Differences", "line", "out_diff", "Period", "Change in the log"),
            Chart("Figure 2b. HP cycle", "line", "out_hp", "Period", "Log less its trend"),
            *(
                Result(form, title, f'SERIES_TRANSFORM(in_prices,"log;{form}",in_periods_per_year)', "rows")
                for form, title in FORMS.items()
            ),
        ],
    ),
    Sheet(
        "Lags",
        "The order of the VAR, and causality over all frequencies together",
        [
            *(
                Result(
                    f"granger_{form}",
                    f"Granger tests at the middle order: {title}",
                    f'GRANGER_TEST(out_{form},in_middle_lags,"","",in_trend)',
                    formats={"p-value*": P_VALUE},
                )
                for form, title in FORMS.items()
            ),
            *(
                Result(
                    f"orders_{form}",
                    f"Criteria: {title}",
                    f"VAR_LAGS(out_{form},in_trend,in_max_lags)",
                    "rows",
                    formats={"*": "0.000"},
                )
                for form, title in FORMS.items()
            ),
        ],
    ),
    spectrum_sheet("diff", 3),
    spectrum_sheet("hp", 4),
    Sheet(
        "Workings",
        "The bands of the twelve cases",
        [
            Result(
                f"bands_{form}_{direction}_{order}",
                f"{FORMS[form]}, {order} order: {question(direction)}",
                causality(form, direction, f"in_{order}_lags", "bands"),
                "rows",
                formats=FORMATS,
            )
            for form, direction, order in CASES
        ],
    ),
]

STUDY = Study(
    title="Price leadership by length of cycle",
    field="timeseries",
    question="Does one market's price lead another's in slow swings or in short-lived moves, and how far does the "
    "answer depend on the detrending and the number of lags?",
    citation='Mariusz Hamulczuk, "Powiązania przyczynowe między cenami pszenicy w Polsce i Niemczech – analiza w '
    'dziedzinie częstotliwości".',
    data="The paper does not print its weekly wheat prices. The stand-in is real: monthly European spot prices of "
    "black and white pepper in USD per tonne, 1973-1996, from Franses (1998), as PepperPrice in the R package AER.",
    sheets=SHEETS,
    paper=PAPER,
    checks=[
        Check("The first column is read as periods, not as a series.", "COLUMNS(out_diff)=COLUMNS(in_prices)"),
        Check(
            "Both prices are stationary after each way of removing the trend, by ADF.",
            "MAX(out_adf_diff[p-value],out_adf_hp[p-value])<in_alpha",
        ),
        Check(
            "The three orders rise from short to long.", "AND(in_short_lags<in_middle_lags,in_middle_lags<in_long_lags)"
        ),
    ],
)
