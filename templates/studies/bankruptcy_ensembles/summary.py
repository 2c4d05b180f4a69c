"""The answer: whether the best ensemble beats the best single method, and which new firms are at risk."""

from quantsheet.templates.kit import P_VALUE, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_first, at_largest, column_headed, count_where, largest
from quantsheet.templates.studies.confusion_blocks import EVENT, PERFECT_RANKING, roc_chart

SINGLE = {
    "lda": "Discriminant analysis",
    "cart": "Single tree",
    "knn": "Nearest neighbours",
    "svm": "Support vectors",
    "bayes": "Naive Bayes",
}
ENSEMBLES = {"stack": "Stacking", "gbm": "Boosting", "forest": "Random forest"}
NAMES = SINGLE | ENSEMBLES
DRAWN = (*ENSEMBLES, "lda")
BALANCED, TEST = "in_balanced", "is_test"


def marked(firms: str, flag: str) -> str:
    """Which firms have a 1 under that heading; 0 if there is no such column."""
    flags = column_headed(firms, f'"{flag}"')
    return f'IF(COUNTIF(INDEX({firms},1,0),"{flag}")>0,1*({flags}=1),0)'


def _of_best(kind: str, table: str, column: str) -> str:
    return at_first(f"{table}[{column}]", f"{table}[1]=out_best[{kind}, Method]")


HAS_BALANCED = f"SUMPRODUCT({marked('in_firms', BALANCED)})>0"
CURVES = roc_chart(
    "ROC curves of the ensembles and of discriminant analysis, on the test rows",
    {NAMES[method]: f"out_{method}_curve" for method in DRAWN},
)

FACTS = {
    "sample": f'IF({HAS_BALANCED},"the balanced sample","all firms")',
    "is_marked": f"SUMPRODUCT({marked('in_firms', TEST)})>0",
    "event": EVENT,
    "training_rate": "out_rate[Failed, Share]",
    "ensemble": "out_best[Ensemble, Method]",
    "single": "out_best[Single, Method]",
    "tested": _of_best("Ensemble", "out_table_4", "n"),
    "failed": _of_best("Ensemble", "out_auc", "Events"),
    **{column.lower(): _of_best("Ensemble", "out_auc", column) for column in ("AUC", "Lower", "Upper")},
    "single_auc": _of_best("Single", "out_auc", "AUC"),
    "found": _of_best("Ensemble", "out_table_4", "Sensitivity"),
    "false_alarms": "1-" + _of_best("Ensemble", "out_table_4", "Specificity"),
    "gap": "out_auc_gap[Best ensemble, Difference]",
    "p": "out_auc_gap[Best ensemble, p-value]",
    "ratio": at_largest("out_screen[1]", "out_screen[Symmetrical uncertainty]"),
    "uncertainty": largest("out_screen[Symmetrical uncertainty]"),
    "scored": "COUNT(out_new_scores[Mean])",
    "flagged": count_where("ISNUMBER(out_new_scores[Mean])*(out_new_scores[Mean]>in_cutoff)"),
    "riskiest": at_largest("out_new_scores[Firm]", "out_new_scores[Mean]"),
    "highest": largest("out_new_scores[Mean]"),
    "corrected": largest("out_new_scores[Corrected]"),
}

SUMMARY = Summary(
    answer=[
        "{ensemble}, the best ensemble in cross-validation, has an AUC of {auc:.2f} (95% limits {lower:.2f} to "
        "{upper:.2f}) on {tested:,.0f} test firms that it never saw; 0.5 is chance, and 1 a perfect ranking.",
        Sentence(
            "That is {gap:better|worse} at the 5% level than the best single method ({single}, AUC {single_auc:.2f}; "
            "DeLong's test, {p:p}).",
            "fact_p<0.05",
            "It is not shown to differ at the 5% level from the best single method ({single}, AUC {single_auc:.2f}; "
            "DeLong's test, {p:p}).",
        ),
        "At a cutoff of {cutoff:label} it finds {found:.0%} of the {failed:# failed firm} and wrongly flags "
        "{false_alarms:.0%} of the healthy ones.",
        Sentence(
            "On its own, no ratio tells more than {ratio:label} (symmetrical uncertainty {uncertainty:.2f}).",
            "fact_uncertainty>=0.005",
        ),
        "The ensembles' mean score is above the cutoff for {flagged:,.0f} of {scored:# new firm}; the highest is "
        "{highest:.0%}, for {riskiest:label}, which at a true bankruptcy rate of {prior:%} is a probability of "
        "{corrected:.1%}.",
    ],
    figures=[
        KeyFigure("AUC of the best ensemble", "auc", "0.00", "{ensemble}, n = {tested:,.0f}"),
        KeyFigure("AUC of the best single method", "single_auc", "0.00", "{single}"),
        KeyFigure("Test of equal AUC", "p", P_VALUE, "p-value, two-sided"),
        KeyFigure("Failures found", "found", "0%", "of {failed:,.0f} in the test rows"),
        KeyFigure("False alarms", "false_alarms", "0%", "of the healthy test firms"),
        KeyFigure("New firms flagged", "flagged", "#,##0", "of {scored:,.0f}"),
    ],
    chart=CURVES,
    assumed=[
        "A firm has failed where {outcome:label} is {event:label}. The answer rests on {sample}.",
        Sentence(PERFECT_RANKING, "MAX(fact_auc,fact_single_auc)=1"),
        Sentence("The test rows are a random {test_share:%} of each class.", "NOT(fact_is_marked)"),
        Sentence(
            "The methods are not tuned, which is quick but may not show them at their best; set the option tune to yes "
            "and clear the option trees for a grid search.",
            'in_tune="no"',
        ),
    ],
)
