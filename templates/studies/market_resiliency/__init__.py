from quantsheet.templates.kit import (
    AMOUNT,
    DATE,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    WHOLE,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.market_resiliency.paper import PAPER

FINE_PERCENT = "0.000%"
# The measures by their places among the daily panel's variables, since a pasted panel has its own headings.
MEASURES = {"spread": ("realised spread", 3), "ratio": ("liquidity ratio", 4)}
BOTH = '"3;4"'
GROUPS = 'TABLE_ROWS(TABLE_COLUMNS(out_sizes,"Group"),"Company",out_spread[#labels])'
HAS_PANEL = "COUNT(in_panel)>0"
DAILY = {"Date": DATE, "Trades": AMOUNT, "Volume": AMOUNT, "*": FINE_PERCENT}


def by_period(columns: int | str, statistic: str) -> str:
    return f'PERIOD_STATS(out_daily,{columns},in_periods,"{statistic}")'


def table_1(name: str) -> list[Sheet]:
    measure, place = MEASURES[name]
    formats = {"*": FINE_PERCENT}
    return [
        Sheet(
            name.capitalize(),
            f"The {measure} by company and period",
            [
                Result(
                    name,
                    "Table 1. Mean of the daily values",
                    by_period(place, "mean"),
                    "both",
                    formats=formats,
                    shades=[ColourScale()],
                )
            ],
            needs=["periods"],
        ),
        Sheet(
            f"{name.capitalize()} by size",
            f"The {measure} by size group and period",
            [
                Chart(f"Mean {measure}", "column", f"out_{name}_means", "Size group", measure.capitalize()),
                Result(
                    f"{name}_means",
                    "Table 1. Mean of the companies",
                    f'GROUP_STATS(out_{name},{GROUPS},"mean")',
                    "both",
                    formats=formats,
                ),
            ],
        ),
    ]


def period_option(name: str, label: str, number: int) -> Option:
    fallback = f"INDEX(in_periods,MIN({number + 1},ROWS(in_periods)),1)"
    return Option(name, label, f"P{number}", choices="in_periods[1]", blank_means=fallback, goes_with="periods")


def against_crisis(period: str) -> list[str]:
    pair = ("in_crisis", f"in_{period}")
    correlations = [f'IFERROR(TABLE_COLUMNS(out_correlations,{each}),"")' for each in pair]
    days = [f"MAX(TABLE_VALUES({by_period(3, 'count')},{each}))" for each in pair]

    def tested(statistic: str, alpha: float = 0.05) -> str:
        return (
            f'=TABLE_VALUES(CORRELATION_EQUALITY_TEST({",".join(correlations + days)},{alpha}),"Value","{statistic}")'
        )

    return [
        f"Crisis against {period}",
        *map(tested, ("T", "Correlations", "Critical value")),
        tested("Critical value", 0.01),
        *map(tested, ("p-value", "Largest gap")),
    ]


def of_ticker(column: int) -> str:
    return f"TABLE_VALUES(TABLE_ROWS(out_daily,INDEX(out_daily,1,1),in_ticker),{column})"


DATA = [
    Sheet(
        "Trades",
        "Single trades",
        [
            Options(
                "Options",
                [
                    Option(
                        "method", "Trades are signed by", "lee_ready", choices=("lee_ready", "tick", "quote", "emo")
                    ),
                    Option("horizon", "Trades ahead", 5),
                    Option("unclassified", "Unclassified trades", "zero", choices=("zero", "drop")),
                ],
            ),
            Input("trades", "Trades", "standin-trades.csv", "both"),
        ],
        note="Ticker, time, price and volume, with bid and ask or low and high if you have them. The example is "
        "simulated.",
    ),
    Sheet(
        "Periods",
        "Periods, and a ready daily panel",
        [
            Input("periods", "Periods", "standin-periods.csv", goes_with="trades", note="Name, first day, last day."),
            Input(
                "panel",
                "Daily panel, used in place of the trades",
                None,
                columns=["Ticker", "Date", "Trades", "Volume", "Realised spread", "Liquidity ratio"],
                formats=DAILY,
                note="Ticker, date, trades, volume, realised spread, liquidity ratio.",
            ),
        ],
        note="Years of trades do not fit a sheet. Run DAILY_LIQUIDITY on a CSV file with quantsheet eval, and paste "
        "its result here.",
    ),
    Sheet(
        "Companies",
        "Market values at each year end",
        [Input("values", "Market values", "standin-market-values.csv", "both", goes_with="trades")],
        note="Tickers in rows and years in columns. The example's are invented.",
    ),
    Sheet(
        "Size groups",
        "Big, medium and small companies",
        [Result("sizes", "Groups at the 30th and 70th percentiles", "SIZE_GROUPS(in_values)", "both")],
        note="Only companies that never change group enter the results by size.",
        needs=["values"],
    ),
]

DAYS = [
    Sheet(
        "Daily",
        "Both measures by ticker and day",
        [
            Result(
                "daily",
                "Daily panel",
                f'IF({HAS_PANEL},TABLE_COLUMNS(in_panel,INDEX(in_panel,1,0)),DAILY_LIQUIDITY(in_trades,in_horizon,in_method,"",in_unclassified))',
                "rows",
                formats=DAILY,
            ),
            Result(
                "signs",
                "Buys and sells",
                'TRADE_SIGNS(in_trades,in_method,"summary")',
                "rows",
                formats={"Trades": AMOUNT, "*": PERCENT},
                when=When(f"NOT({HAS_PANEL})", "Off: a ready panel is in use."),
            ),
        ],
        note="A day with nothing to measure counts as 0, which pulls a thin stock's means down and its correlation up.",
    ),
    Sheet(
        "One ticker",
        "One ticker's measures over time",
        [
            Options(
                "Options",
                [
                    Option(
                        "ticker",
                        "Ticker",
                        "B1",
                        blank_means="INDEX(out_daily,2,1)",
                        goes_with="trades",
                        note="Blank: the first.",
                    )
                ],
            ),
            Chart(
                "Daily measures",
                "line",
                [Series("out_one[Realised spread]"), Series("out_one[Liquidity ratio]")],
                "Day",
                "Share of the price",
            ),
            Columns(
                "one",
                "Its days",
                {"Date": of_ticker(2), "Realised spread": of_ticker(5), "Liquidity ratio": of_ticker(6)},
                formats=DAILY,
            ),
        ],
    ),
]

RELATION = [
    Sheet(
        "Correlations",
        "How the two measures move together",
        [
            Result(
                "correlations",
                "Pearson's r of the daily values",
                by_period(BOTH, "correlation"),
                "both",
                formats={"*": DECIMAL_4},
                shades=[ColourScale(0)],
            )
        ],
        needs=["periods"],
    ),
    Sheet(
        "Table 2",
        "Did the correlations change in the crisis?",
        [
            Options(
                "Periods",
                [
                    period_option("before", "Before", 2),
                    period_option("crisis", "Crisis", 3),
                    period_option("after", "After", 4),
                ],
            ),
            Cells(
                "table_2",
                "Table 2. Larntz and Perlman's test",
                [
                    ["Periods", "T", "Companies", "Critical at 5%", "Critical at 1%", "p-value", "Largest gap"],
                    *map(against_crisis, ("before", "after")),
                ],
                formats={"Companies": WHOLE, "p-value": P_VALUE, "*": DECIMAL_4},
            ),
        ],
        note="The test takes days as independent. Daily values are autocorrelated, so it rejects somewhat too readily.",
        needs=["periods"],
    ),
    Sheet(
        "Tables 3 and 4",
        "The correlations by size group",
        [
            Result(
                "table_3",
                "Table 3. Fisher's z",
                f'GROUP_STATS(IFERROR({by_period(BOTH, "fisher_z")},""),{GROUPS})',
                "rows",
                formats={"n": WHOLE, "*": DECIMAL_4},
            ),
            Result(
                "table_4",
                "Table 4. Share significant at 5%",
                'GROUP_STATS(INDEX(out_significant,0,2),INDEX(out_significant,0,1),"mean")',
                "rows",
                formats={"*": PERCENT},
            ),
        ],
        needs=["periods"],
    ),
]

GROUP_OF = 'IFERROR(TABLE_VALUES(out_sizes,"Group",out_tests[#labels]),"")'
WORKINGS = Sheet(
    "Workings",
    "The tests behind Table 4",
    [
        Result(
            "tests",
            "Each correlation against 0",
            f'CORRELATION_TEST(IFERROR(out_correlations,""),{by_period(3, "count")})',
            "rows",
        ),
        Columns(
            "significant",
            "By group and period",
            {"Sample": f'IF({GROUP_OF}="","",{GROUP_OF}&", "&out_tests[2])', "Significant": "1*out_tests[Significant]"},
        ),
    ],
)

STUDY = Study(
    title="Market resiliency from single trades",
    field="liquidity",
    question="How quickly do prices recover after trades, by size of company, and did that change in a crisis?",
    citation='"Elastyczność rynku jako jeden z wymiarów płynności Giełdy Papierów Wartościowych w Warszawie S.A.".',
    data="The paper's ten years of trades in 53 companies are not printed. The trades here are simulated, for six "
    "invented tickers over 45 days, with spreads 40% wider in the crisis period P3. The market values are invented.",
    sheets=[*DATA, *DAYS, *table_1("spread"), *table_1("ratio"), *RELATION, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "On at least 80% of the days there were trades.", "SUMPRODUCT(1*(out_daily[3]>0))>=0.8*(ROWS(out_daily)-1)"
        ),
        Check(
            "Every traded ticker has market values.",
            "SUMPRODUCT(1*ISNA(MATCH(out_spread[#labels],out_sizes[#labels],0)))=0",
        ),
    ],
)
