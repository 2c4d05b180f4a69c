from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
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
    When,
)
from quantsheet.templates.kit.phrases import below_heading, heading
from quantsheet.templates.studies.firm_survival_grouping.paper import PAPER
from quantsheet.templates.studies.firm_survival_grouping.summary import CURVES, FACTS, SUMMARY
from quantsheet.templates.studies.survival_blocks import (
    POINTS,
    TESTS,
    overall_test,
    step_chart,
    step_sheet,
    year_option,
)

SPELLS = "INDEX(in_firms,0,2),INDEX(in_firms,0,3)"
BY_BASE = f"{SPELLS},out_bases"
CATEGORIES = below_heading("in_firms", 1)
FINAL_GROUPS = 'TABLE_VALUES(out_mapping,"Members",out_bases[Base category])'
WOE = {"Event rate": PERCENT, "Share*": PERCENT, "WoE": DECIMAL_4, "IV": DECIMAL_4, "*": AMOUNT}
P_VALUES = {"*p-value": P_VALUE, "Chi-square": DECIMAL_4, "IV": DECIMAL_4}
STEP_COLUMNS = ("Step", "First", "Second", "Stage", "Pair p-value", "Log-rank p-value", "Peto p-value", "IV")
ALIKE = Highlight("AND(@>in_alpha,@<1)")
SIZES = {"=" + heading("in_cohort", place): below_heading("in_cohort", place) for place in (2, 3, 4)}
ALL_SIZES = "+".join(SIZES.values())


def merged(show: str) -> str:
    return f'SURVIVAL_GROUPS({BY_BASE},in_method,in_test,"",in_min_size,in_alpha,"{show}")'


def points(groups: str) -> str:
    return f'KAPLAN_MEIER({SPELLS},{groups},"show=steps",{POINTS})'


DATA = [
    Sheet(
        "Firms",
        "How long each firm lasted",
        [
            Options(
                "Options",
                [
                    Option("method", "Merging", "stepwise", choices=("stepwise", "all_pairs")),
                    Option("test", "Test", "gehan", choices=TESTS),
                    Option("alpha", "Significance level", 0.05),
                    Option(
                        "min_size", "Pool categories of at most", 50, note="firms", blank_means="0", goes_with="firms"
                    ),
                    year_option("firms"),
                ],
            ),
            Input("firms", "Firms", "standin-firms.csv", note="Category, time, and closed (1) or still active (0)."),
            Input(
                "merges",
                "Merges made beforehand",
                "preliminary-merges.csv",
                goes_with="firms",
                note="Optional: a category, and the one that it joins.",
            ),
            Columns(
                "bases",
                "After those merges",
                {
                    "Base category": f'IF({CATEGORIES}="","",IF(COUNTA(in_merges)>2,'
                    f"IFNA(TABLE_VALUES(in_merges,2,{CATEGORIES}),{CATEGORIES}),{CATEGORIES}))"
                },
                reported=False,
            ),
        ],
        note="{example:The example is synthetic: it has the paper's counts and medians, but not its durations.|}",
    ),
    Sheet(
        "Table 1",
        "The cohort by legal form and size",
        [
            Cells(
                "sizes",
                "By size",
                [
                    ["Size class", "Firms", "Share"],
                    *([size, f"=SUM({firms})", f"=SUM({firms})/SUM({ALL_SIZES})"] for size, firms in SIZES.items()),
                    ["Total", f"=SUM({ALL_SIZES})", None],
                ],
                formats={"Share": PERCENT, "Firms": AMOUNT},
            ),
            Input("cohort", "Table 1. Firms started", "cohort.csv", goes_with="firms"),
            Columns(
                "forms",
                "By legal form",
                {
                    "Legal form": below_heading("in_cohort", 1),
                    "Firms": ALL_SIZES,
                    "Share": f"({ALL_SIZES})/SUM({ALL_SIZES})",
                },
                formats={"Share": PERCENT, "Firms": AMOUNT},
            ),
        ],
        note="{example_cohort:The example is the paper's: firms started in Gdańsk in 2009. It goes on with the sole "
        "traders.|}",
        needs=["cohort"],
    ),
    Sheet(
        "Table 2",
        "Survival by category",
        [
            step_chart("Figure 1. Curves of the base categories", "base_steps", "Share still active"),
            Columns(
                "lifetimes",
                "Table 2. Closures and median lifetime",
                {
                    "Category": "out_by_category[Group]",
                    "Firms": "out_by_category[n]",
                    "Share closed": "out_by_category[Event share]",
                    "Median in years": 'IFERROR(out_by_category[Median]/in_year,"")',
                },
                formats={"Share*": PERCENT, "Median*": DECIMAL_2, "Firms": AMOUNT},
                note="Blank: fewer than half had closed.",
            ),
            Result(
                "by_category",
                "In full",
                f"KAPLAN_MEIER({SPELLS},INDEX(in_firms,0,1))",
                "rows",
                formats={"Event share": PERCENT},
                reported=False,
            ),
        ],
    ),
]

