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
    Sheet,
    Study,
)
from quantsheet.templates.studies.firm_duration_cohorts.paper import PAPER
from quantsheet.templates.studies.firm_duration_cohorts.tools import TOOLS
from quantsheet.templates.studies.survival_blocks import (
    TESTS,
    drawn_times,
    overall_test,
    step_chart,
    step_sheet,
)

COUNTS = 'IF(COLUMNS(in_firms)>3,INDEX(in_firms,0,4),"")'
SPELLS, GROUPS = "INDEX(in_firms,0,2),INDEX(in_firms,0,3)", "INDEX(out_firm_groups,0,1)"
BY_SECTION, BY_GROUP = f"{SPELLS},INDEX(in_firms,0,1)", f"{SPELLS},{GROUPS}"
ADJUSTMENTS = ("none", "holm", "bonferroni", "benjamini_hochberg")
SUMMARY = {"Event share": PERCENT, "Restricted*": DECIMAL_2, "n": AMOUNT, "Events": AMOUNT, "*": "General"}


def tested(show: str) -> str:
    return f'SURVIVAL_TEST({BY_SECTION},in_test,{COUNTS},in_adjust,"{show}")'


def grouped(show: str) -> str:
    return f'SURVIVAL_GROUPS({BY_SECTION},"all_pairs",in_test,{COUNTS},in_min_size,in_alpha,"{show}")'


def survival(at: str, show: str) -> str:
    return f'KAPLAN_MEIER({BY_GROUP},{COUNTS},{at},"show={show}")'


def actuarial(show: str) -> str:
    return f'SURVIVAL_TABLE({SPELLS},in_width,{GROUPS},{COUNTS},"{show}")'


def closed_within(years: int) -> str:
    """Per section, the share closed within so many years; blank where that is not known."""
    curves = f'KAPLAN_MEIER({BY_SECTION},{COUNTS},{years}*in_year,"show=table")'
    return f'IFERROR(1-TABLE_VALUES({curves},"Survival"),"")'


DATA = [
    Sheet(
        "Firms",
        "How long each firm lasted",
        [
            Options(
                "Options",
                [
                    Option("test", "Test", "gehan", choices=TESTS),
                    Option("alpha", "Significance level", 0.05),
                    Option("adjust", "Adjustment of Tests", "none", choices=ADJUSTMENTS),
                    Option("min_size", "Pool sections of at most", 0, note="firms"),
                    Option("year", "A year is", 12, note="units of time"),
                    Option("width", "A hazard interval is", 3, note="units of time"),
                ],
            ),
            Input(
                "firms",
                "Firms",
                "standin-firms.csv",
                note="Section, time, closed (1) or still active (0), and optionally the number of such firms.",
            ),
            Columns(
                "firm_groups",
                "The group found for each row",
                {"Group": 'TABLE_VALUES(out_mapping,"Members",in_firms[1])'},
            ),
        ],
        note="The example is synthetic: it has the paper's counts and closure rates, but not its durations. The Dates "
        "sheet turns opening and closing dates into times.",
    ),
    Sheet(
        "Sections",
        "Firms opened and closed, by section",
        [
            Cells(
                "overall",
                "All sections",
                [
                    ["Measure", "Value"],
                    ["Opened", "=SUM(in_sections[3])"],
                    ["Closed", "=SUM(in_sections[4])"],
                    ["Share closed", "=SUM(in_sections[4])/SUM(in_sections[3])"],
                ],
                formats={"Share*": PERCENT, "*": AMOUNT},
            ),
            Chart(
                "Figure 1. Closed and still active firms",
                "stacked_column",
                ["out_closures[Closed]", "out_closures[Active]"],
                "Section",
                "Firms",
            ),
            Input(
                "sections",
                "Table 1. Firms by section",
                "sections.csv",
                goes_with="firms",
                formats={"Opened": AMOUNT, "Closed": AMOUNT},
            ),
            Columns(
                "closures",
                "Closures",
                {
                    "Section": "in_sections[1]",
                    "Closed": "in_sections[4]",
                    "Active": "in_sections[3]-in_sections[4]",
                    "Share closed": "in_sections[4]/in_sections[3]",
                },
                formats={"Share*": PERCENT, "*": AMOUNT},
            ),
        ],
        note="The example is the paper's: firms opened in Zachodniopomorskie in 2009-2011, followed to the end of "
        "2013.",
        needs=["sections"],
    ),
]

