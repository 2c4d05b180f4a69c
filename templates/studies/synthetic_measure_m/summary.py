"""The verdicts and the ranking of the year shown."""

from quantsheet.templates.kit import WHOLE, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, largest, names_where
from quantsheet.templates.studies import ranking_blocks as shared

SCORES = shared.score_bars("Scores", "q in {year_name:label}")

_M = "out_terms[Score]"
_CRITICAL_HEADING = "INDEX(in_critical,1,MIN(in_year+1,COLUMNS(in_critical)))"
_IS_DATED = f"AND(COLUMNS(in_critical)>MAX(2,in_year),ISNUMBER({_CRITICAL_HEADING}))"

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts("out_shown"),
    "year_name": f'IF({_IS_DATED},{_CRITICAL_HEADING},"year "&in_year)',
    "year_number": "in_year",
    "critical_heading": _CRITICAL_HEADING,
    "ratios": "COLUMNS(out_scaled)-1",
    "sound": count_where(f"{_M}>0"),
    "weak_count": count_where(f"{_M}<0"),
    "weak": names_where("out_terms[Object]", f"{_M}<0"),
    "soundest": names_where("out_terms[Object]", f"{_M}=MAX({_M})"),
    "best_m": largest(_M),
    "mean_m": f"AVERAGE({_M})",
    "rho": "1*INDEX(out_years[Spearman],in_year)",
}

SUMMARY = Summary(
    answer=[
        Sentence(
            "In {year_name:label}, the measure m finds {sound} of {objects} firms sound against the critical values, "
            "and {weak_count} weak: {weak:list}.",
            "fact_weak_count>0",
            "In {year_name:label}, the measure m finds {sound} of {objects} firms sound against the critical values, "
            "and none weak.",
        ),
        shared.first_and_last("a score q", ".2f", "Among the peers in {year_name:label}, "),
        "The highest m, {best_m:.2f}, is that of {soundest:list}; the rankings by q and by m have a Spearman "
        "correlation of {rho:.2f}.",
        Sentence(
            "Whether any firm is sound cannot be said without critical values; fill in the input critical.",
            "COUNTA(in_critical)=0",
        ),
    ],
    figures=[
        KeyFigure("Best q", "first_score", "0.00", "{first:list}"),
        KeyFigure("Worst q", "last_score", "0.00", "{last:list}"),
        KeyFigure("Weak firms", "weak_count", WHOLE, "of {objects}, with m below 0"),
        KeyFigure("Mean m", "mean_m", "0.00", "0 at the critical values"),
        KeyFigure("Rank correlation", "rho", "0.00", "of q with m"),
    ],
    chart=SCORES,
    assumed=[
        shared.LESS_IS_BETTER,
        Sentence(
            "Year {year_number} is shown, against the critical values headed {critical_heading:label}; the option year "
            "changes that.",
            "COUNTA(in_critical)>0",
        ),
        "The {ratios} ratios have equal weights. m has no bounds, so one extreme ratio can outweigh all the others.",
    ],
)
