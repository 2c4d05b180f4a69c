"""The answer: how large a bad day is, how far the normal distribution misses it, and which one comes nearest."""

from quantsheet.templates.kit import P_VALUE, PERCENT, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_first, at_largest, at_smallest, largest, last, smallest
from quantsheet.templates.studies.metals_extreme_risk.paper import TABLES

FAMILIES = {"Normal": "Normal distribution", "Stable": "Stable distribution", "GPD": "Pareto tail"}


def shortfall_chart(number: int) -> Chart:
    names = {"Historical": "Historical", **FAMILIES}
    bars = [Series(f"out_table_{number}[{heading}]", name=name) for heading, name in names.items()]
    title = f"Expected shortfall at {{level:%}}, {TABLES[number][0]} tail"
    return Chart(title, "column", bars, "Asset", "Mean move beyond the VaR")


def _of_asset(table: str, column: str) -> str:
    return at_first(f"{table}[{column}]", f'{table}[1]&""=in_asset&""')


_DATES, _SHORTFALLS = "out_returns[#labels]", "out_table_4[Historical]"
_DAYS_APART = f"(MAX({_DATES})-MIN({_DATES}))/(ROWS({_DATES})-1)"
FACTS = {
    "step": f'IFERROR(IF(OR(MIN({_DATES})<10000,{_DAYS_APART}>45),"period",'
    f'IF({_DAYS_APART}<4,"day",IF({_DAYS_APART}<10,"week",IF({_DAYS_APART}>25,"month","period")))),"period")',
    "periods": "ROWS(out_returns)-1",
    "until": last(_DATES),
    "assets": "COLUMNS(out_returns)-1",
    "tail": "1-in_level",
    "var": _of_asset("out_table_3", "Historical"),
    "shortfall": _of_asset("out_table_4", "Historical"),
    "rise": _of_asset("out_table_7", "Historical"),
    "normal_shortfall": _of_asset("out_table_4", "Normal"),
    "normal_p": _of_asset("out_normal_test", "Anderson-Darling p-value"),
    "riskiest": at_largest("out_table_4[1]", _SHORTFALLS),
    "safest": at_smallest("out_table_4[1]", _SHORTFALLS),
    "most": largest(_SHORTFALLS),
    "least": smallest(_SHORTFALLS),
    **{f"{family.lower()}_wins": f"SUM(out_wins[{family}])" for family in FAMILIES},
    "contests": f"{len(TABLES)}*(COLUMNS(out_returns)-1)",
    "runs_p": "out_backtest[Independence p-value, Value]",
}

SUMMARY = Summary(
    answer=[
        "Over {periods:,.0f} {step}s to {until:period}, {asset:label} had a {level:%} value at risk of {var:.2%}: on "
        "the worst {tail:%} of {step}s it lost {shortfall:.2%} on average, and on the best it gained {rise:.2%}.",
        Sentence(
            "Of the {assets} assets, {riskiest:label} has the largest such expected shortfall ({most:.2%}) and "
            "{safest:label} the smallest ({least:.2%}).",
            "fact_most>fact_least",
        ),
        Sentence(
            "The normal distribution puts the shortfall of {asset:label} at {normal_shortfall:.2%}, and is rejected "
            "for it at the 5% level (Anderson-Darling, {normal_p:p}).",
            "fact_normal_p<0.05",
            "The normal distribution puts the shortfall of {asset:label} at {normal_shortfall:.2%}, and is not "
            "rejected for it at the 5% level (Anderson-Darling, {normal_p:p}).",
        ),
        "Of {contests} measures of the two tails, the Pareto tail is nearest the historical figure in {gpd_wins}, the "
        "stable distribution in {stable_wins} and the normal distribution in {normal_wins}.",
        Sentence(
            "Whether {asset:label} breaches its value at risk depends on the {step} before, at the 5% level "
            "({runs_p:p}), so one fixed figure does not suit all times.",
            "fact_runs_p<0.05",
            "Breaches of the value at risk of {asset:label} are not shown to come in runs at the 5% level "
            "({runs_p:p}).",
        ),
    ],
    figures=[
        KeyFigure("Value at risk, {level:%}", "var", PERCENT, "{asset:label}, one {step}"),
        KeyFigure("Expected shortfall", "shortfall", PERCENT, "historical, n = {periods:,.0f}"),
        KeyFigure("The same by the normal distribution", "normal_shortfall", PERCENT, "{asset:label}, one {step}"),
        KeyFigure("Mean of the best {tail:%}", "rise", PERCENT, "{asset:label}, one {step}"),
        KeyFigure("Test of the normal distribution", "normal_p", P_VALUE, "p-value, simulated"),
    ],
    chart=shortfall_chart(4),
    assumed=[
        "Returns are logarithmic. The answer examines {asset:label}; the option asset picks another.",
        "The distributions are judged on the {step}s that they were fitted to, which favours the Pareto tail.",
        Sentence(
            "As in the paper, the Pareto tail starts at the level itself, so its value at risk is nearly the "
            "historical one by construction; raise the option level for a fairer contest.",
            "in_level=in_threshold",
        ),
    ],
    title="Extreme risk of price changes",
)
