from quantsheet.templates.kit import P_VALUE, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import count_where, first, heading, largest, last, smallest

NAMES = {"forward": ("{first:label}", "{second:label}"), "back": ("{second:label}", "{first:label}")}
AGREEING = {"forward": "First leads", "back": "Second leads"}


def question(direction: str) -> str:
    return "{} leads {}".format(*NAMES[direction])


def _facts(direction: str) -> dict[str, str]:
    votes = f"out_agreement[{AGREEING[direction]}]"
    periods = f'IF({votes}=6,out_agreement[Period],"")'
    inside = f"(out_agreement[Period]>={smallest(periods)})*(out_agreement[Period]<={largest(periods)})"
    facts = {
        "votes": f"MAX({votes})",
        "share": f"{count_where(f'{votes}=6')}/ROWS({votes})",
        "shortest": smallest(periods),
        "longest": largest(periods),
        "gaps": count_where(f"{inside}*({votes}<6)"),
        "p": (first if direction == "forward" else last)("out_granger_diff[p-value]"),
    }
    return {f"{direction}_{name}": formula for name, formula in facts.items()}


def _verdict(direction: str) -> list[Sentence]:
    """Two sentences of which one is shown, since the lengths are undefined while the models disagree."""
    claim = question(direction)
    return [
        Sentence(
            f"{claim} at the {{alpha:%}} level in all six models, for {{{direction}_gaps:some|all}} cycles from "
            f"{{{direction}_shortest:.1f}} to {{{direction}_longest:.1f}} periods long.",
            f"fact_{direction}_votes=6",
        ),
        Sentence(
            f"None of the six models finds that {claim} at the {{alpha:%}} level, at any length of cycle.",
            f"fact_{direction}_votes=0",
            Sentence(
                f"Whether {claim} depends on the model: at no length of cycle do more than {{{direction}_votes}} of "
                "the six find it at the {alpha:%} level.",
                f"fact_{direction}_votes<6",
            ),
        ),
    ]


FACTS = {
    "first": heading("out_diff", 2),
    "second": heading("out_diff", 3),
    "rows": "ROWS(out_hp)-1",
    "aic": "out_orders_diff[Chosen, AIC]",
    **_facts("forward"),
    **_facts("back"),
}

SUMMARY = Summary(
    answer=[
        *_verdict("forward"),
        *_verdict("back"),
        "Over all cycles together, Granger's test on the changes with {middle_lags} lags gives {forward_p:p} for a "
        "lead of {first:label} and {back_p:p} for one of {second:label}.",
    ],
    figures=[
        *(
            KeyFigure(f"{NAMES[way][0]} leads at", f"{way}_share", "0%", "of the frequencies, in all six models")
            for way in NAMES
        ),
        *(KeyFigure(f"Granger test of {NAMES[way][0]}", f"{way}_p", P_VALUE, "p-value, on changes") for way in NAMES),
        KeyFigure("Periods", "rows", "#,##0", "of both prices"),
    ],
    chart=Chart(
        "Causality by frequency, on the changes with {middle_lags} lags",
        "scatter",
        [
            *(Series(f"out_diff_{way}_detail[Wald]", name=f"{NAMES[way][0]} leads", look="line") for way in NAMES),
            Series("out_diff_forward_detail[Critical Wald]", name="Critical value", look="dashed"),
        ],
        "Frequency, in radians per period (slow swings on the left)",
        "Wald statistic",
    ),
    assumed=[
        "To lead is to help predict. It does not show that one market moves the other.",
        "The six models are the changes and the HP cycles of the logs, each with {short_lags}, {middle_lags} and "
        "{long_lags} lags (the options short_lags, middle_lags and long_lags). On the changes AIC chooses {aic}.",
        "Each frequency is tested on its own, so a narrow band may be chance.",
    ],
)
