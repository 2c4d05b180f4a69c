from collections.abc import Iterable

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
from quantsheet.templates.kit.phrases import at_largest, column_headed, count_where, with_heading
from quantsheet.templates.studies.bankruptcy_ensembles.paper import PAPER
from quantsheet.templates.studies.bankruptcy_ensembles.summary import (
    BALANCED,
    CURVES,
    DRAWN,
    ENSEMBLES,
    FACTS,
    HAS_BALANCED,
    NAMES,
    SINGLE,
    SUMMARY,
    TEST,
    marked,
)
from quantsheet.templates.studies.confusion_blocks import AUC_FORMATS, EVENT, counts_block, event_block, measures_block

SAMPLES = {"balanced": "out_balanced_firms", "unbalanced": "in_firms"}
BEFORE_FLAGS = "COLUMNS(in_firms)" + "".join(f'-COUNTIF(INDEX(in_firms,1,0),"{flag}")' for flag in (BALANCED, TEST))
OUTCOME = "MATCH(in_outcome,INDEX(in_firms,1,0),0)"
MEASURES = {"n": WHOLE, "*": "0.000"}
RISK = {"Share": PERCENT, "Mean probability": PERCENT, "Event rate": PERCENT}
KNOWN = When("ISNUMBER(MATCH(in_outcome,INDEX(in_new,1,0),0))", "Off: the new firms have no outcome column.")
TWO_SAMPLES = When(HAS_BALANCED, "Off: no balanced sample is marked, so the sheet Balanced has all firms.")


def outcome_and_ratios(firms: str) -> str:
    """The outcome, and the ratios to its left. The first column stays out, or firms' numbers would pass for a ratio."""
    return f"INDEX({firms},0,{OUTCOME}),INDEX({firms},1,2):INDEX({firms},ROWS({firms}),{OUTCOME}-1)"


def classified(sample: str, show: str, methods: Iterable[str] = NAMES, new_cases: str = '""') -> str:
    settings = f"{new_cases},{EVENT},in_cutoff,out_{sample}_options,in_seed"
    return f'CLASSIFY({outcome_and_ratios(SAMPLES[sample])},"{",".join(methods)}",{settings},"{show}")'


def part(name: str, title: str, sample: str, rows: str, reported: bool = True) -> Result:
    formula = f'TABLE_ROWS(out_{sample}_measures,"Part","{rows}")'
    return Result(name, title, formula, formats=MEASURES, reported=reported)


def on_test(heading: str) -> str:
    return with_heading("out_test_scores", f'"{heading}"')


def roc(scores: str, show: str) -> str:
    return f'ROC_CURVE({on_test("Actual")},{scores},{EVENT},"show={show}")'


def best_of(first: int, count: int) -> str:
    """Of some neighbouring methods, the one with the best AUC in cross-validation, which the test rows do not sway."""
    names, aucs = (
        f"(INDEX(out_table_2,{first + 1},{column}):INDEX(out_table_2,{first + count},{column}))"
        for column in (1, "COLUMNS(out_table_2)")
    )
    return "=" + at_largest(names, aucs)


def fit_options(sample: str) -> Cells:
    passed = [[key, f'=IF(in_{key}="","",in_{key})'] for key in ("test_share", "folds", "tune", "trees")]
    last = ["test_last", f"=SUMPRODUCT({marked(SAMPLES[sample], TEST)})"]
    return Cells(
        f"{sample}_options", f"Options, {sample}", [["Option", "Value"], last, *passed], formats={"*": "General"}
    )


def risk_classes(name: str, title: str, heading: str) -> Result:
    scores = with_heading("out_new_scores", f'"{heading}"')
    return Result(name, title, f"RISK_CLASSES({scores},in_breaks)", "rows", formats=RISK)


