"""The reports are not printed, so the measures are recomputed from the printed matrices and estimates."""

from quantsheet.templates.kit import Cells, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.kit.paper_blocks import Verdict
from quantsheet.templates.studies.confusion_blocks import measures_block

_COUNTS = {
    "TN": "paper_matrices[True negative]",
    "FP": "paper_matrices[False positive]",
    "FN": "paper_matrices[False negative]",
    "TP": "paper_matrices[True positive]",
}
_IN_TRAINING = {"forest": "forest train", "logit": "logit train"}


def _rate(row: str, printed: str, verdict: Verdict = "matches") -> Figure:
    return Figure(row.capitalize(), printed, f"100*out_paper_measures[{row}, Accuracy]", verdict)


def _rates(first: str, second: str) -> dict[str, str]:
    return {"TPR": f"100*out_paper_measures[{first}]", "TNR": f"100*out_paper_measures[{second}]"}


def _interval(model: str) -> Result:
    counts = "paper_opinions[modified, reports],paper_opinions[unmodified, reports]"
    return Result(f"interval_{model}", f"The {model}'s AUC", f"AUC_INTERVAL(paper_text[{model}, AUC %]/100,{counts})")


def _limits(model: str) -> list[str]:
    return [model, *(f"=100*out_interval_{model}[{limit}, Value]" for limit in ("Lower", "Upper"))]


PAPER = Paper(
    [
        Comparison(
            "Table 1. The forest",
            "table-1.csv",
            _COUNTS,
            "erratum",
            labels=2,
            rows=["forest"],
            note="The test year has 122 unmodified and 78 modified opinions, which the printed columns sum to.",
        ),
        Comparison(
            "Table 1. The logit",
            "table-1.csv",
            _COUNTS,
            "differs",
            labels=2,
            rows=["logit"],
            note="344 gives the stated 574 reports and 389 hits; 334 may be a misreading of the copy.",
        ),
        Figures(
            "Accuracy in the text, per cent",
            [
                _rate("forest train", "71.2", "differs"),
                _rate("forest test", "70.5"),
                _rate("logit train", "67.8"),
                _rate("logit test", "65.5"),
            ],
        ),
        Comparison(
            "The text's rates in per cent, by the paper's formulas 3 and 4",
            "text-measures.csv",
            _rates("Sensitivity", "Specificity"),
            "erratum",
            renamed=_IN_TRAINING,
        ),
        Comparison(
            "The same figures as precision and negative predictive value",
            "text-measures.csv",
            _rates("Precision", "Negative predictive value"),
            renamed=_IN_TRAINING,
            tolerance=0.1,
        ),
        Comparison(
            "Table 2. z and p from the estimates",
            "table-2.csv",
            {"z": "out_paper_tests[z]", "p": "out_paper_tests[p-value]"},
            tolerance=0.002,
        ),
        Figures(
            "Table 2. The likelihood-ratio test",
            [Figure("Degrees of freedom", "4", "ROWS(paper_table_2[Estimate])-1", "differs")],
        ),
        Comparison(
            "Limits of the AUC, per cent",
            "text-measures.csv",
            {"Lower": "out_paper_limits[Lower]", "Upper": "out_paper_limits[Upper]"},
            "differs",
            note="By Hanley and McNeil's formula. The paper probably used DeLong's, which needs the scores.",
        ),
    ],
    workings=[
        Printed("matrices", "Table 1, corrected", "table-1-corrected.csv"),
        measures_block("paper_measures", "Its measures", "paper_matrices"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Result(
            "paper_tests",
            "Its tests",
            'COEF_TABLE(TABLE_COLUMNS(paper_table_2,"estimate"),TABLE_COLUMNS(paper_table_2,"se"))',
        ),
        Printed("text", "The AUC in the text", "text-measures.csv", columns=["Model", "AUC %"]),
        Printed("opinions", "Opinions", "opinions.csv"),
        *map(_interval, _IN_TRAINING),
        Cells("paper_limits", "Limits of the AUC", [["Model", "Lower", "Upper"], *map(_limits, _IN_TRAINING)]),
    ],
    note="The reports are not printed, so the measures are recomputed from the printed matrices and estimates.",
)
