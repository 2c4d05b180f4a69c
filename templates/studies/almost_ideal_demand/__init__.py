from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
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
from quantsheet.templates.studies.almost_ideal_demand.paper import PAPER

SWITCHED_ON = When('in_estimate="on"', "Off: press Estimate on the About sheet.")
ELASTICITY = {"Standard error": DECIMAL_4, "*": "0.000"}
REGION, PERIOD, SIZE = (f"INDEX(in_households,0,{column})" for column in (1, 2, 3))
# Regions that are coded as numbers are a column like any other, and pass through the grouping.
NUMBER_COLUMNS = "IF(ISNUMBER(INDEX(in_households,2,1)),INDEX(in_households,1,0),in_households[#headings])"
OBSERVED = "TABLE_COLUMNS(out_grouped,out_group_prices[#headings])"
# The tree's predictors are the period, the size and the other groups; the group to fill is blanked out as a constant.
IMPUTED = (
    "IMPUTE_TREE(TABLE_COLUMNS(out_grouped,in_impute),IF(out_grouped[#headings]=in_impute,0,TABLE_VALUES(out_grouped)),"
    '"zero",5,30)'
)
IN_REGIONS = 'TABLE_ROWS(out_regions,"Good",in_group)'


def fit(view: str, by: str = "") -> str:
    prices = "TABLE_VALUES(out_group_prices,,in_households[2])/in_price_base"
    return f'DEMAND_FIT(out_spending,{prices},{SIZE},{PERIOD},in_method,{by},in_alpha0,"{view}")'


def elasticity_sheets(view: str, name: str, title: str) -> list[Sheet]:
    significant = Highlight(f"IFERROR(ABS(@)>1.96*out_{view}_errors[@],FALSE)", "bold")
    return [
        Sheet(
            name,
            title,
            [
                Result(
                    view,
                    "Quantities in rows, prices in columns",
                    fit(view),
                    "both",
                    formats={"*": DECIMAL_2},
                    shades=[significant],
                )
            ],
            note="At the sample's means. Bold entries differ from 0 at the 5% level.",
        ),
        Sheet(
            f"{name} errors",
            f"Standard errors of the {view.capitalize()} elasticities",
            [
                Result(
                    f"{view}_errors", "By the delta method", fit(f"{view}_std_errors"), "both", formats={"*": "0.000"}
                )
            ],
        ),
    ]


DATA = [
    Sheet(
        "Settings",
        "Options and groups",
        [
            Options(
                "Options",
                [
                    Option("estimate", "Estimation", "on", choices=("on", "off"), note="Off while you paste"),
                    Option("method", "Price index", "translog", choices=("translog", "stone")),
                    Option("alpha0", "Constant of the index", 0),
                    Option("price_base", "Prices are divided by", 100),
                    Option(
                        "impute",
                        "Fill the zeros of group",
                        "W2",
                        choices="out_group_prices[#headings]",
                        note="Blank: none",
                        goes_with="households",
                    ),
                    Option(
                        "group",
                        "Group to chart by region",
                        "W1",
                        choices="out_group_prices[#headings]",
                        blank_means="INDEX(in_groups,2,2)",
                        goes_with="households",
                    ),
                ],
            ),
            Input(
                "groups",
                "Groups",
                "groups.csv",
                note='Two columns, headed "Category" and "Group".',
                goes_with="households",
            ),
        ],
    ),
    Sheet(
        "Households",
        "Household budgets",
        [Input("households", "Spending", "standin-households.csv", "both")],
        note="Region, period number, household size, then spending on each category. The example is simulated.",
    ),
    Sheet(
        "Prices",
        "Price indices",
        [Input("prices", "Indices", "standin-prices.csv", "both", goes_with="households")],
        note='The period number, headed "t" or "Month", then the same categories. The example is simulated.',
    ),
]

GROUPING = Sheet(
    "Grouping",
    "How many groups the prices call for",
    [
        Chart("Scree plot", "column", ["out_table_1[Eigenvalue]"], "Component", "Eigenvalue"),
        Result(
            "table_1",
            "Table 1. Eigenvalues of the prices' partial correlations",
            'CORRELATIONS(in_prices,"partial","eigenvalues")',
            "rows",
            formats={"*hare": PERCENT},
        ),
        Columns(
            "zeros",
            "Households that buy nothing",
            {
                "Group": "TRANSPOSE(out_group_prices[#headings])",
                "Share": f'TABLE_VALUES(DESCRIBE(IF(ISNUMBER({OBSERVED}),1*({OBSERVED}=0),{OBSERVED})),"Mean")',
            },
            formats={"Share": PERCENT},
        ),
    ],
    note="The paper takes as many groups as reach 85%; which category joins which is the analyst's choice.",
    needs=["prices"],
)

