"""How far back the index reaches and how sound its joins are, for the Summary and the report."""

from quantsheet.templates.kit import Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, at_largest, first, heading, largest, last, names_where

_GAPS = "ABS(out_factors[Gap at the join])"
_STRAYING = "out_agreement[Root mean square gap]"

FACTS = {
    "official": heading("in_quarterly", 2),
    "official_start": at_first("out_table_2[1]", 'out_table_2[Source]&""=fact_official&""'),
    "start": first("out_spliced[1]"),
    "filled": "SUM(out_factors[Periods filled])",
    "first_year": first("out_index[1]"),
    "last_year": last("out_index[1]"),
    "years": "ROWS(out_index)-1",
    "blended": "ROWS(out_index)-ROWS(out_years)",
    "change": f"{last('out_index[2]')}/{first('out_index[2]')}-1",
    "growth": "(1+fact_change)^(1/(fact_last_year-fact_first_year))-1",
    "gap": f"IF(fact_filled=0,0,{at_largest('out_factors[Gap at the join]', _GAPS)})",
    "gap_donor": f'IF(fact_filled=0,"",{at_largest("out_factors[1]", _GAPS)})',
    "worst": at_largest("out_agreement[1]", _STRAYING),
    "straying": largest(_STRAYING),
    "strays": names_where("out_trail_check[1]", 'out_trail_check[Flag]="suspect"'),
}

SUMMARY = Summary(
    title="A long index from short sources",
    answer=[
        Sentence(
            "{official:label} starts in {official_start:period}; the other series carry it back to {start:period}, "
            "filling {filled:# period}.",
            "fact_start<>fact_official_start",
            "{official:label} starts in {official_start:period}, and none of its donors reaches further back; they "
            "fill {filled:# period}.",
        ),
        "From {first_year:period} to {last_year:period} the yearly index changed by {change:+,.0%}, or {growth:+.1%} "
        "a year.",
        Sentence(
            "The yearly sources supply {blended} of its {years} years; the furthest from the index is {worst:label}, "
            "with a typical gap of {straying:.1%}.",
            "fact_blended>0",
        ),
        Sentence(
            "{gap_donor:label} is {gap:+.1%} off where it joins the index, which makes a false step; setting the "
            "option splice to link removes it.",
            "ABS(fact_gap)>0.02",
            "No donor makes a false step of more than 2% where it joins the index.",
        ),
        Sentence(
            "Of the series that are only compared, the typical gap is above 15% for {strays:list}, too far to serve as "
            "a source.",
            'fact_strays<>""',
            "None of the series that are only compared has a typical gap above 15%.",
        ),
    ],
    figures=[
        KeyFigure("Years covered", "years", "0", "{first_year:period} to {last_year:period}"),
        KeyFigure("Change in all", "change", "#,##0%", "first year to last"),
        KeyFigure("Growth", "growth", "0.0%", "a year, compounded"),
        KeyFigure("Periods filled", "filled", "0", "by the donors"),
        KeyFigure("Largest false step", "gap", "0.0%", "at a donor's join"),
    ],
    chart=Chart("The yearly index", "line", ["out_index[2]"], "Year", "Index"),
    assumed=[
        "Columns go by position: {official:label} is the official index, and the later ones fill it in their order.",
        Sentence("Years with a period missing get no mean from the spliced index.", "out_means[#has incomplete]"),
        Sentence(
            "The yearly sources are linked to the index in {base:period}. They help to make it, so they look closer "
            "to it than an independent check would find.",
            "fact_blended>0",
        ),
    ],
)

METHOD = (
    "The official index is never altered. Each donor series is scaled to it where they overlap, by regression through "
    "the origin, by the ratio of their means or by a link in the nearest common period, and fills the periods that "
    "are still blank. Whole years are averaged. Yearly sources are rescaled to equal the index in one year, and the "
    "mean of their levels or growth rates fills the remaining years. A series' typical gap is the root mean square of "
    "its log differences from the index; above 0.15 it is flagged, as a rule of thumb and not by a test."
)