EVIDENCE = [
    Sheet(
        "Counts",
        "Active and closed firms, and a grouping to assess",
        [
            Columns(
                "counts",
                "Counts by category",
                {
                    "Category": "out_by_category[Group]",
                    "Active": "out_by_category[n]-out_by_category[Events]",
                    "Closed": "out_by_category[Events]",
                },
                formats={"*": AMOUNT},
                reported=False,
            ),
            Columns(
                "group_counts",
                "Counts by the groups found",
                {
                    "Category": "out_groups[Members]",
                    "Active": "out_groups[n]-out_groups[Events]",
                    "Closed": "out_groups[Events]",
                },
                formats={"*": AMOUNT},
                reported=False,
            ),
            Input(
                "grouping",
                "A grouping",
                "final-groups.csv",
                goes_with="firms",
                note="Optional: category, group.{example_grouping: The example is the paper's final six groups.|}",
            ),
        ],
        note="These feed the Table 3 sheet only.{example: The example's counts are the paper's.|}",
    ),
    Sheet(
        "Table 3",
        "Weight of evidence, and what grouping costs",
        [
            Cells(
                "information",
                "Information value",
                [
                    ["Categories", "IV"],
                    ["As given", "=out_woe[Total, IV]"],
                    ["After the merges made beforehand", "=out_woe_merged[Total, IV]"],
                    ["In the groups found", "=out_woe_found[Total, IV]"],
                    ["In the input grouping", "=out_woe_grouped[Total, IV]"],
                ],
                formats={"IV": DECIMAL_4},
            ),
            Chart("Weight of evidence", "column", [Series("out_woe[WoE]")], "Category, riskiest first", "WoE"),
            Result("woe", "Table 3. Weight of evidence of each category", "WOE_TABLE(out_counts)", "rows", formats=WOE),
            Result(
                "woe_merged",
                "After the merges made beforehand",
                "WOE_TABLE(out_counts,in_merges)",
                "rows",
                formats=WOE,
                needs=["merges"],
                quiet=True,
                reported=False,
            ),
            Result(
                "woe_grouped",
                "In the input grouping",
                "WOE_TABLE(out_counts,in_grouping)",
                "rows",
                formats=WOE,
                needs=["grouping"],
                quiet=True,
                reported=False,
            ),
            Result(
                "woe_found",
                "In the groups found",
                "WOE_TABLE(out_group_counts)",
                "rows",
                formats=WOE,
                quiet=True,
                when=When("ROWS(out_groups)>2", "Off: there is only one group."),
            ),
        ],
        note="The event is closure, so a negative weight means more risk. The paper prints 100 times the weight.",
        when=When("SUM(out_counts[Active])>0", "Off: every firm has closed."),
    ),
]