DATA = [
    Sheet(
        "Sample",
        "Failed and healthy firms",
        [Input("firms", "Firms", "standin-firms.csv", "both", least_columns=3)],
        note="The firm, its ratios, the outcome, then two optional flags. in_balanced is 1 in the balanced sample; "
        "is_test is 1 in the test rows, which come last. Without it the split is random."
        "{example_firms: The example is simulated.|}",
    ),
    Sheet(
        "New firms",
        "Firms to score",
        [Input("new", "New firms", "standin-new-firms.csv", "both", goes_with="firms")],
        note="The same ratio headings as in the sample. The outcome is optional."
        "{example_new: The example is simulated.|}",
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
                    Option("prior", "True bankruptcy rate", 0.02, format=PERCENT, assumed=True),
                    Option("breaks", "Limits of the risk classes", "0.02; 0.11; 0.2; 0.5"),
                ],
            ),
            event_block(column_headed("in_firms", "in_outcome")),
        ],
    ),
]

ALL_SCORES = f"{on_test(SINGLE['lda'])}:{on_test(ENSEMBLES['forest'])}"
RESULTS = [
    Sheet(
        "Balanced",
        "Classifiers on {sample}",
        [
            part("table_2", "Table 2. Cross-validation in the training rows", "balanced", "cv"),
            part("table_4", "Table 4. The test rows", "balanced", "test"),
            Result("auc", "Test AUC with 95% limits", roc(ALL_SCORES, "summary"), formats=AUC_FORMATS, quiet=True),
            Result(
                "auc_gap",
                "DeLong's test on the test rows",
                roc("out_finalists", "compare"),
                quiet=True,
                note="The best of each kind in cross-validation: {ensemble} and {single}.",
            ),
            CURVES,
            Result(
                "tuning",
                "Settings tried",
                classified("balanced", "tuning"),
                "rows",
                headings=NAMES,
                quiet=True,
                reported=False,
            ),
        ],
        note="Boosting, the random forest and stacking are the ensembles. Stacking is a small neural network on the "
        "scores of the five single methods.",
    ),
    Sheet(
        "Unbalanced",
        "Classifiers on all firms",
        [
            part("table_3", "Table 3. Cross-validation in all firms' training rows", "unbalanced", "cv"),
            part("table_5_train", "Table 5. All firms' training rows", "unbalanced", "train", reported=False),
            part("table_5_test", "Table 5. All firms' test rows", "unbalanced", "test"),
        ],
        note="A forest all but memorises its training rows; judge it by cross-validation and the test rows.",
    ),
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
                "Table 1. Each ratio against the outcome, in {sample}",
                f"FEATURE_SCORES({outcome_and_ratios('out_balanced_firms')},in_bins)",
                "rows",
                quiet=True,
            ),
        ],
        note="Symmetrical uncertainty runs from 0, for a ratio that tells nothing, to 1. The models use every ratio, "
        "whatever its score.",
    ),
]

