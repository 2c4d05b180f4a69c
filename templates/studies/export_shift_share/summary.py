"""Who outgrew the reference area and why, for the Summary and the report."""

from quantsheet.templates.kit import Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import (
    at_first,
    at_largest,
    at_smallest,
    below_heading,
    count_where,
    first,
    heading_or,
    last,
)

_TIMES = below_heading("in_exports", 2)
# Periods in words are put in order by SHIFT_SHARE, whose steps end in every period but the first.
FIRST = f"IF(COUNT({_TIMES})>0,MIN({_TIMES}),{at_first(_TIMES, f'ISNA(MATCH({_TIMES},out_periods[Period],0))')})"
LAST = last("out_periods[Period]")

LEAD = Chart(
    "Figure 4. Growth above that of the reference area",
    "bar",
    ["out_sorted[Total effect]"],
    "{region:label}",
    "Total effect, {basis}",
)

_TOTAL, _POINTS = "out_effects[Total effect]", "+0.0;-0.0;0.0"
_SIGNS = [f"SIGN(out_by_{method}[Competitive])" for method in ("artige", "classic", "esteban")]

FACTS = {
    "region": heading_or("in_exports", 1, "Region"),
    "period": heading_or("in_exports", 2, "Period"),
    "first": FIRST,
    "last": LAST,
    "regions": "ROWS(out_effects)-1",
    "steps": "(ROWS(out_periods)-1)/fact_regions",
    "is_yearly": "IFERROR(AND(fact_last<=2200,fact_first>=1700,"
    'OR(in_span<>"mean",fact_last-fact_first=fact_steps)),FALSE)',
    "basis": 'IF(in_span="static","over the whole span",IF(in_span="sum","summed over the periods",'
    'IF(fact_is_yearly,"a year","per period")))',
    "reference": 'IF(in_base="","all "&fact_regions&" together",in_base)',
    "reference_growth": first("out_effects[Reference growth]"),
    "ahead": count_where(f"{_TOTAL}>0"),
    "leader": at_largest("out_effects[1]", _TOTAL),
    "laggard": at_smallest("out_effects[1]", _TOTAL),
    "lag": "100*" + at_smallest(_TOTAL, _TOTAL),
    "lead": "100*" + at_largest(_TOTAL, _TOTAL),
    **{
        effect.lower(): "100*" + at_largest(f"out_effects[{effect}]", _TOTAL)
        for effect in ("Competitive", "Structural", "Allocation")
    },
    "split": "COUNT(out_effects[Competitive])",
    "within": count_where("ABS(out_effects[Competitive])>ABS(out_effects[Structural])"),
    "agreed": count_where(f"({_SIGNS[0]}={_SIGNS[1]})*({_SIGNS[1]}={_SIGNS[2]})"),
}

_SPLIT = (
    "For {leader:label}, growth within sections gives {competitive:+.1f} points (the competitive effect), and the mix "
    "of sections {structural:+.1f} (the structural effect)"
)

SUMMARY = Summary(
    title="Shift-share analysis",
    answer=[
        "From {first:period} to {last:period}, the reference area ({reference:label}) had growth of "
        "{reference_growth:.1%} {basis}, and {ahead} of the {regions} grew faster.",
        Sentence(
            "Growth relative to it runs from {lead:+.1f} percentage points for {leader:label} to {lag:+.1f} for "
            "{laggard:label}.",
            "fact_lead>fact_lag",
            "All grew at the same rate.",
        ),
        Sentence(
            _SPLIT + "; their interplay adds {allocation:+.1f} (the allocation effect).",
            'AND(fact_lead>0,in_method="esteban")',
            Sentence(_SPLIT + ".", "fact_lead>0"),
        ),
        Sentence(
            "The competitive effect is the larger of the two for {within} of {split}, and has the same sign under all "
            "three methods for {agreed}.",
            "fact_lead>fact_lag",
        ),
    ],
    figures=[
        KeyFigure("Reference growth", "reference_growth", "0.0%", "{basis}"),
        KeyFigure("Highest total effect", "lead", _POINTS, "points, {leader:label}"),
        KeyFigure("Its competitive effect", "competitive", _POINTS, "points, {basis}"),
        KeyFigure("Its structural effect", "structural", _POINTS, "points, {basis}"),
        KeyFigure("Lowest total effect", "lag", _POINTS, "points, {laggard:label}"),
    ],
    chart=LEAD,
    assumed=[
        "Columns go by position: {region:label} names what is compared, {period:label} is the period, and the others "
        "are sections.",
        Sentence(
            "As in the paper, the competitive effect is Artige and van Neuss's, in which a tiny section weighs as much "
            "as a large one. Set the option method to classic to weigh sections by size.",
            'in_method="artige"',
        ),
        Sentence("Growth is the plain mean of each period's rate, not a compound rate.", 'in_span="mean"'),
        Sentence("Growth over the whole span is divided evenly, not compounded.", 'in_span="static_annual"'),
        Sentence("The first chart shows only the 12 highest and the 12 lowest.", "fact_regions>24"),
    ],
)

METHOD = (
    "Shift-share analysis splits the gap between each one's growth and that of a reference area. The structural "
    "effect is what its mix of sections explains, and the competitive effect what its growth within sections "
    "explains. The classic split weighs sections by their shares in the earlier period; Esteban-Marquillas's takes an "
    "allocation effect out of the competitive one; Artige and van Neuss's weighs all sections equally in the "
    "competitive effect. The split is an identity: it has no sampling error, and does not say what caused either "
    "effect."
)
