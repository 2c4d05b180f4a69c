from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_largest, count_where, largest
from quantsheet.templates.studies.fund_blocks import GROWTH_FACTS, UNEQUAL_PERIODS, period_facts

LEADER = at_largest("out_ranking[Fund]", "out_ranking[Alternative score]")
_SIGNIFICANT = "(out_timing[Alpha p-value]<0.05)"


def against_mean(risk: str) -> Chart:
    points = Series("out_risk[Mean]", f"out_risk[{risk}]", labels="out_risk[Fund]")
    title = f"Figure 1. Return against {risk.lower()}"
    return Chart(title, "scatter", [points], f"{risk} {{basis}}", "Mean return {basis}")


FACTS = {
    **period_facts("out_all"),
    **GROWTH_FACTS,
    "funds": "ROWS(out_all)-1",
    "leader": LEADER,
    "leader_sortino": at_largest("out_all[Sortino]", "out_ranking[Alternative score]"),
    "classical_leader": at_largest("out_classical_scores[1]", "out_classical_scores[Score]"),
    "best_sharpe": largest("out_all[Sharpe]"),
    "best_by_sharpe": at_largest("out_all[Fund]", "out_all[Sharpe]"),
    "rho": "INDEX(out_pairs[Spearman],1)",
    "p": "INDEX(out_pairs[Spearman p-value],1)",
    "ahead": count_where(f"{_SIGNIFICANT}*(out_timing[Alpha]>0)"),
    "behind": count_where(f"{_SIGNIFICANT}*(out_timing[Alpha]<0)"),
    "not_normal": count_where("out_normal[p-value]<0.05"),
}

_LEADS = (
    "Of {funds} funds, {leader:label} ranks first on the downside measures, with a Sortino ratio of "
    "{leader_sortino:.2f} {basis}"
)

SUMMARY = Summary(
    answer=[
        _LEADS + ".",
        Sentence(
            "It also ranks first on the classical measures.",
            "fact_classical_leader=fact_leader",
            "On the classical measures {classical_leader:label} ranks first.",
        ),
        Sentence(
            "The two rankings {rho:agree|run opposite ways} at the 5% level (Spearman's rho {rho:.2f}, {p:p}).",
            "fact_p<0.05",
            "The two rankings are not shown to agree at the 5% level (Spearman's rho {rho:.2f}, {p:p}).",
        ),
        Sentence(
            "Jensen's alpha is significantly above zero for {ahead:# fund} and below it for {behind}, each "
            "tested alone "
            "at the 5% level.",
            "fact_ahead+fact_behind>0",
            "No fund's alpha against its benchmark can be told from zero at the 5% level.",
        ),
        Sentence(
            "Normal returns are rejected for {not_normal:# fund} at the 5% level, and for those the standard deviation "
            "may misstate the risk.",
            "fact_not_normal>0",
            "Normal returns are rejected for no fund at the 5% level.",
        ),
    ],
    figures=[
        KeyFigure("The leader's Sortino ratio", "leader_sortino", DECIMAL_2, "{leader:label}, {basis}"),
        KeyFigure("Highest Sharpe ratio", "best_sharpe", DECIMAL_2, "{best_by_sharpe:label}, {basis}"),
        KeyFigure("Returns per fund", "most", "#,##0", "at most"),
        KeyFigure("Agreement of the rankings", "rho", DECIMAL_2, "Spearman's rho"),
        KeyFigure("Significant positive alphas", "ahead", "0", "of {funds} funds, at 5%"),
    ],
    chart=against_mean("Downside deviation"),
    assumed=[
        UNEQUAL_PERIODS,
        Sentence(
            "Partial moments divide by n - 1, as the paper's do; the option ddof at 0 gives the usual n.", "in_ddof=1"
        ),
        Sentence("There is no risk-free return, so it is taken as 0.", "COUNTA(in_rf)=0"),
        Sentence(
            "The classical ranking and the alphas are left out: they need the inputs market, funds and weights.",
            "COUNTA(in_funds)*COUNTA(in_market)*COUNTA(in_weights)=0",
        ),
    ],
    title="Performance and risk of funds",
)
