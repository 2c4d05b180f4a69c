"""The paper's gaps and places, recomputed from the 50 scores that it prints."""

from itertools import starmap

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed, Result

_THRESHOLDS = {"u = 0": 0.0094, "u = 0.5": 0.021, "u = 1": 0.0327, "u = 2": 0.0559}
_TOP = [f"U{number}" for number in range(1, 25)]
_WITH_PRINTED_NEIGHBOUR = [f"U{number}" for number in (*range(1, 24), *range(63, 88))]


def _places(*multiples: str) -> dict[str, str]:
    return {multiple: f"out_paper_places[{multiple}]" for multiple in multiples}


def _cut(number: int, threshold: float) -> Result:
    return Result(f"paper_cut_{number}", f"Groups at {threshold}", f'RANK_GROUPS(paper_scores,"gap_fixed",{threshold})')


PAPER = Paper(
    [
        Figures(
            "Table 1, and the first threshold of Table 2",
            [
                Figure("Lowest score × 100", "17.03", "100*MIN(paper_scores[Score])"),
                Figure("Lower quartile × 100", "26.03", "50*(paper_scores[U66, Score]+paper_scores[U67, Score])"),
                Figure("Upper quartile × 100", "52.88", "50*(paper_scores[U22, Score]+paper_scores[U23, Score])"),
                Figure("Largest gap × 100", "20.16", "100*out_paper_places[U2, Gap]"),
                Figure(
                    "Threshold at u = 0", "0.0094", "(MAX(paper_scores[Score])-MIN(paper_scores[Score]))/87", "erratum"
                ),
            ],
            note="The paper's other statistics need the scores of U25 to U62, which it does not print.",
        ),
        Comparison("Table 2. Places at u = 0 and 0.5", "table-2.csv", _places("u = 0", "u = 0.5"), rows=_TOP),
        Comparison("Table 2. Places at u = 1 and 2", "table-2.csv", _places("u = 1", "u = 2"), "erratum", rows=_TOP),
        Comparison(
            "Table 2. Gaps",
            "table-2.csv",
            _places("Gap"),
            rows=_WITH_PRINTED_NEIGHBOUR,
            tolerance=0.000101,
            note="To within 0.0001, since each is the difference of two rounded scores.",
        ),
        Comparison(
            "Table 4. Corrected ranks",
            "table-4.csv",
            {"Corrected rank": "out_paper_top_ten[Group]"},
            note="At the paper's threshold of 1.1, which comes from all 88 objects.",
        ),
    ],
    workings=[
        Printed("scores", "Table 2 as printed", "table-2.csv", columns=["University", "Score"]),
        *starmap(_cut, enumerate(_THRESHOLDS.values())),
        Columns(
            "paper_places",
            "Gaps, and places at the printed thresholds",
            {
                "University": "paper_scores[University]",
                "Gap": "out_paper_cut_0[Gap]",
                **{multiple: f"out_paper_cut_{number}[Group]" for number, multiple in enumerate(_THRESHOLDS)},
            },
            "fixed",
            note="From U24 on, the missing scores distort the gap and the numbering.",
        ),
        Printed("top_ten", "Table 4 as printed", "table-4.csv", columns=["University", "Score"]),
        Result("paper_top_ten", "Its groups", 'RANK_GROUPS(paper_top_ten,"gap_fixed",1.1)'),
        Result("paper_ability", "The grouping ability of these ten scores", "GROUPING_ABILITY(paper_top_ten)"),
    ],
)
