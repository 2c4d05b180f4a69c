from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    Button,
    Cells,
    Chart,
    Check,
    ColourScale,
    Columns,
    Figure,
    Figures,
    Highlight,
    Input,
    Option,
    Options,
    Paper,
    Printed,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import column_span
from quantsheet.templates.studies.cluster_blocks import contrasts
from quantsheet.templates.studies.neural_gas_segments.summary import DRAWN, FACTS, MAP, SUMMARY

SURVEY = "standin-survey.csv"
QUESTIONS = ("New product", "Innovation", "Smartphone")
ITEMS = tuple(f"L{number}" for number in range(1, 11))
SHARE = "0.0%"
POINTS = {"x": DECIMAL_4, "y": DECIMAL_4}
MEASURES = ("Adjusted Rand index", "Rand index", "Nowak's W")

SEGMENTS = column_span("out_segments", 1, 2)
HAS_ITEMS = When('in_items<>""', "Off: no rated items are listed on the Settings sheet.")
HAS_SEGMENTS = When("MAX(out_segments[Segment])>1", "Off: there is only one segment.")


def gas(view: str, seed: str = "in_seed") -> str:
    return f'CLUSTER_NEURAL_GAS(in_survey,in_clusters,in_norm,in_max_neurons,in_parameters,{seed},"{view}")'


def profile(view: str) -> str:
    return f'CLUSTER_PROFILE(out_rated,{SEGMENTS},"show={view}")'


def agreement(name: str, title: str, other: str, needs: tuple[str, ...] = ()) -> Result:
    return Result(
        name, title, f"GROUP_AGREEMENT({SEGMENTS},{other})", "rows", needs=needs, when=HAS_SEGMENTS, quiet=True
    )


def agreements(name: str, title: str, others: dict[str, str], needs: tuple[str, ...] = ()) -> Cells:
    rows = [[label, *(f"=out_{other}[{measure}, Value]" for measure in MEASURES)] for other, label in others.items()]
    return Cells(name, title, [["Against", *MEASURES], *rows], formats={"*": DECIMAL_2}, needs=needs)


def points(name: str, title: str, condition: str) -> Columns:
    """The rows of the map that meet a condition, which follow each other."""
    start, count = f"MATCH(1,1*{condition},0)", f"SUMPRODUCT(1*{condition})"
    formulas = {
        axis: f"INDEX(out_map,{start}+1,{column}):INDEX(out_map,{start}+{count},{column})"
        for column, axis in enumerate(POINTS, 4)
    }
    return Columns(name, title, formulas, formats=POINTS, when=When(f"{count}>0", "Off: no such component."))


def edges(component: int) -> Columns:
    is_edge = f'(out_map[Kind]="edge")*(out_map[Component]={component})'
    return points(f"map_edges_{component}", f"Edges of component {component}", is_edge)


DATA = [
    Sheet(
        "Survey",
        "The answers",
        [
            Input(
                "known",
                "Known grouping (optional)",
                SURVEY,
                columns=("Respondent", "True segment"),
                goes_with="survey",
                note="Only compared; never clustered.",
            ),
            Input(
                "survey",
                "Respondents by questions{example_survey: (simulated)|}",
                SURVEY,
                "both",
                columns=("Respondent", *QUESTIONS, *ITEMS),
            ),
        ],
        note="A row per respondent, under a header. Give single-choice answers as words and ratings as numbers. A row "
        'with a blank gets no segment. Head a column of respondents\' numbers "id", or it may be clustered too.',
    ),
    Sheet(
        "Settings",
        "How the network grows",
        [
            Options(
                "Options",
                [
                    Option("clusters", "Segments", 3, note="Blank: the network's components", assumed=True),
                    Option("max_neurons", "Most neurons", 79, note="Blank: 2√n", goes_with="survey"),
                    Option("norm", "Scaling of the ratings", "minmax", choices=("minmax", "zscore", "none")),
                    Option("seed", "Random seed", 0),
                    Option(
                        "questions",
                        "Questions of the pattern tree",
                        ", ".join(QUESTIONS),
                        note="Blank: the first two",
                        goes_with="survey",
                        blank_means='"1;2"',
                    ),
                    Option("min_share", "Least share of a typical answer", 0.5, format="0%"),
                    Option("items", "Rated items", ", ".join(ITEMS), goes_with="survey"),
                ],
            ),
            Input(
                "parameters", "Parameters", "parameters.csv", note="The first four are the paper's; it omits the rest."
            ),
        ],
        note="{example_survey:79 neurons, as in the paper, nearly memorise 131 people. |}With a dense network, set the "
        "number of segments, since its components split at random.",
    ),
]

