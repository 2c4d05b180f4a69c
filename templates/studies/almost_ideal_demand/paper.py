"""The printed elasticities against the printed parameters, and the tables against each other."""

from quantsheet.templates.kit import Cells, Columns, Comparison, Figure, Figures, Paper, Printed, Result
from quantsheet.templates.kit.phrases import column_span

_HOUSEHOLD_SIZE = 3.1
_ROW_SUMS = {"W1": "0.05", "W2": "0.04", "W3": "0.05", "W4": "0.05", "W5": "0.02", "W6": "0.05"}
_ROUNDED_ROW = 0.0301  # six entries of two decimals
_VIEWS = {
    "parameters": "All parameters",
    "expenditure": "Expenditure elasticities",
    "hicks": "Hicks elasticities",
    "marshall": "Marshall elasticities",
}
_ESTIMATES = column_span("paper_appendix", 1, 2)
_MARGIN = "NORM.S.INV(0.975)*paper_regions[Standard error]"
_Z = "paper_appendix[beta_1_z, Estimate]/paper_appendix[beta_1_z, Standard error]"

PAPER = Paper(
    [
        Comparison(
            "Table 1. Shares of the twelve eigenvalues",
            "table-1.csv",
            {
                "Per cent": "paper_eigenvalues[Eigenvalue]/0.12",
                "Cumulative per cent": "paper_eigenvalues[Cumulative eigenvalue]/0.12",
            },
            tolerance=0.0055,
        ),
        Figures(
            "Tables 2 and 3. Critical values",
            [
                Figure("11 df", "19.67", "CHISQ.INV.RT(0.05,11)", tolerance=0.01),
                Figure("5 df", "11.07", "CHISQ.INV.RT(0.05,5)"),
            ],
        ),
        Comparison(
            "Table 4. Expenditure elasticities",
            "table-4.csv",
            "out_paper_expenditure",
            tolerance=0.01,
            note="To within 0.01, at a household that was fitted to Tables 4 and 5, so this is a weak test.",
        ),
        Comparison(
            "Table 5. Hicks elasticities",
            "table-5.csv",
            "out_paper_hicks",
            "differs",
            tolerance=0.02,
            note="At the same household; 33 of the 36 are within 0.02.",
        ),
        Figures(
            "Table 5. Row sums, against the 0 that homogeneity requires",
            [
                Figure(group, printed, "0", "matches" if group == "W5" else "erratum", tolerance=_ROUNDED_ROW)
                for group, printed in _ROW_SUMS.items()
            ],
            note="Rounding allows 0.03.",
        ),
        *(
            Comparison(
                f"Table 6. Limits from Table 7's errors: {', '.join(groups)}",
                "tables-6-and-7.csv",
                {"Lower": "out_limits[Lower]", "Upper": "out_limits[Upper]"},
                "differs" if note else "matches",
                labels=2,
                rows=groups,
                tolerance=0.001,
                note=note,
            )
            for groups, note in (
                (["W1", "W2", "W3", "W4", "W6"], ""),
                (["W5"], "Wschodni's 0.645 is off centre in its interval; 0.644 would fit."),
            )
        ),
        Figures("Appendix 1", [Figure("p-value of beta_1_z", "0.6225", f"2*NORM.S.DIST(-{_Z},TRUE)", "erratum")]),
    ],
    workings=[
        Printed("eigenvalues", "Table 1 as printed", "table-1.csv"),
        Printed("appendix", "Appendix 1 as printed", "appendix-1.csv"),
        Printed(
            "shares",
            "Budget shares, fitted to Tables 4 and 5",
            "reconstructed-shares.csv",
            note=f"With a household of {_HOUSEHOLD_SIZE} and prices of 1. The paper does not print its mean household.",
        ),
        Cells("share_sum", "Their sum", [["Measure", "Value"], ["Sum of shares", "=SUM(paper_shares[Share])"]]),
        *(
            Result(
                f"paper_{view}",
                title,
                f'DEMAND_ELASTICITIES({_ESTIMATES},paper_shares,1,{_HOUSEHOLD_SIZE},"{view}")',
            )
            for view, title in _VIEWS.items()
        ),
        Printed("regions", "Tables 6 and 7 as printed", "tables-6-and-7.csv"),
        Columns(
            "limits",
            "The limits that they imply",
            {
                "Group": "paper_regions[Group]",
                "Region": "paper_regions[Region]",
                "Lower": f"paper_regions[Elasticity]-{_MARGIN}",
                "Upper": f"paper_regions[Elasticity]+{_MARGIN}",
            },
            "fixed",
        ),
    ],
)
