"""What the groups put first, and how far they agree."""

from quantsheet.templates.kit import Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, inner_cells, largest, names_where

GOALS_CHART = Chart("Goals by group", "bar", "out_goals", "Goal", "Priority")

_AGREEMENT = "out_tasks_agreement"
_PAIRS = inner_cells(_AGREEMENT)


def _first_of(level: str) -> dict[str, str]:
    priorities = f"out_mean_{level}s[Priority]"
    is_first = f"{priorities}={largest(priorities)}"
    return {
        level: names_where(f"out_mean_{level}s[Item]", is_first),
        f"{level}_priority": largest(priorities),
        f"{level}_tied": f"{count_where(is_first)}>1",
    }


FACTS = {
    **_first_of("goal"),
    **_first_of("task"),
    **_first_of("scenario"),
    "groups": "COLUMNS(out_goals)-1",
    "several": "fact_groups>1",
    "has_tasks": "in_task_depth>1",
    "votes": count_where('out_choices[Scenario]&""=fact_scenario&""'),
    "agreement": f"MIN({_PAIRS})",
    "row": f"MAX(({_PAIRS}=fact_agreement)*(ROW({_PAIRS})-MIN(ROW({_AGREEMENT}))+1))",
    "one_group": f"INDEX({_AGREEMENT},1,MATCH(fact_agreement,INDEX({_AGREEMENT},fact_row,0),0))",
    "other_group": f"INDEX({_AGREEMENT},fact_row,1)",
    "experts": "ROWS(out_experts)-1",
    "incoherent": count_where("ISNUMBER(out_experts[Worst ratio])*(out_experts[Worst ratio]>0.1)"),
}

SUMMARY = Summary(
    answer=[
        "{several:Averaged over the groups, the|The} first {goal_tied:goals, in a tie, are|goal is} {goal:list}, with "
        "{goal_priority:.0%} of the priority{goal_tied: each|}.",
        Sentence(
            "The first {task_tied:tasks, in a tie, are|task is} {task:list}, with {task_priority:.0%}"
            "{task_tied: each|}.",
            "fact_has_tasks",
        ),
        Sentence(
            "The scenarios {scenario:list} tie for first, with {scenario_priority:.0%} each.",
            "fact_scenario_tied",
            Sentence(
                "The preferred scenario is {scenario:list}, with {scenario_priority:.0%}; it is the first choice of "
                "{votes} of the {groups} groups.",
                "fact_several",
                "The preferred scenario is {scenario:list}, with {scenario_priority:.0%}.",
            ),
        ),
        Sentence(
            "{one_group:label} and {other_group:label} agree least: their priorities for the tasks overlap by "
            "{agreement:.0%}.",
            "fact_agreement<0.9995",
        ),
        Sentence(
            "Of {experts:# expert}, {incoherent} gave at least one set of answers that contradict each other "
            "(consistency ratio above 0.1).",
            "fact_incoherent>0",
            "No expert's answers are found to contradict each other (consistency ratio above 0.1).",
        ),
    ],
    figures=[
        KeyFigure("First goal", "goal_priority", "0%", "{goal:list}"),
        KeyFigure("First task", "task_priority", "0%", "{task:list}"),
        KeyFigure("First scenario", "scenario_priority", "0%", "{scenario:list}"),
        KeyFigure("Least agreement", "agreement", "0%", "on the tasks, of any two groups"),
        KeyFigure("Experts", "experts", "0", "in {groups:# group}"),
    ],
    chart=GOALS_CHART,
    assumed=[
        Sentence("Each group counts the same in the averages, however many experts it has.", "fact_several"),
        Sentence(
            "Priorities are by Chang's method, as in the paper, which gives exactly 0 to an item that is clearly "
            "behind another. Set the option method to buckley to avoid that.",
            'in_method="chang"',
        ),
    ],
    title="Priorities from pairwise comparisons",
)
