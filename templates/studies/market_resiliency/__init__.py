from quantsheet.templates.kit import (
    AMOUNT,
    DATE,
    PERCENT,
    Chart,
    Check,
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
from quantsheet.templates.studies.market_resiliency.periods import CRISIS, FINE_PERCENT, RELATION, WORKINGS, table_1
from quantsheet.templates.studies.market_resiliency.summary import FACTS, MARKET_CHART, SUMMARY

HAS_PANEL = "COUNT(in_panel)>0"
DAILY = {"Date": DATE, "Trades": AMOUNT, "Volume": AMOUNT, "*": FINE_PERCENT}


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
        note="Ticker, time, price and volume, with bid and ask or low and high if you have them."
        "{example_trades: The example is simulated.|}",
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
        note="Tickers in rows and years in columns.{example_values: The example's are invented.|}",
    ),
]

SIZES = Sheet(
    "Size groups",
    "Big, medium and small companies",
    [Result("sizes", "Groups at the 30th and 70th percentiles", "SIZE_GROUPS(in_values)", "both")],
    note="Only companies that never change group enter the results by size.",
    needs=["values"],
)

DAYS = [
    Sheet(
        "Daily",
        "The trades, day by day",
        [
            MARKET_CHART,
            Result(
                "daily",
                "Daily panel",
                f"IF({HAS_PANEL},TABLE_COLUMNS(in_panel,INDEX(in_panel,1,0)),"
                'DAILY_LIQUIDITY(in_trades,in_horizon,in_method,"",in_unclassified))',
                "rows",
                formats=DAILY,
                reported=False,
            ),
            Result(
                "market",
                "Means of all companies",
                'GROUP_STATS(INDEX(out_daily,0,5):INDEX(out_daily,0,6),INDEX(out_daily,0,2),"mean")',
                "rows",
                headings={"Group": "Date"},
                formats=DAILY,
                quiet=True,
                reported=False,
            ),
            Result(
                "signs",
                "Buys and sells",
                'TRADE_SIGNS(in_trades,in_method,"summary")',
                "rows",
                formats={"Trades": AMOUNT, "*": PERCENT},
                when=When(f"NOT({HAS_PANEL})", "Off: a ready panel is in use."),
                quiet=True,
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
                        note="Blank: the first",
                    )
                ],
            ),
            Chart(
                "Daily measures of {ticker:label}",
                "line",
                [
                    Series("out_one[#5]", "out_one[#2]", name="Realised spread"),
                    Series("out_one[#6]", "out_one[#2]", name="Liquidity ratio"),
                ],
                "Day",
                "Share of the price",
            ),
            Result(
                "one",
                "Its days",
                "TABLE_ROWS(out_daily,INDEX(out_daily,1,1),in_ticker)",
                "rows",
                formats=DAILY,
                reported=False,
            ),
        ],
    ),
]

STUDY = Study(
    title="Market resiliency from single trades",
    field="liquidity",
    question="How quickly do prices recover after trades, by size of company, and did that change in a crisis?",
    citation='"Elastyczność rynku jako jeden z wymiarów płynności Giełdy Papierów Wartościowych w Warszawie S.A.".',
    data="The paper's ten years of trades in 53 companies are not printed. The trades here are simulated, for six "
    "invented tickers over 45 days, with spreads 40% wider in the crisis period P3. The market values are invented.",
    sheets=[*DATA, CRISIS, *table_1("spread"), *table_1("ratio"), *RELATION, SIZES, *DAYS, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "On at least 80% of the days there were trades.",
            "SUMPRODUCT(1*(out_daily[3]>0))>=0.8*(ROWS(out_daily)-1)",
            "Over 20% of the companies' days have no trades and count as 0, which pulls the means down; delete the "
            "thinly traded tickers.",
        ),
        Check(
            "Every traded ticker has market values.",
            "SUMPRODUCT(1*ISNA(MATCH(out_spread[#labels],out_sizes[#labels],0)))=0",
            "Some traded tickers are left out of the results by size; add them to the input values.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Each trade is signed as a buy or a sell. Its realised spread is twice that sign times the log of its price "
    "over the price {horizon:# trade} later, the part of its effect on the price that is reversed. The liquidity ratio "
    "is the absolute log change from the trade before. Both are averaged by volume for each company and day, and then "
    "over periods and size groups. Larntz and Perlman's test compares the companies' correlations of the two measures "
    "between periods.",
    synonyms=[
        "liquidity",
        "microstructure",
        "realised spread",
        "tick data",
        "Lee-Ready",
        "płynność",
        "elastyczność rynku",
    ],
)
