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
    Series,
    Sheet,
    Study,
    When,
)
from quantsheet.templates.studies.audit_opinion_forest.paper import PAPER
from quantsheet.templates.studies.confusion_blocks import COUNTS_AND_RATES, EVENT, event_block

MODELS = ("Forest", "Logit")
ALL_ROWS, TRAINING_ROWS = "ROWS(in_reports)", "1+INDEX(out_split,2,2)"
IN_ORDER = "out_split[Out of order or blank, Reports]=0"
SPLIT = When(
    f"AND({IN_ORDER},out_split[Training, Reports]>0,out_split[Test, Reports]>0)",
    "Off: sort the reports by year, give each a year and an opinion, and leave some on both sides of the test year.",
)


def opinions(rows: str) -> str:
    return f"INDEX(in_reports,1,3):INDEX(in_reports,{rows},3)"


def features(rows: str) -> str:
    return f"INDEX(in_reports,1,4):INDEX(in_reports,{rows},COLUMNS(in_reports))"


def logit(show: str, new_cases: str = '""') -> str:
    training = f"{opinions(TRAINING_ROWS)},{features(TRAINING_ROWS)}"
    return f'LOGIT_FIT({training},"",{new_cases},{EVENT},in_cutoff,"show={show}")'


def forest(show: str) -> str:
    """Every view passes the same arguments, the new reports too, so that one forest serves them all."""
    arguments = f'{opinions(ALL_ROWS)},{features(ALL_ROWS)},"forest",in_new,{EVENT},in_cutoff,out_settings,in_seed'
    return f'CLASSIFY({arguments},"{show}")'


def voted(heading: str) -> str:
    return f'TABLE_VALUES({forest("oob")},"{heading}")'


def scored(columns: str, part: str = "") -> str:
    source = f'TABLE_ROWS(out_scores,"Part","{part}")' if part else "out_scores"
    return f'TABLE_COLUMNS({source},"{columns}")'


def roc(models: str, show: str, part: str = "") -> str:
    return f'ROC_CURVE({scored("Actual", part)},{scored(models, part)},{EVENT},"show={show}")'


def confusion(model: str, part: str, column: int) -> str:
    return f"TABLE_VALUES(CONFUSION_STATS({scored('Actual', part)},{scored(model, part)},{EVENT},in_cutoff),{column})"


def by_margin(heading: str) -> str:
    return f'TABLE_VALUES(TABLE_SORT(TABLE_ROWS(out_scores,"Part","train"),"Margin","min"),"{heading}")'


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
                ["Training", "=SUMPRODUCT(1*(in_reports[2]<in_first_test))"],
                ["Test", "=SUMPRODUCT(1*(in_reports[2]>=in_first_test))"],
                [
                    "Out of order or blank",
                    "=SUMPRODUCT(1*(INDEX(in_reports,3,2):INDEX(in_reports,ROWS(in_reports),2)"
                    "<INDEX(in_reports,2,2):INDEX(in_reports,ROWS(in_reports)-1,2)))"
                    '+SUMPRODUCT(1*(in_reports[2]=""))+SUMPRODUCT(1*(in_reports[3]=""))',
                ],
            ],
        ),
        event_block("in_reports[3]"),
        Input("reports", "Reports", "standin-reports.csv", "both"),
    ],
    note="Company, year, opinion, then any features, with the oldest year first. The example is simulated.",
)

