from quantsheet.templates.kit import (
    DECIMAL_4,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Result,
    Sheet,
    Study,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.innovation_ranking.paper import PAPER


def hellwig(view: str) -> str:
    return f'HELLWIG(in_data,in_directions,in_weights,"zscore",in_k,in_ddof,"{view}")'


def groups(measure: str, view: str = "summary") -> str:
    return f'RANK_GROUPS(TABLE_COLUMNS(out_both,"{measure}"),in_grouping,"show={view}")'


DATA = [
    Sheet(
        "Data",
        "Regions and their indicators",
        [Input("data", "Regions in rows, variables in columns", "regions.csv", "both")],
        note="The example is the paper's Table 1, already scaled. Its X2, unemployment, is reversed there, so its "
        "direction is max; a raw unemployment rate needs min.",
    ),
    shared.criteria_sheet(
        [
            Option("k", "Multiple k in D0", 2, choices=(2, 3, "anti")),
            Option("ddof", "Standard deviations in d", 1, choices=(0, 1), note="0 divides by n, 1 by n - 1"),
            Option("grouping", "Rule for the groups", "sd", choices=("sd", "sd6", "equal_width", "gap")),
        ],
        shared.DIRECTIONS,
        shared.WEIGHTS,
    ),
]

MEASURES = [
    Sheet(
        "Unitarisation",
        "Zero unitarisation",
        [
            shared.ranked(
                "q",
                "Table 1. The score Q, best first",
                'SYNTHETIC_INDEX(in_data,in_directions,in_weights,"minmax","mean","show=ranking")',
            ),
            shared.scaled("scaled", "Table 1. Scaled values", 'NORMALIZE(in_data,in_directions,"minmax")'),
        ],
        note="The paper's national row is no region and is left out, so in the example X3 is scaled anew.",
    ),
    Sheet(
        "Hellwig",
        "Hellwig's measure of development",
        [
            shared.ranked("d", "Table 2. The score d, best first", hellwig("ranking")),
            Result("parameters", "Distances to the pattern", hellwig("parameters"), formats={"*": DECIMAL_4}),
            shared.pattern("The pattern", hellwig("pattern")),
            shared.scaled("z_scores", "Standardised values", hellwig("normalized"), centre=0),
        ],
        note="d is 1 for a region that is best in everything, and may be negative for one far behind.",
    ),
]

COMPARISON = [
    Sheet(
        "Comparison",
        "Does the method matter?",
        [
            shared.pair_statistics("agreement", "Agreement of the scores", "out_both"),
            Chart("The two scores", "bar", ["out_both[Q]", "out_both[d]"], "Region", "Score"),
            shared.rank_against_rank("Rank against rank", "out_ranks[Q]", "out_ranks[d]", "Rank by Q", "Rank by d"),
            Columns(
                "both",
                "Scores",
                {"Object": "out_q[Object]", "Q": "out_q[Score]", "d": "out_d[Score]"},
                lookup=True,
                formats={"*": DECIMAL_4},
            ),
            Result("ranks", "Ranks", "RANK_SCORES(out_both)", "rows"),
        ],
    ),
    Sheet(
        "Groups",
        "The two groupings",
        [
            Columns(
                "groups",
                "Table 3. Groups",
                {
                    "Object": "out_both[Object]",
                    **{f"Group by {measure}": f'TABLE_VALUES({groups(measure)},"Group name")' for measure in "Qd"},
                },
            ),
            *(
                shared.ranked(
                    f"limits_{measure.lower()}",
                    f"Limits for {measure}",
                    f'TABLE_COLUMNS({groups(measure, "groups")},"Lower,Upper,Count")',
                )
                for measure in "Qd"
            ),
        ],
        note="The paper does not state its rule for the groups.",
    ),
    shared.group_moves_sheet(",".join(f'TABLE_COLUMNS({groups(measure)},"Group")' for measure in "Qd"), "Q", "d"),
]

STUDY = Study(
    title="Innovation potential by two measures",
    field="ranking",
    question="How do regions rank by zero unitarisation and by Hellwig's measure, and does the choice between the two "
    "matter?",
    citation='Michał Kościółek, "Wykorzystanie analizy wielowymiarowej do badania zróżnicowania potencjału '
    'innowacyjnego Polski".',
    data="The paper's own scaled values for 16 voivodeships: GDP per economically active person (X1), unemployment "
    "(X2), innovation outlays (X3), investment per head (X4), and outlays on research and development per head (X5).",
    errata=[
        "Table 2 is reproduced only if high unemployment counts as good. With it as a cost, Mazowieckie scores 0.970, "
        "not 0.599, and Warmińsko-mazurskie is last, not 11th.",
        "Spearman's correlation of the printed scores is 0.857, not 0.98088. With Table 2 corrected it is 0.985, so "
        "the conclusion that the methods agree stands.",
    ],
    sheets=[*DATA, *MEASURES, *COMPARISON],
    paper=PAPER,
    checks=[
        shared.DIRECTIONS_GIVEN,
        shared.objects_named("out_scaled[#headings]"),
        Check(
            "Every variable enters the scores: none is constant or of weight 0.",
            "ROWS(out_pattern)=COLUMNS(out_scaled)",
        ),
    ],
)
