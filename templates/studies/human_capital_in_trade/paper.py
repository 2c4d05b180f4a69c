"""The paper's two tables, and what it says of the second."""

from quantsheet.templates.kit import (
    Cells,
    Columns,
    Figure,
    Figures,
    Paper,
    Printed,
)

SHARES = {"*": "0.0%"}

YEARS = {"1995": 2, "2009": 3}


def printed(table: int, year: str) -> str:
    return f"paper_table_{table}[{YEARS[year]}]"


def with_change(table: int, corner: str) -> dict[str, str]:
    levels = {f"In {year}": printed(table, year) for year in YEARS}
    return {corner: f"paper_table_{table}[1]", **levels, "Change": f"{printed(table, '2009')}-{printed(table, '1995')}"}


PAPER = Paper(
    [
        Figures(
            "Statements on Table 2",
            [
                Figure("Poland's rank in 2009", "1", "out_table_2[Poland, Rank in 2009]"),
                Figure("Countries whose share rose", "6", "SUMPRODUCT(1*(out_table_2[Change]>0))"),
            ],
        ),
        Columns(
            "table_1", "Table 1. Developed countries in Poland's trade", with_change(1, "Flow"), "fixed", formats=SHARES
        ),
        Columns(
            "table_2",
            "Table 2. Sections D to T in gross output",
            {
                **with_change(2, "Country"),
                **{
                    f"Rank in {year}": f"RANK({column},{column})"
                    for year, place in YEARS.items()
                    for column in [f"INDEX(paper_table_2,2,{place}):INDEX(paper_table_2,7,{place})"]
                },
            },
            "fixed",
            formats={"Rank*": "0", **SHARES},
        ),
        Cells(
            "spread",
            "The shares converge",
            [
                ["Measure", *(f"In {year}" for year in YEARS)],
                ["Standard deviation", *(f"=STDEV.S({printed(2, year)})" for year in YEARS)],
            ],
            formats=SHARES,
        ),
    ],
    workings=[Printed(f"table_{number}", f"Table {number} as printed", f"table-{number}.csv") for number in (1, 2)],
    note="The paper prints no number from its main calculation, so only its statements on Table 2 can be checked.",
)
