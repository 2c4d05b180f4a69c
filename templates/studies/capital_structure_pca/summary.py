"""Which ratios move together, how steadily, and which of them go with debt."""

from quantsheet.functions.tables.texts import LIST_SEPARATOR
from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Series, Summary
from quantsheet.templates.kit.phrases import at_first, count_where, heading, largest, names_where

ITEMS = (
    "company year sales assets current_assets current_liabilities liabilities equity depreciation profit tangibles"
).split()

LOADINGS_CHART = Chart(
    "Loadings on two factors in {year:label}",
    "scatter",
    [Series("out_plane[Factor 2]", "out_plane[Factor 1]", labels="out_plane[Variable]")],
    "Factor 1",
    "Factor 2",
    x_range=(-1, 1),
    y_range=(-1, 1),
)

_IN_YEAR = "(out_factors[1]=in_year)"
_DOMINANT = at_first("out_names[Dominant variables]", "out_names[1]=in_year")
_SHOWN = '(out_regression[p-value]<in_alpha)*(out_regression[1]<>"Constant")'

FACTS = {
    **{f"{item}_name": heading("in_statements", place) for place, item in enumerate(ITEMS, 1)},
    "companies": "out_adequacy[Companies, Value]",
    "kmo": "out_adequacy[KMO, Value]",
    "suited": "fact_kmo>=0.5",
    "factors": count_where(_IN_YEAR),
    "share": f"MAX({_IN_YEAR}*out_factors[Cumulative share])",
    "dominant": f'SUBSTITUTE({_DOMINANT},", ","{LIST_SEPARATOR}")',
    "years": count_where("out_factors[Factor]=1"),
    "most_years": largest("out_counts[2]"),
    "steadiest": names_where("out_counts[1]", "out_counts[2]=fact_most_years"),
    "debt": at_first("out_debt[2]", "out_debt[1]=in_year"),
    "rising": names_where("out_regression[1]", f"{_SHOWN}*(out_regression[Estimate]>0)"),
    "falling": names_where("out_regression[1]", f"{_SHOWN}*(out_regression[Estimate]<0)"),
    "both_ways": 'AND(fact_rising<>"",fact_falling<>"")',
    "linked": count_where(_SHOWN),
}

SUMMARY = Summary(
    answer=[
        "In {year:label}, the six ratios of {companies} companies are reduced to {factors:# factor}; as many principal "
        "components hold {share:.0%} of their variance. The ratios are {suited:correlated enough|too little "
        "correlated} for factoring (KMO {kmo:.2f}, against a least value of 0.5).",
        Sentence(
            "No ratio dominates the first factor in that year: none has a loading above {min_loading:label} in size.",
            'fact_dominant="none"',
            "The first factor of that year is dominated by {dominant:list}.",
        ),
        Sentence(
            "The first factor is most often dominated by {steadiest:list}: in {most_years} of {years:# year}.",
            "fact_most_years>0",
            "No ratio dominates the first factor in any year.",
        ),
        Sentence(
            "With the other ratios held fixed, debt is {rising:higher with higher |}{rising:list}{both_ways:, and |}"
            "{falling:lower with higher |}{falling:list}, at the {alpha:%} level.",
            "fact_linked>0",
            "None of the six ratios is shown to go with the debt ratio at the {alpha:%} level.",
        ),
    ],
    figures=[
        KeyFigure("Factors", "factors", "0", "in {year:label}"),
        KeyFigure("Variance held", "share", "0%", "by as many components"),
        KeyFigure("Suitability for factoring", "kmo", DECIMAL_2, "KMO, {companies} companies"),
        KeyFigure("Mean debt ratio", "debt", "0%", "in {year:label}"),
        KeyFigure("Ratios that go with debt", "linked", "0", "of 6, at {alpha:%}"),
    ],
    chart=LOADINGS_CHART,
    assumed=[
        Sentence(
            "The columns are read by position: "
            + ", ".join(f"{{{item}_name:label}} as {item.replace('_', ' ')}" for item in ITEMS)
            + ".",
            "NOT(fact_example_statements)",
        ),
        Sentence(
            "The factors are Thurstone's centroids, which the paper prints though it speaks of principal components; "
            "the option method changes that.",
            'in_method="centroid"',
        ),
        "Debt does not enter the factors, and the regression shows association, not cause. Growth needs the year "
        "before, so the first year has no factors.",
    ],
)
