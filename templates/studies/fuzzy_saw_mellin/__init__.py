from quantsheet.templates.kit import (
    DECIMAL_4,
    PERCENT,
    Cells,
    Chart,
    Check,
    Comparison,
    Highlight,
    Input,
    Option,
    Options,
    Paper,
    Printed,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import column_span
from quantsheet.templates.studies.fuzzy_saw_mellin.summary import FACTS, MARGINS, SUMMARY

SCORES = {"Variance": "0.000000", "Rank": "0", "*": "0.000"}
WINNER = [Highlight("@=1", columns=["Rank"])]
VERTICES = "A fuzzy score runs from its first vertex, a, to its last, and is most plausible in the middle."
NUMBERS = column_span("out_transforms", 1, 2)
SHAPES = {"first": "1;4;6", "second": "1;4;4", "third": "4;4;6"}


def saw(view: str = "summary", ratings: str = "in_ratings") -> str:
    return f'FUZZY_SAW({ratings},"max",in_weights,in_scale,"{view}")'


def printed_saw(ratings: str) -> str:
    return f'FUZZY_SAW({ratings},"max",paper_weights,paper_scale)'


DATA = [
    Sheet(
        "Scale",
        "What the words mean, and how much each criterion counts",
        [
            Input("scale", "Table 2. The scale", "scale.csv", note="Code, term, then a triangle's three vertices."),
            Input(
                "weights",
                "Weights",
                "weights.csv",
                goes_with="ratings",
                note="Only proportions matter. If this is empty, the weights are equal.",
            ),
            Cells(
                "weight_sum",
                "Their sum",
                [["Measure", "Value"], ["Sum of the weights", "=SUM(in_weights)"]],
                reported=False,
            ),
        ],
        note="{example_scale:The codes are the paper's Polish abbreviations; write your own if you prefer.|}",
    ),
    Sheet(
        "Ratings",
        "The alternatives, rated in words",
        [Input("ratings", "Table 3. Ratings", "ratings.csv", "both", choices="in_scale[#labels]")],
        note="A row per alternative and a column per criterion; a higher rating is always better.",
    ),
]

RANKING = [
    Sheet(
        "Ranking",
        "The alternatives by their fuzzy scores",
        [
            Cells(
                "winner",
                "The choice",
                [
                    ["Measure", "Value"],
                    ["Ranked first", '=TEXTJOIN(", ",TRUE,IF(out_ranking[Rank]=1,out_ranking[1],""))'],
                ],
                reported=False,
            ),
            Chart("The fuzzy scores", "scatter", "out_curves", "Score", "Membership", look="line", y_range=(0, 1)),
            Result("ranking", "Table 4. Scores and ranks", saw(), "rows", formats=SCORES, shades=WINNER, note=VERTICES),
            Result("weighted", "Weighted ratings", saw("weighted"), "rows", formats=SCORES, reported=False),
        ],
        note="The highest mean wins; of two equal means, the one with the smaller variance.",
    ),
    Sheet(
        "Weights",
        "How far each weight may move before the winner changes",
        [
            Result(
                "sensitivity",
                "Limits of the weights",
                saw("sensitivity"),
                "rows",
                formats={"*eight": PERCENT},
                when=When(
                    "NOT(out_ranking[#has fuzzy_weights])",
                    "Off: the limits need plain weights.",
                ),
            )
        ],
        note="One weight moves and the others keep their proportions.",
    ),
    Sheet(
        "One more",
        "Further alternatives",
        [
            Result(
                "extended",
                "The ranking with the further alternatives",
                saw(ratings="TABLE_STACK(in_ratings,in_added)"),
                "rows",
                formats=SCORES,
                shades=WINNER,
                needs=["added"],
            ),
            Input(
                "added",
                "Further alternatives",
                "ratings-added.csv",
                "both",
                goes_with="ratings",
                choices="in_scale[#labels]",
            ),
        ],
        note="They cannot reorder the others, since no score depends on another alternative.",
    ),
    Sheet(
        "One less",
        "The ranks with each alternative left out in turn",
        [Result("reversal", "Ranks without the alternative in the column", saw("reversal"), "both", reported=False)],
        when=When("ROWS(out_ranking)>2", "Off: there is only one alternative."),
    ),
]

MELLIN = Sheet(
    "Mellin",
    "From a fuzzy number to its mean and variance",
    [
        Options(
            "Three fuzzy numbers",
            [Option(name, f"{name.title()} number on Mellin", shape, note="a;b;c") for name, shape in SHAPES.items()],
        ),
        Cells(
            "transforms",
            "The Mellin transform",
            [
                ["Number", "Vertices", "M(1)", "M(2)", "M(3)"],
                *(
                    [name.title(), f"=in_{name}", *(f"=FUZZY_MELLIN(in_{name},{s})" for s in (1, 2, 3))]
                    for name in SHAPES
                ),
            ],
            formats={"M*": DECIMAL_4},
        ),
        Result(
            "moments",
            "Moments and ranks",
            f"FUZZY_RANK({NUMBERS})",
            formats={"Rank": "0", "*": DECIMAL_4},
        ),
        *(
            Chart(
                f"Figure {number}. The {name} number",
                "scatter",
                [
                    Series(f"out_membership[{name.title()}]", name="Membership", look="line"),
                    Series(f"out_density[{name.title()}]", name="Density", look="dashed"),
                ],
                "x",
                "Membership or density",
            )
            for number, name in enumerate(SHAPES, 1)
        ),
    ],
    note="The density is h times the membership. Its mean is M(2), and its variance M(3) - M(2)².",
    workings=True,
)

SURVEY = [
    Sheet(
        "Survey",
        "Ratings from several respondents",
        [
            Input(
                "survey",
                "Answers{example_survey: (invented)|}",
                "standin-survey.csv",
                "both",
                is_data=True,
                goes_with="ratings",
            )
        ],
        note="Respondent, alternative, then the criteria. A blank is no answer.",
    ),
    Sheet(
        "Survey ranking",
        "The respondents' joint ranking",
        [
            Options("Options", [Option("merge", "Merge the answers by their", "mean", choices=("mean", "mode"))]),
            Result(
                "joint",
                "Scores and ranks from the survey",
                saw(ratings="out_merged"),
                "rows",
                formats=SCORES,
                shades=WINNER,
            ),
            Result("merged", "Merged ratings", "FUZZY_AGGREGATE(in_survey,in_merge,in_scale)", "both", reported=False),
        ],
        needs=["survey"],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The figures behind Summary and the charts",
    [
        MARGINS,
        *(
            Result(view, view.title(), f'FUZZY_CURVE({NUMBERS},100,"{view}")', "rows", formats={"*": DECIMAL_4})
            for view in ("membership", "density")
        ),
        Result("ends", "The best and the worst", 'TABLE_SORT(out_ranking,"Rank","min",12)', "rows", formats=SCORES),
        Result("curves", "The scores", "FUZZY_CURVE(out_ranking,20)", "both", formats={"*": DECIMAL_4}),
    ],
)

PAPER = Paper(
    [
        Comparison(
            "Table 4. Means, variances and ranks",
            "table-4.csv",
            {heading: f"out_hotels[{heading}]" for heading in ("Mean", "Variance", "Rank")},
        ),
        Comparison("Table 4. Lower and middle vertices", "table-4.csv", {"a": "out_hotels[a]", "b": "out_hotels[b]"}),
        Comparison(
            "Table 4. Upper vertices",
            "table-4.csv",
            {"c": "out_hotels[c]"},
            "erratum",
            note="The printed mean and variance of H4 come from the right value, 0.905.",
        ),
        Comparison("The hotel added in the text", "added-variant-text.csv", "out_six_hotels"),
    ],
    workings=[
        Printed("scale", "Table 2 as printed", "scale.csv"),
        Printed("weights", "The weights as printed", "weights.csv"),
        Printed("ratings", "Table 3 as printed", "ratings.csv"),
        Printed("added", "The added hotel", "ratings-added.csv"),
        Result("hotels", "Five hotels", printed_saw("paper_ratings"), formats=SCORES),
        Result("six_hotels", "Six hotels", printed_saw("TABLE_STACK(paper_ratings,paper_added)"), formats=SCORES),
    ],
)

STUDY = Study(
    title="Choosing from ratings in words",
    field="decisions",
    question="Which alternative is best when the ratings are words such as good or fair, and how uncertain is each "
    "score?",
    citation='Dariusz Kacprzak and Katarzyna Rudnik, "Podejmowanie decyzji z wykorzystaniem rozmytej metody SAW i '
    'transformaty Mellina".',
    data="The scale, the weights and the ratings of six hotels are the paper's. The survey is invented.",
    errata=["Table 4: the upper vertex of H4 is 0.905, not 0.910. The ranking is not affected."],
    sheets=[*DATA, *RANKING, MELLIN, *SURVEY, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every rating lies on the scale.",
            "NOT(out_ranking[#has unscaled])",
            "Some ratings are numbers off the scale, so the criteria with the largest numbers decide. Rate in the "
            "scale's codes, or rescale them.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Each word of the scale stands for a triangular fuzzy number. An alternative's score is the weighted sum of "
    "its ratings, vertex by vertex. Scaled to an area of 1, the score is a density, whose mean and variance follow "
    "from the Mellin transform. The highest mean wins, and of equal means the smaller variance. Each weight is then "
    "moved, with the others in proportion, until another alternative leads.",
    synonyms=["simple additive weighting", "weighted sum", "linguistic ratings", "MCDA", "liczby rozmyte"],
)