NETWORK = Sheet(
    "Network",
    "The network and its segments",
    [
        Result("fit", "Fit", gas("fit"), formats={"Quant*": DECIMAL_4, "Total*": DECIMAL_4, "*": "0"}),
        MAP,
        Chart("Learning", "scatter", ["out_history[Quantisation error]"], "Signals", "Quantisation error", look="line"),
        Result("segments", "Segments", gas("summary"), "rows", formats={"Distance": DECIMAL_4}, reported=False),
    ],
    note="The quantisation error is the mean squared distance from a respondent to the nearest neuron. The "
    f"chart shows the network's connected parts, or components, up to the {len(DRAWN)} that hold the most respondents.",
)

PATTERNS = [
    Sheet(
        "Patterns",
        "The segments' typical answers",
        [
            Input("names", "Your names for the segments", "segment-names.csv", goes_with="survey"),
            Columns(
                "named",
                "Segments",
                {
                    "Segment": "out_tree[#labels]",
                    "Name": 'IFERROR(TABLE_VALUES(in_names,2,out_tree[#labels]),"")',
                    "Pattern": "out_tree[Pattern]",
                },
                needs=["names"],
            ),
            Result(
                "tree",
                "Typical answers, in the order of branching",
                f"SEGMENT_TREE(in_survey,{SEGMENTS},in_questions,in_min_share)",
                "both",
                formats={"* share": SHARE},
            ),
        ],
        note='Segments that give the same first answer share a letter. An answer that too few share reads "mixed".',
    ),
    Sheet(
        "Typical answers",
        "How everyone rated the items",
        [
            Result(
                "ratings",
                "Share of each rating, with the most frequent marked",
                f'TABLE_PIVOT(TABLE_ROWS({profile("frequencies")},"Group","all"),"Variable","Answer","Share")',
                "both",
                formats={"*": SHARE},
                shades=[Highlight("@=MAX(INDEX(out_ratings,ROW()-MIN(ROW(out_ratings))+1,0))")],
            ),
        ],
        when=HAS_ITEMS,
    ),
    Sheet(
        "Profiles",
        "How each segment rated the items",
        [
            Chart("Mean rating by segment", "line", "out_means", "Item", "Mean rating", look="both"),
            Result(
                "modes", "Most frequent ratings", profile("modes"), "rows", formats={"Share": SHARE}, reported=False
            ),
            Result(
                "means",
                "Mean rating, by segment",
                "TRANSPOSE(out_by_segment)",
                "both",
                formats={"*": DECIMAL_2},
                shades=[ColourScale()],
            ),
        ],
        when=HAS_ITEMS,
    ),
]

CHECK = Sheet(
    "Check",
    "Can the segments be trusted?",
    [
        agreements("stability", "Agreement with other runs", {"next_seed": "The next seed", "k_means": "k-means"}),
        agreements("validity", "Agreement with the known grouping", {"truth": "The known grouping"}, ("known",)),
        Result(
            "quality",
            "Quality of the segments",
            f'CLUSTER_QUALITY(out_coded,{SEGMENTS},"none")',
            formats={"Objects": "0", "Clusters": "0", "*": DECIMAL_4},
            when=HAS_SEGMENTS,
        ),
    ],
    note="An adjusted Rand index is 1 for the same grouping and near 0 for an unrelated one.",
)

