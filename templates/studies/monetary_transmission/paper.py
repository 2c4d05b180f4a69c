"""The paper prints no data, so its p-values are recomputed from its own statistics."""

from quantsheet.templates.kit import P_VALUE, Columns, Comparison, Figure, Figures, Paper, Printed, Result

RANKS = range(3)


def _p_values(name: str, title: str, table: str, tests: dict[str, str]) -> list[Result | Columns]:
    """A column of p-values per heading, from the arguments of its test."""
    results = [
        Result(f"{name}_{place}", heading, f"PVALUE_TABLE({test})")
        for place, (heading, test) in enumerate(tests.items())
    ]
    columns = {heading: f"out_{result.name}[p-value]" for heading, result in zip(tests, results, strict=True)}
    return [*results, Columns(name, title, {"Row": f"{table}[1]", **columns}, "fixed", formats={"p *": P_VALUE})]


ADF = _p_values(
    "adf_p",
    "p-values of Table 1, with a constant",
    "paper_table_1",
    {f"p of {form}": f'"adf",paper_table_1[ADF of {form}]' for form in ("level", "difference")},
)
JOHANSEN = _p_values(
    "johansen_p",
    "p-values of Table 2, with a free constant and trend",
    "paper_table_2",
    {
        f"p of {heading.lower()}": f'"{test}",paper_table_2[{heading}],"trend",{{3;2;1}}'
        for test, heading in (("trace", "Trace"), ("max_eigen", "Maximum"))
    },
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
                    f"-INDEX(paper_table_2[Maximum],{rank + 1})/LN(1-INDEX(paper_table_2[Eigenvalue],{rank + 1}))",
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
        *ADF,
        *JOHANSEN,
    ],
    note="The paper prints no data, so only its p-values can be recomputed, from its own statistics.",
)