MERGING = [
    Sheet(
        "Table 4",
        "Which base categories differ",
        [
            overall_test("Test of all categories at once", f"SURVIVAL_TEST({BY_BASE},in_test)"),
            Result(
                "pairs",
                "Table 4. p-value of each pair of categories",
                f'SURVIVAL_TEST({BY_BASE},in_test,"show=matrix")',
                "both",
                formats={"*": P_VALUE},
                shades=[ALIKE],
                note="Shaded pairs do not differ significantly.",
                quiet=True,
            ),
        ],
    ),
    Sheet(
        "Table 5",
        "The merges, in order",
        [
            Columns(
                "table_5",
                "Table 5. The merges",
                {
                    **{column: f"out_steps[{column}]" for column in STEP_COLUMNS},
                    "Curves cross": 'IF(out_steps[Crossing]="","",IF(out_steps[Crossing]=TRUE,"yes","no"))',
                },
                formats=P_VALUES,
            ),
            Result("steps", "In full", merged("steps"), "rows", formats=P_VALUES, quiet=True, reported=False),
        ],
        note="Stage a joins single categories, b any groups, and c those that are alike only after Holm's adjustment. "
        "Where the curves cross, Gehan's test is weak: look at the log-rank and Peto p too. IV is what remains after "
        "the step.",
    ),
    Sheet(
        "Table 6",
        "The pairs that each merge was chosen from",
        [
            Result(
                "candidates",
                "Table 6. Candidates",
                merged("candidates"),
                "rows",
                formats=P_VALUES,
                quiet=True,
                reported=False,
            )
        ],
    ),
    Sheet(
        "Groups",
        "The final groups",
        [
            CURVES,
            Result("groups", "Groups, longest-lived first", merged("summary"), "rows", formats=P_VALUES),
            Result("mapping", "Each category's group", merged("mapping"), "rows", quiet=True, reported=False),
        ],
    ),
    Sheet(
        "Table 7",
        "How the final groups differ",
        [
            Result(
                "between",
                "Table 7. p-value of each pair of groups",
                merged("matrix"),
                "both",
                formats={"*": P_VALUE},
                shades=[ALIKE],
                quiet=True,
            )
        ],
        note="These p-values flatter the groups, because the same firms were used to choose them. To confirm a "
        "grouping, run SURVIVAL_TEST on other firms.",
    ),
    step_sheet("Figure 1", "base_steps", points("out_bases")),
    step_sheet("Figure 2", "group_steps", points(FINAL_GROUPS)),
]

STUDY = Study(
    title="Grouping categories by survival",
    field="survival",
    question="Into how few groups can many categories be merged, so that survival is alike within each and differs "
    "between them, and how much predictive power does that cost?",
    citation='"Metody analizy przeżycia w badaniu zróżnicowania rozkładów czasu istnienia przedsiębiorstw ze względu '
    'na rodzaj działalności", University of Gdańsk. '
    "The copy that was used names no author.",
    data="The counts (4,210 sole traders who started in Gdańsk in 2009, followed to the end of 2014), the merges made "
    "beforehand and the six groups on the Counts sheet are the paper's. It does not print the durations, so those are "
    "synthetic, with its counts and medians. They lead to five groups, not to the paper's six.",
    sheets=[*DATA, *EVIDENCE, *MERGING],
    paper=PAPER,
    checks=[
        Check(
            "Every row of the Firms sheet is in a group.",
            "fact_firms=ROWS(in_firms)-1",
            "Some firms have a blank and are in no group; fill in their rows on the Firms sheet.",
        ),
        Check(
            "Every two final groups differ significantly.",
            "fact_alike=0",
            "The test cannot tell {alike:# pair} of final groups apart. Set the option method to stepwise, or lower "
            "alpha.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Survival is estimated by Kaplan and Meier's method, and categories are compared by a rank test. Categories "
    "whose survival cannot be told apart are merged step by step, or all pairs at once, until the groups differ. The "
    "information value, which sums the weights of evidence of closure, measures how much predictive power the merging "
    "costs; it takes no account of how long each firm was observed.",
    synonyms=["coarse classing", "binning", "weight of evidence", "information value", "scorecard", "grupowanie"],
)
