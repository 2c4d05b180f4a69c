from quantsheet.templates.kit import P_VALUE, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_first, count_where, heading, last, names_where

_CHOSEN = 'out_ranks[Economy]&""=in_economy&""'
_TIED = "(out_ranks[Rank used]>0)*(out_ranks[Rank used]<3)"

FACTS = {
    "oil": heading("out_system", 4),
    "production": heading("out_system", 2),
    "prices": heading("out_system", 3),
    "economies": "ROWS(out_ranks)-1",
    "rows": "ROWS(out_logs)-1",
    "driven": names_where("out_granger[Economy]", "out_granger[p-value from oil]<0.05"),
    "driving": names_where("out_granger[Economy]", "out_granger[p-value to oil]<0.05"),
    "driven_count": count_where("out_granger[p-value from oil]<0.05"),
    "chosen_p": at_first("out_granger[p-value from oil]", _CHOSEN),
    "tied": names_where("out_ranks[Economy]", _TIED),
    "tied_count": count_where(_TIED),
    "shock": "EXP(INDEX(out_responses[Oil],1))-1",
    "production_effect": f"EXP({last('out_responses[Production]')})-1",
    "price_effect": f"EXP({last('out_responses[Prices]')})-1",
    "shifted": names_where("out_shifts[Economy]", '(out_shifts[Hypothesis]="Neither")*(out_shifts[p-value]<in_alpha)'),
    "overruled": names_where("out_ranks[Economy]", "out_ranks[Rank used]<>out_ranks[Rank chosen]"),
    "autocorrelated": count_where("out_ljung_box[p-value]<0.05"),
}

RESPONSES = Chart(
    "Figure 1. {economy:label} after a shock to {oil:label}",
    "scatter",
    [Series(f"out_responses[{name}]", name=f"{{{name.lower()}:label}}") for name in ("Production", "Prices")],
    "Periods after the shock",
    "Response, in logs",
    look="line",
)

SUMMARY = Summary(
    title="A common price, production and inflation",
    answer=[
        Sentence(
            "At the 5% level, {oil:label} helps to predict production and prices in {driven:list} ({driven_count} of "
            "{economies}).",
            "fact_driven_count>0",
            "At the 5% level, {oil:label} is not shown to help predict production and prices in any economy.",
        ),
        Sentence(
            "In the other direction, the series of {driving:list} help to predict {oil:label}.",
            'fact_driving<>""',
            "No economy is shown to help predict {oil:label}.",
        ),
        Sentence(
            "Production, prices and {oil:label} have a long-run relation in {tied:list}, by the ranks used.",
            "fact_tied_count>0",
            "No economy is modelled with a long-run relation: every rank is 0 or 3.",
        ),
        "In {economy:label}, a surprise rise of {shock:.1%} in {oil:label} changes {production:label} by "
        "{production_effect:+.2%} and {prices:label} by {price_effect:+.2%} after {horizon:# period}; these are "
        "estimates without limits.",
        Sentence(
            "The long-run relations of {shifted:list} shift in {break_at:period}, at the {alpha:%} level.",
            'fact_shifted<>""',
        ),
    ],
    figures=[
        KeyFigure("Predicted by {oil:label}", "driven_count", "0", "of {economies}, at the 5% level"),
        KeyFigure("With a long-run relation", "tied_count", "0", "of {economies}"),
        KeyFigure("Granger test in {economy:label}", "chosen_p", P_VALUE, "p-value, from {oil:label}"),
        KeyFigure("{production:label}", "production_effect", "+0.00%;-0.00%", "{horizon:# period} after the shock"),
        KeyFigure("{prices:label}", "price_effect", "+0.00%;-0.00%", "{horizon:# period} after the shock"),
        KeyFigure("Periods", "rows", "#,##0", "in every series"),
    ],
    chart=RESPONSES,
    assumed=[
        Sentence(
            "The columns are read by position: {oil:label} as the price of oil, and then production and prices of each "
            "economy, such as {production:label} and {prices:label}.",
            "NOT(fact_example)",
        ),
        Sentence(
            "A new regime is taken to start in {break_at:period} (the option break_at).",
            'in_break_at<>""',
            "No break is allowed for. If a crisis lies in the sample, give its first period in the option break_at.",
        ),
        Sentence("The series are taken to have no seasons; the option seasonal removes them.", 'in_seasonal="none"'),
        Sentence(
            "Ranks are tested at {alpha:%} (the option alpha), which finds relations more readily than the usual 5%.",
            "in_alpha>0.05",
        ),
        "{oil:label} is ordered last, so its shock moves nothing else within the same period.",
        Sentence(
            "The residuals of {autocorrelated:# equation} are autocorrelated at 5%; try more lags in the input "
            "economies.",
            "fact_autocorrelated>0",
        ),
    ],
)
