"""The firms are not printed, so the printed measures are tested against whole-number confusion matrices."""

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper, Printed
from quantsheet.templates.studies.confusion_blocks import measures_block

_MEASURES = ("Accuracy", "Kappa", "Sensitivity", "Specificity")
_ENSEMBLES = ("gbm", "forest", "stack")


def _from(result: str) -> dict[str, str]:
    return {measure: f"out_{result}[{measure}]" for measure in _MEASURES}


def _firms_scored(method: str) -> str:
    counts = ("True positive", "False positive", "False negative", "True negative")
    return "+".join(f"paper_table_6[{method}, {count}]" for count in counts)


PAPER = Paper(
    [
        Comparison(
            "Table 4. The balanced test rows",
            "table-4.csv",
            _from("paper_4"),
            note="These need 26 firms of each class, where 30% of 81 is 24. CART beats the stack here, although the "
            "conclusion puts the ensembles first.",
        ),
        Comparison(
            "Table 5. The unbalanced test rows",
            "table-5.csv",
            _from("paper_5"),
            by_position=True,
            labels=2,
            rows=["test"],
            note="With 27 bankrupt and 55 healthy firms. No one sample size fits the training rows.",
        ),
        Figures(
            "Tables 6 and 7. Firms scored",
            [
                *(Figure(f"Table 6, {method}", "144", _firms_scored(method)) for method in _ENSEMBLES),
                Figure("Table 7", "144", "SUM(paper_table_7[Firms])"),
            ],
        ),
        measures_block(
            "paper_6", "What Table 6 implies, which the paper does not report", "paper_table_6", turned=True
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed", "table-1.csv"),
        Printed("matrices_4", "The matrices that Table 4 implies", "table-4-implied.csv"),
        measures_block("paper_4", "Table 4 from them", "paper_matrices_4"),
        Printed("matrices_5", "The matrices that Table 5 implies", "table-5-implied.csv"),
        measures_block("paper_5", "Table 5 from them", "paper_matrices_5"),
        Printed("table_6", "Table 6 as printed", "table-6.csv"),
        Printed("table_7", "Table 7 as printed", "table-7.csv"),
    ],
    note="The firms' data are not printed, so no model can be refitted. The test measures are recomputed from the "
    "whole-number matrices that fit them.",
)