P = "out_logit[p-value]"
LOGIT = Sheet(
    "Logit",
    "The logit, on the training years",
    [
        Result("logit_fit", "Fit", logit("fit"), formats={"p-value": P_VALUE}),
        Result("logit_hits", "Hits and misses", logit("confusion"), formats={"Accuracy": PERCENT}),
        Columns(
            "table_2",
            "Table 2. Estimates",
            {
                "Term": "out_logit[#labels]",
                **{heading: f"out_logit[{heading}]" for heading in ("Estimate", "Standard error", "z", "p-value")},
                "Stars": f'REPT("*",({P}<0.1)+({P}<0.05)+({P}<0.01))',
                "VIF": f'IFERROR(TABLE_VALUES({logit("vif")},"VIF",out_logit[#labels]),"")',
            },
            formats={"Estimate": "0.000E+00", "Standard error": "0.000E+00", "p-value": P_VALUE, "VIF": DECIMAL_2},
            note="Stars mark 10%, 5% and 1%.",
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
            [Series("out_importance[Gini importance]", "out_importance[Feature]")],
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
        ),
        Result(
            "importance",
            "Importance",
            f'TABLE_SORT({forest("importance")},"Gini importance")',
            "rows",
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
        Columns(
            "table_1",
            "Table 1. Hits and misses",
            {
                "Statistic": confusion("Forest", "test", 1),
                **{
                    f"{model}, {part}": f'IFERROR({confusion(model, part, 2)},"undefined")'
                    for model in MODELS
                    for part in ("train", "test")
                },
            },
            "fixed",
            formats=COUNTS_AND_RATES,
            note="The forest's training results are out of bag: a report is judged by the trees that never saw it.",
        ),
        Chart(
            "Figure 1. ROC curves, all reports",
            "scatter",
            [
                Series(
                    f"out_{model.lower()}_curve[Sensitivity]", f"out_{model.lower()}_curve[1 - specificity]", name=model
                )
                for model in MODELS
            ],
            "1 - specificity",
            "Sensitivity",
            look="line",
            x_range=(0, 1),
            y_range=(0, 1),
        ),
        Result("auc", "AUC on all reports, as in the paper", roc("Forest,Logit", "summary")),
        Result("test_auc", "AUC on the test years", roc("Forest,Logit", "summary", "test")),
        Result("auc_gap", "DeLong's test on the test years", roc("Forest,Logit", "compare", "test")),
    ],
    when=SPLIT,
)

NEW = Sheet(
    "New cases",
    "The chance of a modified opinion for other statements",
    [
        Columns(
            "new_scores",
            "Probability",
            {
                "Company": f"TABLE_VALUES({logit('predictions', 'in_new')},1)",
                "Forest": f'TABLE_VALUES({forest("predictions")},"forest")',
                "Logit": f'TABLE_VALUES({logit("predictions", "in_new")},"Probability")',
            },
            formats={"*": PERCENT},
        ),
        Input("new", "Statements", "standin-new-reports.csv", "both", goes_with="reports"),
    ],
    note="The same feature headings as on the Data sheet. The example's are invented.",
    needs=["new"],
    when=SPLIT,
)

WORKINGS = Sheet(
    "Workings",
    "Scores and curves",
    [
        Cells(
            "settings",
            "The forest's options",
            [["Option", "Value"], ["test_last", "=out_split[Test, Reports]"], ["trees", "=in_trees"], ["folds", 0]],
        ),
        Columns(
            "scores",
            "Scores",
            {
                "Case": f"TABLE_VALUES({forest('oob')},1)",
                "Company": "in_reports[1]",
                "Part": voted("Part"),
                "Actual": voted("Actual"),
                "Forest": voted("Score"),
                "Margin": voted("Margin"),
                "Logit": f'TABLE_VALUES({logit("predictions", features(ALL_ROWS))},"Probability")',
            },
        ),
        Columns(
            "margins",
            "Margins in order",
            {
                "Margin": by_margin("Margin"),
                "Modified": f"out_margins[Margin]*({by_margin('Actual')}={EVENT})",
                "Unmodified": "out_margins[Margin]-out_margins[Modified]",
            },
        ),
        *(Result(f"{model.lower()}_curve", f"ROC, {model.lower()}", roc(model, "points"), "rows") for model in MODELS),
        Result("logit", "The logit in full", logit("summary"), "rows"),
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
    sheets=[DATA, LOGIT, FOREST, COMPARISON, NEW, WORKINGS],
    paper=PAPER,
    checks=[
        Check("The reports are in order of year, and each has a year and an opinion.", IN_ORDER),
        Check("No feature's variance inflation factor is over 10.", "MAX(out_table_2[VIF])<=10"),
    ],
    buttons=[Button("New seed", "add", "seed", 1)],
)
