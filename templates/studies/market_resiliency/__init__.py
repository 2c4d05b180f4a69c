from quantsheet.templates.kit import (
    AMOUNT,
    DATE,
    PERCENT,
    Chart,
    Check,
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
from quantsheet.templates.studies.market_resiliency.periods import FINE_PERCENT, RELATION, WORKINGS, table_1

HAS_PANEL = "COUNT(in_panel)>0"
DAILY = {"Date": DATE, "Trades": AMOUNT, "Volume": AMOUNT, "*": FINE_PERCENT}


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
                f"IF({HAS_PANEL},TABLE_COLUMNS(in_panel,INDEX(in_panel,1,0)),"
                'DAILY_LIQUIDITY(in_trades,in_horizon,in_method,"",in_unclassified))',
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
                        note="Blank: the first",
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
