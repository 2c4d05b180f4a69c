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
    When,
)
from quantsheet.templates.kit.phrases import column_headed, with_heading
from quantsheet.templates.studies.metals_extreme_risk.paper import PAPER, TABLES
from quantsheet.templates.studies.metals_extreme_risk.summary import FACTS, FAMILIES, SUMMARY, shortfall_chart

CHOSEN = with_heading("out_returns", "in_asset")
ASSET = {"Column": "Asset", "Variable": "Asset"}
CHARTED = {"series": "asset", "other_series": "other_asset"}
TESTS = {"n": WHOLE, "*p-value": P_VALUE, "*": DECIMAL_4}


def risk_table(number: int) -> Result:
    side, measure, title = TABLES[number]
    table = f"out_table_{number}"
    nearest = f"INDEX({table},ROW(@)-ROW(INDEX({table},1,1))+1,COLUMNS({table}))"
    return Result(
        f"table_{number}",
        f"Table {number}. {title} at {{level:%}}, {side} tail",
        f'TAIL_RISK(out_returns,in_level,"{measure}","{side}",,in_threshold)',
        "rows",
        formats={"*": PERCENT},
        headings=ASSET,
        shades=[Highlight(f'{nearest}="{family.lower()}"', columns=[family]) for family in FAMILIES],
    )


def charted_series(name: str) -> Columns:
    option = CHARTED[name]
    columns = {
        "Date": "out_returns[#labels]",
        "Price": f"TABLE_VALUES(in_prices,in_{option},out_returns[#labels])",
        "Return": column_headed("out_returns", f"in_{option}"),
    }
    is_another = When("in_other_asset<>in_asset", "Off: no second asset is chosen.") if option != "asset" else None
    formats = {"Date": DATE, "Return": PERCENT}
    return Columns(name, f"{{{option}:label}}", columns, formats=formats, when=is_another, reported=False)


def tail_sheet(side: str, title: str, numbers: range, sign: str) -> Sheet:
    return Sheet(
        f"{side.capitalize()} tail",
        title,
        [shortfall_chart(numbers[1]), *map(risk_table, numbers)],
        note=f"{sign} GPD is the generalised Pareto tail. The fit nearest the historical figure is marked.",
    )


DATA = Sheet(
    "Prices",
    "The assets' prices",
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
        Input(
            "groups",
            "Groups of assets",
            "metals.csv",
            goes_with="prices",
            note='An asset that is not listed counts as "other".',
        ),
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
                reported=False,
            )
        ],
        workings=True,
    ),
    Sheet(
        "Figure 1",
        "Prices and returns",
        [
            Chart(
                "Prices",
                "scatter",
                [Series(f"out_{name}[Price]", name=f"{{{option}:label}}") for name, option in CHARTED.items()],
                "Date",
                "Price",
                look="line",
            ),
            *(
                Chart(
                    f"Returns of {{{option}:label}}", "scatter", [f"out_{name}[Return]"], "Date", "Return", look="line"
                )
                for name, option in CHARTED.items()
            ),
            *map(charted_series, CHARTED),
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
                headings=ASSET,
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
        "The stable distribution",
        [
            Result(
                "table_1",
                "Table 1. Parameters by maximum likelihood",
                'DIST_FIT(out_returns,"stable")',
                "rows",
                formats={"Location": "0.00000", "Scale": "0.00000"},
                headings=ASSET,
            ),
            Chart(
                "{asset:label} against its stable distribution",
                "scatter",
                [
                    Series("out_qq[Fitted quantile]", "out_qq[Value]", name="Stable distribution"),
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
                quiet=True,
                reported=False,
            ),
        ],
        note="In the S1 form. Alpha 2 is the normal distribution, and the lower it is, the heavier the tails; a "
        "negative beta makes falls larger than rises.",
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
                headings=ASSET,
            ),
            Chart(
                "The lower tail of {asset:label}, by threshold",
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
                quiet=True,
                reported=False,
            ),
        ],
        note="A positive shape is a heavy tail. Choose a threshold from a stretch where the shape is level.",
    ),
    Sheet(
        "Tests",
        "Tests of fit",
        [
            Result(
                "normal_test",
                "Tests of the normal distribution",
                'DIST_TEST(out_returns,"normal",,200,in_seed)',
                "rows",
                formats=TESTS,
                headings=ASSET,
                quiet=True,
            ),
            Result(
                "stable_test",
                "Tests of the stable distribution",
                'DIST_TEST(out_returns,"stable")',
                "rows",
                formats=TESTS,
                headings=ASSET,
                quiet=True,
            ),
        ],
        note="A small p-value speaks against the distribution. The normal distribution's come from 200 simulated "
        "samples, so none can be below 0.005.",
    ),
]