WORKINGS = [
    Sheet(
        "Chart data",
        "The points of the charts",
        [
            Result("map", "The map", gas("map"), "rows", formats=POINTS, quiet=True),
            points("map_rows", "Respondents", '(out_map[Kind]="row")'),
            *map(edges, DRAWN),
            Result("history", "Learning", gas("history"), "rows", quiet=True),
        ],
        workings=True,
    ),
    Sheet(
        "Workings",
        "The other runs",
        [
            Result("reseeded", "Segments from the next seed", gas("summary", "in_seed+1"), "rows", quiet=True),
            Result(
                "centroids",
                "k-means",
                'CLUSTER_KMEANS(out_coded,MAX(out_segments[Segment]),"none")',
                "rows",
                quiet=True,
            ),
            agreement("next_seed", "Against the next seed", column_span("out_reseeded", 1, 2)),
            agreement("k_means", "Against k-means", column_span("out_centroids", 1, 2)),
            agreement("truth", "Against the known grouping", "in_known", ("known",)),
            Result("coded", "The answers as numbers", "ENCODE_SURVEY(in_survey)", "both", quiet=True),
        ],
    ),
    Sheet(
        "Rated items",
        "The rated items",
        [Result("rated", "Ratings", "TABLE_COLUMNS(in_survey,in_items)", "both", quiet=True)],
        when=HAS_ITEMS,
        workings=True,
    ),
    Sheet(
        "Segment means",
        "Mean ratings",
        [
            contrasts("out_by_segment"),
            Result(
                "by_segment",
                "Mean ratings, a row per segment",
                profile("means"),
                "both",
                headings={"Group": "Item \\ Segment"},
                quiet=True,
            ),
        ],
        workings=True,
    ),
]

PAPER = Paper(
    [
        Figures(
            "The sample, in per cent",
            [
                Figure(
                    "Own a mobile phone",
                    "90",
                    "paper_facts[Keypad phone %, Value]+paper_facts[Smartphone %, Value]",
                )
            ],
            note="Recomputed as the owners of keypad phones and of smartphones.",
        ),
        Printed("facts", "The survey, from the text", "survey-facts.csv"),
        Printed("items", "The rated items", "likert-items.csv", note="Reversed items are not recoded."),
        Printed("figure_1", "Figure 1. The patterns found", "figure-1.csv"),
    ],
    note="The paper prints neither its answers nor any figure of its network's results, so they cannot be recomputed.",
)

STUDY = Study(
    title="Buying patterns from a growing neural gas",
    field="clustering",
    question="Which segments are there among the respondents to a survey, and how does each typically answer?",
    citation='"Wykorzystanie samouczących się sieci neuronowych w analizie zachowań zakupowych i identyfikacji ich '
    'wzorców wśród konsumentów w wieku 60 lat i więcej". The copy that was used names no author.',
    data="The items and the network's parameters are the paper's. The 131 respondents are simulated to follow its "
    "three patterns, since it does not print its own.",
    sheets=[*DATA, NETWORK, *PATTERNS, CHECK, *WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Every respondent has a segment.",
            "COUNT(out_segments[Segment])=ROWS(out_segments)-1",
            "Respondents with a blank answer have no segment. Fill the blanks, or remove that question.",
        ),
        Check(
            "The next seed gives much the same segments (adjusted Rand index above 0.8).",
            "out_next_seed[Adjusted Rand index, Value]>0.8",
            "Another seed gives other segments (adjusted Rand index of 0.8 or less). Ask for fewer with the option "
            "clusters.",
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
    summary=SUMMARY,
    facts=FACTS,
    method="Ratings are scaled, and answers in words are coded as indicators. Fritzke's growing neural gas then places "
    "neurons among the respondents, adding them where the fit is worst. Each respondent goes to the nearest neuron. "
    "The segments are the network's connected parts or, if their number is given, a cut of Ward's tree of the neurons. "
    "They are compared with those of another random seed and of k-means by the adjusted Rand index.",
    synonyms=["market segmentation", "customer segments", "survey", "self-organising network", "segmentacja rynku"],
)
