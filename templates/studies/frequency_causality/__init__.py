from itertools import product

from quantsheet.templates.kit import (
    DECIMAL_2,
    P_VALUE,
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
from quantsheet.templates.studies.frequency_causality.paper import PAPER
from quantsheet.templates.studies.frequency_causality.summary import AGREEING, FACTS, SUMMARY, question

FORMS = {"diff": "Differences", "hp": "HP cycle"}
DIRECTIONS = {"forward": (1, 2), "back": (2, 1)}
ORDERS = {"short": 3, "middle": 4, "long": 8}
FORMATS = {"*requency": "0.000", "*p-value*": P_VALUE, "Geweke*": "0.0000", "*": DECIMAL_2}


def causality(form: str, direction: str, lags: str, view: str) -> str:
    cause, effect = DIRECTIONS[direction]
    return f'FREQUENCY_CAUSALITY(out_{form},{lags},{cause},{effect},in_trend,0,in_points,in_alpha,"{view}")'


def spectrum_sheet(form: str, figure: int) -> Sheet:
    all_orders = '&";"&'.join(f"in_{order}_lags" for order in ORDERS)
    charts = [
        Chart(
            f"Figure {figure}{letter}. Whether {question(direction)}: {FORMS[form].replace('Diff', 'diff')}",
            "scatter",
            [
                *(Series(f"out_{form}_{direction}[{column}]", look="line") for column in (3, 4, 5)),
                Series(f"out_{form}_{direction}[6]", look="dashed"),
            ],
            "Frequency, in radians per period",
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
            quiet=True,
            reported=False,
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
            quiet=True,
            reported=False,
        )
        for direction in DIRECTIONS
    ]
    return Sheet(
        FORMS[form],
        f"Causality by frequency: {FORMS[form].replace('Diff', 'diff')} of the logs",
        [*charts, *curves, *details],
        note="Causality is significant where a curve lies above the dashed line. Slow swings are on the left: a cycle "
        "lasts 2π over its frequency, in periods.",
    )


def finding(form: str, direction: str, order: str) -> list[str]:
    bands = f"out_bands_{form}_{direction}_{order}"
    cause, effect = (f"INDEX(out_diff,1,{place + 1})" for place in DIRECTIONS[direction])
    count = f"COUNT({bands}[Longest period])"
    extremes = (("MIN", "Shortest period"), ("MAX", "Longest period"), ("MIN", "Smallest p-value"))
    return [
        FORMS[form],
        f'={cause}&" leads "&{effect}',
        f"=in_{order}_lags",
        f"={count}",
        *(f'=IF({count}=0,"",{extreme}({bands}[{heading}]))' for extreme, heading in extremes),
    ]


def votes(direction: str) -> str:
    """Per frequency, how many of the six models find it significant."""
    frequency = "out_diff_forward[Frequency]"
    counts = []
    for form, order in product(FORMS, ORDERS):
        first, last = (f"out_bands_{form}_{direction}_{order}[{column}]" for column in (2, 3))
        counts.append(f"MMULT(({frequency}>=TRANSPOSE({first}))*({frequency}<=TRANSPOSE({last})),1*ISNUMBER({first}))")
    return "+".join(counts)


CASES = list(product(FORMS, DIRECTIONS, ORDERS))

SHEETS = [
    Sheet(
        "Data",
        "Prices in two markets",
        [
            Options(
                "Options",
                [
                    Option(
                        "periods_per_year", "Rows in a year", note="It sets the HP filter; blank: read from the dates"
                    ),
                    *(Option(f"{order}_lags", f"Lags, {order} order", lags) for order, lags in ORDERS.items()),
                    Option("max_lags", "Highest order to try", 12, note="Blank: set by the rows", goes_with="prices"),
                    Option("trend", "Deterministic terms", "constant", choices=("none", "constant", "trend")),
                    Option("alpha", "Significance level", 0.05),
                    Option("points", "Steps from 0 to π", 100),
                ],
            ),
            Chart("Figure 1. The prices", "line", "out_levels", "Period", "Price"),
            Input("prices", "Prices{example: (a stand-in: pepper)|}", "standin-pepper.csv"),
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
                    ["Series", "Direction", "Lags", "Bands", "Shortest cycle", "Longest cycle", "Smallest p-value"],
                    *(finding(*case) for case in CASES),
                ],
                formats={"*est cycle": "0.0", "*p-value": P_VALUE, "*": "0"},
                note="Cycles are in periods of the data. With several bands, some lengths between are not significant.",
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
                Result(
                    f"adf_{form}",
                    f"ADF test: {title}",
                    f"ADF_TEST(out_{form})",
                    formats={"p-value": P_VALUE},
                    quiet=True,
                )
                for form, title in FORMS.items()
            ),
            Chart("Figure 2a. Differences", "line", "out_diff", "Period", "Change in the log", reported=False),
            Chart("Figure 2b. HP cycle", "line", "out_hp", "Period", "Log less its trend", reported=False),
            *(
                Result(
                    form, title, f'SERIES_TRANSFORM(in_prices,"log;{form}",in_periods_per_year)', "rows", reported=False
                )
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
                    quiet=True,
                    reported=False,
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
                    quiet=True,
                    reported=False,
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
            Result("levels", "The prices, oldest first", 'SERIES_TRANSFORM(in_prices,"none")', "rows", quiet=True),
            Columns(
                "agreement",
                "The models that find each cycle significant",
                {"Period": "out_diff_forward[Period]", **{heading: votes(way) for way, heading in AGREEING.items()}},
            ),
            *(
                Result(
                    f"bands_{form}_{direction}_{order}",
                    f"{FORMS[form]}, {order} order: {question(direction)}",
                    causality(form, direction, f"in_{order}_lags", "bands"),
                    "rows",
                    formats=FORMATS,
                    quiet=True,
                )
                for form, direction, order in CASES
            ),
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
        Check(
            "The first column is read as periods, not as a series.",
            "COLUMNS(out_diff)=COLUMNS(in_prices)",
            "The first column was taken for a price. Write its periods as 2024-03 or 2024-03-31, or head it Period.",
        ),
        Check(
            "Both prices are stationary after each way of removing the trend, by ADF.",
            "MAX(out_adf_diff[p-value],out_adf_hp[p-value])<in_alpha",
            "ADF does not reject a unit root in a price even after its trend is removed, so the tests may find leads "
            "that are not there. Use a longer series, or check the option periods_per_year.",
        ),
        Check(
            "The three orders rise from short to long.",
            "AND(in_short_lags<in_middle_lags,in_middle_lags<in_long_lags)",
            "The options short_lags, middle_lags and long_lags must rise in that order.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The logarithms of the two prices are made stationary in two ways, by differences and by the "
    "Hodrick-Prescott filter, and a vector autoregression is fitted to each with three numbers of lags. Breitung and "
    "Candelon's test then asks, frequency by frequency, whether the past of one price helps to predict the other. A "
    "lead is reported as found only for the cycles at which all six models agree.",
    synonyms=["Breitung-Candelon", "spectral Granger causality", "price transmission", "lead-lag", "przyczynowość"],
)
