from quantsheet.templates.kit import (
    DATE,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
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
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies.metals_extreme_risk.paper import PAPER, TABLES

FAMILIES = ("Normal", "Stable", "GPD")
CHOSEN = "TABLE_COLUMNS(out_returns,in_asset)"
TESTS = {"n": WHOLE, "*p-value": P_VALUE, "*": DECIMAL_4}


def risk_table(number: int) -> Result:
    side, measure, title = TABLES[number]
    table = f"out_table_{number}"
    nearest = f"INDEX({table},ROW(@)-ROW(INDEX({table},1,1))+1,COLUMNS({table}))"
    return Result(
        f"table_{number}",
        f"Table {number}. {title}",
        f'TAIL_RISK(out_returns,in_level,"{measure}","{side}",,in_threshold)',
        "rows",
        formats={"*": "0.000%"},
        shades=[Highlight(f'{nearest}="{family.lower()}"', columns=[family]) for family in FAMILIES],
    )


def tail_sheet(side: str, title: str, numbers: range, sign: str) -> Sheet:
    bars = [f"out_table_{numbers[1]}[{heading}]" for heading in ("Historical", *FAMILIES)]
    return Sheet(
        f"{side.capitalize()} tail",
        title,
        [Chart("Expected shortfall", "column", bars, "Asset", "Mean move beyond the VaR"), *map(risk_table, numbers)],
        note=f"{sign} The fit nearest the historical figure is marked. While the level equals the threshold, the GPD's "
        "VaR is nearly the historical one by construction; raise the level for a fair contest.",
    )


DATA = Sheet(
    "Prices",
    "Daily prices",
    [
        Options(
            "Options",
            [
                Option("level", "Level", 0.95, choices=(0.95, 0.975, 0.99, 0.995), note="0.95: the worst 5% of days"),
                Option("threshold", "Pareto tail starts at", 0.95, choices=(0.85, 0.9, 0.95), note="At most the level"),
                *(
                    Option(
                        name,
                        label,
                        value,
                        choices="in_prices[#headings]",
                        blank_means=f"INDEX(in_prices,1,{column})",
                        goes_with="prices",
                    )
                    for name, label, value, column in (
                        ("asset", "Asset to examine", "Gold", "2"),
                        ("other_asset", "Second asset to chart", "Silver", "COLUMNS(in_prices)"),
                    )
                ),
                Option("seed", "Random seed", 0),
            ],
        ),
        Input("groups", "Groups", "metals.csv", note='An asset that is not listed counts as "other".'),
        Input("prices", "Prices", "standin-prices.csv", "both", formats={"Date": DATE, "*": DECIMAL_2}),
    ],
    note="Dates, then a column per asset. Leave a day without a quote blank: it is dropped for all assets.",
)

RETURN_SHEETS = [
    Sheet(
        "Returns",
        "Logarithmic returns",
        [
            Result(
                "returns",
                "On the days when all assets are quoted",
                'PRICE_RETURNS(in_prices,"log",,"common")',
                "both",
                formats={"*": PERCENT},
            )
        ],
    ),
    Sheet(
        "Figure 1",
        "Prices and returns of the two chosen assets",
        [
            Chart("Prices", "scatter", ["out_series[#2]", "out_series[#3]"], "Date", "Price", look="line"),
            Chart("Returns of the first", "scatter", ["out_series[#4]"], "Date", "Return", look="line"),
            Chart("Returns of the second", "scatter", ["out_series[#5]"], "Date", "Return", look="line"),
            Columns(
                "series",
                "The charts' data",
                {
                    "Date": "out_returns[#labels]",
                    "First price": "TABLE_VALUES(in_prices,in_asset,out_returns[#labels])",
                    "Second price": "TABLE_VALUES(in_prices,in_other_asset,out_returns[#labels])",
                    "First return": "TABLE_VALUES(out_returns,in_asset)",
                    "Second return": "TABLE_VALUES(out_returns,in_other_asset)",
                },
                formats={"Date": DATE, "*return": PERCENT},
            ),
        ],
    ),
    Sheet(
        "Statistics",
        "The returns described",
        [
            Result(
                "described",
                "Moments and quartiles",
                "DESCRIBE(out_returns)",
                "rows",
                formats={
                    "n": WHOLE,
                    "Blanks": WHOLE,
                    "CV": DECIMAL_2,
                    "*ness": DECIMAL_2,
                    "*osis": DECIMAL_2,
                    "*": "0.000%",
                },
            )
        ],
    ),
]

FIT_SHEETS = [
    Sheet(
        "Stable fit",
        "The stable law",
        [
            Result(
                "table_1",
                "Table 1. Parameters by maximum likelihood",
                'DIST_FIT(out_returns,"stable")',
                "rows",
                formats={"Location": "0.00000", "Scale": "0.00000"},
            ),
            Chart(
                "The examined asset against its stable law",
                "scatter",
                [
                    Series("out_qq[Fitted quantile]", "out_qq[Value]", name="Stable law"),
                    Series("out_qq[Value]", "out_qq[Value]", name="Perfect fit", look="line"),
                ],
                "Observed return",
                "Fitted quantile",
            ),
            Result(
                "qq",
                "The chart's data",
                f'DIST_FIT({CHOSEN},"stable","show=qq")',
                "rows",
                formats={"Probability": DECIMAL_4, "*": PERCENT},
            ),
        ],
        note="In the S1 form. Alpha 2 is the normal law, and the lower it is, the heavier the tails; a negative beta "
        "makes falls larger than rises.",
    ),
    Sheet(
        "Pareto fit",
        "Generalised Pareto tails",
        [
            Result(
                "table_2",
                "Table 2. Each tail's shape and scale",
                'GPD_FIT(out_returns,"both",in_threshold)',
                "rows",
                formats={"Start*": PERCENT, "*cale": "0.00000"},
            ),
            Chart(
                "The examined asset's lower tail, by threshold",
                "scatter",
                [Series("out_stability[Shape]", "out_stability[Threshold]", look="both")],
                "Threshold",
                "Shape",
            ),
            Result(
                "stability",
                "The chart's data",
                f'GPD_FIT({CHOSEN},"show=stability")',
                "rows",
                formats={"Threshold": DECIMAL_2, "Start*": PERCENT, "Mean*": PERCENT},
            ),
        ],
        note="A positive shape is a heavy tail. Choose a threshold from a stretch where the shape is level.",
    ),
    Sheet(
        "Tests",
        "Tests of fit",
        [
            Result(
                "normal_test", "The normal law", 'DIST_TEST(out_returns,"normal",,200,in_seed)', "rows", formats=TESTS
            ),
            Result("stable_test", "The stable law", 'DIST_TEST(out_returns,"stable")', "rows", formats=TESTS),
        ],
        note="A small p-value speaks against the law. The normal law's come from 200 simulated samples, so none can be "
        "below 0.005.",
    ),
]

VERDICT_SHEETS = [
    Sheet(
        "Contest",
        "Which law comes nearest",
        [
            Columns(
                "wins",
                "Wins in Tables 3 to 8",
                {
                    "Asset": "out_table_3[#labels]",
                    "Group": 'IFERROR(TABLE_VALUES(in_groups,2,out_table_3[#labels]),"other")',
                    **{
                        family: "+".join(f'(out_table_{number}[Nearest]="{family.lower()}")' for number in TABLES)
                        for family in FAMILIES
                    },
                },
            ),
            Result(
                "group_wins",
                "Mean wins per asset, by group",
                f'GROUP_STATS(TABLE_COLUMNS(out_wins,"{",".join(FAMILIES)}"),INDEX(out_wins,0,2),"mean")',
                "rows",
                formats={"*": "0.0"},
            ),
        ],
    ),
    Sheet(
        "Backtest",
        "The examined asset against a fixed VaR",
        [
            Result(
                "backtest",
                "Breaches of its historical VaR",
                f"RISK_BACKTEST({CHOSEN},VALUE_AT_RISK({CHOSEN},in_level),in_level)",
                formats={"*p-value": P_VALUE, "*statistic": DECIMAL_4, "Expected*": "0.0"},
            )
        ],
        note="The VaR comes from these same days, so the number of breaches is right by construction. If they are "
        "dependent, bad days come in runs and one fixed VaR is too low in a crisis.",
    ),
]

STUDY = Study(
    title="Extreme risk in the metals markets",
    field="risk",
    question="How large is a very bad or a very good day, and which distribution can be trusted to say so?",
    citation='Dominik Krężolek, "Analiza porównawcza ryzyka ekstremalnego na rynkach metali nieżelaznych i '
    'szlachetnych".',
    data="The paper's London Metal Exchange prices are not free. The example has real daily gold and silver prices for "
    "2005-2012, rescaled, from Franses, van Dijk and Opschoor (2014) by way of the R package AER; quotes repeated on "
    "holidays are blanked.",
    errata=[
        "Table 3: platinum's GPD VaR, -0.03783, repeats its empirical expected shortfall from Table 4.",
        "Tables 4, 5, 7 and 8: no normal law has both the printed shortfalls and the printed VaRs. Gold's lower "
        "expected shortfall would be -0.0264, not -0.0321, so the normal law understates the tail more than shown.",
        "Table 8: palladium's stable median shortfall, 0.41250, has a slipped decimal point.",
    ],
    sheets=[
        DATA,
        *RETURN_SHEETS,
        *FIT_SHEETS,
        tail_sheet(
            "lower", "The size of a bad day", range(3, 6), "Losses are positive; the paper prints them negative."
        ),
        tail_sheet("upper", "The size of a good day", range(6, 9), "Rises are the risk of a buyer or a short seller."),
        *VERDICT_SHEETS,
    ],
    paper=PAPER,
    checks=[
        Check("The Pareto tail starts no further out than the level.", "in_threshold<=in_level"),
        Check("Every tail has at least 30 excesses to fit.", "MIN(out_table_2[Excesses])>=30"),
        Check("No stable fit ended at a bound.", "NOT(out_table_1[#has at_bound])"),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
