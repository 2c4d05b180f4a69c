from quantsheet.templates.kit import AMOUNT, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import count_where, first, last
from quantsheet.templates.studies.survival_blocks import (
    GEHAN,
    TEST_FACTS,
    TEST_VERDICT,
    column_facts,
    columns_taken,
    step_chart,
)

CURVES = step_chart("Figure 2. Curves of the final groups", "group_steps", "Share still active")
BETWEEN = "(INDEX(out_between,2,2):INDEX(out_between,ROWS(out_between),COLUMNS(out_between)))"

FACTS = {
    **column_facts("firms"),
    **TEST_FACTS,
    "firms": "SUM(out_groups[n])",
    "categories": "ROWS(out_by_category)-1",
    "bases": "ROWS(out_mapping)-1",
    "groups": "ROWS(out_groups)-1",
    "best": first("out_groups[Members]"),
    "worst": last("out_groups[Members]"),
    "best_closed": f"{first('out_groups[Events]')}/{first('out_groups[n]')}",
    "worst_closed": f"{last('out_groups[Events]')}/{last('out_groups[n]')}",
    "information": "1*out_woe[Total, IV]",
    "information_left": "1*out_woe_found[Total, IV]",
    # A category with a zero count is left out of the information value, which grouping may then raise.
    "kept": "IF(fact_information_left>fact_information*(1+1E-9),NA(),fact_information_left/fact_information)",
    "alike": f"({count_where(f'{BETWEEN}>in_alpha')}-ROWS(out_between)+1)/2",
    "crossing": count_where("out_steps[Crossing]=TRUE"),
}

SUMMARY = Summary(
    answer=[
        TEST_VERDICT,
        Sentence(
            "The {categories} categories of {firms:,.0f} firms form {groups} groups. The longest-lived is "
            "{best:label}, of which {best_closed:.1%} closed, and the shortest-lived {worst:label}, with "
            "{worst_closed:.1%}.",
            "fact_groups>1",
            "All {categories} categories of {firms:,.0f} firms merge into one group, of which {best_closed:.1%} "
            "closed.",
        ),
        Sentence(
            "The groups keep {kept:.1%} of the categories' power to predict closure: the information value is "
            "{information_left:.3f} against {information:.3f}.",
            "fact_groups>1",
        ),
    ],
    figures=[
        KeyFigure("Firms", "firms", AMOUNT, "in {categories} categories"),
        KeyFigure("Groups", "groups", "0", "at the {alpha:%} level"),
        KeyFigure("Closed, longest-lived", "best_closed", "0.0%", "{best:label}"),
        KeyFigure("Closed, shortest-lived", "worst_closed", "0.0%", "{worst:label}"),
        KeyFigure("Information value kept", "kept", "0.0%", "of {information:.3f}"),
    ],
    chart=CURVES,
    assumed=[
        *columns_taken("category", "closed (1) or active (0)"),
        Sentence(
            "The input merges joins the {categories} categories into {bases} before any test.",
            "fact_bases<fact_categories",
        ),
        GEHAN,
        Sentence(
            "The curves cross in {crossing:# merge}, where a rank test can miss a real difference.", "fact_crossing>0"
        ),
        "The same firms chose the groups and test them; confirm the grouping on other firms.",
    ],
)
