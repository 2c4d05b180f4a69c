from quantsheet.templates.kit import (
    AMOUNT,
    DECIMAL_2,
    P_VALUE,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Role,
    Roles,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, first, names_where, with_heading
from quantsheet.templates.workbenches.model_blocks import DOUBTFUL, qq_chart, qq_points
from quantsheet.templates.workbenches.states import STATES_CREDIT, STATES_FILE

ROLES = Roles(
    [
        Role("y", "Values to compare", "Poverty", usual_headings=("y", "value", "outcome")),
        Role("group", "Groups", "Region", "group", usual_headings=("group", "grupa", "treatment")),
    ]
)
METHODS = ("auto", "welch", "anova", "ranks")
BY_RANKS = 'out_test[Compares, Value]="ranks"'
CENTRE = f"IF({BY_RANKS},out_groups[Median],out_groups[Mean])"
LEVEL = f"IF({BY_RANKS},out_groups[Mean rank],out_groups[Mean])"
NAMED = 'IF(ISNUMBER(out_groups[Group]),"group "&out_groups[Group],out_groups[Group])'
DIFFERS = "ISNUMBER(out_pairs[Adjusted p-value])*(out_pairs[Adjusted p-value]<in_alpha)"


def compared(view: str) -> str:
    return f'GROUP_COMPARE({ROLES.columns("y")},{ROLES.columns("group")},in_method,in_alpha,"{view}")'


OPTIONS = Options(
    "The test",
    [
        Option("method", "Method", "auto", choices=METHODS, note="auto: Welch's test, or ranks if far from normal"),
        Option("alpha", "Significance level", 0.05),
    ],
)

PICTURE = Chart(
    "{y_name} by {group_name}: every value, and each group's {centre}",
    "scatter",
    [
        Series("out_points[Value]", "out_points[Position]", name="Value"),
        Series(
            "out_centres[Centre]", "out_centres[Position]", name="{by_ranks:Median|Mean}", labels="out_centres[Group]"
        ),
    ],
    "{group_name}",
    "{y_name}",
    x_numbers=False,
)

SHEETS = [
    Sheet(
        "Data",
        "Your table, and the test",
        [ROLES.options, OPTIONS, Input("data", "Data", STATES_FILE, "both")],
        note="A row per case under a header, each case in one group. Gaps and spare columns are fine.",
    ),
    Sheet(
        "Groups",
        "How the groups compare",
        [
            Result(
                "test",
                "Test of {y_name} by {group_name}, and effect sizes",
                compared("summary"),
                formats={"Statistic": DECIMAL_2, "p-value": P_VALUE, "*²*": "0.0%"},
                note="Eta² is the share of the variance that lies between the groups; omega² is that share without "
                "the part due to chance.",
            ),
            Result("groups", "{y_name} in each group", compared("groups"), "rows", note="The limits are the mean's."),
            Chart(
                "Means with their {confidence:%} limits",
                "line",
                [
                    Series("out_groups[Mean]", colour=1),
                    Series("out_groups[Lower]", name="Lower limit", colour=2),
                    Series("out_groups[Upper]", name="Upper limit", colour=2),
                ],
                "{group_name}",
                "{y_name}",
                look="points",
            ),
        ],
    ),
    Sheet(
        "Pairs",
        "Which groups differ",
        [
            Result(
                "pairs",
                "Each pair of groups, the clearest difference first",
                compared("pairs"),
                "rows",
                formats={"*p-value": P_VALUE, "Hedges*": DECIMAL_2, "Chance*": "0%"},
                shades=[Highlight("AND(ISNUMBER(@),@<in_alpha)", "bold", ["Adjusted p-value"])],
                note="The difference is of {centre}s. Judge by the p-value adjusted after Holm; the limits are not "
                "adjusted. Hedges' g is the difference of means in standard deviations.",
            )
        ],
    ),
    Sheet(
        "Assumptions",
        "Whether the test suits the data",
        [
            Result(
                "assumptions",
                "Checks of the assumptions",
                compared("assumptions"),
                "rows",
                formats={"Statistic": "0.000", "p-value": P_VALUE},
                shades=[DOUBTFUL],
                note="Shapiro and Wilk's W, adjusted after Holm, and Brown and Forsythe's F, at the 5% level.",
            ),
            qq_chart("Distances from the group's mean against the normal distribution", "Distance from the mean"),
        ],
    ),
    Sheet(
        "Workings",
        "What the charts are made from",
        [
            Result("points", "Points", compared("points"), "rows"),
            Columns(
                "centres",
                "Centres",
                {
                    "Group": "out_groups[Group]",
                    "Position": "ROW(out_groups[n])-MIN(ROW(out_groups[n]))+1.25",
                    "Centre": CENTRE,
                },
            ),
            qq_points("out_points[Residual]"),
        ],
    ),
    ROLES.sheet,
]

FACTS = {
    **ROLES.facts,
    "confidence": "1-in_alpha",
    "test": "out_test[Test, Value]",
    "by_ranks": BY_RANKS,
    "centre": 'IF(fact_by_ranks,"median","mean")',
    "n": "out_test[n, Value]",
    "groups": "out_test[Groups, Value]",
    "p": "out_test[p-value, Value]",
    "share": "IF(fact_by_ranks,out_test[Epsilon² of the ranks, Value],out_test[Eta², Value])",
    "top": at_largest(NAMED, LEVEL),
    "top_centre": at_largest(CENTRE, LEVEL),
    "bottom": at_smallest(NAMED, LEVEL),
    "bottom_centre": at_smallest(CENTRE, LEVEL),
    "pairs": "ROWS(out_pairs)-1",
    "differing": count_where(DIFFERS),
    "differences": names_where('out_pairs[Higher group]&" above "&out_pairs[Lower group]', DIFFERS),
    **{
        fact: first(f"out_pairs[{heading}]")
        for fact, heading in {
            "gap": "Difference",
            "lower": "Lower",
            "upper": "Upper",
            "g": "Hedges' g",
            "chance": "Chance of being higher",
        }.items()
    },
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "{y_name} differs by {group_name} at the {alpha:%} level ({test}, {p:p}; {n:# row} in {groups:# group}).",
            "fact_p<in_alpha",
            "{y_name} is not shown to differ by {group_name} at the {alpha:%} level ({test}, {p:p}; {n:# row} in "
            "{groups:# group}). That is no proof that the groups are alike.",
        ),
        Sentence(
            "In these rows it {by_ranks:ranks|is} highest in {top:label} ({centre} {top_centre}) and lowest in "
            "{bottom:label} ({bottom_centre}); the groups account for {share:.0%} of the variance"
            "{by_ranks: of the ranks|}.",
            "fact_top<>fact_bottom",
            "Every group has the same mean{by_ranks: rank|}.",
        ),
        Sentence(
            "Allowing for the {pairs} comparisons, the pairs that differ are {differences:list}.",
            "AND(fact_groups>2,fact_differing>0)",
            Sentence(
                "Allowing for the {pairs} comparisons, no single pair is shown to differ.",
                "fact_groups>2",
                Sentence(
                    "A value from {top:label} exceeds one from the other group with a chance of {chance:.0%}, a tie "
                    "counting half.",
                    "fact_by_ranks",
                    "The means differ by {gap} ({confidence:%} limits {lower} to {upper}), which is {g:.2f} "
                    "standard deviations (Hedges' g).",
                ),
            ),
        ),
    ],
    figures=[
        KeyFigure("Rows used", "n", AMOUNT, "in {groups:# group}"),
        KeyFigure("Test of a difference", "p", P_VALUE, "p-value"),
        KeyFigure("Between the groups", "share", "0.0%", "of the variance{by_ranks: of ranks|}"),
        KeyFigure("Pairs that differ", "differing", AMOUNT, "of {pairs}, at {alpha:%}"),
    ],
    chart=PICTURE,
    assumed=["The rows are taken to be independent. For the same cases measured twice, use FRIEDMAN_TEST instead."],
)

