"""The proposed plan, and what it gives up."""

from quantsheet.templates.kit import AMOUNT, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, first, last, names_where

PATH_CHART = Chart("The proposed capacity", "column", ["out_path[Capacity]", "out_path[Demand]"], "Stage", "Units")


def _of_plan(formula: str) -> str:
    return f"IF(ROWS(out_plan)>1,{formula},NA())"


FACTS = {
    "has_plan": "ROWS(out_plan)>1",
    "rounds": "ROWS(out_history)-2",
    "stages": "MAX(out_moves[Stage])",
    "start": _of_plan(first("out_plan[Capacity]")),
    "end": _of_plan(last("out_plan[Capacity after]")),
    "expansions": _of_plan(count_where("out_plan[Added]>0")),
    "expands_often": "fact_expansions>1",
    "expands_in": _of_plan(names_where("out_plan[1]", "out_plan[Added]>0")),
    "npv": _of_plan("SUM(out_plan[NPV])"),
    "service": _of_plan("AVERAGE(out_plan[Service])"),
    "utilization": _of_plan("AVERAGE(out_plan[Utilization])"),
    "best_npv": "out_ideal[NPV, Best value]",
    "forgone": "ROUND(fact_best_npv-fact_npv,6)",
    "efficient": "ROWS(out_efficient)-1",
    "computed": 'in_source="computed"',
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "No plan meets all the levels asked in round {rounds}.",
            "NOT(fact_has_plan)",
            Sentence(
                "The proposed plan takes capacity from {start} to {end}, by expanding in {expands_often:stages|stage} "
                "{expands_in:list} of {stages}.",
                "fact_expansions>0",
                "The proposed plan keeps capacity at {start} throughout.",
            ),
        ),
        "Its net present value is {npv:amount}. On average over the stages it meets {service:.1%} of demand and uses "
        "{utilization:.1%} of its capacity.",
        Sentence(
            "To meet the levels asked, it gives up {forgone:amount} against the most valuable plan.",
            "AND(fact_forgone>0,fact_rounds>0)",
            Sentence("No plan has a higher net present value.", "fact_forgone=0"),
        ),
        "The choice is among {efficient:# efficient plan}, which no other plan beats on one criterion without losing "
        "on another.",
    ],
    figures=[
        KeyFigure("Net present value", "npv", AMOUNT, "of the proposal"),
        KeyFigure("Service", "service", "0.0%", "of demand met, mean of the stages"),
        KeyFigure("Utilization", "utilization", "0.0%", "of capacity, mean of the stages"),
        KeyFigure("Best possible value", "best_npv", AMOUNT, "whatever the service"),
        KeyFigure("Efficient plans", "efficient", AMOUNT, "over {stages:# stage}"),
    ],
    chart=PATH_CHART,
    assumed=[
        "Demand is taken as known, and capacity can be used from the stage after it is added.",
        "The cash flows are {computed:computed from the prices and costs on the sheet Economics|those entered on the "
        "sheet Data, already discounted}.",
        Sentence("No levels have been asked yet, so the proposal is the best on the first criterion.", "fact_rounds=0"),
    ],
)
