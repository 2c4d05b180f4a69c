"""The answer: which variables go with the outcome, how strongly, and whether the income groups differ."""

from quantsheet.templates.kit import AMOUNT, DECIMAL_2, P_VALUE, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, count_where, heading, names_where
from quantsheet.templates.studies.confusion_blocks import EVENT

_IS_SLOPE = '(out_pooled[Term]<>"Constant")'
_IS_SIGNIFICANT = f"{_IS_SLOPE}*(out_pooled[p-value]<=1-in_confidence)"
# A column's entry for the term with the largest Wald statistic in the model for everyone.
CLEAREST = at_largest("out_pooled[{}]", f'IF({_IS_SLOPE},out_pooled[Wald],"")')

ODDS_CHART = Chart(
    "Odds ratio of {term:label} in each group, with {confidence:%} limits",
    "line",
    [
        Series("out_odds[Odds ratio]", look="both"),
        Series("out_odds[Lower]", look="dashed", colour=2, name="Lower limit"),
        Series("out_odds[Upper]", look="dashed", colour=2, name="Upper limit"),
    ],
    "Group by {income_name:label}, the lowest first",
    "Odds ratio, log scale",
    log_y=True,
)


def _total(column: str) -> str:
    return f"SUM(IFERROR({column},0))"


_EVENT_SHARE = f"{_total('out_fit[Events]')}/{_total('out_fit[n]')}"
FACTS = {
    "outcome_name": heading("in_survey", 2),
    "income_name": heading("in_survey", 3),
    "event": EVENT,
    "level": "1-in_confidence",
    "households": "SUM(out_pooled_fit[n])",
    "event_share": "SUM(out_pooled_fit[Events])/SUM(out_pooled_fit[n])",
    "r_squared": "SUM(out_pooled_fit[McFadden R²])",
    "terms": "ROWS(out_pooled)-2",
    "significant": count_where(_IS_SIGNIFICANT),
    "significant_terms": names_where("out_pooled[Term]", _IS_SIGNIFICANT),
    "clearest": CLEAREST.format("Term"),
    "odds": CLEAREST.format("Odds ratio"),
    "lower": CLEAREST.format("Lower"),
    "upper": CLEAREST.format("Upper"),
    "clearest_p": CLEAREST.format("p-value"),
    "groups": "ROWS(out_fit)-1",
    "chi_square": "ABS(out_equality[Chi-square, Value])",
    "df": "out_equality[df, Value]",
    "p": "1*out_equality[p-value, Value]",
    "accuracy": f"{_total('out_hits[True negative]+out_hits[True positive]')}/{_total('out_fit[n]')}",
    "baseline": f"0.5+ABS({_EVENT_SHARE}-0.5)",
}

SUMMARY = Summary(
    answer=[
        "{outcome_name:label} is {event:label} for {event_share:.0%} of the {households:,.0f} households in the model.",
        Sentence(
            "With the others held equal, {significant:,.0f} of {terms:# variable} can be said to go with it at the "
            "{level:%} level: {significant_terms:list}.",
            "fact_significant>0",
            "With the others held equal, no variable is shown to go with it at the {level:%} level.",
        ),
        Sentence(
            "The clearest is {clearest:label}: a step of one multiplies the odds by {odds} ({confidence:%} limits "
            "{lower} to {upper}, {clearest_p:p}).",
            "fact_significant>0",
        ),
        Sentence(
            "The {groups} groups by {income_name:label} differ in their models at the {level:%} level (chi-square "
            "{chi_square:.1f} on {df} df, {p:p}), so each group's own estimates are the better guide.",
            "fact_p<=fact_level",
            "The {groups} groups by {income_name:label} are not shown to need models of their own at the {level:%} "
            "level (chi-square {chi_square:.1f} on {df} df, {p:p}).",
        ),
        "The groups' models class {accuracy:.0%} of the households that they were fitted to rightly, against "
        "{baseline:.0%} for always naming the commoner outcome.",
    ],
    figures=[
        KeyFigure("Households", "households", AMOUNT, "in the model"),
        KeyFigure("Share with the event", "event_share", "0%", "{outcome_name:label} is {event:label}"),
        KeyFigure("Clearest odds ratio", "odds", DECIMAL_2, "{clearest:label}"),
        KeyFigure("McFadden's R²", "r_squared", DECIMAL_2, "one model for everyone"),
        KeyFigure("Test of one model for all", "p", P_VALUE, "p-value, {groups} groups"),
        KeyFigure("Classed rightly", "accuracy", "0%", "of the fitted rows"),
    ],
    chart=ODDS_CHART,
    assumed=[
        "The columns are read by position: {outcome_name:label} is the outcome, and {income_name:label} splits the "
        "sample.",
        Sentence(
            "Only the variables listed in the input terms enter the models, whatever the chi-square tests say.",
            "COUNTA(in_terms)>1",
        ),
        Sentence(
            "Coded answers enter as numbers, so each step of a scale has the same effect.", "COUNT(in_categories)>0"
        ),
        Sentence(
            "As in the paper, tests and limits use Student's t; most programs use the normal distribution, which the "
            "option inference offers.",
            'in_inference="t"',
        ),
    ],
    title="What raises the odds of an outcome, by income group",
)
