"""Figures 1 to 4: the probability of each exit over time."""

from quantsheet.templates.kit import PERCENT, Cells, Chart, Columns, Result, Series, Sheet
from quantsheet.templates.studies.survival_blocks import drawn_times, step_chart, step_sheet

COUNTS = 'IF(TABLE_SIZE(in_spells,"columns")>3,in_spells[4],1+0*in_spells[2])'
MAIN = "out_main[Main cause]"
ONE_CAUSE = "IF(in_spells[3]=in_cause,in_spells[3],in_censored)"
ANY_EXIT = '(LEFT({0},6)="Time (")+(RIGHT({0},5)=", any")>0'
YEARS = "in_year*{0.5;1;2}"
SHARES = {"Incidence": PERCENT, "Standard error": PERCENT, "Remaining": PERCENT}


def incidence(show: str, causes: str = MAIN, groups: str = '""', counts: str = COUNTS, at: str = '""') -> str:
    return f'CUMULATIVE_INCIDENCE(in_spells[2],{causes},{groups},{counts},in_censored,{at},"show={show}")'


def points(causes: str = MAIN, groups: str = '""', counts: str = COUNTS) -> str:
    return incidence("steps", causes, groups, counts, "out_times[Time]")


def columns_where(grid: str, condition: str) -> str:
    """The columns of a grid of curves whose heading, written {0}, meets a condition."""
    headings = f"INDEX({grid},1,0)"
    return f'TABLE_COLUMNS({grid},IF({condition.format(headings)},{headings},""))'


def without_any(grid: str) -> str:
    return columns_where(grid, '{0}<>"any"')


INCIDENCE = [
    Sheet(
        "All causes",
        "The probability of each exit",
        [
            Chart(
                "Figure 1. Any exit, and one cause with the others taken as censoring",
                "scatter",
                [Series("out_naive[Any exit]"), Series("out_naive[One cause alone]")],
                "Time since the start",
                "Share that has left",
                look="line",
                y_range=(0, 1),
                ragged=True,
            ),
            step_chart(
                "Figure 2. Cumulative incidence of each cause", "detailed_steps", "Share that has left", top=None
            ),
            Result(
                "detailed",
                "At the end of observation",
                incidence("summary", "in_spells[3]"),
                "rows",
                formats=SHARES,
            ),
            Result(
                "detailed_at",
                "After half a year, one year and two",
                incidence("curves", "in_spells[3]", at=YEARS),
                "columns",
                formats={"*": PERCENT},
            ),
            Result(
                "naive_at",
                "The same with the other exits taken as censoring",
                incidence("naive", "in_spells[3]", at=YEARS),
                "columns",
                formats={"*": PERCENT},
            ),
        ],
        note="Taking the other exits as censoring, as Figure 1 does, overstates the probability of a cause. The "
        "cumulative incidence in Figure 2 does not.",
    ),
    Sheet(
        "By group",
        "The main causes, group by group",
        [
            Cells("shown", "The groups shown", [["Figure", "Group"], ["4a", "=in_first"], ["4b", "=in_second"]]),
            step_chart("Figure 3. Any exit", "any_steps", "Share that has left"),
            step_chart("Figure 4a. The first group", "first_steps", "Share that has left", top=None),
            step_chart("Figure 4b. The second group", "second_steps", "Share that has left", top=None),
            Result(
                "by_group",
                "At the end of observation",
                incidence("summary", groups="in_spells[1]"),
                "rows",
                formats=SHARES,
            ),
            Result(
                "by_group_at",
                "After half a year, one year and two",
                incidence("curves", groups="in_spells[1]", at=YEARS),
                "columns",
                formats={"*": PERCENT},
            ),
        ],
        note="The Spells sheet says which groups Figures 4a and 4b show.",
    ),
]

NAIVE = Columns(
    "naive",
    "Each time before and after its step",
    {
        "Time": "out_detailed_steps[1]",
        "Any exit": f'TABLE_VALUES({points()},"any")',
        "One cause alone": f'TABLE_VALUES({points(ONE_CAUSE)},"any")',
    },
    formats={"Time": "0.0", "*": "0.0%"},
)

CHART_DATA = [
    Sheet("Figure 1 data", "The points of Figure 1", [drawn_times("in_spells[2]"), NAIVE]),
    step_sheet("Figure 2", "detailed_steps", without_any(points("in_spells[3]"))),
    step_sheet("Figure 3", "any_steps", columns_where(points(groups="in_spells[1]"), ANY_EXIT)),
    step_sheet("Figure 4a", "first_steps", without_any(points(counts=f"{COUNTS}*(in_spells[1]=in_first)"))),
    step_sheet("Figure 4b", "second_steps", without_any(points(counts=f"{COUNTS}*(in_spells[1]=in_second)"))),
]
