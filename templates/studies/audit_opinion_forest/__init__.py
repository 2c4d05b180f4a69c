from quantsheet.templates.kit import (
    DECIMAL_2,
    DECIMAL_4,
    P_VALUE,
    PERCENT,
    Button,
    Cells,
    Chart,
    Check,
    Columns,
    Input,
    Option,
    Options,
    Result,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.kit.phrases import below_heading, count_where
from quantsheet.templates.studies.audit_opinion_forest.paper import PAPER
from quantsheet.templates.studies.audit_opinion_forest.summary import FACTS, MODELS, SUMMARY, TEST_CURVES
from quantsheet.templates.studies.confusion_blocks import (
    AUC_FORMATS,
    EVENT,
    counts_block,
    event_block,
    measures_block,
    roc_chart,
)

YEARS, OPINIONS = below_heading("in_reports", 2), below_heading("in_reports", 3)
ALL_ROWS, TRAINING_ROWS = "ROWS(out_in_order)", "1+INDEX(out_split,2,2)"
COMPLETE = "out_split[Without a year or an opinion, Reports]=0"
BOTH_PARTS = "AND(out_split[Training, Reports]>0,out_split[Test, Reports]>0)"
SPLIT = When(
    f"AND({COMPLETE},{BOTH_PARTS})",
    "Off: give each report a year and an opinion, and leave some on both sides of the first test year.",
)


def opinions(rows: str) -> str:
    return f"INDEX(out_in_order,1,3):INDEX(out_in_order,{rows},3)"


def features(rows: str) -> str:
    return f"INDEX(out_in_order,1,4):INDEX(out_in_order,{rows},COLUMNS(out_in_order))"


def logit(show: str, new_cases: str = '""') -> str:
    training = f"{opinions(TRAINING_ROWS)},{features(TRAINING_ROWS)}"
    return f'LOGIT_FIT({training},"",{new_cases},{EVENT},in_cutoff,"show={show}")'


def forest(show: str) -> str:
    """Every view passes the same arguments, the new reports too, so that one forest serves them all."""
    arguments = f'{opinions(ALL_ROWS)},{features(ALL_ROWS)},"forest",in_new,{EVENT},in_cutoff,out_settings,in_seed'
    return f'CLASSIFY({arguments},"{show}")'


def roc(scores: str, show: str, models: tuple[str, ...] = MODELS) -> str:
    """The table of `scores` has the company, the actual opinion and then the models' columns."""
    first, last = (3 + MODELS.index(model) for model in (models[0], models[-1]))
    columns = f"INDEX({scores},1,{first}):INDEX({scores},ROWS({scores}),{last})"
    return f'ROC_CURVE(INDEX({scores},0,2),{columns},{EVENT},"show={show}")'


def in_part(model: str, part: str) -> tuple[str, str]:
    return "out_scores[Actual]", f'IF(out_scores[Part]="{part}",out_scores[{model}],"")'


DATA = Sheet(
    "Data",
    "Financial statements and their audit opinions",
    [
        Options(
            "Options",
            [
                Option(
                    "first_test",
                    "First test year",
                    2013,
                    blank_means="MAX(INDEX(in_reports,0,2))",
                    goes_with="reports",
                    note="Blank: the last",
                ),
                Option(
                    "positive",
                    "A modified opinion is marked",
                    1,
                    goes_with="reports",
                    note="Blank: 1, yes, or the rarer",
                ),
                Option("trees", "Trees", 500, blank_means="500"),
                Option("cutoff", "Cutoff", 0.5),
                Option("seed", "Random seed", 0),
            ],
        ),
        Cells(
            "split",
            "The split",
            [
                ["Part", "Reports"],
                ["Training", "=" + count_where(f"ISNUMBER({YEARS})*({YEARS}<in_first_test)")],
                ["Test", "=" + count_where(f"ISNUMBER({YEARS})*({YEARS}>=in_first_test)")],
                ["Without a year or an opinion", "=" + count_where(f'1-ISNUMBER({YEARS})*({OPINIONS}<>"")')],
            ],
            reported=False,
        ),
        event_block(OPINIONS),
        Input("reports", "Reports", "standin-reports.csv", "both", least_columns=4),
    ],
    note="Company, year, opinion, then any features.{example_reports: The example is simulated.|}",
)

P = "out_logit[p-value]"
LOGIT = Sheet(
    "Logit",
    "The logit, on the training years",
    [
        Result("logit_fit", "Fit of the logit", logit("fit"), formats={"p-value": P_VALUE}, quiet=True),
        Result(
            "logit_hits",
            "Hits and misses",
            logit("confusion"),
            formats={"Accuracy": PERCENT},
            quiet=True,
            reported=False,
        ),
        Columns(
            "table_2",
            "Table 2. Estimates of the logit",
            {
                "Term": "out_logit[#labels]",
                **{heading: f"out_logit[{heading}]" for heading in ("Estimate", "Standard error", "z", "p-value")},
                "Stars": f'REPT("*",({P}<0.1)+({P}<0.05)+({P}<0.01))',
                "VIF": 'IFERROR(TABLE_VALUES(out_vif,"VIF",out_logit[#labels]),"")',
            },
            formats={
                "Estimate": "0.000E+00",
                "Standard error": "0.000E+00",
                "p-value": P_VALUE,
                **dict.fromkeys(("z", "VIF"), DECIMAL_2),
            },
            note="A positive estimate raises the odds of a modified opinion. Stars mark 10%, 5% and 1%. VIF is the "
            "variance inflation factor.",
        ),
    ],
    when=SPLIT,
)

FOREST = Sheet(
    "Forest",
    "What the random forest relies on",
    [
        Chart(
            "Figure 2. Gini importance",
            "bar",
            ["out_importance[Gini importance]"],
            "Feature",
            "Share of the fall in impurity",
        ),
        Chart(
            "Margins of the training reports",
            "stacked_column",
            ["out_margins[Modified]", "out_margins[Unmodified]"],
            "Reports in order of margin",
            "Out-of-bag margin",
            x_numbers=False,
            y_range=(-1, 1),
            note="Votes for the true opinion less those for the other; below 0 is a miss. Blue is modified.",
            reported=False,
        ),
        Columns(
            "importance",
            "Importance of each feature",
            {heading: f"out_ranked[{heading}]" for heading in ("Feature", "Gini importance", "AUC lost")},
            formats={"Gini importance": PERCENT, "AUC lost": DECIMAL_4},
            note="Gini favours continuous features over 0/1 ones. The test AUC lost by shuffling does not.",
        ),
    ],
    when=SPLIT,
)

COMPARISON = Sheet(
    "Comparison",
    "The forest against the logit",
    [
        Result("test_auc", "AUC on the test years", roc("out_test_scores", "summary"), formats=AUC_FORMATS, quiet=True),
        Result("auc_gap", "DeLong's test on the test years", roc("out_test_scores", "compare"), quiet=True),
        measures_block(
            "table_1",
            "Table 1. Hits and misses at a cutoff of {cutoff:label}",
            "out_counts",
            turned=True,
            note="The forest's training results are out of bag: a report is judged by the trees that never saw it.",
        ),
        TEST_CURVES,
        Result(
            "auc",
            "AUC on all reports",
            roc("out_scores", "summary"),
            formats=AUC_FORMATS,
            quiet=True,
            note="As in the paper, the training reports count too, which flatters the logit that was fitted to them.",
        ),
        roc_chart("Figure 1. ROC curves, all reports", {model: f"out_{model.lower()}_curve" for model in MODELS}),
    ],
    when=SPLIT,
)

NEW = Sheet(
    "New cases",
    "The chance of a modified opinion for other statements",
    [
        Columns(
            "new_scores",
            "Probability of a modified opinion",
            {
                "Company": "out_new_logit[#labels]",
                "Forest": "out_new_forest[forest]",
                "Logit": "out_new_logit[Probability]",
            },
            formats={"*": PERCENT},
        ),
        Input("new", "New statements", "standin-new-reports.csv", "both", goes_with="reports"),
    ],
    note="The same feature headings as on the Data sheet.{example_new: The example's are invented.|}",
    needs=["new"],
    when=SPLIT,
)

SCORES = ("Company", "Actual", *MODELS)
WORKINGS = Sheet(
    "Workings",
    "Scores and curves",
    [
        Cells(
            "settings",
            "The forest's options",
            [["Option", "Value"], ["test_last", "=out_split[Test, Reports]"], ["trees", "=in_trees"], ["folds", 0]],
        ),
        counts_block(
            "counts", {f"{model}, {part}": in_part(model, part) for model in MODELS for part in ("train", "test")}
        ),
        Result("votes", "The forest's votes", forest("oob"), "rows", reported=False),
        Result("fitted", "The logit's probabilities", logit("predictions", features(ALL_ROWS)), "rows", quiet=True),
        Columns(
            "scores",
            "Scores",
            {
                "Company": "out_in_order[#labels]",
                "Actual": "out_votes[Actual]",
                "Forest": "out_votes[Score]",
                "Logit": "out_fitted[Probability]",
                "Part": "out_votes[Part]",
            },
        ),
        Columns(
            "test_scores",
            "Scores in the test years",
            {
                heading: f"INDEX(out_scores,{TRAINING_ROWS}+1,{column}):INDEX(out_scores,ROWS(out_scores),{column})"
                for column, heading in enumerate(SCORES, 1)
            },
        ),
        Result(
            "by_margin",
            "The training reports by margin",
            'TABLE_SORT(TABLE_ROWS(out_votes,"Part","train"),"Margin","min")',
            "rows",
            quiet=True,
        ),
        Columns(
            "margins",
            "Margins in order",
            {
                "Margin": "out_by_margin[Margin]",
                "Modified": f"out_margins[Margin]*(out_by_margin[Actual]={EVENT})",
                "Unmodified": "out_margins[Margin]-out_margins[Modified]",
            },
        ),
        *(
            Result(f"{model.lower()}{name}_curve", f"ROC, {model.lower()}, {rows}", formula, "rows", quiet=True)
            for name, rows in (("", "all reports"), ("_test", "test years"))
            for model in MODELS
            for formula in [roc(f"out{name}_scores", "points", (model,))]
        ),
        Result("logit", "The logit in full", logit("summary"), "rows", quiet=True),
        Result("vif", "Variance inflation", logit("vif"), "rows", quiet=True),
        Result("ranked", "Importance", f'TABLE_SORT({forest("importance")},"Gini importance")', "rows", quiet=True),
        Result("new_forest", "New cases, forest", forest("predictions"), "rows", needs=["new"], reported=False),
        Result("new_logit", "New cases, logit", logit("predictions", "in_new"), "rows", needs=["new"], quiet=True),
        Result(
            "in_order",
            "The reports in order of year",
            'TABLE_SORT(in_reports,2,"min")',
            "both",
            formats={"*": "General"},
        ),
    ],
    when=SPLIT,
)

STUDY = Study(
    title="Predicting a modified audit opinion",
    field="classification",
    question="Which statements are likely to get a modified audit opinion, and does a random forest tell better than "
    "a logit?",
    citation='"Zastosowanie algorytmu lasów losowych do prognozowania modyfikacji opinii biegłego rewidenta".',
    data="The paper's 774 reports come from commercial databases. Those here are simulated, with thresholds that a "
    "forest can find and a logit cannot. As in the paper, the same companies occur in the training and the test years.",
    errata=[
        "Table 1: the forest's test matrix is transposed. It should read 99, 23 and 36, 42.",
        "The text's true positive and true negative rates are the precision and the negative predictive value. The "
        "logit's sensitivity is 21.6%, not 67.2%, and the forest's 47.6%, not 64.3%.",
    ],
    sheets=[DATA, COMPARISON, FOREST, LOGIT, NEW, WORKINGS],
    paper=PAPER,
    checks=[
        Check(
            "Each report has a year and an opinion.",
            COMPLETE,
            "Some reports lack an opinion in column 3, or a number for the year in column 2; complete or delete them.",
        ),
        Check(
            "There are reports to train on and reports to test on.",
            BOTH_PARTS,
            "No reports lie on one side of the first test year; change the option first_test, or add earlier years.",
        ),
        Check(
            "No feature's variance inflation factor is over 10.",
            "MAX(out_table_2[VIF])<=10",
            "Some features nearly repeat others (VIF over 10), so the logit's estimates for them are unreliable; "
            "delete one of each such set.",
        ),
    ],
    summary=SUMMARY,
    facts=FACTS,
    method="A random forest and a logistic regression are trained on the earlier reports and judged on the later ones. "
    "The AUC, the area under the ROC curve, is the chance that a modified opinion gets a higher score than an "
    "unmodified one; its limits and the paired test of the two models are DeLong's. A feature's importance is its "
    "share of the trees' fall in Gini impurity, and the test AUC that is lost when its values are shuffled.",
    synonyms=["qualified opinion", "going concern", "random forest", "ROC", "AUC", "opinia biegłego", "lasy losowe"],
    buttons=[Button("New seed", "add", "seed", 1)],
)