GROUPING = [
    Sheet(
        "Tests",
        "Which sections differ in survival",
        [
            overall_test("All sections at once", tested("summary")),
            Result(
                "matrix",
                "p-value of each pair",
                tested("matrix"),
                "both",
                formats={"*": P_VALUE},
                shades=[Highlight("@>in_alpha")],
                note="Shaded pairs do not differ significantly.",
            ),
        ],
    ),
    Sheet(
        "Table 2",
        "Sections that can be treated as one group",
        [
            Result(
                "groups",
                "Table 2. Groups, longest-lived first",
                grouped("summary"),
                "rows",
                formats={"Chi-square": DECIMAL_4, "p-value": P_VALUE},
            ),
            Result("mapping", "Each section's group", grouped("mapping"), "rows"),
            Result(
                "overlaps",
                "Alike, but in different groups",
                grouped("overlaps"),
                "rows",
                formats={"z": DECIMAL_4, "p-value": P_VALUE},
            ),
        ],
        note="Within a group no two sections differ significantly, by unadjusted p-values. Chi-square tests all of a "
        "group's sections at once.",
    ),
]

CURVES = [
    Sheet(
        "Curves",
        "Survival by group",
        [
            step_chart("Figure 2. Kaplan-Meier curves", "steps", "Share still active"),
            Result(
                "survival",
                "Share still active after one, two and three years",
                survival("in_year*{1;2;3}", "curves"),
                "columns",
                formats={"*": PERCENT},
            ),
            Result("lifetimes", "Lifetimes", f"KAPLAN_MEIER({BY_GROUP},{COUNTS})", "rows", formats=SUMMARY),
        ],
        note="A blank quartile was not reached while the firms were observed.",
    ),
    Sheet(
        "Hazard",
        "The age at which closures peak",
        [
            Chart(
                "Figure 3. Hazard of closure",
                "line",
                "out_hazard",
                "Start of the interval",
                "Hazard per unit of time",
                ragged=True,
            ),
            Result("peaks", "Peaks", actuarial("peaks"), "rows", formats={"Hazard": DECIMAL_4}),
            Result("hazard", "Hazard by interval", actuarial("hazard"), "both", formats={"*": DECIMAL_4}),
        ],
        note="Few firms are left in a group's last intervals, so its hazard is erratic there; the Life table sheet has "
        "the standard errors.",
    ),
    Sheet(
        "Life table",
        "The actuarial table of each group",
        [
            Result(
                "life_table",
                "Intervals",
                actuarial("table"),
                "rows",
                formats={"Probability": PERCENT, "Survival": PERCENT},
            )
        ],
    ),
    Sheet(
        "Early closure",
        "Closures in the first two years, by section",
        [
            Chart(
                "Figure 4. Share closed in the first and the second year",
                "stacked_column",
                ["out_early[First year]", "out_early[Second year]"],
                "Section",
                "Share of firms",
            ),
            Columns(
                "early",
                "Share closed",
                {
                    "Section": "out_mapping[Category]",
                    "First year": closed_within(1),
                    "Second year": 'IFERROR(out_early[Both years]-out_early[First year],"")',
                    "Both years": closed_within(2),
                },
                formats={"*": PERCENT},
            ),
        ],
    ),
]

CHART_DATA = step_sheet(
    "Figure 2",
    "steps",
    survival("out_times[Time]", "steps"),
    drawn_times("in_firms[2]"),
)

STUDY = Study(
    title="Survival of firms by activity",
    field="survival",
    question="How long do new firms last in each industry, which industries can be treated as one group, and at what "
    "age do closures peak?",
    citation='"Modele trwania firm w województwie zachodniopomorskim według grup sekcji PKD", University of '
    "Szczecin. The copy that was used names no author.",
    data="The counts by section and the pairwise p-values are the paper's. It does not print the firms' durations, so "
    "those are synthetic: they match its counts and its two-year closure rates, and have a built-in peak after month "
    "24. They give the paper's eight groups, but not its statistics or quartiles. The dates are invented.",
    sheets=[*DATA, *GROUPING, *CURVES, *TOOLS, CHART_DATA],
    paper=PAPER,
    checks=[
        Check(
            "No row of the Firms sheet was left out for a blank.",
            "NOT(out_groups[#has incomplete])",
        ),
        Check(
            "The sections of each group also pass the test of all of them at once.",
            'SUMPRODUCT(--(IF(out_groups[p-value]="",1,out_groups[p-value])<=in_alpha))=0',
        ),
    ],
)
