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
from quantsheet.templates.kit.phrases import at_first, below_heading, inner_cells
from quantsheet.templates.studies.almost_ideal_demand.paper import PAPER
from quantsheet.templates.studies.almost_ideal_demand.summary import FACTS, METHOD, RESPONSE, SUMMARY

SWITCHED_ON = When('in_estimate="on"', "Off: press Estimate on the About sheet.")
ELASTICITY = {"Standard error": DECIMAL_4, "*": "0.000"}
REGION, PERIOD, SIZE = (f"INDEX(in_households,0,{column})" for column in (1, 2, 3))
# Regions that are coded as numbers are a column like any other, and pass through the grouping.
NUMBER_COLUMNS = "IF(ISNUMBER(INDEX(in_households,2,1)),INDEX(in_households,1,0),in_households[#headings])"
BOUGHT = "(INDEX(out_observed,2,1):INDEX(out_observed,ROWS(out_observed),COLUMNS(out_observed)))"
# The tree's predictors are the period, the size and the other groups; the group to fill is blanked out as a constant.
IMPUTED = (
    "IMPUTE_TREE(TABLE_COLUMNS(out_grouped,in_impute),IF(out_grouped[#headings]=in_impute,0,TABLE_VALUES(out_grouped)),"
    '"zero",5,30)'
)


def diagonal(table: str) -> str:
    return f"MMULT({inner_cells(table)}*({table}[1]={table}[#headings]),1+0*{table}[2])"


def fit(view: str, by: str = "") -> str:
    prices = f"TABLE_VALUES(out_group_prices,,{below_heading('in_households', 2)})/in_price_base"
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
                    title,
                    fit(view),
                    "both",
                    formats={"*": DECIMAL_2},
                    shades=[significant],
                )
            ],
            note="Quantities in rows, prices in columns, at the sample's means. Bold entries differ from 0 at the "
            "5% level.",
        ),
        Sheet(
            f"{name} errors",
            f"Standard errors of the {view.capitalize()} elasticities",
            [
                Result(
                    f"{view}_errors", "By the delta method", fit(f"{view}_std_errors"), "both", formats={"*": "0.000"}
                )
            ],
            workings=True,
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
                    Option("price_base", "Prices are divided by", 100, assumed=True),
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
        note="Region, period number, household size, then spending on each category."
        "{example: The example is simulated.|}",
    ),
    Sheet(
        "Prices",
        "Price indices",
        [Input("prices", "Indices", "standin-prices.csv", "both", goes_with="households")],
        note='The period number, headed "t" or "Month", then the same categories.'
        "{example_prices: The example is simulated.|}",
    ),
]

GROUPING = Sheet(
    "Grouping",
    "How many groups the prices call for",
    [
        Columns(
            "members",
            "The group of each category",
            {"Category": below_heading("in_groups", 1), "Group": below_heading("in_groups", 2)},
            needs=["groups"],
        ),
        Chart("Scree plot", "column", ["out_table_1[Eigenvalue]"], "Component", "Eigenvalue"),
        Result(
            "table_1",
            "Table 1. Eigenvalues of the prices' partial correlations",
            'CORRELATIONS(in_prices,"partial","eigenvalues")',
            "rows",
            formats={"*hare": PERCENT},
            note="Partial correlations can have negative eigenvalues, so the cumulative share may pass 100%.",
        ),
        Columns(
            "zeros",
            "Households that buy nothing",
            {
                "Group": "TRANSPOSE(out_group_prices[#headings])",
                "Share": f"MMULT(TRANSPOSE(ISNUMBER({BOUGHT})*({BOUGHT}=0)),1*ISNUMBER(out_observed[1]))"
                "/COUNT(out_observed[1])",
            },
            formats={"Share": PERCENT},
        ),
    ],
    note="One rule takes as many groups as there are components up to a cumulative share of 85%. Which "
    "category joins which is the analyst's choice.",
    needs=["prices"],
)

MODEL = Sheet(
    "Model",
    "The demand system",
    [
        Result(
            "tests",
            "Tables 2 and 3. Household size and the trend",
            fit("tests"),
            headings={"No demographics": "No effect of size", "df": "Degrees of freedom"},
            formats={"p-value": P_VALUE, "Statistic": "#,##0.0", "Critical*": DECIMAL_2},
        ),
        Result("fit", "Shares and fit", fit("fit"), "rows", formats={"*hare*": PERCENT}),
        Result(
            "parameters",
            "Appendix 1. Parameters",
            fit("summary"),
            "rows",
            headings={"Recovered": "From the restrictions"},
            reported=False,
            formats={"z": DECIMAL_2, "p-value": P_VALUE, "*": "0.00000"},
            note="Groups are numbered in their order. The last one's parameters follow from the restrictions.",
        ),
    ],
)