AT_PRIOR = "out_new_scores[Mean]*in_prior/out_rate[Failed, Share]"
SCORING = [
    Sheet(
        "Scoring",
        "The new firms' probability of default",
        [
            measures_block("table_6", "Table 6. Hits and misses among the new firms", "out_counts", turned=True),
            Result(
                "riskiest",
                "The new firms, the riskiest first",
                'TABLE_SORT(out_new_scores,"Mean")',
                "rows",
                formats={"*": "0.0%"},
            ),
            Columns(
                "new_scores",
                "In the order given",
                {
                    "Firm": "in_new[1]",
                    **{name: f"out_predicted[{method}]" for method, name in ENSEMBLES.items()},
                    "Mean": "out_predicted[Mean score]",
                    "Corrected": f'IF(out_new_scores[Mean]="","",{AT_PRIOR}/({AT_PRIOR}'
                    "+(1-out_new_scores[Mean])*(1-in_prior)/(1-out_rate[Failed, Share])))",
                },
                formats={"*": PERCENT},
                reported=False,
            ),
        ],
        note="The scores suit the training rows, in which {training_rate:.0%} of the firms failed. Corrected moves the "
        "mean's odds to a true bankruptcy rate of {prior:%}.",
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

IN_TRAINING = '(out_scores[Part]="train")'
FAILED = f"{count_where(f'{IN_TRAINING}*(out_scores[Actual]={EVENT})')}/{count_where(IN_TRAINING)}"
SCORE_FORMATS = {"*class": "General", "Actual": "General", "*": DECIMAL_4}
WORKINGS = Sheet(
    "Workings",
    "The balanced sample, its scores and its curves",
    [
        *map(fit_options, SAMPLES),
        Cells(
            "best",
            "The best in cross-validation",
            [
                ["Kind", "Method"],
                ["Ensemble", best_of(1 + len(SINGLE), len(ENSEMBLES))],
                ["Single", best_of(1, len(SINGLE))],
            ],
        ),
        Cells("rate", "The training rows", [["Firms", "Share"], ["Failed", f"={FAILED}"]]),
        counts_block(
            "counts",
            {name: (column_headed("in_new", "in_outcome"), f"out_new_scores[{name}]") for name in ENSEMBLES.values()},
            needs=["new"],
            when=KNOWN,
        ),
        *(
            Result(
                f"{sample}_measures",
                f"Measures, {sample}",
                classified(sample, "summary"),
                "rows",
                headings=NAMES,
                when=when,
                reported=False,
            )
            for sample, when in (("balanced", None), ("unbalanced", TWO_SAMPLES))
        ),
        Result(
            "scores",
            "Scores",
            classified("balanced", "predictions"),
            "rows",
            headings=NAMES,
            formats=SCORE_FORMATS,
            quiet=True,
        ),
        Result("test_scores", "The test rows", 'TABLE_ROWS(out_scores,"Part","test")', "rows", formats=SCORE_FORMATS),
        Columns(
            "finalists",
            "The test scores of the best",
            {
                heading: column_headed("out_test_scores", f"out_best[{kind}, Method]")
                for heading, kind in (("Best ensemble", "Ensemble"), ("Best single method", "Single"))
            },
        ),
        *(
            Result(f"{method}_curve", f"ROC, {method}", roc(on_test(NAMES[method]), "points"), "rows", quiet=True)
            for method in DRAWN
        ),
        Result(
            "predicted",
            "The new firms' scores",
            classified("balanced", "predictions", ENSEMBLES, "in_new"),
            "rows",
            needs=["new"],
            reported=False,
        ),
        Result(
            "balanced_firms",
            "The balanced sample: all firms if none is marked",
            f'IF({HAS_BALANCED},TABLE_ROWS(in_firms,"{BALANCED}",1),TABLE_COLUMNS(in_firms,INDEX(in_firms,1,0)))',
            "both",
            formats={"*": "General"},
            reported=False,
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
            "The last rows are tested, and they are not those marked; sort the firms so that is_test = 1 comes last.",
        ),
        Check(
            "Only the flags in_balanced and is_test follow the outcome.",
            f"{OUTCOME}={BEFORE_FLAGS}",
            "Columns to the right of the outcome are not used; move any ratios there to its left, or change the option "
            "outcome.",
        ),
        *(
            Check(
                f"Every method could be fitted to {firms}.",
                f"COUNT({table}[AUC])={len(NAMES)}",
                f"Some methods could not be fitted to {firms}; add firms, or lower the option folds.",
            )
            for firms, table in (("the main sample", "out_table_2"), ("all firms", "out_table_3"))
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="Five single classifiers and three ensembles are trained on the same firms and compared by stratified "
    "cross-validation. The best of each kind then meet on test rows that no fit has seen, by DeLong's paired test of "
    "their AUC, the chance that a failed firm scores higher than a healthy one. New firms get the mean score of the "
    "three ensembles; its odds are then moved from the training rows' share of failures to the true rate.",
    synonyms=["insolvency", "probability of default", "credit scoring", "boosting", "machine learning", "upadłość"],
    buttons=[Button("New seed", "add", "seed", 1)],
)
