"""The paper's ratios and rankings, recomputed from its printed statistics, which are in per cent."""

from quantsheet.templates.kit import (
    Cells,
    Columns,
    Comparison,
    Figure,
    Figures,
    Paper,
    Printed,
    Result,
)

_RF = "out_inferred[Risk-free return, Per cent a week]"


def _of_table_3(heading: str) -> str:
    """In the order of Tables 4 and 5."""
    return f"MMULT(1*(paper_classical[Fund]=TRANSPOSE(paper_risk[Fund])),paper_risk[{heading}])"


def _mended(heading: str, value: float) -> str:
    return f'IF(paper_classical[Fund]="Portfel Zrównoważony",{value},paper_classical[{heading}])'


_FUND = {"Fund": "paper_classical[Fund]"}
_MEAN = {"Absolute mean": f"ABS({_of_table_3('Mean return')})"}

PAPER = Paper(
    [
        Figures(
            "Table 3. Downside deviation of AXA Akcji DS",
            [
                Figure(
                    "Printed, against the least possible",
                    "0.1073",
                    "paper_risk[AXA Akcji DS, Mean return]/(paper_downside[AXA Akcji DS, Omega]-1)",
                    "erratum",
                )
            ],
            note="It cannot be below the mean shortfall, mean / (Omega - 1). Eight more funds are like it.",
        ),
        Comparison(
            "Table 4. Sharpe and Treynor",
            "table-4.csv",
            {
                "Sharpe": f"(paper_risk[Mean return]-{_RF})/paper_risk[Standard deviation]",
                "Treynor": f"(paper_risk[Mean return]-{_RF})/paper_risk[Beta]",
            },
            "differs",
            tolerance=0.002,
            note="Most follow from Table 3, but only with a negative risk-free return, though WIBOR was positive.",
        ),
        Comparison(
            "Table 5. Sortino",
            "table-5.csv",
            {"Sortino": "paper_risk[Mean return]/paper_risk[Downside deviation]"},
            "erratum",
            tolerance=0.002,
        ),
        Comparison(
            "Table 6. Scores and ranks",
            "table-6.csv",
            {
                f"{family} {part.lower()}": f"out_paper_{family.lower()}_scores[{part}]"
                for family in ("Classical", "Alternative")
                for part in ("Score", "Rank")
            },
            tolerance=0.001,
            note="It comes out only with absolute mean returns, downside risk as a benefit, and two digits mended.",
        ),
    ],
    workings=[
        Cells("inferred", "Inferred from Table 4", [["Figure", "Per cent a week"], ["Risk-free return", -0.2346]]),
        Cells(
            "paper_agreement",
            "Agreement of the printed rankings",
            [
                ["Statistic", "Value"],
                ["Spearman's rho", "=CORREL(paper_ranking[Classical rank],paper_ranking[Alternative rank])"],
            ],
        ),
        Columns(
            "paper_classical",
            "Classical criteria",
            _FUND
            | {"Sharpe": _mended("Sharpe", 0.358), "Treynor": _mended("Treynor", 0.868)}
            | {heading: f"paper_classical[{heading}]" for heading in ("Sharpe alpha", "Jensen alpha")}
            | _MEAN,
            "fixed",
            note="For Portfel Zrównoważony, Table 3 gives 0.358 and 0.868 where Table 4 has 0.338 and 0.668.",
        ),
        Columns(
            "paper_alternative",
            "Alternative criteria",
            _FUND
            | {heading: f"paper_downside[{heading}]" for heading in ("Sortino", "UPR", "Omega")}
            | _MEAN
            | {"Downside deviation": _of_table_3("Downside deviation")},
            "fixed",
        ),
        *(
            Result(f"paper_{family}_scores", f"The {family} scores", f'HELLWIG(out_paper_{family},"k=anti")')
            for family in ("classical", "alternative")
        ),
        Printed("groups", "Table 1 as printed", "groups.csv"),
        Printed("normality", "Table 2 as printed", "table-2.csv"),
        Printed("risk", "Table 3 as printed", "table-3.csv"),
        Printed("classical", "Table 4 as printed", "table-4.csv"),
        Printed("downside", "Table 5 as printed", "table-5.csv"),
        Printed("benchmarks", "Table 5 as printed: the benchmarks", "table-5-benchmarks.csv"),
        Printed("ranking", "Table 6 as printed", "table-6.csv"),
    ],
)
