from quantsheet.templates.kit import (
    DECIMAL_4,
    PERCENT,
    WHOLE,
    Button,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.bankruptcy_ensembles.paper import PAPER
from quantsheet.templates.studies.confusion_blocks import COUNTS_AND_RATES, EVENT, event_block

METHODS = ("lda", "cart", "knn", "svm", "bayes", "stack", "gbm", "forest")
ENSEMBLES = ("gbm", "forest", "stack")
SAMPLES = {"balanced": "out_balanced_firms", "unbalanced": "in_firms"}
BALANCED, TEST = "in_balanced", "is_test"
BEFORE_FLAGS = "COLUMNS(in_firms)" + "".join(f'-COUNTIF(INDEX(in_firms,1,0),"{flag}")' for flag in (BALANCED, TEST))
OUTCOME = "MATCH(in_outcome,INDEX(in_firms,1,0),0)"
MEASURES = {"n": WHOLE, "*": "0.000"}
RISK = {"Share": PERCENT, "Mean probability": PERCENT, "Event rate": PERCENT}
KNOWN = When("ISNUMBER(MATCH(in_outcome,INDEX(in_new,1,0),0))", "Off: the new firms have no outcome column.")


def outcome_and_ratios(firms: str) -> str:
    """The outcome, and the ratios to its left. The first column stays out, or firms' numbers would pass for a ratio."""
    return f"INDEX({firms},0,{OUTCOME}),INDEX({firms},1,2):INDEX({firms},ROWS({firms}),{OUTCOME}-1)"


def marked(firms: str, flag: str) -> str:
    """Which firms have a 1 under that heading; 0 if there is no such column."""
    return f'IFERROR(1*(TABLE_VALUES({firms},"{flag}")=1),0)'


def classified(sample: str, show: str, methods: tuple[str, ...] = METHODS, new_cases: str = '""') -> str:
    settings = f"{new_cases},{EVENT},in_cutoff,out_{sample}_options,in_seed"
    return f'CLASSIFY({outcome_and_ratios(SAMPLES[sample])},"{",".join(methods)}",{settings},"{show}")'


def part(sample: str, name: str) -> str:
    return f'TABLE_ROWS({classified(sample, "summary")},"Part","{name}")'


def roc(methods: str, show: str) -> str:
    actual, scores = (f'TABLE_COLUMNS(TABLE_ROWS(out_scores,"Part","test"),"{each}")' for each in ("Actual", methods))
    return f'ROC_CURVE({actual},{scores},{EVENT},"show={show}")'


def fit_options(sample: str) -> Cells:
    passed = [[key, f'=IF(in_{key}="","",in_{key})'] for key in ("test_share", "folds", "tune", "trees")]
    last = ["test_last", f"=SUMPRODUCT({marked(SAMPLES[sample], TEST)})"]
    return Cells(
        f"{sample}_options", f"Options, {sample}", [["Option", "Value"], last, *passed], formats={"*": "General"}
    )


def confusion(method: str, column: int) -> str:
    actual, scores = "TABLE_COLUMNS(in_new,in_outcome)", f'TABLE_COLUMNS(out_new_scores,"{method}")'
    return f"TABLE_VALUES(CONFUSION_STATS({actual},{scores},{EVENT},in_cutoff),{column})"


def risk_classes(name: str, title: str, heading: str) -> Result:
    return Result(
        name, title, f'RISK_CLASSES(TABLE_COLUMNS(out_new_scores,"{heading}"),in_breaks)', "rows", formats=RISK
    )


DATA = [
    Sheet(
        "Sample",
        "Failed and healthy firms",
        [Input("firms", "Firms", "standin-firms.csv", "both")],
        note="The firm, its ratios, the outcome, then two optional flags. in_balanced is 1 in the balanced sample; "
        "is_test is 1 in the test rows, which come last. Without it the split is random. The example is simulated.",
    ),
    Sheet(
        "New firms",
        "Firms to score",
        [Input("new", "Firms", "standin-new-firms.csv", "both", goes_with="firms")],
        note="The same ratio headings as in the sample. The outcome is optional. The example is simulated.",
    ),
    Sheet(
        "Settings",
        "Training and scoring",
        [
            Options(
                "Options",
                [
                    Option(
                        "outcome",
                        "Heading of the outcome",
                        "Bankrupt",
                        choices="in_firms[#headings]",
                        blank_means=f"INDEX(in_firms,1,{BEFORE_FLAGS})",
                        goes_with="firms",
                        note="Blank: the last before the flags",
                    ),
                    Option(
                        "positive", "A failed firm is marked", 1, goes_with="firms", note="Blank: 1, yes, or the rarer"
                    ),
                    Option("tune", "Tune by grid search", "no", choices=("no", "yes")),
                    Option(
                        "trees",
                        "Trees",
                        50,
                        note="Few, for speed. For a report choose yes above and leave this blank: about half a minute.",
                    ),
                    Option("folds", "Folds", 5),
                    Option("test_share", "Test share", 0.3, format="0%", note="Used only if no test rows are marked."),
                    Option("cutoff", "Cutoff", 0.5),
                    Option("seed", "Random seed", 0),
                    Option("bins", "Classes for screening", 5),
                    Option("prior", "True bankruptcy rate", 0.02, format=PERCENT),
                    Option("breaks", "Limits of the risk classes", "0.02; 0.11; 0.2; 0.5"),
                ],
            ),
            event_block("TABLE_VALUES(in_firms,in_outcome)"),
        ],
    ),
]

RESULTS = [
    Sheet(
        "Screening",
        "How much each ratio tells on its own",
        [
            Chart(
                "Symmetrical uncertainty",
                "bar",
                ["out_screen[Symmetrical uncertainty]"],
                "Ratio",
                "Symmetrical uncertainty",
            ),
            Result(
                "screen",
                "Table 1. The balanced sample",
                f"FEATURE_SCORES({outcome_and_ratios('out_balanced_firms')},in_bins)",
                "rows",
            ),
        ],
    ),
    Sheet(
        "Balanced",
        "Classifiers on the balanced sample",
        [
            Result("table_2", "Table 2. Cross-validation", part("balanced", "cv"), formats=MEASURES),
            Result("table_4", "Table 4. The test rows", part("balanced", "test"), formats=MEASURES),
            Result("auc", "Test AUC with DeLong's limits", roc(",".join(METHODS), "summary")),
            Chart(
                "ROC curves on the test rows",
                "scatter",
                [
                    Series(f"out_{method}_curve[Sensitivity]", f"out_{method}_curve[1 - specificity]", name=method)
                    for method in METHODS
                ],
                "1 - specificity",
                "Sensitivity",
                look="line",
                x_range=(0, 1),
                y_range=(0, 1),
            ),
            Result("tuning", "Settings tried", classified("balanced", "tuning"), "rows"),
        ],
        note="The stack is a small neural network on the scores of the first five methods.",
    ),
    Sheet(
        "Unbalanced",
        "Classifiers on all firms",
        [
            Result("table_3", "Table 3. Cross-validation", part("unbalanced", "cv"), formats=MEASURES),
            *(
                Result(
                    f"table_5_{name}",
                    f"Table 5. The ensembles on the {rows} rows",
                    f'TABLE_ROWS({part("unbalanced", name)},"Method","{",".join(ENSEMBLES)}")',
                    formats=MEASURES,
                )
                for name, rows in (("train", "training"), ("test", "test"))
            ),
        ],
        note="A forest all but memorises its training rows; judge it by cross-validation and the test rows.",
    ),
]

SCORED = classified("balanced", "predictions", ENSEMBLES, "in_new")
TRAINING_RATE = f'AVERAGE(1*(TABLE_VALUES(TABLE_ROWS(out_scores,"Part","train"),"Actual")={EVENT}))'
AT_PRIOR = f"out_new_scores[Mean]*in_prior/{TRAINING_RATE}"
SCORING = [
    Sheet(
        "Scoring",
        "The new firms' probability of default",
        [
            Columns(
                "table_6",
                "Table 6. Hits and misses",
                {
                    "Statistic": confusion("gbm", 1),
                    **{method: f'IFERROR({confusion(method, 2)},"undefined")' for method in ENSEMBLES},
                },
                "fixed",
                formats=COUNTS_AND_RATES,
                when=KNOWN,
            ),
            Columns(
                "new_scores",
                "By the three ensembles of the balanced sample",
                {
                    "Firm": "in_new[1]",
                    **{method: f'TABLE_VALUES({SCORED},"{method}")' for method in ENSEMBLES},
                    "Mean": f'TABLE_VALUES({SCORED},"Mean score")',
                    "Corrected": f'IF(out_new_scores[Mean]="","",{AT_PRIOR}/({AT_PRIOR}'
                    f"+(1-out_new_scores[Mean])*(1-in_prior)/(1-{TRAINING_RATE})))",
                },
                formats={"*": PERCENT},
            ),
        ],
        note="Training on equally many failed and healthy firms overstates the risk. Corrected moves the mean's odds "
        "to the true bankruptcy rate.",
        needs=["new"],
    ),
    Sheet(
        "Risk classes",
        "The new firms by class of risk",
        [
            Chart(
                "Firms in each class",
                "column",
                [Series("out_table_7[Count]", name="As trained"), Series("out_corrected[Count]", name="Corrected")],
                "Probability of default",
                "Firms",
            ),
            risk_classes("table_7", "Table 7. By the mean score", "Mean"),
            risk_classes("corrected", "Corrected to the true bankruptcy rate", "Corrected"),
        ],
    ),
]

WORKINGS = Sheet(
    "Workings",
    "The balanced sample, its scores and its curves",
    [
        *map(fit_options, SAMPLES),
        Result(
            "scores",
            "Scores",
            classified("balanced", "predictions"),
            "rows",
            formats={"*class": "General", "Actual": "General", "*": DECIMAL_4},
        ),
        *(Result(f"{method}_curve", f"ROC, {method}", roc(method, "points"), "rows") for method in METHODS),
        Result(
            "balanced_firms",
            "The balanced sample: all firms if none is marked",
            f'IF(SUMPRODUCT({marked("in_firms", BALANCED)})>0,TABLE_ROWS(in_firms,"{BALANCED}",1),'
            "TABLE_COLUMNS(in_firms,INDEX(in_firms,1,0)))",
            "both",
            formats={"*": "General"},
        ),
    ],
)

TEST_ROWS = marked("in_firms", TEST)
STUDY = Study(
    title="Bankruptcy risk by ensembles of classifiers",
    field="classification",
    question="Do boosting, a random forest and stacking foresee bankruptcy better than single classifiers, and which "
    "firms are at risk now?",
    citation='"Zastosowanie ensemble klasyfikatorów do oceny ryzyka upadłości przedsiębiorstw na przykładzie firm '
    'sektora produkcyjnego działających na Podkarpaciu", Rzeszów University of Technology.',
    data="The paper's firms come from a commercial database. Those here are simulated, in the same numbers and with "
    "the same eleven ratios, which the Paper workings list. The paper prints no tuning grids; those used "
    "are CLASSIFY's.",
    errata=["Formula 1: the legend calls both a and d correctly classed bankrupt firms; d is the healthy ones."],
    sheets=[*DATA, *RESULTS, *SCORING, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "The firms marked as test rows come last.",
            f"SUMPRODUCT({TEST_ROWS}*(ROW(in_firms[#labels])<=MAX(ROW(in_firms))-SUMPRODUCT({TEST_ROWS})))=0",
        ),
        Check(
            "Only the flags in_balanced and is_test follow the outcome; any other column there is not used.",
            f"{OUTCOME}={BEFORE_FLAGS}",
        ),
        Check(
            "Every method could be fitted to both samples.",
            f"COUNT(out_table_2[AUC],out_table_3[AUC])={2 * len(METHODS)}",
        ),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
