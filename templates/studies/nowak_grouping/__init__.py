from dataclasses import replace

from quantsheet.templates.kit import (
    DECIMAL_4,
    WHOLE,
    Cells,
    Chart,
    Check,
    Columns,
    Highlight,
    Input,
    KeyFigure,
    Option,
    Options,
    Result,
    Sentence,
    Series,
    Sheet,
    Study,
    Summary,
)
from quantsheet.templates.kit.phrases import at_largest, first, heading, largest, names_where
from quantsheet.templates.studies import ranking_blocks as shared
from quantsheet.templates.studies.nowak_grouping.paper import PAPER

MULTIPLES = {1: 0, 2: 0.5, 3: 1, 4: 2}
THRESHOLD = (
    "=out_statistics[Mean of gaps, Value]+out_thresholds[@, u]*out_statistics[Standard deviation of gaps, Value]"
)
INDEX = 'SYNTHETIC_INDEX(out_chosen,"show=ranking")'


def groups(number: int, view: str = "summary") -> str:
    return f'RANK_GROUPS(in_scores,"gap",in_u_{number},in_direction,0,"{view}")'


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
    note="{example_scores:In the example, U1 to U25 and U63 to U88 follow the paper. U26 to U62, which it omits, are "
    "simulated.|}",
)

GAPS = Chart(
    "Figure 1. Scores and gaps",
    "column",
    [Series(f"out_profile[{column}]") for column in ("Score", "Gap")],
    "Position, best first",
    "{score_name:label}, and gap to the next",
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
                    *([f"u{n}", f"=N(in_u_{n})", THRESHOLD, f"=MAX(out_at_{n}[Group])"] for n in MULTIPLES),
                ],
                formats={"u": "General", "Threshold": "0.00000"},
            ),
            GAPS,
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
                    **{column: f"out_at_1[{column}]" for column in ("Object", "Score", "Rank")},
                    "Gap": shared.shown("out_at_1[Gap]"),
                    **{f"Place at u{n}": f"out_at_{n}[Group]" for n in MULTIPLES},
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
        [shared.limits("groups", "Limits and sizes", groups(1, "groups"))],
        note="Small gaps can chain objects that are far apart, so look at each group's width.",
    ),
]

CRITERIA = [
    Sheet(
        "Criteria",
        "Objects and their criteria",
        [Input("criteria", "Objects in rows, criteria in columns", "standin-criteria.csv", "both", goes_with="scores")],
        note="It may be left empty.{example_criteria: The example is a stand-in, unrelated to the scores: 88 large US "
        "colleges in 1995.|}",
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
            Result("map", "Classical scaling", 'MDS_MAP(in_criteria,"classical",2,"zscore")', "rows", reported=False),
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
                Chart(
                    f"Figure {figure}. {{{which}_name:label}}, sorted",
                    "column",
                    [f"out_sorted[#{column}]"],
                    "Place",
                    f"{{{which}_name:label}}",
                )
                for figure, which, column in ((3, "first", 3), (4, "second", 5))
            ),
            Columns(
                "index",
                "Table 4. The index of {first_name:label} and {second_name:label}",
                {
                    **{column: f"out_index_groups[{column}]" for column in ("Object", "Score", "Rank")},
                    "Place at u = 0": "out_index_groups[Group]",
                },
                formats={"Score": DECIMAL_4},
            ),
            Result(
                "sorted", "The two criteria, sorted", 'RANK_SCORES(out_chosen,"show=ranking")', "rows", reported=False
            ),
        ],
        needs=["criteria"],
    ),
]

WORKINGS = shared.workings_sheet(
    *(shared.working(f"at_{n}", f"Groups at u{n}", f'TABLE_SORT({groups(n)},"Rank","min")') for n in MULTIPLES),
    Columns(
        "profile",
        "For the chart",
        {
            "Position": "ROW(out_at_1[Rank])-MIN(ROW(out_at_1))",
            "Score": "out_at_1[Score]",
            "Gap": "out_places[Gap]",
        },
    ),
    replace(
        shared.working(
            "chosen", "The two criteria", 'TABLE_COLUMNS(in_criteria,in_first_criterion&";"&in_second_criterion)'
        ),
        needs=["criteria"],
    ),
    shared.working("index_groups", "Their index", f'RANK_GROUPS(TABLE_COLUMNS({INDEX},"Score"),"gap",0)'),
)

