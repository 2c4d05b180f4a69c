"""Figures 1 to 4: the probability of each exit over time."""

from quantsheet.templates.kit import PERCENT, Chart, Columns, Result, Series, Sheet
from quantsheet.templates.kit.phrases import below_heading
from quantsheet.templates.studies.survival_blocks import POINTS, step_chart, step_sheet

GROUPS, TIMES, CAUSES = (below_heading("in_spells", column) for column in (1, 2, 3))
MAIN, COUNTS = "out_main[Main cause]", "out_main[Persons]"
ONE_CAUSE = f'IF({CAUSES}="","",IF({CAUSES}=in_cause,{CAUSES},in_censored))'
YEARS = "in_year*{0.5;1;2}"
SHARES = {"Incidence": PERCENT, "Standard error": PERCENT, "Remaining": PERCENT}
AT_TIMES = {"Time": "General", "*": PERCENT}


def incidence(show: str, causes: str = MAIN, groups: str = '""', counts: str = COUNTS, at: str = '""') -> str:
    return f'CUMULATIVE_INCIDENCE({TIMES},{causes},{groups},{counts},in_censored,{at},"show={show}",{POINTS})'


def points_of_group(option: str) -> str:
    return incidence("steps", counts=f'IF({COUNTS}="","",{COUNTS}*({GROUPS}=in_{option}))')


def drawn(figure: str, name: str, formula: str, condition: str = '{0}<>"any"') -> list[Sheet]:
    """All the curves, and then the times with those whose heading, written {0}, meets a condition."""
    headings = f"INDEX(out_all_{name},1,0)"
    chosen = f'TABLE_COLUMNS(out_all_{name},IF({condition.format(headings)},{headings},""))'
    return [step_sheet(f"{figure} full", f"all_{name}", formula), step_sheet(figure, name, chosen)]


BY_CAUSE = step_chart("Figure 2. Cumulative incidence of each cause", "detailed_steps", "Share that has left", top=None)

INCIDENCE = [
    Sheet(
        "All causes",
        "The probability of each exit",
        [
            Chart(
                "Figure 1. Any exit, and {cause:label} with the others taken as censoring",
                "scatter",
                [Series("out_naive[Any exit]"), Series("out_naive[One cause alone]", name="{cause:label} alone")],
                "{time:label} since the start",
                "Share that has left",
                look="line",
                y_range=(0, 1),
                ragged=True,
            ),
            BY_CAUSE,
            Result(
                "detailed",
                "Probability of each exit by the end of observation",
                incidence("summary", CAUSES),
                "rows",
                formats=SHARES,
            ),
            Result(
                "detailed_at",
                "Probability after half a year, one year and two",
                incidence("curves", CAUSES, at=YEARS),
                "columns",
                formats=AT_TIMES,
                quiet=True,
            ),
            Result(
                "naive_at",
                "The same with the other exits taken as censoring",
                incidence("naive", CAUSES, at=YEARS),
                "columns",
                formats=AT_TIMES,
                quiet=True,
            ),
        ],
        note="Taking the other exits as censoring overstates the probability of a cause. The cumulative incidence does "
        "not.",
    ),
    Sheet(
        "By group",
        "The main causes, group by group",
        [
            step_chart("Figure 3. Any exit, by {kind:label}", "any_steps", "Share that has left"),
            step_chart("Figure 4a. The main causes for {first:label}", "first_steps", "Share that has left", top=None),
            step_chart(
                "Figure 4b. The main causes for {second:label}", "second_steps", "Share that has left", top=None
            ),
            Result(
                "by_group",
                "Probability of each main cause by the end, by {kind:label}",
                incidence("summary", groups=GROUPS),
                "rows",
                formats=SHARES,
                quiet=True,
            ),
            Result(
                "by_group_at",
                "Probability after half a year, one year and two",
                incidence("curves", groups=GROUPS, at=YEARS),
                "columns",
                formats=AT_TIMES,
                quiet=True,
            ),
        ],
    ),
]

NAIVE = [
    Result("one_cause", "One cause alone", incidence("steps", ONE_CAUSE), "rows", quiet=True),
    Columns(
        "naive",
        "Each time before and after its step",
        {
            "Time": "out_all_detailed_steps[1]",
            "Any exit": "out_all_detailed_steps[any]",
            "One cause alone": "out_one_cause[any]",
        },
        formats={"Time": "0.0", "*": "0.0%"},
    ),
]

CHART_DATA = [
    Sheet("Figure 1 data", "The points of Figure 1", NAIVE, workings=True),
    *drawn("Figure 2", "detailed_steps", incidence("steps", CAUSES)),
    *drawn("Figure 3", "any_steps", incidence("steps", groups=GROUPS), '({0}="Time")+(RIGHT({0},5)=", any")>0'),
    *drawn("Figure 4a", "first_steps", points_of_group("first")),
    *drawn("Figure 4b", "second_steps", points_of_group("second")),
]
