"""The printed yearly index against the printed quarterly one."""

from quantsheet.templates.kit import (
    DECIMAL_2,
    Comparison,
    Paper,
    Printed,
    Result,
    Text,
)

INDEX = {"*": DECIMAL_2}

PAPER = Paper(
    [
        Comparison(
            "Table 3 as the yearly means of Table 2",
            "table-3.csv",
            {"Index": "out_paper_years"},
            rows=[str(year) for year in range(2006, 2017)],
        ),
        Text(
            "What cannot be recomputed",
            [
                "The sources behind 2006-2009 in Table 2, and behind 1995-2005 in Table 3, are not printed. The "
                "example's sources were simulated backwards from those tables, so their agreement with them shows only "
                "that the steps work."
            ],
        ),
        Printed("sources", "Table 1. The paper's sources", "sources.csv"),
    ],
    workings=[
        Printed("table_2", "Table 2 as printed", "table-2.csv", formats={"Index": DECIMAL_2}),
        Printed("table_3", "Table 3 as printed", "table-3.csv", formats={"Index": DECIMAL_2}),
        Result(
            "paper_years",
            "Yearly means of Table 2",
            'SERIES_AGGREGATE(TABLE_COLUMNS(paper_table_2,1),"year")',
            formats=INDEX,
        ),
        *(
            Result(
                f"paper_rebased_{number}",
                f"Table {number} on the base 2015",
                f"INDEX_REBASE(TABLE_COLUMNS(paper_table_{number},1),2015)",
                formats=INDEX,
            )
            for number in (2, 3)
        ),
    ],
)