SIZES = "out_groups[Count]"

FACTS = {
    "objects": "ROWS(out_places)-1",
    "score_name": shared.heading_of_values("in_scores", "Score"),
    "places": "ROWS(out_groups)-1",
    "threshold": "out_thresholds[u1, Threshold]",
    "multiple": "out_thresholds[u1, u]",
    "leaders": names_where("out_places[Object]", "out_places[Place at u1]=1"),
    "shared_lead": f"{first(SIZES)}>1",
    "crowd": largest(SIZES),
    "crowd_from": at_largest("out_groups[Lower limit]", SIZES),
    "crowd_to": at_largest("out_groups[Upper limit]", SIZES),
    "widest_gap": "out_statistics[Maximum of gaps, Value]",
    "above_gap": at_largest("out_places[Object]", "out_places[Gap]"),
    "fewest": "MIN(out_thresholds[Groups])",
    "strictest": "MAX(out_thresholds[u])",
    "clumped": names_where("out_ability[Variable]", 'out_ability[Verdict]="groups"'),
    "criteria_count": "ROWS(out_ability)-1",
    "more_is_better": 'in_direction<>"min"',
    "first_name": heading("out_chosen", 2),
    "second_name": heading("out_chosen", 3),
}

SUMMARY = Summary(
    answer=[
        "The {objects} objects take {places:# distinct place} once gaps below {threshold} in {score_name:label} are "
        "ignored. {leaders:list} {shared_lead:share|stands alone in} first place.",
        Sentence(
            "The most crowded place holds {crowd} objects, with scores from {crowd_from} to {crowd_to}.",
            "fact_crowd>1",
            "No two objects are close enough to share a place.",
        ),
        Sentence(
            "The widest gap, {widest_gap}, follows {above_gap:label}. The strictest threshold, at u = {strictest}, "
            "leaves {fewest:# place}.",
            "fact_widest_gap>0",
        ),
        Sentence(
            "Of the {criteria_count} criteria, objects form clumps rather than an order in {clumped:list}.",
            'fact_clumped<>""',
            "No criterion puts the objects into clumps rather than an order.",
        ),
    ],
    figures=[
        KeyFigure("Distinct places", "places", WHOLE, "for {objects} objects"),
        KeyFigure("Least gap that counts", "threshold", "#,##0.0###", "at u = {multiple}"),
        KeyFigure("Most crowded place", "crowd", WHOLE, "objects"),
        KeyFigure("Widest gap", "widest_gap", "#,##0.0###", "after {above_gap:label}"),
    ],
    chart=GAPS,
    assumed=[
        "A {more_is_better:high|low} value of {score_name:label} counts as good; the option direction changes that.",
        "The threshold is a rule of thumb from the gaps themselves, not a test: it knows nothing of errors in the "
        "scores.",
        "In the index of two criteria, more counts as better in {first_name:label} and {second_name:label}.",
    ],
)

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
    sheets=[SCORES, *GROUPS, *CRITERIA, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Each multiple u lies from 0 to 2, as the method intends.",
            "AND(MIN(out_thresholds[u])>=0,MAX(out_thresholds[u])<=2)",
            "A multiple lies outside the range from 0 to 2 that the method intends; see the options u_1 to u_4.",
        )
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="The objects are sorted by their scores, and the gaps between neighbours are measured. By Nowak's rule, a "
    "new place begins wherever a gap is at least the mean gap plus u standard deviations of the gaps; objects between "
    "two such gaps share a place. Sokołowski's grouping ability tells how unevenly a criterion spaces the objects.",
    synonyms=["league table", "tied ranks", "ex aequo", "gap method", "university ranking", "metoda Nowaka"],
)
