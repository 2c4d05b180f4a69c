"""What the paper's Table 1 implies about itself."""

from quantsheet.templates.kit import Columns, Comparison, Figure, Figures, Paper, Printed

_ADJUSTED = {"all": "0.033", "urban": "0.0128", "rural": "0.05701", "urban-rural": "0.13226"}
_R_SQUARED, _N = "paper_fits[R²]", "paper_fits[n]"

PAPER = Paper(
    [
        Comparison(
            "Table 1. Significance of the slope",
            "table-1.csv",
            {"Slope p-value": "out_implied[p-value]"},
            tolerance=0.0001,
        ),
        Figures(
            "Table 1. Adjusted R²",
            [
                Figure(
                    group.capitalize(),
                    printed,
                    f"out_implied[{group}, Adjusted R²]",
                    "erratum" if group == "all" else "matches",
                    tolerance=0.00001 if "rural" in group else None,  # R² itself is rounded to five decimals
                )
                for group, printed in _ADJUSTED.items()
            ],
            note="Both follow from the printed R² and n. The coefficients need scores that are not printed.",
        ),
    ],
    workings=[
        Printed("fits", "Table 1 as printed", "table-1.csv"),
        Columns(
            "implied",
            "What it implies",
            {
                "Group": "paper_fits[Group]",
                "Adjusted R²": f"1-(1-{_R_SQUARED})*({_N}-1)/({_N}-2)",
                "t": f"SIGN(paper_fits[Slope])*SQRT({_R_SQUARED}*({_N}-2)/(1-{_R_SQUARED}))",
                "p-value": f"T.DIST.2T(ABS(out_implied[t]),{_N}-2)",
                "Steady state": "-paper_fits[Constant]/paper_fits[Slope]",
            },
            "fixed",
        ),
        Printed("variables", "The paper's variables", "criteria.csv", columns=["Variable", "Description", "Direction"]),
    ],
)
