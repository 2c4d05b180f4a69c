"""The tables, facts and sentences that templates of DEA share. `benchmark` gives the call for a view."""

from collections.abc import Callable

from quantsheet.templates.kit import Chart, Highlight, KeyFigure, Result, Sentence
from quantsheet.templates.kit.phrases import at_smallest, count_where, first, last, names_where, smallest

SCORE = "0.000"
SCORES_CHART = Chart(
    "Efficiency scores{period: in |}{period:period}{is_cut:: the highest and the lowest|}",
    "bar",
    ["out_ends[Score]"],
    "Unit",
    "Score (1 is the frontier)",
    y_range=(0, 1),
)

_CHARTED_AT_EACH_END = 12


def scores_table(benchmark: Callable[[str], str]) -> Result:
    return Result(
        "scores",
        "Scores and peers{period: in |}{period:period}",
        benchmark("summary"),
        "rows",
        formats={"Score": SCORE, "Super*": SCORE},
        shades=[Highlight('@="efficient"', columns=["Status"])],
        note="A unit's target is the mix of its peers with the weights in brackets. Super-efficiency scores it against "
        "the others alone, so the best can pass 1; infeasible means that no mix of the others can match it.",
    )


def totals_table(benchmark: Callable[[str], str]) -> Result:
    formats = {"Change": "+0.0%;-0.0%;0.0%", "*": "#,##0.0"}
    return Result("totals", "All units together, at their targets", benchmark("totals"), "rows", formats=formats)


def periods_table(benchmark: Callable[[str], str]) -> Result:
    return Result(
        "periods",
        "Efficiency and productivity by period",
        benchmark("periods"),
        "rows",
        formats={"Units": "0", "Scoring 1": "0", "*": SCORE},
        note="Each period has its own frontier, so only the Malmquist index shows progress: above 1, productivity rose "
        "since the period before. It is the product of catching up and the frontier's shift, in geometric means.",
    )


def ends_table() -> Result:
    return Result(
        "ends", "The scores in the chart", f'TABLE_SORT(out_scores,"Score","max",{_CHARTED_AT_EACH_END})', "rows"
    )


def overview_table(benchmark: Callable[[str], str]) -> Result:
    return Result("overview", "The periods", benchmark("overview"), reported=False)


SCORE_FACTS = {
    "units": "ROWS(out_scores)-1",
    "is_cut": f"fact_units>{2 * _CHARTED_AT_EACH_END}",
    "efficient": count_where("out_scores[Score]=1"),
    "leaders": names_where("out_scores[1]", "out_scores[Score]=1"),
    "mean": "AVERAGE(out_scores[Score])",
    "lowest": smallest("out_scores[Score]"),
    "worst": at_smallest("out_scores[1]", "out_scores[Score]"),
    "laggard": 'IF(ISNUMBER(fact_worst),"no. "&fact_worst,fact_worst)',
}
PERIOD_FACTS = {
    "period": 'IFERROR(IF(out_overview[Period, Value]="","",out_overview[Period, Value]),"")',
    "periods": "out_overview[Periods, Value]",
    "first_period": first("out_periods[1]"),
    "last_period": last("out_periods[1]"),
    "growth": "IF(ISNUMBER(out_overview[Malmquist index, Value]),ROUND(out_overview[Malmquist index, Value]-1,6),NA())",
}


def scale_facts(table: str) -> dict[str, str]:
    kinds = ("increasing", "decreasing", "constant")
    return {kind: count_where(f'{table}[Returns to scale]="{kind}"') for kind in kinds}


LEADERS = "The full score of 1 goes to {efficient} of {units:# unit}{period: in |}{period:period}: {leaders:list}."
LOWEST = "The mean score is {mean:.2f} and the lowest {lowest:.2f}, that of {laggard:label}: "
LESS_INPUT = LOWEST + "a mix of its peers produces as much with {lowest:.0%} of its inputs."
NONE_BEHIND = "No unit is shown to lag behind the others, which can also mean that they are too few to tell apart."
SCALE = Sentence(
    "Returns to scale are increasing for {increasing:# unit} (too small), decreasing for {decreasing} (too large) and "
    "constant for {constant}.",
    "fact_constant<fact_units",
)
GROWTH = Sentence(
    "From {first_period:period} to {last_period:period}, productivity {growth:rose|fell} by {growth:abs .1%} a period "
    "on average, by the Malmquist index.",
    "ABS(fact_growth)>=0.0005",
    "From {first_period:period} to {last_period:period}, productivity was unchanged on average, by the Malmquist "
    "index.",
)
RELATIVE = (
    "Scores are relative to the best units in the data, and have no margin of error: chance, or a mistake in one "
    "unit's figures, counts as efficiency or its lack."
)

SCORE_FIGURES = [
    KeyFigure("Mean score", "mean", "0.00", "1 is the frontier"),
    KeyFigure("Scoring 1", "efficient", "#,##0", "of {units:,.0f}"),
    KeyFigure("Lowest score", "lowest", "0.00", "{laggard:label}"),
]
GROWTH_FIGURE = KeyFigure("Productivity", "growth", "+0.0%;-0.0%;0.0%", "a period, over {periods:# period}")
