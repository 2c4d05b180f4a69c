"""The answer: where the first bank stands between danger and its desired profile, and how the banks compare."""

from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import (
    at_largest,
    at_smallest,
    count_where,
    first,
    largest,
    last,
    names_where,
    smallest,
)
from quantsheet.templates.studies.systemic_risk_simulation.paper import SCENARIOS

MEANS, VARIANCES = "Index of means", "Index of variances"
INDICES = {"R_E": MEANS, "R_Var": VARIANCES}


def history_chart(bank: str) -> Chart:
    lines = [Series(f"out_observed_{bank}[{index}]") for index in INDICES.values()]
    title = f"Safety of {{name_{bank}:label}} over its history"
    return Chart(title, "line", lines, "Period", "0 is danger, 1 the desired profile", look="both", y_range=(0, 1))


def interval_end(bank: str, column: int) -> str:
    """One column of the intervals, in the order of a bank's indicators."""
    return f"VLOOKUP(out_law_{bank}[#labels],in_intervals,{column},FALSE)"


def _inside(low: int) -> str:
    return f"(out_law_a[Mean]>={interval_end('a', low)})*(out_law_a[Mean]<={interval_end('a', low + 1)})"


_OBSERVED, _NEUTRAL = f"out_observed_a[{MEANS}]", "out_banks[Neutral]"
FACTS = {
    "latest": last(_OBSERVED),
    "earliest": first(_OBSERVED),
    "last_period": last("out_observed_a[#labels]"),
    "first_period": first("out_observed_a[#labels]"),
    **{each.lower(): f"AVERAGE(out_indices_a[{MEANS}: {each.lower()}])" for each in SCENARIOS},
    "indicators": "ROWS(out_law_a)-1",
    "desired": count_where(_inside(2)),
    "dangerous": count_where(_inside(4)),
    "dangerous_names": names_where("out_law_a[#labels]", _inside(4)),
    "banks": f"COUNT({_NEUTRAL})",
    "safest": at_largest("out_banks[Bank]", _NEUTRAL),
    "weakest": at_smallest("out_banks[Bank]", _NEUTRAL),
    "highest": largest(_NEUTRAL),
    "lowest": smallest(_NEUTRAL),
}

_SIMULATED = (
    "In simulation it averages {optimistic:.2f} in the optimistic scenario, {neutral:.2f} in the neutral and "
    "{pessimistic:.2f} in the pessimistic one; "
)
SUMMARY = Summary(
    answer=[
        "On a scale from 0 at the danger profile to 1 at the desired one, the safety index of {name_a:label} was "
        "{latest:.2f} in {last_period:period}, against {earliest:.2f} in {first_period:period}.",
        Sentence(
            _SIMULATED + "even in that one, the bank is nearer the desired profile than danger.",
            "fact_pessimistic>0.5",
            _SIMULATED + "in that one, the bank is no nearer the desired profile than danger.",
        ),
        Sentence(
            "On average over its history it has {desired:,.0f} of {indicators:# indicator} in the desired interval, "
            "and in the danger interval: {dangerous_names:list}.",
            "fact_dangerous>0",
            "On average over its history it has {desired:,.0f} of {indicators:# indicator} in the desired interval, "
            "and none in the danger interval.",
        ),
        Sentence(
            "Of the {banks} banks, {safest:label} scores highest in the neutral scenario ({highest:.2f}) and "
            "{weakest:label} lowest ({lowest:.2f}).",
            "fact_highest>fact_lowest",
        ),
    ],
    figures=[
        KeyFigure("Latest safety index", "latest", DECIMAL_2, "{name_a:label}, {last_period:period}"),
        *(KeyFigure(f"{each} scenario", each.lower(), DECIMAL_2, "mean of {horizon:# period}") for each in SCENARIOS),
        KeyFigure("Indicators in danger", "dangerous", "0", "of {indicators:,.0f}, by their means"),
    ],
    chart=history_chart("a"),
    assumed=[
        "The safety index is the index of means (R_E). It falls again for a bank that is better than the desired "
        "profile, and weighs each bank's indicators by their own variability, so banks compare only roughly.",
        "Every simulated period is drawn from one normal distribution with the history's means and covariances, so the "
        "scenarios are no forecast. They move each indicator by one standard deviation.",
        "The paper does not print its integrals or how it forms a period, so both are reconstructed.",
    ],
)
