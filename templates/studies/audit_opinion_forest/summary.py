"""The answer: how well each model ranks the reports of the test years, and whether one is shown to be better."""

from quantsheet.templates.kit import P_VALUE, KeyFigure, Sentence, Summary
from quantsheet.templates.kit.phrases import at_largest, heading, largest
from quantsheet.templates.studies.confusion_blocks import EVENT, PERFECT_RANKING, roc_chart

MODELS = ("Forest", "Logit")
TEST_CURVES = roc_chart("ROC curves, test years", {model: f"out_{model.lower()}_test_curve" for model in MODELS})

_ON_TEST = 'INDEX(out_table_1,MATCH("{}",INDEX(out_table_1,0,1),0),3)'
FACTS = {
    "year_name": heading("in_reports", 2),
    "opinion_name": heading("in_reports", 3),
    "features": "COLUMNS(in_reports)-3",
    "event": EVENT,
    "trained": "out_logit_fit[n, Value]",
    "tested": "out_test_auc[Forest, Events]+out_test_auc[Forest, Non-events]",
    "modified": "out_test_auc[Forest, Events]",
    **{
        f"{model.lower()}_{column.lower()}": f"out_test_auc[{model}, {column}]"
        for model in MODELS
        for column in ("AUC", "Lower", "Upper")
    },
    "gap": "out_auc_gap[Forest, Difference]",
    "p": "out_auc_gap[Forest, p-value]",
    "found": _ON_TEST.format("Sensitivity"),
    "false_alarms": "1-" + _ON_TEST.format("Specificity"),
    "accuracy": _ON_TEST.format("Accuracy"),
    "baseline": _ON_TEST.format("Baseline accuracy"),
    "feature": at_largest("out_importance[Feature]", "out_importance[AUC lost]"),
    "auc_lost": largest("out_importance[AUC lost]"),
    "new_cases": "COUNT(out_new_scores[Forest])",
    "riskiest": at_largest("out_new_scores[Company]", "out_new_scores[Forest]"),
    "highest": largest("out_new_scores[Forest]"),
}

SUMMARY = Summary(
    answer=[
        "On the {tested:,.0f} reports from {first_test:period} on, which neither model saw, the random forest's AUC is "
        "{forest_auc:.2f} (95% limits {forest_lower:.2f} to {forest_upper:.2f}) and the logit's {logit_auc:.2f} "
        "({logit_lower:.2f} to {logit_upper:.2f}); 0.5 is chance, and 1 a perfect ranking.",
        Sentence(
            "The {gap:forest|logit} ranks these reports better than the {gap:logit|forest} at the 5% level "
            "(DeLong's test, {p:p}).",
            "fact_p<0.05",
            "Neither model is shown to be better than the other at the 5% level (DeLong's test, {p:p}).",
        ),
        "At a cutoff of {cutoff:label} the forest finds {found:.0%} of the {modified:# modified opinion} and wrongly "
        "flags {false_alarms:.0%} of the others; it is right for {accuracy:.0%} of the reports, against {baseline:.0%} "
        "for always naming the commoner opinion.",
        Sentence(
            "It relies most on {feature:label}: shuffling that feature lowers its AUC by {auc_lost:.3f}.",
            "fact_auc_lost>=0.0005",
        ),
        "Among {new_cases:# new statement}, its highest probability of a modified opinion is {highest:.0%}, for "
        "{riskiest:label}.",
    ],
    figures=[
        KeyFigure("AUC of the forest", "forest_auc", "0.00", "test years, n = {tested:,.0f}"),
        KeyFigure("AUC of the logit", "logit_auc", "0.00", "test years, n = {tested:,.0f}"),
        KeyFigure("Test of equal AUC", "p", P_VALUE, "p-value, two-sided"),
        KeyFigure("Modified opinions found", "found", "0%", "by the forest, of {modified:,.0f}"),
        KeyFigure("False alarms", "false_alarms", "0%", "of the unmodified opinions"),
    ],
    chart=TEST_CURVES,
    assumed=[
        "The columns are read by position: {year_name:label} is the year, {opinion_name:label} the opinion "
        "({event:label} counts as modified), and the rest give {features:# feature}.",
        "The models are trained on the {trained:,.0f} reports before {first_test:period}. A company may occur on both "
        "sides of that year, so companies that are new may be judged less well.",
        Sentence(PERFECT_RANKING, "MAX(fact_forest_auc,fact_logit_auc)=1"),
    ],
)
