from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, at_smallest, count_where, largest, names_where, smallest
from quantsheet.templates.studies.fund_blocks import GROWTH_FACTS, UNEQUAL_PERIODS, period_facts

_FUND, _SORTINO = "out_all[Fund]", "out_all[Sortino]"
LEADER = at_largest(_FUND, _SORTINO)
_LEADERS_RANKS = f"INDEX(out_ranks,1+MATCH(1,1*(out_ranks[Fund]={LEADER}),0),0)"

LEAGUE = Chart("Sortino ratios", "bar", ["out_league[Sortino]"], "Fund", "Sortino ratio {basis}")

FACTS = {
    **period_facts("out_all"),
    **GROWTH_FACTS,
    "funds": f"COUNT({_SORTINO})",
    "best": LEADER,
    "best_sortino": largest(_SORTINO),
    "best_omega": at_largest("out_all[Omega]", _SORTINO),
    "worst": at_smallest(_FUND, _SORTINO),
    "worst_sortino": smallest(_SORTINO),
    "above_target": count_where(f"ISNUMBER({_SORTINO})*({_SORTINO}>0)"),
    "firsts": count_where(f"{_LEADERS_RANKS}=1"),
    "rankings": "IF(COUNTA(in_benchmark)>0,8,7)",
    "w": "out_concordance[Kendall's W, Value]",
    "p": "out_concordance[p-value, Value]",
    "unranked": names_where(_FUND, f"1-ISNUMBER({_SORTINO})"),
    "span": 'IF(in_common_period="yes","on their common period"&IF(in_window="",""," in "&in_window),'
    'IF(in_window="","over all dates","in the window "&in_window))',
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "Of {funds} funds {span}, {best:label} has the highest Sortino ratio ({best_sortino:.2f} {basis}) and "
            "{worst:label} the lowest ({worst_sortino:.2f}).",
            "fact_funds>1",
            "Only {best:label} has a Sortino ratio {span}: {best_sortino:.2f} {basis}.",
        ),
        "The mean return was above the target, {target:.2%} a period, for {above_target} of {funds}.",
        Sentence(
            "{best:label} comes first on all {rankings} ratios.",
            "AND(fact_funds>1,fact_firsts=fact_rankings)",
            Sentence("{best:label} comes first on {firsts} of the {rankings} ratios.", "fact_funds>1"),
        ),
        Sentence(
            "The ratios rank the funds alike at the {alpha:%} level (Kendall's W = {w:.2f}, where 1 is one order; "
            "{p:p}).",
            "fact_p<in_alpha",
            "The ratios are not shown to rank the funds alike at the {alpha:%} level (Kendall's W = {w:.2f}, where 1 "
            "is one order; {p:p}).",
        ),
    ],
    figures=[
        KeyFigure("Highest Sortino ratio", "best_sortino", DECIMAL_2, "{best:label}, {basis}"),
        KeyFigure("Its Omega ratio", "best_omega", DECIMAL_2, "gains over shortfalls"),
        KeyFigure("Lowest Sortino ratio", "worst_sortino", DECIMAL_2, "{worst:label}, {basis}"),
        KeyFigure("Agreement of the ratios", "w", DECIMAL_2, "Kendall's W, from 0 to 1"),
        KeyFigure("Returns per fund", "most", "#,##0", "at most"),
    ],
    chart=LEAGUE,
    assumed=[
        UNEQUAL_PERIODS,
        Sentence("Without a shortfall or without returns, and so not ranked: {unranked:list}.", 'fact_unranked<>""'),
        Sentence("There is no risk-free return, so Ziemba's ratio takes it as 0.", "COUNTA(in_rf)=0"),
        Sentence("There is no benchmark, so M2-Sortino is left out.", "COUNTA(in_benchmark)=0"),
    ],
)
