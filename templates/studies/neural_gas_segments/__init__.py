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
    Series,
    Sheet,
    Study,
    When,
)

SURVEY = "standin-survey.csv"
QUESTIONS = ("New product", "Innovation", "Smartphone")
ITEMS = tuple(f"L{number}" for number in range(1, 11))
SHARE = "0.0%"
POINTS = {"x": DECIMAL_4, "y": DECIMAL_4}
DRAWN = range(1, 6)  # the components whose edges the chart shows
MEASURES = ("Adjusted Rand index", "Rand index", "Nowak's W")

SEGMENTS = 'TABLE_COLUMNS(out_segments,"Segment")'
HAS_ITEMS = When('in_items<>""', "Off: no rated items are listed on the Settings sheet.")
HAS_SEGMENTS = When("MAX(out_segments[Segment])>1", "Off: there is only one segment.")


def gas(view: str, seed: str = "in_seed") -> str:
    return f'CLUSTER_NEURAL_GAS(in_survey,in_clusters,in_norm,in_max_neurons,in_parameters,{seed},"{view}")'


def profile(view: str) -> str:
    return f'CLUSTER_PROFILE(TABLE_COLUMNS(in_survey,in_items),{SEGMENTS},"show={view}")'


def agreement(name: str, title: str, other: str, needs: tuple[str, ...] = ()) -> Cells:
    measures = f"GROUP_AGREEMENT({SEGMENTS},{other})"
    rows = [[measure, f'=TABLE_VALUES({measures},"Value","{measure}")'] for measure in MEASURES]
    return Cells(name, title, [["Statistic", "Value"], *rows], formats={"*": DECIMAL_4}, needs=needs)


def points(kind: str) -> str:
    return f'TABLE_ROWS({gas("map")},"Kind","{kind}")'


def mapped(kind: str) -> Result:
    return Result(f"map_{kind}s", f"{kind.title()}s", points(kind), "rows", formats=POINTS)


def edges(component: int) -> Columns:
    line = f'TABLE_ROWS({points("edge")},"Component",{component})'
    return Columns(
        f"map_edges_{component}",
        f"Edges of component {component}",
        {axis: f'TABLE_VALUES({line},"{axis}")' for axis in POINTS},
        formats=POINTS,
        when=When(f"MAX(out_map_neurons[Component])>={component}", "Off: no such component."),
    )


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
                "Respondents by questions (example: simulated)",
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
                    Option("clusters", "Segments", 3, note="Blank: the network's components"),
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
        note="79 neurons, as in the paper, nearly memorise 131 people. With so dense a network, set the number of "
        "segments, since its components split at random.",
    ),
]

NETWORK = Sheet(
    "Network",
    "The network and its segments",
    [
        Result("fit", "Fit", gas("fit"), formats={"Quant*": DECIMAL_4, "Total*": DECIMAL_4, "*": "0"}),
        Chart(
            "Respondents and the network's edges",
            "scatter",
            [
                Series("out_map_rows[y]", "out_map_rows[x]", name="Respondents"),
                *(
                    Series(f"out_map_edges_{each}[y]", f"out_map_edges_{each}[x]", name=f"Part {each}", look="line")
                    for each in DRAWN
                ),
            ],
            "First principal component",
            "Second principal component",
        ),
        Chart("Learning", "scatter", ["out_history[Quantisation error]"], "Signals", "Quantisation error", look="line"),
        Result("segments", "Segments", gas("summary"), "rows", formats={"Distance": DECIMAL_4}),
    ],
    note="The quantisation error is the mean squared distance from a respondent to the nearest neuron. The "
    f"chart shows the network's connected parts, or components, up to the {len(DRAWN)} that hold the most respondents.",
)

PATTERNS = [
    Sheet(
        "Patterns",
        "The segments' buying patterns",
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
                "After Figure 1. Typical answers, in the order of branching",
                f"SEGMENT_TREE(in_survey,{SEGMENTS},in_questions,in_min_share)",
                "both",
                formats={"* share": SHARE},
            ),
        ],
        note='Segments that give the same first answer share a letter. An answer that too few share reads "mixed". The '
        "paper's own three patterns are on the Paper sheet.",
    ),
    Sheet(
        "Typical answers",
        "How everyone rated the items",
        [
            Printed("items", "The example's items", "likert-items.csv", note="Reversed items are not recoded."),
            Result(
                "ratings",
                "After Table 2. Share of each rating, with the most frequent marked",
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
            Result("modes", "Most frequent ratings", profile("modes"), "rows", formats={"Share": SHARE}),
            Result(
                "means",
                "Mean rating, by segment",
                f"TRANSPOSE({profile('means')})",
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
        agreement("next_seed", "Against the next seed", f'TABLE_COLUMNS({gas("summary", "in_seed+1")},"Segment")'),
        agreement(
            "k_means",
            "Against k-means with as many clusters",
            'TABLE_COLUMNS(CLUSTER_KMEANS(ENCODE_SURVEY(in_survey),MAX(out_segments[Segment]),"none"),"Cluster")',
        ),
        agreement("truth", "Against the known grouping", "in_known", ("known",)),
        Result(
            "quality",
            "Quality of the segments",
            f'CLUSTER_QUALITY(ENCODE_SURVEY(in_survey),{SEGMENTS},"none")',
            formats={"Objects": "0", "Clusters": "0", "*": DECIMAL_4},
            when=HAS_SEGMENTS,
        ),
    ],
    note="An adjusted Rand index is 1 for the same grouping and near 0 for an unrelated one.",
)

CHART_DATA = Sheet(
    "Chart data",
    "The points of the charts",
    [mapped("row"), mapped("neuron"), *map(edges, DRAWN), Result("history", "Learning", gas("history"), "rows")],
)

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
    sheets=[*DATA, NETWORK, *PATTERNS, CHECK, CHART_DATA],
    paper=PAPER,
    checks=[
        Check("Every respondent has a segment.", "COUNT(out_segments[Segment])=ROWS(out_segments)-1"),
        Check(
            "The next seed gives much the same segments (adjusted Rand index above 0.8).",
            "out_next_seed[Adjusted Rand index, Value]>0.8",
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
