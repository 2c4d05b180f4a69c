"""The paper's relative paces, recomputed from its printed paces and group indices."""

from quantsheet.templates.kit import (
    DECIMAL_4,
    Comparison,
    Paper,
    Printed,
)

_WINDOWS = [f"{year}-2012" for year in (2011, 2009, 2004, 2002)]

PAPER = Paper(
    [
        Comparison(
            "Table 2. Pace against the group, in per cent",
            "table-2.csv",
            {
                window: f"100*(paper_paces[{window}]/paper_index[Group index, {column}]-1)"
                for column, window in enumerate(_WINDOWS, 2)
            },
            tolerance=0.01,
            note="July to July. Table 1 and the index are printed to four decimals, which leaves 0.01 points of play.",
        )
    ],
    workings=[
        Printed("paces", "Table 1 as printed", "table-1.csv", formats={"*": DECIMAL_4}),
        Printed("index", "The group's index as printed in footnote 5", "group-index.csv"),
    ],
)