ELASTICITIES = [
    Sheet(
        "Table 4",
        "How demand responds to spending and to its own price",
        [
            RESPONSE,
            Result(
                "expenditure",
                "Table 4. Expenditure elasticities, with 95% limits",
                fit("expenditure"),
                "rows",
                formats=ELASTICITY,
            ),
            Columns(
                "own",
                "Own-price elasticities",
                {
                    "Good": "out_marshall[1]",
                    "Uncompensated": diagonal("out_marshall"),
                    "Standard error": diagonal("out_marshall_errors"),
                    "Compensated": diagonal("out_hicks"),
                },
                formats=ELASTICITY,
            ),
        ],
        note="At the sample's means. The class follows the estimate alone, whatever its limits.",
    ),
    *elasticity_sheets("hicks", "Table 5", "Table 5. Compensated (Hicks) price elasticities"),
    *elasticity_sheets("marshall", "Marshall", "Uncompensated (Marshall) price elasticities"),
    Sheet(
        "Regions",
        "Expenditure elasticities by region",
        [
            Chart(
                "{group:label} by region, with 95% limits",
                "line",
                [
                    Series("out_chosen[Elasticity]", look="points"),
                    *(Series(f"out_chosen[{limit}]", look="points", colour=2) for limit in ("Lower", "Upper")),
                    Series("out_chosen[All regions]", look="dashed"),
                ],
                "{region_heading:label}",
                "Expenditure elasticity",
            ),
            Result(
                "regions",
                "Tables 6 and 7. Each region fitted apart",
                fit("expenditure", REGION),
                "rows",
                formats=ELASTICITY,
            ),
            Result(
                "in_regions",
                "The chosen group",
                'TABLE_ROWS(out_regions,"Good",in_group)',
                "rows",
                formats=ELASTICITY,
                reported=False,
            ),
            Columns(
                "chosen",
                "The chart's data",
                {
                    "Region": "out_in_regions[1]",
                    **{heading: f"out_in_regions[{heading}]" for heading in ("Elasticity", "Lower", "Upper")},
                    "All regions": "0*out_chosen[Elasticity]+"
                    + at_first("out_expenditure[Elasticity]", 'out_expenditure[1]&""=in_group&""'),
                },
                reported=False,
                formats=ELASTICITY,
            ),
        ],
        note="Each region's elasticities are at its own means.",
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
                f"COMBINE_COLUMNS(in_prices,in_groups,TABLE_COLUMNS(in_households,{below_heading('in_groups', 1)}))",
                "both",
                formats={"*": DECIMAL_2},
            )
        ],
        needs=["prices", "groups"],
        workings=True,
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
        workings=True,
    ),
    Sheet(
        "Observed spending",
        "The groups alone, in the order of their prices",
        [Result("observed", "As observed", "TABLE_COLUMNS(out_grouped,out_group_prices[#headings])", "both")],
        workings=True,
    ),
    Sheet(
        "Filled spending",
        "The spending that is modelled",
        [
            Result(
                "imputed",
                "The chosen group",
                f'IF(in_impute="","No group is filled.",{IMPUTED})',
                "rows",
                when=SWITCHED_ON,
                quiet=True,
            ),
            Result(
                "spending",
                "With the chosen group's zeros filled by a regression tree",
                'IF(in_impute="",out_observed,'
                "IF(ISNUMBER(out_observed)*(out_observed[#header]=in_impute),out_imputed,out_observed))",
                "both",
            ),
        ],
        workings=True,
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
    sheets=[*DATA, *ELASTICITIES, MODEL, GROUPING, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every category of spending has a group.",
            "COLUMNS(in_households)-3=ROWS(in_groups)-1",
            "The input groups needs one row for each column of households after the third.",
        ),
        Check(
            "No compensated own-price elasticity is positive.",
            "NOT(out_hicks[#has positive])",
            "A compensated own-price elasticity is positive, against theory. Join that group with another in the input "
            "groups, or use prices that vary more.",
        ),
        Check(
            "No group in the model is zero for more than a tenth of households.",
            "MAX(out_fit[Share of zeros])<=0.1",
            "Over a tenth of households buy nothing of some group, which biases the elasticities. Join it with another "
            "in the input groups, or name it in the option impute.",
        ),
    ],
    buttons=[Button("Estimate", "set", "estimate", "on")],
    summary=SUMMARY,
    facts=FACTS,
    method=METHOD,
    synonyms=[
        "AIDS",
        "price elasticity",
        "income elasticity",
        "Engel curve",
        "household budgets",
        "elastyczność popytu",
    ],
)