STUDY = Study(
    title="Comparison of groups",
    field="statistics",
    question="Do the groups differ, which of them, and by how much?",
    citation='Bernard Welch (1951), "On the comparison of several mean values: an alternative approach", Biometrika '
    "38, 330-336.",
    data=STATES_CREDIT,
    sheets=SHEETS,
    checks=[
        Check(
            "The values to compare are numbers.",
            f'IFERROR(IF(in_y="",COUNT(in_data),COUNT({with_heading("in_data", "in_y")}))>0,TRUE)',
            "The values to compare are not numbers. For a yes or no, or other classes, use the formula CROSSTAB_TEST; "
            "the template regression fits a logit to a yes or no.",
        )
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Unless a method is set, means are compared by Welch's test, which needs no equal variances. Ranks are "
    "compared instead, by Mann and Whitney's test or Kruskal and Wallis's, if a group does not vary, or fails Shapiro "
    "and Wilk's test and is too small for its mean to be normal all the same. Each pair is then tested in the same "
    "way, two-sided, and the p-values are adjusted by Holm's method.",
    synonyms=[
        "t-test",
        "ANOVA",
        "Welch",
        "Mann-Whitney",
        "Kruskal-Wallis",
        "post hoc",
        "effect size",
        "A/B test",
        "analiza wariancji",
    ],
)
