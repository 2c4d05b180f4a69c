"""The paper's tables, checked against each other.

For all funds alike, HM - TM is one linear function of gamma and delta. Its two coefficients depend only on the market,
so those fitted to the pension funds must also serve the balanced ones.
"""

from quantsheet.templates.kit import (
    Cells,
    Comparison,
    Paper,
    Printed,
    Result,
)

FREQUENCIES = ("monthly", "weekly")

_PENSION, _BALANCED = (2, 4, 6), (3, 5, 7)  # the numbers of each kind's tables of timing, selectivity and beta


def _selectivity(title: str, tables: tuple[int, ...], frequency: str, is_erratum: bool = False) -> Comparison:
    timing, selectivity, _ = tables
    terms = (
        f"out_link_{frequency}[{term} {frequency}, Estimate]*paper_table_{timing}[{term} {frequency}]"
        for term in ("delta", "gamma")
    )
    return Comparison(
        f"Table {selectivity}. HM of the {title} funds, {frequency}",
        f"table-{selectivity}.csv",
        {f"HM {frequency}": "+".join([f"paper_table_{selectivity}[TM {frequency}]", *terms])},
        "erratum" if is_erratum else "matches",
        tolerance=0.00002,
    )


def _correlation(tables: tuple[int, ...], frequency: str) -> str:
    return f"=CORREL(paper_table_{tables[0]}[delta {frequency}],paper_table_{tables[0]}[gamma {frequency}])"


PAPER = Paper(
    [
        Cells(
            "printed_summary",
            "The printed estimates, summarised",
            [
                ["Funds", "Mean beta", "Correlation of delta and gamma"],
                *(
                    [
                        f"{kind}, {frequency}",
                        f"=AVERAGE(paper_table_{tables[2]}[beta {frequency}])",
                        _correlation(tables, frequency),
                    ]
                    for kind, tables in (("Pension", _PENSION), ("Balanced", _BALANCED))
                    for frequency in FREQUENCIES
                ),
            ],
        ),
        *(_selectivity("pension", _PENSION, frequency) for frequency in FREQUENCIES),
        _selectivity("balanced", _BALANCED, "monthly", is_erratum=True),
        _selectivity("balanced", _BALANCED, "weekly"),
    ],
    workings=[
        *(
            Result(
                f"link_{frequency}",
                f"HM - TM on delta and gamma over the pension funds, {frequency}",
                f"TABLE_COLUMNS(OLS_FIT(paper_table_4[HM {frequency}]-paper_table_4[TM {frequency}],"
                f'TABLE_COLUMNS(paper_table_2,"delta {frequency},gamma {frequency}"),"constant=FALSE"),"Estimate")',
                formats={"Estimate": "0.0000000"},
            )
            for frequency in FREQUENCIES
        ),
        Printed("funds", "Table 1 as printed", "funds.csv"),
        Printed("table_2", "Table 2 as printed: timing, pension funds", "table-2.csv"),
        Printed("table_3", "Table 3 as printed: timing, balanced funds", "table-3.csv"),
        Printed("table_4", "Table 4 as printed: selectivity, pension funds", "table-4.csv"),
        Printed("table_5", "Table 5 as printed: selectivity, balanced funds", "table-5.csv"),
        Printed("table_6", "Table 6 as printed: beta, pension funds", "table-6.csv"),
        Printed("table_7", "Table 7 as printed: beta, balanced funds", "table-7.csv"),
    ],
    note="The prices are not printed, so only the tables' consistency can be checked: HM follows from TM, delta and "
    "gamma by one rule for all funds, fitted here to the pension funds.",
)
