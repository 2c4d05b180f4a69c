"""The paper prints no data, so its p-values are recomputed from its own statistics."""

from quantsheet.templates.kit import P_VALUE, Cells, Columns, Comparison, Figure, Figures, Paper, Printed

SERIES = ("NBP reference rate", "EUR/PLN", "CPI")
RANKS = range(3)

ADF = Cells(
    "adf_p",
    "p-values of Table 1, with a constant",
    [
        ["Series", "p of level", "p of difference"],
        *(
            [
                name,
                *(
                    f'=PVALUE_FROM_STATISTIC("adf",paper_table_1[{name}, ADF of {form}])'
                    for form in ("level", "difference")
                ),
            ]
            for name in SERIES
        ),
    ],
    formats={"*": P_VALUE},
)
JOHANSEN = Cells(
    "johansen_p",
    "p-values of Table 2, with a free constant and trend",
    [
        ["Rank", "p of trace", "p of maximum"],
        *(
            [
                rank,
                *(
                    f'=PVALUE_FROM_STATISTIC("{test}",paper_table_2[{rank}, {heading}],"trend",{len(SERIES) - rank})'
                    for test, heading in (("trace", "Trace"), ("max_eigen", "Maximum"))
                ),
            ]
            for rank in RANKS
        ),
    ],
    formats={"*": P_VALUE},
)

PAPER = Paper(
    [
        Comparison(
            "Table 1. ADF in levels",
            "table-1.csv",
            {"p of level": "out_adf_p"},
            "differs",
            note="Ours are asymptotic; the paper's probably come from tables for a finite sample.",
        ),
        Comparison("Table 1. ADF in differences", "table-1.csv", {"p of difference": "out_adf_p"}),
        Comparison(
            "Table 2. Johansen's tests", "table-2.csv", dict.fromkeys(("p of trace", "p of maximum"), "out_johansen_p")
        ),
        Figures(
            "Table 2. The months stated, and those that the statistics imply",
            [
                Figure(
                    f"Rank {rank}",
                    "148",
                    f"-paper_table_2[{rank}, Maximum]/LN(1-paper_table_2[{rank}, Eigenvalue])",
                    "erratum",
                )
                for rank in RANKS
            ],
        ),
        Comparison(
            "Table 4. Granger tests, on the 3 df of three lags",
            "table-4.csv",
            {"p-value": "out_granger_p[3 df]"},
            "differs",
            labels=2,
            note="The paper may have tested other orders: the first row fits 4 df, and the others fit 2.",
        ),
        Columns(
            "granger_p",
            "Table 4 under other degrees of freedom",
            {
                "Cause": "paper_table_4[Cause]",
                "Effect": "paper_table_4[Effect]",
                "Printed": "paper_table_4[p-value]",
                **{f"{df} df": f"CHISQ.DIST.RT(paper_table_4[Statistic],{df})" for df in (2, 3, 4)},
            },
            "fixed",
            formats={"*": P_VALUE},
        ),
    ],
    workings=[
        *(Printed(f"table_{number}", f"Table {number} as printed", f"table-{number}.csv") for number in (1, 2, 3, 4)),
        ADF,
        JOHANSEN,
    ],
    note="The paper prints no data, so only its p-values can be recomputed, from its own statistics.",
)
