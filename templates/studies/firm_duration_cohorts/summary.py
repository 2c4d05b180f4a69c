from quantsheet.templates.kit import AMOUNT, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, count_where, first, last, names_where
from quantsheet.templates.studies.survival_blocks import (
    GEHAN,
    TEST_FACTS,
    TEST_VERDICT,
    column_facts,
    columns_taken,
    step_chart,
)

CURVES = step_chart("Figure 2. Kaplan-Meier curves of the groups", "steps", "Share still active")
MEMBERS = "out_groups[Members]"


def _closed(members: str) -> str:
    """The share of a group that had closed after a year."""
    return "1-" + at_first("out_after_a_year[Survival]", f'out_after_a_year[Group]&""={members}&""')


FACTS = {
    **column_facts("firms"),
    **TEST_FACTS,
    "firms": "SUM(out_groups[n])",
    "closed": "SUM(out_groups[Events])",
    "closed_share": "fact_closed/fact_firms",
    "sections": "ROWS(out_mapping)-1",
    "groups": "ROWS(out_groups)-1",
    "best": first(MEMBERS),
    "worst": last(MEMBERS),
    "best_closed": _closed(first(MEMBERS)),
    "worst_closed": _closed(last(MEMBERS)),
    "peak_start": f"{first('out_overall_peak[Start]')}/in_year",
    "peak_end": f"{first('out_overall_peak[End]')}/in_year",
    "overlaps": count_where("ISNUMBER(out_overlaps[z])"),
    "mixed": names_where(MEMBERS, "ISNUMBER(out_groups[p-value])*(out_groups[p-value]<=in_alpha)"),
}

SUMMARY = Summary(
    answer=[
        "Of {firms:,.0f} firms, {closed:,.0f} ({closed_share:.1%}) closed while they were observed.",
        TEST_VERDICT,
        Sentence(
            "The {sections} sections form {groups} groups; {best:label} lasts longest and {worst:label} shortest.",
            "fact_groups>1",
            "All {sections} sections can be treated as one group.",
        ),
        Sentence(
            "Within a year {best_closed:.1%} of {best:label} had closed, and {worst_closed:.1%} of {worst:label}.",
            "fact_groups>1",
        ),
        "Over all firms, the risk of closing is highest between {peak_start:.2f} and {peak_end:.2f} years of age.",
    ],
    figures=[
        KeyFigure("Firms", "firms", AMOUNT, "in {sections} sections"),
        KeyFigure("Closed", "closed_share", "0.0%", "while observed"),
        KeyFigure("Groups", "groups", "0", "at the {alpha:%} level"),
        KeyFigure("Closed in a year, longest-lived", "best_closed", "0.0%", "{best:label}"),
        KeyFigure("Closed in a year, shortest-lived", "worst_closed", "0.0%", "{worst:label}"),
    ],
    chart=CURVES,
    assumed=[
        *columns_taken("section", "closed (1) or active (0)"),
        GEHAN,
        "Sections share a group if no two of them differ, by unadjusted p-values. That does not prove them equal.",
        Sentence(
            "Other groupings would do as well: {overlaps:# pair} of sections in different groups cannot be told apart.",
            "fact_overlaps>0",
        ),
    ],
)
