"""Which alternative wins, and how firmly."""

from quantsheet.templates.kit import PERCENT, Chart, Columns, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, at_smallest, count_where, names_where, smallest

_WEIGHT, _LOWEST, _HIGHEST = (f"out_sensitivity[{name}]" for name in ("Weight", "Lowest weight", "Highest weight"))
_BELOW, _ABOVE = "out_sensitivity[Leader below]", "out_sensitivity[Leader above]"
_NO_LIMIT = 2  # further than any weight can move
_DOWN = f'IF({_BELOW}="",{_NO_LIMIT},{_WEIGHT}-{_LOWEST})'
_UP = f'IF({_ABOVE}="",{_NO_LIMIT},{_HIGHEST}-{_WEIGHT})'
_FIRST, _SECOND = "out_ranking[Rank]=1", "out_ranking[Rank]=2"

MARGINS = Columns(
    "margins",
    "The nearer limit of each weight",
    {
        "Criterion": "out_sensitivity[1]",
        "Distance": f"IF({_DOWN}<{_UP},{_DOWN},{_UP})",
        "Limit": f"IF({_DOWN}<{_UP},{_LOWEST},{_HIGHEST})",
        "Leader": f"IF({_DOWN}<{_UP},{_BELOW},{_ABOVE})",
    },
    formats={"*": PERCENT},
)

FACTS = {
    "alternatives": "ROWS(out_ranking)-1",
    "winners": count_where(_FIRST),
    "winner": names_where("out_ranking[1]", _FIRST),
    "best": at_first("out_ranking[Mean]", _FIRST),
    "spread": f"SQRT({at_first('out_ranking[Variance]', _FIRST)})",
    "runner_up": names_where("out_ranking[1]", _SECOND),
    "lead": f"ROUND(fact_best-{at_first('out_ranking[Mean]', _SECOND)},9)",
    "distance": smallest("out_margins[Distance]"),
    **{
        name: at_smallest(f"out_margins[{name.title()}]", "out_margins[Distance]")
        for name in ("criterion", "limit", "leader")
    },
    "weight": at_smallest(_WEIGHT, "out_margins[Distance]"),
    "rises": "fact_limit>fact_weight",
    "survey_winner": names_where("out_joint[1]", "out_joint[Rank]=1"),
    "surveyed": "ROWS(out_joint)-1",
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {alternatives:# alternative}, {winner:list} ranks first, with a mean score of {best}.",
            "fact_winners=1",
            "Of {alternatives:# alternative}, {winner:list} tie for first, with a mean score of {best}.",
        ),
        Sentence(
            "The ratings give no ground for choosing one alternative over another at the top.",
            "OR(fact_winners>1,fact_alternatives=1)",
            Sentence(
                "Its lead of {lead} over {runner_up:list} is more than the standard deviation of its fuzzy score "
                "({spread}), which measures how vague the words are.",
                "fact_lead>fact_spread",
                "Its lead of {lead} over {runner_up:list} is within the standard deviation of its fuzzy score "
                "({spread}), so the words are too vague to make it a clear one.",
            ),
        ),
        Sentence(
            "",
            "OR(fact_winners>1,fact_alternatives=1)",
            Sentence(
                "The choice is most sensitive to {criterion:label}: if its weight {rises:rose|fell} from {weight:.1%} "
                "to {rises:above|below} {limit:.1%}, {leader:label} would lead.",
                f"fact_distance<{_NO_LIMIT}",
                "No change in a single weight would put another alternative first.",
            ),
        ),
        "The separate survey of {surveyed:# alternative} puts {survey_winner:list} first.",
    ],
    figures=[
        KeyFigure("Alternatives", "alternatives", "#,##0"),
        KeyFigure("Best mean score", "best", "0.000", "{winner:list}"),
        KeyFigure("Its standard deviation", "spread", "0.000", "from the words' vagueness"),
        KeyFigure("Its lead", "lead", "0.000", "over {runner_up:list}"),
    ],
    chart=Chart(
        "Mean scores, the best first", "bar", ["out_ends[Mean]"], "Alternative", "Mean score", y_range=(0, None)
    ),
    assumed=[
        "A higher rating is better on every criterion, and a good rating on one makes up for a poor one on another.",
        Sentence("No weights are given, so the criteria count equally.", "COUNTA(in_weights)=0"),
    ],
)
