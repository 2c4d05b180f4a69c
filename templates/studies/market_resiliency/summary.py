"""The answer: how large both measures are, and whether they and their correlation changed in the crisis."""

from quantsheet.templates.kit import AMOUNT, P_VALUE, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, column_headed, largest, smallest
from quantsheet.templates.studies.market_resiliency.periods import APART, FINE_PERCENT, MEASURES

MARKET_CHART = Chart(
    "Both measures by day, as means of all companies",
    "line",
    [Series("out_market[#2]", name="Realised spread"), Series("out_market[#3]", name="Liquidity ratio")],
    "Day",
    "Share of the price",
)

_BY_SIZE = column_headed("out_spread_means", "in_crisis")
FACTS = {
    "days": "ROWS(out_market)-1",
    "first_day": smallest("out_market[1]"),
    "last_day": largest("out_market[1]"),
    "spread": "AVERAGE(out_daily[5])",
    "ratio": "AVERAGE(out_daily[6])",
    **{
        f"{name}_{fact}": f"1*out_crisis[{measure.capitalize()}, {column}]"
        for name, (measure, _) in MEASURES.items()
        for fact, column in (("before", "Before"), ("crisis", "Crisis"), ("rose", "Companies higher"), ("p", "p-value"))
    },
    **{f"{name}_pairs": f"out_crisis[{measure.capitalize()}, Companies]" for name, (measure, _) in MEASURES.items()},
    **{
        f"{name}_tested": f"ISNUMBER(out_crisis[{measure.capitalize()}, p-value])"
        for name, (measure, _) in MEASURES.items()
    },
    **{f"{name}_clear": f"fact_{name}_p<0.05" for name in MEASURES},
    "widest_group": f"LOWER({at_largest('out_spread_means[1]', _BY_SIZE)})",
    "narrowest_group": f"LOWER({at_smallest('out_spread_means[1]', _BY_SIZE)})",
    "widest": largest(_BY_SIZE),
    "narrowest": smallest(_BY_SIZE),
    "p_before": "out_against_before[p-value, Value]",
    "p_after": "out_against_after[p-value, Value]",
    "differs_before": "fact_p_before<0.05",
    "differs_after": "fact_p_after<0.05",
}


def _change(name: str) -> Sentence:
    means = (
        f"The {MEASURES[name][0]} averaged {{{name}_crisis:.3%}} in {{crisis:label}}, against {{{name}_before:.3%}} in "
        "{before:label}"
    )
    return Sentence(
        f"{means}.",
        f"NOT(fact_{name}_tested)",
        f"{means}; it was higher for {{{name}_rose}} of {{{name}_pairs}} companies, and the change is "
        f"{{{name}_clear:|not }}significant at the 5% level (paired t-test, {{{name}_p:p}}).",
    )


SUMMARY = Summary(
    answer=[
        "Over {days:# trading day} to {last_day:period}, the realised spread averaged {spread:.3%} of the price, and "
        "the liquidity ratio, the move from one trade to the next, {ratio:.3%}; lower values mean a more liquid "
        "market.",
        Sentence(
            "No crisis is examined: that needs the input periods, with different ones before, in and after it.",
            f"IF(COUNTA(in_periods)=0,TRUE,NOT({APART.condition}))",
            _change("spread"),
        ),
        _change("ratio"),
        Sentence(
            "In {crisis:label} the spread was widest for {widest_group} companies ({widest:.3%}) and narrowest for "
            "{narrowest_group} ones ({narrowest:.3%}).",
            "fact_widest>fact_narrowest",
        ),
        "At the 5% level, the two measures' correlations in {crisis:label} {differs_before:differ|are not shown to "
        "differ} from those in {before:label} ({p_before:p}), and {differs_after:differ|are not shown to differ} from "
        "those in {after:label} ({p_after:p}).",
    ],
    figures=[
        KeyFigure("Trading days", "days", AMOUNT, "from {first_day:period}"),
        KeyFigure("Realised spread", "spread", FINE_PERCENT, "mean of all days"),
        KeyFigure("Liquidity ratio", "ratio", FINE_PERCENT, "mean of all days"),
        KeyFigure("Realised spread in the crisis", "spread_crisis", FINE_PERCENT, "{crisis:label}"),
        KeyFigure("Liquidity ratio in the crisis", "ratio_crisis", FINE_PERCENT, "{crisis:label}"),
        KeyFigure("Test of equal correlations", "p_before", P_VALUE, "p-value, against {before:label}"),
    ],
    chart=MARKET_CHART,
    assumed=[
        Sentence(
            "{crisis:label} is taken as the crisis, with {before:label} before it and {after:label} after; the options "
            "crisis, before and after choose others.",
            "fact_spread_pairs>0",
        ),
        Sentence(
            "The tests take companies, or days, as independent. They move together, so the p-values are somewhat too "
            "small.",
            "fact_spread_pairs>0",
        ),
        Sentence(
            "Prices are taken to have recovered {horizon:# trade} later; the option horizon changes that.",
            "COUNT(in_panel)=0",
            "The daily panel is used in place of the trades, and its columns are read by position.",
        ),
    ],
)
