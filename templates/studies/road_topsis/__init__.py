from quantsheet.templates.kit import (
    Chart,
    Columns,
    Input,
    KeyFigure,
    Option,
    Result,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.road_topsis.paper import PAPER

STATES = "standin-states.csv"
CANDIDATES = [
    "Traffic",
    "Capital density",
    "Capital per head",
    "Traffic density",
    "Miles per driver",
    "Capital growth",
    "Deaths",
]


def topsis(view: str) -> str:
    return f'TOPSIS(out_kept,in_directions,in_weights,in_norm,"{view}")'


def groups(view: str) -> str:
    return f'RANK_GROUPS({shared.score_column("out_scores")},"equal_width",in_groups,"show={view}")'


DATA = [
    Sheet(
        "Data",
        "Regions and candidate variables",
        [Input("data", "Regions in rows, variables in columns", STATES, "both", columns=["State", *CANDIDATES])],
        note="{example_data:The example is a stand-in: roads in the 16 states of the US South in 1986, not the paper's "
        "voivodeships.|}",
    ),
    shared.criteria_sheet(
        [
            *shared.screening_options(min_ratio=1.2, max_corr="test", keep=None),
            Option(
                "norm",
                "Scaling",
                "zscore",
                choices=("zscore", "minmax", "vector", "max", "median"),
                blank_means='"zscore"',
            ),
            Option("groups", "Number of groups", 3),
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
        Input(
            "comparison",
            "To compare with",
            STATES,
            columns=["State", "GDP per head"],
            goes_with="data",
            note="Name and value, of which more is better. It may be left empty.",
        ),
        note="For hundreds of regions give the largest correlation as a number, such as 0.7: the test would "
        "object to nearly every variable.",
    ),
]

SCORES = Sheet(
    "Scores",
    "Closeness to the ideal",
    [
        shared.ranked("scores", "TOPSIS, best first", topsis("ranking"), reported=False),
        shared.pattern("The ideal and the anti-ideal", topsis("pattern")),
        shared.scaled("scaled", "Scaled values", topsis("normalized"), centre=0),
    ],
    note="The score is 1 for an object that is best in everything and 0 for one that is worst in everything.",
)

CHART, BARS = shared.group_bars("bars", "Figure 3. Scores", "out_ends", 3, "TOPSIS score")

RANKING = Sheet(
    "Ranking",
    "The ranking and its groups",
    [
        shared.grouped("ranking", "Table 3. Scores, ranks and groups", "out_groups"),
        CHART,
        shared.limits("limits", "Groups of equal width", groups("groups")),
    ],
    note="A score on a limit joins the worse group.",
)

COMPARISON = Sheet(
    "Comparison",
    "Does the score go with {compared:label}?",
    [
        shared.pair_statistics("Agreement of the score with {compared:label}"),
        Chart(
            "Score against {compared:label}",
            "scatter",
            [Series("out_compared[Score]", "out_compared[Comparison]", labels="out_compared[Object]")],
            "{compared:label}",
            "TOPSIS score",
        ),
        Columns(
            "compared",
            "Table 3. Values",
            {
                "Object": "out_scores[Object]",
                "Score": "out_scores[Score]",
                "Comparison": shared.compared_with("in_comparison", "out_scores[Object]"),
            },
            reported=False,
        ),
        Result("compared_ranks", "Table 3. Ranks", "RANK_SCORES(out_compared)", "rows", reported=False),
    ],
    needs=["comparison"],
)

WORKINGS = shared.workings_sheet(
    shared.pairs("out_compared"),
    shared.screening(),
    shared.working("groups", "Groups", groups("summary")),
    shared.ends("out_groups"),
    BARS,
)

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts(),
    **shared.SCREENING_FACTS,
    **shared.GROUP_FACTS,
    **shared.PAIR_FACTS,
    **shared.spread_facts(),
    "compared": shared.heading_of_values("in_comparison", "the comparison"),
}

SUMMARY = Summary(
    answer=[
        shared.first_and_last("a TOPSIS score"),
        shared.IN_GROUPS,
        shared.linked_to("{compared:label}"),
        shared.spread_across("TOPSIS and three other methods"),
    ],
    figures=[
        *shared.extreme_figures(),
        shared.VARIABLES_USED,
        shared.spread_figure("four methods"),
        KeyFigure("Rank correlation", "rho", "0.00", "with {compared:label}"),
    ],
    chart=CHART,
    assumed=[shared.LESS_IS_BETTER, *shared.SCREENED, shared.WEIGHTED],
    title="Ranking by TOPSIS",
)

STUDY = Study(
    title="Road infrastructure ranked by TOPSIS",
    field="ranking",
    question="Which few indicators tell regions apart, how close is each region to the ideal one, and does that go "
    "with another measure, such as income?",
    citation='Lida Luty and Monika Zioło, "Zróżnicowanie infrastruktury drogowej w Polsce w ujęciu przestrzennym '
    'w 2013 roku".',
    data="The paper does not print its four variables: passenger transport, fast roads and commune roads per 100 km², "
    "and outlays per 100 km of road. The stand-in is real: 16 southern US states in 1986, with ratios derived from the "
    "data sets Fatalities (R package AER), Produc (plm; Munnell 1990) and state.x77. Traffic is vehicle miles, capital "
    "is highway capital, and deaths are per 100 million miles. The Paper sheet uses the paper's own scores.",
    errata=[
        "The text gives 0.61 as Spearman's correlation of the score with GDP per head. That is Pearson's; Spearman's "
        "is 0.51, which is still significant at 5%."
    ],
    sheets=[
        *DATA,
        *shared.screening_sheets(),
        RANKING,
        SCORES,
        COMPARISON,
        shared.methods_sheet('"topsis_"&in_norm&",hellwig,mean_zscore,mean_minmax"'),
        WORKINGS,
    ],
    paper=PAPER,
    checks=[*shared.input_checks("out_screening[#labels]"), shared.SEVERAL_KEPT],
    summary=SUMMARY,
    facts=FACTS,
    method="The candidate variables are screened for too little variation and for correlation with one another. Those "
    "used are turned so that more is better, scaled and weighted. An object's TOPSIS score is its Euclidean distance "
    "to the worst values over the sum of its distances to the worst and to the best. The range of the scores is cut "
    "into groups of equal width, and the ranking is compared with another measure by Spearman's correlation.",
    synonyms=["MCDA", "multi-criteria", "ideal solution", "linear ordering", "regions", "porządkowanie liniowe"],
)
