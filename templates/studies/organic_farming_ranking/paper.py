"""The paper's choice of method, recomputed from its printed ranks."""

from quantsheet.templates.kit import Comparison, Figure, Figures, Paper, Printed, Result

PAPER = Paper(
    [
        Comparison("Table 1. CV", "table-1.csv", {"CV": "paper_table_1[Standard deviation]/paper_table_1[Mean]"}),
        Figures("Table 4, in the text", [Figure("Largest spread of ranks", "11", "MAX(out_paper_shifts[Spread])")]),
        Comparison("The matrix M", "similarity-matrix.csv", "out_paper_matrix"),
        Comparison("The vector u", "mean-similarity.csv", {"u": "out_paper_summary[Mean agreement]"}, "erratum"),
        Comparison(
            "The vector u with a divisor of 7",
            "mean-similarity.csv",
            {"u": "out_paper_summary[Mean agreement]*5/7"},
            note="Each of the six rankings has five others, so the divisor should be 5.",
        ),
    ],
    workings=[
        Printed("table_1", "Table 1 as printed, in part", "table-1.csv"),
        Printed(
            "ranks",
            "Table 4 as printed",
            "table-4.csv",
            note="One of Austria's ranks is illegible in the scan; it is the only one unused in its column, 1.",
        ),
        *(
            Result(f"paper_{view}", title, f'RANK_AGREEMENT(paper_ranks,"kukula","min","{view}")')
            for view, title in (("matrix", "Similarities"), ("summary", "Their means"), ("shifts", "Spread of ranks"))
        ),
    ],
)
