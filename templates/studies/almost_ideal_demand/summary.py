"""What the demand system says, for the Summary and the report."""

from quantsheet.templates.kit import AMOUNT, DECIMAL_2, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import (
    at_first,
    at_largest,
    at_smallest,
    count_where,
    heading_or,
    largest,
    names_where,
    smallest,
)

RESPONSE = Chart(
    "Response to 1% more spending", "column", ["out_expenditure[Elasticity]"], "Group", "Per cent more bought"
)

_GOODS, _ELASTICITY = "out_expenditure[1]", "out_expenditure[Elasticity]"
_REGIONAL, _ERROR = "out_in_regions[Elasticity]", "out_in_regions[Standard error]"

FACTS = {
    "budgets": "ROWS(in_households)-1",
    "categories": "COLUMNS(in_households)-3",
    "goods": "ROWS(out_expenditure)-1",
    "region_heading": heading_or("in_households", 1, "Region"),
    "period_heading": heading_or("in_households", 2, "the second column"),
    "size_heading": heading_or("in_households", 3, "the third column"),
    **{
        f"{end}_{name}": pick(column, _ELASTICITY)
        for end, pick in (("most", at_largest), ("least", at_smallest))
        for name, column in (("good", _GOODS), ("value", _ELASTICITY), ("error", "out_expenditure[Standard error]"))
    },
    "luxuries": names_where(_GOODS, "out_expenditure[Lower]>1"),
    "necessities": names_where(_GOODS, "out_expenditure[Upper]<1"),
    **{
        f"price_{name}": at_smallest(f"out_own[{column}]", "out_own[Uncompensated]")
        for name, column in (("good", "Good"), ("value", "Uncompensated"), ("error", "Standard error"))
    },
    "regions": count_where(f"ISNUMBER({_REGIONAL})"),
    "top_region": at_largest("out_in_regions[1]", _REGIONAL),
    "bottom_region": at_smallest("out_in_regions[1]", _REGIONAL),
    "top": largest(_REGIONAL),
    "bottom": smallest(_REGIONAL),
    # Cochran's Q: the regions are separate samples, so their estimates are independent.
    "pooled": f"SUMPRODUCT(IFERROR({_REGIONAL}/{_ERROR}^2,0))/SUMPRODUCT(IFERROR(1/{_ERROR}^2,0))",
    "p_regions": f"CHISQ.DIST.RT(SUMPRODUCT(IFERROR((({_REGIONAL}-fact_pooled)/{_ERROR})^2,0)),fact_regions-1)",
    "filled": at_first("out_zeros[Share]", 'out_zeros[Group]&""=in_impute&""'),
}

_RANGE = (
    "For {group:label}, the expenditure elasticity runs from {bottom:.2f} ({bottom_region:label}) to {top:.2f} "
    "({top_region:label})"
)

SUMMARY = Summary(
    answer=[
        "With 1% more total spending, demand for {most_good:label} changes by {most_value:+.2f}% (standard error "
        "{most_error:.3f}) and that for {least_good:label} by {least_value:+.2f}% ({least_error:.3f}); no other "
        "group lies outside that range.",
        "At the 5% level, this elasticity is above 1, as for a luxury, for {luxuries:list}{luxuries:|no group}, and "
        "below 1 for {necessities:list}{necessities:|no group}.",
        "The lowest own-price elasticity is that of {price_good:label}: a price 1% higher changes its demand by "
        "{price_value:+.2f}% (standard error {price_error:.3f}).",
        Sentence(
            _RANGE + "; the regions differ at the 5% level ({p_regions:p}).",
            "fact_p_regions<0.05",
            _RANGE + ", which is no significant difference at the 5% level ({p_regions:p}).",
        ),
        Sentence("The data hold {budgets:# budget} with {categories} categories of spending.", 'in_estimate<>"on"'),
        Sentence("Estimation is off: press Estimate on the About sheet.", 'in_estimate<>"on"'),
    ],
    figures=[
        KeyFigure("Budgets", "budgets", AMOUNT, "rows of data"),
        KeyFigure("Categories", "categories", AMOUNT, "before grouping"),
        KeyFigure("Highest expenditure elasticity", "most_value", DECIMAL_2, "{most_good:label}"),
        KeyFigure("Lowest expenditure elasticity", "least_value", DECIMAL_2, "{least_good:label}"),
        KeyFigure("Lowest own-price elasticity", "price_value", DECIMAL_2, "{price_good:label}, uncompensated"),
    ],
    chart=RESPONSE,
    assumed=[
        "Columns go by position: {region_heading:label} is the region, {period_heading:label} the period and "
        "{size_heading:label} the household's size.",
        Sentence(
            "The {filled:.1%} of households that buy no {impute:label} are given an amount by a regression tree, so "
            "that group's standard errors are somewhat too small. Clear the option impute to keep the zeros.",
            "fact_filled>0",
        ),
    ],
)

METHOD = (
    "Categories are joined into groups, each priced by a geometric mean weighted by spending. The groups' budget "
    "shares are explained by their prices, real total spending, household size and a linear trend in the Almost Ideal "
    "Demand System of Deaton and Muellbauer, estimated by maximum likelihood under adding up, homogeneity and "
    "symmetry. Elasticities are taken at the sample's means, with standard errors by the delta method; total spending "
    "stands for income. Each region is then fitted apart, and the chosen group's elasticities are compared by "
    "Cochran's chi-square test of homogeneity."
)
