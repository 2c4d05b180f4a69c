from quantsheet.templates.kit import AMOUNT, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, below_heading, first, largest, names_where
from quantsheet.templates.studies.survival_blocks import column_facts, columns_taken
from quantsheet.templates.studies.unemployment_competing_risks.curves import BY_CAUSE

CAUSES = 'IF(out_detailed[Cause]="any","",out_detailed[Incidence])'
IS_CAUSE = '(out_gray[Cause]<>"any")'
CLEAREST = {
    "exit": "Cause",
    "term": "Term",
    "ratio": "Hazard ratio",
    "lower": "Lower",
    "upper": "Upper",
    "p": "p-value",
}

FACTS = {
    **column_facts("spells"),
    "level": "1-in_alpha",
    "persons": "out_fit[n, Value]",
    "longest": f"MAX({below_heading('in_spells', 2)})",
    "left": first("out_detailed[Incidence]"),
    "likeliest": at_largest("out_detailed[Cause]", CAUSES),
    "likeliest_share": largest(CAUSES),
    "differing": names_where("out_gray[Cause]", f"{IS_CAUSE}*(out_gray[p-value]<in_alpha)"),
    "base": first("out_by_group[Group]"),
    **{name: at_largest(f"out_hazards[{heading}]", "out_hazards[Wald]") for name, heading in CLEAREST.items()},
    "group": "MID(fact_term,LEN(fact_kind)+3,255)",
    "main_causes": "ROWS(out_gray)-2",
    "all_causes": "ROWS(out_detailed)-2",
}

SUMMARY = Summary(
    title="Ways out as competing risks",
    answer=[
        "For the {persons:,.0f} persons, the probability of having left by the longest time observed ({time:label}: "
        "{longest}) is {left:.1%}. The likeliest single exit is {likeliest:label}, at {likeliest_share:.1%}.",
        Sentence(
            "The probability of leaving by {differing:list} differs by {kind:label} at the {alpha:%} level "
            "(Gray's test).",
            'fact_differing<>""',
            "Gray's test finds no exit whose probability differs by {kind:label} at the {alpha:%} level.",
        ),
        Sentence(
            "The clearest difference in intensity is in the exit {exit:label}: its rate for {group} is {ratio:.2f} "
            "times that for {base:label} ({level:%} limits {lower:.2f} to {upper:.2f}, {p:p}).",
            "fact_p<in_alpha",
            "No group leaves by any exit at a rate that differs from that of {base:label} at the {alpha:%} level.",
        ),
    ],
    figures=[
        KeyFigure("Persons", "persons", AMOUNT, "with {all_causes:# kind} of exit"),
        KeyFigure("Probability of any exit", "left", "0.0%", "by {longest} ({time:label})"),
        KeyFigure("Likeliest exit", "likeliest_share", "0.0%", "{likeliest:label}"),
        KeyFigure("Clearest hazard ratio", "ratio", "0.00", "{exit:label}: {group} against {base:label}"),
    ],
    chart=BY_CAUSE,
    assumed=[
        *columns_taken("group", "the cause"),
        "A spell whose cause is {censored:label} has not ended (the option censored).",
        Sentence(
            "The tests and models pool the {all_causes} causes into {main_causes}, as the input causes says.",
            "fact_main_causes<fact_all_causes",
        ),
        "Groups are compared without allowing for age or anything else in which they may differ.",
    ],
)
