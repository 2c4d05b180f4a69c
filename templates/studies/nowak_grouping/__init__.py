from quantsheet.templates.kit import (
    DECIMAL_4,
    WHOLE,
    Cells,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
)
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.nowak_grouping.paper import PAPER

MULTIPLES = {1: 0, 2: 0.5, 3: 1, 4: 2}
CHOSEN = 'TABLE_COLUMNS(in_criteria,in_first_criterion&";"&in_second_criterion)'
INDEX = f'SYNTHETIC_INDEX({CHOSEN},"show=ranking")'


def groups(number: int, view: str = "summary") -> str:
    return f'RANK_GROUPS(in_scores,"gap",in_u_{number},in_direction,0,"{view}")'


def statistic(number: int, name: str) -> str:
    return f'=TABLE_VALUES({groups(number, "statistics")},"Value","{name}")'


def best_first(number: int, column: str) -> str:
    return f'TABLE_VALUES(TABLE_SORT({groups(number)},"Rank","min"),"{column}")'


def criterion(name: str, label: str, value: str, number: int) -> Option:
    return Option(name, label, value, choices="in_criteria[#headings]", blank_means=str(number), goes_with="criteria")


SCORES = Sheet(
    "Scores",
    "The league table",
    [
        Options(
            "Options",
            [
                Option("direction", "Best score", "max", choices=("max", "min")),
                *(Option(f"u_{number}", f"Multiple u{number}", u) for number, u in MULTIPLES.items()),
            ],
            note="A gap parts two groups if it is at least the mean gap plus u standard deviations. The author "
            "recommends u = 0.",
        ),
        Input("scores", "Objects and scores, in any order", "standin-scores.csv"),
    ],
    note="In the example, U1 to U25 and U63 to U88 follow the paper. U26 to U62, which it omits, are simulated.",
)

GROUPS = [
    Sheet(
        "Gaps",
        "Where the ranking really breaks",
        [
            Cells(
                "thresholds",
                "Table 2. Thresholds",
                [
                    ["Multiple", "u", "Threshold", "Groups"],
                    *([f"u{n}", f"=N(in_u_{n})", statistic(n, "Threshold"), statistic(n, "Groups")] for n in MULTIPLES),
                ],
                formats={"u": "General", "Threshold": "0.00000"},
            ),
            Chart(
                "Figure 1. Scores and gaps",
                "column",
                [Series(f"out_places[{column}]", "out_places[Rank]") for column in ("Score", "Gap")],
                "Rank",
                "Score, and gap to the next",
            ),
            Result(
                "statistics",
                "Table 1. Scores and gaps",
                groups(1, "statistics"),
                formats={"n": WHOLE, "Groups": WHOLE, "*": DECIMAL_4},
            ),
        ],
    ),
    Sheet(
        "Table 2",
        "Places shared by objects that hardly differ",
        [
            Columns(
                "places",
                "Table 2. Corrected ranks",
                {
                    **{column: best_first(1, column) for column in ("Object", "Score", "Rank", "Gap")},
                    **{f"Place at u{n}": best_first(n, "Group") for n in MULTIPLES},
                },
                formats={"Score": DECIMAL_4, "Gap": DECIMAL_4},
                shades=[Highlight("@<INDEX(out_thresholds,2,3)", "bold", ["Gap"])],
            )
        ],
        note="Gaps below the threshold for u1 are bold: those objects share a place with the next.",
    ),
    Sheet(
        "Groups",
        "The groups at u1",
        [shared.ranked("groups", "Limits and members", groups(1, "groups"))],
        note="Small gaps can chain objects that are far apart, so look at each group's width.",
    ),
]

CRITERIA = [
    Sheet(
        "Criteria",
        "Objects and their criteria",
        [Input("criteria", "Objects in rows, criteria in columns", "standin-criteria.csv", "both", goes_with="scores")],
        note="It may be left empty. The example is a stand-in, unrelated to the scores: 88 large US colleges in 1995.",
    ),
    Sheet(
        "Clumps",
        "Which criteria group, and which order",
        [
            Result("ability", "Table 3. Grouping and ordering ability", "GROUPING_ABILITY(in_criteria)", "rows"),
            Chart(
                "Figure 2. Map of the objects", "scatter", [Series("out_map[#3]", "out_map[#2]")], "Axis 1", "Axis 2"
            ),
            Result("map_fit", "Fit of the map", 'MDS_MAP(in_criteria,"classical",2,"zscore","fit")'),
            Result("map", "Classical scaling", 'MDS_MAP(in_criteria,"classical",2,"zscore")', "rows"),
        ],
        note="Grouping ability is 0 for evenly spaced values and near 1 for a few clumps.",
        needs=["criteria"],
    ),
    Sheet(
        "Two criteria",
        "An index from two clumped criteria",
        [
            Options(
                "Options",
                [
                    criterion("first_criterion", "First criterion", "Selectivity band", 1),
                    criterion("second_criterion", "Second criterion", "Alumni band", 2),
                ],
                note="More is taken as better in both.",
            ),
            *(
                Chart(f"Figure {figure}. The {which} criterion", "column", [f"out_sorted[#{column}]"], "Place", "Value")
                for figure, which, column in ((3, "first", 3), (4, "second", 5))
            ),
            shared.ranked(
                "index",
                "Table 4. The index; Group is the corrected rank at u = 0",
                f'RANK_GROUPS({shared.score_column(INDEX)},"gap",0)',
            ),
            Result("sorted", "The two criteria, sorted", f'RANK_SCORES({CHOSEN},"show=ranking")', "rows"),
        ],
        needs=["criteria"],
    ),
]

STUDY = Study(
    title="Shared places in a league table",
    field="ranking",
    question="Which objects in a ranking differ too little to deserve different places, and which criteria form "
    "clumps rather than an order?",
    citation='Marta Jarocka, "Porządkowanie liniowe – błędy przy interpretacji wyników oraz sposób ich eliminacji".',
    data="Of the 88 scores of Polish universities in 2012, 50 are the paper's, one follows from a printed gap, and 37 "
    "are simulated to fit its Table 1. The criteria are a real stand-in: the 88 largest colleges in the data set "
    "College (R package ISLR; US News, 1995), with two columns cut into bands. The Paper sheet uses printed figures "
    "only.",
    errata=[
        "Table 2: the threshold at u = 0 is 0.0095. The printed 0.0094 divides by the 88 objects instead of the 87 "
        "gaps; no printed place changes.",
        "Table 2: at u = 1 and u = 2 the first two universities are parted although their gap is below the threshold, "
        "so all later places are one too high.",
    ],
    sheets=[SCORES, *GROUPS, *CRITERIA],
    paper=PAPER,
    checks=[
        Check(
            "Each multiple u lies from 0 to 2, as the method intends.",
            "AND(MIN(out_thresholds[u])>=0,MAX(out_thresholds[u])<=2)",
        )
    ],
)
