"""The kinds of county in the earlier year, and how many changed their kind."""

from quantsheet.templates.kit import DECIMAL_2, Chart, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, heading, largest, smallest
from quantsheet.templates.studies.cluster_blocks import NUMBERS_ARE_CHOSEN, separation_facts

_MEDIANS, _WOMEN = "out_centres_age_earlier_key[Median age]", "out_centres_sex_earlier[4]"

FACTS = {
    **separation_facts("out_quality_age_earlier"),
    "has_later": "COUNTA(in_later)>0",
    "counties": "SUM(out_centres_age_earlier[Size])",
    "by_age": "ROWS(out_centres_age_earlier)-1",
    "by_sex": "ROWS(out_centres_sex_earlier)-1",
    "youngest": smallest(_MEDIANS),
    "oldest": largest(_MEDIANS),
    "fewest_women": smallest(_WOMEN),
    "most_women": largest(_WOMEN),
    "advised": at_first("out_scan_age_earlier[1]", 'out_scan_age_earlier[Choice]<>""'),
    "fewest_tried": "MIN(out_scan_age_earlier[1])",
    "most_tried": "MAX(out_scan_age_earlier[1])",
    "matched": "out_change_age[n, Value]",
    **{move: f"out_change_age[Share {move}, Value]" for move in ("same", "higher", "lower")},
    "rand": "out_change_age[Adjusted Rand index, Value]",
    "provinces": "ROWS(out_tree_earlier)-1",
    "province_groups": "MAX(out_tree_earlier[Cluster])",
    **{
        name: heading("in_earlier", column)
        for name, column in (
            ("county", 1),
            ("province", 2),
            ("first_age", 3),
            ("last_age", 7),
            ("men", 8),
            ("women", 9),
        )
    },
    "bounds": 'TEXTJOIN(", ",TRUE,INDEX(in_classes,2,2):INDEX(in_classes,ROWS(in_classes),2))',
}

SUMMARY = Summary(
    answer=[
        "{has_later:In the earlier year, the|The} {counties} counties are put into {by_age:# cluster} by age, with "
        "median ages from {youngest:.1f} to {oldest:.1f}.",
        "These are {separated} separated (mean silhouette {silhouette:.2f}); of {fewest_tried} to {most_tried} "
        "clusters, the Caliński-Harabasz index favours {advised}.",
        "Across the {by_sex:# cluster} by sex, the share of {women:label} runs from {fewest_women:.1%} to "
        "{most_women:.1%}.",
        "In the later year, {same:.0%} of {matched} counties kept their place in the order of the age clusters, "
        "{higher:.0%} moved towards the older end and {lower:.0%} towards the younger (adjusted Rand index "
        "{rand:.2f}, where 1 is the same grouping).",
        "Ward's tree puts the {provinces} provinces into {province_groups:# group} by age{has_later: in the earlier "
        "year|}.",
    ],
    figures=[
        KeyFigure("Clusters by age", "by_age", "0", "of {counties} counties"),
        KeyFigure("Youngest cluster", "youngest", "0.0", "median age"),
        KeyFigure("Oldest cluster", "oldest", "0.0", "median age"),
        KeyFigure("Separation", "silhouette", DECIMAL_2, "mean silhouette"),
        KeyFigure("Kept their place", "same", "0%", "of the counties, by age"),
    ],
    chart=Chart(
        "Age structure of the clusters{has_later: in the earlier year|}",
        "stacked_bar",
        [f"out_centres_age_earlier[{column}]" for column in range(3, 8)],
        "Cluster",
        "Share",
        y_range=(0, 1),
    ),
    assumed=[
        "The columns are read by position: {county:label} as the county, {province:label} as its province, "
        "{first_age:label} to {last_age:label} as age classes that begin at {bounds}, then {men:label} as men and "
        "{women:label} as women.",
        Sentence("Each year is clustered apart, so a move is relative to the other counties.", "fact_has_later"),
        Sentence("The provinces' tree is cut at the largest ratio of successive heights.", 'in_cut_earlier=""'),
        NUMBERS_ARE_CHOSEN,
    ],
    title="Areas by the age and sex of their population",
)
