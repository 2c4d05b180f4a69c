"""What the studies of classifiers share: the choice of the event, hits and misses, and ROC curves."""

from collections.abc import Mapping
from typing import Any

from quantsheet.templates.kit import DECIMAL_4, WHOLE, Cells, Chart, Result, Series
from quantsheet.templates.kit.phrases import count_where

EVENT = "out_event[Event, Label]"
AUC_FORMATS = {"*vents": WHOLE, "*": "0.000"}
PERFECT_RANKING = (
    "An AUC of exactly 1 has no measured error, so its limits and test overstate how sure it is. See also that no "
    "column gives the outcome away."
)

_COUNTS = ("True negative", "False positive", "False negative", "True positive")


def event_block(outcomes: str) -> Cells:
    """The label that is the event: the option `positive`, else 1, TRUE or yes, else the rarer of the `outcomes`.

    It is settled once, since a part of the rows may have another rarer label than the whole.
    """
    label = f'INDEX(TABLE_SORT(GROUP_STATS(LEN({outcomes}),{outcomes},"count"),2,"min"),2,1)'
    for affirmative in ('"prawda"', '"tak"', '"yes"', "TRUE", "1"):
        label = f"IF(SUMPRODUCT(1*({outcomes}={affirmative}))>0,{affirmative},{label})"
    rows = [["Class", "Label"], ["Event", f'=IF(in_positive="",{label},in_positive)']]
    return Cells("event", "What is predicted", rows, formats={"*": "General"}, reported=False)


def counts_block(name: str, models: Mapping[str, tuple[str, str]], **settings: Any) -> Cells:
    """Each model's hits and misses at the cutoff, from its columns of actual classes and of scores."""

    def counts(actual: str, scores: str) -> list[str]:
        known = f'({actual}<>"")*ISNUMBER({scores})'
        return [
            "=" + count_where(f"{known}*({actual}{happened}{EVENT})*({scores}{called}in_cutoff)")
            for happened in ("<>", "=")
            for called in ("<=", ">")
        ]

    rows = [["Model", *_COUNTS], *([model, *counts(*columns)] for model, columns in models.items())]
    return Cells(name, "Hits and misses", rows, **settings)


def measures_block(name: str, title: str, counts: str, turned: bool = False, note: str = "") -> Result:
    """The measures of a table with a row of counts per model; if `turned`, with a column per model."""
    measures = f'IFERROR(CONFUSION_STATS({counts}),"undefined")'
    formats = {"[TF][NP]": WHOLE, "n": WHOLE, "Hit odds ratio": "0.0", "*": "0.000" if turned else DECIMAL_4}
    legend = "TN, FP, FN and TP are the true negatives, false positives, false negatives and true positives."
    formula = f"TRANSPOSE({measures})" if turned else measures
    return Result(name, title, formula, formats=formats, note=f"{note} {legend}".strip() if turned else note)


def roc_chart(title: str, curves: Mapping[str, str]) -> Chart:
    """`curves` gives each model's result of ROC_CURVE's points."""
    series = [Series(f"{curve}[Sensitivity]", f"{curve}[1 - specificity]", name=name) for name, curve in curves.items()]
    x_title, y_title = "False alarms (1 - specificity)", "Events found (sensitivity)"
    return Chart(title, "scatter", series, x_title, y_title, look="line", x_range=(0, 1), y_range=(0, 1))
