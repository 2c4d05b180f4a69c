from quantsheet.templates.kit import (
    DECIMAL_4,
    WHOLE,
    Chart,
    Check,
    Columns,
    Input,
    KeyFigure,
    Option,
    Result,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.kit.phrases import first, names_where
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.innovation_ranking.paper import PAPER


def hellwig(view: str) -> str:
    return f'HELLWIG(in_data,in_directions,in_weights,"zscore",in_k,in_ddof,"{view}")'


def groups(measure: str, view: str = "summary") -> str:
    """Both groupings list the objects in the order of Q."""
    scores = shared.score_column("out_q") if measure == "Q" else 'TABLE_COLUMNS(out_both,"d")'
    return f'RANK_GROUPS({scores},in_grouping,"show={view}")'


DATA = [
    Sheet(
        "Data",
        "Regions and their indicators",
        [Input("data", "Regions in rows, variables in columns", "regions.csv", "both")],
        note="{example_data:The example is the paper's Table 1, already scaled. Its X2, unemployment, is reversed "
        "there, so its direction is max; a raw unemployment rate needs min.|}",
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
                reported=False,
            ),
            shared.scaled("scaled", "Table 1. Scaled values", 'NORMALIZE(in_data,in_directions,"minmax")'),
        ],
        note="{example_data:The paper's national row is no region and is left out, so X3 is scaled anew.|}",
    ),
    Sheet(
        "Hellwig",
        "Hellwig's measure of development",
        [
            shared.ranked("d", "Table 2. The score d, best first", hellwig("ranking"), reported=False),
            Result("parameters", "Distances to the pattern", hellwig("parameters"), formats={"*": DECIMAL_4}),
            shared.pattern("The pattern", hellwig("pattern")),
            shared.scaled("z_scores", "Standardised values", hellwig("normalized"), centre=0),
        ],
        note="d is 1 for a region that is best in everything, and may be negative for one far behind.",
    ),
]

SCORES = Chart(
    "The two scores" + shared.OF_THE_ENDS,
    "bar",
    [Series("out_ends[Q]", name="Zero unitarisation, Q"), Series("out_ends[d]", name="Hellwig's measure, d")],
    "{kind:label}",
    "Score",
)

RANKING = Sheet(
    "Ranking",
    "The ranking by both measures",
    [
        Columns(
            "groups",
            "Table 3. Scores, ranks and groups",
            {
                "Object": "out_both[Object]",
                **{
                    heading: f"out_groups_{measure.lower()}[{column}]"
                    for measure in "Qd"
                    for heading, column in (
                        (f"Score {measure}", "Score"),
                        (f"Rank by {measure}", "Rank"),
                        (f"Group by {measure}", "Group name"),
                    )
                },
            },
            formats={"Score*": DECIMAL_4},
        ),
        SCORES,
    ],
    note="Q is the score by zero unitarisation, and d is Hellwig's measure.",
)

COMPARISON = [
    Sheet(
        "Comparison",
        "Does the method matter?",
        [
            shared.pair_statistics("Agreement of the scores"),
            shared.rank_against_rank(
                "Rank against rank",
                "out_groups[Rank by Q]",
                "out_groups[Rank by d]",
                "Rank by zero unitarisation",
                "Rank by Hellwig's measure",
            ),
        ],
    ),
    Sheet(
        "Groups",
        "The two groupings",
        [shared.limits(f"limits_{each.lower()}", f"Groups by {each}", groups(each, "groups")) for each in "Qd"],
        note="The paper does not state its rule for the groups.",
    ),
    shared.group_moves_sheet("out_groups_q[Group],out_groups_d[Group]", "Q", "d"),
]

WORKINGS = shared.workings_sheet(
    shared.pairs("out_both"),
    Columns(
        "both",
        "Scores",
        {"Object": "out_q[Object]", "Q": "out_q[Score]", "d": 'TABLE_VALUES(out_d,"Score",out_q[Object])'},
        formats={"*": DECIMAL_4},
    ),
    *(shared.working(f"groups_{each.lower()}", f"Groups by {each}", groups(each)) for each in "Qd"),
    shared.working("ends", "The top and the bottom", f'TABLE_SORT(out_both,"Q","max",{shared.AT_EACH_END})'),
)

SHIFTS = "ABS(out_groups[Rank by Q]-out_groups[Rank by d])"

FACTS = {
    **shared.COSTS,
    **shared.ranking_facts("out_q"),
    **shared.PAIR_FACTS,
    **shared.SAME_GROUP,
    "first_by_d": names_where("out_d[Object]", "out_d[Rank]=1"),
    "same_first": "fact_first=fact_first_by_d",
    "best_d": first("out_d[Score]"),
    "shift": f"MAX({SHIFTS})",
    "movers": names_where("out_groups[Object]", f"{SHIFTS}=MAX({SHIFTS})"),
}

SUMMARY = Summary(
    answer=[
        shared.first_and_last("a score", opening="By zero unitarisation, "),
        "Hellwig's measure {same_first:also|instead} puts {first_by_d:list} first, with {best_d:.3f}.",
        Sentence(
            "The two rankings have a Spearman correlation of {rho:.2f}, and differ by {shift:# place} at most "
            "({movers:list}).",
            "fact_shift>0",
            "The two rankings are the same, so the choice between the measures does not matter.",
        ),
        "Both measures put {same_group:.0%} of the objects in the same group.",
    ],
    figures=[
        *shared.extreme_figures(),
        KeyFigure("Rank correlation", "rho", "0.00", "of the two measures"),
        KeyFigure("Largest difference", "shift", WHOLE, "places"),
        KeyFigure("In the same group", "same_group", "0%", "of {objects} objects"),
    ],
    chart=SCORES,
    assumed=[
        shared.LESS_IS_BETTER,
        shared.WEIGHTED,
        Sentence(
            "As in the paper, the standard deviations in Hellwig's measure divide by n - 1; the option ddof changes "
            "that, and no rank.",
            "in_ddof=1",
        ),
    ],
    title="Ranking by zero unitarisation and by Hellwig's measure",
)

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
    sheets=[*DATA, RANKING, *MEASURES, *COMPARISON, WORKINGS],
    paper=PAPER,
    checks=[
        *shared.input_checks("out_scaled[#headings]"),
        Check(
            "Every variable enters the scores.",
            "ROWS(out_pattern)=COLUMNS(out_scaled)",
            "A variable is constant or has the weight 0, so it does not enter the scores. Remove it, or weight it.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Zero unitarisation scales each variable from 0 for the worst object to 1 for the best, and the score Q is "
    "their weighted mean. Hellwig's measure d standardises the variables, and is 1 less an object's distance to the "
    "best values over a reference distance, usually the mean distance plus two standard deviations. Strength in one "
    "variable makes up for weakness in another more fully in Q than in d.",
    synonyms=["Hellwig", "taxonomic measure of development", "zero unitarisation", "wzorzec rozwoju", "innowacyjność"],
)