VERDICT_SHEETS = [
    Sheet(
        "Contest",
        "Which distribution comes nearest",
        [
            Columns(
                "wins",
                "How often each distribution is nearest, in the six measures",
                {
                    "Asset": "out_table_3[#labels]",
                    "Group": 'IFERROR(TABLE_VALUES(in_groups,2,out_table_3[#labels]),"other")'
                    "&LEFT(out_table_3[#labels],0)",
                    **{
                        family: "+".join(f'(out_table_{number}[Nearest]="{family.lower()}")' for number in TABLES)
                        for family in FAMILIES
                    },
                },
            ),
            Result(
                "group_wins",
                "Mean wins per asset, by group",
                'GROUP_STATS(INDEX(out_wins,0,3):INDEX(out_wins,0,5),INDEX(out_wins,0,2),"mean")',
                "rows",
                formats={"*": "0.0"},
                needs=["groups"],
            ),
        ],
    ),
    Sheet(
        "Backtest",
        "{asset:label} against a fixed VaR",
        [
            Result(
                "backtest",
                "Breaches of its historical VaR",
                f"RISK_BACKTEST({CHOSEN},VALUE_AT_RISK({CHOSEN},in_level),in_level)",
                formats={"*p-value": P_VALUE, "*statistic": DECIMAL_4, "Expected*": "0.0"},
            )
        ],
        note="The VaR comes from these same {step}s, so the number of breaches is right by construction. If they are "
        "dependent, bad {step}s may come in runs and one fixed VaR is too low in a crisis.",
    ),
]

STUDY = Study(
    title="Extreme risk in the metals markets",
    field="risk",
    question="How large is a very bad or a very good move, and which distribution can be trusted to say so?",
    citation='Dominik Krężolek, "Analiza porównawcza ryzyka ekstremalnego na rynkach metali nieżelaznych i '
    'szlachetnych".',
    data="The paper's London Metal Exchange prices are not free. The example has real daily gold and silver prices for "
    "2005-2012, rescaled, from Franses, van Dijk and Opschoor (2014) by way of the R package AER; quotes repeated on "
    "holidays are blanked.",
    errata=[
        "Table 3: platinum's GPD VaR, -0.03783, repeats its empirical expected shortfall from Table 4.",
        "Tables 4, 5, 7 and 8: no normal distribution has both the printed shortfalls and the printed VaRs. Gold's "
        "lower expected shortfall would be -0.0264, not -0.0321, so the normal distribution understates the tail more "
        "than shown.",
        "Table 8: palladium's stable median shortfall, 0.41250, has a slipped decimal point.",
    ],
    sheets=[
        DATA,
        tail_sheet("lower", "The size of a bad {step}", range(3, 6), "Losses are positive."),
        tail_sheet(
            "upper", "The size of a good {step}", range(6, 9), "Rises are the risk of a buyer or a short seller."
        ),
        *VERDICT_SHEETS,
        *FIT_SHEETS,
        *reversed(RETURN_SHEETS),
    ],
    paper=PAPER,
    checks=[
        Check(
            "The Pareto tail starts no further out than the level.",
            "in_threshold<=in_level",
            "The Pareto tail starts beyond the level, where it cannot give its measures; lower the option threshold.",
        ),
        Check(
            "Every tail has at least 30 excesses to fit.",
            "MIN(out_table_2[Excesses])>=30",
            "Some Pareto tails rest on fewer than 30 returns and are unreliable; lower the option threshold, or give a "
            "longer history.",
        ),
        Check(
            "No stable fit ended at a bound.",
            "NOT(out_table_1[#has at_bound])",
            "A stable fit ended at the bound of a parameter, as it does for tails no heavier than normal; rely on the "
            "other distributions for that asset.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The value at risk (VaR) is the loss that is passed in the worst {tail:%} of {step}s; the expected and the "
    "median shortfall are the mean and the median of the losses beyond it. Each is taken from the logarithmic returns "
    "themselves and from three fitted distributions: the normal, the stable, and a generalised Pareto tail beyond the "
    "{threshold:%} quantile. Rises are measured in the same way. Christoffersen's test asks whether breaches of the "
    "VaR are independent.",
    synonyms=[
        "value at risk",
        "expected shortfall",
        "CVaR",
        "extreme value theory",
        "fat tails",
        "commodities",
        "ryzyko ekstremalne",
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
