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
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.firm_duration_cohorts.paper import PAPER
from quantsheet.templates.studies.firm_duration_cohorts.summary import CURVES, FACTS, SUMMARY
from quantsheet.templates.studies.firm_duration_cohorts.tools import CLOSED, OPENED, SECTIONS, TOOLS
from quantsheet.templates.studies.survival_blocks import POINTS, TESTS, overall_test, step_sheet, year_option

COUNTS = 'IF(COLUMNS(in_firms)>3,INDEX(in_firms,0,4),"")'
SPELLS, GROUPS = "INDEX(in_firms,0,2),INDEX(in_firms,0,3)", "INDEX(out_firm_groups,0,1)"
BY_SECTION, BY_GROUP = f"{SPELLS},INDEX(in_firms,0,1)", f"{SPELLS},{GROUPS}"
ADJUSTMENTS = ("none", "holm", "bonferroni", "benjamini_hochberg")
LIFETIMES = {"Event share": PERCENT, "Restricted*": DECIMAL_2, "n": AMOUNT, "Events": AMOUNT, "*": "General"}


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
    return f'IFERROR(1-out_sections_after_{years}[Survival],"")'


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
                    year_option("firms"),
                    Option(
                        "width",
                        "A hazard interval is",
                        note="units of time; blank: a quarter of a year",
                        blank_means="in_year/4",
                    ),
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
                {"Group": f'TABLE_VALUES(out_mapping,"Members",{below_heading("in_firms", 1)})'},
                reported=False,
            ),
        ],
        note="{example:The example is synthetic: it has the paper's counts and closure rates, but not its durations. "
        "|}The Dates sheet turns opening and closing dates into times.",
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
                    ["Opened", f"=SUM({OPENED})"],
                    ["Closed", f"=SUM({CLOSED})"],
                    ["Share closed", f"=SUM({CLOSED})/SUM({OPENED})"],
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
                    "Section": SECTIONS,
                    "Closed": CLOSED,
                    "Active": f"{OPENED}-{CLOSED}",
                    "Share closed": f"{CLOSED}/{OPENED}",
                },
                formats={"Share*": PERCENT, "*": AMOUNT},
            ),
        ],
        note="{example_sections:The example is the paper's: firms opened in Zachodniopomorskie in 2009-2011, followed "
        "to the end of 2013.|}",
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
                shades=[Highlight("AND(@>in_alpha,@<1)")],
                note="Shaded pairs do not differ significantly.",
                quiet=True,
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
            Result("mapping", "Each section's group", grouped("mapping"), "rows", quiet=True, reported=False),
            Result(
                "overlaps",
                "Alike, but in different groups",
                grouped("overlaps"),
                "rows",
                formats={"z": DECIMAL_4, "p-value": P_VALUE},
                reported=False,
                quiet=True,
            ),
        ],
        note="Within a group no two sections differ significantly, by unadjusted p-values. Chi-square tests all of a "
        "group's sections at once.",
    ),
]

SURVIVAL = [
    Sheet(
        "Curves",
        "Survival by group",
        [
            CURVES,
            Result(
                "survival",
                "Share still active after one, two and three years",
                survival("in_year*{1;2;3}", "curves"),
                "columns",
                formats={"Time": "General", "*": PERCENT},
                quiet=True,
            ),
            Result(
                "lifetimes", "Lifetimes", f"KAPLAN_MEIER({BY_GROUP},{COUNTS})", "rows", formats=LIFETIMES, quiet=True
            ),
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
                "{time:label} at the start of the interval",
                "Hazard per unit of time",
                ragged=True,
            ),
            Result(
                "peaks",
                "The interval of highest hazard",
                actuarial("peaks"),
                "rows",
                formats={"Hazard": DECIMAL_4},
                quiet=True,
            ),
            Result(
                "hazard",
                "Hazard by interval",
                actuarial("hazard"),
                "both",
                formats={"*": DECIMAL_4},
                quiet=True,
                reported=False,
            ),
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
                quiet=True,
                reported=False,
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

WORKINGS = [
    step_sheet("Figure 2", "steps", f'KAPLAN_MEIER({BY_GROUP},{COUNTS},"show=steps",{POINTS})'),
    Sheet(
        "Workings",
        "The figures behind Summary and Figure 4",
        [
            Result(
                "overall_peak",
                "Peak of all firms",
                f'SURVIVAL_TABLE({SPELLS},in_width,"",{COUNTS},"peaks")',
                quiet=True,
            ),
            Result("after_a_year", "Groups after a year", survival("in_year", "table"), "rows", quiet=True),
            *(
                Result(
                    f"sections_after_{years}",
                    f"Sections after year {years}",
                    f'KAPLAN_MEIER({BY_SECTION},{COUNTS},{years}*in_year,"show=table")',
                    "rows",
                    quiet=True,
                )
                for years in (1, 2)
            ),
        ],
    ),
]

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
    sheets=[*DATA, *GROUPING, *SURVIVAL, *TOOLS, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "No row of the Firms sheet was left out for a blank.",
            "NOT(out_groups[#has incomplete])",
            "Some firms have a blank and are left out; fill in their rows on the Firms sheet.",
        ),
        Check(
            "The sections of each group also pass the test of all of them at once.",
            'fact_mixed=""',
            "The sections of {mixed:list} differ when tested all at once, though no pair does. Raise the option alpha "
            "to split them.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Survival is estimated by Kaplan and Meier's method, in which a firm that is still active counts for as "
    "long as it was observed. Every pair of sections is compared by a rank test, and sections are put in one group "
    "only if no two of them differ. The hazard, the rate of closure among the firms still active, comes from an "
    "actuarial table; its peak is sought where at least a tenth of the firms are exposed.",
    synonyms=["business demography", "firm exit", "Kaplan-Meier", "Gehan", "hazard rate", "trwanie firm"],
)