MODEL = [
    Sheet(
        "Model",
        "The demand system",
        [
            Result(
                "tests",
                "Tables 2 and 3. Household size and the trend",
                fit("tests"),
                formats={"p-value": P_VALUE, "Statistic": "#,##0.0", "Critical*": DECIMAL_2},
            ),
            Result("fit", "Shares and fit", fit("fit"), "rows", formats={"*hare*": PERCENT}),
            Result(
                "parameters",
                "Appendix 1. Parameters",
                fit("summary"),
                "rows",
                formats={"z": DECIMAL_2, "p-value": P_VALUE, "*": "0.00000"},
            ),
        ],
        note="Groups are numbered in their order. The last one's parameters follow from the restrictions.",
    ),
    Sheet(
        "Table 4",
        "Expenditure elasticities",
        [
            Chart(
                "Response to 1% more spending",
                "column",
                ["out_expenditure[Elasticity]"],
                "Group",
                "Per cent more bought",
            ),
            Result("expenditure", "Table 4. With 95% limits", fit("expenditure"), "rows", formats=ELASTICITY),
        ],
        note="Filled zeros vary less than real purchases, so the errors of that group are somewhat too small.",
    ),
    *elasticity_sheets("hicks", "Table 5", "Table 5. Compensated (Hicks) price elasticities"),
    *elasticity_sheets("marshall", "Marshall", "Uncompensated (Marshall) price elasticities"),
    Sheet(
        "Regions",
        "Expenditure elasticities by region",
        [
            Chart(
                "The chosen group, with 95% limits",
                "line",
                [
                    *(Series(f"out_chosen[{heading}]", look="points") for heading in ("Elasticity", "Lower", "Upper")),
                    Series("out_chosen[All regions]", look="dashed"),
                ],
                "Region",
                "Elasticity",
            ),
            Result(
                "regions",
                "Tables 6 and 7. Each region fitted apart",
                fit("expenditure", REGION),
                "rows",
                formats=ELASTICITY,
            ),
            Columns(
                "chosen",
                "The chart's data",
                {
                    "Region": f"TABLE_VALUES({IN_REGIONS},1)",
                    **{
                        heading: f'TABLE_VALUES({IN_REGIONS},"{heading}")'
                        for heading in ("Elasticity", "Lower", "Upper")
                    },
                    "All regions": "0*out_chosen[Elasticity]+TABLE_VALUES(out_expenditure,2,in_group)",
                },
                formats=ELASTICITY,
            ),
        ],
        note="Each at its own means.",
    ),
]

WORKINGS = [
    Sheet(
        "Group prices",
        "A price index per group",
        [
            Result(
                "group_prices",
                "Geometric means, weighted by spending",
                "COMBINE_COLUMNS(in_prices,in_groups,TABLE_COLUMNS(in_households,in_groups[1]))",
                "both",
                formats={"*": DECIMAL_2},
            )
        ],
        needs=["prices", "groups"],
    ),
    Sheet(
        "Group spending",
        "Spending per group",
        [
            Columns(
                "roles",
                "Where each column goes",
                {
                    "Column": f"TRANSPOSE({NUMBER_COLUMNS})",
                    "Group": "IFERROR(TABLE_VALUES(in_groups,2,out_roles[Column]),out_roles[Column])",
                },
            ),
            Result(
                "grouped",
                "As observed",
                "COMBINE_COLUMNS(in_households,out_roles)",
                "both",
                formats={"t": "0", "Size": "0"},
            ),
        ],
        needs=["groups"],
    ),
    Sheet(
        "Filled spending",
        "The spending that is modelled",
        [
            Result(
                "spending",
                "With the chosen group's zeros filled by a regression tree",
                f'IF(in_impute="",{OBSERVED},IF(ISNUMBER({OBSERVED})*(out_group_prices[#headings]=in_impute),{IMPUTED},{OBSERVED}))',
                "both",
                when=SWITCHED_ON,
            )
        ],
    ),
]

STUDY = Study(
    title="Consumer demand by the Almost Ideal Demand System",
    field="economics",
    question="How does demand for each group of goods respond to income and to prices, and does that differ by region?",
    citation='Michał Gostkowski, "Analiza popytu konsumpcyjnego z wykorzystaniem modelu AIDS".',
    data="The groups and the printed parameters are the paper's. Its 411,247 budgets are not printed, so the "
    "500 households and their prices are simulated, from one model for all regions. The group prices and the "
    "regression tree are reconstructed, as the paper does not describe them.",
    errata=[
        "Table 5: each row should sum to 0, but the sums are 0.02 to 0.05. Mean shares that total more than 1 would "
        "explain it.",
        "Appendix 1: beta_1_z is 11 standard errors from 0, so its p-value cannot be the printed 0.6225.",
    ],
    sheets=[*DATA, GROUPING, *MODEL, *WORKINGS],
    paper=PAPER,
    checks=[
        Check("Every category of spending has a group.", "COLUMNS(in_households)-3=ROWS(in_groups)-1"),
        Check(
            "No compensated own-price elasticity is positive.",
            "NOT(out_hicks[#has positive])",
        ),
        Check(
            "No group in the model is zero for more than a tenth of households.", "MAX(out_fit[Share of zeros])<=0.1"
        ),
    ],
    buttons=[Button("Estimate", "set", "estimate", "on")],
)
