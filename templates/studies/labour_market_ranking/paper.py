"""What can be recomputed from the paper's summary figures."""

from quantsheet.templates.kit import Columns, Comparison, Paper, Printed, Result

_RATIO = {"Max/min": "paper_table_2[Maximum]/paper_table_2[Minimum]"}

PAPER = Paper(
    [
        Comparison("Table 2. CV", "table-2.csv", {"CV": "paper_table_2[Standard deviation]/paper_table_2[Mean]"}),
        Comparison("Table 2. Max/min of X1 and X5", "table-2.csv", _RATIO, rows=["X1", "X5"]),
        Comparison(
            "Table 2. Max/min of X2 to X4",
            "table-2.csv",
            _RATIO,
            "differs",
            rows=["X2", "X3", "X4"],
            note="The differences are within the rounding of the printed minima.",
        ),
        Result(
            "paper_limits",
            "Table 1. Limits of the groups",
            'TABLE_COLUMNS(RANK_GROUPS(paper_extremes,"equal_width",4,"show=groups"),"Lower,Upper")',
            formats={"*": "0.00000"},
            note="From the highest and lowest Q in the text. The scores of the other districts are not printed.",
        ),
        Columns(
            "paper_shifts",
            "Table 3. Shifts from the printed ranks",
            {
                "District": "paper_table_3[District]",
                "Shift": "paper_table_3[Rank by unemployment]-paper_table_3[Rank by Q]",
            },
            "fixed",
        ),
    ],
    workings=[
        Printed("extremes", "The highest and lowest Q as printed", "score-extremes.csv"),
        Printed("table_2", "Table 2 as printed", "table-2.csv"),
        Printed("table_3", "Table 3 as printed", "table-3.csv"),
    ],
)
